/* What JavaScript cannot do with the runtime's public API, or not quickly: give it a callback, and
 * lay matrices out for textures. src/runtime/functions.ts declares these for the other side. */
#include "host.h"

#include "limber/gpu.h"
#include "limber/mesh.h"
#include "limber/player.h"

#include <string.h>

WEB_EXPECT_SIZE(lmb_gpu_vertex, 76);

lmb_event_fn host_event;

lmb_event_fn *web_event_handler(void);
void web_column_major(const lmb_matrix *matrices, int count, float (*columns)[4][4]);
void web_update_players(lmb_player *const *players, int count, float seconds, int bind_count,
                        lmb_dual_quat *dual_quats);
void web_joint_weights(const lmb_model *model, int joint, lmb_influence *scratch, float *weights);

lmb_event_fn *web_event_handler(void) {
    return host_event;
}

typedef float four_floats __attribute__((vector_size(16)));

/* Transposes them to 4x4 matrices in columns, as three.js takes them. */
void web_column_major(const lmb_matrix *matrices, int count, float (*columns)[4][4]) {
    for (int i = 0; i < count; i++) {
        four_floats rows[4] = {[3] = {0, 0, 0, 1}};
        memcpy(rows, &matrices[i], sizeof matrices[i]);
        const four_floats top_left = __builtin_shufflevector(rows[0], rows[1], 0, 4, 1, 5);
        const four_floats top_right = __builtin_shufflevector(rows[0], rows[1], 2, 6, 3, 7);
        const four_floats bottom_left = __builtin_shufflevector(rows[2], rows[3], 0, 4, 1, 5);
        const four_floats bottom_right = __builtin_shufflevector(rows[2], rows[3], 2, 6, 3, 7);
        const four_floats result[4] = {
            __builtin_shufflevector(top_left, bottom_left, 0, 1, 4, 5),
            __builtin_shufflevector(top_left, bottom_left, 2, 3, 6, 7),
            __builtin_shufflevector(top_right, bottom_right, 0, 1, 4, 5),
            __builtin_shufflevector(top_right, bottom_right, 2, 3, 6, 7)};
        memcpy(columns[i], result, sizeof result);
    }
}

/* If there is room for them, also writes their dual quaternions one after another. It takes a few
 * players at a time, so that their matrices are still in the cache. */
void web_update_players(lmb_player *const *players, int count, float seconds, int bind_count,
                        lmb_dual_quat *dual_quats) {
    enum {
        AT_A_TIME = 16
    };
    for (int first = 0; first < count; first += AT_A_TIME) {
        const int end = count - first < AT_A_TIME ? count : first + AT_A_TIME;
        lmb_player_update_many(players + first, end - first, seconds, NULL);
        for (int i = first; dual_quats && i < end; i++) {
            lmb_skin_dual_quats(lmb_player_matrices(players[i]), bind_count,
                                dual_quats + i * bind_count);
        }
    }
}

/* Adds a joint's share of each vertex to `weights`. `scratch` has room for every bind. */
void web_joint_weights(const lmb_model *model, int joint, lmb_influence *scratch, float *weights) {
    const lmb_model_info info = lmb_model_describe(model);
    for (int vertex = 0; vertex < info.vertex_count; vertex++) {
        const int count = lmb_model_influences(model, vertex, scratch, info.bind_count);
        for (int i = 0; i < count && i < info.bind_count; i++) {
            if (lmb_model_bind(model, scratch[i].bind).joint == joint) {
                weights[vertex] += scratch[i].weight;
            }
        }
    }
}

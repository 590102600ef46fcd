#include "skin/poser.h"

#include "base/maths.h"
#include "limber/skin.h"
#include "model/model.h"

#include <math.h>

bool lmb_poser_init(lmb_poser *poser, const lmb_model *model, lmb_arena *arena) {
    const lmb_model_info info = lmb_model_describe(model);
    *poser = (lmb_poser){
        .model = model,
        .pose = lmb_pose_create(model, arena->allocator, arena->error),
        .model_from_joint = LMB_NEW(arena, lmb_matrix, info.joint_count),
        .model_from_mesh = LMB_NEW(arena, lmb_matrix, info.bind_count),
        .rest_morph_weights = LMB_NEW(arena, float, info.morph_count),
        .reaches_out = LMB_NEW(arena, bool, info.joint_count),
    };
    if (!poser->pose || !poser->model_from_joint || !poser->model_from_mesh ||
        !poser->rest_morph_weights || !poser->reaches_out) {
        return false;
    }
    for (int morph = 0; morph < info.morph_count; morph++) {
        poser->rest_morph_weights[morph] = lmb_model_morph(model, morph).rest_weight;
    }
    return true;
}

void lmb_poser_release(lmb_poser *poser) {
    lmb_pose_destroy(poser->pose);
    poser->pose = NULL;
}

const lmb_matrix *lmb_poser_matrices(const lmb_poser *poser, const lmb_clip *clip, float seconds) {
    if (clip) {
        lmb_pose_sample(poser->pose, clip, seconds, LMB_WRAP_CLAMP);
    } else {
        lmb_pose_reset(poser->pose);
    }
    lmb_pose_joint_matrices(poser->pose, poser->model_from_joint);
    lmb_skin_matrices(poser->model, poser->model_from_joint, poser->model_from_mesh);
    return poser->model_from_mesh;
}

static bool holds(lmb_box outer, lmb_box inner) {
    return outer.min.x <= inner.min.x && outer.min.y <= inner.min.y && outer.min.z <= inner.min.z &&
           outer.max.x >= inner.max.x && outer.max.y >= inner.max.y && outer.max.z >= inner.max.z;
}

static bool may_reach_out(const lmb_poser *poser, int first_vertex, int count) {
    const lmb_sections *sections = &poser->model->sections;
    const uint32_t end = sections->block_starts[lmb_rows_for(first_vertex + count)];
    for (uint32_t i = sections->block_starts[first_vertex / LMB_ROW_LANES]; i < end; i++) {
        if (poser->reaches_out[sections->bind_joints[sections->block_binds[i]]]) {
            return true;
        }
    }
    return sections->counts.dual_quaternion_shares > 0; /* which bulge past the boxes */
}

/* Branch and bound: a linearly skinned vertex is a weighted mean of points in its joints' boxes. So
 * a tile of vertices is skinned only if one of those boxes reaches past what has been found. */
lmb_box lmb_poser_extend_box(const lmb_poser *poser, lmb_box box, const float *morph_weights) {
    const lmb_model *model = poser->model;
    for (int i = 0; i < model->skeleton.joint_count; i++) {
        poser->reaches_out[i] = !holds(
            box, lmb_box_transform(&poser->model_from_joint[i], model->sections.joint_boxes[i]));
    }
    lmb_vec3 positions[LMB_TILE_VERTICES];
    lmb_skin_desc tile = {.matrices = poser->model_from_mesh,
                          .morph_weights = morph_weights,
                          .positions = &positions->x};
    const int total = (int)model->facts.vertex_count;
    for (; tile.first_vertex < total; tile.first_vertex += LMB_TILE_VERTICES) {
        tile.vertex_count = lmb_min_int(total - tile.first_vertex, LMB_TILE_VERTICES);
        if (may_reach_out(poser, tile.first_vertex, tile.vertex_count) && lmb_skin(model, &tile)) {
            for (int i = 0; i < tile.vertex_count; i++) {
                box = lmb_box_with_point(box, positions[i]);
            }
        }
    }
    return box;
}

int lmb_frame_intervals(const lmb_clip_info *clip, float frame_rate) {
    if (!(clip->seconds > 0)) {
        return 0;
    }
    const double exact =
        (double)clip->seconds * (double)(frame_rate > 0 ? frame_rate : clip->frame_rate);
    /* A length that is whole frames but for rounding must not gain one, or none would be a key. */
    return (int)fmin(fmax(ceil(exact * (1 - 1e-6) - 0.01), 1), 1 << 30);
}

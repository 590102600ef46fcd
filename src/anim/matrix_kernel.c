/* From a pose to matrices.
 *
 * Local matrices are made with a joint in each lane. The hierarchy cannot be, since a joint waits
 * for its parent, so there a whole matrix is in registers. Parents come first: it is one pass.
 * A batch has a character in each lane throughout, which wastes no lane and needs few shuffles. */
#include "anim/kernels.h"
#include "anim/pose.h"
#include "base/lanes/maths.h"

static const lmb_matrix identity = {{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}}};

/* ---- One character ---- */

/* The local matrices of LANES joints: each of the three rows as quads. */
typedef struct local_matrices {
    _Alignas(sizeof(lane)) float rows[3][4 * LANES];
} local_matrices;

LANE_INLINE void make_local_matrices(const lmb_row *group, int at, local_matrices *locals) {
    const lane_matrix local = lane_matrix_from_parts(lane3_load(group + LMB_TRANSLATION_ROW, at),
                                                     lane_quat_load(group + LMB_ROTATION_ROW, at),
                                                     lane3_load(group + LMB_SCALE_ROW, at));
    LANE_UNROLL
    for (int row = 0; row < 3; row++) {
        const lane *m = local.m[row];
        lane_store_quads(locals->rows[row], m[0], m[1], m[2], m[3]);
    }
}

void LMB_KERNEL(lmb_walk_hierarchy)(const lmb_skeleton *skeleton, const lmb_row *pose,
                                    lmb_matrix *model_from_joint) {
    const int32_t *parents = skeleton->parents;
    const int count = skeleton->joint_count;
    affine matrix = affine_load(&identity);
    for (int first = 0; first < count; first += LANES) {
        local_matrices locals;
        make_local_matrices(pose + first / LMB_ROW_LANES * LMB_GROUP_ROWS, first % LMB_ROW_LANES,
                            &locals);
        LANE_UNROLL
        for (int i = 0; i < LANES; i++) {
            const int joint = first + i;
            if (joint == count) {
                return;
            }
            /* In depth-first order most parents are the joint before, still in registers. */
            const int parent = parents[joint];
            if (parent != joint - 1) {
                matrix = affine_load(parent < 0 ? &identity : &model_from_joint[parent]);
            }
            matrix = affine_mul(matrix, locals.rows[0] + lane_quad_offset(i), 4 * LANES);
            affine_store(&model_from_joint[joint], matrix);
        }
    }
}

void LMB_KERNEL(lmb_apply_inverse_binds)(const lmb_sections *sections,
                                         const lmb_matrix *model_from_joint,
                                         lmb_matrix *model_from_mesh) {
    const uint32_t *joints = sections->bind_joints;
    const lmb_matrix *joint_from_mesh = sections->inverse_binds;
    const int count = sections->counts.bind_joints;
    for (int i = 0; i < count; i++) {
        affine_store(&model_from_mesh[i], affine_mul(affine_load(&model_from_joint[joints[i]]),
                                                     (const float *)&joint_from_mesh[i], 4));
    }
}

/* The product's four columns lie in the first lanes, and each joint on the way up moves them. */
void LMB_KERNEL(lmb_walk_chain)(const lmb_skeleton *skeleton, const lmb_row *pose, int ancestor,
                                int joint, lmb_matrix *ancestor_from_joint) {
    static const lmb_row basis[4] = {{{1}}, {{0, 1}}, {{0, 0, 1}}, {{0, 0, 0, 1}}};
    enum {
        STEPS = (4 + LANES - 1) / LANES
    };
    lane3 columns[STEPS];
    for (int i = 0; i < STEPS; i++) {
        columns[i] = lane3_load(basis, i * LANES);
    }
    for (; joint > ancestor; joint = skeleton->parents[joint]) {
        const float *first = (const float *)pose + lmb_joint_offset(joint);
        lane v[LMB_GROUP_ROWS];
        LANE_UNROLL
        for (int row = 0; row < LMB_GROUP_ROWS; row++) {
            v[row] = lane_splat(first[row * LMB_ROW_LANES]);
        }
        LANE_UNROLL
        for (int i = 0; i < STEPS; i++) {
            const lane3 scaled = {lane_mul(columns[i].x, v[7]), lane_mul(columns[i].y, v[8]),
                                  lane_mul(columns[i].z, v[9])};
            columns[i] =
                lane3_add_scaled(lane_quat_rotate((lane_quat){v[3], v[4], v[5], v[6]}, scaled),
                                 (lane3){v[0], v[1], v[2]}, lane_load(basis[3].lanes + i * LANES));
        }
    }
    lmb_row rows[3];
    for (int i = 0; i < STEPS; i++) {
        lane3_store(rows, i * LANES, columns[i]);
    }
    for (int row = 0; row < 3; row++) {
        memcpy(ancestor_from_joint->m[row], rows[row].lanes, sizeof ancestor_from_joint->m[row]);
    }
}

/* ---- A batch ---- */

/* Stores the four values of each lane side by side, at `offset` from that lane's pointer. */
LANE_INLINE void scatter_quads(float *const to[LANES], size_t offset, const lane values[4]) {
    _Alignas(sizeof(lane)) float quads[4 * LANES];
    lane_store_quads(quads, values[0], values[1], values[2], values[3]);
    LANE_UNROLL
    for (int i = 0; i < LANES; i++) {
        memcpy(to[i] + offset, quads + lane_quad_offset(i), sizeof(lmb_vec4));
    }
}

/* LANES joints of LANES characters, from a joint in each lane to a character in each. */
LANE_INLINE void transpose_joints(const float *const poses[LANES], size_t offset,
                                  float joints[LANES][LMB_GROUP_ROWS][LANES]) {
    for (int first = 0; first + 4 <= LANES; first += 4) {
        float *to[LANES];
        LANE_UNROLL
        for (int i = 0; i < LANES; i++) {
            to[i] = joints[i][0] + first;
        }
        const float *const *from = poses + first;
        for (size_t row = 0, at = offset; row < LMB_GROUP_ROWS; row++, at += LMB_ROW_LANES) {
            const lane values[4] = {lane_load(from[0] + at), lane_load(from[1] + at),
                                    lane_load(from[2] + at), lane_load(from[3] + at)};
            scatter_quads(to, row * LANES, values);
        }
    }
}

LANE_APART void walk_side_by_side(const lmb_skeleton *skeleton, const float *const poses[LANES],
                                  lane_matrix *model_from_joint) {
    const int32_t *parents = skeleton->parents;
    const int count = skeleton->joint_count;
    model_from_joint[-1] = lane_matrix_splat(&identity);
    for (int first = 0; first < count; first += LANES) {
        _Alignas(sizeof(lane)) float joints[LANES][LMB_GROUP_ROWS][LANES];
        transpose_joints(poses, lmb_joint_offset(first), joints);
        for (int i = 0; i < LANES && first + i < count; i++) {
            float(*v)[LANES] = joints[i];
            const lane_matrix local = lane_matrix_from_parts(
                (lane3){lane_load(v[0]), lane_load(v[1]), lane_load(v[2])},
                (lane_quat){lane_load(v[3]), lane_load(v[4]), lane_load(v[5]), lane_load(v[6])},
                (lane3){lane_load(v[7]), lane_load(v[8]), lane_load(v[9])});
            const lane_matrix *parent = &model_from_joint[parents[first + i]];
            LANE_UNROLL
            for (int row = 0; row < 3; row++) {
                const lane left[4] = {parent->m[row][0], parent->m[row][1], parent->m[row][2],
                                      parent->m[row][3]};
                lane_matrix_row_times(left, &local, model_from_joint[first + i].m[row]);
            }
        }
    }
}

LANE_APART void bind_side_by_side(const lmb_sections *sections, const lane_matrix *model_from_joint,
                                  float *const model_from_mesh[LANES]) {
    const uint32_t *joints = sections->bind_joints;
    const lmb_matrix *inverse_binds = sections->inverse_binds;
    for (size_t i = 0, count = (size_t)sections->counts.bind_joints; i < count; i++) {
        const lane_matrix joint_from_mesh = lane_matrix_splat(&inverse_binds[i]);
        const lane_matrix *joint = &model_from_joint[joints[i]];
        LANE_UNROLL
        for (size_t row = 0; row < 3; row++) {
            lane product[4];
            lane_matrix_row_times(joint->m[row], &joint_from_mesh, product);
            scatter_quads(model_from_mesh, 12 * i + 4 * row, product);
        }
    }
}

int LMB_KERNEL(lmb_batch_matrices)(const lmb_matrix_batch *batch) {
    const lmb_model *model = batch->model;
    /* The roots' parent takes a place too. */
    if ((size_t)model->skeleton.joint_count >= batch->scratch_bytes / sizeof(lane_matrix) ||
        LANES < 4) {
        return 0;
    }
    lane_matrix *model_from_joint = (lane_matrix *)(void *)batch->scratch + 1;
    int first = 0;
    for (; batch->count - first > LANES / 2; first += LANES) {
        const float *poses[LANES];
        float *model_from_mesh[LANES];
        for (int i = 0; i < LANES; i++) { /* the last is repeated to fill the lanes */
            const int index = first + i < batch->count ? first + i : batch->count - 1;
            poses[i] = (const float *)batch->poses[index];
            model_from_mesh[i] = (float *)batch->model_from_mesh[index];
        }
        walk_side_by_side(&model->skeleton, poses, model_from_joint);
        bind_side_by_side(&model->sections, model_from_joint, model_from_mesh);
    }
    return first < batch->count ? first : batch->count;
}

/* From a pose to matrices.
 *
 * Local matrices are made with a joint in each lane. The hierarchy cannot be, since a joint waits
 * for its parent, so there a whole matrix is in registers. Parents come first: it is one pass. */
#include "anim/kernels.h"
#include "base/lanes/maths.h"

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
    static const lmb_matrix identity = {{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}}};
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

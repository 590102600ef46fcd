#include "anim/retarget_rig.h"

#include "anim/kernels.h"
#include "base/maths.h"

int lmb_rig_parent(const lmb_rest_rig *rig, int joint) {
    return rig->model->skeleton.parents[joint];
}

lmb_transform lmb_rig_rest(const lmb_rest_rig *rig, int joint) {
    return lmb_read_joint(rig->model->skeleton.rest, joint);
}

lmb_quat lmb_rig_flip_above(const lmb_rest_rig *rig, int joint) {
    if (lmb_rig_parent(rig, joint) < 0) {
        return LMB_QUAT_IDENTITY;
    }
    const lmb_vec3 scale = lmb_rig_rest(rig, lmb_rig_parent(rig, joint)).scale;
    const bool x = scale.x < 0;
    const bool y = scale.y < 0;
    const bool z = scale.z < 0;
    return x == y && y == z ? LMB_QUAT_IDENTITY
           : y == z         ? (lmb_quat){1, 0, 0, 0}
           : z == x         ? (lmb_quat){0, 1, 0, 0}
                            : (lmb_quat){0, 0, 1, 0};
}

bool lmb_make_rest_rig(lmb_rest_rig *rig, const lmb_model *model, lmb_arena *scratch) {
    const lmb_skeleton *skeleton = &model->skeleton;
    *rig = (lmb_rest_rig){model, model->sections.body,
                          LMB_NEW(scratch, lmb_matrix, skeleton->joint_count),
                          LMB_NEW(scratch, lmb_quat, skeleton->joint_count)};
    if (!rig->matrices || !rig->chained) {
        return false;
    }
    LMB_KERNEL_FOR(lmb_reproducible_isa(), lmb_walk_hierarchy)
    (skeleton, skeleton->rest, rig->matrices);
    for (int i = 0; i < skeleton->joint_count; i++) {
        const lmb_quat local =
            lmb_quat_mul(lmb_rig_flip_above(rig, i), lmb_rig_rest(rig, i).rotation);
        rig->chained[i] = lmb_quat_normalize(
            lmb_rig_parent(rig, i) < 0 ? local
                                       : lmb_quat_mul(rig->chained[lmb_rig_parent(rig, i)], local));
    }
    return true;
}

lmb_vec3 lmb_rig_position(const lmb_rest_rig *rig, int joint) {
    return joint == LMB_STAGE ? (lmb_vec3){0, 0, 0} : lmb_matrix_column(&rig->matrices[joint], 3);
}

lmb_quat lmb_model_from_standard(const lmb_rest_rig *rig, int joint) {
    if (joint == LMB_STAGE) {
        return rig->record->model_from_stage;
    }
    return lmb_quat_mul(lmb_transform_from_matrix(&rig->matrices[joint]).rotation,
                        rig->model->sections.joint_frames[joint]);
}

lmb_vec3 lmb_rig_offset(const lmb_rest_rig *rig, int joint, lmb_vec3 point) {
    return lmb_quat_rotate(lmb_quat_inverse(lmb_model_from_standard(rig, joint)),
                           lmb_vec3_sub(point, lmb_rig_position(rig, joint)));
}

int lmb_rig_joint(const lmb_rest_rig *rig, int role) {
    return rig->record->roles.joints[role];
}

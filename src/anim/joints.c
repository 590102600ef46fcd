#include "anim/joints.h"

#include "anim/kernels.h"
#include "anim/pose.h"
#include "base/maths.h"

int lmb_true_parent(const lmb_skeleton *skeleton, int joint) {
    do {
        joint = skeleton->parents[joint];
    } while (joint >= 0 && lmb_is_helper(skeleton, joint));
    return joint;
}

int lmb_branch_end(const lmb_skeleton *skeleton, int joint) {
    int end = joint + 1;
    while (end < skeleton->joint_count && skeleton->parents[end] >= joint) {
        end++;
    }
    return end;
}

bool lmb_descends_from(const lmb_skeleton *skeleton, int joint, int ancestor) {
    do {
        joint = skeleton->parents[joint];
    } while (joint > ancestor);
    return joint == ancestor;
}

lmb_matrix lmb_ancestor_from_joint(const lmb_skeleton *skeleton, const lmb_row *rows, int ancestor,
                                   int joint) {
    lmb_matrix product;
    LMB_KERNEL_FOR(lmb_reproducible_isa(), lmb_walk_chain)
    (skeleton, rows, ancestor, joint, &product);
    return product;
}

lmb_matrix lmb_pose_joint_matrix(const lmb_pose *pose, int joint) {
    if (!lmb_pose_has_joint(pose, joint)) {
        return LMB_MATRIX_IDENTITY;
    }
    lmb_matrix product;
    lmb_chain_kernel *const walk = LMB_KERNEL_FOR(pose->skeleton->isa, lmb_walk_chain);
    walk(pose->skeleton, pose->rows, -1, joint, &product);
    return product;
}

lmb_quat lmb_shortest_arc(lmb_vec3 from, lmb_vec3 to) {
    const lmb_vec3 none = {0, 0, 0};
    from = lmb_vec3_normalize(from, none);
    to = lmb_vec3_normalize(to, none);
    return lmb_vec3_dot(from, from) * lmb_vec3_dot(to, to) > 0 ? lmb_quat_between(from, to)
                                                               : LMB_QUAT_IDENTITY;
}

lmb_quat lmb_rotation_in_space(const lmb_matrix *space_from_own, lmb_vec3 axis, float radians) {
    const lmb_vec3 carried =
        lmb_vec3_normalize(lmb_matrix_direction(space_from_own, axis), (lmb_vec3){0, 1, 0});
    return lmb_quat_from_axis_angle(carried, lmb_matrix_determinant(space_from_own) < 0 ? -radians
                                                                                        : radians);
}

void lmb_rotate_in_model_space(lmb_pose *pose, int joint, lmb_vec3 axis, float radians) {
    if (!(fabsf(radians) > 0)) {
        return;
    }
    const lmb_matrix model_from_parent =
        lmb_pose_joint_matrix(pose, pose->skeleton->parents[joint]);
    lmb_matrix parent_from_model;
    if (lmb_matrix_invert(&model_from_parent, &parent_from_model)) {
        const lmb_quat rotation = lmb_rotation_in_space(&parent_from_model, axis, radians);
        lmb_write_rotation(
            pose->rows, joint,
            lmb_quat_normalize(lmb_quat_mul(rotation, lmb_read_rotation(pose->rows, joint))));
    }
}

void lmb_translate_pose(lmb_pose *pose, lmb_vec3 shift) {
    const lmb_skeleton *skeleton = pose->skeleton;
    for (int top = 0; top < skeleton->joint_count; top = lmb_branch_end(skeleton, top)) {
        lmb_transform local = lmb_read_joint(pose->rows, top);
        local.translation = lmb_vec3_add(local.translation, shift);
        lmb_write_joint(pose->rows, top, &local);
    }
}

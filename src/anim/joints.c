#include "anim/joints.h"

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
    lmb_matrix product = LMB_MATRIX_IDENTITY;
    for (int at = joint; at > ancestor; at = skeleton->parents[at]) {
        const lmb_transform transform = lmb_read_joint(rows, at);
        const lmb_matrix local = lmb_matrix_from_transform(&transform);
        product = at == joint ? local : lmb_matrix_mul(&local, &product);
    }
    return product;
}

lmb_matrix lmb_pose_joint_matrix(const lmb_pose *pose, int joint) {
    return lmb_pose_has_joint(pose, joint)
               ? lmb_ancestor_from_joint(pose->skeleton, pose->rows, -1, joint)
               : LMB_MATRIX_IDENTITY;
}

#include "anim/joints.h"

#include "anim/pose.h"
#include "base/maths.h"
#include "model/model.h"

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

lmb_box lmb_pose_bounds(const lmb_model *model, const lmb_matrix *model_from_joint) {
    lmb_box bounds = LMB_BOX_EMPTY;
    if (!model || !model_from_joint) {
        return bounds;
    }
    const bool has_skin = model->facts.vertex_count > 0;
    for (int i = 0; i < model->skeleton.joint_count; i++) {
        if (!has_skin) {
            bounds = lmb_box_with_point(bounds, lmb_matrix_column(&model_from_joint[i], 3));
        } else if (!lmb_box_is_empty(model->sections.joint_boxes[i])) {
            bounds = lmb_box_union(
                bounds, lmb_box_transform(&model_from_joint[i], model->sections.joint_boxes[i]));
        }
    }
    return bounds;
}

#include "scene/bone_tree.h"

#include "base/maths.h"

static lmb_joint_kind shown_kind(const lmb_model *model, int joint_count) {
    for (int joint = 0; joint < joint_count; joint++) {
        if (lmb_model_joint(model, joint).kind == LMB_JOINT_BONE) {
            return LMB_JOINT_BONE;
        }
    }
    return LMB_JOINT_NODE;
}

bool lmb_bone_tree_find(lmb_bone_tree *tree, const lmb_model *model, lmb_arena *arena) {
    const int joint_count = lmb_model_describe(model).joint_count;
    lmb_bone *bones = LMB_NEW(arena, lmb_bone, joint_count);
    int *nearest_bone = LMB_NEW(arena, int, joint_count);
    if (!bones || !nearest_bone) {
        return false;
    }
    const lmb_joint_kind kind = shown_kind(model, joint_count);
    int count = 0;
    for (int index = 0; index < joint_count; index++) {
        const lmb_joint joint = lmb_model_joint(model, index);
        nearest_bone[index] = joint.parent < 0 ? -1 : nearest_bone[joint.parent];
        if (joint.kind == kind) {
            bones[count] = (lmb_bone){index, nearest_bone[index]};
            nearest_bone[index] = count++;
        }
    }
    *tree = (lmb_bone_tree){bones, count};
    return true;
}

lmb_box lmb_bone_tree_bounds(const lmb_bone_tree *tree, const lmb_matrix *model_from_joint) {
    lmb_box bounds = LMB_BOX_EMPTY;
    for (int i = 0; i < tree->bone_count; i++) {
        bounds = lmb_box_with_point(bounds, lmb_bone_position(tree->bones[i], model_from_joint));
    }
    return bounds;
}

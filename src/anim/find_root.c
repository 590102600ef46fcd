#include "base/maths.h"
#include "limber/ground.h"
#include "model/model.h"

/* Of the joints that count, the lowest common ancestor of those in the first one's tree. */
static int common_ancestor(const lmb_model *model, bool bones_only, bool skinned_only) {
    const lmb_skeleton *skeleton = &model->skeleton;
    int ancestor = -1;
    int highest = skeleton->joint_count; /* the least parent of any joint since the first */
    for (int i = 0; i < skeleton->joint_count; i++) {
        if (ancestor >= 0) {
            highest = lmb_min_int(highest, skeleton->parents[i]);
        }
        if (highest >= 0 && (!bones_only || skeleton->joints[i].kind == LMB_JOINT_BONE) &&
            (!skinned_only || !lmb_box_is_empty(model->sections.joint_boxes[i]))) {
            ancestor = ancestor < 0 ? i : lmb_min_int(ancestor, highest);
        }
    }
    return ancestor;
}

int lmb_model_find_root(const lmb_model *model) {
    if (!model) {
        return -1;
    }
    int root = common_ancestor(model, true, true);
    root = root >= 0 ? root : common_ancestor(model, true, false);
    root = root >= 0 ? root : common_ancestor(model, false, true);
    return root >= 0 ? root : common_ancestor(model, false, false);
}

#include "source/edit/root_motion.h"

#include "source/hierarchy.h"

#include <string.h>

static int topmost_bone_above(const lmb_source *source, int joint) {
    int bone = -1;
    for (int i = source->joints[joint].parent; i >= 0; i = source->joints[i].parent) {
        bone = source->joints[i].kind == LMB_JOINT_BONE ? i : bone;
    }
    return bone;
}

static int find_joint(const lmb_source *source, const char *name) {
    int joint = source->joint_count - 1;
    while (joint >= 0 && strcmp(source->joints[joint].name, name) != 0) {
        joint--;
    }
    return joint;
}

/* The new joint has no transform of its own, so no other clip changes. It takes the hips with their
 * helpers, and the bones beside them. */
static bool add_root(lmb_source *source, int hips, lmb_arena *scratch) {
    int top = hips;
    while (source->joints[top].parent >= 0 &&
           source->joints[source->joints[top].parent].kind == LMB_JOINT_HELPER) {
        top = source->joints[top].parent;
    }
    const int parent = source->joints[top].parent;
    const int root = source->joint_count;
    lmb_source_joint *joint =
        lmb_source_add_joint(source, find_joint(source, "root") < 0 ? "root" : "root_motion");
    if (!joint) {
        return false;
    }
    joint->parent = parent;
    for (int i = 0; i < root; i++) {
        lmb_source_joint *other = &source->joints[i];
        if (i == top || (other->parent == parent && other->kind == LMB_JOINT_BONE)) {
            other->parent = root;
        }
    }
    return lmb_source_order_joints(source, scratch);
}

bool lmb_move_travel_to_root(lmb_source *source, const lmb_trunk *trunk, lmb_source_clip *clip,
                             lmb_arena *scratch) {
    lmb_travel travel;
    if (!lmb_find_travel(source, trunk, clip, scratch, &travel)) {
        return false;
    }
    const lmb_journey *hips = &travel.hips;
    /* A new joint gives the others new indices, so the hips are then looked for again. */
    lmb_trunk rooted;
    if (hips->joint >= 0 && topmost_bone_above(source, hips->joint) < 0 &&
        !(add_root(source, hips->joint, scratch) && lmb_find_trunk(source, scratch, &rooted) &&
          lmb_find_travel(source, &rooted, clip, scratch, &travel))) {
        return false;
    }
    const int root = hips->joint >= 0 ? topmost_bone_above(source, hips->joint) : -1;
    if (root < 0) {
        return true;
    }
    bool ok = lmb_shift_joint(source, clip, root, &hips->path, 1);
    for (int i = root + 1; ok && i < source->joint_count; i++) {
        ok = source->joints[i].parent != root || lmb_shift_joint(source, clip, i, &hips->path, -1);
    }
    return ok;
}

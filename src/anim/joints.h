/* Single joints and their ancestors. Every index must be in range. */
#ifndef LMB_ANIM_JOINTS_H
#define LMB_ANIM_JOINTS_H

#include "limber/pose.h"
#include "model/skeleton.h"

static inline bool lmb_is_helper(const lmb_skeleton *skeleton, int joint) {
    return skeleton->joints[joint].kind == LMB_JOINT_HELPER;
}

/* The nearest ancestor that is no helper, or -1. */
int lmb_true_parent(const lmb_skeleton *skeleton, int joint);

/* The first joint after this one's descendants. */
int lmb_branch_end(const lmb_skeleton *skeleton, int joint);

/* Whether `joint` is below `ancestor`. */
bool lmb_descends_from(const lmb_skeleton *skeleton, int joint, int ancestor);

/* From a joint's space to an ancestor's. -1 stands for model space, as either. It rounds alike
 * on every processor. */
lmb_matrix lmb_ancestor_from_joint(const lmb_skeleton *skeleton, const lmb_row *rows, int ancestor,
                                   int joint);

/* Between two directions of any length. The identity if either has none. */
lmb_quat lmb_shortest_arc(lmb_vec3 from, lmb_vec3 to);

/* A rotation about an axis of any length, as another space has it. A mirror reverses it. */
lmb_quat lmb_rotation_in_space(const lmb_matrix *space_from_own, lmb_vec3 axis, float radians);

void lmb_rotate_in_model_space(lmb_pose *pose, int joint, lmb_vec3 axis, float radians);

/* Moves the whole pose, in model space. */
void lmb_translate_pose(lmb_pose *pose, lmb_vec3 shift);

#endif

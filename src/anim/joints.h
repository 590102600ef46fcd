/* Questions about single joints and their ancestors. Every index must be in range. */
#ifndef LMB_ANIM_JOINTS_H
#define LMB_ANIM_JOINTS_H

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

/* From a joint's space to an ancestor's. -1 stands for model space, as either. */
lmb_matrix lmb_ancestor_from_joint(const lmb_skeleton *skeleton, const lmb_row *rows, int ancestor,
                                   int joint);

#endif

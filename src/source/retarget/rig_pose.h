/* Questions about a rig's pose, and changes to it. */
#ifndef LMB_SOURCE_RETARGET_RIG_POSE_H
#define LMB_SOURCE_RETARGET_RIG_POSE_H

#include "source/retarget/rig.h"

typedef struct lmb_rig_pose {
    const lmb_rig *rig;
    lmb_placement *bones;
} lmb_rig_pose;

/* Sets every position but the pelvis's from the rotations: forward kinematics. */
void lmb_assemble_pose(lmb_rig_pose pose);

void lmb_shift_pose(lmb_rig_pose pose, lmb_vec3 shift);

/* Rotates a bone and all that it carries, about its joint. */
void lmb_rotate_branch(lmb_rig_pose pose, int root, lmb_quat rotation);

/* Midway between the tops of the legs, or else the pelvis. */
lmb_vec3 lmb_pose_anchor(lmb_rig_pose pose);

typedef struct lmb_lowest {
    float height;
    int bone;
} lmb_lowest;

/* The lowest that the outlines of a branch come, in some regions. If that is not below `bound`, it
 * is the bound with a bone of -1. The lower the bound, the less work it is. */
lmb_lowest lmb_find_lowest(lmb_rig_pose pose, int root, int regions, float bound);

/* From a limb's top to its end, when it is straight. */
float lmb_limb_length(lmb_rig_pose pose, const lmb_rig_limb *limb);

/* Bends a limb further or less, in the plane that it is bent in, to bring its end as near to a goal
 * as it gets. The end keeps its rotation. `hinge` is what a straight limb bends about, in the
 * standard pose. */
void lmb_reach_for(lmb_rig_pose pose, const lmb_rig_limb *limb, lmb_vec3 goal, lmb_vec3 hinge);

#endif

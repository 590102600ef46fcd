/* What the IK solvers share: a chain of joints, and ways to rotate them.
 *
 * A solver works in the space of the parent of its first joint, the *base*. There the chain is
 * rigid, whatever scale, shear or mirror lies above it. Points and directions here are in it. */
#ifndef LMB_ANIM_LIMB_H
#define LMB_ANIM_LIMB_H

#include "anim/pose.h"
#include "base/maths.h"
#include "limber/ik.h"

/* Two bones that meet at a smaller sine than this have no plane. */
#define LMB_STRAIGHT_SINE 0.01F

typedef struct lmb_limb {
    lmb_pose *pose;
    int count; /* of joints that rotate */
    int base;
    lmb_matrix base_from_model;
    int joints[LMB_MAX_IK_JOINTS + 1];     /* from the top down, and then the end */
    lmb_quat rotations[LMB_MAX_IK_JOINTS]; /* as they were */
} lmb_limb;

/* Lists `count` joints, of which `last` is the lowest. False if there are not so many. */
bool lmb_limb_list(lmb_limb *limb, int last, int count);

/* Returns whether there is anything to do. */
bool lmb_limb_begin(lmb_limb *limb, float weight);

/* Keeps `weight` of what has been done since. */
void lmb_limb_finish(const lmb_limb *limb, float weight);

/* From a joint's space to the base. */
lmb_matrix lmb_limb_matrix(const lmb_limb *limb, int joint);
lmb_vec3 lmb_limb_position(const lmb_limb *limb, int joint);

/* `rotation` is in the space of the joint's parent. */
void lmb_limb_rotate(const lmb_limb *limb, int joint, lmb_quat rotation);

/* Rotates a joint by the shortest arc that takes one direction to another. */
void lmb_limb_swing(const lmb_limb *limb, int joint, lmb_vec3 from, lmb_vec3 to);

/* Rotates a joint so that one below it lies on the way to a point. */
void lmb_limb_point_at(const lmb_limb *limb, int joint, int below, lmb_vec3 point);

/* The direction that the lower of two bones must take for their ends to be `reach` apart. It stays
 * in their plane. Straight bones have none, so they bend towards the pole. */
lmb_vec3 lmb_bend_bones(lmb_vec3 upper, lmb_vec3 lower, float reach, lmb_vec3 pole);

/* Bends `middle` and points the first joint, again and again, which copes with uneven scale.
 * Returns whether the end is on the target. */
bool lmb_limb_reach(const lmb_limb *limb, int middle, lmb_vec3 target, lmb_vec3 pole);

#endif

/* Inverse kinematics: turning the joints of a pose so that it reaches or faces a point.
 *
 * Targets and directions are in model space. Only rotations change, so bones keep their lengths,
 * and a target out of reach is pointed at. Helper joints are neither turned nor counted, unless
 * you name one. A weight of 0 leaves the pose as it is, as does one that is not a number, and 1 or
 * more solves in full. Nothing allocates.
 *
 * A call that returns false was given NULL, joints that are not a chain, or a vector that is not
 * finite, and has changed nothing. */
#ifndef LIMBER_IK_H
#define LIMBER_IK_H

#include "limber/pose.h"

#ifdef __cplusplus
extern "C" {
#endif

/* An arm or a leg. */
typedef struct lmb_ik_two_bone_desc {
    int end; /* the wrist or the ankle */
    lmb_vec3 target;
    lmb_vec3 pole;          /* the way that the elbow or knee points; zeros keep the pose's */
    bool keep_end_rotation; /* in model space, as a planted foot does */
    int upper, middle; /* for limbs with twist joints; the default is the two joints above `end` */
} lmb_ik_two_bone_desc;

LMB_API bool lmb_ik_two_bone(lmb_pose *pose, const lmb_ik_two_bone_desc *desc, float weight);

/* A head that looks, or a gun that points. It yaws about Y and pitches, so it stays as level as it
 * was. With a limit, it lets go of a target that passes behind it, rather than snap round. */
typedef struct lmb_ik_aim_desc {
    int joint;
    lmb_vec3 target;
    lmb_vec3 axis;     /* in the joint's own space; the default is what faces +Z at rest */
    int joint_count;   /* how many share the turn: it and those above it; the default is 1 */
    float max_radians; /* the furthest that the axis turns; the default is no limit */
} lmb_ik_aim_desc;

LMB_API bool lmb_ik_aim(lmb_pose *pose, const lmb_ik_aim_desc *desc, float weight);

/* A tail, a spine or a tentacle. */
typedef struct lmb_ik_chain_desc {
    int end;
    lmb_vec3 target;
    int joint_count; /* how many joints above `end` turn, from 1 to LMB_MAX_IK_JOINTS */
} lmb_ik_chain_desc;

#define LMB_MAX_IK_JOINTS 64

LMB_API bool lmb_ik_chain(lmb_pose *pose, const lmb_ik_chain_desc *desc, float weight);

#ifdef __cplusplus
}
#endif
#endif

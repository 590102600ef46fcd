/* Hands a character to your physics engine, and takes a pose back from it.
 *
 * Nothing allocates. A call that returns false was given NULL, a joint out of range, poses of two
 * skeletons or a number that is not finite, and has changed nothing. */
#ifndef LIMBER_RAGDOLL_H
#define LIMBER_RAGDOLL_H

#include "limber/ground.h"

#ifdef __cplusplus
extern "C" {
#endif

/* A joint as a rigid body, in the world. It has no scale. */
typedef struct lmb_rigid_body {
    int joint;
    lmb_vec3 position;
    lmb_quat rotation;
    lmb_vec3 velocity;
    lmb_vec3 angular_velocity; /* the axis, times radians per second */
} lmb_rigid_body;

/* A pose, and where the model stands in the world. With zeros, the world is model space. */
typedef struct lmb_placed_pose {
    const lmb_pose *pose;
    lmb_movement place;
} lmb_placed_pose;

/* Set each body's `joint`, and this fills in the rest. The velocities come from the two poses,
 * which are `seconds` apart. */
LMB_API bool lmb_ragdoll_from_poses(lmb_placed_pose before, lmb_placed_pose now, float seconds,
                                    lmb_rigid_body *bodies, int count);

/* Poses the joints as their bodies lie, for a model that stands at `place`. List the bodies in
 * rising order of their joints.
 *
 * A joint with a body is rotated to match it. It is moved too if no joint above it has a body, so
 * bones keep their lengths. A joint with no body keeps its local transform. */
LMB_API bool lmb_ragdoll_to_pose(const lmb_rigid_body *bodies, int count, lmb_movement place,
                                 lmb_pose *pose);

#ifdef __cplusplus
}
#endif
#endif

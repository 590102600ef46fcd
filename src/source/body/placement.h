/* Poses as a rotation and a position for each joint, in model space. Scale is left behind, so that
 * bodies in any units can be compared. */
#ifndef LMB_SOURCE_BODY_PLACEMENT_H
#define LMB_SOURCE_BODY_PLACEMENT_H

#include "base/maths.h"
#include "source/source.h"

typedef struct lmb_placement {
    lmb_quat rotation;
    lmb_vec3 position;
} lmb_placement;

/* A direction of model space, along a joint's own axes. */
static inline lmb_vec3 lmb_direction_in(const lmb_placement *joint, lmb_vec3 direction) {
    return lmb_quat_rotate(lmb_quat_inverse(joint->rotation), direction);
}

void lmb_place_matrices(const lmb_matrix *model_from_joint, int count, lmb_placement *placements);

/* Whether a scale is positive and the same along every axis. Where all are, poses can be composed
 * as quaternions, which is several times quicker than by way of matrices. */
static inline bool lmb_is_even_scale(lmb_vec3 scale) {
    return fabsf(scale.y - scale.x) + fabsf(scale.z - scale.x) < 2e-5F * scale.x;
}

/* A joint's transform in model space, from its parent's, whose scale is even. */
static inline lmb_transform lmb_compose_even(const lmb_transform *parent,
                                             const lmb_transform *local) {
    const lmb_vec3 offset =
        lmb_quat_rotate(parent->rotation, lmb_vec3_scale(local->translation, parent->scale.x));
    return (lmb_transform){lmb_vec3_add(parent->translation, offset),
                           lmb_quat_mul(parent->rotation, local->rotation),
                           lmb_vec3_scale(local->scale, parent->scale.x)};
}

/* Room for posing one source again and again. */
typedef struct lmb_placer {
    const lmb_source *source;
    lmb_transform *locals, *composed;
    lmb_matrix *matrices;
    lmb_placement *placements;
} lmb_placer;

bool lmb_make_placer(lmb_arena *arena, const lmb_source *source, lmb_placer *placer);

/* Returns the placer's `placements`, and leaves the pose in `locals` too. A NULL clip gives the
 * rest pose. */
const lmb_placement *lmb_place_joints(const lmb_placer *placer, const lmb_source_clip *clip,
                                      float seconds);

/* The rotation that takes +Y exactly to `up`, and +X as near to `left` as that allows. */
lmb_quat lmb_rotation_from_axes(lmb_vec3 left, lmb_vec3 up);

/* `rotation`, swung the shortest way so that it takes the unit vector `axis` along `direction`. */
lmb_quat lmb_swing_onto(lmb_quat rotation, lmb_vec3 axis, lmb_vec3 direction);

/* How far to twist `rotation` about its own `axis` for its `side` to face `direction`. */
float lmb_twist_towards(lmb_quat rotation, lmb_vec3 axis, lmb_vec3 side, lmb_vec3 direction);

static inline lmb_quat lmb_twist_by(lmb_quat rotation, lmb_vec3 axis, float radians) {
    return lmb_quat_mul(rotation, lmb_quat_from_axis_angle(axis, radians));
}

/* X, Y or Z, either way, if one is within an angle of a vector; or else the vector. Of unit length.
 */
lmb_vec3 lmb_snap_to_axis(lmb_vec3 v, float degrees);

static inline float lmb_radians(float degrees) {
    return degrees * LMB_PI / 180;
}

#endif

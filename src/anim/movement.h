/* Movements over the ground, which are the rigid motions of a plane: the group SE(2). */
#ifndef LMB_ANIM_MOVEMENT_H
#define LMB_ANIM_MOVEMENT_H

#include "base/maths.h"
#include "limber/ground.h"

lmb_vec3 lmb_rotate_about_y_by_some(lmb_vec3 v, float radians);

/* Most clips go straight. */
static inline lmb_vec3 lmb_rotate_about_y(lmb_vec3 v, float radians) {
    return radians == 0 ? v : lmb_rotate_about_y_by_some(v, radians);
}

bool lmb_movement_is_finite(lmb_movement movement);

lmb_matrix lmb_matrix_from_movement(lmb_movement movement);

/* The same angle, from -pi to pi. */
static inline float lmb_wrap_radians(float radians) {
    return fabsf(radians) <= LMB_PI ? radians : remainderf(radians, 2 * LMB_PI);
}

/* What takes a character from one place to another. */
static inline lmb_movement lmb_movement_between(lmb_movement from, lmb_movement to) {
    return (lmb_movement){
        lmb_rotate_about_y(lmb_vec3_sub(to.translation, from.translation), -from.turn_radians),
        lmb_wrap_radians(to.turn_radians - from.turn_radians)};
}

lmb_movement lmb_movement_repeat(lmb_movement movement, uint64_t count);

/* A movement as the steady velocity and rate of turn that make it in one unit of time, which is its
 * logarithm. Movements are blended as twists: half of an arc then stays on its circle, where half
 * of the movement itself would cut the corner. */
typedef struct lmb_twist {
    lmb_vec3 velocity;
    float turn_radians;
} lmb_twist;

lmb_twist lmb_twist_from_movement(lmb_movement movement);
lmb_movement lmb_movement_from_twist(lmb_twist twist);

#endif

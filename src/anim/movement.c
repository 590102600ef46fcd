#include "anim/movement.h"

#include "anim/portable_maths.h"

static lmb_vec3 rotate(lmb_vec3 v, float sine, float cosine) {
    return (lmb_vec3){v.x * cosine + v.z * sine, v.y, v.z * cosine - v.x * sine};
}

lmb_vec3 lmb_rotate_about_y_by_some(lmb_vec3 v, float radians) {
    const lmb_sine_cosine angle = lmb_portable_sincos(radians);
    return rotate(v, angle.sine, angle.cosine);
}

bool lmb_movement_is_finite(lmb_movement movement) {
    return isfinite(lmb_vec3_dot(movement.translation, movement.translation) +
                    movement.turn_radians);
}

lmb_matrix lmb_matrix_from_movement(lmb_movement movement) {
    const lmb_vec3 x = lmb_rotate_about_y((lmb_vec3){1, 0, 0}, movement.turn_radians);
    return lmb_matrix_from_columns(x, (lmb_vec3){0, 1, 0}, (lmb_vec3){-x.z, 0, x.x},
                                   movement.translation);
}

lmb_movement lmb_movement_then(lmb_movement first, lmb_movement second) {
    return (lmb_movement){
        lmb_vec3_add(first.translation, lmb_rotate_about_y(second.translation, first.turn_radians)),
        lmb_wrap_radians(first.turn_radians + second.turn_radians)};
}

/* By repeated squaring. */
lmb_movement lmb_movement_repeat(lmb_movement movement, uint64_t count) {
    lmb_movement total = {0};
    for (; count > 0; count /= 2) {
        total = count % 2 ? lmb_movement_then(total, movement) : total;
        movement = lmb_movement_then(movement, movement);
    }
    return total;
}

/* An arc that turns by 2h has a chord that points h aside, and is sin(h) / h times as long. */
static const float STRAIGHT_RADIANS = 1e-9F;

lmb_twist lmb_twist_from_movement(lmb_movement movement) {
    const float half = movement.turn_radians / 2;
    if (fabsf(half) < STRAIGHT_RADIANS) {
        return (lmb_twist){movement.translation, movement.turn_radians};
    }
    const lmb_sine_cosine angle = lmb_portable_sincos(half);
    return (lmb_twist){rotate(movement.translation, -half, angle.cosine * half / angle.sine),
                       movement.turn_radians};
}

lmb_movement lmb_movement_from_twist(lmb_twist twist) {
    const float half = twist.turn_radians / 2;
    if (fabsf(half) < STRAIGHT_RADIANS) {
        return (lmb_movement){twist.velocity, twist.turn_radians};
    }
    const lmb_sine_cosine angle = lmb_portable_sincos(half);
    const float chord = angle.sine / half;
    return (lmb_movement){rotate(twist.velocity, angle.sine * chord, angle.cosine * chord),
                          twist.turn_radians};
}

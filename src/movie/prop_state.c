#include "movie/prop_state.h"

lmb_quat lmb_rotation_from_angles(lmb_vec3 radians) {
    const lmb_quat pitch = lmb_quat_from_axis_angle((lmb_vec3){-1, 0, 0}, radians.y);
    const lmb_quat roll = lmb_quat_from_axis_angle((lmb_vec3){0, 0, 1}, radians.z);
    return lmb_quat_mul(lmb_quat_about_y(radians.x), lmb_quat_mul(pitch, roll));
}

lmb_transform lmb_key_transform(const lmb_movie *movie, const lmb_prop *prop, lmb_prop_key key) {
    return (lmb_transform){prop->info.role < 0 ? lmb_on_ground(movie, key.position) : key.position,
                           lmb_rotation_from_angles(key.angles), key.scale};
}

/* Angles are interpolated as they are written, so that keys can spin a prop. */
static lmb_prop_key key_at(const lmb_prop *prop, double seconds) {
    const int low =
        lmb_last_started(&prop->keys->seconds, sizeof *prop->keys, prop->key_count, seconds);
    lmb_prop_key near[4];
    lmb_vec3 positions[4];
    lmb_vec3 angles[4];
    double times[4];
    for (int i = 0; i < 4; i++) {
        near[i] = prop->keys[lmb_min_int(lmb_max_int(low + i - 1, 0), prop->key_count - 1)];
        positions[i] = near[i].position;
        angles[i] = near[i].angles;
        times[i] = near[i].seconds;
    }
    const float t = lmb_share_of(seconds - times[1], times[2] - times[1]);
    return (lmb_prop_key){
        seconds, lmb_between_keys(positions, times, t), lmb_between_keys(angles, times, t),
        lmb_vec3_lerp(near[1].scale, near[2].scale, lmb_ease(LMB_EASE_SMOOTH, t))};
}

const lmb_prop_phase *lmb_prop_phase_at(const lmb_prop *prop, double seconds) {
    const lmb_prop_phase *phases = prop->phases;
    return &phases[lmb_last_started(&phases->start_seconds, sizeof *phases, prop->phase_count,
                                    seconds)];
}

static lmb_vec3 point_of(const lmb_transform *transform, lmb_vec3 own_point) {
    const lmb_matrix matrix = lmb_matrix_from_transform(transform);
    return lmb_matrix_point(&matrix, own_point);
}

static lmb_transform moved_to(lmb_transform transform, lmb_vec3 own_point, lmb_vec3 point) {
    const lmb_vec3 gap = lmb_vec3_sub(point, point_of(&transform, own_point));
    transform.translation = lmb_vec3_add(transform.translation, gap);
    return transform;
}

lmb_vec3 lmb_grip_of(const lmb_prop *prop, const lmb_transform *transform) {
    return point_of(transform, prop->grip);
}

lmb_transform lmb_grip_at(const lmb_prop *prop, lmb_transform transform, lmb_vec3 point) {
    return moved_to(transform, prop->grip, point);
}

/* It rotates about its grip, which goes straight. */
static lmb_transform between(const lmb_prop *prop, lmb_transform from, lmb_transform to, float t) {
    if (t >= 1) {
        return to;
    }
    const lmb_vec3 grip = lmb_vec3_lerp(lmb_grip_of(prop, &from), lmb_grip_of(prop, &to), t);
    to.rotation = lmb_quat_slerp(from.rotation, to.rotation, t);
    return lmb_grip_at(prop, to, grip);
}

/* A parabola lies g t (T - t) / 2 above the chord of a flight that takes T. */
static lmb_transform in_flight(const lmb_prop *prop, const lmb_prop_phase *phase, double elapsed) {
    const float t = lmb_share_of(elapsed, (double)phase->seconds);
    lmb_transform transform = between(prop, phase->from, phase->to, t);
    if (phase->spins > 0 && t < 1) {
        const lmb_vec3 way = lmb_vec3_sub(phase->to.translation, phase->from.translation);
        const lmb_vec3 axis = lmb_vec3_normalize((lmb_vec3){way.z, 0, -way.x}, (lmb_vec3){1, 0, 0});
        const lmb_vec3 middle = lmb_box_center(prop->asset->bounds);
        const lmb_vec3 pivot = point_of(&transform, middle);
        const lmb_quat spin = lmb_quat_from_axis_angle(axis, 2 * LMB_PI * (float)phase->spins * t);
        transform.rotation = lmb_quat_mul(spin, transform.rotation);
        transform = moved_to(transform, middle, pivot);
    }
    transform.translation.y += LMB_GRAVITY * phase->seconds * phase->seconds * t * (1 - t) / 2;
    return transform;
}

static lmb_transform own_transform(const lmb_movie *movie, const lmb_prop *prop,
                                   const lmb_prop_phase *phase, double seconds) {
    const double elapsed = seconds - phase->start_seconds;
    switch (phase->kind) {
    case LMB_PROP_SCRIPTED:
        return prop->key_count > 0 ? lmb_key_transform(movie, prop, key_at(prop, seconds))
                                   : phase->to;
    case LMB_PROP_TAKEN:
        return between(prop, phase->from, phase->to,
                       lmb_eased_share_of(elapsed, (double)phase->seconds));
    case LMB_PROP_THROWN:
        return in_flight(prop, phase, elapsed);
    case LMB_PROP_PUT:
        break;
    }
    return phase->to;
}

lmb_matrix lmb_prop_matrix(const lmb_movie *movie, const lmb_prop *prop,
                           const lmb_prop_phase *phase, const lmb_matrix *socket, double seconds) {
    const lmb_transform own = own_transform(movie, prop, phase, seconds);
    const lmb_matrix parent_from_model = lmb_matrix_from_transform(&own);
    if (phase->role < 0) {
        return parent_from_model;
    }
    const lmb_matrix carried = lmb_matrix_mul(socket, &parent_from_model);
    const lmb_prop_phase *next = phase + 1 < prop->phases + prop->phase_count ? phase + 1 : NULL;
    const double landing = next ? seconds - next->start_seconds + (double)next->seconds : 0;
    if (!next || next->kind != LMB_PROP_PUT || landing <= 0) {
        return carried;
    }
    const lmb_transform lowered = between(prop, lmb_transform_from_matrix(&carried), next->to,
                                          lmb_eased_share_of(landing, (double)next->seconds));
    return lmb_matrix_from_transform(&lowered);
}

lmb_matrix lmb_socket(const lmb_matrix *world_from_model, const lmb_matrix *model_from_joint) {
    const lmb_matrix world_from_joint = lmb_matrix_mul(world_from_model, model_from_joint);
    lmb_transform socket = lmb_transform_from_matrix(&world_from_joint);
    socket.scale = (lmb_vec3){1, 1, 1};
    return lmb_matrix_from_transform(&socket);
}

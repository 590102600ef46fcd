#include "scene/camera.h"

#include "base/maths.h"

lmb_view lmb_view_of(const lmb_camera *camera, float aspect) {
    const lmb_vec3 forward =
        lmb_vec3_normalize(lmb_vec3_sub(camera->target, camera->eye), (lmb_vec3){0, 0, -1});
    const lmb_vec3 right =
        lmb_vec3_normalize(lmb_vec3_cross(forward, (lmb_vec3){0, 1, 0}), (lmb_vec3){1, 0, 0});
    const float half_height = tanf(camera->fov_radians / 2);
    return (lmb_view){.eye = camera->eye,
                      .right = right,
                      .up = lmb_vec3_cross(right, forward),
                      .forward = forward,
                      .half_size = {half_height * aspect, half_height}};
}

lmb_vec3 lmb_direction_from_angles(float azimuth_radians, float elevation_radians) {
    const float level = cosf(elevation_radians);
    return (lmb_vec3){sinf(azimuth_radians) * level, sinf(elevation_radians),
                      cosf(azimuth_radians) * level};
}

static lmb_matrix view_from_eye(const lmb_view *view) {
    return (lmb_matrix){{{view->right.x, view->right.y, view->right.z, 0},
                         {view->up.x, view->up.y, view->up.z, 0},
                         {view->forward.x, view->forward.y, view->forward.z, 0}}};
}

static lmb_vec3 to_view_space(const lmb_view *view, lmb_vec3 point) {
    const lmb_matrix rotation = view_from_eye(view);
    return lmb_matrix_direction(&rotation, lmb_vec3_sub(point, view->eye));
}

lmb_box lmb_view_box(const lmb_view *view, lmb_box box) {
    const lmb_matrix rotation = view_from_eye(view);
    return lmb_box_is_empty(box)
               ? box
               : lmb_box_transform(&rotation, lmb_box_move(box, lmb_vec3_scale(view->eye, -1)));
}

lmb_vec3 lmb_view_project(const lmb_view *view, lmb_vec3 point) {
    const lmb_vec3 seen = to_view_space(view, point);
    const float spread = view->is_orthographic ? 1 : seen.z;
    return (lmb_vec3){seen.x / (view->half_size.x * spread), seen.y / (view->half_size.y * spread),
                      seen.z};
}

static bool is_between_sides(float across, float ahead, float slope, float radius) {
    return fabsf(across) - slope * ahead <= radius * sqrtf(1 + slope * slope);
}

bool lmb_view_sees(const lmb_view *view, lmb_vec3 center, float radius) {
    const lmb_vec3 seen = to_view_space(view, center);
    return seen.z > -radius && is_between_sides(seen.x, seen.z, view->half_size.x, radius) &&
           is_between_sides(seen.y, seen.z, view->half_size.y, radius);
}

lmb_framing lmb_framing_begin(const lmb_view *view, float fill) {
    lmb_framing framing = {.view = *view};
    framing.view.half_size = (lmb_vec2){view->half_size.x * fill, view->half_size.y * fill};
    for (int side = 0; side < 4; side++) {
        const lmb_vec3 across = side < 2 ? view->right : view->up;
        const float slope = side < 2 ? framing.view.half_size.x : framing.view.half_size.y;
        framing.outward[side] = lmb_vec3_sub(lmb_vec3_scale(across, side % 2 ? 1 : -1),
                                             lmb_vec3_scale(view->forward, slope));
        framing.reach[side] = -FLT_MAX;
    }
    return framing;
}

void lmb_framing_add(lmb_framing *framing, lmb_vec3 point) {
    for (int side = 0; side < 4; side++) {
        framing->reach[side] =
            lmb_max(lmb_vec3_dot(framing->outward[side], point), framing->reach[side]);
    }
}

void lmb_framing_merge(lmb_framing *framing, const lmb_framing *other, lmb_vec3 offset) {
    for (int side = 0; side < 4; side++) {
        const float moved = other->reach[side] + lmb_vec3_dot(other->outward[side], offset);
        framing->reach[side] = lmb_max(moved, framing->reach[side]);
    }
}

/* Each pair of opposite sides meets in a line, and the eye is at the further of the two. */
lmb_vec3 lmb_framing_eye(const lmb_framing *framing) {
    const lmb_view *view = &framing->view;
    const float *reach = framing->reach;
    const float back = lmb_max((reach[0] + reach[1]) / (2 * view->half_size.x),
                               (reach[2] + reach[3]) / (2 * view->half_size.y));
    const lmb_vec3 across = lmb_vec3_add(lmb_vec3_scale(view->right, (reach[1] - reach[0]) / 2),
                                         lmb_vec3_scale(view->up, (reach[3] - reach[2]) / 2));
    return lmb_vec3_sub(across, lmb_vec3_scale(view->forward, back));
}

#include "common/orbit.h"

#include "base/maths.h"

#define FILL 0.95F /* of the picture, by a box that is framed */
#define STEEPEST_RADIANS 1.5F
#define ZOOM_PER_STEP 1.12F
#define ZOOM_RANGE 100.0F

studio_orbit studio_orbit_from_camera(const lmb_camera *camera) {
    const lmb_vec3 back = lmb_vec3_sub(camera->eye, camera->target);
    return (studio_orbit){.target = camera->target,
                          .azimuth_radians = atan2f(back.x, back.z),
                          .elevation_radians = atan2f(back.y, hypotf(back.x, back.z)),
                          .distance = lmb_vec3_length(back),
                          .fov_radians = camera->fov_radians,
                          .home_distance = lmb_vec3_length(back)};
}

lmb_camera studio_orbit_camera(const studio_orbit *orbit, float aspect) {
    const lmb_vec3 back =
        lmb_direction_from_angles(orbit->azimuth_radians, orbit->elevation_radians);
    const float distance = orbit->distance / lmb_min(aspect, 1);
    return (lmb_camera){lmb_vec3_add(orbit->target, lmb_vec3_scale(back, distance)), orbit->target,
                        orbit->fov_radians};
}

static lmb_view square_view(const studio_orbit *orbit) {
    const lmb_camera camera = studio_orbit_camera(orbit, 1);
    return lmb_view_of(&camera, 1);
}

void studio_orbit_rotate(studio_orbit *orbit, lmb_vec2 drag) {
    orbit->azimuth_radians -= drag.x * LMB_PI;
    orbit->elevation_radians =
        lmb_clamp(orbit->elevation_radians + drag.y * LMB_PI, -STEEPEST_RADIANS, STEEPEST_RADIANS);
}

void studio_orbit_pan(studio_orbit *orbit, lmb_vec2 drag) {
    const lmb_view view = square_view(orbit);
    const lmb_vec3 way =
        lmb_vec3_sub(lmb_vec3_scale(view.up, drag.y), lmb_vec3_scale(view.right, drag.x));
    orbit->target =
        lmb_vec3_add(orbit->target, lmb_vec3_scale(way, 2 * view.half_size.y * orbit->distance));
}

void studio_orbit_zoom(studio_orbit *orbit, float steps_out) {
    orbit->distance = lmb_clamp(orbit->distance * powf(ZOOM_PER_STEP, steps_out),
                                lmb_min(orbit->home_distance / ZOOM_RANGE, orbit->distance),
                                lmb_max(orbit->home_distance * ZOOM_RANGE, orbit->distance));
}

void studio_orbit_frame(studio_orbit *orbit, lmb_box box) {
    if (lmb_box_is_empty(box) || !(lmb_box_longest_side(box) > 0)) {
        return;
    }
    orbit->target = lmb_box_center(box);
    orbit->distance = lmb_box_longest_side(box);
    const lmb_view view = square_view(orbit);
    lmb_framing framing = lmb_framing_begin(&view, FILL);
    for (int i = 0; i < 8; i++) {
        lmb_framing_add(&framing, lmb_box_corner(box, i));
    }
    const lmb_vec3 eye = lmb_framing_eye(&framing);
    orbit->distance = lmb_vec3_distance(eye, orbit->target);
    orbit->target = lmb_vec3_add(eye, lmb_vec3_scale(view.forward, orbit->distance));
}

studio_lens studio_lens_of(const lmb_camera *camera, lmb_vec2 size) {
    return (studio_lens){lmb_view_of(camera, size.x / size.y), size};
}

studio_ray studio_lens_ray(const studio_lens *lens, lmb_vec2 pixel) {
    const lmb_view *view = &lens->view;
    const float right = (2 * pixel.x / lens->size.x - 1) * view->half_size.x;
    const float up = (1 - 2 * pixel.y / lens->size.y) * view->half_size.y;
    const lmb_vec3 across =
        lmb_vec3_add(lmb_vec3_scale(view->right, right), lmb_vec3_scale(view->up, up));
    return (studio_ray){view->eye,
                        lmb_vec3_normalize(lmb_vec3_add(view->forward, across), view->forward)};
}

bool studio_lens_project(const studio_lens *lens, lmb_vec3 point, lmb_vec2 *pixel) {
    const lmb_vec3 seen = lmb_view_project(&lens->view, point);
    *pixel = (lmb_vec2){(1 + seen.x) / 2 * lens->size.x, (1 - seen.y) / 2 * lens->size.y};
    return seen.z > 0;
}

studio_nearest studio_nearest_on_line(lmb_vec2 pixel, lmb_vec2 from, lmb_vec2 to) {
    const lmb_vec2 way = {to.x - from.x, to.y - from.y};
    const lmb_vec2 off = {pixel.x - from.x, pixel.y - from.y};
    const float square = way.x * way.x + way.y * way.y;
    const float share = square > 0 ? lmb_clamp((off.x * way.x + off.y * way.y) / square, 0, 1) : 0;
    return (studio_nearest){share, hypotf(off.x - share * way.x, off.y - share * way.y)};
}

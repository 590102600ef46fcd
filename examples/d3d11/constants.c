#include "constants.h"

#include <math.h>

static lmb_vec3 cross(lmb_vec3 a, lmb_vec3 b) {
    return (lmb_vec3){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

/* The row of a matrix that measures along `axis` from `origin`, scales that and adds `offset`. */
static lmb_vec4 row_along(lmb_vec3 axis, lmb_vec3 origin, float scale, float offset) {
    const float start = axis.x * origin.x + axis.y * origin.y + axis.z * origin.z;
    return (lmb_vec4){axis.x * scale, axis.y * scale, axis.z * scale, offset - start * scale};
}

void set_camera(draw_constants *constants, const show *s, float aspect) {
    const show_camera camera = show_look(s, aspect);
    const lmb_vec3 eye = camera.eye;
    const lmb_vec3 to = {camera.target.x - eye.x, camera.target.y - eye.y, camera.target.z - eye.z};
    const float level = hypotf(to.x, to.z);
    const float distance = hypotf(level, to.y);
    const lmb_vec3 forward = {to.x / distance, to.y / distance, to.z / distance};
    const lmb_vec3 right = {-to.z / level, 0, to.x / level};
    const float zoom = 1 / tanf(SHOW_FOV_RADIANS / 2);
    const float nearest = fmaxf(distance - camera.reach, distance / 20);
    const float furthest = distance + camera.reach;
    const float depth_scale = furthest / (furthest - nearest);
    constants->clip_from_world[0] = row_along(right, eye, zoom / aspect, 0);
    constants->clip_from_world[1] = row_along(cross(right, forward), eye, zoom, 0);
    constants->clip_from_world[2] = row_along(forward, eye, depth_scale, -nearest * depth_scale);
    constants->clip_from_world[3] = row_along(forward, eye, 1, 0);
    constants->eye = (lmb_vec4){eye.x, eye.y, eye.z, 1};

    /* From above the camera's left shoulder. */
    const float side = s->turn_radians - 0.7F;
    constants->to_light = (lmb_vec4){0.8F * sinf(side), 0.6F, 0.8F * cosf(side), 0};
}

void set_material(draw_constants *constants, const lmb_material *material) {
    /* A glow that a texture shapes would cover the whole surface without it. */
    const lmb_vec3 glow = material->emission_texture < 0 ? material->emission : (lmb_vec3){0, 0, 0};
    const float smoothness = 1 - material->roughness;
    constants->color = material->color;
    constants->emission = (lmb_vec4){glow.x, glow.y, glow.z, 0};
    constants->highlight = 0.04F + 0.4F * smoothness * smoothness;
    constants->sharpness = exp2f(2 + 6 * smoothness);
    constants->alpha_cutoff = material->alpha_mode == LMB_ALPHA_CUTOUT ? material->alpha_cutoff : 0;
    constants->blends = material->alpha_mode == LMB_ALPHA_BLEND ? 1 : 0;
}

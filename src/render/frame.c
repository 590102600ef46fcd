#include "render/frame.h"

#include "base/maths.h"

void lmb_frame_include(lmb_frame *frame, lmb_box bounds, unsigned passes) {
    const lmb_vec3 size = lmb_box_size(bounds);
    if (lmb_box_is_empty(bounds) || !isfinite(size.x + size.y + size.z)) {
        return;
    }
    if (passes & ~(unsigned)LMB_PASS_SHADOW) {
        frame->seen = lmb_box_union(frame->seen, bounds);
    }
    if (passes & LMB_PASS_SHADOW) {
        frame->casting = lmb_box_union(frame->casting, bounds);
        frame->tallest_caster = lmb_max(size.y, frame->tallest_caster);
    }
}

lmb_skinning lmb_batch_skinning(const lmb_model *model, lmb_skinning wanted) {
    const bool all_linear = !lmb_model_dual_quaternion_shares(model);
    return wanted == LMB_SKINNING_AS_SAVED && all_linear ? LMB_SKINNING_LINEAR : wanted;
}

static void set_row(float row[4], lmb_vec3 axis, float scale, float offset) {
    row[0] = axis.x * scale;
    row[1] = axis.y * scale;
    row[2] = axis.z * scale;
    row[3] = offset;
}

void lmb_set_lens(GLuint program, const lmb_lens *lens) {
    const lmb_view *view = &lens->view;
    const float depth = lens->furthest - lens->nearest;
    const float middle = (lens->furthest + lens->nearest) / depth;
    float rows[4][4];
    set_row(rows[0], view->right, 1 / view->half_size.x, 0);
    set_row(rows[1], view->up, 1 / view->half_size.y, 0);
    if (view->is_orthographic) {
        set_row(rows[2], view->forward, 2 / depth, -middle);
        set_row(rows[3], view->forward, 0, 1);
    } else {
        set_row(rows[2], view->forward, middle, -2 * lens->nearest * (lens->furthest / depth));
        set_row(rows[3], view->forward, 1, 0);
    }
    glUniformMatrix4fv(glGetUniformLocation(program, "clip_from_position"), 1, GL_TRUE, rows[0]);
    lmb_set_vec3(program, "eye", view->eye);
}

static void set_shadow(const lmb_frame *frame, GLuint program) {
    const lmb_shadow *shadow = &frame->shadow;
    const lmb_view *sun = &shadow->lens.view;
    const lmb_vec3 size = {2 * sun->half_size.x, 2 * sun->half_size.y,
                           shadow->lens.furthest - shadow->lens.nearest};
    const lmb_vec3 eye = lmb_view_project(sun, frame->lens.view.eye);
    float rows[3][4];
    set_row(rows[0], sun->right, 1 / size.x, (eye.x + 1) / 2);
    set_row(rows[1], sun->up, 1 / size.y, (eye.y + 1) / 2);
    set_row(rows[2], sun->forward, 1 / size.z, (eye.z - shadow->lens.nearest) / size.z);
    glUniformMatrix3x4fv(glGetUniformLocation(program, "shadow_from_position"), 1, GL_FALSE,
                         rows[0]);
    lmb_set_vec3(program, "shadow_metres", size);
    lmb_set_float(program, "shadow_blur_metres", shadow->blur_metres);
    lmb_set_float(program, "widest_blur_metres", shadow->widest_blur_metres);
    lmb_set_float(program, "shadow_distance", shadow->distance);
    lmb_set_texture(program, "shadow_test", LMB_UNIT_SHADOW_TEST, GL_TEXTURE_2D, shadow->map);
    lmb_set_texture(program, "shadow_depth", LMB_UNIT_SHADOW_DEPTH, GL_TEXTURE_2D, shadow->map);
}

/* Behind the subject and a little above, on the side away from the sun. */
static lmb_vec3 rim_direction(const lmb_view *view, lmb_vec3 to_sun) {
    const float side = lmb_vec3_dot(view->right, to_sun) > 0 ? -0.8F : 0.8F;
    const lmb_vec3 behind =
        lmb_vec3_add(lmb_vec3_scale(view->forward, 0.5F), lmb_vec3_scale(view->up, 0.33F));
    return lmb_vec3_add(behind, lmb_vec3_scale(view->right, side));
}

void lmb_frame_set_stage(const lmb_frame *frame, GLuint program) {
    const lmb_lighting *lighting = &frame->scene->stage.lighting;
    const lmb_backdrop *backdrop = &frame->scene->stage.backdrop;
    lmb_set_vec3(program, "to_sun", lighting->to_sun);
    lmb_set_vec3(program, "sun_light", lighting->sun);
    lmb_set_float(program, "sun_radians", lighting->sun_radians);
    lmb_set_vec3(program, "light_above", lighting->above);
    lmb_set_vec3(program, "light_below", lighting->below);
    lmb_set_vec3(program, "to_rim", rim_direction(&frame->lens.view, lighting->to_sun));
    lmb_set_vec3(program, "rim_light", lighting->rim);
    lmb_set_vec3(program, "horizon_color", backdrop->horizon);
    lmb_set_float(program, "haze_per_metre",
                  backdrop->haze_distance > 0 ? 1 / backdrop->haze_distance : 0);
    set_shadow(frame, program);
}

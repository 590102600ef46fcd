/* The last step of a picture. Most of it is usually bare backdrop, which gets a cheaper program. */
#include "render/frame.h"

#include "base/maths.h"

/* Pixels from `left` up to `right`, and from `bottom` up to `top`. */
typedef struct area {
    int left, bottom, right, top;
} area;

static lmb_vec3 corner_of(lmb_box box, int index) {
    return (lmb_vec3){index & 1 ? box.max.x : box.min.x, index & 2 ? box.max.y : box.min.y,
                      index & 4 ? box.max.z : box.min.z};
}

static int to_pixel(float place, float spare, int size) {
    return (int)lmb_clamp((place + 1) / 2 * (float)size + spare, 0, (float)size);
}

/* Where meshes and their shadows on the floor may be. */
static area busy_area(const lmb_frame *frame) {
    const lmb_view *view = &frame->lens.view;
    const lmb_vec3 to_sun = frame->scene->stage.lighting.to_sun;
    const float slant = 1 / lmb_max(to_sun.y, 1e-3F);
    const float blur = frame->shadow.widest_blur_metres * slant;
    const lmb_box casting = {lmb_vec3_sub(frame->casting.min, (lmb_vec3){blur, 0, blur}),
                             lmb_vec3_add(frame->casting.max, (lmb_vec3){blur, 0, blur})};
    lmb_box busy = LMB_BOX_EMPTY;
    for (int i = 0; i < 8 && !lmb_box_is_empty(frame->seen); i++) {
        busy = lmb_box_with_point(busy, lmb_view_project(view, corner_of(frame->seen, i)));
    }
    for (int i = 0; i < 8 && !lmb_box_is_empty(frame->casting); i++) {
        const lmb_vec3 caster = corner_of(casting, i);
        const float height = caster.y - frame->scene->stage.backdrop.pool.y;
        const lmb_vec3 shadow = lmb_vec3_sub(caster, lmb_vec3_scale(to_sun, height * slant));
        busy = lmb_box_with_point(busy, lmb_view_project(view, shadow));
    }
    if (lmb_box_is_empty(busy) || !(busy.min.z > 0)) {
        return lmb_box_is_empty(busy) ? (area){0} : (area){0, 0, frame->width, frame->height};
    }
    const float spare = 3; /* for the width of edges */
    return (area){
        to_pixel(busy.min.x, -spare, frame->width), to_pixel(busy.min.y, -spare, frame->height),
        to_pixel(busy.max.x, spare, frame->width), to_pixel(busy.max.y, spare, frame->height)};
}

static lmb_vec3 grid_of(const lmb_backdrop *backdrop, lmb_vec3 eye) {
    const float spacing = backdrop->grid_spacing;
    return spacing > 0 ? (lmb_vec3){fmodf(eye.x, spacing) / spacing,
                                    fmodf(eye.z, spacing) / spacing, 1 / spacing}
                       : (lmb_vec3){0};
}

/* `meshes` is NULL for the bare backdrop. */
static bool paint(lmb_frame *frame, const lmb_target *meshes, area where) {
    if (where.right <= where.left || where.top <= where.bottom) {
        return true;
    }
    const lmb_program_desc desc = {
        .name = "backdrop",
        .defines = meshes ? "#define BUSY" : "",
        .vertex = {lmb_shader_file("backdrop.glsl")},
        .fragment = {lmb_shader_file("stage.glsl"), lmb_shader_file("backdrop.glsl")},
    };
    const GLuint program = lmb_programs_use(frame->programs, &desc, frame->arena.error);
    if (!program) {
        return false;
    }
    const lmb_view *view = &frame->lens.view;
    const lmb_backdrop *backdrop = &frame->scene->stage.backdrop;
    lmb_frame_set_stage(frame, program);
    lmb_set_vec3(program, "view_right", lmb_vec3_scale(view->right, view->half_size.x));
    lmb_set_vec3(program, "view_up", lmb_vec3_scale(view->up, view->half_size.y));
    lmb_set_vec3(program, "view_forward", view->forward);
    lmb_set_vec3(program, "zenith_color", backdrop->zenith);
    lmb_set_vec3(program, "floor_color", backdrop->floor);
    lmb_set_vec3(program, "pool", lmb_vec3_sub(backdrop->pool, view->eye));
    lmb_set_float(program, "pool_radius", backdrop->pool_radius);
    lmb_set_vec3(program, "grid", grid_of(backdrop, view->eye));
    if (meshes) {
        lmb_set_texture(program, "meshes", LMB_UNIT_MESHES, GL_TEXTURE_2D_MULTISAMPLE,
                        meshes->color);
        lmb_set_int(program, "sample_count", meshes->samples);
    }
    glScissor(where.left, where.bottom, where.right - where.left, where.top - where.bottom);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    return true;
}

bool lmb_frame_draw_backdrop(lmb_frame *frame, const lmb_target *meshes) {
    const area busy = busy_area(frame);
    glEnable(GL_SCISSOR_TEST);
    const bool drawn = paint(frame, meshes, busy) &&
                       paint(frame, NULL, (area){0, 0, frame->width, busy.bottom}) &&
                       paint(frame, NULL, (area){0, busy.top, frame->width, frame->height}) &&
                       paint(frame, NULL, (area){0, busy.bottom, busy.left, busy.top}) &&
                       paint(frame, NULL, (area){busy.right, busy.bottom, frame->width, busy.top});
    glDisable(GL_SCISSOR_TEST);
    return drawn;
}

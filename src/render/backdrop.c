#include "render/backdrop.h"

#include "base/maths.h"

static bool is_empty(lmb_area where) {
    return where.right <= where.left || where.top <= where.bottom;
}

/* Cuts `whole` into the part that is also in `other`, and then four around that. Any may be empty.
 */
static void split(lmb_area whole, lmb_area other, lmb_area parts[5]) {
    lmb_area both = {lmb_max_int(whole.left, other.left), lmb_max_int(whole.bottom, other.bottom),
                     lmb_min_int(whole.right, other.right), lmb_min_int(whole.top, other.top)};
    if (is_empty(both)) {
        both = (lmb_area){whole.left, whole.bottom, whole.left, whole.bottom};
    }
    parts[0] = both;
    parts[1] = (lmb_area){whole.left, whole.bottom, whole.right, both.bottom};
    parts[2] = (lmb_area){whole.left, both.top, whole.right, whole.top};
    parts[3] = (lmb_area){whole.left, both.bottom, both.left, both.top};
    parts[4] = (lmb_area){both.right, both.bottom, whole.right, both.top};
}

static lmb_area mesh_area(const lmb_frame *frame) {
    lmb_box seen = LMB_BOX_EMPTY;
    for (int i = 0; i < 8 && !lmb_box_is_empty(frame->seen); i++) {
        seen = lmb_box_with_point(
            seen, lmb_view_project(&frame->lens.view, lmb_box_corner(frame->seen, i)));
    }
    return lmb_frame_area_around(frame, seen);
}

static lmb_area shadow_area(const lmb_frame *frame) {
    const lmb_vec3 to_sun = frame->scene->stage.lighting.to_sun;
    const float slant = 1 / lmb_max(to_sun.y, 1e-3F);
    const float blur = frame->shadow.widest_blur_metres * slant;
    const lmb_box casting = {lmb_vec3_sub(frame->casting.min, (lmb_vec3){blur, 0, blur}),
                             lmb_vec3_add(frame->casting.max, (lmb_vec3){blur, 0, blur})};
    lmb_box seen = LMB_BOX_EMPTY;
    for (int i = 0; i < 8 && !lmb_box_is_empty(frame->casting); i++) {
        const lmb_vec3 caster = lmb_box_corner(casting, i);
        const float height = caster.y - frame->scene->stage.backdrop.pool.y;
        const lmb_vec3 shadow = lmb_vec3_sub(caster, lmb_vec3_scale(to_sun, height * slant));
        seen = lmb_box_with_point(seen, lmb_view_project(&frame->lens.view, shadow));
    }
    return lmb_frame_area_around(frame, seen);
}

static lmb_vec3 grid_of(const lmb_backdrop *backdrop, lmb_vec3 eye) {
    const float spacing = backdrop->grid_spacing;
    return spacing > 0 ? (lmb_vec3){fmodf(eye.x, spacing) / spacing,
                                    fmodf(eye.z, spacing) / spacing, 1 / spacing}
                       : (lmb_vec3){0};
}

/* `meshes` is NULL where there are none. */
static bool paint(lmb_frame *frame, const lmb_render_target *meshes, bool has_shadows,
                  lmb_area where) {
    if (is_empty(where)) {
        return true;
    }
    lmb_buffer defines = {0};
    lmb_define(&defines, meshes, "MESHES");
    lmb_define(&defines, has_shadows, "SHADOWS");
    const lmb_program_desc desc = {
        .name = "backdrop",
        .vertex = {lmb_shader_file("backdrop.glsl")},
        .fragment = {lmb_shader_file("stage.glsl"), lmb_shader_file("backdrop.glsl")},
    };
    const GLuint program = lmb_frame_use_program(frame, desc, &defines);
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
        lmb_set_texture(program, "meshes", LMB_UNIT_MESHES,
                        meshes->samples > 1 ? GL_TEXTURE_2D_MULTISAMPLE : GL_TEXTURE_2D,
                        meshes->color);
        lmb_set_int(program, "sample_count", meshes->samples);
    }
    glScissor(where.left, where.bottom, where.right - where.left, where.top - where.bottom);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    return true;
}

bool lmb_frame_draw_backdrop(lmb_frame *frame, const lmb_render_target *meshes) {
    if (frame->scene->stage.sky.kind != LMB_SKY_NONE) {
        return paint(frame, meshes, false, (lmb_area){0, 0, frame->width, frame->height});
    }
    const lmb_area shadows = shadow_area(frame);
    lmb_area by_meshes[5];
    split((lmb_area){0, 0, frame->width, frame->height}, mesh_area(frame), by_meshes);
    bool drawn = true;
    glEnable(GL_SCISSOR_TEST);
    for (int i = 0; i < 5; i++) {
        lmb_area by_shadows[5];
        split(by_meshes[i], shadows, by_shadows);
        for (int j = 0; drawn && j < 5; j++) {
            drawn = paint(frame, i == 0 ? meshes : NULL, j == 0, by_shadows[j]);
        }
    }
    glDisable(GL_SCISSOR_TEST);
    return drawn;
}

#include "render/mirrors.h"

#include "base/maths.h"
#include "render/pass.h"
#include "render/sky.h"

static const lmb_surface case_surface = {
    .material = {.color = {0.10F, 0.055F, 0.03F, 1}, .roughness_factor = 0.5F}};

static lmb_vec3 facing(const lmb_mirror *mirror) {
    return lmb_vec3_normalize(lmb_vec3_cross(mirror->right, mirror->up), (lmb_vec3){0});
}

static float radius_of(const lmb_mirror *mirror) {
    return lmb_vec3_length(lmb_vec3_add(mirror->right, mirror->up));
}

static lmb_vec3 reflected(lmb_vec3 v, lmb_vec3 normal) {
    return lmb_vec3_sub(v, lmb_vec3_scale(normal, 2 * lmb_vec3_dot(v, normal)));
}

/* Returns false if the glass cannot be seen. */
static bool look_into(const lmb_mirror *mirror, const lmb_lens *lens, lmb_lens *behind) {
    const lmb_vec3 normal = facing(mirror);
    const lmb_view *view = &lens->view;
    const float gap = lmb_vec3_dot(lmb_vec3_sub(view->eye, mirror->center), normal);
    *behind = *lens;
    behind->view.eye = lmb_vec3_sub(view->eye, lmb_vec3_scale(normal, 2 * gap));
    behind->view.right = reflected(view->right, normal);
    behind->view.up = reflected(view->up, normal);
    behind->view.forward = reflected(view->forward, normal);
    behind->glass_normal = normal;
    behind->glass_distance = gap;
    return gap > 0 && lmb_view_sees(view, mirror->center, radius_of(mirror));
}

bool lmb_frame_sees(const lmb_frame *frame, lmb_vec3 center, float radius) {
    bool sees = lmb_view_sees(&frame->lens.view, center, radius);
    for (int i = 0; !sees && i < frame->scene->mirror_count; i++) {
        lmb_lens behind;
        sees = look_into(&frame->scene->mirrors[i], &frame->lens, &behind) &&
               lmb_view_sees(&behind.view, center, radius);
    }
    return sees;
}

/* ---- The case: a back and four bars ---- */

/* From -1 to 1. */
static lmb_geometry upload_cube(lmb_objects *objects) {
    static const lmb_vec3 axes[] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    static const lmb_vec2 corners[] = {{-1, -1}, {1, -1}, {1, 1}, {-1, -1}, {1, 1}, {-1, 1}};
    lmb_gpu_vertex vertices[36];
    uint32_t indices[36];
    for (uint32_t i = 0; i < 36; i++) {
        const uint32_t face = i / 6;
        const lmb_vec3 normal = lmb_vec3_scale(axes[face % 3], face < 3 ? 1 : -1);
        const lmb_vec3 across = axes[(face + 1) % 3];
        const lmb_vec3 aside =
            lmb_vec3_add(lmb_vec3_scale(across, corners[i % 6].x),
                         lmb_vec3_scale(lmb_vec3_cross(normal, across), corners[i % 6].y));
        vertices[i] = (lmb_gpu_vertex){
            .position = lmb_vec3_add(normal, aside), .normal = normal, .color = {1, 1, 1, 1}};
        indices[i] = i;
    }
    return (lmb_geometry){lmb_objects_buffer(objects, vertices, sizeof vertices),
                          lmb_objects_buffer(objects, indices, sizeof indices)};
}

static void add_case(lmb_frame *frame, const lmb_mirror *mirror) {
    const lmb_vec3 normal = facing(mirror);
    const lmb_vec3 right = lmb_vec3_normalize(mirror->right, normal);
    const lmb_matrix world_from_glass =
        lmb_matrix_from_columns(right, lmb_vec3_cross(normal, right), normal, mirror->center);
    const float x = lmb_vec3_length(mirror->right);
    const float y = lmb_vec3_length(mirror->up);
    const float bar = mirror->frame_width / 2;
    const float back = 0.003F * radius_of(mirror);
    const float deep = lmb_max(bar, 3 * back);
    const lmb_matrix boxes[] = {
        {{{x, 0, 0, 0}, {0, y, 0, 0}, {0, 0, back, -2 * back}}},
        {{{bar, 0, 0, x + bar}, {0, y, 0, 0}, {0, 0, deep, 0}}},
        {{{bar, 0, 0, -x - bar}, {0, y, 0, 0}, {0, 0, deep, 0}}},
        {{{x + 2 * bar, 0, 0, 0}, {0, bar, 0, y + bar}, {0, 0, deep, 0}}},
        {{{x + 2 * bar, 0, 0, 0}, {0, bar, 0, -y - bar}, {0, 0, deep, 0}}},
    };
    for (int i = 0; i < (bar > 0 ? LMB_COUNT_OF(boxes) : 1); i++) {
        const lmb_crowd_member box = {
            .world_from_model = lmb_matrix_mul(&world_from_glass, &boxes[i]), .tint = {1, 1, 1}};
        lmb_buffer_append(&frame->instances, &box, sizeof box);
        lmb_frame_include(
            frame, lmb_box_transform(&box.world_from_model, (lmb_box){{-1, -1, -1}, {1, 1, 2}}),
            LMB_PASS_SHADOW | LMB_PASS_SOLID);
    }
}

void lmb_frame_add_mirrors(lmb_frame *frame) {
    if (frame->scene->mirror_count <= 0) {
        return;
    }
    lmb_batch batch = {.passes = LMB_PASS_SHADOW | LMB_PASS_SOLID,
                       .geometry = upload_cube(&frame->objects),
                       .index_count = 36,
                       .first_instance = lmb_frame_instance_count(frame),
                       .surface = &case_surface};
    for (int i = 0; i < frame->scene->mirror_count; i++) {
        add_case(frame, &frame->scene->mirrors[i]);
    }
    batch.instance_count = lmb_frame_instance_count(frame) - batch.first_instance;
    lmb_frame_add_batch(frame, &batch);
}

/* ---- The glass ---- */

/* Marks where the glass shows, and empties those samples of colour and depth. */
static void open_hole(GLuint program) {
    lmb_set_vec4(program, "color", (lmb_vec4){0});
    glStencilFunc(GL_ALWAYS, 1, 1);
    glStencilOp(GL_KEEP, GL_KEEP, GL_REPLACE);
    glDrawArrays(GL_TRIANGLES, 0, 6);
    glStencilFunc(GL_EQUAL, 1, 1);
    glStencilOp(GL_KEEP, GL_KEEP, GL_KEEP);
    glDepthFunc(GL_ALWAYS);
    glDepthRange(1, 1);
    glDrawArrays(GL_TRIANGLES, 0, 6);
    glDepthRange(0, 1);
}

/* Tints the reflection, and the backdrop behind it, and gives the hole the glass's depth. */
static void close_hole(GLuint program, lmb_vec3 tint) {
    lmb_set_vec4(program, "color",
                 (lmb_vec4){tint.x, tint.y, tint.z, 1 - (tint.x + tint.y + tint.z) / 3});
    glStencilOp(GL_KEEP, GL_KEEP, GL_ZERO);
    glDepthFunc(GL_ALWAYS);
    glEnable(GL_BLEND);
    glBlendFuncSeparate(GL_ZERO, GL_SRC_COLOR, GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
    glDrawArrays(GL_TRIANGLES, 0, 6);
    glDisable(GL_BLEND);
    glDepthFunc(GL_LEQUAL);
}

static GLuint use_glass(lmb_frame *frame, const lmb_mirror *mirror) {
    const GLuint program = lmb_frame_use_scenery(frame, "mirror.glsl", LMB_PASS_SOLID, false);
    if (program) {
        lmb_set_vec3(program, "center", lmb_vec3_sub(mirror->center, frame->lens.view.eye));
        lmb_set_vec3(program, "right", mirror->right);
        lmb_set_vec3(program, "up", mirror->up);
    }
    return program;
}

static lmb_box window_of(const lmb_mirror *mirror, const lmb_view *view) {
    lmb_box window = LMB_BOX_EMPTY;
    for (int i = 0; i < 4; i++) {
        const lmb_vec3 corner = lmb_vec3_add(lmb_vec3_scale(mirror->right, i & 1 ? 1 : -1),
                                             lmb_vec3_scale(mirror->up, i & 2 ? 1 : -1));
        window = lmb_box_with_point(window,
                                    lmb_view_project(view, lmb_vec3_add(mirror->center, corner)));
    }
    return window.min.z > 0 ? window : (lmb_box){{-1, -1, 0}, {1, 1, 0}};
}

static void scissor_to(const lmb_frame *frame, lmb_box window) {
    const lmb_area where = lmb_frame_area_around(frame, window);
    glScissor(where.left, where.bottom, where.right - where.left, where.top - where.bottom);
}

static bool draw_mirror(lmb_frame *frame, const lmb_mirror *mirror, const lmb_lens *behind) {
    const GLuint program = use_glass(frame, mirror);
    if (!program) {
        return false;
    }
    const lmb_lens lens = frame->lens;
    open_hole(program);
    frame->lens = *behind;
    const bool drawn = lmb_frame_draw_pass(frame, LMB_PASS_SOLID) && lmb_frame_draw_sky(frame) &&
                       lmb_frame_draw_pass(frame, LMB_PASS_BLENDED);
    frame->lens = lens;
    if (!drawn || !use_glass(frame, mirror)) {
        return false;
    }
    close_hole(program, mirror->tint);
    return true;
}

bool lmb_frame_draw_mirrors(lmb_frame *frame) {
    bool drawn = true;
    for (int i = 0; drawn && i < frame->scene->mirror_count; i++) {
        lmb_lens behind;
        if (look_into(&frame->scene->mirrors[i], &frame->lens, &behind)) {
            behind.glass_window = window_of(&frame->scene->mirrors[i], &frame->lens.view);
            scissor_to(frame, behind.glass_window);
            glEnable(GL_SCISSOR_TEST);
            glEnable(GL_STENCIL_TEST);
            drawn = draw_mirror(frame, &frame->scene->mirrors[i], &behind);
            glDisable(GL_STENCIL_TEST);
            glDisable(GL_SCISSOR_TEST);
        }
    }
    return drawn;
}

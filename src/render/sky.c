#include "render/sky.h"

#include "base/maths.h"

/* The middle of each face, and the ways that its image's columns and rows run. */
static const lmb_vec3 faces[6][3] = {
    {{1, 0, 0}, {0, 0, -1}, {0, -1, 0}}, {{-1, 0, 0}, {0, 0, 1}, {0, -1, 0}},
    {{0, 1, 0}, {1, 0, 0}, {0, 0, 1}},   {{0, -1, 0}, {1, 0, 0}, {0, 0, -1}},
    {{0, 0, 1}, {1, 0, 0}, {0, -1, 0}},  {{0, 0, -1}, {-1, 0, 0}, {0, -1, 0}},
};

static bool is_in_view(const lmb_view *view, lmb_vec3 middle) {
    const float to_corner = acosf(1 / sqrtf(3));
    const float reach = atanf(hypotf(view->half_size.x, view->half_size.y)) + to_corner;
    return lmb_vec3_dot(view->forward, middle) > cosf(reach);
}

bool lmb_frame_draw_sky(lmb_frame *frame) {
    const lmb_sky *sky = &frame->scene->stage.sky;
    if (sky->kind == LMB_SKY_NONE) {
        return true;
    }
    const GLuint noise = lmb_paintings_get(frame->paintings, LMB_PAINTING_NOISE, &frame->arena);
    const GLuint program =
        noise ? lmb_frame_use_scenery(frame, "sky.glsl", LMB_PASS_SOLID, false) : 0;
    if (!program) {
        return false;
    }
    lmb_set_vec3(program, "zenith_color", sky->zenith);
    lmb_set_vec3(program, "low_color", sky->horizon);
    lmb_set_float(program, "cloud_cover", sky->cloud_cover);
    for (int i = 0; i < 6; i++) {
        if (!is_in_view(&frame->lens.view, faces[i][0])) {
            continue;
        }
        const lmb_texture *image = sky->kind == LMB_SKY_IMAGES ? sky->faces[i] : NULL;
        const GLuint texture = image ? lmb_objects_flat_image(&frame->objects, image) : noise;
        lmb_set_texture(program, "image", LMB_UNIT_COLOR, GL_TEXTURE_2D, texture);
        lmb_set_int(program, "has_image", image != NULL);
        lmb_set_vec3(program, "face_middle", faces[i][0]);
        lmb_set_vec3(program, "face_right", faces[i][1]);
        lmb_set_vec3(program, "face_down", faces[i][2]);
        glDrawArrays(GL_TRIANGLES, 0, 6);
    }
    return true;
}

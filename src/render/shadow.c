#include "render/shadow.h"

#include "base/maths.h"
#include "render/pass.h"

#define CLOSE_WOOD_METRES 100.0F

enum {
    CLOSE_SIDE = 1024, /* texels, for a few figures */
    WIDE_SIDE = 2048
};

static void create(lmb_shadow_map *map) {
    glGenFramebuffers(1, &map->framebuffer);
    glGenTextures(1, &map->texture);
    glBindTexture(GL_TEXTURE_2D, map->texture);
    glGenSamplers(1, &map->comparing_sampler);
    const GLuint sampler = map->comparing_sampler;
    const GLenum wraps[] = {GL_TEXTURE_WRAP_S, GL_TEXTURE_WRAP_T};
    const GLenum filters[] = {GL_TEXTURE_MIN_FILTER, GL_TEXTURE_MAG_FILTER};
    for (int i = 0; i < 2; i++) {
        glTexParameteri(GL_TEXTURE_2D, wraps[i], GL_CLAMP_TO_EDGE);
        glTexParameteri(GL_TEXTURE_2D, filters[i], GL_NEAREST);
        glSamplerParameteri(sampler, wraps[i], GL_CLAMP_TO_EDGE);
        glSamplerParameteri(sampler, filters[i], GL_LINEAR);
    }
    glSamplerParameteri(sampler, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE);
}

static void bind_with_side(lmb_shadow_map *map, int side) {
    if (!map->framebuffer) {
        create(map);
    }
    glBindFramebuffer(GL_FRAMEBUFFER, map->framebuffer);
    glViewport(0, 0, side, side);
    if (map->side != side) {
        map->side = side;
        glBindTexture(GL_TEXTURE_2D, map->texture);
        glTexImage2D(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT16, side, side, 0, GL_DEPTH_COMPONENT,
                     GL_FLOAT, NULL);
        glFramebufferTexture2D(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_TEXTURE_2D, map->texture, 0);
        glDrawBuffer(GL_NONE);
        glReadBuffer(GL_NONE);
    }
}

/* A margin keeps the casters off the map's edge, which stands for all that is beyond it. */
static lmb_lens fit_lens(lmb_vec3 to_sun, lmb_box casting) {
    if (lmb_box_is_empty(casting)) {
        casting = (lmb_box){{-1, -1, -1}, {1, 1, 1}};
    }
    lmb_view view = lmb_view_of(&(lmb_camera){.eye = to_sun}, 1);
    view.eye = lmb_box_center(casting);
    view.is_orthographic = true;
    const lmb_vec3 reach = lmb_view_box(&view, casting).max;
    const float margin = lmb_max(0.01F * lmb_vec3_length(reach), 1e-12F);
    const float half_depth = reach.z + margin;
    view.half_size = (lmb_vec2){reach.x + margin, reach.y + margin};
    return (lmb_lens){.view = view, .nearest = -half_depth, .furthest = half_depth};
}

bool lmb_shadow_map_draw(lmb_shadow_map *map, lmb_frame *frame) {
    lmb_shadow *shadow = &frame->shadow;
    shadow->lens = fit_lens(frame->scene->stage.lighting.to_sun, frame->casting);
    const float metres = 2 * lmb_max(shadow->lens.view.half_size.x, shadow->lens.view.half_size.y);
    const int side =
        (metres > 8 * frame->tallest_caster ? WIDE_SIDE : CLOSE_SIDE) / (frame->is_draft ? 2 : 1);
    shadow->blur_metres = lmb_max(1.2F * metres / (float)side, 0.005F * frame->tallest_caster);

    shadow->widest_blur_metres =
        lmb_max(1.1F * frame->scene->stage.lighting.sun_radians * frame->tallest_caster,
                shadow->blur_metres);

    bind_with_side(map, side);
    shadow->map = map->texture;
    glBindSampler(LMB_UNIT_SHADOW_TEST, map->comparing_sampler);
    glClear(GL_DEPTH_BUFFER_BIT);
    return lmb_frame_draw_pass(frame, LMB_PASS_SHADOW);
}

bool lmb_shadow_map_draw_canopy(lmb_shadow_map *map, lmb_frame *frame) {
    if (lmb_box_is_empty(frame->trees)) {
        return true;
    }
    frame->canopy.lens = fit_lens(frame->scene->stage.lighting.to_sun, frame->trees);
    bind_with_side(map,
                   lmb_box_longest_side(frame->trees) > CLOSE_WOOD_METRES ? WIDE_SIDE : CLOSE_SIDE);
    glBindSampler(LMB_UNIT_CANOPY, map->comparing_sampler);
    glClear(GL_DEPTH_BUFFER_BIT);
    const bool drawn = lmb_frame_draw_pass(frame, LMB_PASS_CANOPY);
    frame->canopy.map = map->texture;
    return drawn;
}

void lmb_shadow_map_release(lmb_shadow_map *map) {
    glDeleteFramebuffers(1, &map->framebuffer);
    glDeleteTextures(1, &map->texture);
    glDeleteSamplers(1, &map->comparing_sampler);
    *map = (lmb_shadow_map){0};
}

#include "render/finish.h"

#include "base/maths.h"

/* The radius of the widest blur, as a share of the picture's height. */
#define WIDEST_BLUR 0.018F

enum {
    SMALL_HEIGHT = 360
};

/* One pass over every pixel of a target. */
typedef struct step {
    const char *name;                /* of its part of finish.glsl */
    lmb_render_target *target;       /* with no `shrink`, the framebuffer that is bound */
    int shrink;                      /* the target is this many times smaller than the picture */
    GLenum format;                   /* and this is its format */
    const lmb_render_target *source; /* or NULL */
} step;

static bool has_contacts(const lmb_frame *frame) {
    return frame->scene->look.contact_shadows > 0;
}

static bool has_blur(const lmb_frame *frame) {
    return frame->scene->look.aperture_metres > 0;
}

static bool has_bloom(const lmb_frame *frame) {
    return frame->scene->look.bloom > 0;
}

bool lmb_frame_needs_finish(const lmb_frame *frame) {
    return !frame->is_draft && (has_contacts(frame) || has_blur(frame) || has_bloom(frame));
}

static int shrink_of(const lmb_frame *frame) {
    return lmb_max_int((frame->height + SMALL_HEIGHT / 2) / SMALL_HEIGHT, 1);
}

/* By the thin lens: a point at distance d spreads over aperture * |1 / focus - 1 / d| radians. */
static void set_focus(const lmb_frame *frame, GLuint program) {
    const lmb_scene *scene = frame->scene;
    const float focus = scene->look.focus_metres > 0
                            ? scene->look.focus_metres
                            : lmb_vec3_distance(scene->camera.eye, scene->camera.target);
    const float radius = scene->look.aperture_metres / 2 / lmb_frame_pixel_metres(frame, 1);
    lmb_set_vec3(program, "blur",
                 (lmb_vec3){radius, 1 / lmb_max(focus, 1e-6F), WIDEST_BLUR * (float)frame->height});
}

static void set_uniforms(const lmb_finisher *self, const lmb_frame *frame, GLuint program) {
    const lmb_view *view = &frame->lens.view;
    lmb_frame_set_stage(frame, program);
    set_focus(frame, program);
    lmb_set_int(program, "shrink", shrink_of(frame));
    lmb_set_vec2(program, "picture_size", (lmb_vec2){(float)frame->width, (float)frame->height});
    lmb_set_vec2(program, "half_size", view->half_size);
    lmb_set_vec3(program, "view_y", (lmb_vec3){view->right.y, view->up.y, view->forward.y});
    lmb_set_vec2(program, "depth_range", (lmb_vec2){frame->lens.nearest, frame->lens.furthest});
    lmb_set_float(program, "contact_strength", lmb_min(frame->scene->look.contact_shadows, 1));
    lmb_set_float(program, "bloom_strength", lmb_min(frame->scene->look.bloom, 1));
    lmb_set_texture(program, "distances", LMB_UNIT_NORMAL, GL_TEXTURE_2D, self->distances.color);
    lmb_set_texture(program, "contacts", LMB_UNIT_OCCLUSION, GL_TEXTURE_2D, self->contacts.color);
    lmb_set_texture(program, "reduced", LMB_UNIT_PALETTE, GL_TEXTURE_2D, self->reduced.color);
    lmb_set_texture(program, "blurred", LMB_UNIT_METAL_ROUGH, GL_TEXTURE_2D, self->blurred.color);
    lmb_set_texture(program, "glow", LMB_UNIT_EMISSION, GL_TEXTURE_2D, self->glows[0].color);
}

static bool bind(lmb_frame *frame, lmb_render_target *target, int shrink, GLenum format) {
    const lmb_render_target_desc desc = {.width = (frame->width + shrink - 1) / shrink,
                                         .height = (frame->height + shrink - 1) / shrink,
                                         .format = format};
    return lmb_render_target_fit(target, &desc, frame->arena.error);
}

static bool run(const lmb_finisher *self, lmb_frame *frame, step pass) {
    lmb_buffer defines = {0};
    lmb_define(&defines, true, pass.name);
    lmb_define(&defines, has_contacts(frame), "CONTACTS");
    lmb_define(&defines, has_blur(frame), "BLUR");
    lmb_define(&defines, has_bloom(frame), "BLOOM");
    const char *own = lmb_shader_file("finish.glsl");
    const lmb_program_desc desc = {
        .name = "finish", .vertex = {own}, .fragment = {lmb_shader_file("stage.glsl"), own}};
    const GLuint program = lmb_frame_use_program(frame, desc, &defines);
    if (!program || (pass.shrink > 0 && !bind(frame, pass.target, pass.shrink, pass.format))) {
        return false;
    }
    set_uniforms(self, frame, program);
    if (pass.source && pass.source->samples > 1) {
        lmb_set_texture(program, "depths", LMB_UNIT_MESHES, GL_TEXTURE_2D_MULTISAMPLE,
                        pass.source->depth);
        lmb_set_int(program, "sample_count", pass.source->samples);
    } else if (pass.source) {
        lmb_set_texture(program, "source", LMB_UNIT_COLOR, GL_TEXTURE_2D, pass.source->color);
    }
    glDrawArrays(GL_TRIANGLES, 0, 3);
    return true;
}

bool lmb_finisher_measure(lmb_finisher *finisher, lmb_frame *frame,
                          const lmb_render_target *meshes) {
    const bool measured =
        !(has_contacts(frame) || has_blur(frame)) ||
        run(finisher, frame, (step){"MEASURE", &finisher->distances, 1, GL_R32F, meshes});
    lmb_render_target_bind(meshes);
    return measured;
}

/* The backdrop encodes sRGB itself, and reading this target decodes it. */
bool lmb_finisher_bind_plain(lmb_finisher *finisher, lmb_frame *frame) {
    return bind(frame, &finisher->plain, 1, GL_SRGB8_ALPHA8);
}

static bool find_contacts(lmb_finisher *self, lmb_frame *frame) {
    const int shrink = shrink_of(frame);
    return run(self, frame, (step){"OCCLUDE", &self->noisy_contacts, shrink, GL_RG32F, NULL}) &&
           run(self, frame,
               (step){"SMOOTH", &self->contacts, shrink, GL_RG32F, &self->noisy_contacts});
}

/* Each level is a blurred half of the one before, and then each is added to the one before. The sum
 * of those blurs has a bright core and a wide skirt, like a real lens's glare. */
static bool find_glow(lmb_finisher *self, lmb_frame *frame) {
    const int shrink = 2 * shrink_of(frame);
    lmb_render_target *glows = self->glows;
    bool drawn = run(self, frame,
                     (step){"BRIGHT", &glows[0], shrink, GL_RGBA16F,
                            has_blur(frame) ? &self->blurred : &self->reduced});
    for (int i = 1; drawn && i < LMB_BLOOM_LEVELS; i++) {
        drawn =
            run(self, frame, (step){"SPREAD", &glows[i], shrink << i, GL_RGBA16F, &glows[i - 1]});
    }
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE);
    for (int i = LMB_BLOOM_LEVELS - 2; drawn && i >= 0; i--) {
        drawn =
            run(self, frame, (step){"SPREAD", &glows[i], shrink << i, GL_RGBA16F, &glows[i + 1]});
    }
    glDisable(GL_BLEND);
    return drawn;
}

bool lmb_finisher_draw(lmb_finisher *finisher, lmb_frame *frame, GLuint framebuffer) {
    const int shrink = shrink_of(frame);
    const step reduce = {"REDUCE", &finisher->reduced, shrink, GL_RGBA32F, &finisher->plain};
    const step defocus = {"DEFOCUS", &finisher->blurred, shrink, GL_RGBA16F, &finisher->reduced};
    const bool is_ready =
        (!has_contacts(frame) || find_contacts(finisher, frame)) &&
        (!(has_blur(frame) || has_bloom(frame)) || run(finisher, frame, reduce)) &&
        (!has_blur(frame) || run(finisher, frame, defocus)) &&
        (!has_bloom(frame) || find_glow(finisher, frame));
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glViewport(0, 0, frame->width, frame->height);
    return is_ready && run(finisher, frame, (step){.name = "COMBINE", .source = &finisher->plain});
}

void lmb_finisher_release(lmb_finisher *finisher) {
    lmb_render_target *targets[] = {&finisher->distances,      &finisher->plain,
                                    &finisher->noisy_contacts, &finisher->contacts,
                                    &finisher->reduced,        &finisher->blurred};
    for (int i = 0; i < LMB_COUNT_OF(targets); i++) {
        lmb_render_target_release(targets[i]);
    }
    for (int i = 0; i < LMB_BLOOM_LEVELS; i++) {
        lmb_render_target_release(&finisher->glows[i]);
    }
}

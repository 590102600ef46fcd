/* A picture takes three steps: the shadow maps; the meshes, into a layer with several samples
 * a pixel; and the backdrop, which lays that layer over itself. A scene with a look has a fourth.
 */
#include "render/renderer.h"

#include "base/maths.h"
#include "render/backdrop.h"
#include "render/bones.h"
#include "render/crowd.h"
#include "render/figure.h"
#include "render/finish.h"
#include "render/lamp_shadows.h"
#include "render/mirrors.h"
#include "render/particles.h"
#include "render/pass.h"
#include "render/shadow.h"
#include "render/sky.h"
#include "render/terrain.h"
#include "render/trees.h"

/* How many times further than the nearest thing the furthest may be, for 24 bits of depth. */
#define DEPTH_RATIO 8000.0F

enum {
    SAMPLES = 4
};

struct lmb_renderer {
    lmb_programs programs;
    lmb_paintings paintings;
    lmb_resident *residents;
    lmb_shadow_map shadow_map, canopy_map;
    lmb_lamp_maps lamp_maps;
    lmb_render_target meshes;
    lmb_finisher finisher;
    GLuint vertex_array;
    bool is_draft;
};

lmb_renderer *lmb_renderer_create(lmb_error *error) {
    if (!epoxy_is_desktop_gl() || epoxy_gl_version() < 33) {
        lmb_set_error(error, LMB_ERROR_UNSUPPORTED, "drawing needs desktop OpenGL 3.3 or later");
        return NULL;
    }
    lmb_renderer *renderer = lmb_allocate(NULL, sizeof *renderer);
    if (!renderer) {
        lmb_set_error(error, LMB_ERROR_MEMORY, "not enough memory to draw");
        return NULL;
    }
    *renderer = (lmb_renderer){0};
    glGenVertexArrays(1, &renderer->vertex_array);
    return renderer;
}

void lmb_renderer_destroy(lmb_renderer *renderer) {
    if (!renderer) {
        return;
    }
    while (renderer->residents) {
        lmb_renderer_forget(renderer, renderer->residents->model);
    }
    lmb_programs_release(&renderer->programs);
    lmb_objects_release(&renderer->paintings.objects);
    lmb_shadow_map_release(&renderer->shadow_map);
    lmb_shadow_map_release(&renderer->canopy_map);
    lmb_lamp_maps_release(&renderer->lamp_maps);
    lmb_render_target_release(&renderer->meshes);
    lmb_finisher_release(&renderer->finisher);
    glDeleteVertexArrays(1, &renderer->vertex_array);
    lmb_release(renderer);
}

void lmb_renderer_set_draft(lmb_renderer *renderer, bool is_draft) {
    renderer->is_draft = is_draft;
}

void lmb_renderer_pace_compiling(lmb_renderer *renderer, bool (*may_compile)(void *context),
                                 void *context) {
    renderer->programs.may_compile = may_compile;
    renderer->programs.context = context;
}

void lmb_renderer_forget(lmb_renderer *renderer, const lmb_model *model) {
    lmb_resident_forget(&renderer->residents, model);
}

static bool add_figure(lmb_renderer *renderer, lmb_frame *frame, const lmb_figure *figure) {
    const lmb_resident *resident =
        lmb_resident_of(&renderer->residents, figure->model, frame->arena.error);
    if (!resident) {
        return false;
    }
    if (figure->show & LMB_SHOW_BONES) {
        lmb_frame_add_bones(frame, resident, figure);
    }
    const bool shows_mesh =
        resident->mesh && figure->show & (LMB_SHOW_MESH | LMB_SHOW_WIREFRAME | LMB_SHOW_NORMALS);
    return !shows_mesh || lmb_frame_add_mesh(frame, resident, figure);
}

static bool gather(lmb_renderer *renderer, lmb_frame *frame) {
    const lmb_scene *scene = frame->scene;
    for (int i = 0; i < scene->figure_count; i++) {
        if (!add_figure(renderer, frame, &scene->figures[i])) {
            return false;
        }
    }
    for (int i = 0; i < scene->crowd_count; i++) {
        lmb_resident *resident =
            lmb_resident_of(&renderer->residents, scene->crowds[i].model, frame->arena.error);
        if (!resident || !lmb_frame_add_crowd(frame, resident, &scene->crowds[i])) {
            return false;
        }
    }
    lmb_frame_add_lamps(frame);
    lmb_frame_add_mirrors(frame);
    if (!lmb_frame_add_trees(frame) || !lmb_frame_add_terrain(frame) ||
        !lmb_frame_add_particles(frame)) {
        return false;
    }
    if (frame->batches.failed || frame->instances.failed) {
        return lmb_fail(frame->arena.error, LMB_ERROR_MEMORY, "not enough memory to draw");
    }
    frame->instance_buffer =
        lmb_objects_buffer(&frame->objects, frame->instances.data, frame->instances.size);
    const lmb_box seen = lmb_view_box(&frame->lens.view, frame->seen);
    frame->lens.furthest = seen.max.z > 0 ? 1.01F * seen.max.z : 1;
    frame->lens.nearest =
        lmb_clamp(0.99F * seen.min.z, frame->lens.furthest / DEPTH_RATIO, frame->lens.furthest / 2);
    return true;
}

static bool draw_meshes(lmb_renderer *renderer, lmb_frame *frame) {
    lmb_render_target *meshes = &renderer->meshes;
    const lmb_render_target_desc desc = {frame->width, frame->height, GL_SRGB8_ALPHA8,
                                         frame->is_draft ? 1 : SAMPLES, true};
    if (!lmb_render_target_fit(meshes, &desc, frame->arena.error)) {
        return false;
    }
    glClearColor(0, 0, 0, 0);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
    /* The overlay clears the depths, so they are measured before it. */
    return lmb_frame_draw_pass(frame, LMB_PASS_SOLID) && lmb_frame_draw_sky(frame) &&
           lmb_frame_draw_mirrors(frame) && lmb_frame_draw_pass(frame, LMB_PASS_BLENDED) &&
           lmb_frame_draw_pass(frame, LMB_PASS_EDGES) &&
           (!lmb_frame_needs_finish(frame) ||
            lmb_finisher_measure(&renderer->finisher, frame, meshes)) &&
           lmb_frame_draw_pass(frame, LMB_PASS_OVERLAY);
}

static bool draw_shadow_maps(lmb_renderer *renderer, lmb_frame *frame) {
    return lmb_shadow_map_draw_canopy(&renderer->canopy_map, frame) &&
           lmb_shadow_map_draw(&renderer->shadow_map, frame) &&
           lmb_lamp_maps_draw(&renderer->lamp_maps, frame);
}

static bool compose(lmb_renderer *renderer, lmb_frame *frame, GLuint framebuffer) {
    if (!lmb_frame_needs_finish(frame)) {
        return lmb_frame_draw_backdrop(frame, &renderer->meshes);
    }
    const bool drawn = lmb_finisher_bind_plain(&renderer->finisher, frame) &&
                       lmb_frame_draw_backdrop(frame, &renderer->meshes) &&
                       lmb_finisher_draw(&renderer->finisher, frame, framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    return drawn;
}

static bool draw_frame(lmb_renderer *renderer, lmb_frame *frame) {
    GLint framebuffer = 0;
    glGetIntegerv(GL_DRAW_FRAMEBUFFER_BINDING, &framebuffer);
    glBindVertexArray(renderer->vertex_array);
    glEnable(GL_DEPTH_TEST);
    glEnable(GL_FRAMEBUFFER_SRGB);
    const bool drawn = gather(renderer, frame) && lmb_frame_draw_pass(frame, LMB_PASS_FADES) &&
                       draw_shadow_maps(renderer, frame) && draw_meshes(renderer, frame);
    glDisable(GL_FRAMEBUFFER_SRGB);
    glDisable(GL_DEPTH_TEST);
    glBindFramebuffer(GL_FRAMEBUFFER, (GLuint)framebuffer);
    glViewport(0, 0, frame->width, frame->height);
    return drawn && compose(renderer, frame, (GLuint)framebuffer) &&
           lmb_objects_check(&frame->objects, "the scene", frame->arena.error);
}

bool lmb_renderer_draw(lmb_renderer *renderer, const lmb_scene *scene, int width, int height,
                       lmb_error *error) {
    lmb_frame frame = {
        .scene = scene,
        .width = width,
        .height = height,
        .is_draft = renderer->is_draft,
        .lens.view = lmb_view_of(&scene->camera, (float)width / (float)height),
        .shadow.distance = FLT_MAX,
        .programs = &renderer->programs,
        .paintings = &renderer->paintings,
        .arena = {.error = error, .subject = "drawing"},
        .seen = LMB_BOX_EMPTY,
        .casting = LMB_BOX_EMPTY,
        .trees = LMB_BOX_EMPTY,
    };
    const bool drawn = draw_frame(renderer, &frame);
    glBindVertexArray(0);
    lmb_objects_release(&frame.objects);
    lmb_buffer_release(&frame.batches);
    lmb_buffer_release(&frame.instances);
    lmb_arena_release(&frame.arena);
    return drawn;
}

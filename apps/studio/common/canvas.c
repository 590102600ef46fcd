#include "common/canvas.h"

#include "base/assert.h"
#include "base/error.h"
#include "render/renderer.h"
#include "render/target.h"
#include "scene/detach.h"

/* All but `thread` and `is_interrupted` is the thread's until it has been joined. */
typedef struct warm_up {
    GThread *thread;
    gint is_interrupted; /* atomic */
    lmb_arena arena;
    lmb_scene scene;
    lmb_render_target_desc size;
    bool failed;
    lmb_error error;
    guint notice; /* the source that tells the main thread of its end */
} warm_up;

struct studio_canvas {
    void (*warmed_up)(void *context);
    void *context;
    GdkGLContext *gl; /* not the widget's, which GTK makes current whenever it likes */
    lmb_renderer *renderer;
    lmb_render_target kept; /* every context of the display shares its texture */
    bool was_refused;       /* a shader, in this draw */
    warm_up warm_up;
};

/* ---- Warming shaders up ---- */

static bool may_compile_aside(void *data) {
    studio_canvas *self = data;
    self->was_refused = g_atomic_int_get(&self->warm_up.is_interrupted);
    return !self->was_refused;
}

static void join(studio_canvas *self) {
    g_thread_join(g_steal_pointer(&self->warm_up.thread));
    g_source_remove(self->warm_up.notice);
    lmb_arena_release(&self->warm_up.arena);
}

static gboolean notice_end(void *data) {
    studio_canvas *self = data;
    join(self);
    self->warmed_up(self->context);
    return G_SOURCE_REMOVE;
}

static void *run_warm_up(void *data) {
    studio_canvas *self = data;
    warm_up *work = &self->warm_up;
    gdk_gl_context_make_current(self->gl);
    self->was_refused = false;
    lmb_renderer_pace_compiling(self->renderer, may_compile_aside, self);
    lmb_render_target unseen;
    const bool drawn =
        lmb_render_target_create(&unseen, &work->size, &work->error) &&
        lmb_renderer_draw(self->renderer, &work->scene, unseen.width, unseen.height, &work->error);
    work->failed = !drawn && !self->was_refused;
    glFinish();
    lmb_render_target_release(&unseen);
    gdk_gl_context_clear_current();
    work->notice = g_idle_add_full(G_PRIORITY_DEFAULT, notice_end, self, NULL);
    return NULL;
}

static bool start_warm_up(studio_canvas *self, const lmb_scene *scene, lmb_render_target_desc size,
                          lmb_error *error) {
    warm_up *work = &self->warm_up;
    *work =
        (warm_up){.arena = {.error = error, .subject = "drawing"}, .scene = *scene, .size = size};
    if (!lmb_scene_detach(&work->scene, &work->arena)) {
        lmb_arena_release(&work->arena);
        return false;
    }
    work->thread = g_thread_new("shaders", run_warm_up, self);
    return true;
}

bool studio_canvas_is_warming_up(const studio_canvas *canvas) {
    return canvas->warm_up.thread != NULL;
}

void studio_canvas_interrupt(studio_canvas *canvas) {
    g_atomic_int_set(&canvas->warm_up.is_interrupted, TRUE);
}

/* Returns whether there was one. */
static bool stop_warm_up(studio_canvas *self) {
    if (!studio_canvas_is_warming_up(self)) {
        return false;
    }
    studio_canvas_interrupt(self);
    join(self);
    return true;
}

/* ---- Drawing ---- */

static bool refuse_to_compile(void *data) {
    ((studio_canvas *)data)->was_refused = true;
    return false;
}

/* The last picture gives way to one of another size only once that is whole. */
static bool draw_and_keep(studio_canvas *self, const lmb_scene *scene, lmb_render_target_desc size,
                          lmb_error *error) {
    const bool fits = self->kept.width == size.width && self->kept.height == size.height;
    lmb_render_target target = self->kept;
    if (!fits && !lmb_render_target_create(&target, &size, error)) {
        return false;
    }
    lmb_render_target_bind(&target);
    lmb_renderer_pace_compiling(self->renderer, refuse_to_compile, self);
    const bool drawn = lmb_renderer_draw(self->renderer, scene, size.width, size.height, error);
    if (!fits) {
        lmb_render_target_release(drawn ? &self->kept : &target);
        self->kept = drawn ? target : self->kept;
    }
    glFinish(); /* before another context reads it */
    return drawn;
}

bool studio_canvas_draw(studio_canvas *canvas, const lmb_scene *scene, int width, int height,
                        bool is_draft, lmb_error *error) {
    LMB_ASSERT(!studio_canvas_is_warming_up(canvas));
    if (canvas->warm_up.failed) {
        canvas->warm_up.failed = false;
        *error = canvas->warm_up.error;
        return false;
    }
    const lmb_render_target_desc size = {.width = width, .height = height};
    GdkGLContext *before = gdk_gl_context_get_current();
    gdk_gl_context_make_current(canvas->gl);
    lmb_renderer_set_draft(canvas->renderer, is_draft);
    canvas->was_refused = false;
    const bool drawn = draw_and_keep(canvas, scene, size, error);
    gdk_gl_context_make_current(before);
    return drawn || (canvas->was_refused && start_warm_up(canvas, scene, size, error));
}

void studio_canvas_show(const studio_canvas *canvas, int width, int height) {
    const lmb_render_target *kept = &canvas->kept;
    if (!kept->color) {
        return;
    }
    GLint before = 0;
    GLuint source = 0; /* contexts do not share framebuffers */
    glGetIntegerv(GL_READ_FRAMEBUFFER_BINDING, &before);
    glGenFramebuffers(1, &source);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, source);
    glFramebufferTexture2D(GL_READ_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, kept->color,
                           0);
    glBlitFramebuffer(0, 0, kept->width, kept->height, 0, 0, width, height, GL_COLOR_BUFFER_BIT,
                      GL_NEAREST);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, (GLuint)before);
    glDeleteFramebuffers(1, &source);
    glFinish(); /* before the canvas is drawn on again */
}

/* ---- The canvas ---- */

static GdkGLContext *create_gl(GdkDisplay *display, lmb_error *error) {
    g_autoptr(GError) cause = NULL;
    g_autoptr(GdkGLContext) gl = gdk_display_create_gl_context(display, &cause);
    if (gl) {
        gdk_gl_context_set_allowed_apis(gl, GDK_GL_API_GL);
        gdk_gl_context_set_required_version(gl, 3, 3);
    }
    if (!gl || !gdk_gl_context_realize(gl, &cause)) {
        lmb_set_error(error, LMB_ERROR_UNSUPPORTED, "%s", cause->message);
        return NULL;
    }
    return g_steal_pointer(&gl);
}

studio_canvas *studio_canvas_new(void (*warmed_up)(void *context), void *context,
                                 lmb_error *error) {
    GdkGLContext *before = gdk_gl_context_get_current();
    g_autoptr(GdkGLContext) gl = create_gl(gdk_gl_context_get_display(before), error);
    if (!gl) {
        return NULL;
    }
    gdk_gl_context_make_current(gl);
    lmb_renderer *renderer = lmb_renderer_create(error);
    gdk_gl_context_make_current(before);
    if (!renderer) {
        return NULL;
    }
    const studio_canvas canvas = {warmed_up, context, g_steal_pointer(&gl), .renderer = renderer};
    return g_memdup2(&canvas, sizeof canvas);
}

void studio_canvas_forget(studio_canvas *canvas, const lmb_model *model) {
    const bool was_warming_up = stop_warm_up(canvas);
    canvas->warm_up.failed = false; /* the next scene may do without that shader */
    gdk_gl_context_make_current(canvas->gl);
    lmb_renderer_forget(canvas->renderer, model);
    gdk_gl_context_clear_current();
    if (was_warming_up) {
        canvas->warmed_up(canvas->context);
    }
}

void studio_canvas_free(studio_canvas *canvas) {
    stop_warm_up(canvas);
    gdk_gl_context_make_current(canvas->gl);
    lmb_renderer_destroy(canvas->renderer);
    lmb_render_target_release(&canvas->kept);
    gdk_gl_context_clear_current();
    g_object_unref(canvas->gl);
    g_free(canvas);
}

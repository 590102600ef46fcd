#define _POSIX_C_SOURCE 200809L

#include "film.h"

#include "base/error.h"
#include "base/memory.h"
#include "output/output.h"
#include "output/worker.h"
#include "progress.h"
#include "render/heap.h"
#include "render/offscreen.h"

#include <signal.h>
#include <stdio.h>
#include <string.h>

enum {
    WATCH_MILLISECONDS = 50 /* how often a signal is looked for */
};

typedef struct shoot {
    const cli_film *desc;

    /* OpenGL cannot be interrupted, and one picture may take a minute. So it has a thread of its
     * own, which a signal leaves behind. The rest is that thread's while it is busy. */
    lmb_worker drawer;
    lmb_offscreen offscreen;
    int frame;
    uint8_t *pixels;
    lmb_error error;
} shoot;

static const int ending_signals[] = {SIGINT, SIGTERM, SIGHUP};
static volatile sig_atomic_t caught_signal;

static void catch_signal(int number) {
    caught_signal = number;
}

/* A signal that is ignored, as under nohup, stays ignored. */
static void handle_signals(void (*handler)(int)) {
    for (int i = 0; i < LMB_COUNT_OF(ending_signals); i++) {
        struct sigaction before;
        if (sigaction(ending_signals[i], NULL, &before) == 0 && before.sa_handler != SIG_IGN) {
            sigaction(ending_signals[i], &(struct sigaction){.sa_handler = handler}, NULL);
        }
    }
}

static bool proceed(void *context, float done) {
    const shoot *self = context;
    cli_show_progress("rendering", self->desc->path, done);
    return !caught_signal;
}

/* ---- The drawing thread's jobs ---- */

static bool open_renderer(void *context) {
    shoot *self = context;
    const cli_film *desc = self->desc;
    if (desc->draw) {
        return true;
    }
    if (!lmb_offscreen_open(&self->offscreen, desc->width, desc->height, &self->error)) {
        return false;
    }
    lmb_renderer_set_draft(self->offscreen.renderer, desc->is_draft);
    return true;
}

static bool draw_frame(void *context) {
    shoot *self = context;
    const cli_film *desc = self->desc;
    if (desc->draw) {
        return desc->draw(desc->context, self->frame, self->pixels, &self->error);
    }
    const lmb_scene scene = desc->scene_at(desc->context, self->frame);
    const bool drawn = lmb_offscreen_draw(&self->offscreen, &scene, self->pixels, &self->error);
    if (drawn && desc->overlay) {
        desc->overlay(desc->context, self->frame, self->pixels);
    }
    return drawn;
}

static bool close_renderer(void *context) {
    shoot *self = context;
    if (self->offscreen.renderer) {
        lmb_offscreen_close(&self->offscreen);
    }
    return true;
}

/* After a signal, the job may still be running. */
static bool run_job(shoot *self, bool (*job)(void *context), lmb_error *error) {
    lmb_worker_begin(&self->drawer, job, self);
    while (lmb_worker_stays_busy(&self->drawer, WATCH_MILLISECONDS)) {
        if (caught_signal) {
            return lmb_fail(error, LMB_ERROR_FILE, "%s: interrupted before it was finished",
                            self->desc->path);
        }
    }
    return !self->drawer.failed || lmb_fail(error, self->error.code, "%s", self->error.message);
}

/* ---- The film ---- */

static size_t picture_bytes(const cli_film *desc) {
    return 4 * (size_t)desc->width * (size_t)desc->height;
}

/* A job that is left behind must not write to `rgba`, which will have been freed. */
static bool draw(void *context, int frame, uint8_t *rgba, lmb_error *error) {
    shoot *self = context;
    self->frame = frame;
    if (!run_job(self, draw_frame, error)) {
        return false;
    }
    memcpy(rgba, self->pixels, picture_bytes(self->desc));
    return true;
}

static uint64_t stamp(void *context, int frame) {
    const cli_film *desc = ((const shoot *)context)->desc;
    return desc->stamp(desc->context, frame);
}

static void mix(void *context, int64_t first_sample, int count, float *stereo) {
    const cli_film *desc = ((const shoot *)context)->desc;
    desc->mix(desc->context, first_sample, count, stereo);
}

static bool write_film(shoot *self, lmb_error *error) {
    const cli_film *desc = self->desc;
    const lmb_output_desc output = {.path = desc->path,
                                    .width = desc->width,
                                    .height = desc->height,
                                    .frame_rate = desc->frame_rate,
                                    .first_frame = desc->first_frame,
                                    .frame_count = desc->frame_count,
                                    .draw = draw,
                                    .proceed = proceed,
                                    .context = self,
                                    .mix = desc->mix ? mix : NULL,
                                    .sound_rate = desc->sound_rate,
                                    .stamp = desc->stamp ? stamp : NULL};
    cli_show_progress("rendering", desc->path, 0);
    const bool written = run_job(self, open_renderer, error) && lmb_output_write(&output, error);
    cli_end_progress();
    return written;
}

cli_status cli_shoot_film(const cli_film *desc) {
    lmb_keep_freed_memory();
    shoot self = {
        .desc = desc,
        .pixels = lmb_allocate(NULL, picture_bytes(desc)),
    };
    if (!self.pixels || !lmb_worker_start(&self.drawer)) {
        lmb_release(self.pixels);
        return cli_fail("%s: not enough memory", desc->path);
    }
    lmb_error error;
    handle_signals(catch_signal);
    const cli_status status = write_film(&self, &error) ? CLI_SUCCESS : cli_report(&error);
    handle_signals(SIG_DFL);
    if (caught_signal) {
        raise(caught_signal); /* so that a shell's loop stops too */
    }
    run_job(&self, close_renderer, NULL);
    lmb_worker_stop(&self.drawer);
    lmb_release(self.pixels);
    return status;
}

cli_status cli_print_renderer(void) {
    lmb_error error;
    lmb_context *context = lmb_context_create(&error);
    if (!context) {
        return cli_report(&error);
    }
    char description[256];
    lmb_gl_describe(description, sizeof description);
    lmb_context_destroy(context);
    puts(description);
    return CLI_SUCCESS;
}

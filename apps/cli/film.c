#define _POSIX_C_SOURCE 200809L

#include "film.h"

#include "base/memory.h"
#include "output/output.h"
#include "render/heap.h"
#include "render/offscreen.h"

#include <signal.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

enum {
    BAR_WIDTH = 30
};

typedef struct shoot {
    const cli_film *desc;
    lmb_offscreen offscreen;
    bool shows_progress;
    time_t started;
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

static void show_progress(const shoot *self, float done) {
    char bar[BAR_WIDTH + 1] = {0};
    for (int i = 0; i < BAR_WIDTH; i++) {
        bar[i] = (float)(i + 1) <= done * BAR_WIDTH ? '#' : '-';
    }
    fprintf(stderr, "\r[%s] %3d%%", bar, (int)(100 * done));
    const float spent = (float)difftime(time(NULL), self->started);
    if (spent >= 2 && done > 0) {
        const long left = (long)(spent * (1 - done) / done);
        fprintf(stderr, "  %ld:%02ld left ", left / 60, left % 60);
    }
}

static bool proceed(void *context, float done) {
    const shoot *self = context;
    if (self->shows_progress) {
        show_progress(self, done);
    }
    return !caught_signal;
}

static bool draw(void *context, int frame, uint8_t *rgba, lmb_error *error) {
    const shoot *self = context;
    if (self->desc->draw) {
        return self->desc->draw(self->desc->context, frame, rgba, error);
    }
    const lmb_scene scene = self->desc->scene_at(self->desc->context, frame);
    const bool drawn = lmb_offscreen_draw(&self->offscreen, &scene, rgba, error);
    if (drawn && self->desc->overlay) {
        self->desc->overlay(self->desc->context, frame, rgba);
    }
    return drawn;
}

static uint64_t stamp(void *context, int frame) {
    const cli_film *desc = ((const shoot *)context)->desc;
    return desc->stamp(desc->context, frame);
}

static void mix(void *context, int64_t first_sample, int count, float *stereo) {
    const cli_film *desc = ((const shoot *)context)->desc;
    desc->mix(desc->context, first_sample, count, stereo);
}

cli_status cli_shoot_film(const cli_film *desc) {
    lmb_error error;
    shoot self = {
        .desc = desc,
        .shows_progress =
            isatty(STDERR_FILENO) && lmb_output_kind_of(desc->path) != LMB_OUTPUT_STILL,
        .started = time(NULL),
    };
    lmb_keep_freed_memory();
    if (!desc->draw && !lmb_offscreen_open(&self.offscreen, desc->width, desc->height, &error)) {
        return cli_report(&error);
    }
    handle_signals(catch_signal);
    const lmb_output_desc output = {.path = desc->path,
                                    .width = desc->width,
                                    .height = desc->height,
                                    .frame_rate = desc->frame_rate,
                                    .first_frame = desc->first_frame,
                                    .frame_count = desc->frame_count,
                                    .draw = draw,
                                    .proceed = proceed,
                                    .context = &self,
                                    .mix = desc->mix ? mix : NULL,
                                    .sound_rate = desc->sound_rate,
                                    .stamp = desc->stamp ? stamp : NULL};
    const bool written = lmb_output_write(&output, &error);
    handle_signals(SIG_DFL);
    if (self.shows_progress) {
        fprintf(stderr, "\r%*s\r", BAR_WIDTH + 24, "");
    }
    if (!desc->draw) {
        lmb_offscreen_close(&self.offscreen);
    }
    const cli_status status = written ? CLI_SUCCESS : cli_report(&error);
    if (caught_signal) {
        raise(caught_signal); /* so that a shell's loop stops too */
    }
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

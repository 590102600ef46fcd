/* Draws a frame of `limber render --crowd N` at 720p, and reads it back. The subjects are the sizes
 * of crowd, so the ratio shows what levels of detail save. */
#include "bench.h"

#include "render/heap.h"
#include "render/offscreen.h"
#include "scene/crowd_preview.h"

enum {
    WIDTH = 1280,
    HEIGHT = 720
};

typedef struct crowd_frame {
    lmb_offscreen offscreen;
    lmb_bake *bake;
    lmb_crowd_preview *preview;
    uint8_t pixels[WIDTH * HEIGHT * 4];
} crowd_frame;

static bool run(bench_job *job, int step) {
    crowd_frame *self = job->state;
    const lmb_scene scene = lmb_crowd_preview_scene(self->preview, (float)step / 30);
    return lmb_offscreen_draw(&self->offscreen, &scene, self->pixels, job->arena.error);
}

static void release(bench_job *job) {
    crowd_frame *self = job->state;
    lmb_offscreen_close(&self->offscreen);
    lmb_crowd_preview_destroy(self->preview);
    lmb_bake_destroy(self->bake);
}

static bool prepare(bench_job *job, int count) {
    const lmb_model *model = job->workload->model;
    lmb_error *error = job->arena.error;
    crowd_frame *self = bench_allocate(job, 1, sizeof *self);
    if (!self) {
        return false;
    }
    job->state = self;
    job->run = run;
    job->release = release;
    lmb_keep_freed_memory();
    if (!lmb_offscreen_open(&self->offscreen, WIDTH, HEIGHT, error)) {
        return bench_skip(job, "needs OpenGL");
    }
    self->bake = lmb_bake_create(model, NULL, error);
    const lmb_crowd_preview_desc desc = {model, self->bake, count, .aspect = (float)WIDTH / HEIGHT};
    self->preview = self->bake ? lmb_crowd_preview_create(&desc, error) : NULL;
    return self->preview != NULL;
}

static bool prepare_hundred(bench_job *job) {
    return prepare(job, 100);
}

static bool prepare_ten_thousand(bench_job *job) {
    return prepare(job, 10000);
}

static int count(const bench_workload *workload) {
    return workload->clips[0] && workload->info.index_count > 0;
}

const bench_case bench_crowd_frame = {
    .name = "crowd_frame",
    .unit = "frame",
    .count = count,
    .subjects = {{"100", prepare_hundred}, {"10000", prepare_ten_thousand}},
};

/* Advances a crowd's instances by a sixtieth of a second. They are at random places in two clips,
 * and a tenth of them, scattered, are in a fade. */
#include "bench.h"

#include "limber/crowd.h"
#include "skin/poser.h"

#include <stdio.h>

enum {
    INSTANCES = 100000,
    FADING_ONE_IN = 10
};

/* Longer than any benchmark, so that every round has the same work. */
#define FADE_SECONDS 1e6F

static bool run(bench_job *job, int step) {
    (void)step;
    lmb_instance_update_many(job->state, INSTANCES, 1.0F / 60);
    return true;
}

/* Advancing needs a clip's length, and nothing of the texture. */
static lmb_baked_clip table_row(const lmb_clip *clip) {
    const lmb_clip_info info = lmb_clip_describe(clip);
    const int intervals = lmb_frame_intervals(&info, 0);
    return (lmb_baked_clip){.frame_count = intervals + 1,
                            .frame_rate = intervals ? (float)intervals / info.seconds : 0};
}

static bool prepare(bench_job *job) {
    const lmb_baked_clip clips[2] = {table_row(job->workload->clips[0]),
                                     table_row(job->workload->clips[1])};
    lmb_instance *instances = bench_allocate(job, INSTANCES, sizeof *instances);
    uint32_t random = 1;
    for (int i = 0; instances && i < INSTANCES; i++) {
        random = random * 1664525U + 1013904223U;
        lmb_instance_desc desc = {.start_seconds = job->workload->times[i % BENCH_TIMES],
                                  .speed = 0.8F + 0.4F * (float)(random >> 8) / (1 << 24)};
        lmb_instance_play(&instances[i], &clips[i % 2], &desc);
        if ((random >> 12) % FADING_ONE_IN == 0) {
            desc.fade_seconds = FADE_SECONDS;
            lmb_instance_play(&instances[i], &clips[1 - i % 2], &desc);
        }
    }
    snprintf(job->note, sizeof job->note, "%zu bytes each", sizeof *instances);
    job->state = instances;
    job->run = run;
    return instances != NULL;
}

static int count(const bench_workload *workload) {
    return workload->clips[0] ? INSTANCES : 0;
}

const bench_case bench_crowd = {
    .name = "crowd",
    .unit = "instance",
    .count = count,
    .on_one_thread = true,
    .subjects = {{"limber", prepare}},
};

#define _POSIX_C_SOURCE 200809L

#include "measure.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

/* Long enough for the clock, and short enough that some rounds miss every interruption. */
static const double ROUND_SECONDS = 0.0005;

enum {
    LEAST_ROUNDS = 5,
    STEP_PERIOD = 3600, /* a minute of frames, so that times keep their precision */
    COMPARED_STEP = 7
};

typedef struct contestant {
    bench_job job;
    bench_row *row;
    int step;
    int runs;    /* in a round */
    double best; /* seconds for one run */
} contestant;

bool bench_skip(bench_job *job, const char *reason) {
    snprintf(job->note, sizeof job->note, "%s", reason);
    return false;
}

void *bench_allocate(bench_job *job, size_t count, size_t item_size) {
    void *block = lmb_arena_allocate_block(&job->arena, count * item_size);
    return block ? memset(block, 0, count * item_size) : NULL;
}

lmb_pose **bench_make_poses(bench_job *job, int count) {
    lmb_pose **poses = LMB_NEW(&job->arena, lmb_pose *, count + 1);
    for (int i = 0; poses && i < count; i++) {
        poses[i] = lmb_pose_create(job->workload->model, NULL, job->arena.error);
        if (!poses[i]) {
            bench_destroy_poses(poses);
            return NULL;
        }
    }
    return poses;
}

void bench_destroy_poses(lmb_pose **poses) {
    for (; poses && *poses; poses++) {
        lmb_pose_destroy(*poses);
    }
}

static double now(clockid_t clock) {
    struct timespec time;
    clock_gettime(clock, &time);
    return (double)time.tv_sec + (double)time.tv_nsec * 1e-9;
}

static void run_round(contestant *one) {
    bool ran = true;
    const clockid_t clock = one->row->of->on_one_thread ? CLOCK_THREAD_CPUTIME_ID : CLOCK_MONOTONIC;
    const double start = now(clock);
    for (int i = 0; i < one->runs; i++) {
        ran &= one->job.run(&one->job, one->step);
        one->step = (one->step + 1) % STEP_PERIOD;
    }
    one->best = fmin(one->best, (now(clock) - start) / one->runs);
    one->runs = (int)fmin(ceil(ROUND_SECONDS / one->best), 100000);
    one->row->outcome = ran ? BENCH_TIMED : BENCH_FAILED;
}

static void run_in_turn(contestant *all, int count, double seconds) {
    const double end = now(CLOCK_MONOTONIC) + seconds;
    for (int round = 0; round < (seconds > 0 ? LEAST_ROUNDS : 1) || now(CLOCK_MONOTONIC) < end;
         round++) {
        for (int i = 0; i < count; i++) {
            if (all[i].row->outcome == BENCH_TIMED) {
                run_round(&all[i]);
            }
        }
    }
}

static void conclude(contestant *one, const contestant *first) {
    bench_job *job = &one->job;
    const bench_case *of = one->row->of;
    if (!job->run(job, COMPARED_STEP)) {
        one->row->outcome = BENCH_FAILED;
        return;
    }
    if (job->collect) {
        job->collect(job);
    }
    one->row->ns = one->best * 1e9 / of->count(job->workload);
    one->row->ratio = one->best / first->best;
    if (of->agree && job->result && first->job.result &&
        !of->agree(job->workload, first->job.result, job->result)) {
        one->row->outcome = BENCH_DISAGREES;
    }
}

static void prepare(contestant *one, const bench_subject *subject) {
    if (!subject->prepare(&one->job)) {
        one->row->outcome = one->job.note[0] ? BENCH_SKIPPED : BENCH_FAILED;
    }
}

int bench_measure(const bench_case *of, const bench_workload *workload, const bench_file *file,
                  double seconds, bench_row rows[BENCH_MAX_SUBJECTS]) {
    if (of->count(workload) == 0) {
        return 0;
    }
    contestant all[BENCH_MAX_SUBJECTS];
    lmb_error errors[BENCH_MAX_SUBJECTS] = {0};
    int count = 0;
    /* Without the first subject there is nothing to compare the others with. */
    for (; count < BENCH_MAX_SUBJECTS && of->subjects[count].name &&
           (count == 0 || rows[0].outcome == BENCH_TIMED);
         count++) {
        rows[count] = (bench_row){.of = of, .file = file, .subject = of->subjects[count].name};
        all[count] = (contestant){
            .job = {.workload = workload, .file = file, .arena = {.error = &errors[count]}},
            .row = &rows[count],
            .runs = 1,
            .best = HUGE_VAL};
        prepare(&all[count], &of->subjects[count]);
    }
    run_in_turn(all, count, count > 0 && rows[0].outcome == BENCH_TIMED ? seconds : 0);
    for (int i = 0; i < count; i++) {
        if (rows[i].outcome == BENCH_TIMED) {
            conclude(&all[i], &all[0]);
        }
        const bool failed = rows[i].outcome == BENCH_FAILED;
        snprintf(rows[i].note, sizeof rows[i].note, "%.*s", (int)sizeof rows[i].note - 1,
                 failed ? errors[i].message : all[i].job.note);
    }
    for (int i = 0; i < count; i++) {
        if (all[i].job.release) {
            all[i].job.release(&all[i].job);
        }
        lmb_arena_release(&all[i].job.arena);
    }
    return count;
}

/* The same work on one thread and on two. A plain loop shows what the machine itself allows. */
#include "bench.h"

#include "base/parallel.h"
#include "limber/player.h"

#include <math.h>

enum {
    PLAYERS = 8 * BENCH_CHARACTERS,
    SKINS = 512,
    LOOPS = 1024,
    LOOP_STEPS = 1000
};

typedef struct threaded {
    lmb_pool *pool;
    lmb_player **players;
    lmb_skin_item *items;
    float *sums;
} threaded;

static void release(bench_job *job) {
    const threaded *state = job->state;
    for (int i = 0; state->players && i < PLAYERS; i++) {
        lmb_player_destroy(state->players[i]);
    }
    lmb_pool_destroy(state->pool);
}

static threaded *begin(bench_job *job, int thread_count) {
    threaded *state = LMB_NEW(&job->arena, threaded, 1);
    if (!state) {
        return NULL;
    }
    job->state = state;
    job->release = release;
    state->pool = lmb_pool_create(thread_count, NULL, NULL);
    return state->pool ? state : NULL;
}

static bool run_players(bench_job *job, int step) {
    (void)step;
    const threaded *state = job->state;
    lmb_player_update_many(state->players, PLAYERS, 1.0F / 60, lmb_pool_parallel(state->pool));
    return true;
}

static bool prepare_players(bench_job *job, int thread_count) {
    threaded *state = begin(job, thread_count);
    lmb_player **players = state ? LMB_NEW(&job->arena, lmb_player *, PLAYERS) : NULL;
    bool ready = players != NULL;
    for (int i = 0; ready && i < PLAYERS; i++) {
        state->players = players;
        players[i] = lmb_player_create(job->workload->model, NULL, NULL);
        ready = lmb_player_play(
            players[i], job->workload->clips[i % 2],
            &(lmb_play_desc){.start_seconds = job->workload->times[i % BENCH_TIMES]});
    }
    job->run = run_players;
    return ready;
}

static bool run_skins(bench_job *job, int step) {
    (void)step;
    const threaded *state = job->state;
    return lmb_skin_many(state->items, SKINS, lmb_pool_parallel(state->pool));
}

static bool prepare_skins(bench_job *job, int thread_count) {
    const size_t floats = 6 * (size_t)job->workload->info.vertex_count;
    threaded *state = begin(job, thread_count);
    lmb_skin_item *items = state ? LMB_NEW(&job->arena, lmb_skin_item, SKINS) : NULL;
    bool ready = items != NULL;
    for (int i = 0; ready && i < SKINS; i++) {
        float *vertices = bench_allocate(job, floats, sizeof(float));
        ready = vertices != NULL;
        state->items = items;
        items[i] = (lmb_skin_item){job->workload->model,
                                   {.matrices = job->workload->skinning,
                                    .positions = vertices,
                                    .normals = ready ? vertices + 3 : NULL,
                                    .stride = 6 * sizeof(float)}};
    }
    job->run = run_skins;
    return ready;
}

static void loop(void *task, int first, int end) {
    float *sums = task;
    for (int i = first; i < end; i++) {
        float sum = sums[i];
        for (int step = 0; step < LOOP_STEPS; step++) {
            sum = sqrtf(sum + 2);
        }
        sums[i] = sum;
    }
}

static bool run_loops(bench_job *job, int step) {
    (void)step;
    const threaded *state = job->state;
    lmb_run_parallel(lmb_pool_parallel(state->pool), loop, state->sums, LOOPS);
    return true;
}

static bool prepare_loops(bench_job *job, int thread_count) {
    threaded *state = begin(job, thread_count);
    if (state) {
        state->sums = bench_allocate(job, LOOPS, sizeof(float));
    }
    job->run = run_loops;
    return state && state->sums;
}

/* Ratios are to the first subject, so that of one thread is the gain from the second. */
#define THREADS_CASE(work, unit_name, units)                                                       \
    static int count_##work(const bench_workload *workload) {                                      \
        (void)workload;                                                                            \
        return units;                                                                              \
    }                                                                                              \
    static bool work##_on_two(bench_job *job) {                                                    \
        return prepare_##work(job, 2);                                                             \
    }                                                                                              \
    static bool work##_on_one(bench_job *job) {                                                    \
        return prepare_##work(job, 1);                                                             \
    }                                                                                              \
    const bench_case bench_threads_##work = {                                                      \
        .name = "threads_" #work,                                                                  \
        .unit = (unit_name),                                                                       \
        .count = count_##work,                                                                     \
        .subjects = {{"two", work##_on_two}, {"one", work##_on_one}},                              \
    }

THREADS_CASE(players, "character", workload->clips[0] ? PLAYERS : 0);
THREADS_CASE(skins, "character", workload->info.vertex_count > 0 ? SKINS : 0);
THREADS_CASE(loops, "loop", LOOPS);

/* Players in the middle of a cross-fade: beside the same work done by hand, and in a vast crowd. */
#include "bench.h"

#include "limber/player.h"

#include <string.h>

enum {
    SMALL_CROWD = 1000,
    VAST_CROWD = 100000,
    SCALE_UPDATES = 10000 /* in one run; each run carries on where the last left off */
};

/* So long that the fade stays in its middle. */
static const float FADE_SECONDS = 1e7F;

/* A vast crowd of more joints would need gigabytes. */
enum {
    MOST_JOINTS_AT_SCALE = 128
};

typedef struct crowd {
    lmb_player **players;
    int count, updates, next;
    int step; /* of the last run */
} crowd;

static bool start_fade(const bench_workload *workload, lmb_player *player, float seconds) {
    const lmb_play_desc fade = {
        .start_seconds = seconds, .fade_seconds = FADE_SECONDS, .easing = LMB_EASE_LINEAR};
    return lmb_player_play(player, workload->clips[0],
                           &(lmb_play_desc){.start_seconds = seconds}) &&
           lmb_player_play(player, workload->clips[1], &fade) &&
           lmb_player_set_speed(player, 0, 0) &&
           lmb_player_update(player, FADE_SECONDS * BENCH_BLEND_WEIGHT) &&
           lmb_player_set_speed(player, 0, 1);
}

static bool run(bench_job *job, int step) {
    crowd *state = job->state;
    const int batch = state->updates < state->count ? state->updates : state->count;
    for (int done = 0; done < state->updates; done += batch) {
        lmb_player_update_many(state->players + state->next, batch, 1.0F / 60, NULL);
        state->next = (state->next + batch) % state->count;
    }
    state->step = step;
    return true;
}

static bool run_singly(bench_job *job, int step) {
    crowd *state = job->state;
    bool updated = true;
    for (int i = 0; i < state->count; i++) {
        updated &= lmb_player_update(state->players[i], 1.0F / 60);
    }
    state->step = step;
    return updated;
}

/* A player keeps its own time, so it is put where the `pose` case is at this step. */
static void collect(bench_job *job) {
    const bench_workload *workload = job->workload;
    const crowd *state = job->state;
    lmb_matrix *output = job->result;
    for (int i = 0; i < state->count; i++, output += workload->output_count) {
        start_fade(workload, state->players[i], bench_time(workload, false, i, state->step));
        memcpy(output, lmb_player_matrices(state->players[i]),
               (size_t)workload->output_count * sizeof *output);
    }
}

static void release(bench_job *job) {
    const crowd *state = job->state;
    for (int i = 0; i < state->count; i++) {
        lmb_player_destroy(state->players[i]);
    }
}

static bool prepare(bench_job *job, int count, int updates) {
    const bench_workload *workload = job->workload;
    crowd *state = LMB_NEW(&job->arena, crowd, 1);
    lmb_player **players = LMB_NEW(&job->arena, lmb_player *, count);
    if (!state || !players) {
        return false;
    }
    *state = (crowd){.players = players, .count = count, .updates = updates};
    job->state = state;
    job->run = run;
    job->release = release;
    for (int i = 0; i < count; i++) {
        players[i] = lmb_player_create(workload->model, NULL, job->arena.error);
        if (!start_fade(workload, players[i], workload->times[i % BENCH_TIMES])) {
            return false;
        }
    }
    return true;
}

static bool prepare_by_hand(bench_job *job) {
    return bench_pose.subjects[0].prepare(job);
}

static bool prepare_players(bench_job *job) {
    job->collect = collect;
    job->result = bench_allocate(job, (size_t)job->workload->output_count * BENCH_CHARACTERS,
                                 sizeof(lmb_matrix));
    return job->result && prepare(job, BENCH_CHARACTERS, BENCH_CHARACTERS);
}

static bool prepare_singly(bench_job *job) {
    const bool is_ready = prepare_players(job);
    job->run = run_singly;
    return is_ready;
}

static bool prepare_small(bench_job *job) {
    return prepare(job, SMALL_CROWD, SCALE_UPDATES);
}

static bool prepare_vast(bench_job *job) {
    const lmb_model_info *info = &job->workload->info;
    return info->joint_count > MOST_JOINTS_AT_SCALE || info->bind_count > MOST_JOINTS_AT_SCALE
               ? bench_skip(job, "it would take too much memory")
               : prepare(job, VAST_CROWD, SCALE_UPDATES);
}

static int count_players(const bench_workload *workload) {
    return workload->info.bind_count > 0 ? bench_pose.count(workload) : 0;
}

static int count_updates(const bench_workload *workload) {
    return count_players(workload) > 0 ? SCALE_UPDATES : 0;
}

static bool agree(const bench_workload *workload, const void *first, const void *result) {
    return bench_pose.agree(workload, first, result);
}

const bench_case bench_player = {
    .name = "player",
    .unit = "character",
    .count = count_players,
    .on_one_thread = true,
    .agree = agree,
    .subjects = {{"pose", prepare_by_hand},
                 {"limber", prepare_players},
                 {"singly", prepare_singly}},
};

const bench_case bench_player_scale = {
    .name = "player_scale",
    .unit = "character",
    .count = count_updates,
    .on_one_thread = true,
    .subjects = {{"1000", prepare_small}, {"100000", prepare_vast}},
};

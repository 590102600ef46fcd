/* A game's whole update: a blend space, a layer on the upper body, root motion with turning, and
 * both feet raised by IK. */
#include "bench.h"

#include "limber/limber.h"
#include "model/model.h"

#include <string.h>

enum {
    CHECKED_FRAMES = 6,
    GAITS = 3
};

static const float FRAME_SECONDS = 1.0F / 60;
static const float FOOT_LIFT = 0.05F;

typedef struct game {
    lmb_model *model; /* a copy, so that a subject can choose its kernels */
    const lmb_clip *layer_clip;
    lmb_motion *moving;
    lmb_mask *upper_body;
    int ankles[2];
    bool (*update)(const struct game *state, lmb_player *player);
    lmb_player *players[BENCH_CHARACTERS];
} game;

static bool raise_feet(const game *state, lmb_pose *pose) {
    bool raised = true;
    for (int side = 0; side < 2; side++) {
        const lmb_matrix ankle = lmb_pose_joint_matrix(pose, state->ankles[side]);
        const lmb_ik_two_bone_desc leg = {
            .end = state->ankles[side],
            .target = {ankle.m[0][3], ankle.m[1][3] + FOOT_LIFT, ankle.m[2][3]},
            .keep_end_rotation = true};
        raised &= lmb_ik_two_bone(pose, &leg, 1);
    }
    return raised;
}

/* The matrices are made twice: by the update, and again after IK. */
static bool update_whole(const game *state, lmb_player *player) {
    const bool updated =
        lmb_player_update(player, FRAME_SECONDS) && raise_feet(state, lmb_player_pose(player));
    lmb_player_refresh(player);
    return updated;
}

static bool update_in_steps_of(const game *state, lmb_player *player, float seconds) {
    const bool updated = lmb_player_advance(player, seconds) && lmb_player_evaluate(player) &&
                         raise_feet(state, lmb_player_pose(player));
    lmb_player_refresh(player);
    return updated;
}

static bool update_in_steps(const game *state, lmb_player *player) {
    return update_in_steps_of(state, player, FRAME_SECONDS);
}

static bool update_seldom(const game *state, lmb_player *player) {
    return update_in_steps_of(state, player, 0.1F);
}

static bool update_unseen(const game *state, lmb_player *player) {
    (void)state;
    return lmb_player_advance(player, FRAME_SECONDS);
}

static bool run(bench_job *job, int step) {
    (void)step;
    const game *state = job->state;
    bool updated = true;
    for (int i = 0; i < BENCH_CHARACTERS; i++) {
        updated &= state->update(state, state->players[i]);
    }
    return updated;
}

/* Each at a speed and a phase of its own. */
static bool start(const bench_job *job, int character) {
    const game *state = job->state;
    lmb_player *player = state->players[character];
    const float seconds = job->workload->times[character];
    return lmb_player_set_parameter(player, 0, (GAITS - 1) * (float)character / BENCH_CHARACTERS) &&
           lmb_player_play_motion(player, state->moving,
                                  &(lmb_play_desc){.start_seconds = seconds}) &&
           lmb_player_play(player, state->layer_clip,
                           &(lmb_play_desc){.layer = 1, .start_seconds = seconds});
}

/* A player keeps its own time, so each starts again. */
static void collect(bench_job *job) {
    const game *state = job->state;
    const size_t count = (size_t)job->workload->output_count;
    for (int i = 0; i < BENCH_CHARACTERS; i++) {
        start(job, i);
        for (int frame = 0; frame < CHECKED_FRAMES; frame++) {
            state->update(state, state->players[i]);
        }
        memcpy((lmb_matrix *)job->result + (size_t)i * count,
               lmb_player_matrices(state->players[i]), count * sizeof(lmb_matrix));
    }
}

static void release(bench_job *job) {
    const game *state = job->state;
    for (int i = 0; i < BENCH_CHARACTERS; i++) {
        lmb_player_destroy(state->players[i]);
    }
    lmb_motion_destroy(state->moving);
    lmb_mask_destroy(state->upper_body);
    lmb_model_destroy(state->model);
}

/* Walk, jog and run, where the model has clips of those names. */
static bool make_motion(game *state, lmb_error *error) {
    static const char *const names[GAITS] = {"walk", "jog", "run"};
    lmb_motion_clip clips[GAITS];
    const lmb_clip *clip = lmb_model_clip(state->model, 0);
    for (int i = 0; i < GAITS; i++) {
        const lmb_clip *named = lmb_model_find_clip(state->model, names[i]);
        clip = named ? named : clip;
        clips[i] = (lmb_motion_clip){.clip = clip, .x = (float)i};
    }
    state->layer_clip = clips[1].clip;
    state->moving = lmb_motion_create(&(lmb_motion_desc){clips, .clip_count = GAITS}, error);
    return state->moving != NULL;
}

static bool prepare(bench_job *job, bool (*update)(const game *, lmb_player *), bool is_plain) {
    lmb_error *error = job->arena.error;
    game *state = LMB_NEW(&job->arena, game, 1);
    if (!state) {
        return false;
    }
    job->state = state;
    job->run = run;
    job->release = release;
    size_t size = 0;
    const void *bytes = lmb_model_bytes(job->workload->model, &size);
    state->model = lmb_model_load_memory(bytes, size, NULL, error);
    if (!state->model || !make_motion(state, error)) {
        return false;
    }
    state->model->skeleton.isa = is_plain ? LMB_ISA_PLAIN : state->model->skeleton.isa;
    state->update = update;
    state->ankles[0] = lmb_model_find_joint(state->model, "LeftFoot");
    state->ankles[1] = lmb_model_find_joint(state->model, "RightFoot");
    state->upper_body =
        lmb_mask_create(state->model, &(lmb_mask_entry){"Spine1", 1, NULL}, 1, NULL, NULL);
    if (!state->upper_body || state->ankles[0] < 0 || state->ankles[1] < 0) {
        return bench_skip(job, "it needs the joints Spine1, LeftFoot and RightFoot");
    }
    const lmb_layer_desc layers[] = {{0}, {.mask = state->upper_body}};
    const lmb_player_desc desc = {layers, 2, .root_mode = LMB_ROOT_TRAVEL_AND_TURN};
    for (int i = 0; i < BENCH_CHARACTERS; i++) {
        state->players[i] = lmb_player_create(state->model, &desc, error);
        if (!start(job, i)) {
            return false;
        }
    }
    return true;
}

static bool keep_result(bench_job *job) {
    job->collect = collect;
    job->result = bench_allocate(job, (size_t)job->workload->output_count * BENCH_CHARACTERS,
                                 sizeof(lmb_matrix));
    return job->result != NULL;
}

static bool prepare_whole(bench_job *job) {
    return prepare(job, update_whole, false) && keep_result(job);
}

static bool prepare_steps(bench_job *job) {
    return prepare(job, update_in_steps, false) && keep_result(job);
}

static bool prepare_plain(bench_job *job) {
    return prepare(job, update_whole, true) && keep_result(job);
}

static bool prepare_seldom(bench_job *job) {
    return prepare(job, update_seldom, false);
}

static bool prepare_unseen(bench_job *job) {
    return prepare(job, update_unseen, false);
}

static int count_characters(const bench_workload *workload) {
    return bench_player.count(workload);
}

static bool agree(const bench_workload *workload, const void *first, const void *result) {
    return bench_pose.agree(workload, first, result);
}

const bench_case bench_game = {
    .name = "game",
    .unit = "character",
    .count = count_characters,
    .on_one_thread = true,
    .agree = agree,
    .subjects = {{"limber", prepare_whole},
                 {"steps", prepare_steps},
                 {"10hz", prepare_seldom},
                 {"unseen", prepare_unseen},
                 {"plain", prepare_plain}},
};

/* A game's whole update: a blend space, a layer on the upper body, root motion with turning, and
 * both feet raised by IK. `game` does that by calls, and `game_graph` by a graph, in a batch. */
#include "bench.h"

#include "base/buffer.h"
#include "formats/graph/graph.h"
#include "limber/limber.h"
#include "model/model.h"

#include <string.h>

enum {
    CHECKED_FRAMES = 6,
    GAITS = 3,
    LARGE_CROWD = 10 * BENCH_CHARACTERS
};

static const float FRAME_SECONDS = 1.0F / 60;
static const float FOOT_LIFT = 0.05F;

typedef enum way {
    WHOLE,    /* lmb_player_update(), IK, and the matrices again */
    IN_STEPS, /* advance, evaluate, IK and the matrices */
    UNSEEN,   /* advance alone */
    GRAPH_IN_BATCH,
    GRAPH_SINGLY
} way;

typedef struct game_desc {
    way way;
    bool is_plain;
    float seconds;          /* the default is FRAME_SECONDS */
    const char *layer_from; /* the default is Spine1 */
    int count;              /* the default is BENCH_CHARACTERS */
} game_desc;

typedef struct game {
    game_desc desc;
    const lmb_model *model;
    const lmb_clip *gaits[GAITS];
    int ankles[2];
    lmb_player **players;
    int next; /* each run carries on where the last left off */

    lmb_motion *moving; /* by calls */
    lmb_mask *mask;

    lmb_model *with_graph; /* by a graph */
    lmb_graph *graph;
} game;

/* ---- Running ---- */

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

static bool update(const game *state, lmb_player *player) {
    const way how = state->desc.way;
    const float seconds = state->desc.seconds;
    if (how == GRAPH_SINGLY) {
        return lmb_player_update(player, seconds);
    }
    if (how == UNSEEN) {
        return lmb_player_advance(player, seconds);
    }
    const bool is_posed = how == WHOLE
                              ? lmb_player_update(player, seconds)
                              : lmb_player_advance(player, seconds) && lmb_player_evaluate(player);
    const bool is_raised = raise_feet(state, lmb_player_pose(player));
    lmb_player_refresh(player);
    return is_posed && is_raised;
}

static bool run(bench_job *job, int step) {
    (void)step;
    game *state = job->state;
    lmb_player **players = state->players + state->next;
    state->next = (state->next + BENCH_CHARACTERS) % state->desc.count;
    if (state->desc.way == GRAPH_IN_BATCH) {
        lmb_player_update_many(players, BENCH_CHARACTERS, state->desc.seconds, NULL);
        return true;
    }
    bool updated = true;
    for (int i = 0; i < BENCH_CHARACTERS; i++) {
        updated &= update(state, players[i]);
    }
    return updated;
}

/* Each at a speed and a phase of its own. */
static bool start(const bench_job *job, int character) {
    const game *state = job->state;
    lmb_player *player = state->players[character];
    const int index = character % BENCH_CHARACTERS;
    const float seconds = job->workload->times[index];
    return lmb_player_set_parameter(player, 0, (GAITS - 1) * (float)index / BENCH_CHARACTERS) &&
           (state->graph ||
            (lmb_player_play_motion(player, state->moving, NULL) &&
             lmb_player_play(player, state->gaits[1], &(lmb_play_desc){.layer = 1}))) &&
           lmb_player_seek(player, 0, seconds) && lmb_player_seek(player, 1, seconds);
}

/* A player keeps its own time, so each starts again. */
static void collect(bench_job *job) {
    const game *state = job->state;
    const size_t count = (size_t)job->workload->output_count;
    for (int i = 0; i < BENCH_CHARACTERS; i++) {
        start(job, i);
    }
    for (int frame = 0; frame < CHECKED_FRAMES; frame++) {
        run(job, frame);
    }
    for (int i = 0; i < BENCH_CHARACTERS; i++) {
        memcpy((lmb_matrix *)job->result + (size_t)i * count,
               lmb_player_matrices(state->players[i]), count * sizeof(lmb_matrix));
    }
}

/* ---- Preparing ---- */

static void release(bench_job *job) {
    const game *state = job->state;
    for (int i = 0; i < state->desc.count; i++) {
        lmb_player_destroy(state->players[i]);
    }
    lmb_motion_destroy(state->moving);
    lmb_mask_destroy(state->mask);
    lmb_graph_destroy(state->graph);
    lmb_model_destroy(state->with_graph);
}

/* Walk, jog and run, where the model has clips of those names. */
static void choose_gaits(game *state) {
    static const char *const names[GAITS] = {"walk", "jog", "run"};
    const lmb_clip *clip = lmb_model_clip(state->model, 0);
    for (int i = 0; i < GAITS; i++) {
        const lmb_clip *named = lmb_model_find_clip(state->model, names[i]);
        clip = state->gaits[i] = named ? named : clip;
    }
}

static bool make_motion_and_mask(game *state, lmb_error *error) {
    lmb_motion_clip clips[GAITS];
    for (int i = 0; i < GAITS; i++) {
        clips[i] = (lmb_motion_clip){.clip = state->gaits[i], .x = (float)i};
    }
    state->moving = lmb_motion_create(&(lmb_motion_desc){clips, .clip_count = GAITS}, error);
    state->mask = lmb_mask_create(state->model, &(lmb_mask_entry){state->desc.layer_from, 1, NULL},
                                  1, NULL, error);
    return state->moving && state->mask;
}

static void write_graph(const game *state, lmb_buffer *json) {
    lmb_buffer_text(json, "{\"parameters\": {\"gait\": {}}, \"layers\": {\"body\": {"
                          "\"root_motion\": [\"travel\", \"turn\"], \"states\": {\"moving\": {"
                          "\"blend\": {\"by\": \"gait\", \"by_velocity\": false, \"clips\": [");
    for (int i = 0; i < GAITS; i++) {
        lmb_buffer_format(json, "%s{\"at\": %d, \"offset\": 0, \"clip\": ", i > 0 ? "}, " : "", i);
        lmb_buffer_json_string(json, state->gaits[i]->name);
    }
    lmb_buffer_text(json, "}]}}}}, \"arms\": {\"mask\": \"Spine1\", \"states\": {\"jogging\": ");
    lmb_buffer_json_string(json, state->gaits[1]->name);
    lmb_buffer_text(json, "}}}, \"modifiers\": [");
    for (int side = 0; side < 2; side++) {
        lmb_buffer_format(json,
                          "{\"reach\": \"%sFoot\", \"target\": [0, %g, 0], \"relative\": true, "
                          "\"keep_end_rotation\": true}%s",
                          side ? "Right" : "Left", (double)FOOT_LIFT, side ? "]}" : ", ");
    }
}

static bool make_graph(game *state, lmb_arena *arena) {
    lmb_buffer json = {0};
    write_graph(state, &json);
    arena->subject = "its graph";
    state->with_graph =
        lmb_model_with_graph(state->model, lmb_buffer_bytes(&json), arena, NULL, NULL);
    lmb_buffer_release(&json);
    if (!state->with_graph) {
        return false;
    }
    state->with_graph->skeleton.isa = state->model->skeleton.isa;
    state->model = state->with_graph;
    state->graph = lmb_graph_create(state->model, NULL, arena->error);
    return state->graph != NULL;
}

static bool make_players(bench_job *job) {
    game *state = job->state;
    const lmb_layer_desc layers[] = {{0}, {.mask = state->mask}};
    const lmb_player_desc desc =
        state->graph ? (lmb_player_desc){.graph = state->graph}
                     : (lmb_player_desc){layers, 2, .root_mode = LMB_ROOT_TRAVEL_AND_TURN};
    for (int i = 0; i < state->desc.count; i++) {
        state->players[i] = lmb_player_create(state->model, &desc, job->arena.error);
        /* A player measures each clip's root path as it first plays it, which is not to be timed.
         */
        if (!start(job, i) || !lmb_player_advance(state->players[i], FRAME_SECONDS)) {
            return false;
        }
    }
    return true;
}

/* A subject that departs from the defaults has nothing to be compared with. */
static bool prepare(bench_job *job, game_desc desc) {
    const bool is_compared =
        desc.way != UNSEEN && desc.seconds == 0 && !desc.layer_from && !desc.count;
    desc.seconds = desc.seconds > 0 ? desc.seconds : FRAME_SECONDS;
    desc.layer_from = desc.layer_from ? desc.layer_from : "Spine1";
    desc.count = desc.count ? desc.count : BENCH_CHARACTERS;
    const lmb_model *model = desc.is_plain ? job->workload->plain_model : job->workload->model;
    game *state = LMB_NEW(&job->arena, game, 1);
    lmb_player **players = LMB_NEW(&job->arena, lmb_player *, desc.count);
    if (is_compared) {
        job->collect = collect;
        job->result = bench_allocate(job, (size_t)job->workload->output_count * BENCH_CHARACTERS,
                                     sizeof(lmb_matrix));
    }
    if (!state || !players || (is_compared && !job->result)) {
        return false;
    }
    *state = (game){desc, model, .players = players,
                    .ankles = {lmb_model_find_joint(model, "LeftFoot"),
                               lmb_model_find_joint(model, "RightFoot")}};
    job->state = state;
    job->run = run;
    job->release = release;
    if (lmb_model_find_joint(model, desc.layer_from) < 0 || state->ankles[0] < 0 ||
        state->ankles[1] < 0) {
        return bench_skip(job, "it needs the joints Spine1, LeftArm, LeftFoot and RightFoot");
    }
    choose_gaits(state);
    return (desc.way >= GRAPH_IN_BATCH ? make_graph(state, &job->arena)
                                       : make_motion_and_mask(state, job->arena.error)) &&
           make_players(job);
}

static bool prepare_whole(bench_job *job) {
    return prepare(job, (game_desc){.way = WHOLE});
}

static bool prepare_steps(bench_job *job) {
    return prepare(job, (game_desc){.way = IN_STEPS});
}

static bool prepare_seldom(bench_job *job) {
    return prepare(job, (game_desc){IN_STEPS, .seconds = 0.1F});
}

static bool prepare_one_arm(bench_job *job) {
    return prepare(job, (game_desc){IN_STEPS, .layer_from = "LeftArm"});
}

static bool prepare_unseen(bench_job *job) {
    return prepare(job, (game_desc){.way = UNSEEN});
}

static bool prepare_plain(bench_job *job) {
    return prepare(job, (game_desc){WHOLE, .is_plain = true});
}

static bool prepare_batch(bench_job *job) {
    return prepare(job, (game_desc){.way = GRAPH_IN_BATCH});
}

static bool prepare_singly(bench_job *job) {
    return prepare(job, (game_desc){.way = GRAPH_SINGLY});
}

static bool prepare_large(bench_job *job) {
    return prepare(job, (game_desc){GRAPH_IN_BATCH, .count = LARGE_CROWD});
}

static bool prepare_plain_graph(bench_job *job) {
    return prepare(job, (game_desc){GRAPH_SINGLY, .is_plain = true});
}

static int count_characters(const bench_workload *workload) {
    return bench_player.count(workload);
}

/* They differ by rounding alone. A nearly straight knee magnifies that, so it is the mean. */
static bool agree(const bench_workload *workload, const void *first, const void *result) {
    return bench_matrices_agree(workload, first, result, 1e-5F * workload->size);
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
                 {"one_arm", prepare_one_arm},
                 {"unseen", prepare_unseen},
                 {"plain", prepare_plain}},
};

const bench_case bench_game_graph = {
    .name = "game_graph",
    .unit = "character",
    .count = count_characters,
    .on_one_thread = true,
    .agree = agree,
    .subjects = {{"limber", prepare_batch},
                 {"singly", prepare_singly},
                 {"10240", prepare_large},
                 {"plain", prepare_plain_graph}},
};

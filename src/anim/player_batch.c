/* Updates many players. Each has its own clock and clips, so those steps go one by one. But players
 * of one model and graph then have the same IK and the same hierarchy, so they wait for each other,
 * and go through those with a character in each lane. */
#include "anim/graph_run.h"
#include "anim/kernels.h"
#include "anim/player.h"
#include "base/parallel.h"
#include "base/prefetch.h"

/* Players whose layers have been evaluated. */
typedef struct batch {
    int count;
    lmb_player *players[LMB_ROW_LANES];
} batch;

static void make_matrices(const batch *waiting) {
    lmb_player_scratch room;
    lmb_matrix_batch job = {.model = waiting->players[0]->model,
                            .count = waiting->count,
                            .scratch = (lmb_row *)(void *)room.stack,
                            .scratch_bytes = sizeof room.stack};
    for (int i = 0; i < job.count; i++) {
        job.poses[i] = waiting->players[i]->pose->rows;
        job.model_from_mesh[i] = waiting->players[i]->matrices;
    }
    const int done = LMB_KERNEL_FOR(job.model->skeleton.isa, lmb_batch_matrices)(&job);
    for (int i = done; i < job.count; i++) {
        lmb_player_make_matrices(waiting->players[i], &room);
    }
}

static void finish(batch *waiting) {
    if (waiting->count == 0) {
        return;
    }
    if (waiting->players[0]->graph) {
        lmb_graph_subject subjects[LMB_ROW_LANES];
        for (int i = 0; i < waiting->count; i++) {
            subjects[i] =
                (lmb_graph_subject){&waiting->players[i]->clock, waiting->players[i]->pose};
        }
        lmb_graph_modify(waiting->players[0]->graph, subjects, waiting->count);
        for (int i = 0; i < waiting->count; i++) {
            lmb_player_apply_springs(waiting->players[i]);
        }
    }
    make_matrices(waiting);
    waiting->count = 0;
}

static bool can_join(const batch *waiting, const lmb_player *player) {
    return waiting->count == 0 ||
           (waiting->count < LMB_ROW_LANES && player->model == waiting->players[0]->model &&
            player->graph == waiting->players[0]->graph);
}

/* A handler may do anything to the players before its own, so they are finished first. */
typedef struct relay {
    batch *waiting;
    lmb_event_fn *on_event;
    void *context;
} relay;

static void relay_event(void *context, const lmb_event *event) {
    const relay *to = context;
    finish(to->waiting);
    to->on_event(to->context, event);
}

static void advance(batch *waiting, lmb_player *player, float seconds) {
    lmb_clock *clock = &player->clock;
    relay to = {waiting, clock->on_event, clock->context};
    clock->on_event = to.on_event ? relay_event : NULL;
    clock->context = &to;
    lmb_player_advance(player, seconds);
    clock->on_event = to.on_event;
    clock->context = to.context;
}

typedef struct update_task {
    lmb_player *const *players;
    float seconds;
} update_task;

static void update_range(void *task, int first, int end) {
    const update_task *update = task;
    batch waiting = {0};
    for (int i = first; i < end; i++) {
        lmb_player *player = update->players[i];
        if (i + 1 < end && update->players[i + 1]) {
            lmb_prefetch(update->players[i + 1], sizeof(lmb_player) + sizeof(lmb_layer));
        }
        if (!player || player->is_advancing) {
            continue;
        }
        if (!can_join(&waiting, player)) {
            finish(&waiting);
        }
        lmb_player_prefetch_clock(player);
        advance(&waiting, player, update->seconds);
        if (lmb_player_is_due(player, update->seconds)) {
            lmb_player_prefetch_matrices(player);
            lmb_player_evaluate_layers(player);
            waiting.players[waiting.count++] = player;
        }
    }
    finish(&waiting);
}

void lmb_player_update_many(lmb_player *const *players, int count, float seconds,
                            const lmb_parallel *parallel) {
    if (players) {
        lmb_run_parallel(parallel, update_range, &(update_task){players, seconds}, count);
    }
}

/* The steps of an update: advance the clock, evaluate its plan, and make the matrices. */
#include "anim/player.h"

#include "anim/clock_plan.h"
#include "anim/evaluate.h"
#include "anim/graph_run.h"
#include "base/maths.h"
#include "base/prefetch.h"
#include "model/model.h"

enum {
    USUAL_PATHS = 2 /* that a player follows at once */
};

/* How far inertialisation looks ahead, to learn how fast the joints are moving. */
static const float GLIMPSE_SECONDS = 1.0F / 240;

static uint8_t *scratch_memory(const lmb_player *player, lmb_player_scratch *room) {
    return player->own_scratch ? player->own_scratch : room->stack;
}

static lmb_pose *scratch_pose(const lmb_player *player, lmb_player_scratch *room, size_t index) {
    const lmb_skeleton *skeleton = &player->model->skeleton;
    LMB_ASSERT(index < LMB_SCRATCH_POSES);
    lmb_pose *pose = (lmb_pose *)(scratch_memory(player, room) + index * lmb_pose_size(skeleton));
    pose->skeleton = skeleton;
    return pose;
}

/* ---- The pose ---- */

/* Evaluates the layers up to `last`, each with a plan of its own. It takes three scratch poses. */
static void evaluate_layers(const lmb_player *player, int last, float seconds_ahead,
                            lmb_player_scratch *room, lmb_pose *pose) {
    const lmb_workspace work = {scratch_pose(player, room, 0), scratch_pose(player, room, 1),
                                scratch_pose(player, room, 2), player->clock.paths};
    const int opaque = lmb_clock_last_opaque(&player->clock, last);
    lmb_plan plan;
    lmb_plan_clear(&plan);
    if (opaque < 0) {
        lmb_plan_fade_to(&plan, NULL, 0, 1);
    }
    for (int i = lmb_max_int(opaque, 0); i <= last; i++) {
        const lmb_layer *layer = &player->layers[i];
        lmb_plan_layer(&plan, &player->clock, layer, i == opaque,
                       last == player->clock.layer_count - 1, seconds_ahead);
        lmb_inertia_desc inertia;
        if (lmb_has_gap(layer)) {
            inertia = (lmb_inertia_desc){lmb_player_gap(player, i, false),
                                         lmb_player_gap(player, i, true), -GLIMPSE_SECONDS,
                                         layer->gap_fade_seconds};
            lmb_plan_add(&plan, (lmb_op){.kind = LMB_OP_INERTIALIZE,
                                         .seconds = layer->gap_seconds + seconds_ahead,
                                         .inertia = &inertia});
        }
        lmb_evaluate(&plan, &work, pose);
        lmb_plan_clear(&plan);
    }
}

/* A gap is that of the pose as far as its own layer. So it is nothing in joints that the layer does
 * not move, and fades on different layers do not disturb each other. */
void lmb_player_cut_with_inertia(lmb_clock *clock, int layer, const lmb_track *track) {
    lmb_player *player = (lmb_player *)clock;
    lmb_player_scratch room;
    lmb_pose *poses[2] = {scratch_pose(player, &room, 3), scratch_pose(player, &room, 4)};
    for (int later = 0; later < 2; later++) {
        evaluate_layers(player, layer, (float)later * GLIMPSE_SECONDS, &room, poses[later]);
    }
    lmb_layer_cut_to(&player->layers[layer], track);
    for (int later = 0; later < 2; later++) {
        lmb_pose *gap = lmb_player_gap(player, layer, later);
        lmb_pose_copy(gap, poses[later]);
        evaluate_layers(player, layer, (float)later * GLIMPSE_SECONDS, &room, poses[later]);
        lmb_pose_subtract(gap, poses[later]);
    }
}

static void hold_morphs(const lmb_player *player, lmb_pose *pose) {
    const float *weights = lmb_pose_morph_weights(pose);
    for (int i = 0; i < pose->skeleton->morph_count; i++) {
        const lmb_held_morph held = player->morphs[i];
        if (held.share > 0) {
            lmb_pose_set_morph_weight(pose, i,
                                      weights[i] * (1 - held.share) + held.weight * held.share);
        }
    }
}

/* They take the place of the first two scratch poses. */
static const lmb_matrix *joint_matrices(const lmb_player *player, lmb_player_scratch *room) {
    lmb_matrix *model_from_joint = (lmb_matrix *)scratch_memory(player, room);
    lmb_pose_joint_matrices(player->pose, model_from_joint);
    return model_from_joint;
}

/* ---- The steps ---- */

bool lmb_player_advance(lmb_player *player, float seconds) {
    if (!player || player->is_advancing) {
        return false;
    }
    player->is_advancing = true;
    seconds = seconds > 0 && isfinite(seconds) ? seconds : 0;
    if (player->graph) {
        lmb_graph_advance(player->graph, &player->clock, seconds);
    } else {
        lmb_clock_advance(&player->clock, (double)seconds, 0);
    }
    if (player->springs) {
        player->springs->place = lmb_movement_then(player->springs->place, player->clock.movement);
        player->springs->seconds = lmb_min(player->springs->seconds + seconds, FLT_MAX);
    }
    player->is_advancing = false;
    return true;
}

void lmb_player_evaluate_layers(const lmb_player *player) {
    lmb_player_scratch room;
    evaluate_layers(player, player->clock.layer_count - 1, 0, &room, player->pose);
    if (player->holds_morphs) {
        hold_morphs(player, player->pose);
    }
}

void lmb_player_apply_springs(const lmb_player *player) {
    lmb_player_springs *own = player->springs;
    if (own) {
        lmb_springs_apply(player->graph->springs, player->pose, own->place, own->state,
                          own->seconds);
        own->seconds = 0;
    }
}

bool lmb_player_evaluate(lmb_player *player) {
    if (!player || player->is_advancing) {
        return false;
    }
    lmb_player_evaluate_layers(player);
    if (player->graph) {
        lmb_graph_modify(player->graph, &(lmb_graph_subject){&player->clock, player->pose}, 1);
        lmb_player_apply_springs(player);
    }
    return true;
}

void lmb_player_make_matrices(const lmb_player *player, lmb_player_scratch *room) {
    lmb_skin_matrices(player->model, joint_matrices(player, room), player->matrices);
}

void lmb_player_refresh(lmb_player *player) {
    if (player) {
        lmb_player_scratch room;
        lmb_player_make_matrices(player, &room);
    }
}

lmb_box lmb_player_bounds(lmb_player *player) {
    lmb_player_scratch room;
    return player ? lmb_skin_bounds(player->model, joint_matrices(player, &room)) : LMB_BOX_EMPTY;
}

/* ---- Whole updates ---- */

void lmb_player_prefetch_clock(const lmb_player *player) {
    lmb_prefetch(player->layers, (size_t)player->clock.layer_count * sizeof(lmb_layer));
    if (player->clock.paths) {
        lmb_prefetch(player->clock.paths, offsetof(lmb_root_paths, paths[USUAL_PATHS]));
    }
    if (!player->detail.unseen && !(player->detail.interval_seconds > 0)) {
        lmb_prefetch(player->pose, lmb_pose_size(&player->model->skeleton));
    }
}

void lmb_player_prefetch_matrices(const lmb_player *player) {
    lmb_prefetch(player->matrices,
                 (size_t)player->model->sections.counts.bind_joints * sizeof(lmb_matrix));
}

/* What is left over counts towards the next pose, so that the rate holds at any frame rate. */
bool lmb_player_is_due(lmb_player *player, float seconds) {
    const float interval = player->detail.interval_seconds;
    if (player->detail.unseen) {
        player->unposed_seconds = FLT_MAX;
        return false;
    }
    const float waited = player->unposed_seconds + lmb_max(seconds, 0);
    const bool is_due = waited >= interval;
    player->unposed_seconds = !is_due ? waited : waited < 2 * interval ? waited - interval : 0;
    return is_due;
}

bool lmb_player_update(lmb_player *player, float seconds) {
    if (!player || player->is_advancing) {
        return false;
    }
    lmb_player_prefetch_clock(player);
    lmb_player_advance(player, seconds);
    if (lmb_player_is_due(player, seconds)) {
        lmb_player_prefetch_matrices(player);
        lmb_player_evaluate(player);
        lmb_player_refresh(player);
    }
    return true;
}

const lmb_matrix *lmb_player_matrices(const lmb_player *player) {
    return player ? player->matrices : NULL;
}

lmb_pose *lmb_player_pose(lmb_player *player) {
    return player ? player->pose : NULL;
}

lmb_movement lmb_player_movement(const lmb_player *player) {
    return player ? player->clock.movement : (lmb_movement){0};
}

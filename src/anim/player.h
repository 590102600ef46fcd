/* The inside of a player: a clock, and the pose and matrices that come of it.
 *
 * player.c has the steps of an update, player_batch.c takes many through them, player_create.c
 * makes a player, player_control.c steers one, and player_save.c and player_take_over.c carry its
 * state elsewhere. */
#ifndef LMB_ANIM_PLAYER_H
#define LMB_ANIM_PLAYER_H

#include "anim/clock.h"
#include "anim/graph.h"
#include "anim/springs.h"
#include "model/model.h"

enum {
    LMB_SCRATCH_POSES = 5,
    LMB_STACK_POSE_BYTES = 9 * 1024 /* 224 joints, or 192 and 368 morphs */
};

typedef struct lmb_held_morph {
    float weight, share;
} lmb_held_morph;

/* What a graph's springs remember. It is all floats, which are saved as they are. */
typedef struct lmb_player_springs {
    lmb_movement place;
    float seconds; /* since they last moved */
    float state[];
} lmb_player_springs;

/* One block holds this, its layers, and all that it points to. */
struct lmb_player {
    lmb_clock clock; /* first, so that its address is the player's */
    const lmb_model *model;
    const lmb_graph *graph; /* or NULL */
    lmb_pose *pose;
    lmb_matrix *matrices;
    lmb_held_morph *morphs;
    uint8_t *gaps;               /* if inertial: two poses for each layer */
    uint8_t *own_scratch;        /* if the rig is too large for the stack */
    lmb_player_springs *springs; /* if its graph has any */
    lmb_detail_desc detail;
    float unposed_seconds; /* since an update last made the pose */
    bool holds_morphs, is_advancing;
    lmb_layer layers[];
};

static inline size_t lmb_player_springs_size(const lmb_graph *graph) {
    return graph && graph->springs
               ? sizeof(lmb_player_springs) + (size_t)graph->springs->state_floats * sizeof(float)
               : 0;
}

/* A layer's gap at its last cut, or with `is_later`, a moment after it. */
static inline lmb_pose *lmb_player_gap(const lmb_player *player, int layer, bool is_later) {
    const size_t index = 2 * (size_t)layer + is_later;
    return (lmb_pose *)(player->gaps + index * lmb_pose_size(player->pose->skeleton));
}

/* The inverse of lmb_playable_clip(), or -1 for a clip that is not one of the model's own. */
static inline int lmb_index_of_clip(const lmb_model *model, const lmb_clip *clip) {
    const int count = model->sections.counts.clips;
    const bool is_image = clip && lmb_is_mirror_image(clip);
    const uintptr_t index =
        ((uintptr_t)(is_image ? clip->mirrored : clip) - (uintptr_t)model->clips) / sizeof *clip;
    return index < (uintptr_t)count ? (int)index + (is_image ? count : 0) : -1;
}

/* `clip` is the motion's first, if there is a motion. */
static inline bool lmb_player_can_play(const lmb_player *player, const lmb_clip *clip,
                                       const lmb_motion *motion) {
    return lmb_skeletons_match(clip->skeleton, &player->model->skeleton) &&
           (!motion || lmb_motion_last_parameter(motion) < player->clock.parameter_count);
}

/* Before a clip or a motion of the game's starts, whose clips may lie where freed ones did. */
void lmb_player_forget_paths(const lmb_player *player, const lmb_clip *clip,
                             const lmb_motion *motion);

lmb_inertial_cut_fn lmb_player_cut_with_inertia;

/* Whether an update that has advanced by `seconds` is to make a pose, at the player's detail. */
bool lmb_player_is_due(lmb_player *player, float seconds);

/* The last of a graph's modifiers. */
void lmb_player_apply_springs(const lmb_player *player);

/* Room for what lasts for one call. On the stack it stays in the cache from player to player. */
typedef struct lmb_player_scratch {
    _Alignas(lmb_row) uint8_t stack[LMB_SCRATCH_POSES * LMB_STACK_POSE_BYTES];
} lmb_player_scratch;

/* In a crowd a player is seldom in the cache, and its memory comes sooner if it is asked for a step
 * ahead. The first also asks for the pose, if every update makes one. */
void lmb_player_prefetch_clock(const lmb_player *player);
void lmb_player_prefetch_matrices(const lmb_player *player);

/* lmb_player_evaluate(), up to the graph's modifiers. */
void lmb_player_evaluate_layers(const lmb_player *player);

void lmb_player_make_matrices(const lmb_player *player, lmb_player_scratch *room);

#endif

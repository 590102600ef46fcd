/* The inside of a player. player.c makes and steers one, player_clock.c moves it on in time, and
 * player_pose.c turns its state into a pose, which depends on nothing else. */
#ifndef LMB_ANIM_PLAYER_H
#define LMB_ANIM_PLAYER_H

#include "anim/machine.h"
#include "anim/motion.h"
#include "anim/pose.h"

enum {
    LMB_MAX_TRACKS = 4, /* the last one's fade waits, with no weight, for room to start */
    LMB_SCRATCH_POSES = 5,
    LMB_STACK_POSE_BYTES = 9 * 1024 /* 224 joints, or 192 and 368 morphs */
};

/* One thing that is playing. With no clip, it is a stretch of nothing. */
typedef struct lmb_track {
    const lmb_clip *clip; /* the motion's first, if there is a motion */
    const lmb_motion *motion;
    lmb_phase phase;
    float speed;
    float fade, fade_per_second; /* over the tracks before it; the first is always at 1 */
    uint8_t wrap, easing;
} lmb_track;

typedef struct lmb_layer {
    lmb_layer_desc desc;
    float weight, speed;
    int state;
    uint32_t triggers;                /* of this update, that its machine has not used up */
    uint8_t track_count;              /* at least 1 */
    bool has_lapped;                  /* the newest track has just reached a seam */
    lmb_track tracks[LMB_MAX_TRACKS]; /* oldest first */
} lmb_layer;

typedef struct lmb_held_morph {
    float weight, share;
} lmb_held_morph;

/* One block holds this, its layers, and all that it points to. */
struct lmb_player {
    const lmb_model *model;
    lmb_pose *pose;
    lmb_matrix *matrices;
    float *parameters;
    lmb_held_morph *morphs;
    lmb_pose *gaps[2];    /* if inertial: at the last cut, and a moment after it */
    uint8_t *own_scratch; /* if the rig is too large for the stack */
    lmb_event_fn *on_event;
    void *context;
    lmb_root root;
    lmb_movement movement;
    float gap_seconds, gap_fade_seconds;
    int gap_layer;
    uint32_t triggers;
    int layer_count, parameter_count;
    bool holds_morphs, is_updating;
    lmb_layer layers[];
};

/* Poses that last for one call. On the stack they stay in the cache from player to player. */
typedef struct lmb_scratch {
    lmb_pose *poses[LMB_SCRATCH_POSES];
    _Alignas(lmb_row) uint8_t stack[LMB_SCRATCH_POSES * LMB_STACK_POSE_BYTES];
} lmb_scratch;

void lmb_scratch_init(lmb_scratch *scratch, const lmb_player *player);

static inline lmb_track *lmb_newest_track(lmb_layer *layer) {
    return &layer->tracks[layer->track_count - 1];
}

/* Where a time in its first clip puts a track. */
lmb_phase lmb_phase_at(const lmb_track *track, float seconds);

/* Whether a track plays once, and is at the end that it runs towards. */
bool lmb_is_finished(const lmb_layer *layer, const lmb_track *track);

/* The clips of a track, and their weights at the player's parameters. */
typedef struct lmb_mix {
    int count;
    const lmb_motion_clip *clips;
    lmb_motion_clip only;
    float weights[LMB_MAX_MOTION_CLIPS];
    double cycles_per_second; /* at the track's and the layer's speeds */
} lmb_mix;

void lmb_mix_track(lmb_mix *mix, const lmb_player *player, const lmb_layer *layer,
                   const lmb_track *track);

/* A span of a track, in one of its clips. */
static inline lmb_span lmb_span_in_clip(const lmb_span *span, const lmb_motion_clip *entry) {
    return entry->offset_seconds == 0
               ? *span
               : lmb_span_shift(span,
                                (double)entry->offset_seconds * lmb_cycles_per_second(entry->clip));
}

/* Each track's share of its layer, `seconds` from now. They add up to 1. */
void lmb_share_tracks(const lmb_layer *layer, float seconds, float shares[LMB_MAX_TRACKS]);

/* Starts what a state plays, on the layer that `desc` names. Both are known to be right. */
void lmb_player_start(lmb_player *player, const lmb_state *what, const lmb_play_desc *desc,
                      const lmb_scratch *scratch);

void lmb_player_advance(lmb_player *player, double seconds, const lmb_scratch *scratch);

/* Replaces a layer's only track, and keeps the gap that this leaves. */
void lmb_player_cut_with_inertia(lmb_player *player, lmb_track *track, const lmb_track *next,
                                 float fade_seconds, const lmb_scratch *scratch);

/* Makes the pose and the matrices. */
void lmb_player_show(lmb_player *player, const lmb_scratch *scratch);

#endif

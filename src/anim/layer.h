/* One layer of a clock: the tracks that play on it, and the fades between them. */
#ifndef LMB_ANIM_LAYER_H
#define LMB_ANIM_LAYER_H

#include "anim/machine.h"
#include "anim/motion.h"
#include "anim/plan.h"

enum {
    LMB_MAX_TRACKS = 4 /* the last one's fade waits, with no weight, for room to start */
};

/* One thing that is playing. With no clip, it is a stretch of nothing. */
typedef struct lmb_track {
    const lmb_clip *clip; /* the motion's first, if there is a motion */
    const lmb_motion *motion;
    lmb_phase phase;
    lmb_vec2 point; /* of the blend space. A track that fades out stays where it was last shown. */
    float speed;
    float fade, fade_per_second; /* over the tracks before it; the first is always at 1 */
    uint8_t wrap, easing;
    bool has_heard_seam; /* it came to rest on one, and the events there have been delivered */
} lmb_track;

typedef struct lmb_layer {
    const lmb_mask *mask;
    const lmb_pose *reference;
    const lmb_machine *machine;
    float weight, speed;
    float gap_seconds, gap_fade_seconds; /* of an inertial fade, while the first is the less */
    float return_seconds;                /* the fade from an interlude back to the machine */
    int state;
    int transition;        /* that started the newest track, or -1 */
    uint32_t triggers;     /* that are raised, and that its machine has not used up */
    uint32_t open_ranges;  /* as the game has been told */
    uint32_t stale_ranges; /* those of them that a track before the newest opened */
    uint8_t track_count;   /* at least 1 */
    uint8_t lay;           /* the lmb_op_kind that lays it over those before it */
    bool has_lapped;       /* the newest track has just reached a seam */
    bool is_interlude;     /* the game started the newest track, in the machine's stead */
    lmb_track tracks[LMB_MAX_TRACKS]; /* oldest first */
} lmb_layer;

static inline const lmb_track *lmb_newest_track(const lmb_layer *layer) {
    return &layer->tracks[layer->track_count - 1];
}

static inline bool lmb_has_gap(const lmb_layer *layer) {
    return layer->gap_seconds < layer->gap_fade_seconds;
}

/* Whether nothing shows through a layer, where its mask has the weight 1. */
bool lmb_layer_is_full(const lmb_layer *layer);

static inline bool lmb_layer_is_opaque(const lmb_layer *layer) {
    return !layer->mask && lmb_layer_is_full(layer);
}

void lmb_layer_set_weight(lmb_layer *layer, float weight);

/* ---- Tracks ---- */

/* A track for what a state plays, as it would start on the layer. */
lmb_track lmb_make_track(const lmb_layer *layer, const lmb_state *what, const lmb_play_desc *desc,
                         const float *parameters);

/* Takes a track's point and speed from the parameters that its motion names. */
void lmb_follow_parameters(lmb_track *track, const float *parameters);

/* The state of the layer's machine that plays the same, or -1. */
int lmb_state_of_track(const lmb_layer *layer, const lmb_track *track);

/* Where a time in its first clip puts a track. */
lmb_phase lmb_phase_at(const lmb_track *track, float seconds);

bool lmb_runs_backwards(const lmb_layer *layer, const lmb_track *track);

/* Whether a track plays once, and is at the end that it runs towards. */
bool lmb_is_finished(const lmb_layer *layer, const lmb_track *track);

/* The clips of a track, and their weights. */
typedef struct lmb_mix {
    int count;
    const lmb_cycle *cycles;
    lmb_cycle only;
    float weights[LMB_MAX_MOTION_CLIPS];
    double cycles_per_second; /* at the track's and the layer's speeds */
} lmb_mix;

void lmb_mix_track(lmb_mix *mix, const lmb_layer *layer, const lmb_track *track);

/* ---- Fades ---- */

void lmb_layer_cut_to(lmb_layer *layer, const lmb_track *track);
void lmb_layer_fade_to(lmb_layer *layer, const lmb_track *track, float fade_seconds);

/* Each track's share of its layer, `seconds` from now. They add up to 1. */
void lmb_share_tracks(const lmb_layer *layer, float seconds, float shares[LMB_MAX_TRACKS]);

/* Until the first of its fades ends, or infinity. */
double lmb_seconds_to_end_of_fade(const lmb_layer *layer);

void lmb_advance_fades(lmb_layer *layer, double seconds);

#endif

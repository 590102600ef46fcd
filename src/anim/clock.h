/* A player's clock knows time, and nothing of poses. It runs the machines, delivers the events and
 * adds up the root motion. clock_plan.h turns its state into a plan. */
#ifndef LMB_ANIM_CLOCK_H
#define LMB_ANIM_CLOCK_H

#include "anim/layer.h"
#include "anim/root_path.h"

typedef struct lmb_clock lmb_clock;

/* Cuts a layer to a track, and keeps the gap that this leaves, which takes poses. */
typedef void lmb_inertial_cut_fn(lmb_clock *clock, int layer, const lmb_track *track);

struct lmb_clock {
    lmb_layer *layers;
    float *parameters;     /* as the game set them, which conditions test */
    float *damped;         /* as motions follow them; the same array unless a graph damps */
    lmb_root_paths *paths; /* NULL if nothing has root motion */
    lmb_inertial_cut_fn *inertial_cut; /* NULL for cross-fades */
    lmb_event_fn *on_event;
    void *context;
    lmb_movement movement; /* of the last advance */
    uint32_t triggers;     /* raised since then */
    int first_range_id;    /* as in lmb_listener */
    int layer_count, parameter_count;
    unsigned root_parts; /* of a track that does not say */
};

static inline unsigned lmb_root_parts_of(const lmb_clock *clock, const lmb_track *track) {
    return track->motion && track->motion->root_parts >= 0 ? (unsigned)track->motion->root_parts
                                                           : clock->root_parts;
}

/* The last layer, up to `last`, that nothing shows through; or -1. */
int lmb_clock_last_opaque(const lmb_clock *clock, int last);

/* Starts what the game asks for, on the layer that `desc` names. Both are known to be right. */
void lmb_clock_play(lmb_clock *clock, const lmb_state *what, const lmb_play_desc *desc);

/* Likewise, a state of the layer's machine. */
void lmb_clock_enter(lmb_clock *clock, int state, const lmb_play_desc *desc);

/* `waiting` are the triggers from earlier that may still be used. */
void lmb_clock_advance(lmb_clock *clock, double seconds, uint32_t waiting);

#endif

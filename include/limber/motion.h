/* A motion is a clip with events, or several clips that blend in step: a blend space.
 *
 * It never changes, so any number of threads and characters can share one. */
#ifndef LIMBER_MOTION_H
#define LIMBER_MOTION_H

#include "limber/pose.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct lmb_motion lmb_motion;

#define LMB_MAX_MOTION_CLIPS 32

/* A clip, and the point of the blend space at which it plays alone. With the same `y` for every
 * clip, the space has one dimension. */
typedef struct lmb_motion_clip {
    const lmb_clip *clip;
    float x, y;           /* in the units of your parameters, such as metres per second */
    float offset_seconds; /* where its cycle starts when it loops, to bring its feet into step */
} lmb_motion_clip;

/* A moment that you want to hear of, such as a footstep. */
typedef struct lmb_event {
    float seconds; /* into the cycle of the first clip; the other clips are in step with that */
    int id;        /* yours to choose */
} lmb_event;

typedef void lmb_event_fn(void *context, const lmb_event *event);

typedef struct lmb_motion_desc {
    const lmb_motion_clip *clips;
    int clip_count;
    int x_parameter, y_parameter; /* which of a player's parameters choose the point */
    const lmb_event *events;      /* in any order */
    int event_count;
    lmb_allocator allocator;

    /* Says that each clip's point is its velocity. The blend then moves at exactly the velocity
     * that the parameters ask for. Outside the space, it plays faster or slower to do so. */
    bool by_velocity;

    /* For each event, the index of the clip that it belongs to. A player delivers the event only
     * while that clip has weight. -1 is for an event of the whole cycle, such as a footstep. The
     * default is -1 for all. */
    const int *event_clips;
} lmb_motion_desc;

/* The arrays are copied. The clips must outlive the motion. Returns NULL on failure. */
LMB_API lmb_motion *lmb_motion_create(const lmb_motion_desc *desc, lmb_error *error);

/* Frees a motion. NULL is allowed. */
LMB_API void lmb_motion_destroy(lmb_motion *motion);

/* Writes each clip's weight at a point; they add up to 1. Returns the seconds that a cycle takes
 * there, or 0 if given NULL. */
LMB_API float lmb_motion_weights(const lmb_motion *motion, float x, float y, float *weights);

/* Calls the handler for each event between two times of the first clip, in the order that they are
 * passed, backwards too. An event at `from_seconds` counts, and one at `to_seconds` is left to the
 * next span unless the clip ends there. A span is cut short at 65,536 cycles. */
LMB_API void lmb_motion_events(const lmb_motion *motion, double from_seconds, double to_seconds,
                               lmb_wrap wrap, lmb_event_fn *handler, void *context);

#ifdef __cplusplus
}
#endif
#endif

#ifndef LMB_ANIM_MOTION_H
#define LMB_ANIM_MOTION_H

#include "anim/span.h"
#include "limber/motion.h"
#include "model/clip.h"

struct lmb_motion {
    int clip_count, event_count;
    int x_parameter, y_parameter;
    lmb_vec2 least, most; /* the corners of the space */
    lmb_event *events;    /* in order of time */
    lmb_motion_clip clips[];
};

/* How often a clip repeats. A single frame counts as a thirtieth of a second. */
static inline double lmb_cycles_per_second(const lmb_clip *clip) {
    return clip->record->seconds > 0 ? 1 / (double)clip->record->seconds : 30;
}

static inline int lmb_motion_last_parameter(const lmb_motion *motion) {
    return motion->x_parameter > motion->y_parameter ? motion->x_parameter : motion->y_parameter;
}

/* lmb_motion_weights(), which returns cycles per second. */
double lmb_motion_weigh(const lmb_motion *motion, lmb_vec2 point, float *weights);

void lmb_motion_events_over(const lmb_motion *motion, const lmb_span *span, lmb_event_fn *handler,
                            void *context);

#endif

#ifndef LMB_ANIM_MOTION_H
#define LMB_ANIM_MOTION_H

#include "anim/blend_space.h"
#include "anim/span.h"
#include "model/clip.h"
#include "model/graph.h"

/* A clip, and how a loop of it lies in the motion's cycle. */
typedef struct lmb_cycle {
    const lmb_clip *clip;
    double offset;   /* the share of the clip at which the cycle starts */
    double middle;   /* the share of it that the first half of the cycle takes; usually a half */
    lmb_vec2 stride; /* as in lmb_state_clip_record */
} lmb_cycle;

/* The events of a motion, or of a bare clip. */
typedef struct lmb_event_list {
    float seconds; /* that the cycle lasts */
    int count;
    const lmb_event *events;     /* in order of time */
    const lmb_event_role *roles; /* one for each, or NULL if all are plain events */
} lmb_event_list;

struct lmb_motion {
    int clip_count;
    int x_parameter, y_parameter;
    bool by_velocity, has_ranges;
    lmb_graph_value speed; /* of a graph's state; otherwise its factor is 1, with no parameter */
    int root_parts;        /* likewise; otherwise -1, for the player's */
    float first_footfall;  /* likewise; otherwise 0 */
    lmb_event_list events;
    lmb_blend_space space;
    lmb_cycle cycles[];
};

/* How often a clip repeats. A single frame counts as a thirtieth of a second. */
static inline double lmb_cycles_per_second(const lmb_clip *clip) {
    return clip->record->seconds > 0 ? 1 / (double)clip->record->seconds : 30;
}

static inline float lmb_seconds_in_clip(const lmb_clip *clip, lmb_phase phase) {
    return (float)(lmb_phase_in_clip(phase) * (double)clip->record->seconds);
}

static inline int lmb_motion_last_parameter(const lmb_motion *motion) {
    return motion->x_parameter > motion->y_parameter ? motion->x_parameter : motion->y_parameter;
}

/* lmb_motion_weights(), which returns cycles per second. */
double lmb_motion_weigh(const lmb_motion *motion, lmb_vec2 point, float *weights);

/* A span of the motion's cycle, in one of its clips. */
lmb_span lmb_span_in_clip(const lmb_span *span, const lmb_cycle *cycle);

/* The same for a single moment. */
lmb_phase lmb_phase_in_cycle(lmb_phase phase, lmb_wrap wrap, const lmb_cycle *cycle);

#endif

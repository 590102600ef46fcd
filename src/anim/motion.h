#ifndef LMB_ANIM_MOTION_H
#define LMB_ANIM_MOTION_H

#include "anim/blend_space.h"
#include "anim/span.h"
#include "model/clip.h"

/* A clip, and how a loop of it lies in the motion's cycle. */
typedef struct lmb_cycle {
    const lmb_clip *clip;
    double offset; /* the share of the clip at which the cycle starts */
    double middle; /* the share of it that the first half of the cycle takes; usually a half */
} lmb_cycle;

typedef enum lmb_cue_kind {
    LMB_CUE_EVENT,
    LMB_CUE_RANGE_START,
    LMB_CUE_RANGE_END
} lmb_cue_kind;

/* What an event stands for. At the edge of a range, its id is the number of the range. */
typedef struct lmb_cue {
    lmb_cue_kind kind;
    int clip; /* it is heard only while this clip has weight; -1 for always */
} lmb_cue;

/* The events of a motion, or of a bare clip. */
typedef struct lmb_event_list {
    float seconds; /* that the cycle lasts */
    int count;
    const lmb_event *events; /* in order of time */
    const lmb_cue *cues;     /* one for each, or NULL if all are plain events */
} lmb_event_list;

/* What a graph's state can say, and a game's own motion cannot. */
typedef struct lmb_motion_options {
    int speed_parameter; /* multiplies `speed`; or -1 */
    float speed;
    int root_parts; /* or -1 for the player's */
} lmb_motion_options;

struct lmb_motion {
    int clip_count;
    int x_parameter, y_parameter;
    bool by_velocity, has_ranges;
    lmb_motion_options options;
    lmb_event_list events;
    lmb_blend_space space;
    lmb_cycle cycles[];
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

/* A span of the motion's cycle, in one of its clips. */
lmb_span lmb_span_in_clip(const lmb_span *span, const lmb_cycle *cycle);

#endif

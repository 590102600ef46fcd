/* Delivers a motion's events, and opens and closes its ranges. */
#ifndef LMB_ANIM_EVENTS_H
#define LMB_ANIM_EVENTS_H

#include "anim/motion.h"

enum {
    LMB_MOST_EVENT_LAPS = 65536
};

typedef struct lmb_listener {
    lmb_event_fn *handler; /* NULL still keeps count of the ranges */
    void *context;
    uint32_t silent_clips; /* a bit for each of the motion's that has no weight */
    uint32_t open_ranges;
    int first_range_id; /* range r starts with the event of this id + 2r, and ends with the next */
} lmb_listener;

/* An event at the start of a span counts, and one at its end is left to the next span, unless the
 * clip stops there. These change that. */
typedef struct lmb_span_ends {
    bool skips_start, includes_end;
} lmb_span_ends;

/* Calls the handler for what the span passes, in order. It is cut short at LMB_MOST_EVENT_LAPS. */
void lmb_hear_span(lmb_listener *listener, const lmb_event_list *list, const lmb_span *span,
                   lmb_span_ends ends);

/* A bit for each range that the phase is in. */
uint32_t lmb_ranges_at(const lmb_event_list *list, lmb_phase phase, uint32_t silent_clips);

/* Closes and then opens ranges, until just these are open. */
void lmb_hear_ranges(lmb_listener *listener, uint32_t ranges);

#endif

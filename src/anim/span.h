/* A stretch of time in a clip, counted in cycles, so that clips of any lengths can share one.
 *
 * Whole cycles are kept apart from the phase within one. So a clock never loses precision, and one
 * span ends on the very number that the next starts from: no event falls between them. */
#ifndef LMB_ANIM_SPAN_H
#define LMB_ANIM_SPAN_H

#include "limber/pose.h"

typedef struct lmb_phase {
    double along;      /* the present cycle, from 0 to 1 */
    bool is_returning; /* in every other cycle of a ping-pong */
} lmb_phase;

typedef struct lmb_span {
    lmb_phase from, to;
    double laps; /* how many seams it crosses: a whole number, negative if it runs backwards */
    lmb_wrap wrap;
} lmb_span;

/* Any time as one from 0 to `length`. */
float lmb_wrap_time(float seconds, float length, lmb_wrap wrap);

/* A number of cycles that is not finite counts as 0. */
lmb_span lmb_span_from(lmb_phase from, double cycles, lmb_wrap wrap);

/* Between two times of a clip that is `length` seconds long. Empty if either is not finite. */
lmb_span lmb_span_between(double from_seconds, double to_seconds, float length, lmb_wrap wrap);

/* The same span in a clip whose loop starts `offset` of the way through. */
lmb_span lmb_span_shift(const lmb_span *span, double offset);

/* How far through the clip a phase is, from 0 to 1. */
static inline double lmb_phase_in_clip(lmb_phase phase) {
    return phase.is_returning ? 1 - phase.along : phase.along;
}

#endif

#include "anim/events.h"

#include <math.h>

static double share_of_cycle(const lmb_event_list *list, int index) {
    return list->seconds > 0 ? (double)list->events[index].seconds / (double)list->seconds : 0;
}

static lmb_event_role role_of(const lmb_event_list *list, int index) {
    return list->roles ? list->roles[index] : (lmb_event_role){LMB_EVENT_MOMENT, 0};
}

static bool has_weight(lmb_event_role role, uint32_t silent_clips) {
    return role.clips == 0 || (role.clips & ~silent_clips) != 0;
}

/* ---- Ranges ---- */

static void set_range(lmb_listener *listener, int range, bool is_open) {
    if ((listener->open_ranges >> range & 1) != is_open) {
        listener->open_ranges ^= 1U << range;
        if (listener->handler) {
            const lmb_event edge = {0, listener->first_range_id + 2 * range + !is_open};
            listener->handler(listener->context, &edge);
        }
    }
}

/* A range may run over a loop's seam, so a whole cycle is gone through first. */
uint32_t lmb_ranges_at(const lmb_event_list *list, lmb_phase phase, uint32_t silent_clips) {
    uint32_t ranges = 0;
    for (int i = 0; i < 2 * list->count; i++) {
        const int index = i % list->count;
        const lmb_event_role role = role_of(list, index);
        if (role.kind != LMB_EVENT_MOMENT && has_weight(role, silent_clips) &&
            (i < list->count || share_of_cycle(list, index) <= lmb_phase_in_clip(phase))) {
            const uint32_t bit = 1U << list->events[index].id;
            ranges = role.kind == LMB_EVENT_RANGE_START ? ranges | bit : ranges & ~bit;
        }
    }
    return ranges;
}

void lmb_hear_ranges(lmb_listener *listener, uint32_t ranges) {
    for (int range = 0; (listener->open_ranges & ~ranges) != 0; range++) {
        set_range(listener, range, (listener->open_ranges & ranges) >> range & 1);
    }
    for (int range = 0; listener->open_ranges != ranges; range++) {
        set_range(listener, range, ranges >> range & 1);
    }
}

/* ---- Spans ---- */

/* A run through the clip in one direction. */
typedef struct leg {
    double from, to;
    bool is_forward;
    lmb_span_ends ends;
} leg;

static bool passes(const leg *run, double at) {
    if (at == run->to && run->ends.includes_end) {
        return true;
    }
    return (run->is_forward ? at >= run->from && at < run->to : at <= run->from && at > run->to) &&
           !(at == run->from && run->ends.skips_start);
}

static void hear_leg(lmb_listener *listener, const lmb_event_list *list, const leg *run) {
    for (int i = 0; i < list->count; i++) {
        const int index = run->is_forward ? i : list->count - 1 - i;
        const lmb_event_role role = role_of(list, index);
        if (!passes(run, share_of_cycle(list, index)) ||
            !has_weight(role, listener->silent_clips)) {
            continue;
        }
        if (role.kind != LMB_EVENT_MOMENT) {
            set_range(listener, list->events[index].id,
                      (role.kind == LMB_EVENT_RANGE_START) == run->is_forward);
        } else if (listener->handler) {
            listener->handler(listener->context, &list->events[index]);
        }
    }
}

void lmb_hear_span(lmb_listener *listener, const lmb_event_list *list, const lmb_span *span,
                   lmb_span_ends ends) {
    const bool is_forward = span->laps != 0 ? span->laps > 0 : span->to.along > span->from.along;
    const double seam = is_forward ? 1 : 0;
    const bool is_ping_pong = span->wrap == LMB_WRAP_PING_PONG;
    const bool stops = span->wrap != LMB_WRAP_LOOP && !is_ping_pong && span->to.along == seam &&
                       span->from.along != seam;
    const int laps = (int)fmin(fabs(span->laps), LMB_MOST_EVENT_LAPS);
    for (int lap = 0; lap <= laps && list->count > 0; lap++) {
        const bool is_returning = is_ping_pong && span->from.is_returning != (lap % 2 == 1);
        const lmb_phase from = {lap == 0 ? span->from.along : 1 - seam, is_returning};
        const lmb_phase to = {lap == laps ? span->to.along : seam, is_returning};
        /* Where a ping-pong turns, the next leg starts on the same moment, and delivers it. A span
         * that runs backwards from a seam has a first leg of no length. */
        const bool is_empty_start = lap == 0 && lap < laps && from.along == seam;
        const bool starts = lap == 0 || (lap == 1 && is_ping_pong && span->from.along == seam);
        const bool includes_end = lap < laps
                                      ? !is_ping_pong && !(is_empty_start && ends.skips_start)
                                      : stops || ends.includes_end;
        const leg run = {lmb_phase_in_clip(from),
                         lmb_phase_in_clip(to),
                         is_forward != is_returning,
                         {starts && ends.skips_start, includes_end}};
        hear_leg(listener, list, &run);
    }
}

void lmb_motion_events(const lmb_motion *motion, double from_seconds, double to_seconds,
                       lmb_wrap wrap, lmb_event_fn *handler, void *context) {
    if (motion && handler) {
        const lmb_span span =
            lmb_span_between(from_seconds, to_seconds, motion->events.seconds, wrap);
        lmb_hear_span(&(lmb_listener){.handler = handler, .context = context}, &motion->events,
                      &span, (lmb_span_ends){false, false});
    }
}

#include "anim/motion.h"

#include "base/error.h"
#include "base/maths.h"
#include "base/memory.h"

enum {
    MOST_EVENT_LAPS = 65536
};

/* ---- Making one ---- */

static bool check_clip(const lmb_motion_desc *desc, int index, lmb_error *error) {
    const lmb_motion_clip *entry = &desc->clips[index];
    const char *fault = NULL;
    if (!entry->clip) {
        fault = "is NULL";
    } else if (!lmb_skeletons_match(entry->clip->skeleton, desc->clips[0].clip->skeleton)) {
        fault = "has another skeleton than the first";
    } else if (!isfinite(entry->x) || !isfinite(entry->y) || !isfinite(entry->offset_seconds)) {
        fault = "has a number that is not finite";
    }
    for (int i = 0; i < index && !fault; i++) {
        if (desc->clips[i].x == entry->x && desc->clips[i].y == entry->y) {
            fault = "is at the same point as an earlier one";
        }
    }
    return !fault ||
           lmb_fail(error, LMB_ERROR_ARGUMENT, "lmb_motion_create: clip %d %s", index, fault);
}

static bool check_desc(const lmb_motion_desc *desc, lmb_error *error) {
    if (!desc || !desc->clips || desc->clip_count < 1 || desc->clip_count > LMB_MAX_MOTION_CLIPS) {
        return lmb_fail(error, LMB_ERROR_ARGUMENT, "lmb_motion_create: it takes 1 to %d clips",
                        LMB_MAX_MOTION_CLIPS);
    }
    if (desc->x_parameter < 0 || desc->y_parameter < 0 || desc->event_count < 0 ||
        (desc->event_count > 0 && !desc->events)) {
        return lmb_fail(error, LMB_ERROR_ARGUMENT,
                        "lmb_motion_create: a parameter is negative, or the events are missing");
    }
    for (int i = 0; i < desc->clip_count; i++) {
        if (!check_clip(desc, i, error)) {
            return false;
        }
    }
    const lmb_clip *first = desc->clips[0].clip;
    for (int i = 0; i < desc->event_count; i++) {
        const float seconds = desc->events[i].seconds;
        if (!(seconds >= 0 && seconds <= first->record->seconds)) {
            return lmb_fail(error, LMB_ERROR_ARGUMENT,
                            "lmb_motion_create: event %d is at %g s, and \"%s\" lasts %g s", i,
                            (double)seconds, first->name, (double)first->record->seconds);
        }
    }
    return true;
}

/* By insertion, which keeps events of one time in the order given. */
static void sort_events(lmb_event *sorted, const lmb_event *events, int count) {
    for (int i = 0; i < count; i++) {
        int at = i;
        for (; at > 0 && sorted[at - 1].seconds > events[i].seconds; at--) {
            sorted[at] = sorted[at - 1];
        }
        sorted[at] = events[i];
    }
}

lmb_motion *lmb_motion_create(const lmb_motion_desc *desc, lmb_error *error) {
    if (!check_desc(desc, error)) {
        return NULL;
    }
    lmb_motion *motion = lmb_allocate(
        &desc->allocator, sizeof *motion + (size_t)desc->clip_count * sizeof *desc->clips +
                              (size_t)desc->event_count * sizeof *desc->events);
    if (!motion) {
        lmb_set_error(error, LMB_ERROR_MEMORY, "lmb_motion_create: out of memory");
        return NULL;
    }
    lmb_box space = LMB_BOX_EMPTY;
    for (int i = 0; i < desc->clip_count; i++) {
        space = lmb_box_with_point(space, (lmb_vec3){desc->clips[i].x, desc->clips[i].y, 0});
    }
    *motion = (lmb_motion){.clip_count = desc->clip_count,
                           .event_count = desc->event_count,
                           .x_parameter = desc->x_parameter,
                           .y_parameter = desc->y_parameter,
                           .least = {space.min.x, space.min.y},
                           .most = {space.max.x, space.max.y},
                           .events = (lmb_event *)(motion->clips + desc->clip_count)};
    for (int i = 0; i < desc->clip_count; i++) {
        motion->clips[i] = desc->clips[i];
    }
    sort_events(motion->events, desc->events, desc->event_count);
    return motion;
}

void lmb_motion_destroy(lmb_motion *motion) {
    lmb_release(motion);
}

/* ---- Weights ----
 * Rune Skovbo Johansen's gradient bands: a clip's influence falls in a straight line towards each
 * other clip, and the least of those counts. It needs no triangles, is continuous everywhere, and
 * in one dimension is plain interpolation between neighbours. */

static float influence(const lmb_motion *motion, int index, lmb_vec2 point) {
    const lmb_motion_clip *own = &motion->clips[index];
    const double x = (double)point.x - (double)own->x;
    const double y = (double)point.y - (double)own->y;
    double least = 1;
    for (int i = 0; i < motion->clip_count && least > 0; i++) {
        const double other_x = (double)motion->clips[i].x - (double)own->x;
        const double other_y = (double)motion->clips[i].y - (double)own->y;
        if (i != index) {
            const double band =
                1 - (x * other_x + y * other_y) / (other_x * other_x + other_y * other_y);
            least = band < least ? band : least;
        }
    }
    return least > 0 ? (float)least : 0;
}

double lmb_motion_weigh(const lmb_motion *motion, lmb_vec2 point, float *weights) {
    point.x = lmb_clamp(point.x, motion->least.x, motion->most.x);
    point.y = lmb_clamp(point.y, motion->least.y, motion->most.y);
    float sum = 0; /* the nearest clip alone gives a half or more */
    for (int i = 0; i < motion->clip_count; i++) {
        weights[i] = influence(motion, i, point);
        sum += weights[i];
    }
    double cycles_per_second = 0;
    for (int i = 0; i < motion->clip_count; i++) {
        weights[i] /= sum;
        cycles_per_second += (double)weights[i] * lmb_cycles_per_second(motion->clips[i].clip);
    }
    return cycles_per_second;
}

float lmb_motion_weights(const lmb_motion *motion, float x, float y, float *weights) {
    return motion && weights ? (float)(1 / lmb_motion_weigh(motion, (lmb_vec2){x, y}, weights)) : 0;
}

/* ---- Events ---- */

/* A run through the clip in one direction, which includes its start. */
typedef struct leg {
    double from, to;
    bool is_forward, includes_end;
} leg;

static void deliver(const lmb_motion *motion, leg run, lmb_event_fn *handler, void *context) {
    const double length = (double)motion->clips[0].clip->record->seconds;
    for (int i = 0; i < motion->event_count; i++) {
        const lmb_event *event = &motion->events[run.is_forward ? i : motion->event_count - 1 - i];
        const double at = length > 0 ? (double)event->seconds / length : 0;
        if ((run.is_forward ? at >= run.from && at < run.to : at <= run.from && at > run.to) ||
            (run.includes_end && at == run.to)) {
            handler(context, event);
        }
    }
}

void lmb_motion_events_over(const lmb_motion *motion, const lmb_span *span, lmb_event_fn *handler,
                            void *context) {
    const bool is_forward = span->laps != 0 ? span->laps > 0 : span->to.along > span->from.along;
    const double seam = is_forward ? 1 : 0;
    const bool is_ping_pong = span->wrap == LMB_WRAP_PING_PONG;
    const bool stops = span->wrap != LMB_WRAP_LOOP && !is_ping_pong && span->to.along == seam &&
                       span->from.along != seam;
    const int laps = (int)fmin(fabs(span->laps), MOST_EVENT_LAPS);
    for (int lap = 0; lap <= laps && motion->event_count > 0; lap++) {
        const bool is_returning = is_ping_pong && span->from.is_returning != (lap % 2 == 1);
        const lmb_phase from = {lap == 0 ? span->from.along : 1 - seam, is_returning};
        const lmb_phase to = {lap == laps ? span->to.along : seam, is_returning};
        /* Where a ping-pong turns, the next leg starts on the same moment, and delivers it. */
        const leg run = {lmb_phase_in_clip(from), lmb_phase_in_clip(to), is_forward != is_returning,
                         lap < laps ? !is_ping_pong : stops};
        deliver(motion, run, handler, context);
    }
}

void lmb_motion_events(const lmb_motion *motion, double from_seconds, double to_seconds,
                       lmb_wrap wrap, lmb_event_fn *handler, void *context) {
    if (motion && handler) {
        const lmb_span span = lmb_span_between(from_seconds, to_seconds,
                                               motion->clips[0].clip->record->seconds, wrap);
        lmb_motion_events_over(motion, &span, handler, context);
    }
}

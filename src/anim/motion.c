#include "anim/motion.h"

#include "base/error.h"
#include "base/maths.h"
#include "base/memory.h"

/* Beyond its fastest clip, a space by velocity plays faster, up to this many times. */
static const double MOST_HURRY = 4;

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
        if (desc->event_clips &&
            (desc->event_clips[i] < -1 || desc->event_clips[i] >= desc->clip_count)) {
            return lmb_fail(error, LMB_ERROR_ARGUMENT,
                            "lmb_motion_create: event %d is of a clip that there is not", i);
        }
    }
    return true;
}

/* By insertion, which keeps events of one time in the order given. */
static lmb_event_list sort_events(lmb_event *events, const lmb_motion_desc *desc) {
    lmb_event_role *roles = (lmb_event_role *)(events + desc->event_count);
    for (int i = 0; i < desc->event_count; i++) {
        int at = i;
        for (; at > 0 && events[at - 1].seconds > desc->events[i].seconds; at--) {
            events[at] = events[at - 1];
            roles[at] = roles[at - 1];
        }
        events[at] = desc->events[i];
        const int clip = desc->event_clips ? desc->event_clips[i] : -1;
        roles[at] = (lmb_event_role){LMB_EVENT_MOMENT, clip >= 0 ? 1U << clip : 0};
    }
    return (lmb_event_list){desc->clips[0].clip->record->seconds, desc->event_count, events, roles};
}

lmb_motion *lmb_motion_create(const lmb_motion_desc *desc, lmb_error *error) {
    if (!check_desc(desc, error)) {
        return NULL;
    }
    lmb_motion *motion =
        lmb_allocate(&desc->allocator,
                     sizeof *motion + (size_t)desc->clip_count * sizeof(lmb_cycle) +
                         (size_t)desc->event_count * (sizeof(lmb_event) + sizeof(lmb_event_role)));
    if (!motion) {
        lmb_set_error(error, LMB_ERROR_MEMORY, "lmb_motion_create: out of memory");
        return NULL;
    }
    *motion = (lmb_motion){.clip_count = desc->clip_count,
                           .x_parameter = desc->x_parameter,
                           .y_parameter = desc->y_parameter,
                           .by_velocity = desc->by_velocity,
                           .speed = {1, -1},
                           .root_parts = -1};
    lmb_blend_space_init(&motion->space, desc->clips, desc->clip_count);
    if (desc->by_velocity) {
        lmb_blend_space_triangulate(&motion->space);
    }
    for (int i = 0; i < desc->clip_count; i++) {
        const lmb_motion_clip *entry = &desc->clips[i];
        motion->cycles[i] =
            (lmb_cycle){entry->clip,
                        (double)entry->offset_seconds * lmb_cycles_per_second(entry->clip),
                        0.5,
                        {0, 0}};
    }
    motion->events = sort_events((lmb_event *)(motion->cycles + desc->clip_count), desc);
    return motion;
}

void lmb_motion_destroy(lmb_motion *motion) {
    lmb_release(motion);
}

/* ---- Weights ---- */

/* How much faster than `reached` a velocity is, along it. */
static double hurry(const lmb_blend_space *space, lmb_vec2 wanted, double x, double y) {
    const double wanted_x = space->least.x < space->most.x ? (double)wanted.x : x;
    const double wanted_y = space->least.y < space->most.y ? (double)wanted.y : y;
    const double squared = x * x + y * y;
    const double ratio = squared > 1e-12 ? (wanted_x * x + wanted_y * y) / squared : 1;
    return ratio > MOST_HURRY ? MOST_HURRY : ratio > 0 ? ratio : 0;
}

/* A clip with the velocity v and f cycles a second goes v / f in a cycle. So with weights w, a
 * blend at the rate r goes at r * sum(w v / f). Given shares u for which sum(u v) is the velocity
 * wanted, that is met by r = sum(u f) and w = u f / r. */
static double weigh_by_velocity(const lmb_motion *motion, lmb_vec2 point, float *weights) {
    double rate = 0;
    double x = 0;
    double y = 0;
    for (int i = 0; i < motion->clip_count; i++) {
        const lmb_clip *clip = motion->cycles[i].clip;
        x += (double)weights[i] * (double)motion->space.points[i].x;
        y += (double)weights[i] * (double)motion->space.points[i].y;
        /* A single frame has no pace of its own to give to the others. */
        weights[i] *= clip->record->seconds > 0 ? (float)lmb_cycles_per_second(clip) : 1;
        rate += (double)weights[i];
    }
    for (int i = 0; i < motion->clip_count; i++) {
        weights[i] /= (float)rate;
    }
    return rate * hurry(&motion->space, point, x, y);
}

double lmb_motion_weigh(const lmb_motion *motion, lmb_vec2 point, float *weights) {
    lmb_blend_space_weigh(&motion->space, point, weights);
    if (motion->by_velocity) {
        return weigh_by_velocity(motion, point, weights);
    }
    double cycles_per_second = 0;
    for (int i = 0; i < motion->clip_count; i++) {
        if (weights[i] > 0) {
            cycles_per_second += (double)weights[i] * lmb_cycles_per_second(motion->cycles[i].clip);
        }
    }
    return cycles_per_second;
}

float lmb_motion_weights(const lmb_motion *motion, float x, float y, float *weights) {
    return motion && weights ? (float)(1 / lmb_motion_weigh(motion, (lmb_vec2){x, y}, weights)) : 0;
}

/* ---- Time ---- */

/* Stretches each half of a cycle to the part of the clip that it stands for. */
static double warp(double along, double middle) {
    return along < 0.5 ? 2 * along * middle : 1 - 2 * (1 - along) * (1 - middle);
}

lmb_phase lmb_phase_in_cycle(lmb_phase phase, lmb_wrap wrap, const lmb_cycle *cycle) {
    if (wrap != LMB_WRAP_LOOP) {
        return phase;
    }
    phase.along = cycle->middle != 0.5 ? warp(phase.along, cycle->middle) : phase.along;
    return cycle->offset == 0 ? phase : lmb_span_from(phase, cycle->offset, wrap).to;
}

lmb_span lmb_span_in_clip(const lmb_span *span, const lmb_cycle *cycle) {
    lmb_span own = *span;
    if (span->wrap == LMB_WRAP_LOOP && cycle->middle != 0.5) {
        own.from.along = warp(span->from.along, cycle->middle);
        own.to.along = warp(span->to.along, cycle->middle);
    }
    return cycle->offset == 0 ? own : lmb_span_shift(&own, cycle->offset);
}

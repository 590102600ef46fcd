/* An advance is cut into steps at each moment where something is decided, such as the end of a clip
 * that a machine waits for. That is why one long update equals many short ones. */
#include "anim/clock.h"

#include "anim/events.h"
#include "anim/mask.h"
#include "anim/movement.h"
#include "base/maths.h"

/* After this many, the rest of an advance is one step, so that none takes long. */
enum {
    MOST_STEPS = 4096
};

static const float SHORTEST_FADE = 1e-6F;

/* Root motion is blended as if each clip kept one velocity and rate of turn through a step. An
 * update at 10 Hz is still one step. */
static const double LONGEST_BLENDED_STEP = 1.0 / 8;

static const float MOST_STRIDES = 0x1p40F; /* in a step, so that the distance stays finite */

static const double NEAR_SEAM = 1e-9; /* in cycles; far more than rounding */

int lmb_clock_last_opaque(const lmb_clock *clock, int last) {
    while (last >= 0 && !lmb_layer_is_opaque(&clock->layers[last])) {
        last--;
    }
    return last;
}

/* ---- Starting tracks ---- */

static void start(lmb_clock *clock, const lmb_state *what, const lmb_play_desc *desc) {
    lmb_layer *layer = &clock->layers[desc->layer];
    const lmb_track track = lmb_make_track(layer, what, desc, clock->damped);
    layer->has_lapped = layer->is_interlude = false;
    layer->transition = -1;
    layer->stale_ranges = layer->open_ranges;
    if (desc->fade_seconds < SHORTEST_FADE) {
        lmb_layer_cut_to(layer, &track);
    } else if (clock->inertial_cut) {
        clock->inertial_cut(clock, desc->layer, &track);
        layer->gap_fade_seconds = desc->fade_seconds;
    } else {
        lmb_layer_fade_to(layer, &track, desc->fade_seconds);
    }
}

void lmb_clock_enter(lmb_clock *clock, int state, const lmb_play_desc *desc) {
    lmb_layer *layer = &clock->layers[desc->layer];
    LMB_ASSERT(layer->machine && state >= 0 && state < layer->machine->state_count);
    layer->state = state;
    start(clock, &layer->machine->states[state], desc);
}

/* On a machine's layer it is an interlude, and stopping one hands the layer back. */
void lmb_clock_play(lmb_clock *clock, const lmb_state *what, const lmb_play_desc *desc) {
    lmb_layer *layer = &clock->layers[desc->layer];
    if (layer->is_interlude && lmb_newest_track(layer)->clip && !what->clip && !what->motion) {
        lmb_clock_enter(clock, layer->state, desc);
        return;
    }
    start(clock, what, desc);
    layer->is_interlude = layer->machine != NULL;
    layer->return_seconds = desc->fade_seconds;
}

/* ---- Machines ---- */

/* A track that repeats, and is on a seam, has a whole cycle to go. */
static double progress_of(const lmb_layer *layer, const lmb_track *track) {
    const bool is_backwards = lmb_runs_backwards(layer, track);
    const double along = track->phase.along;
    if (track->wrap != LMB_WRAP_CLAMP && along == (is_backwards ? 0 : 1)) {
        return 0;
    }
    return is_backwards ? 1 - along : along;
}

/* How many of the first transitions may be taken now. */
static int open_transitions(const lmb_layer *layer) {
    const bool is_fading = layer->track_count > 1 || lmb_has_gap(layer);
    const uint32_t rule = is_fading && layer->transition >= 0
                              ? layer->machine->transitions[layer->transition].interruption
                              : LMB_INTERRUPTED_BY_ANY;
    return rule == LMB_INTERRUPTED_BY_ANY       ? layer->machine->transition_count
           : rule == LMB_INTERRUPTED_BY_EARLIER ? layer->transition
                                                : 0;
}

/* Returns whether the layer has moved on. */
static bool take_transition(lmb_clock *clock, int index) {
    lmb_layer *layer = &clock->layers[index];
    const lmb_track *newest = lmb_newest_track(layer);
    const bool is_finished = lmb_is_finished(layer, newest);
    const bool was_stopped = layer->is_interlude && !newest->clip;
    lmb_situation situation = {clock->parameters, layer->triggers, progress_of(layer, newest),
                               layer->has_lapped || is_finished || was_stopped,
                               open_transitions(layer)};
    const int chosen = lmb_machine_choose(layer->machine, layer->state, &situation);
    if (chosen >= 0) {
        const lmb_transition_record *taken = &layer->machine->transitions[chosen];
        const lmb_motion *motion = layer->machine->states[taken->to].motion;
        const float start_seconds =
            motion ? taken->enter_at * motion->cycles[0].clip->record->seconds : 0;
        lmb_clock_enter(clock, (int)taken->to,
                        &(lmb_play_desc){.layer = index,
                                         .fade_seconds = taken->fade_seconds,
                                         .easing = (lmb_easing)taken->easing,
                                         .start_seconds = start_seconds,
                                         .in_step = taken->in_step != 0});
        layer->transition = chosen;
        layer->triggers = situation.triggers;
        return true;
    }
    if (layer->is_interlude && is_finished) {
        lmb_clock_enter(clock, layer->state,
                        &(lmb_play_desc){.layer = index,
                                         .fade_seconds = layer->return_seconds,
                                         .easing = (lmb_easing)newest->easing});
        return true;
    }
    return false;
}

static bool is_heard(const lmb_clock *clock, int index) {
    const lmb_layer *layer = &clock->layers[index];
    return layer->weight != 0 && layer->track_count < LMB_MAX_TRACKS &&
           lmb_clock_last_opaque(clock, clock->layer_count - 1) <= index;
}

static uint32_t silent_clips(const lmb_mix *mix) {
    uint32_t silent = ~0U;
    for (int i = 0; i < mix->count; i++) {
        silent ^= mix->weights[i] > 0 ? 1U << i : 0;
    }
    return silent;
}

static lmb_listener listener_of(const lmb_clock *clock, const lmb_layer *layer) {
    return (lmb_listener){clock->on_event, clock->context, 0, layer->open_ranges,
                          clock->first_range_id};
}

/* However a range was entered or left, the game hears of it. */
static void settle_ranges(const lmb_clock *clock, int index) {
    lmb_layer *layer = &clock->layers[index];
    const lmb_track *track = lmb_newest_track(layer);
    uint32_t ranges = 0;
    if (track->motion && track->motion->has_ranges && is_heard(clock, index)) {
        lmb_mix mix;
        lmb_mix_track(&mix, layer, track);
        ranges = lmb_ranges_at(&track->motion->events, track->phase, silent_clips(&mix));
    }
    lmb_listener listener = listener_of(clock, layer);
    lmb_hear_ranges(&listener, layer->open_ranges & ~layer->stale_ranges);
    lmb_hear_ranges(&listener, ranges);
    layer->open_ranges = ranges;
    layer->stale_ranges = 0;
}

/* Transitions come first, so that what they leave does not follow the parameters any further. */
static void decide(lmb_clock *clock) {
    bool has_ranges = false;
    for (int i = 0; i < clock->layer_count; i++) {
        lmb_layer *layer = &clock->layers[i];
        /* One transition can lead straight to another, but not for ever. */
        int left = layer->machine ? layer->machine->state_count : 0;
        while (left > 0 && take_transition(clock, i)) {
            left--;
        }
        layer->has_lapped = false;
        lmb_track *newest = &layer->tracks[layer->track_count - 1];
        if (newest->motion) {
            lmb_follow_parameters(newest, clock->damped);
            has_ranges |= newest->motion->has_ranges;
        }
        has_ranges |= layer->open_ranges != 0;
    }
    for (int i = 0; has_ranges && i < clock->layer_count; i++) {
        settle_ranges(clock, i);
    }
}

/* ---- The length of a step ---- */

/* Signed. A track that is on a seam has a whole cycle to go. */
static double cycles_to_seam(const lmb_track *track, double cycles_per_second) {
    const double along = track->phase.along;
    if (cycles_per_second > 0) {
        return along < 1 ? 1 - along : 1;
    }
    return along > 0 ? -along : -1;
}

static double shorter(double a, double b) {
    return a < b ? a : b;
}

static double seconds_to_decision(const lmb_layer *layer) {
    const lmb_track *newest = lmb_newest_track(layer);
    const double progress = progress_of(layer, newest);
    double mark = lmb_machine_next_mark(layer->machine, layer->state, progress);
    mark = mark == 0 && layer->is_interlude && newest->wrap == LMB_WRAP_CLAMP ? 1 : mark;
    if (mark == 0 || lmb_is_finished(layer, newest)) {
        return HUGE_VAL;
    }
    lmb_mix mix;
    lmb_mix_track(&mix, layer, newest);
    const double rate = mix.cycles_per_second;
    return rate == 0  ? HUGE_VAL
           : mark < 1 ? (mark - progress) / fabs(rate)
                      : cycles_to_seam(newest, rate) / rate;
}

static double limit_step(const lmb_clock *clock, const lmb_layer *layer, double step) {
    if (layer->machine) {
        step = shorter(step, seconds_to_decision(layer));
    }
    const bool waits_for_fade =
        layer->track_count == LMB_MAX_TRACKS ||
        (layer->machine && open_transitions(layer) < layer->machine->transition_count);
    if (waits_for_fade || (clock->paths && layer->track_count > 1)) {
        step = shorter(step, lmb_seconds_to_end_of_fade(layer));
    }
    if (clock->paths) {
        const lmb_track *newest = lmb_newest_track(layer);
        const bool blends_turns = lmb_root_parts_of(clock, newest) & LMB_ROOT_TURNS &&
                                  (clock->layer_count > 1 || layer->weight < 1 || layer->mask ||
                                   (newest->motion && newest->motion->clip_count > 1));
        step = layer->track_count > 1 || blends_turns ? shorter(step, LONGEST_BLENDED_STEP) : step;
    }
    return step;
}

/* ---- A step ---- */

typedef struct step {
    double seconds;
    lmb_twist twist;     /* of the layers so far */
    uint32_t *laps_left; /* for each layer's events, in this advance */
} step;

static lmb_twist add_scaled(lmb_twist sum, lmb_twist more, float factor) {
    return (lmb_twist){lmb_vec3_add(sum.velocity, lmb_vec3_scale(more.velocity, factor)),
                       sum.turn_radians + more.turn_radians * factor};
}

/* How much a layer has to say about where the root goes. */
static float hold_on_root(const lmb_clock *clock, const lmb_layer *layer) {
    return clock->paths && layer->lay != LMB_OP_ADD
               ? layer->weight * lmb_mask_weight(layer->mask, clock->paths->joint)
               : 0;
}

/* The mean of each track's share over a step, by Simpson's rule, which is exact for an easing. */
static void average_shares(const lmb_layer *layer, double seconds, float shares[LMB_MAX_TRACKS]) {
    shares[0] = layer->track_count == 1 ? 1 : 0;
    for (int point = 0; point < 3 && layer->track_count > 1; point++) {
        float then[LMB_MAX_TRACKS];
        lmb_share_tracks(layer, (float)(seconds * point / 2), then);
        for (int i = 0; i < layer->track_count; i++) {
            shares[i] += then[i] * (point == 1 ? 4.0F / 6 : 1.0F / 6);
        }
    }
}

/* A ping-pong retraces its steps, so only a loop gets anywhere by its laps. */
static void add_stride(lmb_movement *moved, const lmb_span *span, lmb_vec2 stride) {
    if (stride.x != 0 || stride.y != 0) {
        const double laps = span->wrap == LMB_WRAP_LOOP ? span->laps : 0;
        const float cycles =
            lmb_clamp((float)(laps + lmb_phase_in_clip(span->to) - lmb_phase_in_clip(span->from)),
                      -MOST_STRIDES, MOST_STRIDES);
        moved->translation.x += stride.x * cycles;
        moved->translation.z += stride.y * cycles;
    }
}

/* Blends the movement of a track's clips into the step's, in place of as much of `beneath`. */
static void move_root(const lmb_clock *clock, const lmb_track *track, const lmb_mix *mix,
                      const lmb_span *span, float share, lmb_twist beneath, step *now) {
    const unsigned parts = lmb_root_parts_of(clock, track);
    for (int i = 0; i < mix->count; i++) {
        const float weight = share * mix->weights[i];
        now->twist = weight > 0 ? add_scaled(now->twist, beneath, -weight) : now->twist;
        if (weight > 0 && parts != 0) {
            const lmb_span own = lmb_span_in_clip(span, &mix->cycles[i]);
            lmb_root_path *path = lmb_root_paths_find(clock->paths, mix->cycles[i].clip);
            lmb_movement moved = lmb_root_path_over(path, &own, parts);
            add_stride(&moved, &own, mix->cycles[i].stride);
            now->twist = add_scaled(now->twist, lmb_twist_from_movement(moved), weight);
        }
    }
}

/* A step that was cut at a seam lands on it exactly, whatever the rounding. */
static lmb_span span_of_step(const lmb_track *track, const lmb_mix *mix, double seconds,
                             bool *laps) {
    const double rate = mix->cycles_per_second;
    const double to_seam = cycles_to_seam(track, rate);
    const double seconds_to_seam = rate != 0 ? to_seam / rate : HUGE_VAL;
    const double cycles = seconds == seconds_to_seam ? to_seam : seconds * rate;
    /* By where it lands, since a step that falls just short can be rounded onto the seam. */
    const double to = track->phase.along + cycles;
    const double seam = track->phase.along + to_seam;
    *laps = rate > 0 ? to >= seam : rate < 0 && to <= seam;
    return lmb_span_from(track->phase, cycles, track->wrap);
}

static lmb_event_list events_of(const lmb_track *track) {
    const lmb_clip *clip = track->clip;
    return track->motion
               ? track->motion->events
               : (lmb_event_list){clip->record->seconds, clip->event_count, clip->events, NULL};
}

/* A seam where a ping-pong turns, or that a loop runs back to, ends a pass: a machine may leave
 * there, so its events cannot be left to the next step. */
static void hear_track(const lmb_clock *clock, int index, const lmb_mix *mix, lmb_span span,
                       const step *now) {
    lmb_layer *layer = &clock->layers[index];
    lmb_track *track = &layer->tracks[layer->track_count - 1];
    if (mix->cycles_per_second == 0) {
        return;
    }
    const bool ends_pass = layer->has_lapped && span.to.along == 0 && span.wrap != LMB_WRAP_CLAMP &&
                           (span.wrap == LMB_WRAP_PING_PONG || mix->cycles_per_second < 0);
    const lmb_span_ends ends = {track->has_heard_seam, ends_pass};
    track->has_heard_seam = ends_pass;
    uint32_t *laps_left = &now->laps_left[index];
    if (*laps_left > 0 && is_heard(clock, index)) {
        span.laps = copysign(fmin(fabs(span.laps), *laps_left), span.laps);
        *laps_left -= (uint32_t)fabs(span.laps);
        lmb_listener listener = listener_of(clock, layer);
        listener.silent_clips = silent_clips(mix);
        const lmb_event_list events = events_of(track);
        lmb_hear_span(&listener, &events, &span, ends);
        layer->open_ranges = listener.open_ranges;
    }
}

/* Most tracks, in most steps, are a plain clip that reaches no seam: then only its phase moves. */
static bool advance_plainly(const lmb_layer *layer, lmb_track *track, double seconds) {
    if (track->motion || !track->clip || track->clip->event_count > 0) {
        return false;
    }
    const double speed = (double)track->speed * (double)layer->speed;
    const double along =
        track->phase.along + seconds * (lmb_cycles_per_second(track->clip) * speed);
    const bool is_clear = along > NEAR_SEAM && along < 1 - NEAR_SEAM;
    track->phase.along = is_clear ? along : track->phase.along;
    return is_clear;
}

static void advance_layer(const lmb_clock *clock, int index, step *now) {
    lmb_layer *layer = &clock->layers[index];
    const float hold = hold_on_root(clock, layer);
    const lmb_twist beneath = now->twist;
    float shares[LMB_MAX_TRACKS] = {0};
    if (hold > 0) {
        average_shares(layer, now->seconds, shares);
    }
    for (int i = 0; i < layer->track_count; i++) {
        lmb_track *track = &layer->tracks[i];
        layer->has_lapped = false;
        if (hold == 0 && advance_plainly(layer, track, now->seconds)) {
            continue;
        }
        lmb_mix mix;
        lmb_mix_track(&mix, layer, track);
        const lmb_span span = span_of_step(track, &mix, now->seconds, &layer->has_lapped);
        track->phase = span.to;
        if (hold > 0) {
            move_root(clock, track, &mix, &span, hold * shares[i], beneath, now);
        }
        if (i == layer->track_count - 1 && track->clip && events_of(track).count > 0) {
            hear_track(clock, index, &mix, span, now);
        }
    }
}

void lmb_clock_advance(lmb_clock *clock, double seconds, uint32_t waiting) {
    LMB_ASSERT(seconds >= 0 && clock->layer_count <= LMB_MAX_LAYERS);
    uint32_t laps_left[LMB_MAX_LAYERS];
    for (int i = 0; i < clock->layer_count; i++) {
        clock->layers[i].triggers = (clock->layers[i].triggers & waiting) | clock->triggers;
        laps_left[i] = LMB_MOST_EVENT_LAPS;
    }
    clock->triggers = 0;
    clock->movement = (lmb_movement){0};
    decide(clock);
    for (int count = 1; seconds > 0; count++) {
        step now = {.seconds = seconds, .laps_left = laps_left};
        for (int i = 0; i < clock->layer_count && count < MOST_STEPS; i++) {
            now.seconds = limit_step(clock, &clock->layers[i], now.seconds);
        }
        for (int i = 0; i < clock->layer_count; i++) {
            advance_layer(clock, i, &now);
            lmb_advance_fades(&clock->layers[i], now.seconds);
        }
        if (clock->paths) {
            clock->movement =
                lmb_movement_then(clock->movement, lmb_movement_from_twist(now.twist));
        }
        seconds -= now.seconds;
        decide(clock);
    }
}

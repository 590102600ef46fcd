/* Moves a player on in time.
 *
 * An update is cut into steps at each moment where something is decided, such as the end of a clip
 * that a machine waits for. That is why one long update equals many short ones. */
#include "anim/mask.h"
#include "anim/player.h"
#include "anim/root_motion.h"
#include "base/maths.h"

/* After this many, the rest of an update is one step, so that no update takes long. */
enum {
    MOST_STEPS = 4096
};

static const float LONGEST_WAIT = 0.1F;
static const float SHORTEST_FADE = 1e-6F;

/* Root motion is blended step by step, which is not exact while weights or headings change. */
static const double LONGEST_BLENDED_STEP = 1.0 / 50;

static const double NEAR_SEAM = 1e-9; /* in cycles; far more than rounding */

/* ---- Tracks ---- */

void lmb_mix_track(lmb_mix *mix, const lmb_player *player, const lmb_layer *layer,
                   const lmb_track *track) {
    const lmb_motion *motion = track->motion;
    if (motion) {
        const lmb_vec2 point = {player->parameters[motion->x_parameter],
                                player->parameters[motion->y_parameter]};
        mix->count = motion->clip_count;
        mix->clips = motion->clips;
        mix->cycles_per_second = lmb_motion_weigh(motion, point, mix->weights);
    } else {
        mix->count = track->clip ? 1 : 0;
        mix->clips = &mix->only;
        mix->only = (lmb_motion_clip){.clip = track->clip};
        mix->weights[0] = 1;
        mix->cycles_per_second = track->clip ? lmb_cycles_per_second(track->clip) : 0;
    }
    mix->cycles_per_second *= (double)track->speed * (double)layer->speed;
}

void lmb_share_tracks(const lmb_layer *layer, float seconds, float shares[LMB_MAX_TRACKS]) {
    float left = 1;
    for (int i = layer->track_count - 1; i > 0; i--) {
        const lmb_track *track = &layer->tracks[i];
        const float fade = track->fade + track->fade_per_second * seconds;
        shares[i] = i == LMB_MAX_TRACKS - 1 ? 0 : left * lmb_ease(track->easing, fade);
        left -= shares[i];
    }
    shares[0] = left;
}

lmb_phase lmb_phase_at(const lmb_track *track, float seconds) {
    const float length = track->clip ? track->clip->record->seconds : 0;
    return lmb_span_between(0, (double)seconds, length, track->wrap).to;
}

static bool runs_backwards(const lmb_layer *layer, const lmb_track *track) {
    return layer->speed < 0 ? track->speed > 0 : track->speed < 0;
}

bool lmb_is_finished(const lmb_layer *layer, const lmb_track *track) {
    return track->clip && track->wrap == LMB_WRAP_CLAMP &&
           track->phase.along == (runs_backwards(layer, track) ? 0 : 1);
}

static lmb_track make_track(lmb_layer *layer, const lmb_state *what, const lmb_play_desc *desc) {
    const bool repeats = what->wrap == LMB_WRAP_LOOP || what->wrap == LMB_WRAP_PING_PONG;
    lmb_track track = {.clip = what->motion ? what->motion->clips[0].clip : what->clip,
                       .motion = what->motion,
                       .speed = what->speed != 0 ? what->speed : 1,
                       .fade = 1,
                       .wrap = (uint8_t)(repeats ? what->wrap : LMB_WRAP_CLAMP),
                       .easing = (uint8_t)desc->easing};
    if (desc->in_step && lmb_newest_track(layer)->clip) {
        const lmb_phase followed = lmb_newest_track(layer)->phase;
        track.phase = track.wrap == LMB_WRAP_PING_PONG
                          ? followed
                          : (lmb_phase){lmb_phase_in_clip(followed), false};
    } else if (desc->start_seconds == 0 && !repeats && runs_backwards(layer, &track)) {
        track.phase.along = 1;
    } else {
        track.phase = lmb_phase_at(&track, desc->start_seconds);
    }
    return track;
}

static void fade_to(lmb_layer *layer, lmb_track track, float fade_seconds) {
    /* A track that has no weight yet can go unseen. So there is always room. */
    if (lmb_newest_track(layer)->fade > 0) {
        layer->track_count++;
    }
    track.fade = 0;
    track.fade_per_second = 1 / fade_seconds;
    *lmb_newest_track(layer) = track;
    if (layer->track_count == LMB_MAX_TRACKS) {
        lmb_track *oldest = &layer->tracks[1];
        oldest->fade_per_second =
            lmb_max(oldest->fade_per_second, (1 - oldest->fade) / LONGEST_WAIT);
    }
}

void lmb_player_start(lmb_player *player, const lmb_state *what, const lmb_play_desc *desc,
                      const lmb_scratch *scratch) {
    lmb_layer *layer = &player->layers[desc->layer];
    const lmb_track track = make_track(layer, what, desc);
    layer->has_lapped = false;
    if (desc->fade_seconds < SHORTEST_FADE) {
        layer->tracks[0] = track;
        layer->track_count = 1;
        player->gap_fade_seconds = player->gap_layer == desc->layer ? 0 : player->gap_fade_seconds;
    } else if (player->gaps[0]) {
        lmb_player_cut_with_inertia(player, layer->tracks, &track, desc->fade_seconds, scratch);
        player->gap_layer = desc->layer;
    } else {
        fade_to(layer, track, desc->fade_seconds);
    }
}

/* ---- Machines ---- */

/* One transition can lead straight to another, but not for ever. */
static void take_transitions(lmb_player *player, int index, const lmb_scratch *scratch) {
    lmb_layer *layer = &player->layers[index];
    const lmb_machine *machine = layer->desc.machine;
    lmb_situation situation = {player->parameters, layer->triggers, false};
    for (int i = 0; i < machine->state_count; i++) {
        situation.has_ended = layer->has_lapped || lmb_is_finished(layer, lmb_newest_track(layer));
        const lmb_transition *taken = lmb_machine_choose(machine, layer->state, &situation);
        if (!taken) {
            break;
        }
        const lmb_play_desc desc = {.layer = index,
                                    .fade_seconds = taken->fade_seconds,
                                    .easing = taken->easing,
                                    .in_step = taken->in_step};
        layer->state = taken->to;
        lmb_player_start(player, &machine->states[taken->to], &desc, scratch);
    }
    layer->triggers = situation.triggers;
    layer->has_lapped = false;
}

static void run_machines(lmb_player *player, const lmb_scratch *scratch) {
    for (int i = 0; i < player->layer_count; i++) {
        if (player->layers[i].desc.machine) {
            take_transitions(player, i, scratch);
        }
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

static double seconds_to_end_of_fade(const lmb_track *track) {
    return (double)(1 - track->fade) / (double)track->fade_per_second;
}

static double shorter(double a, double b) {
    return a < b ? a : b;
}

static double limit_step(const lmb_player *player, lmb_layer *layer, double step) {
    const lmb_track *newest = lmb_newest_track(layer);
    if (layer->desc.machine && !lmb_is_finished(layer, newest) &&
        lmb_machine_awaits_end(layer->desc.machine, layer->state)) {
        lmb_mix mix;
        lmb_mix_track(&mix, player, layer, newest);
        if (mix.cycles_per_second != 0) {
            step = shorter(step,
                           cycles_to_seam(newest, mix.cycles_per_second) / mix.cycles_per_second);
        }
    }
    for (int i = 1; layer->track_count == LMB_MAX_TRACKS && i < LMB_MAX_TRACKS - 1; i++) {
        step = shorter(step, seconds_to_end_of_fade(&layer->tracks[i]));
    }
    const bool blends_turns = player->root.mode == LMB_ROOT_TRAVEL_AND_TURN &&
                              (player->layer_count > 1 || layer->weight < 1 || layer->desc.mask ||
                               (newest->motion && newest->motion->clip_count > 1));
    if (player->root.mode != LMB_ROOT_NONE && (layer->track_count > 1 || blends_turns)) {
        step = shorter(step, LONGEST_BLENDED_STEP);
    }
    return step;
}

/* ---- A step ---- */

typedef struct step {
    double seconds;
    lmb_pose *scratch;
    lmb_movement movement; /* of the layers so far */
} step;

static lmb_movement add_scaled(lmb_movement sum, lmb_movement more, float factor) {
    return (lmb_movement){lmb_vec3_add(sum.translation, lmb_vec3_scale(more.translation, factor)),
                          sum.turn_radians + more.turn_radians * factor};
}

/* How much a layer has to say about where the root goes. */
static float hold_on_root(const lmb_player *player, const lmb_layer *layer) {
    const int joint = player->root.joint;
    const lmb_mask *mask = layer->desc.mask;
    if (player->root.mode == LMB_ROOT_NONE || layer->desc.additive) {
        return 0;
    }
    return layer->weight *
           (mask ? mask->rows[joint / LMB_ROW_LANES].lanes[joint % LMB_ROW_LANES] : 1);
}

/* Blends the movement of a track's clips into the step's, in place of as much of `beneath`. */
static void move_root(const lmb_player *player, const lmb_mix *mix, const lmb_span *span,
                      float share, lmb_movement beneath, step *now) {
    for (int i = 0; i < mix->count; i++) {
        const float weight = share * mix->weights[i];
        if (weight > 0) {
            const lmb_span own = lmb_span_in_clip(span, &mix->clips[i]);
            const lmb_movement moved =
                lmb_root_motion_over(now->scratch, mix->clips[i].clip, &own, player->root);
            now->movement = add_scaled(add_scaled(now->movement, beneath, -weight), moved, weight);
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

/* A track that has faded in hides all before it. */
static void advance_fades(lmb_layer *layer, double seconds) {
    int first = 0;
    for (int i = 1; i < layer->track_count && i < LMB_MAX_TRACKS - 1; i++) {
        lmb_track *track = &layer->tracks[i];
        const bool ends = seconds >= seconds_to_end_of_fade(track);
        track->fade = ends ? 1 : lmb_min(track->fade + track->fade_per_second * (float)seconds, 1);
        first = track->fade < 1 ? first : i;
    }
    layer->track_count = (uint8_t)(layer->track_count - first);
    for (int i = 0; first > 0 && i < layer->track_count; i++) {
        layer->tracks[i] = layer->tracks[first + i];
    }
}

/* Most tracks, in most steps, are a plain clip that reaches no seam: then only its phase moves. */
static bool advance_plainly(const lmb_layer *layer, lmb_track *track, double seconds) {
    if (track->motion || !track->clip) {
        return false;
    }
    const double speed = (double)track->speed * (double)layer->speed;
    const double along =
        track->phase.along + seconds * (lmb_cycles_per_second(track->clip) * speed);
    const bool is_clear = along > NEAR_SEAM && along < 1 - NEAR_SEAM;
    track->phase.along = is_clear ? along : track->phase.along;
    return is_clear;
}

static void advance_layer(lmb_player *player, lmb_layer *layer, step *now) {
    const float hold = hold_on_root(player, layer);
    const lmb_movement beneath = now->movement;
    float shares[LMB_MAX_TRACKS] = {0};
    if (hold > 0) {
        lmb_share_tracks(layer, (float)(now->seconds / 2), shares);
    }
    for (int i = 0; i < layer->track_count; i++) {
        lmb_track *track = &layer->tracks[i];
        layer->has_lapped = false;
        if (hold == 0 && advance_plainly(layer, track, now->seconds)) {
            continue;
        }
        lmb_mix mix;
        lmb_mix_track(&mix, player, layer, track);
        const lmb_span span = span_of_step(track, &mix, now->seconds, &layer->has_lapped);
        track->phase = span.to;
        if (hold > 0) {
            move_root(player, &mix, &span, hold * shares[i], beneath, now);
        }
        if (track->motion && player->on_event && i == layer->track_count - 1) {
            lmb_motion_events_over(track->motion, &span, player->on_event, player->context);
        }
    }
    advance_fades(layer, now->seconds);
}

void lmb_player_advance(lmb_player *player, double seconds, const lmb_scratch *scratch) {
    for (int i = 0; i < player->layer_count; i++) {
        player->layers[i].triggers = player->triggers;
    }
    player->triggers = 0;
    player->movement = (lmb_movement){0};
    run_machines(player, scratch);
    for (int count = 1; seconds > 0; count++) {
        step now = {.seconds = seconds, .scratch = scratch->poses[0]};
        for (int i = 0; i < player->layer_count && count < MOST_STEPS; i++) {
            now.seconds = limit_step(player, &player->layers[i], now.seconds);
        }
        for (int i = 0; i < player->layer_count; i++) {
            advance_layer(player, &player->layers[i], &now);
        }
        if (player->root.mode != LMB_ROOT_NONE) {
            player->movement = lmb_movement_then(player->movement, now.movement);
        }
        player->gap_seconds =
            lmb_min(player->gap_seconds + (float)now.seconds, player->gap_fade_seconds);
        seconds -= now.seconds;
        run_machines(player, scratch);
    }
}

#include "anim/layer.h"

#include "base/maths.h"

static const float LONGEST_WAIT = 0.1F;

bool lmb_layer_is_full(const lmb_layer *layer) {
    bool is_full = layer->weight == 1 && layer->lay != LMB_OP_ADD;
    for (int i = 0; i < layer->track_count; i++) {
        is_full &= layer->tracks[i].clip != NULL;
    }
    return is_full;
}

void lmb_layer_set_weight(lmb_layer *layer, float weight) {
    layer->weight = layer->lay == LMB_OP_ADD ? weight : lmb_clamp(weight, 0, 1);
}

/* ---- Tracks ---- */

void lmb_follow_parameters(lmb_track *track, const float *parameters) {
    const lmb_motion *motion = track->motion;
    if (motion) {
        track->point = (lmb_vec2){parameters[motion->x_parameter], parameters[motion->y_parameter]};
        if (motion->speed.parameter >= 0) {
            track->speed = lmb_graph_value_of(motion->speed, parameters);
        }
    }
}

int lmb_state_of_track(const lmb_layer *layer, const lmb_track *track) {
    const lmb_machine *machine = layer->machine;
    /* Several states may play one clip, so the layer's own is tried first. */
    for (int i = 0; machine && i < machine->state_count; i++) {
        const int index = (layer->state + i) % machine->state_count;
        const lmb_state *state = &machine->states[index];
        if (state->motion == track->motion && (state->motion || state->clip == track->clip)) {
            return index;
        }
    }
    return -1;
}

lmb_phase lmb_phase_at(const lmb_track *track, float seconds) {
    const float length = track->clip ? track->clip->record->seconds : 0;
    return lmb_span_between(0, (double)seconds, length, track->wrap).to;
}

bool lmb_runs_backwards(const lmb_layer *layer, const lmb_track *track) {
    return layer->speed < 0 ? track->speed > 0 : track->speed < 0;
}

bool lmb_is_finished(const lmb_layer *layer, const lmb_track *track) {
    return track->clip && track->wrap == LMB_WRAP_CLAMP &&
           track->phase.along == (lmb_runs_backwards(layer, track) ? 0 : 1);
}

static double first_footfall(const lmb_track *track) {
    return track->motion ? (double)track->motion->first_footfall : 0;
}

/* As far through its cycle as another track is. Two loops count from where the same foot lands. */
static lmb_phase phase_in_step(const lmb_track *followed, const lmb_track *track) {
    if (track->wrap == LMB_WRAP_PING_PONG) {
        return followed->phase;
    }
    const bool both_loop = track->wrap == LMB_WRAP_LOOP && followed->wrap == LMB_WRAP_LOOP;
    const double shift = both_loop ? first_footfall(track) - first_footfall(followed) : 0;
    return lmb_span_from((lmb_phase){lmb_phase_in_clip(followed->phase), false}, shift,
                         LMB_WRAP_LOOP)
        .to;
}

lmb_track lmb_make_track(const lmb_layer *layer, const lmb_state *what, const lmb_play_desc *desc,
                         const float *parameters) {
    const bool is_one_shot = what->clip && what->clip->looping == LMB_LOOPING_ONCE;
    const bool repeats =
        (what->wrap == LMB_WRAP_LOOP && !is_one_shot) || what->wrap == LMB_WRAP_PING_PONG;
    const bool has_easing = (unsigned)desc->easing <= LMB_EASE_OUT;
    lmb_track track = {.clip = what->motion ? what->motion->cycles[0].clip : what->clip,
                       .motion = what->motion,
                       .speed = (what->speed != 0 ? what->speed : 1) *
                                (what->motion ? what->motion->speed.factor : 1),
                       .fade = 1,
                       .wrap = (uint8_t)(repeats ? what->wrap : LMB_WRAP_CLAMP),
                       .easing = (uint8_t)(has_easing ? desc->easing : LMB_EASE_SMOOTH)};
    lmb_follow_parameters(&track, parameters);
    if (desc->in_step && lmb_newest_track(layer)->clip) {
        track.phase = phase_in_step(lmb_newest_track(layer), &track);
    } else if (desc->start_seconds == 0 && !repeats && lmb_runs_backwards(layer, &track)) {
        track.phase.along = 1;
    } else {
        track.phase = lmb_phase_at(&track, desc->start_seconds);
    }
    return track;
}

void lmb_mix_track(lmb_mix *mix, const lmb_layer *layer, const lmb_track *track) {
    const lmb_motion *motion = track->motion;
    if (motion) {
        mix->count = motion->clip_count;
        mix->cycles = motion->cycles;
        mix->cycles_per_second = lmb_motion_weigh(motion, track->point, mix->weights);
    } else {
        mix->count = track->clip ? 1 : 0;
        mix->cycles = &mix->only;
        mix->only = (lmb_cycle){track->clip, .middle = 0.5};
        mix->weights[0] = 1;
        mix->cycles_per_second = track->clip ? lmb_cycles_per_second(track->clip) : 0;
    }
    mix->cycles_per_second *= (double)track->speed * (double)layer->speed;
}

/* ---- Fades ---- */

void lmb_layer_cut_to(lmb_layer *layer, const lmb_track *track) {
    layer->tracks[0] = *track;
    layer->track_count = 1;
    layer->gap_seconds = layer->gap_fade_seconds = 0;
}

void lmb_layer_fade_to(lmb_layer *layer, const lmb_track *track, float fade_seconds) {
    /* A track that has no weight yet can go unseen. So there is always room. */
    if (lmb_newest_track(layer)->fade > 0) {
        layer->track_count++;
    }
    LMB_ASSERT(layer->track_count >= 2 && layer->track_count <= LMB_MAX_TRACKS);
    lmb_track *newest = &layer->tracks[layer->track_count - 1];
    *newest = *track;
    newest->fade = 0;
    newest->fade_per_second = 1 / fade_seconds;
    if (layer->track_count == LMB_MAX_TRACKS) {
        lmb_track *oldest = &layer->tracks[1];
        oldest->fade_per_second =
            lmb_max(oldest->fade_per_second, (1 - oldest->fade) / LONGEST_WAIT);
    }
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

static double seconds_to_fade_in(const lmb_track *track) {
    return (double)(1 - track->fade) / (double)track->fade_per_second;
}

static double seconds_of_gap(const lmb_layer *layer) {
    return (double)layer->gap_fade_seconds - (double)layer->gap_seconds;
}

double lmb_seconds_to_end_of_fade(const lmb_layer *layer) {
    double least = lmb_has_gap(layer) ? seconds_of_gap(layer) : HUGE_VAL;
    for (int i = 1; i < layer->track_count && i < LMB_MAX_TRACKS - 1; i++) {
        const double seconds = seconds_to_fade_in(&layer->tracks[i]);
        least = seconds < least ? seconds : least;
    }
    return least;
}

/* A track that has faded in hides all before it. */
void lmb_advance_fades(lmb_layer *layer, double seconds) {
    if (lmb_has_gap(layer)) {
        layer->gap_seconds = seconds >= seconds_of_gap(layer) ? layer->gap_fade_seconds
                                                              : layer->gap_seconds + (float)seconds;
    }
    int first = 0;
    for (int i = 1; i < layer->track_count && i < LMB_MAX_TRACKS - 1; i++) {
        lmb_track *track = &layer->tracks[i];
        const bool ends = seconds >= seconds_to_fade_in(track);
        track->fade = ends ? 1 : lmb_min(track->fade + track->fade_per_second * (float)seconds, 1);
        first = track->fade < 1 ? first : i;
    }
    layer->track_count = (uint8_t)(layer->track_count - first);
    for (int i = 0; first > 0 && i < layer->track_count; i++) {
        layer->tracks[i] = layer->tracks[first + i];
    }
}

/* The calls that steer a player, and ask what it plays. */
#include "anim/mask.h"
#include "anim/movement.h"
#include "anim/player.h"
#include "base/maths.h"
#include "model/model.h"

static bool has_layer(const lmb_player *player, int layer) {
    return player && layer >= 0 && layer < player->clock.layer_count;
}

static bool can_start(const lmb_player *player, const lmb_play_desc *desc) {
    return has_layer(player, desc->layer) && !player->is_advancing &&
           isfinite(desc->fade_seconds) && isfinite(desc->speed) && isfinite(desc->start_seconds);
}

void lmb_player_forget_paths(const lmb_player *player, const lmb_clip *clip,
                             const lmb_motion *motion) {
    for (int i = 0; player->clock.paths && i < (motion ? motion->clip_count : 1); i++) {
        const lmb_clip *started = motion ? motion->cycles[i].clip : clip;
        if (lmb_index_of_clip(player->model, started) < 0) {
            lmb_root_paths_forget(player->clock.paths, started);
        }
    }
}

static bool start(lmb_player *player, const lmb_clip *clip, const lmb_motion *motion,
                  const lmb_play_desc *desc) {
    const lmb_play_desc full = desc ? *desc : (lmb_play_desc){0};
    const lmb_clip *first = motion ? motion->cycles[0].clip : clip;
    if (!can_start(player, &full) || (first && !lmb_player_can_play(player, first, motion))) {
        return false;
    }
    lmb_player_forget_paths(player, clip, motion);
    lmb_clock_play(&player->clock, &(lmb_state){clip, motion, full.wrap, full.speed}, &full);
    return true;
}

bool lmb_player_play(lmb_player *player, const lmb_clip *clip, const lmb_play_desc *desc) {
    return clip && start(player, clip, NULL, desc);
}

bool lmb_player_play_motion(lmb_player *player, const lmb_motion *motion,
                            const lmb_play_desc *desc) {
    return motion && start(player, NULL, motion, desc);
}

bool lmb_player_stop(lmb_player *player, const lmb_play_desc *desc) {
    return start(player, NULL, NULL, desc);
}

bool lmb_player_set_state(lmb_player *player, int state, const lmb_play_desc *desc) {
    const lmb_play_desc full = desc ? *desc : (lmb_play_desc){0};
    const lmb_machine *machine =
        can_start(player, &full) ? player->layers[full.layer].machine : NULL;
    if (!machine || state < 0 || state >= machine->state_count) {
        return false;
    }
    lmb_clock_enter(&player->clock, state, &full);
    return true;
}

bool lmb_player_set_speed(lmb_player *player, int layer, float speed) {
    if (!has_layer(player, layer) || !isfinite(speed)) {
        return false;
    }
    player->layers[layer].speed = speed;
    return true;
}

bool lmb_player_set_weight(lmb_player *player, int layer, float weight) {
    if (!has_layer(player, layer) || !isfinite(weight)) {
        return false;
    }
    lmb_layer_set_weight(&player->layers[layer], weight);
    return true;
}

bool lmb_player_set_parameter(lmb_player *player, int parameter, float value) {
    if (!player || parameter < 0 || parameter >= player->clock.parameter_count ||
        !isfinite(value)) {
        return false;
    }
    player->clock.parameters[parameter] = value;
    return true;
}

bool lmb_player_trigger(lmb_player *player, int trigger) {
    if (!player || trigger < 0 || trigger >= LMB_TRIGGER_COUNT) {
        return false;
    }
    player->clock.triggers |= 1U << trigger;
    return true;
}

bool lmb_player_set_morph(lmb_player *player, int morph, float weight, float share) {
    if (!player || morph < 0 || morph >= player->model->skeleton.morph_count || !isfinite(weight) ||
        !isfinite(share)) {
        return false;
    }
    player->morphs[morph] = (lmb_held_morph){weight, lmb_clamp(share, 0, 1)};
    player->holds_morphs = true;
    return true;
}

bool lmb_player_set_place(lmb_player *player, lmb_movement place) {
    if (!player || !lmb_movement_is_finite(place)) {
        return false;
    }
    if (player->springs) {
        player->springs->place = place;
    }
    return true;
}

bool lmb_player_set_detail(lmb_player *player, const lmb_detail_desc *desc) {
    if (!player || (desc && !isfinite(desc->interval_seconds))) {
        return false;
    }
    player->detail = desc ? *desc : (lmb_detail_desc){0};
    return true;
}

bool lmb_player_seek(lmb_player *player, int layer, float seconds) {
    if (!has_layer(player, layer) || player->is_advancing || !isfinite(seconds)) {
        return false;
    }
    lmb_layer *chosen = &player->layers[layer];
    lmb_track *track = &chosen->tracks[chosen->track_count - 1];
    track->phase = lmb_phase_at(track, seconds);
    track->has_heard_seam = false;
    return true;
}

lmb_layer_info lmb_player_layer(const lmb_player *player, int layer) {
    if (!has_layer(player, layer)) {
        return (lmb_layer_info){.state = -1};
    }
    const lmb_layer *chosen = &player->layers[layer];
    const lmb_track *track = lmb_newest_track(chosen);
    const double length = track->clip ? (double)track->clip->record->seconds : 0;
    return (lmb_layer_info){
        .clip = track->clip,
        .motion = track->motion,
        .state = chosen->machine ? chosen->state : -1,
        .seconds = (float)(lmb_phase_in_clip(track->phase) * length),
        .fade = lmb_has_gap(chosen) ? chosen->gap_seconds / chosen->gap_fade_seconds : track->fade,
        .finished = lmb_is_finished(chosen, track)};
}

float lmb_player_parameter(const lmb_player *player, int parameter) {
    return player && parameter >= 0 && parameter < player->clock.parameter_count
               ? player->clock.damped[parameter]
               : 0;
}

/* Adds a layer's clips to the `count` that there are, and returns the new count. */
static int list_layer(const lmb_layer *layer, int index, lmb_playing *list, int capacity,
                      int count) {
    float shares[LMB_MAX_TRACKS];
    lmb_share_tracks(layer, 0, shares);
    for (int i = 0; i < layer->track_count; i++) {
        const lmb_track *track = &layer->tracks[i];
        const bool is_newest = i == layer->track_count - 1;
        lmb_mix mix;
        lmb_mix_track(&mix, layer, track);
        for (int k = 0; k < mix.count; k++) {
            const lmb_clip *clip = mix.cycles[k].clip;
            if (mix.weights[k] > 0 && count++ < capacity) {
                list[count - 1] = (lmb_playing){
                    .clip = clip,
                    .seconds = lmb_seconds_in_clip(
                        clip, lmb_phase_in_cycle(track->phase, track->wrap, &mix.cycles[k])),
                    .layer = index,
                    .state =
                        is_newest && layer->is_interlude ? -1 : lmb_state_of_track(layer, track),
                    .blend_weight = mix.weights[k],
                    .fade_weight = shares[i],
                    .layer_weight = layer->weight};
            }
        }
    }
    return count;
}

int lmb_player_playing(const lmb_player *player, lmb_playing *list, int capacity) {
    int count = 0;
    for (int i = 0; player && i < player->clock.layer_count; i++) {
        count = list_layer(&player->layers[i], i, list, list ? capacity : 0, count);
    }
    return count;
}

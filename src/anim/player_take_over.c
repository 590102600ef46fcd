/* Carries a player's state over to one with another version of its graph, or of its skeleton. */
#include "anim/graph_run.h"
#include "anim/player.h"

#include <string.h>

static int match(const lmb_player *player, const lmb_player *other, lmb_graph_list list,
                 int index) {
    return lmb_graph_find(other->graph, list, lmb_graph_name(player->graph, list, index));
}

static void take_parameters(lmb_player *player, const lmb_player *other) {
    for (int i = 0; i < player->clock.parameter_count; i++) {
        const int from = match(player, other, LMB_GRAPH_PARAMETERS, i);
        if (from >= 0) {
            player->clock.parameters[i] = other->clock.parameters[from];
            player->clock.damped[i] = other->clock.damped[from];
            lmb_damping_rates(&player->clock)[i] = lmb_damping_rates(&other->clock)[from];
        }
    }
    for (uint32_t i = 0; i < player->graph->data.header.counts.triggers; i++) {
        const int from = match(player, other, LMB_GRAPH_TRIGGERS, (int)i);
        lmb_trigger_waits(&player->clock)[i] =
            from >= 0 ? lmb_trigger_waits(&other->clock)[from] : 0;
    }
}

static uint32_t take_triggers(const lmb_player *player, const lmb_player *other, uint32_t raised) {
    uint32_t taken = 0;
    for (uint32_t i = 0; i < player->graph->data.header.counts.triggers; i++) {
        const int from = match(player, other, LMB_GRAPH_TRIGGERS, (int)i);
        taken |= from >= 0 && raised >> from & 1 ? 1U << i : 0;
    }
    return taken;
}

static uint32_t take_ranges(const lmb_player *player, const lmb_player *other, uint32_t ranges) {
    uint32_t taken = 0;
    for (int i = 0; i < LMB_MAX_GRAPH_RANGES; i++) {
        const int id = match(player, other, LMB_GRAPH_EVENTS, player->clock.first_range_id + 2 * i);
        const int from = id - other->clock.first_range_id;
        taken |= from >= 0 && ranges >> from / 2 & 1 ? 1U << i : 0;
    }
    return taken;
}

/* The track as this player's graph has it. False if that has no such state or clip. */
static bool take_track(const lmb_player *player, int layer, const lmb_player *other, int from,
                       lmb_track *track) {
    const lmb_track old = *track;
    const int old_state = lmb_state_of_track(&other->layers[from], &old);
    if (!old.motion) {
        track->clip = old.clip ? lmb_model_find_clip(player->model, old.clip->name) : NULL;
        track->clip =
            track->clip && lmb_is_mirror_image(old.clip) ? track->clip->mirrored : track->clip;
        return track->clip || !old.clip;
    }
    const int state = lmb_graph_find_state(player->graph, layer,
                                           lmb_graph_state_name(other->graph, from, old_state));
    if (state < 0) {
        return false;
    }
    const lmb_layer *own = &player->layers[layer];
    *track = lmb_make_track(own, &own->machine->states[state],
                            &(lmb_play_desc){.easing = old.easing}, player->clock.damped);
    track->phase = track->wrap == LMB_WRAP_PING_PONG
                       ? old.phase
                       : (lmb_phase){lmb_phase_in_clip(old.phase), false};
    track->point = old.point;
    track->fade = old.fade;
    track->fade_per_second = old.fade_per_second;
    track->has_heard_seam = old.has_heard_seam;
    return true;
}

static void take_gap(lmb_player *player, int layer, const lmb_player *other, int from) {
    if (player->gaps && other->gaps && lmb_poses_match(player->pose, other->pose)) {
        lmb_pose_copy(lmb_player_gap(player, layer, false), lmb_player_gap(other, from, false));
        lmb_pose_copy(lmb_player_gap(player, layer, true), lmb_player_gap(other, from, true));
        player->layers[layer].gap_seconds = other->layers[from].gap_seconds;
        player->layers[layer].gap_fade_seconds = other->layers[from].gap_fade_seconds;
    }
}

static void take_layer(lmb_player *player, int index, const lmb_player *other, int from) {
    lmb_layer *layer = &player->layers[index];
    const lmb_layer *old = &other->layers[from];
    const int state = lmb_graph_find_state(player->graph, index,
                                           lmb_graph_state_name(other->graph, from, old->state));
    layer->speed = old->speed;
    layer->triggers = take_triggers(player, other, old->triggers);
    layer->open_ranges = take_ranges(player, other, old->open_ranges);
    if (state < 0) {
        return;
    }
    lmb_clock_enter(&player->clock, state, &(lmb_play_desc){.layer = index});
    layer->stale_ranges = take_ranges(player, other, old->stale_ranges);
    lmb_track tracks[LMB_MAX_TRACKS];
    uint8_t count = 0;
    bool has_newest = false;
    for (int i = 0; i < old->track_count; i++) {
        tracks[count] = old->tracks[i];
        has_newest = take_track(player, index, other, from, &tracks[count]);
        count += has_newest;
    }
    /* A state that played nothing may now play something. Then it starts afresh. */
    if (has_newest && (old->is_interlude || tracks[count - 1].motion == layer->tracks[0].motion)) {
        for (int i = 0; i < count; i++) {
            layer->tracks[i] = tracks[i];
        }
        layer->tracks[0].fade = 1;
        layer->track_count = count;
        layer->is_interlude = old->is_interlude;
        layer->return_seconds = old->return_seconds;
        take_gap(player, index, other, from);
    }
}

/* Springs that are laid out otherwise start afresh. */
static void take_springs(const lmb_player *player, const lmb_player *other) {
    const size_t size = lmb_player_springs_size(player->graph);
    if (player->springs && other->springs) {
        player->springs->state[0] = 0;
        memcpy(player->springs, other->springs,
               size == lmb_player_springs_size(other->graph) ? size : sizeof(lmb_player_springs));
    }
}

bool lmb_player_take_over(lmb_player *player, const lmb_player *other) {
    if (!player || !other || player == other || !player->graph || !other->graph ||
        player->is_advancing) {
        return false;
    }
    take_parameters(player, other);
    take_springs(player, other);
    player->clock.triggers = take_triggers(player, other, other->clock.triggers);
    for (int i = 0; i < player->clock.layer_count; i++) {
        const int from = match(player, other, LMB_GRAPH_LAYERS, i);
        if (from >= 0) {
            take_layer(player, i, other, from);
        }
    }
    for (int i = 0; other->holds_morphs && i < player->model->skeleton.morph_count; i++) {
        const int from = lmb_model_find_morph(other->model, lmb_model_morph(player->model, i).name);
        player->morphs[i] = from >= 0 ? other->morphs[from] : player->morphs[i];
        player->holds_morphs = true;
    }
    return true;
}

/* A player's state as bytes. In order: a header, a record for each layer, the clock's numbers, the
 * held morphs, and if it is inertial, two poses for each layer. No record has padding. */
#include "limber/save.h"

#include "anim/graph_run.h"
#include "anim/player.h"
#include "base/error.h"
#include "base/maths.h"
#include "base/table.h"

#include <string.h>

/* It goes into the signature, so that bytes of another layout are refused. */
enum {
    LAYOUT_VERSION = 1
};

typedef struct saved_header {
    uint64_t checksum;  /* of all that follows it */
    uint64_t signature; /* of the kind of player */
    lmb_movement movement;
    uint32_t triggers, holds_morphs;
} saved_header;

/* Where a track's clip or motion is found. */
typedef enum origin {
    NOTHING,
    MODEL_CLIP,
    MACHINE_STATE,
    LISTED_CLIP,
    LISTED_MOTION
} origin;

typedef struct saved_track {
    uint32_t along[2]; /* a double's bytes */
    uint32_t index;
    lmb_vec2 point;
    float speed, fade, fade_per_second;
    uint8_t origin, wrap, easing;
    uint8_t flags; /* 1: is_returning; 2: has_heard_seam */
} saved_track;

typedef struct saved_layer {
    float weight, speed, gap_seconds, gap_fade_seconds, return_seconds;
    int32_t state, transition;
    uint32_t triggers, open_ranges, stale_ranges;
    uint16_t track_count, is_interlude;
    saved_track tracks[LMB_MAX_TRACKS];
} saved_layer;

_Static_assert(sizeof(saved_header) == 40 && sizeof(saved_layer) == 188, "no padding");

/* Where the parts start, in bytes. */
typedef struct layout {
    size_t layers, numbers, morphs, gaps, gap_size, springs, size;
} layout;

static layout lay_out(const lmb_player *player) {
    const size_t layer_count = (size_t)player->clock.layer_count;
    const size_t number_count = player->graph ? lmb_graph_number_count(player->graph)
                                              : (size_t)player->clock.parameter_count;
    const lmb_skeleton *skeleton = &player->model->skeleton;
    layout at = {.layers = sizeof(saved_header),
                 .gap_size = player->gaps ? (size_t)skeleton->row_count * sizeof(lmb_row) : 0};
    at.numbers = at.layers + layer_count * sizeof(saved_layer);
    at.morphs = at.numbers + number_count * sizeof(float);
    at.gaps = at.morphs + (size_t)skeleton->morph_count * sizeof(lmb_held_morph);
    at.springs = at.gaps + 2 * layer_count * at.gap_size;
    at.size = at.springs + lmb_player_springs_size(player->graph);
    return at;
}

size_t lmb_player_save_size(const lmb_player *player) {
    return player ? lay_out(player).size : 0;
}

static uint64_t signature_of(const lmb_player *player) {
    const lmb_clock *clock = &player->clock;
    const uint64_t facts[] = {LAYOUT_VERSION,
                              player->model->skeleton.id,
                              (uint64_t)player->model->sections.counts.clips,
                              player->graph ? player->graph->id : 0,
                              (uint64_t)clock->layer_count,
                              (uint64_t)clock->parameter_count,
                              clock->root_parts};
    return lmb_hash(facts, sizeof facts, 0);
}

static uint64_t checksum_of(const uint8_t *bytes, size_t size) {
    return lmb_hash(bytes + sizeof(uint64_t), size - sizeof(uint64_t), 0);
}

/* ---- Saving ---- */

static bool name_track(const lmb_player *player, const lmb_layer *layer, const lmb_track *track,
                       const lmb_save_desc *listed, saved_track *saved) {
    const int own = track->motion ? -1 : lmb_index_of_clip(player->model, track->clip);
    const int state = lmb_state_of_track(layer, track);
    if (!track->clip || own >= 0 || state >= 0) {
        saved->origin = (uint8_t)(!track->clip ? NOTHING : own >= 0 ? MODEL_CLIP : MACHINE_STATE);
        saved->index = (uint32_t)(!track->clip ? 0 : own >= 0 ? own : state);
        return true;
    }
    saved->origin = (uint8_t)(track->motion ? LISTED_MOTION : LISTED_CLIP);
    const int count = track->motion ? listed->motion_count : listed->clip_count;
    for (int i = 0; i < count; i++) {
        if (track->motion ? listed->motions[i] == track->motion : listed->clips[i] == track->clip) {
            saved->index = (uint32_t)i;
            return true;
        }
    }
    return false;
}

static bool save_layer(const lmb_player *player, int index, const lmb_save_desc *listed,
                       saved_layer *saved, lmb_error *error) {
    const lmb_layer *layer = &player->layers[index];
    *saved = (saved_layer){
        layer->weight,           layer->speed,          layer->gap_seconds,
        layer->gap_fade_seconds, layer->return_seconds, layer->state,
        layer->transition,       layer->triggers,       layer->open_ranges,
        layer->stale_ranges,     layer->track_count,    .is_interlude = layer->is_interlude};
    for (int i = 0; i < layer->track_count; i++) {
        const lmb_track *track = &layer->tracks[i];
        saved->tracks[i] = (saved_track){
            .point = track->point,
            .speed = track->speed,
            .fade = track->fade,
            .fade_per_second = track->fade_per_second,
            .wrap = track->wrap,
            .easing = track->easing,
            .flags = (uint8_t)(track->phase.is_returning + 2 * track->has_heard_seam)};
        memcpy(saved->tracks[i].along, &track->phase.along, sizeof(double));
        if (!name_track(player, layer, track, listed, &saved->tracks[i])) {
            return lmb_fail(
                error, LMB_ERROR_ARGUMENT,
                "lmb_player_save: layer %d plays %s\"%s\", which the desc does not list", index,
                track->motion ? "a motion of " : "", track->clip->name);
        }
    }
    return true;
}

static bool check_call(const char *call, const lmb_player *player, const lmb_save_desc *listed,
                       const void *bytes, lmb_error *error) {
    if (!player || !bytes || (listed->clip_count > 0 && !listed->clips) ||
        (listed->motion_count > 0 && !listed->motions)) {
        return lmb_fail(error, LMB_ERROR_ARGUMENT, "%s: the player, the bytes or a list is NULL",
                        call);
    }
    return !player->is_advancing || lmb_fail(error, LMB_ERROR_ARGUMENT,
                                             "%s: the player is in the middle of an update", call);
}

bool lmb_player_save(const lmb_player *player, const lmb_save_desc *desc, void *bytes, size_t size,
                     lmb_error *error) {
    const lmb_save_desc listed = desc ? *desc : (lmb_save_desc){0};
    if (!check_call("lmb_player_save", player, &listed, bytes, error)) {
        return false;
    }
    const layout at = lay_out(player);
    if (size < at.size) {
        return lmb_fail(error, LMB_ERROR_ARGUMENT, "lmb_player_save: it takes %zu bytes, not %zu",
                        at.size, size);
    }
    uint8_t *out = bytes;
    memset(out + at.gaps, 0, at.size - at.gaps);
    for (int i = 0; i < player->clock.layer_count; i++) {
        saved_layer saved;
        if (!save_layer(player, i, &listed, &saved, error)) {
            return false;
        }
        memcpy(out + at.layers + (size_t)i * sizeof saved, &saved, sizeof saved);
        for (int later = 0; later < 2 && player->gaps && lmb_has_gap(&player->layers[i]); later++) {
            memcpy(out + at.gaps + (size_t)(2 * i + later) * at.gap_size,
                   lmb_player_gap(player, i, later)->rows, at.gap_size);
        }
    }
    memcpy(out + at.numbers, player->clock.parameters, at.morphs - at.numbers);
    memcpy(out + at.morphs, player->morphs, at.gaps - at.morphs);
    if (player->springs) {
        memcpy(out + at.springs, player->springs, at.size - at.springs);
    }
    saved_header header = {0, signature_of(player), player->clock.movement, player->clock.triggers,
                           player->holds_morphs};
    memcpy(out, &header, sizeof header);
    header.checksum = checksum_of(out, at.size);
    memcpy(out, &header, sizeof header);
    return true;
}

/* ---- Restoring. Bytes from a network may have a good checksum and still be nonsense. ---- */

static bool find_played(const lmb_player *player, const lmb_layer *layer, const saved_track *saved,
                        const lmb_save_desc *listed, lmb_track *track) {
    const int64_t index = saved->index;
    if (saved->origin == MODEL_CLIP && index < lmb_count_playable_clips(&player->model->sections)) {
        track->clip = lmb_playable_clip(player->model, saved->index);
    } else if (saved->origin == MACHINE_STATE && layer->machine &&
               index < layer->machine->state_count) {
        track->clip = layer->machine->states[index].clip;
        track->motion = layer->machine->states[index].motion;
    } else if (saved->origin == LISTED_CLIP && index < listed->clip_count) {
        track->clip = listed->clips[index];
    } else if (saved->origin == LISTED_MOTION && index < listed->motion_count) {
        track->motion = listed->motions[index];
    }
    track->clip = track->motion ? track->motion->cycles[0].clip : track->clip;
    return track->clip ? lmb_player_can_play(player, track->clip, track->motion)
                       : saved->origin == NOTHING;
}

static bool restore_track(const lmb_player *player, const lmb_layer *layer,
                          const saved_track *saved, const lmb_save_desc *listed, lmb_track *track) {
    *track = (lmb_track){.phase.is_returning = saved->flags & 1,
                         .point = saved->point,
                         .speed = saved->speed,
                         .fade = saved->fade,
                         .fade_per_second = saved->fade_per_second,
                         .wrap = saved->wrap,
                         .easing = saved->easing,
                         .has_heard_seam = saved->flags & 2};
    memcpy(&track->phase.along, saved->along, sizeof(double));
    const float numbers[] = {track->point.x, track->point.y, track->speed, track->fade_per_second};
    return find_played(player, layer, saved, listed, track) && lmb_all_finite(numbers, 4) &&
           track->phase.along >= 0 && track->phase.along <= 1 && track->fade >= 0 &&
           track->fade <= 1 && track->wrap <= LMB_WRAP_PING_PONG && track->easing <= LMB_EASE_OUT &&
           (track == layer->tracks ? track->fade == 1 : track->fade_per_second > 0);
}

static bool restore_layer(const lmb_player *player, const uint8_t *bytes,
                          const lmb_save_desc *listed, lmb_layer *layer) {
    saved_layer saved;
    memcpy(&saved, bytes, sizeof saved);
    const lmb_machine *machine = layer->machine;
    const float numbers[] = {saved.weight, saved.speed, saved.gap_seconds, saved.gap_fade_seconds,
                             saved.return_seconds};
    const lmb_graph_header *graph = player->graph ? &player->graph->data.header : NULL;
    const uint32_t range_count =
        graph ? (graph->counts.event_names - graph->first_range_id) / 2 : 0;
    bool valid = lmb_all_finite(numbers, 5) && saved.track_count >= 1 &&
                 saved.track_count <= LMB_MAX_TRACKS && saved.state >= 0 &&
                 saved.state < (machine ? machine->state_count : 1) && saved.transition >= -1 &&
                 saved.transition < (machine ? machine->transition_count : 0) &&
                 (machine || !saved.is_interlude) && saved.gap_seconds >= 0 &&
                 (player->gaps || saved.gap_fade_seconds == 0) &&
                 (uint64_t)saved.open_ranges >> range_count == 0;
    for (int i = 0; valid && i < saved.track_count; i++) {
        valid = restore_track(player, layer, &saved.tracks[i], listed, &layer->tracks[i]);
    }
    /* The last of a full layer waits, and so has not started to fade. */
    valid = valid &&
            (saved.track_count < LMB_MAX_TRACKS || layer->tracks[LMB_MAX_TRACKS - 1].fade == 0);
    lmb_layer_set_weight(layer, saved.weight);
    layer->speed = saved.speed;
    layer->gap_seconds = saved.gap_seconds;
    layer->gap_fade_seconds = saved.gap_fade_seconds;
    layer->return_seconds = saved.return_seconds;
    layer->state = saved.state;
    layer->transition = saved.transition;
    layer->triggers = saved.triggers;
    layer->open_ranges = saved.open_ranges;
    layer->stale_ranges = saved.stale_ranges;
    layer->track_count = (uint8_t)saved.track_count;
    layer->is_interlude = saved.is_interlude != 0;
    return valid;
}

static bool are_finite(const uint8_t *bytes, size_t size) {
    bool finite = true;
    for (size_t at = 0; at < size; at += sizeof(float)) {
        float value;
        memcpy(&value, bytes + at, sizeof value);
        finite &= fabsf(value) <= FLT_MAX;
    }
    return finite;
}

/* Returns NULL, or what is wrong. */
static const char *check_bytes(const lmb_player *player, const lmb_save_desc *listed,
                               const uint8_t *bytes, size_t size) {
    const layout at = lay_out(player);
    saved_header header;
    if (size < at.size) {
        return "are cut off, or are of another kind of player";
    }
    memcpy(&header, bytes, sizeof header);
    if (header.signature != signature_of(player)) {
        return "are of a player with another model, graph or desc";
    }
    if (header.checksum != checksum_of(bytes, at.size)) {
        return "do not match their checksum";
    }
    bool valid =
        are_finite(bytes + offsetof(saved_header, movement), sizeof header.movement) &&
        are_finite(bytes + at.numbers, at.springs - at.numbers); /* springs mend themselves */
    for (int i = 0; valid && i < player->clock.layer_count; i++) {
        lmb_layer trial = player->layers[i];
        valid = restore_layer(player, bytes + at.layers + (size_t)i * sizeof(saved_layer), listed,
                              &trial);
    }
    return valid ? NULL : "are not valid, or name what the desc does not list";
}

/* What a machine plays outlives the player. What the desc lists may have been loaded anew. */
static void forget_listed_paths(const lmb_player *player, const lmb_layer *layer) {
    for (int i = 0; i < layer->track_count; i++) {
        const lmb_track *track = &layer->tracks[i];
        if (lmb_state_of_track(layer, track) < 0) {
            lmb_player_forget_paths(player, track->clip, track->motion);
        }
    }
}

bool lmb_player_restore(lmb_player *player, const lmb_save_desc *desc, const void *bytes,
                        size_t size, lmb_error *error) {
    const lmb_save_desc listed = desc ? *desc : (lmb_save_desc){0};
    if (!check_call("lmb_player_restore", player, &listed, bytes, error)) {
        return false;
    }
    const uint8_t *in = bytes;
    const char *fault = check_bytes(player, &listed, in, size);
    if (fault) {
        return lmb_fail(error, LMB_ERROR_DAMAGED, "lmb_player_restore: the bytes %s", fault);
    }
    const layout at = lay_out(player);
    for (int i = 0; i < player->clock.layer_count; i++) {
        restore_layer(player, in + at.layers + (size_t)i * sizeof(saved_layer), &listed,
                      &player->layers[i]);
        forget_listed_paths(player, &player->layers[i]);
        for (int later = 0; later < 2 && player->gaps && lmb_has_gap(&player->layers[i]); later++) {
            memcpy(lmb_player_gap(player, i, later)->rows,
                   in + at.gaps + (size_t)(2 * i + later) * at.gap_size, at.gap_size);
        }
    }
    memcpy(player->clock.parameters, in + at.numbers, at.morphs - at.numbers);
    memcpy(player->morphs, in + at.morphs, at.gaps - at.morphs);
    if (player->springs) {
        memcpy(player->springs, in + at.springs, at.size - at.springs);
    }
    saved_header header;
    memcpy(&header, in, sizeof header);
    player->clock.movement = header.movement;
    player->clock.triggers = header.triggers;
    player->holds_morphs = header.holds_morphs != 0;
    return true;
}

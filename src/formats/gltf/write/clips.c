/* A clip with an origin starts as a copy of that animation. A channel of it stays as it is while it
 * still says what the source's tracks say, and one that drives what the source lacks, such as a
 * camera or a material, follows the clip's cut and speed. Other tracks become new channels. */
#include "formats/gltf/write/clips.h"

#include "base/maths.h"
#include "formats/gltf/clips.h"
#include "formats/gltf/write/keys.h"
#include "formats/gltf/write/prune.h"
#include "formats/gltf/write/samplers.h"
#include "formats/gltf/write/scene.h"
#include "formats/span.h"
#include "source/evaluate.h"

#include <stdio.h>
#include <string.h>

typedef struct clip_writer {
    glb_output *output;
    int *node_joints, *node_meshes; /* for each node of the original, from 1, or 0 */
    const lmb_curve **unwritten;    /* for each channel of each joint, then for each morph */
    lmb_curve *mesh_curves;         /* room for those of any mesh */

    /* Of the clip in hand. */
    const lmb_source_clip *clip;
    lmb_json saved; /* its origin */
    lmb_dom *json;
    bool keeps_keys;  /* the origin's times still hold */
    bool has_changed; /* so some sampler may be of no use */
    float last_time;  /* of any channel so far, or -1 */
} clip_writer;

static const lmb_curve **slot_of(const clip_writer *writer, lmb_channel channel, int target) {
    return channel == LMB_CHANNEL_MORPH_WEIGHT
               ? &writer->unwritten[3 * writer->output->source->joint_count + target]
               : &writer->unwritten[3 * target + (int)channel];
}

/* One channel drives many morphs, so those with no track are held at rest. Fills `mesh_curves`, and
 * returns whether any has a track. */
static bool gather_morphs(const clip_writer *writer, const lmb_source_shape *shapes, int count) {
    bool moves = false;
    for (int i = 0; i < count; i++) {
        const lmb_curve *curve = *slot_of(writer, LMB_CHANNEL_MORPH_WEIGHT, shapes[i].morph);
        const float *rest = &writer->output->source->morphs[shapes[i].morph].rest_weight;
        moves |= curve != NULL;
        writer->mesh_curves[i] =
            curve ? *curve : lmb_constant_curve(LMB_CHANNEL_MORPH_WEIGHT, rest);
    }
    return moves;
}

/* Gives a channel a new sampler. The first reaches the end, which is how glTF states a length. */
static bool write_sampler(clip_writer *writer, lmb_dom *channel, glb_sampler sampler) {
    lmb_dom *samplers = lmb_dom_array(writer->json, "samplers");
    const glb_curves curves = {sampler.curves, sampler.count, writer->clip->seconds,
                               writer->last_time < writer->clip->seconds};
    lmb_curve keys;
    lmb_dom_put_number(channel, "sampler", lmb_dom_count(samplers));
    writer->last_time = writer->clip->seconds;
    writer->has_changed = true;
    return lmb_glb_make_keys(writer->output, curves, &keys) &&
           lmb_glb_write_sampler(writer->output, &keys, &sampler, lmb_dom_object(samplers, NULL));
}

/* ---- New channels ---- */

static bool add_channel(clip_writer *writer, int node, const lmb_curve *curves, int count) {
    static const char *const paths[] = {GLTF_CHANNEL_NAMES};
    lmb_dom *channel = lmb_dom_object(lmb_dom_array(writer->json, "channels"), NULL);
    lmb_dom_put_number(lmb_dom_object(channel, "target"), "node", node);
    lmb_dom_put_string(lmb_dom_object(channel, "target"), "path", paths[curves->channel]);
    return (curves->channel == LMB_CHANNEL_MORPH_WEIGHT ||
            lmb_glb_free_node(writer->output, node)) &&
           write_sampler(writer, channel, lmb_glb_sampler_of(curves, count));
}

static bool add_channels(clip_writer *writer) {
    const glb_output *output = writer->output;
    const lmb_source *source = output->source;
    bool has_morphs = false;
    bool ok = true;
    for (int i = 0; ok && i < writer->clip->track_count; i++) {
        const lmb_source_track *track = &writer->clip->tracks[i];
        if (*slot_of(writer, track->curve.channel, track->target)) {
            has_morphs |= track->curve.channel == LMB_CHANNEL_MORPH_WEIGHT;
            ok = track->curve.channel == LMB_CHANNEL_MORPH_WEIGHT ||
                 add_channel(writer, output->joint_nodes[track->target], &track->curve, 1);
        }
    }
    for (int i = 0; ok && has_morphs && i < source->mesh_count; i++) {
        const lmb_source_mesh *mesh = &source->meshes[i];
        ok = output->mesh_nodes[i] < 0 || !gather_morphs(writer, mesh->shapes, mesh->shape_count) ||
             add_channel(writer, output->mesh_nodes[i], writer->mesh_curves, mesh->shape_count);
    }
    if (has_morphs && source->mesh_count == 0) {
        lmb_source_warn(source, "feature-not-written",
                        "clip \"%s\" moves morphs, which glTF cannot hold without their mesh",
                        writer->clip->name);
    }
    /* A clip in which nothing moves still needs a channel. */
    const lmb_curve rest = lmb_constant_curve(LMB_CHANNEL_TRANSLATION,
                                              (const float *)&source->joints[0].rest.translation);
    return ok && (writer->last_time >= 0 || add_channel(writer, output->joint_nodes[0], &rest, 1));
}

/* ---- The origin's channels ---- */

typedef enum holder {
    HELD_BY_NOTHING, /* it is dropped */
    HELD_BY_SOURCE,
    HELD_BY_ORIGINAL
} holder;

/* Takes the tracks that stand for a channel, into `mesh_curves`, and sets their count. */
static holder take_tracks(const clip_writer *writer, const gltf_target *target, int *count) {
    const glb_output *output = writer->output;
    if (target->node < 0) {
        return HELD_BY_ORIGINAL;
    }
    if (target->channel != LMB_CHANNEL_MORPH_WEIGHT) {
        const int joint = writer->node_joints[target->node] - 1;
        const lmb_curve **slot = joint < 0 ? NULL : slot_of(writer, target->channel, joint);
        if (!slot || !*slot) {
            return slot ? HELD_BY_NOTHING : HELD_BY_ORIGINAL;
        }
        writer->mesh_curves[0] = **slot;
        *slot = NULL;
        *count = 1;
        return HELD_BY_SOURCE;
    }
    if (writer->node_meshes[target->node] == 0) {
        return lmb_dom_member(lmb_glb_item(output, GLB_NODES, target->node), "mesh")
                   ? HELD_BY_ORIGINAL
                   : HELD_BY_NOTHING;
    }
    const lmb_source_mesh *mesh = &output->source->meshes[writer->node_meshes[target->node] - 1];
    *count = target->morph < 0 ? mesh->shape_count : target->morph < mesh->shape_count;
    const lmb_source_shape *shapes =
        mesh->shapes + (*count > 0 ? lmb_max_int(target->morph, 0) : 0);
    const bool moves = gather_morphs(writer, shapes, *count);
    for (int i = 0; i < *count; i++) {
        *slot_of(writer, LMB_CHANNEL_MORPH_WEIGHT, shapes[i].morph) = NULL;
    }
    return moves ? HELD_BY_SOURCE : HELD_BY_NOTHING;
}

/* Mends the index in a pointer, or clears `is_alive` if what it points into is gone. */
static bool renumber_pointer(const glb_output *output, lmb_dom *channel, const char *pointer,
                             bool *is_alive) {
    static const struct {
        const char *start;
        glb_list list;
    } lists[] = {{"/materials/", GLB_MATERIALS}, {"/meshes/", GLB_MESHES}};
    for (int i = 0; i < LMB_COUNT_OF(lists); i++) {
        int old = 0;
        const char *rest = lmb_gltf_pointer_index(pointer, lists[i].start, &old);
        const int index = rest ? lmb_glb_new_index(output, lists[i].list, old) : old;
        *is_alive &= index >= 0;
        if (index >= 0 && index != old) {
            const size_t size = strlen(pointer) + 1; /* an index only ever falls */
            char *text = LMB_NEW(output->arena, char, size);
            if (!text) {
                return false;
            }
            snprintf(text, size, "%s%d%s", lists[i].start, index, rest);
            lmb_dom_put_string(
                lmb_glb_extension(lmb_dom_member(channel, "target"), "KHR_animation_pointer"),
                "pointer", text);
        }
    }
    return true;
}

static bool update_channel(clip_writer *writer, lmb_json saved, lmb_dom **channel) {
    glb_output *output = writer->output;
    gltf_target target;
    bool is_alive = true;
    if (!lmb_gltf_read_target(output->original, saved, &target) ||
        !renumber_pointer(output, *channel, target.pointer, &is_alive)) {
        return false;
    }
    int count = 0;
    const holder held = is_alive ? take_tracks(writer, &target, &count) : HELD_BY_NOTHING;
    if (held == HELD_BY_NOTHING) {
        *channel = NULL;
        writer->has_changed = true;
        return true;
    }
    glb_saved_keys keys;
    if (!lmb_glb_read_saved_keys(output, writer->saved, saved, &keys)) {
        return false;
    }
    const bool is_same = held == HELD_BY_SOURCE
                             ? lmb_glb_keys_match(&keys, writer->mesh_curves, count)
                             : !lmb_glb_edits_move(output, &target);
    if (is_same && writer->keeps_keys) {
        writer->last_time = lmb_max(writer->last_time, keys.times[keys.key_count - 1]);
        return true;
    }
    glb_sampler sampler;
    if (held == HELD_BY_SOURCE) {
        sampler = lmb_glb_sampler_of(writer->mesh_curves, count);
    } else if (!lmb_glb_follow_edits(output, writer->clip, &target, &keys, &sampler)) {
        return false;
    }
    return write_sampler(writer, *channel, sampler);
}

static bool remove_unused_samplers(const clip_writer *writer) {
    lmb_dom *samplers = lmb_dom_member(writer->json, "samplers");
    const lmb_dom *channels = lmb_dom_member(writer->json, "channels");
    int *places = LMB_NEW(writer->output->arena, int, lmb_dom_count(samplers)); /* from 1, or 0 */
    if (!places || writer->output->pool.failed) {
        return false;
    }
    for (int i = 0; i < channels->count; i++) {
        places[lmb_dom_whole(lmb_dom_member(channels->items[i], "sampler"))] = 1;
    }
    for (int i = 0, kept = 0; i < samplers->count; i++) {
        samplers->items[i] = places[i] ? samplers->items[i] : NULL;
        places[i] = places[i] ? ++kept : 0;
    }
    lmb_dom_compact(samplers);
    for (int i = 0; i < channels->count; i++) {
        lmb_dom *sampler = lmb_dom_member(channels->items[i], "sampler");
        lmb_dom_set_number(sampler, places[lmb_dom_whole(sampler)] - 1);
    }
    return true;
}

/* ---- Clips ---- */

static bool have_same_events(const lmb_source_clip *a, const lmb_source_clip *b) {
    bool same = a->event_count == b->event_count;
    for (int i = 0; same && i < a->event_count; i++) {
        same = a->events[i].seconds == b->events[i].seconds &&
               strcmp(a->events[i].name, b->events[i].name) == 0;
    }
    return same;
}

static bool write_events(const clip_writer *writer) {
    const lmb_source_clip *clip = writer->clip;
    const gltf_document *original = writer->output->original;
    lmb_source_clip saved = {.seconds =
                                 clip->origin ? original->clip_seconds[clip->origin - 1] : 0};
    if (clip->origin && !lmb_gltf_read_events(original, writer->saved, &saved)) {
        return false;
    }
    const bool has_same_events = have_same_events(clip, &saved);
    if (has_same_events && clip->looping == saved.looping) {
        return true;
    }
    lmb_dom *extras = lmb_dom_object(writer->json, "extras");
    if (clip->looping != LMB_LOOPING_UNMARKED) {
        lmb_dom_put_boolean(extras, "loop", clip->looping == LMB_LOOPING_CYCLE);
    } else if (saved.looping != LMB_LOOPING_UNMARKED) {
        lmb_dom_remove(extras, "loop");
    }
    if (!has_same_events) {
        lmb_dom_remove(extras, "events");
    }
    for (int i = 0; !has_same_events && i < clip->event_count; i++) {
        lmb_dom *event = lmb_dom_object(lmb_dom_array(extras, "events"), NULL);
        lmb_dom_put_string(event, "name", clip->events[i].name);
        lmb_dom_put_number(event, "time", (double)clip->events[i].seconds);
    }
    lmb_dom_remove_if_empty(writer->json, "extras");
    return true;
}

static bool write_extras(const clip_writer *writer) {
    const char *text = writer->clip->extras;
    if (writer->clip->origin || !text) {
        return true;
    }
    lmb_dom_pool *pool = &writer->output->pool;
    lmb_json extras;
    return lmb_json_parse(pool->arena, lmb_text_of(text), &extras) &&
           lmb_dom_put(writer->json, "extras", lmb_dom_copy(pool, extras));
}

static void offer_tracks(const clip_writer *writer, bool offers) {
    for (int i = 0; i < writer->clip->track_count; i++) {
        const lmb_source_track *track = &writer->clip->tracks[i];
        *slot_of(writer, track->curve.channel, track->target) = offers ? &track->curve : NULL;
    }
}

static bool write_channels(clip_writer *writer, bool keeps_keys) {
    glb_output *output = writer->output;
    writer->json = writer->clip->origin ? lmb_dom_copy(&output->pool, writer->saved)
                                        : lmb_dom_make(&output->pool, LMB_JSON_OBJECT);
    writer->keeps_keys = keeps_keys;
    writer->has_changed = false;
    writer->last_time = -1;
    lmb_glb_rename(writer->json, writer->clip->name);
    lmb_dom *channels = lmb_dom_array(writer->json, "channels");
    bool ok = channels != NULL;
    offer_tracks(writer, true);
    for (int i = 0; ok && i < channels->count; i++) {
        ok = update_channel(writer, lmb_json_item(lmb_json_member(writer->saved, "channels"), i),
                            &channels->items[i]);
    }
    lmb_dom_compact(channels);
    ok = ok && add_channels(writer);
    offer_tracks(writer, false);
    return ok;
}

static bool write_clip(clip_writer *writer, const lmb_source_clip *clip) {
    gltf_document *original = writer->output->original;
    const bool keeps_time = clip->origin && clip->origin_seconds == 0 && clip->origin_speed == 1 &&
                            clip->seconds == original->clip_seconds[clip->origin - 1];
    writer->clip = clip;
    writer->saved =
        clip->origin ? lmb_json_item(original->animations, clip->origin - 1) : (lmb_json){0};
    if (clip->origin) {
        original->spent_bytes = 0; /* reading has held each clip to the limit */
    }
    /* If the channel that was longest has gone, another must reach the end. */
    return write_channels(writer, keeps_time) &&
           (writer->last_time >= clip->seconds || write_channels(writer, false)) &&
           (!writer->has_changed || remove_unused_samplers(writer)) && write_extras(writer) &&
           write_events(writer) &&
           lmb_dom_put(writer->output->lists[GLB_ANIMATIONS], NULL, writer->json);
}

/* For lmb_glb_settle_extensions(). */
static bool note_new_indices(glb_output *output) {
    const int count = output->old_counts[GLB_ANIMATIONS];
    int *renumbered = LMB_NEW(output->arena, int, count);
    for (int i = 0; renumbered && i < count; i++) {
        renumbered[i] = -1;
    }
    for (int i = output->source->clip_count - 1; renumbered && i >= 0; i--) {
        if (output->source->clips[i].origin) {
            renumbered[output->source->clips[i].origin - 1] = i;
        }
    }
    output->renumbered[GLB_ANIMATIONS] = renumbered;
    output->unpruned_counts[GLB_ANIMATIONS] = count;
    return renumbered != NULL;
}

bool lmb_glb_write_clips(glb_output *output) {
    const lmb_source *source = output->source;
    const int node_count = lmb_glb_count(output, GLB_NODES);
    int most_shapes = 1;
    for (int i = 0; i < source->mesh_count; i++) {
        most_shapes = lmb_max_int(most_shapes, source->meshes[i].shape_count);
    }
    clip_writer writer = {.output = output,
                          .node_joints = LMB_NEW(output->arena, int, node_count),
                          .node_meshes = LMB_NEW(output->arena, int, node_count),
                          .unwritten = LMB_NEW(output->arena, const lmb_curve *,
                                               3 * source->joint_count + source->morph_count),
                          .mesh_curves = LMB_NEW(output->arena, lmb_curve, most_shapes)};
    bool ok = writer.node_joints && writer.node_meshes && writer.unwritten && writer.mesh_curves;
    for (int i = 0; ok && i < source->joint_count; i++) {
        writer.node_joints[output->joint_nodes[i]] = i + 1;
    }
    for (int i = 0; ok && i < source->mesh_count; i++) {
        if (output->mesh_nodes[i] >= 0) {
            writer.node_meshes[output->mesh_nodes[i]] = i + 1;
        }
    }
    output->lists[GLB_ANIMATIONS]->count = 0;
    for (int i = 0; ok && i < source->clip_count; i++) {
        ok = write_clip(&writer, &source->clips[i]);
    }
    return ok && note_new_indices(output);
}

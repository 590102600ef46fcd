#include "formats/gltf/clips.h"

#include "base/limits.h"
#include "base/maths.h"
#include "base/number.h"
#include "formats/gltf/accessors.h"
#include "formats/json_dom.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

/* An accessor as floats. Samplers share them, times above all. */
typedef struct loaded_floats {
    const float *values; /* NULL until they are first used */
    int count, width;
    bool are_checked_times;
} loaded_floats;

typedef struct clip_reader {
    gltf_document *gltf;
    loaded_floats *accessors;
    lmb_source_clip *clip;
    lmb_json samplers;
    int64_t key_count; /* of all clips so far */
    bool starts_early; /* a clip has been warned of that */
} clip_reader;

static bool load_floats(const clip_reader *reader, int accessor, int width) {
    gltf_document *gltf = reader->gltf;
    loaded_floats *loaded = &reader->accessors[accessor];
    if (loaded->values && loaded->width == width) {
        return true;
    }
    gltf_array array;
    if (!lmb_gltf_read_accessor(gltf, &gltf->source->arena, accessor, width, width, &array)) {
        return false;
    }
    *loaded = (loaded_floats){
        .values = lmb_gltf_floats(gltf, &array), .count = array.count, .width = width};
    return loaded->values != NULL;
}

static bool check_times(const gltf_document *gltf, lmb_json accessor, const loaded_floats *times) {
    if (times->count == 0) {
        return lmb_gltf_damaged(gltf, accessor, "has no keys");
    }
    for (int i = 1; i < times->count; i++) {
        if (times->values[i] < times->values[i - 1]) {
            return lmb_gltf_damaged(gltf, accessor, "key %d is earlier than the one before it", i);
        }
    }
    return times->values[times->count - 1] <= LMB_MAX_CLIP_SECONDS ||
           lmb_gltf_fail(gltf, accessor, LMB_ERROR_LIMIT,
                         "the clip is longer than the limit of %d seconds", LMB_MAX_CLIP_SECONDS);
}

static bool read_times(clip_reader *reader, lmb_json sampler, lmb_curve *curve) {
    const gltf_document *gltf = reader->gltf;
    int input = 0;
    if (!lmb_gltf_required_index(gltf, sampler, "input", gltf->accessors, &input) ||
        !load_floats(reader, input, 1)) {
        return false;
    }
    loaded_floats *times = &reader->accessors[input];
    if (!times->are_checked_times &&
        !check_times(gltf, lmb_json_item(gltf->accessors, input), times)) {
        return false;
    }
    if (times->values[0] < 0 && !reader->starts_early) {
        reader->starts_early = true;
        lmb_source_warn(
            gltf->source, "keys-dropped",
            "clip \"%s\" has keys before time 0, where a glTF clip starts, and they are not played",
            reader->clip->name);
    }
    times->are_checked_times = true;
    curve->times = times->values;
    curve->key_count = times->count;
    reader->clip->seconds = lmb_max(reader->clip->seconds, times->values[times->count - 1]);
    return true;
}

/* The values are those of `track_count` curves, interleaved. */
static bool read_values(clip_reader *reader, lmb_json sampler, int track_count, lmb_curve *curve) {
    static const char *const interpolations[] = {GLTF_INTERPOLATION_NAMES, NULL};
    gltf_document *gltf = reader->gltf;
    const int width = lmb_channel_width(curve->channel);
    int interpolation = LMB_INTERPOLATION_LINEAR;
    int output = 0;
    if (!lmb_gltf_word(gltf, sampler, "interpolation", interpolations, &interpolation) ||
        !lmb_gltf_required_index(gltf, sampler, "output", gltf->accessors, &output) ||
        !load_floats(reader, output, width)) {
        return false;
    }
    curve->interpolation = (lmb_interpolation)interpolation;
    curve->values = reader->accessors[output].values;
    const int64_t key_count = (int64_t)curve->key_count * track_count;
    const int64_t needed = key_count * (lmb_curve_key_floats(curve) / width);
    if (reader->accessors[output].count != needed) {
        return lmb_gltf_damaged(gltf, sampler, "its %d keys need %lld values, but it has %d",
                                curve->key_count, (long long)needed,
                                reader->accessors[output].count);
    }
    reader->key_count += key_count;
    if (reader->key_count > LMB_MAX_KEYS) {
        return lmb_gltf_fail(gltf, sampler, LMB_ERROR_LIMIT,
                             "the file has more than the limit of %d keys", LMB_MAX_KEYS);
    }
    return lmb_gltf_spend(gltf, sampler, (size_t)needed, (size_t)width * sizeof(float)) &&
           lmb_gltf_spend(gltf, sampler, (size_t)track_count, sizeof(lmb_source_track));
}

static bool add_morph_tracks(const clip_reader *reader, const gltf_node *node, lmb_curve all) {
    lmb_source *source = reader->gltf->source;
    const size_t count = (size_t)all.key_count * (size_t)lmb_curve_key_floats(&all);
    for (int morph = 0; morph < node->morph_count; morph++) {
        float *values = LMB_NEW(&source->arena, float, count);
        if (!values) {
            return false;
        }
        for (size_t i = 0; i < count; i++) {
            values[i] = all.values[i * (size_t)node->morph_count + (size_t)morph];
        }
        lmb_curve curve = all;
        curve.values = values;
        if (!lmb_source_add_track(source, reader->clip, node->first_morph + morph, curve)) {
            return false;
        }
    }
    return true;
}

const char *lmb_gltf_pointer_index(const char *pointer, const char *list, int *index) {
    if (strncmp(pointer, list, strlen(list)) != 0) {
        return NULL;
    }
    const char *digits = pointer + strlen(list);
    int64_t number = -1;
    const char *rest = lmb_parse_integer(digits, digits + strlen(digits), &number);
    if (!rest || number < 0 || number > INT_MAX || (*rest != '/' && *rest != '\0')) {
        return NULL;
    }
    *index = (int)number;
    return rest;
}

static const char *const PATHS[] = {GLTF_CHANNEL_NAMES, NULL};

static bool follow_pointer(const gltf_document *gltf, lmb_json pointer, gltf_target *target) {
    int node = -1;
    const char *property = lmb_gltf_pointer_index(target->pointer, "/nodes/", &node);
    if (!property || !*property) {
        return true;
    }
    if (node >= lmb_json_count(gltf->nodes)) {
        return lmb_gltf_damaged(gltf, pointer, "index %d is out of range, in a list of %d", node,
                                lmb_json_count(gltf->nodes));
    }
    const char *rest = lmb_gltf_pointer_index(property, "/weights/", &target->morph);
    for (int i = 0; PATHS[i]; i++) {
        if (strcmp(rest && !*rest ? "weights" : property + 1, PATHS[i]) == 0) {
            target->node = node;
            target->channel = (lmb_channel)i;
        }
    }
    return true;
}

bool lmb_gltf_read_target(const gltf_document *gltf, lmb_json channel, gltf_target *target) {
    lmb_json json;
    *target = (gltf_target){.node = -1, .morph = -1, .pointer = ""};
    if (!lmb_gltf_require(gltf, channel, "target") ||
        !lmb_gltf_member(gltf, channel, "target", LMB_JSON_OBJECT, &json) ||
        !lmb_gltf_index(gltf, json, "node", gltf->nodes, &target->node)) {
        return false;
    }
    if (target->node < 0) {
        const lmb_json pointer =
            lmb_json_member(lmb_gltf_extension(json, "KHR_animation_pointer"), "pointer");
        target->pointer = lmb_json_string(gltf->scratch, pointer);
        return target->pointer && follow_pointer(gltf, pointer, target);
    }
    int path = -1;
    const bool ok = lmb_gltf_word(gltf, json, "path", PATHS, &path);
    target->channel = (lmb_channel)lmb_max_int(path, 0);
    return ok;
}

/* A channel that drives something else, such as a material, only sets the length. */
static bool read_channel(clip_reader *reader, lmb_json channel, const gltf_target *target) {
    const gltf_document *gltf = reader->gltf;
    int sampler_index = 0;
    if (!lmb_gltf_required_index(gltf, channel, "sampler", reader->samplers, &sampler_index)) {
        return false;
    }
    const lmb_json sampler = lmb_json_item(reader->samplers, sampler_index);
    lmb_curve curve = {.channel = target->channel};
    if (!read_times(reader, sampler, &curve)) {
        return false;
    }
    if (target->node < 0) {
        return true;
    }
    if (curve.channel != LMB_CHANNEL_MORPH_WEIGHT) {
        return read_values(reader, sampler, 1, &curve) &&
               lmb_source_add_track(gltf->source, reader->clip, target->node, curve);
    }
    gltf_node morphed = gltf->loaded_nodes[target->node];
    if (target->morph >= 0) {
        morphed.morph_count = target->morph < morphed.morph_count;
        morphed.first_morph += morphed.morph_count * target->morph;
    }
    return morphed.morph_count == 0 || (read_values(reader, sampler, morphed.morph_count, &curve) &&
                                        add_morph_tracks(reader, &morphed, curve));
}

static int earlier_first(const void *left, const void *right) {
    const lmb_source_event *a = left;
    const lmb_source_event *b = right;
    return a->seconds != b->seconds ? (a->seconds < b->seconds ? -1 : 1) : strcmp(a->name, b->name);
}

bool lmb_gltf_read_events(const gltf_document *gltf, lmb_json animation, lmb_source_clip *clip) {
    const lmb_json loop = lmb_json_member(lmb_json_member(animation, "extras"), "loop");
    const lmb_json list = lmb_json_member(lmb_json_member(animation, "extras"), "events");
    const int count = lmb_json_count(list);
    if (loop.type == LMB_JSON_BOOLEAN) {
        clip->looping = lmb_json_is_true(loop) ? LMB_LOOPING_CYCLE : LMB_LOOPING_ONCE;
    }
    lmb_source_event *events = LMB_NEW(&gltf->source->arena, lmb_source_event, count);
    if (!events) {
        return false;
    }
    bool is_in_order = true;
    for (int i = 0; i < count; i++) {
        const lmb_json name = lmb_json_member(lmb_json_item(list, i), "name");
        double seconds = 0;
        if (name.type != LMB_JSON_STRING ||
            !lmb_json_number(lmb_json_member(lmb_json_item(list, i), "time"), &seconds)) {
            return true; /* they are another program's */
        }
        events[i] = (lmb_source_event){lmb_json_string(&gltf->source->arena, name),
                                       (float)fmin(fmax(seconds, 0), (double)clip->seconds)};
        if (!events[i].name) {
            return false;
        }
        is_in_order &= i == 0 || events[i - 1].seconds <= events[i].seconds;
    }
    if (!is_in_order) {
        qsort(events, (size_t)count, sizeof *events, earlier_first);
    }
    clip->events = events;
    clip->event_count = count;
    return true;
}

/* For a clip that goes to another character, and so leaves the original behind. */
static bool read_extras(const gltf_document *gltf, lmb_json animation, lmb_source_clip *clip) {
    const lmb_json json = lmb_json_member(animation, "extras");
    if (!lmb_json_exists(json)) {
        return true;
    }
    lmb_dom_pool pool = {.arena = gltf->scratch};
    lmb_dom *extras = lmb_dom_copy(&pool, json);
    if (clip->looping != LMB_LOOPING_UNMARKED) {
        lmb_dom_remove(extras, "loop");
    }
    if (clip->event_count > 0) {
        lmb_dom_remove(extras, "events");
    }
    if (pool.failed || (json.type == LMB_JSON_OBJECT && lmb_dom_count(extras) == 0)) {
        return !pool.failed;
    }
    lmb_buffer text = {.allocator = gltf->scratch->allocator};
    lmb_dom_print(extras, &text);
    const bool is_printed =
        !text.failed || lmb_source_fail(gltf->source, LMB_ERROR_MEMORY, "out of memory");
    clip->extras = is_printed
                       ? lmb_arena_string(&gltf->source->arena, (const char *)text.data, text.size)
                       : NULL;
    lmb_buffer_release(&text);
    return clip->extras != NULL;
}

static bool read_clip(clip_reader *reader, lmb_json animation) {
    const gltf_document *gltf = reader->gltf;
    lmb_json channels;
    reader->clip = lmb_source_add_clip(gltf->source, lmb_gltf_name(gltf, animation));
    if (!reader->clip || !lmb_gltf_list(gltf, animation, "channels", &channels) ||
        !lmb_gltf_list(gltf, animation, "samplers", &reader->samplers)) {
        return false;
    }
    reader->clip->between_keys = true;
    reader->clip->origin = gltf->source->clip_count;
    const char *other = NULL;
    for (int i = 0; i < lmb_json_count(channels); i++) {
        gltf_target target;
        if (!lmb_gltf_read_target(gltf, lmb_json_item(channels, i), &target) ||
            !read_channel(reader, lmb_json_item(channels, i), &target)) {
            return false;
        }
        other = !other && target.node < 0 ? target.pointer : other;
    }
    gltf->clip_seconds[reader->clip->origin - 1] = reader->clip->seconds;
    if (!lmb_gltf_read_events(gltf, animation, reader->clip) ||
        !read_extras(gltf, animation, reader->clip)) {
        return false;
    }
    return !other ||
           lmb_source_omit(gltf->source, "tracks-unmatched",
                           "clip \"%s\" has channels that %s%s, which are left out",
                           reader->clip->name,
                           *other ? "move no joint or morph, such as " : "name no node", other);
}

bool lmb_gltf_read_clips(gltf_document *gltf) {
    clip_reader reader = {
        .gltf = gltf,
        .accessors = LMB_NEW(gltf->scratch, loaded_floats, lmb_json_count(gltf->accessors))};
    gltf->clip_seconds = LMB_NEW(gltf->scratch, float, lmb_json_count(gltf->animations));
    bool ok = reader.accessors && gltf->clip_seconds;
    for (int i = 0; ok && i < lmb_json_count(gltf->animations); i++) {
        ok = read_clip(&reader, lmb_json_item(gltf->animations, i));
    }
    return ok;
}

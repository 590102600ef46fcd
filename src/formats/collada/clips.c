#include "formats/collada/clips.h"

#include "base/buffer.h"
#include "base/limits.h"
#include "base/maths.h"
#include "base/path.h"
#include "formats/collada/resample.h"

#include <string.h>

typedef struct clip_reader {
    dae_document *dae;
    dae_scene *scene;
    dae_drivers all;
    dae_take take;  /* the one being gathered, with room for all */
    bool *is_taken; /* for each driver: by that take */
    bool *is_used;  /* and by any */
} clip_reader;

/* ---- Gathering a take ---- */

static void begin_take(clip_reader *reader) {
    reader->take = (dae_take){FLT_MAX, -FLT_MAX, {0, reader->take.drivers.items}};
    memset(reader->is_taken, 0, (size_t)reader->all.count * sizeof *reader->is_taken);
    reader->dae->work_left -= reader->all.count / 16;
}

/* The take grows to hold its keys. */
static void take_driver(clip_reader *reader, int index) {
    dae_take *take = &reader->take;
    const dae_curve *curve = reader->all.items[index].curve;
    reader->dae->work_left--;
    if (!reader->is_taken[index]) {
        reader->is_taken[index] = reader->is_used[index] = true;
        take->drivers.items[take->drivers.count++] = reader->all.items[index];
        take->start = lmb_min(take->start, curve->times[0]);
        take->end = lmb_max(take->end, curve->times[curve->key_count - 1]);
    }
}

/* Takes the channels at any depth in an element. Drivers are in the order of the text, so a binary
 * search finds the first. */
static void take_all_in(clip_reader *reader, const dae_element *element) {
    const dae_drivers *all = &reader->all;
    int first = 0;
    for (int end = all->count; first < end;) {
        const int middle = first + (end - first) / 2;
        if (all->items[middle].channel->start < element->start) {
            first = middle + 1;
        } else {
            end = middle;
        }
    }
    for (int i = first; i < all->count && all->items[i].channel->start < element->end; i++) {
        take_driver(reader, i);
    }
}

static bool add_clip(clip_reader *reader, const char *name) {
    lmb_source *source = reader->dae->source;
    const dae_take *take = &reader->take;
    if (!name || take->drivers.count == 0) {
        return name != NULL;
    }
    if (!(take->end - take->start <= LMB_MAX_CLIP_SECONDS)) {
        lmb_source_warn(source, "clip-dropped",
                        "clip \"%s\" is longer than the limit of %d hours, and is left out", name,
                        LMB_MAX_CLIP_SECONDS / 3600);
        return true;
    }
    lmb_source_clip *clip = lmb_source_add_clip(source, name);
    if (!clip) {
        return false;
    }
    clip->seconds = take->end - take->start;
    return lmb_dae_resample(reader->scene, take, clip);
}

/* ---- Clips that the file lists ---- */

static float time_or(const dae_element *element, const char *name, float fallback) {
    return (float)lmb_dae_number(lmb_dae_attribute_text(element, name), (double)fallback);
}

/* Some exporters give a clip its place on the artist's timeline, but count its keys from 0. */
static bool counts_from_zero(const dae_take *keys, float start, float end) {
    const float same_seconds = 1e-4F;
    return start > same_seconds && fabsf(keys->start) < same_seconds &&
           fabsf(keys->end - (end - start)) < same_seconds;
}

static bool add_listed_clip(clip_reader *reader, const dae_element *element) {
    dae_document *dae = reader->dae;
    dae_take *take = &reader->take;
    begin_take(reader);
    DAE_FOR_EACH (instance, dae, element, "instance_animation") {
        const dae_element *animation = lmb_dae_follow(dae, instance, "url", "animation");
        if (animation) {
            take_all_in(reader, animation);
        }
        if (!lmb_dae_spend(dae, instance, 1)) {
            return false;
        }
    }
    if (!lmb_dae_child(dae, element, "instance_animation")) {
        take_all_in(reader, dae->root);
    }
    const float start = time_or(element, "start", 0);
    const float end = time_or(element, "end", start);
    if (!counts_from_zero(take, start, end)) {
        take->end = end > start ? end : lmb_max(take->end, start);
        take->start = start;
    }
    const char *name = lmb_dae_copy_name(dae, element);
    return lmb_dae_spend(dae, element, 1) &&
           add_clip(reader,
                    name && !*name ? lmb_path_stem(&dae->source->arena, dae->source->path) : name);
}

static void warn_of_unused(const clip_reader *reader) {
    for (int i = 0; i < reader->all.count; i++) {
        if (!reader->is_used[i]) {
            lmb_source_warn(reader->dae->source, "keys-dropped",
                            "channels that are in no <animation_clip> are left out, such as \"%s\"",
                            lmb_dae_attribute(reader->all.items[i].channel, "target"));
            return;
        }
    }
}

/* ---- The timeline ---- */

/* Time is the file's own, unless it starts below zero. */
static bool add_timeline(clip_reader *reader, const char *name) {
    reader->take.start = lmb_min(reader->take.start, 0);
    return add_clip(reader, name);
}

/* The outermost <animation> that a channel is in. */
static const dae_element *group_of(dae_document *dae, const dae_element *channel) {
    while (channel->parent->parent != dae->root) {
        dae->work_left--;
        channel = channel->parent;
    }
    return channel;
}

/* Scripts and programs rely on the names that clips get here, odd as they are. */

static const char *name_of(const dae_element *animation) {
    const char *name = lmb_dae_attribute(animation, "name");
    return *name ? name : "animation";
}

/* Whether no animation in `parent` has more than one channel. */
static bool holds_single_channels(dae_document *dae, const dae_element *parent) {
    bool are_single = true;
    DAE_FOR_EACH (animation, dae, parent, "animation") {
        const dae_element *channel = lmb_dae_descendant(dae, animation, "channel");
        are_single &= !channel || !lmb_dae_search(dae, animation, channel, "channel");
    }
    return are_single;
}

/* The name of the file's first animation, then that of `group` and of each only child below it,
 * joined by underscores. A group of larger groups takes the file's name. */
static const char *name_group(dae_document *dae, const dae_element *group) {
    lmb_buffer name = {.allocator = dae->scratch->allocator};
    lmb_buffer_text(&name, name_of(lmb_dae_child(dae, group->parent, "animation")));
    for (;; group = lmb_dae_child(dae, group, "animation")) {
        lmb_buffer_text(&name, "_");
        lmb_buffer_text(&name, name_of(group));
        if (lmb_xml_count(group, "animation") != 1 || holds_single_channels(dae, group) ||
            dae->work_left < 0) {
            break;
        }
    }
    dae->work_left -= (int64_t)name.size;
    lmb_arena *arena = &dae->source->arena;
    const char *kept = NULL;
    if (name.failed) {
        lmb_source_set_error(dae->source, LMB_ERROR_MEMORY, "out of memory");
    } else {
        kept = holds_single_channels(dae, group)
                   ? lmb_arena_string(arena, (const char *)name.data, name.size)
                   : lmb_path_stem(arena, dae->source->path);
    }
    lmb_buffer_release(&name);
    return kept;
}

static const char *name_timeline(const clip_reader *reader) {
    dae_document *dae = reader->dae;
    const dae_element *first = group_of(dae, reader->all.items->channel);
    if (holds_single_channels(dae, first->parent)) {
        return lmb_arena_string(&dae->source->arena, name_of(first), strlen(name_of(first)));
    }
    return lmb_xml_count(first->parent, "animation") == 1
               ? name_group(dae, first)
               : lmb_path_stem(&dae->source->arena, dae->source->path);
}

/* For each driver, how many before it drive the same number. `most` is the highest of those. */
static const int *count_repeats(const clip_reader *reader, int *most) {
    lmb_arena *scratch = reader->dae->scratch;
    lmb_table firsts = {.arena = scratch};
    int *keys = LMB_NEW(scratch, int, 2 * (size_t)reader->all.count);
    int *seen = LMB_NEW(scratch, int, reader->all.count);
    int *repeats = LMB_NEW(scratch, int, reader->all.count);
    *most = 0;
    for (int i = 0; keys && seen && repeats && i < reader->all.count; i++) {
        keys[2 * i] = reader->all.items[i].target;
        keys[2 * i + 1] = reader->all.items[i].first_value;
        const int first = lmb_table_add(&firsts, &keys[2 * i], 2 * sizeof *keys, i);
        if (first < 0) {
            return NULL;
        }
        repeats[i] = seen[first]++;
        *most = lmb_max_int(*most, repeats[i]);
    }
    return keys && seen ? repeats : NULL;
}

/* Whether there are several outermost animations, and each moves more than one thing. */
static bool groups_are_takes(const clip_reader *reader) {
    const dae_drivers *all = &reader->all;
    int group_count = 0;
    for (int i = 0; i < all->count && reader->dae->work_left >= 0; group_count++) {
        const dae_element *group = group_of(reader->dae, all->items[i].channel);
        const int target = all->items[i].target;
        bool moves_more = false;
        for (; i < all->count && all->items[i].channel->start < group->end; i++) {
            moves_more |= all->items[i].target != target;
        }
        if (!moves_more) {
            return false;
        }
    }
    return group_count > 1;
}

static bool add_groups(clip_reader *reader) {
    for (int i = 0; i < reader->all.count; i += reader->take.drivers.count) {
        const dae_element *group = group_of(reader->dae, reader->all.items[i].channel);
        begin_take(reader);
        take_all_in(reader, group);
        if (!lmb_dae_spend(reader->dae, group, 1) ||
            !add_timeline(reader, name_group(reader->dae, group))) {
            return false;
        }
    }
    return true;
}

/* With no list of clips, all the channels play together. A number that is driven twice shows that
 * the file has several takes all the same: its outermost animations, or else each number's first
 * channel, each one's second, and so on. */
static bool add_unlisted_clips(clip_reader *reader) {
    int most = 0;
    const int *repeats = count_repeats(reader, &most);
    if (!repeats) {
        return false;
    }
    if (most > 0 && groups_are_takes(reader)) {
        return add_groups(reader);
    }
    const char *name = name_timeline(reader);
    for (int repeat = 0; repeat <= most; repeat++) {
        begin_take(reader);
        for (int i = 0; i < reader->all.count; i++) {
            if (repeats[i] == repeat) {
                take_driver(reader, i);
            }
        }
        if (!lmb_dae_spend(reader->dae, reader->dae->root, reader->all.count) ||
            !add_timeline(reader, name)) {
            return false;
        }
    }
    return true;
}

bool lmb_dae_read_clips(dae_scene *scene, const dae_morphs *morphs) {
    dae_document *dae = scene->dae;
    clip_reader reader = {.dae = dae, .scene = scene};
    if (!lmb_dae_read_channels(scene, morphs, &reader.all)) {
        return false;
    }
    if (reader.all.count == 0) {
        return true;
    }
    reader.take.drivers.items = LMB_NEW(dae->scratch, dae_driver, reader.all.count);
    reader.is_taken = LMB_NEW(dae->scratch, bool, reader.all.count);
    reader.is_used = LMB_NEW(dae->scratch, bool, reader.all.count);
    if (!reader.take.drivers.items || !reader.is_taken || !reader.is_used) {
        return false;
    }
    DAE_FOR_EACH (library, dae, dae->root, "library_animation_clips") {
        DAE_FOR_EACH (element, dae, library, "animation_clip") {
            if (!add_listed_clip(&reader, element)) {
                return false;
            }
        }
    }
    if (dae->source->clip_count == 0) {
        return add_unlisted_clips(&reader);
    }
    warn_of_unused(&reader);
    return true;
}

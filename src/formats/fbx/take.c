/* Finding what each take animates. */
#include "formats/fbx/take.h"

#include "base/limits.h"
#include "formats/fbx/curve.h"
#include "formats/fbx/node.h"
#include "formats/fbx/resample.h"
#include "formats/fbx/shape.h"

#include <math.h>

/* The targets of one take, in the order in which they were met. */
typedef struct gathering {
    fbx_scene *scene;
    const fbx_record *record;
    lmb_arena arena;
    fbx_target **slots; /* for each node, then for each morph; all NULL between takes */
    fbx_target *first, *last;
    bool has_curves;
} gathering;

static const fbx_curve_set no_curves = {.defaults = {(double)NAN, (double)NAN, (double)NAN}};
static const fbx_layer base_layer = {.mode = FBX_REPLACE, .weight = {.defaults = {100}}};

static fbx_target **slot_of(const gathering *found, const fbx_target *target) {
    const fbx_scene *scene = found->scene;
    return &found->slots[target->node ? target->node - scene->nodes
                                      : scene->node_count + target->channel->first_morph];
}

static bool add_driver(gathering *found, fbx_target wanted, fbx_driver driver) {
    fbx_target **slot = slot_of(found, &wanted);
    if (!*slot) {
        *slot = lmb_arena_copy(&found->arena, &wanted, 1, sizeof wanted);
        *(found->last ? &found->last->next : &found->first) = *slot;
        found->last = *slot;
    }
    fbx_target *target = *slot;
    fbx_driver *added = lmb_arena_copy(&found->arena, &driver, 1, sizeof driver);
    if (!target || !added) {
        return false;
    }
    *(target->last_driver ? &target->last_driver->next : &target->first_driver) = added;
    target->last_driver = added;
    target->driver_count++;
    return lmb_fbx_spend(found->scene->file, found->record, 64);
}

/* Properties that move nothing, such as colours, are passed over. */
static bool drive(gathering *found, const fbx_object *object, lmb_text property,
                  fbx_driver driver) {
    const fbx_scene *scene = found->scene;
    driver.placing = object->type == FBX_MODEL ? lmb_fbx_find_placing(property) : -1;
    if (driver.placing >= 0) {
        return add_driver(found, (fbx_target){.node = &scene->nodes[object->index]}, driver);
    }
    const fbx_channel *channel = object->channels;
    while (channel && lmb_fbx_spend(scene->file, object->record, 1) &&
           !lmb_same_text(channel->property, property)) {
        channel = channel->next;
    }
    driver.placing = 0;
    return !channel || add_driver(found, (fbx_target){.channel = channel}, driver);
}

static int axis_of(lmb_text name) {
    return lmb_fbx_is(name, "d|Y") || lmb_fbx_is(name, "Y")   ? 1
           : lmb_fbx_is(name, "d|Z") || lmb_fbx_is(name, "Z") ? 2
                                                              : 0;
}

/* ---- FBX 7: stacks of layers of curve nodes ---- */

static fbx_curve_set read_curve_node(gathering *found, const fbx_object *node) {
    fbx_file *file = found->scene->file;
    fbx_curve_set set = no_curves;
    const fbx_record *property = node->properties ? node->properties->children : NULL;
    for (; property && file->steps_left >= 0; property = property->next) {
        const lmb_text name = lmb_fbx_string(file, property);
        fbx_cursor values = lmb_fbx_property(found->scene, node, name);
        const fbx_value value = lmb_fbx_next(&values);
        if (lmb_fbx_is_number(value)) {
            set.defaults[axis_of(name)] = value.number;
        }
    }
    FBX_EACH_LINK_IN(link, found->scene, node, FBX_CURVE) {
        set.curves[axis_of(link->property)] = link->from->record;
        found->has_curves = true;
    }
    return set;
}

static fbx_layer read_layer(gathering *found, const fbx_object *object) {
    const fbx_scene *scene = found->scene;
    const double mode = lmb_fbx_number(scene, object, "BlendMode", FBX_ADD);
    fbx_layer layer = {
        .mode = mode == FBX_ADD   ? FBX_ADD
                : mode == FBX_MIX ? FBX_MIX
                                  : FBX_REPLACE,
        .composes_rotations = lmb_fbx_number(scene, object, "RotationAccumulationMode", 0) == 0,
        .multiplies_scales = lmb_fbx_number(scene, object, "ScaleAccumulationMode", 0) == 0,
        .weight = {.defaults = {lmb_fbx_number(scene, object, "Weight", 100)}}};
    FBX_EACH_LINK_IN(link, scene, object, FBX_CURVE_NODE) {
        if (lmb_fbx_is(link->property, "Weight")) {
            layer.weight.curves[0] = read_curve_node(found, link->from).curves[0];
        }
    }
    return layer;
}

static bool gather_layer(gathering *found, const fbx_object *object, const fbx_layer *layer) {
    FBX_EACH_LINK_IN(member, found->scene, object, FBX_CURVE_NODE) {
        const fbx_driver driver = {.layer = layer, .values = read_curve_node(found, member->from)};
        for (const fbx_link *link = member->from->links_out; link; link = link->next_out) {
            if (!lmb_fbx_spend(found->scene->file, object->record, 1) ||
                !drive(found, link->to, link->property, driver)) {
                return false;
            }
        }
    }
    return true;
}

static bool gather_stack(gathering *found, const fbx_object *stack) {
    bool is_base = true;
    FBX_EACH_LINK_IN(link, found->scene, stack, FBX_LAYER) {
        const fbx_layer read = is_base ? base_layer : read_layer(found, link->from);
        const fbx_layer *layer = lmb_arena_copy(&found->arena, &read, 1, sizeof read);
        const bool is_muted = lmb_fbx_number(found->scene, link->from, "Mute", 0) != 0;
        if (!layer || !lmb_fbx_spend(found->scene->file, stack->record, 64) ||
            (!is_muted && !gather_layer(found, link->from, layer))) {
            return false;
        }
        is_base = false;
    }
    return true;
}

/* ---- FBX 6: a take lists models, and their channels hold keys or further channels ---- */

static void read_channel(gathering *found, const fbx_record *channel, int axis,
                         fbx_curve_set *set) {
    fbx_file *file = found->scene->file;
    set->defaults[axis] = lmb_fbx_child_number(file, channel, "Default", set->defaults[axis]);
    if (lmb_fbx_child(file, channel, "Key")) {
        set->curves[axis] = channel;
        found->has_curves = true;
    }
}

static bool gather_property(gathering *found, const fbx_object *model, const fbx_record *channel,
                            lmb_text property) {
    fbx_file *file = found->scene->file;
    fbx_driver driver = {.layer = &base_layer, .values = no_curves};
    read_channel(found, channel, 0, &driver.values);
    for (const fbx_record *part = lmb_fbx_child(file, channel, "Channel"); part;
         part = lmb_fbx_sibling(file, part)) {
        read_channel(found, part, axis_of(lmb_fbx_string(file, part)), &driver.values);
    }
    return drive(found, model, property, driver);
}

static bool gather_channel(gathering *found, const fbx_object *model, const fbx_record *channel) {
    fbx_file *file = found->scene->file;
    const lmb_text name = lmb_fbx_string(file, channel);
    if (!lmb_fbx_is(name, "Transform")) {
        return gather_property(found, model, channel, name);
    }
    for (const fbx_record *part = lmb_fbx_child(file, channel, "Channel"); part;
         part = lmb_fbx_sibling(file, part)) {
        const lmb_text letter = lmb_fbx_string(file, part);
        const char *property = lmb_fbx_is(letter, "T")   ? "Lcl Translation"
                               : lmb_fbx_is(letter, "R") ? "Lcl Rotation"
                               : lmb_fbx_is(letter, "S") ? "Lcl Scaling"
                                                         : "";
        if (!gather_property(found, model, part, lmb_text_of(property))) {
            return false;
        }
    }
    return true;
}

static bool gather_old_take(gathering *found) {
    fbx_file *file = found->scene->file;
    for (const fbx_record *record = found->record->children; record; record = record->next) {
        fbx_cursor values = lmb_fbx_values(file, record);
        const fbx_value id = lmb_fbx_next(&values);
        const fbx_object *model = lmb_fbx_find_object(found->scene, &id);
        for (const fbx_record *channel = lmb_fbx_child(file, record, "Channel"); model && channel;
             channel = lmb_fbx_sibling(file, channel)) {
            if (!gather_channel(found, model, channel)) {
                return false;
            }
        }
    }
    return true;
}

/* ---- Clips ---- */

typedef struct tick_range {
    double start, stop;
} tick_range;

static tick_range range_of_record(fbx_file *file, const fbx_record *take) {
    const fbx_record *record = lmb_fbx_child(file, take, "LocalTime");
    fbx_cursor values =
        lmb_fbx_values(file, record ? record : lmb_fbx_child(file, take, "ReferenceTime"));
    const double start = lmb_fbx_next(&values).number;
    return (tick_range){start, lmb_fbx_next(&values).number};
}

static tick_range range_of_stack(const fbx_scene *scene, const fbx_object *stack) {
    tick_range range = {lmb_fbx_number(scene, stack, "LocalStart", 0),
                        lmb_fbx_number(scene, stack, "LocalStop", 0)};
    if (range.start == 0 && range.stop == 0) {
        range = (tick_range){lmb_fbx_number(scene, stack, "ReferenceStart", 0),
                             lmb_fbx_number(scene, stack, "ReferenceStop", 0)};
    }
    if (range.start != 0 || range.stop != 0) {
        return range;
    }
    const fbx_record *takes = lmb_fbx_child(scene->file, &scene->file->root, "Takes");
    return range_of_record(scene->file, lmb_fbx_titled_child(scene->file, takes, stack->name));
}

static bool widen_to_keys(const fbx_scene *scene, const fbx_curve_set *set, tick_range *range) {
    lmb_arena arena = lmb_arena_like(scene->file->arena);
    bool ok = true;
    for (int axis = 0; ok && axis < 3; axis++) {
        fbx_curve curve = {0};
        ok = !set->curves[axis] || lmb_fbx_read_keys(scene, set->curves[axis], 0, &arena, &curve);
        if (ok && curve.key_count > 0) {
            const double rate = scene->ticks_per_second;
            range->start = fmin(range->start, round(curve.keys[0].seconds * rate));
            range->stop = fmax(range->stop, round(curve.keys[curve.key_count - 1].seconds * rate));
        }
    }
    lmb_arena_release(&arena);
    return ok;
}

/* For a take that does not say when it is. */
static bool range_of_keys(const gathering *found, tick_range *range) {
    *range = (tick_range){(double)INFINITY, -(double)INFINITY};
    for (const fbx_target *target = found->first; target; target = target->next) {
        for (const fbx_driver *driver = target->first_driver; driver; driver = driver->next) {
            if (!widen_to_keys(found->scene, &driver->values, range)) {
                return false;
            }
        }
    }
    *range = range->start <= range->stop ? *range : (tick_range){0, 0};
    return true;
}

static bool add_clip(const gathering *found, lmb_text name, tick_range range) {
    fbx_scene *scene = found->scene;
    const bool is_stated =
        range.stop > range.start || (range.stop == range.start && range.stop != 0);
    if (!is_stated && !range_of_keys(found, &range)) {
        return false;
    }
    fbx_take take = {.record = found->record,
                     .start_ticks = range.start,
                     .seconds = (range.stop - range.start) / scene->ticks_per_second};
    if (!(take.seconds <= LMB_MAX_CLIP_SECONDS)) {
        lmb_source_warn(scene->source, "clip-dropped",
                        "the take \"%.*s\" is longer than the limit of %d hours, and is left out",
                        FBX_TEXT(name), LMB_MAX_CLIP_SECONDS / 3600);
        return true;
    }
    take.clip = lmb_source_add_clip(scene->source, lmb_fbx_name(scene, name, ""));
    if (!take.clip) {
        return false;
    }
    take.clip->seconds = (float)take.seconds;
    take.clip->frame_rate = (float)scene->frame_rate;
    return lmb_fbx_resample(scene, take, found->first);
}

/* `stack` is NULL in FBX 6. */
static bool read_take(fbx_scene *scene, fbx_target **slots, const fbx_record *record,
                      const fbx_object *stack) {
    fbx_file *file = scene->file;
    gathering found = {scene, record, lmb_arena_like(file->arena), slots, NULL, NULL, false};
    bool ok = stack ? gather_stack(&found, stack) : gather_old_take(&found);
    if (ok && found.has_curves) {
        ok = stack ? add_clip(&found, stack->name, range_of_stack(scene, stack))
                   : add_clip(&found, lmb_fbx_string(file, record), range_of_record(file, record));
    }
    for (const fbx_target *target = found.first; target; target = target->next) {
        *slot_of(&found, target) = NULL;
    }
    lmb_arena_release(&found.arena);
    return ok;
}

bool lmb_fbx_read_takes(fbx_scene *scene) {
    fbx_target **slots =
        LMB_NEW(scene->file->arena, fbx_target *, scene->node_count + scene->source->morph_count);
    if (!slots) {
        return false;
    }
    for (int i = 0; i < scene->object_count; i++) {
        const fbx_object *object = &scene->objects[i];
        if (object->type == FBX_STACK && !read_take(scene, slots, object->record, object)) {
            return false;
        }
    }
    /* FBX 7 has these records too, but with no channels in them. */
    const fbx_record *takes = lmb_fbx_child(scene->file, &scene->file->root, "Takes");
    for (const fbx_record *take = lmb_fbx_child(scene->file, takes, "Take"); take;
         take = lmb_fbx_sibling(scene->file, take)) {
        if (!read_take(scene, slots, take, NULL)) {
            return false;
        }
    }
    return true;
}

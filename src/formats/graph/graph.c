#include "formats/graph/graph.h"

#include "anim/joints.h"
#include "base/maths.h"
#include "formats/graph/conditions.h"
#include "formats/graph/machines.h"
#include "formats/graph/springs.h"
#include "formats/graph/state_events.h"
#include "limber/ik.h"

#include <string.h>

enum {
    MOST_BYTES = 4 << 20
};

static const float MOST = LMB_MAX_GRAPH_NUMBER;

/* ---- Parameters and triggers ---- */

/* Returns the offset of the name in the graph's text. */
static uint32_t declare(lmb_graph_reading *reading, lmb_graph_names *names, lmb_json key) {
    const char *name = lmb_graph_string(reading, key);
    if (!name) {
        return 0;
    }
    if (name[0] == '\0' || strpbrk(name, LMB_CONDITION_MARKS)) {
        lmb_graph_mistake(reading, key,
                          "this name must not be empty, or have a space or one of < > = ! in it");
    } else if (names == &reading->triggers &&
               lmb_graph_names_find(&reading->parameters, name) >= 0) {
        lmb_graph_mistake(reading, key, "\"%.100s\" is a parameter too", name);
    }
    lmb_graph_names_add(reading, names, name, key);
    return lmb_graph_add_text(reading, name);
}

static void read_parameters(lmb_graph_reading *reading, lmb_json all) {
    const int count = lmb_graph_object(reading, all, NULL) ? lmb_json_count(all) : 0;
    for (int i = 0; i < count && !lmb_graph_is_hopeless(reading); i++) {
        const lmb_json value = lmb_json_value(all, i);
        lmb_parameter_record record = {
            .name = declare(reading, &reading->parameters, lmb_json_name(all, i))};
        lmb_graph_object(reading, value, "default damping");
        record.initial =
            lmb_graph_number(reading, lmb_json_member(value, "default"), -MOST, MOST, 0);
        record.damping_seconds =
            lmb_graph_number(reading, lmb_json_member(value, "damping"), 0, MOST, 0);
        LMB_GRAPH_ADD(reading, parameters, lmb_json_name(all, i), &record);
    }
}

static void read_triggers(lmb_graph_reading *reading, lmb_json all) {
    const int count = lmb_graph_object(reading, all, NULL) ? lmb_json_count(all) : 0;
    for (int i = 0; i < count && !lmb_graph_is_hopeless(reading); i++) {
        const lmb_json value = lmb_json_value(all, i);
        lmb_trigger_record record = {
            .name = declare(reading, &reading->triggers, lmb_json_name(all, i))};
        lmb_graph_object(reading, value, "wait");
        record.wait_seconds = lmb_graph_number(reading, lmb_json_member(value, "wait"), 0, MOST, 0);
        LMB_GRAPH_ADD(reading, triggers, lmb_json_name(all, i), &record);
    }
}

/* ---- Layers ---- */

/* A key is a joint's name, or else a morph's, or "*" for everything. */
static void read_mask_entry(lmb_graph_reading *reading, lmb_json key, float weight,
                            lmb_layer_record *layer) {
    const char *name = lmb_graph_string(reading, key);
    lmb_mask_entry_record entry = {-1, -1, weight};
    if (name && strcmp(name, "*") != 0) {
        const bool is_joint = lmb_model_find_joint(reading->model, name) >= 0;
        entry.morph = is_joint ? -1 : lmb_model_find_morph(reading->model, name);
        entry.joint = entry.morph < 0 ? lmb_graph_joint(reading, key) : -1;
    }
    LMB_GRAPH_ADD(reading, mask_entries, key, &entry);
    layer->mask_entry_count++;
}

static void read_mask(lmb_graph_reading *reading, lmb_json mask, lmb_layer_record *layer) {
    const bool has_weights = mask.type == LMB_JSON_OBJECT && lmb_graph_object(reading, mask, NULL);
    const int count = has_weights ? lmb_json_count(mask) : lmb_graph_list_count(mask);
    if (lmb_json_exists(mask) && count == 0) {
        lmb_graph_mistake(reading, mask, "a mask needs at least one joint or morph");
    }
    for (int i = 0; i < count && !lmb_graph_is_hopeless(reading); i++) {
        if (has_weights) {
            read_mask_entry(reading, lmb_json_name(mask, i),
                            lmb_graph_number(reading, lmb_json_value(mask, i), 0, 1, 1), layer);
        } else {
            read_mask_entry(reading, lmb_graph_list_item(reading, mask, i), 1, layer);
        }
    }
}

static void read_layers(lmb_graph_reading *reading, lmb_json all) {
    const int count = lmb_graph_object(reading, all, NULL) ? lmb_json_count(all) : -1;
    if (count == 0) {
        lmb_graph_mistake(reading, all, "a graph needs at least one layer");
    }
    for (int i = 0; i < count && !lmb_graph_is_hopeless(reading); i++) {
        const lmb_json value = lmb_json_value(all, i);
        const char *name = lmb_graph_string(reading, lmb_json_name(all, i));
        if (name && lmb_graph_object(reading, value,
                                     "states start transitions root_motion mask mode weight")) {
            lmb_layer_record layer = {.name = lmb_graph_add_text(reading, name)};
            layer.blend = lmb_graph_choice(reading, lmb_json_member(value, "mode"),
                                           "override add model_space", 0);
            layer.weight =
                lmb_graph_number_or_parameter(reading, lmb_json_member(value, "weight"), 1);
            read_mask(reading, lmb_json_member(value, "mask"), &layer);
            lmb_read_graph_machine(reading, value, &layer);
            LMB_GRAPH_ADD(reading, layers, value, &layer);
        }
    }
}

/* ---- Modifiers ---- */

static void check_chain(lmb_graph_reading *reading, lmb_json place, int joint, uint32_t count) {
    const bool is_known = joint >= 0;
    for (uint32_t i = 1; i < count && joint >= 0; i++) {
        joint = lmb_true_parent(&reading->model->skeleton, joint);
    }
    if (is_known && joint < 0) {
        lmb_graph_mistake(reading, place, "this joint needs %u more above it", (unsigned)count - 1);
    }
}

static void read_modifier(lmb_graph_reading *reading, lmb_json value) {
    const bool reaches = lmb_json_exists(lmb_json_member(value, "reach"));
    if (!lmb_graph_object(reading, value,
                          reaches ? "reach target weight pole relative keep_end_rotation"
                                  : "aim reach target weight axis joints max_degrees")) {
        return;
    }
    const lmb_json named = lmb_graph_required(reading, value, reaches ? "reach" : "aim");
    const int joint = lmb_graph_joint(reading, named);
    lmb_modifier_record record = {.kind = reaches ? LMB_MODIFIER_REACH : LMB_MODIFIER_AIM,
                                  .joint = (uint32_t)joint};
    const float joints =
        lmb_graph_number(reading, lmb_json_member(value, "joints"), 1, LMB_MAX_IK_JOINTS, 1);
    if (joints != floorf(joints)) {
        lmb_graph_mistake(reading, lmb_json_member(value, "joints"), "this must be a whole number");
    }
    record.joint_count = (uint32_t)joints;
    record.max_radians =
        lmb_graph_number(reading, lmb_json_member(value, "max_degrees"), 0, 180, 0) * LMB_PI / 180;
    record.direction = lmb_graph_vector(reading, lmb_json_member(value, reaches ? "pole" : "axis"));
    record.is_relative = lmb_graph_flag(reading, lmb_json_member(value, "relative"), false);
    record.keeps_rotation =
        lmb_graph_flag(reading, lmb_json_member(value, "keep_end_rotation"), false);
    record.weight = lmb_graph_number_or_parameter(reading, lmb_json_member(value, "weight"), 1);
    const lmb_json target = lmb_graph_required(reading, value, "target");
    const int count = lmb_graph_is_triple(reading, target) ? 3 : 0;
    for (int i = 0; i < count; i++) {
        record.target[i] =
            lmb_graph_number_or_parameter(reading, lmb_graph_list_item(reading, target, i), 0);
    }
    check_chain(reading, named, joint, reaches ? 3 : record.joint_count);
    LMB_GRAPH_ADD(reading, modifiers, value, &record);
}

/* ---- The whole ---- */

static void read_graph(lmb_graph_reading *reading, lmb_json root) {
    if (root.type != LMB_JSON_OBJECT) {
        lmb_graph_mistake(reading, root, "a graph must be an object, in { }");
        return;
    }
    lmb_graph_object(reading, root,
                     "parameters triggers layers modifiers inertial root_joint $schema");
    for (int id = 0; lmb_model_event_name(reading->model, id); id++) {
        lmb_graph_names_add(reading, &reading->events, lmb_model_event_name(reading->model, id),
                            root);
    }
    reading->header.is_inertial = lmb_graph_flag(reading, lmb_json_member(root, "inertial"), false);
    reading->header.root_joint = lmb_graph_joint(reading, lmb_json_member(root, "root_joint"));
    read_parameters(reading, lmb_json_member(root, "parameters"));
    read_triggers(reading, lmb_json_member(root, "triggers"));
    read_layers(reading, lmb_graph_required(reading, root, "layers"));
    const lmb_json modifiers = lmb_json_member(root, "modifiers");
    for (int i = 0; i < lmb_graph_list_count(modifiers) && !lmb_graph_is_hopeless(reading); i++) {
        const lmb_json modifier = lmb_graph_list_item(reading, modifiers, i);
        if (!lmb_json_exists(lmb_json_member(modifier, "springs"))) {
            read_modifier(reading, modifier);
        } else if (i + 1 < lmb_graph_list_count(modifiers)) {
            lmb_graph_mistake(reading, modifier, "springs must be the last modifier");
        } else {
            lmb_read_graph_springs(reading, modifier);
        }
    }
    lmb_add_event_names(reading, root);
}

static bool report(const lmb_graph_reading *reading, lmb_mistake_fn *more, void *context) {
    const lmb_arena *arena = reading->arena;
    if (reading->lacks_memory || reading->mistakes.failed) {
        return lmb_fail(arena->error, LMB_ERROR_MEMORY, "%s: out of memory", arena->subject);
    }
    const char *mistake = (const char *)reading->mistakes.data;
    for (int i = 0; i < reading->mistake_count; i++, mistake += strlen(mistake) + 1) {
        lmb_error line;
        lmb_set_error(i == 0 ? arena->error : &line,
                      reading->is_past_limit ? LMB_ERROR_LIMIT : LMB_ERROR_DAMAGED, "%s: %s",
                      arena->subject, mistake);
        if (i > 0 && more) {
            more(context, line.message);
        }
    }
    return reading->mistake_count == 0;
}

static lmb_model *assemble(const lmb_graph_reading *reading) {
    const lmb_arena *arena = reading->arena;
    lmb_buffer chunk = {.allocator = arena->allocator};
    lmb_buffer_append(&chunk, &reading->header, sizeof reading->header);
#define LMB_APPEND(type, name, most)                                                               \
    lmb_buffer_append(&chunk, reading->records.name.data, reading->records.name.size);
    LMB_GRAPH_ARRAYS(LMB_APPEND)
#undef LMB_APPEND
    lmb_sections sections = reading->model->sections;
    sections.graph = chunk.data;
    sections.counts.graph = (int)chunk.size;
    size_t size = 0;
    uint8_t *bytes = NULL;
    if (chunk.failed) {
        lmb_set_error(arena->error, LMB_ERROR_MEMORY, "%s: out of memory", arena->subject);
    } else {
        bytes = lmb_model_assemble(&reading->model->facts, &sections, &size, arena->subject,
                                   arena->allocator, arena->error);
    }
    lmb_buffer_release(&chunk);
    if (!bytes) {
        return NULL;
    }
    lmb_model_seal(bytes, size);
    return lmb_model_open(bytes, size, arena->subject, arena->allocator, arena->error);
}

lmb_model *lmb_model_with_graph(const lmb_model *model, lmb_bytes json, lmb_arena *scratch,
                                lmb_mistake_fn *more, void *context) {
    if (json.size > MOST_BYTES) {
        lmb_set_error(scratch->error, LMB_ERROR_LIMIT, "%s: a graph is past its limit of 4 MB",
                      scratch->subject);
        return NULL;
    }
    lmb_text text;
    lmb_json root;
    if (!lmb_decode_text(scratch, json, &text) || !lmb_json_parse(scratch, text, &root)) {
        return NULL;
    }
    lmb_graph_reading reading = {.arena = scratch,
                                 .model = model,
                                 .header.version = LMB_GRAPH_VERSION,
                                 .mistakes.allocator = scratch->allocator};
#define LMB_START(type, name, most) reading.records.name.allocator = scratch->allocator;
    LMB_GRAPH_ARRAYS(LMB_START)
#undef LMB_START
    read_graph(&reading, root);
    lmb_model *cooked = report(&reading, more, context) ? assemble(&reading) : NULL;
#define LMB_RELEASE(type, name, most) lmb_buffer_release(&reading.records.name);
    LMB_GRAPH_ARRAYS(LMB_RELEASE)
#undef LMB_RELEASE
    lmb_buffer_release(&reading.mistakes);
    return cooked;
}

#include "model/graph.h"

#include "base/assert.h"
#include "limber/blend.h"
#include "limber/ik.h"
#include "model/mirror.h"
#include "model/springs.h"

#include <math.h>
#include <string.h>

enum {
    MOST_STATES = 1024
};

bool lmb_find_graph(const lmb_sections *sections, lmb_graph_data *graph) {
    const size_t size = (size_t)sections->counts.graph;
    if (size < sizeof graph->header) {
        return false;
    }
    memcpy(&graph->header, sections->graph, sizeof graph->header);
    uint64_t at = sizeof graph->header;
    bool fits = graph->header.version == LMB_GRAPH_VERSION;
#define LMB_POINT(type, name, most)                                                                \
    fits = fits && graph->header.counts.name <= (most) && at <= size;                              \
    graph->name = fits ? (const void *)(sections->graph + at) : NULL;                              \
    at += (uint64_t)graph->header.counts.name * sizeof(type);
    LMB_GRAPH_ARRAYS(LMB_POINT)
#undef LMB_POINT
    return fits && at == size;
}

int lmb_find_endless_transition(const lmb_transition_record *transitions, uint32_t count,
                                uint32_t state_count) {
    LMB_ASSERT(state_count <= MOST_STATES);
    int16_t next[MOST_STATES]; /* for each state, the first such transition out of it */
    for (uint32_t state = 0; state < state_count; state++) {
        uint32_t i = 0;
        while (i < count && (transitions[i].condition_count > 0 ||
                             !lmb_transition_leaves(&transitions[i], (int)state))) {
            i++;
        }
        next[state] = (int16_t)(i < count ? (int)i : -1);
    }
    /* A walk that is longer than there are states has come round. */
    for (uint32_t first = 0; first < state_count; first++) {
        int taken = next[first];
        for (uint32_t steps = 0; steps < state_count && taken >= 0; steps++) {
            taken = next[transitions[taken].to];
        }
        if (taken >= 0) {
            return taken;
        }
    }
    return -1;
}

/* ---- Checks ---- */

typedef struct checker {
    const lmb_sections *sections;
    lmb_graph_data graph;
    lmb_graph_header used; /* its counts are of the records that layers and states have taken */
} checker;

static bool is_within(float value, float low, float high) {
    return value >= low && value <= high;
}

static bool is_number(float value) {
    return fabsf(value) <= LMB_MAX_GRAPH_NUMBER;
}

static bool is_time(float seconds) {
    return is_within(seconds, 0, LMB_MAX_GRAPH_NUMBER);
}

static bool is_name(const checker *check, uint32_t name) {
    return name < check->graph.header.counts.text;
}

static bool is_index_or_none(int32_t index, int count) {
    return index >= -1 && index < count;
}

static bool is_value(const checker *check, lmb_graph_value value) {
    return is_number(value.factor) &&
           is_index_or_none(value.parameter, (int)check->graph.header.counts.parameters);
}

/* Takes the next `count` of an array's `total`. */
static bool take(uint32_t *used, uint32_t count, uint32_t total) {
    const bool fits = count <= total - *used;
    *used += fits ? count : 0;
    return fits;
}

static bool check_names(const checker *check) {
    const lmb_graph_data *graph = &check->graph;
    const lmb_graph_header *header = &graph->header;
    const uint32_t edges = header->counts.event_names - header->first_range_id;
    bool valid = header->counts.text > 0 && graph->text[header->counts.text - 1] == '\0' &&
                 header->first_range_id <= header->counts.event_names && edges % 2 == 0 &&
                 edges / 2 <= LMB_MAX_GRAPH_RANGES;
    for (uint32_t i = 0; i < header->counts.event_names; i++) {
        valid &= is_name(check, graph->event_names[i]);
    }
    for (uint32_t i = 0; i < header->counts.parameters; i++) {
        const lmb_parameter_record *parameter = &graph->parameters[i];
        valid &= is_name(check, parameter->name) && is_number(parameter->initial) &&
                 is_time(parameter->damping_seconds);
    }
    for (uint32_t i = 0; i < header->counts.triggers; i++) {
        valid &=
            is_name(check, graph->triggers[i].name) && is_time(graph->triggers[i].wait_seconds);
    }
    return valid;
}

static bool check_clips(const checker *check, const lmb_state_clip_record *clips, uint32_t count) {
    bool valid = true;
    for (uint32_t i = 0; i < count; i++) {
        valid &= clips[i].clip < (uint32_t)lmb_count_playable_clips(check->sections) &&
                 is_number(clips[i].stride.x) && is_number(clips[i].stride.y) &&
                 is_number(clips[i].point.x) && is_number(clips[i].point.y) &&
                 is_within(clips[i].offset, 0, 1) && clips[i].middle > 0 && clips[i].middle < 1;
        for (uint32_t k = 0; k < i; k++) {
            valid &= clips[k].point.x != clips[i].point.x || clips[k].point.y != clips[i].point.y;
        }
    }
    return valid;
}

static bool check_events(const checker *check, uint32_t first, uint32_t count, float seconds) {
    const lmb_graph_header *header = &check->graph.header;
    const uint32_t range_count = (header->counts.event_names - header->first_range_id) / 2;
    bool valid = true;
    float earliest = 0;
    for (uint32_t i = first; i < first + count; i++) {
        const lmb_event event = check->graph.events[i];
        const uint32_t kind = check->graph.event_roles[i].kind;
        valid &=
            is_within(event.seconds, earliest, seconds) && kind <= LMB_EVENT_RANGE_END &&
            (uint32_t)event.id < (kind == LMB_EVENT_MOMENT ? header->first_range_id : range_count);
        earliest = event.seconds;
    }
    return valid;
}

static bool check_state(checker *check, const lmb_state_record *state) {
    const lmb_graph_header *header = &check->graph.header;
    const lmb_state_clip_record *clips = check->graph.clips + check->used.counts.clips;
    const uint32_t first_event = check->used.counts.events;
    const uint32_t parameter_count = header->counts.parameters > 0 ? header->counts.parameters : 1;
    if (!is_name(check, state->name) || state->clip_count > LMB_MAX_MOTION_CLIPS ||
        !take(&check->used.counts.clips, state->clip_count, header->counts.clips) ||
        !take(&check->used.counts.events, state->event_count, header->counts.events) ||
        state->x_parameter >= parameter_count || state->y_parameter >= parameter_count ||
        state->wrap > LMB_WRAP_PING_PONG || !is_value(check, state->speed) ||
        state->root_parts > (LMB_ROOT_TRAVELS | LMB_ROOT_TURNS | LMB_ROOT_RISES) ||
        !is_within(state->first_footfall, 0, 1) || !check_clips(check, clips, state->clip_count)) {
        return false;
    }
    return state->clip_count == 0
               ? state->event_count == 0
               : check_events(
                     check, first_event, state->event_count,
                     lmb_cycle_seconds(
                         &check->sections
                              ->clips[clips->clip % (uint32_t)check->sections->counts.clips]));
}

static bool check_condition(const checker *check, const lmb_condition_record *condition) {
    const lmb_graph_header *header = &check->graph.header;
    switch (condition->test) {
    case LMB_TEST_ABOVE:
    case LMB_TEST_BELOW:
        return condition->index < header->counts.parameters && isfinite(condition->value);
    case LMB_TEST_TRIGGERED:
        return condition->index < header->counts.triggers;
    default:
        return condition->test == LMB_TEST_PAST && is_within(condition->value, 0, 1);
    }
}

static bool check_transition(const checker *check, const lmb_transition_record *transition,
                             uint32_t state_count) {
    uint32_t first = transition->first_condition;
    const uint32_t total = check->graph.header.counts.conditions;
    return transition->from.first < transition->from.end && transition->from.end <= state_count &&
           transition->to < state_count && transition->condition_count <= LMB_MAX_CONDITIONS &&
           first <= total && take(&first, transition->condition_count, total) &&
           is_time(transition->fade_seconds) && is_within(transition->enter_at, 0, 1) &&
           transition->easing <= LMB_EASE_OUT &&
           transition->interruption <= LMB_INTERRUPTED_BY_NONE;
}

static const char *check_layer(checker *check, const lmb_layer_record *layer) {
    const lmb_graph_header *header = &check->graph.header;
    const lmb_transition_record *transitions =
        check->graph.transitions + check->used.counts.transitions;
    bool valid = is_name(check, layer->name) && is_value(check, layer->weight) &&
                 layer->blend <= LMB_LAYER_OVERRIDES_IN_MODEL_SPACE &&
                 layer->start < layer->state_count &&
                 take(&check->used.counts.states, layer->state_count, header->counts.states) &&
                 take(&check->used.counts.transitions, layer->transition_count,
                      header->counts.transitions) &&
                 take(&check->used.counts.mask_entries, layer->mask_entry_count,
                      header->counts.mask_entries);
    for (uint32_t i = 0; valid && i < layer->transition_count; i++) {
        valid = check_transition(check, &transitions[i], layer->state_count);
    }
    if (!valid) {
        return "a layer or a transition of its graph is not valid";
    }
    return lmb_find_endless_transition(transitions, layer->transition_count, layer->state_count) < 0
               ? NULL
               : "its graph has a circle of transitions with no conditions";
}

static bool check_modifier(const checker *check, const lmb_modifier_record *modifier) {
    const lmb_vec3 direction = modifier->direction;
    return modifier->kind <= LMB_MODIFIER_REACH &&
           modifier->joint < (uint32_t)check->sections->counts.joints &&
           modifier->joint_count <= LMB_MAX_IK_JOINTS && is_time(modifier->max_radians) &&
           is_number(direction.x) && is_number(direction.y) && is_number(direction.z) &&
           is_value(check, modifier->target[0]) && is_value(check, modifier->target[1]) &&
           is_value(check, modifier->target[2]) && is_value(check, modifier->weight);
}

static bool check_records(checker *check) {
    const lmb_graph_data *graph = &check->graph;
    const lmb_spring_records springs = lmb_graph_springs(graph);
    bool valid = lmb_are_springs(check->sections, &springs);
    for (uint32_t i = 0; valid && i < graph->header.counts.states; i++) {
        valid = check_state(check, &graph->states[i]);
    }
    for (uint32_t i = 0; i < graph->header.counts.conditions; i++) {
        valid &= check_condition(check, &graph->conditions[i]);
    }
    for (uint32_t i = 0; i < graph->header.counts.mask_entries; i++) {
        const lmb_mask_entry_record *entry = &graph->mask_entries[i];
        valid &= is_index_or_none(entry->joint, check->sections->counts.joints) &&
                 is_index_or_none(entry->morph, check->sections->counts.morph_names) &&
                 is_within(entry->weight, 0, 1);
    }
    for (uint32_t i = 0; i < graph->header.counts.modifiers; i++) {
        valid &= check_modifier(check, &graph->modifiers[i]);
    }
    return valid;
}

const char *lmb_check_graph(const lmb_facts *facts, const lmb_sections *sections) {
    (void)facts;
    checker check = {.sections = sections};
    const lmb_graph_header *header = &check.graph.header;
    if (!lmb_find_graph(sections, &check.graph)) {
        /* Like an unknown optional chunk, a later version does not stop the model from opening. */
        return sections->counts.graph == 0 || header->version > LMB_GRAPH_VERSION
                   ? NULL
                   : "its graph is cut off, or past the limits";
    }
    if (header->counts.layers == 0 || header->counts.event_roles != header->counts.events ||
        !is_index_or_none(header->root_joint, sections->counts.joints) || !check_names(&check) ||
        !check_records(&check)) {
        return "its graph is not valid";
    }
    const char *problem = NULL;
    for (uint32_t i = 0; !problem && i < header->counts.layers; i++) {
        problem = check_layer(&check, &check.graph.layers[i]);
    }
    return problem;
}

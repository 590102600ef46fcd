#include "formats/graph/machines.h"

#include "formats/graph/conditions.h"
#include "formats/graph/states.h"

#include <stdio.h>
#include <string.h>

enum {
    MOST_NESTING = 8,
    LONGEST_PATH = 256
};

static const float DEFAULT_FADE_SECONDS = 0.2F;

/* A state, or a machine. The first node is the layer's own. */
typedef struct node {
    lmb_json value;
    int parent, depth;
    int next_member; /* of its states, while they are being read */
    uint32_t root_parts;
    lmb_state_range range;
    uint32_t start; /* the state that entering it leads to */
    bool is_machine, plays_nothing;
} node;

typedef struct machine_reading {
    lmb_graph_reading *reading;
    lmb_layer_record *layer;
    node *nodes;           /* each before those within it */
    lmb_graph_names paths; /* one for each */
    lmb_json *places;      /* one for each of the layer's transitions */
} machine_reading;

/* NULL if it is too long. */
static const char *path_within(const machine_reading *self, int machine, const char *name,
                               lmb_json place) {
    char path[LONGEST_PATH];
    const int length = snprintf(path, sizeof path, "%s%s%s", self->paths.names[machine],
                                machine > 0 ? "/" : "", name);
    if (length < 0 || length >= LONGEST_PATH) {
        lmb_graph_past_limit(
            self->reading, place,
            "a state's name, with those of its machines, is past the limit of %d bytes",
            LONGEST_PATH - 1);
        return NULL;
    }
    const char *kept = lmb_arena_string(self->reading->arena, path, (size_t)length);
    self->reading->lacks_memory |= !kept;
    return kept;
}

/* ---- States ---- */

static bool add_node(machine_reading *self, node added, const char *path) {
    node *nodes =
        lmb_arena_grow(self->reading->arena, self->nodes, self->paths.count, sizeof *nodes);
    self->reading->lacks_memory |= !nodes;
    if (nodes) {
        self->nodes = nodes;
        nodes[self->paths.count] = added;
        lmb_graph_names_add(self->reading, &self->paths, path, added.value);
    }
    return !self->reading->lacks_memory;
}

static void check_states(lmb_graph_reading *reading, lmb_json machine) {
    const lmb_json states = lmb_graph_required(reading, machine, "states");
    if (lmb_graph_object(reading, states, NULL) && lmb_json_count(states) == 0) {
        lmb_graph_mistake(reading, states, "a machine needs at least one state");
    }
}

/* Returns the machine whose states come next. */
static int read_member(machine_reading *self, int machine, lmb_json key, lmb_json value) {
    lmb_graph_reading *reading = self->reading;
    const char *name = lmb_graph_string(reading, key);
    if (name && (name[0] == '\0' || strpbrk(name, "/*"))) {
        lmb_graph_mistake(reading, key, "a state's name must not be empty, or have / or * in it");
    }
    const char *path = name ? path_within(self, machine, name, key) : NULL;
    const uint32_t first = self->layer->state_count;
    node member = {.value = value,
                   .parent = machine,
                   .depth = self->nodes[machine].depth + 1,
                   .root_parts = self->nodes[machine].root_parts,
                   .range = {first, first + 1},
                   .start = first,
                   .is_machine = lmb_json_exists(lmb_json_member(value, "states"))};
    if (member.is_machine && member.depth > MOST_NESTING) {
        lmb_graph_past_limit(reading, value, "machines are nested past the limit of %d",
                             MOST_NESTING);
    } else if (member.is_machine) {
        lmb_graph_object(reading, value, "states start transitions root_motion");
        check_states(reading, value);
        member.root_parts = lmb_read_root_parts(reading, value, member.root_parts);
    } else if (path) {
        member.plays_nothing = value.type == LMB_JSON_OBJECT &&
                               !lmb_json_exists(lmb_json_member(value, "clip")) &&
                               !lmb_json_exists(lmb_json_member(value, "blend"));
        lmb_read_graph_state(reading, value, path, member.root_parts);
        self->layer->state_count++;
    }
    return path && add_node(self, member, path) && member.is_machine ? self->paths.count - 1
                                                                     : machine;
}

static void read_states(machine_reading *self) {
    for (int at = 0; at >= 0 && !lmb_graph_is_hopeless(self->reading);) {
        node *machine = &self->nodes[at];
        const lmb_json states = lmb_json_member(machine->value, "states");
        if (states.type == LMB_JSON_OBJECT && machine->next_member < lmb_json_count(states)) {
            const int i = machine->next_member++;
            at = read_member(self, at, lmb_json_name(states, i), lmb_json_value(states, i));
        } else {
            machine->range.end = self->layer->state_count;
            at = machine->parent;
        }
    }
}

/* The node that a name stands for within a machine, or NULL. */
static const node *find_node(const machine_reading *self, int machine, lmb_json value) {
    const char *name = lmb_graph_string(self->reading, value);
    const char *path = name ? path_within(self, machine, name, value) : NULL;
    const int index = lmb_graph_names_need(self->reading, &self->paths, path, "state", value);
    if (index == 0) {
        lmb_graph_mistake(self->reading, value, "this must name a state");
    }
    return index > 0 ? &self->nodes[index] : NULL;
}

/* From the inside out, since a machine may start in a machine. */
static void find_starts(const machine_reading *self) {
    for (int i = self->paths.count - 1; i >= 0; i--) {
        node *machine = &self->nodes[i];
        if (machine->is_machine) {
            const node *named = find_node(self, i, lmb_json_member(machine->value, "start"));
            const bool has_member = i + 1 < self->paths.count && self->nodes[i + 1].parent == i;
            machine->start = named ? named->start : has_member ? self->nodes[i + 1].start : 0;
        }
    }
}

/* ---- Transitions ---- */

/* Returns whether it waits for a trigger. */
static bool read_conditions(lmb_graph_reading *reading, lmb_json value,
                            lmb_transition_record *record) {
    const lmb_json when = lmb_json_member(value, "when");
    const lmb_json exit_time = lmb_json_member(value, "exit_time");
    bool has_trigger = false;
    record->first_condition = reading->header.counts.conditions;
    for (int i = 0; i < lmb_graph_list_count(when) && !lmb_graph_is_hopeless(reading); i++) {
        has_trigger |= lmb_read_graph_condition(reading, lmb_graph_list_item(reading, when, i));
    }
    const float share = lmb_graph_number(reading, exit_time, 0, 1, 0);
    if (share > 0) {
        const lmb_condition_record past = {LMB_TEST_PAST, 0, share};
        LMB_GRAPH_ADD(reading, conditions, exit_time, &past);
    }
    record->condition_count = reading->header.counts.conditions - record->first_condition;
    if (record->condition_count > LMB_MAX_CONDITIONS) {
        lmb_graph_past_limit(reading, when, "this is past the limit of %d conditions",
                             LMB_MAX_CONDITIONS);
    }
    return has_trigger;
}

static void add_transition(machine_reading *self, lmb_json place,
                           const lmb_transition_record *record) {
    const int count = (int)self->layer->transition_count;
    lmb_json *places = lmb_arena_grow(self->reading->arena, self->places, count, sizeof *places);
    self->reading->lacks_memory |= !places;
    if (places) {
        self->places = places;
        places[self->layer->transition_count++] = place;
        LMB_GRAPH_ADD(self->reading, transitions, place, record);
    }
}

static void read_transition(machine_reading *self, int machine, lmb_json value) {
    lmb_graph_reading *reading = self->reading;
    if (!lmb_graph_object(reading, value,
                          "from to when exit_time enter_at fade easing in_step interrupted_by")) {
        return;
    }
    const lmb_json from = lmb_graph_required(reading, value, "from");
    const node *to = find_node(self, machine, lmb_graph_required(reading, value, "to"));
    lmb_transition_record record = {.to = to ? to->start : 0};
    const bool has_trigger = read_conditions(reading, value, &record);
    record.fade_seconds = lmb_graph_number(reading, lmb_json_member(value, "fade"), 0,
                                           LMB_MAX_GRAPH_NUMBER, DEFAULT_FADE_SECONDS);
    record.easing =
        lmb_graph_choice(reading, lmb_json_member(value, "easing"), "smooth linear in out", 0);
    record.in_step = lmb_graph_flag(reading, lmb_json_member(value, "in_step"), false);
    record.enter_at = lmb_graph_number(reading, lmb_json_member(value, "enter_at"), 0, 1, 0);
    if (record.in_step && record.enter_at > 0) {
        lmb_graph_mistake(reading, value, "a transition has \"in_step\" or \"enter_at\", not both");
    }
    record.interruption =
        lmb_graph_choice(reading, lmb_json_member(value, "interrupted_by"), "any earlier none", 0);
    if (lmb_json_exists(from) && lmb_graph_list_count(from) == 0) {
        lmb_graph_mistake(reading, from, "this must name a state");
    }
    for (int i = 0; i < lmb_graph_list_count(from) && !lmb_graph_is_hopeless(reading); i++) {
        const lmb_json item = lmb_graph_list_item(reading, from, i);
        const node *left =
            lmb_json_equals(item, "*") ? &self->nodes[machine] : find_node(self, machine, item);
        if (left && left->plays_nothing && lmb_json_exists(lmb_json_member(value, "exit_time"))) {
            lmb_graph_mistake(reading, item,
                              "this state plays nothing, so its \"exit_time\" never comes");
        }
        if (left && to) {
            record.from = left->range;
            record.spared = left->is_machine && !has_trigger ? to->range : (lmb_state_range){0, 0};
            add_transition(self, value, &record);
        }
    }
}

static void check_for_circles(const machine_reading *self) {
    const lmb_graph_reading *reading = self->reading;
    const uint32_t count = self->layer->transition_count;
    if (count == 0 || reading->mistake_count > 0 || reading->lacks_memory) {
        return;
    }
    const lmb_transition_record *all = (const void *)reading->records.transitions.data;
    const int endless = lmb_find_endless_transition(
        all + reading->header.counts.transitions - count, count, self->layer->state_count);
    if (endless >= 0) {
        lmb_graph_mistake(self->reading, self->places[endless],
                          "this is on a circle of transitions with no \"when\" or \"exit_time\", "
                          "which would never settle");
    }
}

void lmb_read_graph_machine(lmb_graph_reading *reading, lmb_json value, lmb_layer_record *layer) {
    machine_reading self = {.reading = reading, .layer = layer};
    const node whole = {.value = value,
                        .parent = -1,
                        .root_parts = lmb_read_root_parts(reading, value, 0),
                        .is_machine = true};
    check_states(reading, value);
    if (!add_node(&self, whole, "")) {
        return;
    }
    read_states(&self);
    if (lmb_graph_is_hopeless(reading)) {
        return;
    }
    find_starts(&self);
    layer->start = self.nodes[0].start;
    /* The first transition that holds is taken, so a machine's own beat those within it. */
    for (int i = 0; i < self.paths.count; i++) {
        const lmb_json list = lmb_json_member(self.nodes[i].value, "transitions");
        for (int k = 0; self.nodes[i].is_machine && k < lmb_graph_list_count(list) &&
                        !lmb_graph_is_hopeless(reading);
             k++) {
            read_transition(&self, i, lmb_graph_list_item(reading, list, k));
        }
    }
    check_for_circles(&self);
}

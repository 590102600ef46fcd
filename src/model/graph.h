/* An animation graph, as it lies in a model: a header, and then arrays of records, one after
 * another. docs/formats/limber.md describes them. Every field takes four bytes.
 *
 * A layer's states, transitions and mask entries follow those of the layer before, and a state's
 * clips and events those of the state before. A name is an offset into the graph's own text. */
#ifndef LMB_MODEL_GRAPH_H
#define LMB_MODEL_GRAPH_H

#include "model/layout.h"
#include "model/transition.h"

enum {
    LMB_GRAPH_VERSION = 1,
    LMB_MAX_GRAPH_RANGES = 32,
    LMB_MAX_CONDITIONS = 64, /* of one transition */
};

/* The most that a number in a graph may be, either side of 0. */
#define LMB_MAX_GRAPH_NUMBER 1e6F

/* What is taken out of a clip as root motion, as a set of bits. */
enum {
    LMB_ROOT_TRAVELS = 1,
    LMB_ROOT_TURNS = 2,
    LMB_ROOT_RISES = 4
};

/* `factor` times a parameter, or with -1 for that, the factor alone. */
typedef struct lmb_graph_value {
    float factor;
    int32_t parameter;
} lmb_graph_value;

static inline float lmb_graph_value_of(lmb_graph_value value, const float *parameters) {
    return value.parameter < 0 ? value.factor : value.factor * parameters[value.parameter];
}

typedef struct lmb_parameter_record {
    uint32_t name;
    float initial, damping_seconds;
} lmb_parameter_record;

typedef struct lmb_trigger_record {
    uint32_t name;
    float wait_seconds;
} lmb_trigger_record;

typedef enum lmb_layer_blend {
    LMB_LAYER_OVERRIDES,
    LMB_LAYER_ADDS,
    LMB_LAYER_OVERRIDES_IN_MODEL_SPACE
} lmb_layer_blend;

typedef struct lmb_layer_record {
    uint32_t name, blend;
    lmb_graph_value weight;
    uint32_t start; /* like the states in its transitions, it counts from the layer's first */
    uint32_t state_count, transition_count;
    uint32_t mask_entry_count; /* 0 for no mask */
} lmb_layer_record;

typedef struct lmb_mask_entry_record {
    int32_t joint, morph; /* or -1; with neither, it stands for everything */
    float weight;
} lmb_mask_entry_record;

typedef struct lmb_state_record {
    uint32_t name;
    uint32_t clip_count, event_count; /* a state with no clips plays nothing */
    uint32_t x_parameter, y_parameter, by_velocity;
    uint32_t wrap, root_parts;
    lmb_graph_value speed;
    float first_footfall; /* the share of its cycle at which the first foot lands */
} lmb_state_record;

/* What a state's events are timed in: the length of its first clip, unless that has none. */
static inline float lmb_cycle_seconds(const lmb_clip_record *first) {
    return first->seconds > 0 ? first->seconds : 1;
}

typedef struct lmb_state_clip_record {
    uint32_t clip; /* as lmb_playable_clip() numbers them */
    lmb_vec2 point;
    float offset;    /* the share of the clip at which a loop of the state starts */
    float middle;    /* the share of it that the first half of that loop takes */
    lmb_vec2 stride; /* root motion for a clip on the spot: along X and Z, from end to end */
} lmb_state_clip_record;

typedef enum lmb_event_kind {
    LMB_EVENT_MOMENT,
    LMB_EVENT_RANGE_START,
    LMB_EVENT_RANGE_END
} lmb_event_kind;

/* What an event stands for. At the edge of a range, its id is the number of the range. */
typedef struct lmb_event_role {
    uint32_t kind;
    uint32_t clips; /* it is heard while a clip with a bit here has weight; 0 for always */
} lmb_event_role;

typedef enum lmb_modifier_kind {
    LMB_MODIFIER_AIM,
    LMB_MODIFIER_REACH
} lmb_modifier_kind;

typedef struct lmb_modifier_record {
    uint32_t kind, joint;
    uint32_t joint_count; /* these two are for aiming */
    float max_radians;
    lmb_vec3 direction; /* the axis that aims, or the pole of a limb */
    lmb_graph_value target[3], weight;
    uint32_t is_relative, keeps_rotation; /* for reaching */
} lmb_modifier_record;

/* The type, the name, and the most that there may be. */
#define LMB_GRAPH_ARRAYS(X)                                                                        \
    X(lmb_parameter_record, parameters, 256)                                                       \
    X(lmb_trigger_record, triggers, LMB_TRIGGER_COUNT)                                             \
    X(lmb_layer_record, layers, 32)                                                                \
    X(lmb_mask_entry_record, mask_entries, 4096)                                                   \
    X(lmb_state_record, states, 1024)                                                              \
    X(lmb_state_clip_record, clips, 8192)                                                          \
    X(lmb_event, events, 16384) /* in order of time */                                             \
    X(lmb_event_role, event_roles, 16384)                                                          \
    X(lmb_transition_record, transitions, 4096)                                                    \
    X(lmb_condition_record, conditions, 16384)                                                     \
    X(lmb_modifier_record, modifiers, 32)                                                          \
    X(lmb_spring_record, springs, LMB_MAX_SPRINGS)                                                 \
    X(lmb_collider_record, colliders, LMB_MAX_COLLIDERS)                                           \
    X(uint32_t, event_names, 1 << 20)                                                              \
    X(char, text, 1 << 24)

typedef struct lmb_graph_header {
    uint32_t version;
    uint32_t is_inertial;
    int32_t root_joint;      /* or -1 for the default */
    uint32_t first_range_id; /* the names from here on are each range's start and end in turn */
    struct {
#define LMB_COUNT(type, name, most) uint32_t name;
        LMB_GRAPH_ARRAYS(LMB_COUNT)
#undef LMB_COUNT
    } counts;
} lmb_graph_header;

typedef struct lmb_graph_data {
    lmb_graph_header header;
#define LMB_POINTER(type, name, most) const type *name;
    LMB_GRAPH_ARRAYS(LMB_POINTER)
#undef LMB_POINTER
} lmb_graph_data;

/* Points into a model's graph. False if it has none, or one of a later version, or if its arrays do
 * not fill the chunk. */
bool lmb_find_graph(const lmb_sections *sections, lmb_graph_data *graph);

static inline lmb_spring_records lmb_graph_springs(const lmb_graph_data *graph) {
    return (lmb_spring_records){graph->springs, graph->colliders, (int)graph->header.counts.springs,
                                (int)graph->header.counts.colliders};
}

/* A transition on a circle of ones that need no condition, which would never settle; or -1. */
int lmb_find_endless_transition(const lmb_transition_record *transitions, uint32_t count,
                                uint32_t state_count);

/* Returns NULL, or what is wrong. The other sections have been checked. */
const char *lmb_check_graph(const lmb_facts *facts, const lmb_sections *sections);

#endif

/* The range of each field of the optional chunks, tried at both ends and just past them. */
#include "anim/graphs.h"
#include "model/graph.h"
#include "model/model.h"
#include "model/springs.h"
#include "runtime/furnished.h"

#include <string.h>

static const char GRAPH[] =
    "{'parameters': {'u': {}, 'v': {}}, 'triggers': {'s': {}, 't': {}},"
    " 'layers': {'l': {'mask': 'Hips', 'states': {'a': {'blend': {'by': ['u', 'v'], 'clips':"
    "    [{'clip': 'idle', 'at': [1, 2]}, {'clip': 'wave', 'at': [3, 4]}]}, 'play': 'once',"
    "   'events': [{'name': 'cry', 'at': 0.25}, {'name': 'r', 'at': 0.5, 'until': 1}]}, 'b': {}},"
    "  'transitions': {'from': 'a', 'to': 'b', 'when': ['u > 1', 't'], 'exit_time': 0.5}}},"
    " 'modifiers': [{'aim': 'Head', 'target': [0, 0, 1]}, {'springs': 'stored'}]}";
static const float MOST = 1e6F; /* of a number in a graph */

/* A field of the model is changed in place, checked, and put back. */
static lmb_model *model;
static lmb_sections *s;

static void try_value(const void *field, const void *value, size_t size, bool is_allowed,
                      int line) {
    uint8_t *place = NULL;
    uint32_t old = 0;
    memcpy(&place, &field, sizeof place);
    memcpy(&old, place, size);
    memcpy(place, value, size);
    const char *problem = lmb_check_sections(&model->facts, s);
    memcpy(place, &old, size);
    if (!problem != is_allowed) {
        fail_msg("line %d: %s", line, problem ? problem : "a wrong value is allowed");
    }
}

static void try_whole(const void *field, size_t size, int64_t value, bool is_allowed, int line) {
    try_value(field, &(uint32_t){(uint32_t)value}, size, is_allowed, line);
}

static void try_wholes(const void *field, size_t size, int64_t low, int64_t high, int line) {
    try_whole(field, size, low - 1, false, line);
    try_whole(field, size, low, true, line);
    try_whole(field, size, high, true, line);
    try_whole(field, size, high + 1, false, line);
}

static void try_floats(const float *fields, size_t size, float low, float high, int line) {
    const float values[] = {low, high, nextafterf(low, -INFINITY), nextafterf(high, INFINITY), NAN};
    for (const float *field = fields; field < fields + size / sizeof(float); field++) {
        for (int i = 0; i < LMB_COUNT_OF(values); i++) {
            try_value(field, &values[i], sizeof(float), i < 2, line);
        }
    }
}

#define ALLOWS(field, value) try_whole(&(field), sizeof(field), (int64_t)(value), true, __LINE__)
#define REFUSES(field, value) try_whole(&(field), sizeof(field), (int64_t)(value), false, __LINE__)
#define WHOLE(field, low, high) try_wholes(&(field), sizeof(field), low, high, __LINE__)
/* These two are for a float, or for each of a struct of them. */
#define FLOAT(field, low, high)                                                                    \
    try_floats((const float *)&(field), sizeof(field), low, high, __LINE__)
#define FINITE(field) FLOAT(field, -FLT_MAX, FLT_MAX)

static void events_lie_in_order_within_their_clips(void **state) {
    (void)state;
    WHOLE(s->cues[0].looping, 0, LMB_LOOPING_ONCE);
    WHOLE(s->cues[3].event_count, 0, 0);
    FLOAT(s->events[0].seconds, 0, 0.2F);
    FLOAT(s->events[2].seconds, 0.2F, s->clips[1].seconds);
    FLOAT(s->events[4].seconds, 0.1F, s->clips[2].seconds);
    WHOLE(s->events[0].id, 0, 3);
    WHOLE(s->event_names[3], 0, s->counts.strings - 1);
    WHOLE(s->counts.cues, 4, 4);
    ALLOWS(s->counts.cues, 0);
}

static void a_body_has_its_roles_frames_and_feet(void **state) {
    (void)state;
    const int last = s->counts.joints - 1;
    WHOLE(s->body->kind, LMB_BODY_HUMANOID, LMB_BODY_ANIMAL);
    FLOAT(s->body->leg_length, 0, FLT_MAX);
    REFUSES(s->body->model_from_stage.w, 0);
    try_value(&s->body->model_from_stage.w, &(float){1.0004F}, 4, true, __LINE__);
    try_value(&s->body->model_from_stage.w, &(float){1.0006F}, 4, false, __LINE__);
    try_value(&s->joint_frames[0].x, &(float){2}, 4, false, __LINE__);
    try_value(&s->joint_frames[last].x, &(float){2}, 4, false, __LINE__);
    for (int role = 0; role < LMB_ROLE_COUNT; role++) {
        WHOLE(s->body->roles.joints[role], role == LMB_ROLE_HIPS || lmb_is_limb_role(role) ? 0 : -1,
              last);
    }
    for (int i = 0; i < 2; i++) {
        WHOLE(s->feet[i].joint, 0, last);
        WHOLE(s->feet[i].toes, -1, last);
        FINITE(s->feet[i].height);
        FINITE(s->feet[i].toes_height);
    }
    WHOLE(s->counts.body, 1, 1);
    WHOLE(s->counts.joint_frames, last + 1, last + 1);
    WHOLE(s->counts.feet, 2, 2);
    REFUSES(s->counts.feet, 4);
    REFUSES(s->counts.feet, LMB_MAX_FEET + 2);
}

/* The idle clip, which is first, has both feet down throughout. */
static void contacts_lie_in_order_within_their_clips(void **state) {
    (void)state;
    const float seconds = s->clips[0].seconds;
    WHOLE(s->counts.contact_starts, 5, 5);
    ALLOWS(s->counts.contact_starts, 0);
    REFUSES(s->contact_starts[0], 3);
    REFUSES(s->contact_starts[4], s->counts.contacts + 1);
    WHOLE(s->contacts[0].foot, 0, 0);
    WHOLE(s->contacts[1].foot, 1, 1);
    for (int i = 0; i < 2; i++) {
        FLOAT(s->contacts[i].from_seconds, 0, seconds);
        FLOAT(s->contacts[i].to_seconds, 0, seconds);
    }
}

static void a_mirror_has_pairs_and_finite_numbers(void **state) {
    (void)state;
    FINITE(*s->mirror);
    for (int joint = 0; joint < s->counts.joints; joint += s->counts.joints - 1) {
        const lmb_mirror_record *record = &s->mirror_joints[joint];
        WHOLE(record->partner, joint, joint);
        FINITE(record->left);
        FINITE(record->right);
        FINITE(record->translation);
        FINITE(record->scale_ratios);
        for (int axis = 0; axis < 3; axis++) {
            WHOLE(record->scale_axes[axis], 0, 2);
        }
    }
    WHOLE(s->mirror_morphs[0], 1, 1);
    WHOLE(s->mirror_morphs[2], 2, 2);
    WHOLE(s->mirror_events[3], s->mirror_events[3], s->mirror_events[3]);
}

static void try_springs(lmb_spring_records records) {
    const int last = s->counts.joints - 1; /* the tip of the tail */
    const lmb_spring_record *spring = &records.springs[0];
    WHOLE(spring->tail, last - 2, last);
    WHOLE(records.springs[1].joint, last - 2, last);
    ALLOWS(spring->joint, 0);
    REFUSES(spring->joint, -1);
    WHOLE(spring->centre, -1, last);
    FLOAT(spring->frequency, 0, 30);
    FLOAT(spring->damping, 0, 1e4F);
    FLOAT(spring->drag, 0, 1e4F);
    FLOAT(spring->radius, 0, 1e4F);
    FLOAT(spring->gravity, -1e4F, 1e4F);
    FLOAT(spring->tail_offset, -1e8F, 1e8F);
    WHOLE(records.colliders->joint, 0, last);
    FLOAT(records.colliders->radius, 0, 1e4F);
    FLOAT(records.colliders->from, -1e8F, 1e8F);
    FLOAT(records.colliders->to, -1e8F, 1e8F);
}

static lmb_graph_data graph_data(void) {
    lmb_graph_data data;
    assert_true(lmb_find_graph(s, &data));
    return data;
}

static void springs_lead_down_the_skeleton_and_keep_to_their_limits(void **state) {
    (void)state;
    const lmb_graph_data graph = graph_data();
    try_springs(lmb_stored_springs(s));
    try_springs(lmb_graph_springs(&graph));
    REFUSES(s->counts.springs, LMB_MAX_SPRINGS + 1);
    REFUSES(s->counts.colliders, LMB_MAX_COLLIDERS + 1);
}

static void a_graphs_counts_and_names_fit_its_chunk(void **state) {
    (void)state;
    const lmb_graph_data graph = graph_data();
    const lmb_graph_header *header = (const void *)s->graph;
    const int64_t last_letter = header->counts.text - 1;
    REFUSES(header->version, 0);
    ALLOWS(header->version, LMB_GRAPH_VERSION + 1);
    WHOLE(header->root_joint, -1, s->counts.joints - 1);
    WHOLE(header->first_range_id, 4, 4);
    REFUSES(header->first_range_id, header->counts.event_names + 2);
    WHOLE(s->counts.graph, s->counts.graph, s->counts.graph);
    REFUSES(s->counts.graph, sizeof *header - 1);
    REFUSES(graph.text[last_letter], 'x');
    WHOLE(graph.event_names[0], 0, last_letter);
    WHOLE(graph.event_names[5], 0, last_letter);
    for (int i = 0; i < 2; i++) {
        WHOLE(graph.parameters[i].name, 0, last_letter);
        FLOAT(graph.parameters[i].initial, -MOST, MOST);
        FLOAT(graph.parameters[i].damping_seconds, 0, MOST);
        WHOLE(graph.triggers[i].name, 0, last_letter);
        FLOAT(graph.triggers[i].wait_seconds, 0, MOST);
        WHOLE(graph.states[i].name, 0, last_letter);
    }
    WHOLE(graph.layers->name, 0, last_letter);
}

static void try_graph_value(const lmb_graph_value *value) {
    FLOAT(value->factor, -MOST, MOST);
    WHOLE(value->parameter, -1, 1);
}

static void a_graphs_states_have_their_clips_and_events(void **state) {
    (void)state;
    const lmb_graph_data graph = graph_data();
    WHOLE(graph.states->x_parameter, 0, 1);
    WHOLE(graph.states->y_parameter, 0, 1);
    WHOLE(graph.states->wrap, 0, LMB_WRAP_PING_PONG);
    WHOLE(graph.states->root_parts, 0, 7);
    WHOLE(graph.states->clip_count, 1, 2);
    WHOLE(graph.states->event_count, 0, 3);
    WHOLE(graph.states[1].event_count, 0, 0);
    FLOAT(graph.states->first_footfall, 0, 1);
    try_graph_value(&graph.states->speed);

    WHOLE(graph.clips[1].clip, 0, 2 * 4 - 1);
    for (int i = 0; i < 2; i++) {
        FLOAT(graph.clips[i].point, -MOST, MOST);
        FLOAT(graph.clips[i].stride, -MOST, MOST);
        FLOAT(graph.clips[i].offset, 0, 1);
        FLOAT(graph.clips[i].middle, nextafterf(0, 1), nextafterf(1, 0));
    }

    FLOAT(graph.events[0].seconds, 0, 0.5F);
    FLOAT(graph.events[2].seconds, 0.5F, s->clips[0].seconds);
    WHOLE(graph.events[0].id, 0, 3);
    WHOLE(graph.events[1].id, 0, 0);
    WHOLE(graph.event_roles[1].kind, 0, LMB_EVENT_RANGE_END);
}

static void a_graphs_layers_have_their_transitions_and_masks(void **state) {
    (void)state;
    const lmb_graph_data graph = graph_data();
    WHOLE(graph.layers->blend, 0, LMB_LAYER_OVERRIDES_IN_MODEL_SPACE);
    WHOLE(graph.layers->start, 0, 1);
    WHOLE(graph.layers->state_count, 2, 2);
    WHOLE(graph.layers->transition_count, 0, 1);
    WHOLE(graph.layers->mask_entry_count, 0, 1);
    try_graph_value(&graph.layers->weight);
    WHOLE(graph.mask_entries->joint, -1, s->counts.joints - 1);
    WHOLE(graph.mask_entries->morph, -1, 2);
    FLOAT(graph.mask_entries->weight, 0, 1);

    const lmb_transition_record *transition = graph.transitions;
    WHOLE(transition->from.first, 0, 0);
    WHOLE(transition->from.end, 1, 2);
    WHOLE(transition->to, 0, 1);
    WHOLE(transition->first_condition, 0, 0);
    WHOLE(transition->condition_count, 0, 3);
    WHOLE(transition->easing, 0, LMB_EASE_OUT);
    WHOLE(transition->interruption, 0, LMB_INTERRUPTED_BY_NONE);
    FLOAT(transition->fade_seconds, 0, MOST);
    FLOAT(transition->enter_at, 0, 1);
    WHOLE(graph.conditions[0].index, 0, 1);
    FINITE(graph.conditions[0].value);
    WHOLE(graph.conditions[1].index, 0, 1);
    WHOLE(graph.conditions[2].test, 0, LMB_TEST_PAST);
    FLOAT(graph.conditions[2].value, 0, 1);
}

static void a_graphs_modifiers_have_their_joints_and_values(void **state) {
    (void)state;
    const lmb_modifier_record *modifier = graph_data().modifiers;
    WHOLE(modifier->kind, 0, LMB_MODIFIER_REACH);
    WHOLE(modifier->joint, 0, s->counts.joints - 1);
    WHOLE(modifier->joint_count, 0, LMB_MAX_IK_JOINTS);
    FLOAT(modifier->max_radians, 0, MOST);
    FLOAT(modifier->direction, -MOST, MOST);
    try_graph_value(&modifier->weight);
    for (int i = 0; i < 3; i++) {
        try_graph_value(&modifier->target[i]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(events_lie_in_order_within_their_clips),
        cmocka_unit_test(a_body_has_its_roles_frames_and_feet),
        cmocka_unit_test(contacts_lie_in_order_within_their_clips),
        cmocka_unit_test(a_mirror_has_pairs_and_finite_numbers),
        cmocka_unit_test(springs_lead_down_the_skeleton_and_keep_to_their_limits),
        cmocka_unit_test(a_graphs_counts_and_names_fit_its_chunk),
        cmocka_unit_test(a_graphs_states_have_their_clips_and_events),
        cmocka_unit_test(a_graphs_layers_have_their_transitions_and_masks),
        cmocka_unit_test(a_graphs_modifiers_have_their_joints_and_values),
    };
    lmb_model *plain = make_furnished();
    model = cook_graph(plain, GRAPH, NULL, NULL);
    s = &model->sections;
    const int failures = cmocka_run_group_tests(tests, NULL, NULL);
    lmb_model_destroy(model);
    lmb_model_destroy(plain);
    return failures;
}

/* What each key of a graph is cooked to, and what its absence is, as docs/graphs.md gives them. */
#include "anim/graphs.h"
#include "formats/graph/graph.h"
#include "model/graph.h"
#include "model/model.h"
#include "runtime/furnished.h"
#include "source/mannequin/mannequin.h"

#include <string.h>

enum {
    IDLE,
    WALK,
    RUN,
    WAVE,
    MIRRORED /* added to a clip's number */
};

#define PARAMETERS "'parameters': {'u': {}, 'v': {'default': -2, 'damping': 3}}, "
#define LAYER(more) "{" PARAMETERS "'triggers': {'s': {}, 't': {}}, 'layers': {'l': {" more "}}}"
#define MODIFIERS(list)                                                                            \
    "{" PARAMETERS "'layers': {'l': {'states': {'a': {}}}}, 'modifiers': " list "}"

/* Every field of a record takes four bytes, so there is no padding to compare. */
#define assert_record(actual, type, ...)                                                           \
    assert_memory_equal(&(actual), (&(const type){__VA_ARGS__}), sizeof(type))

static lmb_model *cooked; /* the last, which the result points into */

static lmb_graph_data cook(const lmb_model *model, const char *json) {
    lmb_error error = {0};
    lmb_model_destroy(cooked);
    cooked = cook_graph(model, json, &error, NULL);
    assert_string_equal(error.message, "");
    lmb_graph_data data;
    assert_true(lmb_find_graph(&cooked->sections, &data));
    return data;
}

static void layers_have_modes_weights_and_masks(void **state) {
    const lmb_graph_data graph =
        cook(*state,
             "{'$schema': '', 'comment': '', 'root_joint': 'Spine', 'inertial': true, " PARAMETERS
             "'layers': {'a': {'states': {'x': {}}},"
             " 'b': {'states': {'x': {}, 'y': {}}, 'start': 'y', 'mode': 'add', 'weight': 'v',"
             "  'mask': {'*': 0.25, 'Hips': 0, 'blink_L': 0.5}},"
             " 'c': {'states': {'x': {}}, 'mode': 'model_space', 'weight': {'parameter': 'u'},"
             "  'mask': 'smile'}}}");
    assert_true(graph.header.is_inertial && graph.header.root_joint == 1);
    assert_record(graph.parameters[0], lmb_parameter_record, graph.parameters[0].name, 0, 0);
    assert_record(graph.parameters[1], lmb_parameter_record, graph.parameters[1].name, -2, 3);
    const lmb_layer_record *layers = graph.layers;
    assert_record(layers[0], lmb_layer_record, layers[0].name, LMB_LAYER_OVERRIDES, {1, -1}, 0, 1,
                  0, 0);
    assert_record(layers[1], lmb_layer_record, layers[1].name, LMB_LAYER_ADDS, {1, 1}, 1, 2, 0, 3);
    assert_record(layers[2], lmb_layer_record, layers[2].name, LMB_LAYER_OVERRIDES_IN_MODEL_SPACE,
                  {1, 0}, 0, 1, 0, 1);
    static const lmb_mask_entry_record entries[] = {
        {-1, -1, 0.25F}, {0, -1, 0}, {-1, 0, 0.5F}, {-1, 2, 1}};
    assert_memory_equal(graph.mask_entries, entries, sizeof entries);
}

static void transitions_have_their_ranges_conditions_and_fades(void **state) {
    const lmb_graph_data graph = cook(
        *state,
        LAYER("'states': {'a': 'idle', 'm': {'states': {'b': 'walk', 'c': 'run'}, 'transitions':"
              "  {'from': '*', 'to': 'c', 'when': 't', 'in_step': true, 'easing': 'out'}}},"
              "'transitions': [{'from': '*', 'to': 'm', 'when': [' not  v', 'u<1', 'v == -1e6 ']},"
              " {'from': 'm/c', 'to': 'a', 'when': 'u', 'exit_time': 0.25, 'enter_at': 1,"
              "  'fade': 0, 'easing': 'linear', 'interrupted_by': 'none'}]"));
    assert_false(graph.header.is_inertial);
    const lmb_transition_record transitions[] = {
        {{0, 3}, {1, 3}, .to = 1, 0, 4, .fade_seconds = 0.2F},
        {{2, 3}, {0, 0}, .to = 0, 4, 2, 0, LMB_EASE_LINEAR, false, LMB_INTERRUPTED_BY_NONE, 1},
        {{1, 3}, {0, 0}, .to = 2, 6, 1, 0.2F, LMB_EASE_OUT, .in_step = true}};
    assert_memory_equal(graph.transitions, transitions, sizeof transitions);
    const lmb_condition_record conditions[] = {{LMB_TEST_BELOW, 1, nextafterf(0.5F, 1)},
                                               {LMB_TEST_BELOW, 0, 1},
                                               {LMB_TEST_ABOVE, 1, nextafterf(-1e6F, -2e6F)},
                                               {LMB_TEST_BELOW, 1, nextafterf(-1e6F, 0)},
                                               {LMB_TEST_ABOVE, 0, 0.5F},
                                               {LMB_TEST_PAST, 0, 0.25F},
                                               {LMB_TEST_TRIGGERED, 1, 0}};
    assert_memory_equal(graph.conditions, conditions, sizeof conditions);
}

static void states_have_clips_wraps_speeds_and_root_motion(void **state) {
    const lmb_graph_data graph =
        cook(*state, LAYER("'root_motion': 'turn', 'states': {'a': 'wave', 'm': {'root_motion': "
                           "['rise', 'stride'], 'states': {'b': {'clip': 'walk', 'mirror': true,"
                           " 'play': 'ping_pong', 'speed': {'parameter': 'v', 'factor': -2}}}}}"));
    const lmb_state_record *states = graph.states;
    assert_true(states[0].wrap == LMB_WRAP_CLAMP && states[0].root_parts == LMB_ROOT_TURNS);
    assert_record(states[0].speed, lmb_graph_value, 1, -1);
    assert_record(graph.clips[0], lmb_state_clip_record, WAVE, .middle = 0.5F);
    assert_string_equal(graph.text + states[1].name, "m/b");
    assert_int_equal(states[1].wrap, LMB_WRAP_PING_PONG);
    assert_int_equal(states[1].root_parts, LMB_ROOT_RISES | LMB_ROOT_TRAVELS);
    assert_record(states[1].speed, lmb_graph_value, -2, 1);
    assert_int_equal(graph.clips[1].clip, WALK + MIRRORED);
    const float seconds = lmb_clip_describe(lmb_model_clip(*state, WALK)).seconds;
    assert_near(graph.clips[1].stride.x, 0, 0.02);
    assert_near(graph.clips[1].stride.y, LMB_MANNEQUIN_WALK_SPEED * seconds, 0.02);
}

/* A cycle starts at each clip's offset, and events are timed in the first clip's length. */
static void a_blend_hears_each_stored_event_once(void **state) {
    const lmb_graph_data graph =
        cook(*state,
             LAYER("'states': {'a': {'blend': {'by': ['v', 'u'], 'by_velocity': false, 'clips': ["
                   "  {'clip': 'walk', 'at': [1, 2], 'offset': 0.25},"
                   "  {'clip': 'run', 'at': [1, 3], 'offset': 0}]},"
                   " 'events': [{'name': 'r', 'at': 0.55, 'until': 0.6, 'clip': 'run'},"
                   "  {'name': 'q', 'at': 0.5, 'until': 0.55, 'clip': 'run'}]}}"));
    const float walk = lmb_clip_describe(lmb_model_clip(*state, WALK)).seconds;
    const float pace = walk / lmb_clip_describe(lmb_model_clip(*state, RUN)).seconds;
    assert_true(graph.states->x_parameter == 1 && graph.states->y_parameter == 0);
    assert_false(graph.states->by_velocity);
    assert_record(graph.clips[0], lmb_state_clip_record, WALK, {1, 2}, 0.25F / walk, 0.5F, {0, 0});
    const struct {
        lmb_event event;
        lmb_event_role role;
    } expected[] = {
        {{0.25F, lmb_model_find_event(*state, "step_right")}, {LMB_EVENT_MOMENT, 1}},
        {{0.3F * pace, lmb_model_find_event(*state, "pant")}, {LMB_EVENT_MOMENT, 2}},
        {{0.5F * pace, 1}, {LMB_EVENT_RANGE_START, 2}},
        {{0.55F * pace, 1}, {LMB_EVENT_RANGE_END, 2}},
        {{0.55F * pace, 0}, {LMB_EVENT_RANGE_START, 2}},
        {{walk - 0.25F, lmb_model_find_event(*state, "step_left")}, {LMB_EVENT_MOMENT, 3}},
        {{0.6F * pace, 0}, {LMB_EVENT_RANGE_END, 2}},
        {{walk - 0.05F, lmb_model_find_event(*state, "cry")}, {LMB_EVENT_MOMENT, 1}}};
    assert_int_equal(graph.states->event_count, LMB_COUNT_OF(expected));
    for (int i = 0; i < LMB_COUNT_OF(expected); i++) {
        assert_near(graph.events[i].seconds, expected[i].event.seconds, 1e-5);
        assert_int_equal(graph.events[i].id, expected[i].event.id);
        assert_memory_equal(&graph.event_roles[i], &expected[i].role, sizeof(lmb_event_role));
    }
}

static void modifiers_have_their_joints_and_targets(void **state) {
    const lmb_graph_data graph =
        cook(*state, MODIFIERS("[{'aim': 'Head', 'target': [1, 'u', 3]},"
                               " {'aim': 'Spine1', 'target': [0, 0, 0], 'axis': [4, 5, 6],"
                               "  'joints': 3, 'max_degrees': 90, 'weight': 0.5},"
                               " {'reach': 'Spine1', 'target': [0, 0, 0], 'pole': [7, 8, 9],"
                               "  'relative': true, 'keep_end_rotation': true}]"));
    const uint32_t head = (uint32_t)lmb_model_find_joint(*state, "Head");
    const lmb_graph_value zero = {0, -1};
    const lmb_modifier_record modifiers[] = {
        {LMB_MODIFIER_AIM, head, 1, .target = {{1, -1}, {1, 0}, {3, -1}}, .weight = {1, -1}},
        {LMB_MODIFIER_AIM, 2, 3, LMB_PI / 2, {4, 5, 6}, {zero, zero, zero}, .weight = {0.5F, -1}},
        {LMB_MODIFIER_REACH, 2, 1, 0, {7, 8, 9}, {zero, zero, zero}, {1, -1}, true, true}};
    assert_memory_equal(graph.modifiers, modifiers, sizeof modifiers);
}

/* The hips rest at (0, 1, 0). */
static void springs_have_their_numbers_and_colliders(void **state) {
    const lmb_graph_data graph = cook(
        *state, MODIFIERS("{'springs': {'joint': 'Tail1', 'frequency': 1, 'damping': 2,"
                          "  'drag': 3, 'radius': 4, 'gravity': [5, 6, 7]}, 'colliders': ["
                          " {'joint': 'Hips', 'from': [1, 2, 3]},"
                          " {'joint': 'Hips', 'from': [1, 2, 3], 'to': [4, 5, 6], 'radius': 7}]}"));
    const int tail = lmb_model_find_joint(*state, "Tail1");
    assert_true(graph.header.counts.springs == 1 && graph.header.counts.colliders == 2);
    assert_record(*graph.springs, lmb_spring_record, tail, tail + 1, .centre = -1, .frequency = 1,
                  2, 3, 4, {5, 6, 7}, {~0U, ~0U});
    assert_record(graph.colliders[0], lmb_collider_record, 0, {1, 1, 3}, {1, 1, 3}, 0);
    assert_record(graph.colliders[1], lmb_collider_record, 0, {1, 1, 3}, {4, 4, 6}, 7);
}

static bool cook_everything(void *model, const lmb_allocator *allocator, lmb_error *error) {
    char json[] = "{" PARAMETERS "'triggers': {'t': {}}, 'layers': {'l': {'mask': {'Hips': 1},"
                  " 'states': {'m': {'states': {'a': {'blend': {'by': 'u', 'clips': 'line'},"
                  "  'events': {'name': 'r', 'at': 0, 'until': 1}}}}},"
                  " 'transitions': {'from': 'm', 'to': 'm/a', 'when': ['t', 'u > 1']}}},"
                  " 'modifiers': {'springs': {'joint': 'Tail'},"
                  "  'colliders': {'joint': 'Hips', 'from': [0, 0, 0]}}}";
    for (char *at = strchr(json, '\''); at; at = strchr(at, '\'')) {
        *at = '"';
    }
    lmb_arena arena = {.allocator = allocator, .error = error, .subject = "g.json"};
    lmb_model *made = lmb_model_with_graph(model, (lmb_bytes){(const uint8_t *)json, strlen(json)},
                                           &arena, NULL, NULL);
    const bool is_made = made != NULL;
    lmb_model_destroy(made);
    lmb_arena_release(&arena);
    return is_made;
}

static void cooking_a_graph_can_run_out_of_memory(void **state) {
    (void)state;
    lmb_model *creature = make_creature(0);
    fail_each_allocation(cook_everything, creature);
    lmb_model_destroy(creature);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(layers_have_modes_weights_and_masks),
        cmocka_unit_test(transitions_have_their_ranges_conditions_and_fades),
        cmocka_unit_test(states_have_clips_wraps_speeds_and_root_motion),
        cmocka_unit_test(a_blend_hears_each_stored_event_once),
        cmocka_unit_test(modifiers_have_their_joints_and_targets),
        cmocka_unit_test(springs_have_their_numbers_and_colliders),
        cmocka_unit_test(cooking_a_graph_can_run_out_of_memory),
    };
    const int failures = cmocka_run_group_tests(tests, furnish, destroy_model);
    lmb_model_destroy(cooked);
    return failures;
}

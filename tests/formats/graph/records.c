/* What each key of a graph is cooked to, and what its absence is, as docs/graphs.md gives them. */
#include "anim/graphs.h"
#include "cook/cook.h"
#include "formats/graph/graph.h"
#include "model/graph.h"
#include "model/model.h"
#include "runtime/furnished.h"
#include "source/edit/cut.h"
#include "source/edit/travel.h"
#include "source/mannequin/mannequin.h"
#include "source/repair.h"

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
    assert_near(graph.triggers[0].wait_seconds, 0, 0);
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

static void a_machine_starts_in_the_start_of_its_first_member(void **state) {
    const lmb_graph_data graph = cook(
        *state, LAYER("'states': {'m': {'states': {'a': {}, 'b': {}}, 'start': 'b'},"
                      " 'n': {'states': {'c': {}}}},"
                      "'transitions': {'from': 'm/a', 'to': 'n', 'when': ['u > 1', 'u >= 2']}"));
    assert_int_equal(graph.layers->start, 1);
    assert_int_equal(graph.states->root_parts, 0);
    assert_record(*graph.transitions, lmb_transition_record, {0, 1}, .to = 2, 0, 2,
                  .fade_seconds = 0.2F);
    assert_record(graph.conditions[0], lmb_condition_record, LMB_TEST_ABOVE, 0, 1);
    assert_record(graph.conditions[1], lmb_condition_record, LMB_TEST_ABOVE, 0, nextafterf(2, 0));
}

static void the_first_clip_joint_and_event_are_like_any_other(void **state) {
    const lmb_graph_data graph = cook(
        *state,
        LAYER("'states': {'a': {'clip': 'idle', 'mirror': true, 'events': ["
              " {'name': 'r', 'at': 0, 'until': 1, 'clip': 'idle'}, {'name': 'r', 'at': 1, "
              "'until': 2}]},"
              " 'b': {'blend': {'by': 'u', 'clips': [{'clip': 'walk', 'offset': 0}, 'run']}}}"));
    assert_int_equal(graph.clips[0].clip, IDLE + MIRRORED);
    for (int i = 0; i < 4; i++) {
        assert_int_equal(graph.events[i].id, 0);
        assert_int_equal(graph.event_roles[i].clips, i < 2);
    }
    assert_true(graph.states[1].by_velocity);
    assert_int_equal(graph.states[1].event_count, 4);
    assert_int_equal(graph.events[4].id, lmb_model_find_event(*state, "step_left"));
    assert_int_equal(graph.event_roles[4].clips, 3);
}

/* Cooks a graph for the creature, with these contacts in "arc", which lasts 2 s. */
static lmb_graph_data cook_with_contacts(lmb_model *creature, const lmb_contact *contacts,
                                         int count, const char *json) {
    creature->clips[1].contacts = contacts;
    creature->clips[1].contact_count = count;
    return cook(creature, json);
}

static void a_cycle_starts_where_the_first_foot_lands_for_longest(void **state) {
    (void)state;
    static const struct {
        float offset, middle;
        int count;
        lmb_contact contacts[3];
    } cases[] = {
        {0.25F, 0.375F, 2, {{0, 0.5F, 1}, {1, 1.25F, 1.75F}}},
        {0.75F, 0.625F, 2, {{0, 1.5F, 1.75F}, {1, 0.75F, 1}}},
        {0, 0.375F, 2, {{0, 0, 0.5F}, {1, 0.75F, 1}}},
        {0.375F, 0.625F, 2, {{0, 0.75F, 1}, {1, 0, 0.25F}}},
        {0.375F, 0.5F, 3, {{0, 0.25F, 0.5F}, {0, 0.75F, 1.25F}, {0, 1.375F, 1.875F}}},
        /* A contact over the seam is one. */
        {0.875F, 0.5F, 3, {{0, 0, 0.5F}, {0, 0.75F, 1.375F}, {0, 1.75F, 2}}},
        {0.125F, 0.5F, 2, {{0, 0.25F, 0.75F}, {0, 1.75F, 2}}},
        /* A foot that never lifts never lands. */
        {0, 0.5F, 2, {{0, 0, 2}, {1, 0.75F, 1}}},
        /* The second foot counts from 0.3 to 0.7 of a cycle later. */
        {0, 0.5F, 2, {{0, 0, 1}, {1, 0.6F, 1.5F}}},
        {0, 0.31F, 2, {{0, 0, 1}, {1, 0.62F, 1.5F}}},
        {0, 0.69F, 2, {{0, 0, 1}, {1, 1.38F, 1.5F}}},
        {0, 0.5F, 2, {{0, 0, 1}, {1, 1.4F, 1.5F}}},
    };
    lmb_model *creature = make_creature(0);
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        const lmb_graph_data graph =
            cook_with_contacts(creature, cases[i].contacts, cases[i].count,
                               LAYER("'states': {'a': {'blend': {'by': 'u', 'clips': {'clip': "
                                     "'arc', 'at': 5}}}, 'b': 'arc'}"));
        assert_record(graph.clips[0], lmb_state_clip_record, 1, {5, 0}, cases[i].offset,
                      cases[i].middle, {0, 0});
        assert_near(graph.states[1].first_footfall, cases[i].offset, 0);
    }
    lmb_model_destroy(creature);
}

/* The feet land at 0.5 s and 1.25 s, which a loop puts at its start and its middle. */
static void events_follow_the_feet_only_in_a_loop(void **state) {
    (void)state;
    static const lmb_contact contacts[] = {{0, 0.5F, 1}, {1, 1.25F, 1.75F}};
#define MARKED_ARC                                                                                 \
    "'blend': {'by': 'u', 'clips': {'clip': 'arc', 'at': 0}}, 'events': [{'name': 'a', 'at': "     \
    "0.5},"                                                                                        \
    " {'name': 'b', 'at': 0.875}, {'name': 'c', 'at': 0.875}, {'name': 'd', 'at': 2.0004}]"
    lmb_model *creature = make_creature(0);
    const lmb_graph_data graph = cook_with_contacts(
        creature, contacts, 2,
        LAYER("'states': {'a': {" MARKED_ARC "}, 'b': {'play': 'once', " MARKED_ARC "},"
              " 'c': {'blend': {'by': 'u', 'clips': {'clip': 'still', 'offset': 0}}, 'events': "
              "{'name': 'a', 'at': 0}},"
              " 'd': {'blend': {'by': 'u', 'clips': {'clip': 'wag', 'offset': 0.125}}}}"));
    static const lmb_event expected[] = {{0, 0},        {0.5F, 1}, {0.5F, 2},
                                         {1.60032F, 3}, {0.5F, 0}, {0.875F, 1},
                                         {0.875F, 2},   {2, 3},    {0, 0}};
    for (int i = 0; i < LMB_COUNT_OF(expected); i++) {
        assert_near(graph.events[i].seconds, expected[i].seconds, 1e-5);
        assert_int_equal(graph.events[i].id, expected[i].id);
    }
    assert_near(graph.clips[2].offset, 0, 0);
    assert_near(graph.clips[3].offset, 0.25, 0);
    lmb_model_destroy(creature);
}

static const struct {
    const char *name;
    float degrees; /* to the left of forwards */
    float travel;  /* as a share of what its feet show */
} WALKS[] = {{"a", 30, 0}, {"b", 130, 0}, {"c", 140, 0}, {"d", 60, 0.45F}, {"e", 30, 0.55F}};

static lmb_vec3 velocity_of(int walk) {
    const float radians = WALKS[walk].degrees * LMB_PI / 180;
    return lmb_vec3_scale(vec3(sinf(radians), 0, cosf(radians)), LMB_MANNEQUIN_WALK_SPEED);
}

/* The mannequin, with its walk turned each of those ways. */
static lmb_model *make_walker(void) {
    lmb_source source = lmb_source_make("walker", NULL, NULL);
    assert_true(lmb_make_mannequin(&source));
    const int first = source.clip_count;
    for (int i = 0; i < LMB_COUNT_OF(WALKS); i++) {
        lmb_source_clip *clip = lmb_copy_clip(&source, WALK, WALKS[i].name);
        assert_non_null(clip);
        lmb_curve hips = lmb_find_curve(&source, clip, 0, LMB_CHANNEL_ROTATION);
        const lmb_quat turn =
            lmb_quat_from_axis_angle(vec3(0, 1, 0), WALKS[i].degrees * LMB_PI / 180);
        lmb_curve sway = lmb_find_curve(&source, clip, 0, LMB_CHANNEL_TRANSLATION);
        const lmb_matrix matrix =
            lmb_matrix_from_transform(&(lmb_transform){{0, 0, 0}, turn, {1, 1, 1}});
        const float times[] = {0, clip->seconds};
        const lmb_vec3 ends[] = {{0, 0, 0}, lmb_vec3_scale(velocity_of(i), clip->seconds)};
        const lmb_curve path = {LMB_CHANNEL_TRANSLATION, LMB_INTERPOLATION_LINEAR, 2, times,
                                (const float *)ends};
        assert_true(lmb_map_rotations(&source.arena, &hips, LMB_QUAT_IDENTITY, turn) &&
                    lmb_map_vectors(&source.arena, &sway, &matrix) &&
                    lmb_set_curve(&source, clip, 0, sway) &&
                    lmb_set_curve(&source, clip, 0, hips) &&
                    lmb_shift_joint(&source, clip, 0, &path, WALKS[i].travel));
    }
    source.clips += first;
    source.clip_count -= first;
    source.mesh_count = 0;
    assert_true(lmb_source_repair(&source));
    lmb_model *model = lmb_cook(&source, 0);
    assert_non_null(model);
    lmb_source_release(&source);
    return model;
}

static void points_and_strides_are_measured_by_the_feet(void **state) {
    (void)state;
    lmb_model *walker = make_walker();
    const float seconds = lmb_clip_describe(lmb_model_clip(walker, 0)).seconds;
    const lmb_graph_data graph =
        cook(walker, LAYER("'root_motion': 'stride', 'states': {'x': {'blend': {'by': ['u', 'v'], "
                           "'clips': ['a', 'b', 'c', 'd']}},"
                           " 'y': 'e', 'z': {'blend': {'by': 'u', 'clips': ['b', 'c']}}}"));
    for (int i = 0; i < LMB_COUNT_OF(WALKS); i++) {
        const lmb_state_clip_record clip = graph.clips[i];
        /* A stride makes up what the clip lacks, unless it travels over half of the way itself. */
        const float lacking = WALKS[i].travel < 0.5F ? 1 - WALKS[i].travel : 0;
        assert_vec3_near(vec3(clip.stride.x, 0, clip.stride.y),
                         lmb_vec3_scale(velocity_of(i), lacking * seconds), 0.03);
        assert_vec3_near(vec3(clip.point.x, 0, clip.point.y),
                         i < 4 ? velocity_of(i) : vec3(0, 0, 0), 0.03);
    }
    /* Along one parameter, what is within 45 degrees of backwards is negative. */
    for (int i = 5; i < 7; i++) {
        assert_near(graph.clips[i].point.x, (i == 5 ? 1.0F : -1.0F) * LMB_MANNEQUIN_WALK_SPEED,
                    0.03);
        assert_near(graph.clips[i].point.y, 0, 0);
    }
    lmb_model_destroy(walker);
}

static void an_offset_is_a_share_of_its_clip_however_short(void **state) {
    const float seconds = lmb_clip_describe(lmb_model_clip(*state, RUN)).seconds;
    assert_true(seconds < 1);
    const lmb_graph_data graph =
        cook(*state, LAYER("'states': {'a': {'blend': {'by': 'u', 'clips': {'clip': 'run', 'at': "
                           "1, 'offset': 0.25}}}}"));
    assert_near(graph.clips->offset, 0.25F / seconds, 1e-6);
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
        cmocka_unit_test(a_machine_starts_in_the_start_of_its_first_member),
        cmocka_unit_test(the_first_clip_joint_and_event_are_like_any_other),
        cmocka_unit_test(a_cycle_starts_where_the_first_foot_lands_for_longest),
        cmocka_unit_test(events_follow_the_feet_only_in_a_loop),
        cmocka_unit_test(points_and_strides_are_measured_by_the_feet),
        cmocka_unit_test(an_offset_is_a_share_of_its_clip_however_short),
    };
    const int failures = cmocka_run_group_tests(tests, furnish, destroy_model);
    lmb_model_destroy(cooked);
    return failures;
}

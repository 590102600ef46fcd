/* What graphs, events, feet, ragdolls and saves answer at the ends of their ranges, and to NULL. */
#include "anim/graphs.h"
#include "runtime/furnished.h"

static const char GRAPH[] =
    "{'parameters': {'u': {'default': 2}}, 'triggers': {'s': {}, 't': {}}, 'layers': {"
    " 'body': {'states': {'a': 'idle', 'b': {'blend': {'by': 'u', 'clips': ['walk', 'run']}}}},"
    " 'arms': {'mask': 'Spine', 'states': {'c': {'clip': 'run', 'events':"
    "  {'name': 'r', 'at': 0, 'until': 0.1}}}}}, 'modifiers': {'springs': 'stored'}}";
static const lmb_movement NOWHERE = {.turn_radians = NAN};

static void a_graph_lists_its_names(void **state) {
    static const char *const names[][7] = {
        [LMB_GRAPH_PARAMETERS] = {"u"},
        [LMB_GRAPH_TRIGGERS] = {"s", "t"},
        [LMB_GRAPH_LAYERS] = {"body", "arms"},
        [LMB_GRAPH_EVENTS] = {"step_left", "cry", "step_right", "pant", "r", "r.end"},
        [LMB_GRAPH_EVENTS + 1] = {NULL}};
    graph_run run;
    start_graph(&run, *state, GRAPH);
    for (int list = 0; list < LMB_COUNT_OF(names); list++) {
        int i = 0;
        for (; names[list][i]; i++) {
            assert_int_equal(lmb_graph_find(run.graph, (lmb_graph_list)list, names[list][i]), i);
        }
        assert_null(lmb_graph_name(run.graph, (lmb_graph_list)list, i));
        assert_null(lmb_graph_name(run.graph, (lmb_graph_list)list, -1));
        assert_int_equal(lmb_graph_find(run.graph, (lmb_graph_list)list, NULL), -1);
    }
    assert_null(lmb_graph_name(NULL, LMB_GRAPH_LAYERS, 0));
    assert_string_equal(lmb_graph_state_name(run.graph, 1, 0), "c");
    static const int absent[][2] = {{-1, 0}, {2, 0}, {0, -1}, {0, 2}, {1, 1}};
    for (int i = 0; i < LMB_COUNT_OF(absent); i++) {
        assert_null(lmb_graph_state_name(run.graph, absent[i][0], absent[i][1]));
    }
    assert_null(lmb_graph_state_name(NULL, 0, 0));
    assert_int_equal(lmb_graph_find_state(run.graph, 0, NULL), -1);
    finish_graph(&run);
}

static bool make_graph(void *model, const lmb_allocator *allocator, lmb_error *error) {
    lmb_graph *graph = lmb_graph_create(model, allocator, error);
    const bool is_made = graph != NULL;
    lmb_graph_destroy(graph);
    return is_made;
}

static void a_graph_needs_its_memory_its_skeleton_and_its_own_layers(void **state) {
    graph_run run;
    start_graph(&run, *state, GRAPH);
    fail_each_allocation(make_graph, run.model);
    lmb_error error = {0};
    assert_fails(lmb_graph_create(NULL, NULL, &error), &error, LMB_ERROR_ARGUMENT, "has no graph");
    const lmb_player_desc wrong[] = {{.graph = run.graph, .layers = &(lmb_layer_desc){0}},
                                     {.graph = run.graph, .layer_count = 1},
                                     {.graph = run.graph, .parameter_count = 1}};
    for (int i = 0; i < LMB_COUNT_OF(wrong); i++) {
        assert_fails(lmb_player_create(run.model, &wrong[i], &error), &error, LMB_ERROR_ARGUMENT,
                     "gives the layers and the parameters itself");
    }
    lmb_model *creature = make_creature(0);
    const lmb_player_desc desc = {.graph = run.graph};
    assert_fails(lmb_player_create(creature, &desc, &error), &error, LMB_ERROR_ARGUMENT,
                 "the graph is of another skeleton");
    assert_fails(lmb_player_create(NULL, &desc, &error), &error, LMB_ERROR_ARGUMENT, "NULL");
    const lmb_layer_desc both = {.additive = true, .in_model_space = true};
    assert_fails(lmb_player_create(creature, &(lmb_player_desc){.layers = &both}, &error), &error,
                 LMB_ERROR_ARGUMENT, "both added and blended");
    lmb_model_destroy(creature);
    finish_graph(&run);
}

static void a_model_lists_its_events(void **state) {
    const lmb_model *model = *state;
    int count = -1;
    const lmb_event *events = lmb_clip_events(lmb_model_find_clip(model, "run"), &count);
    assert_int_equal(count, 2);
    assert_int_equal(events[0].id, lmb_model_find_event(model, "step_left"));
    assert_int_equal(events[1].id, lmb_model_find_event(model, "pant"));
    assert_near(events[1].seconds, 0.3F, 0);
    assert_true(!lmb_clip_events(NULL, &count) && count == 0);
    assert_true(!lmb_model_event_name(model, -1) && !lmb_model_event_name(model, 4) &&
                !lmb_model_event_name(NULL, 0));
    assert_int_equal(lmb_model_find_event(model, "sigh"), -1);
    assert_int_equal(lmb_model_find_event(model, NULL), -1);
    assert_int_equal(lmb_model_find_event(NULL, "cry"), -1);
    assert_int_equal(lmb_clip_looping(lmb_model_find_clip(model, "wave")), LMB_LOOPING_ONCE);
    assert_int_equal(lmb_clip_looping(NULL), LMB_LOOPING_UNMARKED);
}

static void a_player_says_what_it_plays_within_the_room_given(void **state) {
    graph_run run;
    start_graph(&run, *state, GRAPH);
    assert_true(lmb_player_set_state(run.player, 1, NULL));
    lmb_playing list[3] = {[2].layer = 7};
    assert_int_equal(lmb_player_playing(run.player, list, 2), 3);
    assert_int_equal(list[1].state, 1);
    assert_int_equal(list[2].layer, 7);
    assert_int_equal(lmb_player_playing(run.player, NULL, 2), 3);
    assert_int_equal(lmb_player_playing(NULL, list, 2), 0);
    assert_true(lmb_player_play(run.player, lmb_model_clip(run.model, 0), NULL));
    assert_int_equal(lmb_player_playing(run.player, list, 3), 2);
    assert_true(list[0].state == -1 && list[1].state == 0 && list[1].layer == 1);

    assert_near(lmb_player_parameter(run.player, 0), 2, 0);
    assert_near(lmb_player_parameter(run.player, -1), 0, 0);
    assert_near(lmb_player_parameter(run.player, 1), 0, 0);
    assert_near(lmb_player_parameter(NULL, 0), 0, 0);
    assert_false(lmb_player_set_state(run.player, 0, &(lmb_play_desc){.layer = 2}));
    assert_false(lmb_player_set_place(run.player, NOWHERE));
    assert_false(lmb_player_set_place(NULL, (lmb_movement){0}));
    assert_true(lmb_player_set_detail(run.player, NULL));
    assert_false(lmb_player_set_detail(NULL, NULL));
    assert_false(lmb_player_advance(NULL, 0) || lmb_player_evaluate(NULL));
    finish_graph(&run);
}

/* In the idle clip both feet are down. At this time of the run neither is. */
static void a_foots_contact_is_weighed_through_the_layers(void **state) {
    const lmb_model *model = *state;
    const lmb_clip *run = lmb_model_find_clip(model, "run");
    float in_flight = 0;
    while (lmb_clip_is_planted(run, 0, in_flight) || lmb_clip_is_planted(run, 1, in_flight)) {
        in_flight += 0.01F;
    }
    lmb_mask *left =
        lmb_mask_create(model, &(lmb_mask_entry){"LeftUpLeg", .weight = 0.5F}, 1, NULL, NULL);
    const lmb_layer_desc layers[] = {{0}, {.mask = left}, {.additive = true}, {0}};
    lmb_player *player =
        lmb_player_create(model, &(lmb_player_desc){layers, .layer_count = 4}, NULL);
    assert_true(lmb_player_play(player, lmb_model_find_clip(model, "idle"), NULL));
    for (int layer = 1; layer <= 2; layer++) {
        assert_true(lmb_player_play(player, run,
                                    &(lmb_play_desc){.layer = layer, .start_seconds = in_flight}));
    }
    assert_true(lmb_player_set_weight(player, 1, 0.5F));
    assert_near(lmb_player_foot_contact(player, 0), 0.75, 1e-6);
    assert_near(lmb_player_foot_contact(player, 1), 1, 0);
    assert_near(lmb_player_foot_contact(player, 2), 0, 0);

    const lmb_feet_desc desc = {0};
    lmb_feet_state feet = {0};
    assert_false(lmb_player_place_feet(NULL, &desc, &feet, 0, 1));
    assert_false(lmb_player_place_feet(player, NULL, &feet, 0, 1));
    assert_false(lmb_player_place_feet(player, &desc, NULL, 0, 1));
    assert_false(lmb_player_place_feet(player, &desc, &feet, INFINITY, 1));
    lmb_player_destroy(player);
    lmb_mask_destroy(left);
}

static void a_ragdoll_needs_its_joints_and_finite_numbers(void **state) {
    lmb_pose *pose = lmb_pose_create(*state, NULL, NULL);
    const lmb_placed_pose here = {.pose = pose};
    const lmb_placed_pose lost = {pose, NOWHERE};
    lmb_rigid_body bodies[] = {{.joint = 1}, {.joint = 1}, {.joint = -1}};
    assert_true(lmb_ragdoll_from_poses(here, here, 1, bodies, 2));
    assert_false(lmb_ragdoll_from_poses(here, here, 1, bodies, 3));
    assert_false(lmb_ragdoll_from_poses(here, here, 1, NULL, 1));
    assert_false(lmb_ragdoll_from_poses(here, here, 1e-40F, bodies, 1));
    assert_false(lmb_ragdoll_from_poses(here, here, -1, bodies, 1));
    assert_false(lmb_ragdoll_from_poses(lost, here, 1, bodies, 1));
    assert_false(lmb_ragdoll_from_poses(here, lost, 1, bodies, 1));
    assert_false(lmb_ragdoll_from_poses(here, (lmb_placed_pose){0}, 1, bodies, 1));

    assert_true(lmb_ragdoll_to_pose(bodies, 1, here.place, pose));
    assert_false(lmb_ragdoll_to_pose(bodies, 2, here.place, pose));
    assert_false(lmb_ragdoll_to_pose(bodies + 2, 1, here.place, pose));
    assert_false(lmb_ragdoll_to_pose(NULL, 1, here.place, pose));
    assert_false(lmb_ragdoll_to_pose(bodies, 1, here.place, NULL));
    assert_false(lmb_ragdoll_to_pose(bodies, 1, NOWHERE, pose));
    bodies[0].position.y = bodies[1].rotation.w = NAN;
    assert_false(lmb_ragdoll_to_pose(bodies, 1, here.place, pose));
    assert_false(lmb_ragdoll_to_pose(bodies + 1, 1, here.place, pose));
    lmb_pose_destroy(pose);
}

typedef struct meddler {
    lmb_player *player, *other;
    int events;
} meddler;

static void meddle(void *context, const lmb_event *event) {
    (void)event;
    meddler *self = context;
    uint8_t bytes[1024];
    lmb_error error = {0};
    assert_fails(lmb_player_save(self->player, NULL, bytes, sizeof bytes, &error), &error,
                 LMB_ERROR_ARGUMENT, "lmb_player_save: the player is in the middle of an update");
    assert_fails(lmb_player_restore(self->player, NULL, bytes, sizeof bytes, &error), &error,
                 LMB_ERROR_ARGUMENT, "lmb_player_restore: the player is in the middle");
    assert_false(lmb_player_advance(self->player, 1) || lmb_player_evaluate(self->player) ||
                 lmb_player_take_over(self->player, self->other));
    lmb_player_update_many(&self->player, 1, 1, NULL);
    self->events++;
}

static void a_save_needs_a_player_at_rest_and_its_lists(void **state) {
    graph_run run;
    start_graph(&run, *state, GRAPH);
    meddler self = {.other = run.player};
    self.player = lmb_player_create(
        run.model, &(lmb_player_desc){.graph = run.graph, .on_event = meddle, .context = &self},
        NULL);
    assert_true(lmb_player_update(self.player, 0.05F));
    assert_int_equal(self.events, 1);
    assert_near(lmb_player_layer(self.player, 0).seconds, 0.05, 1e-6);

    uint8_t bytes[1024];
    assert_true(lmb_player_save(self.player, NULL, bytes, sizeof bytes, NULL));
    const struct {
        const lmb_player *player;
        lmb_save_desc desc;
        void *bytes;
    } wrong[] = {{NULL, {0}, bytes},
                 {self.player, {0}, NULL},
                 {self.player, {.clip_count = 1}, bytes},
                 {self.player, {.motion_count = 1}, bytes}};
    for (int i = 0; i < LMB_COUNT_OF(wrong); i++) {
        lmb_error error = {0};
        assert_fails(lmb_player_save(wrong[i].player, &wrong[i].desc, wrong[i].bytes, 1024, &error),
                     &error, LMB_ERROR_ARGUMENT, "is NULL");
    }
    assert_int_equal(lmb_player_save_size(NULL), 0);
    lmb_player_destroy(self.player);
    finish_graph(&run);
}

/* The walk is even, so its mirror image lands on the same foot half a cycle later. */
static void only_two_loops_are_put_in_step_by_their_feet(void **state) {
#define STEPS(from, to)                                                                            \
    "{'layers': {'l': {'states': {'a': {'clip': 'walk', 'play': '" from "'}, 'b': {'clip': "       \
    "'walk', 'mirror': true, 'play': '" to "'}}}}}"
    static const char *const graphs[] = {STEPS("loop", "loop"), STEPS("once", "loop"),
                                         STEPS("loop", "once")};
    const float cycle = lmb_clip_describe(lmb_model_find_clip(*state, "walk")).seconds;
    for (int i = 0; i < LMB_COUNT_OF(graphs); i++) {
        graph_run run;
        start_graph(&run, *state, graphs[i]);
        state_after(&run, 0.2F);
        assert_true(lmb_player_set_state(run.player, 1, &(lmb_play_desc){.in_step = true}));
        assert_near(lmb_player_layer(run.player, 0).seconds, i == 0 ? 0.2F + cycle / 2 : 0.2F,
                    0.02);
        finish_graph(&run);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_graph_lists_its_names),
        cmocka_unit_test(a_graph_needs_its_memory_its_skeleton_and_its_own_layers),
        cmocka_unit_test(a_model_lists_its_events),
        cmocka_unit_test(a_player_says_what_it_plays_within_the_room_given),
        cmocka_unit_test(a_foots_contact_is_weighed_through_the_layers),
        cmocka_unit_test(a_ragdoll_needs_its_joints_and_finite_numbers),
        cmocka_unit_test(a_save_needs_a_player_at_rest_and_its_lists),
        cmocka_unit_test(only_two_loops_are_put_in_step_by_their_feet),
    };
    return cmocka_run_group_tests(tests, furnish, destroy_model);
}

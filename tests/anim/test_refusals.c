/* Every wrong definition says what is wrong, and every wrong call changes nothing. */
#include "creature.h"

#define assert_wrong(result, cause) assert_fails(result, &error, LMB_ERROR_ARGUMENT, cause)

static void wrong_masks(void **state) {
    const cast *all = *state;
    static const struct {
        lmb_mask_entry entry;
        const char *cause;
    } cases[] = {{{.joint_name = "Wing"}, "no joint \"Wing\""},
                 {{.morph_name = "frown"}, "no morph \"frown\""},
                 {{.weight = -0.5F}, "not from 0 to 1"},
                 {{.weight = 1.5F}, "not from 0 to 1"},
                 {{.weight = NAN}, "not from 0 to 1"}};
    lmb_error error = {0};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        assert_wrong(lmb_mask_create(all->creature, &cases[i].entry, 1, NULL, &error),
                     cases[i].cause);
    }
    assert_wrong(lmb_mask_create(NULL, NULL, 0, NULL, &error), "no model");
    assert_wrong(lmb_mask_create(all->creature, NULL, 1, NULL, &error), "no entries");
    assert_wrong(lmb_mask_create(all->creature, &cases[0].entry, -1, NULL, &error), "no entries");
}

static void wrong_motions(void **state) {
    const cast *all = *state;
    lmb_error error = {0};
    const struct {
        lmb_motion_clip second;
        const char *cause;
    } seconds[] = {{{NULL, 1, 0, 0}, "clip 1 is NULL"},
                   {{all->walk, 1, 0, 0}, "clip 1 has another skeleton"},
                   {{all->arc, 0, 0, 1}, "clip 1 is at the same point"},
                   {{all->arc, NAN, 0, 0}, "clip 1 has a number that is not finite"},
                   {{all->arc, 1, INFINITY, 0}, "not finite"},
                   {{all->arc, 1, 0, NAN}, "not finite"}};
    lmb_motion_clip clips[2] = {{.clip = all->line}};
    for (int i = 0; i < LMB_COUNT_OF(seconds); i++) {
        clips[1] = seconds[i].second;
        assert_wrong(lmb_motion_create(&(lmb_motion_desc){.clips = clips, .clip_count = 2}, &error),
                     seconds[i].cause);
    }
    assert_wrong(
        lmb_motion_create(&(lmb_motion_desc){.clips = &seconds[0].second, .clip_count = 1}, &error),
        "clip 0 is NULL");
    static const lmb_event events[] = {{1.5F, 0}, {-0.5F, 0}, {NAN, 0}};
    const struct {
        lmb_motion_desc desc;
        const char *cause;
    } descs[] = {
        {{.clip_count = 1}, "1 to 32 clips"},
        {{.clips = clips}, "1 to 32 clips"},
        {{.clips = clips, .clip_count = LMB_MAX_MOTION_CLIPS + 1}, "1 to 32 clips"},
        {{clips, 1, .x_parameter = -1}, "a parameter is negative"},
        {{clips, 1, .y_parameter = -1}, "a parameter is negative"},
        {{clips, 1, .event_count = 1}, "events are missing"},
        {{clips, 1, .events = events, .event_count = -1}, "events are missing"},
        {{clips, 1, .events = events, .event_count = 1}, "at 1.5 s, and \"line\" lasts 1 s"},
        {{clips, 1, .events = events + 1, .event_count = 1}, "event 0 is at -0.5 s"},
        {{clips, 1, .events = events + 2, .event_count = 1}, "event 0 is at"},
        {{clips, 1, .events = &(lmb_event){0}, .event_count = 1, .event_clips = &(int){-2}},
         "event 0 is of a clip that there is not"},
        {{clips, 1, .events = &(lmb_event){0}, .event_count = 1, .event_clips = &(int){1}},
         "event 0 is of a clip that there is not"}};
    for (int i = 0; i < LMB_COUNT_OF(descs); i++) {
        assert_wrong(lmb_motion_create(&descs[i].desc, &error), descs[i].cause);
    }
    assert_wrong(lmb_motion_create(NULL, &error), "1 to 32 clips");
}

static lmb_motion *motion_of(const lmb_clip *clip, int parameter) {
    const lmb_motion_clip only = {.clip = clip};
    return lmb_motion_create(&(lmb_motion_desc){&only, 1, .y_parameter = parameter}, NULL);
}

static void wrong_machines(void **state) {
    const cast *all = *state;
    lmb_error error = {0};
    lmb_motion *walk = motion_of(all->walk, 0);
    const struct {
        lmb_state last;
        lmb_transition transition;
        const char *cause;
    } cases[] = {{{all->line, .motion = walk}, {0}, "state 2 has both a clip and a motion"},
                 {{.speed = NAN}, {0}, "state 2 has a speed that is not finite"},
                 {{.clip = all->walk}, {0}, "state 2 has another skeleton"},
                 {{.motion = walk}, {0}, "state 2 has another skeleton"},
                 {{0}, {.from = LMB_ANY_STATE - 1}, "transition 0 names a state"},
                 {{0}, {.from = 3}, "names a state"},
                 {{0}, {.to = LMB_ANY_STATE}, "names a state"},
                 {{0}, {.to = 3}, "names a state"},
                 {{0}, {.fade_seconds = INFINITY}, "a fade that is not finite"},
                 {{0}, {.conditions[0] = {LMB_WHEN_BELOW, -1, 0}}, "a negative parameter"},
                 {{0}, {.conditions[0] = {LMB_WHEN_ABOVE, 0, NAN}}, "a value that is not a number"},
                 {{0}, {.conditions[1] = {LMB_WHEN_TRIGGERED, -1, 0}}, "not from 0 to 31"},
                 {{0}, {.conditions[2] = {LMB_WHEN_TRIGGERED, 32, 0}}, "not from 0 to 31"},
                 {{0}, {.conditions[0].when = (lmb_when)7}, "an unknown kind"}};
    lmb_state states[3] = {{.clip = all->line}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        states[2] = cases[i].last;
        const lmb_machine_desc desc = {states, 3, &cases[i].transition, 1, {0}};
        assert_wrong(lmb_machine_create(&desc, &error), cases[i].cause);
    }
    const lmb_machine_desc *const incomplete[] = {
        NULL, &(lmb_machine_desc){.state_count = 1}, &(lmb_machine_desc){.states = states},
        &(lmb_machine_desc){states, 1, .transition_count = -1},
        &(lmb_machine_desc){states, 1, .transition_count = 1}};
    for (int i = 0; i < LMB_COUNT_OF(incomplete); i++) {
        assert_wrong(lmb_machine_create(incomplete[i], &error), "are missing");
    }
    lmb_motion_destroy(walk);
}

static lmb_machine *machine_of(lmb_state only, lmb_condition condition) {
    const lmb_transition again = {.conditions = {condition}};
    return lmb_machine_create(&(lmb_machine_desc){&only, 1, &again, 1, {0}}, NULL);
}

static void wrong_players(void **state) {
    const cast *all = *state;
    lmb_error error = {0};
    lmb_mask *mask = lmb_mask_create(all->mannequin, NULL, 0, NULL, NULL);
    lmb_pose *pose = lmb_pose_create(all->mannequin, NULL, NULL);
    lmb_motion *greedy = motion_of(all->line, 8);
    lmb_machine *machines[] = {machine_of((lmb_state){.clip = all->walk}, (lmb_condition){0}),
                               machine_of((lmb_state){.motion = greedy}, (lmb_condition){0}),
                               machine_of((lmb_state){0}, (lmb_condition){LMB_WHEN_ABOVE, 8, 0})};
    const lmb_layer_desc layers[] = {{0},
                                     {.mask = mask},
                                     {.reference = pose},
                                     {.machine = machines[0]},
                                     {.machine = machines[1]},
                                     {.machine = machines[2]}};
    const struct {
        lmb_player_desc desc;
        const char *cause;
    } cases[] = {{{.layer_count = -1}, "1 to 32 layers"},
                 {{.layer_count = LMB_MAX_LAYERS + 1}, "1 to 32 layers"},
                 {{.parameter_count = -1}, "1 to 4096 parameters"},
                 {{.parameter_count = 4097}, "1 to 4096 parameters"},
                 {{.root_joint_name = "Wing"}, "no joint \"Wing\""},
                 {{.layers = layers, .layer_count = 2}, "layer 1's mask is of another skeleton"},
                 {{.layers = &layers[2]}, "layer 0's reference is of another skeleton"},
                 {{.layers = &layers[3]}, "layer 0's machine is of another skeleton"},
                 {{.layers = &layers[4]}, "more parameters than parameter_count"},
                 {{.layers = &layers[5]}, "more parameters than parameter_count"}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        assert_wrong(lmb_player_create(all->creature, &cases[i].desc, &error), cases[i].cause);
    }
    assert_wrong(lmb_player_create(NULL, NULL, &error), "the model is NULL");
    for (int i = 0; i < LMB_COUNT_OF(machines); i++) {
        lmb_machine_destroy(machines[i]);
    }
    lmb_motion_destroy(greedy);
    lmb_pose_destroy(pose);
    lmb_mask_destroy(mask);
}

static void the_limits_themselves_are_allowed(void **state) {
    const cast *all = *state;
    lmb_motion_clip clips[LMB_MAX_MOTION_CLIPS];
    for (int i = 0; i < LMB_COUNT_OF(clips); i++) {
        clips[i] = (lmb_motion_clip){all->line, .x = (float)i};
    }
    lmb_motion *motion = lmb_motion_create(
        &(lmb_motion_desc){clips, LMB_COUNT_OF(clips), .x_parameter = 4095}, NULL);
    assert_non_null(motion);
    lmb_machine *machine = lmb_machine_create(
        &(lmb_machine_desc){.states = &(lmb_state){.motion = motion}, .state_count = 1}, NULL);
    const lmb_layer_desc layers[LMB_MAX_LAYERS] = {[LMB_MAX_LAYERS - 1] = {.machine = machine}};
    const lmb_player_desc desc = {layers, LMB_MAX_LAYERS, 4096, .root_mode = LMB_ROOT_TRAVEL,
                                  .root_joint_name = "Group"};
    lmb_player *player = lmb_player_create(all->creature, &desc, NULL);
    assert_true(lmb_player_set_parameter(player, 4095, 31) && lmb_player_update(player, 0.25F));
    assert_near(lmb_pose_morph_weights(lmb_player_pose(player))[0], 0.25, 1e-3);
    assert_false(lmb_player_set_speed(player, LMB_MAX_LAYERS, 1));
    lmb_player_destroy(player);
    lmb_machine_destroy(machine);
    lmb_motion_destroy(motion);
}

/* Whether any call that takes such an index accepts these. */
static bool steers(lmb_player *player, int layer, int parameter, int trigger, int morph) {
    return lmb_player_stop(player, &(lmb_play_desc){.layer = layer}) ||
           lmb_player_seek(player, layer, 0) || lmb_player_set_speed(player, layer, 0) ||
           lmb_player_set_weight(player, layer, 0) || lmb_player_layer(player, layer).clip ||
           lmb_player_layer(player, layer).state != -1 ||
           lmb_player_set_parameter(player, parameter, 1) || lmb_player_trigger(player, trigger) ||
           lmb_player_set_morph(player, morph, 1, 1);
}

static bool takes_number(lmb_player *player, float number) {
    return lmb_player_stop(player, &(lmb_play_desc){.fade_seconds = number}) ||
           lmb_player_stop(player, &(lmb_play_desc){.speed = number}) ||
           lmb_player_stop(player, &(lmb_play_desc){.start_seconds = number}) ||
           lmb_player_seek(player, 0, number) || lmb_player_set_speed(player, 0, number) ||
           lmb_player_set_weight(player, 0, number) ||
           lmb_player_set_parameter(player, 0, number) ||
           lmb_player_set_morph(player, 0, number, 1) || lmb_player_set_morph(player, 0, 1, number);
}

static void wrong_calls_leave_a_player_playing(void **state) {
    const cast *all = *state;
    lmb_player *player = lmb_player_create(all->creature, NULL, NULL);
    lmb_motion *greedy = motion_of(all->line, 8);
    assert_true(lmb_player_play(player, all->line, NULL) && lmb_player_update(player, 0.25F));
    assert_false(steers(NULL, 0, 0, 0, 0));
    assert_false(steers(player, -1, -1, -1, -1));
    assert_false(steers(player, 1, 8, 32, 2));
    assert_false(takes_number(player, NAN) || takes_number(player, -INFINITY));
    assert_false(lmb_player_play(player, NULL, NULL) || lmb_player_play(player, all->walk, NULL));
    assert_false(lmb_player_play_motion(player, NULL, NULL));
    assert_false(lmb_player_play_motion(player, greedy, NULL));
    assert_true(lmb_player_update(player, NAN) && lmb_player_update(player, INFINITY));
    assert_true(lmb_player_update(player, -1) && lmb_player_update(player, 0.25F));
    assert_near(lmb_pose_morph_weights(lmb_player_pose(player))[0], 0.5, 1e-3);

    assert_false(lmb_player_update(NULL, 1) || lmb_player_matrices(NULL) || lmb_player_pose(NULL));
    assert_true(lmb_box_is_empty(lmb_player_bounds(NULL)));
    assert_movement_near(lmb_player_movement(NULL), (lmb_movement){0}, 0);
    lmb_player_refresh(NULL);
    lmb_player_update_many(NULL, 5, 1, NULL);
    lmb_player_destroy(player);
    lmb_motion_destroy(greedy);
}

static bool combines(lmb_pose *pose, const lmb_pose *other, const lmb_mask *own) {
    return lmb_pose_copy(pose, other) || lmb_pose_blend(pose, other, 1) ||
           lmb_pose_blend_masked(pose, other, 1, own) || lmb_pose_subtract(pose, other) ||
           lmb_pose_add(pose, other, 1, NULL) ||
           lmb_pose_inertialize(pose, &(lmb_inertia_desc){other, pose, 0.1F, 1}, 0) ||
           lmb_pose_inertialize(pose, &(lmb_inertia_desc){pose, other, 0.1F, 1}, 0);
}

static bool samples(lmb_pose *pose, const lmb_clip *clip, lmb_root root) {
    return lmb_pose_sample_in_place(pose, clip, 0, LMB_WRAP_LOOP, root) ||
           lmb_root_movement(pose, clip, 0, 1, LMB_WRAP_LOOP, root, &(lmb_movement){0});
}

static void wrong_calls_leave_a_pose_alone(void **state) {
    const cast *all = *state;
    lmb_pose *pose = sampled(all->creature, all->arc, 1);
    lmb_pose *same = sampled(all->creature, all->arc, 1);
    lmb_pose *own = sampled(all->creature, all->wag, 1);
    lmb_pose *foreign = sampled(all->mannequin, all->run, 0);
    const lmb_mask_entry everything = {.weight = 1};
    lmb_mask *mask = lmb_mask_create(all->creature, &everything, 1, NULL, NULL);
    lmb_mask *foreign_mask = lmb_mask_create(all->mannequin, &everything, 1, NULL, NULL);
    assert_false(combines(NULL, own, mask) || combines(pose, NULL, mask));
    assert_false(combines(pose, foreign, mask) || lmb_pose_inertialize(pose, NULL, 0));
    assert_false(lmb_pose_blend_masked(pose, own, 1, foreign_mask));
    assert_false(lmb_pose_add(pose, own, 1, foreign_mask));
    for (lmb_root root = {HIPS, LMB_ROOT_NONE}; root.mode <= LMB_ROOT_TRAVEL; root.mode++) {
        assert_false(samples(NULL, all->line, root) || samples(pose, NULL, root));
        assert_false(samples(pose, all->walk, root));
        assert_false(lmb_root_movement(pose, all->line, 0, 1, LMB_WRAP_LOOP, root, NULL));
    }
    for (int past = 0; past < 2; past++) {
        const int joint = past ? CREATURE_JOINTS : -1;
        assert_false(samples(pose, all->line, (lmb_root){joint, LMB_ROOT_TRAVEL}));
        assert_false(lmb_pose_set_joint(pose, joint, &LMB_TRANSFORM_IDENTITY));
        assert_false(lmb_pose_set_morph_weight(pose, past ? 2 : -1, 1));
        assert_vec3_near(lmb_pose_joint(pose, joint).scale, vec3(1, 1, 1), 0);
        assert_vec3_near(joint_position(pose, joint), vec3(0, 0, 0), 0);
    }
    assert_false(lmb_pose_set_joint(pose, 0, NULL) || lmb_pose_set_morph_weight(pose, 0, NAN));
    assert_false(lmb_pose_set_joint(pose, 0, &(lmb_transform){.scale.z = INFINITY}));
    assert_true(lmb_pose_add(pose, own, NAN, NULL) && lmb_pose_blend(pose, own, NAN));
    assert_true(lmb_pose_blend_masked(pose, own, NAN, mask));
    assert_true(lmb_pose_inertialize(pose, &(lmb_inertia_desc){own, own, 0.1F, 1}, NAN));
    assert_true(lmb_pose_inertialize(pose, &(lmb_inertia_desc){.gap = own}, -1));
    assert_near(pose_distance(all->creature, pose, same), 0, 1e-6);
    lmb_mask_destroy(mask);
    lmb_mask_destroy(foreign_mask);
    lmb_pose_destroy(pose);
    lmb_pose_destroy(same);
    lmb_pose_destroy(own);
    lmb_pose_destroy(foreign);
}

static void null_gives_nothing(void **state) {
    const cast *all = *state;
    lmb_error error = {0};
    lmb_matrix matrices[CREATURE_JOINTS] = {0};
    lmb_pose *pose = lmb_pose_create(all->creature, NULL, NULL);
    assert_wrong(lmb_pose_create(NULL, NULL, &error), "the model is NULL");
    lmb_pose_reset(NULL);
    assert_false(lmb_pose_morph_weights(NULL) || lmb_pose_set_morph_weight(NULL, 0, 1));
    assert_false(lmb_pose_joint_matrices(NULL, matrices) || lmb_pose_joint_matrices(pose, NULL));
    assert_false(lmb_skin_matrices(NULL, matrices, matrices));
    assert_false(lmb_skin_matrices(all->mannequin, NULL, matrices));
    assert_false(lmb_skin_matrices(all->mannequin, matrices, NULL));
    assert_true(lmb_skin_matrices(all->creature, matrices, NULL)); /* it has no binds */
    assert_true(lmb_box_is_empty(lmb_skin_bounds(NULL, matrices)));
    assert_true(lmb_box_is_empty(lmb_skin_bounds(all->creature, NULL)));
    assert_int_equal(lmb_model_find_root(NULL), -1);
    lmb_pose_destroy(pose);

    lmb_stride stride;
    assert_wrong(lmb_stride_measure(NULL, all->line, &stride, NULL, &error), "NULL");
    assert_wrong(lmb_stride_measure(all->creature, NULL, &stride, NULL, &error), "NULL");
    assert_wrong(lmb_stride_measure(all->creature, all->line, NULL, NULL, &error), "NULL");
    assert_wrong(lmb_stride_measure(all->creature, all->walk, &stride, NULL, &error), "another");

    lmb_motion *motion = motion_of(all->line, 0);
    assert_near(lmb_motion_weights(NULL, 0, 0, &(float){0}), 0, 0);
    assert_near(lmb_motion_weights(motion, 0, 0, NULL), 0, 0);
    lmb_motion_events(NULL, 0, 1, LMB_WRAP_LOOP, log_event, NULL);
    lmb_motion_events(motion, 0, 1, LMB_WRAP_LOOP, NULL, NULL);
    lmb_motion_destroy(motion);
}

static bool make_one_of_each(void *context, const lmb_allocator *allocator, lmb_error *error) {
    const cast *all = context;
    const lmb_motion_desc motion_desc = {&(lmb_motion_clip){.clip = all->line}, 1,
                                         .allocator = *allocator};
    const lmb_machine_desc machine_desc = {&(lmb_state){0}, 1, .allocator = *allocator};
    lmb_pose *pose = lmb_pose_create(all->creature, allocator, error);
    lmb_mask *mask = lmb_mask_create(all->creature, NULL, 0, allocator, error);
    lmb_motion *motion = lmb_motion_create(&motion_desc, error);
    lmb_machine *machine = lmb_machine_create(&machine_desc, error);
    lmb_player *player =
        lmb_player_create(all->creature, &(lmb_player_desc){.allocator = *allocator}, error);
    lmb_pool *pool = lmb_pool_create(1, allocator, error);
    const bool is_made =
        pose && mask && motion && machine && player && pool &&
        lmb_stride_measure(all->creature, all->still, &(lmb_stride){0}, allocator, error);
    lmb_pool_destroy(pool);
    lmb_player_destroy(player);
    lmb_machine_destroy(machine);
    lmb_motion_destroy(motion);
    lmb_mask_destroy(mask);
    lmb_pose_destroy(pose);
    return is_made;
}

static void each_object_is_one_allocation_that_may_fail(void **state) {
    assert_int_equal(fail_each_allocation(make_one_of_each, *state), 7);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(wrong_masks),
        cmocka_unit_test(wrong_motions),
        cmocka_unit_test(wrong_machines),
        cmocka_unit_test(wrong_players),
        cmocka_unit_test(the_limits_themselves_are_allowed),
        cmocka_unit_test(wrong_calls_leave_a_player_playing),
        cmocka_unit_test(wrong_calls_leave_a_pose_alone),
        cmocka_unit_test(null_gives_nothing),
        cmocka_unit_test(each_object_is_one_allocation_that_may_fail),
    };
    return cmocka_run_group_tests(tests, make_cast, destroy_cast);
}

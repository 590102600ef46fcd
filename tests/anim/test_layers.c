/* How a player's layers, speeds and machines act on each other. */
#include "players.h"

/* At 0.4 s the wag is 0.8 radians, which is 0.6 more than at 0.1 s. */
static void an_additive_layer_adds_what_differs_from_its_reference(void **state) {
    const cast *all = *state;
    lmb_pose *reference = sampled(all->creature, all->wag, 0.1F);
    lmb_mask *tail =
        lmb_mask_create(all->creature, &(lmb_mask_entry){"Tail", 0.5F, NULL}, 1, NULL, NULL);
    const struct {
        lmb_layer_desc layer;
        float weight, radians;
    } cases[] = {{{.additive = true, .reference = reference}, 1, 0.6F},
                 {{.additive = true, .reference = reference}, -1, -0.6F},
                 {{.additive = true, .reference = reference, .mask = tail}, 1, 0.3F},
                 {{.additive = true, .mask = tail}, 2, 0.8F},
                 {{.additive = true}, 0, 0},
                 {{.reference = reference}, 2, 0.8F}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        lmb_player *player = player_with(all, (lmb_player_desc){.layers = &cases[i].layer});
        play(player, all->wag, (lmb_play_desc){0});
        assert_true(lmb_player_set_weight(player, 0, cases[i].weight));
        after(player, 0.4F);
        const lmb_quat expected = lmb_quat_from_axis_angle(vec3(0, 1, 0), cases[i].radians);
        assert_near(
            lmb_quat_angle(lmb_pose_joint(lmb_player_pose(player), TAIL).rotation, expected), 0,
            1e-3);
        lmb_player_destroy(player);
    }
    lmb_mask_destroy(tail);
    lmb_pose_destroy(reference);
}

/* Half of the arc and half of standing still go round the same circle at half the pace. */
static void a_blended_turn_stays_on_its_circle(void **state) {
    const cast *all = *state;
    const lmb_motion_clip clips[] = {{all->arc, 0, 0, 0}, {all->arc, 2, 0, 0.5F}};
    lmb_motion *motion =
        lmb_motion_create(&(lmb_motion_desc){.clips = clips, .clip_count = 2}, NULL);
    for (int way = 0; way < 3; way++) {
        lmb_player *player =
            player_with(all, (lmb_player_desc){.layer_count = way == 0 ? 2 : 1,
                                               .parameter_count = 1,
                                               .root_mode = LMB_ROOT_TRAVEL_AND_TURN,
                                               .root_joint_name = "Hips"});
        play(player, all->arc, (lmb_play_desc){0});
        if (way == 0) {
            play(player, all->wag, (lmb_play_desc){.layer = 1});
            assert_true(lmb_player_set_weight(player, 1, 0.5F));
        } else if (way == 1) {
            assert_true(lmb_player_set_weight(player, 0, 0.5F));
        } else {
            assert_true(lmb_player_set_parameter(player, 0, 1));
            assert_true(lmb_player_play_motion(player, motion, &(lmb_play_desc){.speed = 0.5F}));
        }
        after(player, 4);
        const lmb_movement quarter = {vec3(ARC_RADIUS, 0, ARC_RADIUS), LMB_PI / 2};
        assert_movement_near(lmb_player_movement(player), quarter, 0.02);
        lmb_player_destroy(player);
    }
    lmb_motion_destroy(motion);
}

static void a_reversed_layer_plays_once_from_the_other_end(void **state) {
    const cast *all = *state;
    lmb_player *player = player_with(all, (lmb_player_desc){0});
    assert_true(lmb_player_set_speed(player, 0, -1));
    for (int twice = 0; twice < 2; twice++) {
        play(player, all->line, (lmb_play_desc){.wrap = LMB_WRAP_CLAMP, .speed = twice ? -1 : 1});
        assert_false(after(player, 0).finished);
        assert_near(after(player, 0.25F).seconds, twice ? 0.25 : 0.75, 1e-6);
        assert_true(after(player, 1).finished);
    }
    lmb_player_destroy(player);
}

/* The line is three quarters through, on its way back. */
static void only_a_ping_pong_follows_another_backwards(void **state) {
    const cast *all = *state;
    lmb_player *player = player_with(all, (lmb_player_desc){0});
    for (lmb_wrap wrap = LMB_WRAP_LOOP; wrap <= LMB_WRAP_PING_PONG; wrap++) {
        play(player, all->line,
             (lmb_play_desc){.wrap = LMB_WRAP_PING_PONG, .start_seconds = 1.25F});
        play(player, all->arc, (lmb_play_desc){.wrap = wrap, .in_step = true});
        assert_near(after(player, 0.25F).seconds, wrap == LMB_WRAP_PING_PONG ? 1.25 : 1.75, 1e-6);
    }
    lmb_player_destroy(player);
}

static void an_offset_shifts_a_loop_and_no_other_wrap(void **state) {
    const cast *all = *state;
    const lmb_motion_clip late = {.clip = all->wag, .offset_seconds = 0.125F};
    lmb_motion *motion =
        lmb_motion_create(&(lmb_motion_desc){.clips = &late, .clip_count = 1}, NULL);
    event_log log = {0};
    lmb_player *player =
        player_with(all, (lmb_player_desc){.on_event = log_event, .context = &log});
    for (lmb_wrap wrap = LMB_WRAP_LOOP; wrap <= LMB_WRAP_PING_PONG; wrap++) {
        assert_true(lmb_player_play_motion(player, motion, &(lmb_play_desc){.wrap = wrap}));
        after(player, 0.25F);
        assert_near(wag_of(player), wrap == LMB_WRAP_LOOP ? 0.75 : 0.5, 1e-3);
    }
    assert_int_equal(log.count, 0);
    lmb_player_destroy(player);
    lmb_motion_destroy(motion);
}

static void an_inertial_fade_belongs_to_its_own_layer(void **state) {
    const cast *all = *state;
    lmb_player *player = player_with(all, (lmb_player_desc){.layer_count = 2, .inertial = true});
    play(player, all->wag, (lmb_play_desc){.layer = 1, .fade_seconds = 2});
    play(player, all->line, (lmb_play_desc){0});
    assert_near(after(player, 0.5F).fade, 1, 0);
    assert_near(lmb_player_layer(player, 1).fade, 0.25, 1e-6);
    play(player, all->wag, (lmb_play_desc){.layer = 1});
    assert_near(lmb_player_layer(player, 1).fade, 1, 0);
    lmb_player_destroy(player);
}

static void a_machine_waits_for_an_end_and_for_its_other_conditions(void **state) {
    const cast *all = *state;
    const lmb_state states[] = {{.clip = all->line, .wrap = LMB_WRAP_CLAMP}, {.clip = all->arc}};
    const lmb_transition onwards = {
        .from = LMB_ANY_STATE,
        .to = 1,
        .conditions = {{.when = LMB_WHEN_ENDED}, {LMB_WHEN_ABOVE, 0, 1}}};
    lmb_machine *machine =
        lmb_machine_create(&(lmb_machine_desc){states, 2, &onwards, 1, {0}}, NULL);
    lmb_player *player =
        player_with(all, (lmb_player_desc){.layers = &(lmb_layer_desc){.machine = machine}});
    assert_true(lmb_player_set_speed(player, 0, 0) && lmb_player_set_parameter(player, 0, 2));
    assert_int_equal(after(player, 5).state, 0);
    assert_true(lmb_player_set_speed(player, 0, 1) && lmb_player_set_parameter(player, 0, 1));
    assert_true(after(player, 5).finished);
    assert_true(lmb_player_set_parameter(player, 0, 2));
    assert_int_equal(after(player, 0.5F).state, 1);

    /* With no trigger it does not leave its own target, so a faster loop is not cut at its seam. */
    assert_true(lmb_player_play(player, all->wag, NULL));
    assert_ptr_equal(after(player, 1.25F).clip, all->wag);
    lmb_player_destroy(player);
    lmb_machine_destroy(machine);
}

/* A single frame lasts a thirtieth of a second. */
static void a_single_frame_has_its_events_once_a_lap(void **state) {
    const cast *all = *state;
    const lmb_motion_clip still = {.clip = all->still};
    lmb_motion *motion = lmb_motion_create(
        &(lmb_motion_desc){&still, 1, .events = &(lmb_event){0, 7}, .event_count = 1}, NULL);
    event_log log = {0};
    lmb_player *player =
        player_with(all, (lmb_player_desc){.on_event = log_event, .context = &log});
    assert_true(lmb_player_play_motion(player, motion, NULL));
    after(player, 2.5F / 30);
    assert_string_equal(log.ids, "777");
    lmb_player_destroy(player);
    lmb_motion_destroy(motion);
}

static void nulls_among_many_players_are_skipped(void **state) {
    const cast *all = *state;
    lmb_player *player = player_with(all, (lmb_player_desc){0});
    play(player, all->line, (lmb_play_desc){0});
    lmb_player_update_many((lmb_player *[]){NULL, NULL, player, NULL}, 4, 0.25F, NULL);
    assert_near(lmb_player_layer(player, 0).seconds, 0.25, 0);
    lmb_player_destroy(player);
}

static void a_transition_uses_up_its_trigger_and_fades_as_it_says(void **state) {
    const cast *all = *state;
    const lmb_state states[] = {{.clip = all->still}, {.clip = all->line}, {.clip = all->wag}};
    const lmb_condition raised = {LMB_WHEN_TRIGGERED, 3, 0};
    const lmb_transition transitions[] = {
        {.from = 0, .to = 1, .conditions = {raised}, .fade_seconds = 1, .easing = LMB_EASE_IN},
        {.from = 1, .to = 2, .conditions = {raised}},
        {.from = 1, .to = 2, .conditions = {{LMB_WHEN_BELOW, 0, 0}}}};
    lmb_machine *machine =
        lmb_machine_create(&(lmb_machine_desc){states, 3, transitions, 3, {0}}, NULL);
    lmb_player *player =
        player_with(all, (lmb_player_desc){.layers = &(lmb_layer_desc){.machine = machine}});
    assert_true(lmb_player_trigger(player, 3));
    assert_int_equal(after(player, 0.5F).state, 1);
    assert_near(lmb_pose_morph_weights(lmb_player_pose(player))[0], 0.5 * 0.25, 1e-3);
    lmb_player_destroy(player);
    lmb_machine_destroy(machine);
}

static void a_layer_that_does_not_add_moves_the_root_by_no_more_than_its_clip(void **state) {
    const cast *all = *state;
    lmb_player *player = player_with(all, (lmb_player_desc){.root_mode = LMB_ROOT_TRAVEL});
    play(player, all->line, (lmb_play_desc){0});
    assert_true(lmb_player_set_weight(player, 0, 1.5F));
    after(player, 0.5F);
    assert_near(lmb_player_movement(player).translation.z, LINE_METRES / 2, 1e-4);
    lmb_player_destroy(player);
}

static void a_new_player_has_parameters_of_0_and_no_state(void **state) {
    const cast *all = *state;
    lmb_player *player = player_with(all, (lmb_player_desc){0});
    assert_near(lmb_player_parameter(player, 7), 0, 0);
    play(player, all->line, (lmb_play_desc){0});
    lmb_playing playing;
    assert_int_equal(lmb_player_playing(player, &playing, 1), 1);
    assert_int_equal(playing.state, -1);
    assert_int_equal(after(player, 0).state, -1);
    lmb_player_destroy(player);
}

static void an_event_of_no_clip_is_heard_with_any(void **state) {
    const cast *all = *state;
    const lmb_motion_clip clips[] = {{.clip = all->line}, {.clip = all->wag, .x = 1}};
    static const lmb_event events[] = {{0.5F, 3}, {0.5F, 2}, {0.5F, 1}};
    lmb_motion *motion = motion_of((lmb_motion_desc){clips, 2, .events = events, .event_count = 3,
                                                     .event_clips = (const int[]){-1, 1, 0}});
    event_log log;
    lmb_player *player = listening(all, (lmb_player_desc){0}, &log);
    assert_true(lmb_player_play_motion(player, motion, NULL));
    assert_hears(player, &log, 1, "31");
    assert_true(lmb_player_set_parameter(player, 0, 1));
    assert_hears(player, &log, 0.5F, "32");
    lmb_player_destroy(player);
    lmb_motion_destroy(motion);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_additive_layer_adds_what_differs_from_its_reference),
        cmocka_unit_test(a_blended_turn_stays_on_its_circle),
        cmocka_unit_test(a_reversed_layer_plays_once_from_the_other_end),
        cmocka_unit_test(only_a_ping_pong_follows_another_backwards),
        cmocka_unit_test(an_offset_shifts_a_loop_and_no_other_wrap),
        cmocka_unit_test(an_inertial_fade_belongs_to_its_own_layer),
        cmocka_unit_test(a_machine_waits_for_an_end_and_for_its_other_conditions),
        cmocka_unit_test(a_single_frame_has_its_events_once_a_lap),
        cmocka_unit_test(nulls_among_many_players_are_skipped),
        cmocka_unit_test(a_transition_uses_up_its_trigger_and_fades_as_it_says),
        cmocka_unit_test(a_layer_that_does_not_add_moves_the_root_by_no_more_than_its_clip),
        cmocka_unit_test(a_new_player_has_parameters_of_0_and_no_state),
        cmocka_unit_test(an_event_of_no_clip_is_heard_with_any),
    };
    return cmocka_run_group_tests(tests, make_cast, destroy_cast);
}

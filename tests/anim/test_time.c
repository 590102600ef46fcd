/* Clocks, events, root motion and strides. */
#include "players.h"
#include "source/mannequin/mannequin.h"

static lmb_motion *with_events(const lmb_clip *clip) {
    const float length = lmb_clip_describe(clip).seconds;
    const lmb_event events[] = {
        {length, 4}, {length / 4, 1}, {0, 0}, {length / 2, 2}, {length / 2, 3}};
    lmb_motion *motion =
        lmb_motion_create(&(lmb_motion_desc){.clips = &(lmb_motion_clip){.clip = clip},
                                             .clip_count = 1,
                                             .events = events,
                                             .event_count = LMB_COUNT_OF(events)},
                          NULL);
    assert_non_null(motion);
    return motion;
}

static void events_come_once_and_in_order(void **state) {
    const cast *all = *state;
    lmb_motion *motion = with_events(all->line);
    static const struct {
        double from, to;
        lmb_wrap wrap;
        const char *ids;
    } spans[] = {
        {0, 0.5, LMB_WRAP_LOOP, "01"},
        {0.5, 2.3, LMB_WRAP_LOOP, "2340123401"},
        {0.6, -1.6, LMB_WRAP_LOOP, "321043210432"},
        {-5, 9, LMB_WRAP_CLAMP, "01234"},
        {1, 9, LMB_WRAP_CLAMP, ""},
        {9, -5, LMB_WRAP_CLAMP, "43210"},
        {0, 2.3, LMB_WRAP_PING_PONG, "0123432101"},
        {1.6, -0.3, LMB_WRAP_PING_PONG, "23432101"},
        {0.25, 0.25, LMB_WRAP_LOOP, ""},
        {0, (double)NAN, LMB_WRAP_LOOP, ""},
    };
    for (int i = 0; i < LMB_COUNT_OF(spans); i++) {
        event_log log = {0};
        lmb_motion_events(motion, spans[i].from, spans[i].to, spans[i].wrap, log_event, &log);
        assert_string_equal(log.ids, spans[i].ids);
    }
    lmb_motion_destroy(motion);
}

static void root_motion_follows_the_path_across_seams(void **state) {
    const cast *all = *state;
    test_random random = {1};
    lmb_pose *pose = lmb_pose_create(all->creature, NULL, NULL);
    assert_int_equal(lmb_model_find_root(all->creature), HIPS);
    const lmb_root travel = {HIPS, LMB_ROOT_TRAVEL};
    const lmb_root turn = {HIPS, LMB_ROOT_TRAVEL_AND_TURN};
    for (int round = 0; round < 200; round++) {
        const double from = (double)random_float(&random, -20, 20);
        const float seconds = random_float(&random, -20, 20) * (round % 2 ? 1 : 0.02F);
        const double to = from + (double)seconds;
        lmb_movement moved;
        assert_true(lmb_root_movement(pose, all->line, from, to, LMB_WRAP_LOOP, travel, &moved));
        assert_movement_near(moved, ((lmb_movement){vec3(0, 0, LINE_METRES * seconds), 0}), 1e-3);
        assert_true(lmb_root_movement(pose, all->arc, from, to, LMB_WRAP_LOOP, turn, &moved));
        assert_movement_near(moved, arc_after(seconds), 2e-3);
        assert_true(lmb_root_movement(pose, all->line, 0, to, LMB_WRAP_PING_PONG, travel, &moved));
        assert_near(moved.translation.z, (double)LINE_METRES * fabs(remainder(to, 2)), 1e-3);
    }
    lmb_movement moved;
    assert_false(lmb_root_movement(pose, all->walk, 0, 1, LMB_WRAP_LOOP, travel, &moved));
    assert_false(
        lmb_pose_sample_in_place(pose, all->arc, 0, LMB_WRAP_LOOP, (lmb_root){99, travel.mode}));
    lmb_pose_destroy(pose);
}

static void a_pose_in_place_and_its_movement_make_the_clip(void **state) {
    const cast *all = *state;
    lmb_pose *pose = lmb_pose_create(all->creature, NULL, NULL);
    for (int round = 0; round < 20; round++) {
        const lmb_root root = {HIPS, round % 2 ? LMB_ROOT_TRAVEL : LMB_ROOT_TRAVEL_AND_TURN};
        const float seconds = 0.1F * (float)round;
        lmb_pose *saved = sampled(all->creature, all->arc, seconds);
        lmb_movement moved;
        assert_true(
            lmb_root_movement(pose, all->arc, 0, (double)seconds, LMB_WRAP_LOOP, root, &moved));
        assert_true(lmb_pose_sample_in_place(pose, all->arc, seconds, LMB_WRAP_LOOP, root));
        assert_vec3_near(joint_position(pose, HIPS), vec3(0, 1, 0), 1e-4);
        const lmb_movement tip = {joint_position(pose, TAIL_TIP), 0};
        assert_vec3_near(lmb_movement_then(moved, tip).translation, joint_position(saved, TAIL_TIP),
                         1e-4);
        lmb_pose_destroy(saved);
    }
    lmb_pose_destroy(pose);
}

static void strides_are_measured_from_the_feet(void **state) {
    const cast *all = *state;
    const struct {
        const lmb_model *model;
        const lmb_clip *clip;
        float speed;
    } known[] = {{all->mannequin, all->walk, LMB_MANNEQUIN_WALK_SPEED},
                 {all->mannequin, all->run, LMB_MANNEQUIN_RUN_SPEED},
                 {all->mannequin, all->idle, 0},
                 {all->mannequin, all->wave, 0},
                 {all->creature, all->still, 0}};
    for (int i = 0; i < LMB_COUNT_OF(known); i++) {
        lmb_stride stride;
        assert_true(lmb_stride_measure(known[i].model, known[i].clip, &stride, NULL, NULL));
        assert_near(stride.metres_per_second, known[i].speed, known[i].speed / 50);
        assert_vec3_near(stride.direction, vec3(0, 0, 1), 0.02);
    }
    assert_false(lmb_stride_measure(all->creature, all->walk, &(lmb_stride){0}, NULL, NULL));
}

/* What a player did over some updates. */
typedef struct outcome {
    event_log events;
    lmb_movement place;
    lmb_player *player;
} outcome;

static void begin(outcome *run, const cast *all, const lmb_layer_desc *layer) {
    const lmb_player_desc desc = {.layers = layer,
                                  .root_mode = LMB_ROOT_TRAVEL_AND_TURN,
                                  .on_event = log_event,
                                  .context = &run->events};
    *run = (outcome){.player = lmb_player_create(all->creature, &desc, NULL)};
    assert_non_null(run->player);
}

static void advance(outcome *run, float seconds) {
    assert_true(lmb_player_update(run->player, seconds));
    run->place = lmb_movement_then(run->place, lmb_player_movement(run->player));
}

/* The steps are 64ths of a second, so they add up exactly and often end right on an event. */
static void assert_steps_do_not_matter(const cast *all, outcome runs[2], double reach,
                                       test_random *random) {
    float total = 0;
    for (int steps = 1 + random_int(random, 150); steps > 0; steps--) {
        const float seconds = (float)random_int(random, 9) / 64;
        advance(&runs[0], seconds);
        total += seconds;
    }
    advance(&runs[1], total);
    const lmb_layer_info many = lmb_player_layer(runs[0].player, 0);
    const lmb_layer_info one = lmb_player_layer(runs[1].player, 0);
    assert_int_equal(many.state, one.state);
    assert_near(many.seconds, one.seconds, 1e-5);
    assert_near(many.fade, one.fade, 1e-4);
    assert_string_equal(runs[0].events.ids, runs[1].events.ids);
    assert_movement_near(runs[0].place, runs[1].place, reach);
    assert_near(pose_distance(all->creature, lmb_player_pose(runs[0].player),
                              lmb_player_pose(runs[1].player)),
                0, 1e-3);
    lmb_player_destroy(runs[0].player);
    lmb_player_destroy(runs[1].player);
}

static void many_short_updates_equal_one_long_one(void **state) {
    const cast *all = *state;
    test_random random = {2};
    lmb_motion *motions[] = {with_events(all->line), with_events(all->arc)};
    for (int round = 0; round < 240; round++) {
        lmb_play_desc desc = {.wrap = (lmb_wrap)(round % 3)};
        desc.speed = (float)(random_int(&random, 13) - 6) / 2;
        desc.start_seconds = (float)random_int(&random, 8) / 8;
        if (round % 4 == 0) {
            desc.speed = random_float(&random, -3, 3);
        }
        outcome runs[2];
        for (int i = 0; i < 2; i++) {
            begin(&runs[i], all, NULL);
            assert_true(lmb_player_play_motion(runs[i].player, motions[round / 4 % 2], &desc));
        }
        assert_steps_do_not_matter(all, runs, 2e-3, &random);
    }
    lmb_motion_destroy(motions[0]);
    lmb_motion_destroy(motions[1]);
}

static void so_they_do_through_a_machine_and_its_fades(void **state) {
    const cast *all = *state;
    test_random random = {3};
    lmb_motion *motions[] = {with_events(all->line), with_events(all->arc)};
    for (int round = 0; round < 60; round++) {
        lmb_state states[3];
        lmb_transition transitions[3];
        for (int i = 0; i < 3; i++) {
            states[i] = (lmb_state){.motion = motions[random_int(&random, 2)]};
            states[i].wrap = (lmb_wrap)random_int(&random, 3);
            states[i].speed = random_float(&random, 0.5F, 2);
            transitions[i] =
                (lmb_transition){.from = i,
                                 .to = (i + 1) % 3,
                                 .conditions = {{.when = LMB_WHEN_ENDED}},
                                 .fade_seconds = round % 2 ? random_float(&random, 0.2F, 4) : 0};
        }
        const lmb_machine_desc desc = {states, 3, transitions, 3, {0}};
        lmb_machine *machine = lmb_machine_create(&desc, NULL);
        outcome runs[2];
        begin(&runs[0], all, &(lmb_layer_desc){.machine = machine});
        begin(&runs[1], all, &(lmb_layer_desc){.machine = machine});
        assert_steps_do_not_matter(all, runs, round % 2 ? 0.02 : 2e-3, &random);
        lmb_machine_destroy(machine);
    }
    lmb_motion_destroy(motions[0]);
    lmb_motion_destroy(motions[1]);
}

static void long_runs_do_not_drift_and_huge_steps_end(void **state) {
    const cast *all = *state;
    lmb_motion *motion = with_events(all->line);
    outcome run;
    begin(&run, all, NULL);
    assert_true(lmb_player_play_motion(run.player, motion, NULL));
    const float step = 1.0F / 60;
    advance(&run, 36000);
    assert_near(run.place.translation.z, 36000 * LINE_METRES, 1);
    for (int i = 0; i < 100005; i++) {
        lmb_player_update(run.player, step);
    }
    const double seconds = 100005 * (double)step; /* 1666.75 */
    assert_near(lmb_player_layer(run.player, 0).seconds, fmod(seconds, 1), 1e-6);
    assert_int_equal(run.events.count, (36000 + 1666) * 5 + 4);
    assert_true(lmb_player_set_speed(run.player, 0, -FLT_MAX));
    advance(&run, FLT_MAX);
    assert_true(isfinite(run.place.translation.z));
    assert_vec3_near(joint_position(lmb_player_pose(run.player), HIPS), vec3(0, 1, 0), 1e-4);
    lmb_player_destroy(run.player);
    lmb_motion_destroy(motion);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(events_come_once_and_in_order),
        cmocka_unit_test(root_motion_follows_the_path_across_seams),
        cmocka_unit_test(a_pose_in_place_and_its_movement_make_the_clip),
        cmocka_unit_test(strides_are_measured_from_the_feet),
        cmocka_unit_test(many_short_updates_equal_one_long_one),
        cmocka_unit_test(so_they_do_through_a_machine_and_its_fades),
        cmocka_unit_test(long_runs_do_not_drift_and_huge_steps_end),
    };
    return cmocka_run_group_tests(tests, make_cast, destroy_cast);
}

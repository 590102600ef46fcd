/* Blend spaces by velocity, which events are heard, and the arithmetic that a clock rests on. */
#include "anim/portable_maths.h"
#include "anim/sample_joint.h"
#include "players.h"

/* The line goes 2 m/s, and the pause is shorter than it. */
static void a_space_by_velocity_goes_at_the_speed_asked_for(void **state) {
    const cast *all = *state;
    const lmb_clip *stands[] = {lmb_model_find_clip(all->creature, "pause"), all->still};
    for (int round = 0; round < 28; round++) {
        const lmb_motion_clip clips[] = {{.clip = stands[round % 2]}, {.clip = all->line, .x = 2}};
        lmb_motion *motion = motion_of((lmb_motion_desc){clips, 2, .by_velocity = true});
        lmb_player *player = lmb_player_create(
            all->creature, &(lmb_player_desc){.root_mode = LMB_ROOT_TRAVEL}, NULL);
        const float speed = (float)round / 8;
        assert_true(lmb_player_set_parameter(player, 0, speed));
        assert_true(lmb_player_play_motion(player, motion, NULL) && lmb_player_advance(player, 3));
        assert_near(lmb_player_movement(player).translation.z, 3 * speed, 1e-3);
        lmb_player_destroy(player);
        lmb_motion_destroy(motion);
    }
}

/* A clip at the point v that lasts T goes v T in a cycle. Grids have four points on a circle. */
static void so_does_any_layout_in_two_dimensions(void **state) {
    const cast *all = *state;
    const lmb_clip *kinds[] = {all->line, all->arc, all->wag};
    test_random random = {7};
    for (int round = 0; round < 60; round++) {
        lmb_motion_clip clips[25];
        const int count = round % 2 ? 25 : 5 + random_int(&random, 20);
        for (int i = 0; i < count; i++) {
            const lmb_vec3 point = random_vec3(&random, -2, 2);
            const int row = round % 2 ? i / 5 - 2 : (i - 2) * (i % 2);
            const int column = round % 2 ? i % 5 - 2 : (i - 1) * (1 - i % 2);
            const bool is_fixed = round % 2 || i < 4;
            clips[i] =
                (lmb_motion_clip){kinds[random_int(&random, 3)], is_fixed ? (float)column : point.x,
                                  is_fixed ? (float)row : point.y, 0};
        }
        lmb_motion *motion = motion_of((lmb_motion_desc){clips, count, 0, 1, .by_velocity = true});
        for (int i = 0; i < 50; i++) {
            lmb_vec3 wanted = random_vec3(&random, -1.9F, 1.9F);
            wanted.x *= (float)(i % 2);
            float weights[25];
            const float seconds = lmb_motion_weights(motion, wanted.x, wanted.y, weights);
            lmb_vec3 gone = {0, 0, wanted.z * seconds};
            for (int k = 0; k < count; k++) {
                assert_true(weights[k] >= 0);
                const float share = weights[k] * lmb_clip_describe(clips[k].clip).seconds;
                gone = lmb_vec3_add(gone, vec3(clips[k].x * share, clips[k].y * share, 0));
            }
            assert_vec3_near(lmb_vec3_scale(gone, 1 / seconds), wanted, 1e-4);
        }
        lmb_motion_destroy(motion);
    }
}

static void what_does_not_show_is_not_heard(void **state) {
    const cast *all = *state;
    const lmb_motion_clip clips[] = {{.clip = all->line}, {.clip = all->line, .x = 1}};
    const lmb_event events[] = {{0.75F, 3}, {0.25F, 1}, {0.5F, 2}};
    lmb_motion *motion = motion_of((lmb_motion_desc){clips, 2, .events = events, .event_count = 3,
                                                     .event_clips = (const int[]){1, -1, 0}});
    event_log log;
    lmb_player *player = listening(all, (lmb_player_desc){.layer_count = 2}, &log);
    assert_true(lmb_player_play_motion(player, motion, NULL));
    static const char *const heard[] = {"12", "123", "13"};
    for (int i = 0; i < 3; i++) {
        assert_true(lmb_player_set_parameter(player, 0, (float)i / 2));
        assert_hears(player, &log, 1, heard[i]);
    }
    assert_true(lmb_player_set_weight(player, 0, 0));
    assert_hears(player, &log, 1, "");
    assert_true(lmb_player_set_weight(player, 0, 1));
    assert_true(lmb_player_play(player, all->wag, &(lmb_play_desc){.layer = 1}));
    assert_hears(player, &log, 1, "");
    assert_true(lmb_player_set_weight(player, 1, 0.9F));
    assert_hears(player, &log, 1, "13");
    assert_null(lmb_motion_create(&(lmb_motion_desc){clips, 2, .events = events, .event_count = 1,
                                                     .event_clips = (const int[]){2}},
                                  NULL));
    lmb_player_destroy(player);
    lmb_motion_destroy(motion);
}

static void the_last_event_of_a_pass_is_heard_as_a_machine_leaves(void **state) {
    const cast *all = *state;
    const lmb_event events[] = {{0, 0}, {0.5F, 1}, {1, 2}};
    lmb_motion *motion = motion_of((lmb_motion_desc){&(lmb_motion_clip){.clip = all->line}, 1,
                                                     .events = events, .event_count = 3});
    /* A loop's seam is both of its ends, so one that runs backwards starts with both. */
    static const char *const heard[] = {"012", "0210", "012", "210", "012"};
    for (int i = 0; i < LMB_COUNT_OF(heard); i++) {
        const lmb_state states[] = {{NULL, motion, (lmb_wrap)(i / 2), i % 2 ? -1 : 1},
                                    {.clip = all->wag}};
        const lmb_transition onwards = {.to = 1, .conditions = {{.when = LMB_WHEN_ENDED}}};
        lmb_machine *machine =
            lmb_machine_create(&(lmb_machine_desc){states, 2, &onwards, 1, {0}}, NULL);
        event_log log;
        lmb_player *player = listening(
            all, (lmb_player_desc){.layers = &(lmb_layer_desc){.machine = machine}}, &log);
        assert_hears(player, &log, 3, heard[i]);
        lmb_player_destroy(player);
        lmb_machine_destroy(machine);
    }
    lmb_motion_destroy(motion);
}

static void one_update_delivers_no_more_than_its_cap_of_cycles(void **state) {
    const cast *all = *state;
    const lmb_motion_clip clips[] = {{.clip = all->arc}, {.clip = all->line, .x = 1}};
    lmb_motion *motion =
        motion_of((lmb_motion_desc){clips, 2, .events = &(lmb_event){1, 0}, .event_count = 1});
    event_log log = {0};
    lmb_player *player =
        listening(all, (lmb_player_desc){.root_mode = LMB_ROOT_TRAVEL_AND_TURN}, &log);
    assert_true(lmb_player_play_motion(player, motion, &(lmb_play_desc){.speed = 1e9F}));
    assert_true(lmb_player_update(player, 1e9F));
    assert_in_range(log.count, 65536, 65537);
    lmb_player_destroy(player);
    lmb_motion_destroy(motion);
}

static void one_joint_reads_as_it_does_in_the_whole_pose(void **state) {
    const cast *all = *state;
    test_random random = {3};
    for (int round = 0; round < 80; round++) {
        const lmb_model *model = round % 2 ? all->creature : all->mannequin;
        const lmb_clip *clip = lmb_model_clip(model, random_int(&random, 4));
        const float seconds = random_float(&random, 0, lmb_clip_describe(clip).seconds);
        lmb_pose *whole = sampled(model, clip, seconds);
        for (int i = 0; i < lmb_model_describe(model).joint_count; i++) {
            lmb_transform joint = lmb_model_joint(model, i).rest;
            lmb_sample_joint(clip, i, lmb_animated_channels(clip, i), seconds, &joint);
            assert_vec3_near(joint.translation, lmb_pose_joint(whole, i).translation, 1e-4);
            assert_near(lmb_quat_angle(joint.rotation, lmb_pose_joint(whole, i).rotation), 0, 2e-4);
        }
        lmb_pose_destroy(whole);
    }
}

static void portable_maths_agrees_with_the_c_library(void **state) {
    (void)state;
    test_random random = {4};
    for (int round = 0; round < 5000; round++) {
        const lmb_vec3 v = random_vec3(&random, -10, 10);
        assert_near(lmb_portable_sincos(v.x).sine, sin((double)v.x), 1e-7);
        assert_near(lmb_portable_sincos(v.x).cosine, cos((double)v.x), 1e-7);
        const double angle = atan2((double)v.y, (double)v.z);
        const double rounding = fabs((double)(float)angle - angle);
        assert_near(lmb_portable_atan2(v.y, v.z), angle, rounding + 3e-8);
    }
    assert_near(lmb_portable_atan2(0, 0), 0, 0);
}

static void portable_decay_agrees_with_the_c_library(void **state) {
    (void)state;
    for (int i = 0; i < 400; i++) {
        const double x = i / 8.0;
        assert_near(lmb_portable_decay(x), exp(-x), x <= 5 ? 1e-7 * exp(-x) : 1e-9);
    }
    assert_near(lmb_portable_decay(1000), 0, 0);
    assert_near(lmb_portable_decay(HUGE_VAL), 0, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_space_by_velocity_goes_at_the_speed_asked_for),
        cmocka_unit_test(so_does_any_layout_in_two_dimensions),
        cmocka_unit_test(what_does_not_show_is_not_heard),
        cmocka_unit_test(the_last_event_of_a_pass_is_heard_as_a_machine_leaves),
        cmocka_unit_test(one_update_delivers_no_more_than_its_cap_of_cycles),
        cmocka_unit_test(one_joint_reads_as_it_does_in_the_whole_pose),
        cmocka_unit_test(portable_maths_agrees_with_the_c_library),
        cmocka_unit_test(portable_decay_agrees_with_the_c_library),
    };
    return cmocka_run_group_tests(tests, make_cast, destroy_cast);
}

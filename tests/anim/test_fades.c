/* How tracks share a layer, and the root motion that comes of them. */
#include "anim/motion.h"
#include "graphs.h"
#include "players.h"

#include <stdio.h>

static void check_shares(const lmb_player *player, const float *shares, int count) {
    lmb_playing playing[4];
    assert_int_equal(lmb_player_playing(player, playing, 4), count);
    for (int i = 0; i < count; i++) {
        assert_near(playing[i].fade_weight, shares[i], 1e-5);
    }
}

#define assert_shares(player, ...)                                                                 \
    check_shares(player, (const float[]){__VA_ARGS__}, LMB_COUNT_OF(((float[]){__VA_ARGS__})))

static void fade_to(lmb_player *player, const lmb_clip *clip, float seconds) {
    play(player, clip, (lmb_play_desc){.fade_seconds = seconds, .easing = LMB_EASE_LINEAR});
}

/* The second has faded in by 3/8 of its 2 s, and the third by 1/4 of its 1 s. */
static void fade_three(lmb_player *player, const cast *all) {
    fade_to(player, all->line, 0);
    fade_to(player, all->arc, 2);
    after(player, 0.5F);
    fade_to(player, all->wag, 1);
    after(player, 0.25F);
    assert_shares(player, 0.75F * 0.625F, 0.75F * 0.375F, 0.25F);
}

static void a_fourth_track_waits_unheard_while_the_oldest_fade_hurries(void **state) {
    const cast *all = *state;
    const lmb_event events[] = {{0.025F, 1}, {0.075F, 2}, {0.125F, 3}};
    lmb_motion *motion = motion_of((lmb_motion_desc){&(lmb_motion_clip){.clip = all->line}, 1,
                                                     .events = events, .event_count = 3});
    event_log log;
    lmb_player *player = listening(all, (lmb_player_desc){0}, &log);
    fade_three(player, all);
    fade_to(player, all->carry, 9); /* the next takes its place */
    assert_true(lmb_player_play_motion(
        player, motion, &(lmb_play_desc){.fade_seconds = 0.5F, .easing = LMB_EASE_LINEAR}));
    assert_hears(player, &log, 0.05F, "");
    assert_shares(player, 0.7F * 0.3125F, 0.7F * 0.6875F, 0.3F, 0);
    assert_near(lmb_player_layer(player, 0).fade, 0, 0);
    assert_hears(player, &log, 0.15F, "3");
    assert_shares(player, 0.8F * 0.55F, 0.8F * 0.45F, 0.2F);
    lmb_player_destroy(player);
    lmb_motion_destroy(motion);
}

static void a_fourth_track_starts_as_soon_as_any_fade_ends(void **state) {
    const cast *all = *state;
    lmb_player *player = player_with(all, (lmb_player_desc){0});
    fade_three(player, all);
    after(player, 0.7F);
    fade_to(player, all->carry, 0.5F);
    after(player, 0.15F);
    assert_shares(player, 0.8F, 0.2F);
    lmb_player_destroy(player);
}

static void a_cut_or_a_finished_fade_hides_all_before_it(void **state) {
    const cast *all = *state;
    lmb_player *player = player_with(all, (lmb_player_desc){0});
    fade_three(player, all);
    assert_near(after(player, 0.75F).fade, 1, 0);
    assert_shares(player, 1);
    fade_three(player, all);
    fade_to(player, all->carry, 0);
    assert_shares(player, 1);
    fade_to(player, all->arc, 1); /* it is never seen */
    fade_to(player, all->wag, 1);
    assert_shares(player, 1, 0);
    lmb_player_destroy(player);
}

static void a_layer_fades_from_nothing_and_back_to_it(void **state) {
    const cast *all = *state;
    lmb_player *player = player_with(all, (lmb_player_desc){0});
    assert_near(after(player, 0).fade, 1, 0);
    assert_true(lmb_player_set_weight(player, 0, 0.5F));
    fade_to(player, all->line, 2);
    assert_int_equal(after(player, 0.5F).state, -1);
    assert_shares(player, 0.25F);
    assert_near(smile_of(player), 0.5 * 0.25 * 0.5, 1e-4);
    assert_true(lmb_player_stop(
        player,
        &(lmb_play_desc){.fade_seconds = 1, .easing = LMB_EASE_OUT + 1, .start_seconds = 1}));
    assert_near(after(player, 0.25F).seconds, 0, 0);
    assert_shares(player, 0.375F * 27 / 32); /* an unknown easing is smooth */
    after(player, 0.75F);
    assert_int_equal(lmb_player_playing(player, NULL, 0), 0);
    assert_near(smile_of(player), 0, 0);
    lmb_player_destroy(player);
}

static void the_speeds_of_a_track_and_of_its_layer_multiply(void **state) {
    const cast *all = *state;
    for (int i = 0; i < 8; i++) {
        const float own = i % 2 ? 0.5F : -0.5F;
        const float layers = i % 4 < 2 ? 0.25F : -0.25F;
        lmb_player *player = player_with(
            all, (lmb_player_desc){.root_mode = i < 4 ? LMB_ROOT_NONE : LMB_ROOT_TRAVEL});
        assert_true(lmb_player_set_speed(player, 0, layers));
        play(player, all->arc, (lmb_play_desc){.wrap = LMB_WRAP_CLAMP, .speed = own});
        after(player, 0.25F);
        assert_near(after(player, 1.75F).seconds, own * layers > 0 ? 0.25 : 1.75, 1e-6);
        assert_false(after(player, 0).finished);
        assert_true(after(player, 14).finished);
        assert_true(lmb_player_set_speed(player, 0, 0));
        assert_true(layers < 0 || after(player, 1).finished);
        lmb_player_destroy(player);
    }
}

/* Each clip's left foot lands at its own share of the cycle: at 0 for a bare clip. */
static void only_two_loops_keep_in_step_by_their_feet(void **state) {
    const cast *all = *state;
    lmb_motion *motions[2];
    for (int i = 0; i < 2; i++) {
        motions[i] = motion_of(
            (lmb_motion_desc){.clips = &(lmb_motion_clip){.clip = all->line}, .clip_count = 1});
        motions[i]->first_footfall = i ? 0.125F : 0.25F;
    }
    lmb_player *player = player_with(all, (lmb_player_desc){0});
    for (int i = 0; i < 9; i++) {
        const lmb_play_desc first = {.wrap = (lmb_wrap)(i / 3), .start_seconds = 0.5F};
        const lmb_play_desc second = {.wrap = (lmb_wrap)(i % 3), .in_step = true};
        assert_true(lmb_player_play_motion(player, motions[0], &first));
        assert_true(lmb_player_play_motion(player, motions[1], &second));
        assert_near(after(player, 0).seconds, i == 0 ? 0.375 : 0.5, 0);
    }
    play(player, all->line, (lmb_play_desc){.start_seconds = 0.5F});
    assert_true(lmb_player_play_motion(player, motions[1], &(lmb_play_desc){.in_step = true}));
    assert_near(after(player, 0).seconds, 0.625, 0);
    lmb_player_destroy(player);
    lmb_motion_destroy(motions[0]);
    lmb_motion_destroy(motions[1]);
}

/* ---- Inertia. Half way through a fade of 1 s, a gap x with the speed v is (5x + v) / 16. ---- */

static void halfway_to_a_stand(lmb_player *player, const cast *all, double gap, double speed) {
    play(player, all->still, (lmb_play_desc){.fade_seconds = 1});
    assert_near(after(player, 0.5F).fade, 0.5, 0);
    assert_near(smile_of(player), (5 * gap + speed) / 16, 2e-3);
}

static void an_inertial_fade_starts_at_the_speed_of_all_that_showed(void **state) {
    const cast *all = *state;
    lmb_player *player = player_with(all, (lmb_player_desc){.inertial = true});
    play(player, all->line, (lmb_play_desc){.start_seconds = 0.5F});
    halfway_to_a_stand(player, all, 0.5, 1);
    halfway_to_a_stand(player, all, 3.5 / 16, -1);

    /* The clip does not seem to race over its seam. */
    play(player, all->line, (lmb_play_desc){.start_seconds = 0.9999F});
    halfway_to_a_stand(player, all, 1, 0);

    /* A quarter of the line, at 1.75 cycles a second. */
    const lmb_motion_clip clips[] = {{all->line, 0, 0, 0}, {all->wag, 4, 0, 0}};
    lmb_motion *motion = motion_of((lmb_motion_desc){.clips = clips, .clip_count = 2});
    assert_true(lmb_player_set_parameter(player, 0, 3));
    assert_true(lmb_player_play_motion(player, motion, &(lmb_play_desc){.start_seconds = 0.5F}));
    halfway_to_a_stand(player, all, 0.5 / 4, 1.75 / 4);
    assert_near(after(player, 0.75F).fade, 1, 0);
    assert_near(smile_of(player), 0, 0);
    lmb_player_destroy(player);
    lmb_motion_destroy(motion);
}

/* ---- Root motion ---- */

static void a_fade_goes_as_far_as_the_integral_of_its_easing(void **state) {
    const cast *all = *state;
    static const double integrals[][2] = {/* to the middle, and to the end */
                                          {3.0 / 32, 0.5},
                                          {1.0 / 8, 0.5},
                                          {1.0 / 24, 1.0 / 3},
                                          {5.0 / 24, 2.0 / 3}};
    lmb_player *player = player_with(all, (lmb_player_desc){.root_mode = LMB_ROOT_TRAVEL});
    for (lmb_easing easing = LMB_EASE_SMOOTH; easing <= LMB_EASE_OUT; easing++) {
        play(player, all->wag, (lmb_play_desc){0});
        play(player, all->line, (lmb_play_desc){.fade_seconds = 0.4F, .easing = easing});
        after(player, 0.2F);
        assert_near(lmb_player_movement(player).translation.z / LINE_METRES,
                    0.4 * integrals[easing][0], 2e-5);
        after(player, 0.7F);
        assert_near(lmb_player_movement(player).translation.z / LINE_METRES,
                    0.4 * (integrals[easing][1] - integrals[easing][0]) + 0.5, 2e-5);
    }
    lmb_player_destroy(player);
}

/* It waits for 0.1 s, and then has faded in by a quarter. */
static void a_fourth_track_moves_nothing_while_it_waits(void **state) {
    const cast *all = *state;
    lmb_player *player = player_with(all, (lmb_player_desc){.root_mode = LMB_ROOT_TRAVEL});
    for (int i = 0; i < 3; i++) {
        after(player, 0.25F);
        fade_to(player, i < 2 ? all->wag : all->line, 2);
    }
    after(player, 0.6F);
    assert_near(lmb_player_movement(player).translation.z / LINE_METRES, 0.5 * 0.25 / 2, 2e-5);
    lmb_player_destroy(player);
}

/* In one update the arc turns more than once round, which a single step could not tell. */
static void a_share_of_the_arc_goes_that_share_of_the_way_round(void **state) {
    static const struct {
        const char *layers;
        float share;
    } cases[] = {{"'weight': 0.5, 'states': {'a': 'arc'}", 0.5F},
                 {"'mask': {'Group': 0.5}, 'states': {'a': 'arc'}", 0.5F},
                 {"'mask': {'Group': 0.5}, 'weight': 0.5, 'states': {'a': 'arc'}", 0.25F},
                 {"'states': {'a': 'arc'}}, 'm': {'weight': 0.25, 'states': {'a': 'pause'}", 0.75F},
                 {"'states': {'a': 'arc'}}, 'm': {'mode': 'add', 'root_motion': 'travel',"
                  " 'states': {'a': 'line'}",
                  1},
                 {"'states': {'a': {'blend': {'by': 'v', 'by_velocity': false, 'clips':"
                  " [{'clip': 'arc', 'at': -1}, {'clip': 'wag', 'at': 1}]}}}",
                  1.25F},
                 {"'states': {'a': 'arc', 'b': {'clip': 'pause', 'root_motion': 'none'}},"
                  " 'transitions': {'from': 'a', 'to': 'b', 'fade': 10}",
                  0.5F}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        char json[512];
        snprintf(
            json, sizeof json,
            "{'parameters': {'v': {}}, 'layers': {'l': {'root_motion': ['travel', 'turn'], %s}}}",
            cases[i].layers);
        graph_run run;
        start_graph(&run, ((const cast *)*state)->creature, json);
        state_after(&run, 10);
        assert_movement_near(lmb_player_movement(run.player), arc_after(10 * cases[i].share), 0.01);
        finish_graph(&run);
    }
}

static void a_stride_adds_up_over_the_laps_of_a_loop_alone(void **state) {
    const cast *all = *state;
    static const lmb_vec2 strides[] = {{0, 0}, {1, 0}, {0, 1}, {2, -3}};
    static const float cycles[] = {2.75F, 1, 0.75F};
    lmb_motion *motion = motion_of(
        (lmb_motion_desc){.clips = &(lmb_motion_clip){.clip = all->wag}, .clip_count = 1});
    lmb_player *player = player_with(all, (lmb_player_desc){.root_mode = LMB_ROOT_TRAVEL});
    for (int i = 0; i < LMB_COUNT_OF(strides); i++) {
        if (i > 0) {
            motion->cycles[0].stride = strides[i];
        }
        for (lmb_wrap wrap = LMB_WRAP_LOOP; wrap <= LMB_WRAP_PING_PONG; wrap++) {
            assert_true(lmb_player_play_motion(player, motion, &(lmb_play_desc){.wrap = wrap}));
            after(player, 2.75F / 2);
            assert_vec3_near(lmb_player_movement(player).translation,
                             lmb_vec3_scale(vec3(strides[i].x, 0, strides[i].y), cycles[wrap]),
                             1e-5);
        }
    }
    lmb_player_destroy(player);
    lmb_motion_destroy(motion);
}

/* As when a file of clips is freed, and another is loaded at its address. */
static void a_clip_in_the_place_of_another_has_its_own_path(void **state) {
    const cast *all = *state;
    lmb_clip reused = *all->wag;
    const lmb_motion_clip clips[] = {{all->line, -1, 0, 0}, {&reused, 0, 0, 0}};
    lmb_motion *motion = motion_of((lmb_motion_desc){.clips = clips, .clip_count = 2});
    const lmb_save_desc listed = {(const lmb_clip *[]){&reused}, 1, (const lmb_motion *[]){motion},
                                  1};
    lmb_player *player = player_with(all, (lmb_player_desc){.root_mode = LMB_ROOT_TRAVEL});
    for (int i = 0; i < 4; i++) {
        uint8_t bytes[512];
        for (int is_new = 0; is_new < 2; is_new++) {
            reused = is_new ? *all->line : *all->wag;
            assert_true(is_new && i >= 2 ? lmb_player_restore(player, &listed, bytes, 512, NULL)
                        : i % 2          ? lmb_player_play_motion(player, motion, NULL)
                                         : lmb_player_play(player, &reused, NULL));
            assert_true(lmb_player_save(player, &listed, bytes, sizeof bytes, NULL));
            after(player, 0.25F);
            assert_near(lmb_player_movement(player).translation.z, is_new ? LINE_METRES / 4 : 0,
                        1e-4);
        }
    }
    lmb_player_destroy(player);
    lmb_motion_destroy(motion);
}

static void a_cut_ends_an_inertial_fade(void **state) {
    const cast *all = *state;
    lmb_player *player = player_with(all, (lmb_player_desc){.inertial = true});
    play(player, all->line, (lmb_play_desc){.start_seconds = 0.5F});
    fade_to(player, all->still, 2);
    assert_near(after(player, 0.5F).fade, 0.25, 0);
    fade_to(player, all->wag, 0);
    assert_near(after(player, 0).fade, 1, 0);
    assert_near(smile_of(player), 0, 0);
    lmb_player_destroy(player);
}

static void in_step_with_a_finished_clip_is_finished_too(void **state) {
    const cast *all = *state;
    lmb_player *player = player_with(all, (lmb_player_desc){0});
    play(player, all->wag, (lmb_play_desc){.wrap = LMB_WRAP_CLAMP});
    assert_true(after(player, 1).finished);
    play(player, all->arc, (lmb_play_desc){.wrap = LMB_WRAP_CLAMP, .in_step = true});
    assert_near(after(player, 0).seconds, 2, 0);
    lmb_player_destroy(player);
}

static void a_state_with_no_speed_waits_at_its_start_whichever_way_its_layer_runs(void **state) {
    graph_run run;
    start_graph(&run, ((const cast *)*state)->creature,
                "{'parameters': {'v': {}}, 'layers': {'l': {'states': {'a': {'clip': 'line',"
                " 'play': 'once', 'speed': 'v'}}}}}");
    for (int way = -1; way <= 1; way += 2) {
        assert_true(lmb_player_set_speed(run.player, 0, (float)way) &&
                    lmb_player_set_state(run.player, 0, NULL));
        assert_near(after(run.player, 1).seconds, 0, 0);
        assert_false(after(run.player, 0).finished);
    }
    finish_graph(&run);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_fourth_track_waits_unheard_while_the_oldest_fade_hurries),
        cmocka_unit_test(a_fourth_track_starts_as_soon_as_any_fade_ends),
        cmocka_unit_test(a_cut_or_a_finished_fade_hides_all_before_it),
        cmocka_unit_test(a_layer_fades_from_nothing_and_back_to_it),
        cmocka_unit_test(the_speeds_of_a_track_and_of_its_layer_multiply),
        cmocka_unit_test(only_two_loops_keep_in_step_by_their_feet),
        cmocka_unit_test(an_inertial_fade_starts_at_the_speed_of_all_that_showed),
        cmocka_unit_test(a_fade_goes_as_far_as_the_integral_of_its_easing),
        cmocka_unit_test(a_fourth_track_moves_nothing_while_it_waits),
        cmocka_unit_test(a_share_of_the_arc_goes_that_share_of_the_way_round),
        cmocka_unit_test(a_stride_adds_up_over_the_laps_of_a_loop_alone),
        cmocka_unit_test(a_clip_in_the_place_of_another_has_its_own_path),
        cmocka_unit_test(a_cut_ends_an_inertial_fade),
        cmocka_unit_test(in_step_with_a_finished_clip_is_finished_too),
        cmocka_unit_test(a_state_with_no_speed_waits_at_its_start_whichever_way_its_layer_runs),
    };
    return cmocka_run_group_tests(tests, make_cast, destroy_cast);
}

#include "limber/crowd.h"
#include "support/support.h"

static const lmb_baked_clip walk = {
    .index = 1, .first_frame = 64, .frame_count = 31, .frame_rate = 30};
static const lmb_baked_clip run = {
    .index = 2, .first_frame = 128, .frame_count = 13, .frame_rate = 24};
static const lmb_baked_clip still = {.index = 3, .first_frame = 192, .frame_count = 1};

static lmb_instance playing(const lmb_baked_clip *clip, lmb_instance_desc desc) {
    lmb_instance instance = {0};
    assert_true(lmb_instance_play(&instance, clip, &desc));
    return instance;
}

/* Where the walk is after that long, by arithmetic alone. */
static double expected_frame(double seconds, lmb_wrap wrap) {
    if (wrap == LMB_WRAP_CLAMP) {
        return 30 * fmin(fmax(seconds, 0), 1);
    }
    return 30 * (wrap == LMB_WRAP_LOOP ? seconds - floor(seconds) : fabs(remainder(seconds, 2)));
}

static void time_wraps_at_any_speed_and_step(void **state) {
    (void)state;
    test_random random = {1};
    for (int trial = 0; trial < 300; trial++) {
        const lmb_wrap wrap = (lmb_wrap)(trial % 3);
        const float start = random_float(&random, 0, 1);
        const float speed = random_float(&random, -3, 3);
        lmb_instance instance = playing(&walk, (lmb_instance_desc){start, speed, 0, wrap});
        double seconds = (double)start;
        for (int i = 0; i < 50; i++) {
            const float step = random_float(&random, 0, trial % 2 ? 0.05F : 5);
            lmb_instance_update_many(&instance, 1, step);
            seconds += (double)step * (double)speed;
            const double off = (double)instance.now.frame - expected_frame(seconds, wrap);
            assert_near(wrap == LMB_WRAP_LOOP ? remainder(off, 30) : off, 0, 2e-3);
            assert_true(instance.now.frame >= 0 && instance.now.frame <= 30);
        }
    }
}

static void once_and_backwards_starts_at_the_end(void **state) {
    (void)state;
    lmb_instance instance = playing(&walk, (lmb_instance_desc){0, -1, 0, LMB_WRAP_CLAMP});
    lmb_instance_update_many(&instance, 1, 0.25F);
    assert_near(instance.now.frame, 22.5, 0);
    assert_near(playing(&walk, (lmb_instance_desc){0, 0, 0, LMB_WRAP_CLAMP}).now.frame, 0, 0);
    assert_near(playing(&walk, (lmb_instance_desc){0, -1, 0, LMB_WRAP_PING_PONG}).now.frame, 0, 0);
}

static void a_fade_keeps_both_clips_running_and_ends_on_time(void **state) {
    (void)state;
    lmb_instance instance = playing(&walk, (lmb_instance_desc){.start_seconds = 0.5F});
    lmb_instance_play(&instance, &run, &(lmb_instance_desc){.speed = 2, .fade_seconds = 0.5F});
    assert_near(instance.fade, 1, 0);
    lmb_instance_update_many(&instance, 1, 0.125F);
    assert_near(instance.fade, 0.75, 0);
    assert_near(instance.now.frame, 6, 0);
    assert_near(instance.before.frame, 22.5, 0);
    assert_true(instance.clip == 2 && instance.clip_before == 1);
    assert_true(instance.now.first_frame == 128 && instance.before.first_frame == 64);
    lmb_instance_update_many(&instance, 1, -0.4F); /* a fade never runs backwards */
    assert_near(instance.fade, 0, 0);
    const float faded_out_at = instance.before.frame;
    lmb_instance_update_many(&instance, 1, 0.125F);
    assert_near(instance.before.frame, faded_out_at, 0);
}

static void an_interrupted_fade_keeps_its_stronger_clip(void **state) {
    (void)state;
    for (int late = 0; late < 2; late++) {
        lmb_instance instance = playing(&walk, (lmb_instance_desc){0});
        lmb_instance_play(&instance, &run, &(lmb_instance_desc){.fade_seconds = 1});
        lmb_instance_update_many(&instance, 1, late ? 0.7F : 0.3F);
        lmb_instance_play(&instance, &still, &(lmb_instance_desc){.fade_seconds = 1});
        assert_int_equal(instance.clip_before, late ? run.index : walk.index);
    }
}

static void only_the_instances_asked_for_move(void **state) {
    (void)state;
    for (int count = 0; count < 20; count++) {
        lmb_instance instances[20];
        for (int i = 0; i < 20; i++) {
            instances[i] = playing(&walk, (lmb_instance_desc){.speed = (float)(i + 1)});
        }
        lmb_instance_update_many(instances, count, 1.0F / 32);
        for (int i = 0; i < 20; i++) {
            assert_near(instances[i].now.frame, i < count ? 30.0 / 32 * (double)(i + 1) : 0, 0);
        }
    }
}

static void no_number_takes_a_frame_outside_its_clip(void **state) {
    (void)state;
    const float wild[] = {NAN, INFINITY, -INFINITY, FLT_MAX, -FLT_MAX, 1e20F, -1e-20F, 0, 1};
    const int count = LMB_COUNT_OF(wild);
    for (int i = 0; i < 6 * count * count; i++) {
        const lmb_baked_clip *clip = i % 2 ? &walk : &still;
        lmb_instance instance = playing(clip, (lmb_instance_desc){0, 1, 0.5F, (lmb_wrap)(i % 3)});
        instance.speed = wild[i / 6 % count];
        lmb_instance_update_many(&instance, 1, wild[i / 6 / count]);
        assert_true(instance.now.frame >= 0 && instance.now.frame <= instance.now.last_frame);
        assert_true(instance.before.frame == 0 && instance.fade >= 0 && instance.fade <= 1);
    }
}

static void wrong_calls_change_nothing(void **state) {
    (void)state;
    lmb_instance instance = playing(&walk, (lmb_instance_desc){0});
    assert_false(lmb_instance_play(&instance, NULL, NULL));
    assert_false(lmb_instance_play(NULL, &run, NULL));
    assert_false(lmb_instance_play(&instance, &run, &(lmb_instance_desc){.speed = NAN}));
    assert_false(lmb_instance_play(&instance, &run, &(lmb_instance_desc){.wrap = (lmb_wrap)7}));
    assert_false(lmb_instance_play(&instance, &run, &(lmb_instance_desc){.start_seconds = NAN}));
    assert_false(lmb_instance_play(&instance, &run, &(lmb_instance_desc){.fade_seconds = NAN}));
    assert_false(lmb_instance_play(&instance, &(lmb_baked_clip){0}, NULL));
    assert_int_equal(instance.clip, walk.index);
    lmb_instance_update_many(NULL, 0, 1);
}

static void a_clip_of_two_frames_loops_too(void **state) {
    (void)state;
    const lmb_baked_clip brief = {.frame_count = 2, .frame_rate = 1};
    assert_near(playing(&brief, (lmb_instance_desc){.start_seconds = 1.25F}).now.frame, 0.25, 0);
}

static void a_clip_keeps_its_own_wrap_as_it_fades_out(void **state) {
    (void)state;
    lmb_instance instance = playing(&walk, (lmb_instance_desc){.wrap = LMB_WRAP_CLAMP});
    lmb_instance_play(&instance, &run, &(lmb_instance_desc){.fade_seconds = 4});
    lmb_instance_update_many(&instance, 1, 2);
    assert_near(instance.before.frame, 30, 0);
    /* Halfway, the newer clip counts as the stronger. */
    lmb_instance_play(&instance, &still, &(lmb_instance_desc){.fade_seconds = 1});
    assert_int_equal(instance.clip_before, run.index);
}

static void a_step_that_is_not_finite_moves_nothing(void **state) {
    (void)state;
    lmb_instance instance = playing(&walk, (lmb_instance_desc){.start_seconds = 0.5F});
    lmb_instance_update_many(&instance, 1, NAN);
    lmb_instance_update_many(&instance, 1, INFINITY);
    lmb_instance_update_many(NULL, 1, 1);
    assert_near(instance.now.frame, 15, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(time_wraps_at_any_speed_and_step),
        cmocka_unit_test(once_and_backwards_starts_at_the_end),
        cmocka_unit_test(a_fade_keeps_both_clips_running_and_ends_on_time),
        cmocka_unit_test(an_interrupted_fade_keeps_its_stronger_clip),
        cmocka_unit_test(only_the_instances_asked_for_move),
        cmocka_unit_test(no_number_takes_a_frame_outside_its_clip),
        cmocka_unit_test(wrong_calls_change_nothing),
        cmocka_unit_test(a_clip_of_two_frames_loops_too),
        cmocka_unit_test(a_clip_keeps_its_own_wrap_as_it_fades_out),
        cmocka_unit_test(a_step_that_is_not_finite_moves_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

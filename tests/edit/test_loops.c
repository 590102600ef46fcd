/* Closing a loop, against its formulas. */
#include "sketch.h"
#include "source/edit/close_loop.h"

static const lmb_vec3 AXIS = {0.6F, 0, 0.8F};

/* Hermite's basis function for a tangent, with a mean slope of 1 over the first frame. */
static float bump(float t, float width, float frame) {
    return t < width ? t * powf((width - t) / (width - frame), 2) : 0;
}

/* The parabola t^2 / 8 ends (T - h) / 4 faster than it starts, between frames h apart. */
static float closed_parabola(float t, float seconds, float width, float frame) {
    return t * (t - seconds) / 8 +
           (seconds - frame) / 8 * (bump(t, width, frame) + bump(seconds - t, width, frame));
}

static void a_parabola_is_tilted_and_gains_a_bump_at_each_end(void **state) {
    (void)state;
    /* A bump takes 0.2 seconds, but at least four frames and at most half of the clip. */
    static const struct {
        int frames;
        float rate, width;
    } cases[] = {{30, 30, 0.2F}, {20, 10, 0.4F}, {12, 40, 0.15F}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        const int count = cases[i].frames + 1;
        const float frame = 1 / cases[i].rate;
        float times[31];
        float weights[31];
        lmb_vec3 scales[31];
        lmb_quat turns[31];
        for (int key = 0; key < count; key++) {
            times[key] = (float)key * frame;
            const float value = times[key] * times[key] / 8;
            weights[key] = 0.25F + value;
            scales[key] = vec3(1 + value, 1 + 2 * value, 1 - value);
            turns[key] = lmb_quat_from_axis_angle(AXIS, value);
        }
        sketch figure;
        lmb_source_clip *clip = make_sketch(&figure, STILT, (float)cases[i].frames * frame);
        clip->frame_rate = cases[i].rate;
        add_keys(&figure, 0, LMB_CHANNEL_MORPH_WEIGHT, count, times, weights);
        add_keys(&figure, 1, LMB_CHANNEL_SCALE, count, times, scales);
        add_keys(&figure, 1, LMB_CHANNEL_ROTATION, count, times, turns);
        assert_true(edit_travel(&figure, lmb_close_loop));
        assert_int_equal(clip->tracks[0].curve.key_count, count);
        for (int key = 0; key < count; key++) {
            const float value = closed_parabola(times[key], clip->seconds, cases[i].width, frame);
            const lmb_quat turn = ((const lmb_quat *)clip->tracks[2].curve.values)[key];
            assert_near(clip->tracks[0].curve.values[key], 0.25F + value, 1e-5);
            assert_vec3_near(((const lmb_vec3 *)clip->tracks[1].curve.values)[key],
                             vec3(1 + value, 1 + 2 * value, 1 - value), 1e-5);
            assert_near(lmb_quat_angle(turn, lmb_quat_from_axis_angle(AXIS, value)), 0, 1e-5);
        }
        release_sketch(&figure);
    }
}

static void frames_are_added_only_where_an_end_has_no_key_near_it(void **state) {
    (void)state;
    static const struct {
        float frames[5]; /* of the keys, at the usual 30 a second */
        int count;       /* of keys afterwards */
    } cases[] = {
        {{0, 1.4F, 15, 28.6F, 30}, 5},
        {{0, 1.6F, 15, 29, 30}, 32},
        {{0, 1, 15, 28.4F, 30}, 32},
        /* A key within a quarter of a frame of an end goes. */
        {{0, 0.26F, 15, 29.74F, 30}, 5},
        {{0, 0.24F, 15, 29.76F, 30}, 31},
        {{0, 10, 15, 20, 30.24F}, 31},
        {{0, 10, 15, 20, 30.26F}, 32},
        /* A key within an eighth of a frame stands in for that frame. */
        {{0, 9.88F, 15, 20.12F, 30}, 31},
        {{0, 9.87F, 15, 20.13F, 30}, 33},
        /* A short clip is cut into twelve. */
        {{0, 1, 1.5F, 2, 3}, 13},
    };
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        float times[5];
        for (int key = 0; key < 5; key++) {
            times[key] = cases[i].frames[key] / 30;
        }
        sketch figure;
        const lmb_source_clip *clip = make_sketch(&figure, STILT, times[4]);
        add_keys(&figure, 0, LMB_CHANNEL_MORPH_WEIGHT, 5, times, (float[]){0, 1, 0, 1, 1});
        add_slide(&figure, 1, vec3(0, 0, 0));
        assert_true(edit_travel(&figure, lmb_close_loop));
        assert_int_equal(clip->tracks[0].curve.key_count, cases[i].count);
        assert_int_equal(clip->tracks[1].curve.key_count, 2);
        release_sketch(&figure);
    }
}

/* Spreading the gap takes half of it from the middle key. */
static void a_weight_stays_within_0_and_1_or_its_own_range(void **state) {
    (void)state;
    static const struct {
        float start, end, middle, end_seconds;
    } cases[] = {{0, 1, 0, 1}, {-2, -1, -2, 1},           {0.75F, 1.75F, 0.25F, 1}, {1, 0, 1, 1},
                 {3, 2, 3, 1}, {0.25F, -0.75F, 0.75F, 1}, {0, 1, 0, 0.7F}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        sketch figure;
        const lmb_source_clip *clip = make_sketch(&figure, STILT, 1);
        add_keys(&figure, 0, LMB_CHANNEL_MORPH_WEIGHT, 3, (float[]){0, 0.5F, cases[i].end_seconds},
                 (float[]){cases[i].start, cases[i].start, cases[i].end});
        assert_true(edit_travel(&figure, lmb_close_loop));
        const float *weights = clip->tracks[0].curve.values;
        for (int key = 0; key < 30; key++) {
            assert_near(
                weights[key],
                lmb_clamp(weights[key], lmb_min(cases[i].start, 0), lmb_max(cases[i].start, 1)), 0);
        }
        assert_near(weights[15], cases[i].middle, 1e-6);
        assert_near(weights[30], cases[i].start, 1e-6);
        release_sketch(&figure);
    }
}

static void steps_end_with_the_value_at_time_0(void **state) {
    (void)state;
    sketch figure;
    const lmb_source_clip *clip = make_sketch(&figure, STILT, 1);
    add_curve(&figure, 1,
              (lmb_curve){LMB_CHANNEL_SCALE, LMB_INTERPOLATION_STEP, 5,
                          (float[]){-1, 0, 0.5F, 1, 2},
                          (float[]){1, 1, 1, 2, 3, 4, 5, 6, 7, 8, 8, 8, 9, 9, 9}});
    assert_true(edit_travel(&figure, lmb_close_loop));
    static const float times[] = {-1, 0, 0.5F, 1};
    static const float values[] = {1, 1, 1, 2, 3, 4, 5, 6, 7, 2, 3, 4};
    const lmb_curve *curve = &clip->tracks[0].curve;
    assert_int_equal(curve->interpolation, LMB_INTERPOLATION_STEP);
    assert_int_equal(curve->key_count, 4);
    assert_memory_equal(curve->times, times, sizeof times);
    assert_memory_equal(curve->values, values, sizeof values);
    release_sketch(&figure);
}

static void travel_stays_if_both_ends_go_at_a_quarter_of_the_mean_speed(void **state) {
    (void)state;
    static const struct {
        float seconds, step;            /* the time over which each end is judged */
        float metres, starting, ending; /* the last two are shares of the mean speed */
        bool stays, warns;
    } cases[] = {
        {2, 0.2F, 3, 0.26F, 0.26F, true, false}, {2, 0.2F, 3, 0.24F, 1, false, true},
        {2, 0.2F, 3, 1, 0.24F, false, true},     {0.4F, 0.1F, 3, 0.26F, 0.26F, true, false},
        {0.4F, 0.1F, 3, 0.24F, 1, false, true},  {2, 0.2F, 0.11F, 1, 1, true, false},
        {2, 0.2F, 0.09F, 1, 1, false, false}, /* which is only sway */
    };
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        const float end = cases[i].seconds;
        const float metres = cases[i].metres;
        const float stride = metres * cases[i].step / end;
        sketch figure;
        make_sketch(&figure, STILT, end);
        /* It sets off only as the first step ends. */
        add_keys(&figure, 0, LMB_CHANNEL_TRANSLATION, 5,
                 (float[]){0, 0.9F * cases[i].step, cases[i].step, end - cases[i].step, end},
                 (lmb_vec3[]){{0, 1, 0},
                              {0, 1, 0},
                              {0, 1, stride * cases[i].starting},
                              {0, 1, metres - stride * cases[i].ending},
                              {0, 1.2F, metres}});
        assert_true(edit_travel(&figure, lmb_close_loop));
        assert_vec3_near(place_at(&figure, 0, end), vec3(0, 1, cases[i].stays ? metres : 0), 1e-5);
        assert_int_equal(figure.warnings.count, cases[i].warns);
        release_sketch(&figure);
    }
}

static void a_pose_is_only_marked_and_an_endless_clip_is_refused(void **state) {
    (void)state;
    sketch figure;
    lmb_source_clip *clip = make_sketch(&figure, STILT, 0);
    add_keys(&figure, 0, LMB_CHANNEL_MORPH_WEIGHT, 2, (float[]){0, 1}, (float[]){0, 1});
    assert_true(edit_travel(&figure, lmb_close_loop));
    assert_int_equal(clip->looping, LMB_LOOPING_CYCLE);
    assert_int_equal(clip->tracks[0].curve.key_count, 2);

    /* Each track is within the limit of keys, but the two together are not. */
    add_keys(&figure, 1, LMB_CHANNEL_SCALE, 2, (float[]){0, 1}, (float[]){1, 1, 1, 2, 2, 2});
    clip->seconds = 36000;
    clip->frame_rate = 1000;
    assert_fails(edit_travel(&figure, lmb_close_loop), &figure.error, LMB_ERROR_LIMIT, "keys");
    release_sketch(&figure);
}

static void a_ramp_becomes_its_first_value_at_each_stated_frame(void **state) {
    (void)state;
    sketch figure;
    lmb_source_clip *clip = make_sketch(&figure, STILT, 24);
    clip->frame_rate = 1;
    add_keys(&figure, 0, LMB_CHANNEL_MORPH_WEIGHT, 2, (float[]){0, 24}, (float[]){-2, -1});
    assert_true(edit_travel(&figure, lmb_close_loop));
    assert_int_equal(clip->tracks[0].curve.key_count, 25);
    for (int key = 0; key < 25; key++) {
        assert_near(clip->tracks[0].curve.values[key], -2, 1e-5);
    }
    release_sketch(&figure);
}

static void steps_and_still_tracks_need_no_frames_however_long_the_clip(void **state) {
    (void)state;
    sketch figure;
    lmb_source_clip *clip = make_sketch(&figure, STILT, 36000);
    clip->frame_rate = 2000;
    add_slide(&figure, 1, vec3(0, 0, 0));
    add_curve(&figure, 0,
              (lmb_curve){LMB_CHANNEL_MORPH_WEIGHT, LMB_INTERPOLATION_STEP, 2,
                          (float[]){40000, 50000}, (float[]){0, 1}});
    assert_true(edit_travel(&figure, lmb_close_loop));
    const lmb_curve *steps = &clip->tracks[1].curve;
    assert_int_equal(steps->key_count, 2);
    assert_near(steps->times[1], 40000, 0);
    assert_near(steps->values[1], 0, 0);
    release_sketch(&figure);
}

static void a_root_keeps_its_travel_though_it_stops(void **state) {
    (void)state;
    static const sketch_joint joints[] = {
        {"root", .parent = -1}, {"a", 0, .offset = {0, 1, 0}}, {0}};
    sketch figure;
    make_sketch(&figure, joints, 1);
    add_keys(&figure, 0, LMB_CHANNEL_TRANSLATION, 2, (float[]){0, 0.5F},
             (float[]){0, 0, 0, 0, 0, 3});
    assert_true(edit_travel(&figure, lmb_close_loop));
    assert_vec3_near(place_at(&figure, 0, 1), vec3(0, 0, 3), 1e-5);
    assert_int_equal(figure.warnings.count, 0);
    release_sketch(&figure);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_parabola_is_tilted_and_gains_a_bump_at_each_end),
        cmocka_unit_test(frames_are_added_only_where_an_end_has_no_key_near_it),
        cmocka_unit_test(a_weight_stays_within_0_and_1_or_its_own_range),
        cmocka_unit_test(steps_end_with_the_value_at_time_0),
        cmocka_unit_test(travel_stays_if_both_ends_go_at_a_quarter_of_the_mean_speed),
        cmocka_unit_test(a_pose_is_only_marked_and_an_endless_clip_is_refused),
        cmocka_unit_test(a_ramp_becomes_its_first_value_at_each_stated_frame),
        cmocka_unit_test(steps_and_still_tracks_need_no_frames_however_long_the_clip),
        cmocka_unit_test(a_root_keeps_its_travel_though_it_stops),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* What the edits share: a clip's frames and corners, its events, and tracks that say nothing. */
#include "base/limits.h"
#include "sketch.h"
#include "source/edit/cut.h"
#include "source/edit/events.h"
#include "source/edit/reduce.h"
#include "source/edit/resample.h"
#include "source/edit/tracks.h"

static const float ZEROS[32];

static void the_frame_rate_is_the_one_that_the_densest_keys_keep_to(void **state) {
    (void)state;
    static const struct {
        float rate;
        int count;
        float frames[7];
        float found, sampled;
    } cases[] = {
        {12, 4, {0, 1, 2, 3}, 30, 30}, /* too few to tell */
        {12, 5, {0, 1, 2, 3, 4}, 12, 36},
        {25, 7, {0.3F, 1, 4, 4, 5, 7, 7.4F}, 25, 25},
        {25, 6, {0, 1, 2, 4.08F, 6, 7}, 25, 25},
        {25, 6, {0, 1, 2, 4.12F, 6, 7}, 30, 30},
        {25, 5, {0, 1, 1, 1, 2}, 30, 30},
        {24.006F, 5, {0, 1, 2, 3, 4}, 24, 24},
        {24.009F, 5, {0, 1, 2, 3, 4}, 24.009F, 24.009F},
        {9, 5, {0, 1, 2, 3, 4}, 30, 30},
        {10, 5, {0, 1, 2, 3, 4}, 10, 30},
        {23, 5, {0, 1, 2, 3, 4}, 23, 46},
        {240, 5, {0, 1, 2, 3, 4}, 240, 240},
        {241, 5, {0, 1, 2, 3, 4}, 30, 30},
    };
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        sketch figure;
        lmb_source_clip *clip = make_sketch(&figure, STILT, 1);
        float times[7];
        for (int key = 0; key < cases[i].count; key++) {
            times[key] = cases[i].frames[key] / cases[i].rate;
        }
        add_keys(&figure, 0, LMB_CHANNEL_MORPH_WEIGHT, cases[i].count, times, ZEROS);
        add_slide(&figure, 0, vec3(1, 0, 0));
        assert_near(lmb_clip_frame_rate(clip), cases[i].found, 1e-4);
        assert_near(lmb_clip_sample_rate(clip), cases[i].sampled, 1e-4);
        clip->frame_rate = 0.5F;
        assert_near(lmb_clip_frame_rate(clip), 0.5, 0);
        assert_near(lmb_clip_sample_rate(clip), 0.5, 0);
        release_sketch(&figure);
    }
}

static void assert_times(lmb_times times, int count, const float *expected) {
    assert_int_equal(times.count, count);
    for (int i = 0; i < count; i++) {
        assert_near(times.seconds[i], expected[i], 1e-8);
    }
}

static void the_last_frame_may_be_short_but_is_no_sliver(void **state) {
    (void)state;
    static const struct {
        int count;
        float times[4];
    } cases[] = {{1, {0}},
                 {2, {0, 0.001F}},
                 {3, {0, 0.25F, 0.5F}},
                 {3, {0, 0.25F, 0.502F}},
                 {4, {0, 0.25F, 0.5F, 0.503F}}};
    sketch figure;
    make_sketch(&figure, STILT, 1);
    lmb_times times;
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        const float seconds = cases[i].times[cases[i].count - 1];
        assert_true(lmb_frame_times(&figure.source, &figure.scratch, seconds, 4, &times));
        assert_times(times, cases[i].count, cases[i].times);
    }
    assert_true(lmb_check_key_count(&figure.source, LMB_MAX_KEYS));
    assert_fails(lmb_frame_times(&figure.source, &figure.scratch, 1, LMB_MAX_KEYS, &times),
                 &figure.error, LMB_ERROR_LIMIT, "limit of 67108864 keys");
    release_sketch(&figure);
}

static void corners_are_keys_ends_and_the_instants_before_jumps(void **state) {
    (void)state;
    const lmb_channel morph = LMB_CHANNEL_MORPH_WEIGHT;
    const float early = nextafterf(0.5F, 0);
    const lmb_curve curves[] = {
        {morph, LMB_INTERPOLATION_LINEAR, 1, (float[]){0.1F}, ZEROS},
        {morph, LMB_INTERPOLATION_LINEAR, 2, (float[]){0.25F, 0.5F}, ZEROS},
        {morph, LMB_INTERPOLATION_STEP, 2, (float[]){0.25F, 0.5F}, ZEROS},
        {morph, LMB_INTERPOLATION_LINEAR, 4, (float[]){-1, 0.5F, 0.5F, 2}, ZEROS},
        {morph, LMB_INTERPOLATION_CUBIC, 2, (float[]){0, 0.025F}, ZEROS},
    };
    const struct {
        int first, curve_count, count;
        float times[5];
    } cases[] = {{0, 1, 2, {0, 1}},
                 {0, 2, 4, {0, 0.25F, 0.5F, 1}},
                 {1, 2, 5, {0, 0.25F, early, 0.5F, 1}},
                 {3, 1, 4, {0, early, 0.5F, 1}},
                 {4, 1, 5, {0, 1 / 120.0F, 2 / 120.0F, 0.025F, 1}}};
    sketch figure;
    make_sketch(&figure, STILT, 1);
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        lmb_times times;
        assert_true(lmb_corner_times(&figure.source, &figure.scratch, 1, curves + cases[i].first,
                                     cases[i].curve_count, &times));
        assert_times(times, cases[i].count, cases[i].times);
    }
    const int64_t counts[] = {1, 2, 3, 5, 4};
    for (int i = 0; i < LMB_COUNT_OF(curves); i++) {
        assert_int_equal(lmb_count_corners(&curves[i], 1), counts[i]);
    }
    release_sketch(&figure);
}

static void a_key_is_at_rest_to_a_hundred_thousandth(void **state) {
    (void)state;
    static const struct {
        lmb_channel channel;
        int count;
        float values[6];
        bool is_at_rest;
    } cases[] = {
        {LMB_CHANNEL_TRANSLATION, 1, {9e-6F, -1, 0}, true},
        {LMB_CHANNEL_TRANSLATION, 1, {11e-6F, -1, 0}, false},
        {LMB_CHANNEL_TRANSLATION, 1, {0, -1, -11e-6F}, false},
        {LMB_CHANNEL_TRANSLATION, 2, {0, -1, 0, 0, -1, 0}, false},
        {LMB_CHANNEL_ROTATION, 1, {4e-6F, 0, 0, -1}, true},
        {LMB_CHANNEL_ROTATION, 1, {6e-6F, 0, 0, 1}, false},
        {LMB_CHANNEL_SCALE, 1, {1, 1, 1, 5}, true},
        {LMB_CHANNEL_MORPH_WEIGHT, 1, {0, 5}, true},
        {LMB_CHANNEL_MORPH_WEIGHT, 1, {1e-9F}, false},
    };
    sketch figure;
    make_sketch(&figure, STILT, 1);
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        const lmb_curve curve = {cases[i].channel, LMB_INTERPOLATION_LINEAR, cases[i].count, ZEROS,
                                 cases[i].values};
        const int target = curve.channel == LMB_CHANNEL_MORPH_WEIGHT ? 0 : 1;
        assert_int_equal(lmb_is_at_rest(&figure.source, target, &curve), cases[i].is_at_rest);
    }
    release_sketch(&figure);
}

static void events_go_by_time_then_as_added_and_are_not_repeated(void **state) {
    (void)state;
    static const lmb_source_event added[] = {{"c", 0.5F}, {"e", 1}, {"b", 0.5F}, {"c", 0.5F},
                                             {"c", 0},    {"b", 1}, {"b", 0.5F}};
    static const int order[] = {4, 0, 2, 1, 5};
    sketch figure;
    lmb_source_clip *clip = make_sketch(&figure, STILT, 1);
    for (int i = 0; i < LMB_COUNT_OF(added); i++) {
        assert_true(lmb_add_event(&figure.source, clip, added[i].name, added[i].seconds));
    }
    assert_int_equal(clip->event_count, LMB_COUNT_OF(order));
    for (int i = 0; i < clip->event_count; i++) {
        assert_string_equal(clip->events[i].name, added[order[i]].name);
        assert_near(clip->events[i].seconds, added[order[i]].seconds, 0);
    }
    release_sketch(&figure);
}

static void resampling_leaves_steps_and_gives_a_still_track_one_key(void **state) {
    (void)state;
    sketch figure;
    const lmb_source_clip *clip = make_sketch(&figure, STILT, 2);
    add_slide(&figure, 0, vec3(1, 0, 0));
    add_slide(&figure, 1, vec3(0, 0, 0));
    add_curve(&figure, 0,
              (lmb_curve){LMB_CHANNEL_MORPH_WEIGHT, LMB_INTERPOLATION_STEP, 2, (float[]){0, 0.3F},
                          (float[]){0, 1}});
    assert_true(lmb_resample_clips(&figure.source, 4));
    assert_near(clip->frame_rate, 4, 0);
    assert_int_equal(clip->tracks[0].curve.key_count, 9);
    assert_int_equal(clip->tracks[1].curve.key_count, 1);
    assert_int_equal(clip->tracks[2].curve.key_count, 2);
    /* Two seconds of three tracks and their times. */
    assert_fails(lmb_resample_clips(&figure.source, LMB_MAX_KEYS / 7.9F), &figure.error,
                 LMB_ERROR_ARGUMENT, "past the limit");
    release_sketch(&figure);
}

/* Nine keys lie on a roof of that height. Gives how many are left at a tolerance of 1 mm. */
static int reduce_roof(int target, lmb_channel channel, float height, float root_scale) {
    sketch figure;
    const lmb_source_clip *clip = make_sketch(&figure, STILT, 1);
    figure.source.joints[0].rest.scale = vec3(root_scale, root_scale, root_scale);
    const int width = lmb_channel_width(channel);
    float times[9];
    float values[9 * 4] = {0};
    for (int key = 0; key < 9; key++) {
        float *value = &values[key * width];
        times[key] = (float)key / 8;
        value[width - 1] = 1;
        value[0] = height * (1 - fabsf(2 * times[key] - 1));
    }
    add_keys(&figure, target, channel, 9, times, values);
    assert_true(lmb_reduce_keys(&figure.source, 0.001F, &figure.scratch));
    const int count = clip->tracks[0].curve.key_count;
    release_sketch(&figure);
    return count;
}

static void reducing_keeps_a_key_if_the_skin_would_move_too_far_without_it(void **state) {
    (void)state;
    static const struct {
        int target;
        lmb_channel channel;
        float root_scale, dropped, kept;
    } cases[] = {
        {0, LMB_CHANNEL_TRANSLATION, 1, 0.0008F, 0.0011F},
        {1, LMB_CHANNEL_TRANSLATION, 10, 0.00008F, 0.00011F},
        /* The quaternion has half of the angle, and the skin reaches just over 1 m. */
        {0, LMB_CHANNEL_ROTATION, 1, 0.00035F, 0.00052F},
        /* A morph has a quarter of the tolerance. With no shape, it counts as moving 3 cm. */
        {0, LMB_CHANNEL_MORPH_WEIGHT, 1, 0.008F, 0.009F},
    };
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        const int target = cases[i].target;
        const float scale = cases[i].root_scale;
        assert_int_equal(reduce_roof(target, cases[i].channel, cases[i].dropped, scale), 2);
        assert_int_equal(reduce_roof(target, cases[i].channel, cases[i].kept, scale), 3);
    }
}

static void reducing_drops_a_track_that_is_at_rest_in_every_clip(void **state) {
    (void)state;
    sketch figure;
    make_sketch(&figure, STILT, 1);
    add_slide(&figure, 0, vec3(0, 0, 0));
    add_slide(&figure, 1, vec3(0, 0, 0));
    lmb_source_add_clip(&figure.source, "other")->seconds = 1;
    add_slide(&figure, 0, vec3(0, 0, 0));
    add_slide(&figure, 1, vec3(1, 0, 0));
    lmb_source_add_clip(&figure.source, "still")->seconds = 1;
    add_slide(&figure, 0, vec3(0, 0, 0));
    add_keys(&figure, 0, LMB_CHANNEL_MORPH_WEIGHT, 1, ZEROS, ZEROS);
    assert_true(lmb_reduce_keys(&figure.source, 0.001F, &figure.scratch));
    const int targets[] = {1, 1, 0};
    const int key_counts[] = {1, 2, 1};
    for (int i = 0; i < 3; i++) {
        const lmb_source_clip *clip = &figure.source.clips[i];
        assert_int_equal(clip->track_count, 1);
        assert_int_equal(clip->tracks[0].target, targets[i]);
        assert_int_equal(clip->tracks[0].curve.key_count, key_counts[i]);
    }
    release_sketch(&figure);
}

/* A millionth of the cut's end is 2e-6 here. */
static void a_key_that_is_on_a_cut_but_for_rounding_is_moved_onto_it(void **state) {
    (void)state;
    static const float offsets[] = {-3e-6F, -1.5e-6F, 1.5e-6F, 3e-6F};
    for (int i = 0; i < 16; i++) {
        const float early = offsets[i % 4];
        const float late = offsets[i / 4];
        sketch figure;
        lmb_source_clip *clip = make_sketch(&figure, STILT, 3);
        add_keys(&figure, 0, LMB_CHANNEL_MORPH_WEIGHT, 4, (float[]){0, 1 + early, 2 + late, 3},
                 ZEROS);
        assert_true(lmb_cut_clip(&figure.source, clip, 1, 2));
        const lmb_curve *curve = &clip->tracks[0].curve;
        assert_int_equal(curve->key_count, 2 + (early > 2e-6F) + (late < -2e-6F));
        assert_near(curve->times[0], 0, 0);
        assert_near(curve->times[curve->key_count - 1], 1, 0);
        release_sketch(&figure);
    }
}

static void a_cut_keeps_its_own_events_and_only_a_whole_clip_stays_a_loop(void **state) {
    (void)state;
    static const struct {
        float from, to;
        int event_count;
    } cases[] = {{0, 1, 1}, {1, 2, 2}, {0.5F, 1.5F, 1}, {0, 2, 3}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        sketch figure;
        lmb_source_clip *clip = make_sketch(&figure, STILT, 2);
        *clip = (lmb_source_clip){"take",
                                  2,
                                  .is_fallback = true,
                                  .looping = LMB_LOOPING_CYCLE,
                                  .origin_seconds = 5,
                                  .origin_speed = 3};
        for (int second = 0; second <= 2; second++) {
            assert_true(lmb_add_event(&figure.source, clip, "tick", (float)second));
        }
        clip = lmb_copy_clip(&figure.source, 0, "part");
        assert_false(clip->is_fallback);
        assert_true(lmb_cut_clip(&figure.source, clip, cases[i].from, cases[i].to));
        assert_int_equal(clip->event_count, cases[i].event_count);
        assert_int_equal(clip->looping, i == 3 ? LMB_LOOPING_CYCLE : LMB_LOOPING_UNMARKED);
        assert_near(clip->origin_seconds, 5 + 3 * cases[i].from, 0);
        release_sketch(&figure);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_frame_rate_is_the_one_that_the_densest_keys_keep_to),
        cmocka_unit_test(the_last_frame_may_be_short_but_is_no_sliver),
        cmocka_unit_test(corners_are_keys_ends_and_the_instants_before_jumps),
        cmocka_unit_test(a_key_is_at_rest_to_a_hundred_thousandth),
        cmocka_unit_test(events_go_by_time_then_as_added_and_are_not_repeated),
        cmocka_unit_test(resampling_leaves_steps_and_gives_a_still_track_one_key),
        cmocka_unit_test(reducing_keeps_a_key_if_the_skin_would_move_too_far_without_it),
        cmocka_unit_test(reducing_drops_a_track_that_is_at_rest_in_every_clip),
        cmocka_unit_test(a_key_that_is_on_a_cut_but_for_rounding_is_moved_onto_it),
        cmocka_unit_test(a_cut_keeps_its_own_events_and_only_a_whole_clip_stays_a_loop),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

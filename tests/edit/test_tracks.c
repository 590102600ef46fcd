/* What the edits share: a clip's frames and corners, its events, and cuts and maps of its keys. */
#include "base/limits.h"
#include "sketch.h"
#include "source/edit/cut.h"
#include "source/edit/events.h"
#include "source/edit/lineage.h"
#include "source/edit/resample.h"
#include "source/edit/retime.h"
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
        {12, 5, {0, 1, 2, 3, 4}, 12, 36},        {25, 7, {0.3F, 1, 4, 4, 5, 7, 7.4F}, 25, 25},
        {25, 6, {0, 1, 2, 4.08F, 6, 7}, 25, 25}, {25, 6, {0, 1, 2, 4.12F, 6, 7}, 30, 30},
        {25, 5, {0, 1, 1, 1, 2}, 30, 30},        {25, 5, {0, 1, 1, 2, 3}, 25, 25},
        {24.006F, 5, {0, 1, 2, 3, 4}, 24, 24},   {24.009F, 5, {0, 1, 2, 3, 4}, 24.009F, 24.009F},
        {9, 5, {0, 1, 2, 3, 4}, 30, 30},         {10, 5, {0, 1, 2, 3, 4}, 10, 30},
        {23, 5, {0, 1, 2, 3, 4}, 23, 46},        {240, 5, {0, 1, 2, 3, 4}, 240, 240},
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
        {morph, LMB_INTERPOLATION_CUBIC, 2, (float[]){0.5F, 33 / 64.0F}, ZEROS},
        {morph, LMB_INTERPOLATION_LINEAR, 2, (float[]){0.25F, 0.75F}, ZEROS},
        {morph, LMB_INTERPOLATION_LINEAR, 2, (float[]){0.25F, 0.5F}, ZEROS},
    };
    const struct {
        int first, curve_count, count;
        float times[5];
    } cases[] = {{0, 1, 2, {0, 1}},
                 {0, 2, 4, {0, 0.25F, 0.5F, 1}},
                 {1, 2, 5, {0, 0.25F, early, 0.5F, 1}},
                 {3, 1, 4, {0, early, 0.5F, 1}},
                 {4, 1, 5, {0, 1 / 120.0F, 2 / 120.0F, 0.025F, 1}},
                 {5, 1, 5, {0, 0.5F, 65 / 128.0F, 33 / 64.0F, 1}},
                 {6, 2, 5, {0, 0.25F, 0.5F, 0.75F, 1}}};
    sketch figure;
    make_sketch(&figure, STILT, 1);
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        lmb_times times;
        assert_true(lmb_corner_times(&figure.source, &figure.scratch, 1, curves + cases[i].first,
                                     cases[i].curve_count, &times));
        assert_times(times, cases[i].count, cases[i].times);
    }
    const int64_t counts[] = {1, 2, 3, 5, 4, 3, 2, 2};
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
        assert_near(lmb_rest_curve(&figure.source, target, curve.channel).times[0], 0, 0);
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

static void adding_an_event_to_a_long_list_frees_the_old_list(void **state) {
    (void)state;
    enum {
        COUNT = 20000
    };
    sketch figure;
    lmb_source_clip *clip = make_sketch(&figure, STILT, 10);
    lmb_source_event *events = LMB_NEW(&figure.source.arena, lmb_source_event, COUNT);
    for (int i = 0; events && i < COUNT; i++) {
        events[i].name = "tick";
    }
    clip->events = events;
    clip->event_count = COUNT;
    const size_t before = figure.counter.live_bytes;
    for (int second = 1; second <= 3; second++) {
        assert_true(lmb_add_event(&figure.source, clip, "tock", (float)second));
    }
    assert_true(figure.counter.live_bytes < before + COUNT * sizeof *events);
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

/* A millionth of the cut's end is 2e-6 here. */
static void a_key_that_is_on_a_cut_but_for_rounding_is_moved_onto_it(void **state) {
    (void)state;
    static const float offsets[] = {-3e-6F, -1.5e-6F, 1.5e-6F, 3e-6F};
    for (int i = 0; i < 16; i++) {
        const float early = offsets[i % 4];
        const float late = offsets[i / 4];
        sketch figure;
        lmb_source_clip *clip = make_sketch(&figure, STILT, 3);
        add_curve(&figure, 0,
                  (lmb_curve){LMB_CHANNEL_MORPH_WEIGHT, LMB_INTERPOLATION_STEP, 4,
                              (float[]){0, 1 + early, 2 + late, 3}, (float[]){0, 1, 2, 3}});
        assert_true(lmb_cut_clip(&figure.source, clip, 1, 2));
        const lmb_curve *curve = &clip->tracks[0].curve;
        assert_int_equal(curve->key_count, 2 + (early > 2e-6F) + (late < -2e-6F));
        assert_near(curve->times[0], 0, 0);
        assert_near(curve->times[curve->key_count - 1], 1, 0);
        assert_near(curve->values[0], early > 2e-6F ? 0 : 1, 0);
        assert_near(curve->values[curve->key_count - 1], late > 2e-6F ? 1 : 2, 0);
        release_sketch(&figure);
    }
}

static void both_keys_of_a_jump_are_moved_onto_the_end_of_a_cut(void **state) {
    (void)state;
    sketch figure;
    lmb_source_clip *clip = make_sketch(&figure, STILT, 3);
    add_keys(&figure, 0, LMB_CHANNEL_MORPH_WEIGHT, 4, (float[]){0, 2 + 1.5e-6F, 2 + 1.5e-6F, 3},
             (float[]){0, 2, 5, 7});
    assert_true(lmb_cut_clip(&figure.source, clip, 1, 2));
    const lmb_curve *curve = &clip->tracks[0].curve;
    assert_times((lmb_times){curve->key_count, curve->times}, 3, (float[]){0, 1, 1});
    assert_vec3_near(*(const lmb_vec3 *)curve->values, vec3(1, 2, 5), 1e-5);
    release_sketch(&figure);
}

/* Halfway from a quaternion to its negative, the curve has no length. */
static void a_rotation_may_be_cut_where_it_passes_through_zero(void **state) {
    (void)state;
    sketch figure;
    lmb_source_clip *clip = make_sketch(&figure, STILT, 2);
    add_curve(&figure, 0,
              (lmb_curve){LMB_CHANNEL_ROTATION, LMB_INTERPOLATION_CUBIC, 2, (float[]){0, 2},
                          (float[24]){[7] = 1, [19] = -1}});
    assert_true(lmb_cut_clip(&figure.source, clip, 0, 1));
    const lmb_curve *curve = &clip->tracks[0].curve;
    assert_true(lmb_all_finite(curve->values, 12 * (size_t)curve->key_count));
    release_sketch(&figure);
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
        assert_near(clip->events[0].seconds, ceilf(cases[i].from) - cases[i].from, 0);
        assert_near(clip->origin_seconds, 5 + 3 * cases[i].from, 0);
        release_sketch(&figure);
    }
}

/* Each key has unlike tangents on its two sides, which for a rotation also change its length. */
static lmb_curve make_kinked(lmb_channel channel, test_random *random, float values[4 * 12]) {
    static const float times[] = {0, 1, 2, 3};
    const int width = lmb_channel_width(channel);
    for (int i = 0; i < 4 * 3 * width; i++) {
        values[i] = random_float(random, -0.4F, 0.4F);
    }
    for (int key = 0; channel == LMB_CHANNEL_ROTATION && key < 4; key++) {
        lmb_quat *value = (lmb_quat *)values + 3 * key + 1;
        *value = lmb_quat_normalize((lmb_quat){value->x, value->y, value->z, 1});
    }
    return (lmb_curve){channel, LMB_INTERPOLATION_CUBIC, 4, times, values};
}

static void a_cut_follows_a_cubic_curve_with_kinks(void **state) {
    (void)state;
    /* A piece of a rotation that is cut becomes eight. */
    static const struct {
        float from, to;
        int key_counts[2];
    } cases[] = {
        {0.25F, 2.75F, {4, 18}}, {1, 2, {2, 2}}, {1, 1.75F, {2, 9}}, {1.25F, 1.75F, {2, 9}}};
    test_random random = {1};
    for (int i = 0; i < 2 * LMB_COUNT_OF(cases); i++) {
        const float from = cases[i / 2].from;
        float values[4 * 12];
        const lmb_curve whole = make_kinked((lmb_channel)(i % 2), &random, values);
        sketch figure;
        lmb_source_clip *clip = make_sketch(&figure, STILT, 3);
        add_curve(&figure, 0, whole);
        assert_true(lmb_cut_clip(&figure.source, clip, from, cases[i / 2].to));
        assert_int_equal(clip->tracks[0].curve.key_count, cases[i / 2].key_counts[i % 2]);
        for (int step = 0; step <= 100; step++) {
            const float seconds = clip->seconds * (float)step / 100;
            float actual[4];
            float expected[4];
            lmb_curve_evaluate(&clip->tracks[0].curve, seconds, actual);
            lmb_curve_evaluate(&whole, from + seconds, expected);
            for (int part = 0; part < lmb_channel_width(whole.channel); part++) {
                assert_near(actual[part], expected[part], 1e-4);
            }
        }
        release_sketch(&figure);
    }
}

static void retiming_changes_tangents_events_and_the_frame_rate(void **state) {
    (void)state;
    sketch figure;
    lmb_source_clip *clip = make_sketch(&figure, STILT, 1);
    clip->frame_rate = 24;
    add_curve(&figure, 0,
              (lmb_curve){LMB_CHANNEL_MORPH_WEIGHT, LMB_INTERPOLATION_CUBIC, 1, ZEROS,
                          (float[]){1, 2, 3}});
    char name[] = "step";
    assert_true(lmb_add_event(&figure.source, clip, name, 1));
    name[0] = '\0';
    assert_true(lmb_retime_clip(&figure.source, clip, 4));
    assert_vec3_near(*(const lmb_vec3 *)clip->tracks[0].curve.values, vec3(4, 2, 12), 0);
    assert_string_equal(clip->events[0].name, "step");
    assert_near(clip->events[0].seconds, 0.25, 0);
    assert_near(clip->frame_rate, 96, 0);
    release_sketch(&figure);
}

static void a_map_moves_values_but_not_tangents_and_keeps_rotations_of_unit_length(void **state) {
    (void)state;
    lmb_arena arena = {0};
    static const lmb_matrix matrix = {{{2, 0, 0, 1}, {0, 2, 0, 0}, {0, 0, 2, 0}}};
    lmb_curve curve = {LMB_CHANNEL_TRANSLATION, LMB_INTERPOLATION_CUBIC, 2, ZEROS, ZEROS};
    assert_true(lmb_map_vectors(&arena, &curve, &matrix));
    for (int i = 0; i < 6; i++) {
        assert_near(curve.values[3 * i], i == 1 || i == 4, 0);
    }
    curve = (lmb_curve){LMB_CHANNEL_ROTATION, LMB_INTERPOLATION_LINEAR, 1, ZEROS,
                        (float[]){0, 0, 0, 2}};
    assert_true(lmb_map_rotations(&arena, &curve, LMB_QUAT_IDENTITY, LMB_QUAT_IDENTITY));
    assert_near(curve.values[3], 1, 1e-6);
    lmb_arena_release(&arena);
}

/* As the three channels of each joint of a baked clip do. */
static void times_that_tracks_share_take_room_once(void **state) {
    (void)state;
    static const float times[3][2] = {{0, 40}, {1, 41}, {2, 42}};
    lmb_curve curves[7];
    for (int i = 0; i < LMB_COUNT_OF(curves); i++) {
        curves[i] = (lmb_curve){LMB_CHANNEL_MORPH_WEIGHT, LMB_INTERPOLATION_CUBIC, 2,
                                times[lmb_min_int(i, 5) % 3], ZEROS};
    }
    size_t sizes[2];
    for (int i = 0; i < 2; i++) {
        sketch figure;
        make_sketch(&figure, STILT, 42);
        lmb_times corners;
        assert_true(
            lmb_corner_times(&figure.source, &figure.scratch, 42, curves, i ? 7 : 3, &corners));
        sizes[i] = figure.scratch.size;
        release_sketch(&figure);
    }
    assert_int_equal(sizes[1], sizes[0]);
}

static bool find_lineage_times(sketch *figure, int joint, lmb_times *times) {
    const lmb_source *source = &figure->source;
    lmb_lineage lineage;
    return lmb_find_lineage(source, source->clips, joint, &figure->scratch, &lineage) &&
           lmb_lineage_times(source, source->clips, &lineage, NULL, &figure->scratch, times);
}

static void a_joints_path_has_the_corners_of_all_that_moves_its_origin(void **state) {
    (void)state;
    sketch figure;
    make_sketch(&figure, STILT, 1);
    static const float moving[] = {0, 0, 0, 1, 1, 0, 0, 0};
    for (int i = 0; i < 6; i++) {
        add_keys(&figure, i / 3, (lmb_channel)(i % 3), 2, (float[]){0, (float)(i + 1) / 8},
                 i == 2 ? ZEROS : moving);
    }
    lmb_times times = {0};
    assert_true(find_lineage_times(&figure, 1, &times));
    assert_times(times, 5, (float[]){0, 0.125F, 0.25F, 0.5F, 1});
    release_sketch(&figure);
}

/* 140 seconds of a cubic curve have 16,801 corners, at each of which 4,096 joints would be posed.
 */
static void a_long_path_at_the_end_of_a_long_chain_is_refused(void **state) {
    (void)state;
    sketch figure;
    make_sketch(&figure, STILT, 140);
    for (int joint = 2; joint < 4096; joint++) {
        add_bones(&figure, 1, joint - 1, vec3(0, 0, 0));
    }
    add_curve(&figure, 0,
              (lmb_curve){LMB_CHANNEL_TRANSLATION, LMB_INTERPOLATION_CUBIC, 2, (float[]){0, 140},
                          (float[18]){[12] = 1}});
    lmb_times times;
    assert_fails(find_lineage_times(&figure, 4095, &times), &figure.error, LMB_ERROR_LIMIT, "keys");
    release_sketch(&figure);
}

/* The times count as a track. */
static void resampling_may_reach_the_limit_of_keys_exactly(void **state) {
    (void)state;
    sketch figure;
    make_sketch(&figure, STILT, 1);
    add_bones(&figure, 4093, 0, vec3(0, 0, 0));
    for (int joint = 0; joint < 4095; joint++) {
        add_slide(&figure, joint, vec3(0, 0, 0));
    }
    const int rate = LMB_MAX_KEYS / 4096;
    assert_fails(lmb_resample_clips(&figure.source, (float)rate + 1), &figure.error,
                 LMB_ERROR_ARGUMENT, "past the limit");
    assert_true(lmb_resample_clips(&figure.source, (float)rate));
    release_sketch(&figure);
}

static void a_cut_rotation_keeps_its_length_on_the_way_to_and_from_its_own_keys(void **state) {
    (void)state;
    test_random random = {1};
    float values[4 * 12];
    sketch figure;
    lmb_source_clip *clip = make_sketch(&figure, STILT, 3);
    add_curve(&figure, 0, make_kinked(LMB_CHANNEL_ROTATION, &random, values));
    assert_true(lmb_cut_clip(&figure.source, clip, 0.25F, 2.75F));
    /* The whole piece lies between keys 8 and 9, and keeps its tangents. */
    const lmb_quat *keys = (const lmb_quat *)clip->tracks[0].curve.values + 3 * 8;
    assert_near(lmb_quat_dot(keys[0], keys[1]), 0, 1e-6);
    assert_memory_equal(&keys[1], values + 16, 4 * sizeof *keys);
    assert_near(lmb_quat_dot(keys[4], keys[5]), 0, 1e-6);
    release_sketch(&figure);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_frame_rate_is_the_one_that_the_densest_keys_keep_to),
        cmocka_unit_test(the_last_frame_may_be_short_but_is_no_sliver),
        cmocka_unit_test(corners_are_keys_ends_and_the_instants_before_jumps),
        cmocka_unit_test(a_key_is_at_rest_to_a_hundred_thousandth),
        cmocka_unit_test(events_go_by_time_then_as_added_and_are_not_repeated),
        cmocka_unit_test(adding_an_event_to_a_long_list_frees_the_old_list),
        cmocka_unit_test(resampling_leaves_steps_and_gives_a_still_track_one_key),
        cmocka_unit_test(a_key_that_is_on_a_cut_but_for_rounding_is_moved_onto_it),
        cmocka_unit_test(both_keys_of_a_jump_are_moved_onto_the_end_of_a_cut),
        cmocka_unit_test(a_rotation_may_be_cut_where_it_passes_through_zero),
        cmocka_unit_test(a_cut_keeps_its_own_events_and_only_a_whole_clip_stays_a_loop),
        cmocka_unit_test(a_cut_follows_a_cubic_curve_with_kinks),
        cmocka_unit_test(retiming_changes_tangents_events_and_the_frame_rate),
        cmocka_unit_test(a_map_moves_values_but_not_tangents_and_keeps_rotations_of_unit_length),
        cmocka_unit_test(times_that_tracks_share_take_room_once),
        cmocka_unit_test(a_joints_path_has_the_corners_of_all_that_moves_its_origin),
        cmocka_unit_test(a_long_path_at_the_end_of_a_long_chain_is_refused),
        cmocka_unit_test(resampling_may_reach_the_limit_of_keys_exactly),
        cmocka_unit_test(a_cut_rotation_keeps_its_length_on_the_way_to_and_from_its_own_keys),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* Which keys and tracks are left by reducing, at a tolerance of 1 mm. */
#include "sketch.h"
#include "source/edit/reduce.h"

static const float TOLERANCE = 0.001F;

/* The search ends a quarter of an octave below the tolerance, at best. */
static const float ALLOWANCE = 0.0008409F;

/* To the corner of the box, 3 cm each way, that stands in for a joint's skin. */
static const float BARE_REACH = 0.05196F;

/* Nine keys lie on a roof of that height. */
static void add_roof(sketch *figure, int target, lmb_channel channel, float height) {
    const int width = lmb_channel_width(channel);
    float times[9];
    float values[9 * 4] = {0};
    for (int key = 0; key < 9; key++) {
        float *value = &values[key * width];
        times[key] = (float)key / 8;
        value[width - 1] = channel == LMB_CHANNEL_ROTATION ? 1 : 0;
        value[0] = height * (1 - fabsf(2 * times[key] - 1));
    }
    add_keys(figure, target, channel, 9, times, values);
}

static void reduce(sketch *figure) {
    assert_true(lmb_reduce_keys(&figure->source, TOLERANCE, &figure->scratch));
}

static int keys_of(const sketch *figure, int track) {
    return figure->source.clips[0].tracks[track].curve.key_count;
}

typedef struct roof_case {
    int target;
    lmb_channel channel;
    float limit; /* the lowest roof whose ridge is kept */
    float root_scale;
    bool is_unitless, has_skin, has_prop, has_frown, is_alone, moves_one_vertex;
} roof_case;

static void make_roof_case(sketch *figure, const roof_case *roof, float height) {
    static const lmb_vec3 prop[] = {{-2, -1, -2}, {0, 0, 0}, {1, 0.5F, 1}};
    make_sketch(figure, BIPED, 1);
    figure->source.joints[0].rest.scale = lmb_vec3_scale(vec3(1, 1, 1), roof->root_scale);
    figure->source.is_unitless = roof->is_unitless;
    add_roof(figure, roof->target, roof->channel, height);
    if (roof->has_skin) {
        add_triangle(figure);
    }
    if (roof->is_alone) {
        figure->source.joint_count = 1;
    }
    if (roof->moves_one_vertex) {
        lmb_source_mesh *mesh = figure->source.meshes;
        lmb_source_shape shape = *mesh->shapes;
        shape.count = 1;
        mesh->shapes = lmb_arena_copy(&figure->source.arena, &shape, 1, sizeof shape);
    }
    if (roof->has_prop) {
        hang_triangle(figure, 1)->positions = prop;
    }
    if (roof->has_frown) {
        assert_non_null(lmb_source_add_morph(&figure->source, "frown"));
        add_roof(figure, 1, LMB_CHANNEL_MORPH_WEIGHT, 1);
    }
}

static void a_key_is_kept_if_the_skin_would_move_too_far_without_it(void **state) {
    (void)state;
    const roof_case cases[] = {
        {0, LMB_CHANNEL_TRANSLATION, ALLOWANCE, .root_scale = 10},
        {1, LMB_CHANNEL_TRANSLATION, ALLOWANCE / 10, .root_scale = 10},
        {1, LMB_CHANNEL_TRANSLATION, ALLOWANCE * 10, .root_scale = 0.1F},
        {1, LMB_CHANNEL_TRANSLATION, ALLOWANCE, .root_scale = 0},
        {0, LMB_CHANNEL_TRANSLATION, ALLOWANCE / 1.8F, 1, .is_unitless = true},
        /* The quaternion has half of the angle. */
        {0, LMB_CHANNEL_ROTATION, ALLOWANCE / 2 / (sqrtf(2) + BARE_REACH), .root_scale = 1},
        {1, LMB_CHANNEL_ROTATION, ALLOWANCE / 2 / BARE_REACH, .root_scale = 10},
        {1, LMB_CHANNEL_ROTATION, ALLOWANCE / 2 / BARE_REACH, 1, .is_unitless = true},
        {0, LMB_CHANNEL_ROTATION, ALLOWANCE / 2 / BARE_REACH, 1, .is_alone = true},
        {1, LMB_CHANNEL_ROTATION, ALLOWANCE / 2 / 3, 1, .has_prop = true},
        {2, LMB_CHANNEL_ROTATION, ALLOWANCE / 2 / 0.5F, 1, .has_skin = true},
        /* Morphs share a quarter of the tolerance. One with no shape counts as moving 3 cm. */
        {0, LMB_CHANNEL_MORPH_WEIGHT, TOLERANCE / 4 / 0.03F, .root_scale = 1},
        {0, LMB_CHANNEL_MORPH_WEIGHT, TOLERANCE / 8 / 0.03F, 1, .has_frown = true},
        {0, LMB_CHANNEL_MORPH_WEIGHT, TOLERANCE / 4, 1, .has_skin = true},
        {0, LMB_CHANNEL_MORPH_WEIGHT, TOLERANCE / 4 / 0.9F, 1, .has_skin = true,
         .moves_one_vertex = true},
        {0, LMB_CHANNEL_TRANSLATION, ALLOWANCE * 3 / 4, 1, .has_frown = true},
    };
    for (int i = 0; i < 2 * LMB_COUNT_OF(cases); i++) {
        sketch figure;
        make_roof_case(&figure, &cases[i / 2], cases[i / 2].limit * (i % 2 ? 1.01F : 0.99F));
        reduce(&figure);
        assert_int_equal(keys_of(&figure, 0), 2 + i % 2);
        release_sketch(&figure);
    }
}

/* Each joint of a chain of four has the same roof, and a joint apart has a lower one. */
static void errors_add_up_along_a_limb(void **state) {
    (void)state;
    static const sketch_joint joints[] = {{"apart", .parent = -1}, {"a", .parent = -1},
                                          {"b", .parent = 1},      {"c", .parent = 2},
                                          {"d", .parent = 3},      {0}};
    static const struct {
        float height, apart;
        int count;
    } cases[] = {{0.00024F, 0.0008F, 2}, {0.00026F, 0.00024F, 3}, {0.0003F, 0.00029F, 3}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        sketch figure;
        make_sketch(&figure, joints, 1);
        for (int joint = 0; joint < 5; joint++) {
            add_roof(&figure, joint, LMB_CHANNEL_TRANSLATION,
                     joint ? cases[i].height : cases[i].apart);
        }
        reduce(&figure);
        for (int joint = 0; joint < 5; joint++) {
            assert_int_equal(keys_of(&figure, joint), joint ? cases[i].count : 2);
        }
        release_sketch(&figure);
    }
}

/* Three joints in one place swell alike. One corner of the box of the last one's skin is 3 m away,
 * and the others at most 2.87 m. */
static void errors_are_measured_at_every_corner_of_a_joints_skin(void **state) {
    (void)state;
    static const sketch_joint joints[] = {
        {"a", .parent = -1}, {"b", .parent = 0}, {"c", .parent = 1}, {0}};
    for (int i = 0; i < 16; i++) {
        const lmb_vec3 far = lmb_box_corner((lmb_box){{-2, -1, -2}, {2, 1, 2}}, i / 2);
        const lmb_vec3 prop[] = {far, lmb_vec3_scale(far, -0.5F), {0, 0, 0}};
        const float height = TOLERANCE / 3 / 3 * (i % 2 ? 1.02F : 0.98F);
        lmb_vec3 scales[5];
        for (int key = 0; key < 5; key++) {
            scales[key] = lmb_vec3_scale(vec3(1, 1, 1), key == 2  ? 1 + height
                                                        : key % 2 ? 1 + height / 2
                                                                  : 1);
        }
        sketch figure;
        make_sketch(&figure, joints, 4);
        hang_triangle(&figure, 2)->positions = prop;
        for (int joint = 0; joint < 3; joint++) {
            add_keys(&figure, joint, LMB_CHANNEL_SCALE, 5, (float[]){0, 1, 2, 3, 4}, scales);
        }
        reduce(&figure);
        assert_int_equal(keys_of(&figure, 2), 2 + i % 2);
        release_sketch(&figure);
    }
}

static void no_tolerance_takes_the_ends_of_a_track(void **state) {
    (void)state;
    sketch figure;
    make_sketch(&figure, STILT, 1);
    add_roof(&figure, 1, LMB_CHANNEL_ROTATION, 0.1F);
    assert_true(lmb_reduce_keys(&figure.source, FLT_MAX, &figure.scratch));
    assert_int_equal(keys_of(&figure, 0), 2);
    release_sketch(&figure);
}

static void what_is_tiny_at_rest_and_large_in_a_clip_loses_only_needless_keys(void **state) {
    (void)state;
    sketch figure;
    make_sketch(&figure, STILT, 1);
    figure.source.joints[0].rest.scale = vec3(0.001F, 0.001F, 0.001F);
    add_roof(&figure, 1, LMB_CHANNEL_TRANSLATION, 1 / 512.0F);
    add_keys(&figure, 0, LMB_CHANNEL_SCALE, 1, (float[]){0}, (float[]){1, 1, 1});
    reduce(&figure);
    assert_int_equal(keys_of(&figure, 0), 3);
    release_sketch(&figure);
}

/* Ramer-Douglas-Peucker, plainly: splits each run between kept keys at its worst, until none is too
 * far off. */
static void mark_keys(const lmb_curve *curve, float limit, bool *is_kept) {
    const float *times = curve->times;
    const float *values = curve->values;
    is_kept[0] = is_kept[curve->key_count - 1] = true;
    for (int from = 0; from < curve->key_count - 1;) {
        int to = from + 1;
        while (!is_kept[to]) {
            to++;
        }
        const bool holds =
            curve->interpolation == LMB_INTERPOLATION_STEP || times[to] == times[from];
        const float slope = holds ? 0 : (values[to] - values[from]) / (times[to] - times[from]);
        int worst = to;
        float widest = limit;
        for (int key = from + 1; key < to; key++) {
            const float gap =
                fabsf(values[from] + slope * (times[key] - times[from]) - values[key]);
            worst = gap > widest ? key : worst;
            widest = lmb_max(gap, widest);
        }
        is_kept[worst] = true;
        from = worst == to ? to : from;
    }
}

static void keys_are_chosen_as_by_ramer_douglas_and_peucker(void **state) {
    (void)state;
    enum {
        KEYS = 60
    };
    test_random random = {1};
    for (int round = 0; round < 30; round++) {
        float times[KEYS] = {0.125F};
        float values[KEYS] = {0};
        for (int key = 1; key < KEYS; key++) {
            const float leap = random_int(&random, 12) ? 0.002F : 0.03F;
            times[key] = times[key - 1] + (float)random_int(&random, 3) / 32;
            values[key] = values[key - 1] + random_float(&random, -leap, leap);
        }
        const lmb_curve whole = {LMB_CHANNEL_MORPH_WEIGHT, (lmb_interpolation)(round % 2), KEYS,
                                 times, values};
        bool is_kept[KEYS] = {false};
        mark_keys(&whole, TOLERANCE / 4 / 0.03F, is_kept);
        sketch figure;
        const lmb_source_clip *clip = make_sketch(&figure, STILT, times[KEYS - 1]);
        add_curve(&figure, 0, whole);
        reduce(&figure);
        int count = 0;
        for (int key = 0; key < KEYS; key++) {
            if (is_kept[key]) {
                assert_near(clip->tracks[0].curve.times[count], times[key], 0);
                assert_near(clip->tracks[0].curve.values[count++], values[key], 0);
            }
        }
        assert_int_equal(keys_of(&figure, 0), count);
        release_sketch(&figure);
    }
}

static void runs_are_limited_and_keys_go_only_if_that_saves_room(void **state) {
    (void)state;
    static const struct {
        int count, ridge, left;
    } cases[] = {{257, 256, 2}, {258, 257, 3}, {3, 2, 2}, {6, 2, 6}, {7, 1, 3}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        float times[258];
        float values[258];
        for (int key = 0; key < cases[i].count; key++) {
            times[key] = (float)key;
            values[key] = fabsf((float)(key - cases[i].ridge));
        }
        sketch figure;
        make_sketch(&figure, STILT, (float)cases[i].count);
        add_keys(&figure, 0, LMB_CHANNEL_MORPH_WEIGHT, cases[i].count, times, values);
        reduce(&figure);
        assert_int_equal(keys_of(&figure, 0), cases[i].left);
        release_sketch(&figure);
    }
}

static void a_cubic_curve_keeps_a_key_that_is_in_line(void **state) {
    (void)state;
    sketch figure;
    make_sketch(&figure, STILT, 1);
    add_curve(&figure, 0,
              (lmb_curve){LMB_CHANNEL_MORPH_WEIGHT, LMB_INTERPOLATION_CUBIC, 3,
                          (float[]){0, 0.5F, 1}, (float[]){0, 0, 0, 0, 1, 0, 0, 2, 0}});
    reduce(&figure);
    assert_int_equal(keys_of(&figure, 0), 3);
    release_sketch(&figure);
}

static void a_track_that_is_at_rest_in_every_clip_goes(void **state) {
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
    add_keys(&figure, 0, LMB_CHANNEL_MORPH_WEIGHT, 1, (float[]){0}, (float[]){0});
    reduce(&figure);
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

static void a_track_that_only_the_first_clip_moves_stays(void **state) {
    (void)state;
    sketch figure;
    const lmb_source_clip *clip = make_sketch(&figure, STILT, 1);
    add_slide(&figure, 0, vec3(0, 0, 0));
    add_slide(&figure, 1, vec3(1, 0, 0));
    reduce(&figure);
    assert_int_equal(clip->track_count, 1);
    assert_int_equal(clip->tracks[0].target, 1);
    release_sketch(&figure);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_key_is_kept_if_the_skin_would_move_too_far_without_it),
        cmocka_unit_test(errors_add_up_along_a_limb),
        cmocka_unit_test(errors_are_measured_at_every_corner_of_a_joints_skin),
        cmocka_unit_test(no_tolerance_takes_the_ends_of_a_track),
        cmocka_unit_test(what_is_tiny_at_rest_and_large_in_a_clip_loses_only_needless_keys),
        cmocka_unit_test(keys_are_chosen_as_by_ramer_douglas_and_peucker),
        cmocka_unit_test(runs_are_limited_and_keys_go_only_if_that_saves_room),
        cmocka_unit_test(a_cubic_curve_keeps_a_key_that_is_in_line),
        cmocka_unit_test(a_track_that_is_at_rest_in_every_clip_goes),
        cmocka_unit_test(a_track_that_only_the_first_clip_moves_stays),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

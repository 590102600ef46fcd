/* The keys that curves become, where glTF does not allow the curves' own. */
#include "formats/gltf/write/keys.h"
#include "gltf/checks.h"

#define FLOATS(...) ((const float[]){__VA_ARGS__})
#define ASSERT_FLOATS(actual, ...)                                                                 \
    assert_memory_equal(actual, FLOATS(__VA_ARGS__), sizeof FLOATS(__VA_ARGS__))

static const float BELOW_ONE = 1 - 0x1p-24F;

static lmb_curve weights(lmb_interpolation interpolation, int count, const float *times,
                         const float *values) {
    return (lmb_curve){LMB_CHANNEL_MORPH_WEIGHT, interpolation, count, times, values};
}

/* For a clip of 2 seconds. Release the test's source afterwards. */
static lmb_curve make_keys(test_source *test, const lmb_curve *curves, int count) {
    lmb_source *source = start_source(test, "keys");
    const glb_output output = {.source = source, .arena = &source->arena};
    lmb_curve keys;
    assert_true(lmb_glb_make_keys(&output, (glb_curves){curves, count, 2, false}, &keys));
    return keys;
}

static void the_first_key_of_a_jump_moves_back_if_there_is_room(void **state) {
    (void)state;
    for (int has_room = 0; has_room < 2; has_room++) {
        const lmb_curve curve =
            weights(LMB_INTERPOLATION_LINEAR, 4, FLOATS(0, has_room ? 0.5F : BELOW_ONE, 1, 1),
                    FLOATS(2, 3, 4, 5));
        test_source test;
        const lmb_curve keys = make_keys(&test, &curve, 1);
        assert_int_equal(keys.key_count, 3 + has_room);
        ASSERT_FLOATS(keys.times + 1 + has_room, BELOW_ONE, 1);
        ASSERT_FLOATS(keys.values + 1 + has_room, has_room ? 4 : 3, 5);
        lmb_source_release(&test.source);
    }
}

/* In floats, 1e8 + (1 - 1e8) is 0. */
static void a_key_keeps_its_value_beside_a_far_larger_one(void **state) {
    (void)state;
    const lmb_curve curve =
        weights(LMB_INTERPOLATION_CUBIC, 2, FLOATS(0, 1), FLOATS(0, 1e8F, 0, 0, 1, 0));
    test_source test;
    const lmb_curve keys = make_keys(&test, &curve, 1);
    assert_int_equal(keys.key_count, 2);
    assert_true(keys.values[1] == 1e8F && keys.values[4] == 1);
    lmb_source_release(&test.source);
}

static void a_curve_of_one_key_does_not_choose_the_interpolation(void **state) {
    (void)state;
    for (int i = 0; i < 3; i++) {
        const lmb_curve curves[] = {weights(LMB_INTERPOLATION_STEP, 2, FLOATS(0, 1), FLOATS(2, 3)),
                                    weights((lmb_interpolation)i, 1, FLOATS(0), FLOATS(7, 7, 7))};
        test_source test;
        const lmb_curve keys = make_keys(&test, curves, 2);
        assert_true(keys.interpolation == LMB_INTERPOLATION_STEP && keys.key_count == 2);
        ASSERT_FLOATS(keys.values, 2, 7, 3, 7);
        lmb_source_release(&test.source);
    }
}

/* The first two share their times, of which the first has fewer. The third is t^2. A key is the
 * slopes before it, the values, and the slopes after it. */
static void morphs_get_all_their_times_and_the_slopes_there(void **state) {
    (void)state;
    const float *times = FLOATS(0, 1, 2);
    const lmb_curve curves[] = {
        weights(LMB_INTERPOLATION_STEP, 1, times, FLOATS(7)),
        weights(LMB_INTERPOLATION_LINEAR, 3, times, FLOATS(0, 3, 8)),
        weights(LMB_INTERPOLATION_CUBIC, 2, FLOATS(0, 2), FLOATS(0, 0, 0, 4, 4, 0))};
    test_source test;
    const lmb_curve keys = make_keys(&test, curves, 3);
    assert_true(keys.interpolation == LMB_INTERPOLATION_CUBIC && keys.key_count == 3);
    ASSERT_FLOATS(keys.times, 0, 1, 2);
    ASSERT_FLOATS(keys.values + 9, 0, 3, 2, 7, 3, 1, 0, 5, 2);
    lmb_source_release(&test.source);
}

/* Each is a line from 0, but for the last, which is cubic and still. */
static void many_curves_lie_side_by_side_in_each_key(void **state) {
    (void)state;
    enum {
        COUNT = 100
    };
    lmb_vec3 ends[COUNT][2] = {0};
    lmb_curve curves[COUNT];
    const float *times = FLOATS(0, 2);
    for (int i = 0; i < COUNT - 1; i++) {
        ends[i][1] = vec3((float)i, 2, 4);
        curves[i] = (lmb_curve){LMB_CHANNEL_SCALE, LMB_INTERPOLATION_LINEAR, 2, times,
                                (const float *)ends[i]};
    }
    curves[COUNT - 1] =
        (lmb_curve){LMB_CHANNEL_SCALE, LMB_INTERPOLATION_CUBIC, 2, times, FLOATS([17] = 0)};
    test_source test;
    const lmb_curve keys = make_keys(&test, curves, COUNT);
    assert_int_equal(keys.key_count, 2);
    ASSERT_FLOATS(keys.times, 0, 2);
    const lmb_vec3 *last = (const lmb_vec3 *)keys.values + 3 * COUNT;
    for (int i = 0; i < COUNT; i++) {
        assert_vec3_near(last[i], lmb_vec3_scale(ends[i][1], 0.5F), 0);
        assert_vec3_near(last[COUNT + i], ends[i][1], 0);
    }
    lmb_source_release(&test.source);
}

/* With no tangents, a span eases from one key to the next by 3 t^2 - 2 t^3. Only the first key is
 * of another length than 1. */
static void a_cubic_rotation_of_another_length_becomes_64_lines_for_each_span(void **state) {
    (void)state;
    static const float values[36] = {[7] = 2, [18] = 1, [31] = 1};
    const lmb_curve curve = {LMB_CHANNEL_ROTATION, LMB_INTERPOLATION_CUBIC, 3, FLOATS(0, 1, 2),
                             values};
    test_source test;
    const lmb_curve keys = make_keys(&test, &curve, 1);
    assert_true(keys.interpolation == LMB_INTERPOLATION_LINEAR && keys.key_count == 129);
    for (int i = 0; i <= 128; i++) {
        const float t = (float)(i <= 64 ? i : 128 - i) / 64;
        const float z = t * t * (3 - 2 * t);
        const float w = (1 - z) * (i <= 64 ? 2.0F : 1.0F);
        assert_near(keys.times[i], i / 64.0, 0);
        assert_near(keys.values[4 * i + 2], z / hypotf(z, w), 1e-5);
        assert_near(keys.values[4 * i + 3], w / hypotf(z, w), 1e-5);
    }
    lmb_source_release(&test.source);
}

static void a_cubic_rotation_of_unit_length_keeps_its_keys(void **state) {
    (void)state;
    static const float values[24] = {[7] = 1, [10] = 3, [14] = 5, [18] = 1};
    const lmb_curve curve = {LMB_CHANNEL_ROTATION, LMB_INTERPOLATION_CUBIC, 2, FLOATS(0, 1),
                             values};
    test_source test;
    const lmb_curve keys = make_keys(&test, &curve, 1);
    assert_true(keys.interpolation == LMB_INTERPOLATION_CUBIC && keys.key_count == 2);
    for (int i = 4; i < 20; i++) {
        assert_near(keys.values[i], values[i], 0);
    }
    lmb_source_release(&test.source);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_first_key_of_a_jump_moves_back_if_there_is_room),
        cmocka_unit_test(a_key_keeps_its_value_beside_a_far_larger_one),
        cmocka_unit_test(a_curve_of_one_key_does_not_choose_the_interpolation),
        cmocka_unit_test(morphs_get_all_their_times_and_the_slopes_there),
        cmocka_unit_test(many_curves_lie_side_by_side_in_each_key),
        cmocka_unit_test(a_cubic_rotation_of_another_length_becomes_64_lines_for_each_span),
        cmocka_unit_test(a_cubic_rotation_of_unit_length_keeps_its_keys),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

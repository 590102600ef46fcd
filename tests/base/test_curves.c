/* Curves, against the polynomials and steps that their keys stand for. */
#include "base/curve.h"
#include "support/support.h"

static float cubic(int axis, float t) {
    return t * t * t - (float)(axis + 2) * t * t + (float)axis;
}

static float slope(int axis, float t) {
    return 3 * t * t - 2 * (float)(axis + 2) * t;
}

static void keys_on_a_cubic_with_its_slopes_give_that_cubic(void **state) {
    (void)state;
    static const float times[] = {0.5F, 1, 3};
    float values[3][3][3];
    for (int i = 0; i < 9; i++) {
        values[i / 3][0][i % 3] = i / 3 == 0 ? 99 : slope(i % 3, times[i / 3]);
        values[i / 3][1][i % 3] = cubic(i % 3, times[i / 3]);
        values[i / 3][2][i % 3] = i / 3 == 2 ? 99 : slope(i % 3, times[i / 3]);
    }
    const lmb_curve curve = {LMB_CHANNEL_SCALE, LMB_INTERPOLATION_CUBIC, 3, times,
                             (const float *)values};
    for (int step = 0; step < 30; step++) {
        float value[4];
        lmb_curve_evaluate(&curve, (float)step / 8, value);
        for (int axis = 0; axis < 3; axis++) {
            assert_near(value[axis], cubic(axis, lmb_clamp((float)step / 8, 0.5F, 3)), 1e-5);
        }
    }
}

static void rotations_come_out_of_unit_length(void **state) {
    (void)state;
    const lmb_curve curve = {LMB_CHANNEL_ROTATION, LMB_INTERPOLATION_STEP, 1, (const float[]){0},
                             (const float[]){1, -2, 2, 4}};
    float value[4];
    lmb_curve_evaluate(&curve, 0, value);
    for (int i = 0; i < 4; i++) {
        assert_near(value[i], curve.values[i] / 5, 1e-6);
    }
}

static void at_a_jump_the_later_key_wins_with_or_without_a_search(void **state) {
    (void)state;
    const lmb_curve curve = {LMB_CHANNEL_MORPH_WEIGHT, LMB_INTERPOLATION_LINEAR, 5,
                             (const float[]){1, 2, 2, 3, 3}, (const float[]){2, 4, 10, 20, -1}};
    static const float expected[] = {2, 2, 2, 3, 10, 15, -1, -1};
    int key = 0;
    for (int half = 0; half < LMB_COUNT_OF(expected); half++) {
        float value[4];
        lmb_curve_evaluate(&curve, (float)half / 2, value);
        assert_near(value[0], expected[half], 0);
        lmb_curve_advance(&curve, (float)half / 2, &key, value);
        assert_near(value[0], expected[half], 0);
    }
}

static void sorted_times_are_each_there_once(void **state) {
    (void)state;
    float times[] = {3, 1, 2, 1, -1, 3, 3};
    assert_int_equal(lmb_sort_times(times, 0), 0);
    assert_int_equal(lmb_sort_times(times, LMB_COUNT_OF(times)), 4);
    assert_memory_equal(times, ((const float[]){-1, 1, 2, 3}), 4 * sizeof(float));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(keys_on_a_cubic_with_its_slopes_give_that_cubic),
        cmocka_unit_test(rotations_come_out_of_unit_length),
        cmocka_unit_test(at_a_jump_the_later_key_wins_with_or_without_a_search),
        cmocka_unit_test(sorted_times_are_each_there_once),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

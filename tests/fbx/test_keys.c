/* The keys of one curve as they are read and extended, before anything samples them. */
#include "base/limits.h"
#include "fbx/fixture.h"
#include "formats/fbx/curve.h"

#define PLAIN "0,0,0,0"
#define PRE(type) "Pre-Extrapolation: { Type: " type " }\n"
#define POST(type) "Post-Extrapolation: { Type: " type " }\n"

static fbx_curve curve;

static const fbx_record *curve_record(void) {
    return lmb_fbx_child(loaded_scene.file, &loaded_scene.file->root, "Curves")->children;
}

static bool try_keys(const char *record, const char *keys, double start_seconds) {
    load_scene((fbx_parts){.rest = formatted("Curves: { %s: {\n%s\n} }", record, keys)});
    return lmb_fbx_read_keys(&loaded_scene, curve_record(),
                             start_seconds * loaded_scene.ticks_per_second, &loaded.arena, &curve);
}

static void read_keys(const char *keys) {
    assert_true(try_keys("AnimationCurve", keys, 0));
}

static void extend(const char *keys, const char *beyond, double seconds) {
    read_keys(formatted("%s%s", keys, beyond));
    assert_true(
        lmb_fbx_extend_curve(&loaded_scene, curve_record(), seconds, &loaded.arena, &curve));
}

static void tension_continuity_and_bias_follow_kochanek_and_bartels(void **state) {
    (void)state;
    const double t = 0.25;
    const double c = 0.5;
    const double b = 0.125;
    const double past = (1 - t) * (1 + b) * 2;
    const double future = (1 - t) * (1 - b) * 5;
    read_keys(keys_at("0,1,2", "0,2,7", TCB, "0.25,0.5,0.125,0"));
    assert_near(curve.keys[1].in.slope, (past * (1 - c) + future * (1 + c)) / 2, 1e-6);
    assert_near(curve.keys[1].out.slope, (past * (1 + c) + future * (1 - c)) / 2, 1e-6);
    assert_near(curve.keys[0].out.slope, (1 - t) * (1 - b) * (1 - c) * 2, 1e-6);
    assert_near(curve.keys[2].in.slope, (1 - t) * (1 + b) * (1 - c) * 5, 1e-6);
}

/* Of the middle key of three, which are a second apart. */
static void automatic_slopes_lean_by_each_sides_bias_and_need_not_overshoot(void **state) {
    (void)state;
    static const struct {
        const char *values, *flags, *biases;
        float in, out;
    } cases[] = {{"0,1,4", AUTOMATIC, "1.0,-50.0,0,0", 2.5F, 2.01F},
                 {"0,1,4", AUTOMATIC, "-100.0,25.0,0,0", 1.75F, 1},
                 {"0,1,8", AUTOMATIC, "0.5,0.0,0,0", 4, 4.015F},
                 {"0,1,2", AUTOMATIC, "-700.0,-600.0,0,0", 1 + 40, 1 - 160},
                 {"0,1,10", AUTOMATIC_CLAMPED, PLAIN, 3, 3},
                 {"0,-1,-10", AUTOMATIC_CLAMPED, PLAIN, -3, -3},
                 {"0,-9,-10", AUTOMATIC_CLAMPED, PLAIN, -3, -3},
                 {"0,-2,-5", AUTOMATIC_CLAMPED, PLAIN, -2.5F, -2.5F},
                 {"0,0.125,0.5", AUTOMATIC_CLAMPED, PLAIN, 0.25F, 0.25F}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        read_keys(keys_at("0,1,2", cases[i].values, cases[i].flags, cases[i].biases));
        assert_near(curve.keys[1].in.slope, cases[i].in, 1e-5);
        assert_near(curve.keys[1].out.slope, cases[i].out, 1e-5);
    }
}

/* The third number is 20,000 in each of its halves. */
static void a_tangent_reaches_no_further_than_its_segment(void **state) {
    (void)state;
    read_keys(keys_at("0,1", "0,1", WEIGHTED, "0.0,0.0,1310740000,0"));
    assert_near(curve.keys[0].out.weight, 1, 0);
    assert_near(curve.keys[1].in.weight, 1, 0);
}

static void a_run_without_its_numbers_is_linear(void **state) {
    (void)state;
    read_keys(LIST(ARRAY("KeyTime", "0,1,2"), ARRAY("KeyValueFloat", "0,1,4"),
                   ARRAY("KeyAttrFlags", HOLD "," HOLD), ARRAY("KeyAttrRefCount", "1,2"),
                   ARRAY("KeyAttrDataFloat", "0,0,0,0, 0,0,0")));
    assert_int_equal(curve.keys[0].segment, FBX_HOLD);
    assert_int_equal(curve.keys[1].segment, FBX_LINEAR);
}

static void a_bad_key_is_named_by_its_number(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"Key: 0,nan,L, 1,0,L", "key 0 of a curve is not finite"},
        {"Key: 0,0,L, 1e999,0,L", "key 1 of a curve is not finite"},
        {"Key: 1,0,L, 0,0,L", "key 1 of a curve is earlier"},
        {"Key: 0,0,L, 2,0,L, 1,0,L", "key 2 of a curve is earlier"},
        {"Key: 0,0,L, 1,0,L, 2", "key 2 is cut short"}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        assert_fails(try_keys("Channel", cases[i][0], 0), &load_error, LMB_ERROR_DAMAGED,
                     cases[i][1]);
    }
}

static void keys_count_from_the_start_in_either_version(void **state) {
    (void)state;
    assert_true(try_keys("AnimationCurve", LINE(FOUR_SECONDS, "7"), 1));
    assert_near(curve.keys[0].seconds, 3, 0);
    assert_true(
        try_keys("Channel",
                 "Key: 0,0,L, 1,1,L, 2,2,L, 3,3,L, 4,4,L, 5,5,L, 6,6,L, " FOUR_SECONDS ",7,L", 1));
    assert_int_equal(curve.key_count, 8);
    assert_near(curve.keys[7].seconds, 3, 0);
}

static void a_step_says_which_side_it_holds_from_key_version_4004(void **state) {
    (void)state;
    static const struct {
        const char *keys;
        fbx_segment segment;
    } cases[] = {{"KeyVer: 4004\n Key: 0,1,C,n", FBX_HOLD_NEXT},
                 {"KeyVer: 4003\n Key: 0,1,C", FBX_HOLD},
                 {"KeyVer: 1\n Key: 0,1,C", FBX_HOLD},
                 {"KeyVer: 0\n Key: 0,1,C,n", FBX_HOLD_NEXT},
                 {"KeyVer: -7\n Key: 0,1,C,n", FBX_HOLD_NEXT},
                 {"KeyVer: 1e30\n Key: 0,1,C,n", FBX_HOLD_NEXT}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        assert_true(try_keys("Channel", cases[i].keys, 0));
        assert_int_equal(curve.keys[0].segment, cases[i].segment);
    }
}

/* The square of the time from 1 to 4 has the slopes 2 and 8. */
static void a_cubic_follows_both_its_slopes_and_is_flat_outside(void **state) {
    (void)state;
    read_keys(keys_at("1,4", "1,16", GIVEN, "2.0,8.0,0,0"));
    for (int i = 0; i <= 20; i++) {
        assert_near(lmb_fbx_curve_value(&curve, i / 4.0), pow(fmin(fmax(i / 4.0, 1), 4), 2), 1e-5);
    }
}

/* The curve rises from 1 to 4 between 4 and 6 seconds, in a take of 10. */
static void each_end_is_extended_in_its_own_way_as_far_as_the_take(void **state) {
    (void)state;
    static const struct {
        const char *beyond;
        double first, last;   /* the times of the outer keys */
        double before, after; /* at 0.5 and at 9.5 seconds */
    } cases[] = {{PRE("K"), 0, 6, -4.25, 4},
                 {POST("K"), 4, 10, 1, 9.25},
                 {PRE("A") POST("M"), 0, 10, -4.25, 3.25},
                 {PRE("R") POST("K"), 0, 10, 1.75, 9.25},
                 {PRE("K") POST("A"), 0, 10, -4.25, 9.25},
                 {PRE("M\n Repetition: 1") POST("A\n Repetition: 0"), 2, 6, 4, 4}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        extend(keys_at("4,6", "1,4", LINEAR, PLAIN), cases[i].beyond, 10);
        assert_near(curve.keys[0].seconds, cases[i].first, 0);
        assert_near(curve.keys[curve.key_count - 1].seconds, cases[i].last, 0);
        assert_near(lmb_fbx_curve_value(&curve, 0.5), cases[i].before, 1e-6);
        assert_near(lmb_fbx_curve_value(&curve, 9.5), cases[i].after, 1e-6);
    }
}

static void a_curve_that_fills_its_take_gains_no_keys(void **state) {
    (void)state;
    extend(keys_at("0,2", "1,4", LINEAR, PLAIN), PRE("K") POST("K"), 2);
    assert_int_equal(curve.key_count, 2);
}

static void a_jump_at_the_end_has_no_slope_to_keep(void **state) {
    (void)state;
    extend(keys_at("0,1,1", "0,1,4", LINEAR, PLAIN), POST("K"), 3);
    assert_near(lmb_fbx_curve_value(&curve, 2), 4, 0);
}

static void many_cycles_stay_in_order_and_count_as_work(void **state) {
    (void)state;
    read_keys(formatted("%s" PRE("M") POST("A"), keys_at("3.1,3.17", "1,4", LINEAR, PLAIN)));
    const int64_t steps = loaded_scene.file->steps_left;
    assert_true(lmb_fbx_extend_curve(&loaded_scene, curve_record(), 30, &loaded.arena, &curve));
    assert_true(steps - loaded_scene.file->steps_left >= curve.key_count);
    for (int i = 1; i < curve.key_count; i++) {
        assert_true(curve.keys[i].seconds >= curve.keys[i - 1].seconds);
    }
}

static void only_a_curve_that_never_changes_is_left_with_one_key(void **state) {
    (void)state;
    static const struct {
        const char *values, *flags, *slopes;
        int count;
    } cases[] = {{"2,2,2", LINEAR, PLAIN, 1},        {"2,2,2", GIVEN, PLAIN, 1},
                 {"2,2,2", HOLD_NEXT, PLAIN, 1},     {"2,2,3", LINEAR, PLAIN, 3},
                 {"2,2,2", GIVEN, "1.0,0.0,0,0", 3}, {"2,2,2", GIVEN, "0.0,1.0,0,0", 3}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        extend(keys_at("0,1,2", cases[i].values, cases[i].flags, cases[i].slopes), POST("R"), 2);
        assert_int_equal(curve.key_count, cases[i].count);
    }
    extend(LINE("", ""), POST("R"), 2);
    assert_int_equal(curve.key_count, 0);
}

static void a_key_that_holds_the_next_value_becomes_two_steps(void **state) {
    (void)state;
    extend(keys_at("0,1", "1,5", HOLD_NEXT, PLAIN), "", 2);
    assert_int_equal(curve.key_count, 3);
    assert_true(curve.keys[0].segment == FBX_HOLD && curve.keys[1].segment == FBX_HOLD);
    assert_near(lmb_fbx_curve_value(&curve, 0), 1, 0);
    assert_near(lmb_fbx_curve_value(&curve, 0.001), 5, 0);
}

/* The count is of the curve, its repeats and a key for each end. So many are still too much work.
 */
static void a_curve_may_repeat_up_to_the_limit_of_keys(void **state) {
    (void)state;
    for (int over = 0; over <= 1; over++) {
        read_keys(
            formatted(LINE("0,1", "0,1") POST("R\n Repetition: %d"), LMB_MAX_KEYS / 2 - 2 + over));
        assert_fails(lmb_fbx_extend_curve(&loaded_scene, curve_record(), 1, &loaded.arena, &curve),
                     &load_error, LMB_ERROR_LIMIT,
                     over ? "repeats to more than the limit" : "more work than the limit");
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(tension_continuity_and_bias_follow_kochanek_and_bartels),
        cmocka_unit_test(automatic_slopes_lean_by_each_sides_bias_and_need_not_overshoot),
        cmocka_unit_test(a_tangent_reaches_no_further_than_its_segment),
        cmocka_unit_test(a_run_without_its_numbers_is_linear),
        cmocka_unit_test(a_bad_key_is_named_by_its_number),
        cmocka_unit_test(keys_count_from_the_start_in_either_version),
        cmocka_unit_test(a_step_says_which_side_it_holds_from_key_version_4004),
        cmocka_unit_test(a_cubic_follows_both_its_slopes_and_is_flat_outside),
        cmocka_unit_test(each_end_is_extended_in_its_own_way_as_far_as_the_take),
        cmocka_unit_test(a_curve_that_fills_its_take_gains_no_keys),
        cmocka_unit_test(a_jump_at_the_end_has_no_slope_to_keep),
        cmocka_unit_test(many_cycles_stay_in_order_and_count_as_work),
        cmocka_unit_test(only_a_curve_that_never_changes_is_left_with_one_key),
        cmocka_unit_test(a_key_that_holds_the_next_value_becomes_two_steps),
        cmocka_unit_test(a_curve_may_repeat_up_to_the_limit_of_keys),
    };
    return run_in_every_form(tests, sizeof tests / sizeof *tests);
}

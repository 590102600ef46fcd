/* One curve: between its keys, beyond them, and as FBX 6 spells them. */
#include "fbx/fixture.h"

#include <stdio.h>

#define FLAT_BESIDE_EQUAL "4360"
#define THREE_TIMES "0," ONE_SECOND "," TWO_SECONDS
#define BEYOND(type)                                                                               \
    "Pre-Extrapolation: { Type: " type " }\nPost-Extrapolation: { Type: " type " }\n"

static void given_slopes_make_a_hermite_curve(void **state) {
    (void)state;
    load_curve(KEYS("0," TWO_SECONDS, "0,8", GIVEN, "0.0,12.0,0,0"));
    for (int frame = 0; frame <= 60; frame++) {
        assert_near(x_at((float)frame / 30), pow(frame / 30.0, 3), 1e-5);
    }
    assert_near(x_at(3), 8, 0);
}

static void weights_bend_time(void **state) {
    (void)state;
    /* Weights of 0.8 and 0.2 give the times 0, 0.8, 0.8, 1, and so 0.725 half way along. */
    load_curve(KEYS("0," FOUR_SECONDS, "0,1", WEIGHTED, "0.0,0.0,131080000,0"));
    assert_near(x_at(4 * 0.725F), 0.5, 1e-5);
}

static void automatic_and_tcb_slopes_come_from_the_neighbours(void **state) {
    (void)state;
    /* Half way, a Hermite segment is its middle plus an eighth of the difference of its slopes. */
    load_curve(KEYS("0," ONE_SECOND "," TWO_SECONDS, "0,1,4", AUTOMATIC, "0,0,0,0"));
    assert_near(x_at(0.5F), 0.5 + (1 - 2) / 8.0, 1e-6);
    load_curve(KEYS("0," ONE_SECOND "," TWO_SECONDS, "0,1,0.5", AUTOMATIC_CLAMPED, "0,0,0,0"));
    assert_near(x_at(0.5F), 0.5, 1e-6);
    load_curve(KEYS("0," ONE_SECOND "," TWO_SECONDS, "0,1,4", TCB, "0.5,0.0,0.0,0"));
    assert_near(x_at(0.5F), 0.5 + (0.5 - 1) / 8.0, 1e-6);
}

static void steps_jump_at_their_keys(void **state) {
    (void)state;
    load_curve(KEYS("0," ONE_SECOND "," TWO_SECONDS, "1,5,2", HOLD, "0,0,0,0"));
    assert_near(x_at(0.9999F), 1, 0);
    assert_near(x_at(1), 5, 0);
    assert_near(x_at(1.9999F), 5, 0);
    load_curve(KEYS("0," ONE_SECOND "," TWO_SECONDS, "1,5,2", HOLD_NEXT, "0,0,0,0"));
    assert_near(x_at(0), 1, 0);
    assert_near(x_at(0.001F), 5, 0);
    assert_near(x_at(1), 5, 0);
    assert_near(x_at(1.001F), 2, 0);
}

static void a_spike_between_frames_is_kept(void **state) {
    (void)state;
    load_curve(LINE("0,461861580,923723160," ONE_SECOND, "0,9,0,0"));
    assert_near(x_at(0.01F), 9, 1e-4);
}

static void curves_go_on_beyond_their_keys(void **state) {
    (void)state;
    static const struct {
        char type;
        int repetitions;
        float before, after; /* at 0.2 and at 3.2 seconds */
    } cases[] = {{'C', -1, 1, 2},       {'K', -1, 0.2F, 3.2F}, {'R', -1, 1.2F, 1.2F},
                 {'M', -1, 1.8F, 1.2F}, {'A', -1, 0.2F, 3.2F}, {'A', 1, 0.2F, 3}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        char keys[1000];
        snprintf(keys, sizeof keys,
                 LINE(ONE_SECOND "," TWO_SECONDS,
                      "1,2") "Pre-Extrapolation: { Type: %c }\n"
                             "Post-Extrapolation: { Type: %c\n Repetition: %d }\n",
                 cases[i].type, cases[i].type, cases[i].repetitions);
        load_curve(keys);
        assert_near(x_at(0.2F), cases[i].before, 1e-5);
        assert_near(x_at(2), 2, 1e-5);
        assert_near(x_at(3.2F), cases[i].after, 1e-5);
    }
}

typedef struct curve_case {
    const char *keys;
    float seconds, value;
} curve_case;

static void check_curves(const curve_case *cases, int count) {
    for (int i = 0; i < count; i++) {
        load_curve(cases[i].keys);
        assert_near(x_at(cases[i].seconds), cases[i].value, 1e-5);
    }
}

/* The lines through 0, 1 and 4 have the slopes 1 and 3, and so the middle key has 2. */
static void automatic_slopes_can_lean_or_lie_flat(void **state) {
    (void)state;
    static const curve_case cases[] = {
        {KEYS(THREE_TIMES, "0,1,4", AUTOMATIC, "100.0,0.0,0,0"), 1.5F, 2.5F + (3 - 3) / 8.0F},
        {KEYS(THREE_TIMES, "0,1,4", AUTOMATIC, "-50.0,0.0,0,0"), 1.5F, 2.5F + (1.5F - 3) / 8},
        {KEYS(THREE_TIMES, "0,1,1", FLAT_BESIDE_EQUAL, "0,0,0,0"), 0.5F, 0.5F + (1 - 0) / 8.0F},
        {KEYS(THREE_TIMES, "1,1,2", FLAT_BESIDE_EQUAL, "0,0,0,0"), 1.5F, 1.5F + (0 - 1) / 8.0F}};
    check_curves(cases, LMB_COUNT_OF(cases));
}

static void two_keys_at_one_time_are_a_jump_that_bends_neither_side(void **state) {
    (void)state;
    load_curve(
        KEYS("0," ONE_SECOND "," ONE_SECOND "," TWO_SECONDS, "0,1,5,6", AUTOMATIC, "0,0,0,0"));
    assert_near(x_at(0.9F), 0.9, 1e-5);
    assert_near(x_at(1), 5, 0);
    assert_near(x_at(1.5F), 5.5, 1e-5);
}

static void equal_values_with_slopes_are_not_a_constant(void **state) {
    (void)state;
    static const curve_case cases[] = {
        {KEYS("0," ONE_SECOND, "1,1", GIVEN, "4.0,0.0,0,0"), 0.5F, 1.5F},
        {KEYS("0," ONE_SECOND, "1,1", GIVEN, "0.0,4.0,0,0"), 0.5F, 0.5F},
        {KEYS("0," ONE_SECOND, "1,1", GIVEN, "0.0,0.0,0,0"), 0.5F, 1}};
    check_curves(cases, LMB_COUNT_OF(cases));
}

static void each_kind_of_key_goes_on_in_its_own_way(void **state) {
    (void)state;
#define RISE(flags) KEYS(ONE_SECOND "," TWO_SECONDS, "1,2", flags, "3.0,5.0,0,0")
    static const curve_case cases[] = {{RISE(GIVEN) BEYOND("K"), 0, 1 - 3},
                                       {RISE(GIVEN) BEYOND("K"), 3, 2 + 5},
                                       {RISE(HOLD) BEYOND("K"), 3, 2},
                                       {RISE(GIVEN) BEYOND("M"), 2.5F, 1.5F + (3 - 5) / 8.0F},
                                       {RISE(HOLD) BEYOND("M"), 2.5F, 1},
                                       {RISE(HOLD_NEXT) BEYOND("M"), 2.5F, 2},
                                       {LINE(THREE_TIMES, "0,1,0") BEYOND("R"), 2.5F, 0.5F},
                                       {LINE(ONE_SECOND "," ONE_SECOND, "1,2") BEYOND("R"), 3, 2}};
    check_curves(cases, LMB_COUNT_OF(cases));
}

static void runs_of_keys_have_their_own_flags(void **state) {
    (void)state;
    load_curve(LIST(ARRAY("KeyTime", THREE_TIMES), ARRAY("KeyValueDouble", "0,1,4"),
                    ARRAY("KeyAttrFlags", HOLD "," LINEAR), ARRAY("KeyAttrRefCount", "1,2"),
                    ARRAY("KeyAttrDataFloat", "0,0,0,0, 0,0,0,0")));
    assert_near(x_at(0.5F), 0, 0);
    assert_near(x_at(1.5F), 2.5, 1e-6);
}

/* 1082130432 is the bits of 4.0. */
static void whole_slopes_in_text_are_bits_from_version_7200(void **state) {
    (void)state;
#define SLOPE(number)                                                                              \
    LIST(BONE(1, "a", ""), TAKE, CURVE(5, KEYS("0," ONE_SECOND, "0,0", GIVEN, number ",0,0,0")))
    const char *links = TAKE_LINKS DRIVE(5, 91, 1, "Lcl Translation", "X");
    load_fbx(
        (fbx_parts){NULL, SLOPE("1082130432"), links, "FBXHeaderExtension: { FBXVersion: 7200 }"});
    assert_near(x_at(0.5F), 0.5, 1e-6);
    load_fbx((fbx_parts){NULL, is_text_form() ? SLOPE("4") : SLOPE("4.0"), links,
                         "FBXHeaderExtension: { FBXVersion: 7100 }"});
    assert_near(x_at(0.5F), 0.5, 1e-6);
}

/* ---- FBX 6 ---- */

/* Keys of 0, 4 and 16, four seconds apart, each followed by `letters`. Lives until the next call.
 */
static fbx_parts old_keys(int version, const char *letters) {
    static char take[1000];
    snprintf(take, sizeof take,
             "Takes: { Take: \"t\" { LocalTime: 0," FOUR_SECONDS "\nModel: \"Model::a\" {\n"
             "Channel: \"Transform\" { Channel: \"T\" { Channel: \"X\" { KeyVer: %d\n"
             "Key: 0,0,%s," FOUR_SECONDS ",4,%s,369489264000,16,%s } } } } } }",
             version, letters, letters, letters);
    return (fbx_parts){.objects = "Model: \"Model::a\", \"Limb\"\n", .rest = take};
}

/* At 2 seconds the value is 2 plus half the difference of the slopes. With weights w and v and no
 * slopes, it is 2 at 4 * (3w + 3(1 - v) + 1) / 8 seconds. */
static void the_letters_of_a_key_say_which_numbers_follow(void **state) {
    (void)state;
    static const struct {
        int version;
        const char *letters;
        float seconds, value;
    } cases[] = {{4005, "U,s,2,0,n", 2, 3},
                 {4005, "U,b,0,2,c", 2, 1},
                 {4003, "U,s,2,0", 2, 3},
                 {4005, "U,s,0,0,a,0.8,0.2", 2.9F, 2},
                 {4005, "U,s,0,0,r,0.8", 2.7F, 2},
                 {4005, "U,s,0,0,l,0.2", 2.2F, 2},
                 {4005, "U,t,0.5,0,0", 2, 2 + (0.5F - 1) / 2},
                 {4005, "U,p,0,0,n,a,0.5,0.5", 2, 2 + (1 - 2) / 2.0F},
                 {4004, "U,q,0,0,n", 2, 2 + (1 - 2) / 2.0F},
                 {4005, "U,a,n", 2, 2 + (0 - 2) / 2.0F},
                 {4004, "U,a", 2, 2 + (0 - 2) / 2.0F},
                 {4005, "U,d,0,n", 2, 2 + (0 - 2) / 2.0F},
                 {4005, "C,s", 2, 0},
                 {4005, "C,n", 2, 4},
                 {4003, "C", 2, 0}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        load_fbx(old_keys(cases[i].version, cases[i].letters));
        assert_near(x_at(cases[i].seconds), cases[i].value, 1e-5);
    }
}

static void a_key_of_no_known_kind_is_refused(void **state) {
    (void)state;
    static const char *const letters[] = {"X", "U,z", "U,s,0,0,z", "1000"};
    for (int i = 0; i < LMB_COUNT_OF(letters); i++) {
        assert_refused(old_keys(4005, letters[i]), LMB_ERROR_DAMAGED,
                       "key 0 is cut short or of an unknown kind");
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(given_slopes_make_a_hermite_curve),
        cmocka_unit_test(weights_bend_time),
        cmocka_unit_test(automatic_and_tcb_slopes_come_from_the_neighbours),
        cmocka_unit_test(steps_jump_at_their_keys),
        cmocka_unit_test(a_spike_between_frames_is_kept),
        cmocka_unit_test(curves_go_on_beyond_their_keys),
        cmocka_unit_test(automatic_slopes_can_lean_or_lie_flat),
        cmocka_unit_test(two_keys_at_one_time_are_a_jump_that_bends_neither_side),
        cmocka_unit_test(equal_values_with_slopes_are_not_a_constant),
        cmocka_unit_test(each_kind_of_key_goes_on_in_its_own_way),
        cmocka_unit_test(runs_of_keys_have_their_own_flags),
        cmocka_unit_test(whole_slopes_in_text_are_bits_from_version_7200),
        cmocka_unit_test(the_letters_of_a_key_say_which_numbers_follow),
        cmocka_unit_test(a_key_of_no_known_kind_is_refused),
    };
    return run_in_every_form(tests, sizeof tests / sizeof *tests);
}

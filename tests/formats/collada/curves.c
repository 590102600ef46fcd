/* One sampler's curve, and the linear keys that follow it. */
#include "fixture.h"
#include "formats/collada/curve.h"
#include "source/evaluate.h"

#define KINDS(names) NAMES("k", names), INPUT("INTERPOLATION", "k")
#define TANGENTS(kind, stride, in, out)                                                            \
    NAMES("k", kind)                                                                               \
    FLOATS("i", stride, in)                                                                        \
    FLOATS("o", stride, out),                                                                      \
        INPUT("INTERPOLATION", "k") INPUT("IN_TANGENT", "i") INPUT("OUT_TANGENT", "o")
#define KEYS(...) CURVE_WITH("a", __VA_ARGS__)

static dae_curve read_curve(reading *file, const char *keys) {
    dae_document *dae = open_document(file, edited("<COLLADA>@</COLLADA>", "@", keys));
    dae_curve curve;
    assert_true(lmb_dae_read_curve(dae, lmb_dae_child(dae, dae->root, "sampler"), &curve));
    return curve;
}

static double cubic(double a, double b, double c, double d, double t) {
    const double s = 1 - t;
    return s * s * s * a + 3 * s * s * t * b + 3 * s * t * t * c + t * t * t * d;
}

/* From 3 s to 5 s, one number goes from 10 to 20, and the other from -1 to 3. */
static void each_number_of_a_curve_has_handles_of_its_own(void **state) {
    (void)state;
#define PAIR(...) KEYS("", "1 3 5", 2, "0 0 10 -1 20 3", __VA_ARGS__)
#define TIMED(kind, out, in)                                                                       \
    PAIR(TANGENTS(kind, 4, "9 9 9 9 9 9 9 9 " in, "9 9 9 9 " out " 9 9 9 9"))
    static const struct {
        const char *keys;
        double controls[2][4]; /* of each number: a time and a value, twice */
    } cases[] = {
        {TIMED("BEZIER", "3.5 14 4 5", "4 26 4.5 -2"), {{3.5, 14, 4, 26}, {4, 5, 4.5, -2}}},
        {TIMED("HERMITE", "1.5 12 3 18", "3 -18 1.5 15"), {{3.5, 14, 4, 26}, {4, 5, 4.5, -2}}},
        {TIMED("BEZIER", "7 18 4 NaN", "4 26 6 -2"), {{5, 14, 4, 26}, {3, -1, 5, -2}}},
        {PAIR(TANGENTS("BEZIER", 2, "9 9 9 9 26 -2", "9 9 14 5 9 9")),
         {{11 / 3.0, 14, 13 / 3.0, 26}, {11 / 3.0, 5, 13 / 3.0, -2}}}};
    static const double ends[2][2] = {{10, 20}, {-1, 3}};
    reading file = {0};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        const dae_curve curve = read_curve(&file, cases[i].keys);
        for (int k = 0; k < 8; k++) {
            const int part = k % 2;
            const double *at = cases[i].controls[part];
            const double t = (k + 1) / 9.0;
            float values[2];
            lmb_dae_evaluate(&curve, (float)cubic(3, at[0], at[2], 5, t), false, false, values);
            assert_near(values[part], cubic(ends[part][0], at[1], at[3], ends[part][1], t), 1e-3);
        }
    }
    finish(&file);
}

static void a_curve_jumps_at_a_step_or_at_two_keys_of_one_time(void **state) {
    (void)state;
    static const struct {
        const char *keys;
        bool can_jump;
        float seconds, before, after;
    } cases[] = {{KEYS("", "0 1 2", 1, "4 6 8", KINDS("LINEAR")), false, 1, 6, 6},
                 {KEYS("", "0 1 2", 1, "4 6 8", KINDS("LINEAR")), false, -1, 4, 4},
                 {KEYS("", "0 1 2", 1, "4 6 8", KINDS("LINEAR")), false, 3, 8, 8},
                 {KEYS("", "0 1 2", 1, "4 6 8", KINDS("STEP")), true, 1, 4, 6},
                 {KEYS("", "0 0 2", 1, "4 6 8", KINDS("LINEAR")), true, 0, 4, 6},
                 {KEYS("", "0 2 2", 1, "4 6 8", KINDS("LINEAR")), true, 2, 6, 8}};
    reading file = {0};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        const dae_curve curve = read_curve(&file, cases[i].keys);
        float before = 0;
        float after = 0;
        lmb_dae_evaluate(&curve, cases[i].seconds, true, false, &before);
        lmb_dae_evaluate(&curve, cases[i].seconds, false, false, &after);
        assert_int_equal(curve.can_jump, cases[i].can_jump);
        assert_true(before == cases[i].before && after == cases[i].after);
    }
    finish(&file);
}

static void a_samplers_sources_may_have_any_stride_or_be_missing(void **state) {
    (void)state;
    reading file = {0};
    dae_curve curve = read_curve(
        &file, FLOATS("t", 2, "1 9 2 9") "<source id='v'><float_array>4 6</float_array></source>"
                                         "<source id='k'><Name_array>HERMITE x STEP "
                                         "x</Name_array><technique_common><accessor "
                                         "stride='2'/></technique_common></source>"
                                         "<sampler>" INPUT("INPUT", "t") INPUT("OUTPUT", "v")
                                             INPUT("INTERPOLATION", "k") INPUT("IN_TANGENT", "v")
                                                 INPUT("OUT_TANGENT", "v") "</sampler>");
    assert_true(curve.key_count == 2 && curve.width == 1 && curve.times[1] == 2);
    assert_true(curve.segments[0] == DAE_HERMITE && curve.segments[1] == DAE_STEP);
    curve = read_curve(&file, KEYS("", "0 1", 1, "4 6", "",
                                   INPUT("INTERPOLATION", "gone") INPUT("OUT_TANGENT", "gone")));
    assert_true(curve.segments[0] == DAE_LINEAR && !curve.is_approximate);
    finish(&file);
}

/* ---- Resampling ---- */

#define MOVED(unit, keys)                                                                          \
    DOCUMENT("<asset><unit meter='" unit                                                           \
             "'/></asset><library_animations>" ANIMATION("", keys) "</library_animations>",        \
             "<node id='n'><translate sid='t'>0 0 0</translate><rotate sid='r'>0 0 1 "             \
             "0</rotate><scale sid='s'>1 1 1</scale></node>")

static void a_straight_line_gets_no_further_keys(void **state) {
    (void)state;
    static const char *const cases[] = {
        MOVED("1", CURVE("a", "n/t.X", "1 4", 1, "2 5")),
        MOVED("1", CURVE("a", "n/t.X", "1 4", 1, "100000.1 900000.7")),
        MOVED("1", CURVE("a", "n/r.ANGLE", "1 4", 1, "10 100")),
        MOVED("1", CURVE("a", "n/r.ANGLE", "1 1.05", 1, "10 300"))};
    reading file = {0};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        const lmb_source_clip *clip = read_unrepaired(&file, cases[i])->clips;
        assert_true(!clip->between_keys && clip->frame_rate == 0);
        assert_true(clip->tracks[0].curve.key_count <= 2 && clip->tracks[1].curve.key_count <= 2);
    }
    finish(&file);
}

/* Each eases from 1 s to 3 s, by a centimetre, a hundredth of its size or a fiftieth of a radian.
 */
static void a_bend_is_followed_with_few_keys_whatever_the_unit(void **state) {
    (void)state;
#define EASED(target, values) KEYS(target, "1 3", 1, values, TANGENTS("HERMITE", 1, "0 0", "0 0"))
#define GROWN(values)                                                                              \
    KEYS("n/s", "1 3", 3, values, TANGENTS("HERMITE", 3, "0 0 0 0 0 0", "0 0 0 0 0 0"))
    static const struct {
        const char *text;
        int track;
        double from, to, reach;
    } cases[] = {
        {MOVED("1", EASED("n/t.Z", "1 1.01")), 0, 1, 1.01, 6e-5},
        {MOVED("0.001", EASED("n/t.Z", "0 10")), 0, 0, 10, 6e-2},
        {MOVED("100", EASED("n/t.Z", "0 0.0001")), 0, 0, 1e-4, 6e-7},
        {MOVED("1", EASED("n/r.ANGLE", "0 1.1459156")), 1, 0, 0.01, 6e-5},
        {MOVED("1", GROWN("100 100 100 101 101 101")), 2, 100, 101, 1.2e-2},
        {MOVED("1", GROWN("0.01 0.01 0.01 0.0101 0.0101 0.0101")), 2, 0.01, 0.0101, 1.2e-6}};
    reading file = {0};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        const lmb_curve *curve =
            &read_unrepaired(&file, cases[i].text)->clips->tracks[cases[i].track].curve;
        assert_in_range(curve->key_count, 3, 24);
        for (int k = 0; k <= 50; k++) {
            lmb_transform pose = LMB_TRANSFORM_IDENTITY;
            lmb_apply_curve(curve, 1 + (float)k / 25, &pose);
            assert_near(lmb_transform_channel(&pose, curve->channel)[2],
                        cubic(cases[i].from, cases[i].from, cases[i].to, cases[i].to, k / 50.0),
                        cases[i].reach);
        }
    }
    finish(&file);
}

/* A whole turn between two keys is followed only by added ones. */
static void the_frame_rate_is_the_usual_one_that_the_keys_lie_on(void **state) {
    (void)state;
    static const struct {
        const char *end;
        float rate, grid; /* which is its first multiple from 100 up */
    } cases[] = {{"0.5", 30, 120},
                 {"0.125", 24, 120},
                 {"0.12", 25, 100},
                 {"0.15", 60, 120},
                 {"0.06", 50, 100}};
    reading file = {0};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        read_unrepaired(&file, edited(MOVED("1", CURVE("a", "n/r.ANGLE", "0 @", 1, "0 360")), "@",
                                      cases[i].end));
        assert_near(file.source.clips->frame_rate, cases[i].rate, 0);
        const lmb_curve *turn = &file.source.clips->tracks[1].curve;
        for (int key = 0; key < turn->key_count; key++) {
            assert_near(remainderf(turn->times[key] * cases[i].grid, 1), 0, 1e-3);
        }
    }
    finish(&file);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_number_of_a_curve_has_handles_of_its_own),
        cmocka_unit_test(a_curve_jumps_at_a_step_or_at_two_keys_of_one_time),
        cmocka_unit_test(a_samplers_sources_may_have_any_stride_or_be_missing),
        cmocka_unit_test(a_straight_line_gets_no_further_keys),
        cmocka_unit_test(a_bend_is_followed_with_few_keys_whatever_the_unit),
        cmocka_unit_test(the_frame_rate_is_the_usual_one_that_the_keys_lie_on),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

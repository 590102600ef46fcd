#include "fixture.h"

#define SLIDE(id, to) CURVE(id, "elbow/move.Z", "0 1", 1, "0 " to)
#define TURN(id, to) CURVE(id, SPIN, "0 1", 1, "0 " to)
#define SWAY(id) CURVE(id, "shoulder/sway.X", "0 1", 1, "0 0")
#define SWAYING "sid='upper' type='JOINT'>", "sid='upper'><translate sid='sway'>0 0 0</translate>"
#define KEYED(kind, times, values)                                                                 \
    ANIMATION("", CURVE_WITH("a", SPIN, times, 1, values, NAMES("k", kind),                        \
                             INPUT("INTERPOLATION", "k")))
#define SPLINE(kind, stride, in, out)                                                              \
    ANIMATION("", CURVE_WITH("a", SPIN, "0 1", 1, "0 90",                                          \
                             NAMES("k", kind) FLOATS("i", stride, in) FLOATS("o", stride, out),    \
                             INPUT("INTERPOLATION", "k") INPUT("IN_TANGENT", "i")                  \
                                 INPUT("OUT_TANGENT", "o")))

static const double REACH = 5e-4;

static void read_animation(reading *file, const char *animation) {
    read_collada(file, ARM_WITH(THE_ANIMATION, animation));
}

static void an_angle_turns_the_long_way_and_holds_beyond_its_keys(void **state) {
    (void)state;
    reading file = {0};
    read_animation(&file, KEYED("LINEAR", "0.5 1.5", "10 1450"));
    assert_near(file.source.clips->seconds, 1.5, 0);
    assert_near(file.source.clips->frame_rate, 30, 0);
    assert_vec3_near(posed_tip(&file, 0, 0.2F), tip_at(10), REACH);
    for (int i = 0; i <= 20; i++) {
        assert_vec3_near(posed_tip(&file, 0, 0.5F + (float)i / 20), tip_at(10 + 72 * i), REACH);
    }
    read_animation(&file, KEYED("LINEAR", "-1 1", "0 90"));
    assert_near(file.source.clips->seconds, 2, 0);
    assert_vec3_near(posed_tip(&file, 0, 1), tip_at(45), REACH);
    finish(&file);
}

static void a_baked_angle_that_wraps_does_not_spin(void **state) {
    (void)state;
    reading file = {0};
    read_animation(&file, KEYED("LINEAR", "0 0.04", "170 -170"));
    assert_vec3_near(posed_tip(&file, 0, 0.01F), tip_at(175), REACH);
    finish(&file);
}

static void steps_hold_and_then_jump(void **state) {
    (void)state;
    reading file = {0};
    read_collada_hard(&file, ARM_WITH(THE_ANIMATION, KEYED("STEP LINEAR LINEAR LINEAR LINEAR",
                                                           "0 1 2 2 3", "10 40 60 0 20")));
    static const float expected[][2] = {{0.999F, 10},     {1, 40}, {1.5F, 50},
                                        {1.999F, 59.98F}, {2, 0},  {2.5F, 10}};
    for (int i = 0; i < LMB_COUNT_OF(expected); i++) {
        assert_vec3_near(posed_tip(&file, 0, expected[i][0]), tip_at((double)expected[i][1]),
                         REACH);
    }
    finish(&file);
}

/* All have the control points (0, 0), (x1, 60), (x2, 120) and (1, 90). */
static void splines_follow_their_handles_in_time_and_value(void **state) {
    (void)state;
    static const struct {
        const char *animation;
        double x1, x2;
    } cases[] = {
        {SPLINE("BEZIER BEZIER", 2, "-1 0 0.9 120", "0.6 60 2 90"), 0.6, 0.9},
        {SPLINE("BEZIER", 2, "-1 0 0.5 120", "2 120 2 90"), 1, 0.5}, /* a handle too long */
        {SPLINE("BEZIER", 1, "0 120", "60 90"), 1.0 / 3, 2.0 / 3},
        {SPLINE("HERMITE", 1, "0 -90", "180 0"), 1.0 / 3, 2.0 / 3},
        {SPLINE("HERMITE", 2, "0 0 1.5 -90", "0.6 180 0 0"), 0.2, 0.5},
    };
    reading file = {0};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        read_animation(&file, cases[i].animation);
        for (int k = 1; k < 10; k++) {
            const double t = k / 10.0;
            const double b[3] = {3 * (1 - t) * (1 - t) * t, 3 * (1 - t) * t * t, t * t * t};
            const double seconds = b[0] * cases[i].x1 + b[1] * cases[i].x2 + b[2];
            assert_vec3_near(posed_tip(&file, 0, (float)seconds),
                             tip_at(60 * b[0] + 120 * b[1] + 90 * b[2]), 2e-3);
        }
        assert_int_equal(file.warnings.count, 0);
    }
    finish(&file);
}

/* The tip is 1.5 along the elbow's Y, which Rz(a) * Rx(b) takes to (-sin a cos b, cos a cos b,
 * sin b). */
static void two_angles_of_a_joint_keep_their_own_keys(void **state) {
    (void)state;
    reading file = {0};
    read_collada_hard(&file,
                      ARM_WITH(THE_ANIMATION,
                               ANIMATION("", TURN("a", "120") CURVE("b", "elbow/tilt(3)", "0 0.4 1",
                                                                    1, "0 80 20")),
                               "</rotate>", "</rotate><rotate sid='tilt'>2 0 0 0</rotate>"));
    for (int i = 0; i <= 13; i++) {
        const float t = (float)i / 13;
        const float a = 120 * t * LMB_PI / 180;
        const float b = (t < 0.4F ? 200 * t : 120 - 100 * t) * LMB_PI / 180;
        assert_vec3_near(
            posed_tip(&file, 0, t),
            vec3(-1.5F * sinf(a) * cosf(b), 1 + 1.5F * cosf(a) * cosf(b), 1.5F * sinf(b)), REACH);
    }
    finish(&file);
}

#define MATRIX_KEYS "1 0 0 0 0 1 0 1 0 0 1 0 0 0 0 1  0 -1 0 0 1 0 0 1 0 0 1 2 0 0 0 1"

static void a_channel_drives_a_whole_step_or_part_of_it(void **state) {
    (void)state;
    static const struct {
        const char *animation;
        double degrees;
        float z;
    } cases[] = {
        {ANIMATION("", CURVE("a", "elbow/m", "0 1", 16, MATRIX_KEYS)), 22.5, 0.5F},
        {ANIMATION("", CURVE("a", "elbow/m", "0 1", 1, MATRIX_KEYS)), 22.5, 0.5F},
        {ANIMATION("", CURVE("a", "elbow/m(3)(2)", "0 1", 1, "0 4")), 0, 1},
        {ANIMATION("", CURVE("a", "elbow/m(11)", "0 1", 1, "0 4")), 0, 1},
        {ANIMATION("", CURVE("a", "shoulder/lower/a.b", "0 1", 3, "0 0 0 0 0 4")), 0, 1},
        {ANIMATION("", CURVE("a", "elbow/a.b.Z", "0 1", 1, "0 4")), 0, 1},
        {ANIMATION("", CURVE("a", "elbow/spin", "0 1", 4, "0 0 1 0 0 0 1 80")), 20, 0},
        {ANIMATION("", CURVE("a", "elbow/spin", "0 1", 1, "0 80")), 20, 0},
    };
    reading file = {0};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        read_collada(&file, ARM_WITH(THE_ANIMATION, cases[i].animation, "<translate...</translate>",
                                     ("<translate sid='a.b'>0 0 0</translate>"
                                      "<matrix sid='m'>1 0 0 0 0 1 0 1 0 0 1 0 0 0 0 1</matrix>")));
        assert_vec3_near(posed_tip(&file, 0, 0.25F),
                         lmb_vec3_add(tip_at(cases[i].degrees), vec3(0, 0, cases[i].z)), REACH);
        assert_int_equal(file.warnings.count, 0);
    }
    finish(&file);
}

static void listed_clips_have_their_own_names_ranges_and_channels(void **state) {
    (void)state;
    reading file = {0};
    const lmb_source *source = read_collada_hard(
        &file,
        ARM_WITH(THE_ANIMATION,
                 ANIMATION("id='turn'", ANIMATION("", TURN("a", "80")))
                     ANIMATION("id='slide'", SLIDE("b", "4")),
                 CLIPS("<animation_clip name='late' start='0.25' end='0.75'><instance_animation "
                       "url='#turn'/><instance_animation url='#slide'/></animation_clip>"
                       "<animation_clip id='open' start='0.5'><instance_animation url='#turn'/>"
                       "</animation_clip><animation_clip start='0' end='2'/>"
                       "<animation_clip name='moved' start='3' end='4'><instance_animation "
                       "url='#turn'/></animation_clip>")));
    static const struct {
        const char *name;
        float seconds, degrees, z; /* the last two, a quarter of a second in */
    } expected[] = {
        {"late", 0.5F, 40, 2}, {"open", 0.5F, 60, 0}, {"arm", 2, 20, 1}, {"moved", 1, 20, 0}};
    assert_int_equal(source->clip_count, LMB_COUNT_OF(expected));
    for (int i = 0; i < LMB_COUNT_OF(expected); i++) {
        assert_string_equal(source->clips[i].name, expected[i].name);
        assert_near(source->clips[i].seconds, expected[i].seconds, 1e-6);
        assert_vec3_near(
            posed_tip(&file, i, 0.25F),
            lmb_vec3_add(tip_at((double)expected[i].degrees), vec3(0, 0, expected[i].z)), REACH);
    }
    assert_int_equal(file.warnings.count, 0);
    finish(&file);
}

/* The names are those that the first release gave. */
static void unlisted_animations_are_one_clip_unless_they_clash(void **state) {
    (void)state;
    static const struct {
        const char *animations, *first, *second;
    } cases[] = {
        {ANIMATION("", TURN("a", "80")) ANIMATION("name='B'", SWAY("b")), "animation", NULL},
        {ANIMATION("name='A'", ANIMATION("", TURN("a", "80"))), "A", NULL},
        {ANIMATION("name='A'", TURN("a", "80") SWAY("b")), "A_A", NULL},
        {ANIMATION("name='A'", ANIMATION("name='B'", TURN("a", "80") SWAY("b"))), "A_A_B", NULL},
        {ANIMATION("", TURN("a", "80") SWAY("b")) ANIMATION("", SLIDE("c", "0")), "arm", NULL},
        {ANIMATION("name='A'", TURN("a", "80") SWAY("b"))
             ANIMATION("name='B'", TURN("c", "40") SWAY("d")),
         "A_A", "A_B"},
        {ANIMATION("name='A'", TURN("a", "80")) ANIMATION("", TURN("b", "40")), "A", "A"},
    };
    reading file = {0};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        const lmb_source *source =
            read_collada_hard(&file, ARM_WITH(THE_ANIMATION, cases[i].animations, SWAYING));
        assert_int_equal(source->clip_count, cases[i].second ? 2 : 1);
        assert_string_equal(source->clips[0].name, cases[i].first);
        assert_vec3_near(posed_tip(&file, 0, 1), tip_at(80), REACH);
        if (cases[i].second) {
            assert_string_equal(source->clips[1].name, cases[i].second);
            assert_vec3_near(posed_tip(&file, 1, 1), tip_at(40), REACH);
        }
    }
    finish(&file);
}

static void what_is_not_played_gets_a_warning(void **state) {
    (void)state;
    static const char *const cases[][3] = {
        {SPIN, "elbow/visibility", "such as \"elbow/visibility\""},
        {SPIN, "knee/spin.ANGLE", "1 channel drives no transform"},
        {SPIN, "elbow/spin(4)", "1 channel drives no transform"},
        {SPIN, "elbow/move", "1 channel drives no transform"},
        {THE_ANIMATION, KEYED("BSPLINE", "0 1", "0 1"), "straight lines"},
        {THE_ANIMATION, KEYED("LINEAR", "0 40000", "0 1"), "longer than the limit of 10 hours"},
        {"0 0.5</float_array>",
         "0 0.5</float_array><technique><post_infinity>CYCLE</post_infinity></technique>",
         "1 curve holds still"},
        {"</animation></library_animations>",
         "</animation>" ANIMATION(
             "",
             SLIDE(
                 "b",
                 "1")) "</library_animations>"
                       "<library_animation_clips><animation_clip><instance_animation url='#bend'/>"
                       "</animation_clip></library_animation_clips>",
         "in no <animation_clip> are left out, such as \"elbow/move.Z\""},
    };
    reading file = {0};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        read_collada(&file, ARM_WITH(cases[i][0], cases[i][1]));
        assert_contains(file.warnings.text, cases[i][2]);
    }
    finish(&file);
}

static void damaged_curves_are_refused(void **state) {
    (void)state;
    assert_refused("a.dae", ARM_WITH(">0 0.5<", ">1 0.5<"),
                   "line 23: <source> has a time, number 1");
    assert_refused("a.dae", ARM_WITH(">0 90<", ">0 90 3<"), "has 2 times, but 3 values");
    assert_refused("a.dae", ARM_WITH(">0 90<", ">0 NaN<"), "has a value that is not finite");
}

static void an_address_stays_within_what_each_of_its_steps_names(void **state) {
    (void)state;
    static const char *const cases[][5] = {{SPIN, "knee/elbow/spin.ANGLE"},
                                           {SPIN, "shoulder/lower"},
                                           {SPIN, "shoulder//spin.ANGLE", "sid='lower'", ""},
                                           {SPIN, "knee/lower/spin.ANGLE", "<node id='elbow'",
                                            "<node id='knee'><extra/></node><node id='elbow'"},
                                           {SPIN, "scene/turn.ANGLE", "</visual_scene>",
                                            "<rotate sid='turn'>0 0 1 0</rotate></visual_scene>"}};
    reading file = {0};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        assert_int_equal(read_collada(&file, arm_with(cases[i]))->clip_count, 0);
        assert_contains(file.warnings.text, "1 channel drives no transform");
    }
    finish(&file);
}

static void a_clip_takes_only_the_channels_inside_its_animations(void **state) {
    (void)state;
#define ONLY_TURN "<animation_clip><instance_animation url='#turn'/></animation_clip>"
    reading file = {0};
    read_collada(
        &file,
        ARM_WITH(
            THE_ANIMATION,
            ANIMATION("", SLIDE("a", "4") ANIMATION(
                              "id='turn'",
                              TURN("b", "80")) "<channel source='#a-s' target='elbow/move.X'/>"),
            CLIPS(ONLY_TURN ONLY_TURN)));
    assert_int_equal(file.source.clip_count, 2);
    assert_vec3_near(posed_tip(&file, 0, 0.25F), tip_at(20), REACH);
    assert_vec3_near(posed_tip(&file, 1, 1), tip_at(80), REACH);
    assert_int_equal(file.warnings.count, 1);
    assert_contains(file.warnings.text, "such as \"elbow/move.Z\"");
    finish(&file);
}

static void a_clip_may_last_ten_hours_wherever_it_starts(void **state) {
    (void)state;
    reading file = {0};
    read_unrepaired(
        &file,
        ARM_WITH(CLIPS(
            "<animation_clip start='1000' end='37000'/><animation_clip start='-1' end='36000'/>")));
    assert_true(file.source.clip_count == 1 && file.source.clips->seconds == 36000);
    finish(&file);
}

static void a_number_that_is_driven_again_starts_another_clip(void **state) {
    (void)state;
    static const struct {
        const char *animations;
        int count;
        float degrees, z; /* at the end of the last */
    } cases[] = {
        {ANIMATION("", TURN("a", "80") SWAY("b"))
             ANIMATION("", SLIDE("c", "4") CURVE("d", "shoulder/sway.Y", "0", 1, "0")),
         1, 80, 4},
        {ANIMATION("", TURN("a", "80") SWAY("b") CURVE("c", "elbow/move.X", "0", 1, "0")), 1, 80,
         0},
        {ANIMATION("", TURN("a", "80") SWAY("b") TURN("c", "40") SLIDE("d", "4") TURN("e", "20")),
         3, 20, 0},
        {ANIMATION("", TURN("a", "80") SWAY("b") SLIDE("c", "4"))
             ANIMATION("", SWAY("d") CURVE("e", "elbow/move.Y", "0", 1, "1") TURN("f", "40")),
         2, 40, 0},
        {ANIMATION("", TURN("a", "80") SWAY("b")) ANIMATION("", SWAY("c") SLIDE("d", "4")), 2, 0,
         4},
        {ANIMATION("", TURN("a", "80") SWAY("b")) ANIMATION("", TURN("c", "40") SLIDE("d", "4")), 2,
         40, 0}};
    reading file = {0};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        read_collada(&file, ARM_WITH(THE_ANIMATION, cases[i].animations, SWAYING));
        assert_int_equal(file.source.clip_count, cases[i].count);
        assert_vec3_near(posed_tip(&file, cases[i].count - 1, 1),
                         lmb_vec3_add(tip_at((double)cases[i].degrees), vec3(0, 0, cases[i].z)),
                         REACH);
    }
    finish(&file);
}

static void a_clips_keys_count_from_zero_only_if_they_span_it_from_there(void **state) {
    (void)state;
    static const struct {
        const char *times;
        bool counts_from_zero;
    } cases[] = {
        {"0 1", true}, {"0.00005 1.00005", true}, {"0.00015 1", false}, {"0 1.00015", false}};
    reading file = {0};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        const char *text = ARM_WITH(CLIPS("<animation_clip start='3' end='4'/>"));
        read_collada(&file, edited(edited(text, ">0 0.5<", ">@<"), "@", cases[i].times));
        assert_vec3_near(posed_tip(&file, 0, 0), tip_at(cases[i].counts_from_zero ? 0 : 90), REACH);
    }
    finish(&file);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_angle_turns_the_long_way_and_holds_beyond_its_keys),
        cmocka_unit_test(a_baked_angle_that_wraps_does_not_spin),
        cmocka_unit_test(steps_hold_and_then_jump),
        cmocka_unit_test(splines_follow_their_handles_in_time_and_value),
        cmocka_unit_test(two_angles_of_a_joint_keep_their_own_keys),
        cmocka_unit_test(a_channel_drives_a_whole_step_or_part_of_it),
        cmocka_unit_test(listed_clips_have_their_own_names_ranges_and_channels),
        cmocka_unit_test(unlisted_animations_are_one_clip_unless_they_clash),
        cmocka_unit_test(what_is_not_played_gets_a_warning),
        cmocka_unit_test(damaged_curves_are_refused),
        cmocka_unit_test(an_address_stays_within_what_each_of_its_steps_names),
        cmocka_unit_test(a_clip_takes_only_the_channels_inside_its_animations),
        cmocka_unit_test(a_clip_may_last_ten_hours_wherever_it_starts),
        cmocka_unit_test(a_number_that_is_driven_again_starts_another_clip),
        cmocka_unit_test(a_clips_keys_count_from_zero_only_if_they_span_it_from_there),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

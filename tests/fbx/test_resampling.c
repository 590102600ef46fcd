/* Which keys a track gets. These takes have two frames a second. */
#include "base/limits.h"
#include "fbx/fixture.h"
#include "formats/fbx/resample.h"

typedef struct given_curve {
    const char *flags, *seconds, *values;
} given_curve;

static const char *keys_of(given_curve given) {
    return keys_at(given.seconds, given.values, given.flags, "0,0,0,0");
}

static void load_driven(const char *property, given_curve given) {
    load_fbx_once((fbx_parts){FRAME_RATE("2"),
                              formatted(BONE(1, "a", "") TAKE CURVE(5, "%s"), keys_of(given)),
                              formatted(TAKE_LINKS DRIVE(5, 91, 1, "%s", "X"), property), NULL});
}

/* The first curve moves bone 1, and the second that or bone 2. */
static void load_pair(given_curve first, given_curve second, int bone, int rate) {
    load_fbx_once((fbx_parts){
        formatted(FRAME_RATE("%d"), rate),
        formatted(LIST(BONE(1, "a", ""), BONE(2, "b", ""), TAKE, CURVE(5, "%s"), CURVE(6, "%s")),
                  keys_of(first), keys_of(second)),
        formatted(LIST(TAKE_LINKS, DRIVE(5, 91, 1, "Lcl Translation", "X"), LINK(6, 91),
                       LINK_INTO(60, 6, "d|Y"), "C: \"OP\", 6, %d, \"Lcl Translation\"\n"),
                  bone),
        NULL});
}

static const lmb_curve *assert_times(int track, const char *seconds) {
    double times[MOST_LISTED];
    const int count = read_list(seconds, times);
    const lmb_curve *curve = &loaded.clips->tracks[track].curve;
    assert_int_equal(curve->key_count, count);
    for (int i = 0; i < count; i++) {
        assert_near(curve->times[i], times[i], 2e-7);
    }
    return curve;
}

static void a_track_has_its_curves_keys_the_frames_between_and_two_keys_at_a_jump(void **state) {
    (void)state;
    static const struct {
        given_curve given;
        const char *seconds, *values;
    } cases[] = {
        {{LINEAR, "1,2", "3,3"}, "0", "3"},
        {{LINEAR, "0.25,1.25", "0,4"}, "0.25,0.5,1,1.25", "0,1,3,4"},
        {{LINEAR, "2,3", "0,4"}, "2,2.5,3", "0,2,4"},
        {{LINEAR, "-1,1", "0,4"}, "0,0.5,1", "2,3,4"},
        {{LINEAR, "3,5", "0,4"}, "3,3.5,4", "0,1,2"},
        {{LINEAR, "0,0.4995,1.0005", "0,4,0"}, "0,0.4995,1.0005", "0,4,0"},
        {{LINEAR, "0,0.498,1.002", "0,4,4"}, "0,0.498,0.5,1,1.002", "0,4,4,4,4"},
        {{LINEAR, "0,0.5,0.5,1", "0,1,5,6"}, "0,0.5,0.5,1", "0,1,5,6"},
        {{LINEAR, "0,0.5,0.500001,1", "0,1,5,6"}, "0,0.500001,0.500001,1", "0,1,5,6"},
        {{LINEAR, "0,0.4985,1", "0,4,4"}, "0,0.4985,0.5,1", "0,4,4,4"},
        {{LINEAR, "0,0.25,0.250003", "0,1,5"}, "0,0.25,0.250003", "0,1,5"},
        {{LINEAR, "1,1", "1,5"}, "1,1", "1,5"},
        {{LINEAR, "1,1,1.5", "1,5,6"}, "1,1,1.5", "1,5,6"},
        {{LINEAR, "0,0.25,0.25,0.25", "0,1,5,5"}, "0,0.25,0.25", "0,1,5"},
        {{LINEAR, "-2,-1,0.5", "9,0,3"}, "0,0.5", "2,3"},
        {{HOLD, "0,0.5,1", "1,1,5"}, "0,0.5,1,1", "1,1,1,5"},
        {{HOLD, "0,0.5,1", "1,5,1"}, "0,0.5,0.5,1,1", "1,1,5,5,1"},
        {{HOLD, "0.1,0.2,0.3,0.4", "1,2,3,4"}, "0.1,0.2,0.2,0.3,0.3,0.4,0.4", "1,1,2,2,3,3,4"},
        {{HOLD, "-1,0,0.5", "9,1,5"}, "0,0.5,0.5", "1,1,5"},
        {{HOLD, "3.5,4", "1,5"}, "3.5,4,4", "1,1,5"},
        {{HOLD, "3.5,5", "1,5"}, "3.5", "1"}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        load_driven("Lcl Translation", cases[i].given);
        assert_int_equal(loaded.clips->track_count, 1);
        const lmb_curve *curve = assert_times(0, cases[i].seconds);
        double values[MOST_LISTED];
        const int count = read_list(cases[i].values, values);
        for (int key = 0; key < count; key++) {
            assert_near(lmb_curve_key(curve, key)[0], values[key], 1e-6);
        }
    }
}

static void the_curves_of_one_joint_pool_their_keys_in_either_order(void **state) {
    (void)state;
    static const struct {
        given_curve curves[2];
        const char *seconds;
    } cases[] = {
        {{{LINEAR, "0,0.75,1", "0,1,0"}, {LINEAR, "0,0.25,1", "0,1,0"}}, "0,0.25,0.5,0.75,1"},
        {{{LINEAR, "0.25,0.75", "0,1"}, {LINEAR, "1.25,1.5", "0,1"}}, "0.25,0.5,0.75,1,1.25,1.5"},
        {{{LINEAR, "0,0.5", "0,1"}, {LINEAR, "0,0.5,1", "0,1,0"}}, "0,0.5,1"},
        {{{LINEAR, "0,0.5", "0,1"}, {LINEAR, "0,0.500001", "0,1"}}, "0,0.500001"},
        {{{LINEAR, "0,0.5", "0,1"}, {HOLD, "0,0.5", "0,1"}}, "0,0.5,0.5"},
        {{{LINEAR, "0,0.5", "0,1"}, {LINEAR, "3", "1"}}, "0,0.5"}};
    for (int i = 0; i < 2 * LMB_COUNT_OF(cases); i++) {
        load_pair(cases[i / 2].curves[i % 2], cases[i / 2].curves[1 - i % 2], 1, 2);
        assert_times(0, cases[i / 2].seconds);
    }
}

static void a_key_between_frames_is_given_to_every_joint_that_moves(void **state) {
    (void)state;
    static const struct {
        given_curve a, b;
        const char *of_a, *of_b;
    } cases[] = {
        {{LINEAR, "0,0.5", "0,1"}, {LINEAR, "0.125,0.5", "0,1"}, "0,0.125,0.5", "0.125,0.5"},
        {{LINEAR, "1", "1"}, {LINEAR, "0.125,0.25", "0,1"}, "0", "0.125,0.25"},
        {{LINEAR, "0,0.75,1", "0,1,0"},
         {LINEAR, "0,0.25,1", "0,1,0"},
         "0,0.25,0.5,0.75,1",
         "0,0.25,0.5,0.75,1"},
        {{LINEAR, "0.125,0.25,0.375", "0,1,0"},
         {LINEAR, "0.125001,0.250001,0.375001,0.4", "0,1,0,1"},
         "0.125,0.25,0.375,0.4",
         "0.125001,0.250001,0.375001,0.4"},
        {{LINEAR, "0,1", "0,1"}, {LINEAR, "0.4995,1.0005", "0,1"}, "0,0.5,1", "0.4995,1.0005"},
        {{LINEAR, "0.5,0.5", "0,1"},
         {LINEAR, "0.125,0.25", "0,1"},
         "0.125,0.25,0.5,0.5",
         "0.125,0.25"},
        {{LINEAR, "1.5,2.5", "0,1"}, {LINEAR, "2,2.25", "0,1"}, "1.5,2,2.25,2.5", "2,2.25"},
        {{LINEAR, "0,0.5", "0,1"}, {LINEAR, "0,0.498", "0,1"}, "0,0.498,0.5", "0,0.498"}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        load_pair(cases[i].a, cases[i].b, 2, 2);
        assert_int_equal(loaded.clips->track_count, 2);
        assert_string_equal(load_warnings.text, "");
        assert_times(0, cases[i].of_a);
        assert_times(1, cases[i].of_b);
    }
}

/* Each bone that moves has two keys of its own within the first frame. A still one has one key. */
static void keys_are_not_shared_if_the_take_would_grow_more_than_16_times(void **state) {
    (void)state;
    for (int still = 0; still <= 2; still++) {
        const int moving = still < 2 ? 16 : 17;
        lmb_buffer objects = {0};
        lmb_buffer links = {0};
        lmb_buffer_text(&objects, TAKE);
        lmb_buffer_text(&links, TAKE_LINKS);
        for (int i = 0; i < still + moving; i++) {
            const char *seconds = formatted("0.1%02d,0.2%02d", i, i);
            lmb_buffer_format(&objects,
                              "Model: %d, \"\"\nAnimationCurveNode: %d, \"\"\n"
                              "AnimationCurve: %d, \"\" {\n%s}\n",
                              100 + i, 200 + i, 300 + i,
                              keys_of((given_curve){LINEAR, seconds, i >= still ? "0,1" : "1,1"}));
            lmb_buffer_format(&links,
                              "C: \"OO\", %d, 91\nC: \"OP\", %d, %d, \"Lcl Translation\"\n"
                              "C: \"OP\", %d, %d, \"d|X\"\n",
                              200 + i, 200 + i, 100 + i, 300 + i, 200 + i);
        }
        lmb_buffer_extend(&objects, 1);
        lmb_buffer_extend(&links, 1);
        load_fbx_once((fbx_parts){FRAME_RATE("2"), (char *)objects.data, (char *)links.data, NULL});
        assert_int_equal(loaded.clips->tracks[still].curve.key_count, moving == 16 ? 32 : 2);
        lmb_buffer_release(&objects);
        lmb_buffer_release(&links);
    }
}

/* Half of each angle, less the half turns that keep it within 90 degrees of the one before. */
static void each_rotation_is_on_the_near_side_of_the_one_before(void **state) {
    (void)state;
    static const double halves[] = {0, -30, 20, 100, 70};
    load_driven("Lcl Rotation", (given_curve){LINEAR, "0,0.5,1,1.5,2", "0,300,400,560,860"});
    for (int i = 0; i < LMB_COUNT_OF(halves); i++) {
        const float *key = lmb_curve_key(&loaded.clips->tracks->curve, i);
        assert_near(key[0], sin(halves[i] * (double)LMB_PI / 180), 1e-5);
        assert_near(key[3], cos(halves[i] * (double)LMB_PI / 180), 1e-5);
    }
}

static void a_curve_that_stops_being_finite_at_its_end_is_refused(void **state) {
    (void)state;
    assert_refused(
        (fbx_parts){FRAME_RATE("2"),
                    LIST(BONE(1, "a", ""), TAKE,
                         CURVE(5, LIST(ARRAY("KeyTime", "0," TWO_SECONDS "," FOUR_SECONDS),
                                       ARRAY("KeyValueFloat", "0,1,2"),
                                       ARRAY("KeyAttrFlags", LINEAR "," GIVEN),
                                       ARRAY("KeyAttrRefCount", "1,2"),
                                       ARRAY("KeyAttrDataFloat", "0,0,0,0, nan,0,0,0")))),
                    TAKE_LINKS DRIVE(5, 91, 1, "Lcl Translation", "X"), NULL},
        LMB_ERROR_DAMAGED, "\"take\" has a curve that is not finite");
}

static void the_keys_of_all_takes_count_as_work_and_against_one_limit(void **state) {
    (void)state;
    load_scene((fbx_parts){0});
    const fbx_file *file = loaded_scene.file;
    const int64_t steps = file->steps_left;
    loaded_scene.key_count = LMB_MAX_KEYS - 1000;
    assert_true(lmb_fbx_count_keys(&loaded_scene, &file->root, 1000));
    assert_true(steps - file->steps_left >= 1000);
    assert_fails(lmb_fbx_count_keys(&loaded_scene, &file->root, 1), &load_error, LMB_ERROR_LIMIT,
                 "more than the limit of 67108864 keys");
}

/* To the base's 1, the second layer adds 100 by the weight that it does not state. The third adds
 * 10 by a weight that grows from -100 to 300 percent. */
static void layers_pile_up_with_weights_from_0_to_100(void **state) {
    (void)state;
    load_fbx_once((fbx_parts){
        FRAME_RATE("2"),
        LIST(BONE(1, "a", ""), TAKE, OBJECT("AnimationLayer", 92, "", "", ""),
             OBJECT("AnimationLayer", 93, "", "", ""), CURVE(5, LINE("0", "1")),
             CURVE(6, LINE("0", "10")), CURVE(7, LINE("0", "100")),
             CURVE(8, LINE("0," FOUR_SECONDS, "-100,300"))),
        LIST(TAKE_LINKS, LINK(93, 90), LINK(92, 90), DRIVE(5, 91, 1, "Lcl Translation", "X"),
             DRIVE(6, 92, 1, "Lcl Translation", "X"), DRIVE(7, 93, 1, "Lcl Translation", "X"),
             DRIVE(8, 92, 92, "Weight", "Weight")),
        NULL});
    assert_near(x_at(0), 101, 1e-5);
    assert_near(x_at(1.5F), 106, 1e-5);
    assert_near(x_at(3), 111, 1e-5);
}

static void a_late_key_is_not_between_frames_for_the_rounding_of_its_time(void **state) {
    (void)state;
    load_pair((given_curve){LINEAR, "3.98,3.981", "0,1"},
              (given_curve){LINEAR, "3.9900019,3.991", "0,1"}, 2, 1000);
    assert_times(0, "3.98,3.981");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_track_has_its_curves_keys_the_frames_between_and_two_keys_at_a_jump),
        cmocka_unit_test(the_curves_of_one_joint_pool_their_keys_in_either_order),
        cmocka_unit_test(a_key_between_frames_is_given_to_every_joint_that_moves),
        cmocka_unit_test(keys_are_not_shared_if_the_take_would_grow_more_than_16_times),
        cmocka_unit_test(each_rotation_is_on_the_near_side_of_the_one_before),
        cmocka_unit_test(a_curve_that_stops_being_finite_at_its_end_is_refused),
        cmocka_unit_test(the_keys_of_all_takes_count_as_work_and_against_one_limit),
        cmocka_unit_test(layers_pile_up_with_weights_from_0_to_100),
        cmocka_unit_test(a_late_key_is_not_between_frames_for_the_rounding_of_its_time),
    };
    return run_in_every_form(tests, sizeof tests / sizeof *tests);
}

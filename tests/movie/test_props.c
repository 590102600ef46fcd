/* Props that go through keys, and are picked up, handed over, put down and thrown. */
#include "movie/script.h"

#define PALM_METRES 0.12 /* from the mannequin's wrist to the middle of its fist, at most */

static lmb_matrix prop_at(lmb_movie *movie, double seconds) {
    const lmb_scene scene = lmb_movie_scene(movie, seconds);
    return scene.figures[scene.figure_count - 1].world_from_model;
}

static lmb_vec3 point_at(lmb_movie *movie, lmb_vec3 own_point, double seconds) {
    const lmb_matrix world_from_model = prop_at(movie, seconds);
    return lmb_matrix_point(&world_from_model, own_point);
}

static lmb_vec3 origin_at(lmb_movie *movie, double seconds) {
    return point_at(movie, vec3(0, 0, 0), seconds);
}

static void check_in_hand(lmb_movie *movie, int figure, const char *hand, double seconds) {
    assert_vec3_near(joint_at(movie, figure, hand, seconds), origin_at(movie, seconds),
                     PALM_METRES);
}

static void a_prop_goes_through_its_keys(void **state) {
    (void)state;
    lmb_movie *movie = movie_of("<cue name='top' start='3'/><prop at='1 0 0'><key time='1'/>"
                                "<key time='top' at='1 4 0' heading='360' scale='2'/></prop>");
    assert_vec3_near(origin_at(movie, 0.5), vec3(1, 0, 0), 1e-6);
    assert_vec3_near(point_at(movie, vec3(1, 0, 0), 2), vec3(-0.5F, 2, 0), 1e-5);
    assert_vec3_near(point_at(movie, vec3(1, 0, 0), 4), vec3(3, 4, 0), 1e-5);
    check_refused("<prop><key time='2'/><key time='1'/></prop>", "a time later");
}

static const char ERRAND[] =
    "<role><take prop='s'/><move forward='2' seconds='2'/><cue name='here'/><wait "
    "seconds='9'/></role>"
    "<role at='0 0 3' heading='180' scale='0.9'><wait until='here'/><take prop='s' "
    "joint='left_hand' seconds='2'/>"
    "<turn by='180' seconds='1'/><put prop='s' at='0 0.8 3.5' heading='90' seconds='2'/></role>"
    "<prop name='s' model='sword' at='-0.1 0.02 0.4' pitch='-90'/>";

static void a_prop_is_picked_up_handed_over_and_put_down(void **state) {
    (void)state;
    lmb_movie *movie = movie_of(ERRAND);
    assert_int_equal(lmb_movie_describe(movie)->warning_count, 0);
    const lmb_vec3 toe = joint_at(movie, 0, "LeftToeBase", 0);
    assert_vec3_near(origin_at(movie, 0.8), vec3(-0.1F, 0.02F, 0.4F), 1e-4);
    check_in_hand(movie, 0, "RightHand", 0.8);
    assert_vec3_near(joint_at(movie, 0, "LeftToeBase", 0.8), toe, 2e-3);
    check_in_hand(movie, 0, "RightHand", 3);
    check_in_hand(movie, 0, "RightHand", 4.6);
    assert_vec3_near(joint_at(movie, 1, "LeftHand", 4.6), origin_at(movie, 4.6),
                     PALM_METRES + 0.08);
    check_in_hand(movie, 1, "LeftHand", 6);
    check_in_hand(movie, 1, "LeftHand", 7.6);
    assert_vec3_near(origin_at(movie, 9), vec3(0, 0.82F, 3.5F),
                     1e-4); /* on its guard, 2 cm thick */
    assert_vec3_near(point_at(movie, vec3(0, 1, 0), 9), vec3(1, 0.82F, 3.5F), 1e-4);
}

/* A jump is a step that is unlike the one before: at 240 steps a second, by 12 mm, which is
 * more than a move makes as it stops. */
static void neither_the_prop_nor_a_hand_ever_jumps(void **state) {
    (void)state;
    lmb_movie *movie = movie_of(ERRAND);
    lmb_vec3 before[4] = {0};
    lmb_vec3 expected[4] = {0};
    for (int step = 0; step < 9 * 240; step++) {
        const double seconds = step / 240.0;
        const lmb_vec3 now[4] = {
            origin_at(movie, seconds), point_at(movie, vec3(0, 0.5F, 0), seconds),
            joint_at(movie, 0, "RightForeArm", seconds), joint_at(movie, 1, "LeftHand", seconds)};
        for (int i = 0; i < 4; i++) {
            assert_vec3_near(now[i], step > 1 ? expected[i] : now[i], 0.012);
            expected[i] = lmb_vec3_lerp(before[i], now[i], 2);
            before[i] = now[i];
        }
    }
}

static void a_thrown_prop_falls_as_gravity_has_it(void **state) {
    (void)state;
    lmb_movie *movie = movie_of("<role><take prop='ball' seconds='0'/><throw prop='ball' to='1 0 "
                                "6' height='2' spins='2'/></role>"
                                "<prop name='ball' scale='0.1'/>");
    const lmb_vec3 middle = {0, 0.5F, 0};
    const lmb_vec3 hand = joint_at(movie, 0, "RightHand", 0.5);
    assert_vec3_near(point_at(movie, middle, 0.5), hand, PALM_METRES);
    const lmb_vec3 ends = lmb_vec3_add(point_at(movie, middle, 0.7), point_at(movie, middle, 1.1));
    const lmb_vec3 bend = lmb_vec3_sub(ends, lmb_vec3_scale(point_at(movie, middle, 0.9), 2));
    assert_vec3_near(lmb_vec3_scale(bend, 1 / 0.04F), vec3(0, -9.81F, 0), 1e-2);
    assert_near(point_at(movie, middle, 0.5 + sqrt(4 / 9.81)).y, hand.y + 2, 0.15);
    assert_vec3_near(origin_at(movie, 99), vec3(1, 0, 6), 1e-4);
}

static void an_action_that_takes_no_time_does_not_break_a_stride(void **state) {
    (void)state;
    static const char script[] =
        "<role><move forward='2'/>%s<move forward='2'/></role><prop name='p'/>";
    const lmb_vec3 expected = joint_at(movie_of(format_script(script, "")), 0, "LeftFoot", 1.7);
    lmb_movie *movie = movie_of(format_script(script, "<take prop='p' seconds='0'/>"));
    assert_vec3_near(joint_at(movie, 0, "LeftFoot", 1.7), expected, 1e-6);
}

static void what_cannot_be_done_is_named(void **state) {
    (void)state;
    check_refused("<prop name='cup'/><role><put prop='cup'/></role>", "does not hold \"cup\"");
    check_refused("<prop name='cup'/><role><take prop='cpu'/></role>", "did you mean \"cup\"?");
    check_refused("<role name='a'><take prop='a'/></role>", "\"a\" is not a prop");
    check_refused("<prop name='cup'/><role model='box'><take prop='cup'/></role>",
                  "has no right_hand");
    const lmb_movie_info *info = lmb_movie_describe(
        movie_of("<prop name='cup' at='0 0 5'/><role name='a'><take prop='cup'/></role>"));
    assert_int_equal(info->warning_count, 1);
    assert_contains(info->warnings[0], "too far away to reach \"cup\"");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_prop_goes_through_its_keys),
        cmocka_unit_test(a_prop_is_picked_up_handed_over_and_put_down),
        cmocka_unit_test(neither_the_prop_nor_a_hand_ever_jumps),
        cmocka_unit_test(a_thrown_prop_falls_as_gravity_has_it),
        cmocka_unit_test(an_action_that_takes_no_time_does_not_break_a_stride),
        cmocka_unit_test(what_cannot_be_done_is_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* Cues, and acting: held poses, parts of clips, gestures, morphs, springs, and being seen. */
#include "movie/script.h"

#include "limber/source.h"
#include "source/source.h"

/* ---- Cues ---- */

static void a_cue_keeps_the_rest_together(void **state) {
    (void)state;
    for (int walk = 2; walk < 8; walk += 5) {
        lmb_movie *movie = movie_of(
            format_script("<role><wait until='there+0.5'/><cue name='go-1'/><wait/></role>"
                          "<role><move forward='3' seconds='%d'/><cue name='there' delay='1'/>"
                          "<wait until='later'/><look start='go-1 - 2'/></role>"
                          "<cue name='later' start='go-1+3'/><camera start='there'/>",
                          walk));
        assert_near(lmb_movie_action(movie, 0, 1)->start_seconds, walk + 1.5, 1e-9);
        assert_near(lmb_movie_role(movie, 1)->seconds, walk + 4.5, 1e-9);
        assert_near(lmb_movie_shot(movie, 1)->start_seconds, walk + 1, 1e-9);
        assert_near(lmb_movie_shot(movie, 1)->seconds, 3.5, 1e-9);
        assert_int_equal(lmb_movie_mark(movie, 0)->kind, LMB_MARK_LOOK);
        assert_near(lmb_movie_mark(movie, 0)->start_seconds, walk - 0.5, 1e-9);
    }
}

static void two_roles_can_wait_for_each_other(void **state) {
    (void)state;
    const lmb_movie *movie =
        movie_of("<role><wait seconds='2'/><cue name='a'/><wait until='b'/></role>"
                 "<role><wait seconds='5'/><cue name='b'/><wait until='a'/></role>");
    assert_near(lmb_movie_role(movie, 0)->seconds, 5, 0);
    assert_near(lmb_movie_role(movie, 1)->seconds, 5, 0);
}

static void mistakes_in_cues_are_named(void **state) {
    (void)state;
    check_refused(
        "<role><cue name='x'/><wait until='c'/><cue name='a'/></role>"
        "<role><wait until='a'/><cue name='b'/></role><cue name='c' start='b+1'/>",
        "in a circle: \"c\" waits for \"b\", which waits for \"a\", which waits for \"c\"");
    check_refused("<role><wait until='a'/><cue name='a'/></role>", "\"a\" waits for \"a\"");
    check_refused("<cue name='hit'/><camera start='hti+1'/>",
                  "no cue \"hti\"; did you mean \"hit\"?");
    check_refused("<cue name='a'/><cue name='a'/>", "there is a cue \"a\" already");
    check_refused("<cue name='1st'/>", "does not start as a number");
    check_refused("<role><repeat><cue name='a'/></repeat></role>",
                  "<repeat> has no element \"cue\"");
    check_refused("<crowd><repeat><look/></repeat></crowd>", "<crowd> has no element \"look\"");
    check_refused("<cue name='a' start='3'/><fade to='#000000' start='4' end='a'/>",
                  "before it starts");
    write_scratch_text("route.xml", "<route><wait until='a'/></route>");
    check_refused("<cue name='a'/><role route='route.xml'/>", "cannot wait for a cue");
}

/* ---- Clips ---- */

static lmb_vec3 hand_in_wave(double seconds) {
    return joint_at(movie_of("<role><play clip='wave'/></role>"), 0, "RightHand", seconds);
}

static void the_fallen_stay_down_until_they_are_told_otherwise(void **state) {
    (void)state;
    lmb_movie *movie = movie_of("<role><play clip='fall' hold='true'/><wait seconds='3'/>"
                                "<wait clip='idle'/><wait/></role>");
    const double end = lmb_movie_action(movie, 0, 0)->seconds;
    assert_true(joint_at(movie, 0, "Head", end).y < 0.3F);
    assert_vec3_near(joint_at(movie, 0, "Head", end + 2.9), joint_at(movie, 0, "Head", end), 1e-5);
    assert_true(joint_at(movie, 0, "Head", end + 4.9).y > 1.5F);
}

static void a_figure_lies_along_a_slope(void **state) {
    (void)state;
    static const char fall[] = "<role heading='90'><play clip='fall'/></role>";
    const float level = joint_at(movie_of(fall), 0, "Head", 9).y;
    const lmb_vec3 head =
        joint_at(movie_of(format_script("%s%s", ramp_terrain(), fall)), 0, "Head", 9);
    assert_near(height_above_ramp(head), level, 1e-3);
}

static void a_part_of_a_clip_plays_and_loops(void **state) {
    (void)state;
    const lmb_vec3 expected = hand_in_wave(0.9);
    lmb_movie *movie =
        movie_of("<role><play clip='wave' from='0.5' to='1.25' times='2' rate='0.5'/></role>");
    assert_near(lmb_movie_describe(movie)->seconds, 3, 1e-9);
    assert_vec3_near(joint_at(movie, 0, "RightHand", 0.8), expected, 1e-5);
    assert_vec3_near(joint_at(movie, 0, "RightHand", 2.3), expected, 1e-5);
    movie = movie_of("<role><play clip='wave' to='0.8'/><play clip='wave' from='0.8'/></role>");
    assert_vec3_near(joint_at(movie, 0, "RightHand", 0.9), expected, 1e-5);
    check_refused("<role><play clip='wave' from='3'/></role>", "from is limited to 0 to 2");
}

static lmb_transform local_transform(lmb_movie *movie, const char *name, double seconds) {
    const lmb_figure figure = lmb_movie_scene(movie, seconds).figures[0];
    const int joint = lmb_model_find_joint(figure.model, name);
    lmb_matrix parent_from_model;
    lmb_matrix_invert(&figure.model_from_joint[lmb_model_joint(figure.model, joint).parent],
                      &parent_from_model);
    const lmb_matrix local = lmb_matrix_mul(&parent_from_model, &figure.model_from_joint[joint]);
    return lmb_transform_from_matrix(&local);
}

static void a_gesture_has_the_arms_while_the_legs_walk(void **state) {
    (void)state;
    const lmb_quat waving =
        local_transform(movie_of("<role clip='wave'/>"), "RightArm", 0.7).rotation;
    lmb_movie *movie = movie_of("<role><move forward='6'/></role>");
    const lmb_vec3 foot = joint_at(movie, 0, "LeftFoot", 1.7);
    const lmb_vec3 hand = joint_at(movie, 0, "RightHand", 3.1);
    movie = movie_of("<role><gesture clip='wave' delay='1'/><move forward='6'/></role>");
    assert_near(lmb_quat_angle(local_transform(movie, "RightArm", 1.7).rotation, waving), 0, 2e-3);
    assert_vec3_near(joint_at(movie, 0, "LeftFoot", 1.7), foot, 1e-5);
    assert_vec3_near(joint_at(movie, 0, "RightHand", 3.1), hand, 1e-5);
}

/* The mannequin with only its first clips, from `first`, and with a morph. */
static void write_figure(const char *name, int first, int clip_count) {
    lmb_source *source = lmb_source_open("mannequin", NULL, NULL);
    static const uint32_t vertex = 0;
    static const lmb_vec3 shift = {0, 1, 0};
    static const lmb_source_shape shape = {0, 1, &vertex, &shift, NULL, NULL};
    source->clips += first;
    source->clip_count = clip_count;
    assert_non_null(lmb_source_add_morph(source, "smile"));
    source->meshes[0].shapes = &shape;
    source->meshes[0].shape_count = 1;
    assert_true(lmb_source_write(source, scratch_path(name), NULL, NULL));
    lmb_source_destroy(source);
}

static int write_figures(void **state) {
    (void)state;
    write_figure("walker.limber", 1, 1);
    write_figure("waver.limber", 3, 1);
    write_figure("statue.limber", 0, 0);
    lmb_source *source = lmb_source_open("mannequin", NULL, NULL);
    source->clips[0].track_count = 0;
    assert_true(lmb_source_write(source, scratch_path("posed.limber"), NULL, NULL));
    lmb_source_destroy(source);
    return 0;
}

static void a_role_with_no_idle_clip_stands_on_both_feet(void **state) {
    (void)state;
    lmb_movie *movie = movie_of("<role model='walker.limber'><move forward='1.1' seconds='1'/>"
                                "<wait seconds='3'/></role>");
    const lmb_vec3 left = joint_at(movie, 0, "LeftToeBase", 4);
    const lmb_vec3 right = joint_at(movie, 0, "RightToeBase", 4);
    assert_near(left.z, right.z, 0.15);
    assert_near(left.y, right.y, 0.005);
    assert_true(joint_at(movie, 0, "LeftHand", 4).y < 1);
}

static void gliding_gets_a_warning_unless_it_is_meant(void **state) {
    (void)state;
    static const char *const gliders[] = {"statue.limber'", "waver.limber'",
                                          "posed.limber' clip='idle'"};
    for (int i = 0; i < LMB_COUNT_OF(gliders); i++) {
        const lmb_movie_info *info = lmb_movie_describe(
            movie_of(format_script("<role model='%s><move forward='2'/></role>", gliders[i])));
        assert_int_equal(info->warning_count, 1);
        assert_contains(info->warnings[0], "glides, since it is in no clip that walks");
    }
    const lmb_movie *movie = movie_of("<role model='box'><move forward='2'/></role>"
                                      "<role><move forward='2' clip='idle'/></role>");
    assert_int_equal(lmb_movie_describe(movie)->warning_count, 0);
}

static void roles_share_a_model_and_keep_their_own_clips(void **state) {
    (void)state;
    const lmb_movie *movie =
        movie_of("<role model='statue.limber'><clips file='walker.limber'/></role>"
                 "<role model='statue.limber'><clips file='waver.limber'/></role>");
    assert_ptr_equal(lmb_movie_role(movie, 0)->model, lmb_movie_role(movie, 1)->model);
    assert_int_equal(lmb_movie_role(movie, 1)->clip_count, 1);
    assert_string_equal(lmb_clip_describe(lmb_movie_clip(movie, 1, 0)).name, "waver");
    check_refused("<role model='statue.limber'><clips file='waver.limber'/></role>"
                  "<role model='statue.limber' clip='waver'/>",
                  "there is no clip \"waver\"");
}

static void one_roles_clip_files_leave_anothers_mannequin_alone(void **state) {
    (void)state;
    write_figure("jump.limber", 3, 1); /* the wave, of 60 frames; the mannequin's jump has 42 */
    static const char *const figures[] = {">", " model='statue.limber'><clips file='mannequin'/>"};
    for (int i = 0; i < LMB_COUNT_OF(figures); i++) {
        const lmb_movie *movie = movie_of(format_script(
            "<role%s<clips file='jump.limber'/><clips file='walker.limber'/><play clip='jump'/>"
            "</role><role%s<play clip='jump'/><play clip='reach'/></role>",
            figures[i], figures[i]));
        assert_near(lmb_movie_action(movie, 0, 0)->seconds, 60.0 / 30, 1e-5);
        assert_near(lmb_movie_action(movie, 1, 0)->seconds, 42.0 / 30, 1e-5);
    }
    check_refused("<role><clips file='walker.limber'/></role><role clip='walker'/>",
                  "there is no clip \"walker\"");
}

/* ---- Over the clips ---- */

static void a_morph_goes_to_each_weight_and_stays(void **state) {
    (void)state;
    static const double expected[][2] = {{0.9, 0}, {2, 0.4}, {3.5, 0.8}, {4.5, 0.5}, {6, 0.2}};
    lmb_movie *movie = movie_of(
        "<role model='waver.limber'><morph name='smile' start='4' weight='0.2' seconds='1'/>"
        "<wait/><morph name='smile' weight='0.8' seconds='2'/><wait seconds='5'/></role>");
    for (int i = 0; i < LMB_COUNT_OF(expected); i++) {
        assert_near(lmb_movie_scene(movie, expected[i][0]).figures[0].morph_weights[0],
                    expected[i][1], 1e-6);
    }
    check_refused("<role model='waver.limber'><morph name='smiel'/></role>",
                  "did you mean \"smile\"?");
}

static void a_spring_trails_behind_and_settles(void **state) {
    (void)state;
    static const char script[] = "<role model='statue.limber' heading='90'>%s<wait/>"
                                 "<move forward='1' seconds='0.5'/><wait seconds='6'/></role>";
    lmb_movie *movie = movie_of(format_script(script, ""));
    const lmb_vec3 setting_off = joint_at(movie, 0, "HeadTop_End", 1.05);
    const lmb_vec3 at_rest = joint_at(movie, 0, "HeadTop_End", 7.5);
    movie = movie_of(format_script(script, "<spring joint='Neck'/>"));
    assert_true(joint_at(movie, 0, "HeadTop_End", 1.05).x < setting_off.x - 0.02F);
    assert_vec3_near(joint_at(movie, 0, "HeadTop_End", 7.5), at_rest, 1e-3);
    check_refused("<role><spring/></role>", "has no springs of its own");
    check_refused("<role><spring joint='HeadTop_End'/></role>",
                  "this spring's chain must have 2 to");
    check_refused("<role><spring joint='Neck'/>\n<spring joint='Head'/></role>",
                  ":2:1: this spring's chain shares joints");
}

static void the_springs_of_a_vrm_model_are_there_for_the_asking(void **state) {
    (void)state;
    write_scratch_text(
        "hair.gltf",
        "{\"asset\":{\"version\":\"2.0\"},\"scenes\":[{\"nodes\":[0]}],\"nodes\":["
        "{\"name\":\"root\",\"children\":[1]},{\"name\":\"tip\",\"translation\":[1,0,0]}],"
        "\"extensions\":{\"VRMC_springBone\":{\"specVersion\":\"1.0\",\"springs\":[{\"joints\":["
        "{\"node\":0,\"stiffness\":0,\"gravityPower\":9},{\"node\":1}]}]}}}");
    assert_vec3_near(joint_at(movie_of("<role model='hair.gltf'/>"), 0, "tip", 3), vec3(1, 0, 0),
                     1e-6);
    lmb_movie *movie = movie_of("<role model='hair.gltf'><spring/></role>");
    assert_vec3_near(joint_at(movie, 0, "tip", 3), vec3(0, -1, 0), 0.01);
}

static void things_appear_and_disappear(void **state) {
    (void)state;
    lmb_movie *movie = movie_of("<role><fire joint='head'/><prop "
                                "joint='left_hand'/><wait/><show/><wait/><hide/><wait/></role>"
                                "<prop model='sword'><hide mesh='blade' start='1.5'/></prop>"
                                "<crowd count='2'><hide start='2'/></crowd>");
    for (int second = 0; second < 3; second++) {
        const lmb_scene scene = lmb_movie_scene(movie, second + 0.6);
        assert_int_equal(scene.figures[0].show != 0, second == 1);
        assert_int_equal(scene.figures[1].show != 0, second == 1);
        assert_int_equal(scene.emitter_count, second == 1);
        assert_int_equal(scene.figures[2].hidden_meshes[0], second >= 1);
        assert_false(scene.figures[2].hidden_meshes[1]);
        assert_int_equal(scene.crowds[0].member_count, second < 2 ? 2 : 0);
    }
    check_refused("<prop model='sword'><hide mesh='blaed'/></prop>", "did you mean \"blade\"?");
}

static void a_camera_aims_and_focuses_at_a_joint(void **state) {
    (void)state;
    lmb_movie *movie =
        movie_of("<role name='a.b' model='statue.limber' at='1 0 2'/><finish exposure='1'/>"
                 "<camera at='0 1 9' look='a.b.left_hand'/>"
                 "<camera start='1' at='0 0 9' look='0 0 0' aperture='0.02' focus='a.b.Hips'/>");
    const lmb_vec3 hand = joint_at(movie, 0, "LeftHand", 0);
    assert_vec3_near(lmb_movie_scene(movie, 0).camera.target, hand, 1e-5);
    const float depth = 9 - joint_at(movie, 0, "Hips", 0).z;
    const lmb_finish look = lmb_movie_scene(movie, 2).look;
    assert_near(look.focus_metres, depth, 1e-5);
    assert_true(look.aperture_metres == 0.02F && look.exposure_stops == 1);
    movie = movie_of("<role name='1'/><camera at='0 1 9' look='1.5 0 2'/>");
    assert_vec3_near(lmb_movie_scene(movie, 0).camera.target, vec3(1.5F, 0, 2), 1e-6);
    check_refused("<role name='a'/><camera look='a.haed'/>", "no joint \"haed\"; did you mean");
}

/* Feet and springs are replayed, so this goes back and forth over the joins between their runs. */
static void a_frame_is_the_same_whatever_came_before(void **state) {
    (void)state;
    enum {
        FRAMES = 26 * 30
    };
    static lmb_vec3 in_order[FRAMES][2];
    static const char script[] =
        "<role><spring joint='LeftArm'/><move forward='9' seconds='7'/><turn by='140'/>"
        "<wait seconds='11'/><move forward='9' seconds='7'/></role>";
    lmb_movie *movie = movie_of(script);
    for (int i = 0; i < FRAMES; i++) {
        in_order[i][0] = joint_at(movie, 0, "LeftToeBase", i / 30.0);
        in_order[i][1] = joint_at(movie, 0, "LeftHand", i / 30.0);
        if (i > 10 * 30 && i < 18 * 30) {
            assert_vec3_near(in_order[i][0], in_order[10 * 30][0], 2e-3);
        }
    }
    movie = movie_of(script);
    test_random random = {5};
    for (int i = 0; i < 60; i++) {
        const int frame = i < 2 ? 715 - 360 * i : random_int(&random, FRAMES);
        assert_vec3_near(joint_at(movie, 0, "LeftToeBase", frame / 30.0), in_order[frame][0], 0);
        assert_vec3_near(joint_at(movie, 0, "LeftHand", frame / 30.0), in_order[frame][1], 0);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_cue_keeps_the_rest_together),
        cmocka_unit_test(two_roles_can_wait_for_each_other),
        cmocka_unit_test(mistakes_in_cues_are_named),
        cmocka_unit_test(the_fallen_stay_down_until_they_are_told_otherwise),
        cmocka_unit_test(a_figure_lies_along_a_slope),
        cmocka_unit_test(a_part_of_a_clip_plays_and_loops),
        cmocka_unit_test(a_gesture_has_the_arms_while_the_legs_walk),
        cmocka_unit_test(a_role_with_no_idle_clip_stands_on_both_feet),
        cmocka_unit_test(gliding_gets_a_warning_unless_it_is_meant),
        cmocka_unit_test(roles_share_a_model_and_keep_their_own_clips),
        cmocka_unit_test(one_roles_clip_files_leave_anothers_mannequin_alone),
        cmocka_unit_test(a_morph_goes_to_each_weight_and_stays),
        cmocka_unit_test(a_spring_trails_behind_and_settles),
        cmocka_unit_test(the_springs_of_a_vrm_model_are_there_for_the_asking),
        cmocka_unit_test(things_appear_and_disappear),
        cmocka_unit_test(a_camera_aims_and_focuses_at_a_joint),
        cmocka_unit_test(a_frame_is_the_same_whatever_came_before),
    };
    return cmocka_run_group_tests(tests, write_figures, NULL);
}

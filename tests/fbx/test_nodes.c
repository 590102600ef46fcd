#include "fbx/fixture.h"
#include "formats/fbx/node.h"

#include <stdio.h>

static const lmb_vec3 origin = {0, 0, 0};
static const lmb_vec3 unit_x = {1, 0, 0};
static const lmb_vec3 unit_y = {0, 1, 0};

static void load_bone(const char *settings, const char *properties) {
    char objects[2000];
    snprintf(objects, sizeof objects, BONE(1, "a", "%s"), properties);
    load_fbx((fbx_parts){.settings = settings, .objects = objects});
}

static lmb_quat turn_about(char axis, const float degrees[3]) {
    const lmb_vec3 direction = {(float)(axis == 'X'), (float)(axis == 'Y'), (float)(axis == 'Z')};
    return lmb_quat_from_axis_angle(direction, degrees[axis - 'X'] * LMB_PI / 180);
}

static void each_rotation_order_turns_about_its_axes_in_turn(void **state) {
    (void)state;
    static const char *const orders[] = {"XYZ", "XZY", "YZX", "YXZ", "ZXY", "ZYX"};
    for (int order = 0; order < 6; order++) {
        char properties[200];
        snprintf(properties, sizeof properties,
                 P("RotationOrder", "%d") P("Lcl Rotation", "20,50,110"), order);
        load_bone(NULL, properties);
        lmb_vec3 expected = {1, 2, 3};
        for (const char *axis = orders[order]; *axis; axis++) {
            expected = lmb_quat_rotate(turn_about(*axis, (const float[]){20, 50, 110}), expected);
        }
        assert_vec3_near(point_of("a", vec3(1, 2, 3), REST), expected, 1e-5);
    }
}

static void angles_from_a_rotation_give_it_back(void **state) {
    (void)state;
    test_random random = {1};
    for (int i = 0; i < 600; i++) {
        const int order = i % 6;
        const lmb_quat locked = lmb_fbx_quat_from_euler((const double[]){90, -90, 90}, order);
        const lmb_quat turn = i < 6 ? locked : random_quat(&random);
        double degrees[3];
        lmb_fbx_euler_from_quat(turn, order, degrees);
        assert_near(lmb_quat_angle(lmb_fbx_quat_from_euler(degrees, order), turn), 0, 1e-5);
    }
}

static void pivots_and_offsets_follow_mayas_chain(void **state) {
    (void)state;
    load_bone(NULL, LIST(P("Lcl Translation", "100,0,0"), P("Lcl Rotation", "0,0,90"),
                         P("Lcl Scaling", "2,3,4"), P("RotationOffset", "0,0,10"),
                         P("RotationPivot", "1,0,0"), P("ScalingOffset", "0,5,0"),
                         P("ScalingPivot", "0,1,0")));
    /* Scaled about its pivot, (2, 2, 1) is (4, 4, 4); offset, (4, 9, 4); turned, (-8, 3, 4). */
    assert_vec3_near(point_of("a", vec3(2, 2, 1), REST), vec3(92, 3, 14), 1e-4);
}

#define ORIENTED P("PreRotation", "0,0,90") P("Lcl Rotation", "90,0,0") P("PostRotation", "0,90,0")

static void pre_and_post_rotation_count_only_when_active(void **state) {
    (void)state;
    /* The inverse of the post-rotation takes X to Z, the rotation that to -Y, and the last to X. */
    load_bone(NULL, ORIENTED P("RotationActive", "1"));
    assert_vec3_near(point_of("a", unit_x, REST), unit_x, 1e-6);
    assert_vec3_near(point_of("a", unit_y, REST), vec3(0, 0, 1), 1e-6);
    assert_vec3_near(point_of("a", vec3(0, 0, 1), REST), vec3(0, -1, 0), 1e-6);
    load_bone(NULL, P("PreRotation", "0,0,90") P("RotationActive", "1"));
    assert_vec3_near(point_of("a", unit_x, REST), unit_y, 1e-6);
    load_fbx((fbx_parts){
        .objects = BONE(1, "a", P("PreRotation", "0,0,90")),
        .rest = "Definitions: { ObjectType: \"Model\" { PropertyTemplate: \"FbxNode\" {" PROPERTIES(
            P("RotationActive", "0")) "} } }"});
    assert_vec3_near(point_of("a", unit_x, REST), unit_x, 1e-6);
}

static void inches_and_z_up_add_no_joint_and_no_scale(void **state) {
    (void)state;
    load_fbx((fbx_parts){LIST(P("UnitScaleFactor", "2.54"), P("UpAxis", "2"), P("FrontAxis", "1"),
                              P("FrontAxisSign", "-1")),
                         LIST(BONE(1, "a", P("Lcl Translation", "0,0,100")),
                              BONE(2, "b", P("Lcl Translation", "0,10,0"))),
                         LINK(2, 1), NULL});
    assert_int_equal(loaded.joint_count, 2);
    assert_vec3_near(loaded.joints[0].rest.scale, vec3(1, 1, 1), 0);
    assert_vec3_near(loaded.joints[1].rest.translation, vec3(0, 0.254F, 0), 1e-6);
    assert_vec3_near(point_of("b", origin, REST), vec3(0, 2.54F, -0.254F), 1e-6);
}

static void a_left_handed_file_is_mirrored_without_a_negative_scale(void **state) {
    (void)state;
    load_fbx(
        (fbx_parts){P("FrontAxisSign", "-1"),
                    LIST(BONE(1, "a", P("Lcl Translation", "1,2,3") P("Lcl Rotation", "0,90,0")),
                         BONE(2, "b", P("Lcl Translation", "1,0,0"))),
                    LINK(2, 1), NULL});
    assert_vec3_near(loaded.joints[0].rest.scale, vec3(1, 1, 1), 0);
    assert_vec3_near(point_of("b", origin, REST), vec3(1, 2, -2), 1e-5);
}

/* The child is one along X, and turned so that its X is the parent's Y. */
static void load_heir(const char *parent_scale, int type) {
    char objects[1000];
    snprintf(objects, sizeof objects,
             LIST(BONE(1, "a", P("Lcl Scaling", "%s")),
                  BONE(2, "b",
                       LIST(P("InheritType", "%d"), P("Lcl Translation", "1,0,0"),
                            P("Lcl Rotation", "0,0,90")))),
             parent_scale, type);
    load_fbx((fbx_parts){.objects = objects, .links = LINK(2, 1)});
}

static void the_three_ways_to_inherit_scale(void **state) {
    (void)state;
    static const float lengths[] = {2, 3, 1};
    for (int type = 0; type < 3; type++) {
        load_heir("2,3,4", type);
        assert_vec3_near(point_of("b", unit_x, REST), vec3(2, lengths[type], 0), 1e-5);
        assert_int_equal(loaded.joint_count, type == 1 ? 2 : 3);
    }
    assert_int_equal(loaded.joints[joint_named(&loaded, "b_unscale")].kind, LMB_JOINT_HELPER);
}

static void a_uniform_scale_needs_no_helper(void **state) {
    (void)state;
    for (int type = 0; type < 3; type++) {
        load_heir("2,2,2", type);
        assert_vec3_near(point_of("b", unit_x, REST), vec3(2, type == 2 ? 1 : 2, 0), 1e-5);
        assert_int_equal(loaded.joint_count, 2);
    }
}

static void a_compensated_child_keeps_its_size_between_frames(void **state) {
    (void)state;
    load_fbx((fbx_parts){
        .objects = LIST(BONE(1, "a", ""),
                        BONE(2, "b", P("InheritType", "2") P("Lcl Translation", "1,0,0")), TAKE,
                        CURVE(5, LINE("0," ONE_SECOND "," TWO_SECONDS, "5,1,0"))),
        .links = LIST(LINK(2, 1), TAKE_LINKS, DRIVE(5, 91, 1, "Lcl Scaling", "X"))});
    for (int i = 0; i <= 400; i++) {
        const float seconds = (float)i / 200;
        const float stretch = seconds < 1 ? 5 - 4 * seconds : 2 - seconds;
        assert_vec3_near(point_of("b", unit_x, seconds), vec3(stretch + 1, 0, 0), 1e-3);
    }
    assert_vec3_near(point_of("b", unit_x, REST), vec3(2, 0, 0), 1e-6);
}

static void cameras_lights_and_their_targets_are_left_out(void **state) {
    (void)state;
    load_fbx(
        (fbx_parts){.objects = LIST(BONE(1, "a", ""), OBJECT("Model", 2, "camera", "Camera", ""),
                                    OBJECT("Model", 3, "target", "Null", ""),
                                    OBJECT("Model", 4, "sun", "Light", ""),
                                    OBJECT("Model", 5, "socket", "Null", "")),
                    .links = LINK_INTO(3, 2, "LookAtProperty") LINK(5, 1)});
    assert_int_equal(loaded.joint_count, 2);
    assert_int_equal(loaded.joints[joint_named(&loaded, "a")].kind, LMB_JOINT_BONE);
    assert_int_equal(loaded.joints[joint_named(&loaded, "socket")].kind, LMB_JOINT_NODE);
}

static void names_may_be_repeated_empty_or_in_any_script(void **state) {
    (void)state;
    load_fbx((fbx_parts){.objects =
                             LIST(BONE(1, "rig:\xE9paule", ""), BONE(2, "", ""), BONE(3, "", ""))});
    assert_int_equal(loaded.joint_count, 3);
    assert_string_equal(loaded.joints[0].name, "rig:\xC3\xA9paule");
    load_fbx((fbx_parts){.objects = BONE(1, "\xE8\x85\xB0", "")});
    assert_string_equal(loaded.joints[0].name, "\xE8\x85\xB0");
}

static void a_long_chain_may_list_its_children_first(void **state) {
    (void)state;
    lmb_buffer objects = {0};
    lmb_buffer links = {0};
    for (int i = 5000; i > 0; i--) {
        lmb_buffer_format(&objects,
                          "Model: %d, \"Model::%d\", \"LimbNode\" {" PROPERTIES(
                              P("Lcl Translation", "0,1,0")) "}\n",
                          i, i);
        lmb_buffer_format(&links, "C: \"OO\", %d, %d\n", i, i - 1);
    }
    lmb_buffer_extend(&objects, 1);
    lmb_buffer_extend(&links, 1);
    load_fbx((fbx_parts){.objects = (char *)objects.data, .links = (char *)links.data});
    assert_vec3_near(point_of("5000", origin, REST), vec3(0, 5000, 0), 0);
    lmb_buffer_release(&objects);
    lmb_buffer_release(&links);
}

/* As in load_heir(), with a grandchild one further along. The parent's X grows from 1 to 3, the
 * child's place from 1 to 2, and between 1 and 2 seconds its own X doubles. */
static void inherited_scale_follows_curves_down_a_chain(void **state) {
    (void)state;
    load_fbx((fbx_parts){
        .objects =
            LIST(BONE(1, "a", ""), BONE(2, "b", P("InheritType", "0") P("Lcl Rotation", "0,0,90")),
                 BONE(3, "c", P("InheritType", "0") P("Lcl Translation", "1,0,0")), TAKE,
                 CURVE(5, LINE("0," FOUR_SECONDS, "1,3")), CURVE(6, LINE("0," FOUR_SECONDS, "1,2")),
                 CURVE(7, LINE(ONE_SECOND "," TWO_SECONDS, "1,2"))),
        .links =
            LIST(LINK(2, 1), LINK(3, 2), TAKE_LINKS, DRIVE(5, 91, 1, "Lcl Scaling", "X"),
                 DRIVE(6, 91, 2, "Lcl Translation", "X"), DRIVE(7, 91, 2, "Lcl Scaling", "X"))});
    for (int i = 0; i <= 8; i++) {
        const float seconds = (float)i / 2;
        const float stretch = 1 + seconds / 2;
        const float length = stretch * lmb_clamp(seconds, 1, 2);
        assert_vec3_near(point_of("c", unit_x, seconds),
                         vec3(stretch * (1 + seconds / 4), 2 * length, 0), 1e-3);
    }
}

static void a_uniform_scale_that_changes_needs_no_helper(void **state) {
    (void)state;
    load_fbx((fbx_parts){.objects =
                             LIST(BONE(1, "a", ""),
                                  BONE(2, "b", P("InheritType", "2") P("Lcl Translation", "1,0,0")),
                                  TAKE, CURVE(5, LINE("0," TWO_SECONDS, "1,5"))),
                         .links = LIST(LINK(2, 1), TAKE_LINKS, DRIVE(5, 91, 1, "Lcl Scaling", "X"),
                                       LINK_INTO(50, 5, "d|Y"), LINK_INTO(50, 5, "d|Z"))});
    assert_int_equal(loaded.joint_count, 2);
    assert_vec3_near(point_of("b", unit_y, 1), vec3(3, 1, 0), 1e-3);
}

static void settings_that_make_no_sense_count_as_the_usual_ones(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {P("UpAxis", "0"), ""},
        {P("UpAxis", "-1") P("FrontAxis", "3"), ""},
        {"", P("RotationOrder", "6")},
        {"", P("RotationSpaceForLimitOnly", "1") P("RotationOrder", "5")}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        char properties[500];
        snprintf(properties, sizeof properties, "%s" P("Lcl Rotation", "90,0,90"), cases[i][1]);
        load_bone(cases[i][0], properties);
        assert_vec3_near(point_of("a", vec3(1, 2, 3), REST), vec3(3, 1, 2), 1e-5);
    }
}

static void only_the_rotation_itself_has_an_order_and_that_is_xyz_unless_stated(void **state) {
    (void)state;
    static const struct {
        const char *properties;
        lmb_vec3 expected;
    } cases[] = {{P("Lcl Rotation", "0,90,90"), {-2, 3, -1}},
                 {P("RotationActive", "0") P("Lcl Rotation", "0,90,90"), {-2, 3, -1}},
                 {P("RotationOrder", "4") P("Lcl Rotation", "0,90,90"), {3, 1, 2}},
                 {P("RotationOrder", "4") P("PreRotation", "0,90,90"), {-2, 3, -1}},
                 {P("RotationOrder", "4") P("PostRotation", "0,90,90"), {-3, -1, 2}}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        load_bone(NULL, cases[i].properties);
        assert_vec3_near(point_of("a", vec3(1, 2, 3), REST), cases[i].expected, 1e-5);
    }
}

static void a_huge_number_on_any_axis_is_refused(void **state) {
    (void)state;
    static const char *const places[] = {"-1e30,0,0", "0,-1e30,0", "0,0,-1e30"};
    for (int i = 0; i < LMB_COUNT_OF(places); i++) {
        assert_refused(
            (fbx_parts){.objects = formatted(BONE(1, "a", P("ScalingPivot", "%s")), places[i])},
            LMB_ERROR_DAMAGED, "the ScalingPivot of \"a\" is not finite");
    }
}

static void a_cameras_child_and_a_bones_target_are_no_scenery(void **state) {
    (void)state;
    load_fbx((fbx_parts){
        .objects = LIST(BONE(1, "a", ""), OBJECT("Model", 2, "camera", "Camera", ""),
                        OBJECT("Model", 3, "child", "Null", ""),
                        OBJECT("Model", 4, "aim", "Null", ""), OBJECT("Model", 5, "", "Null", "")),
        .links = LIST(LINK(3, 2), LINK_INTO(4, 1, "LookAtProperty"), LINK_INTO(5, 2, "T"))});
    assert_int_equal(loaded.joint_count, 4);
    assert_int_equal(loaded.joints[joint_named(&loaded, "child")].parent,
                     joint_named(&loaded, "camera"));
    assert_int_equal(loaded.joints[joint_named(&loaded, "aim")].parent, -1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_rotation_order_turns_about_its_axes_in_turn),
        cmocka_unit_test(angles_from_a_rotation_give_it_back),
        cmocka_unit_test(pivots_and_offsets_follow_mayas_chain),
        cmocka_unit_test(pre_and_post_rotation_count_only_when_active),
        cmocka_unit_test(inches_and_z_up_add_no_joint_and_no_scale),
        cmocka_unit_test(a_left_handed_file_is_mirrored_without_a_negative_scale),
        cmocka_unit_test(the_three_ways_to_inherit_scale),
        cmocka_unit_test(a_uniform_scale_needs_no_helper),
        cmocka_unit_test(a_compensated_child_keeps_its_size_between_frames),
        cmocka_unit_test(cameras_lights_and_their_targets_are_left_out),
        cmocka_unit_test(names_may_be_repeated_empty_or_in_any_script),
        cmocka_unit_test(a_long_chain_may_list_its_children_first),
        cmocka_unit_test(inherited_scale_follows_curves_down_a_chain),
        cmocka_unit_test(a_uniform_scale_that_changes_needs_no_helper),
        cmocka_unit_test(settings_that_make_no_sense_count_as_the_usual_ones),
        cmocka_unit_test(only_the_rotation_itself_has_an_order_and_that_is_xyz_unless_stated),
        cmocka_unit_test(a_huge_number_on_any_axis_is_refused),
        cmocka_unit_test(a_cameras_child_and_a_bones_target_are_no_scenery),
    };
    return run_in_every_form(tests, sizeof tests / sizeof *tests);
}

#include "fbx/fixture.h"
#include "source/evaluate.h"

#include <stdio.h>

static void every_joint_is_exact_at_any_joints_key(void **state) {
    (void)state;
    load_fbx(
        (fbx_parts){.objects = LIST(BONE(1, "a", ""), BONE(2, "b", ""), TAKE,
                                    CURVE(5, KEYS("0," TWO_SECONDS, "0,8", GIVEN, "0.0,12.0,0,0")),
                                    CURVE(6, LINE("0,48495465900," TWO_SECONDS, "0,9,0"))),
                    .links = LIST(TAKE_LINKS, DRIVE(5, 91, 1, "Lcl Translation", "X"),
                                  DRIVE(6, 91, 2, "Lcl Translation", "X"))});
    /* The key of b is half way between two frames, where a line would be 9e-4 off. */
    assert_near(x_at(1.05F), pow(1.05, 3), 1e-5);
}

static void angles_may_turn_many_times_between_two_keys(void **state) {
    (void)state;
    load_fbx((fbx_parts){.objects = LIST(BONE(1, "a", P("RotationPivot", "1,0,0")), TAKE,
                                         CURVE(5, LINE("0," FOUR_SECONDS, "0,720"))),
                         .links = TAKE_LINKS DRIVE(5, 91, 1, "Lcl Rotation", "Z")});
    assert_vec3_near(point_of("a", vec3(0, 0, 0), 0.5F), vec3(1, -1, 0), 1e-5);
    assert_vec3_near(point_of("a", vec3(0, 0, 0), 3), vec3(2, 0, 0), 1e-5);
}

static void constant_channels_get_one_key_or_none(void **state) {
    (void)state;
    load_curve(LINE("0," ONE_SECOND, "0,0"));
    assert_int_equal(loaded.clips[0].track_count, 0);
    load_curve(LINE("0," ONE_SECOND, "3,3"));
    assert_int_equal(loaded.clips[0].track_count, 1);
    assert_int_equal(loaded.clips[0].tracks[0].curve.key_count, 1);
    assert_near(x_at(2), 3, 0);
}

static void a_take_that_is_too_long_is_left_out_and_the_rest_stay(void **state) {
    (void)state;
    load_fbx((fbx_parts){.objects = LIST(BONE(1, "a", ""),
                                         OBJECT("AnimationStack", 80, "endless", "",
                                                PROPERTIES(P("LocalStop", ONE_SECOND "00000"))),
                                         OBJECT("AnimationLayer", 81, "", "", ""),
                                         CURVE(6, LINE("0", "7")), TAKE,
                                         CURVE(5, LINE("0," ONE_SECOND, "0,2"))),
                         .links = LIST(LINK(81, 80), DRIVE(6, 81, 1, "Lcl Translation", "X"),
                                       TAKE_LINKS, DRIVE(5, 91, 1, "Lcl Translation", "X"))});
    assert_int_equal(loaded.clip_count, 1);
    assert_near(x_at(0.5F), 1, 1e-6);
    assert_contains(load_warnings.text, "\"endless\" is longer than the limit of 10 hours");
}

static void load_take(const char *settings, const char *range, const char *rest) {
    char objects[2000];
    snprintf(objects, sizeof objects,
             LIST(BONE(1, "a", ""), OBJECT("AnimationStack", 90, "take", "", PROPERTIES("%s")),
                  OBJECT("AnimationLayer", 91, "", "", ""),
                  OBJECT("AnimationStack", 92, "empty", "", ""),
                  CURVE(5, LINE("-" ONE_SECOND "," TWO_SECONDS, "-1,2"))),
             range);
    load_fbx(
        (fbx_parts){settings, objects, TAKE_LINKS DRIVE(5, 91, 1, "Lcl Translation", "X"), rest});
    assert_int_equal(loaded.clip_count, 1);
    assert_string_equal(loaded.clips[0].name, "take");
}

static void time_counts_from_the_start_of_the_take(void **state) {
    (void)state;
    load_take(P("TimeMode", "11"), P("LocalStart", HALF_SECOND) P("LocalStop", ONE_SECOND), NULL);
    assert_near(loaded.clips[0].seconds, 0.5, 0);
    assert_near(loaded.clips[0].frame_rate, 24, 0);
    assert_int_equal(loaded.clips[0].tracks[0].curve.key_count, 13);
    assert_near(x_at(0.25F), 0.75, 1e-6);

    load_take(P("TimeMode", "14") P("CustomFrameRate", "12.5"), P("LocalStart", "-" HALF_SECOND),
              NULL);
    assert_near(loaded.clips[0].frame_rate, 12.5, 0);
    assert_near(x_at(0), -0.5, 1e-6);

    load_take(NULL, P("LocalStart", ONE_SECOND) P("LocalStop", ONE_SECOND), NULL);
    assert_near(loaded.clips[0].seconds, 0, 0);
    assert_near(x_at(0), 1, 1e-6);
}

static void a_take_that_states_no_time_finds_it_elsewhere(void **state) {
    (void)state;
    load_take(NULL, "", "Takes: { Take: \"take\" { LocalTime: 0," ONE_SECOND " } }");
    assert_near(loaded.clips[0].seconds, 1, 0);
    load_take(NULL, "", NULL);
    assert_near(loaded.clips[0].seconds, 3, 0);
    assert_near(x_at(0), -1, 0);
}

static void a_file_can_ask_for_the_newer_tick(void **state) {
    (void)state;
    load_take(NULL, P("LocalStop", "282240000"),
              "FBXHeaderExtension: { FBXHeaderVersion: 1004\n OtherFlags: { TCDefinition: 0 } }");
    assert_near(loaded.clips[0].seconds, 2, 0);
}

/* The base layer holds one number of the property at 30, and a second layer one at 60. */
static void load_layers(const char *layer, const char *property, char base_axis, char axis) {
    char objects[2500];
    char links[1000];
    snprintf(objects, sizeof objects,
             LIST(BONE(1, "a", ""), TAKE, OBJECT("AnimationLayer", 92, "", "", PROPERTIES("%s")),
                  CURVE(5, LINE("0", "30")), CURVE(6, LINE("0", "60"))),
             layer);
    snprintf(
        links, sizeof links,
        LIST(TAKE_LINKS, LINK(92, 90), DRIVE(5, 91, 1, "%s", "%c"), DRIVE(6, 92, 1, "%s", "%c")),
        property, base_axis, property, axis);
    load_fbx((fbx_parts){.objects = objects, .links = links});
}

static void layers_add_replace_and_mix(void **state) {
    (void)state;
    load_layers(P("Weight", "50"), "Lcl Translation", 'X', 'X');
    assert_near(x_at(0), 60, 1e-5);
    load_layers(P("BlendMode", "1"), "Lcl Translation", 'X', 'X');
    assert_near(x_at(0), 60, 1e-5);
    load_layers(P("BlendMode", "2") P("Weight", "25"), "Lcl Translation", 'X', 'X');
    assert_near(x_at(0), 37.5, 1e-5);
    load_layers(P("Mute", "1"), "Lcl Translation", 'X', 'X');
    assert_near(x_at(0), 30, 1e-5);
    load_layers("", "Lcl Scaling", 'X', 'X');
    assert_vec3_near(point_of("a", vec3(1, 1, 0), 0), vec3(1800, 1, 0), 1e-3);
    load_layers(P("ScaleAccumulationMode", "1"), "Lcl Scaling", 'X', 'X');
    assert_vec3_near(point_of("a", vec3(1, 1, 0), 0), vec3(90, 1, 0), 1e-4);
}

static void layers_compose_rotations_or_add_their_angles(void **state) {
    (void)state;
    const lmb_quat base = lmb_quat_from_axis_angle(vec3(1, 0, 0), LMB_PI / 6);
    const lmb_quat added = lmb_quat_from_axis_angle(vec3(0, 0, 1), LMB_PI / 3);
    const lmb_vec3 point = {1, 2, 3};
    load_layers("", "Lcl Rotation", 'X', 'Z');
    assert_vec3_near(point_of("a", point, 0), lmb_quat_rotate(lmb_quat_mul(base, added), point),
                     1e-5);
    load_layers(P("RotationAccumulationMode", "1"), "Lcl Rotation", 'X', 'Z');
    assert_vec3_near(point_of("a", point, 0), lmb_quat_rotate(lmb_quat_mul(added, base), point),
                     1e-5);
}

static void the_weight_of_a_layer_can_be_animated(void **state) {
    (void)state;
    load_fbx((fbx_parts){
        .objects = LIST(BONE(1, "a", P("Lcl Translation", "1,0,0")), TAKE,
                        OBJECT("AnimationLayer", 92, "", "", ""), CURVE(5, LINE("0", "8")),
                        CURVE(6, LINE("0," FOUR_SECONDS, "0,100"))),
        .links = LIST(TAKE_LINKS, LINK(92, 90), DRIVE(5, 92, 1, "Lcl Translation", "X"),
                      DRIVE(6, 92, 92, "Weight", "Weight"))});
    assert_near(x_at(1), 3, 1e-5);
}

static void version_6_has_names_for_ids_and_letters_in_its_keys(void **state) {
    (void)state;
    load_fbx((fbx_parts){
        .objects = "Model: \"Model::a\", \"Limb\" { Properties60: {\n"
                   "  Property: \"Lcl Translation\", \"Lcl Translation\", \"A+\",0,0,7 } }\n"
                   "Model: \"Model::b\", \"Mesh\" { Properties60: { Property: \"grin\", "
                   "\"Number\", \"A\",25 }\n"
                   "  Vertices: 0,0,0,1,0,0\n,0,1,0\n PolygonVertexIndex: 0,1,-3\n"
                   "  Shape: \"grin\" { Indexes: 1\n Vertices: 0,0,2 } }\n",
        .links = "Connect: \"OO\", \"Model::a\", \"Model::Scene\"\nConnect: \"OO\", \"Model::b\", "
                 "\"Model::a\"\n",
        .rest = "Takes: { Take: \"old\" { LocalTime: 0," FOUR_SECONDS "\n"
                "Model: \"Model::a\" { Channel: \"Transform\" { Channel: \"T\" {\n"
                "  Channel: \"X\" { Key: 0,0,U,s,0,3,n," ONE_SECOND ",1,C,s," TWO_SECONDS
                ",2,L," FOUR_SECONDS ",6,U,a,a,0.3,0.3 }\n"
                "  Channel: \"Y\" { Default: 5 } } } }\n"
                "Model: \"Model::b\" { Channel: \"grin\" { Key: 0,0,L," FOUR_SECONDS
                ",100,L } } } }\n"});
    assert_vec3_near(point_of("b", vec3(0, 0, 0), 0.5F), vec3(0.125F, 5, 7), 1e-6);
    assert_near(x_at(1.9F), 1, 0);
    assert_near(x_at(3), 4, 1e-6);
    assert_int_equal(loaded.morph_count, 1);
    assert_near(loaded.morphs[0].rest_weight, 0.25, 0);
    assert_vec3_near(loaded.meshes[0].shapes[0].positions[0], vec3(0, 0, 2), 0);
    float weight = 0;
    lmb_source_sample(&loaded, loaded.clips, 3, NULL, &weight);
    assert_near(weight, 0.75, 1e-6);
}

static void a_mixing_layer_turns_part_of_the_way(void **state) {
    (void)state;
    load_layers(P("BlendMode", "2") P("Weight", "50"), "Lcl Rotation", 'Z', 'Z');
    assert_vec3_near(point_of("a", vec3(1, 0, 0), 0), vec3(sqrtf(0.5F), sqrtf(0.5F), 0), 1e-5);
}

static void an_axis_with_no_curve_has_its_curve_nodes_value(void **state) {
    (void)state;
    load_fbx((fbx_parts){
        .objects = LIST(BONE(1, "a", P("Lcl Translation", "1,2,3")), TAKE,
                        OBJECT("AnimationCurveNode", 5, "", "",
                               PROPERTIES(LIST(P("d", "\"\""), P("d|X", "9"), P("d|Y", "7")))),
                        OBJECT("AnimationCurve", 50, "", "", LINE("0", "5"))),
        .links = TAKE_LINKS DRIVE(5, 91, 1, "Lcl Translation", "X")});
    assert_vec3_near(point_of("a", vec3(0, 0, 0), 0), vec3(5, 7, 3), 0);
}

static void load_turning(const char *keys, const char *property) {
    char objects[1000];
    char links[200];
    snprintf(objects, sizeof objects, LIST(BONE(1, "a", ""), TAKE, CURVE(5, "%s")), keys);
    snprintf(links, sizeof links, TAKE_LINKS DRIVE(5, 91, 1, "%s", "Z"), property);
    load_fbx((fbx_parts){.objects = objects, .links = links});
}

static void pre_and_post_rotation_can_be_animated(void **state) {
    (void)state;
    load_turning(LINE("0," TWO_SECONDS, "0,180"), "PreRotation");
    assert_vec3_near(point_of("a", vec3(1, 0, 0), 1), vec3(0, 1, 0), 1e-5);
    load_turning(LINE("0," TWO_SECONDS, "0,180"), "PostRotation");
    assert_vec3_near(point_of("a", vec3(1, 0, 0), 1), vec3(0, -1, 0), 1e-5);
}

static void a_turn_within_one_frame_goes_the_short_way(void **state) {
    (void)state;
    load_turning(LINE("0,1539538600", "0,300"), "Lcl Rotation");
    assert_vec3_near(point_of("a", vec3(1, 0, 0), 1.0F / 60), vec3(sqrtf(0.75F), -0.5F, 0), 1e-5);
}

static void version_6_turns_and_scales_and_passes_over_what_it_does_not_know(void **state) {
    (void)state;
    load_fbx((fbx_parts){
        .objects = "Model: \"Model::a\", \"Limb\"\n",
        .rest =
            "Version5: { Settings: { FrameRate: \"24\" } }\n"
            "Takes: { Take: \"old\" { Model: \"Model::gone\" { Channel: \"T\" { Key: 0,1,L } }\n"
            "Model: \"Model::a\" { Channel: \"Transform\" {\n"
            "  Channel: \"R\" { Channel: \"Z\" { Key: 0,0,L," TWO_SECONDS ",180,L } }\n"
            "  Channel: \"S\" { Channel: \"X\" { Default: 3 } }\n"
            "  Channel: \"Q\" { Channel: \"X\" { Default: 5 } } } } } }\n"});
    assert_vec3_near(point_of("a", vec3(1, 0, 0), 1), vec3(0, 3, 0), 1e-5);
    assert_near(loaded.clips[0].seconds, 2, 0);
    assert_near(loaded.clips[0].frame_rate, 24, 0);
}

static void a_frame_rate_that_makes_no_sense_is_30(void **state) {
    (void)state;
    load_take(P("TimeMode", "99") P("CustomFrameRate", "1e9"), "", NULL);
    assert_near(loaded.clips[0].frame_rate, 30, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_joint_is_exact_at_any_joints_key),
        cmocka_unit_test(angles_may_turn_many_times_between_two_keys),
        cmocka_unit_test(constant_channels_get_one_key_or_none),
        cmocka_unit_test(a_take_that_is_too_long_is_left_out_and_the_rest_stay),
        cmocka_unit_test(time_counts_from_the_start_of_the_take),
        cmocka_unit_test(a_take_that_states_no_time_finds_it_elsewhere),
        cmocka_unit_test(a_file_can_ask_for_the_newer_tick),
        cmocka_unit_test(layers_add_replace_and_mix),
        cmocka_unit_test(layers_compose_rotations_or_add_their_angles),
        cmocka_unit_test(the_weight_of_a_layer_can_be_animated),
        cmocka_unit_test(version_6_has_names_for_ids_and_letters_in_its_keys),
        cmocka_unit_test(a_mixing_layer_turns_part_of_the_way),
        cmocka_unit_test(an_axis_with_no_curve_has_its_curve_nodes_value),
        cmocka_unit_test(pre_and_post_rotation_can_be_animated),
        cmocka_unit_test(a_turn_within_one_frame_goes_the_short_way),
        cmocka_unit_test(version_6_turns_and_scales_and_passes_over_what_it_does_not_know),
        cmocka_unit_test(a_frame_rate_that_makes_no_sense_is_30),
    };
    return run_in_every_form(tests, sizeof tests / sizeof *tests);
}

#include "fbx/fixture.h"
#include "source/evaluate.h"

#include <stdio.h>

/* KeyAttrFlags of cubic keys. */
#define AUTOMATIC "264"
#define AUTOMATIC_CLAMPED "24840"
#define TCB "520"
#define GIVEN "1032"
#define WEIGHTED "50332680"

static float x_at(float seconds) {
    return point_of("a", vec3(0, 0, 0), seconds).x;
}

/* One bone, whose X is the curve. */
static void load_curve(const char *keys) {
    char objects[2000];
    snprintf(objects, sizeof objects, LIST(BONE(1, "a", ""), TAKE, CURVE(5, "%s")), keys);
    load_fbx((fbx_parts){.objects = objects,
                         .links = TAKE_LINKS DRIVE(5, 91, 1, "Lcl Translation", "X")});
}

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

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(given_slopes_make_a_hermite_curve),
        cmocka_unit_test(weights_bend_time),
        cmocka_unit_test(automatic_and_tcb_slopes_come_from_the_neighbours),
        cmocka_unit_test(steps_jump_at_their_keys),
        cmocka_unit_test(a_spike_between_frames_is_kept),
        cmocka_unit_test(every_joint_is_exact_at_any_joints_key),
        cmocka_unit_test(curves_go_on_beyond_their_keys),
        cmocka_unit_test(angles_may_turn_many_times_between_two_keys),
        cmocka_unit_test(constant_channels_get_one_key_or_none),
        cmocka_unit_test(time_counts_from_the_start_of_the_take),
        cmocka_unit_test(a_take_that_states_no_time_finds_it_elsewhere),
        cmocka_unit_test(a_file_can_ask_for_the_newer_tick),
        cmocka_unit_test(layers_add_replace_and_mix),
        cmocka_unit_test(layers_compose_rotations_or_add_their_angles),
        cmocka_unit_test(the_weight_of_a_layer_can_be_animated),
        cmocka_unit_test(version_6_has_names_for_ids_and_letters_in_its_keys),
    };
    return run_in_every_form(tests, sizeof tests / sizeof *tests);
}

/* Every kind of lens, lamp and user property, instances that differ, and MotionBuilder's biases. */
#include "fbx/fixture.h"

#include <stdio.h>

static const lmb_source_fixture *load_fixture(const char *type, const char *properties) {
    char objects[1000];
    snprintf(objects, sizeof objects,
             LIST(BONE(1, "a", ""), OBJECT("Model", 2, "it", "%s", PROPERTIES("%s")),
                  OBJECT("NodeAttribute", 3, "", "", "")),
             type, properties);
    load_fbx((fbx_parts){.objects = objects, .links = LIST(LINK(1, 0), LINK(2, 0), LINK(3, 2))});
    return loaded.fixtures;
}

/* By default it has a film of 0.816 by 0.612 inches, and a lens of 35 mm. */
static void each_aperture_mode_gives_a_vertical_angle(void **state) {
    (void)state;
    const double degree = (double)LMB_PI / 180;
    const struct {
        const char *properties;
        double radians;
    } cases[] = {
        {"", 40 * degree},
        {P("ApertureMode", "0") P("FieldOfView", "10") P("FieldOfViewY", "20"), 20 * degree},
        {P("ApertureMode", "1") P("FieldOfView", "90"), 2 * atan(0.75)},
        {P("ApertureMode", "2") P("FieldOfView", "10"), 10 * degree},
        {P("ApertureMode", "3"), 2 * atan(0.306 * 25.4 / 35)}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        const lmb_source_fixture *camera = load_fixture("Camera", cases[i].properties);
        assert_true(camera->kind == LMB_FIXTURE_CAMERA && !camera->moves);
        assert_near(camera->outer_radians, cases[i].radians, 1e-6);
        assert_vec3_near(vec3(camera->aspect, camera->near_metres, camera->far_metres),
                         vec3(4.0F / 3, 10, 4000), 1e-6);
    }
    assert_int_equal(load_fixture("Camera", P("CameraProjectionType", "1"))->kind,
                     LMB_FIXTURE_OTHER);
}

static void each_kind_of_lamp_has_its_colour_and_cones(void **state) {
    (void)state;
    const lmb_source_fixture *light = load_fixture("Light", "");
    assert_true(light->kind == LMB_FIXTURE_POINT_LIGHT && light->intensity == 1);
    assert_vec3_near(light->color, vec3(1, 1, 1), 0);
    assert_vec3_near(vec3(light->outer_radians, light->inner_radians, 0), vec3(LMB_PI / 4, 0, 0),
                     1e-6);
    light = load_fixture("Light", LIST(P("LightType", "1"), P("Color", "0.25,0.5,0.75"),
                                       P("Cone angle", "60"), P("InnerAngle", "30")));
    assert_int_equal(light->kind, LMB_FIXTURE_SUN);
    assert_vec3_near(light->color, vec3(0.25F, 0.5F, 0.75F), 0);
    assert_vec3_near(vec3(light->outer_radians, light->inner_radians, 0),
                     vec3(LMB_PI / 3, LMB_PI / 6, 0), 1e-6);
    assert_int_equal(load_fixture("Light", P("LightType", "3"))->kind, LMB_FIXTURE_OTHER);
}

static void an_editors_own_views_are_no_cameras_and_a_child_is_no_target(void **state) {
    (void)state;
    load_fbx((fbx_parts){.objects = LIST(BONE(1, "a", ""),
                                         OBJECT("Model", 2, "Producer Top", "Camera", ""),
                                         OBJECT("Model", 3, "Producers eye", "Camera", ""),
                                         OBJECT("Model", 4, "child", "Null", "")),
                         .links = LIST(LINK(1, 0), LINK(2, 1), LINK(3, 1), LINK(4, 3))});
    const lmb_source_fixture *camera = NULL;
    for (int i = 0; i < loaded.joint_count; i++) {
        assert_true(!camera || !loaded.joints[i].fixtures);
        camera = camera ? camera : loaded.joints[i].fixtures;
    }
    assert_true(camera && !camera->next && !camera->moves);
    assert_string_equal(camera->name, "Producers eye");
}

#define USERS(name, type, flags, values)                                                           \
    "P: \"" name "\", \"" type "\", \"\", \"" flags "\"" values "\n"

static void a_programs_own_properties_are_not_the_users(void **state) {
    (void)state;
    load_fbx((fbx_parts){
        .objects =
            BONE(1, "a",
                 LIST(USERS("Up", "Number", "A", ", 1"), USERS("hid", "Number", "UH", ", 1"),
                      USERS("currentUVSet", "KString", "U", ", \"a\""),
                      USERS("MaxHandle", "int", "U", ", 1"),
                      USERS("DefaultAttributeIndex", "int", "U", ", 1"),
                      USERS("mr x", "int", "U", ", 1"), USERS("mr ", "Color", "U", ", 1,2,3,4"),
                      USERS("bare", "Compound", "U", ""))),
        .links = LINK(1, 0)});
    const lmb_source_property *properties = loaded.joints->properties;
    assert_int_equal(loaded.joints->property_count, 2);
    assert_true(properties[0].count == 3 && properties[0].numbers[2] == 3);
    assert_true(properties[1].count == 0 && !*properties[1].text);
}

/* Two models show one triangle, whose second corner is at (1, 0, 0) and has the coordinates (1, 1).
 */
static fbx_parts instances(const char *model, const char *texture) {
    return (fbx_parts){
        .objects = formatted(
            LIST(MESH("",
                      TRIANGLE ELEMENT("UV", "ByVertex", "Direct", ARRAY("UV", "0,0, 1,1, 0,1"))),
                 OBJECT("Model", 3, "twin", "Mesh", PROPERTIES("%s")),
                 OBJECT("Material", 4, "", "", ""),
                 OBJECT("Texture", 5, "", "", FIELD("RelativeFilename", "a.png") PROPERTIES("%s"))),
            model, texture),
        .links =
            LIST(MESH_LINKS, LINK(3, 0), LINK(2, 3), LINK(4, 3), LINK_INTO(5, 4, "DiffuseColor"))};
}

static void instances_share_their_arrays_unless_their_textures_lie_otherwise(void **state) {
    (void)state;
    static const struct {
        const char *texture;
        lmb_vec2 uv;
    } cases[] = {{P("Scaling", "2,1,1"), {2, 0}},     {P("Scaling", "1,2,1"), {1, -1}},
                 {P("Translation", "3,0,0"), {4, 0}}, {P("Translation", "0,3,0"), {1, -3}},
                 {P("Scaling", "0,2,1"), {1, 0}},     {P("Translation", "1e9,0,0"), {1, 0}}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        load_fbx(instances("", cases[i].texture));
        const lmb_source_mesh *twin = &loaded.meshes[1];
        assert_memory_equal(&twin->uvs[twin->indices[1]], &cases[i].uv, sizeof(lmb_vec2));
        assert_int_equal(twin->uvs == loaded.meshes->uvs, i >= 4);
    }
}

static void any_part_of_a_geometric_transform_is_baked(void **state) {
    (void)state;
    static const struct {
        const char *model;
        lmb_vec3 sum; /* of the corners */
    } cases[] = {{P("GeometricRotation", "90,0,0"), {1, 0, 1}},
                 {P("GeometricRotation", "0,90,0"), {0, 1, -1}},
                 {P("GeometricRotation", "0,0,90"), {-1, 1, 0}},
                 {P("GeometricScaling", "2,1,1"), {2, 1, 0}},
                 {P("GeometricScaling", "1,2,1"), {1, 2, 0}},
                 {P("GeometricScaling", "1,1,2"), {1, 1, 0}}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        load_fbx(instances(cases[i].model, ""));
        assert_ptr_not_equal(loaded.meshes[0].positions, loaded.meshes[1].positions);
        assert_vec3_near(lmb_vec3_add(corner_at(1, 1, REST), corner_at(1, 2, REST)), cases[i].sum,
                         1e-6);
    }
}

/* Keys of 0, 1 and 4 are a second apart, so the middle one's plain slope is 2, between 1 and 3.
 * Half way along a cubic, its value is the mean of its ends plus an eighth of its slopes' gap. */
static void a_bias_leans_a_slope_and_past_500_adds_one(void **state) {
    (void)state;
    static const struct {
        float bias, slope;
    } cases[] = {{0, 2}, {50, 2.5F}, {-50, 1.5F}, {500, 7}, {550, 7.5F + 10}, {-700, -5 - 160}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        char keys[400];
        snprintf(keys, sizeof keys,
                 LIST(ARRAY("KeyTime", "0," ONE_SECOND "," TWO_SECONDS),
                      ARRAY("KeyValueFloat", "0,1,4"), ARRAY("KeyAttrFlags", LINEAR "," AUTOMATIC),
                      ARRAY("KeyAttrRefCount", "1,2"),
                      ARRAY("KeyAttrDataFloat", "0,0,0,0, %.1f,0.0,0,0")),
                 (double)cases[i].bias);
        load_curve(keys);
        assert_near(x_at(0.5F), 0.5, 1e-6);
        assert_near(x_at(1.5F), 2.5F + (cases[i].slope - 3) / 8, 1e-3);
    }
}

static void a_lamp_with_a_target_moves_and_is_turned_by_a_right_angle(void **state) {
    (void)state;
    load_fbx((fbx_parts){
        .objects = LIST(BONE(1, "a", ""),
                        OBJECT("Model", 2, "Producer ", "Light", PROPERTIES(P("Color", "1,1,1,9"))),
                        OBJECT("Model", 3, "Producer A", "Camera", "")),
        .links = LINK_INTO(1, 2, "T")});
    const lmb_source_fixture *light = loaded.fixtures;
    assert_true(light->moves && !light->next);
    assert_vec3_near(lmb_quat_rotate(light->place.rotation, vec3(1, 2, 3)), vec3(1, 3, -2), 1e-6);
}

static void only_a_model_has_user_properties(void **state) {
    (void)state;
    load_fbx((fbx_parts){.objects = LIST(BONE(1, "a", USERS("own", "Number", "U", ", 1, \"x\"")),
                                         OBJECT("NodeAttribute", 2, "", "Light",
                                                PROPERTIES(USERS("its", "Number", "U", ", 2"))))});
    assert_null(loaded.fixtures);
    assert_int_equal(loaded.joints->property_count, 1);
    assert_string_equal(loaded.joints->properties->text, "");
}

/* A tiling with a scale of 0, or with any huge number, is ignored. */
static void a_tiling_may_be_short_long_or_of_no_use(void **state) {
    (void)state;
    static const struct {
        const char *scale, *offset;
        lmb_vec2 uv;
    } cases[] = {{"2", "3", {5, 0}},       {"2,0.5,7", "1,4,7", {3, -3.5F}},
                 {"2,0", "3,3", {1, 0}},   {"0,2", "3,3", {1, 0}},
                 {"2e9,2", "3,3", {1, 0}}, {"2,2e9", "3,3", {1, 0}},
                 {"2,2", "2e9,3", {1, 0}}, {"2,2", "3,2e9", {1, 0}}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        load_fbx_once(instances("", formatted(P("Scaling", "%s") P("Translation", "%s"),
                                              cases[i].scale, cases[i].offset)));
        const lmb_source_mesh *twin = &loaded.meshes[1];
        assert_string_equal(twin->name, "twin");
        assert_memory_equal(&twin->uvs[twin->indices[1]], &cases[i].uv, sizeof(lmb_vec2));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_aperture_mode_gives_a_vertical_angle),
        cmocka_unit_test(each_kind_of_lamp_has_its_colour_and_cones),
        cmocka_unit_test(an_editors_own_views_are_no_cameras_and_a_child_is_no_target),
        cmocka_unit_test(a_programs_own_properties_are_not_the_users),
        cmocka_unit_test(instances_share_their_arrays_unless_their_textures_lie_otherwise),
        cmocka_unit_test(any_part_of_a_geometric_transform_is_baked),
        cmocka_unit_test(a_bias_leans_a_slope_and_past_500_adds_one),
        cmocka_unit_test(a_lamp_with_a_target_moves_and_is_turned_by_a_right_angle),
        cmocka_unit_test(only_a_model_has_user_properties),
        cmocka_unit_test(a_tiling_may_be_short_long_or_of_no_use),
    };
    return run_in_every_form(tests, sizeof tests / sizeof *tests);
}

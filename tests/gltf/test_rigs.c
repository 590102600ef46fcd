/* Kinds of rig that loaders get wrong. The mesh is the triangle of builder.h throughout, so each
 * expected vertex is a unit vector, moved as the comment says. */
#include "gltf/builder.h"
#include "gltf/checks.h"

#define SKINNED_MESH                                                                               \
    "'meshes':[{'primitives':[{'attributes':{" TRIANGLE ",'JOINTS_0':2,'WEIGHTS_0':3}}]}]"
#define SAMPLER(input, output, interpolation)                                                      \
    "{'input':" #input ",'output':" #output ",'interpolation':'" interpolation "'}"

/* The triangle on one node, with accessors 2 and 3 as the keys of one channel. */
#define MOVING_TRIANGLE(path, interpolation)                                                       \
    TRIANGLE_MESH ",'nodes':[{'mesh':0}],'animations':[{'channels':[" CHANNEL(                     \
        0, 0, path) "],'samplers':[" SAMPLER(2, 3, interpolation) "]}]"

#define HALF_ROOT_2 0.70710678F
#define QUARTER_TURN_Z "'rotation':[0,0,0.70710678,0.70710678]"

static void check_shift(const char *path, int clip, float seconds, float x, float y, float z) {
    CHECK_POSE(path, clip, seconds, {1 + x, y, z}, {x, 1 + y, z}, {x, y, 1 + z});
}

static void check_turn_about_z(const char *path, float seconds, float degrees) {
    const float cosine = cosf(degrees * LMB_PI / 180);
    const float sine = sinf(degrees * LMB_PI / 180);
    CHECK_POSE(path, 0, seconds, {cosine, sine, 0}, {-sine, cosine, 0}, {0, 0, 1});
}

/* Each vertex follows one of the skin's joints. */
static gltf_builder start_skinned(uint16_t first, uint16_t second, uint16_t third) {
    gltf_builder b = start_triangle();
    ADD_ARRAY(&b, "VEC4", GLTF_UINT16, false, uint16_t, first, 0, 0, 0, second, 0, 0, 0, third, 0,
              0, 0);
    ADD_FLOATS(&b, "VEC4", 1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0);
    return b;
}

/* ---- Weights ---- */

static void more_than_four_weights(void **state) {
    (void)state;
    gltf_builder b = start_triangle();
    ADD_BYTES(&b, "VEC4", 0, 1, 2, 3, 0, 0, 0, 0, 0, 0, 0, 0);
    ADD_FLOATS(&b, "VEC4", 0.1F, 0.1F, 0.1F, 0.1F, 0, 0, 0, 0, 1, 0, 0, 0);
    ADD_BYTES(&b, "VEC4", 4, 5, 0, 0, 5, 200, 0, 0, 0, 0, 0, 0);
    ADD_FLOATS(&b, "VEC4", 0.2F, 0.4F, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0);
    const char *path =
        save_gltf(&b, "six.glb",
                  "'meshes':[{'primitives':[{'attributes':{" TRIANGLE
                  ",'JOINTS_0':2,'WEIGHTS_0':3,'JOINTS_1':4,'WEIGHTS_1':5}}]}],"
                  "'skins':[{'joints':[0,1,2,3,4,5]}],'nodes':[{},{'translation':[1,0,0]},"
                  "{'translation':[2,0,0]},{'translation':[3,0,0]},{'translation':[4,0,0]},"
                  "{'translation':[5,0,0]},{'mesh':0,'skin':0}]");
    /* 0.1 (0 + 1 + 2 + 3) + 0.2 x 4 + 0.4 x 5 */
    CHECK_POSE(path, -1, 0, {1 + 3.4F, 0, 0}, {5, 1, 0}, {0, 0, 1});
}

static const char *save_two_joints(gltf_builder *b, const char *name) {
    return save_gltf(b, name,
                     SKINNED_MESH ",'skins':[{'joints':[0,1]}],'nodes':[{'translation':[1,0,0]},"
                                  "{'translation':[0,1,0]},{'mesh':0,'skin':0}]");
}

static void weights_that_do_not_add_up_or_are_missing(void **state) {
    (void)state;
    gltf_builder b = start_triangle();
    ADD_BYTES(&b, "VEC4", 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0);
    ADD_FLOATS(&b, "VEC4", 3, 1, 0, 0, 0.1F, 0.1F, 0, 0, 0, 0, 0, 0);
    CHECK_POSE(save_two_joints(&b, "sums.gltf"), -1, 0, {1.75F, 0.25F, 0}, {0.5F, 1.5F, 0},
               {0, 0, 1});
}

static void weights_as_bytes_and_shorts(void **state) {
    (void)state;
    for (int are_bytes = 0; are_bytes < 2; are_bytes++) {
        gltf_builder b = start_triangle();
        ADD_BYTES(&b, "VEC4", 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0);
        if (are_bytes) {
            ADD_ARRAY(&b, "VEC4", GLTF_UINT8, true, uint8_t, 51, 204, 0, 0, 255, 0, 0, 0, 0, 255, 0,
                      0);
        } else {
            ADD_ARRAY(&b, "VEC4", GLTF_UINT16, true, uint16_t, 13107, 52428, 0, 0, 65535, 0, 0, 0,
                      0, 65535, 0, 0);
        }
        const char *path = save_two_joints(&b, "small.glb");
        CHECK_POSE(path, -1, 0, {1.2F, 0.8F, 0}, {1, 1, 0}, {0, 1, 1});
        test_source test;
        lmb_source_release(read_source(&test, path));
        assert_string_equal(test.warnings.text, "");
    }
}

/* ---- Skins ---- */

static void chain_of_5000_joints(void **state) {
    (void)state;
    gltf_builder b = start_skinned(0, 300, 4999);
    lmb_buffer json = {0};
    lmb_buffer_text(&json, SKINNED_MESH ",'nodes':[");
    for (int i = 0; i < 4999; i++) {
        lmb_buffer_format(&json, "{'translation':[0,0.0009765625,0],'children':[%d]},", i + 1);
    }
    lmb_buffer_text(&json, "{},{'mesh':0,'skin':0}],'skins':[{'joints':[0");
    for (int i = 1; i < 5000; i++) {
        lmb_buffer_format(&json, ",%d", i);
    }
    lmb_buffer_append(&json, "]}]", sizeof "]}]");
    const char *path = save_gltf(&b, "chain.glb", (const char *)json.data);
    lmb_buffer_release(&json);
    CHECK_POSE(path, -1, 0, {1, 1 / 1024.0F, 0}, {0, 1 + 301 / 1024.0F, 0}, {0, 4999 / 1024.0F, 1});
}

static void two_skins_over_one_joint(void **state) {
    (void)state;
    gltf_builder b = start_skinned(0, 0, 0);
    ADD_FLOATS(&b, "MAT4", SHIFT(2, 0, 0));
    ADD_FLOATS(&b, "MAT4", SHIFT(0, 0, 3));
    const char *path = save_gltf(
        &b, "skins.gltf",
        SKINNED_MESH
        ",'skins':[{'joints':[0],'inverseBindMatrices':4},{'joints':[0],'inverseBindMatrices':5}],"
        "'nodes':[{" QUARTER_TURN_Z "},{'mesh':0,'skin':0},{'mesh':0,'skin':1}]");
    CHECK_POSE(path, -1, 0, {0, 3, 0}, {-1, 2, 0}, {0, 2, 1}, {0, 1, 3}, {-1, 0, 3}, {0, 0, 4});
}

/* The skin lists the child first, a plain node turns between the two, the rest pose is not the
 * bind pose, the names repeat or are empty, and the skinned mesh's own node is ignored. */
static void untidy_skeleton(void **state) {
    (void)state;
    gltf_builder b = start_skinned(0, 1, 0);
    ADD_FLOATS(&b, "MAT4", SHIFT(-2, 0, 0), SHIFT(0, 0, 0));
    const char *path = save_gltf(
        &b, "untidy.gltf",
        SKINNED_MESH ",'skins':[{'joints':[0,2],'inverseBindMatrices':4}],'nodes':["
                     "{'name':'a','translation':[2,0,0]},{'name':'','children':[0]," QUARTER_TURN_Z
                     "},"
                     "{'name':'a','children':[1],'translation':[0,0,5]},"
                     "{'mesh':0,'skin':0,'translation':[9,9,9]}]");
    CHECK_POSE(path, -1, 0, {0, 1, 5}, {0, 1, 5}, {0, 0, 6});
    test_source test;
    lmb_source *source = read_source(&test, path);
    assert_int_equal(source->joints[0].kind, LMB_JOINT_BONE);
    assert_int_equal(source->joints[1].kind, LMB_JOINT_NODE);
    assert_int_equal(source->joints[2].kind, LMB_JOINT_BONE);
    lmb_source_release(source);
}

static void rigid_mesh_on_a_joint(void **state) {
    (void)state;
    gltf_builder b = start_skinned(0, 0, 0);
    const char *path = save_gltf(
        &b, "prop.gltf",
        SKINNED_MESH ",'skins':[{'joints':[0]}],'nodes':[{'children':[1]," QUARTER_TURN_Z "},"
                     "{'mesh':0,'translation':[4,0,0]},{'mesh':0,'skin':0}]");
    CHECK_POSE(path, -1, 0, {0, 1, 0}, {-1, 0, 0}, {0, 0, 1}, {0, 5, 0}, {-1, 4, 0}, {0, 4, 1});
}

/* ---- Time ---- */

static void clips_that_start_late_or_below_zero(void **state) {
    (void)state;
    gltf_builder b = start_triangle();
    ADD_FLOATS(&b, "SCALAR", 2, 3);
    ADD_FLOATS(&b, "VEC3", 1, 0, 0, 2, 0, 0);
    const char *path = save_gltf(&b, "late.gltf", MOVING_TRIANGLE("translation", "LINEAR"));
    check_shift(path, 0, 1, 1, 0, 0);
    check_shift(path, 0, 2.5F, 1.5F, 0, 0);

    b = start_triangle();
    ADD_FLOATS(&b, "SCALAR", -1, 1);
    ADD_FLOATS(&b, "VEC3", 0, 0, 0, 2, 0, 0);
    path = save_gltf(&b, "early.gltf", MOVING_TRIANGLE("translation", "LINEAR"));
    check_shift(path, 0, 0, 1, 0, 0);
    check_shift(path, 0, 0.5F, 1.5F, 0, 0);
}

static void clip_of_zero_length(void **state) {
    (void)state;
    gltf_builder b = start_triangle();
    ADD_FLOATS(&b, "SCALAR", 0);
    ADD_FLOATS(&b, "VEC3", 0, 2, 0);
    const char *path = save_gltf(&b, "still.gltf", MOVING_TRIANGLE("translation", "LINEAR"));
    check_shift(path, 0, 0, 0, 2, 0);
    check_shift(path, 0, 1, 0, 2, 0);
    check_shift(path, -1, 0, 0, 0, 0);
}

static void channels_with_their_own_keys(void **state) {
    (void)state;
    gltf_builder b = start_triangle();
    ADD_FLOATS(&b, "SCALAR", 0, 0.7F, 2);
    ADD_FLOATS(&b, "VEC3", 0, 0, 0, 1, 0, 0, 2, 0, 0);
    ADD_FLOATS(&b, "SCALAR", 0, 1.6F);
    ADD_FLOATS(&b, "VEC3", 0, 0, 0, 0, 1.6F, 0);
    ADD_FLOATS(&b, "SCALAR", 0, 2);
    /* z = t^3 / 4, whose slope at 2 is 3. The outer tangents must not matter. */
    ADD_FLOATS(&b, "VEC3", 9, 9, 9, 0, 0, 0, 0, 0, 0, 0, 0, 3, 0, 0, 2, 9, 9, 9);
    const char *path = save_gltf(
        &b, "own.glb",
        TRIANGLE_MESH
        ",'nodes':[{'children':[1]},{'children':[2]},{'mesh':0}],'animations':[{'channels':"
        "[" CHANNEL(0, 0, "translation") "," CHANNEL(1, 1, "translation") "," CHANNEL(
            2, 2,
            "translation") "],'samplers':[" SAMPLER(2, 3,
                                                    "STEP") "," SAMPLER(4, 5,
                                                                        "LINEAR") "," SAMPLER(6, 7,
                                                                                              "CUBI"
                                                                                              "CSPL"
                                                                                              "INE") "]}]");
    static const float times[] = {0, 0.33F, 0.69F, 0.71F, 1.234F, 1.9F};
    for (int i = 0; i < LMB_COUNT_OF(times); i++) {
        const float t = times[i];
        check_shift(path, 0, t, t < 0.7F ? 0 : 1, lmb_min(t, 1.6F), t * t * t / 4);
    }
    check_shift(path, 0, 2, 2, 1.6F, 2);
}

static void spike_between_frames(void **state) {
    (void)state;
    gltf_builder b = start_triangle();
    ADD_FLOATS(&b, "SCALAR", 0, 0.502F, 0.504F, 0.506F, 1);
    ADD_FLOATS(&b, "VEC3", 0, 0, 0, 0, 0, 0, 0, 0.5F, 0, 0, 0, 0, 0, 0, 0);
    const char *path = save_gltf(&b, "spike.gltf", MOVING_TRIANGLE("translation", "LINEAR"));
    check_shift(path, 0, 0.5F, 0, 0, 0);
    check_shift(path, 0, 0.504F, 0, 0.5F, 0);
}

/* A whole turn ends on the negative of its first key, and is as steady at the seam as elsewhere. */
static void loop_with_keys_of_opposite_sign(void **state) {
    (void)state;
    gltf_builder b = start_triangle();
    const float r = HALF_ROOT_2;
    ADD_FLOATS(&b, "SCALAR", 0, 1, 2, 3, 4);
    ADD_FLOATS(&b, "VEC4", 0, 0, 0, 1, 0, 0, -r, -r, 0, 0, 1, 0, 0, 0, -r, r, 0, 0, 0, -1);
    const char *path = save_gltf(&b, "signs.gltf", MOVING_TRIANGLE("rotation", "LINEAR"));
    static const float times[] = {0.01F, 0.4F, 1.5F, 2.7F, 3.99F, 4};
    for (int i = 0; i < LMB_COUNT_OF(times); i++) {
        check_turn_about_z(path, times[i], 90 * times[i]);
    }
}

static void keys_nearly_half_a_turn_apart(void **state) {
    (void)state;
    gltf_builder b = start_triangle();
    const float half = 89 * LMB_PI / 180;
    ADD_FLOATS(&b, "SCALAR", 0, 1);
    ADD_FLOATS(&b, "VEC4", 0, 0, 0, 1, 0, 0, sinf(half), cosf(half));
    check_turn_about_z(save_gltf(&b, "wide.gltf", MOVING_TRIANGLE("rotation", "LINEAR")), 0.25F,
                       44.5F);
}

static void rotations_as_shorts(void **state) {
    (void)state;
    gltf_builder b = start_triangle();
    ADD_FLOATS(&b, "SCALAR", 0, 1);
    ADD_ARRAY(&b, "VEC4", GLTF_INT16, true, int16_t, 0, 0, 0, -32768, 0, 0, -23170, 23170);
    check_turn_about_z(save_gltf(&b, "shorts.glb", MOVING_TRIANGLE("rotation", "LINEAR")), 0.5F,
                       -45);
}

/* ---- Space ---- */

static void centimetres_and_z_up_in_a_matrix(void **state) {
    (void)state;
    gltf_builder b = start_triangle();
    const char *path = save_gltf(
        &b, "matrix.gltf",
        TRIANGLE_MESH
        ",'nodes':[{'children':[1],'matrix':[0.01,0,0,0, 0,0,-0.01,0, 0,0.01,0,0, 0,1,0,1]},"
        "{'mesh':0,'scale':[100,200,300]}]");
    CHECK_POSE(path, -1, 0, {1, 1, 0}, {0, 1, -2}, {0, 4, 0});
}

static void negative_and_zero_scale(void **state) {
    (void)state;
    gltf_builder b = start_skinned(0, 0, 0);
    const char *path = save_gltf(
        &b, "mirror.gltf",
        SKINNED_MESH
        ",'skins':[{'joints':[0]}],'nodes':[{'matrix':[1,0,0,0, 0,-2,0,0, 0,0,1,0, 0,0,0,1]},"
        "{'mesh':0,'skin':0},{'mesh':0,'scale':[3,0,-3]}]");
    CHECK_POSE(path, -1, 0, {1, 0, 0}, {0, -2, 0}, {0, 0, 1}, {3, 0, 0}, {0, 0, 0}, {0, 0, -3});

    b = start_triangle();
    ADD_FLOATS(&b, "SCALAR", 0, 2);
    ADD_FLOATS(&b, "VEC3", 1, 1, 1, -1, -1, 3);
    path = save_gltf(&b, "through.gltf", MOVING_TRIANGLE("scale", "LINEAR"));
    CHECK_POSE(path, 0, 1, {0, 0, 0}, {0, 0, 0}, {0, 0, 2});
    CHECK_POSE(path, 0, 1.5F, {-0.5F, 0, 0}, {0, -0.5F, 0}, {0, 0, 2.5F});
}

static void far_from_the_origin(void **state) {
    (void)state;
    gltf_builder b = start_triangle();
    ADD_FLOATS(&b, "SCALAR", 0, 1);
    ADD_FLOATS(&b, "VEC3", 10000, 0, 0, 10001, 0, 0);
    check_shift(save_gltf(&b, "far.gltf", MOVING_TRIANGLE("translation", "LINEAR")), 0, 0.25F,
                10000.25F, 0, 0);
}

/* Scaled by (-2, 1, 1), the triangle lies in the plane -x / 2 + y + z = 1. */
static void normals_and_winding_under_a_mirror(void **state) {
    (void)state;
    gltf_builder b = start_skinned(0, 0, 0);
    lmb_model *model = import_model(
        save_gltf(&b, "normals.gltf",
                  SKINNED_MESH
                  ",'skins':[{'joints':[0]}],'nodes':[{'scale':[-2,1,1]},{'mesh':0,'skin':0}]"),
        NULL);
    lmb_vec3 points[3];
    lmb_vec3 normals[3];
    skin_model(model, -1, 0, points, normals);
    assert_vec3_near(normals[0], vec3(-1 / 3.0F, 2 / 3.0F, 2 / 3.0F), 2e-3);
    const uint32_t *corners = lmb_model_indices(model);
    assert_vec3_near(lmb_vec3_cross(lmb_vec3_sub(points[corners[1]], points[corners[0]]),
                                    lmb_vec3_sub(points[corners[2]], points[corners[0]])),
                     vec3(-1, 2, 2), 1e-4);
    lmb_model_destroy(model);
}

static void bounds_hold_the_whole_clip(void **state) {
    (void)state;
    gltf_builder b = start_triangle();
    ADD_FLOATS(&b, "SCALAR", 0, 1, 2);
    ADD_FLOATS(&b, "VEC3", 0, 0, 0, 0, 50, 0, 0, 0, 0);
    lmb_model *model =
        import_model(save_gltf(&b, "leap.gltf", MOVING_TRIANGLE("translation", "LINEAR")), NULL);
    const lmb_box bounds = lmb_clip_describe(lmb_model_clip(model, 0)).bounds;
    assert_true(bounds.min.y <= 1e-3F && bounds.max.y >= 51 - 1e-3F && bounds.max.y < 55);
    lmb_model_destroy(model);
}

/* ---- Clips from other files ---- */

/* The clip's file has another prefix, an end joint and a camera, and a mesh that is not read. */
static void clip_from_another_file(void **state) {
    (void)state;
    gltf_builder b = start_skinned(0, 0, 0);
    const char *hero = save_gltf(
        &b, "hero.glb",
        SKINNED_MESH
        ",'skins':[{'joints':[0]}],'nodes':[{'name':'mixamorig:Hips'},{'mesh':0,'skin':0}]");
    b = start_triangle();
    ADD_FLOATS(&b, "SCALAR", 0, 1);
    ADD_FLOATS(&b, "VEC4", 0, 0, 0, 1, 0, 0, 1, 0);
    lmb_model *model = import_model(
        hero, save_gltf(&b, "spin.gltf",
                        TRIANGLE_MESH
                        ",'nodes':[{'camera':0},{'name':'mixamorig1_Hips','children':[2]},{'name':'"
                        "End'},{'mesh':0}],"
                        "'animations':[{'channels':[" CHANNEL(
                            0, 1, "rotation") "],'samplers':[" SAMPLER(2, 3, "LINEAR") "]}]"));
    assert_int_equal(lmb_model_describe(model).vertex_count, 3);
    assert_non_null(lmb_model_find_clip(model, "spin"));
    lmb_vec3 points[3];
    skin_model(model, 0, 0.5F, points, NULL);
    assert_vec3_near(lmb_vec3_add(lmb_vec3_add(points[0], points[1]), points[2]), vec3(-1, 1, 1),
                     1e-3);
    lmb_model_destroy(model);
}

/* ---- Morphs ---- */

/* Two nodes show one mesh, each with weights of its own. The first target is sparse. */
static void morphs_of_instances(void **state) {
    (void)state;
    gltf_builder b = start_triangle();
    ADD_FLOATS(&b, "SCALAR", 0, 1);
    ADD_FLOATS(&b, "SCALAR", 0, 1, 1, 0);
    ADD_FLOATS(&b, "VEC3", 0, 0, 0, 0, 0, 0, 0, 0, 4);
    add_view(&b, (const uint8_t[]){1}, 1);
    add_view(&b, (const float[]){0, 2, 0}, 12);
    add_accessor_json(&b,
                      "'componentType':5126,'count':3,'type':'VEC3','sparse':{'count':1,"
                      "'indices':{'bufferView':5,'componentType':5121},'values':{'bufferView':6}}");
    const char *path = save_gltf(
        &b, "morphs.gltf",
        "'meshes':[{'weights':[0.5,0],'extras':{'targetNames':['smile']},'primitives':[{'"
        "attributes':{" TRIANGLE "},'targets':[{'POSITION':5},{'POSITION':4}]}]}],"
        "'nodes':[{'mesh':0},{'mesh':0,'weights':[0,-1]}],'animations':[{'channels':[" CHANNEL(
            0, 0, "weights") "],'samplers':[" SAMPLER(2, 3, "LINEAR") "]}]");
    CHECK_POSE(path, -1, 0, {1, 0, 0}, {0, 2, 0}, {0, 0, 1}, {1, 0, 0}, {0, 1, 0}, {0, 0, -3});
    CHECK_POSE(path, 0, 0.25F, {1, 0, 0}, {0, 1.5F, 0}, {0, 0, 4}, {1, 0, 0}, {0, 1, 0},
               {0, 0, -3});
    test_source test;
    lmb_source *source = read_source(&test, path);
    assert_string_equal(source->morphs[0].name, "smile");
    assert_string_equal(source->morphs[1].name, "target_1");
    assert_int_equal(source->meshes[0].shapes[1].count, 1);
    lmb_source_release(source);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(more_than_four_weights),
        cmocka_unit_test(weights_that_do_not_add_up_or_are_missing),
        cmocka_unit_test(weights_as_bytes_and_shorts),
        cmocka_unit_test(chain_of_5000_joints),
        cmocka_unit_test(two_skins_over_one_joint),
        cmocka_unit_test(untidy_skeleton),
        cmocka_unit_test(rigid_mesh_on_a_joint),
        cmocka_unit_test(clips_that_start_late_or_below_zero),
        cmocka_unit_test(clip_of_zero_length),
        cmocka_unit_test(channels_with_their_own_keys),
        cmocka_unit_test(spike_between_frames),
        cmocka_unit_test(loop_with_keys_of_opposite_sign),
        cmocka_unit_test(keys_nearly_half_a_turn_apart),
        cmocka_unit_test(rotations_as_shorts),
        cmocka_unit_test(centimetres_and_z_up_in_a_matrix),
        cmocka_unit_test(negative_and_zero_scale),
        cmocka_unit_test(far_from_the_origin),
        cmocka_unit_test(normals_and_winding_under_a_mirror),
        cmocka_unit_test(bounds_hold_the_whole_clip),
        cmocka_unit_test(clip_from_another_file),
        cmocka_unit_test(morphs_of_instances),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* Which extensions are known, VRM's humanoids, animation pointers and visibility. */
#include "formats/gltf/extensions.h"
#include "gltf/builder.h"
#include "gltf/checks.h"

#include <stdio.h>
#include <string.h>

static const char *role_of(const lmb_source *source, const char *name) {
    for (int i = 0; i < source->joint_count; i++) {
        if (strcmp(source->joints[i].name, name) == 0) {
            return source->joints[i].role ? source->joints[i].role : "none";
        }
    }
    return "dropped";
}

static lmb_source *read_vrm(test_source *test, const char *name, const char *extensions) {
    char json[1024];
    snprintf(json, sizeof json,
             "{'asset':{'version':'2.0'},'extensions':{%s},'nodes':[{'name':'a'},{'name':'b'},"
             "{'name':'c'},{'name':'d'},{'name':'e'}]}",
             extensions);
    return read_source(test, save_json(name, json));
}

static void vrm_tables_give_roles(void **state) {
    (void)state;
    static const struct {
        const char *file, *extensions, *roles[5], *warning;
    } cases[] = {
        {"old.vrm",
         "'VRM':{'humanoid':{'humanBones':[{'bone':'spine','node':0},{'bone':'chest','node':1},"
         "{'bone':'upperChest','node':-1},{'bone':'leftThumbProximal','node':2},"
         "{'bone':'rightLowerLeg','node':3},{'bone':'head','node':9}]}}",
         {"none", "chest", "left_thumb_1", "right_shin", "none"},
         "\"head\" names a node that does not exist"},
        {"new.vrm",
         "'VRMC_vrm':{'humanoid':{'humanBones':{'chest':{'node':0},'upperChest':{'node':1},"
         "'leftThumbProximal':{'node':2},'rightIndexIntermediate':{'node':3},'hips':{'node':4}}}}",
         {"none", "chest", "left_thumb_2", "right_index_2", "hips"},
         ""},
        {"wave.vrma",
         "'VRMC_vrm_animation':{'humanoid':{'humanBones':{'spine':{'node':0},'leftShoulder':"
         "{'node':1}}},'expressions':{'preset':{'happy':{'node':2}}},'lookAt':{'node':3}}",
         {"chest", "left_collar", "dropped", "dropped", "none"},
         "expressions and gaze are not played"}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        test_source test;
        lmb_source *source = read_vrm(&test, cases[i].file, cases[i].extensions);
        assert_true(source->has_declared_roles && source->joints[0].kind == LMB_JOINT_BONE);
        for (int joint = 0; joint < 5; joint++) {
            assert_string_equal(role_of(source, (char[]){(char)('a' + joint), 0}),
                                cases[i].roles[joint]);
        }
        assert_contains(test.warnings.text, cases[i].warning);
        lmb_source_release(source);
    }
}

/* Accessor 3 goes from 0 to (2, 4, 6), 4 from (0, 0) to (1, 2), and 5 from 0 to 1. Both morphs
 * move each corner outwards by its own length. */
static const char *save_pointer(const char *pointer, int output) {
    gltf_builder b = start_triangle();
    ADD_FLOATS(&b, "SCALAR", 0, 1);
    ADD_FLOATS(&b, "VEC3", 0, 0, 0, 2, 4, 6);
    ADD_FLOATS(&b, "SCALAR", 0, 0, 1, 2);
    ADD_FLOATS(&b, "SCALAR", 0, 1);
    char json[1024];
    snprintf(json, sizeof json,
             ONE_NODE ",'meshes':[{'primitives':[{'attributes':{" TRIANGLE
                      "},'targets':[{'POSITION'"
                      ":0},{'POSITION':0}]}]}],'materials':[{}],'extensionsUsed':["
                      "'KHR_animation_pointer'],'extensionsRequired':['KHR_animation_pointer'],"
                      "'animations':[{'samplers':[{'input':2,'output':%d}],'channels':[{'sampler':0"
                      ",'target':{'path':'pointer','extensions':{'KHR_animation_pointer':{'pointer'"
                      ":'%s'}}}}]}]",
             output, pointer);
    return save_gltf(&b, "pointer.gltf", json);
}

static void pointers_move_nodes_and_weights(void **state) {
    (void)state;
    CHECK_POSE(save_pointer("/nodes/0/translation", 3), 0, 0.5F, {2, 2, 3}, {1, 3, 3}, {1, 2, 4});
    CHECK_POSE(save_pointer("/nodes/0/scale", 3), 0, 0.5F, {1, 0, 0}, {0, 2, 0}, {0, 0, 3});
    CHECK_POSE(save_pointer("/nodes/0/weights", 4), 0, 1, {4, 0, 0}, {0, 4, 0}, {0, 0, 4});
    CHECK_POSE(save_pointer("/nodes/0/weights/1", 5), 0, 1, {2, 0, 0}, {0, 2, 0}, {0, 0, 2});
    check_refused(save_pointer("/nodes/1/scale", 3), LMB_ERROR_DAMAGED, "index 1 is out of range");
    test_source test;
    lmb_source *source = read_source(&test, save_pointer("/materials/0/emissiveFactor", 3));
    assert_true(source->clips->track_count == 0 && source->clips->seconds == 1);
    assert_contains(test.warnings.text, "such as /materials/0/emissiveFactor");
    lmb_source_release(source);
}

static void hidden_nodes_hide_all_below_them(void **state) {
    (void)state;
    gltf_builder b = start_triangle();
    const char *path = save_gltf(
        &b, "hidden.gltf",
        TRIANGLE_MESH ",'extensionsUsed':['KHR_node_visibility'],'nodes':["
                      "{'mesh':0,'extensions':{'KHR_node_visibility':{'visible':true}}},"
                      "{'children':[0],'extensions':{'KHR_node_visibility':{'visible':false}}},"
                      "{'mesh':0,'scale':[2,2,2],'extensions':{'KHR_node_visibility':{}}}]");
    CHECK_POSE(path, -1, 0, {2, 0, 0}, {0, 2, 0}, {0, 0, 2});
}

static void check_support(const char *name, bool is_read) {
    assert_true(lmb_gltf_knows_extension(name));
    assert_int_equal(lmb_gltf_reads_extension(name), is_read);
    test_source test;
    lmb_source_release(read_gltf_alone(
        &test, save_formatted(&(gltf_builder){0}, "'extensionsRequired':['%s']", name)));
}

static void a_file_may_require_what_is_read_or_does_not_change_the_pose(void **state) {
    (void)state;
    static const char *const read[] = {"EXT_meshopt_compression",
                                       "EXT_texture_avif",
                                       "EXT_texture_webp",
                                       "KHR_animation_pointer",
                                       "KHR_materials_emissive_strength",
                                       "KHR_materials_unlit",
                                       "KHR_mesh_quantization",
                                       "KHR_meshopt_compression",
                                       "KHR_texture_basisu",
                                       "KHR_texture_transform",
                                       "MSFT_texture_dds"};
    static const char *const accepted[] = {"CESIUM_primitive_outline",
                                           "EXT_lights_ies",
                                           "EXT_lights_image_based",
                                           "EXT_mesh_gpu_instancing",
                                           "EXT_texture_astc",
                                           "KHR_lights_punctual",
                                           "KHR_materials_anisotropy",
                                           "KHR_materials_clearcoat",
                                           "KHR_materials_diffuse_transmission",
                                           "KHR_materials_dispersion",
                                           "KHR_materials_ior",
                                           "KHR_materials_iridescence",
                                           "KHR_materials_pbrSpecularGlossiness",
                                           "KHR_materials_sheen",
                                           "KHR_materials_specular",
                                           "KHR_materials_transmission",
                                           "KHR_materials_variants",
                                           "KHR_materials_volume",
                                           "KHR_node_hoverability",
                                           "KHR_node_selectability",
                                           "KHR_node_visibility",
                                           "KHR_xmp",
                                           "KHR_xmp_json_ld",
                                           "MSFT_lod",
                                           "VRM",
                                           "VRMC_materials_hdr_emissiveMultiplier",
                                           "VRMC_materials_mtoon",
                                           "VRMC_node_constraint",
                                           "VRMC_springBone",
                                           "VRMC_springBone_extended_collider",
                                           "VRMC_vrm",
                                           "VRMC_vrm_animation"};
    for (int i = 0; i < LMB_COUNT_OF(read); i++) {
        check_support(read[i], true);
    }
    for (int i = 0; i < LMB_COUNT_OF(accepted); i++) {
        check_support(accepted[i], false);
    }
    assert_true(lmb_gltf_knows_extension("KHR_gaussian_splatting") &&
                !lmb_gltf_knows_extension("KHR_interactivity"));
    check_refused(save_gltf(&(gltf_builder){0}, "splats.glb",
                            "'extensionsRequired':['KHR_gaussian_splatting']"),
                  LMB_ERROR_UNSUPPORTED, "KHR_gaussian_splatting, which limber does not read");
}

static void instancing_is_warned_of(void **state) {
    (void)state;
    test_source test;
    lmb_source_release(
        read_gltf_alone(&test, save_gltf(&(gltf_builder){0}, "many.glb",
                                         "'extensionsUsed':['EXT_mesh_gpu_instancing']")));
    assert_contains(test.warnings.text, "each mesh that uses it is shown once");
}

/* The node is in no scene, so it stays only because the table names it. `role` may be NULL. */
static void check_human_bone(int version, const char *name, const char *role) {
    test_source test;
    gltf_builder b = {0};
#define OUTSIDE "'scenes':[{'nodes':[1]}],'nodes':[{},{}],'extensions':"
    const lmb_source_joint *joint =
        read_gltf_alone(
            &test,
            version == 0
                ? save_formatted(
                      &b, OUTSIDE "{'VRM':{'humanoid':{'humanBones':[{'bone':'%s','node':0}]}}}",
                      name)
                : save_formatted(
                      &b, OUTSIDE "{'VRMC_vrm':{'humanoid':{'humanBones':{'%s':{'node':0}}}}}",
                      name))
            ->joints;
    assert_true(joint->kind == LMB_JOINT_BONE && !joint->is_scenery);
    assert_string_equal(joint->role ? joint->role : "", role ? role : "");
    lmb_source_release(&test.source);
}

static void check_both_sides(int version, const char *name, const char *role) {
    for (int side = 0; side < 2; side++) {
        char names[2][40];
        snprintf(names[0], sizeof names[0], "%s%s", side ? "right" : "left", name);
        snprintf(names[1], sizeof names[1], "%s_%s", side ? "right" : "left", role);
        check_human_bone(version, names[0], names[1]);
    }
}

static void every_bone_of_vrm_has_its_role(void **state) {
    (void)state;
    static const char *const middle[][2] = {{"hips", "hips"},
                                            {"spine", "chest"},
                                            {"chest", "chest"},
                                            {"upperChest", "chest"},
                                            {"head", "head"},
                                            {"neck"},
                                            {"jaw"},
                                            {"leftEye"},
                                            {"rightEye"}};
    static const char *const paired[][2] = {{"UpperLeg", "thigh"},
                                            {"LowerLeg", "shin"},
                                            {"Foot", "foot"},
                                            {"Toes", "toes"},
                                            {"Shoulder", "collar"},
                                            {"UpperArm", "upper_arm"},
                                            {"LowerArm", "forearm"},
                                            {"Hand", "hand"},
                                            {"ThumbDistal", "thumb_3"},
                                            {"IndexProximal", "index_1"},
                                            {"MiddleIntermediate", "middle_2"},
                                            {"RingDistal", "ring_3"},
                                            {"LittleProximal", "little_1"}};
    for (int version = 0; version < 2; version++) {
        for (int i = 0; i < LMB_COUNT_OF(middle); i++) {
            check_human_bone(version, middle[i][0], middle[i][1]);
        }
        for (int i = 0; i < LMB_COUNT_OF(paired); i++) {
            check_both_sides(version, paired[i][0], paired[i][1]);
        }
        check_both_sides(version, version ? "ThumbMetacarpal" : "ThumbProximal", "thumb_1");
        check_both_sides(version, version ? "ThumbProximal" : "ThumbIntermediate", "thumb_2");
    }
}

static void an_expression_alone_is_warned_of_and_so_is_a_node_just_past_the_last(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"'VRMC_vrm_animation':{'expressions':{'custom':{'wink':{'node':4}}}}",
         "expressions and gaze are not played"},
        {"'VRMC_vrm':{'humanoid':{'humanBones':{'hips':{'node':5}}}}",
         "\"hips\" names a node that does not exist"}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        test_source test;
        lmb_source_release(read_vrm(&test, "face.vrma", cases[i][0]));
        assert_contains(test.warnings.text, cases[i][1]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(vrm_tables_give_roles),
        cmocka_unit_test(pointers_move_nodes_and_weights),
        cmocka_unit_test(hidden_nodes_hide_all_below_them),
        cmocka_unit_test(a_file_may_require_what_is_read_or_does_not_change_the_pose),
        cmocka_unit_test(instancing_is_warned_of),
        cmocka_unit_test(every_bone_of_vrm_has_its_role),
        cmocka_unit_test(an_expression_alone_is_warned_of_and_so_is_a_node_just_past_the_last),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* The indices and lengths that glTF's extensions hold, by their specifications. */
#include "gltf/builder.h"
#include "gltf/written.h"
#include "source/drop.h"

#include <string.h>

/* Mesh 0 is dropped, and with it item 0 of each list. Mesh 1 is of points, which are not read. Each
 * case has more members of that primitive, and then of the file, which hide those of the same name.
 */
static lmb_source *drop_first(conversion *test, const char *primitive, const char *members) {
    gltf_builder b = start_triangle();
    lmb_source *source = read_once(
        &test->before, save_formatted(&b,
                                      "%s'nodes':[{'mesh':0},{'mesh':1}],'meshes':[{'primitives':[{"
                                      "'attributes':{'POSITION':0},'material':0}]},"
                                      "{'primitives':[{%s'mode':0,'attributes':{}}]}],'materials':["
                                      "{'normalTexture':{'index':0}},{}],"
                                      "'textures':[{'source':0,'sampler':0},{}],'samplers':[{},{}],"
                                      "'images':[{'uri':'data:,a'},{'uri':'data:,b'}]",
                                      members, primitive));
    assert_true(lmb_source_drop_meshes(source, (const bool[]){true}));
    return convert_once(test);
}

#define PRIMITIVE "meshes/0/primitives/0/"
#define EXTENSION(name, members) "'extensions':{'" name "':{" members "}}"
#define SECOND_TEXTURE(members) "'textures':[{'source':0,'sampler':0},{" members "}],"
#define SECOND_MATERIAL(members) "'materials':[{'normalTexture':{'index':0}},{" members "}],"
#define IMAGE_IN(name)                                                                             \
    { "", SECOND_TEXTURE(EXTENSION(name, "'source':1")), "textures/0/extensions/" name "/source" }
#define IN_FILE(name, members, path)                                                               \
    { "", EXTENSION(name, members) ",", "extensions/" name "/" path }
#define IN_PRIMITIVE(name, members, path)                                                          \
    { EXTENSION(name, members) ",", "", PRIMITIVE "extensions/" name "/" path }

static void every_index_follows_its_item(void **state) {
    (void)state;
    static const char *const cases[][3] = {
        {"'material':1,", "", PRIMITIVE "material"},
        {"'indices':1,", "", PRIMITIVE "indices"},
        {"'attributes':{'_A':1},", "", PRIMITIVE "attributes/_A"},
        {"'targets':[{'_A':1}],", "", PRIMITIVE "targets/0/_A"},
        {"", SECOND_TEXTURE("'sampler':1"), "textures/0/sampler"},
        {"", SECOND_TEXTURE("'source':1"), "textures/0/source"},
        {"", "'images':[{'uri':'data:,a'},{'bufferView':1}],", "images/0/bufferView"},
        {"", "'skins':[{'joints':[0],'inverseBindMatrices':1}],", "skins/0/inverseBindMatrices"},
        {"",
         "'nodes':[{'mesh':0},{" EXTENSION("EXT_mesh_gpu_instancing",
                                           "'attributes':{'SCALE':1}") "}],",
         "nodes/1/extensions/EXT_mesh_gpu_instancing/attributes/SCALE"},
        {"", SECOND_MATERIAL(EXTENSION("MSFT_lod", "'ids':[1]")),
         "materials/0/extensions/MSFT_lod/ids/0"},
        {"", SECOND_MATERIAL(EXTENSION("ACME_fur", "'furTexture':{'index':1}")),
         "materials/0/extensions/ACME_fur/furTexture/index"},
        IMAGE_IN("EXT_texture_astc"),
        IMAGE_IN("EXT_texture_avif"),
        IMAGE_IN("EXT_texture_webp"),
        IMAGE_IN("KHR_texture_basisu"),
        IMAGE_IN("MSFT_texture_dds"),
        IN_PRIMITIVE("KHR_materials_variants", "'mappings':[{'material':1}]",
                     "mappings/0/material"),
        IN_PRIMITIVE("CESIUM_primitive_outline", "'indices':1", "indices"),
        IN_PRIMITIVE("KHR_draco_mesh_compression", "'bufferView':1", "bufferView"),
        IN_FILE("EXT_lights_ies", "'lights':[{'bufferView':1}]", "lights/0/bufferView"),
        IN_FILE("EXT_lights_image_based", "'lights':[{'specularImages':[[1]]}]",
                "lights/0/specularImages/0/0"),
        IN_FILE("VRM", "'meta':{'texture':1}", "meta/texture"),
        IN_FILE("VRM", "'materialProperties':[{},{'textureProperties':{'_MainTex':1}}]",
                "materialProperties/0/textureProperties/_MainTex"),
        IN_FILE("VRM", "'blendShapeMaster':{'blendShapeGroups':[{'binds':[{'mesh':1}]}]}",
                "blendShapeMaster/blendShapeGroups/0/binds/0/mesh"),
        IN_FILE("VRM", "'firstPerson':{'meshAnnotations':[{'mesh':1}]}",
                "firstPerson/meshAnnotations/0/mesh"),
        IN_FILE("VRMC_vrm", "'meta':{'thumbnailImage':1}", "meta/thumbnailImage"),
        IN_FILE("VRMC_vrm",
                "'expressions':{'custom':{'a':{'materialColorBinds':[{'material':1}]}}}",
                "expressions/custom/a/materialColorBinds/0/material"),
        IN_FILE("VRMC_vrm",
                "'expressions':{'custom':{'a':{'textureTransformBinds':[{'material':1}]}}}",
                "expressions/custom/a/textureTransformBinds/0/material")};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        conversion test;
        expect(drop_first(&test, cases[i][0], cases[i][1]), cases[i][2], "0");
        finish(&test);
    }
}

static void what_is_no_index_stays_and_what_was_about_a_dropped_item_goes(void **state) {
    (void)state;
    static const char *const cases[][3] = {
        {SECOND_MATERIAL("'extras':{'myTexture':{'index':1}}"), "materials/0/extras",
         "{'myTexture':{'index':1}}"},
        {EXTENSION("VRM", "'meta':{'texture':-1}") ",", "extensions/VRM/meta", "{'texture':-1}"},
        {EXTENSION("VRM", "'meta':{'texture':2}") ",", "extensions/VRM/meta", "{'texture':2}"},
        {EXTENSION("VRM", "'firstPerson':{'meshAnnotations':[{'mesh':0}]}") ",",
         "extensions/VRM/firstPerson", "{'meshAnnotations':[]}"},
        {EXTENSION("VRMC_vrm", "'expressions':{'custom':{'a':{'morphTargetBinds':[{'node':0}],'"
                               "materialColorBinds':[]}}}") ",",
         "extensions/VRMC_vrm/expressions/custom/a", "{'materialColorBinds':[]}"},
        {"'extras':{" EXTENSION("ACME_fur", "'a':0") "},", "extras",
         "{" EXTENSION("ACME_fur", "'a':0") "}"},
        {"'scenes':[{'extensions':{}}],", "scenes", "[{'extensions':{}}]"},
        {"'scenes':[{" EXTENSION("ACME_fur", "'furTexture':{'index':1}") "}],", "scenes", "[{}]"},
        {SECOND_MATERIAL(EXTENSION("ACME_fur", "'layer':1")), "materials", "[{}]"}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        conversion test;
        expect(drop_first(&test, "", cases[i][0]), cases[i][1], cases[i][2]);
        finish(&test);
    }
}

static void the_views_of_a_sparse_accessor_follow_a_drop(void **state) {
    (void)state;
    gltf_builder b = start_triangle();
    add_accessor_json(&b, "'sparse':{'indices':{'bufferView':1},'values':{'bufferView':1}}");
    conversion test;
    lmb_source_drop_all_meshes(read_once(
        &test.before,
        save_gltf(&b, "sparse.glb",
                  ONE_NODE ",'meshes':[{'primitives':[{'attributes':{'POSITION':0}}]}]")));
    expect(convert_once(&test), "accessors/1/sparse",
           "{'indices':{'bufferView':0},'values':{'bufferView':0}}");
    finish(&test);
}

static void an_unknown_extension_that_may_name_a_buffer_always_goes(void **state) {
    (void)state;
    conversion test;
    read_once(
        &test.before,
        save_gltf(
            &(gltf_builder){0}, "buffer.glb",
            "'nodes':[{'extensions':{'ACME_a':{'buffer':0},'ACME_b':{'size':0},'KHR_xmp':{}}}],"
            "'extensionsUsed':['ACME_a','ACME_b','ACME_c','KHR_xmp']"));
    expect(convert_once(&test), "extensionsUsed", "['ACME_b','ACME_c','KHR_xmp']");
    finish(&test);
}

/* ---- Lengths ---- */

/* In `members`, each # is a length of 1, which must become 2, and nothing else may change. */
static void check_lengths(const char *name, const char *members) {
    char texts[2][1024];
    for (int i = 0; i < 2; i++) {
        assert_true(strlen(members) < sizeof texts[i]);
        for (char *at = memcpy(texts[i], members, strlen(members) + 1);
             (at = strchr(at, '#')) != NULL;) {
            *at = (char)('1' + i);
        }
    }
    conversion test;
    read_once(&test.before,
              save_formatted(&(gltf_builder){0}, "'nodes':[{}],'%s':%s", name, texts[0]))
        ->scaled_by = 2;
    expect(convert_once(&test), name, texts[1]);
    finish(&test);
}

static void every_length_is_scaled_and_nothing_else(void **state) {
    (void)state;
#define CAPSULE "'shape':{'capsule':{'offset':[#,#,#],'radius':#,'tail':[#,#,#]}}"
    check_lengths("cameras", "[{'orthographic':{'xmag':#,'ymag':#,'znear':#,'zfar':#}},{'"
                             "perspective':{'yfov':1,'aspectRatio':1}}]");
    check_lengths(
        "materials",
        "[{" EXTENSION(
            "KHR_materials_volume",
            "'attenuationDistance':#,'thicknessFactor':#,'attenuationColor':[1,1,1]") "}]");
    check_lengths("extensions", "{'KHR_lights_punctual':{'lights':[{'range':#,'intensity':1}]},"
                                "'VRMC_vrm':{'lookAt':{'offsetFromHeadBone':[#,#,#]}},'VRMC_vrm_"
                                "animation':{'lookAt':{'offsetFromHeadBone':[#,#,#]}}}");
    check_lengths(
        "extensions",
        "{'VRM':{'firstPerson':{'firstPersonBoneOffset':{'x':#,'y':#,'z':#}},'secondaryAnimation':{"
        "'boneGroups':[{'gravityPower':#,'hitRadius':#,'stiffiness':#,'dragForce':1}],"
        "'colliderGroups':[{'colliders':[{'offset':{'x':#},'radius':#}]}]}}}");
    check_lengths("extensions",
                  "{'VRMC_springBone':{'colliders':[{" CAPSULE
                  "," EXTENSION("VRMC_springBone_extended_collider",
                                CAPSULE) "}],'springs':[{'joints':[{'gravityPower':#,'hitRadius':#,"
                                         "'stiffness':#,'dragForce':1,'gravityDir':[1,0,0]}]}]}}");
}

static void each_matrix_is_scaled_in_its_translation_and_a_point_gets_new_bounds(void **state) {
    (void)state;
    gltf_builder b = {0};
    ADD_FLOATS(&b, "MAT4", SHIFT(1, 2, 3), SHIFT(4, 5, 6));
    ADD_FLOATS(&b, "VEC3", 1, 2, 3);
    add_accessor_json(&b, "'componentType':5126,'count':0,'type':'VEC3'");
    conversion test;
    read_once(&test.before,
              save_gltf(&b, "lengths.glb",
                        "'nodes':[{},{}],'skins':[{'joints':[0,1],'inverseBindMatrices':0},{'"
                        "joints':[0],'inverseBindMatrices':-1}],"
                        "'extensionsUsed':['ACME_fur'],'meshes':[{'primitives':[{'attributes':{'"
                        "POSITION':1}},{'attributes':{'POSITION':2}}]}]"))
        ->scaled_by = 2;
    lmb_source *copy = convert_once(&test);
    EXPECT_FLOATS(copy, "skins/0/inverseBindMatrices", SHIFT(2, 4, 6), SHIFT(8, 10, 12));
    expect(copy, "skins/1/inverseBindMatrices", "-1");
    expect_in_accessor(copy, PRIMITIVE "attributes/POSITION", "max", "[2,4,6]");
    expect_in_accessor(copy, "meshes/0/primitives/1/attributes/POSITION", "max", "null");
    assert_contains(test.before.warnings.text, "ACME_fur, so no length in it is scaled");
    finish(&test);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_index_follows_its_item),
        cmocka_unit_test(what_is_no_index_stays_and_what_was_about_a_dropped_item_goes),
        cmocka_unit_test(the_views_of_a_sparse_accessor_follow_a_drop),
        cmocka_unit_test(an_unknown_extension_that_may_name_a_buffer_always_goes),
        cmocka_unit_test(every_length_is_scaled_and_nothing_else),
        cmocka_unit_test(each_matrix_is_scaled_in_its_translation_and_a_point_gets_new_bounds),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

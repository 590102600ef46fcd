/* The JSON that is written for a source with no original, against glTF's specification. */
#include "formats/gltf/gltf.h"
#include "gltf/builder.h"
#include "gltf/written.h"
#include "source/drop.h"
#include "source/fixtures.h"

#include <stdio.h>

#define PRIMITIVE "meshes/0/primitives/0/"

/* One node, with a triangle and a plain material. */
static lmb_source *start_new(conversion *test) {
    gltf_builder b = start_triangle();
    lmb_source *source =
        read_source(&test->before, save_gltf(&b, "new.gltf", ONE_NODE "," TRIANGLE_MESH));
    assert_true(lmb_source_drop_original(source));
    return source;
}

static int add_texture(lmb_source *source, lmb_source_sampler sampler) {
    static const uint8_t texel[] = {10, 20, 30, 255};
    lmb_source_texture *texture = lmb_source_add_texture(source, "dot");
    texture->image = (lmb_source_image){LMB_TEXTURE_RGBA8, 1, 1, 1, texel, sizeof texel};
    texture->sampler = sampler;
    return source->texture_count - 1;
}

static void a_material_has_all_its_factors_and_maps(void **state) {
    (void)state;
    conversion test;
    lmb_source *source = start_new(&test);
    const int first =
        add_texture(source, (lmb_source_sampler){LMB_TEXTURE_CLAMP, LMB_TEXTURE_MIRROR, true});
    const int second = add_texture(source, (lmb_source_sampler){0});
    lmb_source_material *material = source->materials;
    *material = (lmb_source_material){"rich",    {0.25F, 0.5F, 2, 0.75F},
                                      {1, 4, 2}, 0.125F,
                                      0.375F,    3,
                                      0.625F,    LMB_ALPHA_CUTOUT,
                                      0.875F,    true,
                                      false,     first,
                                      second,    first,
                                      second,    first,
                                      second,    -1,
                                      -1,        -1,
                                      false};
    lmb_source *copy = convert(&test);
    expect(copy, "materials/0",
           "{'name':'rich','pbrMetallicRoughness':{'metallicFactor':0.375,'roughnessFactor':0.125,"
           "'baseColorFactor':[0.25,0.5,1,0.75],'baseColorTexture':{'index':0},"
           "'metallicRoughnessTexture':{'index':1}},'normalTexture':{'index':1,'scale':3},"
           "'occlusionTexture':{'index':0,'strength':0.625},'emissiveTexture':{'index':0},"
           "'emissiveFactor':[0.25,1,0.5],'extensions':{'KHR_materials_emissive_strength':"
           "{'emissiveStrength':4},'KHR_materials_specular':{'specularColorTexture':{'index':1}}},"
           "'alphaMode':'MASK','alphaCutoff':0.875,'doubleSided':true}");
    expect(copy, "samplers",
           "[{'magFilter':9728,'minFilter':9987,'wrapS':33071,'wrapT':33648},"
           "{'magFilter':9729,'minFilter':9987,'wrapS':10497,'wrapT':10497}]");
    expect(copy, "textures", "[{'sampler':0,'source':0},{'sampler':1,'source':1}]");
    expect(copy, "extensionsUsed", "['KHR_materials_emissive_strength','KHR_materials_specular']");
    expect(copy, "extensionsRequired", "null");
    EXPECT_FLOATS(copy, PRIMITIVE "attributes/TEXCOORD_0", 0, 0, 0, 0, 0, 0);
    assert_true(lmb_warn_of_glb_only(source, ".m3d"));
    assert_contains(test.before.warnings.text, "left out: specular maps\n");
    finish(&test);
}

static void a_plain_material_has_only_what_it_needs(void **state) {
    (void)state;
    conversion test;
    lmb_source *source = start_new(&test);
    lmb_source_material *material = source->materials;
    material->name = "flat";
    material->color = (lmb_vec4){1, 1, 1, 1};
    material->roughness = material->metalness = 0;
    material->emission = vec3(1, 1, 1);
    material->emission_texture = 0; /* which is missing */
    material->is_unlit = true;
    assert_non_null(lmb_source_add_texture(source, "missing"));
    expect(convert(&test), "materials/0",
           "{'name':'flat','pbrMetallicRoughness':{'metallicFactor':0,'roughnessFactor':0,"
           "'baseColorFactor':[1,1,1,1]},'emissiveFactor':[0,0,0],'alphaMode':'OPAQUE',"
           "'extensions':{'KHR_materials_unlit':{}}}");
    finish(&test);
}

static void further_sets_are_numbered_after_a_first(void **state) {
    (void)state;
    static const lmb_vec2 uvs[] = {{1, 2}, {3, 4}, {5, 6}};
    static const lmb_vec4 colors[] = {{0, 0.5F, 2, 1}, {-1, 0, 0, 1}, {0, 0, 0, 0.25F}};
    for (int has_first = 0; has_first < 2; has_first++) {
        conversion test;
        lmb_source *source = start_new(&test);
        source->meshes->colors = has_first ? colors : NULL;
        source->meshes->vertex_sets = (lmb_source_vertex_set[]){{.uvs = uvs}, {.colors = colors}};
        source->meshes->vertex_set_count = 2;
        lmb_source *copy = convert(&test);
        EXPECT_FLOATS(copy, PRIMITIVE "attributes/TEXCOORD_0", 0, 0, 0, 0, 0, 0);
        EXPECT_FLOATS(copy, PRIMITIVE "attributes/TEXCOORD_1", 1, 2, 3, 4, 5, 6);
        EXPECT_FLOATS(copy, PRIMITIVE "attributes/COLOR_1", 0, 0.5F, 1, 1, 0, 0, 0, 1, 0, 0, 0,
                      0.25F);
        assert_near(copy->meshes->colors[0].y, has_first ? 0.5 : 1, 0);
        assert_true(lmb_warn_of_glb_only(source, ".m3d"));
        assert_contains(test.before.warnings.text,
                        "out: further texture coordinates, further vertex colours\n");
        finish(&test);
    }
}

static void a_mesh_has_its_bounds_targets_and_short_indices(void **state) {
    (void)state;
    conversion test;
    lmb_source *source = start_new(&test);
    lmb_source_add_morph(source, "bulge")->rest_weight = 0.25F;
    source->meshes->shapes =
        &(lmb_source_shape){0, 1, (uint32_t[]){1}, &(lmb_vec3){0, 2, -3}, NULL, NULL};
    source->meshes->shape_count = 1;
    lmb_source *copy = convert(&test);
    expect(copy, "scene", "0");
    expect(copy, "scenes", "[{'nodes':[0]}]");
    expect(copy, "meshes/0/weights", "[0.25]");
    expect(copy, "meshes/0/extras", "{'targetNames':['bulge']}");
    expect(copy, PRIMITIVE "targets", "[{'POSITION':2}]");
    expect(copy, "accessors/0/min", "[0,0,0]");
    expect(copy, "accessors/0/max", "[1,1,1]");
    expect(copy, "accessors/1/min", "null");
    expect(copy, "accessors/2/min", "[0,0,-3]");
    expect(copy, "accessors/2/max", "[0,2,0]");
    expect(copy, "bufferViews/0/target", "34962");
    expect_data(copy, PRIMITIVE "indices", (uint16_t[]){0, 1, 2}, 6);
    char path[64];
    snprintf(path, sizeof path, "accessors/%d/bufferView", index_at(copy, PRIMITIVE "indices"));
    snprintf(path, sizeof path, "bufferViews/%d/target", index_at(copy, path));
    expect(copy, path, "34963");
    finish(&test);
}

static void cameras_and_lights_get_nodes_of_their_own(void **state) {
    (void)state;
    const lmb_transform place = {{1, 2, 3}, LMB_QUAT_IDENTITY, {1, 1, 1}};
    const lmb_source_fixture fixtures[] = {
        {"odd", LMB_FIXTURE_OTHER, .place = place},
        {"sun", LMB_FIXTURE_SUN, place, true, .color = {1, 0.5F, 0}, .intensity = 3},
        {"spot", LMB_FIXTURE_SPOTLIGHT, place, false, 1, 0.5F, .color = {4, 2, 1}, .intensity = 2},
        {"plan", LMB_FIXTURE_ORTHOGRAPHIC_CAMERA, place, .aspect = 1.5F, 0.5F, 8, 4},
        {"eye", LMB_FIXTURE_CAMERA, place, false, 0.75F, .aspect = 1.5F, 0.5F, .far_metres = 0}};
    conversion test;
    lmb_source *source = start_new(&test);
    for (int i = 0; i < LMB_COUNT_OF(fixtures); i++) {
        assert_true(lmb_source_add_fixture(source, 0, fixtures[i]));
    }
    source->scaled_by = 2;
    lmb_source *copy = convert(&test);
    expect(copy, "nodes/0/children", "[1,2,3,4]");
    expect(copy, "nodes/1", "{'name':'eye','translation':[2,4,6],'camera':0}");
    expect(copy, "nodes/4/extensions", "{'KHR_lights_punctual':{'light':1}}");
    expect(copy, "cameras",
           "[{'name':'eye','type':'perspective','perspective':"
           "{'aspectRatio':1.5,'yfov':0.75,'znear':1,'zfar':2}},"
           "{'name':'plan','type':'orthographic','orthographic':"
           "{'xmag':6,'ymag':4,'znear':1,'zfar':16}}]");
    expect(copy, "extensions/KHR_lights_punctual/lights",
           "[{'name':'spot','type':'spot','color':[1,0.5,0.25],'intensity':8,"
           "'spot':{'innerConeAngle':0.25,'outerConeAngle':0.5}},"
           "{'name':'sun','type':'directional','color':[1,0.5,0],'intensity':3}]");
    expect(copy, "extensionsUsed", "['KHR_lights_punctual']");
    assert_int_equal(test.before.warnings.count, 2);
    assert_contains(test.before.warnings.text, "\"sun\" is written as it rests");
    assert_contains(test.before.warnings.text, "\"odd\" is left out");
    finish(&test);
}

static void a_nodes_properties_are_its_extras_up_to_a_limit(void **state) {
    (void)state;
    for (int count = 256; count <= 257; count++) {
        conversion test;
        lmb_source *source = start_new(&test);
        lmb_source_property *properties = LMB_NEW(&source->arena, lmb_source_property, count);
        for (int i = 0; i < count; i++) {
            properties[i] = (lmb_source_property){i < 256 ? "text" : "late", .text = "hi"};
        }
        properties[1] = (lmb_source_property){"flag", NULL, 1, {0}, true};
        properties[2] = (lmb_source_property){"one", NULL, 1, {2.5}, false};
        properties[3] = (lmb_source_property){"two", NULL, 2, {1, 2}, false};
        source->joints->properties = properties;
        source->joints->property_count = count;
        expect(convert(&test), "nodes/0/extras",
               "{'text':'hi','flag':false,'one':2.5,'two':[1,2]}");
        assert_int_equal(test.before.warnings.count, count - 256);
        assert_true(lmb_warn_of_glb_only(source, ".m3d"));
        assert_contains(test.before.warnings.text, "left out: user properties\n");
        finish(&test);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_material_has_all_its_factors_and_maps),
        cmocka_unit_test(a_plain_material_has_only_what_it_needs),
        cmocka_unit_test(further_sets_are_numbered_after_a_first),
        cmocka_unit_test(a_mesh_has_its_bounds_targets_and_short_indices),
        cmocka_unit_test(cameras_and_lights_get_nodes_of_their_own),
        cmocka_unit_test(a_nodes_properties_are_its_extras_up_to_a_limit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

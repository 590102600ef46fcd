/* The factors, textures and coordinates of materials, as they are read. */
#include "gltf/builder.h"
#include "gltf/checks.h"

#define METAL(members) "'pbrMetallicRoughness':{" members "}"
#define GLOSS(members) "'extensions':{'KHR_materials_pbrSpecularGlossiness':{" members "}}"
#define MOVED(members) ",'extensions':{'KHR_texture_transform':{" members "}}"
#define ONE_TEXTURE "'textures':[{'source':0}],'images':[{'uri':'data:,a'}]"

static void factors_have_the_defaults_and_the_range_of_the_specification(void **state) {
    (void)state;
    static const struct {
        const char *members;
        float roughness, metalness;
        bool is_unlit;
    } cases[] = {{"", 1, 1, false},
                 {"'extensions':{'KHR_materials_unlit':{}}", 1, 1, true},
                 {METAL("'roughnessFactor':3,'metallicFactor':-1"), 1, 0, false},
                 {METAL("'roughnessFactor':-1,'metallicFactor':3"), 0, 1, false},
                 {METAL("'roughnessFactor':0.5,'metallicFactor':0.25"), 0.5F, 0.25F, false},
                 {GLOSS(""), 0, 0, false},
                 {GLOSS("'glossinessFactor':-1"), 1, 0, false}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        test_source test;
        const lmb_source_material *material =
            read_gltf_alone(
                &test, save_formatted(&(gltf_builder){0}, "'materials':[{%s}]", cases[i].members))
                ->materials;
        assert_near(material->roughness, cases[i].roughness, 0);
        assert_near(material->metalness, cases[i].metalness, 0);
        assert_int_equal(material->is_unlit, cases[i].is_unlit);
        assert_memory_equal(&material->color, ((float[]){1, 1, 1, 1}), sizeof(lmb_vec4));
        assert_vec3_near(material->emission, vec3(0, 0, 0), 0);
        lmb_source_release(&test.source);
    }
}

/* Images 0 and 1 are views of one length, 2 is a longer view from where 0 is, and 3 is view 0
 * again. 4 and 5 are missing. */
static void textures_are_one_only_if_their_image_and_sampler_agree(void **state) {
    (void)state;
    static const struct {
        int images[2];
        const char *members;
        lmb_source_sampler sampler;
        int count;
    } cases[] = {{{0, 3}, "'wrapS':10497,'wrapT':10497,'magFilter':9729,'minFilter':9728", {0}, 1},
                 {{0, 1}, "", {0}, 2},
                 {{0, 2}, "", {0}, 2},
                 {{4, 5}, "", {0}, 2},
                 {{4, 4}, "", {0}, 1},
                 {{0, 0}, "'wrapS':33071", {.wrap_u = LMB_TEXTURE_CLAMP}, 2},
                 {{0, 0}, "'wrapT':33648", {.wrap_v = LMB_TEXTURE_MIRROR}, 2},
                 {{0, 0}, "'magFilter':9728", {.pixelated = true}, 2}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        gltf_builder b = start_triangle();
        add_view_json(&b, "'buffer':0,'byteLength':40");
        test_source test;
        lmb_source *source = read_gltf_alone(
            &test, save_formatted(
                       &b,
                       "'images':[{'bufferView':0},{'bufferView':1},{'bufferView':2},{'bufferView':"
                       "0},{'uri':'a.png'},{'uri':'b.png'}],"
                       "'textures':[{'source':%d},{'source':%d,'sampler':0}],'samplers':[{%s}],"
                       "'materials':[{'normalTexture':{'index':0},'emissiveTexture':{'index':1}}]",
                       cases[i].images[0], cases[i].images[1], cases[i].members));
        assert_int_equal(source->texture_count, cases[i].count);
        const lmb_source_sampler found =
            source->textures[source->materials->emission_texture].sampler;
        assert_int_equal(found.wrap_u, cases[i].sampler.wrap_u);
        assert_int_equal(found.wrap_v, cases[i].sampler.wrap_v);
        assert_int_equal(found.pixelated, cases[i].sampler.pixelated);
        lmb_source_release(source);
    }
}

static void of_a_textures_images_the_one_that_is_easiest_to_decode_is_taken(void **state) {
    (void)state;
    static const char *const members[] = {
        "'extensions':{'EXT_texture_avif':{'source':0}}",
        "'extensions':{'EXT_texture_avif':{'source':1},'KHR_texture_basisu':{'source':0}}",
        "'extensions':{'KHR_texture_basisu':{'source':1},'MSFT_texture_dds':{'source':0}}",
        "'extensions':{'MSFT_texture_dds':{'source':1},'EXT_texture_webp':{'source':0}}",
        "'extensions':{'EXT_texture_webp':{'source':1}},'source':0"};
    for (int i = 0; i < LMB_COUNT_OF(members); i++) {
        test_source test;
        lmb_source *source = read_gltf_alone(
            &test,
            save_formatted(
                &(gltf_builder){0},
                "'images':[{'name':'best','uri':'data:,a'},{'uri':'data:,b'}],'textures':[{%s}],"
                "'materials':[{'normalTexture':{'index':0}}]",
                members[i]));
        assert_int_equal(source->texture_count, 1);
        assert_string_equal(source->textures->name, "best");
        lmb_source_release(source);
    }
}

static void a_missing_image_is_warned_of_only_if_a_material_needs_it(void **state) {
    (void)state;
    test_source test;
    lmb_source *source = read_gltf_alone(
        &test,
        save_gltf(&(gltf_builder){0}, "missing.glb",
                  "'images':[{'uri':'spare.png'},{'uri':'bumps.png'}],'textures':[{'source':1}],"
                  "'materials':[{'normalTexture':{'index':0}}]"));
    assert_string_equal(source->textures->name, "bumps.png");
    assert_int_equal(test.warnings.count, 1);
    assert_contains(test.warnings.text, "\"bumps.png\" was not found");
    lmb_source_release(source);
}

/* The sets are (1, 2) and (3, 4). The angle is that of a 3-4-5 triangle, with a cosine of 0.8. */
static void coordinates_are_scaled_then_turned_then_shifted(void **state) {
    (void)state;
    static const struct {
        const char *members;
        lmb_vec2 uv;
    } cases[] = {{"", {1, 2}},
                 {",'texCoord':1", {3, 4}},
                 {",'texCoord':2", {1, 2}},
                 {MOVED("'offset':[10,20]"), {11, 22}},
                 {MOVED("'scale':[5,10]"), {5, 20}},
                 {MOVED("'scale':[5,10],'rotation':0.64350111,'offset':[10,20]"), {26, 33}}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        gltf_builder b = start_triangle();
        ADD_FLOATS(&b, "VEC2", 1, 2, 0, 0, 0, 0);
        ADD_FLOATS(&b, "VEC2", 3, 4, 0, 0, 0, 0);
        test_source test;
        const lmb_vec2 *uvs =
            read_gltf_alone(
                &test,
                save_formatted(
                    &b,
                    ONE_TEXTURE
                    ",'materials':[{'normalTexture':{'index':0%s}}],'meshes':[{'primitives':"
                    "[{'material':0,'attributes':{" TRIANGLE ",'TEXCOORD_0':2,'TEXCOORD_1':3}}]}]",
                    cases[i].members))
                ->meshes->uvs;
        assert_near(uvs->x, cases[i].uv.x, 1e-5);
        assert_near(uvs->y, cases[i].uv.y, 1e-5);
        lmb_source_release(&test.source);
    }
}

/* The material after it is mapped in yet another way, which is no concern of this one's. */
static void a_map_with_other_coordinates_is_warned_of_and_occlusion_is_left_out(void **state) {
    (void)state;
    static const char *const mappings[] = {MOVED(""), ",'texCoord':1", MOVED("'scale':[2,1]"),
                                           MOVED("'offset':[0,1]")};
    for (int i = 0; i < LMB_COUNT_OF(mappings); i++) {
        test_source test;
        lmb_source *source = read_gltf_alone(
            &test,
            save_formatted(
                &(gltf_builder){0},
                ONE_TEXTURE
                ",'materials':[{'name':'m','normalTexture':{'index':0},'emissiveTexture':{'index':"
                "0%s},"
                "'occlusionTexture':{'index':0%s}},{'occlusionTexture':{'index':0,'texCoord':2}}]",
                mappings[i], mappings[i]));
        assert_int_equal(source->materials[0].occlusion_texture, i == 0 ? 0 : -1);
        assert_int_equal(source->materials[1].occlusion_texture, 0);
        assert_int_equal(test.warnings.count, i == 0 ? 0 : 2);
        if (i > 0) {
            assert_contains(test.warnings.text, "\"m\" maps its textures in different ways");
            assert_contains(test.warnings.text,
                            "\"m\" has other texture coordinates for its occlusion");
        }
        lmb_source_release(source);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(factors_have_the_defaults_and_the_range_of_the_specification),
        cmocka_unit_test(textures_are_one_only_if_their_image_and_sampler_agree),
        cmocka_unit_test(of_a_textures_images_the_one_that_is_easiest_to_decode_is_taken),
        cmocka_unit_test(a_missing_image_is_warned_of_only_if_a_material_needs_it),
        cmocka_unit_test(coordinates_are_scaled_then_turned_then_shifted),
        cmocka_unit_test(a_map_with_other_coordinates_is_warned_of_and_occlusion_is_left_out),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

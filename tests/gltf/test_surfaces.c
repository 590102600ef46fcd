/* Primitives, accessors, materials and the files that a glTF refers to. */
#include "gltf/builder.h"
#include "gltf/checks.h"

#include "formats/image/image.h"

#include <stdio.h>
#include <string.h>

/* ---- Primitives ---- */

/* Each covers the unit square, facing +Z. */
static void strips_and_fans_get_flat_normals(void **state) {
    (void)state;
    gltf_builder b = {0};
    ADD_FLOATS(&b, "VEC3", 0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0);
    ADD_BYTES(&b, "SCALAR", 0, 1, 3, 2);
    test_source test;
    lmb_source *source = read_source(
        &test,
        save_gltf(&b, "strips.gltf",
                  ONE_NODE ",'meshes':[{'primitives':[{'attributes':{'POSITION':0},'mode':5},"
                           "{'attributes':{'POSITION':0},'mode':1},{'attributes':{'POSITION':0},'"
                           "mode':6,'indices':1}]}]"));
    const lmb_source_mesh *mesh = source->meshes;
    assert_int_equal(mesh->part_count, 2);
    assert_int_equal(mesh->index_count, 12);
    for (int i = 0; i < 12; i += 3) {
        const lmb_vec3 first = mesh->positions[mesh->indices[i]];
        assert_vec3_near(lmb_vec3_cross(lmb_vec3_sub(mesh->positions[mesh->indices[i + 1]], first),
                                        lmb_vec3_sub(mesh->positions[mesh->indices[i + 2]], first)),
                         vec3(0, 0, 1), 0);
        assert_vec3_near(mesh->normals[mesh->indices[i]], vec3(0, 0, 1), 1e-6);
    }
    assert_contains(test.warnings.text, "lines");
    lmb_source_release(source);
}

static void flat_normals_follow_morphs(void **state) {
    (void)state;
    gltf_builder b = {0};
    ADD_FLOATS(&b, "VEC3", 0, 0, 0, 1, 0, 0, 0, 1, 0);
    ADD_FLOATS(&b, "VEC3", 0, 0, 0, 0, 0, 0, 0, -1, -1);
    test_source test;
    lmb_source *source =
        read_source(&test, save_gltf(&b, "fold.gltf",
                                     ONE_NODE ",'meshes':[{'primitives':[{'attributes':{'POSITION':"
                                              "0},'targets':[{'POSITION':1}]}]}]"));
    const lmb_source_shape *shape = source->meshes->shapes;
    assert_int_equal(shape->count, 3);
    assert_vec3_near(lmb_vec3_add(source->meshes->normals[0], shape->normals[0]), vec3(0, 1, 0),
                     1e-6);
    lmb_source_release(source);
}

static void primitives_share_the_vertices_they_use(void **state) {
    (void)state;
    gltf_builder b = {0};
    ADD_FLOATS(&b, "VEC3", 0, 0, 0, 9, 9, 9, 1, 0, 0, 0, 1, 0, 1, 1, 0);
    ADD_FLOATS(&b, "VEC3", 0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 0, 1);
    ADD_BYTES(&b, "SCALAR", 0, 2, 3);
    ADD_ARRAY(&b, "SCALAR", GLTF_UINT32, false, uint32_t, 3, 2, 4);
    const char *path = save_gltf(
        &b, "shared.glb",
        ONE_NODE
        ",'materials':[{},{}],'meshes':[{'primitives':[{'attributes':{" TRIANGLE "},'indices':2,"
        "'material':1},{'attributes':{'NORMAL':1,'POSITION':0},'indices':3,'material':0}]}]");
    CHECK_POSE(path, -1, 0, {0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {1, 1, 0});
    test_source test;
    lmb_source *source = read_source(&test, path);
    assert_memory_equal(source->meshes->indices, ((uint32_t[]){0, 1, 2, 2, 1, 3}), 24);
    assert_memory_equal(source->meshes->parts, ((lmb_part[]){{1, 0, 3}, {0, 3, 3}}),
                        2 * sizeof(lmb_part));
    lmb_source_release(source);
}

static void only_the_chosen_scene_is_read(void **state) {
    (void)state;
    gltf_builder b = start_triangle();
    const char *path = save_gltf(
        &b, "scenes.gltf",
        TRIANGLE_MESH
        ",'scene':1,'scenes':[{'nodes':[0]},{'nodes':[2,3]}],'cameras':[{}],'nodes':[{'mesh':0},"
        "{'mesh':0},{'children':[1],'translation':[0,0,2]},{'camera':0}]");
    CHECK_POSE(path, -1, 0, {1, 0, 2}, {0, 1, 2}, {0, 0, 3});
    test_source test;
    assert_int_equal(read_source(&test, path)->joint_count, 2);
    lmb_source_release(&test.source);
}

static void quantised_and_interleaved(void **state) {
    (void)state;
    const struct {
        int16_t position[4];
        int8_t normal[4];
        uint8_t color[4];
    } vertices[] = {{{-100, 0, 0}, {0, -128, 0}, {255, 51, 0}},
                    {{0, 200, 0}, {0, 0, 127}, {0}},
                    {{0, 0, 300}, {0, 0, 127}, {0}}};
    gltf_builder b = {0};
    add_bytes(&b, vertices, sizeof vertices);
    add_view_json(&b, "'buffer':0,'byteLength':48,'byteStride':16");
    add_accessor_json(&b, "'bufferView':0,'componentType':5122,'count':3,'type':'VEC3'");
    for (int i = 0; i < 2; i++) {
        add_accessor_json(&b,
                          "'bufferView':0,'byteOffset':%d,'componentType':%d,'count':3,"
                          "'type':'VEC3','normalized':true",
                          8 + 4 * i, GLTF_INT8 + i);
    }
    const char *path =
        save_gltf(&b, "quantised.glb",
                  "'extensionsRequired':['KHR_mesh_quantization'],'nodes':[{'mesh':0,'scale':[0.01,"
                  "0.01,0.01]}],"
                  "'meshes':[{'primitives':[{'attributes':{" TRIANGLE ",'COLOR_0':2}}]}]");
    CHECK_POSE(path, -1, 0, {-1, 0, 0}, {0, 2, 0}, {0, 0, 3});
    test_source test;
    const lmb_source_mesh *mesh = read_source(&test, path)->meshes;
    assert_vec3_near(mesh->normals[0], vec3(0, -1, 0), 0);
    assert_memory_equal(mesh->colors, ((float[]){1, 0.2F, 0, 1}), sizeof(lmb_vec4));
    lmb_source_release(&test.source);
}

/* ---- Materials ---- */

static void materials_are_read(void **state) {
    (void)state;
    gltf_builder b = start_triangle();
    test_source test;
    lmb_source *source = read_source(
        &test,
        save_gltf(
            &b, "materials.gltf",
            ONE_NODE
            "," TRIANGLE_MESH ",'materials':[{'name':'caf\\u00e9 "
            "\\ud83d\\ude00','alphaMode':'MASK','alphaCutoff':0.25,"
            "'doubleSided':true,'emissiveFactor':[1,0.5,0],'pbrMetallicRoughness':{'"
            "roughnessFactor':0.125,"
            "'baseColorFactor':[0.5,0.25,1,0.75]},'extensions':{'KHR_materials_emissive_strength':"
            "{'emissiveStrength':4}}},{'alphaMode':'BLEND','extensions':{"
            "'KHR_materials_pbrSpecularGlossiness':{'diffuseFactor':[0,1,0,0.5],'glossinessFactor':"
            "0.75}}}]"));
    test_source copy;
    const lmb_source *both[] = {source, read_source(&copy, write_glb(source))};
    for (int i = 0; i < 2; i++) {
        const lmb_source_material *first = &both[i]->materials[0];
        const lmb_source_material *second = &both[i]->materials[1];
        assert_string_equal(first->name, "caf\xC3\xA9 \xF0\x9F\x98\x80");
        assert_memory_equal(&first->color, ((float[]){0.5F, 0.25F, 1, 0.75F}), sizeof(lmb_vec4));
        assert_vec3_near(first->emission, vec3(4, 2, 0), 0);
        assert_vec3_near(vec3(first->roughness, first->metalness, first->alpha_cutoff),
                         vec3(0.125F, 1, 0.25F), 0);
        assert_true(first->alpha_mode == LMB_ALPHA_CUTOUT && first->double_sided);
        assert_memory_equal(&second->color, ((float[]){0, 1, 0, 0.5F}), sizeof(lmb_vec4));
        assert_true(second->roughness == 0.25F && second->metalness == 0);
        assert_true(second->alpha_mode == LMB_ALPHA_BLEND && !second->double_sided);
    }
    lmb_source_release(&copy.source);
    lmb_source_release(source);
}

static lmb_bytes make_png(lmb_arena *arena) {
    static const uint8_t pixel[] = {10, 20, 30, 255};
    const lmb_source_image texture = {
        .width = 1, .height = 1, .level_count = 1, .pixels = pixel, .size = 4};
    lmb_bytes png;
    assert_true(lmb_encode_png(arena, &texture, &png));
    return png;
}

/* `image` is the members of the one image. View 4 holds a PNG. */
static const char *save_textured(const char *name, const char *image, const char *info) {
    lmb_arena arena = {0};
    const lmb_bytes png = make_png(&arena);
    gltf_builder b = start_triangle();
    ADD_FLOATS(&b, "VEC2", 9, 9, 9, 9, 9, 9);
    ADD_FLOATS(&b, "VEC2", 0, 0, 1, 0, 0, 1);
    add_view(&b, png.data, png.size);
    write_scratch("hero/my maps/Skin.png", png.data, png.size);
    lmb_arena_release(&arena);
    char json[1024];
    snprintf(json, sizeof json,
             ONE_NODE
             ",'meshes':[{'primitives':[{'material':0,'attributes':{" TRIANGLE
             ",'TEXCOORD_0':2,'TEXCOORD_1':3}}]}],'images':[{%s}],'samplers':[{'wrapS':33071,"
             "'wrapT':33648,'magFilter':9728}],'textures':[{'source':0,'sampler':0}],"
             "'materials':[{'pbrMetallicRoughness':{'baseColorTexture':{'index':0%s}}}]",
             image, info);
    return save_gltf(&b, name, json);
}

static void textures_are_found(void **state) {
    (void)state;
    static const char *const images[] = {
        "'bufferView':4",
        "'uri':'my%20maps/Skin.png'",
        "'uri':'my maps\\\\Skin.png'",
        "'uri':'MY MAPS\\/skin.PNG'",
        "'uri':'C:\\\\Users\\\\ann\\\\my maps\\\\Skin.png'",
        "'uri':'file:///home/ann/my%20maps/Skin.png'",
    };
    for (int i = 0; i < LMB_COUNT_OF(images); i++) {
        test_source test;
        test_source copy;
        lmb_source *source = read_source(&test, save_textured("hero/a.gltf", images[i], ""));
        assert_string_equal(test.warnings.text, "");
        const lmb_source_texture *texture = read_source(&copy, write_glb(source))->textures;
        const lmb_bytes png = make_png(&source->arena);
        assert_int_equal(copy.source.materials->color_texture, 0);
        assert_int_equal(texture->file.size, png.size);
        assert_memory_equal(texture->file.data, png.data, png.size);
        assert_true(texture->sampler.wrap_u == LMB_TEXTURE_CLAMP &&
                    texture->sampler.wrap_v == LMB_TEXTURE_MIRROR && texture->sampler.pixelated);
        lmb_source_release(&copy.source);
        lmb_source_release(source);
    }
}

static void missing_texture_is_a_warning(void **state) {
    (void)state;
    const char *path = save_textured("hero/b.gltf", "'uri':'gone%2.png'", "");
    test_source test;
    lmb_source_release(read_source(&test, path));
    assert_contains(test.warnings.text, "\"gone%2.png\" was not found");
    CHECK_POSE(path, -1, 0, {1, 0, 0}, {0, 1, 0}, {0, 0, 1});
}

/* A positive angle turns the coordinates anticlockwise as the image is seen, where v runs down. */
static void texture_transform_is_baked(void **state) {
    (void)state;
    test_source test;
    lmb_source *source = read_source(
        &test,
        save_textured(
            "hero/c.glb", "'bufferView':4",
            ",'extensions':{'KHR_texture_transform':{'texCoord':1,'offset':[10,20],'scale':[2,3],"
            "'rotation':1.57079633}}"));
    static const lmb_vec2 expected[] = {{10, 20}, {10, 18}, {13, 20}};
    for (int i = 0; i < 3; i++) {
        assert_near(source->meshes->uvs[i].x, expected[i].x, 1e-5);
        assert_near(source->meshes->uvs[i].y, expected[i].y, 1e-5);
    }
    lmb_source_release(source);
}

static void buffer_in_another_file(void **state) {
    (void)state;
    write_scratch("parts/caf\xC3\xA9 1.bin", (const float[]){1, 0, 0, 0, 2, 0, 0, 0, 3}, 36);
    const char *path = save_json(
        "parts/HERO.GLTF",
        "\xEF\xBB\xBF{\r\n\t'asset':{'version':'2.0'},'buffers':[{'uri':'caf%C3%A9%201.bin'}],"
        "'bufferViews':[{'buffer':0,'byteLength':3.6e1}],'accessors':[{'bufferView':0,'count':3.0,"
        "'componentType':5126,'type':'VEC3'}],'meshes':[{'primitives':[{'attributes':{'POSITION':0}"
        "}]}]}\r\n");
    CHECK_POSE(path, -1, 0, {1, 0, 0}, {0, 2, 0}, {0, 0, 3});
}

static void buffers_that_name_one_file_share_it(void **state) {
    (void)state;
    write_scratch("twice/a.bin", (const float[]){1, 0, 0, 0, 2, 0, 0, 0, 3}, 36);
    const char *path =
        save_json("twice/a.gltf",
                  "{'asset':{'version':'2.0'},'buffers':[{'uri':'a.bin'},{'uri':'a.bin'}],"
                  "'bufferViews':[{'buffer':0,'byteLength':36},{'buffer':1,'byteLength':36}],"
                  "'accessors':[{'bufferView':0,'count':3,'componentType':5126,'type':'VEC3'},"
                  "{'bufferView':1,'count':3,'componentType':5126,'type':'VEC3'}],"
                  "'meshes':[{'weights':[1],'primitives':[{'attributes':{'POSITION':0},'targets':[{"
                  "'POSITION':1}]}]}]}");
    CHECK_POSE(path, -1, 0, {2, 0, 0}, {0, 4, 0}, {0, 0, 6});
}

/* The times lie between other numbers, and the values start at an odd byte. */
static void keys_need_not_be_packed_or_aligned(void **state) {
    (void)state;
    uint8_t odd[25] = {0};
    memcpy(odd + 1, (const float[]){0, 0, 0, 4, 0, 0}, 24);
    gltf_builder b = start_triangle();
    add_view_json(&b, "'buffer':0,'byteOffset':%zu,'byteLength':12,'byteStride':8",
                  add_bytes(&b, (const float[]){0, 9, 2}, 12));
    add_view(&b, odd, sizeof odd);
    add_accessor_json(&b, "'bufferView':2,'componentType':5126,'count':2,'type':'SCALAR'");
    add_accessor_json(&b,
                      "'bufferView':3,'byteOffset':1,'componentType':5126,'count':2,'type':'VEC3'");
    const char *path =
        save_gltf(&b, "odd.glb",
                  ONE_NODE "," TRIANGLE_MESH ",'animations':[{'samplers':[{'input':2,'output':3}],"
                           "'channels':[{'sampler':0,'target':{'node':0,'path':'translation'}}]}]");
    CHECK_POSE(path, 0, 1, {3, 0, 0}, {2, 1, 0}, {2, 0, 1});
}

static void tangents_and_their_morphs_are_read_and_written(void **state) {
    (void)state;
    gltf_builder b = {0};
    ADD_FLOATS(&b, "VEC3", 0, 0, 0, 1, 0, 0, 0, 1, 0);
    ADD_FLOATS(&b, "VEC3", 0, 0, 1, 0, 0, 1, 0, 0, 1);
    ADD_FLOATS(&b, "VEC4", 1, 0, 0, 1, 0, 1, 0, -1, 1, 0, 0, 1);
    ADD_FLOATS(&b, "VEC3", 0, 0, 0, 1, -1, 0, 0, 0, 0);
    test_source test;
    test_source copy;
    lmb_source *source =
        read_source(&test, save_gltf(&b, "tangents.gltf",
                                     ONE_NODE ",'meshes':[{'primitives':[{'attributes':{" TRIANGLE
                                              ",'TANGENT':2},'targets':[{'TANGENT':3}]}]}]"));
    const lmb_source_mesh *mesh = read_source(&copy, write_glb(source))->meshes;
    assert_memory_equal(&mesh->tangents[1], ((float[]){0, 1, 0, -1}), sizeof(lmb_vec4));
    assert_true(mesh->shapes->count == 1 && mesh->shapes->vertices[0] == 1);
    assert_vec3_near(mesh->shapes->tangents[0], vec3(1, -1, 0), 0);
    lmb_source_release(&copy.source);
    lmb_source_release(source);
}

/* Images 0 and 1 are one file, and texture 2 has no image. */
static const lmb_source_material *read_material(test_source *test, const char *material) {
    lmb_arena arena = {0};
    const lmb_bytes png = make_png(&arena);
    write_scratch("tile.png", png.data, png.size);
    lmb_arena_release(&arena);
    char json[1024];
    snprintf(
        json, sizeof json,
        "{'asset':{'version':'2.0'},'nodes':[{}],'images':[{'uri':'tile.png'},{'uri':'tile.png'}],"
        "'textures':[{'source':0},{'source':1},{}],'materials':[{'name':'m',%s}]}",
        material);
    return read_source(test, save_json("material.gltf", json))->materials;
}

static void one_image_is_one_texture_with_one_mapping(void **state) {
    (void)state;
    test_source test;
    const lmb_source_material *material = read_material(
        &test,
        "'pbrMetallicRoughness':{'baseColorTexture':{'index':0}},'normalTexture':{'index':0},"
        "'emissiveTexture':{'index':1,'texCoord':1},'emissiveFactor':[1,1,1]");
    assert_int_equal(test.source.texture_count, 1);
    assert_int_equal(material->emission_texture, 0);
    assert_vec3_near(material->emission, vec3(1, 1, 1), 0);
    assert_contains(test.warnings.text, "\"m\" maps its textures in different ways");
    lmb_source_release(&test.source);
}

static void factors_count_in_full_only_beside_their_maps(void **state) {
    (void)state;
    test_source test;
    const lmb_source_material *material =
        read_material(&test, "'pbrMetallicRoughness':{'metallicRoughnessTexture':{'index':0}},"
                             "'emissiveTexture':{'index':2},'emissiveFactor':[1,1,1]");
    assert_true(material->metal_rough_texture == 0 && material->metalness == 1 &&
                material->roughness == 1);
    assert_vec3_near(material->emission, vec3(0, 0, 0), 0);
    lmb_source_release(&test.source);
    material = read_material(&test, "'extensions':{'KHR_materials_pbrSpecularGlossiness':{'"
                                    "specularGlossinessTexture':{'index':0}}}");
    assert_true(material->roughness > 0);
    lmb_source_release(&test.source);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(strips_and_fans_get_flat_normals),
        cmocka_unit_test(flat_normals_follow_morphs),
        cmocka_unit_test(primitives_share_the_vertices_they_use),
        cmocka_unit_test(only_the_chosen_scene_is_read),
        cmocka_unit_test(quantised_and_interleaved),
        cmocka_unit_test(materials_are_read),
        cmocka_unit_test(textures_are_found),
        cmocka_unit_test(missing_texture_is_a_warning),
        cmocka_unit_test(texture_transform_is_baked),
        cmocka_unit_test(buffer_in_another_file),
        cmocka_unit_test(buffers_that_name_one_file_share_it),
        cmocka_unit_test(keys_need_not_be_packed_or_aligned),
        cmocka_unit_test(tangents_and_their_morphs_are_read_and_written),
        cmocka_unit_test(one_image_is_one_texture_with_one_mapping),
        cmocka_unit_test(factors_count_in_full_only_beside_their_maps),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* Primitives, accessors, compression, materials and the files that a glTF refers to. */
#include "gltf/builder.h"
#include "gltf/checks.h"

#include "formats/image/image.h"

#include <meshoptimizer.h>
#include <stdio.h>
#include <string.h>

#define ONE_NODE "'nodes':[{'mesh':0}]"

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

/* ---- Compression ---- */

static void add_compressed(gltf_builder *b, const uint8_t *bytes, size_t size,
                           const char *members) {
    add_view_json(b,
                  "'buffer':1,'byteLength':36,'extensions':{'EXT_meshopt_compression':{'buffer':0,"
                  "'byteOffset':%zu,'byteLength':%zu,'count':3,%s}}",
                  add_bytes(b, bytes, size), size, members);
}

static const char *save_meshopt(const char *vertex_members, size_t cut) {
    /* The filter's exponent is the top byte: these are 3 / 2, 2 and 5 x 2. */
    const uint32_t positions[] = {0xFF000003, 0, 0, 0, 2, 0, 0, 0, 0x01000005};
    const unsigned indices[] = {0, 1, 2};
    uint8_t bytes[2048];
    gltf_builder b = {0};
    add_compressed(&b, bytes,
                   meshopt_encodeVertexBuffer(bytes, sizeof bytes, positions, 3, 12) - cut,
                   vertex_members);
    add_compressed(&b, bytes, meshopt_encodeIndexBuffer(bytes, sizeof bytes, indices, 3),
                   "'mode':'TRIANGLES','byteStride':2");
    add_accessor_json(&b, "'bufferView':0,'componentType':5126,'count':3,'type':'VEC3'");
    add_accessor_json(&b, "'bufferView':1,'componentType':5123,'count':3,'type':'SCALAR'");
    return save_gltf(&b, "meshopt.glb",
                     ONE_NODE
                     ",'extensionsRequired':['EXT_meshopt_compression'],"
                     "'meshes':[{'primitives':[{'attributes':{'POSITION':0},'indices':1}]}]");
}

static void meshopt_compression(void **state) {
    (void)state;
    const char *members = "'mode':'ATTRIBUTES','filter':'EXPONENTIAL','byteStride':12";
    CHECK_POSE(save_meshopt(members, 0), -1, 0, {1.5F, 0, 0}, {0, 2, 0}, {0, 0, 10});
    check_refused(save_meshopt(members, 9), LMB_ERROR_DAMAGED, "the compressed data is damaged");
    check_refused(save_meshopt("'mode':'ATTRIBUTES','filter':'QUATERNION','byteStride':12", 0),
                  LMB_ERROR_DAMAGED, "does not suit its mode");
}

/* The sum of the triangles' areas, and their box. */
static double measure(const char *path, lmb_box *box) {
    test_source test;
    lmb_source *source = read_source(&test, path);
    int count = 0;
    const lmb_vec3 *points = pose_source(&source->arena, source, -1, 0, &count);
    double area = 0;
    *box = LMB_BOX_EMPTY;
    for (int m = 0; m < source->mesh_count; points += source->meshes[m++].vertex_count) {
        const uint32_t *indices = source->meshes[m].indices;
        for (int i = 0; i < source->meshes[m].index_count; i += 3) {
            const lmb_vec3 first = points[indices[i]];
            area += (double)lmb_vec3_length(
                        lmb_vec3_cross(lmb_vec3_sub(points[indices[i + 1]], first),
                                       lmb_vec3_sub(points[indices[i + 2]], first))) /
                    2;
            *box = lmb_box_with_point(*box, first);
        }
    }
    lmb_source_release(source);
    return area;
}

/* Debian's assimp-testmodels has one engine both plain and compressed. */
static void draco_compression(void **state) {
    (void)state;
    const char *compressed = "/usr/share/assimp/models/glTF2/draco/2CylinderEngine.gltf";
    FILE *file = fopen(compressed, "rb");
    if (!file) {
        skip();
        return;
    }
    fclose(file);
    if (!HAS_DRACO) {
        check_refused(compressed, LMB_ERROR_UNSUPPORTED,
                      "KHR_draco_mesh_compression, which limber was built without");
        return;
    }
    lmb_box box;
    lmb_box plain_box;
    const double plain_area =
        measure("/usr/share/assimp/models/glTF2/2CylinderEngine-glTF-Binary/2CylinderEngine.glb",
                &plain_box);
    assert_near(measure(compressed, &box), plain_area, plain_area / 100);
    const float reach = lmb_vec3_length(lmb_box_size(plain_box)) / 1000;
    assert_vec3_near(box.min, plain_box.min, reach);
    assert_vec3_near(box.max, plain_box.max, reach);
}

static const char *save_draco(const void *bytes, size_t size) {
    gltf_builder b = start_triangle();
    add_view(&b, bytes, size);
    return save_gltf(&b, "draco.glb",
                     ONE_NODE ",'meshes':[{'primitives':[{'attributes':{'POSITION':0},"
                              "'extensions':{'KHR_draco_mesh_compression':{'bufferView':2,'"
                              "attributes':{'POSITION':0}}}}]}]");
}

/* The header states 2^27 vertices and 2^28 - 1 triangles, which Draco itself would allocate for. */
static void draco_counts_are_checked_first(void **state) {
    (void)state;
    static const char huge[] =
        "DRACO\2\2\1\1\0\0\0\x80\x80\x80\x40\xFF\xFF\xFF\x7F\0\xFF\xFF\xFF\x7F";
    static const char cut_off[] = "DRACO\2\2\1\1\0\0\0\3\1";
    if (!HAS_DRACO) {
        CHECK_POSE(save_draco(huge, sizeof huge), -1, 0, {1, 0, 0}, {0, 1, 0}, {0, 0, 1});
        return;
    }
    check_refused(save_draco(huge, sizeof huge), LMB_ERROR_LIMIT, "unpacks to more than");
    check_refused(save_draco(cut_off, sizeof cut_off), LMB_ERROR_DAMAGED,
                  "compressed data is damaged");
    check_refused(save_draco(huge, 4), LMB_ERROR_DAMAGED, "not a Draco 2.2 mesh");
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
        const lmb_material *first = &both[i]->materials[0];
        const lmb_material *second = &both[i]->materials[1];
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
    const lmb_texture texture = {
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
        assert_true(texture->image.wrap_u == LMB_TEXTURE_CLAMP &&
                    texture->image.wrap_v == LMB_TEXTURE_MIRROR && texture->image.pixelated);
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

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(strips_and_fans_get_flat_normals),
        cmocka_unit_test(flat_normals_follow_morphs),
        cmocka_unit_test(primitives_share_the_vertices_they_use),
        cmocka_unit_test(only_the_chosen_scene_is_read),
        cmocka_unit_test(quantised_and_interleaved),
        cmocka_unit_test(meshopt_compression),
        cmocka_unit_test(draco_compression),
        cmocka_unit_test(draco_counts_are_checked_first),
        cmocka_unit_test(materials_are_read),
        cmocka_unit_test(textures_are_found),
        cmocka_unit_test(missing_texture_is_a_warning),
        cmocka_unit_test(texture_transform_is_baked),
        cmocka_unit_test(buffer_in_another_file),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

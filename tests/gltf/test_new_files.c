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
        read_once(&test->before, save_gltf(&b, "new.gltf", ONE_NODE "," TRIANGLE_MESH));
    /* lmb_source_drop_original() would leave lists that cannot grow. */
    source->original = NULL;
    source->joints->origin = source->meshes->origin = 0;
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
    expect_in_view(copy, PRIMITIVE "indices", "target", "34963");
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

/* ---- Materials and images ---- */

static void a_material_is_written_even_if_no_mesh_uses_it(void **state) {
    (void)state;
    conversion test;
    lmb_source *source = start_new(&test);
    lmb_source_drop_all_meshes(source);
    lmb_source_material *material = lmb_source_add_material(source, "spare");
    material->metalness = -1;
    material->emission = vec3(0, 0, 1.5F);
    material->normal_texture = material->occlusion_texture =
        add_texture(source, (lmb_source_sampler){0});
    material->is_unlit = true;
    lmb_source *copy = convert_once(&test);
    expect(copy, "materials/0/pbrMetallicRoughness/metallicFactor", "0");
    expect(copy, "materials/0/extensions/KHR_materials_emissive_strength",
           "{'emissiveStrength':1.5}");
    expect(copy, "materials/0/normalTexture", "{'index':0}");
    expect(copy, "materials/0/occlusionTexture", "{'index':0}");
    expect(copy, "extensionsRequired", "null");
    expect(copy, "asset", "{'version':'2.0','generator':'limber " LMB_VERSION "'}");
    finish(&test);
}

/* They are only the first bytes of such files, so they are not for the validator. */
static void newer_images_stay_as_they_are_under_an_extension_that_is_required(void **state) {
    (void)state;
    static const struct {
        char file[24];
        const char *media_type, *required, *source;
    } kinds[] = {{"RIFF\0\0\0\0WEBPVP8 ", "'image/webp'", "['EXT_texture_webp']",
                  "textures/0/extensions/EXT_texture_webp/source"},
                 {"\xABKTX 20\xBB\r\n\x1A\n", "'image/ktx2'", "['KHR_texture_basisu']",
                  "textures/0/extensions/KHR_texture_basisu/source"},
                 {"\0\0\0\30ftypavif", "'image/avif'", "['EXT_texture_avif']",
                  "textures/0/extensions/EXT_texture_avif/source"}};
    for (int i = 0; i < LMB_COUNT_OF(kinds); i++) {
        conversion test;
        lmb_source *source = start_new(&test);
        lmb_source_add_texture(source, "new")->file =
            (lmb_bytes){(const uint8_t *)kinds[i].file, 24};
        source->materials->color_texture = 0;
        lmb_buffer file = {0};
        assert_true(lmb_write_glb(source, &file));
        lmb_source *copy =
            read_gltf_alone(&test.after, write_scratch("image.glb", file.data, file.size));
        expect(copy, "images/0/mimeType", kinds[i].media_type);
        expect(copy, "extensionsRequired", kinds[i].required);
        expect(copy, kinds[i].source, "0");
        assert_memory_equal(copy->textures->file.data, kinds[i].file, 24);
        lmb_buffer_release(&file);
        finish(&test);
    }
}

/* ---- Meshes ---- */

static void any_map_needs_texture_coordinates(void **state) {
    (void)state;
    for (int slot = -1; slot < LMB_MATERIAL_MAP_COUNT; slot++) {
        conversion test;
        lmb_source *source = start_new(&test);
        if (slot >= 0) {
            *lmb_material_map(source->materials, slot) =
                add_texture(source, (lmb_source_sampler){0});
        }
        assert_int_equal(convert_once(&test)->meshes->uvs != NULL, slot >= 0);
        finish(&test);
    }
}

static void further_coordinates_get_a_first_set_wherever_they_are_listed(void **state) {
    (void)state;
    const lmb_source_vertex_set sets[] = {{.colors = (const lmb_vec4[3]){{1, 1, 1, 1}}},
                                          {.uvs = (const lmb_vec2[3]){{1, 2}}}};
    for (int first = 0; first < 2; first++) {
        conversion test;
        lmb_source_mesh *mesh = start_new(&test)->meshes;
        mesh->vertex_sets = sets + first;
        mesh->vertex_set_count = 2 - first;
        assert_non_null(convert_once(&test)->meshes->uvs);
        finish(&test);
    }
}

static void tangents_are_of_unit_length_with_a_sign_of_1(void **state) {
    (void)state;
    conversion test;
    start_new(&test)->meshes->tangents =
        (const lmb_vec4[]){{2, 0, 0, 0.5F}, {0, 4, 0, -2}, {0, 0, 8, 0}};
    lmb_source *copy = convert_once(&test);
    EXPECT_FLOATS(copy, PRIMITIVE "attributes/TANGENT", 1, 0, 0, 1, 0, 1, 0, -1, 0, 0, 1, 1);
    expect_in_view(copy, PRIMITIVE "attributes/TANGENT", "byteStride", "16");
    expect(copy, PRIMITIVE "targets", "null");
    finish(&test);
}

/* The second part's first index is the last vertex. */
static void indices_are_short_while_the_last_is_below_65535(void **state) {
    (void)state;
    for (uint32_t count = 65535; count <= 65536; count++) {
        conversion test;
        lmb_source *source = start_new(&test);
        lmb_source_mesh *mesh = source->meshes;
        lmb_vec3 *vectors = LMB_NEW(&source->arena, lmb_vec3, count);
        for (uint32_t i = 0; vectors && i < count; i++) {
            vectors[i].x = 1;
        }
        mesh->positions = mesh->normals = vectors;
        mesh->vertex_count = (int)count;
        mesh->indices = (const uint32_t[]){0, 1, 2, count - 1, count - 2, count - 3};
        mesh->parts = (const lmb_part[]){{0, 0, 3}, {0, 3, 3}};
        mesh->part_count = 2;
        mesh->index_count = 6;
        const uint16_t shorts[] = {65534, 65533, 65532};
        expect_data(convert_once(&test), "meshes/0/primitives/1/indices",
                    count == 65535 ? (const void *)shorts : mesh->indices + 3,
                    count == 65535 ? 6 : 12);
        finish(&test);
    }
}

static void add_shapes(lmb_source *source, const lmb_source_shape *shapes, int count) {
    for (int i = 0; i < count; i++) {
        assert_non_null(lmb_source_add_morph(source, "morph"));
    }
    source->meshes->shapes = shapes;
    source->meshes->shape_count = count;
}

/* The first four move one vertex of three, and the last moves two. */
static void a_target_is_sparse_if_it_moves_half_the_vertices_or_fewer(void **state) {
    (void)state;
    static const uint32_t vertices[] = {1, 2};
    static const lmb_vec3 changes[] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {0, 0, 0}};
    lmb_source_shape shapes[5];
    for (int i = 0; i < 5; i++) {
        shapes[i] = (lmb_source_shape){i, 1 + i / 4, vertices, &changes[i % 4], NULL, NULL};
    }
    conversion test;
    add_shapes(start_new(&test), shapes, 5);
    lmb_source *copy = convert_once(&test);
    for (int i = 0; i < 4; i++) {
        char target[64];
        snprintf(target, sizeof target, PRIMITIVE "targets/%d/POSITION", i);
        expect_in_accessor(copy, target, "bufferView", "null");
        expect_in_accessor(copy, target, "sparse/count", i < 3 ? "1" : "null");
        const lmb_source_shape *shape = &copy->meshes->shapes[i];
        assert_int_equal(shape->count, i < 3);
        assert_memory_equal(shape->positions, &changes[i], (size_t)shape->count * sizeof(lmb_vec3));
    }
    EXPECT_FLOATS(copy, PRIMITIVE "targets/4/POSITION", 0, 0, 0, 1, 0, 0, 0, 1, 0);
    expect_in_accessor(copy, PRIMITIVE "targets/4/POSITION", "sparse", "null");
    finish(&test);
}

static void a_sparse_target_lists_each_vertex_that_it_moves(void **state) {
    (void)state;
    static const lmb_vec3 axes[] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {-1, 0, 0}};
    static const uint32_t indices[] = {1, 3, 0, 0, 1, 2};
    conversion test;
    lmb_source *source = start_new(&test);
    *source->meshes =
        (lmb_source_mesh){"", 0, 4, axes, axes, .index_count = 6, indices, 1, &(lmb_part){0, 0, 6}};
    add_shapes(source, &(lmb_source_shape){0, 2, indices, axes, NULL, NULL}, 1);
    lmb_source *copy = convert_once(&test);
    expect_in_accessor(copy, PRIMITIVE "targets/0/POSITION", "sparse/count", "2");
    assert_int_equal(copy->meshes->shapes->count, 2);
    assert_memory_equal(copy->meshes->shapes->vertices, indices, 2 * sizeof *indices);
    assert_memory_equal(copy->meshes->shapes->positions, axes, 2 * sizeof *axes);
    finish(&test);
}

/* The second target's zeros are one accessor, whatever they stand for. */
static void all_targets_have_the_attributes_that_any_has(void **state) {
    (void)state;
    static const uint32_t vertex = 0;
    static const lmb_vec3 change = {1, 0, 0};
    static const struct {
        const lmb_vec3 *normals, *tangents;
        bool has_tangents;
        const char *target;
    } cases[] = {{&change, &change, false, "{'POSITION':3,'NORMAL':3}"},
                 {NULL, &change, true, "{'POSITION':4,'TANGENT':4}"},
                 {NULL, NULL, true, "{'POSITION':4}"}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        conversion test;
        lmb_source *source = start_new(&test);
        const lmb_source_shape shapes[] = {
            {0, 1, &vertex, &change, cases[i].normals, cases[i].tangents}, {.morph = 1}};
        add_shapes(source, shapes, 2);
        source->meshes->tangents =
            cases[i].has_tangents ? LMB_NEW(&source->arena, lmb_vec4, 3) : NULL;
        expect(convert_once(&test), PRIMITIVE "targets/1", cases[i].target);
        finish(&test);
    }
}

/* ---- Skins and nodes ---- */

/* Each vertex follows one bind. */
static void bind_mesh(lmb_source_mesh *mesh, const lmb_bind *binds, int count,
                      const lmb_influence *influences) {
    static const uint32_t starts[] = {0, 1, 2, 3, 4};
    mesh->joint = -1;
    mesh->binds = binds;
    mesh->bind_count = count;
    mesh->influence_starts = starts;
    mesh->influences = influences;
}

static const lmb_influence ON_THE_FIRST[] = {{0, 1}, {0, 1}, {0, 1}};

static void joints_are_bytes_for_up_to_256_binds_and_four_weights_are_one_set(void **state) {
    (void)state;
    static lmb_bind binds[257];
    for (int count = 256; count <= 257; count++) {
        for (int i = 0; i < count; i++) {
            binds[i] = (lmb_bind){0, LMB_MATRIX_IDENTITY};
        }
        conversion test;
        lmb_source_mesh *mesh = start_new(&test)->meshes;
        bind_mesh(mesh, binds, count,
                  (const lmb_influence[]){
                      {count - 1, 0.25F}, {1, 0.25F}, {2, 0.25F}, {3, 0.25F}, {0, 1}, {0, 1}});
        mesh->influence_starts = (const uint32_t[]){0, 4, 5, 6};
        lmb_source *copy = convert_once(&test);
        expect_in_accessor(copy, PRIMITIVE "attributes/JOINTS_0", "componentType",
                           count == 256 ? "5121" : "5123");
        expect_in_view(copy, PRIMITIVE "attributes/JOINTS_0", "byteStride",
                       count == 256 ? "4" : "8");
        expect(copy, PRIMITIVE "attributes/JOINTS_1", "null");
        assert_int_equal(copy->meshes->influences->bind, count - 1);
        expect(copy, "skins/0/joints/0", "0");
        expect(copy, "skins/0/joints/1", "2");
        finish(&test);
    }
}

static void meshes_share_a_skin_only_if_all_their_binds_agree(void **state) {
    (void)state;
    const lmb_bind binds[] = {{0, LMB_MATRIX_IDENTITY},
                              {0, {{{1, 0, 0, 4}, {0, 1, 0, 5}, {0, 0, 1, 6}}}}};
    conversion test;
    lmb_source *source = start_new(&test);
    source->joints->kind = LMB_JOINT_BONE;
    bind_mesh(source->meshes, &binds[0], 1, ON_THE_FIRST);
    const lmb_source_mesh mesh = *source->meshes;
    *lmb_source_add_mesh(source, "") = mesh;
    *lmb_source_add_mesh(source, "") = mesh;
    source->meshes[2].binds = &binds[1];
    lmb_source *copy = convert_once(&test);
    expect(copy, "nodes/2/skin", "0");
    expect(copy, "nodes/3/skin", "1");
    expect(copy, "skins/1/joints", "[0]");
    expect(copy, "skins/2", "null");
    EXPECT_FLOATS(copy, "skins/1/inverseBindMatrices", SHIFT(4, 5, 6));
    expect(copy, "meshes/1/primitives/0/attributes/POSITION", "0");
    finish(&test);
}

/* The joint or the bind may mirror, and both together do not. Bind 0 is plain, 1 mirrors, and 2
 * flattens. */
static void a_skinned_meshs_node_is_mirrored_if_most_of_its_vertices_are(void **state) {
    (void)state;
    static const struct {
        float joint_scale;
        lmb_influence influences[4];
        bool is_mirrored;
    } cases[] = {{0.5F, {{0, 1}, {0, 1}, {1, 1}, {1, 1}}, false},
                 {0.5F, {{1, 1}, {0, 1}, {1, 1}, {1, 1}}, true},
                 {-1, {{1, 1}, {0, 1}, {1, 1}, {1, 1}}, false},
                 {-1, {{0, 1}, {0, 1}, {1, 1}, {0, 1}}, true},
                 {0, {{0, 1}, {0, 1}, {0, 1}, {0, 1}}, false},
                 {1, {{2, 1}, {2, 1}, {2, 1}, {2, 1}}, false}};
    static const lmb_vec3 axes[] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {-1, 0, 0}};
    const lmb_bind binds[] = {{0, {{{0.5F, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}}}},
                              {0, {{{-1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}}}},
                              {0, {{{0, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}}}}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        conversion test;
        lmb_source *source = start_new(&test);
        source->joints->rest.scale.y = cases[i].joint_scale;
        source->joints->kind = LMB_JOINT_BONE;
        source->meshes->positions = source->meshes->normals = axes;
        source->meshes->vertex_count = 4;
        bind_mesh(source->meshes, binds, 3, cases[i].influences);
        lmb_source *copy = convert_once(&test);
        expect(copy, "nodes/1/scale", cases[i].is_mirrored ? "[-1,1,1]" : "null");
        expect(copy, "skins/1", "null");
        finish(&test);
    }
}

static void a_rigid_mesh_goes_on_a_plain_node_but_below_a_bone(void **state) {
    (void)state;
    for (int is_bone = 0; is_bone < 2; is_bone++) {
        conversion test;
        start_new(&test)->joints->kind = is_bone ? LMB_JOINT_BONE : LMB_JOINT_NODE;
        lmb_source *copy = convert_once(&test);
        expect(copy, "nodes/0/mesh", is_bone ? "null" : "0");
        expect(copy, "nodes/0/children", is_bone ? "[1]" : "null");
        finish(&test);
    }
}

/* A letter for each joint: a root is a capital, and the others hang from the root before them. B is
 * a bone, and N a plain node. */
static void bones_get_a_common_root_only_if_they_are_in_several_trees(void **state) {
    (void)state;
    static const char *const cases[][3] = {{"Bbb", "[0]", "[0,1,2]"},
                                           {"NbbN", "[0,3]", "[1,2]"},
                                           {"NBbb", "[0,1]", "[1,2,3]"},
                                           {"BB", "[2]", "[0,1]"},
                                           {"NbNb", "[4]", "[1,3]"}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        conversion test;
        lmb_source *source = start_source(&test.before, "trees");
        int root = -1;
        for (const char *letter = cases[i][0]; *letter; letter++) {
            lmb_source_joint *joint = lmb_source_add_joint(source, "");
            joint->kind = *letter == 'N' ? LMB_JOINT_NODE : LMB_JOINT_BONE;
            joint->parent = *letter == 'b' ? root : -1;
            root = *letter == 'b' ? root : source->joint_count - 1;
        }
        lmb_source *copy = convert_once(&test);
        expect(copy, "scenes/0/nodes", cases[i][1]);
        expect(copy, "skins/0/joints", cases[i][2]);
        finish(&test);
    }
}

static void a_light_that_no_joint_carries_turns_with_the_character(void **state) {
    (void)state;
    conversion test;
    lmb_source *source = start_new(&test);
    source->fixtures = &(lmb_source_fixture){
        "bulb", LMB_FIXTURE_POINT_LIGHT, {{0, 2, 0}, LMB_QUAT_IDENTITY, {1, 1, 1}}, .intensity = 1};
    source->rotated_by = (lmb_quat){1, 0, 0, 0};
    lmb_source *copy = convert_once(&test);
    assert_vec3_near(copy->joints[1].rest.translation, vec3(0, -2, 0), 0);
    expect(copy, "nodes/1/rotation", "[1,0,0,0]");
    expect(copy, "extensions/KHR_lights_punctual/lights/0/type", "'point'");
    expect(copy, "extensionsRequired", "null");
    finish(&test);
}

/* ---- Clips ---- */

static void add_track(lmb_source *source, int target, lmb_channel channel) {
    static const float times[] = {0, 1};
    static const float values[] = {1, 2, 3, 4, 5, 6};
    assert_true(
        lmb_source_add_track(source, &source->clips[source->clip_count - 1], target,
                             (lmb_curve){channel, LMB_INTERPOLATION_STEP, 2, times, values}));
}

static void only_the_first_channel_holds_until_the_clips_end(void **state) {
    (void)state;
    conversion test;
    lmb_source *source = start_new(&test);
    lmb_source_add_clip(source, "long")->seconds = 2;
    add_track(source, 0, LMB_CHANNEL_TRANSLATION);
    add_track(source, 0, LMB_CHANNEL_SCALE);
    lmb_source *copy = convert_once(&test);
    EXPECT_FLOATS(copy, "animations/0/samplers/0/input", 0, 1, 2);
    EXPECT_FLOATS(copy, "animations/0/samplers/1/input", 0, 1);
    expect(copy, "animations/0/samplers/1/interpolation", "'STEP'");
    expect_in_accessor(copy, "animations/0/samplers/0/input", "max", "[2]");
    expect_in_accessor(copy, "animations/0/samplers/0/output", "max", "null");
    expect_in_view(copy, "animations/0/samplers/0/output", "target", "null");
    expect_in_view(copy, "animations/0/samplers/0/output", "byteStride", "null");
    finish(&test);
}

static void a_clip_gets_a_still_channel_only_if_it_has_no_other(void **state) {
    (void)state;
    conversion test;
    lmb_source *source = start_new(&test);
    source->joints->rest.translation = vec3(1, 2, 3);
    assert_true(lmb_source_add_joint(source, "other") && lmb_source_add_clip(source, "pose"));
    add_track(source, 1, LMB_CHANNEL_SCALE);
    assert_non_null(lmb_source_add_clip(source, "empty"));
    lmb_source *copy = convert_once(&test);
    expect(copy, "animations/0/channels", "[{'target':{'node':1,'path':'scale'},'sampler':0}]");
    expect(copy, "animations/1/channels",
           "[{'target':{'node':0,'path':'translation'},'sampler':0}]");
    EXPECT_FLOATS(copy, "animations/1/samplers/0/output", 1, 2, 3);
    finish(&test);
}

static void a_clip_moves_joints_and_morphs_together(void **state) {
    (void)state;
    static const lmb_source_shape shapes[] = {{.morph = 0}, {.morph = 1}, {.morph = 2}};
    conversion test;
    lmb_source *source = start_new(&test);
    add_shapes(source, shapes, 3);
    assert_non_null(lmb_source_add_joint(source, "other"));
    for (int morph = 1; morph <= 2; morph++) {
        lmb_source_add_clip(source, "")->seconds = 1;
        add_track(source, morph - 1, LMB_CHANNEL_SCALE);
        add_track(source, 1, LMB_CHANNEL_TRANSLATION);
        add_track(source, morph, LMB_CHANNEL_MORPH_WEIGHT);
    }
    lmb_source *copy = convert_once(&test);
    EXPECT_FLOATS(copy, "animations/0/samplers/2/output", 0, 1, 0, 0, 2, 0);
    EXPECT_FLOATS(copy, "animations/1/samplers/2/output", 0, 0, 1, 0, 0, 2);
    finish(&test);
}

/* The second mesh has no morphs, and the third no triangles. */
static void a_morph_that_only_another_clip_moves_is_held_at_rest(void **state) {
    (void)state;
    static const lmb_source_shape shapes[] = {{.morph = 0}, {.morph = 1}};
    conversion test;
    lmb_source *source = start_new(&test);
    const lmb_source_mesh plain = *source->meshes;
    add_shapes(source, shapes, 2);
    *lmb_source_add_mesh(source, "") = plain;
    *lmb_source_add_mesh(source, "") =
        (lmb_source_mesh){.name = "bare", .shape_count = 2, .shapes = shapes};
    source->morphs->rest_weight = 0.5F;
    for (int morph = 0; morph < 2; morph++) {
        lmb_source_add_clip(source, "")->seconds = 1;
        add_track(source, morph, LMB_CHANNEL_MORPH_WEIGHT);
    }
    lmb_source *copy = convert_once(&test);
    expect(copy, "animations/1/channels", "[{'target':{'node':0,'path':'weights'},'sampler':0}]");
    EXPECT_FLOATS(copy, "animations/0/samplers/0/output", 1, 0, 2, 0);
    EXPECT_FLOATS(copy, "animations/1/samplers/0/output", 0.5F, 1, 0.5F, 2);
    assert_int_equal(test.before.warnings.count, 1);
    finish(&test);
}

static void morphs_without_their_mesh_are_warned_of(void **state) {
    (void)state;
    conversion test;
    lmb_source *source = start_new(&test);
    lmb_source_drop_all_meshes(source);
    assert_true(lmb_source_add_morph(source, "smile") && lmb_source_add_clip(source, "rest") &&
                lmb_source_add_clip(source, "grin"));
    add_track(source, 0, LMB_CHANNEL_MORPH_WEIGHT);
    convert_once(&test);
    assert_int_equal(test.before.warnings.count, 1);
    assert_contains(test.before.warnings.text,
                    "clip \"grin\" moves morphs, which glTF cannot hold");
    finish(&test);
}

/* The second bind turns a quarter about an axis along Z through (1, 2), so a vertex that has half
 * of each turns an eighth about that. */
static void the_rest_pose_of_dual_quaternions_turns_about_the_joints_axis(void **state) {
    (void)state;
    const lmb_bind binds[] = {{0, LMB_MATRIX_IDENTITY},
                              {0, {{{0, -1, 0, 3}, {1, 0, 0, 1}, {0, 0, 1, 0}}}}};
    conversion test;
    lmb_source_mesh *mesh = start_new(&test)->meshes;
    bind_mesh(mesh, binds, 2, (const lmb_influence[]){{0, 0.5F}, {1, 0.5F}, {0, 1}, {0, 1}});
    mesh->influence_starts = (const uint32_t[]){0, 2, 3, 4};
    mesh->dual_quaternion_shares = (const float[]){1, 1, 1};
    lmb_source *copy = convert(&test);
    int count = 0;
    assert_vec3_near(pose_source(&copy->arena, copy, -1, 0, &count)[0],
                     vec3(1 + sqrtf(2), 2 - sqrtf(2), 0), 1e-5);
    finish(&test);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_material_has_all_its_factors_and_maps),
        cmocka_unit_test(a_plain_material_has_only_what_it_needs),
        cmocka_unit_test(further_sets_are_numbered_after_a_first),
        cmocka_unit_test(a_mesh_has_its_bounds_targets_and_short_indices),
        cmocka_unit_test(cameras_and_lights_get_nodes_of_their_own),
        cmocka_unit_test(a_nodes_properties_are_its_extras_up_to_a_limit),
        cmocka_unit_test(a_material_is_written_even_if_no_mesh_uses_it),
        cmocka_unit_test(newer_images_stay_as_they_are_under_an_extension_that_is_required),
        cmocka_unit_test(any_map_needs_texture_coordinates),
        cmocka_unit_test(further_coordinates_get_a_first_set_wherever_they_are_listed),
        cmocka_unit_test(tangents_are_of_unit_length_with_a_sign_of_1),
        cmocka_unit_test(indices_are_short_while_the_last_is_below_65535),
        cmocka_unit_test(a_target_is_sparse_if_it_moves_half_the_vertices_or_fewer),
        cmocka_unit_test(a_sparse_target_lists_each_vertex_that_it_moves),
        cmocka_unit_test(all_targets_have_the_attributes_that_any_has),
        cmocka_unit_test(joints_are_bytes_for_up_to_256_binds_and_four_weights_are_one_set),
        cmocka_unit_test(meshes_share_a_skin_only_if_all_their_binds_agree),
        cmocka_unit_test(a_skinned_meshs_node_is_mirrored_if_most_of_its_vertices_are),
        cmocka_unit_test(a_rigid_mesh_goes_on_a_plain_node_but_below_a_bone),
        cmocka_unit_test(bones_get_a_common_root_only_if_they_are_in_several_trees),
        cmocka_unit_test(a_light_that_no_joint_carries_turns_with_the_character),
        cmocka_unit_test(only_the_first_channel_holds_until_the_clips_end),
        cmocka_unit_test(a_clip_gets_a_still_channel_only_if_it_has_no_other),
        cmocka_unit_test(a_clip_moves_joints_and_morphs_together),
        cmocka_unit_test(a_morph_that_only_another_clip_moves_is_held_at_rest),
        cmocka_unit_test(morphs_without_their_mesh_are_warned_of),
        cmocka_unit_test(the_rest_pose_of_dual_quaternions_turns_about_the_joints_axis),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

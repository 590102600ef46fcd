/* What becomes of an original's weights, nodes and images. */
#include "gltf/builder.h"
#include "gltf/written.h"
#include "source/drop.h"
#include "source/evaluate.h"

#define ATTRIBUTES "meshes/0/primitives/0/attributes"
#define SKINNED "'nodes':[{'mesh':0,'skin':0},{},{}],'skins':[{'joints':[0,1,2]}]"

/* ---- Weights ---- */

/* The case's weights are those of the first vertex, for the joints 0, 1 and 2. The accessor of the
 * joints is named, and a new one is not. */
static lmb_source_mesh *open_weighted(conversion *test, const float weights[3]) {
    gltf_builder b = start_triangle();
    add_view(&b, (const uint8_t[]){0, 1, 2, 0, 2, 0, 0, 0, 0, 0, 0, 0}, 12);
    add_accessor_json(&b,
                      "'name':'old','bufferView':2,'componentType':5121,'count':3,'type':'VEC4'");
    ADD_FLOATS(&b, "VEC4", weights[0], weights[1], weights[2], 0, 1, 0, 0, 0, 1, 0, 0, 0);
    return read_once(&test->before,
                     save_gltf(&b, "weights.glb",
                               SKINNED ",'meshes':[{'primitives':[{'attributes':{" TRIANGLE
                                       ",'JOINTS_0':2,'WEIGHTS_0':3}}]}]"))
        ->meshes;
}

static void weights_are_mended_only_if_they_are_off_by_more_than_bytes_would_be(void **state) {
    (void)state;
    static const struct {
        float weights[3];
        bool is_kept;
    } cases[] = {{{0.25F, 0.75F, 0}, true},     {{0.5F, 0.485F, 0}, true},
                 {{0.5F, 0.5F, -0.015F}, true}, {{0, 0, 0}, true},
                 {{0.5F, 0.475F, 0}, false},    {{0.5F, 0.525F, 0}, false},
                 {{0.5F, 0.5F, -0.025F}, false}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        conversion test;
        open_weighted(&test, cases[i].weights);
        expect_in_accessor(convert_once(&test), ATTRIBUTES "/JOINTS_0", "name",
                           cases[i].is_kept ? "'old'" : "null");
        finish(&test);
    }
}

static void a_weight_that_moves_a_little_or_goes_is_a_change(void **state) {
    (void)state;
    static const float saved[][3] = {{0.50015F, 0.49985F, 0}, {0.5F, 0.49999F, 0.00001F}};
    for (int i = 0; i < LMB_COUNT_OF(saved); i++) {
        conversion test;
        lmb_source_mesh *mesh = open_weighted(&test, saved[i]);
        mesh->influence_starts = (const uint32_t[]){0, 2, 3, 4};
        mesh->influences = (const lmb_influence[]){{0, 0.5F}, {1, 0.5F}, {2, 1}, {0, 1}};
        EXPECT_FLOATS(convert_once(&test), ATTRIBUTES "/WEIGHTS_0", 0.5F, 0.5F, 0, 0, 1, 0, 0, 0, 1,
                      0, 0, 0);
        finish(&test);
    }
}

/* All its weights are 2. A rigid instance comes first, and the primitives are points, a triangle
 * with no weights, one with two sets of them, and two that share their vertices. */
static void each_primitive_gets_the_new_weights_of_its_own_vertices(void **state) {
    (void)state;
#define SHARER "{'attributes':{" TRIANGLE ",'JOINTS_0':3,'WEIGHTS_0':4}}"
    gltf_builder b = start_triangle();
    ADD_BYTES(&b, "VEC4", 0, 0, 0, 0, 1, 0, 0, 0, 2, 0, 0, 0);
    ADD_BYTES(&b, "VEC4", 2, 0, 0, 0, 2, 0, 0, 0, 1, 0, 0, 0);
    ADD_BYTES(&b, "VEC4", 2, 0, 0, 0, 2, 0, 0, 0, 2, 0, 0, 0);
    conversion test;
    read_once(&test.before, save_gltf(&b, "parts.glb",
                                      "'nodes':[{'mesh':0},{'mesh':0,'skin':0},{}],'skins':[{'"
                                      "joints':[0,1,2]}],'meshes':[{'primitives':["
                                      "{'mode':0,'attributes':{'POSITION':0}},{'attributes':{'"
                                      "POSITION':0}},{'attributes':{" TRIANGLE
                                      ",'JOINTS_0':2,'WEIGHTS_0':4,'JOINTS_1':2,'WEIGHTS_1':4,'"
                                      "JOINTS`':1,'WEIGHTS`':1}}," SHARER "," SHARER "]}]"));
    lmb_source *copy = convert(&test);
    expect(copy, "meshes/0/primitives/1/attributes", "{'POSITION':0}");
    expect(copy, "meshes/0/primitives/2/attributes",
           "{" TRIANGLE ",'JOINTS`':1,'WEIGHTS`':1,'JOINTS_0':2,'WEIGHTS_0':3}");
    expect_data(copy, "meshes/0/primitives/2/attributes/JOINTS_0",
                (const uint8_t[12]){[4] = 1, [8] = 2}, 12);
    expect_data(copy, "meshes/0/primitives/3/attributes/JOINTS_0",
                (const uint8_t[12]){2, [4] = 2, [8] = 1}, 12);
    expect_data(copy, "meshes/0/primitives/4/attributes/JOINTS_0",
                (const uint8_t[12]){2, [4] = 2, [8] = 1}, 12);
    finish(&test);
}

/* Two nodes show the second mesh, whose first vertex has five weights of 1. */
static void a_mesh_that_is_shown_twice_is_mended_once(void **state) {
    (void)state;
    gltf_builder b = start_triangle();
    ADD_BYTES(&b, "VEC4", 0, 1, 2, 3, [11] = 0);
    ADD_BYTES(&b, "VEC4", 4, [11] = 0);
    ADD_BYTES(&b, "VEC4", 1, 1, 1, 1, 1, 0, 0, 0, 1, 0, 0, 0);
    conversion test;
    read_once(&test.before,
              save_gltf(&b, "twice.glb",
                        "'nodes':[{'mesh':0},{'mesh':1,'skin':0},{'mesh':1,'skin':0},{},{}],'skins'"
                        ":[{'joints':[0,1,2,3,4]}],"
                        "'meshes':[{'primitives':[{'attributes':{" TRIANGLE
                        "}}]},{'primitives':[{'attributes':{" TRIANGLE
                        ",'JOINTS_0':2,'WEIGHTS_0':4,'JOINTS_1':3,'WEIGHTS_1':4}}]}]"));
    convert_once(&test);
    assert_int_equal(test.before.warnings.count, 1);
    assert_contains(test.before.warnings.text, "up to 5 weights");
    finish(&test);
}

static void the_weights_of_a_skin_of_one_joint_are_mended_too(void **state) {
    (void)state;
    gltf_builder b = start_triangle();
    ADD_BYTES(&b, "VEC4", [11] = 0);
    ADD_BYTES(&b, "VEC4", 2, [4] = 2, [8] = 2, [11] = 0);
    conversion test;
    read_once(&test.before, save_gltf(&b, "one.glb",
                                      "'nodes':[{'mesh':0,'skin':0}],'skins':[{'joints':[0]}],"
                                      "'meshes':[{'primitives':[{'attributes':{" TRIANGLE
                                      ",'JOINTS_0':2,'WEIGHTS_0':3}}]}]"));
    EXPECT_FLOATS(convert_once(&test), ATTRIBUTES "/WEIGHTS_0", 1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0);
    finish(&test);
}

static void a_vertex_that_no_triangle_uses_gets_the_whole_of_the_first_joint(void **state) {
    (void)state;
    gltf_builder b = start_triangle();
    ADD_BYTES(&b, "VEC4", 1, [4] = 1, [8] = 1, [11] = 0);
    ADD_BYTES(&b, "VEC4", 2, [4] = 2, [8] = 2, [11] = 0);
    ADD_BYTES(&b, "SCALAR", 0, 2, 2);
    conversion test;
    read_once(&test.before,
              save_gltf(&b, "spare.glb",
                        SKINNED ",'meshes':[{'primitives':[{'indices':4,'attributes':{" TRIANGLE
                                ",'JOINTS_0':2,'WEIGHTS_0':3}}]}]"));
    lmb_source *copy = convert_once(&test);
    expect_data(copy, ATTRIBUTES "/JOINTS_0", (const uint8_t[12]){1, [8] = 1}, 12);
    EXPECT_FLOATS(copy, ATTRIBUTES "/WEIGHTS_0", 1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0);
    finish(&test);
}

/* ---- Dropping and adding ---- */

static lmb_source *open_triangle(conversion *test, const char *members) {
    gltf_builder b = start_triangle();
    return read_once(&test->before, save_formatted(&b, TRIANGLE_MESH ",%s", members));
}

static void a_node_loses_all_that_was_about_its_mesh(void **state) {
    (void)state;
    conversion test;
    lmb_source *source = open_triangle(
        &test,
        "'nodes':[{'mesh':0,'skin':0,'weights':[1],'extensions':{'EXT_mesh_gpu_instancing':{}}},{'"
        "mesh':0}],"
        "'skins':[{'joints':[1]}],'extensionsUsed':['EXT_mesh_gpu_instancing','KHR_mesh_"
        "quantization'],"
        "'extensionsRequired':['EXT_mesh_gpu_instancing'],"
        "'extensions':{'VRMC_vrm':{'firstPerson':{'meshAnnotations':[{'node':0},{'node':1}]}}}");
    assert_true(lmb_source_drop_meshes(source, (const bool[]){true, false}));
    lmb_source *copy = convert_once(&test);
    expect(copy, "nodes", "[{},{'mesh':0}]");
    expect(copy, "extensionsUsed", "['KHR_mesh_quantization']");
    expect(copy, "extensionsRequired", "null");
    expect(copy, "extensions/VRMC_vrm/firstPerson/meshAnnotations", "[{'node':1}]");
    finish(&test);
}

static void what_nothing_showed_goes_only_with_all_the_meshes(void **state) {
    (void)state;
    for (int drops_all = 0; drops_all < 2; drops_all++) {
        conversion test;
        lmb_source *source =
            open_triangle(&test, "'scenes':[{'nodes':[1]}],'nodes':[{'mesh':0},{'mesh':0}],"
                                 "'materials':[{}],'images':[{'bufferView':0}]");
        if (drops_all) {
            lmb_source_drop_all_meshes(source);
        } else {
            assert_true(lmb_source_drop_meshes(source, (const bool[]){true}));
        }
        lmb_source *copy = convert_once(&test);
        expect(copy, "nodes", drops_all ? "[{},{}]" : "[{'mesh':0},{}]");
        expect(copy, "materials", drops_all ? "null" : "[{}]");
        expect(copy, "images", drops_all ? "null" : "[{'bufferView':0}]");
        finish(&test);
    }
}

static void a_library_of_meshes_loses_a_dropped_one_and_shows_the_rest(void **state) {
    (void)state;
    gltf_builder b = start_triangle();
    conversion test;
    lmb_source *source = read_once(
        &test.before, save_gltf(&b, "library.glb",
                                "'meshes':[{'name':'a','primitives':[{'attributes':{" TRIANGLE
                                "}}]},{'name':'b','primitives':[{'attributes':{" TRIANGLE "}}]}]"));
    assert_true(lmb_source_drop_meshes(source, (const bool[]){true, false}));
    lmb_source *copy = convert_once(&test);
    expect(copy, "meshes/0/name", "'b'");
    expect(copy, "meshes/1", "null");
    assert_int_equal(copy->mesh_count, 1);
    finish(&test);
}

static void a_mesh_with_no_origin_gets_a_new_material_after_the_files_own(void **state) {
    (void)state;
    conversion test;
    lmb_source *source = open_triangle(
        &test, "'nodes':[{'mesh':0}],'materials':[{'name':'spare'},{'name':'paint'}]");
    lmb_source_mesh mesh = *source->meshes;
    mesh.origin = 0;
    mesh.parts = &(lmb_part){1, 0, 3};
    *lmb_source_add_mesh(source, "") = mesh;
    lmb_source *copy = convert_once(&test);
    expect(copy, "meshes/1/primitives/0/material", "2");
    expect(copy, "materials/2/name", "'paint'");
    expect(copy, "materials/3", "null");
    expect(copy, "nodes/0", "{'mesh':0,'children':[1]}");
    finish(&test);
}

static void a_mesh_that_has_lost_its_origin_is_written_anew(void **state) {
    (void)state;
    conversion test;
    lmb_source *source =
        open_triangle(&test, "'nodes':[{'mesh':0}],'materials':[{'name':'paint'}]");
    source->meshes->origin = 0;
    source->meshes->parts = &(lmb_part){0, 0, 3};
    lmb_source *copy = convert_once(&test);
    expect(copy, "meshes/0/primitives/0/material", "1");
    expect(copy, "materials/1/name", "'paint'");
    expect(copy, "meshes/1", "null");
    finish(&test);
}

static void the_scaled_positions_of_a_dropped_mesh_go_too(void **state) {
    (void)state;
    conversion test;
    lmb_source *source = open_triangle(&test, ONE_NODE);
    source->scaled_by = 2;
    lmb_source_drop_all_meshes(source);
    expect(convert_once(&test), "accessors", "null");
    finish(&test);
}

/* Reading passes over an attribute that it does not know. */
static void an_accessor_of_a_dropped_mesh_may_name_a_view_that_is_not_there(void **state) {
    (void)state;
    gltf_builder b = start_triangle();
    add_accessor_json(&b, "'bufferView':2,'componentType':5126,'count':3,'type':'VEC3'");
    conversion test;
    lmb_source_drop_all_meshes(read_once(
        &test.before, save_gltf(&b, "stray.glb",
                                ONE_NODE ",'meshes':[{'primitives':[{'attributes':{" TRIANGLE
                                         ",'_HEAT':2}}]}]")));
    expect(convert_once(&test), "accessors", "null");
    finish(&test);
}

/* The scaled positions are added as accessor 2, and move down when the old ones go. */
static void a_number_past_the_originals_lists_is_no_index(void **state) {
    (void)state;
    conversion test;
    open_triangle(&test, ONE_NODE ",'extensions':{'A_1':1,'A_2':2}")->scaled_by = 2;
    expect(convert_once(&test), "extensions", "{'A_2':2}");
    finish(&test);
}

static void scaling_reads_only_the_positions_of_a_mesh_that_nothing_shows(void **state) {
    (void)state;
    gltf_builder b = start_triangle();
    conversion test;
    read_once(
        &test.before,
        save_gltf(
            &b, "odd.glb",
            "'nodes':[{}],'meshes':[{'primitives':[{'mode':9,'attributes':{'POSITION':0}}]}]"))
        ->scaled_by = 2;
    EXPECT_FLOATS(convert_once(&test), ATTRIBUTES "/POSITION", 2, 0, 0, 0, 2, 0, 0, 0, 2);
    finish(&test);
}

/* ---- Nodes ---- */

static void the_first_node_too_can_move_to_another_parent(void **state) {
    (void)state;
    conversion test;
    lmb_source *source =
        open_triangle(&test, "'scenes':[{'nodes':[1]}],'nodes':[{},{'children':[0]}]");
    assert_int_equal(source->joints[1].origin, 1);
    source->joints[1].parent = -1;
    lmb_source *copy = convert_once(&test);
    expect(copy, "nodes", "[{},{}]");
    expect(copy, "scenes", "[{'nodes':[1,0]}]");
    finish(&test);
}

/* A number that stays keeps its digits. glTF's validator allows a length of 1.006. */
static void a_rotation_stays_unless_it_is_too_far_from_unit_length(void **state) {
    (void)state;
    static const char *const nodes[][2] = {
        {"{'rotation':[0.50,0.5,0.5,0.5]}", "{'rotation':[0.50,0.5,0.5,0.5]}"},
        {"{'rotation':[0,0,1.005,0]}", "{'rotation':[0,0,1.005,0]}"},
        {"{'rotation':[0,0,1.0078125,0]}", "{'rotation':[0,0,1,0]}"},
        {"{'rotation':[0,0,0,2],'scale':[2,1,1]}", "{'scale':[2,1,1]}"}};
    for (int i = 0; i < LMB_COUNT_OF(nodes); i++) {
        conversion test;
        read_once(&test.before, save_formatted(&(gltf_builder){0}, "'nodes':[%s]", nodes[i][0]));
        expect(convert_once(&test), "nodes/0", nodes[i][1]);
        finish(&test);
    }
}

static void a_joint_takes_its_new_name_and_place_and_a_camera_the_new_scale(void **state) {
    (void)state;
    conversion test;
    lmb_source *source =
        open_triangle(&test, "'nodes':[{'camera':0,'translation':[1,0,0]},"
                             "{'name':'old','children':[2],'translation':[1,2,3]},{'camera':0,'"
                             "matrix':[2,0,0,0,0,1,0,0,0,0,1,0,0,1,0,1]}]");
    source->joints->name = "new";
    source->joints->rest.translation.x = 5;
    source->scaled_by = 3;
    expect(
        convert_once(&test), "nodes",
        "[{'camera':0,'translation':[3,0,0]},{'name':'new','children':[2],'translation':[5,2,3]},"
        "{'camera':0,'translation':[0,3,0],'scale':[2,1,1]}]");
    finish(&test);
}

static void a_node_keeps_its_matrix_if_only_its_morphs_move(void **state) {
    (void)state;
    gltf_builder b = start_triangle();
    conversion test;
    lmb_source *source = read_once(
        &test.before, save_gltf(&b, "face.glb",
                                "'nodes':[{'mesh':0,'matrix':[1,0,0,0,0,1,0,0,0,0,1,0,0,1,0,1]}],"
                                "'meshes':[{'primitives':[{'attributes':{" TRIANGLE
                                "},'targets':[{'POSITION':0}]}]}]"));
    assert_true(
        lmb_source_add_track(source, lmb_source_add_clip(source, "smile"), 0,
                             lmb_constant_curve(LMB_CHANNEL_MORPH_WEIGHT, (const float[]){1})));
    expect(convert_once(&test), "nodes/0/matrix/13", "1");
    finish(&test);
}

static void a_new_root_joins_the_scene_unless_that_shows_everything(void **state) {
    (void)state;
    static const char *const scenes[][2] = {
        {"", "null"},
        {",'scenes':[{}]", "[{}]"},
        {",'scenes':[{'nodes':[0]}]", "[{'nodes':[0,1]}]"},
        {",'scene':1,'scenes':[{},{'nodes':[0]}]", "[{},{'nodes':[0,1]}]"}};
    for (int i = 0; i < LMB_COUNT_OF(scenes); i++) {
        conversion test;
        lmb_source *source = read_once(
            &test.before, save_formatted(&(gltf_builder){0}, "'nodes':[{}]%s", scenes[i][0]));
        assert_non_null(lmb_source_add_joint(source, "prop"));
        lmb_source *copy = convert_once(&test);
        expect(copy, "scenes", scenes[i][1]);
        expect(copy, "skins", "[{'joints':[1]}]");
        expect(copy, "nodes", "[{},{'name':'prop'}]");
        finish(&test);
    }
}

/* ---- Images ---- */

static void a_missing_image_becomes_the_colour_that_does_nothing(void **state) {
    (void)state;
    static const uint8_t texels[][4] = {{0, 0, 0, 255}, {128, 128, 255, 255}, {255, 255, 255, 255}};
    conversion test;
    open_triangle(&test, "'nodes':[{}],'images':[{'uri':'a.png'},{'uri':'b.png'},{'uri':'c.png'}],"
                         "'textures':[{'source':0},{'source':1},{'source':2}],'materials':[{'"
                         "emissiveTexture':{'index':0},"
                         "'normalTexture':{'index':1},'occlusionTexture':{'index':2}}]");
    lmb_source *copy = convert(&test);
    assert_int_equal(test.before.warnings.count, 0); /* reading has warned of them */
    const int maps[] = {copy->materials->emission_texture, copy->materials->normal_texture,
                        copy->materials->occlusion_texture};
    for (int i = 0; i < 3; i++) {
        const lmb_source_texture *texture = &copy->textures[maps[i]];
        assert_string_equal(texture->name, ((const char *[]){"a.png", "b.png", "c.png"})[i]);
        assert_memory_equal(texture->image.pixels, texels[i], 4);
    }
    finish(&test);
}

static void a_dds_image_stays_only_under_its_extension(void **state) {
    (void)state;
    static const char *const used[] = {"MSFT_texture_dds", "ACME_fur"};
    for (int i = 0; i < LMB_COUNT_OF(used); i++) {
        conversion test;
        read_once(&test.before, save_formatted(&(gltf_builder){0},
                                               "'nodes':[{}],'extensionsUsed':['%s'],'images':[{'"
                                               "uri':'data:,DDS%%20'},{'uri':'data:,x'}]",
                                               used[i]));
        lmb_source *copy = convert_once(&test);
        expect(copy, "images/0",
               i == 0 ? "{'mimeType':'image/vnd-ms.dds','bufferView':0}"
                      : "{'mimeType':'application/octet-stream','bufferView':0}");
        expect(copy, "bufferViews/1/byteLength", "1");
        finish(&test);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(weights_are_mended_only_if_they_are_off_by_more_than_bytes_would_be),
        cmocka_unit_test(a_weight_that_moves_a_little_or_goes_is_a_change),
        cmocka_unit_test(each_primitive_gets_the_new_weights_of_its_own_vertices),
        cmocka_unit_test(a_mesh_that_is_shown_twice_is_mended_once),
        cmocka_unit_test(the_weights_of_a_skin_of_one_joint_are_mended_too),
        cmocka_unit_test(a_vertex_that_no_triangle_uses_gets_the_whole_of_the_first_joint),
        cmocka_unit_test(a_node_loses_all_that_was_about_its_mesh),
        cmocka_unit_test(what_nothing_showed_goes_only_with_all_the_meshes),
        cmocka_unit_test(a_library_of_meshes_loses_a_dropped_one_and_shows_the_rest),
        cmocka_unit_test(a_mesh_with_no_origin_gets_a_new_material_after_the_files_own),
        cmocka_unit_test(a_mesh_that_has_lost_its_origin_is_written_anew),
        cmocka_unit_test(the_scaled_positions_of_a_dropped_mesh_go_too),
        cmocka_unit_test(an_accessor_of_a_dropped_mesh_may_name_a_view_that_is_not_there),
        cmocka_unit_test(a_number_past_the_originals_lists_is_no_index),
        cmocka_unit_test(scaling_reads_only_the_positions_of_a_mesh_that_nothing_shows),
        cmocka_unit_test(the_first_node_too_can_move_to_another_parent),
        cmocka_unit_test(a_rotation_stays_unless_it_is_too_far_from_unit_length),
        cmocka_unit_test(a_joint_takes_its_new_name_and_place_and_a_camera_the_new_scale),
        cmocka_unit_test(a_node_keeps_its_matrix_if_only_its_morphs_move),
        cmocka_unit_test(a_new_root_joins_the_scene_unless_that_shows_everything),
        cmocka_unit_test(a_missing_image_becomes_the_colour_that_does_nothing),
        cmocka_unit_test(a_dds_image_stays_only_under_its_extension),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

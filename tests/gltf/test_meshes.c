/* How primitives are joined into meshes, and what each node that shows one gets. */
#include "formats/gltf/shapes.h"
#include "gltf/builder.h"
#include "gltf/checks.h"

#define ASSERT_ARRAY(actual, type, ...)                                                            \
    assert_memory_equal(actual, ((const type[]){__VA_ARGS__}), sizeof((const type[]){__VA_ARGS__}))

/* ---- Primitives ---- */

static void strips_and_fans_have_the_corners_of_the_specification(void **state) {
    (void)state;
    static const uint32_t corners[2][12] = {{0, 1, 2, 1, 3, 2, 2, 3, 4, 3, 5, 4},
                                            {1, 2, 0, 2, 3, 0, 3, 4, 0, 4, 5, 0}};
    for (int is_fan = 0; is_fan < 2; is_fan++) {
        for (int count = 1; count <= 6; count++) {
            gltf_builder b = {0};
            add_array(&b, "VEC3", GLTF_UINT8, false, (const uint8_t[18]){0}, 3 * (size_t)count);
            test_source test;
            lmb_source *source =
                read_gltf_alone(&test, save_formatted(&b,
                                                      "'meshes':[{'primitives':[{'mode':%d,'"
                                                      "attributes':{'POSITION':0,'NORMAL':0}}]}]",
                                                      5 + is_fan));
            assert_int_equal(source->mesh_count, count >= 3);
            assert_int_equal(test.warnings.count, count < 3);
            if (count >= 3) {
                assert_int_equal(source->meshes->index_count, 3 * (count - 2));
                assert_memory_equal(source->meshes->indices, corners[is_fan],
                                    12 * (size_t)(count - 2));
            }
            lmb_source_release(source);
        }
    }
}

static void an_index_must_name_a_vertex(void **state) {
    (void)state;
    gltf_builder b = {0};
    ADD_BYTES(&b, "SCALAR", 0, 3, 1);
    ADD_FLOATS(&b, "VEC3", 0, 0, 0, 1, 0, 0, 0, 1, 0);
    check_refused(
        save_gltf(&b, "past.glb",
                  "'meshes':[{'primitives':[{'attributes':{'POSITION':1},'indices':0}]}]"),
        LMB_ERROR_DAMAGED, "accessors[0]: element 1 names vertex 3, of only 3");
}

/* The second primitive starts with the case's members, which hide those of the same name. */
static void primitives_share_vertices_only_if_all_their_data_is_the_same(void **state) {
    (void)state;
#define ALL_ATTRIBUTES                                                                             \
    TRIANGLE ",'TANGENT':2,'TEXCOORD_0':4,'COLOR_0':2,'JOINTS_0':2,'WEIGHTS_0':2},'targets':[{'"   \
             "POSITION':0}]"
    static const struct {
        const char *members, *attributes;
        int vertex_count;
    } cases[] = {{"", "", 3},
                 {"'material':0,", "", 3},
                 {"'material':1,", "", 6},
                 {"'targets':[{}],", "", 6},
                 {"'targets':[{'POSITION':1}],", "", 6},
                 {"'targets':[{'POSITION':0,'TANGENT':0}],", "", 6},
                 {"", "'POSITION':1,", 6},
                 {"", "'NORMAL':0,", 6},
                 {"", "'TANGENT':3,", 6},
                 {"", "'TEXCOORD_0':5,", 6},
                 {"", "'COLOR_0':3,", 6},
                 {"", "'JOINTS_0':3,", 6},
                 {"", "'WEIGHTS_0':3,", 6},
                 {"", "'JOINTS_1':2,'WEIGHTS_1':2,", 6}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        gltf_builder b = start_triangle();
        for (int k = 0; k < 4; k++) {
            add_accessor_json(&b, "'componentType':5121,'count':3,'type':'VEC%d'", k < 2 ? 4 : 2);
        }
        test_source test;
        lmb_source *source = read_gltf_alone(
            &test,
            save_formatted(
                &b,
                "'textures':[{}],'materials':[{},{'normalTexture':{'index':0,'extensions':"
                "{'KHR_texture_transform':{'offset':[0,1]}}}}],'meshes':[{'primitives':["
                "{'attributes':{" ALL_ATTRIBUTES "},{%s'attributes':{%s" ALL_ATTRIBUTES "}]}]",
                cases[i].members, cases[i].attributes));
        assert_int_equal(source->meshes->vertex_count, cases[i].vertex_count);
        lmb_source_release(source);
    }
}

/* A flat triangle with only positions, and then one with more, which uses elements 5, 2 and 4. */
static const lmb_source_mesh *read_mixed(test_source *test) {
    gltf_builder b = {0};
    ADD_BYTES(&b, "VEC3", 0, 0, 0, 1, 0, 0, 0, 1, 0);
    ADD_BYTES(&b, "VEC3", 9, 9, 9, 9, 9, 9, 2, 0, 0, 9, 9, 9, 4, 0, 0, 5, 0, 0);
    ADD_BYTES(&b, "VEC2", 9, 9, 9, 9, 1, 2, 9, 9, 3, 4, 5, 6);
    ADD_ARRAY(&b, "VEC4", GLTF_UINT8, true, uint8_t, [8] = 1, 200, [16] = 0, 1, [23] = 1);
    ADD_FLOATS(&b, "VEC4", [8] = 1, [16] = 0.25F, 0.75F, [23] = 1);
    ADD_BYTES(&b, "SCALAR", 5, 2, 4);
    return read_gltf_alone(test, save_gltf(&b, "mixed.glb",
                                           "'nodes':[{'mesh':0,'skin':0},{}],'skins':[{'joints':[0,"
                                           "1]}],'meshes':[{'primitives':["
                                           "{'attributes':{'POSITION':0}},{'indices':5,'targets':[{"
                                           "'POSITION':1}],'attributes':"
                                           "{'POSITION':1,'NORMAL':1,'TANGENT':4,'TEXCOORD_0':2,'"
                                           "COLOR_0':1,'JOINTS_0':3,'WEIGHTS_0':4}}]}]"))
        ->meshes;
}

static void what_only_some_primitives_have_is_filled_in_for_the_others(void **state) {
    (void)state;
    test_source test;
    const lmb_source_mesh *mesh = read_mixed(&test);
    assert_int_equal(mesh->vertex_count, 6);
    ASSERT_ARRAY(mesh->indices, uint32_t, 0, 1, 2, 5, 3, 4);
    ASSERT_ARRAY(mesh->positions, float, 0, 0, 0, 1, 0, 0, 0, 1, 0, 2, 0, 0, 4, 0, 0, 5, 0, 0);
    ASSERT_ARRAY(mesh->normals, float, 0, 0, 1, 0, 0, 1, 0, 0, 1, 2, 0, 0, 4, 0, 0, 5, 0, 0);
    ASSERT_ARRAY(mesh->uvs, float, 0, 0, 0, 0, 0, 0, 1, 2, 3, 4, 5, 6);
    ASSERT_ARRAY(mesh->colors, float, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 2, 0, 0, 1, 4, 0, 0, 1, 5,
                 0, 0, 1);
    assert_null(mesh->tangents);
    assert_int_equal(mesh->shapes->count, 3);
    ASSERT_ARRAY(mesh->shapes->vertices, uint32_t, 3, 4, 5);
    ASSERT_ARRAY(mesh->shapes->positions, float, 2, 0, 0, 4, 0, 0, 5, 0, 0);
    lmb_source_release(&test.source);
}

/* The joints claim to be normalised, and a slot of no weight names one that the skin lacks. */
static void only_slots_with_a_weight_are_influences(void **state) {
    (void)state;
    test_source test;
    const lmb_source_mesh *mesh = read_mixed(&test);
    ASSERT_ARRAY(mesh->influence_starts, uint32_t, 0, 0, 0, 0, 1, 3, 4);
    ASSERT_ARRAY(mesh->influences, lmb_influence, {1, 1}, {0, 0.25F}, {1, 0.75F}, {1, 1});
    lmb_source_release(&test.source);
}

static void a_weight_must_name_a_joint_of_the_skin(void **state) {
    (void)state;
    static const struct {
        float joint, matrix;
        const char *cause;
    } cases[] = {{1, 0, "nodes[0]: its mesh is weighted to joint 1, of a skin with only 1"},
                 {0x1p20F - 1, 0, "weighted to joint 1048575"},
                 {0x1p20F, 0, "accessors[1]: element 0 names a joint out of range"},
                 {0, INFINITY, "accessors[0]: element 0 is not a finite number"}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        gltf_builder b = {0};
        ADD_FLOATS(&b, "MAT4", SHIFT(cases[i].matrix, 0, 0));
        ADD_FLOATS(&b, "VEC4", cases[i].joint, [11] = 0);
        ADD_FLOATS(&b, "VEC4", 1, [11] = 0);
        ADD_FLOATS(&b, "VEC3", 0, 0, 0, 1, 0, 0, 0, 1, 0);
        check_refused(
            save_gltf(
                &b, "skin.glb",
                "'nodes':[{'mesh':0,'skin':0}],'skins':[{'joints':[0],'inverseBindMatrices':0}],"
                "'meshes':[{'primitives':[{'attributes':{'POSITION':3,'JOINTS_0':1,'WEIGHTS_0':2}}]"
                "}]"),
            LMB_ERROR_DAMAGED, cases[i].cause);
    }
}

/* ---- Flat normals ---- */

static void a_triangle_with_no_area_has_the_fallback_normal(void **state) {
    (void)state;
    const lmb_vec3 far = {1, 2, 3};
    const lmb_vec3 triangles[][3] = {
        {{0, 0, 0}, {0, 0, 0}, far}, {{0, 0, 0}, far, {0, 0, 0}}, {far, far, far}};
    for (int i = 0; i < LMB_COUNT_OF(triangles); i++) {
        assert_vec3_near(lmb_gltf_flat_normal(triangles[i], vec3(7, 8, 9)), vec3(7, 8, 9), 0);
    }
}

/* The first triangle has no area until the morph makes it face +X. The second turns from +Z to +Y.
 * The target's own normals are of the wrong type, so it shows if they are read. */
static void each_corner_of_a_flat_triangle_turns_with_it(void **state) {
    (void)state;
    gltf_builder b = {0};
    ADD_FLOATS(&b, "VEC3", [9] = 0, 1, 0, 0, 0, 0, 1, 0, 0);
    ADD_FLOATS(&b, "VEC3", [4] = 1, [8] = 1, 0, -1, -1, [17] = 0);
    ADD_FLOATS(&b, "SCALAR", 0);
    test_source test;
    const lmb_source_mesh *mesh =
        read_gltf_alone(&test, save_gltf(&b, "flat.glb",
                                         "'meshes':[{'primitives':[{'attributes':{'POSITION':0},'"
                                         "targets':[{'POSITION':1,'NORMAL':2}]}]}]"))
            ->meshes;
    assert_int_equal(mesh->shapes->count, 6);
    for (int i = 0; i < 6; i++) {
        assert_vec3_near(mesh->normals[i], i < 3 ? vec3(0, 1, 0) : vec3(0, 0, 1), 1e-6);
        assert_vec3_near(mesh->shapes->normals[i], i < 3 ? vec3(1, -1, 0) : vec3(0, 1, -1), 1e-6);
    }
    lmb_source_release(&test.source);
}

static void each_flat_primitive_has_its_own_corners_and_changes(void **state) {
    (void)state;
    gltf_builder b = start_triangle();
    test_source test;
    const lmb_source_mesh *mesh =
        read_gltf_alone(&test,
                        save_repeated(&b, "'meshes':[{'primitives':[",
                                      "{'attributes':{'POSITION':0},'targets':[{'POSITION':0}]}", 2,
                                      "]}]"))
            ->meshes;
    ASSERT_ARRAY(mesh->indices, uint32_t, 0, 1, 2, 3, 4, 5);
    assert_int_equal(mesh->shapes->count, 6);
    assert_memory_equal(mesh->shapes->positions, mesh->positions, 6 * sizeof(lmb_vec3));
    lmb_source_release(&test.source);
}

static void a_target_moves_only_what_its_mesh_has(void **state) {
    (void)state;
    gltf_builder b = start_triangle();
    test_source test;
    const lmb_source_mesh *mesh =
        read_gltf_alone(&test, save_gltf(&b, "plain.glb",
                                         "'meshes':[{'primitives':[{'attributes':{" TRIANGLE
                                         "},'targets':[{'NORMAL':0,'TANGENT':0}]}]}]"))
            ->meshes;
    assert_true(!mesh->colors && !mesh->uvs && !mesh->influences && !mesh->shapes->tangents);
    ASSERT_ARRAY(mesh->shapes->positions, float, [8] = 0);
    ASSERT_ARRAY(mesh->shapes->normals, float, 1, 0, 0, 0, 1, 0, 0, 0, 1);
    lmb_source_release(&test.source);
}

/* ---- Nodes ---- */

static void a_translation_may_be_the_largest_float_as_it_prints(void **state) {
    (void)state;
    test_source test;
    lmb_source *source = read_gltf_alone(
        &test, save_gltf(&(gltf_builder){0}, "far.glb",
                         "'nodes':[{'translation':[3.4028235e38,0,-3.4028235e38]}]"));
    ASSERT_ARRAY(&source->joints->rest.translation, float, FLT_MAX, 0, -FLT_MAX);
    lmb_source_release(source);
}

static void each_node_has_its_own_name_and_morphs(void **state) {
    (void)state;
    gltf_builder b = start_keyed_triangle();
    ADD_FLOATS(&b, "SCALAR", 1, 2, 3, 4);
    test_source test;
    lmb_source *source = read_gltf_alone(
        &test, save_gltf(&b, "twins.glb",
                         "'nodes':[{'name':'left','mesh':0},{'mesh':0,'weights':[3]}],'meshes':[{'"
                         "name':'eye','weights':[1,2],"
                         "'primitives':[{'attributes':{" TRIANGLE
                         "},'targets':[{},{}],'extras':{'targetNames':[7,'blink']}}]}],"
                         "'animations':[{'samplers':[{'input':2,'output':7}],'channels':[" CHANNEL(
                             0, 0, "weights") "," CHANNEL(0, 1, "weights") "]}]"));
    assert_string_equal(source->meshes[0].name, "left");
    assert_string_equal(source->meshes[1].name, "eye");
    assert_true(source->morph_count == 4 && source->clips->track_count == 4);
    static const float rest_weights[] = {1, 2, 3, 2};
    for (int i = 0; i < 4; i++) {
        assert_string_equal(source->morphs[i].name, i % 2 ? "blink" : "target_0");
        assert_near(source->morphs[i].rest_weight, rest_weights[i], 0);
        assert_int_equal(source->meshes[i / 2].shapes[i % 2].morph, i);
        assert_int_equal(source->meshes[i / 2].origin, i / 2 + 1);
        assert_int_equal(source->clips->tracks[i].target, i);
    }
    lmb_source_release(source);
}

static void it_takes_both_weights_and_a_skin_to_be_skinned(void **state) {
    (void)state;
    gltf_builder b = start_triangle();
    ADD_BYTES(&b, "VEC4", [11] = 0);
    ADD_BYTES(&b, "VEC4", 1, [11] = 0);
    test_source test;
    const lmb_source_mesh *meshes =
        read_gltf_alone(&test, save_gltf(&b, "skins.glb",
                                         "'nodes':[{'mesh':0,'skin':0},{'mesh':0},{'mesh':1,'skin':"
                                         "0}],'skins':[{'joints':[1]}],'meshes':["
                                         "{'primitives':[{'attributes':{" TRIANGLE
                                         ",'JOINTS_0':2,'WEIGHTS_0':3}}]},"
                                         "{'primitives':[{'attributes':{" TRIANGLE "}}]}]"))
            ->meshes;
    assert_int_equal(meshes->bind_count, 1);
    ASSERT_ARRAY(meshes->binds, lmb_bind, {1, LMB_MATRIX_IDENTITY});
    for (int i = 1; i < 3; i++) {
        assert_true(meshes[i].bind_count == 0 && !meshes[i].influences &&
                    !meshes[i].influence_starts);
    }
    lmb_source_release(&test.source);
}

static void a_mesh_of_one_vertex_is_still_a_mesh(void **state) {
    (void)state;
    gltf_builder b = start_triangle();
    ADD_BYTES(&b, "SCALAR", 0, 0, 0);
    test_source test;
    lmb_source *source = read_gltf_alone(
        &test, save_gltf(&b, "dot.glb",
                         "'meshes':[{'primitives':[{'attributes':{" TRIANGLE "},'indices':2}]}]"));
    assert_true(source->mesh_count == 1 && source->meshes->vertex_count == 1);
    lmb_source_release(source);
}

static void
cameras_lights_and_other_scenes_are_scenery_and_hidden_meshes_are_not_read(void **state) {
    (void)state;
    gltf_builder b = start_triangle();
    test_source test;
    lmb_source *source = read_gltf_alone(
        &test,
        save_gltf(&b, "scenery.glb",
                  TRIANGLE_MESH ",'scenes':[{'nodes':[0,1,2,4]}],'nodes':[{'mesh':0},{'camera':0},"
                                "{'extensions':{'KHR_lights_punctual':{'light':0}}},{'mesh':0},"
                                "{'mesh':0,'children':[5],'extensions':{'KHR_node_visibility':{'"
                                "visible':false}}},{'mesh':0}]"));
    assert_true(source->mesh_count == 1 && source->meshes->joint == 0);
    for (int i = 0; i < 6; i++) {
        assert_int_equal(source->joints[i].is_scenery, i >= 1 && i <= 3);
        assert_int_equal(source->joints[i].origin, i + 1);
    }
    lmb_source_release(source);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(strips_and_fans_have_the_corners_of_the_specification),
        cmocka_unit_test(an_index_must_name_a_vertex),
        cmocka_unit_test(primitives_share_vertices_only_if_all_their_data_is_the_same),
        cmocka_unit_test(what_only_some_primitives_have_is_filled_in_for_the_others),
        cmocka_unit_test(only_slots_with_a_weight_are_influences),
        cmocka_unit_test(a_weight_must_name_a_joint_of_the_skin),
        cmocka_unit_test(a_triangle_with_no_area_has_the_fallback_normal),
        cmocka_unit_test(each_corner_of_a_flat_triangle_turns_with_it),
        cmocka_unit_test(each_flat_primitive_has_its_own_corners_and_changes),
        cmocka_unit_test(a_target_moves_only_what_its_mesh_has),
        cmocka_unit_test(a_translation_may_be_the_largest_float_as_it_prints),
        cmocka_unit_test(each_node_has_its_own_name_and_morphs),
        cmocka_unit_test(it_takes_both_weights_and_a_skin_to_be_skinned),
        cmocka_unit_test(a_mesh_of_one_vertex_is_still_a_mesh),
        cmocka_unit_test(
            cameras_lights_and_other_scenes_are_scenery_and_hidden_meshes_are_not_read),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

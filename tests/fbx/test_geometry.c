/* The edges of a geometry's polygons, elements and skin. */
#include "fbx/fixture.h"

/* sRGB's 0.25, 0.5 and 0.75 in linear light. */
#define QUARTERS vec3(0.050876F, 0.214041F, 0.522522F)

static const lmb_source_mesh *load_mesh(const char *properties, const char *body) {
    load_fbx_once(
        (fbx_parts){.objects = formatted(MESH("%s", "%s"), properties, body), .links = MESH_LINKS});
    return loaded.meshes;
}

static const lmb_source_mesh *load_square(const char *elements) {
    return load_mesh("", formatted(SQUARE "%s", elements));
}

static lmb_vec3 rgb(lmb_vec4 color) {
    return vec3(color.x, color.y, color.z);
}

static void a_polygon_may_be_one_corner_or_left_open_but_must_use_its_own_points(void **state) {
    (void)state;
#define POLYGONS(list) ARRAY("Vertices", "0,0,0, 1,0,0, 0,1,0") ARRAY("PolygonVertexIndex", list)
    assert_int_equal(load_mesh("", POLYGONS("-3, 0,1,2"))->index_count, 3);
    load_mesh("", POLYGONS("-1,-2,-3"));
    assert_int_equal(loaded.mesh_count, 0);
    assert_refused((fbx_parts){.objects = MESH("", POLYGONS("3,1,-3")), .links = MESH_LINKS},
                   LMB_ERROR_DAMAGED, "polygon 0 uses vertex 3, but there are only 3");
    assert_refused((fbx_parts){.objects = MESH("", ARRAY("Vertices", "0,0,0,0") TRIANGLE),
                               .links = MESH_LINKS},
                   LMB_ERROR_DAMAGED, "do not come in threes");
    assert_refused((fbx_parts){.objects = MESH("", ARRAY("Vertices", "0,0,nan") TRIANGLE),
                               .links = MESH_LINKS},
                   LMB_ERROR_DAMAGED, "Vertices has a number that is not finite");
}

/* The square has 6 corners, 4 points and 2 polygons. */
static void a_stated_mapping_counts_and_else_the_number_of_entries(void **state) {
    (void)state;
#define UVS_2 "1,0,2,0"
#define UVS_4 UVS_2 ",3,0,4,0"
#define UVS_6 UVS_4 ",5,0,6,0"
    static const struct {
        const char *mapping, *uvs, *indices;
        float u[6];
    } cases[] = {{"ByControlPoint", UVS_6, "", {1, 2, 3, 1, 3, 4}},
                 {"ByPolygon", UVS_6, "", {1, 1, 1, 2, 2, 2}},
                 {"AllSame", UVS_6, "", {1, 1, 1, 1, 1, 1}},
                 {"ByPolygonVertex", UVS_4, "", {1, 2, 3, 4, 0, 0}},
                 {"", UVS_6, "", {1, 2, 3, 4, 5, 6}},
                 {"", UVS_2, "", {1, 1, 1, 2, 2, 2}},
                 {"", UVS_2 ",3,0", "", {1, 1, 1, 1, 1, 1}},
                 {"", UVS_4, "2", {3, 3, 3, 3, 3, 3}},
                 {"", "nan,0,2,inf", "", {0, 0, 0, 2, 2, 2}}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        const lmb_source_mesh *mesh =
            load_square(formatted(ELEMENT("UV", "%s", "", ARRAY("UV", "%s") ARRAY("UVIndex", "%s")),
                                  cases[i].mapping, cases[i].uvs, cases[i].indices));
        for (int corner = 0; corner < 6; corner++) {
            assert_near(mesh->uvs[mesh->indices[corner]].x, cases[i].u[corner], 0);
        }
    }
    assert_near(loaded.meshes->uvs[loaded.meshes->indices[5]].y, 1, 0); /* the infinity is 0 too */
}

static void corners_are_one_vertex_only_if_every_number_agrees(void **state) {
    (void)state;
#define PAIR(kind, name, values) ELEMENT(kind, "ByPolygon", "Direct", ARRAY(name, values))
    static const char *const apart[] = {PAIR("UV", "UV", "0,0, 0,0.001"),
                                        PAIR("Normal", "Normals", "0,0,1, 0,0,-1"),
                                        PAIR("Normal", "Normals", "0,0,1, 0.000015,0,1"),
                                        PAIR("Color", "Colors", "1,0,0,1, 1,0,0,0.99")};
    for (int i = 0; i < LMB_COUNT_OF(apart); i++) {
        assert_int_equal(load_square(apart[i])->vertex_count, 6);
    }
    assert_int_equal(load_square(PAIR("Normal", "Normals", "0,0,1, 0.000005,0,1"))->vertex_count,
                     4);
}

static void colours_are_unpainted_only_if_all_are_black_or_all_white(void **state) {
    (void)state;
    for (int i = 0; i < 16; i++) {
        char list[] = "0,0,0,0,0,0,0,0";
        for (int at = 0; at < 8; at++) {
            list[2 * at] = (at == i % 8) == (i < 8) ? '1' : '0';
        }
        const lmb_source_mesh *mesh = load_square(formatted(PAIR("Color", "Colors", "%s"), list));
        assert_int_equal(mesh->colors == NULL, i % 4 == 3);
    }
}

/* No set has an index for the second polygon, and those with no values are no sets. */
static void a_corner_that_a_set_leaves_out_is_white_or_at_the_origin(void **state) {
    (void)state;
#define INDEXED(kind, name, values)                                                                \
    ELEMENT(kind, "ByPolygon", "IndexToDirect", ARRAY(name, values) ARRAY(kind "Index", "1"))
#define COLORS INDEXED("Color", "Colors", "0,0,0,0, 0.25,0.5,0.75,0.125")
#define UVS INDEXED("UV", "UV", "9,9, 2,3")
    const lmb_source_mesh *mesh =
        load_square(LIST(UVS, INDEXED("UV", "UV", ""), UVS, COLORS, COLORS));
    assert_int_equal(mesh->vertex_set_count, 2);
    const uint32_t given = mesh->indices[0];
    const uint32_t left_out = mesh->indices[3];
    const lmb_vec4 *sets[] = {mesh->colors, mesh->vertex_sets[1].colors};
    for (int i = 0; i < LMB_COUNT_OF(sets); i++) {
        assert_vec3_near(rgb(sets[i][given]), QUARTERS, 1e-5);
        assert_vec3_near(rgb(sets[i][left_out]), vec3(1, 1, 1), 1e-6);
        assert_true(sets[i][given].w == 0.125F && sets[i][left_out].w == 1);
    }
    const lmb_vec2 *uvs = mesh->vertex_sets[0].uvs;
    assert_memory_equal(&uvs[given], (&(lmb_vec2){2, -2}), sizeof *uvs);
    assert_memory_equal(&uvs[left_out], (&(lmb_vec2){0, 1}), sizeof *uvs);
#define WHITE INDEXED("Color", "Colors", "1,0,0,1, 1,1,1,1")
    assert_int_equal(load_square(WHITE WHITE)->vertex_count, 4);
}

static void one_further_set_is_enough_to_split_a_vertex(void **state) {
    (void)state;
    const lmb_source_mesh *mesh =
        load_square(PAIR("UV", "UV", "0,0, 0,0") PAIR("UV", "UV", "1,0, 2,0"));
    assert_int_equal(mesh->vertex_count, 6);
    assert_near(mesh->vertex_sets[0].uvs[mesh->indices[5]].x, 2, 0);
}

/* A normal is divided by the scale, unless that flattens the mesh to a line. */
static void a_geometric_transform_scales_then_turns_in_the_order_xyz(void **state) {
    (void)state;
    static const struct {
        const char *scale;
        float x;
        lmb_vec3 normal;
    } cases[] = {{"2,3,5", 2, {15, 10, 6}}, {"-2,3,5", -2, {-15, 10, 6}}, {"2,0,0", 2, {1, 1, 1}}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        const lmb_source_mesh *mesh = load_mesh(
            formatted(LIST(P("GeometricScaling", "%s,9"), P("GeometricRotation", "0,90,90,9"),
                           P("GeometricTranslation", "0,0,7,9")),
                      cases[i].scale),
            TRIANGLE ELEMENT("Normal", "AllSame", "Direct", ARRAY("Normals", "1,1,1")));
        const lmb_vec3 n = cases[i].normal;
        assert_vec3_near(corner_at(0, 1, REST), vec3(0, 0, 7 - cases[i].x), 1e-5);
        assert_vec3_near(mesh->normals[0],
                         lmb_vec3_scale(vec3(-n.y, n.z, -n.x), 1 / lmb_vec3_length(n)), 1e-5);
    }
}

static const lmb_source_mesh *load_skin(const char *skin, const char *cluster) {
    load_fbx_once(
        (fbx_parts){.objects = formatted(LIST(MESH("", TRIANGLE), SKIN("%s"), BONE(4, "a", ""),
                                              OBJECT("Deformer", 5, "", "Cluster", "%s")),
                                         skin, cluster),
                    .links = LIST(MESH_LINKS, LINK(3, 2), LINK(5, 3), LINK(4, 5))});
    return loaded.meshes;
}

static void a_clusters_matrix_is_by_columns_and_its_stray_points_are_passed_over(void **state) {
    (void)state;
    const lmb_source_mesh *mesh =
        load_skin("", LIST(ARRAY("Indexes", "3,2"), ARRAY("Weights", "1,1"),
                           ARRAY("Transform", "1,2,3,0, 4,5,6,0, 7,8,10,0, 11,12,13,1")));
    assert_vec3_near(lmb_matrix_point(&mesh->binds->joint_from_mesh, vec3(1, 10, 100)),
                     vec3(752, 864, 1076), 0);
    assert_vec3_near(corner_at(0, 0, REST), vec3(0, 0, 0), 0);
    assert_vec3_near(corner_at(0, 2, REST), vec3(15, 17, 19), 0);
    mesh = load_skin("", ARRAY("Indexes", "3") ARRAY("Weights", "1"));
    assert_true(mesh->bind_count == 0 && !mesh->binds && !mesh->influences);
}

static void blend_weights_are_from_0_to_1_and_count_only_in_a_blend(void **state) {
    (void)state;
#define PAINTED(type, weights)                                                                     \
    LIST(FIELD("SkinningType", type), ARRAY("Indexes", "0,1"), ARRAY("BlendWeights", weights))
    const char *cluster = ARRAY("Indexes", "0,1,2") ARRAY("Weights", "1,1,1");
    assert_memory_equal(load_skin(PAINTED("Blend", "-1,3"), cluster)->dual_quaternion_shares,
                        ((float[]){0, 1, 0}), 12);
    assert_null(load_skin(PAINTED("Blend", "0,0"), cluster)->dual_quaternion_shares);
    assert_null(load_skin(PAINTED("Linear", "1,1"), cluster)->dual_quaternion_shares);
}

static void any_number_of_further_skins_get_one_warning(void **state) {
    (void)state;
    load_fbx_once((fbx_parts){
        .objects = LIST(MESH("", TRIANGLE), SKIN(""), CLUSTER(5, "0,1,2", "1,1,1", "")),
        .links = LIST(MESH_LINKS, LINK(3, 2), LINK(3, 2), LINK(3, 2), LINK(5, 3), LINK(0, 5))});
    assert_int_equal(load_warnings.count, 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_polygon_may_be_one_corner_or_left_open_but_must_use_its_own_points),
        cmocka_unit_test(a_stated_mapping_counts_and_else_the_number_of_entries),
        cmocka_unit_test(corners_are_one_vertex_only_if_every_number_agrees),
        cmocka_unit_test(colours_are_unpainted_only_if_all_are_black_or_all_white),
        cmocka_unit_test(a_corner_that_a_set_leaves_out_is_white_or_at_the_origin),
        cmocka_unit_test(one_further_set_is_enough_to_split_a_vertex),
        cmocka_unit_test(a_geometric_transform_scales_then_turns_in_the_order_xyz),
        cmocka_unit_test(a_clusters_matrix_is_by_columns_and_its_stray_points_are_passed_over),
        cmocka_unit_test(blend_weights_are_from_0_to_1_and_count_only_in_a_blend),
        cmocka_unit_test(any_number_of_further_skins_get_one_warning),
    };
    return run_in_every_form(tests, sizeof tests / sizeof *tests);
}

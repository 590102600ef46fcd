#include "fbx/fixture.h"

#include <stdio.h>
#include <string.h>

/* The sum of the triangles' normals, each as long as its area. */
static lmb_vec3 facing(const lmb_source_mesh *mesh, double *area) {
    lmb_vec3 sum = {0};
    *area = 0;
    for (int i = 0; i < mesh->index_count; i += 3) {
        const lmb_vec3 first = mesh->positions[mesh->indices[i]];
        const lmb_vec3 twice =
            lmb_vec3_cross(lmb_vec3_sub(mesh->positions[mesh->indices[i + 1]], first),
                           lmb_vec3_sub(mesh->positions[mesh->indices[i + 2]], first));
        sum = lmb_vec3_add(sum, lmb_vec3_scale(twice, 0.5F));
        *area += (double)lmb_vec3_length(twice) / 2;
    }
    return sum;
}

static void concave_polygons_are_covered_and_lines_are_not(void **state) {
    (void)state;
    load_fbx((fbx_parts){
        .objects = MESH("", LIST(ARRAY("Vertices", "2,1,0, 1,1,0, 1,2,0, 0,2,0, 0,0,0, 2,0,0"),
                                 ARRAY("PolygonVertexIndex", "0,-2, 0,1,2,3,4,-6, -1"))),
        .links = MESH_LINKS});
    double area = 0;
    assert_int_equal(loaded.meshes[0].index_count, 12);
    assert_vec3_near(facing(loaded.meshes, &area), vec3(0, 0, 3), 1e-6);
    assert_near(area, 3, 1e-6);
}

static void every_mapping_reaches_the_right_corner(void **state) {
    (void)state;
    static const struct {
        const char *element;
        int vertex_count;
        float u[6];
    } cases[] = {
        {ELEMENT("UV", "ByPolygonVertex", "Direct", ARRAY("UV", "1,0,2,0,3,0,4,0,3,0,6,0")),
         5,
         {1, 2, 3, 4, 3, 6}},
        {ELEMENT("UV", "ByPolygonVertex", "IndexToDirect",
                 ARRAY("UV", "1,0,2,0") ARRAY("UVIndex", "1,0,1,1,-1,9")),
         5,
         {2, 1, 2, 2, 0, 0}},
        {ELEMENT("UV", "ByVertice", "Direct", ARRAY("UV", "1,0,2,0,3,0,4,0")),
         4,
         {1, 2, 3, 1, 3, 4}},
        {ELEMENT("UV", "ByVertex", "IndexToDirect",
                 ARRAY("UV", "1,0,2,0") ARRAY("UVIndex", "1,0,0,1")),
         4,
         {2, 1, 1, 2, 1, 2}},
        {ELEMENT("UV", "ByPolygon", "Direct", ARRAY("UV", "1,0,2,0")), 6, {1, 1, 1, 2, 2, 2}},
        {ELEMENT("UV", "AllSame", "Direct", ARRAY("UV", "7,0")), 4, {7, 7, 7, 7, 7, 7}},
        {ELEMENT("UV", "", "", ARRAY("UV", "1,0,2,0,3,0,4,0")), 4, {1, 2, 3, 1, 3, 4}}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        char objects[1000];
        snprintf(objects, sizeof objects, MESH("", SQUARE "%s"), cases[i].element);
        load_fbx((fbx_parts){.objects = objects, .links = MESH_LINKS});
        const lmb_source_mesh *mesh = loaded.meshes;
        assert_int_equal(mesh->vertex_count, cases[i].vertex_count);
        for (int corner = 0; corner < 6; corner++) {
            assert_near(mesh->uvs[mesh->indices[corner]].x, cases[i].u[corner], 0);
        }
        assert_near(mesh->uvs[0].y, 1, 0); /* FBX has v = 0 at the bottom */
    }
}

static void colours_become_linear_unless_nobody_painted_them(void **state) {
    (void)state;
    load_fbx((fbx_parts){.objects = MESH("", TRIANGLE ELEMENT("Color", "AllSame", "Direct",
                                                              ARRAY("Colors", "1,0.5,0,0.25"))),
                         .links = MESH_LINKS});
    assert_near(loaded.meshes[0].colors[2].y, 0.21404, 1e-5);
    assert_near(loaded.meshes[0].colors[2].w, 0.25, 0);
    load_fbx((fbx_parts){.objects = MESH("", TRIANGLE ELEMENT("Color", "AllSame", "Direct",
                                                              ARRAY("Colors", "0,0,0,1"))),
                         .links = MESH_LINKS});
    assert_null(loaded.meshes[0].colors);
}

static void a_geometric_transform_moves_one_instance_and_no_child(void **state) {
    (void)state;
    load_fbx((fbx_parts){
        .objects = LIST(
            MESH(LIST(P("GeometricTranslation", "0,0,5"), P("GeometricRotation", "0,0,90"),
                      P("GeometricScaling", "2,1,1")),
                 TRIANGLE ELEMENT("Normal", "AllSame", "Direct", ARRAY("Normals", "0.8,0.6,0"))),
            OBJECT("Model", 3, "copy", "Mesh", PROPERTIES(P("Lcl Translation", "10,0,0")))),
        .links = LIST(MESH_LINKS, LINK(3, 1), LINK(2, 3))});
    assert_vec3_near(corner_at(0, 1, REST), vec3(0, 2, 5), 1e-6);
    assert_vec3_near(corner_at(1, 1, REST), vec3(11, 0, 0), 1e-6);
    assert_vec3_near(loaded.meshes[0].normals[0], vec3(-3 / sqrtf(13), 2 / sqrtf(13), 0), 1e-6);
}

static void mirrors_keep_the_outside_out(void **state) {
    (void)state;
    double area = 0;
    load_fbx((fbx_parts){
        .objects = MESH(P("GeometricScaling", "-1,1,1"),
                        TRIANGLE ELEMENT("Normal", "AllSame", "Direct", ARRAY("Normals", "0,0,1"))),
        .links = MESH_LINKS});
    assert_vec3_near(facing(loaded.meshes, &area), vec3(0, 0, 0.5F), 1e-6);
    assert_vec3_near(loaded.meshes[0].normals[0], vec3(0, 0, 1), 1e-6);
    load_fbx(
        (fbx_parts){P("CoordAxisSign", "-1"),
                    LIST(MESH("", TRIANGLE), SKIN(""), BONE(4, "a", P("Lcl Rotation", "0,0,90")),
                         CLUSTER(5, "0,1,2", "1,1,1",
                                 ARRAY("Transform", "0,-1,0,0, 1,0,0,0, 0,0,1,0, 0,-2,0,1"))),
                    LIST(MESH_LINKS, LINK(3, 2), LINK(5, 3), LINK(4, 5)), NULL});
    assert_vec3_near(facing(loaded.meshes, &area), vec3(0, 0, 0.5F), 1e-6);
    assert_vec3_near(corner_at(0, 1, REST), vec3(-3, 0, 0), 1e-6);
}

static void weights_need_not_be_tidy_and_rest_need_not_be_bind(void **state) {
    (void)state;
    load_fbx((fbx_parts){P("UnitScaleFactor", "10"),
                         LIST(MESH(P("Lcl Translation", "0,0,70"), TRIANGLE), SKIN(""),
                              BONE(4, "a", P("Lcl Translation", "0,30,0")),
                              BONE(5, "b", P("Lcl Translation", "40,0,0")),
                              OBJECT("Model", 9, "between", "Null", ""),
                              CLUSTER(6, "0,1,77", "0.5,1,1", MOVED("0,-10,0")),
                              CLUSTER(7, "1", "3", MOVED("0,0,0")),
                              CLUSTER(8, "0", "1", MOVED("9,9,9"))),
                         LIST(MESH_LINKS, LINK(3, 2), LINK(9, 4), LINK(5, 9), LINK(7, 3),
                              LINK(6, 3), LINK(8, 3), LINK(4, 6), LINK(5, 7)),
                         NULL});
    assert_vec3_near(corner_at(0, 0, REST), vec3(0, 2, 0), 1e-6);
    assert_vec3_near(corner_at(0, 1, REST), vec3(3.1F, 2.75F, 0), 1e-6);
    assert_vec3_near(corner_at(0, 2, REST), vec3(0, 0.1F, 7), 1e-6);
}

static void a_cluster_with_no_matrix_was_bound_at_rest(void **state) {
    (void)state;
    load_fbx((fbx_parts){.objects =
                             LIST(MESH(P("Lcl Translation", "0,0,7"), TRIANGLE), SKIN(""),
                                  BONE(4, "a", P("Lcl Translation", "0,3,0")),
                                  CLUSTER(5, "0,1,2", "1,1,1", ""), TAKE, CURVE(6, LINE("0", "5"))),
                         .links = LIST(MESH_LINKS, LINK(3, 2), LINK(5, 3), LINK(4, 5), TAKE_LINKS,
                                       DRIVE(6, 91, 4, "Lcl Translation", "Y"))});
    assert_vec3_near(corner_at(0, 1, REST), vec3(1, 0, 7), 1e-6);
    assert_vec3_near(corner_at(0, 1, 0), vec3(1, 2, 7), 1e-6);
}

static void a_vertex_can_hang_on_hundreds_of_bones(void **state) {
    (void)state;
    lmb_buffer objects = {0};
    lmb_buffer links = {0};
    lmb_buffer_text(&objects, MESH("", TRIANGLE) SKIN(""));
    lmb_buffer_text(&links, MESH_LINKS LINK(3, 2));
    for (int i = 0; i <= 300; i++) {
        lmb_buffer_format(&objects,
                          "Model: %d, \"Model::a\", \"LimbNode\" {" PROPERTIES(
                              P("Lcl Translation", "%d,0,0")) "}\n",
                          1000 + i, i);
        lmb_buffer_format(
            &objects,
            "Deformer: %d, \"\", \"Cluster\" { Indexes: 0\n Weights: 1\n" MOVED("0,0,0") "}\n",
            2000 + i);
        lmb_buffer_format(&links, "C: \"OO\", %d, %d\nC: \"OO\", %d, 3\n", 1000 + i, 2000 + i,
                          2000 + i);
    }
    lmb_buffer_extend(&objects, 1);
    lmb_buffer_extend(&links, 1);
    load_fbx((fbx_parts){.objects = (char *)objects.data, .links = (char *)links.data});
    assert_vec3_near(corner_at(0, 0, REST), vec3(150, 0, 0), 1e-2);
    lmb_buffer_release(&objects);
    lmb_buffer_release(&links);
}

static const float *shares_of(const char *skin) {
    char objects[1000];
    snprintf(
        objects, sizeof objects,
        LIST(MESH("", TRIANGLE), SKIN("%s"), BONE(4, "a", ""), CLUSTER(5, "0,1,2", "1,1,1", "")),
        skin);
    load_fbx((fbx_parts){.objects = objects,
                         .links = LIST(MESH_LINKS, LINK(3, 2), LINK(5, 3), LINK(4, 5))});
    return loaded.meshes[0].dual_quaternion_shares;
}

static void skins_can_be_dual_quaternion_or_a_blend(void **state) {
    (void)state;
    assert_null(shares_of(FIELD("SkinningType", "Linear")));
    assert_memory_equal(shares_of(FIELD("SkinningType", "DualQuaternion")), ((float[]){1, 1, 1}),
                        12);
    assert_memory_equal(shares_of(LIST(FIELD("SkinningType", "Blend"), ARRAY("Indexes", "2,0"),
                                       ARRAY("BlendWeights", "0.25,1"))),
                        ((float[]){1, 0, 0.25F}), 12);
}

static void a_channel_passes_through_its_in_between_shapes(void **state) {
    (void)state;
    load_fbx(
        (fbx_parts){.objects = LIST(MESH("", TRIANGLE),
                                    CHANNEL("DeformPercent: 20\n" ARRAY("FullWeights", "100,40")),
                                    SHAPE(5, "0", "0,0,3"), SHAPE(6, "0", "1,0,0"), TAKE,
                                    CURVE(7, LINE("0," FOUR_SECONDS, "-40,160"))),
                    .links = LIST(MESH_LINKS, LINK(3, 2), LINK(4, 3), LINK(5, 4), LINK(6, 4),
                                  TAKE_LINKS, DRIVE(7, 91, 4, "DeformPercent", "DeformPercent"))});
    assert_string_equal(loaded.morphs[0].name, "smile_40");
    assert_string_equal(loaded.morphs[1].name, "smile");
    assert_vec3_near(corner_at(0, 0, REST), vec3(0.5F, 0, 0), 1e-6);
    assert_vec3_near(corner_at(0, 0, 0), vec3(-1, 0, 0), 1e-6);
    assert_vec3_near(corner_at(0, 0, 1.6F), vec3(1, 0, 0), 1e-6);
    assert_vec3_near(corner_at(0, 0, 2.2F), vec3(0.5F, 0, 1.5F), 1e-6);
    assert_vec3_near(corner_at(0, 0, 4), vec3(-1, 0, 6), 1e-6);
}

static void a_shape_moves_every_vertex_of_a_point_by_blenders_mask(void **state) {
    (void)state;
    load_fbx((fbx_parts){
        .objects =
            LIST(MESH("", SQUARE ELEMENT("UV", "ByPolygon", "Direct", ARRAY("UV", "1,0,2,0"))),
                 CHANNEL("DeformPercent: 100\n" ARRAY("FullWeights", "50,100")),
                 SHAPE(5, "0,1", "0,0,4, 0,0,4")),
        .links = LIST(MESH_LINKS, LINK(3, 2), LINK(4, 3), LINK(4, 3), LINK(5, 4))});
    assert_near(corner_at(0, 0, REST).z, 2, 0);
    assert_near(corner_at(0, 3, REST).z, 2, 0);
    assert_near(corner_at(0, 1, REST).z, 4, 0);
}

static void nurbs_surfaces_get_a_warning(void **state) {
    (void)state;
    load_fbx((fbx_parts){.objects = LIST(OBJECT("Model", 1, "", "NurbsSurface", ""),
                                         OBJECT("Model", 2, "", "Nurb", ""),
                                         OBJECT("Model", 3, "", "TrimNurbsSurface", ""),
                                         OBJECT("Model", 4, "", "Patch", ""))});
    assert_contains(load_warnings.text, "4 NURBS or patch surfaces are left out");
}

static void corners_stay_apart_if_their_normals_or_colours_differ(void **state) {
    (void)state;
    load_fbx((fbx_parts){.objects = MESH("", SQUARE ELEMENT("Normal", "ByPolygon", "Direct",
                                                            ARRAY("Normals", "0,0,1, 0,0.6,0.8"))),
                         .links = MESH_LINKS});
    assert_int_equal(loaded.meshes[0].vertex_count, 6);
    load_fbx((fbx_parts){.objects = MESH("", SQUARE ELEMENT("Color", "ByPolygon", "IndexToDirect",
                                                            ARRAY("Colors", "0.5,0.5,0.5,1")
                                                                ARRAY("ColorIndex", "0"))),
                         .links = MESH_LINKS});
    const lmb_source_mesh *mesh = loaded.meshes;
    assert_near(mesh->colors[mesh->indices[0]].x, 0.21404, 1e-5);
    assert_near(mesh->colors[mesh->indices[3]].x, 1, 1e-6); /* the list has no index for it */
}

/* More numbers than are inflated at once, in a polygon that the file does not close. */
static void a_long_list_is_read_to_its_end(void **state) {
    (void)state;
    lmb_buffer objects = {0};
    lmb_buffer_text(&objects, "Model: 1, \"\", \"Mesh\" {" ARRAY("PolygonVertexIndex",
                                                                 "0,1,399") "Vertices: *0 { a: ");
    for (int i = 0; i < 400; i++) {
        lmb_buffer_format(&objects, "%d,%d,0,", i, i % 2);
    }
    lmb_buffer_append(&objects, "} }", 4);
    load_fbx((fbx_parts){.objects = (char *)objects.data});
    assert_vec3_near(corner_at(0, 2, REST), vec3(399, 1, 0), 0);
    lmb_buffer_release(&objects);
}

static void a_skin_can_be_bound_to_the_scene_itself(void **state) {
    (void)state;
    load_fbx((fbx_parts){.objects = LIST(MESH(P("Lcl Translation", "0,0,70"), TRIANGLE), SKIN(""),
                                         CLUSTER(5, "-1,0,1,2", "1,1,1,1", MOVED("0,2,0"))),
                         .links = LIST(MESH_LINKS, LINK(3, 2), LINK(5, 3), LINK(0, 5))});
    assert_vec3_near(corner_at(0, 1, REST), vec3(1, 2, 0), 1e-6);
}

/* Of the shape's entries only the second counts. The others name no point, repeat one, or are zero.
 */
static void a_shapes_offsets_and_normals_follow_the_geometric_transform(void **state) {
    (void)state;
    load_fbx((fbx_parts){
        .objects = LIST(
            MESH(P("GeometricRotation", "90,0,0") P("GeometricTranslation", "5,0,0"), TRIANGLE),
            CHANNEL("DeformPercent: 100\n"),
            OBJECT("Geometry", 5, "", "Shape",
                   LIST(ARRAY("Indexes", "-1,1,1,2,3"),
                        ARRAY("Vertices", "9,9,9, 0,2,0, 9,9,9, 0,0,0, 9,9,9"),
                        ARRAY("Normals", "9,9,9, 0,0.5,0, 9,9,9, 0,0,0, 9,9,9")))),
        .links = LIST(MESH_LINKS, LINK(3, 2), LINK(4, 3), LINK(5, 4))});
    assert_int_equal(loaded.meshes[0].shapes[0].count, 1);
    assert_vec3_near(corner_at(0, 1, REST), vec3(6, 0, 2), 1e-6);
    assert_vec3_near(loaded.meshes[0].shapes[0].normals[0], vec3(0, 0, 0.5F), 1e-6);
}

static void in_betweens_with_no_usable_weights_are_evenly_spaced(void **state) {
    (void)state;
    load_fbx(
        (fbx_parts){.objects = LIST(MESH("", TRIANGLE),
                                    CHANNEL("DeformPercent: 75\n" ARRAY("FullWeights", "0,1e9")),
                                    SHAPE(5, "0", "2,0,0"), SHAPE(6, "0", "0,0,4")),
                    .links = LIST(MESH_LINKS, LINK(3, 2), LINK(4, 3), LINK(5, 4), LINK(6, 4))});
    assert_string_equal(loaded.morphs[0].name, "smile_50");
    assert_vec3_near(corner_at(0, 0, REST), vec3(1, 0, 2), 1e-6);
}

static void a_second_skin_gets_a_warning(void **state) {
    (void)state;
    load_fbx((fbx_parts){
        .objects = LIST(MESH("", TRIANGLE), SKIN(""), OBJECT("Deformer", 4, "", "Skin", ""),
                        CLUSTER(5, "0,1,2", "1,1,1", ""), CLUSTER(6, "0", "1", "")),
        .links = LIST(MESH_LINKS, LINK(3, 2), LINK(5, 3), LINK(0, 5), LINK(4, 2), LINK(6, 4),
                      LINK(0, 6))});
    assert_contains(load_warnings.text, "has several skins, and only the first is read");
}

#define UV_SET ELEMENT("UV", "AllSame", "Direct", ARRAY("UV", "0,0"))

static void a_ninth_set_of_a_kind_gets_a_warning(void **state) {
    (void)state;
    load_fbx((fbx_parts){.objects = MESH("", LIST(TRIANGLE, UV_SET, UV_SET, UV_SET, UV_SET, UV_SET,
                                                  UV_SET, UV_SET, UV_SET, UV_SET)),
                         .links = MESH_LINKS});
    assert_int_equal(loaded.meshes[0].vertex_set_count, 7);
    assert_contains(load_warnings.text, "only 7 of its further sets");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(concave_polygons_are_covered_and_lines_are_not),
        cmocka_unit_test(every_mapping_reaches_the_right_corner),
        cmocka_unit_test(colours_become_linear_unless_nobody_painted_them),
        cmocka_unit_test(a_geometric_transform_moves_one_instance_and_no_child),
        cmocka_unit_test(mirrors_keep_the_outside_out),
        cmocka_unit_test(weights_need_not_be_tidy_and_rest_need_not_be_bind),
        cmocka_unit_test(a_cluster_with_no_matrix_was_bound_at_rest),
        cmocka_unit_test(a_vertex_can_hang_on_hundreds_of_bones),
        cmocka_unit_test(skins_can_be_dual_quaternion_or_a_blend),
        cmocka_unit_test(a_channel_passes_through_its_in_between_shapes),
        cmocka_unit_test(a_shape_moves_every_vertex_of_a_point_by_blenders_mask),
        cmocka_unit_test(nurbs_surfaces_get_a_warning),
        cmocka_unit_test(corners_stay_apart_if_their_normals_or_colours_differ),
        cmocka_unit_test(a_long_list_is_read_to_its_end),
        cmocka_unit_test(a_skin_can_be_bound_to_the_scene_itself),
        cmocka_unit_test(a_shapes_offsets_and_normals_follow_the_geometric_transform),
        cmocka_unit_test(in_betweens_with_no_usable_weights_are_evenly_spaced),
        cmocka_unit_test(a_second_skin_gets_a_warning),
        cmocka_unit_test(a_ninth_set_of_a_kind_gets_a_warning),
    };
    return run_in_every_form(tests, sizeof tests / sizeof *tests);
}

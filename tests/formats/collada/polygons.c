/* From lists of polygons to meshes: their triangles, their vertices, and the nodes that hold them.
 */
#include "base/buffer.h"
#include "fixture.h"

#include <string.h>

/* Point i is at (i, i * i), and point 6 is where point 0 is. */
#define POINTS "0 0 0 1 1 0 2 4 0 3 9 0 4 16 0 5 25 0 0 0 0"
#define MESH(content) DOCUMENT(GEOMETRY("g", POINTS, content), SHOWN("g"))
#define TRIANGLES(inputs, indices) "<triangles>" BY_POINT inputs "<p>" indices "</p></triangles>"

/* The orders of a strip's and a fan's corners are those of OpenGL. */
static void each_kind_of_list_gives_its_triangles_in_order(void **state) {
    (void)state;
#define SECOND INPUT_AT(1, "VERTEX", "vertices")
    static const char *const cases[][2] = {
        {"<tristrips>" BY_POINT "<p>0 1 2 3 4 5</p><p>1</p><p>5 4 3</p></tristrips>",
         "012213234435543"},
        {"<trifans>" BY_POINT "<p>1 3 2 4 0</p></trifans>", "132124140"},
        {"<polygons>" SECOND "<p>9 0 9 1 9 2</p><p/><p>9 3 9 4 9 5</p></polygons>", "012345"},
        {"<polylist>" BY_POINT "<vcount>0 1 3 2 3</vcount><p>5 0 1 2 5 5 2 3 4</p></polylist>",
         "012234"}};
    reading file = {0};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        const lmb_source_mesh *mesh =
            read_unrepaired(&file, edited(MESH("@"), "@", cases[i][0]))->meshes;
        assert_int_equal(mesh->index_count, strlen(cases[i][1]));
        for (int k = 0; k < mesh->index_count; k++) {
            assert_near(mesh->positions[mesh->indices[k]].x, cases[i][1][k] - '0', 0);
        }
        assert_true(!mesh->normals && !mesh->uvs && !mesh->colors && mesh->vertex_set_count == 0);
    }
    finish(&file);
}

/* sRGB's 0.5 is 0.21404 in linear light. */
static void a_corner_with_the_index_minus_1_is_plain(void **state) {
    (void)state;
    reading file = {0};
    const lmb_source_mesh *mesh =
        read_unrepaired(&file, MESH(FLOATS("n", 3, "2 3 6") FLOATS("t", 2, "0.5 0.25")
                                        FLOATS("c", 4, "0 0.5 1 0.25") TRIANGLES(
                                            INPUT_AT(1, "NORMAL", "n") INPUT_AT(1, "TEXCOORD", "t")
                                                INPUT_AT(1, "COLOR", "c"),
                                            "0 0 1 -1 2 0")))
            ->meshes;
    assert_vec3_near(mesh->normals[0], vec3(2 / 7.0F, 3 / 7.0F, 6 / 7.0F), 1e-6);
    assert_true(mesh->uvs[0].x == 0.5F && mesh->uvs[0].y == 0.75F);
    assert_color(mesh->colors[0], vec3(0, 0.21404F, 1), 0.25F);
    assert_vec3_near(mesh->normals[1], vec3(0, 0, 0), 0);
    assert_true(mesh->uvs[1].x == 0 && mesh->uvs[1].y == 1);
    assert_color(mesh->colors[1], vec3(1, 1, 1), 1);
    finish(&file);
}

static void a_source_that_states_no_stride_has_that_of_its_semantic(void **state) {
    (void)state;
    reading file = {0};
    const lmb_source_mesh *mesh =
        read_unrepaired(
            &file,
            MESH("<source id='a'><float_array>0 0 0 1 0 0 1 0.5</float_array></source>" FLOATS(
                "c", 3, "0 0 0 0 1 0")
                     TRIANGLES(INPUT_AT(1, "NORMAL", "a") INPUT_AT(1, "COLOR", "a")
                                   INPUT_AT(1, "COLOR", "c"),
                               "0 1 1 1 2 1")))
            ->meshes;
    assert_vec3_near(mesh->normals[0], vec3(1, 0, 0), 0);
    assert_color(mesh->colors[0], vec3(0, 0, 1), 0.5F);
    assert_color(mesh->vertex_sets->colors[0], vec3(0, 1, 0), 1);
    finish(&file);
}

static void corners_that_are_alike_become_one_vertex(void **state) {
    (void)state;
#define TWICE(indices)                                                                             \
    GEOMETRY("g", POINTS,                                                                          \
             FLOATS("c", 3, "1 0 0") TRIANGLES(INPUT_AT(1, "COLOR", "c"), "0 0 1 0 2 0 " indices))
#define DEFORMED(kind)                                                                             \
    DOCUMENT(TWICE("6 0 1 0 2 0") "<controller id='d'><" kind " source='#g'/></controller>",       \
             "<node><instance_controller url='#d'/></node>")
    static const struct {
        const char *text;
        int count;
    } cases[] = {{DOCUMENT(TWICE("6 0 1 0 2 0"), SHOWN("g")), 3},
                 {DOCUMENT(TWICE("0 -1 1 0 2 -1"), SHOWN("g")), 5},
                 {DEFORMED("skin"), 4},
                 {DEFORMED("morph"), 4}};
    reading file = {0};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        assert_int_equal(read_unrepaired(&file, cases[i].text)->meshes->vertex_count,
                         cases[i].count);
    }
    finish(&file);
}

static void fourteen_further_sets_are_kept_unless_they_are_empty(void **state) {
    (void)state;
#define SET INPUT_AT(1, "TEXCOORD", "t")
    static const char text[] = MESH(FLOATS("t", 2, "0 0") FLOATS("none", 2, "")
                                        TRIANGLES(FOUR(SET SET SET) SET SET "@", "0 0 1 0 2 0"));
    static const struct {
        const char *more;
        int set_count, warning_count;
    } cases[] = {{INPUT("TEXCOORD", "none"), 13, 0}, {SET, 14, 0}, {SET SET, 14, 1}};
    reading file = {0};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        read_unrepaired(&file, edited(text, "@", cases[i].more));
        assert_int_equal(file.source.meshes->vertex_set_count, cases[i].set_count);
        assert_int_equal(file.warnings.count, cases[i].warning_count);
    }
    finish(&file);
}

static void the_least_fault_in_a_list_is_refused(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {TRIANGLES("", "0"), "has 1 corners, which do not come in threes"},
        {TRIANGLES(INPUT_AT(255, "OTHER", "a"), "0 1 2"), "do not come in sets of 256"},
        {TRIANGLES(INPUT_AT(x, "OTHER", "a"), "0 1 2"), "which is not a count"},
        {FLOATS("n", 3, "0 0 1") TRIANGLES(INPUT("NORMAL", "n"), "0 1 0"),
         "uses NORMAL 1, but there are 1"},
        {"<polylist>" BY_POINT "<vcount>3 x</vcount><p>0 1 2</p></polylist>",
         "not a whole number"}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        assert_refused("a.dae", edited(MESH("@"), "@", cases[i][0]), cases[i][1]);
    }
}

static void meshes_come_level_by_level_and_only_rigid_ones_are_shared(void **state) {
    (void)state;
    reading file = {0};
    const lmb_source *source = read_unrepaired(
        &file,
        DOCUMENT(
            GEOMETRY("g", POINTS,
                     TRIANGLES("", "0 1 2")) "<controller id='g'><skin source='#g'/></controller>",
            "<node>" SHOWN("g") "<instance_geometry url='#g'/></node><node><instance_controller "
                                "url='#g'/></node><instance_geometry url='#g'/>"));
    static const int holders[] = {0, 1, 3, 2};
    assert_int_equal(source->mesh_count, LMB_COUNT_OF(holders));
    for (int i = 0; i < LMB_COUNT_OF(holders); i++) {
        assert_int_equal(source->meshes[i].joint, holders[i]);
        assert_int_equal(source->meshes[i].positions == source->meshes[0].positions,
                         holders[i] != 3);
    }
    finish(&file);
}

static void lines_and_lists_with_no_triangle_give_no_vertices(void **state) {
    (void)state;
    reading file = {0};
    const lmb_source *source = read_unrepaired(
        &file, MESH(TRIANGLES(
                   "", "0 1 2") "<lines/><linestrips/><linestrips/><triangles/><trifans>" BY_POINT
                                "<p>0 1</p></trifans>"));
    assert_int_equal(source->mesh_count, 3);
    assert_true(source->meshes[1].vertex_count == 0 && source->meshes[2].vertex_count == 0);
    assert_contains(file.warnings.text, "3 lists of lines are left out");
    finish(&file);
}

/* A letter for each controller on the geometry, from the outside in: a skin or a morph. */
static bool try_controllers(reading *file, const char *kinds) {
    lmb_buffer text = {0};
    int count = 0;
    for (; kinds[count]; count++) {
        lmb_buffer_format(&text, "<controller id='c%d'><%s source='#c%d'/></controller>", count,
                          kinds[count] == 's' ? "skin" : "morph", count + 1);
    }
    lmb_buffer_format(&text, GEOMETRY("c%d", POINTS, TRIANGLES("", "0 1 2")) "%c", count, count,
                      count, 0);
    const char *path = write_scratch_text(
        "a.dae", edited(DOCUMENT("@", "<node><instance_controller url='#c0'/></node>"), "@",
                        (const char *)text.data));
    lmb_buffer_release(&text);
    return try_reading(file, path);
}

static void a_second_skin_or_morph_on_a_geometry_gets_one_warning(void **state) {
    (void)state;
    static const char *const cases[][2] = {{"", NULL},
                                           {"sm", NULL},
                                           {"ms", NULL},
                                           {"ss", "one skin on another"},
                                           {"smm", "one morph on another"},
                                           {"sms", "one skin on another"},
                                           {FOUR("mmmm"), "one morph on another"}};
    reading file = {0};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        assert_true(try_controllers(&file, cases[i][0]));
        assert_int_equal(file.source.mesh_count, 1);
        assert_int_equal(file.warnings.count, cases[i][1] != NULL);
        assert_contains(file.warnings.text, cases[i][1] ? cases[i][1] : "");
    }
    assert_fails(try_controllers(&file, FOUR("mmmm") "m"), &file.error, LMB_ERROR_DAMAGED,
                 "cycle of controllers");
    finish(&file);
}

static void coordinates_that_no_material_asks_for_are_the_first_whatever_their_set(void **state) {
    (void)state;
#define TWO_SETS                                                                                   \
    FLOATS("a", 2, "0.25 0")                                                                       \
    FLOATS("b", 2, "0.75 0")                                                                       \
    TRIANGLES("<input semantic='TEXCOORD' source='#a' offset='1' set='1'/>" INPUT_AT(              \
                  1, "TEXCOORD", "b"),                                                             \
              "0 0 1 0 2 0")
    static const char *const libraries[] = {
        "<COLLADA>", "<COLLADA><library_materials><material/></library_materials>"};
    reading file = {0};
    for (int i = 0; i < LMB_COUNT_OF(libraries); i++) {
        assert_near(read_unrepaired(&file, edited(MESH(TWO_SETS), "<COLLADA>", libraries[i]))
                        ->meshes->uvs->x,
                    0.25, 0);
    }
    finish(&file);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_kind_of_list_gives_its_triangles_in_order),
        cmocka_unit_test(a_corner_with_the_index_minus_1_is_plain),
        cmocka_unit_test(a_source_that_states_no_stride_has_that_of_its_semantic),
        cmocka_unit_test(corners_that_are_alike_become_one_vertex),
        cmocka_unit_test(fourteen_further_sets_are_kept_unless_they_are_empty),
        cmocka_unit_test(the_least_fault_in_a_list_is_refused),
        cmocka_unit_test(meshes_come_level_by_level_and_only_rigid_ones_are_shared),
        cmocka_unit_test(lines_and_lists_with_no_triangle_give_no_vertices),
        cmocka_unit_test(a_second_skin_or_morph_on_a_geometry_gets_one_warning),
        cmocka_unit_test(coordinates_that_no_material_asks_for_are_the_first_whatever_their_set),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

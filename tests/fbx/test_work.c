/* Links let a small file ask for endless work, so the reader counts its steps. */
#include "base/limits.h"
#include "fbx/fixture.h"
#include "formats/fbx/geometry.h"
#include "formats/fbx/node.h"
#include "formats/fbx/shape.h"
#include "formats/fbx/take.h"

/* In the objects and the links, what lies between "<" and ">" stands there one number of times, and
 * between "(" and ")" another. "#" counts those copies from 1, and "@" is the second number. */
typedef struct growth {
    int least, most; /* steps for each pair of copies */
    const char *objects, *links;
} growth;

static const char *expand(lmb_buffer *out, const char *at, int first_count, int second_count) {
    for (; *at; at++) {
        if (*at != '<' && *at != '(') {
            lmb_buffer_format(out, "%c", *at == '@' ? '0' + second_count : *at);
            continue;
        }
        const char *end = at + strcspn(at, ">)");
        for (int copy = 1; copy <= (*at == '<' ? first_count : second_count); copy++) {
            for (const char *own = at + 1; own < end; own++) {
                lmb_buffer_format(out, "%c", *own == '#' ? '0' + copy : *own);
            }
        }
        at = end;
    }
    assert_non_null(lmb_buffer_extend(out, 1));
    return (const char *)out->data;
}

static int64_t work_for(const growth *grown, int first_count, int second_count) {
    lmb_buffer objects = {0};
    lmb_buffer links = {0};
    load_scene((fbx_parts){FRAME_RATE("10"),
                           expand(&objects, grown->objects, first_count, second_count),
                           expand(&links, grown->links, first_count, second_count), NULL});
    lmb_buffer_release(&objects);
    lmb_buffer_release(&links);
    fbx_scene *scene = &loaded_scene;
    const int64_t before = scene->file->steps_left;
    assert_true(lmb_fbx_read_nodes(scene) && lmb_fbx_read_channels(scene) &&
                lmb_fbx_read_takes(scene) && lmb_fbx_resolve_inheritance(scene) &&
                lmb_fbx_read_meshes(scene));
    return before - scene->file->steps_left;
}

static void what_is_done_for_each_pair_of_two_things_counts_for_each_pair(void **state) {
    (void)state;
#define POINTS ARRAY("Vertices", "0,0,0, 1,0,0, 0,1,0")
/* Each triangle gives point 0 another vertex. */
#define SPLIT                                                                                      \
    POINTS ARRAY("PolygonVertexIndex", "(0,1,-3,)")                                                \
        ELEMENT("UV", "ByPolygon", "Direct", ARRAY("UV", "(#,0,)"))
/* Two keys, which are about two frames further apart for each copy. */
#define FRAMES TAKE CURVE(6, LINE("0,@0000000000", "0,1"))
#define SHAPED LIST(LINK(3, 2), LINK(4, 3))
#define INSTANCES(list) "<Model: 10#, \"\", \"Mesh\" {" PROPERTIES(list) "}\n>"
#define OF_INSTANCES "<C: \"OO\", 2, 10#\n>"
    static const growth cases[] = {
        {1, 4, MESH("", POINTS ARRAY("PolygonVertexIndex", "0,<1,>(2,)-1")), MESH_LINKS},
        {3, 10, LIST(MESH("", SPLIT), SKIN(""), BONE(4, "a", ""), CLUSTER(5, "<0,>", "<1,>", "")),
         LIST(MESH_LINKS, LINK(3, 2), LINK(5, 3), LINK(4, 5))},
        {4, 20, LIST(MESH("", SPLIT), CHANNEL(""), SHAPE(5, "0", "0,0,1")),
         MESH_LINKS SHAPED "<" LINK(5, 4) ">"},
        {40, 100,
         LIST(INSTANCES(P("GeometricScaling", "2,2,2")),
              OBJECT("Geometry", 2, "", "Mesh", TRIANGLE), CHANNEL(""),
              SHAPE(5, "0,1,2", "0,0,1, 0,0,1, 0,0,1")),
         OF_INSTANCES SHAPED "(" LINK(5, 4) ")"},
        {8, 40, BONE(1, "a", "") FRAMES,
         TAKE_LINKS LINK(6, 91) LINK_INTO(60, 6, "d|X") "<" LINK_INTO(6, 1, "Lcl Translation") ">"},
        {4, 20, LIST(CHANNEL(""), SHAPE(5, "0", "0,0,1"), FRAMES),
         TAKE_LINKS DRIVE(6, 91, 4, "DeformPercent", "X") "<" LINK(5, 4) ">"},
        {16, 200,
         LIST(INSTANCES(""), "<Geometry: 20#, \"\", \"Mesh\" {" TRIANGLE "}\n>",
              "<Material: 30#, \"\"\nTexture: 40#, \"\"\n>",
              OBJECT("Video", 5, "", "", FIELD("Content", "AAAA(AAAA)"))),
         "<C: \"OO\", 20#, 10#\nC: \"OO\", 30#, 10#\nC: \"OP\", 40#, 30#, \"DiffuseColor\"\n"
         "C: \"OO\", 5, 40#\n>"}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        const growth *grown = &cases[i];
        const int64_t by_pairs = work_for(grown, 5, 5) - work_for(grown, 5, 1) -
                                 work_for(grown, 1, 5) + work_for(grown, 1, 1);
        assert_in_range(by_pairs, 4 * 4 * grown->least, 4 * 4 * grown->most);
    }
}

/* Reads instances of a mesh of squares, which have points of their own or else share four. */
static bool read_instances(int instance_count, int square_count, bool share_points) {
    lmb_buffer objects = {0};
    lmb_buffer links = {0};
    lmb_buffer_format(&objects, "Geometry: 2, \"\", \"Mesh\" {\nVertices: *0 { a: ");
    for (int i = 0; i < (share_points ? 1 : square_count); i++) {
        lmb_buffer_format(&objects, "0,0,%d, 1,0,%d, 1,1,%d, 0,1,%d,", i, i, i, i);
    }
    lmb_buffer_format(&objects, "}\nPolygonVertexIndex: *0 { a: ");
    for (int i = 0; i < square_count; i++) {
        const int first = share_points ? 0 : 4 * i;
        lmb_buffer_format(&objects, "%d,%d,%d,%d,", first, first + 1, first + 2, ~(first + 3));
    }
    lmb_buffer_format(&objects, "}\n}\n");
    for (int id = 10; id < 10 + instance_count; id++) {
        lmb_buffer_format(&objects, "Model: %d, \"\", \"Mesh\" {}\n", id);
        lmb_buffer_format(&links, "C: \"OO\", 2, %d\n", id);
    }
    assert_true(lmb_buffer_extend(&objects, 1) && lmb_buffer_extend(&links, 1));
    load_scene((fbx_parts){"", (const char *)objects.data, (const char *)links.data, NULL});
    lmb_buffer_release(&objects);
    lmb_buffer_release(&links);
    loaded_scene.file->steps_left = INT64_MAX / 2; /* as in a much larger file */
    assert_true(lmb_fbx_read_nodes(&loaded_scene));
    return lmb_fbx_read_meshes(&loaded_scene);
}

static void instances_count_towards_the_limits_on_vertices_and_triangles(void **state) {
    (void)state;
    const int square_counts[] = {LMB_MAX_VERTICES / 4 / 1024, LMB_MAX_INDICES / 6 / 1024};
    for (int share_points = 0; share_points < 2; share_points++) {
        assert_true(read_instances(1024, square_counts[share_points], share_points));
        assert_fails(read_instances(1025, square_counts[share_points], share_points), &load_error,
                     LMB_ERROR_LIMIT, "the meshes come to more");
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(what_is_done_for_each_pair_of_two_things_counts_for_each_pair),
        cmocka_unit_test(instances_count_towards_the_limits_on_vertices_and_triangles),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

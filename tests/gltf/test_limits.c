/* The limits that docs/formats/gltf.md states, at their edges. */
#include "formats/gltf/accessors.h"
#include "formats/gltf/instances.h"
#include "formats/gltf/original.h"
#include "formats/gltf/primitives.h"
#include "formats/gltf/write/meshes.h"
#include "gltf/builder.h"
#include "gltf/checks.h"

#include <string.h>

/* ---- Reading ---- */

static void a_file_may_unpack_to_32_mb_and_1000_times_its_size_up_to_2000_mb(void **state) {
    (void)state;
    static const struct {
        uint64_t input_bytes;
        size_t limit;
        const char *cause;
    } cases[] = {{0, 32 << 20, "limit of 32 MB"},
                 {1 << 20, 1032 << 20, "limit of 1032 MB"},
                 {3 << 20, 2000 << 20, "limit of 2000 MB"}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        test_source test;
        gltf_document gltf = {.source = start_source(&test, "a.glb"),
                              .input_bytes = cases[i].input_bytes};
        assert_true(lmb_gltf_spend(&gltf, (lmb_json){0}, cases[i].limit / 4, 4));
        assert_fails(lmb_gltf_spend(&gltf, (lmb_json){0}, 1, 1), &test.error, LMB_ERROR_LIMIT,
                     cases[i].cause);
        lmb_source_release(&test.source);
    }
}

static void buffers_and_images_in_other_files_count_once_toward_a_files_size(void **state) {
    (void)state;
    write_scratch_text("beside/a.bin", "12345");
    write_scratch_text("beside/a.png", "1234567");
    const char *path = save_json(
        "beside/a.gltf", "{'asset':{'version':'2.0'},'buffers':[{'uri':'a.bin'},{'uri':'a.bin'}],"
                         "'bufferViews':[{'buffer':0,'byteLength':4},{'buffer':1,'byteLength':4}],"
                         "'images':[{'uri':'a.png'},{'uri':'a.png'}]}");
    test_source test;
    const gltf_document *gltf = &read_gltf_alone(&test, path)->original->document;
    assert_int_equal(gltf->input_bytes, read_whole_file(path).size + 5 + 7);
    assert_int_equal(gltf->spent_bytes, 5 + 7);
    lmb_source_release(&test.source);
}

static uint64_t unpacked_bytes(const char *path) {
    test_source test;
    const uint64_t bytes = read_gltf_alone(&test, path)->original->document.spent_bytes;
    lmb_source_release(&test.source);
    return bytes;
}

static uint64_t bytes_of_instances(int count) {
    gltf_builder b = start_triangle();
    ADD_BYTES(&b, "VEC4", 0, 1, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0);
    ADD_FLOATS(&b, "VEC4", 0.5F, 0.5F, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0);
    return unpacked_bytes(save_repeated(
        &b,
        "'skins':[{'joints':[0,1]}],'meshes':[{'name':'torso','extras':{'targetNames':['fat']},"
        "'primitives':[{'attributes':{" TRIANGLE ",'JOINTS_0':2,'WEIGHTS_0':3},"
        "'targets':[{'POSITION':0}]}]}],'nodes':[{},{},",
        "{'mesh':0,'skin':0}", count, "]"));
}

/* A copy has a position and a normal for each vertex, and again for each that a morph moves. */
static void each_further_use_of_a_mesh_counts_as_a_copy(void **state) {
    (void)state;
    assert_int_equal(bytes_of_instances(2) - bytes_of_instances(1),
                     (3 + 3) * 24 + 3 * 4 + 2 * sizeof(lmb_bind) + 4 * sizeof(lmb_influence) +
                         strlen("torso") + strlen("fat"));
}

/* Of six vertices. Accessor 1 is zeros, and 2 to 5 are indices. `members` ends among the
 * attributes. */
static uint64_t bytes_of_primitive(const char *members) {
    gltf_builder b = {0};
    add_array(&b, "VEC3", GLTF_UINT8, false, (const uint8_t[18]){0}, 18);
    add_accessor_json(&b, "'componentType':5121,'type':'VEC4','count':6");
    ADD_BYTES(&b, "SCALAR", 1, 2, 3);
    ADD_BYTES(&b, "SCALAR", 1, 2, 5);
    ADD_BYTES(&b, "SCALAR", 1, 2, 3, 3, 2, 1);
    ADD_BYTES(&b, "SCALAR", 3, 4, 5);
    return unpacked_bytes(
        save_formatted(&b, "'meshes':[{'primitives':[{%s,'POSITION':0,'NORMAL':0}}]}]", members));
}

static void what_a_primitive_becomes_counts_as_unpacked(void **state) {
    (void)state;
    static const struct {
        const char *members;
        uint64_t more;
    } cases[] = {/* Two numbers for each vertex between those that are used. */
                 {"'indices':3,'attributes':{'_':0", 2 * 8},
                 {"'indices':5,'attributes':{'_':0", 0},
                 /* Three indices, in the mesh and in its instance. */
                 {"'indices':4,'attributes':{'_':0", 2 * 3 * 4},
                 /* The accessor's zeros, and a colour for each vertex that is used. */
                 {"'indices':2,'attributes':{'COLOR_0':1", 6 * 4 + 3 * 16},
                 {"'indices':2,'attributes':{'JOINTS_0':1,'WEIGHTS_0':1",
                  2 * 6 * 4 + 3 * 4 * sizeof(lmb_influence)},
                 /* The morph's changes, and its name. */
                 {"'indices':2,'targets':[{'POSITION':0}],'attributes':{'_':0",
                  3 * 12 + sizeof "target_0" - 1}};
    const uint64_t plain = bytes_of_primitive("'indices':2,'attributes':{'_':0");
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        assert_int_equal(bytes_of_primitive(cases[i].members) - plain, cases[i].more);
    }
}

/* The source's document again, with only that much left to unpack. */
static gltf_document leave_room(lmb_source *source, size_t bytes) {
    static lmb_reader reader;
    gltf_document gltf = source->original->document;
    gltf.reader = &reader;
    gltf.scratch = &source->arena;
    gltf.instance_count = 0;
    gltf.input_bytes = 0;
    gltf.spent_bytes = (32 << 20) - bytes;
    return gltf;
}

/* The triangle's corners are all one vertex, which has weights but no skin. */
static void a_mesh_is_refused_wherever_the_room_runs_out(void **state) {
    (void)state;
    static const struct {
        size_t bytes;
        const char *cause;
    } steps[] = {{sizeof(gltf_primitive), "meshes[0].primitives: unpacks"},
                 {3 * 4, "meshes[0].primitives[0]: unpacks"},
                 {8 + 2 * 12, "meshes[0]: unpacks"},
                 {4 * sizeof(lmb_influence), "meshes[0]: unpacks"},
                 {2 * 12 + 3 * 4, "nodes[0]: unpacks"}};
    gltf_builder b = start_triangle();
    ADD_BYTES(&b, "SCALAR", 0, 0, 0);
    ADD_BYTES(&b, "VEC4", [11] = 0);
    test_source test;
    lmb_source *source = read_gltf_alone(
        &test, save_gltf(&b, "dot.glb",
                         ONE_NODE ",'meshes':[{'primitives':[{'indices':2,'attributes':{" TRIANGLE
                                  ",'JOINTS_0':3,'WEIGHTS_0':3}}]}]"));
    size_t needed = 0;
    for (int i = 0; i < LMB_COUNT_OF(steps); i++) {
        needed += steps[i].bytes;
        gltf_document gltf = leave_room(source, needed - 1);
        assert_fails(lmb_gltf_read_instances(&gltf), &test.error, LMB_ERROR_LIMIT, steps[i].cause);
    }
    gltf_document gltf = leave_room(source, needed);
    assert_true(lmb_gltf_read_instances(&gltf));
    lmb_source_release(source);
}

static void floats_count_as_unpacked_even_where_they_are_used_in_place(void **state) {
    (void)state;
    gltf_builder b = start_triangle();
    test_source test;
    lmb_source *source = read_gltf_alone(&test, save_gltf(&b, "floats.glb", "'nodes':[{}]"));
    gltf_document gltf = leave_room(source, 2 * 36 - 1);
    gltf_array array;
    assert_true(lmb_gltf_read_accessor(&gltf, &source->arena, 0, 3, 3, &array));
    assert_non_null(lmb_gltf_floats(&gltf, &array));
    assert_fails(lmb_gltf_floats(&gltf, &array), &test.error, LMB_ERROR_LIMIT,
                 "accessors[0]: unpacks");
    lmb_source_release(source);
}

/* Spare bytes let a file unpack to more. */
static gltf_builder start_padded(size_t size) {
    gltf_builder b = start_triangle();
    assert_non_null(lmb_buffer_extend(&b.binary, size));
    return b;
}

/* The mesh has 4,096 vertices, or else one vertex and 8,192 triangles. */
static const char *save_crowd(bool has_many_vertices, int count) {
    gltf_builder b = start_padded(1 << 20);
    add_accessor_json(&b, "'componentType':5121,'type':'VEC3','count':4096");
    uint16_t indices[4098] = {0};
    for (int i = 0; i < 4096; i++) {
        indices[i] = (uint16_t)i;
    }
    if (has_many_vertices) {
        add_array(&b, "SCALAR", GLTF_UINT16, false, indices, sizeof indices);
    } else {
        add_accessor_json(&b, "'componentType':5121,'type':'SCALAR','count':24576");
    }
    return save_repeated(&b,
                         "'meshes':[{'primitives':[{'attributes':{'POSITION':2,'NORMAL':2},'"
                         "indices':3}]}],'nodes':[",
                         "{'mesh':0}", count, "]");
}

static void instances_count_toward_the_vertices_of_the_scene(void **state) {
    (void)state;
    test_source test;
    lmb_source_release(read_gltf_alone(&test, save_crowd(true, 8192)));
    check_refused(save_crowd(true, 8193), LMB_ERROR_LIMIT,
                  "nodes[8192]: the scene has more than the limit of 33554432 vertices or 44739242 "
                  "triangles");
}

static void instances_count_toward_the_triangles_of_the_scene(void **state) {
    (void)state;
    check_refused(save_crowd(false, 5462), LMB_ERROR_LIMIT, "nodes[5461]: the scene has more than");
}

/* At the limit of triangles, it is the file's small size that stops it. */
static void a_strip_is_held_to_the_limit_of_triangles(void **state) {
    (void)state;
    static const char *const causes[] = {
        "primitives[0]: unpacks to more than",
        "primitives[0]: has more than the limit of 44739242 triangles"};
    for (int more = 0; more < 2; more++) {
        gltf_builder b = start_padded(16 << 10);
        add_accessor_json(&b, "'componentType':5121,'type':'SCALAR','count':%d",
                          44739242 + 2 + more);
        test_source test;
        lmb_source *source = start_source(
            &test,
            save_gltf(
                &b, "strip.glb",
                "'meshes':[{'primitives':[{'attributes':{'POSITION':0},'indices':2,'mode':5}]}]"));
        assert_fails(lmb_import_source(source, NULL, &test.desc), &test.error, LMB_ERROR_LIMIT,
                     causes[more]);
        lmb_source_release(source);
    }
}

static void an_object_may_have_256_members(void **state) {
    (void)state;
    test_source test;
    lmb_source_release(read_gltf_alone(
        &test, save_repeated(&(gltf_builder){0}, "'nodes':[{", "'a':0", 256, "}]")));
    check_refused(save_repeated(&(gltf_builder){0}, "'nodes':[{", "'a':0", 257, "}]"),
                  LMB_ERROR_LIMIT, "nodes[0]: has more than the limit of 256 members");
}

/* ---- Writing ---- */

/* Each clip's values are 4 MB of zeros, and 16 MB as floats. */
static void the_writer_may_unpack_as_much_again_and_that_for_each_clip(void **state) {
    (void)state;
    gltf_builder b = start_keyed_triangle();
    add_accessor_json(&b, "'componentType':5121,'type':'SCALAR','count':%d", 4 << 20);
    test_source test;
    lmb_source *source = read_once(
        &test, save_repeated(
                   &b, ONE_NODE "," TRIANGLE_MESH ",'animations':[",
                   "{'samplers':[{'input':2,'output':7}],'channels':[{'sampler':0,'target':{}}]}",
                   2, "]"));
    lmb_original spent = *source->original;
    spent.document.spent_bytes = (uint64_t)2000 << 20;
    source->original = &spent;
    source->scaled_by = 2;
    lmb_buffer file = {0};
    assert_true(lmb_write_glb(source, &file));
    lmb_buffer_release(&file);
    lmb_source_release(source);
}

/* All the views show the same megabyte. What the clip unpacks to does not count with them. */
static void views_that_overlap_each_count_as_unpacked_when_they_are_written(void **state) {
    (void)state;
    for (int is_over = 0; is_over < 2; is_over++) {
        gltf_builder b = {0};
        assert_non_null(lmb_buffer_extend(&b.binary, 1 << 20));
        for (int i = 0; i < 32 + is_over; i++) {
            add_view_json(&b, "'buffer':0,'byteLength':%d", i < 32 ? 1 << 20 : 1);
        }
        add_accessor_json(&b, "'componentType':5126,'type':'SCALAR','count':1");
        test_source test;
        lmb_source *source =
            read_once(&test, save_gltf(&b, "views.glb",
                                       "'nodes':[{}],'animations':[{'samplers':[{'input':0,'output'"
                                       ":0}],'channels':[{'sampler':0,'target':{}}]}]"));
        lmb_original small = *source->original;
        small.document.input_bytes = 0;
        source->original = &small;
        lmb_buffer file = {0};
        if (is_over) {
            assert_fails(lmb_write_glb(source, &file), &test.error, LMB_ERROR_LIMIT,
                         "bufferViews[32]: unpacks");
        } else {
            assert_true(lmb_write_glb(source, &file));
        }
        lmb_buffer_release(&file);
        lmb_source_release(source);
    }
}

/* Releases the source. */
static void check_not_written(test_source *test, const char *cause) {
    lmb_buffer file = {0};
    assert_fails(lmb_write_glb(&test->source, &file), &test->error, LMB_ERROR_LIMIT, cause);
    lmb_buffer_release(&file);
    lmb_source_release(&test->source);
}

/* Only the first vertex is used, and its weight is 2. The file pays for little more than 32 MB. */
static void mended_weights_count_as_unpacked_for_every_vertex_of_their_accessor(void **state) {
    (void)state;
    gltf_builder b = {0};
    ADD_BYTES(&b, "SCALAR", 0, 0, 0, 2);
    add_accessor_json(&b, "'componentType':5121,'type':'VEC3','count':1200000");
    add_accessor_json(&b, "'componentType':5121,'type':'VEC4','count':1200000");
    add_accessor_json(&b,
                      "'componentType':5121,'type':'VEC4','count':1200000,'sparse':{'count':1,'"
                      "indices':{'bufferView':0,'componentType':5121},'values':{'bufferView':0}}");
    test_source test;
    read_once(
        &test,
        save_gltf(&b, "spare.glb",
                  "'nodes':[{'mesh':0,'skin':0}],'skins':[{'joints':[0]}],'meshes':[{'primitives':["
                  "{'indices':0,'attributes':{'POSITION':1,'JOINTS_0':2,'WEIGHTS_0':3}}]}]"));
    check_not_written(&test, "unpacks to more than");
}

static void compressed_views_may_not_stand_for_more_than_2000_mb(void **state) {
    (void)state;
    gltf_builder b = start_triangle();
    add_view_json(&b,
                  "'buffer':0,'byteLength':%d,'extensions':{'EXT_meshopt_compression':{'buffer':0,'"
                  "byteLength':4}}",
                  (2000 << 20) + 1);
    test_source test;
    read_once(&test, save_gltf(&b, "vast.glb", "'nodes':[{}]"));
    check_not_written(&test, "2000 MB");
}

/* Each primitive lists every target. At 16 bytes for each, and 32 more, 8,000 make 2000 MB. */
static void a_mesh_whose_json_cannot_fit_is_refused_before_that_is_printed(void **state) {
    (void)state;
    static const lmb_source_shape shapes[16382];
    static lmb_part parts[8001];
    for (int i = 0; i < LMB_COUNT_OF(parts); i++) {
        parts[i].index_count = 3;
    }
    gltf_builder b = start_triangle();
    test_source test;
    lmb_source *source = read_once(&test, save_gltf(&b, "one.glb", ONE_NODE "," TRIANGLE_MESH));
    assert_non_null(lmb_source_add_morph(source, "still"));
    lmb_source_mesh mesh = *source->meshes;
    mesh.shapes = shapes;
    mesh.shape_count = LMB_COUNT_OF(shapes);
    mesh.parts = parts;
    mesh.part_count = 8000;
    glb_output output = {.source = source};
    assert_true(lmb_glb_begin(&output) && lmb_glb_write_mesh(&output, &mesh, (const int[]){0}));
    mesh.part_count++;
    assert_fails(lmb_glb_write_mesh(&output, &mesh, (const int[]){0}), &test.error, LMB_ERROR_LIMIT,
                 "2000 MB");
    lmb_source_release(source);
}

static void a_written_file_may_have_2000_mb(void **state) {
    (void)state;
    test_source test;
    lmb_source *source = start_source(&test, "a.glb");
    glb_output output = {.source = source};
    assert_true(lmb_glb_begin(&output) && lmb_glb_check_size(&output, 2000 << 20));
    assert_fails(lmb_glb_check_size(&output, (2000 << 20) + 1), &test.error, LMB_ERROR_LIMIT,
                 "larger than the limit of 2000 MB");

    /* Each view is padded to 4 bytes. The data is not looked at until the file is packed. */
    assert_int_equal(
        lmb_glb_add_view(&output, (gltf_stream){.bytes.size = (2000 << 20) - 11}, 0, 0), 0);
    assert_non_null(lmb_glb_room(&output, 2, 4));
    assert_fails(lmb_glb_room(&output, 3, 3), &test.error, LMB_ERROR_LIMIT, "2000 MB");
    assert_fails(lmb_glb_add_view(&output, (gltf_stream){.bytes.size = 9}, 0, 0) >= 0, &test.error,
                 LMB_ERROR_LIMIT, "2000 MB");
    lmb_source_release(source);
}

static void a_skin_is_refused_or_warned_of_just_past_each_limit(void **state) {
    (void)state;
    static const struct {
        int bind_count;
        uint32_t weight_count;
        float dual_share;
        const char *warning; /* NULL if it is refused */
    } cases[] = {{65536, 4, 0, ""},
                 {65537, 4, 0, NULL},
                 {9, 5, 0, "up to 5 weights"},
                 {480, 480, 0, "up to 480 weights"},
                 {481, 481, 0, NULL},
                 {9, 4, 0.125F, "skinned by dual quaternions"}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        test_source test;
        const lmb_source_mesh mesh = {
            .name = "arm",
            .vertex_count = 1,
            .bind_count = cases[i].bind_count,
            .influence_starts = (const uint32_t[]){0, cases[i].weight_count},
            .dual_quaternion_shares = (const float[]){cases[i].dual_share}};
        const bool is_accepted = lmb_glb_check_weights(start_source(&test, "a.glb"), &mesh);
        if (cases[i].warning) {
            assert_true(is_accepted);
            assert_int_equal(test.warnings.count, *cases[i].warning != '\0');
            assert_contains(test.warnings.text, cases[i].warning);
        } else {
            assert_fails(is_accepted, &test.error, LMB_ERROR_LIMIT,
                         "limit of 65536 binds, or 480 for a vertex");
        }
        lmb_source_release(&test.source);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_file_may_unpack_to_32_mb_and_1000_times_its_size_up_to_2000_mb),
        cmocka_unit_test(buffers_and_images_in_other_files_count_once_toward_a_files_size),
        cmocka_unit_test(each_further_use_of_a_mesh_counts_as_a_copy),
        cmocka_unit_test(what_a_primitive_becomes_counts_as_unpacked),
        cmocka_unit_test(a_mesh_is_refused_wherever_the_room_runs_out),
        cmocka_unit_test(floats_count_as_unpacked_even_where_they_are_used_in_place),
        cmocka_unit_test(instances_count_toward_the_vertices_of_the_scene),
        cmocka_unit_test(instances_count_toward_the_triangles_of_the_scene),
        cmocka_unit_test(a_strip_is_held_to_the_limit_of_triangles),
        cmocka_unit_test(an_object_may_have_256_members),
        cmocka_unit_test(the_writer_may_unpack_as_much_again_and_that_for_each_clip),
        cmocka_unit_test(views_that_overlap_each_count_as_unpacked_when_they_are_written),
        cmocka_unit_test(mended_weights_count_as_unpacked_for_every_vertex_of_their_accessor),
        cmocka_unit_test(compressed_views_may_not_stand_for_more_than_2000_mb),
        cmocka_unit_test(a_mesh_whose_json_cannot_fit_is_refused_before_that_is_printed),
        cmocka_unit_test(a_written_file_may_have_2000_mb),
        cmocka_unit_test(a_skin_is_refused_or_warned_of_just_past_each_limit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

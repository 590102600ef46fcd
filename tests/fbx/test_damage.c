#include "base/limits.h"
#include "fbx/fixture.h"
#include "formats/fbx/binary.h"
#include "formats/fbx/record.h"

#include <string.h>

/* Something of every kind that the reader looks at. */
static lmb_buffer make_sample(void) {
    return make_fbx((fbx_parts){
        .objects = LIST(
            MESH(P("GeometricScaling", "-1,1,1"),
                 TRIANGLE "LayerElementUV: 0 {" ARRAY("UV", "0,0,1,0,0,1") "}\n"),
            BONE(3, "a", P("Lcl Scaling", "1,2,3")), BONE(4, "b", P("InheritType", "2")),
            OBJECT("Deformer", 5, "", "Skin", FIELD("SkinningType", "DualQuaternion")),
            OBJECT("Deformer", 6, "", "Cluster",
                   ARRAY("Indexes", "0,1,2") ARRAY("Weights", "1,1,1")),
            OBJECT("Deformer", 7, "", "BlendShape", ""),
            OBJECT("Deformer", 8, "c", "BlendShapeChannel", ""),
            OBJECT("Geometry", 9, "", "Shape", ARRAY("Indexes", "0") ARRAY("Vertices", "0,0,1")),
            OBJECT("Material", 10, "m", "", ""), OBJECT("Texture", 11, "t", "", ""),
            OBJECT("Video", 12, "", "Clip", FIELD("Content", "AAAA")), TAKE,
            CURVE(13, LINE("0," ONE_SECOND, "1,2") "Post-Extrapolation: { Type: M }\n")),
        .links = LIST(MESH_LINKS, LINK(4, 3), LINK(5, 2), LINK(6, 5), LINK(4, 6), LINK(7, 2),
                      LINK(8, 7), LINK(9, 8), LINK(10, 1), LINK_INTO(11, 10, "DiffuseColor"),
                      LINK(12, 11), TAKE_LINKS, DRIVE(13, 91, 3, "Lcl Scaling", "X"),
                      LINK_INTO(13, 8, "DeformPercent"))});
}

static void numbers_that_make_no_sense_are_refused_with_their_place(void **state) {
    (void)state;
    static const struct {
        const char *objects, *links, *cause;
    } cases[] = {
        {MESH("", LIST(ARRAY("Vertices", "0,0,0"), ARRAY("PolygonVertexIndex", "0,0,-8"))),
         MESH_LINKS, "polygon 0 uses vertex 7, but there are only 1"},
        {MESH("", LIST(ARRAY("Vertices", "0,0,1.#INF"), ARRAY("PolygonVertexIndex", "-1"))),
         MESH_LINKS, "not finite"},
        {MESH("", ARRAY("Vertices", "0,0") ARRAY("PolygonVertexIndex", "-1")), MESH_LINKS,
         "threes"},
        {MESH("", "Vertices: 0,\"x\",0\n" ARRAY("PolygonVertexIndex", "-1")), MESH_LINKS,
         "more than numbers"},
        {LIST(MESH("", TRIANGLE), SKIN(""), BONE(4, "a", ""),
              CLUSTER(5, "0", "1", ARRAY("Transform", "1,0,0,0"))),
         LIST(MESH_LINKS, LINK(3, 2), LINK(5, 3), LINK(4, 5)),
         "Transform is not 16 finite numbers"},
        {LIST(MESH("", TRIANGLE), SKIN(""), BONE(4, "a", ""),
              CLUSTER(5, "0", "1", MOVED("0,nan,0"))),
         LIST(MESH_LINKS, LINK(3, 2), LINK(5, 3), LINK(4, 5)),
         "Transform is not 16 finite numbers"},
        {LIST(MESH("", TRIANGLE), SKIN(""), CLUSTER(5, "0", "inf", "")),
         LIST(MESH_LINKS, LINK(3, 2), LINK(5, 3)), "a weight is not finite"},
        {LIST(MESH("", TRIANGLE), CHANNEL(""), SHAPE(5, "0,1", "0,0,1")),
         LIST(MESH_LINKS, LINK(3, 2), LINK(4, 3), LINK(5, 4)),
         "a shape does not have three finite numbers"},
        {LIST(BONE(1, "a", ""), TAKE, CURVE(5, KEYS("0," ONE_SECOND, "0,1", GIVEN, "nan,0.0,0,0"))),
         TAKE_LINKS DRIVE(5, 91, 1, "Lcl Scaling", "X"), "\"take\" has a curve that is not finite"},
        {BONE(1, "a", P("Lcl Rotation", "0,1e999,0")), "",
         "the Lcl Rotation of \"a\" is not finite"},
        {BONE(1, "a", "") BONE(2, "b", ""), LINK(1, 2) LINK(2, 1), "cycle"},
        {LIST(BONE(1, "a", ""), TAKE, CURVE(5, LINE("1,0", "0,0"))),
         TAKE_LINKS DRIVE(5, 91, 1, "Lcl Scaling", "X"), "key 1 of a curve is earlier"},
        {LIST(BONE(1, "a", ""), TAKE, CURVE(5, LINE("0,1", "0"))),
         TAKE_LINKS DRIVE(5, 91, 1, "Lcl Scaling", "X"), "2 times but 1 values"},
        {LIST(BONE(1, "a", ""), TAKE, CURVE(5, LINE("0", "nan"))),
         TAKE_LINKS DRIVE(5, 91, 1, "Lcl Scaling", "X"), "not finite"}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        assert_refused((fbx_parts){.objects = cases[i].objects, .links = cases[i].links},
                       LMB_ERROR_DAMAGED, cases[i].cause);
    }
    assert_refused((fbx_parts){.settings = P("UnitScaleFactor", "0")}, LMB_ERROR_DAMAGED,
                   "UnitScaleFactor");
    assert_refused((fbx_parts){.objects = "Model: \"Model::a\", \"Limb\"\n",
                               .rest = "Takes: { Take: \"t\" { Model: \"Model::a\" { Channel: "
                                       "\"Lcl Scaling\" { Key: 0,1,U,s,0 } } } }"},
                   LMB_ERROR_DAMAGED, "key 0 is cut short");
}

static void assert_refused_take(const char *stop, const char *keys, const char *cause) {
    lmb_buffer objects = {0};
    lmb_buffer_format(
        &objects,
        LIST(BONE(1, "a", ""),
             OBJECT("AnimationStack", 90, "take", "", PROPERTIES(P("LocalStop", "%s"))),
             OBJECT("AnimationLayer", 91, "", "", ""), CURVE(5, "%s")),
        stop, keys);
    lmb_buffer_extend(&objects, 1);
    assert_refused((fbx_parts){P("TimeMode", "1"), (char *)objects.data,
                               TAKE_LINKS DRIVE(5, 91, 1, "Lcl Rotation", "X"), NULL},
                   LMB_ERROR_LIMIT, cause);
    lmb_buffer_release(&objects);
}

static void a_few_keys_cannot_ask_for_endless_work(void **state) {
    (void)state;
    assert_refused_take(ONE_SECOND, LINE("0,1", "0,1") "Post-Extrapolation: { Type: R }\n",
                        "repeats to more than the limit");
    assert_refused_take(TWO_SECONDS "0000", LINE("0," TWO_SECONDS "0000", "0,1"),
                        "more work than the limit");
}

/* Each camera would search the one long list that they share, for each of its properties. */
static void searching_is_limited_by_the_size_of_the_file(void **state) {
    (void)state;
    lmb_buffer objects = {0};
    lmb_buffer links = {0};
    for (int i = 1; i < 6000; i++) {
        lmb_buffer_format(&objects, "Model: %d, \"\", \"Camera\"\n", i);
        lmb_buffer_format(&links, "C: \"OO\", 9000, %d\n", i);
    }
    lmb_buffer_text(&objects, "NodeAttribute: 9000, \"\", \"Camera\" { Properties70: {");
    for (int i = 1; i < 6000; i++) {
        lmb_buffer_text(&objects, "P:\n");
    }
    lmb_buffer_append(&objects, "}}\n", 4);
    lmb_buffer_extend(&links, 1);
    assert_refused((fbx_parts){NULL, (char *)objects.data, (char *)links.data, NULL},
                   LMB_ERROR_LIMIT, "more work than the limit");
    lmb_buffer_release(&objects);
    lmb_buffer_release(&links);
}

/* It would be past that limit if each model searched them. */
static void defaults_are_searched_once(void **state) {
    (void)state;
    lmb_buffer objects = {0};
    lmb_buffer defaults = {0};
    lmb_buffer_text(
        &defaults,
        "Definitions: { ObjectType: \"Model\" { PropertyTemplate: \"\" { Properties70: {");
    for (int i = 1; i < 3000; i++) {
        lmb_buffer_format(&objects, "Model: %d, \"\"\n", i);
        lmb_buffer_text(&defaults, "P:\n");
    }
    lmb_buffer_extend(&objects, 1);
    lmb_buffer_append(&defaults, "}}}}", 5);
    load_fbx((fbx_parts){.objects = (char *)objects.data, .rest = (char *)defaults.data});
    assert_true(loaded.joint_count >= 2999);
    lmb_buffer_release(&objects);
    lmb_buffer_release(&defaults);
}

static void a_file_cut_anywhere_is_refused(void **state) {
    (void)state;
    lmb_buffer file = make_sample();
    assert_true(try_load_bytes(lmb_buffer_bytes(&file), NULL));
    for (size_t size = 1; size + 1 < file.size; size++) {
        assert_false(try_load_bytes((lmb_bytes){file.data, size}, NULL));
        assert_int_equal(load_error.code, LMB_ERROR_DAMAGED);
    }
    lmb_buffer_release(&file);
}

static void changed_bytes_do_no_harm(void **state) {
    (void)state;
    lmb_buffer file = make_sample();
    test_random random = {1};
    static counting_allocator counter;
    const lmb_allocator allocator = allocator_from(&counter);
    for (int i = 0; i < 1500; i++) {
        uint8_t *byte = &file.data[random_int(&random, (int)file.size)];
        const uint8_t saved = *byte;
        *byte = (uint8_t)random_bits(&random);
        assert_true(try_load_bytes(lmb_buffer_bytes(&file), &allocator) ||
                    load_error.code != LMB_OK);
        *byte = saved;
    }
    lmb_source_release(&loaded);
    assert_int_equal(counter.live_bytes, 0);
    assert_in_range(counter.peak_bytes, 1, 64 << 20);
    lmb_buffer_release(&file);
}

static void any_allocation_can_fail(void **state) {
    (void)state;
    lmb_buffer file = make_sample();
    bool ok = false;
    for (long call = 1; !ok; call++) {
        counting_allocator counter = {.failing_call = call};
        const lmb_allocator allocator = allocator_from(&counter);
        ok = try_load_bytes(lmb_buffer_bytes(&file), &allocator);
        assert_int_equal(load_error.code, ok ? LMB_OK : LMB_ERROR_MEMORY);
        assert_true(!ok || counter.calls < call);
        lmb_source_release(&loaded);
        assert_int_equal(counter.live_bytes, 0);
    }
    lmb_buffer_release(&file);
}

/* ---- Of one form only ---- */

static void broken_text_names_its_line(void **state) {
    (void)state;
    assert_false(try_load_text("Objects: {\r\n\r\n  Model: 1, \"Model::a\r\n}"));
    assert_contains(load_error.message, "line 3: a string has no closing quote");
    assert_false(try_load_text("; FBX\rObjects: {\r  Model: 1 {\r}"));
    assert_contains(load_error.message, "line 2: Objects has no closing brace");
    assert_false(try_load_text("\n<html>"));
    assert_contains(load_error.message, "line 2: expected an FBX record");
    assert_false(try_load_text("FBXHeaderExtension: { FBXVersion: 5800 }"));
    assert_contains(load_error.message, "is FBX version 5800");
    char nested[3 * (LMB_MAX_NESTING + 1) + 1] = "";
    for (size_t i = 0; i + 1 < sizeof nested; i++) {
        nested[i] = "a:{"[i % 3];
    }
    assert_false(try_load_text(nested));
    assert_contains(load_error.message, "nested deeper than the limit");
}

static void text_is_read_as_people_save_it(void **state) {
    (void)state;
    static const char text[] = "; FBX 7\r\n\r\nObjects :\t{ ; note\r\n Model: "
                               "18446744073709551615, \"Model::a&quot;\",\r\n"
                               "\"LimbNode\"\r\n{ Shading: Y }\r\n}\r\nConnections: {}\x1A";
    lmb_buffer wide = {0};
    lmb_buffer_text(&wide, "\xFF\xFE");
    for (size_t i = 0; text[i]; i++) {
        lmb_buffer_append(&wide, (const char[]){text[i], 0}, 2);
    }
    assert_true(try_load_bytes(lmb_buffer_bytes(&wide), NULL));
    assert_string_equal(loaded.joints[0].name, "a\"");
    assert_int_equal(loaded.joints[0].kind, LMB_JOINT_BONE);
    lmb_buffer_release(&wide);
}

/* Loads a triangle with one byte changed, counted from the type letter of its Vertices. */
static void assert_array_refused(bool is_deflated, size_t offset, uint8_t value,
                                 const char *cause) {
    static const char text[] = "Objects: {" MESH("", TRIANGLE) "} Connections: {" MESH_LINKS "}";
    lmb_buffer file = make_binary_fbx((lmb_bytes){(const uint8_t *)text, strlen(text)},
                                      &(fbx_form){"", 7400, is_deflated, false});
    uint8_t *name = file.data;
    while (memcmp(name, "Vertices", 8) != 0) {
        name++;
    }
    name[8 + offset] = value;
    counting_allocator counter = {0};
    const lmb_allocator allocator = allocator_from(&counter);
    assert_false(try_load_bytes(lmb_buffer_bytes(&file), &allocator));
    assert_contains(load_error.message, cause);
    assert_in_range(counter.peak_bytes, 1, 1 << 20);
    lmb_source_release(&loaded);
    lmb_buffer_release(&file);
}

static void arrays_are_checked_before_room_is_made(void **state) {
    (void)state;
    assert_array_refused(false, 0, '?', "unknown type");
    assert_array_refused(false, 1, 10, "counts more numbers than it holds");
    assert_array_refused(true, 4, 1, "counts more numbers than it holds");
    assert_array_refused(true, 1, 12, "compressed numbers of Vertices are damaged");
    assert_array_refused(true, 1, 6, "compressed numbers of Vertices are damaged");
    assert_array_refused(true, 5, 2, "packed in an unknown way");
    assert_array_refused(true, 12, 1, "runs past its record");
    assert_array_refused(true, 17, 0x55, "compressed numbers of Vertices are damaged");
}

static void an_empty_record_may_leave_out_its_end(void **state) {
    (void)state;
    static const char text[] = "References:\nObjects: {" BONE(1, "a", "") "} Connections: {}";
    lmb_buffer file = make_binary_fbx((lmb_bytes){(const uint8_t *)text, strlen(text)},
                                      &(fbx_form){"", 7400, false, false});
    const size_t first_record = 27;
    memset(file.data + first_record, 0, 4);
    assert_true(try_load_bytes(lmb_buffer_bytes(&file), NULL));
    assert_string_equal(loaded.joints[0].name, "a");
    lmb_buffer_release(&file);
}

/* The fixture's writer uses neither. */
static void floats_and_shorts_are_read_in_either_byte_order(void **state) {
    (void)state;
    assert_near(lmb_fbx_load_number("\0\0\xC0\xBF", 'f', false).number, -1.5, 0);
    assert_near(lmb_fbx_load_number("\xBF\xC0\0\0", 'f', true).number, -1.5, 0);
    assert_near(lmb_fbx_load_number("\xFE\xFF", 'y', false).number, -2, 0);
    assert_near(lmb_fbx_load_number("\1\2", 'y', true).number, 258, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(numbers_that_make_no_sense_are_refused_with_their_place),
        cmocka_unit_test(a_few_keys_cannot_ask_for_endless_work),
        cmocka_unit_test(searching_is_limited_by_the_size_of_the_file),
        cmocka_unit_test(defaults_are_searched_once),
        cmocka_unit_test(a_file_cut_anywhere_is_refused),
        cmocka_unit_test(changed_bytes_do_no_harm),
        cmocka_unit_test(any_allocation_can_fail),
    };
    const struct CMUnitTest once[] = {
        cmocka_unit_test(broken_text_names_its_line),
        cmocka_unit_test(text_is_read_as_people_save_it),
        cmocka_unit_test(arrays_are_checked_before_room_is_made),
        cmocka_unit_test(an_empty_record_may_leave_out_its_end),
        cmocka_unit_test(floats_and_shorts_are_read_in_either_byte_order),
    };
    const int failures = cmocka_run_group_tests(once, NULL, NULL);
    return failures + run_in_every_form(tests, sizeof tests / sizeof *tests);
}

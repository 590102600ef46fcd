/* Which accessors move into new views, and how those are compressed. */
#include "formats/gltf/accessors.h"
#include "formats/gltf/original.h"
#include "gltf/builder.h"
#include "gltf/written.h"
#include "source/drop.h"

#include <meshoptimizer.h>
#include <stdio.h>

#define MESHOPT "extensions/EXT_meshopt_compression"
#define PRIMITIVE "meshes/0/primitives/0/"
#define POINTS(members) "'meshes':[{'primitives':[{" members "}]}]"
#define TURNING(sampler)                                                                           \
    "'animations':[{'channels':[" CHANNEL(                                                         \
        0, 0, "rotation") "],'samplers':[{'input':0,'output':1" sampler "}]}]"

static const float *read_floats(lmb_source *source, int accessor, int *count) {
    gltf_document gltf = source->original->document;
    gltf_array array;
    assert_true(lmb_gltf_read_accessor(&gltf, &source->arena, accessor, 1, 16, &array));
    *count = array.count * array.width;
    return lmb_gltf_floats(&gltf, &array);
}

static void check_same_numbers(conversion *test, int accessor, double reach) {
    int count = 0;
    int copied_count = 0;
    const float *numbers = read_floats(&test->before.source, accessor, &count);
    const float *copied = read_floats(&test->after.source, accessor, &copied_count);
    assert_true(numbers && copied && copied_count == count);
    for (int i = 0; i < count; i++) {
        assert_near(copied[i], numbers[i], reach);
    }
}

/* The values have ' for ", and a mode of "null" stands for a plain view. */
typedef struct packed_view {
    const char *mode, *codec_stride, *target, *stride;
} packed_view;

static void check_view(lmb_source *copy, const char *accessor, packed_view expected) {
    expect_in_view(copy, accessor, MESHOPT "/mode", expected.mode);
    expect_in_view(copy, accessor, MESHOPT "/byteStride", expected.codec_stride);
    expect_in_view(copy, accessor, "target", expected.target);
    expect_in_view(copy, accessor, "byteStride", expected.stride);
}

#define VERTICES(stride)                                                                           \
    { "'ATTRIBUTES'", stride, "34962", stride }
#define INDICES(mode, stride)                                                                      \
    { mode, stride, "34963", "null" }
#define OTHER(stride)                                                                              \
    { "'ATTRIBUTES'", stride, "null", "null" }
#define PLAIN                                                                                      \
    { "null", "null", "null", "null" }
#define SHORTS(count) "'type':'SCALAR','componentType':5123,'count':" #count
#define SPARSE                                                                                     \
    ",'sparse':{'count':1,'indices':{'bufferView':0,'componentType':5121},'values':{'bufferView':" \
    "0}}"

/* Accessor 0 is two times. Accessor 1 is the case's, in a view of 64 bytes that count up from 2,
 * and it is named by the member "at". No node shows the mesh, so reading does not check it. */
static lmb_source *compress_accessor(conversion *test, const char *accessor, const char *members) {
    uint8_t bytes[64];
    for (int i = 0; i < 64; i++) {
        bytes[i] = (uint8_t)(2 + i);
    }
    gltf_builder b = {0};
    ADD_FLOATS(&b, "SCALAR", 0, 1);
    add_view(&b, bytes, sizeof bytes);
    add_accessor_json(&b, "'bufferView':1,%s", accessor);
    read_once(&test->before, save_formatted(&b, "'at':1,'nodes':[{}],%s", members));
    return compress_once(test);
}

static void each_kind_of_data_gets_the_codec_that_suits_it(void **state) {
    (void)state;
    static const struct {
        const char *accessor, *members;
        packed_view view;
    } cases[] = {
        {"'type':'VEC3','componentType':5121,'count':3", POINTS("'attributes':{'COLOR_0':1}"),
         VERTICES("4")},
        {"'type':'VEC2','componentType':5126,'count':1", POINTS("'targets':[{'TEXCOORD_0':1}]"),
         VERTICES("8")},
        {"'type':'VEC3','componentType':5126,'count':5,'byteOffset':4",
         POINTS("'attributes':{'POSITION':1}"), VERTICES("12")},
        {"'type':'MAT4','componentType':5126,'count':1",
         "'skins':[{'joints':[0],'inverseBindMatrices':1}]", OTHER("64")},
        {SHORTS(3), POINTS("'indices':1"), INDICES("'TRIANGLES'", "2")},
        {SHORTS(6), POINTS("'indices':1,'mode':4"), INDICES("'TRIANGLES'", "2")},
        {SHORTS(3), POINTS("'indices':1,'mode':5"), INDICES("'INDICES'", "2")},
        {SHORTS(3), POINTS("'indices':1,'extensions':{}"), INDICES("'INDICES'", "2")},
        {SHORTS(4), POINTS("'indices':1"), INDICES("'INDICES'", "2")},
        {SHORTS(3) SPARSE, POINTS("'indices':1"), INDICES("'INDICES'", "2")},
        {SHORTS(3), POINTS("'indices':1,'mode':0},{'indices':1"), INDICES("'INDICES'", "2")},
        {"'type':'SCALAR','componentType':5125,'count':16", POINTS("'indices':1,'mode':0"),
         INDICES("'INDICES'", "4")},
        {"'type':'SCALAR','componentType':5121,'count':3", POINTS("'indices':1"),
         INDICES("null", "null")},
        {"'type':'VEC3','componentType':5121,'count':2",
         "'animations':[{'samplers':[{'input':0,'output':1}],'channels':[" CHANNEL(0, 0,
                                                                                   "scale") "]}]",
         OTHER("4")},
        {SHORTS(3), "'extras':0", PLAIN}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        conversion test;
        check_view(compress_accessor(&test, cases[i].accessor, cases[i].members), "at",
                   cases[i].view);
        check_same_numbers(&test, 1, 0);
        finish(&test);
    }
}

static void an_accessor_that_is_empty_odd_or_too_long_stays_where_it_is(void **state) {
    (void)state;
    static const char *const accessors[] = {
        "'type':'VEC3','componentType':5126,'count':0",
        "'type':'MAT2','componentType':5121,'count':1",
        "'type':'VEC3','componentType':5126,'count':5,'byteOffset':5"};
    for (int i = 0; i < LMB_COUNT_OF(accessors); i++) {
        conversion test;
        lmb_source *copy =
            compress_accessor(&test, accessors[i], POINTS("'attributes':{'_A':1,'_B':9}"));
        expect(copy, "bufferViews/1", "{'buffer':0,'byteOffset':8,'byteLength':64}");
        expect(copy, "extensionsUsed", "null");
        finish(&test);
    }
}

/* Accessor 1 has two keys, with or without tangents. */
static lmb_source *compress_rotations(conversion *test, const char *accessor, const char *members) {
    gltf_builder b = {0};
    ADD_FLOATS(&b, "SCALAR", 0, 1);
    add_view(&b, (const float[24]){0, 0.603F, 0, 0.804F, 0, 0, 0, 1, [19] = 1}, 96);
    add_view(&b, (const int16_t[8]){[3] = 32767, [6] = 32767}, 16);
    add_accessor_json(&b, "'type':'VEC4','min':[0,0,0,0],'max':[1,1,1,1],%s", accessor);
    read_once(&test->before, save_formatted(&b, "'at':1,'nodes':[{}],%s", members));
    return compress_once(test);
}

#define FLOAT_KEYS(count) "'bufferView':1,'componentType':5126,'count':" #count

static void linear_rotations_are_normalised_and_rounded_to_16_bits(void **state) {
    (void)state;
    conversion test;
    lmb_source *copy = compress_rotations(&test, FLOAT_KEYS(2), TURNING(""));
    check_view(copy, "at", (packed_view)OTHER("8"));
    expect_in_view(copy, "at", MESHOPT "/filter", "'QUATERNION'");
    expect(copy, "accessors/1/componentType", "5122");
    expect(copy, "accessors/1/min", "null");
    expect(copy, "accessors/1/max", "null");
    for (int i = 0; i < 8; i++) {
        assert_near(copy->clips->tracks->curve.values[i],
                    ((const float[]){0, 0.6F, 0, 0.8F, 0, 0, 0, 1})[i], 1e-4);
    }
    finish(&test);
}

static void other_keys_of_four_numbers_lose_nothing(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {FLOAT_KEYS(6), TURNING(",'interpolation':'CUBICSPLINE'")},
        {"'bufferView':2,'componentType':5122,'normalized':true,'count':2", TURNING("")},
        {FLOAT_KEYS(2) ",'sparse':{'count':1,'indices':{'bufferView':0,'componentType':5121},'"
                       "values':{'bufferView':1}}",
         TURNING("")},
        {FLOAT_KEYS(2), "'animations':[{'samplers':[{'input':0,'output':1}],'channels':[{'sampler':"
                        "0,'target':" POINTER("/materials/0") "}]}]"},
        {FLOAT_KEYS(2), POINTS("'attributes':{'_A':1}") "," TURNING("")}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        conversion test;
        lmb_source *copy = compress_rotations(&test, cases[i][0], cases[i][1]);
        expect_in_view(copy, "at", MESHOPT "/mode", "'ATTRIBUTES'");
        expect_in_view(copy, "at", MESHOPT "/filter", "null");
        check_same_numbers(&test, 1, 0);
        finish(&test);
    }
}

/* The first two have the same indices, which are longer than those of the third. */
static void accessors_of_a_kind_share_a_view_and_the_same_bytes_are_stored_once(void **state) {
    (void)state;
    gltf_builder b = {0};
    for (int i = 0; i < 2; i++) {
        ADD_BYTES(&b, "SCALAR", 9, 8, 7, 6, 5);
    }
    ADD_BYTES(&b, "SCALAR", 4);
    conversion test;
    read_once(&test.before,
              save_gltf(&b, "same.glb",
                        "'nodes':[{}]," POINTS("'indices':0},{'indices':1},{'indices':2")));
    lmb_source *copy = compress_once(&test);
    expect_data(copy, PRIMITIVE "indices", (const uint8_t[12]){9, 8, 7, 6, 5, [8] = 4}, 12);
    expect(copy, "accessors/1/byteOffset", "0");
    expect(copy, "accessors/2/byteOffset", "8");
    finish(&test);
}

/* The extension allows version 0 of the attribute stream, and 1 of the others. */
static void a_compressed_file_requires_the_extension_and_keeps_to_its_versions(void **state) {
    (void)state;
    gltf_builder b = start_triangle();
    ADD_ARRAY(&b, "SCALAR", GLTF_UINT16, false, uint16_t, 0, 1, 2);
    conversion test;
    lmb_source *source = read_once(
        &test.before,
        save_gltf(&b, "new.glb", ONE_NODE "," POINTS("'indices':2,'attributes':{" TRIANGLE "}")));
    source->scaled_by = 2;
    meshopt_encodeIndexVersion(0);
    lmb_source *copy = compress_once(&test);
    expect(copy, "extensionsRequired", "['EXT_meshopt_compression']");
    expect(copy, "buffers/1",
           "{'byteLength':80,'extensions':{'EXT_meshopt_compression':{'fallback':true}}}");
    const uint8_t *binary = copy->original->document.binary_chunk.data;
    assert_int_equal(binary[index_at(copy, "bufferViews/0/" MESHOPT "/byteOffset")], 0xE1);
    assert_int_equal(binary[index_at(copy, "bufferViews/1/" MESHOPT "/byteOffset")], 0xA0);
    assert_vec3_near(copy->meshes->positions[2], vec3(0, 0, 2), 0);
    finish(&test);
}

/* The fallback buffer comes first here. The view's bytes are no stream, so they cannot be unpacked.
 */
static lmb_source *open_compressed(conversion *test, const char *extensions) {
    char json[1024];
    snprintf(
        json, sizeof json,
        "{'asset':{'version':'2.0'},'nodes':[{}]," POINTS(
            "'attributes':{'_A':0,'_B':1}") ",'buffers':[{'name':'first',"
                                            "'extensions':{'EXT_meshopt_compression':{},'KHR_"
                                            "meshopt_compression':{}}},{'uri':'data:,abcdefgh'}],"
                                            "'accessors':[{'bufferView':0,'componentType':5126,'"
                                            "count':1,'type':'SCALAR'},{'bufferView':1,'"
                                            "componentType':5126,'count':1,'type':'SCALAR'}],"
                                            "'bufferViews':[{'buffer':0,'byteLength':4,'extensions'"
                                            ":{%s}},{'buffer':1,'byteLength':4}]}",
        extensions);
    return read_once(&test->before, save_json("compressed.gltf", json));
}

#define STREAM(prefix)                                                                             \
    "'" prefix                                                                                     \
    "_meshopt_compression':{'mode':'ATTRIBUTES','buffer':1,'byteOffset':2,'byteLength':5}"
#define MOVED_STREAM(prefix)                                                                       \
    "{'" prefix                                                                                    \
    "_meshopt_compression':{'mode':'ATTRIBUTES','buffer':0,'byteOffset':0,'byteLength':5}}"

static void a_view_that_is_compressed_already_stays_under_one_extension(void **state) {
    (void)state;
    static const char *const cases[][4] = {
        {STREAM("EXT"), MOVED_STREAM("EXT"), "['EXT_meshopt_compression']",
         "{'EXT_meshopt_compression':{'fallback':true}}"},
        {STREAM("KHR"), MOVED_STREAM("KHR"), "['KHR_meshopt_compression']",
         "{'KHR_meshopt_compression':{'fallback':true}}"},
        {STREAM("EXT") "," STREAM("KHR"), MOVED_STREAM("KHR"), "['KHR_meshopt_compression']",
         "{'KHR_meshopt_compression':{'fallback':true}}"}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        conversion test;
        open_compressed(&test, cases[i][0]);
        lmb_source *copy = convert_once(&test);
        expect(copy, "bufferViews/0/extensions", cases[i][1]);
        expect(copy, "extensionsRequired", cases[i][2]);
        expect(copy, "buffers/0", "{'name':'first','byteLength':12}");
        expect(copy, "buffers/1/extensions", cases[i][3]);
        assert_memory_equal(copy->original->document.binary_chunk.data, "cdefg\0\0\0abcd", 12);
        finish(&test);
    }
}

/* Only views of one extension may lie in a buffer that is marked as its fallback. */
static void a_buffer_that_serves_both_extensions_is_the_fallback_of_neither(void **state) {
    (void)state;
    conversion test;
    open_compressed(&test, STREAM("KHR"));
    lmb_source *copy = compress_once(&test);
    expect(copy, "bufferViews/0/extensions", MOVED_STREAM("KHR"));
    expect(copy, "buffers/1/extensions",
           "{'EXT_meshopt_compression':{'fallback':false},'KHR_meshopt_compression':{'fallback':"
           "false}}");
    finish(&test);
}

/* Accessors 0 and 1 are interleaved in view 0, and 2 and 3 in view 1. The first mesh alone uses 0.
 */
static void only_a_view_that_loses_an_accessor_is_taken_apart(void **state) {
    (void)state;
    gltf_builder b = {0};
    const float numbers[18] = {1, 0, 0, 7, 8, 9, 0, 1, 0, 7, 8, 9, 0, 0, 1, 4, 5, 6};
    for (int i = 0; i < 4; i++) {
        if (i < 2) {
            add_view_json(&b, "'buffer':0,'byteOffset':%zu,'byteLength':72,'byteStride':24",
                          add_bytes(&b, numbers, sizeof numbers));
        }
        add_accessor_json(
            &b, "'bufferView':%d,'byteOffset':%d,'componentType':5126,'count':3,'type':'VEC3'",
            i / 2, i % 2 * 12);
    }
    conversion test;
    lmb_source *source =
        read_once(&test.before,
                  save_gltf(&b, "shared.glb",
                            "'nodes':[{'mesh':0},{'mesh':1}],'meshes':[{'primitives':[{'attributes'"
                            ":{'POSITION':0}}]},"
                            "{'primitives':[{'attributes':{'POSITION':2,'NORMAL':3,'_A':1}}]}]"));
    assert_true(lmb_source_drop_meshes(source, (const bool[]){true, false}));
    lmb_source *copy = convert(&test);
    EXPECT_FLOATS(copy, PRIMITIVE "attributes/_A", 7, 8, 9, 7, 8, 9, 4, 5, 6);
    expect_in_view(copy, PRIMITIVE "attributes/POSITION", "byteStride", "24");
    finish(&test);
}

static void an_untouched_view_comes_from_its_file_as_it_is(void **state) {
    (void)state;
    write_scratch_text("spare.bin", "abcdefgh");
    conversion test;
    read_once(
        &test.before,
        save_json(
            "spare.gltf",
            "{'asset':{'version':'2.0'},'nodes':[{}],'buffers':[{'name':'own','uri':'spare.bin'}],"
            "'bufferViews':[{'buffer':0,'byteLength':8}]," POINTS(
                "'attributes':{'_A':0}") ","
                                         "'accessors':[{'bufferView':0,'componentType':5126,'count'"
                                         ":1,'type':'SCALAR'}]}"));
    lmb_source *copy = convert_once(&test);
    expect_data(copy, PRIMITIVE "attributes/_A", "abcdefgh", 8);
    expect(copy, "buffers", "[{'name':'own','byteLength':8}]");
    finish(&test);
}

static void a_file_with_no_views_has_no_buffer(void **state) {
    (void)state;
    conversion test;
    read_once(
        &test.before,
        save_json(
            "bare.gltf",
            "{'asset':{'version':'2.0'},'scenes':[],'nodes':[{}],'buffers':[{'uri':'data:,a'}]}"));
    expect(convert_once(&test), "", "{'asset':{'version':'2.0'},'nodes':[{}]}");
    finish(&test);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_kind_of_data_gets_the_codec_that_suits_it),
        cmocka_unit_test(an_accessor_that_is_empty_odd_or_too_long_stays_where_it_is),
        cmocka_unit_test(linear_rotations_are_normalised_and_rounded_to_16_bits),
        cmocka_unit_test(other_keys_of_four_numbers_lose_nothing),
        cmocka_unit_test(accessors_of_a_kind_share_a_view_and_the_same_bytes_are_stored_once),
        cmocka_unit_test(a_compressed_file_requires_the_extension_and_keeps_to_its_versions),
        cmocka_unit_test(a_view_that_is_compressed_already_stays_under_one_extension),
        cmocka_unit_test(a_buffer_that_serves_both_extensions_is_the_fallback_of_neither),
        cmocka_unit_test(only_a_view_that_loses_an_accessor_is_taken_apart),
        cmocka_unit_test(an_untouched_view_comes_from_its_file_as_it_is),
        cmocka_unit_test(a_file_with_no_views_has_no_buffer),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

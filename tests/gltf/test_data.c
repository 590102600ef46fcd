/* Where a file keeps its numbers: chunks, URIs, views and accessors. */
#include "formats/byte_order.h"
#include "formats/gltf/original.h"
#include "gltf/builder.h"
#include "gltf/checks.h"

#include <stdio.h>
#include <string.h>

/* Accessor 2 has the positions. */
static const char *save_positions(gltf_builder *b) {
    return save_gltf(b, "positions.glb",
                     "'meshes':[{'primitives':[{'attributes':{'POSITION':2,'NORMAL':1}}]}]");
}

static void integers_become_floats_as_the_specification_says(void **state) {
    (void)state;
    static const struct {
        gltf_component component;
        bool is_normalized;
        int64_t stored[3];
        lmb_vec3 read;
    } cases[] = {{5120, false, {-128, -1, 127}, {-128, -1, 127}},
                 {5120, true, {-128, -127, 127}, {-1, -1, 1}},
                 {5121, false, {1, 128, 255}, {1, 128, 255}},
                 {5121, true, {0, 51, 255}, {0, 0.2F, 1}},
                 {5122, false, {-32768, -1, 32767}, {-32768, -1, 32767}},
                 {5122, true, {-32768, -32767, 32767}, {-1, -1, 1}},
                 {5123, false, {1, 32768, 65535}, {1, 32768, 65535}},
                 {5123, true, {0, 13107, 65535}, {0, 0.2F, 1}},
                 {5125, false, {1, 65536, 0x80000000}, {1, 65536, 0x1p31F}},
                 {5126, false, {0x7F7FFFFF, 0xFF7FFFFF, 0x3F800000}, {FLT_MAX, -FLT_MAX, 1}}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        const size_t size = (size_t)gltf_component_bytes((int)cases[i].component);
        uint8_t bytes[36] = {0};
        for (size_t k = 0; k < 3; k++) {
            lmb_store_little_endian(bytes + (6 + k) * size, size, (uint64_t)cases[i].stored[k]);
        }
        gltf_builder b = start_triangle();
        add_array(&b, "VEC3", cases[i].component, cases[i].is_normalized, bytes, 9 * size);
        test_source test;
        assert_vec3_near(read_gltf_alone(&test, save_positions(&b))->meshes->positions[2],
                         cases[i].read, 1e-7);
        lmb_source_release(&test.source);
    }
}

/* Both of the sparse list's views go on for one element more than it has. */
static void a_sparse_accessor_replaces_elements_of_an_interleaved_one(void **state) {
    (void)state;
    gltf_builder b = start_triangle();
    add_view_json(&b, "'buffer':0,'byteOffset':%zu,'byteLength':12,'byteStride':4",
                  add_bytes(&b, (const uint8_t[]){1, 2, 3, 0, 4, 5, 6, 0, 7, 8, 9, 0}, 12));
    add_view(&b, (const uint16_t[]){0, 2, 1}, 6);
    add_view(&b, (const uint8_t[]){11, 12, 13, 17, 18, 19, 99, 99, 99}, 9);
    add_accessor_json(
        &b, "'bufferView':2,'componentType':5121,'count':3,'type':'VEC3','sparse':{'count':2,"
            "'indices':{'bufferView':3,'componentType':5123},'values':{'bufferView':4}}");
    test_source test;
    assert_memory_equal(read_gltf_alone(&test, save_positions(&b))->meshes->positions,
                        ((float[]){11, 12, 13, 4, 5, 6, 17, 18, 19}), 36);
    lmb_source_release(&test.source);
}

static const char *save_in_view(int view_bytes, int offset, int count) {
    gltf_builder b = start_triangle();
    add_view_json(&b, "'buffer':0,'byteLength':%d,'byteStride':16", view_bytes);
    add_accessor_json(
        &b, "'bufferView':2,'byteOffset':%d,'componentType':5126,'count':%d,'type':'VEC3'", offset,
        count);
    return save_positions(&b);
}

static void the_last_element_may_end_where_its_view_does(void **state) {
    (void)state;
    test_source test;
    lmb_source_release(read_gltf_alone(&test, save_in_view(48, 4, 3)));
    check_refused(save_in_view(47, 4, 3), LMB_ERROR_DAMAGED,
                  "3 elements from byte 4 do not fit in a buffer view of 47 bytes");
    lmb_source_release(read_gltf_alone(&test, save_in_view(48, 48, 0)));
    check_refused(save_in_view(47, 48, 0), LMB_ERROR_DAMAGED, "0 elements from byte 48");
}

/* Of two members with one name the first counts. It names accessor 2, which is of that type. */
static const char *save_typed(const char *const members[3], const char *type) {
    gltf_builder b = start_triangle();
    add_accessor_json(&b, "'componentType':5121,'count':3,'type':'%s'", type);
    ADD_BYTES(&b, "VEC4", 1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0);
    return save_formatted(&b,
                          "'nodes':[{'mesh':0,'skin':0},{}],'skins':[{%s'joints':[0,1]}],"
                          "'meshes':[{'primitives':[{%s'attributes':{%s" TRIANGLE
                          ",'JOINTS_0':3,'WEIGHTS_0':3}}]}]",
                          members[0], members[1], members[2]);
}

static void each_use_of_an_accessor_needs_its_own_type(void **state) {
    (void)state;
    static const char *const types[] = {"SCALAR", "VEC2", "VEC3", "VEC4", "MAT2", "MAT3", "MAT4"};
    static const struct {
        const char *members[3], *allowed;
    } uses[] = {{{"'inverseBindMatrices':2,", "", ""}, "MAT4"},
                {{"", "'indices':2,", ""}, "SCALAR"},
                {{"", "'targets':[{'POSITION':2}],", ""}, "VEC3"},
                {{"", "", "'POSITION':2,"}, "VEC3"},
                {{"", "", "'NORMAL':2,"}, "VEC3"},
                {{"", "", "'TANGENT':2,"}, "VEC4"},
                {{"", "", "'TEXCOORD_0':2,"}, "VEC2"},
                {{"", "", "'COLOR_0':2,"}, "VEC3 VEC4"},
                {{"", "", "'JOINTS_0':2,"}, "VEC4"},
                {{"", "", "'WEIGHTS_0':2,"}, "VEC4"}};
    for (int i = 0; i < LMB_COUNT_OF(uses); i++) {
        for (int k = 0; k < LMB_COUNT_OF(types); k++) {
            const char *path = save_typed(uses[i].members, types[k]);
            char cause[100];
            snprintf(cause, sizeof cause, "accessors[2]: is of type %s, where %.*s is needed",
                     types[k], (int)strcspn(uses[i].allowed, " "), uses[i].allowed);
            if (strstr(uses[i].allowed, types[k])) {
                test_source test;
                lmb_source_release(read_gltf_alone(&test, path));
            } else {
                check_refused(path, LMB_ERROR_DAMAGED, cause);
            }
        }
    }
}

static void keys_are_not_copied_for_each_track(void **state) {
    (void)state;
    gltf_builder b = start_keyed_triangle();
    ADD_BYTES(&b, "VEC3", 1, 1, 1, 2, 2, 2);
    test_source test;
    lmb_source *source = read_gltf_alone(
        &test,
        save_gltf(&b, "keys.glb",
                  "'nodes':[{}],'animations':[{'samplers':[{'input':2,'output':7}],"
                  "'channels':[" CHANNEL(0, 0, "translation") "," CHANNEL(0, 0, "scale") "]}]"));
    const lmb_source_track *tracks = source->clips->tracks;
    assert_ptr_equal(tracks[0].curve.times, source->original->document.binary_chunk.data + 72);
    assert_ptr_equal(tracks[0].curve.values, tracks[1].curve.values);
    lmb_source_release(source);
}

static const char *save_image(const char *uri) {
    return save_formatted(&(gltf_builder){0},
                          "'images':[{'uri':'%s'}],'textures':[{'source':0}],"
                          "'materials':[{'normalTexture':{'index':0}}]",
                          uri);
}

static void a_data_uri_is_base64_only_if_it_says_so(void **state) {
    (void)state;
    static const char *const uris[][2] = {{"data:,QUJD%21", "QUJD!"},
                                          {"data:image/png,QUJD", "QUJD"},
                                          {"data:;base64,QUJD", "ABC"},
                                          {"data:image/png;base64,QUJDREU", "ABCDE"},
                                          {"data:;base64;a,QQ==", "QQ=="}};
    for (int i = 0; i < LMB_COUNT_OF(uris); i++) {
        test_source test;
        const lmb_bytes file = read_gltf_alone(&test, save_image(uris[i][0]))->textures->file;
        assert_int_equal(file.size, strlen(uris[i][1]));
        assert_memory_equal(file.data, uris[i][1], file.size);
        lmb_source_release(&test.source);
    }
    check_refused(save_image("data:"), LMB_ERROR_DAMAGED, "has no comma");
}

static void only_the_first_binary_chunk_is_the_buffer(void **state) {
    (void)state;
    static const struct {
        uint32_t head[5];
        char json[28];
        uint32_t chunks[9];
    } file = {{GLB_MAGIC, 2, sizeof file, sizeof file.json, GLB_JSON_CHUNK},
              "{\"asset\":{\"version\":\"2.0\"}}",
              {4, 0x12345678, 1, 4, GLB_BINARY_CHUNK, 2, 4, GLB_BINARY_CHUNK, 3}};
    test_source test;
    const lmb_source *source = read_gltf_alone(&test, write_scratch("a.glb", &file, sizeof file));
    assert_memory_equal(source->original->document.binary_chunk.data, &file.chunks[5], 4);
    lmb_source_release(&test.source);
}

static void a_container_is_checked_to_the_byte(void **state) {
    (void)state;
    static const struct {
        uint32_t words[6];
        size_t size;
        const char *cause;
    } cases[] = {
        {{GLB_MAGIC}, 4, "cut off at byte 4, in its header"},
        {{GLB_MAGIC, 2, 25, 4, GLB_JSON_CHUNK}, 24, "cut off at byte 24 of 25"},
        {{GLB_MAGIC, 2, 24, 5, GLB_JSON_CHUNK}, 24, "byte 12: a chunk of 5 bytes runs past"},
        {{GLB_MAGIC, 2, 24, 4, GLB_JSON_CHUNK}, 24, "there is no chunk of JSON"},
        {{GLB_MAGIC, 2, 24, 4, GLB_JSON_CHUNK, '['}, 24, "line 1"}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        check_refused(write_scratch("a.glb", cases[i].words, cases[i].size), LMB_ERROR_DAMAGED,
                      cases[i].cause);
    }
}

static void data_that_nothing_uses_is_missed_only_by_the_writer(void **state) {
    (void)state;
    static const char *const files[][2] = {{"'uri':'gone.bin'", "cannot open \"gone.bin\""},
                                           {"'uri':'data:,ab'", "which has only 2"}};
    for (int i = 0; i < LMB_COUNT_OF(files); i++) {
        char json[200];
        snprintf(json, sizeof json,
                 "{'asset':{'version':'2.0'},'nodes':[{}],'buffers':[{%s}],"
                 "'bufferViews':[{'buffer':0,'byteLength':4}]}",
                 files[i][0]);
        test_source test;
        lmb_buffer file = {0};
        assert_fails(lmb_write_glb(read_once(&test, save_json("spare.gltf", json)), &file),
                     &test.error, i == 0 ? LMB_ERROR_FILE : LMB_ERROR_DAMAGED, files[i][1]);
        lmb_buffer_release(&file);
        lmb_source_release(&test.source);
    }
}

static const char *save_members(const char *members) {
    return save_formatted(&(gltf_builder){0}, "%s", members);
}

static void numbers_and_lists_are_checked_to_their_edges(void **state) {
    (void)state;
    static const char *const faults[][2] = {
        {"'nodes':[{'scale':[1,'1',1]}]", "scale[1]: should be a finite number"},
        {"'nodes':[{'scale':[1,1,3.41e38]}]", "scale[2]: should be a finite number"},
        {"'nodes':[{'scale':{'x':1,'y':1,'z':1}}]", "scale: should be an array of 3 numbers"},
        {"'nodes':[{'scale':[1,1,1,1]}]", "scale: should be an array of 3 numbers"},
        {"'nodes':[{'mesh':2147483647}]", "index 2147483647 is out of range"},
        {"'nodes':[{'mesh':2147483648}]", "should be a whole number from 0 to 2147483647"},
        {"'nodes':[null]", "nodes[0]: should be an object, not null"},
        {"'nodes':[{},[]]", "nodes[1]: should be an object, not an array"},
        {"'nodes':{}", "nodes: should be an array, not an object"},
        {"'nodes':'a'", "nodes: should be an array, not a string"},
        {"'nodes':false", "nodes: should be an array, not true or false"},
        {"'nodes':[{}],'skins':[{'joints':[1]}]", "joints[0]: index 1 is out of range"}};
    for (int i = 0; i < LMB_COUNT_OF(faults); i++) {
        check_refused(save_members(faults[i][0]), LMB_ERROR_DAMAGED, faults[i][1]);
    }
    test_source test;
    read_gltf_alone(
        &test, save_members("'nodes':[{'scale':[1,1,340282346638528859811704183484516925440]}]"));
    const lmb_transform largest = {{0, 0, 0}, {0, 0, 0, 1}, {1, 1, FLT_MAX}};
    assert_memory_equal(&test.source.joints->rest, &largest, sizeof largest);
    lmb_source_release(&test.source);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(integers_become_floats_as_the_specification_says),
        cmocka_unit_test(a_sparse_accessor_replaces_elements_of_an_interleaved_one),
        cmocka_unit_test(the_last_element_may_end_where_its_view_does),
        cmocka_unit_test(each_use_of_an_accessor_needs_its_own_type),
        cmocka_unit_test(keys_are_not_copied_for_each_track),
        cmocka_unit_test(a_data_uri_is_base64_only_if_it_says_so),
        cmocka_unit_test(only_the_first_binary_chunk_is_the_buffer),
        cmocka_unit_test(a_container_is_checked_to_the_byte),
        cmocka_unit_test(data_that_nothing_uses_is_missed_only_by_the_writer),
        cmocka_unit_test(numbers_and_lists_are_checked_to_their_edges),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

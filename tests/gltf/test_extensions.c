/* VRM's humanoids, animation pointers, visibility, and what KHR_meshopt_compression added. */
#include "formats/base64.h"
#include "formats/gltf/meshopt.h"
#include "gltf/builder.h"
#include "gltf/checks.h"

#include <stdio.h>
#include <string.h>

static const char *role_of(const lmb_source *source, const char *name) {
    for (int i = 0; i < source->joint_count; i++) {
        if (strcmp(source->joints[i].name, name) == 0) {
            return source->joints[i].role ? source->joints[i].role : "none";
        }
    }
    return "dropped";
}

static lmb_source *read_vrm(test_source *test, const char *name, const char *extensions) {
    char json[1024];
    snprintf(json, sizeof json,
             "{'asset':{'version':'2.0'},'extensions':{%s},'nodes':[{'name':'a'},{'name':'b'},"
             "{'name':'c'},{'name':'d'},{'name':'e'}]}",
             extensions);
    return read_source(test, save_json(name, json));
}

static void vrm_tables_give_roles(void **state) {
    (void)state;
    static const struct {
        const char *file, *extensions, *roles[5], *warning;
    } cases[] = {
        {"old.vrm",
         "'VRM':{'humanoid':{'humanBones':[{'bone':'spine','node':0},{'bone':'chest','node':1},"
         "{'bone':'upperChest','node':-1},{'bone':'leftThumbProximal','node':2},"
         "{'bone':'rightLowerLeg','node':3},{'bone':'head','node':9}]}}",
         {"none", "chest", "left_thumb_1", "right_shin", "none"},
         "\"head\" names a node that does not exist"},
        {"new.vrm",
         "'VRMC_vrm':{'humanoid':{'humanBones':{'chest':{'node':0},'upperChest':{'node':1},"
         "'leftThumbProximal':{'node':2},'rightIndexIntermediate':{'node':3},'hips':{'node':4}}}}",
         {"none", "chest", "left_thumb_2", "right_index_2", "hips"},
         ""},
        {"wave.vrma",
         "'VRMC_vrm_animation':{'humanoid':{'humanBones':{'spine':{'node':0},'leftShoulder':"
         "{'node':1}}},'expressions':{'preset':{'happy':{'node':2}}},'lookAt':{'node':3}}",
         {"chest", "left_collar", "dropped", "dropped", "none"},
         "expressions and gaze are not played"}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        test_source test;
        lmb_source *source = read_vrm(&test, cases[i].file, cases[i].extensions);
        assert_true(source->has_declared_roles && source->joints[0].kind == LMB_JOINT_BONE);
        for (int joint = 0; joint < 5; joint++) {
            assert_string_equal(role_of(source, (char[]){(char)('a' + joint), 0}),
                                cases[i].roles[joint]);
        }
        assert_contains(test.warnings.text, cases[i].warning);
        lmb_source_release(source);
    }
}

/* Accessor 3 goes from 0 to (2, 4, 6), 4 from (0, 0) to (1, 2), and 5 from 0 to 1. Both morphs
 * move each corner outwards by its own length. */
static const char *save_pointer(const char *pointer, int output) {
    gltf_builder b = start_triangle();
    ADD_FLOATS(&b, "SCALAR", 0, 1);
    ADD_FLOATS(&b, "VEC3", 0, 0, 0, 2, 4, 6);
    ADD_FLOATS(&b, "SCALAR", 0, 0, 1, 2);
    ADD_FLOATS(&b, "SCALAR", 0, 1);
    char json[1024];
    snprintf(json, sizeof json,
             ONE_NODE ",'meshes':[{'primitives':[{'attributes':{" TRIANGLE
                      "},'targets':[{'POSITION'"
                      ":0},{'POSITION':0}]}]}],'materials':[{}],'extensionsUsed':["
                      "'KHR_animation_pointer'],'extensionsRequired':['KHR_animation_pointer'],"
                      "'animations':[{'samplers':[{'input':2,'output':%d}],'channels':[{'sampler':0"
                      ",'target':{'path':'pointer','extensions':{'KHR_animation_pointer':{'pointer'"
                      ":'%s'}}}}]}]",
             output, pointer);
    return save_gltf(&b, "pointer.gltf", json);
}

static void pointers_move_nodes_and_weights(void **state) {
    (void)state;
    CHECK_POSE(save_pointer("/nodes/0/translation", 3), 0, 0.5F, {2, 2, 3}, {1, 3, 3}, {1, 2, 4});
    CHECK_POSE(save_pointer("/nodes/0/scale", 3), 0, 0.5F, {1, 0, 0}, {0, 2, 0}, {0, 0, 3});
    CHECK_POSE(save_pointer("/nodes/0/weights", 4), 0, 1, {4, 0, 0}, {0, 4, 0}, {0, 0, 4});
    CHECK_POSE(save_pointer("/nodes/0/weights/1", 5), 0, 1, {2, 0, 0}, {0, 2, 0}, {0, 0, 2});
    check_refused(save_pointer("/nodes/1/scale", 3), LMB_ERROR_DAMAGED, "index 1 is out of range");
    test_source test;
    lmb_source *source = read_source(&test, save_pointer("/materials/0/emissiveFactor", 3));
    assert_true(source->clips->track_count == 0 && source->clips->seconds == 1);
    assert_contains(test.warnings.text, "such as /materials/0/emissiveFactor");
    lmb_source_release(source);
}

static void hidden_nodes_hide_all_below_them(void **state) {
    (void)state;
    gltf_builder b = start_triangle();
    const char *path = save_gltf(
        &b, "hidden.gltf",
        TRIANGLE_MESH ",'extensionsUsed':['KHR_node_visibility'],'nodes':["
                      "{'mesh':0,'extensions':{'KHR_node_visibility':{'visible':true}}},"
                      "{'children':[0],'extensions':{'KHR_node_visibility':{'visible':false}}},"
                      "{'mesh':0,'scale':[2,2,2],'extensions':{'KHR_node_visibility':{}}}]");
    CHECK_POSE(path, -1, 0, {2, 0, 0}, {0, 2, 0}, {0, 0, 2});
}

static bool decode(const char *base64, size_t cut, gltf_stream stream, void *out) {
    uint8_t bytes[256];
    assert_true(lmb_decode_base64((lmb_text){base64, strlen(base64)}, bytes, &stream.bytes.size));
    stream.bytes = (lmb_bytes){bytes, stream.bytes.size - cut};
    return lmb_gltf_stream_is_decodable(&stream) && lmb_gltf_decode_stream(&stream, out);
}

/* The streams were encoded from these values by meshoptimizer 1.3, which chose another channel mode
 * for each of the three words. */
static void attribute_streams_of_version_1_are_decoded(void **state) {
    (void)state;
    static const char encoded[] =
        "oaGgolVVVVUAgICAgICAgICAgICAgICAgICAgICAgICAgICAgICAgICAgICAgICAgICAgICAgICAgICAgICAgICAgI"
        "CAgICAAQEBAQAGb3AABm9wAAZvcAAGb3AVAAAA/v8GEh4qNkJOWmZyfoqWoq7//7rG0t7q9gIOGiYyPkpWYm7/AXqG"
        "kp6qtsLOlygAAAAABVVVVVXAACN/AAAABfW9fbX1vX0PD7X1vX219b19Dw+19b19tfW9fQ8PAQALq6qqAgAAAAAAAA"
        "AAAAAAAAAAAAD6AAAAAACAPwABIg==";
    uint32_t words[260][3];
    const gltf_stream stream = {.count = 260, .stride = 12};
    assert_true(decode(encoded, 0, stream, words));
    for (uint32_t i = 0; i < 260; i++) {
        assert_int_equal(words[i][0], i / 4 + (i % 64 == 9 ? 200 * 256 : 0));
        assert_int_equal(words[i][1], 250 + (i < 40 ? 3 * i * i : 7));
        assert_int_equal(words[i][2], (i < 48 ? (i * 37 % 16) << 6 : 0) | 0x3F800000);
    }
    for (size_t cut = 1; cut <= 223; cut++) {
        assert_false(decode(encoded, cut, stream, words));
    }
}

/* The colours are those that meshoptimizer 1.3 decodes. */
static void the_colour_filter_is_undone(void **state) {
    (void)state;
    uint8_t bytes[8];
    uint16_t shorts[8];
    assert_true(decode("of8AHABpABQAHQAAAAAAAAAAAAAAAAAAAAAAAAAQH/E/AA==", 0,
                       (gltf_stream){.filter = GLTF_FILTER_COLOR, .count = 2, .stride = 4}, bytes));
    assert_memory_equal(bytes, ((uint8_t[]){251, 4, 0, 255, 53, 101, 231, 130}), sizeof bytes);
    assert_true(decode("of//AMsABgDQABkAZwAEAAIABQAAAAAAAAAAAAAAAAAAAAT/BwH8/w8AAA==", 0,
                       (gltf_stream){.filter = GLTF_FILTER_COLOR, .count = 2, .stride = 8},
                       shorts));
    assert_memory_equal(shorts, ((uint16_t[]){65519, 16, 0, 65535, 13123, 26230, 58990, 32776}),
                        sizeof shorts);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(vrm_tables_give_roles),
        cmocka_unit_test(pointers_move_nodes_and_weights),
        cmocka_unit_test(hidden_nodes_hide_all_below_them),
        cmocka_unit_test(attribute_streams_of_version_1_are_decoded),
        cmocka_unit_test(the_colour_filter_is_undone),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

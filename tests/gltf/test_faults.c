/* Damaged and hostile files: each gets a message with the place, and costs little. */
#include "gltf/builder.h"
#include "gltf/written.h"

#include "formats/gltf/gltf.h"

#include <string.h>

/* A sound file with some of everything. */
static const char *save_sample(const char *name) {
    gltf_builder b = start_triangle();
    ADD_BYTES(&b, "VEC4", 0, 1, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0);
    ADD_FLOATS(&b, "VEC4", 0.5F, 0.5F, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0);
    ADD_BYTES(&b, "SCALAR", 0, 1, 2);
    ADD_FLOATS(&b, "SCALAR", 0, 1);
    ADD_FLOATS(&b, "VEC3", 0, 0, 0, 1, 0, 0);
    ADD_FLOATS(&b, "MAT4", SHIFT(0, 0, 0), SHIFT(1, 0, 0));
    add_accessor_json(&b,
                      "'componentType':5126,'type':'VEC3','count':3,'sparse':{'count':2,"
                      "'indices':{'bufferView':4,'componentType':5121},'values':{'bufferView':6}}");
    /* From 9 on, for the faults to point at. */
    ADD_BYTES(&b, "SCALAR", 0, 1, 3);
    ADD_FLOATS(&b, "SCALAR", 1, 0);
    ADD_FLOATS(&b, "SCALAR", 0, 1e6F);
    ADD_FLOATS(&b, "VEC3", 0, 0, 0, 0, NAN, 0, 0, 0, 0);
    add_accessor_json(&b, "'componentType':5126,'type':'VEC3','count':2000000000");
    add_accessor_json(&b, "'componentType':5126,'type':'SCALAR','count':0");
    ADD_FLOATS(&b, "VEC4", 1, 0, 0, 0, 1, 0, 0, 0, NAN, 0, 0, 0);
    ADD_FLOATS(&b, "VEC4", -1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0);
    return save_gltf(
        &b, name,
        "'nodes':[{'children':[1]},{'scale':[1,1,1]},{'mesh':0,'skin':0}],\n"
        "'skins':[{'joints':[0,1],'inverseBindMatrices':7}],\n"
        "'materials':[{'alphaMode':'MASK','normalTexture':{'index':0}}],'textures':[{'source':0}],"
        "'images':[{'uri':'data:,none'}],\n"
        "'meshes':[{'primitives':[{'attributes':{" TRIANGLE ",'JOINTS_0':2,'WEIGHTS_0':3},"
        "'indices':4,'material':0,'targets':[{'POSITION':8}]}]}],\n"
        "'animations':[{'samplers':[{'input':5,'output':6},{'input':5,'output':5}],'channels':["
        "{'sampler':0,'target':{'node':1,'path':'translation'}},"
        "{'sampler':1,'target':{'node':2,'path':'weights'}}]}]");
}

static const char *save_edited(const char *old, const char *replacement) {
    return edit_gltf(save_sample("sound.gltf"), old, replacement);
}

static void damage_is_named(void **state) {
    (void)state;
    static const char *const faults[][3] = {
        {"'children':[1]", "'children':[3]",
         "line 2, nodes[0].children[0]: index 3 is out of range"},
        {"'scale':[1,1,1]", "'children':[0]", "nodes[0]: is its own ancestor"},
        {"'skin':0", "'children':[1]", "nodes[2].children[0]: node 1 is already a child of node 0"},
        {"[1,1,1]", "[1,1e99,1]", "nodes[1].scale[1]: should be a finite number"},
        {"[1,1,1]", "[1,1]", "nodes[1].scale: should be an array of 3 numbers"},
        {"'mesh':0", "'mesh':-1", "nodes[2].mesh: should be a whole number"},
        {"'mesh':0", "'mesh':0.5", "nodes[2].mesh: should be a whole number"},
        {"'joints':[0,1]", "'joints':[0]", "nodes[2]: its mesh is weighted to joint 1"},
        {"'joints':[0,1]", "'joints':[0,1,2]", "line 3, skins[0]: has 3 joints, but only 2"},
        {"'MASK'", "'\\u001b[2J'", "line 4, materials[0].alphaMode: \"?[2J\" is not one of"},
        {"'images':[", "'images':[7,", "images[0]: should be an object, not a number"},
        {"data:,none", "data:;base64,a*b", "images[0].uri: the data URI is not valid base64"},
        {"'indices':4", "'indices':9", "accessors[9]: element 2 names vertex 3, of only 3"},
        {"'indices':4", "'indices':5", "accessors[5]: holds indices, so it needs an unsigned type"},
        {"'indices':4", "'mode':7", "line 5, meshes[0].primitives[0]: 7 is not a mode"},
        {"'POSITION':0", "'POSITION':3", "accessors[3]: is of type VEC4, where VEC3 is needed"},
        {"'POSITION':0", "'POSITION':12", "accessors[12]: element 1 is not a finite number"},
        {"'NORMAL':1", "'NORMAL':6", "accessors[6]: has 2 elements, for a primitive of 3"},
        {"'POSITION':8", "'POSITION':6", "accessors[6]: has 2 elements, for a primitive of 3"},
        {"'POSITION':8", "'POSITION':3", "accessors[3]: is of type VEC4, where VEC3 is needed"},
        {"'primitives':[",
         "'primitives':[{'attributes':{'POSITION':0},'targets':[{'POSITION':99}]},",
         "targets[0].POSITION: index 99 is out of range"},
        {"[1,1,1]", "[1,3.4028236e38,1]", "nodes[1].scale[1]: should be a finite number"},
        {",'WEIGHTS_0':3", "", "attributes: has no \"WEIGHTS_0\""},
        {"'input':5", "'input':10", "accessors[10]: key 1 is earlier than the one before it"},
        {"'output':6", "'output':0", "samplers[0]: its 2 keys need 2 values, but it has 3"},
        {"'sampler':1", "'sampler':2", "line 6, animations[0].channels[1].sampler: index 2"},
        {"'count':3", "'count':2000000000",
         "accessors[0]: 2000000000 elements from byte 0 do not fit"},
        {"5126", "5124", "accessors[0]: 5124 is not a component type"},
        {"'bufferView':4,'componentType':5121}",
         "'bufferView':8,'byteOffset':1,'componentType':5121}",
         "accessors[8].sparse: replaces element 3, of only 3"},
        {"'byteOffset':0", "'byteOffset':2147483647", "bufferViews[0]: ends at byte 2147483683"},
        {"'byteOffset':0", "'byteStride':4",
         "accessors[0]: has elements of 12 bytes, but a stride of 4"},
        {"'nodes'", "'scenes':[{'nodes':[3]}],'nodes'",
         "scenes[0].nodes[0]: index 3 is out of range"},
        {"'mesh':0", "'mesh':3e9", "nodes[2].mesh: should be a whole number"},
        {"'input':5", "'input':14", "accessors[14]: has no keys"},
        {"'output':5", "'output':6", "accessors[6]: is of type VEC3, where SCALAR is needed"},
        {"'output':6", "'output':12", "accessors[12]: element 1 is not a finite number"},
        {"'NORMAL':1", "'NORMAL':12", "accessors[12]: element 1 is not a finite number"},
        {"'POSITION':8", "'POSITION':12", "accessors[12]: element 1 is not a finite number"},
        {"'WEIGHTS_0':3", "'WEIGHTS_0':15", "accessors[15]: element 2 is not a finite number"},
        {"'JOINTS_0':2", "'JOINTS_0':16", "accessors[16]: element 0 names a joint out of range"},
        {"4,'componentType':5121}", "4,'componentType':5120}",
         "sparse.indices: holds indices, so it needs an unsigned type"},
        {"data:,none", "data:none", "images[0].uri: the data URI has no comma"},
        {"'uri':'data:app", "'x':'", "buffers[0]: has no \"uri\""},
        {"'version'", "'edition'", "is JSON but not glTF"},
        {"'uri':'data:app", "'uri':'data:;base64,','x':'", "which has only 0"},
        {"{'node':1,'path':'translation'}", POINTER("/nodes/3/scale"), "pointer: index 3 is out"},
        {"'alphaMode':'MASK'", "'occlusionTexture':{'index':0,'texCoord':-1}", "texCoord: should"},
        {"'alphaMode':'MASK'", "'occlusionTexture':{'index':1}", "index 1 is out of range"},
        {"'alphaMode':'MASK'", "'occlusionTexture':{'index':0,'strength':''}", "strength: should"},
        {"'alphaMode':'MASK'", "'pbrMetallicRoughness':{'metallicRoughnessTexture':1}",
         "metallicRoughnessTexture: should be an object"},
    };
    for (int i = 0; i < LMB_COUNT_OF(faults); i++) {
        check_refused(save_edited(faults[i][0], faults[i][1]), LMB_ERROR_DAMAGED, faults[i][2]);
    }
    check_refused(save_edited("'uri':'data:app", "'uri':'gone.bin','x':'"), LMB_ERROR_FILE,
                  "buffers[0].uri: cannot open \"gone.bin\"");
}

static void versions_and_extensions_are_named(void **state) {
    (void)state;
    check_refused(save_edited("2.0", "1.0"), LMB_ERROR_UNSUPPORTED, "is glTF 1");
    check_refused(save_json("old.gltf", "{'nodes':{'a':{}}}"), LMB_ERROR_UNSUPPORTED, "is glTF 1");
    check_refused(write_scratch("old.glb", (const uint32_t[]){GLB_MAGIC, 1, 20, 0, 0}, 20),
                  LMB_ERROR_UNSUPPORTED, "is glTF 1");
    check_refused(write_scratch("new.glb", (const uint32_t[]){GLB_MAGIC, 3, 20, 0, 0}, 20),
                  LMB_ERROR_UNSUPPORTED, "byte 4: is a .glb of version 3");
    check_refused(save_edited("2.0", "3.0"), LMB_ERROR_UNSUPPORTED, "needs glTF 3.0");
    check_refused(save_edited("2.0'", "2.1','minVersion':'2.1'"), LMB_ERROR_UNSUPPORTED,
                  "needs glTF 2.1");
    check_refused(
        save_edited("'nodes'", "'extensionsRequired':['KHR_texture_transform','ACME_fur'],'nodes'"),
        LMB_ERROR_UNSUPPORTED, "needs the extension ACME_fur");
    test_source test;
    lmb_source_release(read_source(
        &test,
        save_edited("2.0'}", "2.1'},'extensionsUsed':['ACME_fur','EXT_mesh_gpu_instancing']")));
    assert_contains(test.warnings.text, "EXT_mesh_gpu_instancing is not read");
}

static void broken_containers_are_named(void **state) {
    (void)state;
    const lmb_bytes file = read_whole_file(save_sample("sound.glb"));
    check_refused(write_scratch("a.glb", file.data, 10), LMB_ERROR_DAMAGED, "cut off at byte 10");
    check_refused(write_scratch("b.glb", file.data, 500), LMB_ERROR_DAMAGED, "cut off at byte 500");
    check_refused(write_scratch("c.glb",
                                (const uint32_t[]){GLB_MAGIC, 2, 20, UINT32_MAX, GLB_JSON_CHUNK},
                                20),
                  LMB_ERROR_DAMAGED, "byte 12: a chunk of 4294967295 bytes");
    check_refused(
        write_scratch("d.glb", (const uint32_t[]){GLB_MAGIC, 2, 20, 0, GLB_BINARY_CHUNK}, 20),
        LMB_ERROR_DAMAGED, "no chunk of JSON");
}

static void limits_are_kept(void **state) {
    (void)state;
    check_refused(save_edited("'POSITION':0", "'POSITION':13"), LMB_ERROR_LIMIT,
                  "accessors[13]: unpacks to more than");
    check_refused(save_edited("'input':5", "'input':11"), LMB_ERROR_LIMIT,
                  "limit of 36000 seconds");
    gltf_builder b = start_triangle();
    check_refused(save_repeated(&b, "'nodes':[", "{}", 65536, "]"), LMB_ERROR_LIMIT,
                  "65535 joints");
    b = start_triangle();
    check_refused(save_repeated(&b, "'nodes':[{", "'a':0", 1000, "}]"), LMB_ERROR_LIMIT,
                  "256 members");
}

/* A little JSON can name the same data over and over. */
static void repetition_is_limited(void **state) {
    (void)state;
    gltf_builder b = {0};
    add_accessor_json(&b, "'componentType':5126,'type':'VEC3','count':90000");
    check_refused(
        save_repeated(&b, "'meshes':[{'primitives':[{'attributes':{'POSITION':0}}]}],'nodes':[",
                      "{'mesh':0}", 1000, "]"),
        LMB_ERROR_LIMIT, "unpacks to more than");
    b = (gltf_builder){0};
    add_accessor_json(&b, "'componentType':5126,'type':'VEC3','count':90000");
    add_accessor_json(&b, "'componentType':5126,'type':'SCALAR','count':90000");
    check_refused(
        save_repeated(
            &b, "'nodes':[{}],'animations':[{'samplers':[{'input':1,'output':0}],'channels':[",
            "{'sampler':0,'target':{'node':0,'path':'scale'}}", 1000, "]}]"),
        LMB_ERROR_LIMIT, "unpacks to more than");
}

/* Reads and writes. Either may fail, but must say why and leak nothing. */
static lmb_status read_and_write(lmb_bytes bytes, counting_allocator *counter) {
    test_source test;
    lmb_source *source = start_source(&test, "model.gltf");
    test.desc.allocator = allocator_from(counter);
    lmb_buffer file = {.allocator = &test.desc.allocator};
    const bool ok = lmb_import_source(source, &bytes, &test.desc) && lmb_write_glb(source, &file);
    lmb_buffer_release(&file);
    lmb_source_release(source);
    assert_true(ok || test.error.code != LMB_OK);
    assert_int_equal(counter->live_bytes, 0);
    return ok ? LMB_OK : test.error.code;
}

static void every_allocation_may_fail(void **state) {
    (void)state;
    test_source test;
    write_glb(read_source(&test, save_sample("sound.gltf"))); /* both try every failure */
    assert_int_equal(test.source.clips->track_count, 2);
    lmb_source_release(&test.source);
}

static void cut_and_changed_bytes_do_no_harm(void **state) {
    (void)state;
    test_random random = {2};
    for (int is_binary = 0; is_binary < 2; is_binary++) {
        const lmb_bytes file = read_whole_file(save_sample(is_binary ? "sound.glb" : "sound.gltf"));
        for (size_t size = 0; size < file.size; size += 7) {
            assert_int_equal(read_and_write((lmb_bytes){file.data, size}, &(counting_allocator){0}),
                             LMB_ERROR_DAMAGED);
        }
        uint8_t changed[4096];
        assert_true(file.size <= sizeof changed);
        for (int i = 0; i < 1500; i++) {
            memcpy(changed, file.data, file.size);
            changed[random_int(&random, (int)file.size)] =
                (uint8_t)(i % 2 ? '0' + random_int(&random, 10) : random_int(&random, 256));
            read_and_write((lmb_bytes){changed, file.size}, &(counting_allocator){0});
        }
    }
}

/* The JSON is padded with zeros, and a chunk of another kind and a second one of JSON follow it. */
static void spare_chunks_are_passed_over(void **state) {
    (void)state;
    static const struct {
        uint32_t head[5];
        char json[56];
        uint32_t spare[5];
    } file = {{GLB_MAGIC, 2, sizeof file, sizeof file.json, GLB_JSON_CHUNK},
              "{\"asset\":{\"version\":\"2.0\"},\"nodes\":[{\"name\":\"a\"}]}",
              {0, 0x12345678, 4, GLB_JSON_CHUNK, 0x20207D7B}};
    test_source test;
    assert_string_equal(
        read_source(&test, write_scratch("spare.glb", &file, sizeof file))->joints->name, "a");
    lmb_source_release(&test.source);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(damage_is_named),
        cmocka_unit_test(versions_and_extensions_are_named),
        cmocka_unit_test(broken_containers_are_named),
        cmocka_unit_test(limits_are_kept),
        cmocka_unit_test(repetition_is_limited),
        cmocka_unit_test(every_allocation_may_fail),
        cmocka_unit_test(cut_and_changed_bytes_do_no_harm),
        cmocka_unit_test(spare_chunks_are_passed_over),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

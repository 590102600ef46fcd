/* What only the original holds goes from glTF to glTF, and stays right through edits. */
#include "formats/gltf/gltf.h"
#include "gltf/builder.h"
#include "gltf/written.h"
#include "source/drop.h"
#include "source/edit/cut.h"
#include "source/merge.h"

#include <stdio.h>
#include <string.h>

/* A sword and a body, with a material, a texture and an image each, and a camera. Accessor 2 is the
 * sword's alone, 3 has times, 4 goes from 0 to (2, 4, 6), and 5 is two booleans. */
static const char *save_knight(const char *more) {
    gltf_builder b = start_triangle();
    ADD_FLOATS(&b, "VEC3", 7, 0, 0, 0, 7, 0, 0, 0, 7);
    ADD_FLOATS(&b, "SCALAR", 0, 2);
    ADD_FLOATS(&b, "VEC3", 0, 0, 0, 2, 4, 6);
    ADD_BYTES(&b, "SCALAR", 1, 0);
    char json[4000];
    snprintf(
        json, sizeof json,
        "'nodes':[{'name':'sword','mesh':0},{'name':'body','mesh':1,'extras':{'id':"
        "12345678901234567}},"
        "{'camera':0,'translation':[0,0,5]}],'scenes':[{'nodes':[0,1,2]}],"
        "'cameras':[{'type':'perspective','perspective':{'yfov':1,'znear':0.25}}],"
        "'meshes':[{'name':'Cube','primitives':[{'attributes':{'POSITION':2},'material':0}]},"
        "{'primitives':[{'attributes':{" TRIANGLE
        ",'_HEAT':1},'material':1,'targets':[{'POSITION':0}]},"
        "{'mode':0,'attributes':{'POSITION':0},'targets':[{'POSITION':0}]}]}],"
        "'materials':[{'name':'steel','emissiveTexture':{'index':0}},{'name':'skin','extensions':"
        "{'KHR_materials_clearcoat':{'clearcoatTexture':{'index':1}}}}],"
        "'textures':[{'source':0},{'extensions':{'KHR_texture_basisu':{'source':1}}}],"
        "'images':[{'uri':'data:,%%89PNG'},{'uri':'data:,%%ABKTX%%2020'}],"
        "'animations':[{'name':'glow','extras':{'take':3},'samplers':[{'input':3,'output':4},"
        "{'input':3,'output':5,'interpolation':'STEP'}],'channels':["
        "{'sampler':0,'target':" POINTER(
            "/materials/0/emissiveFactor") "},"
                                           "{'sampler':0,'target':" POINTER(
                                               "/materials/1/emissiveFactor") "},"
                                                                              "{'sampler':0,'"
                                                                              "target':{'node':2,'"
                                                                              "path':'translation'}"
                                                                              "},"
                                                                              "{'sampler':1,'"
                                                                              "target':" POINTER(
                                                                                  "/nodes/1/"
                                                                                  "extensions/"
                                                                                  "KHR_node_"
                                                                                  "visibility/"
                                                                                  "visible") "}]}]%"
                                                                                             "s",
        more);
    return save_gltf(&b, "knight.gltf", json);
}

static void an_added_clip_changes_nothing_else(void **state) {
    (void)state;
    conversion test;
    lmb_source *source =
        read_source(&test.before, save_knight(",'extensions':{'ACME_hit':{'mesh':1}}"));
    const lmb_curve rise = {LMB_CHANNEL_TRANSLATION, LMB_INTERPOLATION_LINEAR, 1,
                            (const float[]){0}, (const float[]){0, 1, 0}};
    assert_true(lmb_source_add_track(source, lmb_source_add_clip(source, "rise"), 1, rise));
    lmb_source *copy = convert(&test);
    assert_string_equal(test.before.warnings.text, "");
    expect(copy, "nodes/1", "{'name':'body','mesh':1,'extras':{'id':12345678901234567}}");
    expect(copy, "meshes/0/name", "'Cube'");
    expect(copy, "meshes/1/primitives/0/attributes", "{" TRIANGLE ",'_HEAT':1}");
    expect(copy, "meshes/1/primitives/1/mode", "0");
    expect(copy, "cameras/0/perspective", "{'yfov':1,'znear':0.25}");
    expect(copy, "materials/2", "null");
    expect(copy, "images/1/mimeType", "'image/ktx2'");
    expect(copy, "extensions", "{'ACME_hit':{'mesh':1}}");
    expect(copy, "animations/0/samplers/0", "{'input':3,'output':4}");
    expect(copy, "animations/1/channels/0/target", "{'node':1,'path':'translation'}");
    finish(&test);
}

static void a_dropped_mesh_takes_its_data_and_the_indices_follow(void **state) {
    (void)state;
    conversion test;
    assert_true(
        lmb_source_drop_meshes(read_source(&test.before, save_knight("")), (const bool[8]){true}));
    lmb_source *copy = convert(&test);
    expect(copy, "nodes/0", "{'name':'sword'}");
    expect(copy, "nodes/1/mesh", "0");
    expect(copy, "meshes/0/primitives/0/material", "0");
    expect(copy, "materials",
           "[{'name':'skin','extensions':{'KHR_materials_clearcoat':{'clearcoatTexture':{'index':0}"
           "}}}]");
    expect(copy, "textures", "[{'extensions':{'KHR_texture_basisu':{'source':0}}}]");
    expect(copy, "images/1", "null");
    expect(copy, "accessors/5", "null");
    expect(copy, "animations/0/channels/0/target", POINTER("/materials/0/emissiveFactor"));
    expect(copy, "animations/0/channels/1/target/node", "2");
    EXPECT_FLOATS(copy, "animations/0/samplers/0/output", 0, 0, 0, 2, 4, 6);
    finish(&test);
}

static void vrm_follows_a_dropped_mesh(void **state) {
    (void)state;
    conversion test;
    const char *path = save_knight(
        ",'extensions':{'VRM':{'meta':{'texture':1},'firstPerson':{'meshAnnotations':[{'mesh':0}]},"
        "'blendShapeMaster':{'blendShapeGroups':[{'binds':[{'mesh':0},{'mesh':1,'index':0}]}]},"
        "'materialProperties':[{'name':'steel','textureProperties':{'_MainTex':0}},{'name':'skin',"
        "'textureProperties':{'_MainTex':1}}]},'VRMC_vrm':{'meta':{'thumbnailImage':1},'"
        "expressions':"
        "{'preset':{'aa':{'morphTargetBinds':[{'node':0},{'node':1}],'materialColorBinds':[{'"
        "material'"
        ":0}],'textureTransformBinds':[{'material':1}]}}}}}");
    assert_true(lmb_source_drop_meshes(read_source(&test.before, path), (const bool[8]){true}));
    lmb_source *copy = convert(&test);
    expect(copy, "extensions/VRM",
           "{'meta':{'texture':0},'firstPerson':{'meshAnnotations':[]},'blendShapeMaster':{'"
           "blendShapeGroups'"
           ":[{'binds':[{'mesh':0,'index':0}]}]},'materialProperties':[{'name':'skin','"
           "textureProperties':{'_MainTex':0}}]}");
    expect(copy, "extensions/VRMC_vrm",
           "{'meta':{'thumbnailImage':0},'expressions':{'preset':{'aa':{'morphTargetBinds':[{'node'"
           ":1}],"
           "'textureTransformBinds':[{'material':0}]}}}}");
    finish(&test);
}

static void an_unknown_extension_stays_while_it_is_safe(void **state) {
    (void)state;
    conversion test;
    const char *path =
        save_knight(",'extensionsUsed':['ACME_hit','ACME_note'],'extensions':{'ACME_hit':"
                    "{'shape':1},'ACME_note':{'text':'hi','mass':1.5,'year':1999}}");
    assert_true(lmb_source_drop_meshes(read_source(&test.before, path), (const bool[8]){true}));
    lmb_source *copy = convert(&test);
    expect(copy, "extensions", "{'ACME_note':{'text':'hi','mass':1.5,'year':1999}}");
    expect(copy, "extensionsUsed", "['ACME_note']");
    assert_int_equal(test.before.warnings.count, 1);
    assert_contains(test.before.warnings.text, "ACME_hit is left out");
    finish(&test);
}

static void cameras_and_materials_follow_a_cut(void **state) {
    (void)state;
    conversion test;
    lmb_source *source = read_source(&test.before, save_knight(""));
    assert_true(lmb_cut_clip(source, source->clips, 1, 2));
    source->clips->looping = LMB_LOOPING_ONCE;
    source->clips->events = &(lmb_source_event){"flash", 0.5F};
    source->clips->event_count = 1;
    lmb_source *copy = convert(&test);
    EXPECT_FLOATS(copy, "animations/0/samplers/0/input", 0, 1);
    EXPECT_FLOATS(copy, "animations/0/samplers/1/output", 1, 2, 3, 2, 4, 6);
    EXPECT_FLOATS(copy, "animations/0/samplers/2/output", 1, 2, 3, 2, 4, 6);
    expect_data(copy, "animations/0/samplers/3/output", "\1", 2);
    expect(copy, "animations/0/extras",
           "{'take':3,'loop':false,'events':[{'name':'flash','time':0.5}]}");
    assert_true(copy->clips->looping == LMB_LOOPING_ONCE && copy->clips->event_count == 1);
    finish(&test);
}

static void a_clip_from_another_file_brings_its_extras(void **state) {
    (void)state;
    conversion test;
    test_source other;
    lmb_source *source = read_source(&test.before, save_knight(""));
    read_source(&other, save_knight(""))->clips->looping = LMB_LOOPING_CYCLE;
    assert_true(lmb_source_merge_clips(source, &other.source));
    lmb_source_release(&other.source);
    expect(convert(&test), "animations/1/extras", "{'take':3,'loop':true}");
    finish(&test);
}

static void all_lengths_follow_the_scale(void **state) {
    (void)state;
    conversion test;
    lmb_source *source =
        read_source(&test.before,
                    save_knight(",'extensions':{'VRMC_springBone':{'colliders':[{'node':1,'shape':"
                                "{'sphere':{'offset':[0,1,0],'radius':0.25}}}]}}"));
    source->scaled_by = 2;
    source->rotated_by = (lmb_quat){0, 1, 0, 0};
    lmb_source *copy = convert(&test);
    expect(copy, "nodes/2", "{'camera':0,'translation':[0,0,-10],'rotation':[0,1,0,0]}");
    expect(copy, "cameras/0/perspective", "{'yfov':1,'znear':0.5}");
    expect(copy, "extensions/VRMC_springBone/colliders/0/shape/sphere",
           "{'offset':[0,2,0],'radius':0.5}");
    EXPECT_FLOATS(copy, "meshes/1/primitives/1/attributes/POSITION", 2, 0, 0, 0, 2, 0, 0, 0, 2);
    EXPECT_FLOATS(copy, "meshes/1/primitives/0/targets/0/POSITION", 2, 0, 0, 0, 2, 0, 0, 0, 2);
    EXPECT_FLOATS(copy, "animations/0/samplers/2/output", 0, 0, 0, -4, 8, -12);
    EXPECT_FLOATS(copy, "animations/0/samplers/0/output", 0, 0, 0, 2, 4, 6);
    finish(&test);
}

/* The triangle is (2, 0, 0), so vertex 1 is of no use. */
static void new_weights_go_among_the_old_attributes(void **state) {
    (void)state;
    gltf_builder b = start_triangle();
    ADD_BYTES(&b, "VEC4", 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0);
    ADD_FLOATS(&b, "VEC4", 0.25F, 0.75F, 0, 0, 0.5F, 0.5F, 0, 0, 0.75F, 0.25F, 0, 0);
    ADD_BYTES(&b, "SCALAR", 2, 0, 0);
    conversion test;
    lmb_source *source =
        read_source(&test.before, save_gltf(&b, "skin.gltf",
                                            "'nodes':[{'mesh':0,'skin':0},{'children':[2]},{}],'"
                                            "skins':[{'joints':[1,2]}],'meshes':[{'primitives':"
                                            "[{'indices':4,'attributes':{" TRIANGLE
                                            ",'JOINTS_0':2,'WEIGHTS_0':3,'_HEAT':1}}]}]"));
    expect_data(convert(&test), "meshes/0/primitives/0/attributes/JOINTS_0",
                "\0\1\0\0\0\1\0\0\0\1\0", 12);
    lmb_source_release(&test.after.source);
    source->meshes->influence_starts = (const uint32_t[]){0, 1, 2};
    source->meshes->influences = (const lmb_influence[]){{1, 1}, {0, 1}};
    lmb_source *copy = convert(&test);
    expect_data(copy, "meshes/0/primitives/0/attributes/JOINTS_0", "\1\0\0\0\0\0\0\0\0\0\0", 12);
    EXPECT_FLOATS(copy, "meshes/0/primitives/0/attributes/WEIGHTS_0", 1, 0, 0, 0, 1, 0, 0, 0, 1, 0,
                  0, 0);
    expect(copy, "meshes/0/primitives/0/attributes/_HEAT", "1");
    finish(&test);
}

static void a_dropped_clip_leaves_a_view_that_it_shared(void **state) {
    (void)state;
    gltf_builder b = {0};
    add_view(&b, (const float[]){0, 1, 1, 1, 1, 2, 2, 2, 3, 3, 3, 4, 4, 4}, 14 * sizeof(float));
    add_accessor_json(&b, "'bufferView':0,'componentType':5126,'count':2,'type':'SCALAR'");
    for (int offset = 8; offset <= 32; offset += 24) {
        add_accessor_json(
            &b, "'bufferView':0,'byteOffset':%d,'componentType':5126,'count':2,'type':'VEC3'",
            offset);
    }
#define SWELL(output)                                                                              \
    "{'samplers':[{'input':0,'output':" #output                                                    \
    "}],'channels':[{'sampler':0,'target':{'node':0,'path':'scale'}}]}"
    conversion test;
    lmb_source_drop_clip(read_source(&test.before, save_gltf(&b, "shared.gltf",
                                                             "'nodes':[{}],'animations':[" SWELL(
                                                                 1) "," SWELL(2) "]")),
                         0);
    lmb_source *copy = convert(&test);
    EXPECT_FLOATS(copy, "animations/0/samplers/0/output", 3, 3, 3, 4, 4, 4);
    expect(copy, "buffers", "[{'byteLength':32}]");
    finish(&test);
}

static void another_format_is_told_what_it_loses(void **state) {
    (void)state;
    test_source test;
    lmb_source *source = read_source(
        &test, save_knight(",'extensionsUsed':['KHR_materials_clearcoat','KHR_texture_basisu']"));
    assert_true(lmb_warn_of_glb_only(source, ".m3d"));
    assert_contains(test.warnings.text, "out: cameras, extras, KHR_materials_clearcoat, _HEAT\n");
    assert_contains(test.warnings.text, "has points, lines or empty parts");
    lmb_source_release(source);
}

/* glTF allows a stride only in a view of vertices. */
static void expect_view(lmb_source *source, const char *accessor, const char *target,
                        const char *stride) {
    expect_in_view(source, accessor, "target", target);
    expect_in_view(source, accessor, "byteStride", stride);
}

/* The mannequin is 1.8 m tall, and its rotations are rounded to 16 bits. */
static void compression_keeps_the_poses_in_fewer_bytes(void **state) {
    (void)state;
    conversion test;
    lmb_source *source = read_source(&test.before, "mannequin");
    lmb_buffer plain = {0};
    lmb_buffer packed = {0};
    assert_true(lmb_write_glb(source, &plain) && lmb_write_compressed_glb(source, &packed));
    assert_true(packed.size < plain.size * 3 / 4);
    lmb_source *copy =
        read_source(&test.after, write_scratch("packed.glb", packed.data, packed.size));
    expect(copy, "extensionsRequired", "['EXT_meshopt_compression']");
    expect_view(copy, "meshes/0/primitives/0/attributes/POSITION", "34962", "12");
    expect_view(copy, "meshes/0/primitives/0/indices", "34963", "null");
    expect_view(copy, "animations/0/samplers/0/output", "null", "null");
    for (int clip = 0; clip < source->clip_count; clip++) {
        int count = 0;
        int copied_count = 0;
        const lmb_vec3 *points = pose_source(&source->arena, source, clip, 0.3F, &count);
        const lmb_vec3 *copied = pose_source(&source->arena, copy, clip, 0.3F, &copied_count);
        assert_int_equal(copied_count, count);
        for (int i = 0; i < count; i++) {
            assert_vec3_near(copied[i], points[i], 2e-4);
        }
    }
    lmb_buffer_release(&plain);
    lmb_buffer_release(&packed);
    finish(&test);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_added_clip_changes_nothing_else),
        cmocka_unit_test(a_dropped_mesh_takes_its_data_and_the_indices_follow),
        cmocka_unit_test(vrm_follows_a_dropped_mesh),
        cmocka_unit_test(an_unknown_extension_stays_while_it_is_safe),
        cmocka_unit_test(cameras_and_materials_follow_a_cut),
        cmocka_unit_test(a_clip_from_another_file_brings_its_extras),
        cmocka_unit_test(all_lengths_follow_the_scale),
        cmocka_unit_test(new_weights_go_among_the_old_attributes),
        cmocka_unit_test(a_dropped_clip_leaves_a_view_that_it_shared),
        cmocka_unit_test(another_format_is_told_what_it_loses),
        cmocka_unit_test(compression_keeps_the_poses_in_fewer_bytes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

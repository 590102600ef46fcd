/* Which parts of an original are written anew after an edit, and which stay as they were. */
#include "formats/gltf/gltf.h"
#include "gltf/arm.h"
#include "gltf/builder.h"
#include "gltf/written.h"
#include "source/drop.h"
#include "source/edit/retime.h"
#include "source/evaluate.h"

#include <stdio.h>

#define SAMPLER "animations/0/samplers/0"
#define GREY_TGA "%00%00%02%00%00%00%00%00%00%00%00%00%01%00%01%00%18%00aaa"

static lmb_source *open_scene(conversion *test, const char *members) {
    gltf_builder b = start_keyed_triangle();
    return read_source(&test->before, save_gltf(&b, "scene.gltf", members));
}

static void a_node_is_written_anew_only_if_it_has_changed(void **state) {
    (void)state;
#define SAVED "{'name':'a','matrix':[1,0,0,0,0,1,0,0,0,0,1,0,1,2,3,1]}"
    static const struct {
        lmb_transform rest;
        const char *json;
    } cases[] = {{{{1, 2, 3}, {0, 0, 0, 1}, {1, 1, 1}}, SAVED},
                 {{{0, 2, 3}, {0, 0, 0, 1}, {1, 1, 1}}, "{'name':'a','translation':[0,2,3]}"},
                 {{{1, 0, 3}, {0, 0, 0, 1}, {1, 1, 1}}, "{'name':'a','translation':[1,0,3]}"},
                 {{{1, 2, 0}, {0, 0, 0, 1}, {1, 1, 1}}, "{'name':'a','translation':[1,2,0]}"},
                 {{{1, 2, 3}, {0, 0, 0, 1}, {1, 1, 2}},
                  "{'name':'a','translation':[1,2,3],'scale':[1,1,2]}"},
                 {{{1, 2, 3}, {0, 0, 2, 0}, {1, 1, 1}},
                  "{'name':'a','translation':[1,2,3],'rotation':[0,0,1,0]}"}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        conversion test;
        open_scene(&test, "'nodes':[" SAVED "]")->joints->rest = cases[i].rest;
        expect(convert(&test), "nodes/0", cases[i].json);
        finish(&test);
    }

    /* glTF animates no node that has a matrix. */
    conversion test;
    lmb_source *source = open_scene(&test, "'nodes':[" SAVED "]");
    assert_non_null(lmb_source_add_clip(source, "still"));
    expect(convert(&test), "nodes/0", "{'name':'a','translation':[1,2,3]}");
    finish(&test);
}

static void a_rotation_turns_every_root_but_that_of_a_skinned_mesh(void **state) {
    (void)state;
    static const lmb_quat halves[] = {{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}};
    static const char *const turned[] = {"[1,0,0,0]", "[0,1,0,0]", "[0,0,1,0]"};
    for (int i = 0; i < LMB_COUNT_OF(halves); i++) {
        conversion test;
        open_scene(&test, "'scenes':[{'nodes':[0]},{'nodes':[1,2,3]}],'skins':[{'joints':[0]}],"
                          "'nodes':[{},{'mesh':0,'skin':0},{'mesh':0,'skin':0,'children':[4]},"
                          "{'camera':0},{'camera':0}],'cameras':[{}]," TRIANGLE_MESH)
            ->rotated_by = halves[i];
        lmb_source *copy = convert(&test);
        expect(copy, "nodes/3/rotation", turned[i]);
        expect(copy, "nodes/4/rotation", "null");
        finish(&test);
    }
}

static void a_scale_reaches_binds_instances_and_lights(void **state) {
    (void)state;
    conversion test;
    open_scene(
        &test,
        "'nodes':[{'extensions':{'EXT_mesh_gpu_instancing':{'attributes':{'TRANSLATION':4}}}},"
        "{'extensions':{'EXT_mesh_gpu_instancing':{'attributes':{'TRANSLATION':99}}}}],"
        "'skins':[{'joints':[0],'inverseBindMatrices':6}],"
        "'extensionsUsed':['KHR_lights_punctual','ACME_fur'],"
        "'extensions':{'KHR_lights_punctual':{'lights':[{'range':5,'intensity':5}]}}")
        ->scaled_by = 2;
    lmb_source *copy = convert(&test);
    EXPECT_FLOATS(copy, "skins/0/inverseBindMatrices", SHIFT(2, 4, 6));
    EXPECT_FLOATS(copy, "nodes/0/extensions/EXT_mesh_gpu_instancing/attributes/TRANSLATION", 0, 0,
                  0, 4, 8, 12);
    expect(copy, "extensions/KHR_lights_punctual/lights/0", "{'range':10,'intensity':5}");
    assert_int_equal(test.before.warnings.count, 1);
    assert_contains(test.before.warnings.text, "extension ACME_fur, so no length in it is scaled");
    finish(&test);
}

static void a_channel_stays_until_its_track_differs(void **state) {
    (void)state;
    const lmb_channel channel = LMB_CHANNEL_TRANSLATION;
    const float *values = (const float[]){0, 0, 0, 2, 4, 6, 2, 4, 6};
    const lmb_curve curves[] = {
        {channel, LMB_INTERPOLATION_LINEAR, 2, (const float[]){0, 2}, values},
        {channel, LMB_INTERPOLATION_STEP, 2, (const float[]){0, 2}, values},
        {channel, LMB_INTERPOLATION_LINEAR, 3, (const float[]){0, 1, 2}, values},
        {channel, LMB_INTERPOLATION_LINEAR, 2, (const float[]){1, 2}, values},
        {channel, LMB_INTERPOLATION_LINEAR, 2, (const float[]){0, 2}, values + 1}};
    for (int i = 0; i < LMB_COUNT_OF(curves); i++) {
        conversion test;
        lmb_source *source = open_scene(
            &test, "'nodes':[{}],'animations':[{'channels':[" CHANNEL(
                       0, 0, "translation") "],'samplers':[{'input':2,'output':4,'extras':1}]}]");
        source->clips->tracks->curve = curves[i];
        lmb_source *copy = convert(&test);
        expect(copy, SAMPLER "/extras", i == 0 ? "1" : "null");
        expect(copy, "animations/0/samplers/1", "null");
        for (int step = 0; step <= 4; step++) {
            lmb_transform poses[2];
            lmb_source_sample(source, source->clips, (float)step / 2, &poses[0], NULL);
            lmb_source_sample(copy, copy->clips, (float)step / 2, &poses[1], NULL);
            assert_vec3_near(poses[1].translation, poses[0].translation, 0);
        }
        finish(&test);
    }
}

static void a_clip_keeps_its_length_when_its_longest_track_goes(void **state) {
    (void)state;
    conversion test;
    lmb_source *source = open_scene(
        &test,
        "'nodes':[{}],'animations':[{'samplers':[{'input':3,'output':4},{'input':2,'output':4}],"
        "'channels':[" CHANNEL(0, 0, "translation") "," CHANNEL(1, 0, "scale") "]}]");
    source->clips->track_count = 1;
    lmb_source *copy = convert(&test);
    expect(copy, "animations/0/channels", "[" CHANNEL(0, 0, "translation") "]");
    assert_near(copy->clips->seconds, 2, 0);
    finish(&test);
}

/* At twice the speed, a slope is twice as steep. The slopes beyond the ends are of no use. */
static void a_cameras_cubic_curve_follows_a_change_of_speed(void **state) {
    (void)state;
    conversion test;
    lmb_source *source = open_scene(
        &test,
        "'nodes':[{},{'camera':0}],'cameras':[{}],'animations':[{'channels':[" CHANNEL(
            0, 1, "scale") "],'samplers':[{'input':2,'output':5,'interpolation':'CUBICSPLINE'}]}]");
    assert_true(lmb_retime_clip(source, source->clips, 2));
    lmb_source *copy = convert(&test);
    EXPECT_FLOATS(copy, SAMPLER "/input", 0, 1);
    EXPECT_FLOATS(copy, SAMPLER "/output", 0, 0, 0, 0, 0, 0, 2, 2, 2, 2, 2, 2, 2, 4, 6, 0, 0, 0);
    finish(&test);
}

static void keys_that_reading_passed_over_are_checked_when_they_are_written(void **state) {
    (void)state;
    static const char *const faults[][2] = {{"'output':0", "its 3 values do not suit its 2 keys"},
                                            {"'output':99", "index 99 is out of range"},
                                            {"'output':4,'interpolation':'X'", "is not one of"}};
    for (int i = 0; i < LMB_COUNT_OF(faults); i++) {
        char json[400];
        snprintf(json, sizeof json,
                 "'nodes':[{}],'animations':[{'samplers':[{'input':2,%s}],"
                 "'channels':[{'sampler':0,'target':" POINTER("/cameras/0") "}]}]",
                 faults[i][0]);
        conversion test;
        lmb_buffer file = {0};
        assert_fails(lmb_write_glb(open_scene(&test, json), &file), &test.before.error,
                     LMB_ERROR_DAMAGED, faults[i][1]);
        lmb_buffer_release(&file);
        lmb_source_release(&test.before.source);
    }
}

#define MARKED(extras)                                                                             \
    "'nodes':[{}],'animations':[{'samplers':[{'input':2,'output':4}],'channels':[" CHANNEL(        \
        0, 0, "scale") "],'extras':" extras "}]"

static void events_are_put_in_order_and_written_anew_only_if_they_change(void **state) {
    (void)state;
#define EVENTS                                                                                     \
    "[{'name':'c','time':9},{'name':'b','time':1},{'name':'a','time':1},{'name':'z','time':-1}]"
    static const lmb_source_event sorted[] = {{"z", 0}, {"a", 1}, {"b", 1}, {"c", 2}};
    static const lmb_source_event renamed[] = {{"z", 0}, {"a", 1}, {"b", 1}, {"d", 2}};
    static const lmb_source_event moved[] = {{"z", 0}, {"a", 1}, {"b", 1}, {"c", 1.5F}};
    static const struct {
        const lmb_source_event *events;
        lmb_looping looping;
        const char *path, *json;
    } cases[] = {
        {sorted, LMB_LOOPING_CYCLE, "animations/0/extras", "{'loop':true,'events':" EVENTS "}"},
        {sorted, LMB_LOOPING_UNMARKED, "animations/0/extras", "{'events':" EVENTS "}"},
        {renamed, LMB_LOOPING_ONCE, "animations/0/extras/events/3", "{'name':'d','time':2}"},
        {moved, LMB_LOOPING_ONCE, "animations/0/extras/events/3", "{'name':'c','time':1.5}"},
        {NULL, LMB_LOOPING_UNMARKED, "animations/0/extras", "null"}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        conversion test;
        lmb_source_clip *clip =
            open_scene(&test, MARKED("{'loop':true,'events':" EVENTS "}"))->clips;
        assert_true(clip->event_count == 4 && !clip->extras);
        for (int k = 0; k < 4; k++) {
            assert_string_equal(clip->events[k].name, sorted[k].name);
            assert_near(clip->events[k].seconds, sorted[k].seconds, 0);
        }
        clip->events = cases[i].events;
        clip->event_count = cases[i].events ? 4 : 0;
        clip->looping = cases[i].looping;
        expect(convert(&test), cases[i].path, cases[i].json);
        finish(&test);
    }
}

static void another_programs_events_are_only_extras(void **state) {
    (void)state;
    static const char *const files[][2] = {
        {MARKED("{'events':[{'time':1}]}"), "{\"events\":[{\"time\":1}]}"},
        {MARKED("{'events':[{'name':'a'}]}"), "{\"events\":[{\"name\":\"a\"}]}"},
        {MARKED("7"), "7"}};
    for (int i = 0; i < LMB_COUNT_OF(files); i++) {
        conversion test;
        lmb_source *source = open_scene(&test, files[i][0]);
        assert_int_equal(source->clips->event_count, 0);
        assert_string_equal(source->clips->extras, files[i][1]);
        lmb_source_release(source);
    }
}

static void a_pointer_that_names_no_joints_channel_moves_nothing(void **state) {
    (void)state;
    static const char *const pointers[] = {
        "/nodes/0",        "/nodes/x/scale",          "/nodes/-1/scale",
        "/nodes/0x/scale", "/nodes/9999999999/scale", "/nodes/0/weights/0/x"};
    for (int i = 0; i < LMB_COUNT_OF(pointers); i++) {
        char json[400];
        snprintf(json, sizeof json,
                 "'nodes':[{}],'animations':[{'samplers':[{'input':2,'output':4}],"
                 "'channels':[{'sampler':0,'target':" POINTER("%s") "}]}]",
                 pointers[i]);
        conversion test;
        lmb_source *source = open_scene(&test, json);
        assert_true(source->clips->track_count == 0 && source->clips->seconds == 2);
        assert_contains(test.before.warnings.text, pointers[i]);
        lmb_source_release(source);
    }
}

static void with_no_meshes_only_the_skeleton_and_its_motion_are_left(void **state) {
    (void)state;
    conversion test;
    lmb_source *source =
        read_source(&test.before, save_arm("arm.gltf", (arm_desc){.texture = "a.png"}));
    lmb_source_drop_all_meshes(source);
    lmb_source *copy = convert(&test);
    static const char *const gone[] = {"meshes", "materials", "textures", "images"};
    for (int i = 0; i < LMB_COUNT_OF(gone); i++) {
        expect(copy, gone[i], "null");
    }
    expect(copy, "nodes/2", "{'name':'arm'}");
    expect(copy, "animations/0/channels", "[" CHANNEL(0, 1, "rotation") "]");
    finish(&test);
}

static void images_that_gltf_cannot_hold_are_converted_or_named(void **state) {
    (void)state;
    conversion test;
    open_scene(&test,
               "'nodes':[{}],'extensionsUsed':['ACME_a','MSFT_texture_dds'],'images':["
               "{'uri':'data:,DDS%20'},{'uri':'data:,odd'},{'uri':'data:,odd','mimeType':'x/y'},"
               "{'uri':'data:," GREY_TGA "'},{'uri':'gone.png','name':'own'}]");
    lmb_source *copy = convert(&test);
    expect(copy, "images/0/mimeType", "'image/vnd-ms.dds'");
    expect(copy, "images/1/mimeType", "'application/octet-stream'");
    expect(copy, "images/2/mimeType", "'x/y'");
    expect(copy, "images/3/mimeType", "'image/png'");
    expect(copy, "images/4/name", "'own'");
    expect(copy, "images/4/uri", "null");
    assert_int_equal(test.before.warnings.count, 3);
    assert_contains(test.before.warnings.text, "is written as it is");
    assert_contains(test.before.warnings.text, "\"gone.png\" was not found");
    finish(&test);
}

static void an_unknown_extension_goes_only_for_what_may_be_an_index(void **state) {
    (void)state;
    conversion test;
    lmb_source *source = open_scene(
        &test,
        "'nodes':[{'mesh':0,'extensions':{'ACME_a':{'buffer':7}}},{'extensions':{'ACME_a':1}},"
        "{'extensions':{}}]," TRIANGLE_MESH ",'extensionsUsed':['ACME_a','ACME_b','ACME_c'],"
        "'extensions':{'ACME_b':{'extras':0,'size':7},'ACME_c':[0]}");
    assert_true(lmb_source_drop_meshes(source, (const bool[8]){true}));
    lmb_source *copy = convert(&test);
    expect(copy, "extensionsUsed", "['ACME_b']");
    expect(copy, "nodes/1/extensions", "null");
    assert_int_equal(test.before.warnings.count, 2);
    finish(&test);
}

static void another_format_loses_the_notice_and_the_other_scenes(void **state) {
    (void)state;
    test_source test;
    lmb_source *source = read_source(
        &test, save_json("two.gltf", "{'asset':{'version':'2.0','copyright':'c','extras':1},"
                                     "'nodes':[{}],'scenes':[{},{}]}"));
    assert_true(lmb_warn_of_glb_only(source, ".m3d"));
    assert_contains(test.warnings.text, "out: the copyright notice, the other scenes, extras\n");
    lmb_source_release(source);
}

static void a_node_with_a_new_parent_leaves_the_list_that_it_was_in(void **state) {
    (void)state;
    conversion test;
    lmb_source *source =
        open_scene(&test, "'scenes':[{'nodes':[0,3]}],'nodes':[{'children':[1,2]},{},{},{}]");
    source->joints[2].parent = 1;
    source->joints[3].parent = 0;
    lmb_source *copy = convert(&test);
    expect(copy, "nodes/0/children", "[1,3]");
    expect(copy, "nodes/1/children", "[2]");
    expect(copy, "scenes/0/nodes", "[0]");
    finish(&test);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_node_is_written_anew_only_if_it_has_changed),
        cmocka_unit_test(a_rotation_turns_every_root_but_that_of_a_skinned_mesh),
        cmocka_unit_test(a_scale_reaches_binds_instances_and_lights),
        cmocka_unit_test(a_channel_stays_until_its_track_differs),
        cmocka_unit_test(a_clip_keeps_its_length_when_its_longest_track_goes),
        cmocka_unit_test(a_cameras_cubic_curve_follows_a_change_of_speed),
        cmocka_unit_test(keys_that_reading_passed_over_are_checked_when_they_are_written),
        cmocka_unit_test(events_are_put_in_order_and_written_anew_only_if_they_change),
        cmocka_unit_test(another_programs_events_are_only_extras),
        cmocka_unit_test(a_pointer_that_names_no_joints_channel_moves_nothing),
        cmocka_unit_test(with_no_meshes_only_the_skeleton_and_its_motion_are_left),
        cmocka_unit_test(images_that_gltf_cannot_hold_are_converted_or_named),
        cmocka_unit_test(an_unknown_extension_goes_only_for_what_may_be_an_index),
        cmocka_unit_test(another_format_loses_the_notice_and_the_other_scenes),
        cmocka_unit_test(a_node_with_a_new_parent_leaves_the_list_that_it_was_in),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

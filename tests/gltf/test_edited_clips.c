/* Which of an original's channels stay as they were after an edit, and what the others become. */
#include "formats/gltf/original.h"
#include "gltf/builder.h"
#include "gltf/written.h"
#include "source/drop.h"
#include "source/edit/retime.h"

#include <string.h>

#define SAMPLER "animations/0/samplers/0"
#define CUBIC ",'interpolation':'CUBICSPLINE'"
#define TO(node, path) "{'node':" #node ",'path':'" path "'}"

/* Node 0 has one morph and node 1 two. Node 2 shows the latter's mesh, but is hidden. */
#define FACES                                                                                      \
    "'nodes':[{'mesh':0},{'mesh':1},{'mesh':1,'extensions':{'KHR_node_visibility':{'visible':"     \
    "false}}}],"                                                                                   \
    "'meshes':[{'primitives':[{'attributes':{" TRIANGLE "},'targets':[{'POSITION':0}]}]},"         \
    "{'primitives':[{'attributes':{" TRIANGLE "},'targets':[{'POSITION':0},{'POSITION':0}]}]}]"

/* After the accessors of start_keyed_triangle(). */
static gltf_builder start_keys(void) {
    gltf_builder b = start_keyed_triangle();
    ADD_FLOATS(&b, "SCALAR", 1, 2, 3, 4);           /* 7: of two morphs */
    ADD_FLOATS(&b, "VEC4", 0, 0, 0, 1, 0, 0, 1, 0); /* 8 */
    ADD_FLOATS(&b, "VEC4", [7] = 1.001F, [10] = 1, [15] = -2, [18] = 1, [23] = 0); /* 9: cubic */
    ADD_FLOATS(&b, "SCALAR", -1, 2);                                               /* 10 */
    ADD_FLOATS(&b, "SCALAR", 2, 2);                                                /* 11 */
    ADD_FLOATS(&b, "SCALAR", 2);                                                   /* 12 */
    ADD_FLOATS(&b, "SCALAR", 0, 2, 2);                                             /* 13 */
    ADD_FLOATS(&b, "VEC3", 1, 2, 3);                                               /* 14 */
    add_accessor_json(&b, "'componentType':5126,'count':0,'type':'SCALAR'");       /* 15 */
    ADD_FLOATS(&b, "SCALAR", 0, 1, 2);                                             /* 16 */
    ADD_FLOATS(&b, "VEC4", 0, 0, 0, 1.001F, 0, 0, 1, 0);                           /* 17 */
    ADD_FLOATS(&b, "VEC4", [7] = 2, [18] = 1, [23] = 0);                           /* 18: cubic */
    add_accessor_json(&b, "'componentType':5121,'count':65536,'type':'SCALAR'");   /* 19 */
    return b;
}

/* A clip of one channel. Its sampler has extras, which a new one lacks. */
static lmb_source *open_channel(conversion *test, const char *scene, const char *target,
                                const char *sampler) {
    gltf_builder b = start_keys();
    return read_once(&test->before, save_formatted(&b,
                                                   "%s,'animations':[{'channels':[{'sampler':0,'"
                                                   "target':%s}],'samplers':[{%s,'extras':1}]}]",
                                                   scene, target, sampler));
}

static lmb_source *check_kept(conversion *test, bool is_kept) {
    lmb_source *copy = convert_once(test);
    expect(copy, SAMPLER "/extras", is_kept ? "1" : "null");
    expect(copy, "animations/0/samplers/1", "null");
    expect(copy, "animations/0/channels/1", "null");
    return copy;
}

static void a_channel_stays_if_gltf_allows_its_keys(void **state) {
    (void)state;
    static const struct {
        const char *target, *sampler;
        bool is_kept;
    } cases[] = {{TO(0, "weights"), "'input':2,'output':3", true},
                 {TO(1, "weights"), "'input':2,'output':7", true},
                 {TO(2, "weights"), "'input':2,'output':7", true},
                 {POINTER("/nodes/1/weights/0"), "'input':2,'output':3", true},
                 {POINTER("/nodes/1/weights/1"), "'input':2,'output':3", true},
                 {POINTER("/cameras/0/perspective/yfov"), "'input':12,'output':12", true},
                 {TO(1, "rotation"), "'input':2,'output':8", true},
                 {TO(1, "rotation"), "'input':2,'output':9" CUBIC, true},
                 {TO(1, "scale"), "'input':2,'output':5" CUBIC, true},
                 {TO(1, "scale"), "'input':12,'output':14", true},
                 {TO(1, "scale"), "'input':16,'output':0", true},
                 {TO(1, "rotation"), "'input':2,'output':17", true},
                 {TO(1, "rotation"), "'input':2,'output':18" CUBIC, false},
                 {TO(1, "scale"), "'input':12,'output':0" CUBIC, false},
                 {TO(1, "scale"), "'input':10,'output':4", false},
                 {TO(1, "scale"), "'input':11,'output':4", false},
                 {TO(1, "scale"), "'input':13,'output':0", false}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        conversion test;
        open_channel(&test, FACES, cases[i].target, cases[i].sampler);
        check_kept(&test, cases[i].is_kept);
        assert_int_equal(test.before.warnings.count, 0);
        finish(&test);
    }
}

static void an_untouched_clip_keeps_even_what_it_does_not_use(void **state) {
    (void)state;
#define UNTIDY                                                                                     \
    "{'extras':{},'samplers':[{'input':3,'output':4},{'input':2,'output':4}],'channels':"          \
    "[" CHANNEL(1, 0, "scale") "]}"
    gltf_builder b = start_keyed_triangle();
    conversion test;
    read_once(
        &test.before,
        save_gltf(&b, "untidy.glb", "'nodes':[{}],'animations':[" UNTIDY "," UNTIDY "," UNTIDY "]"))
        ->clips[1]
        .seconds = 1;
    lmb_source *copy = convert_once(&test);
    expect(copy, "animations/0", UNTIDY);
    expect(copy, "animations/1/samplers/1", "null");
    expect(copy, "animations/2", UNTIDY);
    finish(&test);
}

/* A tangent that is twice as long points the same way, but bends the curve. */
static void a_cubic_rotation_is_written_anew_if_one_number_changes(void **state) {
    (void)state;
    static const int changed[] = {0, 6, 10, 15, 19};
    for (int i = 0; i < LMB_COUNT_OF(changed); i++) {
        conversion test;
        lmb_curve *curve =
            &open_channel(&test, FACES, TO(0, "rotation"), "'input':2,'output':9" CUBIC)
                 ->clips->tracks->curve;
        float values[24];
        curve->values = memcpy(values, curve->values, sizeof values);
        values[changed[i]] += 1;
        check_kept(&test, false);
        finish(&test);
    }
}

static void an_edited_morph_is_written_in_the_channel_that_it_came_from(void **state) {
    (void)state;
    static const struct {
        const char *target, *sampler;
        int track;
        float written[4];
        size_t size;
    } cases[] = {{TO(0, "weights"), "'input':2,'output':3", 0, {8, 9}, 8},
                 {TO(1, "weights"), "'input':2,'output':7", 0, {8, 2, 9, 4}, 16},
                 {TO(1, "weights"), "'input':2,'output':7", 1, {1, 8, 3, 9}, 16},
                 {POINTER("/nodes/1/weights/1"), "'input':2,'output':3", 0, {8, 9}, 8}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        conversion test;
        lmb_source *source = open_channel(&test, FACES, cases[i].target, cases[i].sampler);
        source->clips->tracks[cases[i].track].curve.values = (const float[]){8, 9};
        lmb_source *copy = check_kept(&test, false);
        expect(copy, "animations/0/channels/0/target", cases[i].target);
        expect_data(copy, SAMPLER "/output", cases[i].written, cases[i].size);
        finish(&test);
    }
}

static void a_channel_of_morphs_with_no_track_goes(void **state) {
    (void)state;
    static const char *const targets[] = {TO(0, "weights"), POINTER("/nodes/1/weights/2")};
    for (int i = 0; i < LMB_COUNT_OF(targets); i++) {
        conversion test;
        open_channel(&test, FACES, targets[i], "'input':2,'output':3")->clips->track_count = 0;
        expect(check_kept(&test, false), "animations/0/channels/0/target", TO(0, "translation"));
        finish(&test);
    }
}

static void a_dropped_track_takes_its_sampler_and_leaves_the_others(void **state) {
    (void)state;
    gltf_builder b = start_keyed_triangle();
    conversion test;
    lmb_source_clip *clip =
        read_once(&test.before, save_gltf(&b, "two.glb",
                                          "'nodes':[{}],'animations':[{'samplers':[{'input':2,'"
                                          "output':4},{'input':2,'output':4,'extras':1}],"
                                          "'channels':[" CHANNEL(1, 0, "translation") "," CHANNEL(
                                              0, 0, "scale") "]}]"))
            ->clips;
    clip->track_count = 1;
    expect(check_kept(&test, true), "animations/0/channels", "[" CHANNEL(0, 0, "translation") "]");
    finish(&test);
}

static void a_clip_takes_its_new_name_and_loop_flag(void **state) {
    (void)state;
    conversion test;
    lmb_source_clip *clip =
        open_channel(&test, FACES, TO(0, "scale"), "'input':2,'output':4")->clips;
    clip->name = "swell";
    clip->looping = LMB_LOOPING_CYCLE;
    lmb_source *copy = check_kept(&test, true);
    expect(copy, "animations/0/name", "'swell'");
    expect(copy, "animations/0/extras", "{'loop':true}");
    finish(&test);
}

static void a_change_to_the_first_event_is_written(void **state) {
    (void)state;
    gltf_builder b = start_keyed_triangle();
    conversion test;
    read_once(
        &test.before,
        save_gltf(&b, "event.glb",
                  "'nodes':[{}],'animations':[{'extras':{'events':[{'name':'a','time':1}]},"
                  "'samplers':[{'input':2,'output':4}],'channels':[" CHANNEL(0, 0, "scale") "]}]"))
        ->clips->events = &(lmb_source_event){"b", 1};
    expect(convert_once(&test), "animations/0/extras/events", "[{'name':'b','time':1}]");
    finish(&test);
}

/* ---- Channels that the source has no tracks for ---- */

/* The camera of node 0 is a root, and that of node 1 hangs from it. The turn is half, about X. */
static void a_cameras_channel_is_written_anew_only_if_the_edit_moves_it(void **state) {
    (void)state;
    static const struct {
        const char *target;
        float scale;
        bool is_turned, is_kept;
        float last[4];
    } cases[] = {{TO(0, "translation"), 1, false, true, {2, 4, 6}},
                 {TO(0, "translation"), 2, false, false, {4, 8, 12}},
                 {TO(0, "translation"), 1, true, false, {2, -4, -6}},
                 {TO(1, "translation"), 1, true, true, {2, 4, 6}},
                 {TO(1, "translation"), 3, true, false, {6, 12, 18}},
                 {TO(0, "scale"), 2, true, true, {2, 4, 6}},
                 {TO(0, "rotation"), 2, false, true, {0, 0, 1, 0}},
                 {TO(0, "rotation"), 1, true, false, {0, -1, 0, 0}}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        conversion test;
        lmb_source *source = open_channel(
            &test, "'nodes':[{'camera':0,'children':[1]},{'camera':0},{}]", cases[i].target,
            strstr(cases[i].target, "rotation") ? "'input':2,'output':8" : "'input':2,'output':4");
        assert_int_equal(source->clips->track_count, 0);
        source->scaled_by = cases[i].scale;
        source->rotated_by = cases[i].is_turned ? (lmb_quat){1, 0, 0, 0} : LMB_QUAT_IDENTITY;
        const lmb_curve *curve = &check_kept(&test, cases[i].is_kept)->clips->tracks->curve;
        for (int k = 0; k < lmb_channel_width(curve->channel); k++) {
            assert_near(lmb_curve_key(curve, 1)[k], cases[i].last[k], 1e-6);
        }
        finish(&test);
    }
}

/* The hidden mesh's weights go from (1, 2) to (3, 4) in 2 seconds. */
static void a_hidden_meshs_weights_follow_the_start_the_speed_and_the_length(void **state) {
    (void)state;
    static const struct {
        float start, speed, seconds;
        float values[6];
        size_t key_count;
    } cases[] = {{1, 1, 2, {2, 3, 3, 4, 3, 4}, 3},
                 {0, 0.5F, 2, {1, 2, 2, 3}, 2},
                 {0, 1, 1, {1, 2, 2, 3}, 2}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        conversion test;
        lmb_source_clip *clip =
            open_channel(&test, FACES, TO(2, "weights"), "'input':2,'output':7")->clips;
        clip->origin_seconds = cases[i].start;
        clip->origin_speed = cases[i].speed;
        clip->seconds = cases[i].seconds;
        expect_data(check_kept(&test, false), SAMPLER "/output", cases[i].values,
                    8 * cases[i].key_count);
        finish(&test);
    }
}

static void the_values_of_a_cubic_pointer_keep_their_size_at_another_speed(void **state) {
    (void)state;
    conversion test;
    lmb_source *source = open_channel(&test, FACES, POINTER("/materials/0/emissiveFactor"),
                                      "'input':2,'output':5" CUBIC);
    assert_true(lmb_retime_clip(source, source->clips, 2));
    lmb_source *copy = check_kept(&test, false);
    expect(copy, SAMPLER "/interpolation", "'CUBICSPLINE'");
    EXPECT_FLOATS(copy, SAMPLER "/output", 0, 0, 0, 0, 0, 0, 2, 2, 2, 2, 2, 2, 2, 4, 6, 0, 0, 0);
    finish(&test);
}

static void a_pointers_values_must_suit_its_keys(void **state) {
    (void)state;
    static const char *const faults[][2] = {
        {"'input':2,'output':15", "its 0 values do not suit its 2 keys"},
        {"'input':2,'output':7" CUBIC, "its 4 values do not suit its 2 keys"}};
    for (int i = 0; i < LMB_COUNT_OF(faults); i++) {
        conversion test;
        lmb_buffer file = {0};
        assert_fails(
            lmb_write_glb(open_channel(&test, FACES, POINTER("/cameras/0"), faults[i][0]), &file),
            &test.before.error, LMB_ERROR_DAMAGED, faults[i][1]);
        lmb_buffer_release(&file);
        lmb_source_release(&test.before.source);
    }
}

/* Only the writer reads the pointer's values. */
static void writing_leaves_the_source_as_it_was(void **state) {
    (void)state;
    static const char *const samplers[] = {"'input':2,'output':4", "'input':2,'output':19"};
    for (int i = 0; i < LMB_COUNT_OF(samplers); i++) {
        conversion test;
        lmb_source *source = open_channel(&test, FACES, POINTER("/cameras/0"), samplers[i]);
        const size_t size = source->arena.size;
        check_kept(&test, true);
        assert_int_equal(source->arena.size, size);
        assert_null(source->original->document.loaded_views[4].bytes.data);
        finish(&test);
    }
}

/* The second of three meshes goes, with its material. In the last case the first goes too. */
static void a_pointer_follows_its_mesh_or_material(void **state) {
    (void)state;
#define PAINTED(material) "{'primitives':[{'material':" #material ",'attributes':{" TRIANGLE "}}]}"
    static const char *const targets[][2] = {
        {POINTER("/materials/0/alphaCutoff"), POINTER("/materials/0/alphaCutoff")},
        {POINTER("/materials/2/alphaCutoff"), POINTER("/materials/1/alphaCutoff")},
        {POINTER("/meshes/2/weights"), POINTER("/meshes/1/weights")},
        {POINTER("/materials/1/alphaCutoff"), TO(0, "translation")},
        {POINTER("/materials/2/alphaCutoff"), POINTER("/materials/0/alphaCutoff")}};
    for (int i = 0; i < LMB_COUNT_OF(targets); i++) {
        conversion test;
        lmb_source *source =
            open_channel(&test,
                         "'nodes':[{'mesh':0},{'mesh':1},{'mesh':2}],'materials':[{},{},{}],"
                         "'meshes':[" PAINTED(0) "," PAINTED(1) "," PAINTED(2) "]",
                         targets[i][0], "'input':2,'output':3");
        assert_true(lmb_source_drop_meshes(source, (const bool[]){i == 4, true, false}));
        expect(convert_once(&test), "animations/0/channels/0/target", targets[i][1]);
        finish(&test);
    }
}

/* The clips share their accessors, so nothing else moves. */
static void an_unknown_extension_goes_if_it_may_name_a_clip_that_has_moved(void **state) {
    (void)state;
#define SWELL "{'samplers':[{'input':2,'output':4}],'channels':[" CHANNEL(0, 0, "scale") "]}"
    static const char *const left[] = {"{'A_3':3}", "{'A_0':0,'A_3':3}",
                                       "{'A_0':0,'A_1':1,'A_3':3}"};
    for (int clip = 0; clip < 3; clip++) {
        gltf_builder b = start_keyed_triangle();
        conversion test;
        lmb_source_drop_clip(
            read_once(&test.before,
                      save_gltf(&b, "three.glb",
                                "'nodes':[{}],'extensions':{'A_0':0,'A_1':1,'A_2':2,'A_3':3},'"
                                "animations':[" SWELL "," SWELL "," SWELL "]")),
            clip);
        expect(convert_once(&test), "extensions", left[clip]);
        finish(&test);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_channel_stays_if_gltf_allows_its_keys),
        cmocka_unit_test(an_untouched_clip_keeps_even_what_it_does_not_use),
        cmocka_unit_test(a_cubic_rotation_is_written_anew_if_one_number_changes),
        cmocka_unit_test(an_edited_morph_is_written_in_the_channel_that_it_came_from),
        cmocka_unit_test(a_channel_of_morphs_with_no_track_goes),
        cmocka_unit_test(a_dropped_track_takes_its_sampler_and_leaves_the_others),
        cmocka_unit_test(a_clip_takes_its_new_name_and_loop_flag),
        cmocka_unit_test(a_change_to_the_first_event_is_written),
        cmocka_unit_test(a_cameras_channel_is_written_anew_only_if_the_edit_moves_it),
        cmocka_unit_test(a_hidden_meshs_weights_follow_the_start_the_speed_and_the_length),
        cmocka_unit_test(the_values_of_a_cubic_pointer_keep_their_size_at_another_speed),
        cmocka_unit_test(a_pointers_values_must_suit_its_keys),
        cmocka_unit_test(writing_leaves_the_source_as_it_was),
        cmocka_unit_test(a_pointer_follows_its_mesh_or_material),
        cmocka_unit_test(an_unknown_extension_goes_if_it_may_name_a_clip_that_has_moved),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* The stated limits, at and just past each, and small files that ask for much. */
#include "base/buffer.h"
#include "formats/graph/graph.h"
#include "import/handle.h"
#include "limber/edit.h"
#include "support/support.h"

#include <stdio.h>
#include <string.h>

static counting_allocator memory;
static lmb_error error;

static lmb_source *open_text(const char *name, lmb_buffer *text, const char *joint_map_path) {
    memory = (counting_allocator){0};
    const lmb_import_desc desc = {.allocator = allocator_from(&memory),
                                  .joint_map_path = joint_map_path};
    lmb_source *source = lmb_source_open_memory(text->data, text->size, name, &desc, &error);
    lmb_buffer_release(text);
    return source;
}

/* Each copy has its number in the middle. */
static void repeat(lmb_buffer *text, const char *before, const char *after, int count) {
    for (int i = 0; i < count; i++) {
        lmb_buffer_format(text, "%s%d%s", before, i, after);
    }
}

static const char *write_lines(const char *name, const char *start, const char *before,
                               const char *after, int count) {
    lmb_buffer text = {0};
    lmb_buffer_text(&text, start);
    repeat(&text, before, after, count);
    const char *path = write_scratch(name, text.data, text.size);
    lmb_buffer_release(&text);
    return path;
}

/* A chain whose joints all turn, between just two frames. */
static lmb_source *open_chain(int joint_count, int seconds, const char *joint_map_path) {
    lmb_buffer text = {0};
    lmb_buffer_text(&text, "HIERARCHY\nROOT top\n{\nOFFSET 0 0 0\nCHANNELS 1 Zrotation\n");
    repeat(&text, "JOINT j", "\n{\nOFFSET 0 1 0\nCHANNELS 1 Zrotation\n", joint_count - 1);
    for (int i = 0; i < joint_count; i++) {
        lmb_buffer_text(&text, "}\n");
    }
    lmb_buffer_format(&text, "MOTION\nFrames: 2\nFrame Time: %d\n", seconds);
    repeat(&text, "", " ", joint_count);
    lmb_buffer_text(&text, "\n");
    repeat(&text, "", ".5 ", joint_count);
    return open_text("chain.bvh", &text, joint_map_path);
}

static void assert_opens(lmb_source *source) {
    assert_non_null(source);
    lmb_source_destroy(source);
}

static void a_clip_may_last_ten_hours(void **state) {
    (void)state;
    assert_opens(open_chain(2, 36000, NULL));
    assert_fails(open_chain(2, 36001, NULL), &error, LMB_ERROR_LIMIT, "36000 seconds");
}

/* Between cubic keys, an edit looks at 120 poses a second. */
static lmb_source *open_ten_cubic_minutes(void) {
    static const float times[] = {0, 600};
    static const float values[6][3] = {[4] = {1, 0, 0}};
    lmb_source *source = open_chain(1024, 600, NULL);
    lmb_source_clip *clip = &source->clips[0];
    clip->track_count = source->joint_count;
    for (int i = 0; i < clip->track_count; i++) {
        clip->tracks[i] = (lmb_source_track){
            i, {LMB_CHANNEL_SCALE, LMB_INTERPOLATION_CUBIC, 2, times, (const float *)values}};
    }
    return source;
}

static void two_keys_cannot_ask_an_edit_for_gigabytes(void **state) {
    (void)state;
    static const char *const edits[][2] = {
        {"close-loop", "0"}, {"reduce", "1"}, {"resample", "120"}};
    for (int i = 0; i < LMB_COUNT_OF(edits); i++) {
        lmb_source *source = open_ten_cubic_minutes();
        assert_false(lmb_edit_text(source, edits[i][0], edits[i][1], &error));
        assert_contains(error.message, "limit of 67108864 keys");
        assert_true(memory.peak_bytes < 8 << 20);
        lmb_source_destroy(source);
    }
}

static void two_keys_cannot_ask_a_writer_for_gigabytes(void **state) {
    (void)state;
    lmb_source *source = open_ten_cubic_minutes();
    assert_fails(lmb_source_write(source, scratch_path("long.m3d"), NULL, &error), &error,
                 LMB_ERROR_LIMIT, "as M3D, it could pass the limit of 2000 MB");
    lmb_source_destroy(source);
}

/* Every vertex uses every weight. */
static lmb_source *open_md5_with_shared_weights(int count) {
    lmb_buffer text = {0};
    char weights[32];
    snprintf(weights, sizeof weights, " ( 0 0 ) 0 %d\n", count);
    lmb_buffer_format(
        &text,
        "MD5Version 10\ncommandline \"\"\nnumJoints 1\nnumMeshes 1\n"
        "joints {\n\"a\" -1 ( 0 0 0 ) ( 0 0 0 )\n}\nmesh {\nshader \"\"\nnumverts %d\n",
        count);
    repeat(&text, "vert ", weights, count);
    lmb_buffer_format(&text, "numtris 1\ntri 0 0 1 2\nnumweights %d\n", count);
    repeat(&text, "weight ", " 0 0.1 ( 0 0 0 )\n", count);
    lmb_buffer_text(&text, "}\n");
    return open_text("a.md5mesh", &text, NULL);
}

static void md5_weights_may_be_shared_within_reason(void **state) {
    (void)state;
    assert_opens(open_md5_with_shared_weights(32));
    assert_fails(open_md5_with_shared_weights(33), &error, LMB_ERROR_LIMIT, "limit of 1056 uses");
}

static void a_recipe_may_have_ten_thousand_lines(void **state) {
    (void)state;
    lmb_source *source = open_chain(2, 1, NULL);
    assert_true(lmb_edit_recipe(source, write_lines("a.recipe", "", "# ", "\n", 10000), &error));
    assert_fails(lmb_edit_recipe(source, write_lines("a.recipe", "", "# ", "\n", 10001), &error),
                 &error, LMB_ERROR_LIMIT, "a.recipe: has more than the limit of 10000 lines");
    lmb_source_destroy(source);
}

static void edits_stop_once_they_have_made_2000_megabytes(void **state) {
    (void)state;
    lmb_source *source = open_chain(2, 1, NULL);
    lmb_handle_of(source, NULL)->edited_bytes = 2000 << 20;
    assert_true(lmb_edit_resample(source, 10000, &error));
    assert_fails(lmb_edit_scale(source, 2, &error), &error, LMB_ERROR_LIMIT, "limit of 2000 MB");
    size_t size = 0;
    assert_non_null(lmb_source_glb_bytes(source, NULL, &size, &error));
    lmb_source_destroy(source);
}

static size_t peak_with_events(int count) {
    lmb_source *source = open_chain(2, 1, NULL);
    assert_true(
        lmb_edit_recipe(source, write_lines("a.recipe", "", "event e", "=0:0\n", count), &error));
    assert_int_equal(source->clips[0].event_count, count);
    lmb_source_destroy(source);
    return memory.peak_bytes;
}

static void events_take_memory_in_proportion(void **state) {
    (void)state;
    assert_true(peak_with_events(2000) < 2 * peak_with_events(1000));
}

static void a_copied_clip_keeps_its_events_when_the_first_gains_one(void **state) {
    (void)state;
    lmb_source *source = open_chain(2, 1, NULL);
    assert_true(lmb_edit_event(source, "first", "0", 0.25F, &error));
    assert_true(lmb_edit_cut(source, "copy", "0", 0, 1, &error));
    assert_true(lmb_edit_event(source, "second", "0", 0, &error));
    assert_int_equal(source->clips[1].event_count, 1);
    assert_string_equal(source->clips[1].events[0].name, "first");
    lmb_source_destroy(source);
}

static void a_joint_map_may_have_a_hundred_thousand_entries(void **state) {
    (void)state;
    static const char start[] = "[clips]\nuse = \"copy\"\nreference_time = \"0\"\n";
    assert_opens(open_chain(2, 1, write_lines("a.map", start, "hips = ", "\n", 99998)));
    assert_false(open_chain(2, 1, write_lines("a.map", start, "hips = ", "\n", 99999)));
    assert_contains(error.message, "line 100002: a joint map has at most 100000 entries");
}

static void a_zero_in_typed_text_does_not_end_it_in_silence(void **state) {
    (void)state;
    static const char text[] = "loop 0\r\nonce 0\0\nscale 2\n";
    lmb_source *source = open_chain(2, 1, NULL);
    assert_fails(lmb_edit_recipe(source, write_scratch("a.recipe", text, sizeof text - 1), &error),
                 &error, LMB_ERROR_DAMAGED, "a.recipe: line 2: this is not a text file");
    lmb_source_destroy(source);
}

/* A graph in which one list is long. Single quotes stand for double ones. */
typedef struct graph_limit {
    int most;
    const char *start, *before, *after, *last;
} graph_limit;

#define ONE_LAYER "'layers':{'a':{'states':{'a':{}}}}"

static bool cooks(const lmb_model *model, graph_limit limit, int count) {
    lmb_buffer text = {0};
    lmb_buffer_text(&text, limit.start);
    repeat(&text, limit.before, limit.after, count - 1);
    lmb_buffer_text(&text, limit.last);
    for (size_t i = 0; i < text.size; i++) {
        text.data[i] = text.data[i] == '\'' ? '"' : text.data[i];
    }
    lmb_arena arena = {.error = &error, .subject = "a.json"};
    lmb_model *whole = lmb_model_with_graph(model, lmb_buffer_bytes(&text), &arena, NULL, NULL);
    const bool is_cooked = whole != NULL;
    lmb_model_destroy(whole);
    lmb_arena_release(&arena);
    lmb_buffer_release(&text);
    return is_cooked;
}

static void a_graph_may_reach_each_limit(void **state) {
    (void)state;
    static const graph_limit limits[] = {
        {256, "{'parameters':{", "'p", "':{},", "'x':{}}," ONE_LAYER "}"},
        {32, "{'triggers':{", "'t", "':{},", "'x':{}}," ONE_LAYER "}"},
        {32, "{'layers':{", "'l", "':{'states':{'a':{}}},", "'x':{'states':{'a':{}}}}}"},
        {1024, "{'layers':{'a':{'states':{", "'s", "':{},", "'x':{}}}}}"},
        {4096, "{'parameters':{'x':{}},'layers':{'a':{'states':{'a':{},'b':{}},'transitions':[",
         "{'from':'a','to':'b','when':'x>", "'},", "{'from':'a','to':'b'}]}}}"},
        {64,
         "{'parameters':{'x':{}},'layers':{'a':{'states':{'a':{},'b':{}},"
         "'transitions':{'from':'a','to':'b','when':[",
         "'x>", "',", "'x']}}}}"},
        {512, "{'layers':{'a':{'states':{'a':{'clip':'chain','events':[", "{'at':0,'name':'e",
         "'},", "{'at':0,'name':'x'}]}}}}}"},
        {32, "{" ONE_LAYER ",'modifiers':[", "{'aim':'top','target':[0,1,", "]},",
         "{'aim':'top','target':[0,1,1]}]}"}};
    lmb_source *source = open_chain(2, 1, NULL);
    lmb_model *model = lmb_source_cook(source, NULL, NULL);
    for (int i = 0; i < LMB_COUNT_OF(limits); i++) {
        char cause[32];
        snprintf(cause, sizeof cause, "limit of %d ", limits[i].most);
        assert_true(cooks(model, limits[i], limits[i].most));
        assert_false(cooks(model, limits[i], limits[i].most + 1));
        assert_contains(error.message, cause);
    }
    lmb_model_destroy(model);
    lmb_source_destroy(source);
}

static void what_json_lacks_is_named(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"{\n// one\n}", "line 2, column 1: this is not valid JSON, which has no comments"},
        {"{\"a\": NaN}", "has no NaN"},
        {"{'a': 1}", "quotes are straight and double"},
        {"{\xE2\x80\x9Cz\xE2\x80\x9D: 1}", "are straight"}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        lmb_buffer text = {0};
        lmb_buffer_text(&text, cases[i][0]);
        assert_fails(open_text("a.gltf", &text, NULL), &error, LMB_ERROR_DAMAGED, cases[i][1]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_clip_may_last_ten_hours),
        cmocka_unit_test(two_keys_cannot_ask_an_edit_for_gigabytes),
        cmocka_unit_test(two_keys_cannot_ask_a_writer_for_gigabytes),
        cmocka_unit_test(md5_weights_may_be_shared_within_reason),
        cmocka_unit_test(a_recipe_may_have_ten_thousand_lines),
        cmocka_unit_test(edits_stop_once_they_have_made_2000_megabytes),
        cmocka_unit_test(events_take_memory_in_proportion),
        cmocka_unit_test(a_copied_clip_keeps_its_events_when_the_first_gains_one),
        cmocka_unit_test(a_joint_map_may_have_a_hundred_thousand_entries),
        cmocka_unit_test(a_zero_in_typed_text_does_not_end_it_in_silence),
        cmocka_unit_test(a_graph_may_reach_each_limit),
        cmocka_unit_test(what_json_lacks_is_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* What each edit in the timeline does to the text. */
#include "editor/logic/follow.h"
#include "editor/logic/markup.h"
#include "editor/logic/sequence.h"
#include "editor/logic/shots.h"
#include "editor/logic/slide.h"
#include "editor/logic/trim.h"
#include "edits.h"

#include <math.h>

typedef enum gesture {
    MOVE,
    PUSH,
    TRIM_START,
    TRIM_END,
    SPLIT,
    COPY_TO,
    DUPLICATE
} gesture;

static void perform(test_script *s, const editor_block *block, gesture what, editor_moment moment) {
    g_autofree char *copy = editor_copy_block(s->patch.text, block->element, block);
    if (what == MOVE || what == PUSH) {
        editor_move_block(&s->patch, s->movie, block, moment, what == PUSH);
    } else if (what == TRIM_START || what == TRIM_END) {
        (what == TRIM_START ? editor_trim_start : editor_trim_end)(&s->patch, s->movie, block,
                                                                   moment);
    } else if (what == SPLIT) {
        editor_split_block(&s->patch, s->movie, block, moment.seconds);
    } else if (what == COPY_TO) {
        editor_add(&s->patch, s->movie, copy, (editor_place){block->element, .moment = moment});
    } else {
        editor_duplicate(&s->patch, s->movie, block->element, block);
    }
}

/* The gesture is on the first element of that name. */
typedef struct example {
    const char *before, *name;
    gesture what;
    double seconds;
    const char *after;
} example;

static void check(test_script *s, const char *frame, const example *examples, size_t count) {
    for (const example *one = examples; one < examples + count; one++) {
        g_autoptr(GString) before = g_string_new(frame);
        g_autoptr(GString) after = g_string_new(frame);
        g_string_replace(before, "...", one->before, 1);
        g_string_replace(after, "...", one->after, 1);
        set_script(s, before->str);
        const editor_block block = block_of(s, nth(s, one->name, 0));
        perform(s, &block, one->what, (editor_moment){one->seconds, NULL});
        g_autoptr(GString) result = g_string_new(commit(s));
        g_autoptr(GRegex) breaks = g_regex_new("\n *", 0, 0, NULL);
        g_autofree char *joined = g_regex_replace_literal(breaks, result->str, -1, 0, "", 0, NULL);
        assert_string_equal(joined, after->str);
    }
}

#define ROLE "<movie fps='10'><role>...</role></movie>"
#define MOVIE "<movie seconds='12'>...</movie>"
#define TURN "<turn by='90' seconds='2'/>"
#define WALK "<move to='0 0 4' seconds='4'/>"

static void slides_and_reorders_actions(void **state) {
    static const example examples[] = {
        {TURN, "turn", MOVE, 1.5, "<wait seconds='1.5'/>" TURN},
        {"<wait/>" TURN "<wait seconds='3'/>" WALK, "turn", MOVE, 2,
         "<wait seconds='2'/>" TURN "<wait seconds='2'/>" WALK},
        {"<wait/>" TURN "<wait seconds='3'/>" WALK, "turn", PUSH, 20,
         "<wait seconds='20'/>" TURN "<wait seconds='3'/>" WALK},
        {"<wait/>" TURN WALK, "turn", MOVE, -3, TURN "<wait seconds='1'/>" WALK},
        {TURN WALK, "turn", MOVE, 2.1, WALK TURN},
        {TURN WALK, "turn", MOVE, 9, WALK "<wait seconds='5'/>" TURN},
        {TURN WALK, "move", MOVE, 0.9, WALK TURN},
        {TURN "<repeat>" WALK "</repeat><wait/>", "turn", MOVE, 3,
         "<repeat>" WALK "</repeat>" TURN "<wait/>"},
        {"<repeat>" TURN WALK "</repeat>", "turn", MOVE, 8, "<repeat>" WALK TURN "</repeat>"},
        {"<cue name='a'/><hide delay='1'/>" TURN WALK, "turn", MOVE, 3,
         "<cue name='a'/>" WALK "<hide delay='1'/>" TURN},
        {TURN, "turn", DUPLICATE, 0, TURN TURN},
        {TURN "<wait seconds='9'/>" WALK, "turn", COPY_TO, 5,
         TURN "<wait seconds='3'/>" TURN "<wait seconds='4'/>" WALK},
        {TURN WALK, "turn", COPY_TO, 5, TURN WALK TURN},
    };
    check(*state, ROLE, examples, G_N_ELEMENTS(examples));
}

static void trims_and_splits_actions(void **state) {
    static const example examples[] = {
        {"<move forward='4' speed='2'/>", "move", TRIM_END, 3, "<move forward='4' seconds='3'/>"},
        {TURN, "turn", TRIM_START, 0.5, "<wait seconds='0.5'/><turn by='90' seconds='1.5'/>"},
        {TURN, "turn", TRIM_END, -1, "<turn by='90' seconds='0.1'/>"},
        {"<play clip='wave' rate='2'/>", "play", TRIM_END, 0.5,
         "<play clip='wave' rate='2' to='1'/>"},
        {"<play clip='wave' to='1'/>", "play", TRIM_END, 9, "<play clip='wave' seconds='9'/>"},
        {"<wait seconds='5'/><play clip='wave' from='0.5'/>", "play", TRIM_START, 1,
         "<wait seconds='4.5'/><play clip='wave'/>"},
        {"<play clip='wave' to='1' hold='true'/>", "play", SPLIT, 0.4,
         "<play clip='wave' to='0.4'/><play clip='wave' to='1' hold='true' from='0.4' fade='0'/>"},
        {"<play clip='wave' to='1' times='3'/>", "play", SPLIT, 1.2,
         "<play clip='wave' to='1' seconds='1'/><play clip='wave' to='1' seconds='2' fade='0'/>"},
        {TURN, "turn", SPLIT, 0.5, "<turn by='23' seconds='0.5'/><turn by='67' seconds='1.5'/>"},
        {"<wait until='3'/>", "wait", SPLIT, 1, "<wait until='1'/><wait until='3'/>"},
        {"<move via='0 0 1; 0 0 3' forward='4' seconds='4'/>", "move", SPLIT, 2,
         "<move via='0 0 1' to='0 0 2' seconds='2'/><move via='0 0 3' to='0 0 4' seconds='2'/>"},
    };
    check(*state, ROLE, examples, G_N_ELEMENTS(examples));
}

static void marks_ride_on_actions(void **state) {
    static const example examples[] = {
        {"<hide/>" TURN WALK, "hide", MOVE, 1, "<hide delay='1'/>" TURN WALK},
        {"<hide/>" TURN WALK, "hide", MOVE, 3, TURN "<hide delay='1'/>" WALK},
        {TURN WALK "<hide/>", "hide", MOVE, 0.5, "<hide delay='0.5'/>" TURN WALK},
        {"<cue name='a'/>" TURN WALK, "cue", MOVE, 2, TURN "<cue name='a'/>" WALK},
        {"<hide start='1'/>" TURN, "hide", MOVE, 3, "<hide start='3'/>" TURN},
        {"<cue name='a'/>" TURN, "cue", COPY_TO, 3,
         "<cue name='a'/>" TURN "<cue name='a2' delay='1'/>"},
    };
    check(*state, ROLE, examples, G_N_ELEMENTS(examples));
}

#define CUE "<cue name='hit' start='4'/>"

static void edits_sounds_and_titles(void **state) {
    static const example examples[] = {
        {CUE "<title text='a' start='hit' end='hit+2'/>", "title", MOVE, 3.5,
         CUE "<title text='a' start='hit-0.5' end='hit+1.5'/>"},
        {"<title text='a' seconds='4'/>", "title", TRIM_START, 1,
         "<title start='1' text='a' seconds='3'/>"},
        {"<title text='a' end='4'/>", "title", TRIM_END, 6, "<title text='a' end='6'/>"},
        {"<title text='a' end='4'/>", "title", DUPLICATE, 0,
         "<title text='a' end='4'/><title start='4' text='a' seconds='4'/>"},
        {"<sound file='music' start='2' seconds='4'/>", "sound", TRIM_START, 3,
         "<sound file='music' start='3' seconds='3' from='1'/>"},
        {"<sound file='music' start='2' seconds='4' from='1'/>", "sound", TRIM_START, 0,
         "<sound file='music' start='1' seconds='5'/>"},
        {"<sound file='music' seconds='4' fade='1 2'/>", "sound", SPLIT, 3,
         "<sound file='music' seconds='3' fade='1 0'/><sound start='3' file='music' seconds='1' "
         "fade='0 2' from='3'/>"},
        {"<prop><key time='1'/><key time='3'/></prop>", "key", MOVE, 2,
         "<prop><key time='2'/><key time='3'/></prop>"},
        {"<prop><key time='1'/><key time='3'/></prop>", "key", MOVE, 7,
         "<prop><key time='2.966'/><key time='3'/></prop>"},
    };
    check(*state, MOVIE, examples, G_N_ELEMENTS(examples));
}

#define SHOTS(a, b, c)                                                                             \
    "<camera start='" a "' angle='1'/><camera start='" b "' angle='2'/><camera start='" c          \
    "' angle='3'/>"

static void edits_shots(void **state) {
    static const example examples[] = {
        {SHOTS("1", "3", "8"), "camera", MOVE, 2, SHOTS("2", "4", "8")},
        {SHOTS("1", "3", "8"), "camera", PUSH, 4, SHOTS("4", "6", "11")},
        {SHOTS("1", "3", "8"), "camera", TRIM_START, 2, SHOTS("2", "3", "8")},
        {SHOTS("1", "3", "8"), "camera", TRIM_END, 5, SHOTS("1", "5", "8")},
        {SHOTS("1", "3", "8"), "camera", MOVE, 4,
         "<camera start='1' angle='2'/><camera start='6' angle='1'/><camera start='8' angle='3'/>"},
        {"<camera angle='1'/>", "camera", DUPLICATE, 0,
         "<camera angle='1'/><camera start='6' angle='1'/>"},
        {"<camera><key at='0 1 2'/><key time='2' at='0 1 6'/></camera>", "camera", SPLIT, 1,
         "<camera><key at='0 1 2'/><key time='2' at='0 1 6'/></camera><camera start='1'><key "
         "time='0' at='0 1 4' fov='32'/><key time='1' at='0 1 6'/></camera>"},
    };
    test_script *s = *state;
    check(s, MOVIE, examples, G_N_ELEMENTS(examples));
    const editor_block last = block_of(s, nth(s, "camera", 1));
    editor_trim_end(&s->patch, s->movie, &last, (editor_moment){20, NULL});
    assert_contains(commit(s), "<movie seconds='20'>");
}

static void a_view_becomes_a_shot_or_a_key(void **state) {
    test_script *s = *state;
    const lmb_camera view = {{1, 2, 3}, {0, 1, 0}, LMB_PI / 4};
    const lmb_camera other = {{4, 2, 3}, {0, 1, 0}, LMB_PI / 6};
    set_script(
        s, "<movie seconds='9'>\n  <role name='a'/>\n  <camera orbit='a' pitch='5'/>\n</movie>");
    editor_make_shot(&s->patch, s->movie, view, 0);
    editor_make_shot(&s->patch, s->movie, view, 62.0 / 30);
    commit(s);
    editor_make_key(&s->patch, s->movie, view, 5.066);
    commit(s);
    editor_make_key(&s->patch, s->movie, other, 5.066);
    assert_string_equal(commit(s), "<movie seconds='9'>\n  <role name='a'/>\n"
                                   "  <camera at='1 2 3' look='0 1 0' fov='45'/>\n"
                                   "  <camera start='2.066'>\n"
                                   "    <key time='0' at='1 2 3' look='0 1 0' fov='45'/>\n"
                                   "    <key time='3' at='4 2 3' look='0 1 0' fov='30'/>\n"
                                   "  </camera>\n</movie>");

    set_script(s, "<movie seconds='9'><terrain height='40'/></movie>");
    const lmb_camera high = {{30, 60, 30}, {10, 50, 0}, 1};
    editor_make_key(&s->patch, s->movie, high, 2);
    commit(s);
    assert_vec3_near(lmb_movie_scene(s->movie, 2).camera.eye, high.eye, 0.01);
    assert_vec3_near(lmb_movie_scene(s->movie, 2).camera.target, high.target, 0.01);
}

static void snaps_and_ties_to_cues(void **state) {
    test_script *s = *state;
    set_script(s, "<movie><role><wait seconds='3.21'/><cue name='go'/></role><role>" TURN
                  "</role><title text='a' seconds='1'/></movie>");
    g_autoptr(GArray) lanes = editor_lay_out(s->movie);
    const editor_ruler ruler = {100, 2, 20};
    assert_near(editor_ruler_x(ruler, 5), 160, 1e-9);
    assert_near(editor_ruler_seconds(ruler, 160), 5, 1e-9);
    assert_near(editor_ruler_step(ruler, 60), 5, 0);
    assert_near(editor_step_frames(s->movie, 0.52, -1), 0.5, 1e-9);
    const lmb_xml_element *second = nth(s, "role", 1);
    assert_near(editor_snap_time(s->movie, lanes, ruler, 7.13, 9, NULL, second).moment.seconds, 7.1,
                1e-9);
    assert_near(editor_snap_time(s->movie, lanes, ruler, 8.8, 9, NULL, second).moment.seconds, 9,
                0);
    assert_null(editor_snap_time(s->movie, lanes, ruler, 3, 9, NULL, nth(s, "role", 0)).moment.cue);

    const editor_moment go = editor_snap_time(s->movie, lanes, ruler, 3, 9, NULL, second).moment;
    perform(s, editor_find_block(lanes, nth(s, "turn", 0), 0, NULL), MOVE, go);
    perform(s, editor_find_block(lanes, nth(s, "title", 0), 0, NULL), MOVE, go);
    assert_contains(commit(s), "<wait until='go'/>" TURN "</role><title start='go' text");
}

static void stacks_what_overlaps(void **state) {
    test_script *s = *state;
    write_scratch_text("way.xml", "<route><move forward='1'/></route>");
    set_script(s,
               "<movie><title text='a' seconds='2'/><title text='b' start='1' seconds='2'/>"
               "<title text='c' start='2' seconds='2'/><role name='r' route='way.xml'/></movie>");
    static const struct {
        const char *name, *labels;
    } expected[] = {
        {"Camera", "default"}, {"Titles", "ac"}, {"", "b"}, {"r", "move · walk"}, {"Sound", ""}};
    g_autoptr(GArray) lanes = editor_lay_out(s->movie);
    assert_int_equal(lanes->len, G_N_ELEMENTS(expected));
    for (guint i = 0; i < G_N_ELEMENTS(expected); i++) {
        const editor_lane *lane = &g_array_index(lanes, editor_lane, i);
        g_autoptr(GString) labels = g_string_new("");
        for (guint k = 0; k < lane->blocks->len; k++) {
            g_autofree char *label =
                editor_block_label(s->movie, &g_array_index(lane->blocks, editor_block, k));
            g_string_append(labels, label);
        }
        assert_string_equal(lane->name, expected[i].name);
        assert_string_equal(labels->str, expected[i].labels);
    }
    const editor_block *from_file =
        &g_array_index(g_array_index(lanes, editor_lane, 3).blocks, editor_block, 0);
    editor_move_block(&s->patch, s->movie, from_file, (editor_moment){1, NULL}, false);
    expect_refusal(s, "route file");
}

static void a_comment_goes_with_its_line(void **state) {
    test_script *s = *state;
    set_script(s, "<movie>\r\n\t<role>\r\n\t\t<!-- Act 1 -->\r\n\t\t" TURN
                  " <!-- left -->\r\n\t\t" WALK "\r\n\t</role>\r\n</movie>");
    const editor_block turn = block_of(s, nth(s, "turn", 0));
    editor_move_block(&s->patch, s->movie, &turn, (editor_moment){4, NULL}, false);
    const size_t focus = editor_patch_focus_offset(&s->patch);
    assert_string_equal(commit(s), "<movie>\r\n\t<role>\r\n\t\t<!-- Act 1 -->\r\n\t\t" WALK
                                   "\r\n\t\t" TURN " <!-- left -->\r\n\t</role>\r\n</movie>");
    assert_int_equal(focus, nth(s, "turn", 0)->start);
}

/* ---- At random ---- */

static const char SCRIPT[] =
    "<movie seconds='40'>\n  <!-- a -->\n  <role name='a'> <!-- b -->\n    <wait/> <!-- c -->\n"
    "    <sound file='thud' delay='0.2'/> <!-- d -->\n    <play clip='wave'/><!-- e --><turn "
    "to='80'/>\n"
    "    <repeat><move to='1 0 5'/> <move via='3 0 3' to='4 0 0'/></repeat>\n"
    "    <gesture clip='wave'/>\n    <wait until='30'/>\n  </role>\n"
    "  <title text='t' start='2' end='5'/> <!-- f -->\n  <sound file='music' seconds='9'/>\n"
    "  <camera follow='a'/> <!-- g -->\n  <camera start='9'><key at='1 1 5'/><key time='3' at='5 1 "
    "5'/></camera>\n"
    "  <camera start='20'/>\n</movie>\n";

static const editor_block *random_block(const GArray *lanes, test_random *random) {
    const GArray *blocks = NULL;
    while (!blocks || blocks->len == 0) {
        blocks = g_array_index(lanes, editor_lane, random_int(random, (int)lanes->len)).blocks;
    }
    return &g_array_index(blocks, editor_block, random_int(random, (int)blocks->len));
}

/* A shot or a key that is put past the next is the loader's to refuse. */
static bool is_out_of_order(const test_script *s) {
    g_autofree char *text = editor_patch_result(&s->patch);
    const lmb_movie_desc desc = {.text = {(const uint8_t *)text, strlen(text)}, .cache = s->cache};
    lmb_movie_error error;
    lmb_movie *movie = lmb_movie_load(scratch_path("movie.xml"), &desc, &error);
    lmb_movie_destroy(movie);
    return !movie && strstr(error.error.message, "later than");
}

static void any_edit_loads_and_keeps_the_comments(void **state) {
    test_script *s = *state;
    g_autofree char *comments = comments_of(SCRIPT);
    int made = 0;
    for (uint64_t seed = 1; seed <= 10; seed++) {
        test_random random = {seed};
        set_script(s, SCRIPT);
        for (int step = 0; step < 12; step++) {
            g_autoptr(GArray) lanes = editor_lay_out(s->movie);
            const editor_block block = *random_block(lanes, &random);
            const gesture what = (gesture)random_int(&random, DUPLICATE + 1);
            const double seconds = fmax(
                round(10 * block.start_seconds) / 10 + 0.1 * (random_int(&random, 80) - 30), 0);
            if (!block.element ||
                (!editor_block_has_length(&block) && (what == TRIM_START || what == TRIM_END))) {
                continue;
            }
            perform(s, &block, what, (editor_moment){seconds, NULL});
            const size_t focus = editor_patch_focus_offset(&s->patch);
            const bool is_made = !s->patch.refusal && !is_out_of_order(s);
            g_autofree char *text = is_made ? editor_patch_result(&s->patch) : g_strdup(s->text);
            set_script(s, text);
            g_autofree char *kept = comments_of(s->text);
            assert_string_equal(kept, comments);
            if (is_made && focus > 0 && block.kind == EDITOR_MARK && what != DUPLICATE &&
                editor_element_at(s->movie, focus)->parent->parent == NULL) {
                assert_near(block_of(s, editor_element_at(s->movie, focus)).start_seconds, seconds,
                            0.002);
            }
            made += is_made;
        }
    }
    assert_true(made > 80);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(slides_and_reorders_actions),
        cmocka_unit_test(trims_and_splits_actions),
        cmocka_unit_test(marks_ride_on_actions),
        cmocka_unit_test(edits_sounds_and_titles),
        cmocka_unit_test(edits_shots),
        cmocka_unit_test(a_view_becomes_a_shot_or_a_key),
        cmocka_unit_test(snaps_and_ties_to_cues),
        cmocka_unit_test(stacks_what_overlaps),
        cmocka_unit_test(a_comment_goes_with_its_line),
        cmocka_unit_test(any_edit_loads_and_keeps_the_comments),
    };
    return RUN_SCRIPT_TESTS(tests);
}

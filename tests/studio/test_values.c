/* What the editor makes of the grammar: new elements, properties and completion. */
#include "editor/logic/audition.h"
#include "editor/logic/completion.h"
#include "editor/logic/follow.h"
#include "editor/logic/markup.h"
#include "editor/logic/meshes.h"
#include "editor/logic/paths.h"
#include "editor/logic/values.h"
#include "edits.h"

static const char SCRIPT[] =
    "<movie>\n  <role name='ann'>\n    <prop name='cup' joint='right_hand'/>\n    <wait "
    "seconds='4'/>\n"
    "    <cue name='go'/>\n  </role>\n  <crowd count='2'/>\n  <prop name='crate'/>\n</movie>";

/* So an element that the grammar gains is known to work in the Add menu. */
static void every_example_loads_where_it_may_go(void **state) {
    static const char *const parents[] = {"movie", "role", "crowd", "prop"};
    test_script *s = *state;
    for (size_t i = 0; i < G_N_ELEMENTS(parents); i++) {
        for (const char *const *name = lmb_rule_for(parents[i], NULL)->children; *name; name++) {
            set_script(s, SCRIPT);
            const editor_place place = {
                nth(s, parents[i], g_str_equal(parents[i], "prop")), {1, NULL}, .is_next = true};
            add_example(s, *name, g_str_equal(*name, "clips") ? "mannequin" : NULL, place);
            if (g_str_equal(*name, "morph") &&
                lmb_model_describe(lmb_movie_role(s->movie, 0)->model).morph_count == 0) {
                expect_refusal(s, "no morph");
                continue;
            }
            const size_t focus = editor_patch_focus_offset(&s->patch);
            commit(s);
            assert_string_equal(editor_element_at(s->movie, focus)->name, *name);
            assert_string_equal(editor_element_at(s->movie, focus)->parent->name, parents[i]);
        }
    }
}

static void pasting_takes_only_an_element_that_fits(void **state) {
    static const char *const cases[][2] = {{"hello", "not one element"},
                                           {"<html/>", "not one element"},
                                           {"<wait/><wait/>", "not one element"},
                                           {"<wait/>", "Select"}};
    test_script *s = *state;
    set_script(s, SCRIPT);
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        editor_add(&s->patch, s->movie, cases[i][0], (editor_place){.near = nth(s, "movie", 0)});
        expect_refusal(s, cases[i][1]);
    }
    editor_add(&s->patch, s->movie, "<role at='x'><move to='1' via=';'/><what name='a'/></role>",
               (editor_place){.near = nth(s, "movie", 0)});
    assert_non_null(s->patch.splices->data); /* for the loader to find fault with */

    set_script(s, SCRIPT);
    editor_duplicate(&s->patch, s->movie, nth(s, "role", 0), NULL);
    commit(s);
    assert_int_equal(named(s, "cup2").kind, EDITOR_PROP);
    assert_true(lmb_movie_spot(s->movie, named(s, "ann2").index, 0).position.x != 0);
}

static void sets_properties(void **state) {
    test_script *s = *state;
    set_script(s, "<movie><role name='a'><wait seconds='2' clip='run'/></role><title "
                  "text='a'/><camera follow='a'/></movie>");
    editor_set_value(&s->patch, s->movie, nth(s, "wait", 0), "until", "3");
    editor_set_value(&s->patch, s->movie, nth(s, "wait", 0), "clip", "");
    editor_set_value(&s->patch, s->movie, nth(s, "role", 0), "name", "b");
    editor_set_value(&s->patch, s->movie, nth(s, "title", 0), "text", "<R&D's>\n2");
    assert_string_equal(commit(s),
                        "<movie><role name='b'><wait until='3'/></role>"
                        "<title text='&lt;R&amp;D&apos;s>&#10;2'/><camera follow='b'/></movie>");
    editor_set_value(&s->patch, s->movie, nth(s, "title", 0), "text", "\033[2J");
    expect_refusal(s, "control");
}

static void nudges_the_number_at_the_cursor(void **state) {
    static const struct {
        const char *name, *text;
        size_t cursor;
        const char *nudged;
    } cases[] = {{"at", "1 2 3", 3, "1 1.8 3"},
                 {"at", "", 0, "-0.2 0 0"},
                 {"heading", "90", 2, "80"},
                 {"scale", "", 0, "0.8"},
                 {"name", "7", 0, NULL}};
    (void)state;
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *nudged =
            editor_nudge(lmb_attribute_rule_for(lmb_rule_for("role", NULL), cases[i].name),
                         cases[i].text, cases[i].cursor, -2);
        assert_int_equal(g_strcmp0(nudged, cases[i].nudged), 0);
    }
}

static void completes_from_the_grammar_and_the_movie(void **state) {
    /* The cursor is at the bar. */
    static const char *const cases[][2] = {
        {"<|", "movie route "},
        {"<movie><!-- <role> --><ro|</movie>", "role crowd prop mirror "},
        {"<movie><role><move to='1 0 1'/></role><camera><|", "key "},
        {"<movie><role><wait/></|", "role> "},
        {"<movie><role><turn to='9' | fade='1'/>", "seconds=\"\" clip=\"\" "},
        {"<movie><prop><key he|", "heading=\"\" "},
        {"<movie><role><play clip = \"WAV|\"/>", "wave "},
        {"<movie><role><take prop='|", "cup crate "},
        {"<movie><title text='a > b' start='|'", "go "},
        {"<movie><camera look='an|", "ann ann.head "},
        {"<movie><trees kind='b|", "broadleaf "},
        {"<movie><!-- <|", ""},
        {"<movie> te|", ""},
        {"<movie><what><|", ""},
    };
    test_script *s = *state;
    set_script(s, SCRIPT);
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GString) text = g_string_new(cases[i][0]);
        const size_t cursor = strcspn(text->str, "|");
        g_string_erase(text, (gssize)cursor, 1);
        g_auto(editor_completion) completion = editor_complete(text->str, cursor, s->movie);
        g_autoptr(GString) found = g_string_new("");
        for (guint k = 0; k < completion.proposals->len; k++) {
            g_string_append_printf(found, "%s ",
                                   g_array_index(completion.proposals, editor_proposal, k).markup);
        }
        assert_string_equal(found->str, cases[i][1]);
    }
    for (size_t cursor = 0; cursor < sizeof SCRIPT; cursor++) {
        g_auto(editor_completion) completion =
            editor_complete(SCRIPT, cursor, cursor % 2 ? s->movie : NULL);
        assert_true(completion.start <= cursor);
    }
}

static void ticks_show_and_hide_meshes(void **state) {
    test_script *s = *state;
    write_scratch_text("two.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\no hat\nf 1 2 3\no cape\nf 3 2 1\n");
    set_script(s, "<movie seconds='9'><prop model='two.obj'/></movie>");
    const editor_member prop = {EDITOR_PROP, 0};
    static const double flips[] = {0, 4, 6, 6};
    for (size_t i = 0; i < G_N_ELEMENTS(flips); i++) {
        editor_flip_mesh(&s->patch, s->movie, prop, "hat", flips[i]);
        commit(s);
    }
    assert_int_equal(lmb_movie_describe(s->movie)->mark_count, 2);
    for (int seconds = 0; seconds < 9; seconds++) {
        assert_int_equal(editor_mesh_shows(s->movie, prop, "hat", seconds), seconds >= 4);
        assert_int_equal(lmb_movie_scene(s->movie, seconds).figures[0].hidden_meshes[0],
                         seconds < 4);
        assert_true(editor_mesh_shows(s->movie, prop, "cape", seconds));
    }
}

static void only_files_are_paths(void **state) {
    (void)state;
    g_auto(GStrv) files = editor_named_files(
        "/a/film.xml", "<movie><sound file='thud'/><sound file='b.ogg'/><prop model='sword'/>"
                       "<title text='c.ogg' font='Serif'/><title font='d.TTF'/></movie>");
    assert_int_equal(g_strv_length(files), 2);
    assert_string_equal(files[0], "/a/b.ogg");
    assert_string_equal(files[1], "/a/d.TTF");
}

static void an_audition_plays_the_clip_alone(void **state) {
    test_script *s = *state;
    set_script(s, SCRIPT);
    g_autofree char *text = editor_write_audition(s->movie, 0, "wave");
    set_script(s, text);
    assert_int_equal(lmb_movie_describe(s->movie)->prop_count, 0);
    assert_string_equal(lmb_movie_action(s->movie, 0, 0)->clip_name, "wave");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_example_loads_where_it_may_go),
        cmocka_unit_test(pasting_takes_only_an_element_that_fits),
        cmocka_unit_test(sets_properties),
        cmocka_unit_test(nudges_the_number_at_the_cursor),
        cmocka_unit_test(completes_from_the_grammar_and_the_movie),
        cmocka_unit_test(ticks_show_and_hide_meshes),
        cmocka_unit_test(only_files_are_paths),
        cmocka_unit_test(an_audition_plays_the_clip_alone),
    };
    return RUN_SCRIPT_TESTS(tests);
}

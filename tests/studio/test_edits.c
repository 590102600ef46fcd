/* What each edit does to the text, byte for byte. */
#include "editor/logic/names.h"
#include "editor/logic/points.h"
#include "edits.h"
#include "limber/import.h"

#include <locale.h>

static void add(test_script *s, const char *model) {
    add_example(s, "prop", model, (editor_place){.point = vec3(1.5F, 0, -2)});
}

static void adds_in_the_style_of_the_script(void **state) {
    static const char *const cases[][2] = {
        {"<movie/>", "<movie>\n  <prop name=\"box\" model=\"box\" at=\"1.5 0 -2\"/>\n</movie>"},
        {"<movie fps='24'></movie>\r\n",
         "<movie fps='24'>\r\n  <prop name='box' model='box' at='1.5 0 -2'/>\r\n</movie>\r\n"},
        {"<movie>\n\t<role name='box'/> <!-- é -->\n\n\t<!-- Shots -->\n\t<camera/>\n</movie>",
         "<movie>\n\t<role name='box'/> <!-- é -->\n\t<prop name='box2' model='box' "
         "at='1.5 0 -2'/>\n\n\t<!-- Shots -->\n\t<camera/>\n</movie>"},
        {"<movie><role/></movie>",
         "<movie><role/><prop name=\"box\" model=\"box\" at=\"1.5 0 -2\"/></movie>"},
        {"<movie>\r  <!-- a -->\r</movie>",
         "<movie>\r  <!-- a -->\r  <prop name=\"box\" model=\"box\" at=\"1.5 0 -2\"/>\r</movie>"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        set_script(*state, cases[i][0]);
        add(*state, "box");
        assert_string_equal(commit(*state), cases[i][1]);
    }
}

static void escapes_names_and_paths(void **state) {
    test_script *s = *state;
    write_scratch_text("<a & 'b\">.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
    set_script(s, "<movie/>");
    add(s, "<a & 'b\">.obj");
    assert_contains(commit(s), "model=\"&lt;a &amp; 'b&quot;>.obj\"");
    named(s, "<a & 'b\">");
    add(s, "not \xFF text.obj");
    expect_refusal(s, "cannot name that file");
}

static void renames_every_reference(void **state) {
    test_script *s = *state;
    set_script(s, "<movie><!-- a --><role name='a'/><role name='walk' clip='walk'><look at='a'/>"
                  "</role><camera follow='a'/><camera start='1' orbit=\"a\"/><camera start='2'>"
                  "<key at='1 2 3' look='a'/></camera><camera start='3' look='0 1 0'/></movie>");
    editor_rename(&s->patch, s->movie, element_named(s, "a"), "Zoë's");
    editor_rename(&s->patch, s->movie, element_named(s, "walk"), "b");
    assert_string_equal(
        commit(s), "<movie><!-- a --><role name='Zoë&apos;s'/><role name='b' clip='walk'>"
                   "<look at='Zoë&apos;s'/></role><camera follow='Zoë&apos;s'/><camera start='1' "
                   "orbit=\"Zoë's\"/><camera start='2'><key at='1 2 3' look='Zoë&apos;s'/></camera>"
                   "<camera start='3' look='0 1 0'/></movie>");
    static const char *const refused[][2] = {
        {"Zoë's", "taken"}, {"0 1 0", "taken"}, {"", "needs"}, {"a\nb", "control"}};
    for (size_t i = 0; i < G_N_ELEMENTS(refused); i++) {
        editor_rename(&s->patch, s->movie, element_named(s, "b"), refused[i][0]);
        expect_refusal(s, refused[i][1]);
    }
}

static void joints_props_and_cues_follow_a_name(void **state) {
    test_script *s = *state;
    set_script(s,
               "<movie><prop name='p'/><role name='a'><take prop='p' seconds='2'/><cue name='c'/>"
               "</role><role name='a.b'><wait until='c - 0.5'/><look at='a.b'/></role>"
               "<camera start='c' look='a.head'/></movie>");
    editor_rename(&s->patch, s->movie, element_named(s, "p"), "cup");
    editor_rename(&s->patch, s->movie, element_named(s, "a"), "ann");
    editor_rename(&s->patch, s->movie, element_named(s, "c"), "has");
    assert_string_equal(
        commit(s),
        "<movie><prop name='cup'/><role name='ann'><take prop='cup' seconds='2'/>"
        "<cue name='has'/></role><role name='a.b'><wait until='has - 0.5'/><look at='a.b'/>"
        "</role><camera start='has' look='ann.head'/></movie>");
    editor_delete(&s->patch, s->movie, element_named(s, "has"));
    assert_contains(commit(s), "<wait until='1.5'/><look at='a.b'/></role><camera start='2' ");
    editor_delete(&s->patch, s->movie, element_named(s, "cup"));
    assert_contains(commit(s), "<movie><role name='ann'></role>");
}

static void a_copy_keeps_to_its_own_props_and_cues(void **state) {
    test_script *s = *state;
    set_script(
        s, "<movie><role name='a'><prop name='p' joint='head'/><cue name='c'/>"
           "<put prop='p'/><look at='b' start='c+1'/></role><role name='b' at='9 0 9'/></movie>");
    editor_duplicate(&s->patch, s->movie, nth(s, "role", 0), NULL);
    assert_contains(commit(s), "<prop name='p2' joint='head'/><cue name='c2'/>"
                               "<put prop='p2'/><look at='b' start='c2+1'/></role></movie>");
}

static void deleting_leaves_nothing_dangling(void **state) {
    test_script *s = *state;
    set_script(s, "<movie>\r\n  <!-- Ann -->\r\n  <role name='ann' at='3 0 4'>\r\n"
                  "    <prop name='hat' joint='Head'/><look at='ann'/>\r\n  </role>\r\n"
                  "  <prop name='p'/> <!-- stays -->\r\n  <camera follow='hat'/>\r\n</movie>");
    g_autofree char *height =
        editor_write_number((double)lmb_movie_describe(s->movie)->figure_size / 2, 2);
    g_autofree char *expected = g_strdup_printf(
        "<movie>\r\n  <!-- Ann -->\r\n  <!-- stays -->\r\n  <camera follow='3 %s 4'/>\r\n</movie>",
        height);
    editor_delete(&s->patch, s->movie, element_named(s, "ann"));
    assert_contains(s->patch.remark, "hat");
    commit(s);
    editor_delete(&s->patch, s->movie, element_named(s, "p"));
    assert_string_equal(commit(s), expected);
}

static void fits_a_role_that_is_out_of_proportion(void **state) {
    static const char *const cases[][2] = {
        {"<movie><role model='long.obj'/></movie>", "scale='0.01'"},
        {"<movie><role scale='100'/><role model='box'/></movie>", "model='box' scale='100'"},
        {"<movie><role/><prop model='long.obj'/></movie>", "scale='0.01'"},
        {"<movie><role scale='100'/><prop model='box'/></movie>", "'box'/>"},
        {"<movie><role scale='100'/><role model='long.obj'/></movie>", "'long.obj'/>"},
        {"<movie><role model='long.obj' scale='1'/></movie>", "scale='1'/>"},
    };
    test_script *s = *state;
    write_scratch_text("long.obj", "v 0 0 0\nv 155 0 0\nv 0 79 0\nf 1 2 3\n");
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        set_script(s, cases[i][0]);
        editor_fit_member(&s->patch, s->movie,
                          editor_member_around(s->movie, nth(s, "movie", 0)->last_child));
        assert_int_equal(s->patch.remark != NULL, i < 3);
        assert_contains(commit(s), cases[i][1]);
    }
}

static void deletes_one_action_or_shot(void **state) {
    test_script *s = *state;
    set_script(s, "<movie><role><wait seconds='1'/><!-- a --><repeat><move forward='1'/></repeat>"
                  "</role><camera start='1' angle='9'/></movie>");
    editor_delete(&s->patch, s->movie, nth(s, "camera", 0));
    editor_delete(&s->patch, s->movie, nth(s, "move", 0));
    assert_contains(s->patch.remark, "every round");
    assert_string_equal(
        commit(s), "<movie><role><wait seconds='1'/><!-- a --><repeat></repeat></role></movie>");
}

static void a_role_takes_its_route_along(void **state) {
    test_script *s = *state;
    set_script(s, "<movie><terrain/><role name='a'><prop name='hat' joint='Head' at='1 1 1'/>"
                  "<move via='1  0.50 1;\n 2&#32;0 2' to=' 3 0 3.000 '/><turn toward='5 0 5'/>"
                  "<turn to='90'/><move via='1  0.50 1;\n 2 0 2' forward='2'/></role></movie>");
    editor_shift_member(&s->patch, s->movie, named(s, "hat"), vec3(1, 0, 0));
    expect_refusal(s, "carried");
    editor_shift_member(&s->patch, s->movie, named(s, "a"), vec3(0.25F, 0, 0));
    assert_string_equal(
        commit(s), "<movie><terrain/><role name='a' at='0.25 0 0'><prop name='hat' joint='Head' "
                   "at='1 1 1'/><move via='1.25  0.50 1;  2.25 0 2' to=' 3.25 0 3.000 '/>"
                   "<turn toward='5.25 0 5'/><turn to='90'/>"
                   "<move via='1.25  0.50 1;\n 2.25 0 2' forward='2'/></role></movie>");
}

static void appends_lines_and_curves(void **state) {
    test_script *s = *state;
    set_script(s, "<movie>\n    <role at=\"0 2 0\" />\n</movie>");
    editor_append_point(&s->patch, s->movie, 0, vec3(1, 0, 1.004F), true);
    commit(s);
    editor_append_point(&s->patch, s->movie, 0, vec3(2, 0, -0.001F), false);
    commit(s);
    for (int i = 3; i <= 4; i++) {
        editor_append_point(&s->patch, s->movie, 0, vec3((float)i, 0, 1), true);
        commit(s);
    }
    assert_string_equal(s->text, "<movie>\n    <role at=\"0 2 0\">\n        <move to=\"1 2 1\"/>\n"
                                 "        <move via=\"2 2 0; 3 2 1\" to=\"4 2 1\"/>\n"
                                 "    </role>\n</movie>");
}

static void appends_a_clip(void **state) {
    test_script *s = *state;
    set_script(s, "<movie><role name='a'><wait/></role></movie>");
    editor_add(&s->patch, s->movie, "<play clip='wave'/>",
               (editor_place){nth(s, "role", 0), .is_next = true});
    assert_string_equal(commit(s),
                        "<movie><role name='a'><wait/><play clip='wave'/></role></movie>");
}

static void clip_files_come_in_one_edit(void **state) {
    test_script *s = *state;
    assert_true(lmb_convert("mannequin", scratch_path("a.limber"), NULL, NULL));
    set_script(s, "<movie>\n  <role model='box'/>\n  <role/>\n</movie>");
    editor_add_clip_files(&s->patch, nth(s, "role", 1),
                          (const char *[]){"a.limber", "./a.limber", NULL});
    assert_contains(
        commit(s),
        "<role>\n    <clips file='a.limber'/>\n    <clips file='./a.limber'/>\n  </role>");
    editor_add_clip_files(&s->patch, nth(s, "role", 1), (const char *[]){"a.limber", NULL});
    expect_refusal(s, "already");
    editor_add_clip_files(&s->patch, nth(s, "role", 1),
                          (const char *[]){"a.limber", "b\\c.glb", NULL});
    expect_refusal(s, "plainer name");
}

static void drags_a_forward_move(void **state) {
    test_script *s = *state;
    set_script(s, "<movie><role heading='90'><repeat times='4'><move forward='4'/><turn by='90'/>"
                  "</repeat><move forward = '1' seconds='2'/></role></movie>");
    assert_int_equal(handle_count(s, 0), 3);
    editor_drag_point(&s->patch, s->movie, handle_at(s, 0, 1), vec3(2.5F, 0, 7));
    editor_drag_point(&s->patch, s->movie, handle_at(s, 0, 2), vec3(6, 0, 7));
    assert_string_equal(commit(s), "<movie><role heading='90'><repeat times='4'>"
                                   "<move forward='2.5'/><turn by='90'/></repeat>"
                                   "<move to = '6 0 7' seconds='2'/></role></movie>");
    editor_insert_point(&s->patch, s->movie, 0, 0, 0.5F, vec3(1, 0, 1), false);
    expect_refusal(s, "repeated");
}

static void inserts_and_deletes_points(void **state) {
    test_script *s = *state;
    set_script(s, "<movie><role>\n <move forward='8' seconds='4' clip='run'/>\n</role></movie>");
    editor_insert_point(&s->patch, s->movie, 0, 0, 0.25F, vec3(0, 0, 2), false);
    assert_contains(commit(s), " <move to='0 0 2' seconds='1' clip='run'/>\n"
                               " <move to='0 0 8' seconds='3' clip='run'/>\n</role>");
    editor_insert_point(&s->patch, s->movie, 0, 1, 0.5F, vec3(0, 0, 5), true);
    commit(s);
    editor_insert_point(&s->patch, s->movie, 0, 1, 0.2F, vec3(0, 0, 3), false);
    commit(s);
    editor_insert_point(&s->patch, s->movie, 0, 1, 0.9F, vec3(0, 0, 7), false);
    assert_contains(commit(s), "<move via='0 0 3; 0 0 5; 0 0 7' to='0 0 8' seconds");
    editor_delete_point(&s->patch, s->movie, handle_at(s, 0, 2));
    assert_contains(commit(s), "<move via='0 0 5; 0 0 7' to='0 0 8' seconds");
    editor_delete_point(&s->patch, s->movie, handle_at(s, 0, 4));
    assert_contains(commit(s), "<move via='0 0 5' to='0 0 7' seconds");
    editor_delete_point(&s->patch, s->movie, handle_at(s, 0, 2));
    editor_delete_point(&s->patch, s->movie, handle_at(s, 0, 1));
    assert_string_equal(
        commit(s), "<movie><role>\n <move to='0 0 7' seconds='3' clip='run'/>\n</role></movie>");
    editor_delete_point(&s->patch, s->movie, handle_at(s, 0, 0));
    expect_refusal(s, "start");
}

static void copies_a_route_file_in(void **state) {
    test_script *s = *state;
    static const char legs[] = "forward 2 1\nleft 0 1\nforward 3 2\nback 1 1\nend";
    write_scratch_text("legs.xml", legs);
    set_script(s, "<movie>\n  <role route='legs.xml'/>\n</movie>");
    assert_int_equal(handle_count(s, 0), 1);
    editor_insert_point(&s->patch, s->movie, 0, 0, 0.5F, vec3(0, 0, 1), false);
    expect_refusal(s, "legs.xml");
    editor_inline_route(&s->patch, s->movie, 0, legs);
    assert_string_equal(commit(s), "<movie>\n  <role>\n    <move to='0 0 2' seconds='1'/>\n"
                                   "    <turn to='90' seconds='0'/>\n    <wait seconds='1'/>\n"
                                   "    <move to='3 0 2' seconds='2'/>\n"
                                   "    <move to='2 0 2' seconds='1'/>\n  </role>\n</movie>");

    static const char route[] = "<route>\r\n\t<!-- Go -->\r\n\t<move forward='1'/>\r\n</route>";
    write_scratch_text("route.xml", route);
    set_script(s, "<movie>\n  <role route='route.xml'>\n    <wait/>\n  </role>\n</movie>");
    editor_inline_route(&s->patch, s->movie, 0, route);
    assert_string_equal(commit(s), "<movie>\n  <role>\n    <!-- Go -->\n    <move forward='1'/>\n"
                                   "    <wait/>\n  </role>\n</movie>");
}

static void refuses_a_text_that_is_ahead_of_the_movie(void **state) {
    test_script *s = *state;
    set_script(s, "<movie><role/></movie>");
    editor_patch_clear(&s->patch);
    s->patch = editor_edit_begin(s->movie, "<movie><rolf/></movie>");
    editor_append_point(&s->patch, s->movie, 0, vec3(1, 0, 1), false);
    expect_refusal(s, "Mend the script");
}

static void never_cuts_a_character_or_a_line_end(void **state) {
    (void)state;
    static const char *const cases[][3] = {{"aéb", "aèb", "è"},
                                           {"aéb", "aĩb", "ĩ"},
                                           {"a\r\nb", "a\rb", "\r"},
                                           {"a\r\nb", "a\nb", "\n"},
                                           {"aaa", "aaaa", "a"}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_auto(editor_patch) patch =
            editor_patch_begin((lmb_text){cases[i][0], strlen(cases[i][0])});
        editor_patch_replace(&patch, 0, patch.text.length, cases[i][1]);
        g_autofree char *result = editor_patch_result(&patch);
        assert_string_equal(result, cases[i][1]);
        assert_string_equal(g_array_index(patch.splices, editor_splice, 0).text, cases[i][2]);
    }
}

/* It tells most where LC_ALL names a locale with a decimal comma. */
static void writes_numbers_alike_in_any_locale(void **state) {
    (void)state;
    setlocale(LC_NUMERIC, "");
    g_autofree char *point = editor_write_point(vec3(-0.004F, 1e9F, 10.256F), 2);
    setlocale(LC_NUMERIC, "C");
    assert_string_equal(point, "0 100000 10.26");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(adds_in_the_style_of_the_script),
        cmocka_unit_test(escapes_names_and_paths),
        cmocka_unit_test(renames_every_reference),
        cmocka_unit_test(joints_props_and_cues_follow_a_name),
        cmocka_unit_test(a_copy_keeps_to_its_own_props_and_cues),
        cmocka_unit_test(deleting_leaves_nothing_dangling),
        cmocka_unit_test(fits_a_role_that_is_out_of_proportion),
        cmocka_unit_test(deletes_one_action_or_shot),
        cmocka_unit_test(a_role_takes_its_route_along),
        cmocka_unit_test(appends_lines_and_curves),
        cmocka_unit_test(appends_a_clip),
        cmocka_unit_test(clip_files_come_in_one_edit),
        cmocka_unit_test(drags_a_forward_move),
        cmocka_unit_test(inserts_and_deletes_points),
        cmocka_unit_test(copies_a_route_file_in),
        cmocka_unit_test(refuses_a_text_that_is_ahead_of_the_movie),
        cmocka_unit_test(never_cuts_a_character_or_a_line_end),
        cmocka_unit_test(writes_numbers_alike_in_any_locale),
    };
    return RUN_SCRIPT_TESTS(tests);
}

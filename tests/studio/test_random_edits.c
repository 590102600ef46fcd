/* After any edit the script loads, has the value that was meant, and keeps its comments. */
#include "editor/logic/names.h"
#include "edits.h"

#define CENTIMETRE 0.011

static const char SCRIPT[] =
    "<?xml version='1.0'?>\n<!-- é <role/> -->\n<movie>\n"
    "\t<role name='a'><!-- one --><move to=\"1 0 1\"/><!-- two\n lines --></role>\n"
    "\t<role name='日本' at = '2 0 2'\n\t      heading='30'> <!-- \"quoted\" -->\n"
    "\t\t<look at='a'/>\n\t\t<move via='3 0 3;\n\t\t  4 0 5' to='6 0 5' seconds='9'/><!-- x -->\n"
    "\t\t<repeat><move to='0 0 9'/> <!-- y --> <move to='9 0 9' speed='2'/></repeat>\n"
    "\t\t<move forward='2'/>\n\t\t<!-- last -->\n\t</role>\n"
    "\t<role /><prop name='p'/>\n\t<camera follow='日本'/> <!-- end -->\n</movie>\n";

static lmb_vec3 random_place(test_random *random) {
    return vec3(random_float(random, -20, 20), 0, random_float(random, -20, 20));
}

static void append(test_script *s, int role, test_random *random) {
    const int count = handle_count(s, role);
    const lmb_vec3 place = random_place(random);
    editor_append_point(&s->patch, s->movie, role, place, random_int(random, 2));
    commit(s);
    assert_int_equal(handle_count(s, role), count + 1);
    assert_vec3_near(lmb_movie_spot(s->movie, role, 1e9).position, place, CENTIMETRE);
}

static void drag(test_script *s, int role, test_random *random) {
    const int index = random_int(random, handle_count(s, role));
    const lmb_vec3 place = random_place(random);
    editor_drag_point(&s->patch, s->movie, handle_at(s, role, index), place);
    commit(s);
    assert_vec3_near(handle_at(s, role, index).position, place, CENTIMETRE);
}

static void insert_or_delete(test_script *s, int role, test_random *random) {
    const int count = handle_count(s, role);
    if (count < 2) {
        return;
    }
    const editor_handle handle = handle_at(s, role, 1 + random_int(random, count - 1));
    const bool inserts = random_int(random, 3) == 0;
    if (inserts) {
        editor_insert_point(&s->patch, s->movie, role, handle.action, random_float(random, 0, 1),
                            random_place(random), random_int(random, 2));
    } else {
        editor_delete_point(&s->patch, s->movie, handle);
    }
    commit(s);
    assert_int_equal(handle_count(s, role), count + (inserts ? 1 : -1));
}

static void shift(test_script *s, int role, test_random *random) {
    const lmb_vec3 by = random_place(random);
    const lmb_vec3 start = lmb_vec3_add(lmb_movie_spot(s->movie, role, 0).position, by);
    const lmb_vec3 end = lmb_vec3_add(lmb_movie_spot(s->movie, role, 1e9).position, by);
    editor_shift_member(&s->patch, s->movie, (editor_member){EDITOR_ROLE, role}, by);
    commit(s);
    assert_vec3_near(lmb_movie_spot(s->movie, role, 0).position, start, CENTIMETRE);
    assert_vec3_near(lmb_movie_spot(s->movie, role, 1e9).position, end, 5 * CENTIMETRE);
}

static void rename_role(test_script *s, int role, test_random *random) {
    static const char *const parts[] = {"&", "<", "'", "\"", "é", " ", "😀", "&amp;"};
    g_autofree char *name = g_strdup_printf("%s%u%s", parts[random_int(random, 8)],
                                            random_bits(random), parts[random_int(random, 8)]);
    editor_rename(&s->patch, s->movie, nth(s, "role", role), name);
    commit(s);
    assert_string_equal(lmb_movie_role(s->movie, role)->name, name);
}

static void add_and_delete(test_script *s, int role, test_random *random) {
    g_autofree char *before = g_strdup(s->text);
    add_example(s, role ? "role" : "prop", "mannequin",
                (editor_place){.point = random_place(random)});
    commit(s);
    editor_delete(&s->patch, s->movie, element_named(s, "mannequin"));
    assert_string_equal(commit(s), before);
}

static void edits_keep_their_promises(void **state) {
    static void (*const edits[])(test_script *, int, test_random *) = {
        append, drag, insert_or_delete, insert_or_delete, shift, rename_role, add_and_delete};
    test_script *s = *state;
    for (uint64_t seed = 1; seed <= 40; seed++) {
        test_random random = {seed};
        const bool has_returns = seed % 2 == 0;
        g_autoptr(GString) text = g_string_new(SCRIPT);
        g_string_replace(text, "\n", has_returns ? "\r\n" : "\n", 0);
        set_script(s, text->str);
        g_autofree char *comments = comments_of(s->text);
        for (int step = 0; step < 30; step++) {
            edits[random_int(&random, G_N_ELEMENTS(edits))](s, random_int(&random, 3), &random);
            g_autofree char *kept = comments_of(s->text);
            assert_string_equal(kept, comments);
        }
        assert_false(g_regex_match_simple(has_returns ? "[^\r]\n|\r[^\n]" : "\r", s->text, 0, 0));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(edits_keep_their_promises)};
    return RUN_SCRIPT_TESTS(tests);
}

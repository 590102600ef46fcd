#include "edits.h"

#include "editor/logic/markup.h"
#include "editor/logic/values.h"

int make_script(void **state) {
    test_script *script = g_new0(test_script, 1);
    script->cache = lmb_model_cache_create();
    *state = script;
    return 0;
}

static void unload(test_script *script) {
    editor_patch_clear(&script->patch);
    lmb_movie_destroy(script->movie);
    g_free(script->text);
}

int free_script(void **state) {
    test_script *script = *state;
    unload(script);
    lmb_model_cache_destroy(script->cache);
    g_free(script);
    return 0;
}

void set_script(test_script *script, const char *text) {
    const lmb_movie_desc desc = {.text = {(const uint8_t *)text, strlen(text)},
                                 .cache = script->cache};
    lmb_movie_error error;
    lmb_movie *movie = lmb_movie_load(scratch_path("movie.xml"), &desc, &error);
    if (!movie) {
        fail_msg("%s\n%s", error.error.message, text);
    }
    unload(script);
    script->movie = movie;
    script->text = g_strdup(text);
    script->patch = editor_edit_begin(movie, text);
}

const char *commit(test_script *script) {
    assert_string_equal(script->patch.refusal ? script->patch.refusal : "", "");
    g_autofree char *text = editor_patch_result(&script->patch);
    set_script(script, text);
    return script->text;
}

void expect_refusal(test_script *script, const char *words) {
    assert_non_null(script->patch.refusal);
    assert_contains(script->patch.refusal, words);
    assert_int_equal(script->patch.splices->len, 0);
    editor_patch_clear(&script->patch);
    script->patch = editor_edit_begin(script->movie, script->text);
}

const lmb_xml_element *nth(const test_script *script, const char *name, int index) {
    const lmb_xml_element *at = lmb_movie_describe(script->movie)->root;
    while (at && !(lmb_xml_is(at, name) && index-- == 0)) {
        at = lmb_xml_following(at);
    }
    assert_non_null(at);
    return at;
}

editor_block block_of(const test_script *script, const lmb_xml_element *element) {
    g_autoptr(GArray) lanes = editor_lay_out(script->movie);
    const editor_block *block = editor_find_block(lanes, element, 0, NULL);
    assert_non_null(block);
    return block ? *block : (editor_block){0};
}

void add_example(test_script *script, const char *name, const char *file, editor_place place) {
    place.near = place.near ? place.near : nth(script, "movie", 0);
    const lmb_xml_element *parent = editor_parent_for(place.near, name);
    g_autofree char *markup = editor_write_example(&script->patch, script->movie, parent,
                                                   lmb_rule_for(name, parent->name), file);
    if (markup) {
        editor_add(&script->patch, script->movie, markup, place);
    }
}

static int by_spelling(const void *a, const void *b) {
    return strcmp(*(char *const *)a, *(char *const *)b);
}

char *comments_of(const char *text) {
    g_autoptr(GPtrArray) comments = g_ptr_array_new_with_free_func(g_free);
    for (const char *at = strstr(text, "<!--"); at; at = strstr(at + 1, "<!--")) {
        g_ptr_array_add(comments, g_strndup(at, (size_t)(strstr(at, "-->") - at)));
    }
    g_ptr_array_sort(comments, by_spelling);
    g_ptr_array_add(comments, NULL);
    return g_strjoinv("", (char **)comments->pdata);
}

const lmb_xml_element *element_named(const test_script *script, const char *name) {
    const lmb_xml_element *at = lmb_movie_describe(script->movie)->root;
    while (at && g_strcmp0(editor_value(at, "name"), name) != 0) {
        at = lmb_xml_following(at);
    }
    assert_non_null(at);
    return at;
}

editor_member named(const test_script *script, const char *name) {
    return editor_member_around(script->movie, element_named(script, name));
}

editor_handle handle_at(const test_script *script, int role, int index) {
    g_autoptr(GArray) handles = editor_route_handles(script->movie, role);
    assert_true(index < (int)handles->len);
    return g_array_index(handles, editor_handle, index);
}

int handle_count(const test_script *script, int role) {
    g_autoptr(GArray) handles = editor_route_handles(script->movie, role);
    return (int)handles->len;
}

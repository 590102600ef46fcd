#include "edits.h"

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

editor_member named(const test_script *script, const char *name) {
    const editor_member member = editor_member_named(script->movie, name);
    assert_true(member.kind != EDITOR_NOBODY);
    return member;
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

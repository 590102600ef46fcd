/* A script under edit, for the tests of the editor's logic. */
#ifndef LMB_TESTS_STUDIO_EDITS_H
#define LMB_TESTS_STUDIO_EDITS_H

#include "editor/logic/handles.h"
#include "support/support.h"

typedef struct test_script {
    lmb_model_cache *cache;
    char *text;
    lmb_movie *movie;
    editor_patch patch; /* begun, and empty */
} test_script;

/* For cmocka: the state is a test_script. */
int make_script(void **state);
int free_script(void **state);

/* The text must load. It is at scratch_path("movie.xml"). */
void set_script(test_script *script, const char *text);

/* Applies the patch, which must not have been refused, and returns the new text. */
const char *commit(test_script *script);

/* Checks that the patch was refused with those words, and begins another. */
void expect_refusal(test_script *script, const char *words);

editor_member named(const test_script *script, const char *name);
editor_handle handle_at(const test_script *script, int role, int index);
int handle_count(const test_script *script, int role);

#define RUN_SCRIPT_TESTS(tests) cmocka_run_group_tests(tests, make_script, free_script)

#endif

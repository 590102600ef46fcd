/* A script under edit, for the tests of the editor's logic. */
#ifndef LMB_TESTS_STUDIO_EDITS_H
#define LMB_TESTS_STUDIO_EDITS_H

#include "editor/logic/handles.h"
#include "editor/logic/place.h"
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

/* The element of that name that has `index` others before it in the script. */
const lmb_xml_element *nth(const test_script *script, const char *name, int index);

/* Its first block. */
editor_block block_of(const test_script *script, const lmb_xml_element *element);

/* Adds the grammar's example of an element, as the Add button does. */
void add_example(test_script *script, const char *name, const char *file, editor_place place);

/* The text of a script's comments, in order of spelling. Free it with g_free(). */
char *comments_of(const char *text);

const lmb_xml_element *element_named(const test_script *script, const char *name);
editor_member named(const test_script *script, const char *name);
editor_handle handle_at(const test_script *script, int role, int index);
int handle_count(const test_script *script, int role);

#define RUN_SCRIPT_TESTS(tests) cmocka_run_group_tests(tests, make_script, free_script)

#endif

/* Paths as text, and as places on the disk. */
#include "base/folder.h"
#include "base/path.h"
#include "support/support.h"

#include <stdio.h>
#include <string.h>

static void a_path_is_normalised_no_further_up_than_its_root(void **state) {
    (void)state;
    static const char *const cases[][2] = {{"a\\b/.././c", "a/c"},   {".", ""},
                                           {"a//b/", "a/b"},         {"../a/../../b", "../../b"},
                                           {"/../a", "/a"},          {"C:\\..\\a", "C:/a"},
                                           {"C:../a", "C:a"},        {"pak://../a", "pak://a"},
                                           {"ab:c/../../d", "../d"}, {"a/..b/.c/b", "a/..b/.c/b"},
                                           {"a/b/..", "a"}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        char path[32];
        snprintf(path, sizeof path, "%s", cases[i][0]);
        lmb_path_normalise(path);
        assert_string_equal(path, cases[i][1]);
    }
}

static void a_path_is_within_a_folder_by_whole_names(void **state) {
    (void)state;
    static const struct {
        const char *folder, *path;
        bool is_within;
    } cases[] = {{"a", "a", true},         {"a/", "./a/b", true}, {"/", "/a", true},
                 {".", "a", true},         {"..", "../a", true},  {"a", "ab", false},
                 {"a", "a/..", false},     {".", "/a", false},    {".", "../a", false},
                 {"..", "../../a", false}, {"", "a", false}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        assert_int_equal(lmb_path_is_within(cases[i].folder, cases[i].path), cases[i].is_within);
    }
    assert_false(lmb_path_starts_with_folder("/a", ""));
}

static void a_path_that_is_too_long_is_nowhere(void **state) {
    (void)state;
    char path[LMB_MAX_PATH + 1] = "";
    memset(path, '/', LMB_MAX_PATH);
    assert_true(lmb_path_is_within("/", path + 1) && lmb_path_is_within(path + 1, path + 1));
    assert_false(lmb_path_is_within("/", path) || lmb_path_is_within(path, path + 1));
    char found[LMB_MAX_PATH];
    assert_int_equal(lmb_find_spelling(&(lmb_folders){0}, path, found), LMB_LOOKUP_MISSING);
}

/* On Windows, merely asking about a path that starts with two slashes connects to a machine. */
static void a_file_is_inside_a_folder_only_if_both_are_there(void **state) {
    (void)state;
    const char *file = write_scratch_text("inside/file", "");
    assert_true(lmb_is_inside(scratch_path("inside"), file));
    assert_false(lmb_is_inside(scratch_path("inside"), scratch_path("inside/none")));
    assert_false(lmb_is_inside(scratch_path("none"), file));
    char doubled[LMB_MAX_PATH];
    snprintf(doubled, sizeof doubled, "/%s", file);
    assert_false(lmb_is_inside(scratch_path("inside"), doubled));
    assert_true(lmb_is_inside(doubled, doubled));
    lmb_error error = {0};
    assert_fails(lmb_check_inside(scratch_path("none"), file, &error), &error, LMB_ERROR_FILE,
                 "the only folder to read from");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_path_is_normalised_no_further_up_than_its_root),
        cmocka_unit_test(a_path_is_within_a_folder_by_whole_names),
        cmocka_unit_test(a_path_that_is_too_long_is_nowhere),
        cmocka_unit_test(a_file_is_inside_a_folder_only_if_both_are_there),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

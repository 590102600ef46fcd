/* The paths that a caller's own `read_file` is given. */
#include "models.h"

#include "base/path.h"
#include "base/system.h"

#include <string.h>

/* An archive that has the model and its buffer under any name. */
static const char *buffer_uri;
static char model_asked[LMB_MAX_PATH], buffer_asked[LMB_MAX_PATH];

static bool read_from_archive(void *context, const char *path, lmb_file *file) {
    (void)context;
    const bool is_model = lmb_path_has_extension(path, ".gltf");
    const void *content = is_model ? (const void *)gltf_with_buffer(buffer_uri) : TRIANGLE;
    const size_t size = is_model ? strlen(content) : sizeof TRIANGLE;
    snprintf(is_model ? model_asked : buffer_asked, LMB_MAX_PATH, "%s", path);
    memcpy(lmb_file_reserve(file, size), content, size);
    return true;
}

static bool import_from_archive(outcome *result, const char *model, const char *uri) {
    buffer_uri = uri;
    model_asked[0] = buffer_asked[0] = '\0';
    result->desc.read_file = read_from_archive;
    return try_import(result, model);
}

static void references_come_normalised_and_the_callers_path_as_it_was(void **unused) {
    (void)unused;
    static const struct {
        const char *model, *uri, *expected;
        bool is_outside;
    } cases[] = {
        {"art/hero/a.gltf", "./x/../a.bin", "art/hero/a.bin", false},
        {"art/hero/a.gltf", "../shared//a.bin", "art/shared/a.bin", true},
        {"art\\hero\\a.gltf", "..\\\\hero\\\\a.bin", "art/hero/a.bin", false},
        {"./a.gltf", "a.bin", "a.bin", false},
        {"a.gltf", "x/../../../a.bin", "../../a.bin", true},
        {"../a.gltf", "../a.bin", "../../a.bin", true},
        {"/art/a.gltf", "../../../a.bin", "/a.bin", true},
        {"C:\\art\\a.gltf", "../../a.bin", "C:/a.bin", true},
        {"pak://art/a.gltf", "./..a.bin", "pak://art/..a.bin", false},
        {"//machine/art/a.gltf", "a.bin", "//machine/art/a.bin", false},
    };
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        outcome result = {0};
        assert_true(import_from_archive(&result, cases[i].model, cases[i].uri));
        assert_string_equal(model_asked, cases[i].model);
        assert_string_equal(buffer_asked, cases[i].expected);
        assert_int_equal(strstr(result.warnings.text, "[file-outside]") != NULL,
                         cases[i].is_outside);
    }
}

/* A buffer that is refused is then looked for beside the model. */
static void the_function_is_asked_for_nothing_outside(void **unused) {
    (void)unused;
    static const char *const cases[][4] = {
        /* the folder, the model, its buffer, and what is asked for */
        {"art", "art/hero/a.gltf", "../a.bin", "art/a.bin"},
        {"art/", "./art/a.gltf", "../art-2/a.bin", "art/a.bin"},
        {"art", "art/a.gltf", "/art/x/a.bin", "art/a.bin"},
        {".", "a.gltf", "x/../../a.bin", "a.bin"},
        {".", "a.gltf", "/x/a.bin", "a.bin"},
        {".", "a.gltf", "C:/x/a.bin", "a.bin"},
        {"..", "../a.gltf", "../a.bin", "../a.bin"},
    };
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        outcome result = {.desc.only_from = cases[i][0]};
        assert_true(import_from_archive(&result, cases[i][1], cases[i][2]));
        assert_string_equal(buffer_asked, cases[i][3]);
    }
    outcome result = {.desc.only_from = "art"};
    assert_fails(import_from_archive(&result, "art/../a.gltf", "a.bin"), &result.error,
                 LMB_ERROR_FILE, "outside \"art\"");
    assert_string_equal(model_asked, "");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(references_come_normalised_and_the_callers_path_as_it_was),
        cmocka_unit_test(the_function_is_asked_for_nothing_outside),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

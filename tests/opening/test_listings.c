/* Which folders the search for missing textures lists. The linker sends opendir() here. */
#define _XOPEN_SOURCE 700

#include "models.h"

#include "base/buffer.h"
#include "base/folder.h"

#include <dirent.h>
#include <string.h>

enum {
    TEXTURE_COUNT = 50,
    MOST_FOLDERS = 8
};

static char listed[MOST_FOLDERS][LMB_MAX_PATH];
static int listed_count;

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp,readability-identifier-naming)
 */
DIR *__real_opendir(const char *path);
DIR *__wrap_opendir(const char *path);

DIR *__wrap_opendir(const char *path) {
    assert_in_range(listed_count, 0, MOST_FOLDERS - 1);
    assert_true(lmb_system_real_path(path, listed[listed_count++]));
    return __real_opendir(path);
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp,readability-identifier-naming)
 */

/* Only the last texture is there, and in another letter case. */
static const char *write_model(int texture_count) {
    lmb_buffer obj = {0};
    lmb_buffer mtl = {0};
    lmb_buffer_text(&obj, obj_with_library("a.mtl"));
    for (int i = TEXTURE_COUNT - texture_count; i < TEXTURE_COUNT; i++) {
        lmb_buffer_format(&obj, "usemtl m%d\nf 1/1 2/1 3/1\n", i);
        lmb_buffer_format(&mtl, "newmtl m%d\nmap_Kd maps%d/t%d.png\n", i, i, i);
    }
    write_scratch("upload/Textures/T49.TGA", RED_TGA, sizeof RED_TGA);
    write_scratch("upload/a.mtl", mtl.data, mtl.size);
    const char *path = write_scratch("upload/a.obj", obj.data, obj.size);
    lmb_buffer_release(&obj);
    lmb_buffer_release(&mtl);
    return path;
}

static void search(const char *only_from) {
    const char *model = write_model(TEXTURE_COUNT);
    outcome result = {.desc.only_from = only_from};
    listed_count = 0;
    assert_true(try_import(&result, model));
    assert_int_equal(result.texture_count, 1);
}

static void each_folder_is_listed_once(void **unused) {
    (void)unused;
    search(NULL);
    assert_int_equal(listed_count, 3); /* the model's, its parent and Textures */
}

static void no_folder_outside_is_listed(void **unused) {
    (void)unused;
    search(scratch_path("upload"));
    assert_int_equal(listed_count, 2);
    assert_contains(listed[0], "/upload");
    assert_contains(listed[1], "/upload/Textures");
}

static bool import_with(void *model, const lmb_allocator *allocator, lmb_error *error) {
    outcome result = {.desc.allocator = *allocator};
    listed_count = 0;
    const bool is_imported = try_import(&result, model);
    *error = result.error;
    return is_imported;
}

static void running_out_of_memory_is_an_error(void **unused) {
    (void)unused;
    char model[LMB_MAX_PATH];
    snprintf(model, sizeof model, "%s", write_model(10)); /* each failure imports it again */
    model[strlen(model) - strlen("a.obj")] = 'A';
    assert_true(fail_each_allocation(import_with, model) > 2);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_folder_is_listed_once),
        cmocka_unit_test(no_folder_outside_is_listed),
        cmocka_unit_test(running_out_of_memory_is_an_error),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

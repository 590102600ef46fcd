#include "samples.h"

#include <stdio.h>

/* The model is in a folder "model", and `on_disk` starts from there. */
static bool is_found(const char *written, const char *on_disk, reading *file) {
    static int folder;
    char path[256];
    char text[512];
    folder++;
    snprintf(path, sizeof path, "%d/model/arm.mtl", folder);
    snprintf(text, sizeof text, "newmtl skin\nmap_Kd %s\n", written);
    write_scratch_text(path, text);
    snprintf(path, sizeof path, "%d/model/%s", folder, on_disk);
    write_scratch(path, RED_TGA, sizeof RED_TGA - 1);
    snprintf(path, sizeof path, "%d/model/arm.obj", folder);
    return read_model(file, write_scratch_text(path, arm_obj))->textures[0].image.pixels != NULL;
}

static void finds_an_image_however_it_was_named(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"skin.tga", "skin.tga"},
        {"C:\\Users\\Artist\\Desktop\\hero\\skin.tga", "skin.tga"},
        {"/home/artist/a/b/c/d/e/hero/maps/skin.tga", "maps/skin.tga"},
        {"..\\..\\maps\\skin.tga", "maps/skin.tga"},
        {"maps\\skin.tga", "maps/skin.tga"},
        {"Maps/upBody.TGA", "maps/UPbody.tga"},
        {"my skin.tga", "Textures/my skin.tga"},
        {"skin.tga", "../textures/skin.tga"},
        {"skin.tga", "arm.fbm/skin.tga"},
        {"skin.psd", "skin.tga"},
        {"skin", "skin.png"},
        {"peau \xE9t\xE9.tga", "peau \xC3\xA9t\xC3\xA9.tga"},
    };
    reading file = {0};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        const int from_outside = cases[i][1][0] == '.';
        if (!is_found(cases[i][0], cases[i][1], &file) || file.warnings.count != from_outside) {
            fail_msg("%s was not found as %s", cases[i][0], cases[i][1]);
        }
    }
    assert_true(
        is_found(write_scratch("far/away.tga", RED_TGA, sizeof RED_TGA - 1), "other", &file));
    finish(&file);
}

static void a_missing_image_is_one_warning(void **state) {
    (void)state;
    reading file = {0};
    assert_false(is_found("skin.tga", "skin2.tga", &file));
    assert_int_equal(file.warnings.count, 1);
    assert_contains(file.warnings.text, "texture \"skin.tga\" was not found");
    assert_false(is_found("maps", "maps/skin.tga", &file)); /* a folder */
    assert_int_equal(file.warnings.count, 1);
    finish(&file);
}

static void of_two_spellings_the_lowest_counts(void **state) {
    (void)state;
    write_scratch_text("both/arm.mtl", "newmtl skin\nmap_Kd skin.tga\n");
    write_scratch_text("both/sKIN.tga", "not an image");
    write_scratch("both/SKin.tga", RED_TGA, sizeof RED_TGA - 1);
    write_scratch_text("both/Skin.tga", "not an image");
    reading file = {0};
    assert_non_null(
        read_model(&file, write_scratch_text("both/arm.obj", arm_obj))->textures->image.pixels);
    finish(&file);
}

/* Neither heeds what lmb_file_reserve() asks of it. */
static bool claim_too_much(void *context, const char *path, lmb_file *file) {
    (void)context;
    (void)path;
    assert_null(lmb_file_reserve(file, SIZE_MAX));
    return true;
}

static bool reserve_nothing(void *context, const char *path, lmb_file *file) {
    (void)context;
    (void)path;
    (void)file;
    return true;
}

static void a_callers_function_that_gives_no_bytes_has_not_opened_the_file(void **state) {
    (void)state;
    reading file = {.desc = {.read_file = claim_too_much}};
    assert_false(try_reading(&file, "arm.obj"));
    assert_int_equal(file.error.code, LMB_ERROR_LIMIT);
    assert_contains(file.error.message, "arm.obj: is larger than the limit of 2000 MB");
    file.desc.read_file = reserve_nothing;
    assert_false(try_reading(&file, "arm.obj"));
    assert_int_equal(file.error.code, LMB_ERROR_FILE);
    assert_contains(file.error.message, "arm.obj: cannot open");
    finish(&file);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(finds_an_image_however_it_was_named),
        cmocka_unit_test(a_missing_image_is_one_warning),
        cmocka_unit_test(of_two_spellings_the_lowest_counts),
        cmocka_unit_test(a_callers_function_that_gives_no_bytes_has_not_opened_the_file),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* What lies around the readers: choosing one, further files of clips, and choosing a writer. */
#include "classic/samples.h"
#include "formats/shortage.h"

#include <string.h>

static void content_counts_before_the_extension(void **state) {
    (void)state;
    reading file = {0};
    read_model(&file, write_scratch_text("renamed.obj", arm_m3d));
    assert_arm_is_bent(&file);
    finish(&file);
    assert_refused("empty.glb", "", "is empty");
}

static void a_clip_file_that_cannot_be_read_is_named(void **state) {
    (void)state;
    const char *model = write_scratch_text("arm.md5mesh", arm_md5mesh);
    const char *clips[] = {write_scratch_text("bend.md5anim", arm_md5anim),
                           scratch_path("gone.md5anim")};
    write_scratch("skin_d.tga", RED_TGA, sizeof RED_TGA - 1);
    reading file = {.desc = {.clip_paths = clips, .clip_path_count = 1}};
    assert_string_equal(read_and_run_out(&file, model)->clips->name, "bend");
    assert_arm_is_bent(&file);
    file.desc.clip_path_count = 2;
    assert_false(try_reading(&file, model));
    assert_int_equal(file.error.code, LMB_ERROR_FILE);
    assert_contains(file.error.message, "gone.md5anim");
    file.desc = (lmb_import_desc){.joint_map_path = scratch_path("gone.txt")};
    assert_false(try_reading(&file, model));
    assert_int_equal(file.error.code, LMB_ERROR_FILE);
    assert_contains(file.error.message, "gone.txt");
    finish(&file);
}

static void a_writer_is_chosen_by_the_extension(void **state) {
    (void)state;
    static const char *const names[] = {"out.GLB", "out.m3d"};
    reading arm = {0};
    reading copy = {0};
    read_model(&arm, write_scratch_text("arm.m3d", arm_m3d));
    for (int i = 0; i < LMB_COUNT_OF(names); i++) {
        const char *path = scratch_path(names[i]);
        assert_writing_can_run_out(&arm.source, path);
        read_model(&copy, path); /* as the one write that succeeded left it */
        assert_near(posed_box(&copy, 0, 0.5F).min.x, -1.5, 1e-5);
    }
    assert_null(lmb_find_writer("out.fbx"));
    finish(&copy);
    finish(&arm);
}

static void a_model_is_known_by_its_extension(void **state) {
    (void)state;
    static const char *const models[] = {"a.bvh", "a.PMX", "a.b.gltf", "a.x", "a.stl"};
    static const char *const others[] = {NULL, "", "a.png", "a.bvh.txt", "a.xml"};
    for (int i = 0; i < LMB_COUNT_OF(models); i++) {
        assert_true(lmb_is_model_path(models[i]));
        assert_false(lmb_is_model_path(others[i]));
    }
}

/* Each is cut off after its first bytes, so what shows is that some reader took it. */
static void a_file_with_no_extension_is_known_by_its_first_bytes(void **state) {
    (void)state;
    static const char *const starts[] = {"HIERARCHY",
                                         "Kaydara FBX Binary",
                                         "; FBX ",
                                         "glTF",
                                         "INTERQUAKEMODEL",
                                         "***************m3d-File-Header",
                                         "MD5Version",
                                         "MS3D000000",
                                         "PMX ",
                                         "<COLLADA",
                                         "\xEF\xBB\xBF<?xml?><COLLADA"};
    for (int i = 0; i < 2 * LMB_COUNT_OF(starts); i++) {
        const char *start = starts[i / 2];
        lmb_error error = {0};
        lmb_source source = lmb_source_make("upload", NULL, &error);
        const lmb_bytes bytes = {(const uint8_t *)start, strlen(start) - (size_t)(i % 2)};
        assert_false(lmb_read_source(&source, bytes, &(lmb_import_desc){0}, false));
        assert_int_equal(strstr(error.message, "is not a kind of model file") != NULL, i % 2);
        lmb_source_release(&source);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(content_counts_before_the_extension),
        cmocka_unit_test(a_clip_file_that_cannot_be_read_is_named),
        cmocka_unit_test(a_writer_is_chosen_by_the_extension),
        cmocka_unit_test(a_model_is_known_by_its_extension),
        cmocka_unit_test(a_file_with_no_extension_is_known_by_its_first_bytes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

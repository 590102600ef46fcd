/* Files outside the model's folder: named in a warning, or with `only_from` never opened. Each case
 * is tried both ways, which shows that the file would have been found. */
#define _XOPEN_SOURCE 700

#include "models.h"

#include "base/system.h"
#include "limber/source.h"

#include <string.h>
#include <unistd.h>

/* "upload-2" begins as "upload" does, and is not inside it. */
static int make_folders(void **unused) {
    (void)unused;
    write_scratch("private/note.bin", TRIANGLE, sizeof TRIANGLE);
    write_scratch("upload-2/note.bin", TRIANGLE, sizeof TRIANGLE);
    write_scratch("upload/shared/own.bin", TRIANGLE, sizeof TRIANGLE);
    write_scratch("private/photo.tga", RED_TGA, sizeof RED_TGA);
    write_scratch("neighbour.tga", RED_TGA, sizeof RED_TGA);
    write_scratch_text("private/skin.mtl", mtl_with_texture("photo.tga"));
    return symlink("../private/note.bin", scratch_path("upload/link.bin")) ||
           symlink("../private", scratch_path("upload/door")) ||
           symlink("shared/own.bin", scratch_path("upload/inner.bin")) ||
           symlink("upload", scratch_path("alias"));
}

static outcome confined(void) {
    return (outcome){.desc.only_from = scratch_path("upload")};
}

static void a_buffer_outside_is_named_or_refused(void **unused) {
    (void)unused;
    const char *const uris[] = {"../private/note.bin",
                                "..\\\\private\\\\note.bin",
                                "%2E%2E%2Fprivate/note.bin",
                                "shared/../../private/note.bin",
                                "../PRIVATE/Note.bin",
                                "../upload-2/note.bin",
                                "link.bin",
                                "LINK.bin",
                                "door/note.bin",
                                "door/../private/note.bin",
                                scratch_path("private/note.bin")};
    for (int i = 0; i < LMB_COUNT_OF(uris); i++) {
        const char *model = write_scratch_text("upload/a.gltf", gltf_with_buffer(uris[i]));
        outcome result = {0};
        assert_true(try_import(&result, model));
        assert_contains(result.warnings.text, "[file-outside] ");
        assert_contains(result.warnings.text, "/note.bin\" from outside its folder");
        result = confined();
        assert_fails(try_import(&result, model), &result.error, LMB_ERROR_FILE, "no file outside");
    }
}

static void the_error_does_not_tell_whether_a_file_outside_exists(void **unused) {
    (void)unused;
    const char *model =
        write_scratch_text("upload/a.gltf", gltf_with_buffer("../private/late.bin"));
    outcome before = confined();
    outcome after = confined();
    assert_false(try_import(&before, model));
    write_scratch("private/late.bin", TRIANGLE, sizeof TRIANGLE);
    assert_false(try_import(&after, model));
    assert_string_equal(before.error.message, after.error.message);
}

static void what_is_inside_opens_by_any_way(void **unused) {
    (void)unused;
    const char *const uris[] = {"../shared/own.bin", "../Shared/OWN.bin", "../inner.bin",
                                "../../upload/shared/own.bin", scratch_path("alias/inner.bin")};
    const char *const folders[] = {scratch_path("upload"), scratch_path("upload/"),
                                   scratch_path("alias"), scratch_path("private/../upload"), "/"};
    for (int i = 0; i < LMB_COUNT_OF(uris) * LMB_COUNT_OF(folders); i++) {
        outcome result = {.desc.only_from = folders[i / LMB_COUNT_OF(uris)]};
        const char *text = gltf_with_buffer(uris[i % LMB_COUNT_OF(uris)]);
        assert_true(try_import(&result, write_scratch_text("upload/deep/a.gltf", text)));
        assert_null(strstr(result.warnings.text, "outside"));
    }
}

static void assert_texture_is_kept_out(const char *model, bool never_fork, const char *code) {
    outcome result = {.desc.never_fork = never_fork};
    assert_true(try_import(&result, model));
    assert_int_equal(result.texture_count, 1);
    assert_contains(result.warnings.text, ".tga\" from outside its folder");
    result.desc.only_from = scratch_path("upload");
    assert_true(try_import(&result, model));
    assert_int_equal(result.texture_count, 0);
    assert_contains(result.warnings.text, code);
}

static void a_texture_outside_is_a_warning(void **unused) {
    (void)unused;
    const char *const names[] = {"../private/photo.tga", "door/photo.tga", "neighbour.jpg",
                                 scratch_path("private/photo.tga")};
    const char *obj = write_scratch_text("upload/a.obj", obj_with_library("a.mtl"));
    for (int i = 0; i < LMB_COUNT_OF(names); i++) {
        write_scratch_text("upload/a.mtl", mtl_with_texture(names[i]));
        assert_texture_is_kept_out(obj, false, "is missing, or outside");
        const char *other = write_scratch_text("upload/a.ac", ac3d_with_texture(names[i]));
        for (int never_fork = 0; HAS_ASSIMP && never_fork < 2; never_fork++) {
            assert_texture_is_kept_out(other, never_fork, "is missing, or outside");
        }
    }
    obj = write_scratch_text("upload/b.obj", obj_with_library("../private/skin.mtl"));
    assert_texture_is_kept_out(obj, false, "[material-missing]");
}

static void files_that_the_caller_names_are_held_too(void **unused) {
    (void)unused;
    const char *clips = scratch_path("private/clips.glb");
    assert_true(lmb_convert("mannequin", clips, NULL, NULL));
    outcome result = confined();
    assert_true(try_import(&result, "mannequin"));
    assert_fails(try_import(&result, clips), &result.error, LMB_ERROR_FILE, "or outside");
    result.desc.clip_paths = &clips;
    result.desc.clip_path_count = 1;
    assert_fails(try_import(&result, "mannequin"), &result.error, LMB_ERROR_FILE, "or outside");
    result = confined();
    result.desc.joint_map_path = write_scratch_text("private/joints.map", "");
    assert_fails(try_import(&result, "mannequin"), &result.error, LMB_ERROR_FILE, "or outside");
}

static void an_open_source_remembers_its_folder(void **unused) {
    (void)unused;
    char folder[LMB_MAX_PATH];
    snprintf(folder, sizeof folder, "%s", scratch_path("upload"));
    lmb_source *source =
        lmb_source_open("mannequin", &(lmb_import_desc){.only_from = folder}, NULL);
    snprintf(folder, sizeof folder, "/");
    const char *clips = scratch_path("private/more.glb");
    assert_true(lmb_convert("mannequin", clips, NULL, NULL));
    lmb_error error = {0};
    assert_fails(lmb_source_add_clips(source, clips, &error), &error, LMB_ERROR_FILE, "or outside");
    lmb_source_destroy(source);
}

static void a_folder_that_is_not_there_lets_nothing_in(void **unused) {
    (void)unused;
    const char *model = write_scratch_text("upload/a.gltf", gltf_with_buffer("inner.bin"));
    const char *const folders[] = {"", scratch_path("uplo"), scratch_path("upload/a")};
    for (int i = 0; i < LMB_COUNT_OF(folders); i++) {
        outcome result = {.desc.only_from = folders[i]};
        assert_fails(try_import(&result, model), &result.error, LMB_ERROR_FILE, "or outside");
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_buffer_outside_is_named_or_refused),
        cmocka_unit_test(the_error_does_not_tell_whether_a_file_outside_exists),
        cmocka_unit_test(what_is_inside_opens_by_any_way),
        cmocka_unit_test(a_texture_outside_is_a_warning),
        cmocka_unit_test(files_that_the_caller_names_are_held_too),
        cmocka_unit_test(an_open_source_remembers_its_folder),
        cmocka_unit_test(a_folder_that_is_not_there_lets_nothing_in),
    };
    return cmocka_run_group_tests(tests, make_folders, NULL);
}

#include "samples.h"

#include "base/limits.h"
#include "base/system.h"
#include "formats/material.h"
#include "formats/texture_search.h"

#include <stdio.h>
#include <string.h>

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
        {"skin.tga", "texture/skin.tga"},
        {"skin.tga", "tex/skin.tga"},
        {"skin.tga", "images/skin.tga"},
        {"skin.tga", "../skin.tga"},
        {"x/a/b\\c/d/skin.tga", "a/b/c/d/skin.tga"},
        {"x/a/b/skin.tga", "b/skin.tga"},
        {"C:\\\\art\\\\maps\\skin.tga", "maps/skin.tga"},
        {"skin.psd", "skin.tga"},
        {"skin.psd", "skin.jpg"},
        {"skin.psd", "skin.dds"},
        {"skin.psd", "skin.jpeg"},
        {"skin.psd", "skin.bmp"},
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
    assert_false(is_found("x/a/b\\c/d/e/skin.tga", "a/b/c/d/e/skin.tga", &file)); /* too deep */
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

static bool give_a_byte(void *context, const char *path, lmb_file *file) {
    (void)context;
    (void)path;
    return lmb_file_reserve(file, 1) != NULL;
}

/* A reader of "in/model.obj", for which every file is there. It stays where it was made. */
typedef struct asker {
    lmb_source source;
    lmb_import_desc desc;
    lmb_references references;
    lmb_reader reader;
    warning_log warnings;
} asker;

static void make_asker(asker *self) {
    *self = (asker){.source = lmb_source_make("in/model.obj", NULL, NULL),
                    .desc.read_file = give_a_byte};
    self->source.warn = collect_warning;
    self->source.warn_context = &self->warnings;
    self->references = lmb_references_make(&self->desc, &self->source.arena);
    self->reader = (lmb_reader){.source = &self->source,
                                .scratch = &self->source.arena,
                                .desc = &self->desc,
                                .references = &self->references};
}

static void an_image_is_added_once_and_a_file_outside_is_named_once(void **state) {
    (void)state;
    asker self;
    make_asker(&self);
    lmb_table known = {.arena = &self.source.arena};
    static const char *const paths[] = {"../a.png", "../a.png", "./../a.png"};
    for (int i = 0; i < LMB_COUNT_OF(paths); i++) {
        int texture = -1;
        assert_true(lmb_use_texture_file(&self.reader, &known,
                                         (lmb_text){paths[i], strlen(paths[i])}, &texture));
        assert_int_equal(texture, i / 2);
        assert_int_equal(self.source.texture_count, 1 + i / 2);
        assert_int_equal(self.warnings.count, 1);
    }
    lmb_source_release(&self.source);
}

static void a_name_that_is_empty_or_too_long_is_not_asked_for(void **state) {
    (void)state;
    asker self;
    make_asker(&self);
    lmb_bytes bytes;
    char name[LMB_MAX_PATH + 1] = "";
    memset(name, 'a', LMB_MAX_PATH);
    for (int spare = 0; spare < 2; spare++) {
        const lmb_lookup expected = spare ? LMB_LOOKUP_FOUND : LMB_LOOKUP_MISSING;
        assert_int_equal(
            lmb_look_for_texture(&self.reader, name + LMB_MAX_PATH / 2 + spare, &bytes), expected);
        assert_int_equal(lmb_open_reference(&self.reader, name + spare, &self.source.arena, &bytes),
                         expected);
    }
    assert_int_equal(lmb_look_for_texture(&self.reader, "maps/", &bytes), LMB_LOOKUP_MISSING);
    lmb_source_release(&self.source);
}

static void a_file_of_clips_neither_opens_nor_misses_its_images(void **state) {
    (void)state;
    asker self;
    make_asker(&self);
    self.reader.clips_only = true;
    lmb_source_texture texture = {0};
    assert_true(lmb_find_texture_file(&self.reader, "a.png", &texture));
    assert_null(texture.file.data);
    assert_int_equal(self.warnings.count, 0);
    lmb_source_release(&self.source);
}

static void a_relayed_path_is_left_to_the_other_process(void **state) {
    (void)state;
    asker self;
    make_asker(&self);
    self.desc.only_from = "in";
    lmb_bytes bytes;
    assert_int_equal(lmb_open_beside(&self.reader, "../a.png", &bytes), LMB_LOOKUP_MISSING);
    self.references.is_relayed = true;
    assert_int_equal(lmb_open_beside(&self.reader, "../a.png", &bytes), LMB_LOOKUP_FOUND);
    lmb_source_release(&self.source);
}

static bool reserve_the_most(void *context, const char *path, lmb_file *file) {
    (void)context;
    (void)path;
    return lmb_file_reserve(file, LMB_MAX_FILE_BYTES) != NULL;
}

static void a_file_at_the_limit_is_refused_only_for_lack_of_memory(void **state) {
    (void)state;
    counting_allocator counter = {.failing_call = 1};
    const lmb_allocator allocator = allocator_from(&counter);
    lmb_arena arena = {.allocator = &allocator};
    lmb_bytes bytes;
    lmb_error error;
    assert_fails(lmb_open_file(&(lmb_import_desc){.read_file = reserve_the_most}, "a.obj", &arena,
                               &bytes, &error),
                 &error, LMB_ERROR_MEMORY, "a.obj: out of memory");
}

static void a_file_in_the_allowed_folder_opens_and_leaves_only_its_bytes(void **state) {
    (void)state;
    write_scratch_text("allowed/Note.txt", "note");
    counting_allocator counter = {0};
    const lmb_allocator allocator = allocator_from(&counter);
    lmb_arena arena = {.allocator = &allocator};
    lmb_bytes bytes;
    assert_true(lmb_open_file(&(lmb_import_desc){.only_from = scratch_path("allowed")},
                              scratch_path("allowed/note.txt"), &arena, &bytes, NULL));
    assert_int_equal(bytes.size, 4);
    lmb_arena_release(&arena);
    assert_int_equal(counter.live_bytes, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(finds_an_image_however_it_was_named),
        cmocka_unit_test(a_missing_image_is_one_warning),
        cmocka_unit_test(of_two_spellings_the_lowest_counts),
        cmocka_unit_test(a_callers_function_that_gives_no_bytes_has_not_opened_the_file),
        cmocka_unit_test(an_image_is_added_once_and_a_file_outside_is_named_once),
        cmocka_unit_test(a_name_that_is_empty_or_too_long_is_not_asked_for),
        cmocka_unit_test(a_file_of_clips_neither_opens_nor_misses_its_images),
        cmocka_unit_test(a_relayed_path_is_left_to_the_other_process),
        cmocka_unit_test(a_file_at_the_limit_is_refused_only_for_lack_of_memory),
        cmocka_unit_test(a_file_in_the_allowed_folder_opens_and_leaves_only_its_bytes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

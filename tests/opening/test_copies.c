/* A copy of a source must come to the same as opening its files again. */
#include "limber/edit.h"
#include "models.h"

#include <string.h>

static const char *const EDITS[][2] = {
    {"cut", "step=walk:0:0.5"}, {"mirror", "other=walk"},
    {"close-loop", "walk"},     {"in-place", "walk"},
    {"retime", "walk=2"},       {"event", "step=walk:0.1"},
    {"rename", "walk=amble"},   {"drop-clip", "walk"},
    {"height", "1.2"},          {"up", "z"},
    {"resample", "12"},         {"no-meshes", ""},
};

static const char *write_walker(const char *name, const char *height) {
    lmb_source *source = lmb_source_open(LMB_MANNEQUIN, NULL, NULL);
    assert_true(lmb_edit_text(source, "clips", "walk", NULL) &&
                lmb_edit_text(source, "height", height, NULL) &&
                lmb_source_write(source, scratch_path(name), NULL, NULL));
    lmb_source_destroy(source);
    return scratch_path(name);
}

static void assert_same_glb(lmb_source *actual, lmb_source *expected) {
    size_t size = 0;
    size_t expected_size = 0;
    const void *bytes = lmb_source_glb_bytes(actual, NULL, &size, NULL);
    const void *expected_bytes = lmb_source_glb_bytes(expected, NULL, &expected_size, NULL);
    assert_true(bytes && expected_bytes);
    assert_int_equal(size, expected_size);
    assert_true(memcmp(bytes, expected_bytes, size) == 0);
}

static void an_edit_of_one_leaves_the_other_alone(void **state) {
    (void)state;
    const char *path = write_walker("hero.glb", "1.8");
    lmb_source *unchanged = lmb_source_open(path, NULL, NULL);
    for (int i = 0; i < LMB_COUNT_OF(EDITS); i++) {
        lmb_source *first = lmb_source_open(path, NULL, NULL);
        lmb_source *kept = lmb_source_copy(first, NULL);
        lmb_source *second = lmb_source_copy(kept, NULL);
        assert_true(lmb_edit_text(first, EDITS[i][0], EDITS[i][1], NULL));
        assert_true(lmb_edit_text(second, EDITS[i][0], EDITS[i][1], NULL));
        assert_same_glb(second, first);
        lmb_source_destroy(first);
        lmb_source_destroy(second);
        assert_same_glb(kept, unchanged);
        lmb_source_destroy(kept);
    }
    lmb_source_destroy(unchanged);
}

static void a_copy_goes_on_taking_clip_files(void **state) {
    (void)state;
    const char *path = write_walker("hero.glb", "1.8");
    const char *clips[] = {write_walker("tall.bvh", "2.5"), write_walker("short.bvh", "1")};
    lmb_import_desc desc = {.clip_paths = clips,
                            .clip_path_count = 1,
                            .joint_map_path =
                                write_scratch_text("toes.map", "[clips]\nleft_toes = none\n")};
    lmb_source *first = lmb_source_open(path, &desc, NULL);
    lmb_source *copy = lmb_source_copy(first, NULL);
    lmb_source_destroy(first);
    assert_true(lmb_source_add_clips(copy, clips[1], NULL));

    desc.clip_path_count = 2;
    lmb_source *expected = lmb_source_open(path, &desc, NULL);
    assert_same_glb(copy, expected);
    int count = 0;
    assert_non_null(lmb_source_mappings(copy, &count, NULL));
    assert_int_equal(count, 3);
    assert_int_equal(lmb_source_describe(copy).first_added_clip, 1);
    lmb_source_destroy(copy);
    lmb_source_destroy(expected);
}

static void a_copy_of_a_cooked_file_gives_that_file(void **state) {
    (void)state;
    const char *path = write_walker("hero.limber", "1.8");
    lmb_source *first = lmb_source_open(path, NULL, NULL);
    lmb_source *copy = lmb_source_copy(first, NULL);
    lmb_source_destroy(first);
    assert_true(lmb_source_write(copy, scratch_path("again.limber"), NULL, NULL));
    lmb_source_destroy(copy);
    const lmb_bytes expected = read_whole_file(path);
    const lmb_bytes actual = read_whole_file(scratch_path("again.limber"));
    assert_int_equal(actual.size, expected.size);
    assert_memory_equal(actual.data, expected.data, expected.size);
}

static bool open_and_copy(void *path, const lmb_allocator *allocator, lmb_error *error) {
    const lmb_import_desc desc = {.allocator = *allocator};
    lmb_source *source = lmb_source_open(*(const char **)path, &desc, error);
    lmb_source *copy = source ? lmb_source_copy(source, error) : NULL;
    lmb_source_destroy(source);
    lmb_source_destroy(copy);
    return copy != NULL;
}

static void a_copy_that_fails_leaks_nothing(void **state) {
    (void)state;
    lmb_error error = {0};
    assert_fails(lmb_source_copy(NULL, &error), &error, LMB_ERROR_ARGUMENT, "is NULL");
    write_scratch("triangle.bin", TRIANGLE, sizeof TRIANGLE);
    const char *path = write_scratch_text("triangle.gltf", gltf_with_buffer("triangle.bin"));
    fail_each_allocation(open_and_copy, &path);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_edit_of_one_leaves_the_other_alone),
        cmocka_unit_test(a_copy_goes_on_taking_clip_files),
        cmocka_unit_test(a_copy_of_a_cooked_file_gives_that_file),
        cmocka_unit_test(a_copy_that_fails_leaks_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

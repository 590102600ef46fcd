/* Offsets and values are those of the KTX 2.0 specification and of Microsoft's DDS reference. */
#include "limber/crowd.h"
#include "support/support.h"

#include <string.h>

enum {
    WIDTH = 6,
    HEIGHT = 5,
    LAYERS = 2
};

static lmb_bake make_bake(bool half_floats) {
    static const lmb_baked_clip clips[] = {
        {"say \"hi\"\n", 0, 0, 0, 5, 8, 0.5F, true, {{-1, 0, -0.25F}, {1, 2, 0.25F}}, 0.125F},
        {"still", 1, 1, 5, 1, 0, 0, false, {{0, 0, 0}, {1, 1, 1}}, 0}};
    static uint32_t texels[4 * WIDTH * HEIGHT * LAYERS];
    test_random random = {2};
    for (int i = 0; i < LMB_COUNT_OF(texels); i++) {
        texels[i] = random_bits(&random);
    }
    const size_t size = sizeof texels / (half_floats ? 2 : 1);
    return (lmb_bake){WIDTH, HEIGHT, LAYERS, half_floats, texels, size, {2, 3, 1, HEIGHT},
                      3,     2,      clips,  0.125F,      false};
}

static lmb_bytes save(const lmb_bake *bake, const char *name) {
    assert_true(lmb_bake_save(bake, scratch_path(name), scratch_path("table.json"), NULL, NULL));
    return read_whole_file(scratch_path(name));
}

static void assert_words(lmb_bytes file, size_t offset, const uint32_t *words, int count) {
    assert_true(offset + 4 * (size_t)count <= file.size);
    for (int i = 0; i < count; i++) {
        const uint8_t *at = file.data + offset + 4 * i;
        assert_int_equal(at[0] + 0x100U * at[1] + 0x10000U * at[2] + 0x1000000U * at[3], words[i]);
    }
}

#define ASSERT_WORDS(file, offset, ...)                                                            \
    assert_words(file, offset, (const uint32_t[]){__VA_ARGS__},                                    \
                 LMB_COUNT_OF(((const uint32_t[]){__VA_ARGS__})))

static void ktx2_follows_its_specification(void **state) {
    (void)state;
    for (uint32_t bytes = 2; bytes <= 4; bytes += 2) {
        const lmb_bake bake = make_bake(bytes == 2);
        const lmb_bytes file = save(&bake, "baked.KTX2");
        const uint32_t size = (uint32_t)bake.size;
        const uint32_t start = (uint32_t)file.size - size;
        ASSERT_WORDS(file, 0, 0x58544BAB, 0xBB303220, 0x0A1A0A0D);
        ASSERT_WORDS(file, 12, bytes == 2 ? 97 : 109, bytes, WIDTH, HEIGHT, 0, LAYERS, 1, 1, 0);
        ASSERT_WORDS(file, 48, 104, 92, 196);
        ASSERT_WORDS(file, 64, 0, 0, 0, 0, start, 0, size, 0, size, 0);
        ASSERT_WORDS(file, 104, 92, 0, 0x580002, 0x010001, 0, 4 * bytes, 0);
        ASSERT_WORDS(file, 132, bytes == 2 ? 0xC00F0000 : 0xC01F0000, 0, 0xBF800000, 0x3F800000);
        ASSERT_WORDS(file, 148, bytes == 2 ? 0xC10F0010 : 0xC11F0020, 0, 0xBF800000, 0x3F800000);
        ASSERT_WORDS(file, 164, bytes == 2 ? 0xC20F0020 : 0xC21F0040, 0, 0xBF800000, 0x3F800000);
        ASSERT_WORDS(file, 180, bytes == 2 ? 0xCF0F0030 : 0xCF1F0060, 0, 0xBF800000, 0x3F800000);
        assert_string_equal((const char *)file.data + 200, "KTXwriter");
        assert_int_equal(start % (4 * bytes), 0);
        assert_memory_equal(file.data + start, bake.texels, size);
    }
}

static void dds_follows_its_specification(void **state) {
    (void)state;
    for (uint32_t bytes = 2; bytes <= 4; bytes += 2) {
        const lmb_bake bake = make_bake(bytes == 2);
        const lmb_bytes file = save(&bake, "baked.dds");
        ASSERT_WORDS(file, 0, 0x20534444, 124, 0x100F, HEIGHT, WIDTH, WIDTH * 4 * bytes, 0, 1);
        ASSERT_WORDS(file, 76, 32, 4, 0x30315844);
        ASSERT_WORDS(file, 108, 0x1000, 0, 0, 0, 0, bytes == 2 ? 10 : 2, 3, 0, LAYERS, 4);
        assert_int_equal(file.size, 148 + bake.size);
        assert_memory_equal(file.data + 148, bake.texels, bake.size);
    }
}

static void the_table_lists_the_clips(void **state) {
    (void)state;
    const lmb_bake bake = make_bake(true);
    save(&bake, "baked.dds");
    const char *table = (const char *)read_whole_file(scratch_path("table.json")).data;
    static const char *const facts[] = {
        "\"version\": 1,",
        "\"format\": \"rgba16f\"",
        "\"width\": 6, \"height\": 5, \"layers\": 2, \"binds\": 3,",
        "\"layout\": {\"texels_per_bind\": 2, \"binds_per_row\": 3, ",
        "\"rows_per_frame\": 1, \"frames_per_layer\": 5},",
        "\"max_error\": 0.125,\n  \"clips\": [\n",
        "\"seconds\": 0.5, \"loop\": true, \"max_error\": 0.125,",
        "\"bounds\": {\"min\": [-1, 0, -0.25], \"max\": [1, 2, 0.25]}",
        "\"loop\": false"};
    for (int i = 0; i < LMB_COUNT_OF(facts); i++) {
        assert_contains(table, facts[i]);
    }
    assert_contains(table, "{\"name\": \"say \\\"hi\\\"\\");
    assert_contains(table, "\"layer\": 0, \"first_frame\": 0, \"frames\": 5, \"rate\": 8");
    assert_contains(table, ", 0.25]}},\n    {\"name\": \"still\", \"layer\": 1");
}

static void a_failure_leaves_the_old_files(void **state) {
    (void)state;
    const lmb_bake bake = make_bake(false);
    const char *texture = write_scratch_text("old.dds", "old");
    const char *table = write_scratch_text("old.json", "old");
    lmb_error error = {0};
    assert_false(lmb_bake_save(&bake, texture, "no such folder/new.json", NULL, &error));
    assert_contains(error.message, "new.json");
    assert_false(lmb_bake_save(&bake, "no such folder/new.dds", table, NULL, &error));
    assert_false(lmb_bake_save(&bake, scratch_path("new.png"), table, NULL, &error));
    assert_contains(error.message, ".ktx2 or .dds");
    assert_fails(lmb_bake_save(NULL, texture, table, NULL, &error), &error, LMB_ERROR_ARGUMENT,
                 "a bake");
    const char *const wrong[][2] = {{NULL, table}, {texture, NULL}, {texture, texture}};
    for (int i = 0; i < LMB_COUNT_OF(wrong); i++) {
        assert_fails(lmb_bake_save(&bake, wrong[i][0], wrong[i][1], NULL, &error), &error,
                     LMB_ERROR_ARGUMENT, "two different paths");
    }
#ifndef _WIN32
    /* The disk fills during the texture, or during the table after a texture of one texel. */
    for (int i = 0; i < 2; i++) {
        lmb_bake sized = bake;
        sized.size = i ? 16 : bake.size;
        limit_file_size(200);
        const bool saved = lmb_bake_save(&sized, texture, table, NULL, &error);
        limit_file_size(0);
        assert_fails(saved, &error, LMB_ERROR_FILE, i ? table : texture);
    }
#endif
    assert_string_equal((const char *)read_whole_file(texture).data, "old");
    assert_string_equal((const char *)read_whole_file(table).data, "old");
}

static void the_table_is_closed_and_names_exact_fades_only_if_it_has_them(void **state) {
    (void)state;
    for (int is_exact = 0; is_exact < 2; is_exact++) {
        lmb_bake bake = make_bake(false);
        bake.exact_fades = is_exact;
        save(&bake, "baked.dds");
        const lmb_bytes table = read_whole_file(scratch_path("table.json"));
        assert_int_equal(strstr((const char *)table.data, "\"exact_fades\": true,") != NULL,
                         is_exact);
        assert_string_equal(table.data + table.size - 10, "]}}\n  ]\n}\n");
    }
}

static bool save_with(void *bake, const lmb_allocator *allocator, lmb_error *error) {
    return lmb_bake_save(bake, scratch_path("few.dds"), scratch_path("few.json"), allocator, error);
}

static void neither_file_is_saved_cut_short_for_lack_of_memory(void **state) {
    (void)state;
    lmb_bake bake = make_bake(false);
    fail_each_allocation(save_with, &bake);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(ktx2_follows_its_specification),
        cmocka_unit_test(dds_follows_its_specification),
        cmocka_unit_test(the_table_lists_the_clips),
        cmocka_unit_test(a_failure_leaves_the_old_files),
        cmocka_unit_test(the_table_is_closed_and_names_exact_fades_only_if_it_has_them),
        cmocka_unit_test(neither_file_is_saved_cut_short_for_lack_of_memory),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

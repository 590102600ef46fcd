/* Text, numbers, paths and files. */
#include "base/buffer.h"
#include "base/file.h"
#include "base/number.h"
#include "base/path.h"
#include "base/spelling.h"
#include "base/table.h"
#include "base/text.h"
#include "support/support.h"

#include <stdlib.h>
#include <string.h>

#define BYTES(literal)                                                                             \
    { (const uint8_t *)(literal), sizeof(literal) - 1 }

static void every_encoding_becomes_utf8(void **unused) {
    (void)unused;
    static const struct {
        lmb_bytes bytes;
        const char *expected;
    } cases[] = {
        {BYTES("\xEF\xBB\xBFna\xC3\xAFve"), "na\xC3\xAFve"},
        {BYTES("na\xEFve \x80"), "na\xC3\xAFve \xE2\x82\xAC"},
        {BYTES("\xFF\xFEn\0\x3D\xD8\x00\xDE"), "n\xF0\x9F\x98\x80"},
        {BYTES("\xFE\xFF\0n\x9A\xA8"), "n\xE9\xAA\xA8"},
        {BYTES("n\0o\0"), "no"},
        {BYTES("\0\0\xFE\xFF\0\0\0n"), "n"},
        {BYTES("n\0\x00\xD8"), "n\xEF\xBF\xBD"},
        {BYTES("\xC0\xAF"), "\xC3\x80\xC2\xAF"},             /* an overlong '/' is not UTF-8 */
        {BYTES("\xED\xA0\xA0"), "\xC3\xAD\xC2\xA0\xC2\xA0"}, /* nor is a surrogate */
        {BYTES("\xF4\xA0\xA0\xA0"), "\xC3\xB4\xC2\xA0\xC2\xA0\xC2\xA0"}, /* nor past U+10FFFF */
        {BYTES("n\0\x3D\xD8o\0"), "n\xEF\xBF\xBDo"},
        {BYTES("\xC1\xBF"), "\xC3\x81\xC2\xBF"},
        {BYTES(""), ""},
    };
    lmb_arena arena = {0};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        lmb_text text;
        assert_true(lmb_decode_text(&arena, cases[i].bytes, &text));
        assert_string_equal(lmb_arena_string(&arena, text.data, text.length), cases[i].expected);
    }
    lmb_arena_release(&arena);
}

static void messages_and_json_keep_names_as_text(void **unused) {
    (void)unused;
    static const char hostile[] = "a\"\\\n\x1B[2J\xC2\x9B\xFF\xC3\xA9";
    lmb_error error;
    lmb_set_error(&error, LMB_ERROR_DAMAGED, "%s", hostile);
    assert_string_equal(error.message, "a\"\\??[2J??\xC3\xA9");
    lmb_set_error(&error, LMB_ERROR_DAMAGED, "%s", "\xE2\x80\xA8 \xE2\x81\xA9 \xE2\x81\xB0");
    assert_string_equal(error.message, "? ? \xE2\x81\xB0"); /* these two break or reorder a line */
    lmb_buffer json = {0};
    lmb_buffer_json_string(&json, hostile);
    lmb_buffer_extend(&json, 1);
    assert_string_equal(json.data, "\"a\\\"\\\\\\u000a\\u001b[2J\\u009b\\ufffd\xC3\xA9\"");
    lmb_buffer_release(&json);
}

static void numbers_read_as_libc_reads_them(void **unused) {
    (void)unused;
    static const char *const texts[] = {"0",
                                        "-1.5",
                                        "+.25",
                                        "3.",
                                        "1e3",
                                        "2.5E-7x",
                                        "1e",
                                        "0.123456789012345678901234567890",
                                        "0e99999999999",
                                        "1,5",
                                        "123456789012345678901234567890",
                                        "0.000000000000000000000000000123"};
    for (int i = 0; i < LMB_COUNT_OF(texts); i++) {
        char *end = NULL;
        const double expected = strtod(texts[i], &end);
        double value = 0;
        assert_ptr_equal(lmb_parse_double(texts[i], texts[i] + strlen(texts[i]), &value), end);
        assert_near(value, expected, fabs(expected) * 1e-15);
    }
    static const char *const others[] = {"", "-", ".", "nan", "e5"};
    for (int i = 0; i < LMB_COUNT_OF(others); i++) {
        assert_null(lmb_parse_double(others[i], others[i] + strlen(others[i]), &(double){0}));
    }
    static const char too_large[] = "9223372036854775808";
    int64_t whole = 0;
    assert_null(lmb_parse_integer(too_large, too_large + 19, &whole));
    assert_non_null(lmb_parse_integer(too_large, too_large + 3, &whole));
    assert_int_equal(whole, 922);
}

/* Against the C library, in an exact block of memory, so that the sanitizers see an overrun. */
static void a_table_reads_as_its_numbers_do(void **unused) {
    (void)unused;
    enum {
        COUNT = 600
    };
    test_random random = {2};
    lmb_buffer text = {0};
    float expected[COUNT];
    for (int i = 0; i < COUNT; i++) {
        char word[64];
        const double value =
            ldexp((double)random_float(&random, -1, 1), random_int(&random, 50) - 20);
        snprintf(word, sizeof word,
                 i % 3 == 0   ? "\t%.*f"
                 : i % 3 == 1 ? "  %.*g"
                              : " %+.*e",
                 random_int(&random, 18), value);
        expected[i] = strtof(word, NULL);
        lmb_buffer_text(&text, word);
    }
    lmb_buffer_text(&text, " 1.25");
    char *exact = malloc(text.size);
    assert_non_null(exact);
    memcpy(exact, text.data, text.size);
    const char *at = exact;
    float values[COUNT + 1][2];
    assert_int_equal(lmb_parse_floats(&at, exact + text.size, values[0], 2, COUNT + 1), COUNT);
    for (int i = 0; i < COUNT; i++) {
        assert_near(values[i][0], expected[i], 0);
    }
    free(exact);
    lmb_buffer_release(&text);

    static const char *const stops[] = {"1 \n2    ", "1 2x    ",    "1 -    ",      "1 1e39    ",
                                        "1 2,5    ", "1 1.2.3    ", "1 1e-07x    ", "1    "};
    for (int i = 0; i < LMB_COUNT_OF(stops); i++) {
        at = stops[i];
        assert_int_equal(lmb_parse_floats(&at, at + strlen(at), values[0], 1, 2), 1);
        assert_ptr_equal(at, stops[i] + 1);
    }
}

static void written_floats_read_back_the_same(void **unused) {
    (void)unused;
    test_random random = {1};
    lmb_buffer text = {0};
    for (int i = 0; i < 5000; i++) {
        const float value =
            ldexpf(random_float(&random, -1, 1),
                   i % 2 ? random_int(&random, 200) - 100 : random_int(&random, 40) - 16);
        text.size = 0;
        lmb_buffer_float(&text, value);
        lmb_buffer_extend(&text, 1);
        assert_near(strtof((const char *)text.data, NULL), value, 0);
        char printed[32];
        snprintf(printed, sizeof printed, "%.7g", (double)value);
        snprintf(printed, sizeof printed, "%.*g", strtof(printed, NULL) == value ? 7 : 9,
                 (double)value);
        assert_string_equal(text.data, printed);
    }
    lmb_buffer_release(&text);
}

static void paths_and_joint_names_come_apart(void **unused) {
    (void)unused;
    lmb_arena arena = {0};
    assert_string_equal(lmb_path_stem(&arena, "C:\\art.v2\\my hero.FBX"), "my hero");
    assert_true(lmb_path_has_extension("a/HERO.Fbx", ".fbx"));
    assert_string_equal(lmb_path_extension("a.b/hero"), "");
    assert_string_equal(lmb_path_beside(&arena, "a/hero.fbx", "tex\\skin.png"), "a/tex/skin.png");
    assert_string_equal(lmb_path_beside(&arena, "a/hero.fbx", "/skin.png"), "/skin.png");
    assert_string_equal(lmb_path_beside(&arena, "a/hero.fbx", "C:\\skin.png"), "C:/skin.png");
    assert_string_equal(lmb_path_beside(&arena, "a/hero.fbx", "c:d.png"), "a/c:d.png");
    assert_string_equal(lmb_path_beside(&arena, "a/hero.fbx", ""), "a/");
    assert_string_equal(lmb_path_with_extension(&arena, "a.b/hero", ".png"), "a.b/hero.png");
    assert_string_equal(lmb_bare_joint_name("rig:"), "rig:");
    assert_string_equal(lmb_bare_joint_name("mixamorig_1"), "mixamorig_1");
    static const char *const names[] = {"Hips",           "mixamorig:Hips", "mixamorig1:Hips",
                                        "mixamorig_Hips", "mixamorigHips",  "Armature|rig:Hips"};
    for (int i = 0; i < LMB_COUNT_OF(names); i++) {
        assert_string_equal(lmb_bare_joint_name(names[i]), "Hips");
    }
    lmb_arena_release(&arena);
}

static void a_table_keeps_the_first_index_of_each_key(void **unused) {
    (void)unused;
    static int keys[3000];
    lmb_arena arena = {0};
    lmb_table table = {.arena = &arena};
    for (int i = 0; i < LMB_COUNT_OF(keys); i++) {
        keys[i] = i % 1000;
        assert_int_equal(lmb_table_add(&table, &keys[i], sizeof(int), i), i % 1000);
    }
    assert_int_equal(lmb_table_find(&table, &(int){1000}, sizeof(int)), -1);
    lmb_arena_release(&arena);
}

static void a_draft_leaves_the_old_file_until_it_is_committed(void **unused) {
    (void)unused;
    const char *path = write_scratch_text("folder/old.txt", "old");
    lmb_draft drafts[2];
    assert_true(lmb_draft_begin(&drafts[0], path, NULL) && lmb_draft_begin(&drafts[1], path, NULL));
    assert_string_not_equal(drafts[0].path, drafts[1].path);
    lmb_draft_discard(&drafts[0]);
    assert_string_equal(read_whole_file(path).data, "old");
    assert_true(lmb_draft_commit(&drafts[1], NULL));
    assert_int_equal(read_whole_file(path).size, 0);
    lmb_error error;
    assert_false(lmb_write_file(scratch_path("folder"), (lmb_bytes){0}, &error));
    assert_contains(error.message, "is a folder");
}

static void slips_get_the_nearest_name(void **unused) {
    (void)unused;
    static const char long_name[] =
        "a name that is longer than the sixty-four letters which are compared";
    static const char *const names[] = {"idle",  "wave",   "Walk",   "walk",
                                        "walks", "walker", long_name};
    static const char *const cases[][2] = {
        {"wlak", "Walk"},      {"WLAK", "Walk"}, {"idl", "idle"},    {"walkre", "walker"},
        {"walkerr", "walker"}, {"jump", "none"}, {long_name, "none"}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        lmb_suggestion suggestion = {.typed = cases[i][0]};
        for (int name = 0; name < LMB_COUNT_OF(names); name++) {
            lmb_suggest(&suggestion, names[name]);
        }
        assert_string_equal(suggestion.best ? suggestion.best : "none", cases[i][1]);
    }
}

static void sizes_are_two_numbers_within_the_limit(void **unused) {
    (void)unused;
    int width = 0;
    int height = 0;
    assert_true(lmb_parse_size("1X99", 99, &width, &height) && width == 1 && height == 99);
    assert_true(lmb_parse_size("99x1", 99, &width, &height));
    static const char *const wrong[] = {"",     "x5",  "5",    "5*5",   "5x",
                                        "5x5 ", "0x5", "5x-1", "100x5", "5x100"};
    for (int i = 0; i < LMB_COUNT_OF(wrong); i++) {
        assert_false(lmb_parse_size(wrong[i], 99, &width, &height));
    }
    assert_true(width == 99 && height == 1);
}

/* Among 300,000 keys some ten pairs share the 32 bits of hash that a slot keeps. */
static void a_table_tells_apart_keys_of_the_same_hash(void **unused) {
    (void)unused;
    static int keys[300000][2];
    lmb_arena arena = {0};
    lmb_table table = {.arena = &arena};
    for (int i = 0; i < LMB_COUNT_OF(keys); i++) {
        keys[i][0] = i;
        assert_int_equal(lmb_table_add(&table, keys[i], i % 2 ? 4 : 8, i), i);
    }
    lmb_arena_release(&arena);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_encoding_becomes_utf8),
        cmocka_unit_test(messages_and_json_keep_names_as_text),
        cmocka_unit_test(numbers_read_as_libc_reads_them),
        cmocka_unit_test(a_table_reads_as_its_numbers_do),
        cmocka_unit_test(written_floats_read_back_the_same),
        cmocka_unit_test(paths_and_joint_names_come_apart),
        cmocka_unit_test(a_table_keeps_the_first_index_of_each_key),
        cmocka_unit_test(a_draft_leaves_the_old_file_until_it_is_committed),
        cmocka_unit_test(slips_get_the_nearest_name),
        cmocka_unit_test(sizes_are_two_numbers_within_the_limit),
        cmocka_unit_test(a_table_tells_apart_keys_of_the_same_hash),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

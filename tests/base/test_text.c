/* Text, numbers, paths and files. */
#include "base/buffer.h"
#include "base/file.h"
#include "base/lines.h"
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

/* As Python's codec has it. The five bytes that it leaves out stand for themselves. */
static void windows_1252_has_its_own_letters_from_80_to_9f(void **state) {
    (void)state;
    static const char expected[] =
        "\xE2\x82\xAC\xC2\x81\xE2\x80\x9A\xC6\x92\xE2\x80\x9E\xE2\x80\xA6\xE2\x80\xA0\xE2\x80\xA1"
        "\xCB\x86\xE2\x80\xB0\xC5\xA0\xE2\x80\xB9\xC5\x92\xC2\x8D\xC5\xBD\xC2\x8F\xC2\x90\xE2\x80"
        "\x98\xE2\x80\x99\xE2\x80\x9C\xE2\x80\x9D\xE2\x80\xA2\xE2\x80\x93\xE2\x80\x94\xCB\x9C\xE2"
        "\x84\xA2\xC5\xA1\xE2\x80\xBA\xC5\x93\xC2\x9D\xC5\xBE\xC5\xB8";
    char bytes[32];
    for (int i = 0; i < 32; i++) {
        bytes[i] = (char)(0x80 + i);
    }
    lmb_arena arena = {0};
    assert_string_equal(lmb_decode_name(&arena, bytes, sizeof bytes), expected);
    lmb_arena_release(&arena);
}

/* The bytes after the text would complete a character, and must not be looked at. */
static void one_byte_that_is_not_utf8_is_noticed_anywhere_in_a_long_text(void **state) {
    (void)state;
    lmb_arena arena = {0};
    for (size_t i = 0; i < 2 * 130; i++) {
        uint8_t bytes[131] = {0};
        memset(bytes, 'a', 2);
        bytes[130] = 0xA9;
        bytes[i / 2] = i % 2 ? 0xC3 : 0x80;
        lmb_text text;
        assert_true(lmb_decode_text(&arena, (lmb_bytes){bytes, 130}, &text));
        assert_int_equal(text.length, i % 2 ? 131 : 132);
    }
    lmb_arena_release(&arena);
}

static void a_line_ends_at_lf_crlf_or_cr(void **state) {
    (void)state;
    char text[] = "a\r\nb\n\rc\r\r\nd";
    static const char *const lines[] = {"a", "b", "", "c", "", "d", ""};
    char *rest = text;
    for (int i = 0; i < LMB_COUNT_OF(lines); i++) {
        assert_string_equal(lmb_take_line(&rest), lines[i]);
    }
}

/* -1 if the name is too far off to be suggested. */
static int slips_between(const char *typed, const char *name) {
    lmb_suggestion suggestion = {.typed = typed};
    lmb_suggest(&suggestion, name);
    return suggestion.best ? suggestion.distance : -1;
}

static void one_slip_is_forgiven_or_two_in_five_letters(void **state) {
    (void)state;
    static const struct {
        const char *a, *b;
        int slips;
    } cases[] = {{"a", "b", 1},
                 {"", "a", 1},
                 {"ab", "ba", 1},
                 {"ab", "xy", -1},
                 {"abcd", "abxy", -1},
                 {"abcde", "abcxy", 2},
                 {"abcde", "abxyz", -1},
                 {"abcde", "baced", 2},
                 {"xyabc", "abc", 2},
                 {"abc", "xab", -1},
                 {"abcde", "acbde", 1},
                 {"abcde", "xbade", 2},
                 {"abcde", "bcade", 2},
                 {"xabde", "bade", 2},
                 {"abcdefghij", "abcdef", 4},
                 {"abcdefghij", "abcde", -1}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        assert_int_equal(slips_between(cases[i].a, cases[i].b), cases[i].slips);
        assert_int_equal(slips_between(cases[i].b, cases[i].a), cases[i].slips);
    }
    char letters[66] = "";
    memset(letters, 'a', 65);
    assert_int_equal(slips_between(letters + 1, letters + 1), 0);
    assert_int_equal(slips_between(letters, letters + 1), -1);
    assert_int_equal(slips_between(letters + 1, letters), -1);
}

static void plain_text_of_any_length_is_read_no_further_than_its_end(void **state) {
    (void)state;
    lmb_arena arena = {0};
    for (size_t size = 1; size <= 130; size++) {
        uint8_t *bytes = malloc(size);
        assert_non_null(bytes);
        lmb_text text;
        assert_true(lmb_decode_text(&arena, (lmb_bytes){memset(bytes, 'a', size), size}, &text));
        assert_int_equal(text.length, size);
        free(bytes);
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
        cmocka_unit_test(windows_1252_has_its_own_letters_from_80_to_9f),
        cmocka_unit_test(one_byte_that_is_not_utf8_is_noticed_anywhere_in_a_long_text),
        cmocka_unit_test(a_line_ends_at_lf_crlf_or_cr),
        cmocka_unit_test(one_slip_is_forgiven_or_two_in_five_letters),
        cmocka_unit_test(plain_text_of_any_length_is_read_no_further_than_its_end),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

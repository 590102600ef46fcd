#include "formats/scanner.h"
#include "base/buffer.h"
#include "formats/span.h"
#include "support/support.h"

#include <stdlib.h>

static const lmb_syntax PLAIN = {0};
static const lmb_syntax BRACKETS = {.comment = "//", .has_brackets = true};
static const lmb_syntax LINES = {.comment = "#", .by_line = true};
static const lmb_syntax COMMAS = {.takes_decimal_commas = true};

static lmb_error error;

/* It lasts until the next. Its text has no terminator, so a sanitizer sees a read past the end. */
static lmb_scanner *start(lmb_syntax syntax, const char *text) {
    static lmb_scanner scanner;
    static uint8_t *exact;
    const size_t size = strlen(text);
    free(exact);
    exact = malloc(size);
    assert_non_null(exact);
    error = (lmb_error){0};
    const lmb_bytes bytes = {memcpy(exact, text, size), size};
    assert_true(lmb_scan_start(&scanner, syntax, "a.txt", bytes, &(lmb_arena){.error = &error}));
    return &scanner;
}

static void assert_text(lmb_text actual, const char *expected) {
    assert_int_equal(actual.length, strlen(expected));
    assert_true(lmb_same_text(actual, lmb_text_of(expected)));
}

static void assert_damaged(const lmb_scanner *scanner, const char *cause) {
    assert_fails(!scanner->failed, &error, LMB_ERROR_DAMAGED, cause);
}

/* A bar follows each word, and a semicolon each line that the syntax sets apart. */
static void words_end_at_spaces_brackets_comments_and_the_end(void **state) {
    (void)state;
    static const struct {
        const lmb_syntax *syntax;
        const char *text, *words;
        int last_line;
    } cases[] = {{&PLAIN, "a(b)\t#c\n{d}", "a(b)|#c|{d}|;", 2},
                 {&BRACKETS, "a(b)c{d} ", "a|(|b|)|c|{|d|}|;", 1},
                 {&BRACKETS, "a // b\nc//", "a|c|;", 2},
                 {&BRACKETS, "a/b/", "a/b/|;", 1},
                 {&BRACKETS, "a\\\nb\r", "a\\|b|;", 3},
                 {&LINES, "a\r\nb\rc\n\nd#", "a|;b|;c|;;d|;", 5},
                 {&LINES, "a\\\r\nb\\\n", "a|b|;", 3},
                 {&LINES, "a\\b \\", "a\\b|\\|;", 1}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        lmb_scanner *scanner = start(*cases[i].syntax, cases[i].text);
        lmb_buffer words = {0};
        do {
            while (lmb_scan_peek(scanner).length > 0) {
                const lmb_text word = lmb_scan_word(scanner);
                lmb_buffer_format(&words, "%.*s|", (int)word.length, word.data);
            }
            lmb_buffer_text(&words, ";");
        } while (lmb_scan_next_line(scanner));
        assert_text((lmb_text){(const char *)words.data, words.size}, cases[i].words);
        assert_int_equal(scanner->line, cases[i].last_line);
        lmb_buffer_release(&words);
    }
}

static void the_next_line_starts_after_all_of_this_one(void **state) {
    (void)state;
    lmb_scanner *scanner = start(LINES, "one two\nthree four");
    assert_true(lmb_scan_next_line(scanner));
    assert_text(lmb_scan_word(scanner), "three");
    assert_false(lmb_scan_next_line(scanner));
}

static void the_rest_of_a_line_ends_at_a_comment_with_a_space_on_each_side(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {" a b \nc", "a b"}, {"a # b # c", "a"}, {"a # ", "a"}, {"a #", "a #"},
        {"a #25", "a #25"},  {"a# b", "a# b"},   {"  ", ""}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        assert_text(lmb_scan_rest(start(LINES, cases[i][0])), cases[i][1]);
    }
}

static void a_quotation_ends_on_its_own_line(void **state) {
    (void)state;
    lmb_scanner *scanner = start(BRACKETS, " \"a (b) // c\"\"\" word ");
    assert_text(lmb_scan_quoted(scanner), "a (b) // c");
    assert_text(lmb_scan_quoted(scanner), "");
    assert_text(lmb_scan_quoted(scanner), "word");
    assert_text(lmb_scan_quoted(scanner), "");
    assert_false(scanner->failed);
    assert_text(lmb_scan_quoted(start(PLAIN, "\"ab")), "");
    assert_damaged(scanner, "expected a closing quote, but the file is cut off");
    assert_text(lmb_scan_quoted(start(PLAIN, "\"a\nb\"")), "");
    assert_damaged(scanner, "line 1: expected a closing quote, but the line ends");
}

static void a_message_quotes_up_to_40_letters(void **state) {
    (void)state;
    lmb_scan_expect(start(PLAIN, "\nb"), "a");
    assert_string_equal(error.message, "a.txt: line 2: expected a, but found \"b\"");
    lmb_scan_expect(start(PLAIN, "0123456789012345678901234567890123456789x"), "a");
    assert_contains(error.message, "\"0123456789012345678901234567890123456789\"");
}

static void after_a_failure_the_text_is_over_and_every_number_is_zero(void **state) {
    (void)state;
    lmb_scanner *scanner = start(PLAIN, "x 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20\n21");
    float values[] = {9, 9, 9};
    lmb_scan_floats(scanner, values, 1, 3);
    assert_memory_equal(values, (float[3]){0}, sizeof values);
    assert_text(lmb_scan_peek(scanner), "");
    assert_text(lmb_scan_rest(scanner), "");
    assert_int_equal(lmb_scan_int(scanner, 0, 9, "it"), 0);
    assert_int_equal(lmb_scan_count(scanner, 9, 1, "things"), 0);
    assert_false(lmb_scan_next_line(scanner));
    assert_damaged(scanner, "expected a finite number, but found \"x\"");
}

static void a_number_is_a_whole_word_that_fits_a_float(void **state) {
    (void)state;
    static const char *const refused[][2] = {{"3.5e38", "found \"3.5e38\""},
                                             {"-1.#INF", "found \"-1.#\""},
                                             {"1,0", "\"1,0\" has a decimal comma"},
                                             {"1,9", "\"1,9\" has a decimal comma"},
                                             {"1,/", "found \"1,/\""},
                                             {"1,:", "found \"1,:\""},
                                             {"1,", "found \"1,\""}};
    assert_near(lmb_scan_float(start(LINES, "2.")), 2, 0);
    assert_near(lmb_scan_float(start(LINES, "2.5#INF")), 2.5, 0);
    assert_near(lmb_scan_float(start(LINES, "3.4e38")), 3.4e38, 1e32);
    assert_near(lmb_scan_float(start(COMMAS, "-1,5e1")), -15, 0);
    for (int i = 0; i < LMB_COUNT_OF(refused); i++) {
        lmb_scanner *scanner = start(LINES, refused[i][0]);
        assert_near(lmb_scan_float(scanner), 0, 0);
        assert_damaged(scanner, refused[i][1]);
    }
}

static void a_comma_is_decimal_only_before_a_digit_in_a_short_number(void **state) {
    (void)state;
    static const struct {
        const char *text;
        double value;
        int zeros, length; /* that stand before the text; of the number with them */
    } cases[] = {{"1,5,5", 1.5, 0, 3}, {"1,e2", 1, 0, 1},  {"1, 5", 1, 0, 1},
                 {"1,5", 1.5, 61, 64}, {"1,5", 1, 63, 64}, {"1,5", 1, 99, 100}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        char text[128];
        memset(text, '0', sizeof text);
        memcpy(text + cases[i].zeros, cases[i].text, strlen(cases[i].text) + 1);
        double value = 0;
        assert_ptr_equal(lmb_parse_point_or_comma(text, text + strlen(text), &value),
                         text + cases[i].length);
        assert_near(value, cases[i].value, 0);
    }
}

static void a_whole_number_may_be_at_either_end_of_its_range(void **state) {
    (void)state;
    static const char *const refused[][2] = {{"-2", "it is -2, which is outside -1 to 3"},
                                             {"4", "it is 4, which is outside -1 to 3"},
                                             {"1.5", "expected a whole number, but found \"1.5\""}};
    assert_int_equal(lmb_scan_int(start(PLAIN, "-1"), -1, 3, "it"), -1);
    assert_int_equal(lmb_scan_int(start(PLAIN, "3"), -1, 3, "it"), 3);
    for (int i = 0; i < LMB_COUNT_OF(refused); i++) {
        lmb_scanner *scanner = start(PLAIN, refused[i][0]);
        assert_int_equal(lmb_scan_int(scanner, -1, 3, "it"), 0);
        assert_damaged(scanner, refused[i][1]);
    }
}

static void a_count_needs_a_space_and_a_letter_for_each_word(void **state) {
    (void)state;
    assert_int_equal(lmb_scan_count(start(PLAIN, "2 a b c d"), 2, 2, "pairs"), 2);
    assert_fails(lmb_scan_count(start(PLAIN, "2 a b cd"), 2, 2, "pairs"), &error, LMB_ERROR_DAMAGED,
                 "too short for the 2 pairs");
    assert_fails(lmb_scan_count(start(PLAIN, "2 a b c d"), 1, 2, "pairs"), &error, LMB_ERROR_LIMIT,
                 "2 pairs are more than the limit of 1");
}

static void the_words_of_a_line_of_any_length_are_counted(void **state) {
    (void)state;
    char text[1100] = "";
    for (int length = 1; length < (int)sizeof text - 3; length++) {
        text[length - 1] = length % 2 ? 'a' : ' ';
        memcpy(text + length, (const char *[]){"\0\0", "\nb", "\rb"}[length % 3], 3);
        lmb_scanner *scanner = start(PLAIN, text);
        assert_int_equal(lmb_scan_skip_words(scanner), (length + 1) / 2);
        assert_int_equal(scanner->end - scanner->at, length % 3 ? 2 : 0);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(words_end_at_spaces_brackets_comments_and_the_end),
        cmocka_unit_test(the_next_line_starts_after_all_of_this_one),
        cmocka_unit_test(the_rest_of_a_line_ends_at_a_comment_with_a_space_on_each_side),
        cmocka_unit_test(a_quotation_ends_on_its_own_line),
        cmocka_unit_test(a_message_quotes_up_to_40_letters),
        cmocka_unit_test(after_a_failure_the_text_is_over_and_every_number_is_zero),
        cmocka_unit_test(a_number_is_a_whole_word_that_fits_a_float),
        cmocka_unit_test(a_comma_is_decimal_only_before_a_digit_in_a_short_number),
        cmocka_unit_test(a_whole_number_may_be_at_either_end_of_its_range),
        cmocka_unit_test(a_count_needs_a_space_and_a_letter_for_each_word),
        cmocka_unit_test(the_words_of_a_line_of_any_length_are_counted),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

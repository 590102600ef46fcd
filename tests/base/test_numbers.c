/* Numbers at the ends of their texts and of their ranges, against the C library. */
#include "base/buffer.h"
#include "base/number.h"
#include "support/support.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* `cut` is the text up to `end`, terminated. */
static void expect_as_libc(const char *text, const char *end, const char *cut) {
    char *stop = NULL;
    const double number = strtod(cut, &stop);
    double value = 0;
    assert_ptr_equal(lmb_parse_double(text, end, &value), stop == cut ? NULL : text + (stop - cut));
    assert_near(value, number, fabs(number) * 1e-15);
    const long long whole = strtoll(cut, &stop, 10);
    int64_t got = 0;
    assert_ptr_equal(lmb_parse_integer(text, end, &got), stop == cut ? NULL : text + (stop - cut));
    assert_int_equal(got, whole);
}

/* Once with the rest after it, and once at the end of a block, for the sanitizers. */
static void a_number_stops_where_its_text_is_cut(void **state) {
    (void)state;
    static const char *const texts[] = {"-12.5e-3", "+7.E+12", "9223372036854775807",
                                        "-.18446744073709551619999"};
    char *block = malloc(32);
    assert_non_null(block);
    for (int i = 0; i < LMB_COUNT_OF(texts); i++) {
        for (size_t length = 0; length <= strlen(texts[i]); length++) {
            char cut[32] = "";
            memcpy(cut, texts[i], length);
            expect_as_libc(texts[i], texts[i] + length, cut);
            expect_as_libc(memcpy(block + 32 - length, cut, length), block + 32, cut);
        }
    }
    free(block);
}

static void every_power_of_ten_is_read_alone_and_in_a_table(void **state) {
    (void)state;
    for (int exponent = -37; exponent <= 37; exponent++) {
        char text[32];
        const char *end = text + snprintf(text, sizeof text, "3e%03d     ", exponent);
        const double expected = strtod(text, NULL);
        double alone = 0;
        assert_non_null(lmb_parse_double(text, end, &alone));
        const bool is_exact = abs(exponent) <= 22 && FLT_EVAL_METHOD == 0;
        assert_near(alone, expected, is_exact ? 0 : expected * 1e-15);
        float listed = 0;
        assert_int_equal(lmb_parse_floats(&(const char *){text}, end, &listed, 1, 1), 1);
        assert_near(listed, expected, expected * 1e-7);
    }
}

static void the_largest_float_is_read_however_it_was_rounded(void **state) {
    (void)state;
    static const char *const texts[] = {"3.4028235e38 ", "-3.40282347e+38 ", "3.40282356e38 ",
                                        "3.4028236e38 ", "-3.4028236e38 "};
    for (int i = 0; i < LMB_COUNT_OF(texts); i++) {
        const float expected = strtof(texts[i], NULL);
        assert_int_equal(lmb_fits_float(strtod(texts[i], NULL)), isfinite(expected) != 0);
        char line[64];
        const char *end = line + snprintf(line, sizeof line, "%-40s", texts[i]);
        float value = expected;
        assert_int_equal(lmb_parse_floats(&(const char *){line}, end, &value, 1, 1), i < 3);
        assert_true(value == expected);
    }
}

static void a_table_stops_at_a_word_with_any_other_byte_in_any_place(void **state) {
    (void)state;
    for (int byte = '!'; byte < 256; byte++) {
        for (int at = 3; at < 9 && !strchr("0123456789eE", byte); at++) {
            char text[] = "1 .2345678 9.8765432     ";
            text[at] = text[at + 10] = (char)byte;
            float value = 0;
            for (int start = 1; start <= 10; start += 9) {
                assert_int_equal(
                    lmb_parse_floats(&(const char *){text + start}, strchr(text, 0), &value, 1, 1),
                    0);
            }
        }
    }
}

static void a_table_leaves_a_last_word_alone_and_reads_nothing_around_it(void **state) {
    (void)state;
    for (size_t length = 1; length < 70; length++) {
        char *text = malloc(length);
        assert_non_null(text);
        const char *at = memset(text, '1', length);
        assert_int_equal(lmb_parse_floats(&at, text + length, &(float){0}, 1, 1), 0);
        assert_ptr_equal(at, text);
        free(text);
    }
}

static void whole_numbers_are_written_with_all_their_digits(void **state) {
    (void)state;
    static const uint64_t values[] = {0, 7, 1200, UINT64_MAX};
    lmb_buffer text = {0};
    for (int i = 0; i < LMB_COUNT_OF(values); i++) {
        lmb_buffer_unsigned(&text, values[i]);
        lmb_buffer_text(&text, " ");
    }
    assert_non_null(lmb_buffer_extend(&text, 1));
    assert_string_equal(text.data, "0 7 1200 18446744073709551615 ");
    lmb_buffer_release(&text);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_number_stops_where_its_text_is_cut),
        cmocka_unit_test(every_power_of_ten_is_read_alone_and_in_a_table),
        cmocka_unit_test(the_largest_float_is_read_however_it_was_rounded),
        cmocka_unit_test(a_table_stops_at_a_word_with_any_other_byte_in_any_place),
        cmocka_unit_test(a_table_leaves_a_last_word_alone_and_reads_nothing_around_it),
        cmocka_unit_test(whole_numbers_are_written_with_all_their_digits),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

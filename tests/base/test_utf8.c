/* Single characters, against table 3-7 of the Unicode standard: the well-formed sequences. */
#include "base/utf8.h"
#include "support/support.h"

static const struct {
    size_t length;
    uint8_t first[2], second[2]; /* the least and the most; later bytes are 80 to BF */
} FORMS[] = {{1, {0x00, 0x7F}, {0x00, 0xFF}}, {2, {0xC2, 0xDF}, {0x80, 0xBF}},
             {3, {0xE0, 0xE0}, {0xA0, 0xBF}}, {3, {0xE1, 0xEC}, {0x80, 0xBF}},
             {3, {0xED, 0xED}, {0x80, 0x9F}}, {3, {0xEE, 0xEF}, {0x80, 0xBF}},
             {4, {0xF0, 0xF0}, {0x90, 0xBF}}, {4, {0xF1, 0xF3}, {0x80, 0xBF}},
             {4, {0xF4, 0xF4}, {0x80, 0x8F}}};

static size_t well_formed_length(const uint8_t bytes[4]) {
    for (int i = 0; i < LMB_COUNT_OF(FORMS); i++) {
        if (bytes[0] >= FORMS[i].first[0] && bytes[0] <= FORMS[i].first[1] &&
            bytes[1] >= FORMS[i].second[0] && bytes[1] <= FORMS[i].second[1]) {
            const size_t length = FORMS[i].length;
            const bool goes_on =
                (length < 3 || bytes[2] / 64 == 2) && (length < 4 || bytes[3] / 64 == 2);
            return goes_on ? length : 0;
        }
    }
    return 0;
}

static void only_well_formed_sequences_are_decoded(void **state) {
    (void)state;
    static const uint8_t endings[][2] = {{0x80, 0x80}, {0xBF, 0xBF}, {0x7F, 0x80}, {0x80, 0xC0}};
    for (int i = 0; i < 4 << 16; i++) {
        const uint8_t bytes[] = {(uint8_t)i, (uint8_t)(i >> 8), endings[i >> 16][0],
                                 endings[i >> 16][1]};
        const size_t length = well_formed_length(bytes);
        uint32_t code = 0;
        assert_int_equal(lmb_utf8_decode((const char *)bytes, 4, &code), length);
        assert_true(length < 2 || lmb_utf8_decode((const char *)bytes, length - 1, &code) == 0);
    }
}

static void every_character_is_encoded_and_the_rest_are_replaced(void **state) {
    (void)state;
    for (uint32_t code = 0; code <= 0x110000; code++) {
        uint8_t bytes[4] = {0};
        const size_t length = lmb_utf8_encode(code, (char *)bytes);
        uint32_t decoded = 0;
        assert_int_equal(well_formed_length(bytes), length);
        assert_int_equal(lmb_utf8_decode((const char *)bytes, length, &decoded), length);
        assert_int_equal(decoded, code >> 11 == 0xD800 >> 11 || code == 0x110000 ? 0xFFFD : code);
    }
}

/* C0, delete and C1, the separators of lines, and what overrides or isolates a direction. */
static void controls_are_those_that_a_terminal_acts_on(void **state) {
    (void)state;
    static const uint32_t changes[] = {0x20, 0x7F, 0xA0, 0x2028, 0x202F, 0x2066, 0x206A, 0};
    for (uint32_t code = 0, passed = 0; code < 0x3000; code++) {
        passed += code == changes[passed];
        assert_int_equal(lmb_is_control(code), passed % 2 == 0);
    }
    char text[] = "a\x1B\xC3\xA9\xE2\x80\xA8\xE2\x80z";
    lmb_make_printable(text);
    assert_string_equal(text, "a?\xC3\xA9?\?\?z");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(only_well_formed_sequences_are_decoded),
        cmocka_unit_test(every_character_is_encoded_and_the_rest_are_replaced),
        cmocka_unit_test(controls_are_those_that_a_terminal_acts_on),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

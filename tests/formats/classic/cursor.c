#include "formats/cursor.h"
#include "reading.h"

static const uint8_t BYTES[] = {0xFE, 0x01, 0x80, 0x04, 0x03, 0x02, 0x81};

static lmb_cursor start(reading *file) {
    start_reading(file, "a.bin");
    return (lmb_cursor){.source = &file->source, .bytes = {BYTES, sizeof BYTES}};
}

static void numbers_are_little_endian_and_zero_past_the_end(void **state) {
    (void)state;
    reading file = {0};
    lmb_cursor cursor = start(&file);
    assert_int_equal(lmb_cursor_signed(&cursor, 1), -2);
    assert_int_equal(lmb_cursor_signed(&cursor, 2), 1 - 0x8000);
    assert_int_equal(lmb_cursor_unsigned(&cursor, 4), 0x81020304);
    assert_false(cursor.failed);
    assert_int_equal(lmb_cursor_unsigned(&cursor, 1), 0);
    assert_null(lmb_cursor_take(&cursor, 0));
    assert_int_equal(lmb_cursor_check(&cursor, 3, -1, 5, "bone"), -1);
    assert_fails(!cursor.failed, &file.error, LMB_ERROR_DAMAGED, "byte 7: the file is cut off");
    finish(&file);
}

static void only_the_bytes_that_are_left_make_room(void **state) {
    (void)state;
    reading file = {0};
    lmb_cursor cursor = start(&file);
    assert_true(lmb_cursor_seek(&cursor, 3, 2, 2, "pairs"));
    assert_true(lmb_cursor_seek(&cursor, 99, 0, 2, "pairs"));
    assert_int_equal(cursor.at, sizeof BYTES);
    assert_fails(lmb_cursor_seek(&cursor, 4, 2, 2, "pairs"), &file.error, LMB_ERROR_DAMAGED,
                 "byte 4: the file is cut off, or too short for the 2 pairs");
    finish(&file);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(numbers_are_little_endian_and_zero_past_the_end),
        cmocka_unit_test(only_the_bytes_that_are_left_make_room),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

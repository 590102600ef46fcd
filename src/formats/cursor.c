#include "formats/cursor.h"

#include "base/assert.h"
#include "formats/byte_order.h"

#include <string.h>

void lmb_cursor_set_error(lmb_cursor *cursor, lmb_status code, const char *format, ...) {
    if (cursor->failed) {
        return;
    }
    char cause[sizeof cursor->source->arena.error->message];
    va_list arguments;
    va_start(arguments, format);
    lmb_format_message(cause, sizeof cause, format, arguments);
    va_end(arguments);
    lmb_source_set_error(cursor->source, code, "byte %zu: %s", cursor->at, cause);
    cursor->failed = true;
}

bool lmb_cursor_holds(lmb_cursor *cursor, uint64_t count, uint64_t item_size, const char *plural) {
    if (item_size > 0 && count > (cursor->bytes.size - cursor->at) / item_size) {
        lmb_cursor_set_error(cursor, LMB_ERROR_DAMAGED,
                             "the file is cut off, or too short for the %llu %s that it promises",
                             (unsigned long long)count, plural);
    }
    return !cursor->failed;
}

bool lmb_cursor_seek(lmb_cursor *cursor, uint64_t offset, uint64_t count, uint64_t item_size,
                     const char *plural) {
    cursor->at = offset < cursor->bytes.size ? (size_t)offset : cursor->bytes.size;
    return lmb_cursor_holds(cursor, count, item_size, plural);
}

const uint8_t *lmb_cursor_take(lmb_cursor *cursor, size_t size) {
    if (size > cursor->bytes.size - cursor->at) {
        lmb_cursor_set_error(cursor, LMB_ERROR_DAMAGED, "the file is cut off");
    }
    if (cursor->failed) {
        return NULL;
    }
    cursor->at += size;
    return cursor->bytes.data + cursor->at - size;
}

uint32_t lmb_cursor_unsigned(lmb_cursor *cursor, int size) {
    LMB_ASSERT(size == 1 || size == 2 || size == 4);
    const uint8_t *bytes = lmb_cursor_take(cursor, (size_t)size);
    return bytes ? lmb_load_small_number(bytes, size) : 0;
}

int32_t lmb_cursor_signed(lmb_cursor *cursor, int size) {
    const int64_t value = lmb_cursor_unsigned(cursor, size);
    const int64_t sign_bit = (int64_t)1 << (8 * size - 1);
    return (int32_t)((value ^ sign_bit) - sign_bit);
}

float lmb_cursor_float(lmb_cursor *cursor) {
    const uint32_t bits = lmb_cursor_unsigned(cursor, 4);
    float value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

lmb_vec3 lmb_cursor_vec3(lmb_cursor *cursor) {
    const float x = lmb_cursor_float(cursor);
    const float y = lmb_cursor_float(cursor);
    return (lmb_vec3){x, y, lmb_cursor_float(cursor)};
}

int lmb_cursor_check(lmb_cursor *cursor, int64_t index, int low, int count, const char *what) {
    if (index < low || index >= count) {
        lmb_cursor_set_error(cursor, LMB_ERROR_DAMAGED, "there is no %s %lld, of %d", what,
                             (long long)index, count);
    }
    return cursor->failed ? low : (int)index;
}

#include "base/buffer.h"

#include "base/text.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool make_room(lmb_buffer *buffer, size_t size) {
    if (buffer->failed || size > SIZE_MAX / 4 - buffer->size) {
        buffer->failed = true;
        return false;
    }
    const size_t needed = buffer->size + size;
    if (buffer->data && needed <= buffer->capacity) {
        return true;
    }
    const size_t grown = 2 * buffer->capacity + 256;
    const size_t capacity = needed > grown ? needed : grown;
    uint8_t *data = lmb_allocate(buffer->allocator, capacity);
    if (!data) {
        buffer->failed = true;
        return false;
    }
    if (buffer->data) {
        memcpy(data, buffer->data, buffer->size);
    }
    lmb_release(buffer->data);
    buffer->data = data;
    buffer->capacity = capacity;
    return true;
}

void *lmb_buffer_extend(lmb_buffer *buffer, size_t size) {
    if (!make_room(buffer, size)) {
        return NULL;
    }
    uint8_t *room = buffer->data + buffer->size;
    buffer->size += size;
    return memset(room, 0, size);
}

void lmb_buffer_append(lmb_buffer *buffer, const void *bytes, size_t size) {
    if (size > 0 && make_room(buffer, size)) {
        memcpy(buffer->data + buffer->size, bytes, size);
        buffer->size += size;
    }
}

void lmb_buffer_text(lmb_buffer *buffer, const char *text) {
    lmb_buffer_append(buffer, text, strlen(text));
}

void lmb_buffer_format(lmb_buffer *buffer, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const int length = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    if (length < 0 || !make_room(buffer, (size_t)length + 1)) {
        buffer->failed = true;
        return;
    }
    va_start(arguments, format);
    vsnprintf((char *)buffer->data + buffer->size, (size_t)length + 1, format, arguments);
    va_end(arguments);
    buffer->size += (size_t)length;
}

/* `digits` over ten to the `decimals`, with no zeros at the end of its fraction. */
static void append_decimal(lmb_buffer *buffer, uint64_t digits, int decimals) {
    for (; decimals > 0 && digits % 10 == 0; decimals--) {
        digits /= 10;
    }
    char text[32];
    char *at = text + sizeof text;
    for (int place = 0; digits > 0 || place <= decimals; place++, digits /= 10) {
        if (place == decimals && place > 0) {
            *--at = '.';
        }
        *--at = (char)('0' + digits % 10);
    }
    lmb_buffer_append(buffer, at, (size_t)(text + sizeof text - at));
}

void lmb_buffer_unsigned(lmb_buffer *buffer, uint64_t value) {
    append_decimal(buffer, value, 0);
}

/* What printf would give, several times as fast, for a size that it writes with no exponent. A
 * float times a power of ten up to the twelfth is exact in a double, so this rounds as that does.
 */
static void append_plain(lmb_buffer *buffer, float size) {
    int decimals = 0;
    double scale = 1;
    for (; (double)size * scale < 1e6; decimals++) {
        scale *= 10;
    }
    const double seven_digits = rint((double)size * scale);
    if ((float)(seven_digits / scale) == size) {
        append_decimal(buffer, (uint64_t)seven_digits, decimals);
    } else {
        append_decimal(buffer, (uint64_t)rint((double)size * (scale * 100)), decimals + 2);
    }
}

void lmb_buffer_float(lmb_buffer *buffer, float value) {
    if (fabsf(value) > 1e-4F && fabsf(value) < 1e6F) {
        lmb_buffer_append(buffer, "-", value < 0);
        append_plain(buffer, fabsf(value));
        return;
    }
    char digits[48];
    snprintf(digits, sizeof digits, "%.7g", (double)value);
    if (strtof(digits, NULL) != value) {
        snprintf(digits, sizeof digits, "%.9g", (double)value);
    }
    /* Whatever is not part of a plain number is the locale's decimal mark, of one or more bytes. */
    const size_t whole = strspn(digits, "-+0123456789e");
    lmb_buffer_append(buffer, digits, whole);
    if (digits[whole]) {
        lmb_buffer_text(buffer, ".");
        lmb_buffer_text(buffer, digits + whole + strcspn(digits + whole, "0123456789"));
    }
}

void lmb_buffer_json_string(lmb_buffer *buffer, const char *text) {
    lmb_buffer_text(buffer, "\"");
    for (size_t left = strlen(text); left > 0;) {
        uint32_t code = 0;
        const size_t length = lmb_utf8_decode(text, left, &code);
        if (length == 0) {
            lmb_buffer_text(buffer, "\\ufffd");
        } else if (code == '"' || code == '\\') {
            lmb_buffer_format(buffer, "\\%c", (char)code);
        } else if (lmb_is_control(code)) {
            lmb_buffer_format(buffer, "\\u%04x", (unsigned)code);
        } else {
            lmb_buffer_append(buffer, text, length);
        }
        text += length ? length : 1;
        left -= length ? length : 1;
    }
    lmb_buffer_text(buffer, "\"");
}

void lmb_buffer_align(lmb_buffer *buffer, size_t alignment) {
    lmb_buffer_extend(buffer, lmb_align_up(buffer->size, alignment) - buffer->size);
}

void lmb_buffer_release(lmb_buffer *buffer) {
    lmb_release(buffer->data);
    *buffer = (lmb_buffer){.allocator = buffer->allocator};
}

#include "base/utf8.h"

#include <string.h>

enum {
    REPLACEMENT = 0xFFFD
};

static bool is_surrogate(uint32_t code) {
    return code >= 0xD800 && code <= 0xDFFF;
}

size_t lmb_utf8_decode(const char *text, size_t left, uint32_t *code) {
    static const uint32_t smallest[] = {0, 0, 0x80, 0x800, 0x10000};
    const uint8_t *bytes = (const uint8_t *)text;
    *code = bytes[0];
    if (bytes[0] < 0x80) {
        return 1;
    }
    const size_t length = bytes[0] >= 0xF0 ? 4 : bytes[0] >= 0xE0 ? 3 : 2;
    if (bytes[0] < 0xC0 || bytes[0] > 0xF4 || length > left) {
        return 0;
    }
    *code &= 0x7FU >> length;
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xC0) != 0x80) {
            return 0;
        }
        *code = *code << 6 | (bytes[i] & 0x3FU);
    }
    return *code >= smallest[length] && *code <= 0x10FFFF && !is_surrogate(*code) ? length : 0;
}

size_t lmb_utf8_encode(uint32_t code, char *out) {
    static const uint8_t lead[] = {0, 0, 0xC0, 0xE0, 0xF0};
    if (code > 0x10FFFF || is_surrogate(code)) {
        code = REPLACEMENT;
    }
    const size_t length = code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
    for (size_t i = length - 1; i > 0; i--) {
        out[i] = (char)(0x80 | (code & 0x3F));
        code >>= 6;
    }
    out[0] = (char)(lead[length] | code);
    return length;
}

bool lmb_is_control(uint32_t code) {
    const bool reorders_or_breaks =
        (code >= 0x2028 && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
    return code < 0x20 || (code >= 0x7F && code < 0xA0) || reorders_or_breaks;
}

void lmb_make_printable(char *text) {
    char *out = text;
    for (size_t left = strlen(text); left > 0;) {
        uint32_t code = 0;
        const size_t length = lmb_utf8_decode(text, left, &code);
        if (length == 0 || lmb_is_control(code)) {
            *out++ = '?';
        } else {
            memmove(out, text, length);
            out += length;
        }
        text += length ? length : 1;
        left -= length ? length : 1;
    }
    *out = '\0';
}

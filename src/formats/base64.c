#include "formats/base64.h"

#include <string.h>

bool lmb_decode_base64(lmb_text text, uint8_t *out, size_t *size) {
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    uint8_t values[256];
    memset(values, UINT8_MAX, sizeof values);
    for (uint8_t i = 0; i < 64; i++) {
        values[(uint8_t)digits[i]] = i;
    }
    uint32_t bits = 0;
    int bit_count = 0;
    size_t written = 0;
    for (size_t i = 0; i < text.length; i++) {
        const uint8_t value = values[(uint8_t)text.data[i]];
        if (value == UINT8_MAX) {
            if (text.data[i] == '\0' || !strchr("= \r\n", text.data[i])) {
                return false;
            }
            continue;
        }
        bits = bits << 6 | value;
        bit_count += 6;
        if (bit_count >= 8) {
            bit_count -= 8;
            out[written++] = (uint8_t)(bits >> bit_count);
        }
    }
    *size = written;
    return true;
}

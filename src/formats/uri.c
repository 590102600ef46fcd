#include "formats/uri.h"

int lmb_hex_digit(char letter) {
    letter = lmb_lower(letter);
    return letter >= '0' && letter <= '9'   ? letter - '0'
           : letter >= 'a' && letter <= 'f' ? letter - 'a' + 10
                                            : -1;
}

size_t lmb_decode_percents(lmb_text text, uint8_t *out) {
    size_t size = 0;
    for (size_t i = 0; i < text.length; i++) {
        const bool is_escape = text.data[i] == '%' && i + 2 < text.length &&
                               lmb_hex_digit(text.data[i + 1]) >= 0 &&
                               lmb_hex_digit(text.data[i + 2]) >= 0;
        out[size++] = (uint8_t)(is_escape ? 16 * lmb_hex_digit(text.data[i + 1]) +
                                                lmb_hex_digit(text.data[i + 2])
                                          : text.data[i]);
        i += is_escape ? 2 : 0;
    }
    return size;
}

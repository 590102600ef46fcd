#include "base/number.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <string.h>

enum {
    LARGEST_EXPONENT = 100000
};

/* digits x 10^exponent */
typedef struct decimal {
    uint64_t digits;
    int64_t exponent;
    bool has_digits;
} decimal;

static bool at_digit(const char *text, const char *end) {
    return text < end && *text >= '0' && *text <= '9';
}

static const char *read_sign(const char *text, const char *end, bool *negative) {
    *negative = text < end && *text == '-';
    return text < end && (*text == '-' || *text == '+') ? text + 1 : text;
}

static const char *read_digits(const char *text, const char *end, bool fraction, decimal *number) {
    for (; at_digit(text, end); text++) {
        number->has_digits = true;
        if (number->digits < UINT64_MAX / 10 - 9) {
            number->digits = number->digits * 10 + (uint64_t)(*text - '0');
            number->exponent -= fraction;
        } else {
            number->exponent += !fraction;
        }
    }
    return text;
}

static const char *read_exponent(const char *text, const char *end, decimal *number) {
    if (text == end || (*text != 'e' && *text != 'E')) {
        return text;
    }
    bool negative = false;
    const char *at = read_sign(text + 1, end, &negative);
    if (!at_digit(at, end)) {
        return text;
    }
    int exponent = 0;
    for (; at_digit(at, end); at++) {
        exponent = exponent < LARGEST_EXPONENT ? exponent * 10 + (*at - '0') : exponent;
    }
    number->exponent += negative ? -exponent : exponent;
    return at;
}

/* Exact for 15 digits and a small exponent, and otherwise within a few units of a double's last
 * place, which is far finer than the floats that the results become. */
static double to_double(decimal number) {
    static const double powers[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                    1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                    1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    if (number.digits == 0) {
        return 0;
    }
    const int64_t size = number.exponent < 0 ? -number.exponent : number.exponent;
    const double power = size <= 22 ? powers[size] : pow(10, (double)size);
    return number.exponent < 0 ? (double)number.digits / power : (double)number.digits * power;
}

const char *lmb_parse_double(const char *text, const char *end, double *value) {
    decimal number = {0};
    bool negative = false;
    text = read_digits(read_sign(text, end, &negative), end, false, &number);
    if (text < end && *text == '.') {
        text = read_digits(text + 1, end, true, &number);
    }
    if (!number.has_digits) {
        return NULL;
    }
    text = read_exponent(text, end, &number);
    *value = negative ? -to_double(number) : to_double(number);
    return text;
}

const char *lmb_parse_integer(const char *text, const char *end, int64_t *value) {
    bool negative = false;
    text = read_sign(text, end, &negative);
    if (!at_digit(text, end)) {
        return NULL;
    }
    int64_t size = 0;
    for (; at_digit(text, end); text++) {
        const int digit = *text - '0';
        if (size > (INT64_MAX - digit) / 10) {
            return NULL;
        }
        size = size * 10 + digit;
    }
    *value = negative ? -size : size;
    return text;
}

bool lmb_parse_size(const char *text, int most, int *width, int *height) {
    const char *end = text + strlen(text);
    int64_t across = 0;
    int64_t down = 0;
    const char *cross = lmb_parse_integer(text, end, &across);
    if (!cross || (*cross != 'x' && *cross != 'X') ||
        lmb_parse_integer(cross + 1, end, &down) != end || across < 1 || down < 1 ||
        across > most || down > most) {
        return false;
    }
    *width = (int)across;
    *height = (int)down;
    return true;
}

#include "base/number.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <string.h>

enum {
    LARGEST_EXPONENT = 100000,
    LONGEST_PLAIN = 18, /* digits that cannot overflow */
    LONGEST_LAST_WORD = 64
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

/* ---- Tables of numbers ---- */

static bool is_space(char letter) {
    return (uint8_t)letter <= ' ';
}

/* Something that is no digit must follow. Too many digits wrap around. */
static const char *append_digits(const char *text, uint64_t *digits) {
    uint64_t sum = *digits;
    for (uint64_t digit = 0; (digit = (uint8_t)*text - (uint64_t)'0') < 10; text++) {
        sum = sum * 10 + digit;
    }
    *digits = sum;
    return text;
}

/* The same for the next four, if they are all digits, as the bytes of one word (SIMD within a
 * register). A fraction nearly always has so many. */
static const char *append_four_digits(const char *text, uint64_t *digits) {
    const uint8_t *bytes = (const uint8_t *)text;
    const uint32_t word = ((uint32_t)bytes[0] | (uint32_t)bytes[1] << 8 | (uint32_t)bytes[2] << 16 |
                           (uint32_t)bytes[3] << 24) ^
                          0x30303030;
    if ((word | (word + 0x76767676)) & 0x80808080) { /* a byte is above 9 */
        return text;
    }
    const uint32_t pairs = (word * (10 << 8 | 1) >> 8) & 0x00FF00FF;
    *digits = *digits * 10000 + (pairs * (100 << 16 | 1) >> 16);
    return text + 4;
}

/* A word such as "-12.3456" or "1.5e-07", as nearly all in a table are, or else NULL. White space
 * must come at least four bytes before the text ends. It multiplies, which is faster than dividing
 * and loses only a double's last place. */
static const char *parse_plain(const char *text, float *value) {
    static const double scales[] = {1,     1e-1,  1e-2,  1e-3,  1e-4,  1e-5,  1e-6,  1e-7,
                                    1e-8,  1e-9,  1e-10, 1e-11, 1e-12, 1e-13, 1e-14, 1e-15,
                                    1e-16, 1e-17, 1e-18, 1e-19, 1e-20, 1e-21, 1e-22, 1e-23,
                                    1e-24, 1e-25, 1e-26, 1e-27, 1e-28, 1e-29, 1e-30, 1e-31};
    static const double signs[] = {1, -1}; /* which vary too much to branch on */
    const bool negative = *text == '-';
    const char *const first = text + negative;
    uint64_t digits = 0;
    const char *stop = append_digits(first, &digits);
    ptrdiff_t decimals = 0;
    if (stop == first) {
        return NULL;
    }
    if (*stop == '.') {
        const char *const fraction = stop + 1;
        stop = append_digits(append_four_digits(fraction, &digits), &digits);
        decimals = stop - fraction;
    }
    if (stop - first > LONGEST_PLAIN) {
        return NULL;
    }
    if (!is_space(*stop)) {
        uint64_t exponent = 0;
        if (stop[0] != 'e' || stop[1] != '-' || append_digits(stop + 2, &exponent) != stop + 4 ||
            !is_space(stop[4]) ||
            decimals + (int)exponent >= (int)(sizeof scales / sizeof *scales)) {
            return NULL;
        }
        decimals += (int)exponent;
        stop += 4;
    }
    *value = (float)((double)(int64_t)digits * (signs[negative] * scales[decimals]));
    return stop;
}

static const char *parse_other(const char *text, const char *end, float *value) {
    double number = 0;
    text = lmb_parse_double(text, end, &number);
    if (!text || !is_space(*text) || !lmb_fits_float(number)) {
        return NULL;
    }
    *value = (float)number;
    return text;
}

int lmb_parse_floats(const char **text, const char *end, float *values, size_t stride, int most) {
    /* It ends every number before it, so the loops over digits need not look for the end. */
    const char *last_space = end;
    do {
        if (last_space == *text || end - last_space > LONGEST_LAST_WORD) {
            return 0;
        }
    } while (!is_space(*--last_space) || end - last_space < 4);

    const char *at = *text;
    int count = 0;
    for (; count < most; count++) {
        const char *start = at;
        while (start < last_space && (*start == ' ' || *start == '\t')) {
            start++;
        }
        float *value = values + (size_t)count * stride;
        const char *stop = parse_plain(start, value);
        stop = stop ? stop : parse_other(start, last_space, value);
        if (!stop) {
            break;
        }
        at = stop;
    }
    *text = at;
    return count;
}

/* ---- Whole numbers ---- */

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

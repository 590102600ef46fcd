#include "formats/scanner.h"

#include "base/number.h"

#include <math.h>
#include <string.h>

enum {
    LONGEST_QUOTATION = 40, /* of a file's text in a message */
    LONGEST_COMMA_NUMBER = 64,
    BLOCK_BYTES = 496
};

bool lmb_scan_start(lmb_scanner *scanner, lmb_syntax syntax, const char *path, lmb_bytes bytes,
                    lmb_arena *arena) {
    lmb_text text;
    if (!lmb_decode_text(arena, bytes, &text)) {
        return false;
    }
    *scanner = (lmb_scanner){.syntax = syntax,
                             .path = path,
                             .error = arena->error,
                             .at = text.data,
                             .end = text.data + text.length,
                             .line = 1};
    return true;
}

void lmb_scan_set_error(lmb_scanner *scanner, lmb_status code, const char *format, ...) {
    if (scanner->failed) {
        return;
    }
    char cause[sizeof scanner->error->message];
    va_list arguments;
    va_start(arguments, format);
    lmb_format_message(cause, sizeof cause, format, arguments);
    va_end(arguments);
    lmb_set_error(scanner->error, code, "%s: line %d: %s", scanner->path, scanner->line, cause);
    scanner->failed = true;
}

static int shown_length(lmb_text text) {
    return text.length < LONGEST_QUOTATION ? (int)text.length : LONGEST_QUOTATION;
}

void lmb_scan_unexpected(lmb_scanner *scanner, lmb_text found, const char *wanted) {
    if (found.length > 0) {
        lmb_scan_set_error(scanner, LMB_ERROR_DAMAGED, "expected %s, but found \"%.*s\"", wanted,
                           shown_length(found), found.data);
    } else {
        lmb_scan_set_error(scanner, LMB_ERROR_DAMAGED, "expected %s, but the %s", wanted,
                           scanner->at == scanner->end ? "file is cut off" : "line ends");
    }
}

/* ---- Words ---- */

bool lmb_text_is(lmb_text text, const char *word) {
    size_t i = 0;
    while (i < text.length && word[i] && lmb_lower(text.data[i]) == lmb_lower(word[i])) {
        i++;
    }
    return i == text.length && !word[i];
}

static bool is_line_end(char letter) {
    return letter == '\n' || letter == '\r';
}

static bool is_space(char letter) {
    return (uint8_t)letter <= ' ';
}

static bool is_bracket(const lmb_scanner *scanner, char letter) {
    return scanner->syntax.has_brackets &&
           (letter == '(' || letter == ')' || letter == '{' || letter == '}');
}

static bool starts_comment(const lmb_scanner *scanner, const char *at) {
    const char *comment = scanner->syntax.comment;
    return comment && *at == *comment && (size_t)(scanner->end - at) >= strlen(comment) &&
           memcmp(at, comment, strlen(comment)) == 0;
}

static bool escapes_line_end(const lmb_scanner *scanner, const char *at) {
    return *at == '\\' && scanner->syntax.by_line && at + 1 < scanner->end && is_line_end(at[1]);
}

static void go_to_line_end(lmb_scanner *scanner) {
    while (scanner->at < scanner->end && !is_line_end(*scanner->at)) {
        scanner->at++;
    }
}

/* LF, CRLF or CR alone. */
static void pass_line_end(lmb_scanner *scanner) {
    const char first = *scanner->at++;
    scanner->at += first == '\r' && scanner->at < scanner->end && *scanner->at == '\n';
    scanner->line++;
}

static void skip_space(lmb_scanner *scanner) {
    while (scanner->at < scanner->end) {
        if (is_line_end(*scanner->at)) {
            if (scanner->syntax.by_line) {
                return;
            }
            pass_line_end(scanner);
        } else if (is_space(*scanner->at)) {
            scanner->at++;
        } else if (starts_comment(scanner, scanner->at)) {
            go_to_line_end(scanner);
        } else if (escapes_line_end(scanner, scanner->at)) {
            scanner->at++;
            pass_line_end(scanner);
        } else {
            return;
        }
    }
}

lmb_text lmb_scan_peek(lmb_scanner *scanner) {
    if (scanner->failed) {
        return (lmb_text){scanner->at, 0};
    }
    skip_space(scanner);
    const char *stop = scanner->at;
    if (stop < scanner->end && is_bracket(scanner, *stop)) {
        return (lmb_text){stop, 1};
    }
    while (stop < scanner->end && !is_space(*stop) && !is_bracket(scanner, *stop) &&
           !starts_comment(scanner, stop) && !escapes_line_end(scanner, stop)) {
        stop++;
    }
    return (lmb_text){scanner->at, (size_t)(stop - scanner->at)};
}

lmb_text lmb_scan_word(lmb_scanner *scanner) {
    const lmb_text word = lmb_scan_peek(scanner);
    scanner->at += word.length;
    return word;
}

bool lmb_scan_accept(lmb_scanner *scanner, const char *word) {
    const lmb_text next = lmb_scan_peek(scanner);
    const bool is_next = lmb_text_is(next, word);
    scanner->at += is_next ? next.length : 0;
    return is_next;
}

void lmb_scan_expect(lmb_scanner *scanner, const char *word) {
    if (!lmb_scan_accept(scanner, word)) {
        lmb_scan_unexpected(scanner, lmb_scan_peek(scanner), word);
    }
}

/* A comment here needs a space on each side, since 3ds Max names materials "Material #25". */
lmb_text lmb_scan_rest(lmb_scanner *scanner) {
    const char *start = scanner->at;
    if (!scanner->failed) {
        go_to_line_end(scanner);
    }
    const char *stop = scanner->at;
    for (const char *at = start; at + 2 < stop; at++) {
        if (is_space(at[0]) && starts_comment(scanner, at + 1) && is_space(at[2])) {
            stop = at;
        }
    }
    while (start < stop && is_space(*start)) {
        start++;
    }
    while (start < stop && is_space(stop[-1])) {
        stop--;
    }
    return (lmb_text){start, (size_t)(stop - start)};
}

lmb_text lmb_scan_quoted(lmb_scanner *scanner) {
    skip_space(scanner);
    if (scanner->failed || scanner->at == scanner->end || *scanner->at != '"') {
        return lmb_scan_word(scanner);
    }
    const char *start = ++scanner->at;
    while (scanner->at < scanner->end && !is_line_end(*scanner->at)) {
        if (*scanner->at++ == '"') {
            return (lmb_text){start, (size_t)(scanner->at - 1 - start)};
        }
    }
    lmb_scan_unexpected(scanner, (lmb_text){start, 0}, "a closing quote");
    return (lmb_text){start, 0};
}

/* How many words start in the bytes after `before`. So few fit a count in a byte, which vectorises
 * best. */
static uint8_t count_word_starts(const char *before, size_t size) {
    uint8_t starts = 0;
    for (size_t i = 0; i < size; i++) {
        starts += (uint8_t)(is_space(before[i]) > is_space(before[i + 1]));
    }
    return starts;
}

int lmb_scan_skip_words(lmb_scanner *scanner) {
    if (scanner->at == scanner->end || is_line_end(*scanner->at)) {
        return 0;
    }
    int count = !is_space(*scanner->at++);
    for (size_t size = BLOCK_BYTES; size == BLOCK_BYTES; scanner->at += size) {
        const char *at = scanner->at;
        size = scanner->end - at < BLOCK_BYTES ? (size_t)(scanner->end - at) : BLOCK_BYTES;
        for (const char *letter = "\n\r"; *letter; letter++) {
            const char *found = memchr(at, *letter, size);
            size = found ? (size_t)(found - at) : size;
        }
        count += count_word_starts(at - 1, size);
    }
    return count;
}

bool lmb_scan_next_line(lmb_scanner *scanner) {
    go_to_line_end(scanner);
    if (scanner->failed || scanner->at == scanner->end) {
        return false;
    }
    pass_line_end(scanner);
    return true;
}

/* ---- Numbers ---- */

static bool at_decimal_comma(const char *at, const char *end) {
    return at && end - at >= 2 && at[0] == ',' && at[1] >= '0' && at[1] <= '9';
}

const char *lmb_parse_point_or_comma(const char *text, const char *end, double *value) {
    const char *comma = lmb_parse_double(text, end, value);
    if (!at_decimal_comma(comma, end)) {
        return comma;
    }
    char copy[LONGEST_COMMA_NUMBER];
    const size_t length = end - text < LONGEST_COMMA_NUMBER ? (size_t)(end - text) : sizeof copy;
    if ((size_t)(comma - text) >= length) {
        return comma;
    }
    memcpy(copy, text, length);
    copy[comma - text] = '.';
    const char *stop = lmb_parse_double(copy, copy + length, value);
    return stop ? text + (stop - copy) : NULL;
}

float lmb_scan_float(lmb_scanner *scanner) {
    const lmb_text word = lmb_scan_word(scanner);
    const char *end = word.data + word.length;
    double value = 0;
    const char *stop = scanner->syntax.takes_decimal_commas
                           ? lmb_parse_point_or_comma(word.data, end, &value)
                           : lmb_parse_double(word.data, end, &value);
    /* Microsoft's C library prints what is not finite as "1.#INF" or "-1.#IND". */
    const bool goes_on = stop == end && end < scanner->end && *end == '#' && end[-1] == '.';
    if (stop == end && !goes_on && lmb_fits_float(value)) {
        return (float)value;
    }
    if (!scanner->syntax.takes_decimal_commas && at_decimal_comma(stop, end)) {
        lmb_scan_set_error(scanner, LMB_ERROR_DAMAGED,
                           "\"%.*s\" has a decimal comma; save the file with decimal points",
                           shown_length(word), word.data);
    } else {
        lmb_scan_unexpected(scanner, (lmb_text){word.data, word.length + goes_on},
                            "a finite number");
    }
    return 0;
}

void lmb_scan_floats(lmb_scanner *scanner, float *values, size_t stride, int count) {
    for (int done = 0; done < count;) {
        values[(size_t)done++ * stride] = lmb_scan_float(scanner);
        if (done < count && !scanner->failed) {
            done += lmb_parse_floats(&scanner->at, scanner->end, values + (size_t)done * stride,
                                     stride, count - done);
        }
    }
}

lmb_vec2 lmb_scan_vec2(lmb_scanner *scanner) {
    const float x = lmb_scan_float(scanner);
    return (lmb_vec2){x, lmb_scan_float(scanner)};
}

lmb_vec3 lmb_scan_vec3(lmb_scanner *scanner) {
    const lmb_vec2 xy = lmb_scan_vec2(scanner);
    return (lmb_vec3){xy.x, xy.y, lmb_scan_float(scanner)};
}

static int64_t scan_integer(lmb_scanner *scanner) {
    const lmb_text word = lmb_scan_word(scanner);
    const char *end = word.data + word.length;
    int64_t value = 0;
    if (lmb_parse_integer(word.data, end, &value) != end) {
        lmb_scan_unexpected(scanner, word, "a whole number");
    }
    return value;
}

int lmb_scan_int(lmb_scanner *scanner, int low, int high, const char *what) {
    const int64_t value = scan_integer(scanner);
    if (value < low || value > high) {
        lmb_scan_set_error(scanner, LMB_ERROR_DAMAGED, "%s is %lld, which is outside %d to %d",
                           what, (long long)value, low, high);
    }
    return scanner->failed ? 0 : (int)value;
}

int lmb_scan_count(lmb_scanner *scanner, int limit, int item_words, const char *plural) {
    const long long count = scan_integer(scanner);
    if (count < 0) {
        lmb_scan_set_error(scanner, LMB_ERROR_DAMAGED, "there cannot be %lld %s", count, plural);
    } else if (count > limit) {
        lmb_scan_set_error(scanner, LMB_ERROR_LIMIT, "%lld %s are more than the limit of %d", count,
                           plural, limit);
    } else if (count * item_words > (scanner->end - scanner->at) / 2) {
        lmb_scan_set_error(scanner, LMB_ERROR_DAMAGED,
                           "the file is cut off, or too short for the %lld %s that it promises",
                           count, plural);
    }
    return scanner->failed ? 0 : (int)count;
}

/* Words and numbers from a text file, with a count of its lines.
 *
 * The first failure sticks: after it the text seems to have ended and every number is 0. So a
 * reader checks `failed` only in its loops, before it uses an index, and at the end. */
#ifndef LMB_FORMATS_SCANNER_H
#define LMB_FORMATS_SCANNER_H

#include "base/error.h"
#include "base/text.h"

typedef struct lmb_syntax {
    const char *comment; /* what starts one, or NULL */
    bool has_brackets;   /* each of (){} is a word, spaces or not */
    bool by_line; /* only lmb_scan_next_line() passes a line's end, unless a backslash escapes it */
    bool takes_decimal_commas; /* "1,5" is a number, rather than a fault */
} lmb_syntax;

typedef struct lmb_scanner {
    lmb_syntax syntax;
    const char *path;
    lmb_error *error;
    const char *at, *end;
    int line;
    bool failed;
} lmb_scanner;

/* Decodes the text into `arena` if need be, and reports where the arena does. */
bool lmb_scan_start(lmb_scanner *scanner, lmb_syntax syntax, const char *path, lmb_bytes bytes,
                    lmb_arena *arena);

/* Puts the file and the line before the message. lmb_scan_fail() is false. */
void lmb_scan_set_error(lmb_scanner *scanner, lmb_status code, const char *format, ...)
    LMB_PRINTF(3, 4);
#define lmb_scan_fail(scanner, ...)                                                                \
    (lmb_scan_set_error(scanner, LMB_ERROR_DAMAGED, __VA_ARGS__), lmb_false())

/* Fails with "expected <wanted>", and says what is there instead. */
void lmb_scan_unexpected(lmb_scanner *scanner, lmb_text found, const char *wanted);

/* Ignores the case of ASCII letters. */
bool lmb_text_is(lmb_text text, const char *word);

/* Both give an empty word at the end. */
lmb_text lmb_scan_word(lmb_scanner *scanner);
lmb_text lmb_scan_peek(lmb_scanner *scanner);

/* Both pass `word` if it is next. If it is not, the second fails. */
bool lmb_scan_accept(lmb_scanner *scanner, const char *word);
void lmb_scan_expect(lmb_scanner *scanner, const char *word);

/* The rest of the line without the spaces around it, for names that may hold some. */
lmb_text lmb_scan_rest(lmb_scanner *scanner);

/* What stands between double quotes, or else a word. */
lmb_text lmb_scan_quoted(lmb_scanner *scanner);

/* Passes the rest of the line, and counts the runs in it that spaces set apart. */
int lmb_scan_skip_words(lmb_scanner *scanner);

/* Drops the rest of the line. False if no other follows. */
bool lmb_scan_next_line(lmb_scanner *scanner);

/* As lmb_parse_double(), for formats whose exporters follow the locale and write "1,5". */
const char *lmb_parse_point_or_comma(const char *text, const char *end, double *value);

/* Finite numbers. */
float lmb_scan_float(lmb_scanner *scanner);
lmb_vec2 lmb_scan_vec2(lmb_scanner *scanner);
lmb_vec3 lmb_scan_vec3(lmb_scanner *scanner);

/* The same, much faster, for `count` of them. They are stored `stride` floats apart. */
void lmb_scan_floats(lmb_scanner *scanner, float *values, size_t stride, int count);

/* A whole number from `low` to `high`. `what` names it in messages: "the parent". */
int lmb_scan_int(lmb_scanner *scanner, int low, int high, const char *what);

/* A number of items that is safe to allocate for: it is within `limit`, and the text that is left
 * has room for `item_words` words for each. `plural` names them in messages. */
int lmb_scan_count(lmb_scanner *scanner, int limit, int item_words, const char *plural);

#endif

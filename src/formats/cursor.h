/* Little-endian numbers from a binary file.
 *
 * The first failure sticks: after it every number is 0. So a reader checks `failed` only in its
 * loops, before it uses an index, and at the end. */
#ifndef LMB_FORMATS_CURSOR_H
#define LMB_FORMATS_CURSOR_H

#include "source/source.h"

/* Make one as `{.source = ..., .bytes = ...}`. */
typedef struct lmb_cursor {
    const lmb_source *source; /* for errors */
    lmb_bytes bytes;
    size_t at; /* never past the end */
    bool failed;
} lmb_cursor;

/* Puts the file and the byte before the message. lmb_cursor_fail() is false. */
void lmb_cursor_set_error(lmb_cursor *cursor, lmb_status code, const char *format, ...)
    LMB_PRINTF(3, 4);
#define lmb_cursor_fail(cursor, ...)                                                               \
    (lmb_cursor_set_error(cursor, LMB_ERROR_DAMAGED, __VA_ARGS__), lmb_false())

/* Fails unless there is room from here on for `count` items of at least `item_size` bytes, which
 * makes the count safe to allocate for. `plural` names them in messages. */
bool lmb_cursor_holds(lmb_cursor *cursor, uint64_t count, uint64_t item_size, const char *plural);

/* The same, after going to the byte `offset`. */
bool lmb_cursor_seek(lmb_cursor *cursor, uint64_t offset, uint64_t count, uint64_t item_size,
                     const char *plural);

/* Passes `size` bytes and returns them, or NULL. */
const uint8_t *lmb_cursor_take(lmb_cursor *cursor, size_t size);

/* Of 1, 2 or 4 bytes. */
uint32_t lmb_cursor_unsigned(lmb_cursor *cursor, int size);
int32_t lmb_cursor_signed(lmb_cursor *cursor, int size);

/* These may not be finite, which validating the source finds. */
float lmb_cursor_float(lmb_cursor *cursor);
lmb_vec3 lmb_cursor_vec3(lmb_cursor *cursor);

/* Gives `index`, or fails and gives `low` if it is not from `low` to `count - 1`. `what` names it
 * in messages: "vertex". */
int lmb_cursor_check(lmb_cursor *cursor, int64_t index, int low, int count, const char *what);

#endif

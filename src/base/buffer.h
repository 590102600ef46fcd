/* Bytes that grow as they are written. A failure sticks, so a writer checks once, at the end. */
#ifndef LMB_BASE_BUFFER_H
#define LMB_BASE_BUFFER_H

#include "base/error.h"
#include "base/memory.h"

/* Make one as `{.allocator = ...}`. */
typedef struct lmb_buffer {
    const lmb_allocator *allocator;
    uint8_t *data; /* from lmb_allocate() */
    size_t size, capacity;
    bool failed; /* memory ran out, and something was not written */
} lmb_buffer;

/* Adds `size` zeros and returns where they are until the next write, or NULL. */
void *lmb_buffer_extend(lmb_buffer *buffer, size_t size);

void lmb_buffer_append(lmb_buffer *buffer, const void *bytes, size_t size);
void lmb_buffer_text(lmb_buffer *buffer, const char *text);

/* Not for floating point, which printf writes in the host program's locale. */
void lmb_buffer_format(lmb_buffer *buffer, const char *format, ...) LMB_PRINTF(2, 3);

/* Faster than the format "%llu". */
void lmb_buffer_unsigned(lmb_buffer *buffer, uint64_t value);

/* A finite number with a decimal point in any locale, in digits that read back as the same. */
void lmb_buffer_float(lmb_buffer *buffer, float value);

/* `text` in quotes, with JSON's escapes, also for what a terminal would act on. */
void lmb_buffer_json_string(lmb_buffer *buffer, const char *text);

/* Adds zeros up to a multiple of `alignment`, a power of two. */
void lmb_buffer_align(lmb_buffer *buffer, size_t alignment);

static inline lmb_bytes lmb_buffer_bytes(const lmb_buffer *buffer) {
    return (lmb_bytes){buffer->data, buffer->size};
}

void lmb_buffer_release(lmb_buffer *buffer);

#endif

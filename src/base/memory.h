/* Aligned blocks from the caller's allocator. */
#ifndef LMB_BASE_MEMORY_H
#define LMB_BASE_MEMORY_H

#include "limber/base.h"

#define LMB_COUNT_OF(array) ((int)(sizeof(array) / sizeof((array)[0])))

/* A cache line, and the widest vector register. */
enum {
    LMB_ALIGNMENT = 64
};

typedef struct lmb_bytes {
    const uint8_t *data;
    size_t size;
} lmb_bytes;

/* `alignment` is a power of two. */
static inline size_t lmb_align_up(size_t size, size_t alignment) {
    return (size + alignment - 1) & ~(alignment - 1);
}

/* An uninitialised block on a cache line, or NULL. `allocator` may be NULL. The block remembers
 * its allocator, so that whoever holds it can release it. */
void *lmb_allocate(const lmb_allocator *allocator, size_t size);

/* NULL is allowed. */
void lmb_release(void *block);

#endif

#ifndef LMB_BASE_PREFETCH_H
#define LMB_BASE_PREFETCH_H

#include "base/memory.h"

/* Asks for the start of some memory that is soon to be written. It never reads it. */
static inline void lmb_prefetch(const void *memory, size_t size) {
#ifdef __GNUC__
    enum {
        MOST_BYTES = 8192
    };
    const uint8_t *end = (const uint8_t *)memory + (size < MOST_BYTES ? size : MOST_BYTES);
#pragma GCC unroll 4
    for (const uint8_t *line = memory; line < end; line += LMB_ALIGNMENT) {
        __builtin_prefetch(line, 1);
    }
#else
    (void)memory;
    (void)size;
#endif
}

#endif

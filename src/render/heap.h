#ifndef LMB_RENDER_HEAP_H
#define LMB_RENDER_HEAP_H

#include <stdlib.h>

#ifdef __GLIBC__
#include <malloc.h>
#endif

/* Mesa's software renderer allocates for every draw, and glibc hands the memory back to the system
 * each time, which can make a frame several times slower. This stops that for the whole process, so
 * it is for a program to call, never a library. */
static inline void lmb_keep_freed_memory(void) {
#ifdef __GLIBC__
    mallopt(M_TRIM_THRESHOLD, 512 << 20);
    mallopt(M_TOP_PAD, 64 << 20);
#endif
}

#endif

#define _DEFAULT_SOURCE

#include "render/heap.h"

#include <stdint.h>
#include <stdlib.h>

#if defined(__GLIBC__) && defined(__linux__)
#include <malloc.h>
#include <sys/mman.h>

enum {
    HUGE_PAGE = 2 << 20,
    LARGEST_FROM_HEAP = 32 << 20, /* the most that glibc allows */
    HEAP_GROWTH = 128 << 20
};

/* A third of the time for a still goes on first touching the framebuffers, 4 KB at a time. So the
 * heap is grown once, and what it has grown by asks for huge pages. */
static void ask_for_huge_pages(void) {
    uint8_t *block = malloc(LARGEST_FROM_HEAP / 2);
    if (block) {
        const size_t before_page = HUGE_PAGE - (uintptr_t)block % HUGE_PAGE;
        madvise(block + before_page, HEAP_GROWTH, MADV_HUGEPAGE);
    }
    free(block);
}

/* Mesa allocates for every draw, and by default glibc hands the memory back to the system each
 * time, which can make a frame several times slower. */
void lmb_keep_freed_memory(void) {
    mallopt(M_TRIM_THRESHOLD, 4 * HEAP_GROWTH);
    mallopt(M_TOP_PAD, HEAP_GROWTH);
    mallopt(M_MMAP_THRESHOLD, LARGEST_FROM_HEAP);
    mallopt(M_ARENA_MAX, 1); /* or a thread that draws would get a heap without these settings */
    ask_for_huge_pages();
}

#else

void lmb_keep_freed_memory(void) {
}

#endif

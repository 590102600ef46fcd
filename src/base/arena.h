/* Many allocations that are freed together, so that failing is just returning. */
#ifndef LMB_BASE_ARENA_H
#define LMB_BASE_ARENA_H

#include "base/memory.h"

/* Make one as `{.allocator = ..., .error = ..., .subject = path}`; any may be NULL. An
 * allocation that fails has already filled in the error. */
typedef struct lmb_arena {
    const lmb_allocator *allocator;
    lmb_error *error;
    const char *subject; /* the file to name when memory runs out */
    struct lmb_arena_chunk *chunks;
    uint8_t *next;
    size_t left;
    struct lmb_watcher *watcher; /* of base/progress.h */
    size_t size;                 /* of all its blocks, in bytes */
} lmb_arena;

/* An empty arena that allocates and reports as `other` does. */
lmb_arena lmb_arena_like(const lmb_arena *other);

/* Zeroed room for `count` items, aligned for any type. NULL only on failure, even for no items. */
void *lmb_arena_allocate(lmb_arena *arena, size_t count, size_t item_size);

/* The same, not zeroed and on a cache line: for large blocks that are about to be filled. */
void *lmb_arena_allocate_block(lmb_arena *arena, size_t size);

/* A negative count becomes a huge one, and fails. */
#define LMB_NEW(arena, type, count)                                                                \
    ((type *)lmb_arena_allocate((arena), (size_t)(count), sizeof(type)))

void *lmb_arena_copy(lmb_arena *arena, const void *items, size_t count, size_t item_size);

/* A terminated copy of `length` bytes. */
char *lmb_arena_string(lmb_arena *arena, const char *text, size_t length);

/* Returns `items` with room for one more after `count`, moved if need be, or NULL. The capacity
 * follows from the count, so the array must have grown by this function alone, from NULL. */
void *lmb_arena_grow(lmb_arena *arena, void *items, int count, size_t item_size);

/* Frees one block of lmb_arena_allocate_block() early. Any other pointer is left alone. */
void lmb_arena_release_block(lmb_arena *arena, const void *block);

/* Frees everything. The arena can be used again. */
void lmb_arena_release(lmb_arena *arena);

#endif

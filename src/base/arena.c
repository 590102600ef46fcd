#include "base/arena.h"

#include "base/error.h"

#include <limits.h>
#include <string.h>

enum {
    ITEM_ALIGNMENT = 16,
    CHUNK_BYTES = 64 * 1024,
    FIRST_CAPACITY = 4,
};

/* Under AddressSanitizer every allocation is a block of its own, so that overruns are seen. The
 * readers' tests ask for that too, so that each one can fail. */
#if defined(__SANITIZE_ADDRESS__) || defined(LMB_SANITIZE) || defined(LMB_UNSHARED_ARENA)
enum {
    LARGEST_SHARED_BYTES = 0
};
#else
enum {
    LARGEST_SHARED_BYTES = CHUNK_BYTES / 8
};
#endif

typedef struct lmb_arena_chunk {
    struct lmb_arena_chunk *next;
    size_t size;
    bool is_shared; /* among small allocations */
} lmb_arena_chunk;

lmb_arena lmb_arena_like(const lmb_arena *other) {
    return (lmb_arena){.allocator = other->allocator,
                       .error = other->error,
                       .subject = other->subject,
                       .watcher = other->watcher};
}

static void *out_of_memory(const lmb_arena *arena) {
    lmb_set_error(arena->error, LMB_ERROR_MEMORY, "%s%sout of memory",
                  arena->subject ? arena->subject : "", arena->subject ? ": " : "");
    return NULL;
}

void *lmb_arena_allocate_block(lmb_arena *arena, size_t size) {
    lmb_arena_chunk *chunk =
        size <= SIZE_MAX / 2 ? lmb_allocate(arena->allocator, LMB_ALIGNMENT + size) : NULL;
    if (!chunk) {
        return out_of_memory(arena);
    }
    *chunk = (lmb_arena_chunk){.next = arena->chunks, .size = size};
    arena->size += size;
    arena->chunks = chunk;
    return (uint8_t *)chunk + LMB_ALIGNMENT;
}

static void *take(lmb_arena *arena, size_t count, size_t item_size) {
    if (item_size > 0 && count > SIZE_MAX / 2 / item_size) {
        return out_of_memory(arena);
    }
    const size_t size = count * item_size;
    if (size + 1 > LARGEST_SHARED_BYTES) {
        return lmb_arena_allocate_block(arena, size);
    }
    const size_t padded = lmb_align_up(size, ITEM_ALIGNMENT);
    if (!arena->next || padded > arena->left) {
        arena->next = lmb_arena_allocate_block(arena, CHUNK_BYTES);
        if (!arena->next) {
            return NULL;
        }
        arena->chunks->is_shared = true;
        arena->left = CHUNK_BYTES;
    }
    void *items = arena->next;
    arena->next += padded;
    arena->left -= padded;
    return items;
}

void *lmb_arena_allocate(lmb_arena *arena, size_t count, size_t item_size) {
    void *items = take(arena, count, item_size);
    return items ? memset(items, 0, count * item_size) : NULL;
}

void *lmb_arena_copy(lmb_arena *arena, const void *items, size_t count, size_t item_size) {
    void *copy = take(arena, count, item_size);
    return copy && count > 0 ? memcpy(copy, items, count * item_size) : copy;
}

char *lmb_arena_string(lmb_arena *arena, const char *text, size_t length) {
    char *copy = lmb_arena_allocate(arena, length + 1, 1);
    return copy && length > 0 ? memcpy(copy, text, length) : copy;
}

void *lmb_arena_grow(lmb_arena *arena, void *items, int count, size_t item_size) {
    const bool is_full = count == 0 || (count >= FIRST_CAPACITY && (count & (count - 1)) == 0);
    if (!is_full) {
        return items;
    }
    if (count > INT_MAX / 2) {
        return out_of_memory(arena);
    }
    void *grown = lmb_arena_allocate(arena, count ? 2 * (size_t)count : FIRST_CAPACITY, item_size);
    return grown && count > 0 ? memcpy(grown, items, (size_t)count * item_size) : grown;
}

void lmb_arena_release_block(lmb_arena *arena, const void *block) {
    for (lmb_arena_chunk **link = &arena->chunks; *link; link = &(*link)->next) {
        lmb_arena_chunk *chunk = *link;
        if (!chunk->is_shared && (const uint8_t *)chunk + LMB_ALIGNMENT == block) {
            *link = chunk->next;
            arena->size -= chunk->size;
            lmb_release(chunk);
            return;
        }
    }
}

/* The arena may lie in one of its own chunks, so it is written before they go. */
void lmb_arena_release(lmb_arena *arena) {
    lmb_arena_chunk *chunk = arena->chunks;
    *arena = lmb_arena_like(arena);
    while (chunk) {
        lmb_arena_chunk *next = chunk->next;
        lmb_release(chunk);
        chunk = next;
    }
}

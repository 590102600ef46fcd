#include "base/memory.h"

#include <stdlib.h>

/* The room that is left by aligning would hide an overrun of up to 63 bytes from AddressSanitizer.
 * Its header makes these two do nothing where it is off. */
#ifdef LMB_SANITIZE
#include <sanitizer/asan_interface.h>
#else
#define ASAN_POISON_MEMORY_REGION(start, size) ((void)0)
#define ASAN_UNPOISON_MEMORY_REGION(start, size) ((void)0)
#endif

/* Stands just before each block. */
typedef struct block_header {
    lmb_allocator allocator;
    void *memory;
    size_t size;
} block_header;

static void *allocate_with_libc(void *context, size_t size) {
    (void)context;
    return malloc(size);
}

static void release_with_libc(void *context, void *memory, size_t size) {
    (void)context;
    (void)size;
    free(memory);
}

void *lmb_allocate(const lmb_allocator *allocator, size_t size) {
    const size_t overhead = sizeof(block_header) + LMB_ALIGNMENT - 1;
    if (size > SIZE_MAX / 2) {
        return NULL;
    }
    block_header header = {{allocate_with_libc, release_with_libc, NULL}, NULL, size + overhead};
    if (allocator && allocator->allocate) {
        header.allocator = *allocator;
    }
    header.memory = header.allocator.allocate(header.allocator.context, header.size);
    if (!header.memory) {
        return NULL;
    }
    const size_t misalignment = ((uintptr_t)header.memory + overhead) % LMB_ALIGNMENT;
    void *block = (uint8_t *)header.memory + overhead - misalignment;
    ((block_header *)block)[-1] = header;
    ASAN_POISON_MEMORY_REGION((uint8_t *)block + size, misalignment);
    return block;
}

void lmb_release(void *block) {
    if (!block) {
        return;
    }
    const block_header header = ((const block_header *)block)[-1];
    ASAN_UNPOISON_MEMORY_REGION(header.memory, header.size);
    if (header.allocator.release) {
        header.allocator.release(header.allocator.context, header.memory, header.size);
    }
}

#define _GNU_SOURCE

#include "harness.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const size_t MEMORY_BUDGET = (size_t)256 << 20;

void require(bool holds, const char *what) {
    if (!holds) {
        fprintf(stderr, "This does not hold: %s\n", what);
        abort();
    }
}

lmb_bytes split_off_companion(lmb_bytes *input) {
    static const char divider[] = "\n--8<--\n";
    const uint8_t *split = memmem(input->data, input->size, divider, sizeof divider - 1);
    if (!split) {
        return (lmb_bytes){0};
    }
    const uint8_t *end = input->data + input->size;
    const uint8_t *rest = split + sizeof divider - 1;
    input->size = (size_t)(split - input->data);
    return (lmb_bytes){rest, (size_t)(end - rest)};
}

static void *allocate_within_budget(void *context, size_t size) {
    size_t *live_bytes = context;
    void *memory = size <= MEMORY_BUDGET - *live_bytes ? malloc(size) : NULL;
    *live_bytes += memory ? size : 0;
    return memory;
}

static void release_to_budget(void *live_bytes, void *memory, size_t size) {
    *(size_t *)live_bytes -= size;
    free(memory);
}

lmb_allocator allocator_with_budget(size_t *live_bytes) {
    return (lmb_allocator){allocate_within_budget, release_to_budget, live_bytes};
}

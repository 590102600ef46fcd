#define _GNU_SOURCE

#include "harness.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

void report_find(const char *what) {
    fprintf(stderr, "This does not hold: %s\n", what);
    abort();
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

const char *as_file(lmb_bytes input) {
    static int file;
    static char path[32];
    if (!*path) {
        file = memfd_create("input", 0);
        (void)snprintf(path, sizeof path, "/proc/self/fd/%d", file);
    }
    require(pwrite(file, input.data, input.size, 0) == (ssize_t)input.size &&
                ftruncate(file, (off_t)input.size) == 0,
            "the input is written");
    return path;
}

bool serve_bytes(void *context, const char *path, lmb_file *file) {
    (void)path;
    const lmb_bytes bytes = *(const lmb_bytes *)context;
    void *room = bytes.data ? lmb_file_reserve(file, bytes.size) : NULL;
    if (room) {
        memcpy(room, bytes.data, bytes.size);
    }
    return room != NULL;
}

static void *allocate_within_budget(void *context, size_t size) {
    memory_budget *budget = context;
    void *memory = size <= (budget->megabytes << 20) - budget->live_bytes ? malloc(size) : NULL;
    budget->live_bytes += memory ? size : 0;
    return memory;
}

static void release_to_budget(void *budget, void *memory, size_t size) {
    ((memory_budget *)budget)->live_bytes -= size;
    free(memory);
}

lmb_allocator allocator_within(memory_budget *budget) {
    return (lmb_allocator){allocate_within_budget, release_to_budget, budget};
}

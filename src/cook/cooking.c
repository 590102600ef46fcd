#include "cook/cooking.h"

#include <string.h>

lmb_row *lmb_new_rows(lmb_arena *arena, size_t count) {
    const size_t size = count <= SIZE_MAX / sizeof(lmb_row) ? count * sizeof(lmb_row) : SIZE_MAX;
    lmb_row *rows = lmb_arena_allocate_block(arena, size);
    return rows ? memset(rows, 0, size) : NULL;
}

uint32_t lmb_cook_name(lmb_cooking *cooking, const char *name) {
    const uint32_t offset = (uint32_t)cooking->strings.size;
    lmb_buffer_append(&cooking->strings, name, strlen(name) + 1);
    return offset;
}

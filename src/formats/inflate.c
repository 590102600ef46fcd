#include "formats/inflate.h"

static void *allocate_for_zlib(void *arena, unsigned count, unsigned size) {
    return lmb_arena_allocate_block(arena, (size_t)count * size);
}

static void leave_to_arena(void *arena, void *memory) {
    (void)arena;
    (void)memory;
}

z_stream lmb_zlib_stream(lmb_arena *arena) {
    return (z_stream){.zalloc = allocate_for_zlib, .zfree = leave_to_arena, .opaque = arena};
}

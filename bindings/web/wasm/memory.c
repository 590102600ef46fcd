#include "host.h"

#include <malloc.h>

size_t web_memory_in_use(void) {
    /* NOLINTNEXTLINE(clang-diagnostic-deprecated-declarations): in glibc, not in Emscripten */
    return (size_t)mallinfo().uordblks;
}

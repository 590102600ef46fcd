/* How the modules meet JavaScript. */
#ifndef LMB_WEB_HOST_H
#define LMB_WEB_HOST_H

#include <stddef.h>

/* JavaScript steps through arrays of these types, so it must know their sizes. */
#ifdef __wasm32__
#define WEB_EXPECT_SIZE(type, size)                                                                \
    _Static_assert(sizeof(type) == (size), "change its layout in src/")
#else /* only clang-tidy comes here */
#define WEB_EXPECT_SIZE(type, size) _Static_assert(sizeof(type) >= (size), "")
#endif

/* The bytes that malloc() has given out and not had back. */
size_t web_memory_in_use(void);

#endif

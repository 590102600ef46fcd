#ifndef LMB_BASE_ERROR_H
#define LMB_BASE_ERROR_H

#include "limber/base.h"

#include <stdarg.h>

#if defined(__MINGW32__)
#define LMB_PRINTF(format_at, first_at) __attribute__((format(gnu_printf, format_at, first_at)))
#elif defined(__GNUC__)
#define LMB_PRINTF(format_at, first_at) __attribute__((format(printf, format_at, first_at)))
#else
#define LMB_PRINTF(format_at, first_at)
#endif

/* Fills in `error`, if there is one. Control characters and broken UTF-8 in the message become
 * '?', so names from a file can go straight in. */
void lmb_set_error(lmb_error *error, lmb_status code, const char *format, ...) LMB_PRINTF(3, 4);

/* The same as an expression that is false, for `return lmb_fail(...)`. A macro, so that static
 * analysis sees the value. */
#define lmb_fail(...) (lmb_set_error(__VA_ARGS__), lmb_false())

static inline bool lmb_false(void) {
    return false;
}

/* vsnprintf, with the same cleaning of the result. */
void lmb_format_message(char *message, size_t size, const char *format, va_list arguments)
    LMB_PRINTF(3, 0);

#endif

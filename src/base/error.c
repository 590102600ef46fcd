#include "base/error.h"

#include "base/utf8.h"

#include <stdio.h>

void lmb_format_message(char *message, size_t size, const char *format, va_list arguments) {
    if (vsnprintf(message, size, format, arguments) < 0) {
        message[0] = '\0';
    }
    lmb_make_printable(message);
}

void lmb_set_error(lmb_error *error, lmb_status code, const char *format, ...) {
    if (!error) {
        return;
    }
    /* Formatted aside, because an argument may be the old message. */
    lmb_error fresh = {.code = code};
    va_list arguments;
    va_start(arguments, format);
    lmb_format_message(fresh.message, sizeof fresh.message, format, arguments);
    va_end(arguments);
    *error = fresh;
}

/* Making and comparing the lmb_text spans that readers cut out of a file. */
#ifndef LMB_FORMATS_SPAN_H
#define LMB_FORMATS_SPAN_H

#include "base/text.h"

#include <string.h>

static inline lmb_text lmb_text_of(const char *string) {
    return (lmb_text){string, strlen(string)};
}

/* Byte for byte, where lmb_text_is() ignores letter case. */
static inline bool lmb_same_text(lmb_text a, lmb_text b) {
    return a.length == b.length && (a.length == 0 || memcmp(a.data, b.data, a.length) == 0);
}

#endif

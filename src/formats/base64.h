#ifndef LMB_FORMATS_BASE64_H
#define LMB_FORMATS_BASE64_H

#include "base/text.h"

/* `out` has room for `text.length / 4 * 3 + 2` bytes. False if a letter is not of base 64, nor
 * padding, a space or a line break. */
bool lmb_decode_base64(lmb_text text, uint8_t *out, size_t *size);

#endif

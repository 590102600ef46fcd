#ifndef LMB_FORMATS_URI_H
#define LMB_FORMATS_URI_H

#include "base/text.h"

/* The value of a hexadecimal digit, or -1. */
int lmb_hex_digit(char letter);

/* Undoes a URI's percent-encoding into `out`, which has room for the text, and returns the size. A
 * percent sign that starts no escape stays, since exporters often forget to encode. */
size_t lmb_decode_percents(lmb_text text, uint8_t *out);

#endif

/* Single characters of UTF-8. */
#ifndef LMB_BASE_UTF8_H
#define LMB_BASE_UTF8_H

#include "limber/base.h"

/* The length of the character at `text`, or 0 if it is not valid UTF-8. `left` is at least 1. */
size_t lmb_utf8_decode(const char *text, size_t left, uint32_t *code);

/* Writes up to four bytes, and returns how many. */
size_t lmb_utf8_encode(uint32_t code, char *out);

/* Whether a terminal would act on the character instead of showing it. */
bool lmb_is_control(uint32_t code);

/* Replaces control characters and broken UTF-8 with '?'. */
void lmb_make_printable(char *text);

#endif

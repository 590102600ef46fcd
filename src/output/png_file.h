#ifndef LMB_OUTPUT_PNG_FILE_H
#define LMB_OUTPUT_PNG_FILE_H

#include "limber/base.h"

/* Writes sRGB pixels of four bytes, top row first, leaving out the fourth. The same pixels give the
 * same bytes, and a failure leaves the old file whole. */
bool lmb_write_png(const char *path, const uint8_t *rgba, int width, int height, lmb_error *error);

/* Looks at the two ends of a file alone. False unless they are those of a whole PNG. */
bool lmb_png_size(const char *path, int *width, int *height);

/* Reads a picture of that size into the same layout, and fails on any other. */
bool lmb_read_png(const char *path, uint8_t *rgba, int width, int height, lmb_error *error);

#endif

#ifndef LMB_OUTPUT_PNG_FILE_H
#define LMB_OUTPUT_PNG_FILE_H

#include "limber/base.h"

#include <stdatomic.h>

/* Writes sRGB pixels of four bytes, top row first, leaving out the fourth. The same pixels give the
 * same bytes, and a failure leaves the old file whole. A stamp other than 0 goes into the file.
 * Another thread can make it fail early, by setting `cancelled`. */
bool lmb_write_png(const char *path, const uint8_t *rgba, int width, int height, uint64_t stamp,
                   const atomic_bool *cancelled, lmb_error *error);

typedef struct lmb_png_info {
    int width, height;
    uint64_t stamp; /* 0 if it has none */
} lmb_png_info;

/* Looks at the two ends of a file alone. False unless they are those of a whole PNG. */
bool lmb_png_describe(const char *path, lmb_png_info *info);

/* Reads a picture of that size into the same layout, and fails on any other. */
bool lmb_read_png(const char *path, uint8_t *rgba, int width, int height, lmb_error *error);

#endif

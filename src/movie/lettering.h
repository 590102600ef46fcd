/* Text as a mask of pixels, shaped and broken into lines by Pango. A build without that has
 * no_lettering.c, in which creating fails. */
#ifndef LMB_MOVIE_LETTERING_H
#define LMB_MOVIE_LETTERING_H

#include "limber/base.h"

typedef struct lmb_lettering lmb_lettering;

/* NULL on failure. It may be used by one thread at a time. */
lmb_lettering *lmb_lettering_create(lmb_error *error);

/* NULL is allowed. */
void lmb_lettering_destroy(lmb_lettering *lettering);

/* Each returns the font's number, or -1. A name is a family, and perhaps a style. All fonts must be
 * added before the first text is set. */
int lmb_lettering_add_font(lmb_lettering *lettering, const char *name, lmb_error *error);
int lmb_lettering_add_font_file(lmb_lettering *lettering, const char *path, lmb_error *error);

typedef struct lmb_text_block {
    const char *text; /* UTF-8, with no markup */
    int font;
    float size_pixels;
    int width; /* that lines are broken at, and centred in */
} lmb_text_block;

/* Lays it out for the two calls below, and returns its height. */
int lmb_lettering_set(lmb_lettering *lettering, const lmb_text_block *block);

/* The first of its characters that no font has, or 0. */
uint32_t lmb_lettering_missing(lmb_lettering *lettering);

typedef struct lmb_text_mask {
    uint8_t *coverage; /* top row first */
    int width, height;
} lmb_text_mask;

/* With the block's corner at that place. What falls outside the mask is cut off. */
void lmb_lettering_draw(lmb_lettering *lettering, const lmb_text_mask *mask, int left, int top);

#endif

/* Resizing, as for mip levels. */
#ifndef LMB_FORMATS_IMAGE_RESAMPLE_H
#define LMB_FORMATS_IMAGE_RESAMPLE_H

#include <stdbool.h>
#include <stdint.h>

/* What a texture's numbers mean, which decides how they are averaged. */
typedef struct lmb_texel_meaning {
    bool is_srgb;   /* averaged in linear light */
    bool is_normal; /* brought back to unit length */
    bool has_alpha; /* a clear texel lends no colour to its neighbours */
} lmb_texel_meaning;

typedef struct lmb_rgba_image {
    int width, height;
    const uint8_t *texels;
} lmb_rgba_image;

/* A box filter: each new texel is the mean of the area that it covers. */
void lmb_resample(lmb_rgba_image from, lmb_texel_meaning meaning, int width, int height,
                  uint8_t *texels);

#endif

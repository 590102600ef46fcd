/* Image files to textures, and back. */
#ifndef LMB_FORMATS_IMAGE_IMAGE_H
#define LMB_FORMATS_IMAGE_IMAGE_H

#include "source/source.h"

typedef enum lmb_image_kind {
    LMB_IMAGE_OTHER, /* which may be TGA, since that has no signature */
    LMB_IMAGE_PNG,
    LMB_IMAGE_JPEG,
    LMB_IMAGE_BMP,
    LMB_IMAGE_DDS
} lmb_image_kind;

/* By the first bytes, since extensions are often wrong. */
lmb_image_kind lmb_image_kind_of(lmb_bytes file);

/* Fills in the image of each texture that has a file and no pixels. Textures with the same bytes
 * share their pixels. One that cannot be decoded gets a warning and loses its file, so that it is
 * like a missing one. A grey image is taken out of use as a normal map, and a material
 * whose emission map is missing does not glow. Fails only for lack of
 * memory. */
bool lmb_source_decode_textures(lmb_source *source);

/* The largest level as RGBA8, which may be the texture's own pixels. NULL if memory ran out. */
const uint8_t *lmb_texture_rgba(lmb_arena *arena, const lmb_source_image *texture);

/* The largest level as a PNG file. Fails only for lack of memory. */
bool lmb_encode_png(lmb_arena *arena, const lmb_source_image *texture, lmb_bytes *png);

/* Every level as a DDS file, in the texture's own format. Fails only for lack of memory. */
bool lmb_encode_dds(lmb_arena *arena, const lmb_source_image *texture, lmb_bytes *dds);

#endif

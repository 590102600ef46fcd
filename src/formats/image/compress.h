/* RGBA8 to BC1 or BC3, with mip levels. */
#ifndef LMB_FORMATS_IMAGE_COMPRESS_H
#define LMB_FORMATS_IMAGE_COMPRESS_H

#include "formats/image/resample.h"
#include "source/source.h"

/* Replaces an RGBA8 image by blocks in `arena`, with every mip level. They are BC3 if alpha has a
 * meaning and is not opaque everywhere. Each side is stretched to a multiple of 4, which Direct3D
 * needs. `rms_error` gets the root mean square of the colours' error in the first level, from 0 to
 * 255. Fails only for lack of memory. */
bool lmb_compress_image(lmb_arena *arena, lmb_source_image *image, lmb_texel_meaning meaning,
                        float *rms_error);

#endif

#ifndef LMB_FORMATS_IMAGE_STB_H
#define LMB_FORMATS_IMAGE_STB_H

#include "formats/image/job.h"

/* As lmb_decode_image(), for PNG, JPEG, BMP and TGA. */
bool lmb_decode_with_stb(lmb_image_job *job);

/* The largest level as a PNG file. Fails only for lack of memory. */
bool lmb_encode_png(lmb_arena *arena, const lmb_source_image *texture, lmb_bytes *png);

#endif

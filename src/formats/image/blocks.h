/* BC1 to BC3, unpacked. */
#ifndef LMB_FORMATS_IMAGE_BLOCKS_H
#define LMB_FORMATS_IMAGE_BLOCKS_H

#include "formats/image/job.h"

/* The largest level as RGBA8, which may be the image's own pixels. NULL if memory ran out. */
const uint8_t *lmb_texture_rgba(lmb_arena *arena, const lmb_source_image *texture);

#endif

#ifndef LMB_FORMATS_IMAGE_DDS_H
#define LMB_FORMATS_IMAGE_DDS_H

#include "formats/image/job.h"

/* As lmb_decode_image(). */
bool lmb_decode_dds(lmb_image_job *job);

/* Every level as a DDS file, in the image's own format. Fails only for lack of memory. */
bool lmb_encode_dds(lmb_arena *arena, const lmb_source_image *texture, lmb_bytes *dds);

#endif

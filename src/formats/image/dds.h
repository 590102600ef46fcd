#ifndef LMB_FORMATS_IMAGE_DDS_H
#define LMB_FORMATS_IMAGE_DDS_H

#include "formats/image/job.h"

/* As lmb_decode_image(). */
bool lmb_decode_dds(lmb_image_job *job);

/* Every level as a DDS file, in the image's own format. Fails only for lack of memory. */
bool lmb_encode_dds(lmb_arena *arena, const lmb_source_image *texture, lmb_bytes *dds);

typedef enum lmb_dds_writer {
    LMB_DDS_BY_LIMBER,
    LMB_DDS_UNMARKED,  /* as by limber 0.1, and by many others */
    LMB_DDS_BY_ANOTHER /* or not a DDS file at all */
} lmb_dds_writer;

lmb_dds_writer lmb_dds_writer_of(lmb_bytes file);

#endif

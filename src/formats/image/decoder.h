/* Image files to pixels, and back. */
#ifndef LMB_FORMATS_IMAGE_DECODER_H
#define LMB_FORMATS_IMAGE_DECODER_H

#include "formats/image/blocks.h"
#include "formats/image/dds.h"
#include "formats/image/stb.h"

/* Decodes any kind. Fails only for lack of memory: a bad file sets the job's fault. */
bool lmb_decode_image(lmb_image_job *job);

/* What the images of a model may unpack to, from the size of their files. */
size_t lmb_most_pixel_bytes(uint64_t file_bytes);

#endif

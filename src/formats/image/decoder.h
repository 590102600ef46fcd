/* What the image decoders have in common. */
#ifndef LMB_FORMATS_IMAGE_DECODER_H
#define LMB_FORMATS_IMAGE_DECODER_H

#include "formats/image/image.h"

typedef struct lmb_image_job {
    lmb_bytes file;
    lmb_arena *arena;       /* for the pixels, unless they can stay in the file */
    size_t most_bytes;      /* that the pixels may take as RGBA8 */
    lmb_source_image image; /* the result */
    const char *fault;      /* or why there is none, to follow the texture's name: "is cut off" */
} lmb_image_job;

/* Both fail only for lack of memory. A bad file sets the job's fault. */
bool lmb_decode_dds(lmb_image_job *job);
bool lmb_decode_with_stb(lmb_image_job *job);

/* Why stb must not be given this JPEG file, or NULL. */
const char *lmb_jpeg_fault(lmb_bytes file);

/* Takes the size that a header states, or sets the fault and returns false. */
bool lmb_image_accept_size(lmb_image_job *job, int64_t width, int64_t height);

/* Of 4 x 4 pixels. */
static inline size_t lmb_block_bytes(lmb_texture_format format) {
    return format == LMB_TEXTURE_BC1 ? 8 : 16;
}

/* An unsigned little-endian number of up to 8 bytes. */
static inline uint64_t lmb_image_number(const uint8_t *bytes, size_t size) {
    uint64_t number = 0;
    for (size_t i = 0; i < size; i++) {
        number |= (uint64_t)bytes[i] << (8 * i);
    }
    return number;
}

#endif

/* What the image decoders have in common. */
#ifndef LMB_FORMATS_IMAGE_JOB_H
#define LMB_FORMATS_IMAGE_JOB_H

#include "source/source.h"

typedef enum lmb_image_kind {
    LMB_IMAGE_OTHER, /* which may be TGA, since that has no signature */
    LMB_IMAGE_PNG,
    LMB_IMAGE_JPEG,
    LMB_IMAGE_BMP,
    LMB_IMAGE_DDS,
    LMB_IMAGE_WEBP,
    LMB_IMAGE_KTX2, /* these two are carried, but not decoded */
    LMB_IMAGE_AVIF,
    LMB_IMAGE_KIND_COUNT
} lmb_image_kind;

/* By the first bytes, since extensions are often wrong. */
lmb_image_kind lmb_image_kind_of(lmb_bytes file);

/* The kinds that glTF does not allow, and that engines mostly do not decode. */
static inline bool lmb_is_rare_image(lmb_image_kind kind) {
    return kind == LMB_IMAGE_OTHER || kind == LMB_IMAGE_BMP || kind == LMB_IMAGE_DDS;
}

typedef struct lmb_image_job {
    lmb_bytes file;
    lmb_arena *arena;       /* for the pixels, unless they can stay in the file */
    size_t most_bytes;      /* that the pixels may take as RGBA8 */
    bool only_measures;     /* stop when the header has given the width and the height */
    lmb_source_image image; /* the result */
    bool is_grey;           /* by its header */
    const char *fault;      /* or why there is none, to follow the texture's name: "is cut off" */
} lmb_image_job;

/* Takes the size that a header states, or sets the fault. Returns whether to go on. */
bool lmb_image_accept_size(lmb_image_job *job, int64_t width, int64_t height);

#endif

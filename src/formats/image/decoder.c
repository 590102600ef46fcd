#include "formats/image/decoder.h"

#include "base/limits.h"
#include "formats/byte_order.h"
#include "formats/image/webp.h"

#include <string.h>

enum {
    FREE_BYTES = 128 << 20, /* two images of 4,096 a side, however plain they are */
    MOST_GROWTH = 1000,     /* and then for each byte of the files */
};

/* A chunk is its length, big-endian, its type, its data and a checksum. */
static bool png_reaches_its_end(lmb_bytes file) {
    for (uint64_t at = 8; at + 8 <= file.size;) {
        const uint8_t *chunk = file.data + at;
        if (memcmp(chunk + 4, "IEND", 4) == 0) {
            return true;
        }
        at += 12 + lmb_load_big_endian(chunk, 4);
    }
    return false;
}

static bool decode_png(lmb_image_job *job) {
    const bool ok = lmb_decode_with_stb(job);
    if (job->only_measures && !job->fault && !png_reaches_its_end(job->file)) {
        job->fault = "is cut off";
    }
    return ok;
}

bool lmb_decode_image(lmb_image_job *job) {
    switch (lmb_image_kind_of(job->file)) {
    case LMB_IMAGE_PNG:
        return decode_png(job);
    case LMB_IMAGE_DDS:
        return lmb_decode_dds(job);
    case LMB_IMAGE_WEBP:
        return lmb_decode_webp(job);
    case LMB_IMAGE_KTX2:
        job->fault = "is KTX2, which limber carries into a .glb but does not decode";
        return true;
    case LMB_IMAGE_AVIF:
        job->fault = "is AVIF, which limber carries into a .glb but does not decode";
        return true;
    default:
        return lmb_decode_with_stb(job);
    }
}

size_t lmb_most_pixel_bytes(uint64_t file_bytes) {
    const uint64_t in_proportion = FREE_BYTES + MOST_GROWTH * file_bytes;
    return in_proportion < LMB_MAX_INFLATED_BYTES ? (size_t)in_proportion : LMB_MAX_INFLATED_BYTES;
}

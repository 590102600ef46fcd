#include "formats/image/webp.h"

#ifdef LMB_HAVE_WEBP

#include <webp/decode.h>

bool lmb_decode_webp(lmb_image_job *job) {
    WebPBitstreamFeatures features;
    if (WebPGetFeatures(job->file.data, job->file.size, &features) != VP8_STATUS_OK) {
        job->fault = "is damaged";
        return true;
    }
    if (features.has_animation) {
        job->fault = "is an animated WebP";
        return true;
    }
    if (!lmb_image_accept_size(job, features.width, features.height)) {
        return true;
    }
    const size_t size = 4 * (size_t)features.width * (size_t)features.height;
    uint8_t *pixels = lmb_arena_allocate_block(job->arena, size);
    if (pixels &&
        !WebPDecodeRGBAInto(job->file.data, job->file.size, pixels, size, 4 * features.width)) {
        job->fault = "is damaged";
        return true;
    }
    job->image.level_count = 1;
    job->image.pixels = pixels;
    job->image.size = size;
    return pixels != NULL;
}

#else

bool lmb_decode_webp(lmb_image_job *job) {
    job->fault = "is WebP, which this build of limber does not decode";
    return true;
}

#endif

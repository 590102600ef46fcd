#include "formats/image/job.h"

#include "base/limits.h"

#include <string.h>

static bool has_at(lmb_bytes file, size_t offset, const char *signature) {
    return file.size >= offset + strlen(signature) &&
           memcmp(file.data + offset, signature, strlen(signature)) == 0;
}

lmb_image_kind lmb_image_kind_of(lmb_bytes file) {
    static const struct {
        lmb_image_kind kind;
        size_t offset;
        const char *signature;
    } kinds[] = {{LMB_IMAGE_PNG, 0, "\x89PNG"},  {LMB_IMAGE_JPEG, 0, "\xFF\xD8"},
                 {LMB_IMAGE_BMP, 0, "BM"},       {LMB_IMAGE_DDS, 0, "DDS "},
                 {LMB_IMAGE_WEBP, 8, "WEBPVP8"}, {LMB_IMAGE_KTX2, 0, "\xABKTX 20"},
                 {LMB_IMAGE_AVIF, 4, "ftypavif"}};
    for (int i = 0; i < LMB_COUNT_OF(kinds); i++) {
        if (has_at(file, kinds[i].offset, kinds[i].signature)) {
            return kinds[i].kind;
        }
    }
    return LMB_IMAGE_OTHER;
}

bool lmb_image_accept_size(lmb_image_job *job, int64_t width, int64_t height) {
    if (width < 1 || height < 1) {
        job->fault = "has no pixels";
    } else if (width > LMB_MAX_TEXTURE_SIDE || height > LMB_MAX_TEXTURE_SIDE) {
        job->fault = "is wider or taller than the limit for a texture";
    } else if ((size_t)(4 * width * height) > job->most_bytes) {
        job->fault = "would take the model past the limit of its size";
    } else {
        job->image.width = (int)width;
        job->image.height = (int)height;
    }
    return !job->fault && !job->only_measures;
}

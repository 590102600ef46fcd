#ifndef LMB_MODEL_TEXTURE_SIZE_H
#define LMB_MODEL_TEXTURE_SIZE_H

#include "limber/mesh.h"

/* The bytes of a texture's first `level_count` mip levels. */
static inline size_t lmb_texture_bytes(lmb_texture_format format, int width, int height,
                                       int level_count) {
    size_t size = 0;
    for (int level = 0; level < level_count; level++) {
        const size_t across = width >> level > 0 ? (size_t)(width >> level) : 1;
        const size_t down = height >> level > 0 ? (size_t)(height >> level) : 1;
        const size_t blocks = (across + 3) / 4 * ((down + 3) / 4);
        size += format == LMB_TEXTURE_RGBA8 ? across * down * 4
                                            : blocks * (format == LMB_TEXTURE_BC1 ? 8 : 16);
    }
    return size;
}

#endif

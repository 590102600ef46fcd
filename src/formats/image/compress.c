#include "formats/image/compress.h"

#include "base/assert.h"
#include "base/maths.h"
#include "base/progress.h"
#include "formats/image/image.h"
#include "model/texture_size.h"

#include <string.h>

#ifndef __clang_analyzer__ /* which is for our code */
#define STB_DXT_STATIC
#define STB_DXT_IMPLEMENTATION
#endif
#include <stb_dxt.h>

static size_t rgba_bytes(int width, int height) {
    return lmb_texture_bytes(LMB_TEXTURE_RGBA8, width, height, 1);
}

static bool is_opaque(lmb_rgba_image image) {
    for (size_t i = 3; i < rgba_bytes(image.width, image.height); i += 4) {
        if (image.texels[i] != UINT8_MAX) {
            return false;
        }
    }
    return true;
}

/* A block that reaches past the image repeats its edge. */
static void gather_block(lmb_rgba_image image, int left, int top, bool has_alpha,
                         uint8_t texels[16][4]) {
    for (int i = 0; i < 16; i++) {
        const size_t x = (size_t)lmb_min_int(left + i % 4, image.width - 1);
        const size_t y = (size_t)lmb_min_int(top + i / 4, image.height - 1);
        memcpy(texels[i], image.texels + 4 * (y * (size_t)image.width + x), 4);
        texels[i][3] = has_alpha ? texels[i][3] : UINT8_MAX;
    }
}

/* Returns where the next level starts, or NULL if the work is cancelled. */
static uint8_t *compress_level(const lmb_arena *scratch, lmb_rgba_image image,
                               lmb_texture_format format, uint8_t *blocks) {
    const bool has_alpha = format == LMB_TEXTURE_BC3;
    for (int y = 0; y < image.height; y += 4) {
        for (int x = 0; x < image.width; x += 4, blocks += lmb_texture_bytes(format, 4, 4, 1)) {
            uint8_t texels[16][4];
            gather_block(image, x, y, has_alpha, texels);
            stb_compress_dxt_block(blocks, texels[0], has_alpha, STB_DXT_HIGHQUAL);
        }
        /* The first level is three quarters of all, and the share never falls. */
        if (!lmb_report_share(scratch, 0.75F * (float)y / (float)image.height)) {
            return NULL;
        }
    }
    return blocks;
}

static bool resize(lmb_arena *scratch, lmb_rgba_image *image, lmb_texel_meaning meaning, int width,
                   int height) {
    if (width == image->width && height == image->height) {
        return true;
    }
    uint8_t *texels = lmb_arena_allocate_block(scratch, rgba_bytes(width, height));
    if (texels) {
        lmb_resample(*image, meaning, width, height, texels);
        *image = (lmb_rgba_image){width, height, texels};
    }
    return texels != NULL;
}

static float color_rms_error(lmb_rgba_image exact, const uint8_t *texels) {
    const size_t count = (size_t)exact.width * (size_t)exact.height;
    uint64_t sum = 0;
    for (size_t i = 0; i < 4 * count; i++) {
        const int difference = i % 4 < 3 ? exact.texels[i] - texels[i] : 0;
        sum += (uint64_t)(difference * difference);
    }
    return sqrtf((float)sum / (float)(3 * count));
}

static bool compress_levels(lmb_arena *scratch, lmb_rgba_image level, lmb_texel_meaning meaning,
                            const lmb_source_image *result, uint8_t *blocks) {
    for (int i = 0; i < result->level_count; i++) {
        if (!resize(scratch, &level, meaning, lmb_max_int(result->width >> i, 1),
                    lmb_max_int(result->height >> i, 1))) {
            return false;
        }
        blocks = compress_level(scratch, level, result->format, blocks);
        if (!blocks) {
            return false;
        }
    }
    LMB_ASSERT(blocks == (const uint8_t *)result->pixels + result->size);
    return true;
}

bool lmb_compress_image(lmb_arena *arena, lmb_source_image *image, lmb_texel_meaning meaning,
                        float *rms_error) {
    LMB_ASSERT(image->format == LMB_TEXTURE_RGBA8 && image->pixels);
    lmb_rgba_image top = {image->width, image->height, image->pixels};
    meaning.has_alpha = meaning.has_alpha && !is_opaque(top);
    lmb_source_image result = {.format = meaning.has_alpha ? LMB_TEXTURE_BC3 : LMB_TEXTURE_BC1,
                               .width = (top.width + 3) / 4 * 4,
                               .height = (top.height + 3) / 4 * 4};
    while (lmb_max_int(result.width, result.height) >> result.level_count > 0) {
        result.level_count++;
    }
    result.size = lmb_texture_bytes(result.format, result.width, result.height, result.level_count);
    uint8_t *blocks = lmb_arena_allocate_block(arena, result.size);
    result.pixels = blocks;
    lmb_arena scratch = lmb_arena_like(arena);
    const bool compressed = blocks &&
                            resize(&scratch, &top, meaning, result.width, result.height) &&
                            compress_levels(&scratch, top, meaning, &result, blocks);
    const uint8_t *decoded = compressed ? lmb_texture_rgba(&scratch, &result) : NULL;
    if (decoded) {
        *rms_error = color_rms_error(top, decoded);
        *image = result;
    }
    lmb_arena_release(&scratch);
    return decoded != NULL;
}

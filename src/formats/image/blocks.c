/* BC1 to BC3 to RGBA8. */
#include "formats/image/blocks.h"
#include "base/maths.h"
#include "formats/byte_order.h"
#include "model/texture_size.h"

#include <string.h>

typedef uint8_t rgba[4];

static void unpack_565(unsigned packed, rgba color) {
    const unsigned red = packed >> 11;
    const unsigned green = packed >> 5 & 63;
    const unsigned blue = packed & 31;
    color[0] = (uint8_t)(red << 3 | red >> 2);
    color[1] = (uint8_t)(green << 2 | green >> 4);
    color[2] = (uint8_t)(blue << 3 | blue >> 2);
    color[3] = 255;
}

/* `step` of `steps` along the way from a to b. */
static uint8_t between(int a, int b, int step, int steps) {
    return (uint8_t)((a * (steps - step) + b * step + steps / 2) / steps);
}

static void decode_colors(const uint8_t *block, bool may_be_clear, rgba pixels[16]) {
    const unsigned first = (unsigned)lmb_load_little_endian(block, 2);
    const unsigned second = (unsigned)lmb_load_little_endian(block + 2, 2);
    const int steps = may_be_clear && first <= second ? 2 : 3;
    rgba palette[4] = {{0}};
    unpack_565(first, palette[0]);
    unpack_565(second, palette[1]);
    for (int step = 1; step < steps; step++) {
        for (int channel = 0; channel < 4; channel++) {
            palette[1 + step][channel] =
                between(palette[0][channel], palette[1][channel], step, steps);
        }
    }
    const uint64_t choices = lmb_load_little_endian(block + 4, 4);
    for (int i = 0; i < 16; i++) {
        memcpy(pixels[i], palette[choices >> (2 * i) & 3], sizeof(rgba));
    }
}

static void decode_bc2_alphas(const uint8_t *block, rgba pixels[16]) {
    const uint64_t alphas = lmb_load_little_endian(block, 8);
    for (int i = 0; i < 16; i++) {
        pixels[i][3] = (uint8_t)(17 * (alphas >> (4 * i) & 15));
    }
}

static void decode_bc3_alphas(const uint8_t *block, rgba pixels[16]) {
    uint8_t palette[8] = {block[0], block[1], [6] = 0, [7] = 255};
    const int steps = block[0] > block[1] ? 7 : 5;
    for (int step = 1; step < steps; step++) {
        palette[1 + step] = between(block[0], block[1], step, steps);
    }
    const uint64_t choices = lmb_load_little_endian(block + 2, 6);
    for (int i = 0; i < 16; i++) {
        pixels[i][3] = palette[choices >> (3 * i) & 7];
    }
}

static void decode_block(const uint8_t *block, lmb_texture_format format, rgba pixels[16]) {
    const bool is_bc1 = format == LMB_TEXTURE_BC1;
    decode_colors(is_bc1 ? block : block + 8, is_bc1, pixels);
    if (format == LMB_TEXTURE_BC2) {
        decode_bc2_alphas(block, pixels);
    } else if (format == LMB_TEXTURE_BC3) {
        decode_bc3_alphas(block, pixels);
    }
}

const uint8_t *lmb_texture_rgba(lmb_arena *arena, const lmb_source_image *texture) {
    if (texture->format == LMB_TEXTURE_RGBA8) {
        return texture->pixels;
    }
    const size_t row_bytes = sizeof(rgba) * (size_t)texture->width;
    uint8_t *image = lmb_arena_allocate_block(arena, row_bytes * (size_t)texture->height);
    const size_t block_bytes = lmb_texture_bytes(texture->format, 4, 4, 1);
    const uint8_t *block = texture->pixels;
    for (int y = 0; image && y < texture->height; y += 4) {
        for (int x = 0; x < texture->width; x += 4, block += block_bytes) {
            rgba pixels[16];
            decode_block(block, texture->format, pixels);
            const size_t columns = (size_t)lmb_min_int(4, texture->width - x);
            for (int row = 0; row < lmb_min_int(4, texture->height - y); row++) {
                memcpy(image + row_bytes * (size_t)(y + row) + sizeof(rgba) * (size_t)x,
                       pixels + 4 * row, sizeof(rgba) * columns);
            }
        }
    }
    return image;
}

#include "render/paint.h"

#include "scene/noise.h"

enum {
    NOISE_SIDE = 256,
    TREE_SIDE = 512
};

static uint8_t to_byte(float value) {
    return (uint8_t)(255 * lmb_clamp(value, 0, 1) + 0.5F);
}

static void paint_noise(uint8_t *pixels) {
    const int count = NOISE_SIDE * NOISE_SIDE;
    for (int i = 0; i < count; i++) {
        const int row = i / NOISE_SIDE;
        const float u = (float)(i % NOISE_SIDE) / NOISE_SIDE;
        const float v = (float)row / NOISE_SIDE;
        pixels[4 * i] = to_byte(0.4F * lmb_rough_noise(1, 16 * u, 16 * v, 16, 3) +
                                0.6F * lmb_rough_noise(7, 128 * u, 128 * v, 128, 2));
        pixels[4 * i + 3] = to_byte(1.6F * lmb_rough_noise(20, 4 * u, 4 * v, 4, 6) - 0.3F);
    }
    for (int i = 0; i < count; i++) {
        const int right = i - i % NOISE_SIDE + (i + 1) % NOISE_SIDE;
        const int below = (i + NOISE_SIDE) % count;
        pixels[4 * i + 1] = to_byte(0.5F + (float)(pixels[4 * right] - pixels[4 * i]) / 128);
        pixels[4 * i + 2] = to_byte(0.5F + (float)(pixels[4 * below] - pixels[4 * i]) / 128);
    }
}

/* ---- Trees: dabs of sRGB on a square, with x from -0.5 to 0.5 and y from 0 up to 1 ---- */

static const lmb_vec3 bark = {0.33F, 0.26F, 0.20F};

static void dab(uint8_t *pixels, lmb_vec2 at, float radius, lmb_vec3 color) {
    const int x = (int)((at.x + 0.5F) * TREE_SIDE);
    const int y = (int)((1 - at.y) * TREE_SIDE);
    const int reach = (int)(radius * TREE_SIDE);
    for (int row = lmb_max_int(y - reach, 0); row <= y + reach && row < TREE_SIDE; row++) {
        const int half = (int)sqrtf((float)(reach * reach - (row - y) * (row - y)) + 1);
        for (int i = lmb_max_int(x - half, 0); i <= x + half && i < TREE_SIDE; i++) {
            uint8_t *pixel = &pixels[4 * (row * TREE_SIDE + i)];
            pixel[0] = to_byte(color.x);
            pixel[1] = to_byte(color.y);
            pixel[2] = to_byte(color.z);
            pixel[3] = 255;
        }
    }
}

static void paint_limb(uint8_t *pixels, lmb_vec2 from, lmb_vec2 to, float radius) {
    for (uint32_t i = 0; i < 200; i++) {
        const float t = (float)i / 200;
        dab(pixels, (lmb_vec2){lmb_lerp(from.x, to.x, t * t), lmb_lerp(from.y, to.y, t)},
            radius * (1 - 0.7F * sqrtf(t)),
            lmb_vec3_scale(bark, 1.05F - 0.45F * t + 0.12F * lmb_chance(3, i)));
    }
}

/* What is cut out keeps the leaves' colour, so that mip levels have no dark fringe. */
static void prime(uint8_t *pixels, lmb_vec3 color) {
    dab(pixels, (lmb_vec2){0, 0.5F}, 1, color);
    for (int i = 0; i < TREE_SIDE * TREE_SIDE; i++) {
        pixels[4 * i + 3] = 0;
    }
}

/* Clumps of leaves, from the dark heart of the crown outwards, each lighter on top. */
static void paint_broadleaf(uint8_t *pixels) {
    const lmb_vec3 dark = {0.13F, 0.23F, 0.12F};
    const lmb_vec3 light = {0.47F, 0.60F, 0.24F};
    prime(pixels, lmb_vec3_lerp(dark, light, 0.5F));
    paint_limb(pixels, (lmb_vec2){0, 0}, (lmb_vec2){0.02F, 0.7F}, 0.036F);
    paint_limb(pixels, (lmb_vec2){0, 0.17F}, (lmb_vec2){-0.2F, 0.48F}, 0.017F);
    paint_limb(pixels, (lmb_vec2){0, 0.21F}, (lmb_vec2){0.22F, 0.5F}, 0.017F);
    for (uint32_t clump = 0; clump < 80; clump++) {
        const float front = (float)clump / 80;
        const lmb_vec3 spot = lmb_chance_in_ring(clump, 0.6F * (1 - front), 1 - 0.25F * front);
        const lmb_vec2 middle = {0.33F * spot.x * (1 - 0.25F * spot.z), 0.62F + 0.29F * spot.z};
        for (uint32_t i = 0; i < 170; i++) {
            const lmb_vec3 leaf = lmb_chance_in_ring(lmb_scramble(clump, i), 0, 1);
            const float shade = 0.3F + 0.2F * front + 0.18F * spot.z + 0.28F * leaf.z +
                                0.25F * (lmb_chance(clump + 99, i) - 0.5F);
            dab(pixels, (lmb_vec2){middle.x + 0.085F * leaf.x, middle.y + 0.062F * leaf.z},
                0.004F + 0.004F * lmb_chance(clump, i), lmb_vec3_lerp(dark, light, shade));
        }
    }
}

/* Drooping boughs from the bottom up, each lighter towards its tip. */
static void paint_conifer(uint8_t *pixels) {
    const lmb_vec3 dark = {0.08F, 0.17F, 0.12F};
    const lmb_vec3 light = {0.30F, 0.46F, 0.25F};
    prime(pixels, lmb_vec3_lerp(dark, light, 0.5F));
    paint_limb(pixels, (lmb_vec2){0, 0}, (lmb_vec2){0, 0.97F}, 0.022F);
    for (uint32_t bough = 0; bough < 190; bough++) {
        const float up = (float)bough / 190;
        const float length = (0.26F * (1 - up) + 0.012F) * (0.7F + 0.4F * lmb_chance(5, bough));
        const float side = sinf(2.4F * (float)bough);
        for (uint32_t i = 0; i < 110; i++) {
            const float t = (float)i / 110;
            const lmb_vec3 needle = lmb_chance_in_ring(lmb_scramble(bough, i), 0, 1);
            const float spread = (0.004F + 0.11F * length) * (1.15F - t);
            const lmb_vec2 at = {side * length * t + spread * needle.x,
                                 0.24F + 0.75F * up - length * t * (0.8F - 0.35F * t) +
                                     spread * needle.z};
            dab(pixels, at, 0.004F,
                lmb_vec3_lerp(dark, light, 0.1F + 0.7F * t + 0.2F * up + 0.2F * needle.z));
        }
    }
}

GLuint lmb_paintings_get(lmb_paintings *paintings, lmb_painting which, lmb_arena *scratch) {
    static void (*const painters[])(uint8_t *) = {paint_noise, paint_broadleaf, paint_conifer};
    if (paintings->textures[which]) {
        return paintings->textures[which];
    }
    const bool is_tree = which != LMB_PAINTING_NOISE;
    const int side = is_tree ? TREE_SIDE : NOISE_SIDE;
    const lmb_texture_wrap wrap = is_tree ? LMB_TEXTURE_CLAMP : LMB_TEXTURE_REPEAT;
    uint8_t *pixels = LMB_NEW(scratch, uint8_t, 4 * side * side);
    if (!pixels) {
        return 0;
    }
    painters[which](pixels);
    const lmb_texture image = {"", LMB_TEXTURE_RGBA8, side, side, 1, wrap, wrap, .pixels = pixels};
    paintings->textures[which] = lmb_objects_image(&paintings->objects, &image, is_tree);
    if (!paintings->textures[which]) {
        lmb_set_error(scratch->error, LMB_ERROR_MEMORY, "not enough memory to draw");
    }
    return paintings->textures[which];
}

/* Chance that depends on its arguments alone. */
#ifndef LMB_SCENE_NOISE_H
#define LMB_SCENE_NOISE_H

#include "base/maths.h"

static inline uint32_t lmb_scramble(uint32_t seed, uint32_t index) {
    uint32_t bits = seed * 0x9e3779b1U + index + 0x7f4a7c15U;
    bits = (bits ^ bits >> 16) * 0x85ebca6bU;
    bits = (bits ^ bits >> 13) * 0xc2b2ae35U;
    return bits ^ bits >> 16;
}

/* From 0 up to 1. */
static inline float lmb_chance(uint32_t seed, uint32_t index) {
    return (float)(lmb_scramble(seed, index) >> 8) / (1 << 24);
}

/* Smooth, from 0 to 1, with features about 1 apart. It repeats every `period`, a power of two. */
static inline float lmb_noise(uint32_t seed, float x, float y, uint32_t period) {
    const uint32_t column = (uint32_t)(int)floorf(x);
    const uint32_t row = (uint32_t)(int)floorf(y);
    float along[2];
    for (uint32_t i = 0; i < 2; i++) {
        const uint32_t line = lmb_scramble(seed, (row + i) & (period - 1));
        along[i] =
            lmb_lerp(lmb_chance(line, column & (period - 1)),
                     lmb_chance(line, (column + 1) & (period - 1)), lmb_ramp(0, 1, x - floorf(x)));
    }
    return lmb_lerp(along[0], along[1], lmb_ramp(0, 1, y - floorf(y)));
}

/* Layers of that noise, each twice as fine and half as strong as the last. */
static inline float lmb_rough_noise(uint32_t seed, float x, float y, uint32_t period, int layers) {
    float sum = 0;
    float total = 0;
    for (int i = 0; i < layers; i++) {
        const float scale = (float)(1 << i);
        sum += lmb_noise(seed + (uint32_t)i, x * scale, y * scale, period << i) / scale;
        total += 1 / scale;
    }
    return sum / total;
}

/* A point of the level ring between two radii, each as likely as any other. */
static inline lmb_vec3 lmb_chance_in_ring(uint32_t seed, float inner, float outer) {
    const float angle = 2 * LMB_PI * lmb_chance(seed, 100);
    const float radius = sqrtf(lmb_lerp(inner * inner, outer * outer, lmb_chance(seed, 101)));
    return (lmb_vec3){radius * cosf(angle), 0, radius * sinf(angle)};
}

#endif

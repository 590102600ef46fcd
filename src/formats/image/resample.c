#include "formats/image/resample.h"

#include "base/assert.h"
#include "base/maths.h"
#include "formats/material.h"

enum {
    LEVELS = 256
};

/* What a clear texel still counts for, so that a wholly clear area keeps its colour. */
static const float CLEAR_WEIGHT = 1e-4F;

typedef struct resampling {
    lmb_rgba_image from;
    lmb_texel_meaning meaning;
    float linear[LEVELS]; /* what each byte of a colour stands for */
} resampling;

/* The texels of the old image under one of the new, along one axis. In units of 1 / `scale` of an
 * old texel, all edges are whole numbers. */
typedef struct footprint {
    int start, end, scale;
} footprint;

static footprint footprint_of(int index, int old_size, int new_size) {
    return (footprint){index * old_size, (index + 1) * old_size, new_size};
}

static float overlap(footprint span, int texel) {
    return (float)(lmb_min_int(span.end, (texel + 1) * span.scale) -
                   lmb_max_int(span.start, texel * span.scale));
}

static uint8_t nearest_byte(const float linear[LEVELS], float value) {
    int byte = 0;
    for (int step = LEVELS / 2; step > 0; step /= 2) {
        byte += 2 * value >= linear[byte + step - 1] + linear[byte + step] ? step : 0;
    }
    return (uint8_t)byte;
}

static lmb_vec3 renormalise(lmb_vec3 color) {
    const lmb_vec3 half = {0.5F, 0.5F, 0.5F};
    const lmb_vec3 normal = lmb_vec3_sub(color, half);
    const float length = lmb_vec3_length(normal);
    return lmb_vec3_add(
        length > 0.01F ? lmb_vec3_scale(normal, 0.5F / length) : (lmb_vec3){0, 0, 0.5F}, half);
}

static void average(const resampling *work, footprint across, footprint down, uint8_t out[4]) {
    lmb_vec3 color = {0, 0, 0};
    float color_weight = 0;
    float alpha = 0;
    float area = 0;
    for (int y = down.start / down.scale; y * down.scale < down.end; y++) {
        for (int x = across.start / across.scale; x * across.scale < across.end; x++) {
            const uint8_t *texel =
                work->from.texels + 4 * ((size_t)y * (size_t)work->from.width + (size_t)x);
            const float share = overlap(across, x) * overlap(down, y);
            const float weight =
                work->meaning.has_alpha ? share * ((float)texel[3] / 255 + CLEAR_WEIGHT) : share;
            const lmb_vec3 own = {work->linear[texel[0]], work->linear[texel[1]],
                                  work->linear[texel[2]]};
            color = lmb_vec3_add(color, lmb_vec3_scale(own, weight));
            color_weight += weight;
            alpha += share * (float)texel[3];
            area += share;
        }
    }
    LMB_ASSERT(color_weight > 0);
    color = lmb_vec3_scale(color, 1 / color_weight);
    color = work->meaning.is_normal ? renormalise(color) : color;
    out[0] = nearest_byte(work->linear, color.x);
    out[1] = nearest_byte(work->linear, color.y);
    out[2] = nearest_byte(work->linear, color.z);
    out[3] = (uint8_t)lrintf(alpha / area);
}

void lmb_resample(lmb_rgba_image from, lmb_texel_meaning meaning, int width, int height,
                  uint8_t *texels) {
    resampling work = {.from = from, .meaning = meaning};
    for (int i = 0; i < LEVELS; i++) {
        const float stored = (float)i / 255;
        work.linear[i] = meaning.is_srgb ? lmb_linear_color((lmb_vec3){stored, 0, 0}, 1).x : stored;
    }
    for (int y = 0; y < height; y++) {
        const footprint down = footprint_of(y, from.height, height);
        for (int x = 0; x < width; x++, texels += 4) {
            average(&work, footprint_of(x, from.width, width), down, texels);
        }
    }
}

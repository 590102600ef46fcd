#include "scene/terrain.h"

#include "scene/noise.h"

lmb_terrain lmb_plain_ground(float height) {
    return (lmb_terrain){.center = {0, height, 0},
                         .size = {100, 100},
                         .color = {0.145F, 0.215F, 0.06F},
                         .steep_color = {0.24F, 0.21F, 0.18F},
                         .tile_metres = 4};
}

static lmb_terrain grass_over(const float *heights, int columns, int rows, lmb_vec2 size) {
    lmb_terrain terrain = lmb_plain_ground(0);
    terrain.heights = heights;
    terrain.columns = columns;
    terrain.rows = rows;
    terrain.size = size;
    return terrain;
}

/* `x` and `z` run from -1 to 1. The hills sink again at the edge, to meet the plain beyond. */
static float hill_share(uint32_t seed, float x, float z) {
    const float out = sqrtf(x * x + z * z);
    const float rough = lmb_rough_noise(seed, 3.3F * x + 0.9F * z, 3.3F * z - 0.9F * x, 64, 5);
    const float swell =
        lmb_noise(seed + 9, 9 * x + 0.5F, 9 * z + 0.5F, 64) - lmb_noise(seed + 9, 0.5F, 0.5F, 64);
    const float hills = lmb_min(1.5F * rough * rough, 0.9F) * lmb_ramp(0.05F, 0.7F, out);
    return (hills + 0.1F * swell) * lmb_ramp(1, 0.75F, out);
}

lmb_terrain lmb_terrain_generate(float *heights, float size, float height, uint32_t seed) {
    const int side = LMB_GENERATED_TERRAIN_SIDE;
    const float step = 2 / (float)(side - 1);
    for (int row = 0; row < side; row++) {
        for (int column = 0; column < side; column++) {
            heights[row * side + column] =
                height * hill_share(seed, (float)column * step - 1, (float)row * step - 1);
        }
    }
    return grass_over(heights, side, side, (lmb_vec2){size, size});
}

lmb_terrain lmb_terrain_from_image(float *heights, const lmb_texture *image, float size,
                                   float height) {
    if (image->format != LMB_TEXTURE_RGBA8 || image->width < 2 || image->height < 2) {
        return lmb_plain_ground(0);
    }
    const uint8_t *pixels = image->pixels;
    const int columns = lmb_min_int(image->width, LMB_MAX_TERRAIN_SIDE);
    const int rows = lmb_min_int(image->height, LMB_MAX_TERRAIN_SIDE);
    for (int row = 0; row < rows; row++) {
        const size_t y = (size_t)row * (size_t)(image->height - 1) / (size_t)(rows - 1);
        for (int column = 0; column < columns; column++) {
            const size_t x = (size_t)column * (size_t)(image->width - 1) / (size_t)(columns - 1);
            heights[row * columns + column] =
                height * (float)pixels[4 * (y * (size_t)image->width + x)] / 255;
        }
    }
    const float depth = size * (float)(image->height - 1) / (float)(image->width - 1);
    return grass_over(heights, columns, rows, (lmb_vec2){size, depth});
}

float lmb_terrain_height(const lmb_terrain *terrain, float x, float z) {
    if (!terrain->heights) {
        return terrain->center.y;
    }
    const float u = lmb_clamp((x - terrain->center.x) / terrain->size.x + 0.5F, 0, 1) *
                    (float)(terrain->columns - 1);
    const float v = lmb_clamp((z - terrain->center.z) / terrain->size.y + 0.5F, 0, 1) *
                    (float)(terrain->rows - 1);
    const int column = lmb_min_int((int)u, terrain->columns - 2);
    const int row = lmb_min_int((int)v, terrain->rows - 2);
    const float *first = &terrain->heights[row * terrain->columns + column];
    const float *second = first + terrain->columns;
    return terrain->center.y + lmb_lerp(lmb_lerp(first[0], first[1], u - (float)column),
                                        lmb_lerp(second[0], second[1], u - (float)column),
                                        v - (float)row);
}

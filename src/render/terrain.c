#include "render/terrain.h"

#include "base/maths.h"

#define LEAST_REACH 600.0F /* metres from the eye to where the ground is lost in the sky */

enum {
    PATCHES = 32,    /* a side, when tessellated */
    MOST_CELLS = 256 /* a side, when not */
};

typedef struct land_texel {
    float height, shade_height; /* above the terrain's centre */
    float slope_x, slope_z;
} land_texel;

typedef struct ground {
    GLuint noise, texture;
    bool tessellates;
    int cells; /* a side, without the ring */
    lmb_box bounds;
    float reach;
} ground;

static lmb_vec2 cell_metres(const lmb_terrain *terrain) {
    return (lmb_vec2){terrain->size.x / (float)(terrain->columns - 1),
                      terrain->size.y / (float)(terrain->rows - 1)};
}

static void measure_slopes(const lmb_terrain *terrain, land_texel *land) {
    const lmb_vec2 cell = cell_metres(terrain);
    const int columns = terrain->columns;
    for (int row = 0; row < terrain->rows; row++) {
        for (int column = 0; column < columns; column++) {
            const float *here = &terrain->heights[row * columns + column];
            const float across = here[column + 1 < columns ? 1 : 0] - here[column > 0 ? -1 : 0];
            const float down =
                here[row + 1 < terrain->rows ? columns : 0] - here[row > 0 ? -columns : 0];
            land[row * columns + column] =
                (land_texel){*here, *here - cell.x, across / (2 * cell.x), down / (2 * cell.y)};
        }
    }
}

static float shade_top(const land_texel *texel) {
    return lmb_max(texel->height, texel->shade_height);
}

/* Sweeps away from the sun a line at a time, each line taking its shade from the one before. */
static void cast_shade(const lmb_terrain *terrain, lmb_vec3 to_sun, land_texel *land) {
    const lmb_vec2 cell = cell_metres(terrain);
    const float way[2] = {to_sun.x / cell.x, to_sun.z / cell.y};
    const int counts[2] = {terrain->columns, terrain->rows};
    const int strides[2] = {1, terrain->columns};
    const int along = fabsf(way[1]) > fabsf(way[0]);
    const int across = !along;
    const float pace = lmb_max(fabsf(way[along]), 1e-3F);
    const int sunward = way[along] > 0 ? strides[along] : -strides[along];
    for (int step = 1; step < counts[along]; step++) {
        const int line = sunward > 0 ? counts[along] - 1 - step : step;
        land_texel *first = &land[line * strides[along]];
        for (int i = 0; i < counts[across]; i++) {
            const float from =
                lmb_clamp((float)i + way[across] / pace, 0, (float)(counts[across] - 1));
            const int index = lmb_min_int((int)from, counts[across] - 2);
            const land_texel *before = &first[sunward + index * strides[across]];
            first[i * strides[across]].shade_height =
                lmb_lerp(shade_top(before), shade_top(before + strides[across]),
                         from - (float)index) -
                to_sun.y / pace;
        }
    }
}

static bool upload_land(lmb_frame *frame, const lmb_terrain *terrain, lmb_box *bounds) {
    if (lmb_min_int(terrain->columns, terrain->rows) < 2 ||
        lmb_max_int(terrain->columns, terrain->rows) > LMB_MAX_TERRAIN_SIDE) {
        return lmb_fail(frame->arena.error, LMB_ERROR_LIMIT,
                        "a terrain takes 2 to %d heights a side", LMB_MAX_TERRAIN_SIDE);
    }
    const int count = terrain->columns * terrain->rows;
    land_texel *land = LMB_NEW(&frame->arena, land_texel, count);
    if (!land) {
        return false;
    }
    measure_slopes(terrain, land);
    cast_shade(terrain, frame->scene->stage.lighting.to_sun, land);
    for (int i = 0; i < count; i++) {
        bounds->min.y = lmb_min(terrain->center.y + land[i].height, bounds->min.y);
        bounds->max.y = lmb_max(terrain->center.y + land[i].height, bounds->max.y);
    }
    frame->land = lmb_objects_texture(&frame->objects, GL_TEXTURE_2D);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA32F, terrain->columns, terrain->rows, 0, GL_RGBA,
                 GL_FLOAT, land);
    lmb_texture_smooth_and_clamp();
    return true;
}

/* Four corners of a patch, or six of two triangles, for each cell. */
static bool make_grid(lmb_frame *frame, const ground *self, lmb_batch *batch) {
    const uint32_t side = (uint32_t)self->cells + 2;
    const uint32_t corners[] = {0, 1, side + 1, side + 2, side + 1, 1};
    const int per_cell = self->tessellates ? 4 : 6;
    uint32_t *indices = LMB_NEW(&frame->arena, uint32_t, (int)(side * side) * per_cell);
    if (!indices) {
        return false;
    }
    for (uint32_t cell = 0; cell < side * side; cell++) {
        for (int i = 0; i < per_cell; i++) {
            indices[batch->index_count++] = cell + cell / side + corners[i];
        }
    }
    batch->geometry.indices =
        lmb_objects_buffer(&frame->objects, indices, (size_t)batch->index_count * sizeof *indices);
    return true;
}

static bool draw_ground(lmb_frame *frame, const lmb_batch *batch, lmb_pass pass) {
    const ground *self = batch->subject;
    const lmb_terrain *terrain = &frame->scene->stage.terrain;
    const GLuint program = lmb_frame_use_scenery(frame, "terrain.glsl", pass, self->tessellates);
    if (!program) {
        return false;
    }
    const lmb_vec3 eye = frame->lens.view.eye;
    const int heights = lmb_max_int(terrain->columns, terrain->rows);
    lmb_set_int(program, "cells", self->cells);
    lmb_set_float(program, "finest_level", 2 * ceilf((float)(heights - 1) / (2 * PATCHES)));
    lmb_set_vec3(program, "center", lmb_vec3_sub(terrain->center, eye));
    lmb_set_vec2(program, "size", terrain->size);
    lmb_set_vec3(program, "bounds_min", lmb_vec3_sub(self->bounds.min, eye));
    lmb_set_vec3(program, "bounds_max", lmb_vec3_sub(self->bounds.max, eye));
    lmb_set_float(program, "reach", self->reach);
    lmb_set_vec3(program, "level_color", terrain->color);
    lmb_set_vec3(program, "steep_color", terrain->steep_color);
    lmb_set_float(program, "tile_metres", lmb_max(terrain->tile_metres, 1e-3F));
    lmb_set_texture(program, "noise", LMB_UNIT_NORMAL, GL_TEXTURE_2D, self->noise);
    lmb_set_texture(program, "image", LMB_UNIT_COLOR, GL_TEXTURE_2D, self->texture);
    const bool is_reflected = frame->lens.glass_distance > 0;
    const lmb_box *glass = &frame->lens.glass_window;
    lmb_set_vec4(program, "window",
                 is_reflected ? (lmb_vec4){glass->min.x, glass->min.y, glass->max.x, glass->max.y}
                              : (lmb_vec4){-1, -1, 1, 1});
    glEnable(GL_CULL_FACE);
    glCullFace(GL_BACK);
    glFrontFace(is_reflected ? GL_CCW : GL_CW);
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, batch->geometry.indices);
    if (self->tessellates) {
        glPatchParameteri(GL_PATCH_VERTICES, 4);
    }
    glDrawElements(self->tessellates ? GL_PATCHES : GL_TRIANGLES, batch->index_count,
                   GL_UNSIGNED_INT, NULL);
    return true;
}

static void measure_reach(const lmb_terrain *terrain, lmb_vec3 eye, ground *self) {
    const lmb_vec3 half = {terrain->size.x / 2, 0, terrain->size.y / 2};
    self->reach = lmb_max(LEAST_REACH, 2 * lmb_vec3_length(half)) +
                  2 * lmb_vec3_distance(eye, terrain->center);
    const lmb_vec3 corner = {self->reach, 0, self->reach};
    const lmb_vec3 under_eye = {eye.x, terrain->center.y, eye.z};
    self->bounds = (lmb_box){lmb_vec3_sub(under_eye, corner), lmb_vec3_add(under_eye, corner)};
}

bool lmb_frame_add_terrain(lmb_frame *frame) {
    const lmb_terrain *terrain = &frame->scene->stage.terrain;
    if (!(terrain->size.x > 0 && terrain->size.y > 0)) {
        return true;
    }
    ground *self = LMB_NEW(&frame->arena, ground, 1);
    const GLuint noise = lmb_paintings_get(frame->paintings, LMB_PAINTING_NOISE, &frame->arena);
    if (!self || !noise) {
        return false;
    }
    *self = (ground){.noise = noise, .cells = 1};
    measure_reach(terrain, frame->lens.view.eye, self);
    if (terrain->heights) {
        const int cells = lmb_max_int(terrain->columns, terrain->rows) - 1;
        self->tessellates = epoxy_gl_version() >= 40;
        self->cells = self->tessellates ? PATCHES : MOST_CELLS;
        if (!self->tessellates && cells > 0 && cells < MOST_CELLS) {
            self->cells -= MOST_CELLS % cells; /* so that every height is a vertex */
        }
        if (!upload_land(frame, terrain, &self->bounds)) {
            return false;
        }
    }
    if (terrain->texture) {
        lmb_texture tile = *terrain->texture;
        tile.wrap_u = tile.wrap_v = LMB_TEXTURE_REPEAT;
        self->texture = lmb_objects_image(&frame->objects, &tile, true);
    }
    lmb_batch batch = {
        .passes = LMB_PASS_SOLID, .instance_count = 1, .draw = draw_ground, .subject = self};
    if (!make_grid(frame, self, &batch)) {
        return false;
    }
    lmb_frame_include(frame, self->bounds, batch.passes);
    lmb_frame_add_batch(frame, &batch);
    return true;
}

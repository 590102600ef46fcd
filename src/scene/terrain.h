/* The ground of a stage: level, generated, or from a height map. */
#ifndef LMB_SCENE_TERRAIN_H
#define LMB_SCENE_TERRAIN_H

#include "limber/mesh.h"

enum {
    LMB_MAX_TERRAIN_SIDE = 1025,
    LMB_GENERATED_TERRAIN_SIDE = 257
};

/* Ground that hides what is behind it, and casts and catches shadows. It has no end: past the edge
 * of its heights it goes on at the height of that edge. */
typedef struct lmb_terrain {
    /* Above `center`, row by row from -Z, each row from -X. NULL makes a plain, level ground. */
    const float *heights;
    int columns, rows; /* from 2 to LMB_MAX_TERRAIN_SIDE */
    lmb_vec3 center;
    lmb_vec2 size;              /* along X and Z; above 0, or there is no terrain */
    lmb_vec3 color;             /* where it is level; it multiplies the texture */
    lmb_vec3 steep_color;       /* of rock */
    const lmb_texture *texture; /* NULL for generated mottling */
    float tile_metres;          /* how often the texture repeats; above 0 */
} lmb_terrain;

/* Level grass at that height. */
lmb_terrain lmb_plain_ground(float height);

/* Hills up to `height`, around a gentle valley whose middle is at the origin. It fills `heights`,
 * which has room for LMB_GENERATED_TERRAIN_SIDE squared, and points to them. */
lmb_terrain lmb_terrain_generate(float *heights, float size, float height, uint32_t seed);

/* From the red of an RGBA8 image whose top is at -Z: black is at 0, and white at `height`. `size`
 * is along X. `heights` has room for a float for each pixel, or for LMB_MAX_TERRAIN_SIDE squared if
 * that is less. Another format gives a plain ground. */
lmb_terrain lmb_terrain_from_image(float *heights, const lmb_texture *image, float size,
                                   float height);

/* The world's Y of the surface that is drawn. No terrain is level, at 0. */
float lmb_terrain_height(const lmb_terrain *terrain, float x, float z);

#endif

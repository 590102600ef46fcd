/* Cutting polygons of any shape into triangles. */
#ifndef LMB_FORMATS_POLYGON_H
#define LMB_FORMATS_POLYGON_H

#include "base/arena.h"

/* Working room that is kept from one polygon to the next. Make one as `{.arena = scratch}`. */
typedef struct lmb_triangulator {
    lmb_arena *arena;
    struct lmb_polygon_corner *corners;
    int *cells;
    int capacity;
} lmb_triangulator;

/* Corner i of the polygon is at `positions[indices[i]]`. Writes `count - 2` triangles that turn
 * the way the polygon does, each as three corner numbers from 0 to `count - 1`, and nothing for
 * fewer than three corners. Concave polygons and holes joined by a slit are covered exactly. One
 * that crosses itself, or is too tangled to cut in time proportional to its size, still gets its
 * triangles, but they may overlap. Fails only for lack of memory. */
bool lmb_triangulate(lmb_triangulator *triangulator, const lmb_vec3 *positions,
                     const uint32_t *indices, int count, uint32_t *triangles);

#endif

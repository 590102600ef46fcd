/* A line over the ground, measured so that it can be walked at a steady speed. */
#ifndef LMB_MOVIE_ROUTE_H
#define LMB_MOVIE_ROUTE_H

#include "anim/movement.h" /* for lmb_wrap_radians(), which goes with headings */
#include "base/arena.h"

typedef struct lmb_spot {
    lmb_vec3 position;
    float heading_radians; /* from +Z towards +X, which is to the left */
} lmb_spot;

typedef struct lmb_route_point {
    lmb_spot spot;  /* headings never jump by a whole turn */
    float distance; /* from the start */
} lmb_route_point;

typedef struct lmb_route {
    const lmb_route_point *points;
    int point_count; /* at least 1 */
    float length;
} lmb_route;

/* A straight line through two points, or a smooth curve through more, of which no two in a row are
 * the same. It keeps `heading_radians` where it has none of its own. False if memory runs out. */
bool lmb_route_through(lmb_route *route, const lmb_vec3 *points, int count, float heading_radians,
                       lmb_arena *arena);

/* `share` of the way along, from 0 to 1. */
lmb_spot lmb_route_spot(const lmb_route *route, float share);

/* The heading of a direction, within half a turn of `near`; or `near`, if it is not level at all.
 */
float lmb_heading_of(lmb_vec3 direction, float near_radians);

/* Through the second and third of four values. A key that repeats the one beside it is a stop. */
lmb_vec3 lmb_between_keys(const lmb_vec3 values[4], const double times[4], float t);

#endif

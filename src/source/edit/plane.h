#ifndef LMB_SOURCE_EDIT_PLANE_H
#define LMB_SOURCE_EDIT_PLANE_H

#include "base/maths.h"

/* The points p with dot(normal, p) = offset. The normal is of unit length. */
typedef struct lmb_plane {
    lmb_vec3 normal;
    float offset;
} lmb_plane;

/* A Householder reflection: v - 2 (n . v) n. */
static inline lmb_vec3 lmb_reflect_direction(lmb_plane plane, lmb_vec3 v) {
    return lmb_vec3_sub(v, lmb_vec3_scale(plane.normal, 2 * lmb_vec3_dot(plane.normal, v)));
}

static inline lmb_vec3 lmb_reflect_point(lmb_plane plane, lmb_vec3 point) {
    return lmb_vec3_add(lmb_reflect_direction(plane, point),
                        lmb_vec3_scale(plane.normal, 2 * plane.offset));
}

#endif

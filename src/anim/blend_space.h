/* The geometry of a blend space: how much of each of its points makes another point. */
#ifndef LMB_ANIM_BLEND_SPACE_H
#define LMB_ANIM_BLEND_SPACE_H

#include "limber/motion.h"

enum {
    LMB_MAX_TRIANGLES = 2 * LMB_MAX_MOTION_CLIPS
};

typedef struct lmb_blend_space {
    int count, triangle_count;
    lmb_vec2 least, most; /* its corners */
    bool surrounds_origin;
    lmb_vec2 points[LMB_MAX_MOTION_CLIPS];
    uint8_t triangles[LMB_MAX_TRIANGLES][3];
} lmb_blend_space;

/* The points are finite, and no two are the same. */
void lmb_blend_space_init(lmb_blend_space *space, const lmb_motion_clip *clips, int count);

/* Makes lmb_blend_space_weigh() exact in two dimensions as it is in one: the weighted mean of the
 * points is the point that was asked for. */
void lmb_blend_space_triangulate(lmb_blend_space *space);

/* The weights add up to 1. A point outside the space is brought to its edge. */
void lmb_blend_space_weigh(const lmb_blend_space *space, lmb_vec2 point, float *weights);

#endif

/* The outline of the skin around one joint, for keeping it above the floor. */
#ifndef LMB_SOURCE_RETARGET_OUTLINE_H
#define LMB_SOURCE_RETARGET_OUTLINE_H

#include "source/body/body.h"

/* The convex hull of some points, grown by a radius. They are measured from the joint, in the
 * standard pose. With no points, nothing is there. */
typedef struct lmb_outline {
    const lmb_vec3 *points;
    int point_count;
    float radius;
    float reach; /* from the joint to the furthest of it */
} lmb_outline;

/* Gives each joint the outermost of the vertices that it moves most. The skin of a joint that the
 * topology leaves out goes to its parent. `outlines` has a zeroed one for each joint. */
bool lmb_outline_skin(lmb_arena *arena, const lmb_body *body, lmb_outline *outlines);

/* For a skeleton with no skin, gives the joints the girth that such a body usually has. */
bool lmb_guess_outlines(lmb_arena *arena, const lmb_body *body, lmb_outline *outlines);

/* The height of the lowest point, for a joint that is placed so; or `bound`, if that is lower. */
float lmb_outline_lowest(const lmb_outline *outline, const lmb_placement *joint, float bound);

/* From a joint to a point of the rest pose, as it would be in the standard pose. */
lmb_vec3 lmb_standard_offset(const lmb_body *body, const lmb_placement *pose, int joint,
                             lmb_vec3 point);

#endif

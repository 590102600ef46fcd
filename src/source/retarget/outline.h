/* The outline of the skin around one bone, for keeping it above the floor. */
#ifndef LMB_SOURCE_RETARGET_OUTLINE_H
#define LMB_SOURCE_RETARGET_OUTLINE_H

#include "source/body/body.h"

enum {
    LMB_OUTLINE_BONES = 8,
    LMB_OUTLINE_LANES = 8
};

/* One bone's terms for some points, by component so that the loop over the points vectorises. */
typedef struct lmb_outline_terms {
    float x[LMB_OUTLINE_LANES], y[LMB_OUTLINE_LANES], z[LMB_OUTLINE_LANES],
        weight[LMB_OUTLINE_LANES];
} lmb_outline_terms;

/* The convex hull of some points, grown by a radius. The points are skinned: each has a term for
 * each of `bones`, which is its place from that bone in the standard pose times its weight, and
 * then the weight. With no points, nothing is there. */
typedef struct lmb_outline {
    const lmb_outline_terms
        *terms; /* [block * bone_count + slot]; the last point fills its block */
    int point_count, bone_count;
    int bones[LMB_OUTLINE_BONES]; /* its own is first */
    float radius;
    lmb_vec3 middle; /* from its own bone, in the standard pose */
    float reach;     /* from there to the furthest of it */
    float furthest;  /* the same from the bone itself */
} lmb_outline;

/* In both, `bone_of` gives each joint's bone or -1, and `outlines` has a zeroed one for each bone.
 */

/* Gives each bone the outermost of the vertices that it moves most. */
bool lmb_outline_skin(lmb_arena *arena, const lmb_body *body, const int *bone_of,
                      lmb_outline *outlines);

/* For a skeleton with no skin, gives the bones the girth that such a body usually has. */
bool lmb_guess_outlines(lmb_arena *arena, const lmb_body *body, const int *bone_of,
                        lmb_outline *outlines);

/* The height of the lowest point in a pose of the bones; or `bound`, if that is lower. */
float lmb_outline_lowest(const lmb_outline *outline, const lmb_placement *pose, float bound);

/* From a joint to a point of the rest pose, as it would be in the standard pose. */
lmb_vec3 lmb_standard_offset(const lmb_body *body, const lmb_placement *pose, int joint,
                             lmb_vec3 point);

#endif

/* A skeleton as people see it: bones joined to bones, through whatever lies between them. */
#ifndef LMB_SCENE_SKELETON_H
#define LMB_SCENE_SKELETON_H

#include "base/arena.h"
#include "limber/model.h"

typedef struct lmb_bone {
    int joint;
    int parent; /* the nearest bone above it, as a lower index into the same list; or -1 */
} lmb_bone;

typedef struct lmb_skeleton {
    const lmb_bone *bones;
    int bone_count;
} lmb_skeleton;

/* In a model with no bones, the plain nodes stand in for them. */
bool lmb_skeleton_find(lmb_skeleton *skeleton, const lmb_model *model, lmb_arena *arena);

static inline lmb_vec3 lmb_bone_position(lmb_bone bone, const lmb_matrix *model_from_joint) {
    const float(*m)[4] = model_from_joint[bone.joint].m;
    return (lmb_vec3){m[0][3], m[1][3], m[2][3]};
}

/* The box around the bones of a pose. */
lmb_box lmb_skeleton_bounds(const lmb_skeleton *skeleton, const lmb_matrix *model_from_joint);

/* Votes on which way a figure faces, cast by its feet. Start one as zeros. */
typedef struct lmb_facing {
    lmb_vec3 sum;
    float total_length;
} lmb_facing;

/* Feet are the bones that lie near the ground at the end of a chain that comes down from above.
 * That needs no names, which some formats do not have. */
void lmb_facing_add(lmb_facing *facing, const lmb_skeleton *skeleton,
                    const lmb_matrix *model_from_joint);

/* The nearest quarter turn from +Z towards +X, or 0 unless the feet agree. */
float lmb_facing_radians(const lmb_facing *facing);

#endif

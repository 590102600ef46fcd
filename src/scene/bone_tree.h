/* A skeleton as people see it: bones joined to bones, through whatever lies between them. */
#ifndef LMB_SCENE_BONE_TREE_H
#define LMB_SCENE_BONE_TREE_H

#include "base/arena.h"
#include "limber/model.h"

typedef struct lmb_bone {
    int joint;
    int parent; /* the nearest bone above it, as a lower index into the same list; or -1 */
    int side;   /* 1 if its name says left, -1 if right, or else 0 */
} lmb_bone;

typedef struct lmb_bone_tree {
    const lmb_bone *bones;
    int bone_count;
} lmb_bone_tree;

/* In a model with no bones, the plain nodes stand in for them. */
bool lmb_bone_tree_find(lmb_bone_tree *skeleton, const lmb_model *model, lmb_arena *arena);

static inline lmb_vec3 lmb_bone_position(lmb_bone bone, const lmb_matrix *model_from_joint) {
    const float(*m)[4] = model_from_joint[bone.joint].m;
    return (lmb_vec3){m[0][3], m[1][3], m[2][3]};
}

/* The box around the bones of a pose. */
lmb_box lmb_bone_tree_bounds(const lmb_bone_tree *skeleton, const lmb_matrix *model_from_joint);

/* Evidence of which way a figure faces, gathered from its poses. Start one as zeros. */
typedef struct lmb_facing {
    lmb_vec3 leftwards; /* from the bones named right to those named left */
    lmb_vec3 toewards;
    float foot_length; /* all that was added to `toewards` */
} lmb_facing;

void lmb_facing_add(lmb_facing *facing, const lmb_bone_tree *skeleton,
                    const lmb_matrix *model_from_joint);

/* The nearest quarter turn from +Z towards +X: by names if they tell, or else by the feet, or 0. */
float lmb_facing_radians(const lmb_facing *facing);

#endif

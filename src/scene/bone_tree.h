/* A skeleton as people see it: bones joined to bones, through whatever lies between them. */
#ifndef LMB_SCENE_BONE_TREE_H
#define LMB_SCENE_BONE_TREE_H

#include "base/arena.h"
#include "limber/model.h"

typedef struct lmb_bone {
    int joint;
    int parent; /* the nearest bone above it, as a lower index into the same list; or -1 */
} lmb_bone;

typedef struct lmb_bone_tree {
    const lmb_bone *bones;
    int bone_count;
} lmb_bone_tree;

/* In a model with no bones, the plain nodes stand in for them. */
bool lmb_bone_tree_find(lmb_bone_tree *tree, const lmb_model *model, lmb_arena *arena);

static inline lmb_vec3 lmb_bone_position(lmb_bone bone, const lmb_matrix *model_from_joint) {
    const float(*m)[4] = model_from_joint[bone.joint].m;
    return (lmb_vec3){m[0][3], m[1][3], m[2][3]};
}

/* The box around the bones of a pose. */
lmb_box lmb_bone_tree_bounds(const lmb_bone_tree *tree, const lmb_matrix *model_from_joint);

#endif

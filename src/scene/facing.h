/* Which way a figure faces in some poses, for a camera to find its front. */
#ifndef LMB_SCENE_FACING_H
#define LMB_SCENE_FACING_H

#include "limber/model.h"

/* Start one as zeros. Its directions are level, and to the figure's left. */
typedef struct lmb_facing {
    lmb_vec3 first, sum;
    int count;
} lmb_facing;

void lmb_facing_add(lmb_facing *facing, const lmb_model *model, const lmb_matrix *model_from_joint);

/* From +Z towards +X. It is that of the first pose if they disagree, and a quarter turn if it is
 * near one. */
float lmb_facing_radians(const lmb_facing *facing);

#endif

/* A few points of a humanoid that are lowest in any pose, to find its height above the ground with
 * no skinning. */
#ifndef LMB_ANIM_RETARGET_HULL_H
#define LMB_ANIM_RETARGET_HULL_H

#include "base/arena.h"
#include "limber/model.h"

typedef enum lmb_hull_part {
    LMB_HULL_BODY, /* the legs, the trunk and the head */
    LMB_HULL_ARMS,
    LMB_HULL_PARTS /* and what is in neither: a prop in a hand, a tail or a cape */
} lmb_hull_part;

typedef struct lmb_hull_point {
    int joint;
    lmb_hull_part part;
    lmb_vec3 position; /* in the joint's space */
    float radius;      /* in model space; stands in for a skin where there is none */
} lmb_hull_point;

typedef struct lmb_hull {
    int count;
    lmb_hull_point *points;
    lmb_vec3 up;
    float ground; /* along `up` */
} lmb_hull;

bool lmb_make_hull(lmb_hull *hull, const lmb_model *humanoid, lmb_arena *arena);

/* Heights above the ground; FLT_MAX where there are no points. */
typedef struct lmb_clearances {
    float parts[LMB_HULL_PARTS];
    float joints; /* the lowest of those that the points go with */
} lmb_clearances;

lmb_clearances lmb_hull_clearances(const lmb_hull *hull, const lmb_matrix *model_from_joint);

#endif

/* Questions about a humanoid model at rest. */
#ifndef LMB_ANIM_RETARGET_RIG_H
#define LMB_ANIM_RETARGET_RIG_H

#include "base/arena.h"
#include "model/model.h"

enum {
    LMB_STAGE = -1 /* as a joint or a bone: what lies above all of them */
};

typedef struct lmb_rest_rig {
    const lmb_model *model;
    const lmb_body_record *record;
    lmb_matrix *matrices;
    lmb_quat *chained; /* for each joint, the product of the local rotations down to it */
} lmb_rest_rig;

bool lmb_make_rest_rig(lmb_rest_rig *rig, const lmb_model *model, lmb_arena *scratch);

int lmb_rig_parent(const lmb_rest_rig *rig, int joint);

int lmb_rig_joint(const lmb_rest_rig *rig, int role);

lmb_transform lmb_rig_rest(const lmb_rest_rig *rig, int joint);

lmb_vec3 lmb_rig_position(const lmb_rest_rig *rig, int joint);

/* A scale with negative signs is a rotation by 180 degrees, perhaps with a mirroring through the
 * origin, which changes no rotation. This is that of a joint's parent. */
lmb_quat lmb_rig_flip_above(const lmb_rest_rig *rig, int joint);

/* At rest: from a joint's part of the body in the standard pose, to model space. */
lmb_quat lmb_model_from_standard(const lmb_rest_rig *rig, int joint);

/* The way from a joint to a point of the rest pose, as it is in the standard pose. */
lmb_vec3 lmb_rig_offset(const lmb_rest_rig *rig, int joint, lmb_vec3 point);

#endif

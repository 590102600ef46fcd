/* How a model stores what its skeleton is. */
#ifndef LMB_MODEL_BODY_LAYOUT_H
#define LMB_MODEL_BODY_LAYOUT_H

#include "limber/body.h"
#include "model/roles.h"

enum {
    LMB_MAX_FEET = 16
};

/* Heights are on the stage, while the foot stands flat. */
typedef struct lmb_foot_record {
    int32_t joint, toes; /* the toes may be LMB_NO_JOINT */
    float height, toes_height;
} lmb_foot_record;

/* The *stage* is model space, rotated so that Y is up and the figure's front is +Z. */
typedef struct lmb_body_record {
    uint32_t kind; /* an lmb_body_kind */
    lmb_quat model_from_stage;
    float leg_length;
    lmb_roles roles;
} lmb_body_record;

/* The *standard pose* stands on the stage and faces +Z. For a humanoid it is a T-pose with straight
 * limbs, palms down and flat feet. For an animal it is the pose that the skin was bound in.
 *
 * A joint's *frame*, `joint_from_standard`, is the standard pose's axes as the joint sees them. Let
 * R be the rotation of its matrix in model space, as lmb_transform_from_matrix() gives it. Then
 * R * frame takes that part of the body from the standard pose to where it is, which means the same
 * in every rig, whatever its joints' axes. */

#endif

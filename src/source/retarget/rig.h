/* A humanoid, measured so that its poses can be said in terms that every humanoid shares.
 *
 * In those terms a role has a turn: the rotation that takes it from a standard figure to where it
 * is. The standard figure faces +Z in a T-pose, with straight limbs, palms down and flat feet. */
#ifndef LMB_SOURCE_RETARGET_RIG_H
#define LMB_SOURCE_RETARGET_RIG_H

#include "source/retarget/humanoid.h"

enum {
    LMB_SOLE_POINTS = 9
};

/* Points of the skin that can touch the ground, from a joint, in the standard pose. */
typedef struct lmb_sole {
    lmb_vec3 points[LMB_SOLE_POINTS];
} lmb_sole;

typedef struct lmb_rig {
    const lmb_survey *survey;
    lmb_humanoid humanoid;

    lmb_matrix joint_from_standard[LMB_ROLE_COUNT]; /* with no translation */
    lmb_vec3 offsets[LMB_ROLE_COUNT];               /* from the parent role, in the standard pose */

    /* The stage is model space, turned so that Y is up and the figure's front is +Z. */
    lmb_quat model_from_stage;
    float ankle_height; /* on the stage, of a foot that is flat on the ground */
    float leg_length;
    lmb_sole soles[2][2]; /* left and right; of the foot and of the toes */
} lmb_rig;

/* Fails only for lack of memory. */
bool lmb_measure_rig(lmb_arena *scratch, const lmb_survey *survey, const lmb_humanoid *humanoid,
                     lmb_rig *rig);

/* The last step of that. */
void lmb_measure_soles(lmb_rig *rig);

/* How far below the ankle a foot reaches when it and its toes have these turns on the stage. */
float lmb_sole_depth(const lmb_rig *rig, int side, lmb_quat foot, lmb_quat toes);

/* A role's turn in model space. */
static inline lmb_quat lmb_rig_turn(const lmb_rig *rig, int role,
                                    const lmb_matrix *model_from_joint) {
    const lmb_matrix turn = lmb_matrix_mul(model_from_joint, &rig->joint_from_standard[role]);
    return lmb_transform_from_matrix(&turn).rotation;
}

#endif

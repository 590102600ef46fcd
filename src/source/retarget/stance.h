/* The poses that a humanoid is measured in, and how it stands in its file. */
#ifndef LMB_SOURCE_RETARGET_STANCE_H
#define LMB_SOURCE_RETARGET_STANCE_H

#include "source/retarget/humanoid.h"

/* Model from joint, for each role that has one. */
typedef struct lmb_role_pose {
    lmb_matrix roles[LMB_ROLE_COUNT];
} lmb_role_pose;

typedef struct lmb_stance {
    /* The bind pose if that is neutral, and otherwise the rest pose. A neutral pose is upright and
     * the same on both sides, as a T or an A is, and unlike a frame of a walk. */
    lmb_role_pose reference;
    bool is_neutral;
    bool has_flat_feet;
    lmb_quat facing; /* the turn of the whole figure in a neutral reference */

    /* Spread over the clips; only the rest pose if there are none. */
    int sample_count;
    lmb_role_pose *samples;

    lmb_quat model_from_stage; /* these three as in lmb_rig */
    float ankle_height, leg_length;
} lmb_stance;

bool lmb_find_stance(lmb_arena *arena, const lmb_survey *survey, const lmb_humanoid *humanoid,
                     lmb_stance *stance);

/* The sample in which a foot is most surely flat on the ground, or NULL. */
const lmb_role_pose *lmb_find_planted_pose(const lmb_stance *stance, int side);

static inline lmb_vec3 lmb_role_position(const lmb_role_pose *pose, int role) {
    return lmb_matrix_column(&pose->roles[role], 3);
}

static inline lmb_vec3 lmb_role_span(const lmb_role_pose *pose, int from, int to) {
    return lmb_vec3_sub(lmb_role_position(pose, to), lmb_role_position(pose, from));
}

/* From a role of the right side to its twin. */
static inline lmb_vec3 lmb_role_across(const lmb_role_pose *pose, int role) {
    return lmb_role_span(pose, role + LMB_RIGHT, role);
}

/* From midway between one role and its twin to midway between two others. */
static inline lmb_vec3 lmb_role_rise(const lmb_role_pose *pose, int from, int to) {
    return lmb_vec3_lerp(lmb_role_span(pose, from, to),
                         lmb_role_span(pose, from + LMB_RIGHT, to + LMB_RIGHT), 0.5F);
}

/* The turn that takes +Y exactly to `up`, and +X as near to `left` as that allows. */
lmb_quat lmb_turn_from_axes(lmb_vec3 left, lmb_vec3 up);

/* The axis of a matrix, either way, that is nearest to a vector, if it is within an angle. Or else
 * the vector itself. Of unit length. */
lmb_vec3 lmb_snap_to_axis(lmb_vec3 v, const lmb_matrix *axes, float degrees);

#endif

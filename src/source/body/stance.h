/* The poses that a humanoid is measured in, and how it stands in its file. */
#ifndef LMB_SOURCE_BODY_STANCE_H
#define LMB_SOURCE_BODY_STANCE_H

#include "model/roles.h"
#include "source/body/placement.h"
#include "source/body/topology.h"

typedef struct lmb_role_pose {
    lmb_placement roles[LMB_ROLE_COUNT];
} lmb_role_pose;

/* A neutral pose is upright and the same on both sides, as a T or an A is. A frame of a walk is
 * not, nor is a skeleton with every bone along one axis. */
typedef struct lmb_stance {
    const lmb_topology *topology;
    const lmb_roles *roles;

    /* The pose that the user gave, or the bind pose if that is neutral, or else the rest pose. */
    const lmb_placement *reference_joints;
    lmb_role_pose reference;
    bool is_neutral, has_flat_feet;
    lmb_quat facing; /* the rotation of the whole figure in a neutral reference */

    /* Spread over the clips. Only the rest pose where there are none, or they are not needed. */
    int sample_count;
    const lmb_role_pose *samples;

    lmb_quat model_from_stage;
    float ankle_height; /* on the stage, of a foot that is flat on the ground */
    bool is_floor_guessed;
    float leg_length;
} lmb_stance;

/* `given` is a neutral pose from the user, or NULL. */
bool lmb_find_stance(lmb_arena *arena, const lmb_topology *topology, const lmb_roles *roles,
                     const lmb_placement *given, lmb_stance *stance);

/* In model space. */
static inline lmb_vec3 lmb_stance_up(const lmb_stance *stance) {
    return lmb_quat_rotate(stance->model_from_stage, (lmb_vec3){0, 1, 0});
}

/* How high an ankle is in a pose if its shin is upright, as over a foot that may be flat; or else
 * FLT_MAX. */
float lmb_standing_ankle_height(const lmb_stance *stance, const lmb_role_pose *pose, int side);

/* That height in the samples in which the foot is most surely flat, or FLT_MAX. */
float lmb_flat_ankle_height(const lmb_stance *stance, int side);

static inline lmb_vec3 lmb_role_span(const lmb_role_pose *pose, int from, int to) {
    return lmb_vec3_sub(pose->roles[to].position, pose->roles[from].position);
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

#endif

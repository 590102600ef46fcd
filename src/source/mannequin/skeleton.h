/* The mannequin's joints. The code describes the left side (+X), and mirrors it for the right. */
#ifndef LMB_SOURCE_MANNEQUIN_SKELETON_H
#define LMB_SOURCE_MANNEQUIN_SKELETON_H

#include "source/source.h"

typedef enum lmb_side {
    LEFT,
    RIGHT
} lmb_side;

enum {
    DIGIT_COUNT = 5,  /* the thumb first */
    DIGIT_JOINTS = 4, /* the last is the tip */

    HIPS = 0,
    SPINE,
    SPINE1,
    SPINE2,
    NECK,
    HEAD,
    HEAD_TOP,

    SHOULDER,
    ARM,
    FOREARM,
    HAND,
    THUMB,
    ARM_JOINTS = THUMB + DIGIT_COUNT * DIGIT_JOINTS - SHOULDER,

    THIGH = SHOULDER + 2 * ARM_JOINTS,
    SHIN,
    FOOT,
    TOES,
    TOE_TIP,
    LEG_JOINTS = TOE_TIP + 1 - THIGH,

    JOINT_COUNT = THIGH + 2 * LEG_JOINTS
};

/* The index on either side of a joint named above. */
static inline int lmb_mannequin_joint(int joint, lmb_side side) {
    if (side == LEFT || joint < SHOULDER) {
        return joint;
    }
    return joint + (joint < THIGH ? ARM_JOINTS : LEG_JOINTS);
}

static inline lmb_vec3 lmb_mannequin_mirror(lmb_vec3 v, lmb_side side) {
    return (lmb_vec3){side == LEFT ? v.x : -v.x, v.y, v.z};
}

/* Where a joint named above rests, in model space. */
lmb_vec3 lmb_mannequin_position(int joint);

bool lmb_mannequin_add_joints(lmb_source *source);

#endif

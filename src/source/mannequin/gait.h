/* The path of a foot through a stride on the spot. */
#ifndef LMB_SOURCE_MANNEQUIN_GAIT_H
#define LMB_SOURCE_MANNEQUIN_GAIT_H

#include "source/mannequin/posing.h"

enum {
    SWING_KEYS = 4
};

/* The ankle in the air, at a phase of the stride. */
typedef struct lmb_swing_key {
    float phase, z, y, pitch;
} lmb_swing_key;

/* Phases run from 0, as the heel lands, to 1. Lengths are in metres and angles in degrees. */
typedef struct lmb_gait_pattern {
    float stride; /* the ground that passes in a whole cycle */
    float track;  /* from the middle to a foot */
    float splay;
    float landing_z, landing_pitch, leaving_pitch;
    float flat_phase, heel_off_phase, toe_off_phase;
    float landing_grip; /* the share of the ground's speed that the foot has just before it lands */
    lmb_swing_key swing[SWING_KEYS];
} lmb_gait_pattern;

lmb_figure_foot lmb_gait_foot(const lmb_gait_pattern *gait, float phase);

#endif

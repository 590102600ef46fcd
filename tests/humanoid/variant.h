/* Copies of the mannequin as other riggers might have made it, with no mesh. */
#ifndef LMB_TESTS_HUMANOID_VARIANT_H
#define LMB_TESTS_HUMANOID_VARIANT_H

#include "humanoid/figure.h"

typedef enum naming {
    NAMES_MIXAMO,
    NAMES_UNREAL,
    NAMES_BIPED,
    NAMES_RIGIFY,
    NAMES_MOCAP,
    NAMES_DAZ,
    NAMES_VRM,
    NAMES_NUMBERS,
    NAMING_COUNT
} naming;

typedef enum rest_pose {
    REST_T,
    REST_A,
    REST_MID_STRIDE,
    REST_ALONG_X /* no joint is rotated, and every bone lies along X */
} rest_pose;

/* All zeros is the mannequin's own skeleton. */
typedef struct variant_plan {
    naming names;
    rest_pose rest;
    float units_per_metre;
    float stretch; /* how far each bone's length may differ, as a share */
    bool has_random_axes;
    bool has_extra_joints; /* helpers, and a longer spine and neck */
    int quarter_turns;     /* about Y */
    bool is_z_up;
} variant_plan;

typedef struct variant {
    lmb_source source;
    int joints[MAX_FIGURE_JOINTS];    /* for each joint of the mannequin, its copy */
    lmb_quat axes[MAX_FIGURE_JOINTS]; /* for each of its own joints, relative to the mannequin's */
    lmb_quat turn;                    /* of the whole figure */
} variant;

/* It has the mannequin's clips, with the same rotations. */
variant make_variant(const lmb_source *mannequin, variant_plan plan, test_random *random);

#endif

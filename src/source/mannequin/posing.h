/* The controls that the mannequin's clips are animated with. Angles are in degrees, and a limb is
 * described as if it were the left one. */
#ifndef LMB_SOURCE_MANNEQUIN_POSING_H
#define LMB_SOURCE_MANNEQUIN_POSING_H

#include "source/mannequin/skeleton.h"

typedef struct lmb_figure_pose {
    lmb_vec3 hips; /* in model space */
    lmb_quat rotations[JOINT_COUNT];
} lmb_figure_pose;

/* Leaning forwards, turning to the left, and tilting so that the left side rises. */
typedef struct lmb_figure_angles {
    float lean, turn, tilt;
} lmb_figure_angles;

/* All in model space, so that the chest and the head keep steady whatever the pelvis does. */
typedef struct lmb_figure_trunk {
    lmb_vec3 shift; /* of the hips from rest */
    lmb_figure_angles pelvis, chest, head;
} lmb_figure_trunk;

typedef struct lmb_figure_arm {
    float shrug;       /* the collarbone, upwards */
    float spread;      /* 0 hangs down, and 90 is level */
    float swing;       /* forwards */
    float roll;        /* outwards, about the upper arm */
    float elbow;       /* 0 is straight */
    float palm_turn;   /* about the forearm: towards the back, on a hanging arm */
    float wrist_swing; /* towards the thumb */
    float curl;        /* of the fingers: 0 is flat, and 1 a fist */
} lmb_figure_arm;

typedef struct lmb_figure_foot {
    lmb_vec3 ankle; /* in model space */
    float pitch;    /* toes down */
    float splay;    /* toes out */
    float toe_bend; /* upwards */
} lmb_figure_foot;

enum {
    LMB_FIGURE_CONTROL_COUNT = 41
};

/* All that poses the figure. They are all numbers, so they can be interpolated as a list. */
typedef union lmb_figure_controls {
    struct {
        lmb_figure_trunk trunk;
        lmb_figure_arm arms[2];
        lmb_figure_foot feet[2];
        float topple; /* tips the trunk forwards about the hips, beyond its own angles */
    };
    float numbers[LMB_FIGURE_CONTROL_COUNT];
} lmb_figure_controls;

lmb_figure_controls lmb_figure_mix(const lmb_figure_controls *from, const lmb_figure_controls *to,
                                   float share);

lmb_figure_pose lmb_figure_pose_from(const lmb_figure_controls *controls);

/* A foot that stood flat with its ankle over (x, z), and has rolled by `pitch` without slipping:
 * back onto its heel, or forwards over toes that stay flat. */
lmb_figure_foot lmb_figure_plant_foot(float x, float z, float splay, float pitch);

#endif

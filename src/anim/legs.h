/* Bends legs to where their feet must be. */
#ifndef LMB_ANIM_LEGS_H
#define LMB_ANIM_LEGS_H

#include "limber/pose.h"

/* In model space, before the body is lowered. */
typedef struct lmb_foothold {
    int ankle;
    lmb_vec3 position;
    lmb_vec3 normal;   /* that the foot tips to, from level; of unit length */
    float yaw_radians; /* that it is turned by */
} lmb_foothold;

/* The body is to be raised by `rise`, and then to dip by up to `deepest_dip` for a leg that would
 * fall short, since a leg can bend but cannot stretch. Returns how far it is raised in all: the
 * feet are on their footholds once the caller has done that. */
float lmb_fit_legs(lmb_pose *pose, const lmb_foothold *footholds, int count, float rise,
                   float deepest_dip);

#endif

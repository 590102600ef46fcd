/* Models the lesson's arm: a tube of rings along X, with its joints, a morph and clips. */
#ifndef LMB_TOOLS_PICTURES_RIG_H
#define LMB_TOOLS_PICTURES_RIG_H

#include "limber/base.h"

enum {
    CAP_RINGS = 3, /* at each rounded end */
    RING_COUNT = 21 + 2 * CAP_RINGS
};

typedef struct ring {
    float x, radius;
    float elbow_weight; /* the rest is the shoulder's */
} ring;

ring ring_at(int index);

/* In sRGB: blue for the shoulder's vertices, and orange for the elbow's. */
lmb_vec3 weight_color(float elbow_weight);

bool write_arm(const char *path, lmb_error *error);

#endif

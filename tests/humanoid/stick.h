/* Stick figures: small humanoids of round measures, which declare their roles and their frames. */
#ifndef LMB_TESTS_HUMANOID_STICK_H
#define LMB_TESTS_HUMANOID_STICK_H

#include "humanoid/figure.h"

typedef struct stick_plan {
    float leg;
    uint64_t axes;       /* seeds each joint's own axes; with 0 they are the model's */
    int carrier_count;   /* nodes above the hips: "carrier0" and so on, from the top */
    int spine_count;     /* "spine0" and so on, evenly spaced between the hips and the chest */
    int twist_count;     /* joints with no role in the left upper arm */
    const char *lacks;   /* the names of roles to leave out */
    lmb_vec3 hips_scale; /* which moves no joint; the default is 1 */
} stick_plan;

/* It stands in a T-pose, with no skin or clips, and its joints are named for their roles. In legs,
 * the ankles are 0.1 high, and the toes are 0.05 high and 0.2 ahead of them. Each hand has two
 * joints of a thumb. */
lmb_source make_stick(stick_plan plan);

/* Adds a clip of one frame's length, high above the ground, that turns every joint at random. */
void add_tumble(lmb_source *stick, const char *name, uint64_t seed);

#endif

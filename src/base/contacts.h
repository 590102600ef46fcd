/* When feet are planted, from the paths that they take. */
#ifndef LMB_BASE_CONTACTS_H
#define LMB_BASE_CONTACTS_H

#include "limber/base.h"

/* Points that can touch the ground, such as ankles and toes, at evenly spaced times. Y is up, and
 * is 0 for a point that is as high as when it stands on the ground. */
typedef struct lmb_foot_paths {
    const lmb_vec3 *points; /* [sample * point_count + point] */
    int point_count;
    int sample_count;   /* at least 2 */
    float step_seconds; /* above 0 */
    float leg_length;   /* what heights and speeds are judged by */
} lmb_foot_paths;

/* How the ground must be passing under the model, going by the points that are down: backwards in a
 * walk on the spot, and not at all in one that travels. `scratch` has a float for each position. */
lmb_vec3 lmb_ground_velocity(const lmb_foot_paths *paths, float *scratch);

/* For each sample, writes how surely one of the points [first, end) is planted, from 0 to 1. It is
 * planted while it is near the ground and keeps pace with it. */
void lmb_find_contacts(const lmb_foot_paths *paths, int first, int end, lmb_vec3 ground_velocity,
                       float *contacts);

#endif

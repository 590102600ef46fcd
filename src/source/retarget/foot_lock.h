/* Keeps a planted foot from sliding, with as small and as smooth a correction as will do. */
#ifndef LMB_SOURCE_RETARGET_FOOT_LOCK_H
#define LMB_SOURCE_RETARGET_FOOT_LOCK_H

#include "limber/base.h"

/* A frame, and the step from it to the next. */
typedef struct lmb_lock_step {
    lmb_vec3 slip;        /* how far the foot would slide in the step */
    float contact;        /* from 0 to 1 */
    lmb_vec3 lock;        /* the result: what to add to the foot's position at the frame */
    double weight, carry; /* the solver's own */
} lmb_lock_step;

/* `count` is at least 2. In a loop, the last lock is the same as the first. */
void lmb_solve_foot_lock(lmb_lock_step *steps, int count, float step_seconds, bool is_looped);

#endif

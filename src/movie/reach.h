/* A humanoid's hands: going out to a point, with the body's help, and closing round a prop. */
#ifndef LMB_MOVIE_REACH_H
#define LMB_MOVIE_REACH_H

#include "movie/role_state.h"

/* The side of the hand that a joint is, or hangs from; or -1. */
int lmb_hand_side(const lmb_role *role, int joint);

int lmb_shoulder_joint(const lmb_role *role, int side);

/* From shoulder to wrist; for a figure with no arms, a third of its size. */
float lmb_arm_metres(const lmb_role *role);

/* Where a joint holds a prop's grip, in its socket. In a hand, that is in the fist, with Y out of
 * the thumb's side and X along the knuckles' direction. Any other joint holds it at its origin. */
lmb_transform lmb_hold_in(const lmb_role *role, int joint);

/* Sets the least effort with which the reach succeeds. Returns the metres by which it still falls
 * short. */
float lmb_plan_reach(const lmb_movie *movie, const lmb_role *role, lmb_reach *reach);

/* Changes the role's pose. */
void lmb_apply_reaches(const lmb_role *role, const lmb_role_state *state, double seconds);

#endif

/* Foot lock. Clips are made for going straight over level ground. Here the legs make up for the
 * rest: a foot that is down stays where it is while the body turns or sets off, and follows the
 * terrain. */
#ifndef LMB_MOVIE_FOOT_LOCK_H
#define LMB_MOVIE_FOOT_LOCK_H

#include "movie/role_state.h"

/* Bends the legs of a posed role to keep its feet planted, and lowers the role to suit. */
void lmb_lock_feet(const lmb_movie *movie, const lmb_role *role, double seconds,
                   lmb_role_state *state);

#endif

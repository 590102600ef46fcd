/* Turning a role's head to what it looks at. */
#ifndef LMB_MOVIE_LOOKS_H
#define LMB_MOVIE_LOOKS_H

#include "movie/role_state.h"

/* Changes the role's pose. */
void lmb_apply_looks(const lmb_movie *movie, const lmb_role *role, const lmb_role_state *state,
                     double seconds);

#endif

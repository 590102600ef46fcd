/* The first step of posing a role: its clips, gestures and morphs. It depends on nobody else. */
#ifndef LMB_MOVIE_ANIMATE_H
#define LMB_MOVIE_ANIMATE_H

#include "movie/role_state.h"

/* `pose` is the role's own or its probe. */
lmb_role_state lmb_animate(const lmb_movie *movie, const lmb_role *role, double seconds,
                           lmb_pose *pose);

#endif

/* Reading what goes on over a role's actions: looks, gestures, morphs, springs, and being seen. */
#ifndef LMB_MOVIE_ACTING_H
#define LMB_MOVIE_ACTING_H

#include "movie/parts.h"

bool lmb_read_acting(lmb_movie *movie, const lmb_reading *reading);

#endif

/* Reading the ground, the sun, the sky and the air. */
#ifndef LMB_MOVIE_STAGE_H
#define LMB_MOVIE_STAGE_H

#include "movie/parts.h"

/* The terrain is read before the cast, which stands on it, and the rest after the cameras. */
bool lmb_read_terrain(lmb_movie *movie, const lmb_reading *reading);
bool lmb_read_stage(lmb_movie *movie, const lmb_reading *reading);

#endif

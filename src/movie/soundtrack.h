/* Reading sounds, and finding the times at which they play. */
#ifndef LMB_MOVIE_SOUNDTRACK_H
#define LMB_MOVIE_SOUNDTRACK_H

#include "movie/parts.h"

/* Once the movie's length is known. */
bool lmb_read_soundtrack(lmb_movie *movie, const lmb_reading *reading);

#endif

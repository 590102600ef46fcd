/* Works out when everything happens, though roles wait for each other's cues. */
#ifndef LMB_MOVIE_SCHEDULE_H
#define LMB_MOVIE_SCHEDULE_H

#include "movie/parts.h"

/* Gives every role its actions, and the movie its marks. */
bool lmb_schedule(lmb_movie *movie, const lmb_reading *reading);

#endif

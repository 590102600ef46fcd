/* Posing the cast for one moment. */
#ifndef LMB_MOVIE_PERFORM_H
#define LMB_MOVIE_PERFORM_H

#include "movie/parts.h"

/* Sets the movie's figures, crowds, lights and particles. */
void lmb_perform(lmb_movie *movie, double seconds);

#endif

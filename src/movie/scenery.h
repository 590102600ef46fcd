/* Reading lights, particles, trees and mirrors. */
#ifndef LMB_MOVIE_SCENERY_H
#define LMB_MOVIE_SCENERY_H

#include "movie/parts.h"

bool lmb_read_scenery(lmb_movie *movie, const lmb_reading *reading);

#endif

/* Reading roles, crowds and props. */
#ifndef LMB_MOVIE_CAST_H
#define LMB_MOVIE_CAST_H

#include "movie/parts.h"

bool lmb_read_cast(lmb_movie *movie, const lmb_reading *reading);

#endif

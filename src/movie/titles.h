/* Reading titles, subtitles and fades. */
#ifndef LMB_MOVIE_TITLES_H
#define LMB_MOVIE_TITLES_H

#include "movie/parts.h"

bool lmb_read_titles(lmb_movie *movie, const lmb_reading *reading);

#endif

/* Working out what <take>, <put> and <throw> do to props, and to the arms that do it. */
#ifndef LMB_MOVIE_HANDLING_H
#define LMB_MOVIE_HANDLING_H

#include "movie/parts.h"

/* It poses roles, so everything else about them must have been read. */
bool lmb_read_handling(lmb_movie *movie, const lmb_reading *reading);

#endif

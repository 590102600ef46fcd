/* A script in which one role tries a clip out, alone. */
#ifndef LMB_EDITOR_AUDITION_H
#define LMB_EDITOR_AUDITION_H

#include "movie/movie.h"

/* Its paths are as the movie's. A short clip goes round a few times. Free it with g_free(). */
char *editor_write_audition(const lmb_movie *movie, int role, const char *clip);

#endif

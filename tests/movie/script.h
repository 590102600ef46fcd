/* Movies from text, for tests. */
#ifndef LMB_TESTS_MOVIE_SCRIPT_H
#define LMB_TESTS_MOVIE_SCRIPT_H

#include "movie/movie.h"
#include "support/support.h"

/* As "film.xml" in the scratch folder. NULL on failure. */
lmb_movie *try_script(const void *bytes, size_t size, lmb_movie_error *error);

/* What goes inside <movie>. It must load, and lives until the next call. */
lmb_movie *movie_of(const char *body);

/* Where a joint of a figure is in the world. */
lmb_vec3 joint_at(lmb_movie *movie, int figure, const char *joint, double seconds);

#endif

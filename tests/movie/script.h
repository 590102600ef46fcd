/* Movies from text, for tests. */
#ifndef LMB_TESTS_MOVIE_SCRIPT_H
#define LMB_TESTS_MOVIE_SCRIPT_H

#include "base/error.h"
#include "movie/movie.h"
#include "support/support.h"

/* As "film.xml" in the scratch folder. NULL on failure. */
lmb_movie *try_script(const void *bytes, size_t size, lmb_movie_error *error);

/* What goes inside <movie>. It must load, and lives until the next call. */
lmb_movie *movie_of(const char *body);

/* It must not load, and the message must hold those words. */
void check_refused(const char *body, const char *says);

/* It lives until the next call. */
const char *format_script(const char *format, ...) LMB_PRINTF(1, 2);

/* The element for a terrain that rises by 1 in 4 along X, and a point's distance from that. */
const char *ramp_terrain(void);
float height_above_ramp(lmb_vec3 point);

/* Where a joint of a figure is in the world. */
lmb_vec3 joint_at(lmb_movie *movie, int figure, const char *joint, double seconds);

#endif

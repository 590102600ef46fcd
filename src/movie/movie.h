/* A movie is a script made into a function from time to a scene. docs/movies.md has the language.
 *
 * Loading checks everything, so that nothing after it fails or allocates. */
#ifndef LMB_MOVIE_MOVIE_H
#define LMB_MOVIE_MOVIE_H

#include "movie/assets.h"
#include "movie/types.h"

/* Whether the path is that of a script or of a ModelEditor project, by its extension. */
bool lmb_is_movie_path(const char *path);

/* `desc` may be NULL. Returns NULL on failure. */
lmb_movie *lmb_movie_load(const char *path, const lmb_movie_desc *desc, lmb_movie_error *error);

/* NULL is allowed. */
void lmb_movie_destroy(lmb_movie *movie);

/* The scene depends on the time alone, and holds until the next call. Its figures are the roles
 * that are not crowds and then the props, both in the script's order. */
lmb_scene lmb_movie_scene(lmb_movie *movie, double seconds);

const lmb_movie_info *lmb_movie_describe(const lmb_movie *movie);

/* Indices must be in range. */
const lmb_role_info *lmb_movie_role(const lmb_movie *movie, int role);
const lmb_action_info *lmb_movie_action(const lmb_movie *movie, int role, int action);
const lmb_prop_info *lmb_movie_prop(const lmb_movie *movie, int prop);
const lmb_shot_info *lmb_movie_shot(const lmb_movie *movie, int shot);

/* Where a role, or the middle of a crowd, is at that time. */
lmb_spot lmb_movie_spot(const lmb_movie *movie, int role, double seconds);

#endif

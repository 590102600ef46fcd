/* A movie is a script made into a function from time to a scene. docs/movies.md has the language.
 *
 * Loading checks everything, so that nothing after it fails, and only titles allocate. */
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

/* Lays that moment's fade and titles over a picture of premultiplied sRGB with alpha, top row
 * first. On zeros, it leaves a layer. Returns whether there was anything to lay. */
bool lmb_movie_overlay(lmb_movie *movie, double seconds, uint8_t *rgba, int width, int height);

/* A hash of all that decides that moment's picture, but its size. It asks for the scene. */
uint64_t lmb_movie_stamp(lmb_movie *movie, double seconds);

/* Writes `count` pairs of left and right, from -1 to 1, at LMB_SOUND_RATE. A sample depends on its
 * number alone. Any thread may call this, while another asks for scenes. */
void lmb_movie_mix(const lmb_movie *movie, int64_t first_sample, int count, float *stereo);

/* About how loud a mark gets between two times of the movie, for drawing its waveform. */
float lmb_movie_sound_peak(const lmb_movie *movie, int mark, double from_seconds,
                           double to_seconds);

/* Takes a time as a script spells it. Returns the length of the cue's name that it starts with, or
 * 0 for plain seconds, and gives the number that follows. */
size_t lmb_split_time(const lmb_movie *movie, const char *text, double *offset_seconds);

/* The seconds that such a time stands for. */
double lmb_movie_time(const lmb_movie *movie, const char *text);

const lmb_movie_info *lmb_movie_describe(const lmb_movie *movie);

/* Indices must be in range. */
const lmb_role_info *lmb_movie_role(const lmb_movie *movie, int role);
const lmb_action_info *lmb_movie_action(const lmb_movie *movie, int role, int action);
const lmb_prop_info *lmb_movie_prop(const lmb_movie *movie, int prop);
const lmb_shot_info *lmb_movie_shot(const lmb_movie *movie, int shot);
const lmb_mark_info *lmb_movie_mark(const lmb_movie *movie, int mark); /* in order of time */

/* Roles share a model, which holds the clips of them all. These are one role's. */
const lmb_clip *lmb_movie_clip(const lmb_movie *movie, int role, int clip);

/* Where a role, or the middle of a crowd, is at that time. */
lmb_spot lmb_movie_spot(const lmb_movie *movie, int role, double seconds);

#endif

/* A hash of all that decides a frame, so that one on the disk can be told to be out of date. It is
 * of what is shown, and not of the script's text, so an edit spares the frames that it leaves
 * alone. */
#ifndef LMB_MOVIE_STAMP_H
#define LMB_MOVIE_STAMP_H

#include "movie/parts.h"

/* Once the movie is read, takes in what is the same in every frame. */
void lmb_stamp_stage(lmb_movie *movie);

/* `scene` is the movie's at that time. */
uint64_t lmb_stamp(const lmb_movie *movie, const lmb_scene *scene, double seconds);

#endif

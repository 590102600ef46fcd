/* Cameras that stand, follow, circle or go through keys, and the cuts between them. */
#ifndef LMB_MOVIE_CAMERAS_H
#define LMB_MOVIE_CAMERAS_H

#include "movie/parts.h"

bool lmb_read_cameras(lmb_movie *movie, const lmb_reading *reading);

lmb_camera lmb_camera_at(const lmb_movie *movie, double seconds);

/* The movie's finish, with the lens of the camera that films at that time. */
lmb_finish lmb_finish_at(const lmb_movie *movie, const lmb_camera *camera, double seconds);

#endif

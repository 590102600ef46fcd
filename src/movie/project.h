/* A ModelEditor project is the models and route scripts in the folder of an empty .meproj file. */
#ifndef LMB_MOVIE_PROJECT_H
#define LMB_MOVIE_PROJECT_H

#include "movie/parts.h"

/* Sets the reading's text to the script that the project stands for. */
bool lmb_read_project(lmb_movie *movie, lmb_reading *reading);

#endif

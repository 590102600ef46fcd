/* The built-in sounds, made of noise and sine waves. */
#ifndef LMB_MOVIE_SYNTHESIS_H
#define LMB_MOVIE_SYNTHESIS_H

#include "movie/recording.h"

/* `name` is one of lmb_built_in_sounds. False if memory runs out. */
bool lmb_synthesise(const char *name, lmb_recording *recording);

#endif

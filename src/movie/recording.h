/* A sound, decoded. */
#ifndef LMB_MOVIE_RECORDING_H
#define LMB_MOVIE_RECORDING_H

#include "movie/types.h"

typedef struct lmb_recording {
    int16_t *samples; /* left and right in turn, at LMB_SOUND_RATE; from lmb_allocate() */
    int64_t count;    /* of pairs; above 0 */
} lmb_recording;

bool lmb_read_recording(const char *path, lmb_recording *recording, lmb_error *error);

/* One of zeros is allowed. */
void lmb_recording_release(lmb_recording *recording);

#endif

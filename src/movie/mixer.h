/* Adding a movie's sounds up. */
#ifndef LMB_MOVIE_MIXER_H
#define LMB_MOVIE_MIXER_H

#include "movie/parts.h"

static inline int64_t lmb_sample_at(double seconds) {
    return llround(seconds * LMB_SOUND_RATE);
}

/* As lmb_movie_mix(). */
void lmb_mix_sounds(const lmb_sound *sounds, int sound_count, int64_t first_sample, int count,
                    float *stereo);

/* The loudest of a few samples between two times. */
float lmb_sound_peak(const lmb_sound *sound, double from_seconds, double to_seconds);

#endif

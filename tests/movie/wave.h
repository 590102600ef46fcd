#ifndef LMB_TESTS_MOVIE_WAVE_H
#define LMB_TESTS_MOVIE_WAVE_H

/* A scratch WAV file of one channel, all of whose samples are 0.5. */
void write_wave(const char *name, int rate, int sample_count);

#endif

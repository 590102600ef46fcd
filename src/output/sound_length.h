/* ffmpeg plays as much of a WAV, AIFF, MP3 or Ogg file as there is, and says nothing. */
#ifndef LMB_OUTPUT_SOUND_LENGTH_H
#define LMB_OUTPUT_SOUND_LENGTH_H

#include <stdbool.h>
#include <stddef.h>

/* Whether a regular file of that size says itself that there should be more of it. */
bool lmb_sound_is_cut_short(const char *path, size_t size);

#endif

/* Decoding a sound file, which ffmpeg does. */
#ifndef LMB_OUTPUT_SOUND_FILE_H
#define LMB_OUTPUT_SOUND_FILE_H

#include "base/buffer.h"

/* Gives at least one pair of left and right, as int16_t at that rate. No other file is opened, so a
 * playlist is refused. The buffer is the caller's to release, also on failure. */
bool lmb_read_sound(const char *path, int rate, int most_seconds, lmb_buffer *samples,
                    lmb_error *error);

#endif

/* Plays a movie's sound, and tells how far it has come, so that the picture can keep to it. */
#ifndef LMB_EDITOR_SPEAKER_H
#define LMB_EDITOR_SPEAKER_H

#include "movie/movie.h"

typedef struct editor_speaker editor_speaker;

/* Opens the system's usual device, which is silent until it is told to play. Returns NULL on
 * failure, with a cause that lasts until the next call. */
editor_speaker *speaker_open(const char **cause);
void speaker_close(editor_speaker *speaker); /* NULL is allowed */

/* Plays on from that time. The movie must last until the next call, or until it is closed. */
void speaker_play(editor_speaker *speaker, const lmb_movie *movie, double seconds);

/* The movie's time of what is being heard. */
double speaker_seconds(const editor_speaker *speaker);

#endif

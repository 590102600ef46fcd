/* An ffmpeg process that turns raw frames into a draft of a film. */
#ifndef LMB_OUTPUT_FFMPEG_H
#define LMB_OUTPUT_FFMPEG_H

#include "base/file.h"

#include <sys/types.h>

typedef struct lmb_ffmpeg {
    lmb_draft draft;
    pid_t process;
    int frames, messages; /* pipes to its standard input and from its standard error, or -1 */
    size_t frame_size;
    char said[256]; /* the start of its messages */
} lmb_ffmpeg;

typedef struct lmb_ffmpeg_desc {
    const char *path;
    int width, height;
    float frame_rate;
    int sample_count; /* the first frames of a GIF, which only choose its colours */
} lmb_ffmpeg_desc;

/* After success, the last call must be lmb_ffmpeg_finish() or lmb_ffmpeg_abandon(). */
bool lmb_ffmpeg_start(lmb_ffmpeg *ffmpeg, const lmb_ffmpeg_desc *desc, lmb_error *error);

/* These two block for as long as ffmpeg takes, and need SIGPIPE to be blocked. The second ends the
 * film, and succeeds if ffmpeg did. */
bool lmb_ffmpeg_write(lmb_ffmpeg *ffmpeg, const uint8_t *rgba, lmb_error *error);
bool lmb_ffmpeg_drain(lmb_ffmpeg *ffmpeg, lmb_error *error);

/* Makes those two return. It is the one call that another thread may make meanwhile. */
void lmb_ffmpeg_kill(const lmb_ffmpeg *ffmpeg);

/* Puts a drained film in its place. */
bool lmb_ffmpeg_finish(lmb_ffmpeg *ffmpeg, lmb_error *error);

void lmb_ffmpeg_abandon(lmb_ffmpeg *ffmpeg);

#endif

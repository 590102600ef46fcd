/* An ffmpeg process that turns raw frames and sound into a draft of a film. */
#ifndef LMB_OUTPUT_FFMPEG_H
#define LMB_OUTPUT_FFMPEG_H

#include "base/file.h"
#include "output/process.h"

typedef struct lmb_ffmpeg {
    lmb_draft draft;
    lmb_process process;
    size_t frame_size;
} lmb_ffmpeg;

typedef struct lmb_ffmpeg_desc {
    const char *path;
    int width, height;
    float frame_rate;
    int sample_count; /* the first frames of a GIF, which only choose its colours */
    int sound_rate;   /* 0 for a silent film */
} lmb_ffmpeg_desc;

/* After success, the last call must be lmb_ffmpeg_finish() or lmb_ffmpeg_abandon(). */
bool lmb_ffmpeg_start(lmb_ffmpeg *ffmpeg, const lmb_ffmpeg_desc *desc, lmb_error *error);

/* These two block for as long as ffmpeg takes, and need SIGPIPE to be blocked. The second ends the
 * film, and succeeds if ffmpeg did. */
bool lmb_ffmpeg_write(lmb_ffmpeg *ffmpeg, const uint8_t *rgba, lmb_error *error);
bool lmb_ffmpeg_drain(lmb_ffmpeg *ffmpeg, lmb_error *error);

/* For a thread of their own, since ffmpeg reads sound and frames in an order of its choosing. The
 * first blocks likewise, and fails only if ffmpeg has ended, which the calls above report. */
bool lmb_ffmpeg_write_sound(const lmb_ffmpeg *ffmpeg, const float *stereo, int count);
void lmb_ffmpeg_end_sound(lmb_ffmpeg *ffmpeg);

/* Makes all of those return. Any thread may call it meanwhile. */
void lmb_ffmpeg_kill(const lmb_ffmpeg *ffmpeg);

/* Puts a drained film in its place. */
bool lmb_ffmpeg_finish(lmb_ffmpeg *ffmpeg, lmb_error *error);

void lmb_ffmpeg_abandon(lmb_ffmpeg *ffmpeg);

#endif

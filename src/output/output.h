/* Writes pictures as a still, as numbered frames, or as a film. It knows nothing of OpenGL. */
#ifndef LMB_OUTPUT_OUTPUT_H
#define LMB_OUTPUT_OUTPUT_H

#include "output/name.h"

enum {
    LMB_MAX_PICTURE_SIDE = 8192
};

typedef struct lmb_output_desc {
    const char *path;
    int width, height;
    float frame_rate;
    int first_frame, frame_count; /* a still is the first frame alone */

    /* Fills in sRGB pixels of four bytes, top row first; the fourth byte is ignored. A GIF asks for
     * some frames twice, since it chooses its colours from a sample before it starts. */
    bool (*draw)(void *context, int frame, uint8_t *rgba, lmb_error *error);

    /* Called after each picture, and ten times a second while waiting, with the share that is done.
     * Returning false cancels. May be NULL. */
    bool (*proceed)(void *context, float done);

    void *context; /* passed to all the functions, which but for `mix` run on the calling thread */

    /* Writes `count` pairs of left and right. Sample 0 goes with frame 0. It is called on another
     * thread, and only for .mp4 and .webm. NULL leaves the film silent. */
    void (*mix)(void *context, int64_t first_sample, int count, float *stereo);
    int sound_rate;

    /* What to mark a PNG with, for lmb_png_describe() to find. May be NULL. */
    uint64_t (*stamp)(void *context, int frame);
} lmb_output_desc;

/* Draws each frame while another thread encodes the one before. On failure, a file that was there
 * stays as it was and no part of a new one is left; numbered frames that were finished are kept. */
bool lmb_output_write(const lmb_output_desc *desc, lmb_error *error);

#endif

/* What an output's name says: its kind, and where the number of a frame goes. */
#ifndef LMB_OUTPUT_NAME_H
#define LMB_OUTPUT_NAME_H

#include "base/file.h"

typedef enum lmb_output_kind {
    LMB_OUTPUT_UNKNOWN,
    LMB_OUTPUT_STILL,  /* .png */
    LMB_OUTPUT_FRAMES, /* .png, with %d or such as %04d in the file's name */
    LMB_OUTPUT_MP4,
    LMB_OUTPUT_WEBM,
    LMB_OUTPUT_GIF
} lmb_output_kind;

lmb_output_kind lmb_output_kind_of(const char *path);

/* Puts the number in place of the name's first %d or %0Nd. All else is copied, other percent signs
 * too. Returns false if the result is too long. */
bool lmb_output_frame_path(const char *pattern, int frame, char path[LMB_MAX_PATH]);

#endif

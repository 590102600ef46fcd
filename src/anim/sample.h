#ifndef LMB_ANIM_SAMPLE_H
#define LMB_ANIM_SAMPLE_H

#include "model/clip.h"

/* The pose of a clip that is not retargeted, on its own skeleton. `seconds` is within the clip. */
void lmb_sample_rows(const lmb_clip *clip, lmb_isa isa, float seconds, lmb_row *rows);

#endif

/* Range reduction: each bundle gets a base in the middle of its motion, so that only the small
 * offsets from it are left to quantise. */
#ifndef LMB_COOK_CLIP_FRAMES_H
#define LMB_COOK_CLIP_FRAMES_H

#include "cook/clip_work.h"

/* Fills in the work's poses, frames and bundles. */
bool lmb_make_frames(lmb_clip_work *work);

#endif

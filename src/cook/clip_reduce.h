/* Keyframe reduction. Listed frames start as one for every key of every track. This drops those
 * that the line between their neighbours passes close enough to, by Ramer-Douglas-Peucker: split at
 * the worst frame until none is too far off. */
#ifndef LMB_COOK_CLIP_REDUCE_H
#define LMB_COOK_CLIP_REDUCE_H

#include "cook/clip_work.h"

/* Shortens `work->frames`, which lists every frame on entry. */
bool lmb_reduce_keyframes(lmb_clip_work *work);

#endif

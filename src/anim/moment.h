/* From a time to the frames around it. model/clip.h describes the data. */
#ifndef LMB_ANIM_MOMENT_H
#define LMB_ANIM_MOMENT_H

#include "anim/kernels.h"

/* `seconds` is from 0 to the clip's length. */
void lmb_locate_moment(const lmb_clip *clip, float seconds, lmb_moment *moment);

#endif

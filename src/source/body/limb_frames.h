#ifndef LMB_SOURCE_BODY_LIMB_FRAMES_H
#define LMB_SOURCE_BODY_LIMB_FRAMES_H

#include "source/body/frames.h"

/* Finds the frames of the legs, the arms and the fingers. Those of the trunk are found already. */
void lmb_find_limb_frames(lmb_frames *frames);

#endif

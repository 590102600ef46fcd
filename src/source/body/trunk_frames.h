#ifndef LMB_SOURCE_BODY_TRUNK_FRAMES_H
#define LMB_SOURCE_BODY_TRUNK_FRAMES_H

#include "source/body/frames.h"

/* Finds the frames of the hips, the spine, the head and the collarbones. Returns whether the figure
 * was seen standing, so that they rest on more than the shape of the skeleton. */
bool lmb_find_trunk_frames(lmb_frames *frames);

#endif

/* Adds a crowd to a frame: culls it, sorts it by LOD, and makes a batch for each level
 * and part. */
#ifndef LMB_RENDER_CROWD_H
#define LMB_RENDER_CROWD_H

#include "render/frame.h"

bool lmb_frame_add_crowd(lmb_frame *frame, lmb_resident *resident, const lmb_crowd *crowd);

#endif

#ifndef LMB_SOURCE_MANNEQUIN_CLIPS_H
#define LMB_SOURCE_MANNEQUIN_CLIPS_H

#include "source/source.h"

/* How fast the ground passes under the clips that stay on the spot, in metres per second. */
#define LMB_MANNEQUIN_WALK_SPEED 1.25F
#define LMB_MANNEQUIN_RUN_SPEED 3.3F

/* Adds idle, walk, run and wave to a source that has the mannequin's joints. */
bool lmb_mannequin_add_clips(lmb_source *source);

#endif

#ifndef LMB_SOURCE_MANNEQUIN_CLIPS_H
#define LMB_SOURCE_MANNEQUIN_CLIPS_H

#include "source/source.h"

/* Adds idle, walk, run and wave to a source that has the mannequin's joints. */
bool lmb_mannequin_add_clips(lmb_source *source);

#endif

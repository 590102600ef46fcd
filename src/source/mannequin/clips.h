#ifndef LMB_SOURCE_MANNEQUIN_CLIPS_H
#define LMB_SOURCE_MANNEQUIN_CLIPS_H

#include "source/source.h"

/* Each adds to a source that has the mannequin's joints: idle, walk, run and wave; and the rest. */
bool lmb_mannequin_add_clips(lmb_source *source);
bool lmb_mannequin_add_game_clips(lmb_source *source);

#endif

#ifndef LMB_SOURCE_EDIT_RESAMPLE_H
#define LMB_SOURCE_EDIT_RESAMPLE_H

#include "source/source.h"

/* Gives each track that moves a linear key at each frame. Steps stay steps, and clips keep their
 * lengths. A rate that makes too many keys is refused before anything changes. */
bool lmb_resample_clips(lmb_source *source, float frame_rate);

#endif

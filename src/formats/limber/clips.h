/* Packed frames back to tracks, by playing them. Keyed tracks are copied as they are. */
#ifndef LMB_FORMATS_LIMBER_CLIPS_H
#define LMB_FORMATS_LIMBER_CLIPS_H

#include "source/source.h"

bool lmb_uncook_clips(lmb_source *source, const lmb_model *model, lmb_arena *scratch);

#endif

#ifndef LMB_SOURCE_EDIT_SCALE_H
#define LMB_SOURCE_EDIT_SCALE_H

#include "source/source.h"

/* Multiplies every length: the vertices, the bones and the clips. No joint gains a scale, which
 * engines would pass on to whatever is attached. */
bool lmb_scale_lengths(lmb_source *source, float factor, lmb_arena *scratch);

#endif

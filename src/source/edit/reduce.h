#ifndef LMB_SOURCE_EDIT_REDUCE_H
#define LMB_SOURCE_EDIT_REDUCE_H

#include "source/source.h"

/* Drops keys from every clip, while no vertex moves further than `metres` at any key. Cubic curves
 * keep theirs, unless they stand still. */
bool lmb_reduce_keys(lmb_source *source, float metres, lmb_arena *scratch);

#endif

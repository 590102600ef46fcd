#ifndef LMB_SOURCE_EDIT_IN_PLACE_H
#define LMB_SOURCE_EDIT_IN_PLACE_H

#include "source/edit/travel.h"

/* Takes the travel out of a clip. The hips keep their sway, their height and their turning. */
bool lmb_keep_in_place(lmb_source *source, const lmb_trunk *trunk, lmb_source_clip *clip,
                       lmb_arena *scratch);

#endif

#ifndef LMB_SOURCE_EDIT_RECENTER_H
#define LMB_SOURCE_EDIT_RECENTER_H

#include "source/edit/travel.h"

/* Moves and turns a whole clip over the ground, so that it starts where the character rests and
 * faces as the character does. */
bool lmb_recenter_clip(lmb_source *source, const lmb_trunk *trunk, lmb_source_clip *clip,
                       lmb_arena *scratch);

#endif

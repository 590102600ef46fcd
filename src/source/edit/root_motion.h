#ifndef LMB_SOURCE_EDIT_ROOT_MOTION_H
#define LMB_SOURCE_EDIT_ROOT_MOTION_H

#include "source/edit/travel.h"

/* Moves the hips' travel to the topmost bone above them, or to a new one called "root". Every other
 * joint goes where it went before. */
bool lmb_move_travel_to_root(lmb_source *source, const lmb_trunk *trunk, lmb_source_clip *clip,
                             lmb_arena *scratch);

#endif

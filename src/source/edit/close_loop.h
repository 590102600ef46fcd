#ifndef LMB_SOURCE_EDIT_CLOSE_LOOP_H
#define LMB_SOURCE_EDIT_CLOSE_LOOP_H

#include "source/edit/travel.h"

/* Makes a clip end as it starts, and at the same speed, and marks it as a loop. Its first pose
 * stays. A clip that is under way at both ends keeps its travel, as does one with root motion. */
bool lmb_close_loop(lmb_source *source, const lmb_trunk *trunk, lmb_source_clip *clip,
                    lmb_arena *scratch);

#endif

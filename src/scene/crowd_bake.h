/* The clips that a crowd preview plays, which are all that need baking for it. */
#ifndef LMB_SCENE_CROWD_BAKE_H
#define LMB_SCENE_CROWD_BAKE_H

#include "limber/crowd.h"

enum {
    LMB_MOST_MIXED_CLIPS = 12
};

/* Bakes `clip` alone. With none, it bakes a mix for that many members to fade between: clips that
 * loop, if there is a choice of them; or else those that move; or else any. No error is measured.
 * Returns NULL on failure. */
lmb_bake *lmb_bake_for_crowd(const lmb_model *model, const lmb_clip *clip, int member_count,
                             lmb_bake_desc desc, lmb_error *error);

#endif

/* Whether a file's clips are for the character's own skeleton, or need retargeting. */
#ifndef LMB_SOURCE_RETARGET_SAME_SKELETON_H
#define LMB_SOURCE_RETARGET_SAME_SKELETON_H

#include "source/body/body.h"

/* The bodies need only be identified, in both. */

static inline bool lmb_can_retarget(const lmb_body *from, const lmb_body *to) {
    return lmb_kind_of(from) == lmb_kind_of(to) && lmb_kind_of(to) != LMB_BODY_NONE &&
           (!to->animal || from->animal->leg_count == to->animal->leg_count);
}

/* Clips that cannot be retargeted are copied too, if enough of their joints' names match. Fails
 * only for lack of memory. */
bool lmb_would_copy_by_name(lmb_arena *scratch, const lmb_body *own, const lmb_body *other,
                            bool *would);

#endif

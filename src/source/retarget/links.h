/* Which bones of one rig lead which of another. */
#ifndef LMB_SOURCE_RETARGET_LINKS_H
#define LMB_SOURCE_RETARGET_LINKS_H

#include "source/retarget/rig.h"

/* A bone rotates as its leader does, or a `share` of the way from that to the next. */
typedef struct lmb_link {
    int leader; /* -1 for a bone that rests on its parent */
    int next;
    float share;
} lmb_link;

/* Returns a link for each bone of `to`, or NULL for lack of memory. The rigs are of one kind, with
 * as many legs. `partners` gives each joint of `from` the joint of `to` that has its name, or -1.
 */
lmb_link *lmb_link_rigs(lmb_arena *arena, const lmb_rig *from, const lmb_rig *to,
                        const int *partners);

#endif

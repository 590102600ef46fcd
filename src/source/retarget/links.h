/* Which bones of one rig lead which of another. */
#ifndef LMB_SOURCE_RETARGET_LINKS_H
#define LMB_SOURCE_RETARGET_LINKS_H

#include "model/chain_match.h"
#include "source/retarget/rig.h"

/* Returns a link for each bone of `to`, or NULL for lack of memory. The rigs are of one kind, with
 * as many legs. `partners` gives each joint of `from` the joint of `to` that has its name, or -1.
 */
lmb_link *lmb_link_rigs(lmb_arena *arena, const lmb_rig *from, const lmb_rig *to,
                        const int *partners);

#endif

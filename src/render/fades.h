/* Exact fades in a crowd. A pass of its own poses each bind once, where the skinning shader would
 * walk up the skeleton for every weight of every vertex. */
#ifndef LMB_RENDER_FADES_H
#define LMB_RENDER_FADES_H

#include "render/frame.h"

/* How many members one palette has room for. */
int lmb_most_fading_members(const lmb_batch_skin *baked);

/* Has the frame fill a palette for some of its instances, one after another, and writes the skin
 * that reads it. */
bool lmb_frame_add_fades(lmb_frame *frame, const lmb_batch_skin *baked, int first_instance,
                         int count, lmb_batch_skin *faded);

#endif

/* Rounds the offsets to whole steps, and bit-packs them as model/clip.h describes. */
#ifndef LMB_COOK_CLIP_PACK_H
#define LMB_COOK_CLIP_PACK_H

#include "cook/clip_work.h"

/* Replaces what `data` holds, and fills in the record's layout. A `segment_shift` below 0 is
 * chosen, and written back. */
bool lmb_pack_clip(const lmb_clip_work *work, int *segment_shift, lmb_clip_record *record,
                   lmb_buffer *data);

#endif

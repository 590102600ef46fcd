/* Moving one clip between two paired skeletons. */
#ifndef LMB_SOURCE_TRANSFER_H
#define LMB_SOURCE_TRANSFER_H

#include "source/pairing.h"

/* Gives `copy`, a clip of `into`, the tracks that do what `clip` does in `from`. Each key and each
 * step through the hierarchy is taken from `allowance`, and it is an error if that runs out. */
bool lmb_transfer_clip(lmb_source *into, const lmb_source *from, const lmb_pairing *pairing,
                       const lmb_source_clip *clip, lmb_source_clip *copy, int64_t *allowance);

#endif

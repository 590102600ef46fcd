#ifndef LMB_SOURCE_RETARGET_RECORD_H
#define LMB_SOURCE_RETARGET_RECORD_H

#include "source/retarget/rig.h"

/* Fails if the clips of a source are too long, all together, to be retargeted. */
bool lmb_check_retarget_size(const lmb_source *from, const lmb_source *to);

/* Plays `given`, a clip of the source of `from`, on `to`, and adds the tracks of the result to
 * `clip`. That is a clip of `source`, which `to` was measured on. */
bool lmb_retarget_clip(const lmb_rig *from, const lmb_source_clip *given, const lmb_rig *to,
                       lmb_source *source, lmb_source_clip *clip);

#endif

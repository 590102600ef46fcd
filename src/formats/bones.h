/* For formats whose nodes need not say whether they are bones. */
#ifndef LMB_FORMATS_BONES_H
#define LMB_FORMATS_BONES_H

#include "source/source.h"

/* Makes a bone of each joint that a clip moves, but for scenery. */
void lmb_mark_moving_bones(lmb_source *source);

/* Fails for a source with no face, no clip and fewer than two bones. */
bool lmb_require_faces_or_skeleton(const lmb_source *source);

#endif

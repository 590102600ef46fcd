#ifndef LMB_SOURCE_EDIT_MIRROR_H
#define LMB_SOURCE_EDIT_MIRROR_H

#include "source/source.h"

/* Exchanges left and right in a clip: in its joints, its morphs and the names of its events. */
bool lmb_mirror_clip(lmb_source *source, lmb_source_clip *clip, lmb_arena *scratch);

#endif

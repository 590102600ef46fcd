#ifndef LMB_SOURCE_EDIT_RETIME_H
#define LMB_SOURCE_EDIT_RETIME_H

#include "source/source.h"

/* Makes a clip play `speed` times as fast. It keeps its keys, so its frame rate changes too. */
bool lmb_retime_clip(lmb_source *source, lmb_source_clip *clip, float speed);

#endif

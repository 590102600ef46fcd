#ifndef LMB_SOURCE_EDIT_CUT_H
#define LMB_SOURCE_EDIT_CUT_H

#include "source/source.h"

/* Adds a clip that is the same as another, to be edited apart from it. NULL on failure. */
lmb_source_clip *lmb_copy_clip(lmb_source *source, int clip, const char *name);

/* Keeps those seconds of a clip, which lie within it. Its curves keep their kind and their keys. */
bool lmb_cut_clip(lmb_source *source, lmb_source_clip *clip, float from, float to);

#endif

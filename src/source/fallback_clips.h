/* A fallback clip is one that a character offers in case none of its files has one of that name, as
 * the mannequin offers "jump". It never changes what a file's clip is called or numbered: the
 * fallbacks stay at the end of the list, and each gives way to a clip with its name. So adding
 * fallbacks to a built-in figure breaks no program. */
#ifndef LMB_SOURCE_FALLBACK_CLIPS_H
#define LMB_SOURCE_FALLBACK_CLIPS_H

#include "source/source.h"

/* Moves the clips from `first_new` on before the fallbacks, and returns where they then begin. */
int lmb_keep_fallbacks_last(lmb_source *source, int first_new);

void lmb_drop_replaced_fallbacks(lmb_source *source);

#endif

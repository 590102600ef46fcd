/* The lists of a source are all that an edit writes into. What they point to can be shared. */
#ifndef LMB_SOURCE_LISTS_H
#define LMB_SOURCE_LISTS_H

#include "source/source.h"

/* Gives a view its own copy of every list, so that it can be edited like any source. */
bool lmb_source_unshare_lists(lmb_source *view);

#endif

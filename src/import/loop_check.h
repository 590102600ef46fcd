#ifndef LMB_IMPORT_LOOP_CHECK_H
#define LMB_IMPORT_LOOP_CHECK_H

#include "source/source.h"

/* Warns of each clip of the source's model that seems meant to loop, and would jump at the seam.
 * Fails only for lack of memory. */
bool lmb_check_loops(const lmb_source *source, const lmb_model *model);

#endif

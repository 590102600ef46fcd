#ifndef LMB_SOURCE_EDIT_MAX_WEIGHTS_H
#define LMB_SOURCE_EDIT_MAX_WEIGHTS_H

#include "source/source.h"

/* Keeps each vertex's `most` heaviest weights, and warns of how far that moves the skin in the
 * clips. It writes that distance too, in metres. */
bool lmb_limit_weights(lmb_source *source, int most, lmb_arena *scratch, float *error_metres);

#endif

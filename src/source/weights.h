#ifndef LMB_SOURCE_WEIGHTS_H
#define LMB_SOURCE_WEIGHTS_H

#include "source/source.h"

/* Four weights stored as bytes can be off by this much with nothing wrong. */
#define LMB_HARMLESS_WEIGHT_ERROR 0.02

/* Makes a skinned mesh's weights positive, unique, heaviest first and of sum 1. Vertices that have
 * none get a bind of their own to the mesh's joint, which must exist if there are any. Afterwards
 * the mesh hangs on no joint. */
bool lmb_repair_weights(lmb_source *source, lmb_source_mesh *mesh, lmb_arena *scratch);

int lmb_count_unweighted_vertices(const lmb_source_mesh *mesh);

#endif

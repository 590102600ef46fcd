#ifndef LMB_SOURCE_HIERARCHY_H
#define LMB_SOURCE_HIERARCHY_H

#include "source/source.h"

/* The joints' indices in depth-first order, or NULL. Fails on a cycle. */
const int *lmb_source_walk_joints(const lmb_source *source, lmb_arena *scratch);

/* Puts the joints in depth-first order, siblings as they were, and drops the scenery that nothing
 * depends on. Meshes and tracks follow. Fails on a cycle. */
bool lmb_source_order_joints(lmb_source *source, lmb_arena *scratch);

#endif

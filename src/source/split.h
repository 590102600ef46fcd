#ifndef LMB_SOURCE_SPLIT_H
#define LMB_SOURCE_SPLIT_H

#include "source/source.h"

/* Adds a copy of each of these vertices after the mesh's own, with its weights and its morphs. The
 * triangles and the tangents are left to the caller. */
bool lmb_copy_vertices(lmb_source *source, lmb_source_mesh *mesh, const uint32_t *vertices,
                       int count, lmb_arena *scratch);

#endif

/* Normals and tangents, where a file has none or has broken ones. */
#ifndef LMB_SOURCE_SURFACE_H
#define LMB_SOURCE_SURFACE_H

#include "source/source.h"

/* Gives every vertex a unit normal. New ones are smooth, across texture seams too. */
bool lmb_repair_normals(lmb_source *source, lmb_source_mesh *mesh, lmb_arena *scratch);

/* Gives every vertex a unit tangent with a sign of 1 or -1. New ones follow the uvs. */
bool lmb_repair_tangents(lmb_source *source, lmb_source_mesh *mesh, lmb_arena *scratch);

#endif

/* Tangents as in MikkTSpace (Mikkelsen, "Simulation of Wrinkled Surfaces Revisited"), which normal
 * maps are baked for. */
#ifndef LMB_SOURCE_TANGENTS_H
#define LMB_SOURCE_TANGENTS_H

#include "source/source.h"

/* Makes the tangents that a mesh with unit normals lacks, and mends the others. A vertex whose
 * triangles need different ones, as on the seam of a mirrored texture, is split. */
bool lmb_repair_tangents(lmb_source *source, lmb_source_mesh *mesh, lmb_arena *scratch);

#endif

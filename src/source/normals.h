/* Normals, where a file has none or has broken ones. */
#ifndef LMB_SOURCE_NORMALS_H
#define LMB_SOURCE_NORMALS_H

#include "source/source.h"

/* Gives every vertex a unit normal. New ones are smooth, across texture seams too. */
bool lmb_repair_normals(lmb_source *source, lmb_source_mesh *mesh, lmb_arena *scratch);

#endif

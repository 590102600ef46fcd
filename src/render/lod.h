/* Levels of detail (LODs), for crowds. */
#ifndef LMB_RENDER_LOD_H
#define LMB_RENDER_LOD_H

#include "render/resident.h"

/* Fills in the `lods` of a resident that has a mesh. The first is the model as it is, and each
 * later one allows twice the error of the one before. */
bool lmb_resident_make_lods(lmb_resident *resident);

#endif

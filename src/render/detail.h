/* Levels of detail, for crowds. */
#ifndef LMB_RENDER_DETAIL_H
#define LMB_RENDER_DETAIL_H

#include "render/resident.h"

/* Fills in the `details` of a resident that has a mesh. The first is the model as it is, and each
 * later one allows twice the error of the one before. */
bool lmb_resident_simplify(lmb_resident *resident);

#endif

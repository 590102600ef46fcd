/* A pose for simplifying a mesh in. At rest a limb is a straight tube, whose elbow looks as if it
 * could be left out. */
#ifndef LMB_RENDER_FLEXING_H
#define LMB_RENDER_FLEXING_H

#include "base/arena.h"
#include "limber/model.h"

/* Writes where the vertices are with every joint that the clips turn both bent and twisted. */
bool lmb_flexed_positions(const lmb_model *model, lmb_vec3 *positions, lmb_arena *scratch);

#endif

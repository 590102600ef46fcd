/* A pose for simplifying a mesh in. At rest a limb is a straight tube, whose elbow looks as if it
 * could be left out. */
#ifndef LMB_RENDER_LOD_POSE_H
#define LMB_RENDER_LOD_POSE_H

#include "base/arena.h"
#include "limber/model.h"

/* Writes where the vertices are with every joint that the clips rotate both bent and twisted. */
bool lmb_lod_pose_positions(const lmb_model *model, lmb_vec3 *positions, lmb_arena *scratch);

#endif

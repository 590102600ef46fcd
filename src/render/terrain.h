/* Terrain is a grid whose outermost ring is stretched to the horizon. Its shadow is not in the
 * shadow map, which it would make coarse: a texture says how high the shade lies at each place. */
#ifndef LMB_RENDER_TERRAIN_H
#define LMB_RENDER_TERRAIN_H

#include "render/frame.h"

bool lmb_frame_add_terrain(lmb_frame *frame);

#endif

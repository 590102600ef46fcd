/* Adds a figure's meshes to a frame. */
#ifndef LMB_RENDER_FIGURE_H
#define LMB_RENDER_FIGURE_H

#include "render/frame.h"

bool lmb_frame_add_mesh(lmb_frame *frame, const lmb_resident *resident, const lmb_figure *figure);

#endif

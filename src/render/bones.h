/* Adds a figure's skeleton to a frame: a ball at each joint, and a spindle from it to each child.
 */
#ifndef LMB_RENDER_BONES_H
#define LMB_RENDER_BONES_H

#include "render/frame.h"

void lmb_frame_add_bones(lmb_frame *frame, const lmb_resident *resident, const lmb_figure *figure);

#endif

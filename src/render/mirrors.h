/* A mirror is a hole in the picture, marked in the stencil, through which the frame's batches are
 * drawn again from behind the glass. */
#ifndef LMB_RENDER_MIRRORS_H
#define LMB_RENDER_MIRRORS_H

#include "render/frame.h"

void lmb_frame_add_mirrors(lmb_frame *frame);

/* It follows the solid pass. */
bool lmb_frame_draw_mirrors(lmb_frame *frame);

/* Whether the camera may see any of a ball, directly or in a mirror. */
bool lmb_frame_sees(const lmb_frame *frame, lmb_vec3 center, float radius);

#endif

/* The sky is a cube around the eye, behind everything else. */
#ifndef LMB_RENDER_SKY_H
#define LMB_RENDER_SKY_H

#include "render/frame.h"

/* It follows the solid pass. */
bool lmb_frame_draw_sky(lmb_frame *frame);

#endif

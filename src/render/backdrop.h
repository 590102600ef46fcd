/* The last step of a picture. Only where there may be meshes or shadows does it pay for them. */
#ifndef LMB_RENDER_BACKDROP_H
#define LMB_RENDER_BACKDROP_H

#include "render/frame.h"

/* Into the framebuffer that is bound, with a vertex array bound. */
bool lmb_frame_draw_backdrop(lmb_frame *frame, const lmb_render_target *meshes);

#endif

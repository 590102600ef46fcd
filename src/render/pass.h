/* Draws the batches of one pass. */
#ifndef LMB_RENDER_PASS_H
#define LMB_RENDER_PASS_H

#include "render/frame.h"

/* Into the framebuffer that is bound, with a vertex array bound. */
bool lmb_frame_draw_pass(lmb_frame *frame, lmb_pass pass);

/* The shadow pass, as seen from a lamp instead of the sun. */
bool lmb_frame_draw_casters(lmb_frame *frame, const lmb_lens *lens);

#endif

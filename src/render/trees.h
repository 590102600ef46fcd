/* Trees are cut-outs, in one batch for each picture that they wear. */
#ifndef LMB_RENDER_TREES_H
#define LMB_RENDER_TREES_H

#include "render/frame.h"

bool lmb_frame_add_trees(lmb_frame *frame);

#endif

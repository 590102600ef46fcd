#ifndef LMB_ANIM_ROOT_MOTION_H
#define LMB_ANIM_ROOT_MOTION_H

#include "anim/span.h"
#include "limber/ground.h"

/* lmb_root_movement() over a span, with arguments that are known to be right. */
lmb_movement lmb_root_motion_over(lmb_pose *scratch, const lmb_clip *clip, const lmb_span *span,
                                  lmb_root root);

#endif

#ifndef LMB_ANIM_ROOT_MOTION_H
#define LMB_ANIM_ROOT_MOTION_H

#include "anim/span.h"
#include "limber/ground.h"

/* lmb_root_movement() over a span, with arguments that are known to be right. */
lmb_movement lmb_root_motion_over(lmb_pose *scratch, const lmb_clip *clip, const lmb_span *span,
                                  lmb_root root);

/* Puts the root over its place at rest, facing as it does. The root is known to be right. */
void lmb_pose_hold_in_place(lmb_pose *pose, lmb_root root);

#endif

#ifndef LMB_ANIM_SAMPLE_H
#define LMB_ANIM_SAMPLE_H

#include "anim/needed.h"
#include "limber/pose.h"
#include "model/clip.h"

/* The pose of a clip that is not retargeted, on its own skeleton. `seconds` is within the clip. */
void lmb_sample_rows(const lmb_clip *clip, lmb_isa isa, float seconds, lmb_row *rows);

/* lmb_pose_sample(), for some of the joints, at a time within the clip. */
void lmb_sample_needed(lmb_pose *pose, const lmb_clip *clip, float seconds,
                       const lmb_lane_bits *needed);

#endif

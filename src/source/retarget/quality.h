/* How well a retargeted clip meets the floor. */
#ifndef LMB_SOURCE_RETARGET_QUALITY_H
#define LMB_SOURCE_RETARGET_QUALITY_H

#include "source/retarget/goals.h"

/* Start one as zeros. */
typedef struct lmb_quality_meter {
    lmb_clip_quality worst;
    lmb_vec3 before[LMB_MAX_FEET][2]; /* each foot's two points, in the last frame */
    lmb_vec3 slid[LMB_MAX_FEET];      /* since it came down */
} lmb_quality_meter;

/* Takes the finished poses, in order, each with the height of its lowest point. */
void lmb_meter_pose(lmb_quality_meter *meter, const lmb_goals *goals, int frame, lmb_rig_pose pose,
                    float lowest);

#endif

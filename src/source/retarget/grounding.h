/* A body of other proportions that only copies rotations sinks, floats and misses. Grounding mends
 * one frame, by its goal. */
#ifndef LMB_SOURCE_RETARGET_GROUNDING_H
#define LMB_SOURCE_RETARGET_GROUNDING_H

#include "source/retarget/goals.h"

/* Returns the height of the lowest point of the result. */
float lmb_ground_pose(const lmb_goals *goals, const lmb_frame_goal *goal, lmb_rig_pose pose);

#endif

/* The exact poses of a clip, from its curves. Those of a long clip would take many times the memory
 * of its keys, so they are held a window at a time. */
#ifndef LMB_COOK_CLIP_POSES_H
#define LMB_COOK_CLIP_POSES_H

#include "cook/clip_work.h"

enum {
    LMB_POSE_LOOK_BACK = 16 /* going back by no more times than this samples nothing again */
};

/* Makes `work->poses`, for the times that the work has. */
bool lmb_prepare_exact_poses(lmb_clip_work *work);

/* The pose at `work->times[time]`, which holds until the next call. Ask in rising order. */
const lmb_row *lmb_exact_pose(const lmb_clip_work *work, int time);

#endif

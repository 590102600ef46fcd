/* Error feedback down the hierarchy. Each joint is rounded so as to take back the error that its
 * parent's rounding has left. An error then moves only the bones down to the next joint that turns,
 * rather than the whole limb, so the steps can be coarser. */
#ifndef LMB_COOK_CLIP_FEEDBACK_H
#define LMB_COOK_CLIP_FEEDBACK_H

#include "cook/clip_work.h"

/* Decides whether the clip gets feedback, and if so finds its joints' uncorrected reaches. */
bool lmb_prepare_feedback(lmb_clip_work *work);

/* Fills in the bundles' corrected offsets, for their steps and for segments of this length. */
void lmb_feed_back_errors(const lmb_clip_work *work, uint32_t segment_shift);

#endif

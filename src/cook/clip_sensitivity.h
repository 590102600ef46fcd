/* How far the skin moves for a small change in each track: the norm of the Jacobian, estimated from
 * above. It only guides the choice of quantisation steps, since the error is then measured. */
#ifndef LMB_COOK_CLIP_SENSITIVITY_H
#define LMB_COOK_CLIP_SENSITIVITY_H

#include "cook/clip_work.h"

/* Makes `work->joints`, with their sensitivities, shells and chain lengths. */
bool lmb_find_sensitivities(lmb_clip_work *work);

/* In the source's units, for a unit of translation, scale or weight, or for a radian. */
float lmb_sensitivity(const lmb_clip_work *work, lmb_channel channel, int target);

#endif

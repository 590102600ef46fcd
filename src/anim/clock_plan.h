/* From a clock's state to a plan. */
#ifndef LMB_ANIM_CLOCK_PLAN_H
#define LMB_ANIM_CLOCK_PLAN_H

#include "anim/clock.h"

/* Adds what a layer plays, `seconds_ahead` of now. With `covers_all`, the layer is opaque and
 * nothing comes before it. With `is_whole_pose`, all later layers will follow. One layer always
 * fits an empty plan, with room for two more operations.
 */
void lmb_plan_layer(lmb_plan *plan, const lmb_clock *clock, const lmb_layer *layer, bool covers_all,
                    bool is_whole_pose, float seconds_ahead);

#endif

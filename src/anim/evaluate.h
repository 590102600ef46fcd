/* The one evaluator: it runs a plan, whichever clock wrote it. */
#ifndef LMB_ANIM_EVALUATE_H
#define LMB_ANIM_EVALUATE_H

#include "anim/plan.h"
#include "anim/root_path.h"

/* What the evaluator works in. The poses are overwritten. */
typedef struct lmb_workspace {
    lmb_pose *sample;
    lmb_pose *layer, *spare; /* for a plan with layers */
    lmb_root_paths *paths;   /* for a plan that takes out root motion */
} lmb_workspace;

/* Every clip, mask and pose is of the skeleton of `pose`. A plan that does not start by overwriting
 * the pose carries on from what is in it. */
void lmb_evaluate(const lmb_plan *plan, const lmb_workspace *work, lmb_pose *pose);

#endif

/* Two humanoids whose bones are as long as each other's are one skeleton, saved in two ways: under
 * other names, along other axes, or at another frame. Then the motion can come through unchanged,
 * with nothing estimated. */
#ifndef LMB_SOURCE_RETARGET_TWIN_H
#define LMB_SOURCE_RETARGET_TWIN_H

#include "source/body/body.h"

/* False if the user has given either a neutral pose, which aligning them would overrule. */
bool lmb_are_twins(const lmb_body *a, const lmb_body *b);

/* Corrects the frames of `body`, so that its standard pose is that of its twin. */
void lmb_align_with_twin(lmb_body *body, const lmb_body *twin);

#endif

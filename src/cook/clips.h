/* Finds the coarsest quantisation that keeps each clip within the tolerance. */
#ifndef LMB_COOK_CLIPS_H
#define LMB_COOK_CLIPS_H

#include "cook/cooking.h"

bool lmb_cook_clips(lmb_cooking *cooking);

#endif

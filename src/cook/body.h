/* What the skeleton is, and when each clip has its feet on the ground. */
#ifndef LMB_COOK_BODY_H
#define LMB_COOK_BODY_H

#include "cook/cooking.h"

/* Needs the skeleton and the clips. */
bool lmb_cook_body(lmb_cooking *cooking);

#endif

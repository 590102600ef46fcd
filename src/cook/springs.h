#ifndef LMB_COOK_SPRINGS_H
#define LMB_COOK_SPRINGS_H

#include "cook/cooking.h"

bool lmb_cook_springs(lmb_cooking *cooking);

#endif

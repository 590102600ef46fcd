#ifndef LMB_COOK_MIRROR_H
#define LMB_COOK_MIRROR_H

#include "cook/cooking.h"

/* Stores how the skeleton is mirrored. It follows the events. */
bool lmb_cook_mirror(lmb_cooking *cooking);

#endif

/* Cuts each morph into patches: one for each tile of vertices that it moves. */
#ifndef LMB_COOK_MORPHS_H
#define LMB_COOK_MORPHS_H

#include "cook/cooking.h"

bool lmb_cook_morphs(lmb_cooking *cooking);

#endif

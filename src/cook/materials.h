/* Materials, and the textures that they use and that were found. */
#ifndef LMB_COOK_MATERIALS_H
#define LMB_COOK_MATERIALS_H

#include "cook/cooking.h"

bool lmb_cook_materials(lmb_cooking *cooking);

#endif

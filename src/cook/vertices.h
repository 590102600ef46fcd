/* Sorts each mesh's vertices by the binds that move them, and cuts them into blocks. */
#ifndef LMB_COOK_VERTICES_H
#define LMB_COOK_VERTICES_H

#include "cook/cooking.h"

bool lmb_cook_vertices(lmb_cooking *cooking);

#endif

/* Meshes, parts and indices, renumbered for the sorted vertices. */
#ifndef LMB_COOK_TRIANGLES_H
#define LMB_COOK_TRIANGLES_H

#include "cook/cooking.h"

bool lmb_cook_triangles(lmb_cooking *cooking);

#endif

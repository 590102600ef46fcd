/* The size of the figure, and the box of skin that each joint moves. A skinned vertex is a weighted
 * mean of points in those boxes, so they bound both a pose and the error in one. */
#ifndef LMB_COOK_BOUNDS_H
#define LMB_COOK_BOUNDS_H

#include "cook/cooking.h"

bool lmb_cook_bounds(lmb_cooking *cooking);

#endif

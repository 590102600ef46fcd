/* The joints, the rest pose, and the binds that the meshes share. */
#ifndef LMB_COOK_SKELETON_H
#define LMB_COOK_SKELETON_H

#include "cook/cooking.h"

bool lmb_cook_skeleton(lmb_cooking *cooking);
bool lmb_cook_binds(lmb_cooking *cooking);

#endif

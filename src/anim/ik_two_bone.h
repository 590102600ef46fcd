#ifndef LMB_ANIM_IK_TWO_BONE_H
#define LMB_ANIM_IK_TWO_BONE_H

#include "anim/kernels.h"
#include "limber/ik.h"

/* lmb_ik_two_bone() on the same limb of several poses of one model, which is quicker than one by
 * one and gives the same bits. There are 1 to LMB_ROW_LANES, and their targets stand in for the
 * desc's. With `is_relative`, those are offsets from where the end is. */
bool lmb_reach_two_bones(const lmb_ik_two_bone_desc *desc, bool is_relative,
                         const lmb_reach *reaches, int count);

#endif

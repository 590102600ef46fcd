#ifndef LMB_ANIM_MASK_H
#define LMB_ANIM_MASK_H

#include "anim/needed.h"
#include "limber/blend.h"

struct lmb_mask {
    const lmb_skeleton *skeleton;
    lmb_lane_bits *shown;   /* where the weight is above 0 */
    lmb_lane_bits *exposed; /* where it is below 1, so that the layers beneath still show */
    lmb_row rows[];         /* the weights: a row for each group, as in needed.h */
};

/* No mask fits every skeleton. */
static inline bool lmb_mask_fits(const lmb_mask *mask, const lmb_skeleton *skeleton) {
    return !mask || lmb_skeletons_match(mask->skeleton, skeleton);
}

static inline float lmb_mask_weight(const lmb_mask *mask, int joint) {
    return mask ? mask->rows[joint / LMB_ROW_LANES].lanes[joint % LMB_ROW_LANES] : 1;
}

/* An lmb_mask_entry, by indices that are in range or -1. */
void lmb_mask_apply(lmb_mask *mask, int joint, int morph, float weight);

#endif

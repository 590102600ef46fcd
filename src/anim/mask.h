#ifndef LMB_ANIM_MASK_H
#define LMB_ANIM_MASK_H

#include "limber/blend.h"
#include "model/skeleton.h"

struct lmb_mask {
    const lmb_skeleton *skeleton;
    lmb_row rows[]; /* one for each group of joints, and then the morphs' */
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

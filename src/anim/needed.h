/* The joints and morphs of a pose that some work is needed for.
 *
 * It is an array with an item for each of lmb_all_groups(), and a bit for each lane. NULL stands
 * for all. What is left out may be written or not, so it is unspecified afterwards, and may not
 * even be finite. */
#ifndef LMB_ANIM_NEEDED_H
#define LMB_ANIM_NEEDED_H

#include "model/skeleton.h"

typedef uint16_t lmb_lane_bits;

/* A group's first row in a pose. */
static inline int lmb_group_row(const lmb_skeleton *skeleton, int group) {
    return group +
           (group < skeleton->group_count ? group : skeleton->group_count) * (LMB_GROUP_ROWS - 1);
}

static inline unsigned lmb_needed_lanes(const lmb_lane_bits *needed, int group) {
    return needed ? needed[group] : (1U << LMB_ROW_LANES) - 1;
}

#endif

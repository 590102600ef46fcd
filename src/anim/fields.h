/* Finding a bundle's fields in a clip's frames, as model/clip.h lays them out. */
#ifndef LMB_ANIM_FIELDS_H
#define LMB_ANIM_FIELDS_H

#include "model/clip.h"

#include <string.h>

static inline uint32_t lmb_bundle_field_count(const lmb_bundle *bundle) {
    return (uint32_t)(lmb_count_lanes(bundle->masks[0]) + lmb_count_lanes(bundle->masks[1]) +
                      lmb_count_lanes(bundle->masks[2]));
}

/* A place in the list of a clip's bundles. */
typedef struct lmb_bundle_cursor {
    const lmb_bundle *bundle, *end;
    const uint8_t *base;
    uint32_t field; /* the bundle's first */
} lmb_bundle_cursor;

static inline lmb_bundle_cursor lmb_first_bundle(const lmb_clip *clip) {
    return (lmb_bundle_cursor){clip->bundles, clip->bundles + clip->record->bundle_count,
                               clip->bases, 0};
}

static inline bool lmb_is_at_bundle(const lmb_bundle_cursor *at, int row) {
    return at->bundle < at->end && at->bundle->row == row;
}

/* Moves past the bundles before `row`, and returns whether one starts there. */
static inline bool lmb_seek_bundle(const lmb_clip *clip, lmb_bundle_cursor *at, int row) {
    for (; at->bundle < at->end && at->bundle->row < row; at->bundle++) {
        at->base += lmb_base_bytes(lmb_row_channel(clip->skeleton, at->bundle->row));
        at->field += lmb_bundle_field_count(at->bundle);
    }
    return lmb_is_at_bundle(at, row);
}

/* Where a field starts is the sum of the widths before it. They are added eight at a time: none is
 * over 24, so their sum fits the top byte of the product. */
static inline size_t lmb_sum_widths(const uint8_t *widths, uint32_t count) {
    const uint64_t ones = 0x0101010101010101;
    size_t sum = 0;
    for (uint32_t taken = 0; count > 0; count -= taken, widths += taken) {
        uint64_t eight;
        memcpy(&eight, widths, sizeof eight);
        taken = count < 8 ? count : 8;
        sum += (size_t)((eight << 8 * (8 - taken)) * ones >> 56);
    }
    return sum;
}

#endif

#ifndef LMB_BASE_ROW_H
#define LMB_BASE_ROW_H

#if defined(_MSC_VER) && !defined(__POPCNT__) && defined(__AVX2__)
#include <intrin.h>
#endif

enum {
    LMB_ROW_LANES = 16
};

/* One component of 16 joints, vertices or morphs, side by side: a cache line. */
typedef struct lmb_row {
    _Alignas(64) float lanes[LMB_ROW_LANES];
} lmb_row;

/* A loop along a row that is meant to vectorise. GCC would unroll it first, and then not see how.
 */
#ifdef __GNUC__
#define LMB_FOR_EACH_LANE(lane)                                                                    \
    _Pragma("GCC unroll 4") for (int(lane) = 0; (lane) < LMB_ROW_LANES; (lane)++)
#else
#define LMB_FOR_EACH_LANE(lane) for (int(lane) = 0; (lane) < LMB_ROW_LANES; (lane)++)
#endif

/* How many rows one component of `count` things takes. */
static inline int lmb_rows_for(int count) {
    return (count + LMB_ROW_LANES - 1) / LMB_ROW_LANES;
}

/* How many lanes a mask of a row has set. */
static inline int lmb_count_lanes(unsigned mask) {
#ifdef __POPCNT__
    return __builtin_popcount(mask);
#elif defined(_MSC_VER) && defined(__AVX2__)
    return (int)__popcnt(mask);
#else
    mask -= mask >> 1 & 0x5555;
    mask = (mask & 0x3333) + (mask >> 2 & 0x3333);
    mask = (mask + (mask >> 4)) & 0x0F0F;
    return (int)((mask + (mask >> 8)) & 0x1F);
#endif
}

#endif

/* A value that changes over time, given by keys. */
#ifndef LMB_BASE_CURVE_H
#define LMB_BASE_CURVE_H

#include "limber/base.h"

/* What a curve drives. */
typedef enum lmb_channel {
    LMB_CHANNEL_TRANSLATION,
    LMB_CHANNEL_ROTATION,
    LMB_CHANNEL_SCALE,
    LMB_CHANNEL_MORPH_WEIGHT
} lmb_channel;

/* As in glTF. */
typedef enum lmb_interpolation {
    LMB_INTERPOLATION_LINEAR, /* rotations by slerp, the shorter way round */
    LMB_INTERPOLATION_STEP,
    LMB_INTERPOLATION_CUBIC /* Hermite: each key is an in-tangent, a value and an out-tangent */
} lmb_interpolation;

/* Holds its first value before the first key, and its last after the last. */
typedef struct lmb_curve {
    lmb_channel channel;
    lmb_interpolation interpolation;
    int key_count;       /* at least 1 */
    const float *times;  /* never falling; two keys at one time are a jump, and the later wins */
    const float *values; /* lmb_curve_key_floats() for each key; tangents are per second */
} lmb_curve;

/* Floats in one value. */
static inline int lmb_channel_width(lmb_channel channel) {
    return channel == LMB_CHANNEL_ROTATION ? 4 : channel == LMB_CHANNEL_MORPH_WEIGHT ? 1 : 3;
}

static inline int lmb_curve_key_floats(const lmb_curve *curve) {
    const int values = curve->interpolation == LMB_INTERPOLATION_CUBIC ? 3 : 1;
    return values * lmb_channel_width(curve->channel);
}

/* A key's value, without its tangents. */
static inline const float *lmb_curve_key(const lmb_curve *curve, int key) {
    const bool has_tangents = curve->interpolation == LMB_INTERPOLATION_CUBIC;
    return curve->values + (size_t)key * (size_t)lmb_curve_key_floats(curve) +
           (has_tangents ? lmb_channel_width(curve->channel) : 0);
}

/* The last of `count` times that is not after `seconds`, or else the first. It has no branch that
 * depends on the time, so that seeking costs no more than playing. */
static inline int lmb_find_key(const float *times, int count, float seconds) {
    int key = 0;
    for (int left = count; left > 1; left -= left / 2) {
        key += left / 2 & -(times[key + left / 2] <= seconds);
    }
    return key;
}

/* Returns how many different times there are, which it leaves at the front, in order. */
int lmb_sort_times(float *times, int count);

/* Writes the value at a time. Rotations come out normalised. */
void lmb_curve_evaluate(const lmb_curve *curve, float seconds, float value[4]);

/* The same for times that only rise, with no search: `key` starts at 0 and keeps the place. */
void lmb_curve_advance(const lmb_curve *curve, float seconds, int *key, float value[4]);

#endif

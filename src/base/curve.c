#include "base/curve.h"

#include "base/maths.h"

#include <stdlib.h>

static lmb_quat load_quat(const float *value) {
    return (lmb_quat){value[0], value[1], value[2], value[3]};
}

static void store_quat(lmb_quat rotation, float value[4]) {
    value[0] = rotation.x;
    value[1] = rotation.y;
    value[2] = rotation.z;
    value[3] = rotation.w;
}

static void hermite(const float *from, const float *to, int width, float span, float t,
                    float value[4]) {
    const float *out_tangent = from + width;
    const float *in_tangent = to - width;
    const float ease = t * t * (3 - 2 * t);
    const float leaving = span * t * (1 - t) * (1 - t);
    const float arriving = span * t * t * (t - 1);
    for (int i = 0; i < width; i++) {
        value[i] =
            lmb_lerp(from[i], to[i], ease) + leaving * out_tangent[i] + arriving * in_tangent[i];
    }
}

/* `key` is the last one at or before the time, or else the first. */
static void evaluate_from(const lmb_curve *curve, int key, float seconds, float value[4]) {
    const int width = lmb_channel_width(curve->channel);
    const float *from = lmb_curve_key(curve, key);
    const bool holds = key + 1 == curve->key_count || !(seconds > curve->times[key]) ||
                       curve->interpolation == LMB_INTERPOLATION_STEP;
    if (holds) {
        for (int i = 0; i < width; i++) {
            value[i] = from[i];
        }
    } else {
        const float *to = lmb_curve_key(curve, key + 1);
        const float span = curve->times[key + 1] - curve->times[key];
        const float t = (seconds - curve->times[key]) / span;
        if (curve->interpolation == LMB_INTERPOLATION_CUBIC) {
            hermite(from, to, width, span, t, value);
        } else if (width == 4) {
            store_quat(lmb_quat_slerp(load_quat(from), load_quat(to), t), value);
        } else {
            for (int i = 0; i < width; i++) {
                value[i] = lmb_lerp(from[i], to[i], t);
            }
        }
    }
    if (width == 4) {
        store_quat(lmb_quat_normalize(load_quat(value)), value);
    }
}

void lmb_curve_evaluate(const lmb_curve *curve, float seconds, float value[4]) {
    evaluate_from(curve, lmb_find_key(curve->times, curve->key_count, seconds), seconds, value);
}

void lmb_curve_advance(const lmb_curve *curve, float seconds, int *key, float value[4]) {
    while (*key + 1 < curve->key_count && curve->times[*key + 1] <= seconds) {
        ++*key;
    }
    evaluate_from(curve, *key, seconds, value);
}

static int compare_times(const void *left, const void *right) {
    const float a = *(const float *)left;
    const float b = *(const float *)right;
    return (a > b) - (a < b);
}

int lmb_sort_times(float *times, int count) {
    qsort(times, (size_t)count, sizeof *times, compare_times);
    int unique = 0;
    for (int i = 0; i < count; i++) {
        if (unique == 0 || times[i] != times[unique - 1]) {
            times[unique++] = times[i];
        }
    }
    return unique;
}

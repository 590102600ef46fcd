/* A <sampler>: a few numbers that change together over time. */
#ifndef LMB_FORMATS_COLLADA_CURVE_H
#define LMB_FORMATS_COLLADA_CURVE_H

#include "formats/collada/arrays.h"

/* How a curve goes from a key to the next. */
typedef enum dae_segment {
    DAE_LINEAR,
    DAE_STEP,
    DAE_BEZIER, /* its tangents are the control points */
    DAE_HERMITE /* its tangents are three times the way to them */
} dae_segment;

/* Holds its first value before the first key, and its last after the last. */
typedef struct dae_curve {
    int key_count, width;
    float *times;        /* never falling */
    const float *values; /* `width` for each key, all finite */
    uint8_t *segments;   /* a dae_segment for each key */
    dae_accessor in_tangents, out_tangents;
    bool can_jump;
    bool is_approximate; /* it has a kind of segment that is played as linear */
    bool repeats;        /* beyond its ends, which is not played */
} dae_curve;

bool lmb_dae_read_curve(dae_document *dae, const dae_element *sampler, dae_curve *curve);

/* Writes the `width` numbers. At a jump, `just_before` picks the value that it leaves. A curve that
 * `is_matrix` turns by slerp between keys, where its numbers one by one would shrink it. */
void lmb_dae_evaluate(const dae_curve *curve, float seconds, bool just_before, bool is_matrix,
                      float *values);

#endif

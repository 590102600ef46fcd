/* One animated number, as the artist keyed it. */
#ifndef LMB_FORMATS_FBX_CURVE_H
#define LMB_FORMATS_FBX_CURVE_H

#include "formats/fbx/scene.h"

/* How a curve goes from a key to the next. */
typedef enum fbx_segment {
    FBX_LINEAR,
    FBX_CUBIC,
    FBX_HOLD,     /* keeps this key's value */
    FBX_HOLD_NEXT /* takes the next key's value at once; lmb_fbx_extend_curve() leaves none */
} fbx_segment;

/* The weight is how much of the segment's time the tangent reaches over. */
typedef struct fbx_tangent {
    float slope, weight;
} fbx_tangent;

#define FBX_EVEN_WEIGHT (1.0F / 3)

typedef struct fbx_key {
    double seconds; /* from the take's start, and never falling */
    float value;
    fbx_segment segment;
    fbx_tangent in, out;
} fbx_key;

typedef struct fbx_curve {
    int key_count;
    fbx_key *keys;
    int place; /* where the last evaluation was */
} fbx_curve;

/* Reads the keys of an AnimationCurve, or of a Channel of FBX 6. */
bool lmb_fbx_read_keys(const fbx_scene *scene, const fbx_record *record, double start_ticks,
                       lmb_arena *arena, fbx_curve *curve);

/* Adds the keys that the record's extrapolation implies from time 0 to `seconds`. A curve that
 * never changes is left with one key. */
bool lmb_fbx_extend_curve(const fbx_scene *scene, const fbx_record *record, double seconds,
                          lmb_arena *arena, fbx_curve *curve);

/* The value of a curve that has keys, at times that never fall from one call to the next. */
double lmb_fbx_curve_value(fbx_curve *curve, double seconds);

#endif

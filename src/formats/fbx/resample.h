/* From layers of curves on single numbers to linear tracks, with a key at every frame and wherever
 * a curve has one. */
#ifndef LMB_FORMATS_FBX_RESAMPLE_H
#define LMB_FORMATS_FBX_RESAMPLE_H

#include "formats/fbx/scene.h"

/* The curves of one property: three for a vector, and else only the first. */
typedef struct fbx_curve_set {
    const fbx_record *curves[3]; /* NULL for a number that is not animated */
    double defaults[3];          /* such a number's value; NaN leaves the object's own */
} fbx_curve_set;

typedef enum fbx_blend_mode {
    FBX_ADD,
    FBX_REPLACE,
    FBX_MIX
} fbx_blend_mode;

typedef struct fbx_layer {
    fbx_blend_mode mode;
    bool composes_rotations; /* as rotations, rather than angle by angle */
    bool multiplies_scales;
    fbx_curve_set weight; /* in percent */
} fbx_layer;

/* What one layer does to one property. */
typedef struct fbx_driver {
    const fbx_layer *layer;
    int placing; /* an fbx_placing; 0 for a blend channel */
    fbx_curve_set values;
    struct fbx_driver *next;
} fbx_driver;

/* A node or a blend channel, with its drivers from the lowest layer up. */
typedef struct fbx_target {
    const struct fbx_node *node; /* one of these two is NULL */
    const struct fbx_channel *channel;
    int driver_count;
    fbx_driver *first_driver, *last_driver;
    struct fbx_target *next;
} fbx_target;

typedef struct fbx_take {
    const fbx_record *record;
    double start_ticks, seconds;
    lmb_source_clip *clip;
    const float *shared_times; /* where every target that moves is sampled too, in order */
    int shared_time_count;
} fbx_take;

/* Adds the tracks of a list of targets to the take's clip. */
bool lmb_fbx_resample(fbx_scene *scene, fbx_take take, const fbx_target *targets);

/* Counts keys that are about to be made against the limits. */
bool lmb_fbx_count_keys(fbx_scene *scene, const fbx_record *place, int64_t count);

#endif

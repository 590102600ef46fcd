/* The keys of an animation's channel: those that the original saved, and those to be written. */
#ifndef LMB_FORMATS_GLTF_WRITE_SAMPLERS_H
#define LMB_FORMATS_GLTF_WRITE_SAMPLERS_H

#include "formats/gltf/clips.h"
#include "formats/gltf/write/output.h"

/* One curve, or any number of single numbers, and the form of the accessor that they go into. */
typedef struct glb_sampler {
    const lmb_curve *curves;
    int count;
    int width;
    bool has_booleans;
} glb_sampler;

static inline glb_sampler lmb_glb_sampler_of(const lmb_curve *curves, int count) {
    return (glb_sampler){curves, count, lmb_channel_width(curves->channel), false};
}

/* Fills in an object from the keys that lmb_glb_make_keys() made of the sampler's curves. */
bool lmb_glb_write_sampler(glb_output *output, const lmb_curve *keys, const glb_sampler *sampler,
                           lmb_dom *json);

typedef struct glb_saved_keys {
    lmb_interpolation interpolation;
    int key_count;
    const float *times, *values;
    int value_floats; /* for one key, without its tangents */
    int width;        /* of the accessor's elements */
    bool has_booleans;
} glb_saved_keys;

bool lmb_glb_read_saved_keys(glb_output *output, lmb_json animation, lmb_json channel,
                             glb_saved_keys *keys);

/* Whether the keys are just these curves, and are such as glTF allows. */
bool lmb_glb_keys_match(const glb_saved_keys *keys, const lmb_curve *curves, int count);

/* For a channel that the source has no tracks for: whether scaling or rotating the character
 * changes its values, and its curves after that and after the clip's cut. */
bool lmb_glb_edits_move(const glb_output *output, const gltf_target *target);
bool lmb_glb_follow_edits(glb_output *output, const lmb_source_clip *clip,
                          const gltf_target *target, const glb_saved_keys *keys,
                          glb_sampler *sampler);

#endif

#include "formats/gltf/write/samplers.h"

#include "base/maths.h"
#include "formats/gltf/accessors.h"
#include "formats/gltf/write/scene.h"
#include "source/evaluate.h"

#include <string.h>

static const char *const INTERPOLATIONS[] = {GLTF_INTERPOLATION_NAMES, NULL};

static int values_per_key(lmb_interpolation interpolation) {
    return interpolation == LMB_INTERPOLATION_CUBIC ? 3 : 1;
}

bool lmb_glb_write_sampler(glb_output *output, const lmb_curve *keys, const glb_sampler *sampler,
                           lmb_dom *json) {
    const int count =
        keys->key_count * sampler->count * lmb_curve_key_floats(keys) / sampler->width;
    glb_array array = {keys->values, count, sampler->width, GLTF_FLOAT, GLB_USE_KEYS, false};
    if (sampler->has_booleans) {
        uint8_t *booleans = lmb_glb_room(output, (size_t)count, 1);
        for (int i = 0; booleans && i < count; i++) {
            booleans[i] = keys->values[i] != 0;
        }
        array.data = booleans;
        array.component = GLTF_UINT8;
    }
    const int times = lmb_glb_accessor(
        output, (glb_array){keys->times, keys->key_count, 1, GLTF_FLOAT, GLB_USE_KEYS, true});
    const int values = lmb_glb_accessor(output, array);
    lmb_dom_put_number(json, "input", times);
    lmb_dom_put_number(json, "output", values);
    lmb_dom_put_string(
        json, "interpolation",
        INTERPOLATIONS[sampler->has_booleans ? LMB_INTERPOLATION_STEP : keys->interpolation]);
    return times >= 0 && values >= 0;
}

/* ---- The original's keys ---- */

static bool read_floats(gltf_document *gltf, lmb_json sampler, const char *name, gltf_array *array,
                        const float **values) {
    int index = 0;
    *values = lmb_gltf_required_index(gltf, sampler, name, gltf->accessors, &index) &&
                      lmb_gltf_read_accessor(gltf, gltf->scratch, index, 1, 16, array)
                  ? lmb_gltf_floats(gltf, array)
                  : NULL;
    return *values != NULL;
}

/* Reading has checked the times, but only the values that became tracks. */
bool lmb_glb_read_saved_keys(glb_output *output, lmb_json animation, lmb_json channel,
                             glb_saved_keys *keys) {
    gltf_document *gltf = output->original;
    const lmb_json samplers = lmb_json_member(animation, "samplers");
    int index = 0;
    if (!lmb_gltf_required_index(gltf, channel, "sampler", samplers, &index)) {
        return false;
    }
    const lmb_json sampler = lmb_json_item(samplers, index);
    int interpolation = LMB_INTERPOLATION_LINEAR;
    gltf_array times;
    gltf_array values;
    if (!lmb_gltf_word(gltf, sampler, "interpolation", INTERPOLATIONS, &interpolation) ||
        !read_floats(gltf, sampler, "input", &times, &keys->times) ||
        !read_floats(gltf, sampler, "output", &values, &keys->values)) {
        return false;
    }
    keys->interpolation = (lmb_interpolation)interpolation;
    keys->key_count = times.count;
    keys->width = values.width;
    keys->has_booleans = values.component == GLTF_UINT8 && !values.is_normalized &&
                         values.width == 1 && keys->interpolation == LMB_INTERPOLATION_STEP;
    const int64_t needed = (int64_t)times.count * values_per_key(keys->interpolation);
    keys->value_floats = (int)(values.count / needed) * values.width;
    return (values.count > 0 && values.count % needed == 0) ||
           lmb_gltf_damaged(gltf, sampler, "its %d values do not suit its %d keys", values.count,
                            times.count);
}

static bool curve_matches(const glb_saved_keys *keys, const lmb_curve *curve, int place) {
    const size_t width = (size_t)lmb_channel_width(curve->channel);
    const int each = values_per_key(keys->interpolation);
    bool same = curve->interpolation == keys->interpolation &&
                curve->key_count == keys->key_count &&
                memcmp(curve->times, keys->times, (size_t)keys->key_count * sizeof(float)) == 0;
    for (int i = 0; same && i < each * keys->key_count; i++) {
        const float *saved =
            keys->values + (size_t)i * (size_t)keys->value_floats + (size_t)place * width;
        const float *value = curve->values + (size_t)i * width;
        same = curve->channel == LMB_CHANNEL_ROTATION && i % each == each / 2
                   ? lmb_glb_rotations_match(*(const lmb_quat *)saved, *(const lmb_quat *)value)
                   : memcmp(saved, value, width * sizeof(float)) == 0;
    }
    return same;
}

bool lmb_glb_keys_match(const glb_saved_keys *keys, const lmb_curve *curves, int count) {
    bool same = keys->times[0] >= 0 &&
                keys->value_floats == count * lmb_channel_width(curves->channel) &&
                (keys->key_count > 1 || keys->interpolation != LMB_INTERPOLATION_CUBIC);
    for (int i = 1; same && i < keys->key_count; i++) {
        same = keys->times[i] > keys->times[i - 1];
    }
    for (int i = 0; same && i < count; i++) {
        same = curve_matches(keys, &curves[i], i);
    }
    return same;
}

/* ---- Following edits ---- */

bool lmb_glb_edits_move(const glb_output *output, const gltf_target *target) {
    return target->node >= 0 && target->channel <= LMB_CHANNEL_ROTATION &&
           (lmb_glb_is_rotated(output, target->node) ||
            (target->channel == LMB_CHANNEL_TRANSLATION && output->source->scaled_by != 1));
}

/* Both are linear, so they hold for tangents too. */
static void move_value(const glb_output *output, const gltf_target *target, float *value) {
    lmb_transform transform = LMB_TRANSFORM_IDENTITY;
    const size_t size = (size_t)lmb_channel_width(target->channel) * sizeof(float);
    memcpy(lmb_transform_channel(&transform, target->channel), value, size);
    transform = lmb_glb_move_transform(output, target->node, transform);
    memcpy(value, lmb_transform_channel(&transform, target->channel), size);
}

bool lmb_glb_follow_edits(glb_output *output, const lmb_source_clip *clip,
                          const gltf_target *target, const glb_saved_keys *keys,
                          glb_sampler *sampler) {
    const bool is_transform = target->node >= 0 && target->channel != LMB_CHANNEL_MORPH_WEIGHT;
    const lmb_channel channel = is_transform ? target->channel : LMB_CHANNEL_MORPH_WEIGHT;
    const size_t width = (size_t)lmb_channel_width(channel);
    const int count = keys->value_floats / (int)width;
    const size_t each = (size_t)values_per_key(keys->interpolation);
    const size_t value_count = each * (size_t)keys->key_count;
    lmb_curve *curves = LMB_NEW(output->arena, lmb_curve, count);
    float *times = LMB_NEW(output->arena, float, keys->key_count);
    float *values = lmb_glb_room(output, value_count, (size_t)keys->value_floats * sizeof(float));
    if (!curves || !times || !values) {
        return false;
    }
    for (int i = 0; i < keys->key_count; i++) {
        times[i] = (keys->times[i] - clip->origin_seconds) / clip->origin_speed;
    }
    for (int c = 0; c < count; c++) {
        curves[c] = (lmb_curve){channel, keys->interpolation, keys->key_count, times, values};
        for (size_t i = 0; i < value_count; i++, values += width) {
            const float *saved = keys->values + i * (size_t)keys->value_floats + (size_t)c * width;
            for (size_t k = 0; k < width; k++) {
                values[k] = saved[k] * (i % each == each / 2 ? 1 : clip->origin_speed);
            }
            if (is_transform) {
                move_value(output, target, values);
            }
        }
    }
    *sampler = (glb_sampler){curves, count, keys->width, keys->has_booleans};
    return true;
}

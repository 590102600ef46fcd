#include "formats/collada/curve.h"

#include "base/assert.h"
#include "base/maths.h"
#include "formats/bezier.h"
#include "formats/scanner.h"

#include <string.h>

/* ---- Reading ---- */

static bool fits(const dae_curve *curve, const dae_accessor *tangents) {
    return tangents->count >= curve->key_count &&
           (tangents->stride == curve->width || tangents->stride == 2 * curve->width);
}

/* Blender calls baked keys BEZIER, and gives them no tangents. */
static dae_segment segment_named(dae_curve *curve, lmb_text name) {
    const bool has_tangents = fits(curve, &curve->in_tangents) && fits(curve, &curve->out_tangents);
    if (lmb_text_is(name, "STEP")) {
        return DAE_STEP;
    }
    if (lmb_text_is(name, "BEZIER")) {
        curve->is_approximate |= !has_tangents && curve->out_tangents.count > 0;
        return has_tangents ? DAE_BEZIER : DAE_LINEAR;
    }
    if (has_tangents && (lmb_text_is(name, "HERMITE") || lmb_text_is(name, "CARDINAL"))) {
        return DAE_HERMITE;
    }
    curve->is_approximate |= !lmb_text_is(name, "LINEAR");
    return DAE_LINEAR;
}

static bool fill_keys(dae_document *dae, const dae_accessor *times, const dae_accessor *segments,
                      dae_curve *curve) {
    curve->times = LMB_NEW(dae->scratch, float, curve->key_count);
    curve->segments = LMB_NEW(dae->scratch, uint8_t, curve->key_count);
    if (!curve->times || !curve->segments) {
        return false;
    }
    for (int i = 0; i < curve->key_count; i++) {
        curve->times[i] = times->floats[i * times->stride];
        if (!isfinite(curve->times[i]) || (i > 0 && curve->times[i] < curve->times[i - 1])) {
            return lmb_dae_damaged(dae, times->source,
                                   "has a time, number %d, that is not finite or comes too early",
                                   i);
        }
        if (segments->count > 0) { /* one name may stand for all */
            const int named = lmb_min_int(i, segments->count - 1);
            curve->segments[i] =
                (uint8_t)segment_named(curve, segments->names[named * segments->stride]);
        }
        curve->can_jump |=
            curve->segments[i] == DAE_STEP || (i > 0 && curve->times[i] == curve->times[i - 1]);
    }
    return true;
}

static bool goes_on(dae_document *dae, const dae_element *times, const char *end) {
    const lmb_text mode = lmb_dae_text(lmb_dae_descendant(dae, times, end));
    return mode.length > 0 && !lmb_text_is(mode, "CONSTANT");
}

bool lmb_dae_read_curve(dae_document *dae, const dae_element *sampler, dae_curve *curve) {
    *curve = (dae_curve){0};
    dae_accessor times;
    dae_accessor values;
    dae_accessor segments;
    const dae_element *names = lmb_dae_input(dae, sampler, "INTERPOLATION");
    const dae_element *in = lmb_dae_input(dae, sampler, "IN_TANGENT");
    const dae_element *out = lmb_dae_input(dae, sampler, "OUT_TANGENT");
    /* Exporters refer to these three without having written them. */
    names = lmb_dae_follow(dae, names, "source", "source") ? names : NULL;
    in = lmb_dae_follow(dae, in, "source", "source") ? in : NULL;
    out = lmb_dae_follow(dae, out, "source", "source") ? out : NULL;
    if (!lmb_dae_access(dae, lmb_dae_input(dae, sampler, "INPUT"), DAE_FLOATS, 1, &times) ||
        !lmb_dae_access(dae, lmb_dae_input(dae, sampler, "OUTPUT"), DAE_FLOATS, 1, &values) ||
        !lmb_dae_access(dae, names, DAE_NAMES, 1, &segments) ||
        !lmb_dae_access(dae, in, DAE_FLOATS, 1, &curve->in_tangents) ||
        !lmb_dae_access(dae, out, DAE_FLOATS, 1, &curve->out_tangents)) {
        return false;
    }
    if (times.count == 0) {
        return true;
    }
    /* A matrix's sixteen numbers are sometimes written as sixteen items. */
    const int number_count = values.count * values.stride;
    const bool is_flat = values.stride == 1 && number_count == 16 * (int64_t)times.count;
    if (values.count != times.count && !is_flat) {
        return lmb_dae_damaged(dae, sampler, "has %d times, but %d values", times.count,
                               values.count);
    }
    if (!lmb_dae_spend(dae, sampler, 8 * (int64_t)times.count + number_count)) {
        return false;
    }
    if (!lmb_all_finite(values.floats, (size_t)number_count)) {
        return lmb_dae_damaged(dae, values.source, "has a value that is not finite");
    }
    curve->key_count = times.count;
    curve->width = number_count / times.count;
    curve->values = values.floats;
    curve->repeats =
        goes_on(dae, times.source, "pre_infinity") || goes_on(dae, times.source, "post_infinity");
    return fill_keys(dae, &times, &segments, curve);
}

/* ---- Evaluating ---- */

/* The way from a key to its control point, in the direction of time. */
typedef struct handle {
    double seconds, value;
} handle;

/* A tangent is a time and a value or, as in Collada 1.4.0, a value a third of the way along.
 * `direction` is 1 for the one that leaves a key, and -1 for the one that comes in. */
static handle read_handle(const dae_curve *curve, dae_segment segment, int key, int part,
                          double direction, double span) {
    const dae_accessor *tangents = direction > 0 ? &curve->out_tangents : &curve->in_tangents;
    const bool has_time = tangents->stride == 2 * curve->width;
    const float *tangent = tangents->floats + key * tangents->stride + (has_time ? 2 : 1) * part;
    handle way = {has_time ? (double)tangent[0] / 3 : span / 3, (double)tangent[has_time] / 3};
    if (segment == DAE_BEZIER) {
        const float value = curve->values[key * curve->width + part];
        way.seconds =
            has_time ? direction * ((double)tangent[0] - (double)curve->times[key]) : span / 3;
        way.value = direction * ((double)tangent[has_time] - (double)value);
    }
    if (!isfinite(way.seconds) || !isfinite(way.value)) {
        return (handle){0, 0};
    }
    /* One that reaches past the other key is shortened along itself, or time would run back. */
    return way.seconds > span ? (handle){span, way.value * span / way.seconds}
                              : (handle){fmax(way.seconds, 0), way.value};
}

static float between_keys(const dae_curve *curve, int key, int part, double share) {
    const dae_segment segment = (dae_segment)curve->segments[key];
    const double value = (double)curve->values[key * curve->width + part];
    const double rise = (double)curve->values[(key + 1) * curve->width + part] - value;
    if (segment == DAE_LINEAR) {
        return (float)(value + rise * share);
    }
    const double span = (double)curve->times[key + 1] - (double)curve->times[key];
    const handle out = read_handle(curve, segment, key, part, 1, span);
    const handle in = read_handle(curve, segment, key + 1, part, -1, span);
    const lmb_bezier bezier = {out.seconds / span, out.value, in.seconds / span, rise - in.value,
                               rise};
    return (float)fmax(fmin(value + lmb_bezier_rise(bezier, share), (double)FLT_MAX),
                       -(double)FLT_MAX);
}

static void blend_matrices(const float *from, const float *to, float share, float *values) {
    const lmb_matrix ends[2] = {lmb_dae_matrix(from), lmb_dae_matrix(to)};
    const lmb_transform a = lmb_transform_from_matrix(&ends[0]);
    const lmb_transform b = lmb_transform_from_matrix(&ends[1]);
    const lmb_transform blend = {lmb_vec3_lerp(a.translation, b.translation, share),
                                 lmb_quat_slerp(a.rotation, b.rotation, share),
                                 lmb_vec3_lerp(a.scale, b.scale, share)};
    const lmb_matrix matrix = lmb_matrix_from_transform(&blend);
    memcpy(values, matrix.m, sizeof matrix.m);
}

void lmb_dae_evaluate(const dae_curve *curve, float seconds, bool just_before, bool is_matrix,
                      float *values) {
    LMB_ASSERT(curve->key_count > 0 && (!is_matrix || curve->width == 16));
    const float *times = curve->times;
    int key = lmb_find_key(times, curve->key_count,
                           just_before ? nextafterf(seconds, -INFINITY) : seconds);
    const bool has_next = key + 1 < curve->key_count && times[key] < seconds;
    const bool moves = has_next && curve->segments[key] != DAE_STEP;
    const bool has_arrived = moves && seconds >= times[key + 1];
    key += has_arrived;
    const float *from = curve->values + key * curve->width;
    memcpy(values, from, (size_t)curve->width * sizeof *values);
    if (!moves || has_arrived) {
        return;
    }
    const double share =
        ((double)seconds - (double)times[key]) / ((double)times[key + 1] - (double)times[key]);
    if (is_matrix) {
        blend_matrices(from, from + curve->width, (float)share, values);
        return;
    }
    for (int part = 0; part < curve->width; part++) {
        values[part] = between_keys(curve, key, part, share);
    }
}

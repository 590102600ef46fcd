#include "formats/gltf/write/keys.h"

#include "base/maths.h"

#include <string.h>

/* For a cubic rotation that has to become a linear one. */
enum {
    STEPS_PER_SPAN = 64
};

typedef enum moment_side {
    BEFORE,
    AFTER
} moment_side;

/* ---- A curve on either side of a moment ---- */

/* The key that starts the span, or -1 before the first. */
static int find_span(const lmb_curve *curve, float seconds, moment_side side) {
    int low = -1;
    for (int high = curve->key_count; high - low > 1;) {
        const int middle = low + (high - low) / 2;
        const float time = curve->times[middle];
        *(time < seconds || (side == AFTER && time == seconds) ? &low : &high) = middle;
    }
    return low;
}

/* Cubic rotations are not normalised here, so that a span can be cut without changing its shape. */
static void evaluate(const lmb_curve *curve, float seconds, moment_side side, float *value,
                     float *slope) {
    const int width = lmb_channel_width(curve->channel);
    const size_t size = (size_t)width * sizeof(float);
    const int key = find_span(curve, seconds, side);
    const float *from = lmb_curve_key(curve, lmb_max_int(key, 0));
    memcpy(value, from, size);
    memset(slope, 0, size);
    if (key < 0 || key + 1 == curve->key_count || curve->interpolation == LMB_INTERPOLATION_STEP) {
        return;
    }
    const float *to = lmb_curve_key(curve, key + 1);
    const float span = curve->times[key + 1] - curve->times[key];
    const float t = (seconds - curve->times[key]) / span;
    const bool is_cubic = curve->interpolation == LMB_INTERPOLATION_CUBIC;
    for (int i = 0; i < width; i++) {
        const float change = to[i] - from[i];
        const float leaving = is_cubic ? from[i + width] : change / span;
        const float arriving = is_cubic ? to[i - width] : leaving;
        value[i] +=
            t * t * (3 - 2 * t) * change + span * t * (1 - t) * ((1 - t) * leaving - t * arriving);
        slope[i] = 6 * t * (1 - t) * change / span + (1 - t) * (1 - 3 * t) * leaving +
                   t * (3 * t - 2) * arriving;
    }
    if (t == 0 || seconds == curve->times[key + 1]) {
        memcpy(value, t == 0 ? from : to, size);
    } else if (!is_cubic) {
        float exact[4];
        lmb_curve_evaluate(curve, seconds, exact);
        memcpy(value, exact, size);
    }
}

/* ---- Times ---- */

static bool repeats_times(const lmb_curve *curve, const lmb_curve *other) {
    return curve->key_count == other->key_count && curve->times == other->times;
}

/* All the curves' times within the clip, each once, with each span cut into `steps`. */
static float *merge_times(const glb_output *output, glb_curves curves, int steps, int *count) {
    size_t most = 1;
    for (int i = 0; i < curves.count; i++) {
        const bool repeats = i > 0 && repeats_times(&curves.curves[i], curves.curves);
        most += repeats ? 0 : (size_t)curves.curves[i].key_count * (size_t)steps;
    }
    float *times = lmb_glb_room(output, most, sizeof *times);
    if (!times) {
        return NULL;
    }
    size_t listed = 0;
    for (const lmb_curve *curve = curves.curves; curve < curves.curves + curves.count; curve++) {
        const bool repeats = curve > curves.curves && repeats_times(curve, curves.curves);
        for (int key = 0; !repeats && key < curve->key_count; key++) {
            const float next = curve->times[lmb_min_int(key + 1, curve->key_count - 1)];
            for (int step = 0; step < steps; step++) {
                const float time = lmb_lerp(curve->times[key], next, (float)step / (float)steps);
                times[listed++] = lmb_clamp(time, 0, curves.seconds);
            }
        }
    }
    if (curves.reaches_end) {
        times[listed++] = curves.seconds;
    }
    *count = lmb_sort_times(times, (int)listed); /* the room for them was under 2 GB */
    return times;
}

/* ---- Keys ---- */

typedef struct key_writer {
    glb_curves curves;
    lmb_interpolation interpolation;
    size_t width; /* of a value of all the curves */
    int count;
    float *times, *values;
    float *value[2], *slope[2]; /* on each side of the moment in hand */
} key_writer;

static void add_key(key_writer *writer, float seconds, moment_side side) {
    const size_t size = writer->width * sizeof(float);
    const size_t key = (size_t)writer->count++;
    writer->times[key] = seconds;
    if (writer->interpolation == LMB_INTERPOLATION_CUBIC) {
        float *out = writer->values + 3 * key * writer->width;
        memcpy(out, writer->slope[BEFORE], size);
        memcpy(out + writer->width, writer->value[side], size);
        memcpy(out + 2 * writer->width, writer->slope[side], size);
    } else {
        memcpy(writer->values + key * writer->width, writer->value[side], size);
    }
}

static void add_moment(key_writer *writer, float seconds) {
    const int width = lmb_channel_width(writer->curves.curves->channel);
    for (int i = 0; i < writer->curves.count; i++) {
        for (moment_side side = BEFORE; side <= AFTER; side++) {
            evaluate(&writer->curves.curves[i], seconds, side, writer->value[side] + i * width,
                     writer->slope[side] + i * width);
        }
    }
    bool jumps = false;
    for (size_t i = 0; i < writer->width; i++) {
        jumps |= writer->value[BEFORE][i] != writer->value[AFTER][i];
    }
    const float just_before = nextafterf(seconds, 0);
    const bool is_first = writer->count == 0;
    const bool has_room = is_first ? seconds > 0 : just_before > writer->times[writer->count - 1];
    if (jumps && has_room && (is_first || writer->interpolation != LMB_INTERPOLATION_STEP)) {
        add_key(writer, just_before, BEFORE);
    }
    add_key(writer, seconds, AFTER);
}

/* The simplest interpolation that can follow all the curves. */
static lmb_interpolation common_interpolation(glb_curves curves) {
    bool has[3] = {false};
    for (int i = 0; i < curves.count; i++) {
        has[curves.curves[i].interpolation] |= curves.curves[i].key_count > 1;
    }
    return has[LMB_INTERPOLATION_CUBIC] ? LMB_INTERPOLATION_CUBIC
           : has[LMB_INTERPOLATION_STEP] && !has[LMB_INTERPOLATION_LINEAR]
               ? LMB_INTERPOLATION_STEP
               : LMB_INTERPOLATION_LINEAR;
}

static bool make_keys(const glb_output *output, glb_curves curves, bool as_lines, lmb_curve *keys) {
    int time_count = 0;
    const float *times = merge_times(output, curves, as_lines ? STEPS_PER_SPAN : 1, &time_count);
    const lmb_channel channel = curves.curves->channel;
    key_writer writer = {.curves = curves,
                         .interpolation = as_lines || time_count == 1
                                              ? LMB_INTERPOLATION_LINEAR
                                              : common_interpolation(curves),
                         .width = (size_t)curves.count * (size_t)lmb_channel_width(channel)};
    const size_t key_floats =
        (writer.interpolation == LMB_INTERPOLATION_CUBIC ? 3 : 1) * writer.width;
    const size_t most_keys = 2 * (size_t)time_count;
    float *room = times ? LMB_NEW(output->arena, float, 4 * writer.width + most_keys) : NULL;
    writer.values = room ? lmb_glb_room(output, most_keys, key_floats * sizeof(float)) : NULL;
    if (!writer.values) {
        return false;
    }
    for (size_t side = BEFORE; side <= AFTER; side++) {
        writer.value[side] = room + side * writer.width;
        writer.slope[side] = room + (2 + side) * writer.width;
    }
    writer.times = room + 4 * writer.width;
    for (int i = 0; i < time_count; i++) {
        add_moment(&writer, times[i]);
    }
    if (channel == LMB_CHANNEL_ROTATION && as_lines) {
        lmb_quat *rotations = (lmb_quat *)writer.values;
        for (int i = 0; i < writer.count; i++) {
            rotations[i] = lmb_quat_normalize(rotations[i]);
        }
    }
    *keys = (lmb_curve){channel, writer.interpolation, writer.count, writer.times, writer.values};
    return lmb_all_finite(writer.values, (size_t)writer.count * key_floats) ||
           lmb_source_fail(output->source, LMB_ERROR_LIMIT,
                           "a clip has a curve too steep for the numbers of a .glb");
}

static bool has_unit_rotations(const lmb_curve *keys) {
    for (int i = 0; keys->channel == LMB_CHANNEL_ROTATION && i < keys->key_count; i++) {
        const float *q = lmb_curve_key(keys, i);
        if (!(fabsf(q[0] * q[0] + q[1] * q[1] + q[2] * q[2] + q[3] * q[3] - 1) < 1e-3F)) {
            return false;
        }
    }
    return true;
}

/* To normalise the key of a cubic rotation would bend its spans, so such a curve is resampled. */
bool lmb_glb_make_keys(const glb_output *output, glb_curves curves, lmb_curve *keys) {
    return make_keys(output, curves, false, keys) &&
           (has_unit_rotations(keys) || make_keys(output, curves, true, keys));
}

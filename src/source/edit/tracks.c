#include "source/edit/tracks.h"

#include "base/assert.h"
#include "base/limits.h"
#include "source/evaluate.h"

#include <string.h>

static const float CUBIC_SAMPLE_RATE = 120; /* a multiple of 24, 30 and 60 */
static const float REST_ROUNDING = 1e-5F;   /* of a value's size, after a trip through matrices */

/* The rate of the frames that all of some times lie on, or 0. */
static double rate_of_times(const float *times, int count) {
    float shortest = FLT_MAX;
    for (int i = 1; i < count; i++) {
        shortest = times[i] > times[i - 1] ? lmb_min(times[i] - times[i - 1], shortest) : shortest;
    }
    double frames = 0;
    for (int i = 1; i < count; i++) {
        const double apart = (double)((times[i] - times[i - 1]) / shortest);
        if (!(fabs(apart - round(apart)) < 0.1)) {
            return 0;
        }
        frames += round(apart);
    }
    return frames > 0 ? frames / (double)(times[count - 1] - times[0]) : 0;
}

float lmb_clip_frame_rate(const lmb_source_clip *clip) {
    if (clip->frame_rate > 0) {
        return clip->frame_rate;
    }
    lmb_curve densest = {0};
    for (int i = 0; i < clip->track_count; i++) {
        const lmb_curve *curve = &clip->tracks[i].curve;
        densest = curve->key_count > densest.key_count ? *curve : densest;
    }
    /* The first key and the last are passed over, since a cut may have put them anywhere. */
    const double rate =
        densest.key_count > 4 ? rate_of_times(densest.times + 1, densest.key_count - 2) : 0;
    const float tidy = (float)(fabs(rate - round(rate)) < 3e-4 * rate ? round(rate) : rate);
    return lmb_is_usual_frame_rate(tidy) ? tidy : LMB_USUAL_FRAME_RATE;
}

float lmb_clip_sample_rate(const lmb_source_clip *clip) {
    const float rate = lmb_clip_frame_rate(clip);
    return clip->frame_rate > 0 || rate > 23 ? rate : rate * ceilf(LMB_USUAL_FRAME_RATE / rate);
}

static lmb_source_track *find_track(const lmb_source_clip *clip, int target, lmb_channel channel) {
    for (int i = 0; i < clip->track_count; i++) {
        if (clip->tracks[i].target == target && clip->tracks[i].curve.channel == channel) {
            return &clip->tracks[i];
        }
    }
    return NULL;
}

lmb_curve lmb_rest_curve(const lmb_source *source, int target, lmb_channel channel) {
    static const float start = 0;
    const float *rest = channel == LMB_CHANNEL_MORPH_WEIGHT
                            ? &source->morphs[target].rest_weight
                            : lmb_transform_channel(&source->joints[target].rest, channel);
    return (lmb_curve){channel, LMB_INTERPOLATION_LINEAR, 1, &start, rest};
}

lmb_curve lmb_find_curve(const lmb_source *source, const lmb_source_clip *clip, int target,
                         lmb_channel channel) {
    const lmb_source_track *track = find_track(clip, target, channel);
    return track ? track->curve : lmb_rest_curve(source, target, channel);
}

bool lmb_set_curve(lmb_source *source, lmb_source_clip *clip, int target, lmb_curve curve) {
    lmb_source_track *track = find_track(clip, target, curve.channel);
    if (track) {
        track->curve = curve;
    }
    return track || lmb_source_add_track(source, clip, target, curve);
}

bool lmb_is_at_rest(const lmb_source *source, int target, const lmb_curve *curve) {
    const lmb_curve rest = lmb_rest_curve(source, target, curve->channel);
    if (curve->key_count > 1) {
        return false;
    }
    const float *value = lmb_curve_key(curve, 0);
    if (curve->channel == LMB_CHANNEL_ROTATION) {
        return lmb_quat_angle(*(const lmb_quat *)value, *(const lmb_quat *)rest.values) <=
               REST_ROUNDING;
    }
    float size = 0;
    float gap = 0;
    for (int i = 0; i < lmb_channel_width(curve->channel); i++) {
        size = lmb_max(fabsf(rest.values[i]), size);
        gap = lmb_max(fabsf(value[i] - rest.values[i]), gap);
    }
    return gap <= REST_ROUNDING * size;
}

/* Values and tangents alike. */
static int count_entries(const lmb_curve *curve) {
    return curve->key_count * (curve->interpolation == LMB_INTERPOLATION_CUBIC ? 3 : 1);
}

bool lmb_map_vectors(lmb_arena *arena, lmb_curve *curve, const lmb_matrix *matrix) {
    LMB_ASSERT(lmb_channel_width(curve->channel) == 3);
    const int count = count_entries(curve);
    const lmb_vec3 *old = (const lmb_vec3 *)curve->values;
    lmb_vec3 *mapped = LMB_NEW(arena, lmb_vec3, count);
    if (!mapped) {
        return false;
    }
    for (int i = 0; i < count; i++) {
        const bool is_tangent = count > curve->key_count && i % 3 != 1;
        mapped[i] =
            is_tangent ? lmb_matrix_direction(matrix, old[i]) : lmb_matrix_point(matrix, old[i]);
    }
    curve->values = (const float *)mapped;
    return true;
}

bool lmb_map_rotations(lmb_arena *arena, lmb_curve *curve, lmb_quat before, lmb_quat after) {
    LMB_ASSERT(curve->channel == LMB_CHANNEL_ROTATION);
    const int count = count_entries(curve);
    const lmb_quat *old = (const lmb_quat *)curve->values;
    lmb_quat *mapped = LMB_NEW(arena, lmb_quat, count);
    if (!mapped) {
        return false;
    }
    for (int i = 0; i < count; i++) {
        const lmb_quat product = lmb_quat_mul(after, lmb_quat_mul(old[i], before));
        mapped[i] = count > curve->key_count ? product : lmb_quat_normalize(product);
    }
    curve->values = (const float *)mapped;
    return true;
}

/* ---- Times ---- */

bool lmb_check_key_count(const lmb_source *source, double count) {
    return count <= LMB_MAX_KEYS ||
           lmb_source_fail(source, LMB_ERROR_LIMIT,
                           "the edit would need more than the limit of %d keys", LMB_MAX_KEYS);
}

static float *new_times(const lmb_source *source, lmb_arena *arena, double count) {
    return lmb_check_key_count(source, count) ? LMB_NEW(arena, float, count) : NULL;
}

/* A length that is a whole number of frames but for rounding gets no sliver of one more. */
static double count_frames(float seconds, float rate) {
    return seconds > 0 ? fmax(ceil((double)seconds * (double)rate - 0.01), 1) : 0;
}

bool lmb_frame_times(const lmb_source *source, lmb_arena *arena, float seconds, float rate,
                     lmb_times *times) {
    const double frames = count_frames(seconds, rate);
    float *list = new_times(source, arena, frames + 1);
    if (!list) {
        return false;
    }
    const int last = (int)frames;
    for (int i = 0; i < last; i++) {
        list[i] = lmb_min((float)(i / (double)rate), seconds);
    }
    list[last] = seconds;
    *times = (lmb_times){lmb_sort_times(list, last + 1), list};
    return true;
}

/* Writes a curve's corners if there is a list, and returns how many there are. */
static int64_t list_corners(const lmb_curve *curve, float seconds, float *list) {
    int64_t count = 0;
    for (int key = 0; key < curve->key_count; key++) {
        const float to = lmb_clamp(curve->times[key], 0, seconds);
        const float from = key > 0 ? lmb_clamp(curve->times[key - 1], 0, seconds) : to;
        const bool jumps =
            key > 0 && (curve->interpolation == LMB_INTERPOLATION_STEP || from == to);
        const int pieces = curve->interpolation == LMB_INTERPOLATION_CUBIC && from < to
                               ? (int)count_frames(to - from, CUBIC_SAMPLE_RATE)
                               : 1 + jumps;
        for (int i = 1; list && i < pieces; i++) {
            list[count + i] =
                jumps ? nextafterf(to, 0) : lmb_lerp(from, to, (float)i / (float)pieces);
        }
        if (list) {
            list[count] = to;
        }
        count += pieces;
    }
    return count;
}

int64_t lmb_count_corners(const lmb_curve *curve, float seconds) {
    return list_corners(curve, seconds, NULL);
}

/* Most of a clip's tracks share their times, which are then listed once. */
static bool adds_corners(const lmb_curve *curves, int index) {
    const lmb_curve *curve = &curves[index];
    for (int i = index - 1; i >= 0 && i >= index - 3; i--) {
        if (curves[i].key_count == curve->key_count &&
            curves[i].interpolation == curve->interpolation &&
            memcmp(curves[i].times, curve->times, (size_t)curve->key_count * sizeof(float)) == 0) {
            return false;
        }
    }
    return curve->key_count > 1;
}

bool lmb_corner_times(const lmb_source *source, lmb_arena *arena, float seconds,
                      const lmb_curve *curves, int curve_count, lmb_times *times) {
    int64_t count = 2;
    for (int i = 0; i < curve_count; i++) {
        count += adds_corners(curves, i) ? lmb_count_corners(&curves[i], seconds) : 0;
    }
    float *list = new_times(source, arena, (double)count);
    if (!list) {
        return false;
    }
    list[1] = seconds;
    count = 2;
    for (int i = 0; i < curve_count; i++) {
        count += adds_corners(curves, i) ? list_corners(&curves[i], seconds, list + count) : 0;
    }
    *times = (lmb_times){lmb_sort_times(list, (int)count), list};
    return true;
}

float *lmb_resample_curve(lmb_arena *arena, lmb_curve *curve, lmb_times times) {
    const size_t width = (size_t)lmb_channel_width(curve->channel);
    float *values = LMB_NEW(arena, float, (size_t)times.count *width);
    if (!values) {
        return NULL;
    }
    for (int i = 0, key = 0; i < times.count; i++) {
        float value[4];
        lmb_curve_advance(curve, times.seconds[i], &key, value);
        memcpy(values + (size_t)i * width, value, width * sizeof(float));
    }
    *curve =
        (lmb_curve){curve->channel, LMB_INTERPOLATION_LINEAR, times.count, times.seconds, values};
    return values;
}

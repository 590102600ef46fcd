#include "cook/clip_storage.h"

#include "base/maths.h"
#include "cook/clip_sensitivity.h"

#include <limits.h>

/* As shares of the tolerance. The first is for noise in tracks that are meant to be constant. The
 * others are shared along a chain: at keys the steps need most of the room, and between keys five
 * times the tolerance is allowed. */
static const float NOISE_SHARE = 0.02F;
static const float AT_KEYS_SHARE = 0.4F;
static const float BETWEEN_KEYS_SHARE = 3.5F;

/* Listed frames are reduced afterwards, and those close together take few bits. */
static const double LISTED_COST_SHARE = 0.5;

enum {
    USUAL_CHAIN_LENGTH = 20,
    MOST_DOUBLINGS = 4,
    /* Costs are in bytes, with keys counted dearer because they are slower to sample. */
    KEYED_TRACK_COST = 300,
    KEYED_FLOAT_COST = 8,
};

typedef struct frame_grid {
    float rate;
    int count;
    bool misses_keys; /* some key, or the clip's end, is between frames */
} frame_grid;

static float difference(lmb_channel channel, const float *a, const float *b) {
    float apart = 0;
    float opposite = 0;
    for (int i = 0; i < lmb_channel_width(channel); i++) {
        apart += (a[i] - b[i]) * (a[i] - b[i]);
        opposite += (a[i] + b[i]) * (a[i] + b[i]);
    }
    /* Quaternions are half as far apart as the angle between them. */
    return channel == LMB_CHANNEL_ROTATION ? 2 * sqrtf(lmb_min(apart, opposite)) : sqrtf(apart);
}

static bool is_constant(const lmb_curve *curve, float budget) {
    const int width = lmb_channel_width(curve->channel);
    const float span = curve->times[curve->key_count - 1] - curve->times[0];
    for (int i = 0; i < curve->key_count; i++) {
        const float *key = lmb_curve_key(curve, i);
        if (difference(curve->channel, key, lmb_curve_key(curve, 0)) > budget) {
            return false;
        }
        for (int c = 0; curve->interpolation == LMB_INTERPOLATION_CUBIC && c < width; c++) {
            if ((fabsf(key[c - width]) + fabsf(key[c + width])) * span > budget) {
                return false;
            }
        }
    }
    return true;
}

static int chain_length(const lmb_clip_work *work, const lmb_source_track *track) {
    return track->curve.channel == LMB_CHANNEL_MORPH_WEIGHT
               ? work->cooking->source->morph_count
               : work->joints[track->target].chain_length;
}

/* The tolerance in the track's own units, shared among the tracks that move the same skin. */
static float track_tolerance(const lmb_clip_work *work, const lmb_source_track *track) {
    return work->cooking->tolerance / (float)chain_length(work, track) /
           lmb_sensitivity(work, track->curve.channel, track->target);
}

/* What a track that moves may stray by, as a share of that. A joint's channels share it again. */
static float track_budget(const lmb_clip_work *work, const lmb_source_track *track, float share) {
    const bool is_morph = track->curve.channel == LMB_CHANNEL_MORPH_WEIGHT;
    const int sharers = is_morph ? 2 : work->joints[track->target].moving_channels;
    /* Below this, comparing two rotations finds only the rounding of floats. */
    const float finest = track->curve.channel == LMB_CHANNEL_ROTATION ? 5e-7F : 0;
    return lmb_max(share * track_tolerance(work, track) / (float)sharers, finest);
}

static lmb_storage classify(const lmb_clip_work *work, const lmb_source_track *track,
                            bool exactly) {
    const lmb_curve *curve = &track->curve;
    const float noise = exactly
                            ? 0
                            : NOISE_SHARE * track_tolerance(work, track) *
                                  (float)lmb_min_int(chain_length(work, track), USUAL_CHAIN_LENGTH);
    if (!is_constant(curve, noise)) {
        return LMB_STORAGE_KEYS;
    }
    const lmb_skeleton *skeleton = &work->cooking->skeleton;
    float rest[4];
    lmb_read_lane(skeleton->rest + lmb_channel_row(skeleton, curve->channel, track->target),
                  track->target % LMB_ROW_LANES, lmb_channel_width(curve->channel), rest);
    if (difference(curve->channel, rest, lmb_curve_key(curve, 0)) <= noise) {
        return LMB_STORAGE_NONE;
    }
    return exactly ? LMB_STORAGE_KEYS : LMB_STORAGE_CONSTANT;
}

/* Times outside the clip count as on a frame, since nothing is sampled there. */
static bool is_on_frame(const lmb_clip_work *work, float time, float rate) {
    const double position = (double)time * (double)rate;
    return time <= 0 || time > work->clip->seconds ||
           fabs(position - (double)(int64_t)(position + 0.5)) <= 1e-4 + position * 0x1p-22;
}

static bool keys_are_on_frames(const lmb_clip_work *work, const lmb_curve *curve, float rate) {
    for (int i = 0; i < curve->key_count; i++) {
        if (!is_on_frame(work, curve->times[i], rate)) {
            return false;
        }
    }
    return true;
}

/* How far the runtime's blend of two rotations strays from slerp, in radians: the first term of
 * the series that it leaves out. `gap` is 1 minus their dot product. */
static float blend_error(float gap) {
    return 0.03F * gap * gap * gap * sqrtf(lmb_max(gap, 0));
}

static float rotation_gap(const float *a, const float *b) {
    return 1 - fabsf(a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3]);
}

/* The usual case: straight lines between keys that are all on frames. */
static bool fits_as_it_is(const lmb_curve *curve, float rate, float budget) {
    if (curve->interpolation != LMB_INTERPOLATION_LINEAR) {
        return false;
    }
    float widest_gap = 0;
    for (int i = 1; i < curve->key_count; i++) {
        if ((curve->times[i] - curve->times[i - 1]) * rate < 0.5F) {
            return false;
        }
        if (curve->channel == LMB_CHANNEL_ROTATION) {
            widest_gap = lmb_max(rotation_gap(lmb_curve_key(curve, i - 1), lmb_curve_key(curve, i)),
                                 widest_gap);
        }
    }
    return blend_error(widest_gap) <= budget;
}

/* The straight line from one frame of a curve to the next. */
typedef struct frame_line {
    int frame; /* INT_MAX before the first */
    int key;   /* the curve's last at or before the frame */
    float times[2];
    float ends[8];
    float blend_error;
} frame_line;

static void move_line(frame_line *line, const lmb_curve *curve, int frame, float rate) {
    const int width = lmb_channel_width(curve->channel);
    line->key = frame < line->frame ? 0 : line->key;
    line->frame = frame;
    line->times[0] = lmb_frame_time((uint32_t)frame, rate);
    line->times[1] = lmb_frame_time((uint32_t)frame + 1, rate);
    lmb_curve_advance(curve, line->times[0], &line->key, line->ends);
    lmb_curve_advance(curve, line->times[1], &(int){line->key}, line->ends + width);
    line->blend_error = width == 4 ? blend_error(rotation_gap(line->ends, line->ends + 4)) : 0;
}

/* How far the curve is from the line between the frames around a time. It is quick for times that
 * rise, which share lines. */
static float error_at(const lmb_curve *curve, frame_grid grid, frame_line *line, float time) {
    const int frame = lmb_min_int((int)(time * grid.rate), grid.count - 2);
    if (frame != line->frame) {
        move_line(line, curve, frame, grid.rate);
    }
    float exact[4];
    float framed[4];
    lmb_curve_evaluate(curve, time, exact);
    lmb_curve_evaluate(
        &(lmb_curve){curve->channel, LMB_INTERPOLATION_LINEAR, 2, line->times, line->ends}, time,
        framed);
    return difference(curve->channel, exact, framed) + line->blend_error;
}

static bool fits_frames(const lmb_clip_work *work, const lmb_source_track *track, frame_grid grid) {
    const lmb_curve *curve = &track->curve;
    const float seconds = work->clip->seconds;
    const float budget =
        track_budget(work, track, grid.misses_keys ? AT_KEYS_SHARE : BETWEEN_KEYS_SHARE);
    /* Where a format says nothing of what lies between keys, any smooth rotation will do. */
    const bool any_path_will_do = !work->clip->between_keys && !grid.misses_keys;
    if ((!grid.misses_keys || keys_are_on_frames(work, curve, grid.rate)) &&
        fits_as_it_is(curve, grid.rate, any_path_will_do ? FLT_MAX : budget)) {
        return true;
    }
    frame_line line = {.frame = INT_MAX};
    for (int i = 0; i < curve->key_count; i++) {
        const float halfway = (curve->times[i] + curve->times[lmb_max_int(i - 1, 0)]) / 2;
        if (error_at(curve, grid, &line, lmb_clamp(halfway, 0, seconds)) > budget ||
            error_at(curve, grid, &line, lmb_clamp(curve->times[i], 0, seconds)) > budget) {
            return false;
        }
    }
    for (int quarter = 1; quarter < 4 * (grid.count - 1); quarter++) {
        const float time = lmb_min((float)quarter / 4 / grid.rate, seconds);
        if (quarter % 4 != 0 && error_at(curve, grid, &line, time) > budget) {
            return false;
        }
    }
    return true;
}

static double keyed_cost(const lmb_curve *curve) {
    return KEYED_TRACK_COST +
           (double)curve->key_count * (1 + lmb_curve_key_floats(curve)) * KEYED_FLOAT_COST;
}

static double framed_cost(const lmb_curve *curve, frame_grid grid) {
    return (double)grid.count * lmb_field_rows(curve->channel);
}

static bool is_moving(lmb_storage storage) {
    return storage == LMB_STORAGE_FRAMES || storage == LMB_STORAGE_KEYS;
}

typedef struct choice {
    double cost;
    bool is_final;      /* every track is in frames, and every key on one */
    lmb_storage *trial; /* room for each track */
} choice;

static void try_rate(lmb_clip_work *work, float rate, choice *best) {
    const lmb_source_clip *clip = work->clip;
    const double frames = ceil((double)clip->seconds * (double)rate * (1 - 0x1p-22) - 1e-4) + 1;
    if (best->is_final || !(frames >= 2 && frames <= (double)work->most_poses / 2)) {
        return;
    }
    frame_grid grid = {rate, (int)frames, !is_on_frame(work, clip->seconds, rate)};
    for (int i = 0; i < clip->track_count && !grid.misses_keys; i++) {
        grid.misses_keys =
            is_moving(work->storage[i]) && !keys_are_on_frames(work, &clip->tracks[i].curve, rate);
    }
    double cost = 0;
    bool all_framed = true;
    for (int i = 0; i < clip->track_count && cost < best->cost; i++) {
        const lmb_source_track *track = &clip->tracks[i];
        best->trial[i] = work->storage[i];
        if (is_moving(work->storage[i])) {
            const bool framed = framed_cost(&track->curve, grid) < keyed_cost(&track->curve) &&
                                fits_frames(work, track, grid);
            best->trial[i] = framed ? LMB_STORAGE_FRAMES : LMB_STORAGE_KEYS;
            cost += framed ? framed_cost(&track->curve, grid) : keyed_cost(&track->curve);
            all_framed &= framed;
        }
    }
    if (cost < best->cost) {
        lmb_storage *const beaten = work->storage;
        work->storage = best->trial;
        work->frame_rate = rate;
        work->frame_count = grid.count;
        *best = (choice){cost, all_framed && !grid.misses_keys, beaten};
    }
}

/* Intervals between floats are a little off, and most rates are whole numbers. */
static float tidy_rate(double rate, double seconds) {
    const double whole = round(rate);
    const double frames = round(rate * seconds);
    if (fabs(rate - whole) < rate * 3e-4) {
        return (float)whole;
    }
    return (float)(fabs(rate * seconds - frames) < 0.02 && frames > 0 ? frames / seconds : rate);
}

/* The file's own rate, that of the track with most keys, and that of the closest two keys. */
static void guess_rates(const lmb_clip_work *work, float rates[3]) {
    const lmb_source_clip *clip = work->clip;
    int most_keys = 1;
    float shortest = FLT_MAX;
    rates[0] = clip->frame_rate;
    rates[1] = 0;
    for (int i = 0; i < clip->track_count; i++) {
        const lmb_curve *curve = &clip->tracks[i].curve;
        const float span = curve->times[curve->key_count - 1] - curve->times[0];
        if (is_moving(work->storage[i]) && span > 0) {
            if (curve->key_count > most_keys) {
                most_keys = curve->key_count;
                rates[1] = tidy_rate((most_keys - 1) / (double)span, (double)clip->seconds);
            }
            for (int key = 1; key < curve->key_count; key++) {
                const float interval = curve->times[key] - curve->times[key - 1];
                shortest = interval > 0 ? lmb_min(interval, shortest) : shortest;
            }
        }
    }
    rates[2] = tidy_rate(1 / (double)shortest, (double)clip->seconds);
}

/* With a frame at every key, frames hold any track of straight lines. Notes the tracks in `trial`,
 * and returns the number of times, some of them repeated. */
static int gather_keys(const lmb_clip_work *work, lmb_storage *trial, float *times) {
    int count = 0;
    const float *last_times = NULL;
    times[count++] = 0;
    times[count++] = work->clip->seconds;
    for (int i = 0; i < work->clip->track_count; i++) {
        const lmb_source_track *track = &work->clip->tracks[i];
        const lmb_curve *curve = &track->curve;
        trial[i] = work->storage[i];
        if (!is_moving(trial[i])) {
            continue;
        }
        const float budget =
            work->clip->between_keys ? track_budget(work, track, BETWEEN_KEYS_SHARE) : FLT_MAX;
        trial[i] = fits_as_it_is(curve, FLT_MAX, budget) ? LMB_STORAGE_FRAMES : LMB_STORAGE_KEYS;
        for (int key = 0; curve->times != last_times && key < curve->key_count; key++) {
            times[count++] = lmb_clamp(curve->times[key], 0, work->clip->seconds);
        }
        last_times = curve->times;
    }
    return count;
}

static bool try_listed_frames(lmb_clip_work *work, choice *best) {
    const lmb_source_clip *clip = work->clip;
    size_t key_count = 2;
    for (int i = 0; i < clip->track_count; i++) {
        key_count += (size_t)clip->tracks[i].curve.key_count;
    }
    float *times = LMB_NEW(work->arena, float, key_count);
    if (!times) {
        return false;
    }
    const frame_grid grid = {.count = lmb_sort_times(times, gather_keys(work, best->trial, times))};
    double cost = 0;
    for (int i = 0; i < clip->track_count; i++) {
        const lmb_curve *curve = &clip->tracks[i].curve;
        cost += best->trial[i] == LMB_STORAGE_FRAMES ? LISTED_COST_SHARE * framed_cost(curve, grid)
                : best->trial[i] == LMB_STORAGE_KEYS ? keyed_cost(curve)
                                                     : 0;
    }
    if (cost < best->cost && grid.count >= 2 && (size_t)grid.count <= work->most_poses / 2) {
        work->storage = best->trial;
        work->frame_rate = 0;
        work->frame_count = grid.count;
        work->listed_times = times;
    }
    return true;
}

static bool choose_frames(lmb_clip_work *work, lmb_strategy strategy) {
    choice best = {.trial = LMB_NEW(work->arena, lmb_storage, work->clip->track_count)};
    if (!best.trial) {
        return false;
    }
    for (int i = 0; i < work->clip->track_count; i++) {
        best.cost += is_moving(work->storage[i]) ? keyed_cost(&work->clip->tracks[i].curve) : 0;
    }
    float rates[3];
    guess_rates(work, rates);
    for (int doubling = 0; strategy == LMB_STRATEGY_ANY && doubling <= MOST_DOUBLINGS; doubling++) {
        for (int i = 0; i < LMB_COUNT_OF(rates); i++) {
            if (i == 0 || rates[i] != rates[i - 1]) {
                try_rate(work, rates[i] * (float)(1 << doubling), &best);
            }
        }
    }
    return best.is_final || best.cost == 0 || try_listed_frames(work, &best);
}

static bool add_time(lmb_clip_work *work, float time) {
    float *times = lmb_arena_grow(work->arena, work->times, work->time_count, sizeof time);
    if (times) {
        work->times = times;
        times[work->time_count++] = time;
    }
    return times != NULL;
}

static bool is_frame(const lmb_clip_work *work, float time) {
    if (work->frame_rate == 0) {
        return work->times[lmb_find_key(work->times, work->frame_count, time)] == time;
    }
    /* Stricter than is_on_frame(): late in a long clip, a float's last digit is a visible way. */
    const double position = (double)time * (double)work->frame_rate;
    const uint32_t frame = (uint32_t)(position + 0.5);
    return work->frame_count > 1 &&
           (fabs(position - frame) <= 2e-5 || time == lmb_frame_time(frame, work->frame_rate));
}

static bool add_if_between_frames(lmb_clip_work *work, float time) {
    return !(time > 0 && time <= work->clip->seconds) || is_frame(work, time) ||
           add_time(work, time);
}

/* Keeps each of the times after the frames once, and an even spread of them if there are too many.
 */
static void limit_times(lmb_clip_work *work) {
    float *extra = work->times + work->frame_count;
    const int count = work->time_count - work->frame_count;
    const int unique = lmb_sort_times(extra, count);
    const int kept = lmb_min_int(unique, (int)(work->most_poses / 2));
    for (int i = 0; i < kept; i++) {
        extra[i] = extra[(int64_t)(i + 1) * unique / kept - 1];
    }
    work->time_count = work->frame_count + kept;
    work->has_all_times = kept == unique;
}

/* The tolerance holds at every frame, at every key, and at every frame of the file's own rate. */
static bool list_times(lmb_clip_work *work) {
    const lmb_source_clip *clip = work->clip;
    bool added = true;
    for (int i = 0; added && i < work->frame_count; i++) {
        added = add_time(work, work->frame_rate > 0 ? lmb_frame_time((uint32_t)i, work->frame_rate)
                                                    : work->listed_times[i]);
    }
    const float *last_times = NULL;
    const double own_rate = (double)lmb_clip_source_rate(work);
    const double own_frames = fmin((double)clip->seconds * own_rate, (double)work->most_poses);
    for (uint32_t i = 1; added && i <= own_frames; i++) {
        added = add_if_between_frames(work, (float)(i / own_rate));
    }
    for (int i = 0; added && i < clip->track_count; i++) {
        const lmb_curve *curve = &clip->tracks[i].curve;
        if (!is_moving(work->storage[i]) || curve->times == last_times) {
            continue;
        }
        last_times = curve->times;
        for (int key = 0; added && key < curve->key_count; key++) {
            added = add_if_between_frames(work, curve->times[key]);
        }
    }
    if (!added || !add_if_between_frames(work, clip->seconds)) {
        return false;
    }
    limit_times(work);
    return true;
}

float lmb_clip_source_rate(const lmb_clip_work *work) {
    if (work->clip->frame_rate > 0) {
        return work->clip->frame_rate;
    }
    return lmb_is_usual_frame_rate(work->frame_rate) ? work->frame_rate : LMB_USUAL_FRAME_RATE;
}

static void count_moving_channels(const lmb_clip_work *work) {
    for (int i = 0; i < work->cooking->skeleton.joint_count; i++) {
        work->joints[i].moving_channels = 0;
    }
    for (int i = 0; i < work->clip->track_count; i++) {
        const lmb_source_track *track = &work->clip->tracks[i];
        if (track->curve.channel != LMB_CHANNEL_MORPH_WEIGHT) {
            work->joints[track->target].moving_channels += is_moving(work->storage[i]);
        }
    }
}

bool lmb_choose_storage(lmb_clip_work *work, lmb_strategy strategy) {
    const bool keys_only = strategy == LMB_STRATEGY_KEYS;
    work->frame_rate = 1;
    work->frame_count = 1;
    work->times = NULL;
    work->time_count = 0;
    work->storage = LMB_NEW(work->arena, lmb_storage, work->clip->track_count);
    if (!work->storage) {
        return false;
    }
    for (int i = 0; i < work->clip->track_count; i++) {
        work->storage[i] = classify(work, &work->clip->tracks[i], keys_only);
    }
    count_moving_channels(work);
    return (keys_only || choose_frames(work, strategy)) && list_times(work);
}

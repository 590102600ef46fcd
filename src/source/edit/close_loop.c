/* Each track is closed by two corrections. The gap in value is spread evenly over the whole clip,
 * which changes the speed at both ends alike. The gap in speed is then shared between the two ends,
 * by a bump at each that leaves the value there alone. */
#include "source/edit/close_loop.h"

#include "source/evaluate.h"

#include <string.h>

static const float BUMP_SECONDS = 0.2F;

/* At both ends, a clip that is under way goes at this share of its mean speed or more. */
static const float UNDER_WAY_SHARE = 0.25F;

enum {
    FEWEST_FRAMES = 12, /* so that each bump has several */
    BUMP_FRAMES = 4,
    ROTATION_ROUNDS = 3
};

/* ---- Differences between keys, which for rotations are rotation vectors ---- */

typedef struct keys {
    int width, last;
    const float *times;
    float *values;
} keys;

static float *key_at(const keys *track, int key) {
    return track->values + (size_t)key * (size_t)track->width;
}

static lmb_vec3 difference(const keys *track, int from, int to) {
    const float *a = key_at(track, from);
    const float *b = key_at(track, to);
    if (track->width < 4) {
        return track->width == 1 ? (lmb_vec3){b[0] - a[0], 0, 0}
                                 : (lmb_vec3){b[0] - a[0], b[1] - a[1], b[2] - a[2]};
    }
    /* The logarithm, the shorter way round. */
    const lmb_quat q = lmb_quat_mul(*(const lmb_quat *)b, lmb_quat_inverse(*(const lmb_quat *)a));
    const lmb_vec3 axis = {q.x, q.y, q.z};
    const float radians = 2 * atan2f(lmb_vec3_length(axis), fabsf(q.w));
    return lmb_vec3_scale(lmb_vec3_normalize(axis, axis), copysignf(radians, q.w));
}

static lmb_vec3 velocity(const keys *track, int from) {
    return lmb_vec3_scale(difference(track, from, from + 1),
                          1 / (track->times[from + 1] - track->times[from]));
}

static void nudge(const keys *track, int key, lmb_vec3 by) {
    float *value = key_at(track, key);
    if (track->width == 4) {
        const lmb_quat rotation =
            lmb_quat_from_axis_angle(lmb_vec3_normalize(by, by), lmb_vec3_length(by));
        *(lmb_quat *)value = lmb_quat_normalize(lmb_quat_mul(rotation, *(lmb_quat *)value));
    } else if (track->width == 3) {
        *(lmb_vec3 *)value = lmb_vec3_add(*(lmb_vec3 *)value, by);
    } else {
        *value += by.x;
    }
}

/* ---- The two corrections ---- */

static void match_values(const keys *track) {
    const lmb_vec3 gap = difference(track, track->last, 0);
    for (int key = 1; key <= track->last; key++) {
        nudge(track, key, lmb_vec3_scale(gap, track->times[key] / track->times[track->last]));
    }
}

/* The Hermite basis function of a tangent: zero at 0 with a slope of 1, and flat from `width`. */
static float bump(float seconds, float width) {
    const float left = lmb_max(1 - seconds / width, 0);
    return seconds * left * left;
}

/* Each bump is scaled so that the step to the key beside its end changes by just what is wanted. */
static void match_velocities(const keys *track, float width) {
    const float end = track->times[track->last];
    const float first_step = track->times[1];
    const float last_step = end - track->times[track->last - 1];
    const lmb_vec3 half_gap =
        lmb_vec3_scale(lmb_vec3_sub(velocity(track, track->last - 1), velocity(track, 0)), 0.5F);
    for (int key = 1; key < track->last; key++) {
        const float seconds = track->times[key];
        const float amount = bump(seconds, width) * first_step / bump(first_step, width) +
                             bump(end - seconds, width) * last_step / bump(last_step, width);
        if (amount > 0) {
            nudge(track, key, lmb_vec3_scale(half_gap, amount));
        }
    }
}

/* ---- Tracks ---- */

/* The curve's own corners, but none so near an end that the speed there would be rounding noise.
 * Where they are far apart, frames are added for the bumps. */
static bool choose_times(lmb_source *source, const lmb_curve *curve, float seconds, float frame,
                         lmb_arena *scratch, lmb_times *times) {
    lmb_times corners;
    lmb_times frames = {0};
    if (!lmb_corner_times(source, scratch, seconds, curve, 1, &corners)) {
        return false;
    }
    int first = 1;
    int last = corners.count - 2;
    while (corners.seconds[first] < frame / 4) {
        first++;
    }
    while (corners.seconds[last] > seconds - frame / 4) {
        last--;
    }
    const bool is_sparse =
        corners.seconds[first] > 1.5F * frame || corners.seconds[last] < seconds - 1.5F * frame;
    if (is_sparse && !lmb_frame_times(source, scratch, seconds, 1 / frame, &frames)) {
        return false;
    }
    float *list = LMB_NEW(&source->arena, float, corners.count + frames.count);
    if (!list) {
        return false;
    }
    int count = 1;
    for (int i = first; i <= last; i++) {
        list[count++] = corners.seconds[i];
    }
    for (int i = 1; i < frames.count; i++) {
        const float at = frames.seconds[i];
        const int near_key = lmb_find_key(corners.seconds, corners.count, at + frame / 8);
        const bool is_taken =
            near_key >= first && near_key <= last && corners.seconds[near_key] > at - frame / 8;
        if (!is_taken && at <= seconds - frame / 4) {
            list[count++] = at;
        }
    }
    list[count++] = seconds;
    *times = (lmb_times){lmb_sort_times(list, count), list};
    return true;
}

/* A morph's weight that kept between 0 and 1 still does. */
static void limit_weights(const keys *track, const lmb_curve *before) {
    float low = 0;
    float high = 1;
    for (int key = 0; key < before->key_count; key++) {
        low = lmb_min(*lmb_curve_key(before, key), low);
        high = lmb_max(*lmb_curve_key(before, key), high);
    }
    for (int key = 1; key < track->last; key++) {
        track->values[key] = lmb_clamp(track->values[key], low, high);
    }
}

static float frame_seconds(const lmb_source_clip *clip) {
    const float rate = clip->frame_rate > 0 ? clip->frame_rate : LMB_USUAL_FRAME_RATE;
    return lmb_min(1 / rate, clip->seconds / FEWEST_FRAMES);
}

static bool close_smooth_curve(lmb_source *source, const lmb_source_clip *clip, lmb_curve *curve,
                               lmb_arena *scratch) {
    const float frame = frame_seconds(clip);
    const lmb_curve before = *curve;
    lmb_times times;
    if (!choose_times(source, curve, clip->seconds, frame, scratch, &times)) {
        return false;
    }
    const keys track = {lmb_channel_width(curve->channel), times.count - 1, times.seconds,
                        lmb_resample_curve(&source->arena, curve, times)};
    if (!track.values) {
        return false;
    }
    match_values(&track);
    /* Rotations do not commute, so one round leaves a little of their gap. */
    for (int round = 0; round < (track.width == 4 ? ROTATION_ROUNDS : 1); round++) {
        match_velocities(&track, lmb_clamp(BUMP_SECONDS, BUMP_FRAMES * frame, clip->seconds / 2));
    }
    if (curve->channel == LMB_CHANNEL_MORPH_WEIGHT) {
        limit_weights(&track, &before);
    }
    return true;
}

/* Steps have no speed, and values between them may mean nothing: so one more goes at the end. */
static bool close_steps(lmb_arena *arena, float seconds, lmb_curve *curve) {
    const size_t width = (size_t)lmb_channel_width(curve->channel);
    const int first = lmb_find_key(curve->times, curve->key_count, 0);
    const size_t kept =
        (size_t)lmb_find_key(curve->times, curve->key_count, nextafterf(seconds, 0)) + 1;
    float *times = LMB_NEW(arena, float, (kept + 1) * (1 + width));
    if (!times) {
        return false;
    }
    float *values = times + kept + 1;
    memcpy(times, curve->times, kept * sizeof(float));
    memcpy(values, curve->values, kept * width * sizeof(float));
    times[kept] = lmb_max(seconds, times[kept - 1]);
    memcpy(values + kept * width, lmb_curve_key(curve, first), width * sizeof(float));
    *curve = (lmb_curve){curve->channel, LMB_INTERPOLATION_STEP, (int)kept + 1, times, values};
    return true;
}

/* A track gets its corners, or every frame where those are far apart. */
static double estimate_keys(const lmb_source_clip *clip) {
    double count = 0;
    for (int i = 0; i < clip->track_count; i++) {
        const lmb_curve *curve = &clip->tracks[i].curve;
        if (curve->interpolation != LMB_INTERPOLATION_STEP && lmb_curve_moves(curve)) {
            count += fmax((double)lmb_count_corners(curve, clip->seconds),
                          (double)(clip->seconds / frame_seconds(clip)));
        }
    }
    return count;
}

static bool close_tracks(lmb_source *source, lmb_source_clip *clip) {
    bool ok = lmb_check_key_count(source, estimate_keys(clip));
    for (int i = 0; ok && i < clip->track_count; i++) {
        lmb_curve *curve = &clip->tracks[i].curve;
        lmb_arena scratch = lmb_arena_like(&source->arena);
        ok = !lmb_curve_moves(curve) || (curve->interpolation == LMB_INTERPOLATION_STEP
                                             ? close_steps(&source->arena, clip->seconds, curve)
                                             : close_smooth_curve(source, clip, curve, &scratch));
        lmb_arena_release(&scratch);
    }
    return ok;
}

/* ---- Travel ---- */

static bool is_under_way(const lmb_travel *travel, float seconds) {
    const lmb_vec3 way = lmb_journey_end(&travel->hips);
    const float step = lmb_min(BUMP_SECONDS, seconds / 4);
    const float least = UNDER_WAY_SHARE * lmb_vec3_dot(way, way) * step / seconds;
    const lmb_vec3 first_step = lmb_path_at(&travel->hips_with_sway, step);
    const lmb_vec3 last_step =
        lmb_vec3_sub(way, lmb_path_at(&travel->hips_with_sway, seconds - step));
    return lmb_vec3_dot(first_step, way) >= least && lmb_vec3_dot(last_step, way) >= least;
}

/* The journey that is to stay open, or NULL. */
static const lmb_journey *choose_journey(const lmb_source *source, const lmb_source_clip *clip,
                                         const lmb_travel *travel) {
    if (travel->root.joint >= 0) {
        return &travel->root;
    }
    if (travel->hips.joint < 0 || lmb_vec3_length(lmb_journey_end(&travel->hips)) <= travel->sway) {
        return NULL;
    }
    if (is_under_way(travel, clip->seconds)) {
        return &travel->hips;
    }
    lmb_source_warn(source, "travel-dropped",
                    "clip \"%s\" stops away from where it starts, so as a loop it slides back",
                    clip->name);
    return NULL;
}

bool lmb_close_loop(lmb_source *source, const lmb_trunk *trunk, lmb_source_clip *clip,
                    lmb_arena *scratch) {
    clip->looping = LMB_LOOPING_CYCLE;
    if (!(clip->seconds > 1e-6F)) {
        return true;
    }
    lmb_travel travel;
    if (!lmb_find_travel(source, trunk, clip, scratch, &travel)) {
        return false;
    }
    const lmb_journey *journey = choose_journey(source, clip, &travel);
    if (!journey) {
        return close_tracks(source, clip);
    }
    /* Travel at a steady speed is taken out, and put back once the rest is closed. */
    const float times[2] = {0, clip->seconds};
    const lmb_vec3 ends[2] = {{0, 0, 0}, lmb_journey_end(journey)};
    const lmb_curve line = {LMB_CHANNEL_TRANSLATION, LMB_INTERPOLATION_LINEAR, 2, times,
                            (const float *)ends};
    const bool *travellers = lmb_find_travellers(source, clip, journey, scratch);
    return travellers && lmb_shift_joints(source, clip, travellers, &line, -1) &&
           close_tracks(source, clip) && lmb_shift_joints(source, clip, travellers, &line, 1);
}

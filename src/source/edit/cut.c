#include "source/edit/cut.h"

#include "base/assert.h"
#include "base/maths.h"

#include <string.h>

/* glTF normalises a cubic rotation after interpolating, and wants keys of unit length. A piece of
 * such a curve is not exactly a cubic between unit keys, so a piece that is cut gets this many. */
enum {
    ROTATION_PIECES = 8
};

/* Times that differ by less, as a share of their size, are one moment that was rounded twice. */
static const float SAME_TIME = 1e-6F;

lmb_source_clip *lmb_copy_clip(lmb_source *source, int clip, const char *name) {
    const lmb_source_clip original = source->clips[clip];
    lmb_source_clip *copy = lmb_source_add_clip(source, name);
    if (!copy) {
        return NULL;
    }
    *copy = original;
    copy->name = name;
    copy->is_fallback = false;
    copy->track_count = 0;
    copy->tracks = NULL;
    copy->events = lmb_arena_copy(&source->arena, original.events, (size_t)original.event_count,
                                  sizeof *original.events);
    if (!copy->events) {
        return NULL;
    }
    for (int i = 0; i < original.track_count; i++) {
        const lmb_source_track *track = &original.tracks[i];
        if (!lmb_source_add_track(source, copy, track->target, track->curve)) {
            return NULL;
        }
    }
    return copy;
}

typedef struct slice {
    const lmb_curve *whole;
    float from, to;
    int count;
    float *times, *values;
} slice;

/* The derivative of the cubic Hermite spline that leaves `key`. Of a rotation p, it is that of the
 * normalised curve: (p' - u (u . p')) / |p|, where u = p / |p|. */
static void hermite_slope(const lmb_curve *curve, int key, float seconds, float slope[4]) {
    const int width = lmb_channel_width(curve->channel);
    const float *a = lmb_curve_key(curve, key);
    const float *b = lmb_curve_key(curve, key + 1);
    const float span = curve->times[key + 1] - curve->times[key];
    const float t = (seconds - curve->times[key]) / span;
    float point[4];
    float squared_length = 0;
    float outwards = 0;
    for (int i = 0; i < width; i++) {
        const float leaving = a[i + width];
        const float arriving = b[i - width];
        point[i] = lmb_lerp(a[i], b[i], t * t * (3 - 2 * t)) +
                   span * t * (1 - t) * ((1 - t) * leaving - t * arriving);
        slope[i] = 6 * t * (1 - t) * (b[i] - a[i]) / span + (1 - t) * (1 - 3 * t) * leaving +
                   t * (3 * t - 2) * arriving;
        squared_length += point[i] * point[i];
        outwards += point[i] * slope[i];
    }
    for (int i = 0; width == 4 && squared_length > 0 && i < width; i++) {
        slope[i] = (slope[i] - point[i] * outwards / squared_length) / sqrtf(squared_length);
    }
}

static float *add_key(slice *part, float seconds) {
    part->times[part->count] = lmb_clamp(seconds - part->from, 0, part->to - part->from);
    return part->values + (size_t)part->count++ * (size_t)lmb_curve_key_floats(part->whole);
}

static void copy_key(slice *part, int key, float seconds) {
    const size_t floats = (size_t)lmb_curve_key_floats(part->whole);
    memcpy(add_key(part, seconds), part->whole->values + (size_t)key * floats,
           floats * sizeof(float));
}

/* A key at a time after `key`, and before the next. */
static void insert_key(slice *part, int key, float seconds) {
    const lmb_curve *curve = part->whole;
    const int width = lmb_channel_width(curve->channel);
    const size_t size = (size_t)width * sizeof(float);
    float value[4];
    lmb_curve_evaluate(curve, seconds, value);
    float *room = add_key(part, seconds);
    if (curve->interpolation == LMB_INTERPOLATION_CUBIC) {
        float slope[4];
        hermite_slope(curve, key, seconds, slope);
        memcpy(room, slope, size);
        room += width;
        memcpy(room + width, slope, size);
    }
    memcpy(room, value, size);
}

static bool is_cubic_rotation(const lmb_curve *curve) {
    return curve->channel == LMB_CHANNEL_ROTATION &&
           curve->interpolation == LMB_INTERPOLATION_CUBIC;
}

/* The keys strictly between two times of the segment that leaves `key`. */
static void subdivide(slice *part, int key, float from, float to) {
    for (int i = 1; is_cubic_rotation(part->whole) && i < ROTATION_PIECES; i++) {
        insert_key(part, key, lmb_lerp(from, to, (float)i / ROTATION_PIECES));
    }
}

/* Makes a tangent of the newest key agree with the inserted keys beside it. */
static void match_tangent(slice *part, int segment, int key) {
    if (is_cubic_rotation(part->whole)) {
        float *in_tangent = part->values + (size_t)(part->count - 1) * 12;
        hermite_slope(part->whole, segment, part->whole->times[key],
                      segment < key ? in_tangent : in_tangent + 8);
    }
}

static void fill_slice(slice *part) {
    const lmb_curve *curve = part->whole;
    const float *times = curve->times;
    const float slack = SAME_TIME * part->to;
    const int first = lmb_find_key(times, curve->key_count, part->from + slack);
    const int last = lmb_find_key(times, curve->key_count, part->to + slack);
    const bool starts_between = first + 1 < curve->key_count && times[first] < part->from - slack;
    const bool ends_between = last + 1 < curve->key_count && times[last] < part->to - slack;
    if (starts_between) {
        insert_key(part, first, part->from);
        subdivide(part, first, part->from, first < last ? times[first + 1] : part->to);
    }
    for (int key = first + starts_between; key <= last; key++) {
        const float seconds = times[key] <= part->from + slack ? part->from
                              : times[key] >= part->to - slack ? part->to
                                                               : times[key];
        copy_key(part, key, seconds);
        if (starts_between && key == first + 1) {
            match_tangent(part, first, key);
        }
    }
    if (ends_between && (first < last || !starts_between)) {
        match_tangent(part, last, last);
        subdivide(part, last, times[last], part->to);
    }
    if (ends_between) {
        insert_key(part, last, part->to);
    }
}

static bool cut_curve(lmb_arena *arena, lmb_curve *curve, float from, float to) {
    const int keys = lmb_find_key(curve->times, curve->key_count, to + SAME_TIME * to) -
                     lmb_find_key(curve->times, curve->key_count, from);
    const int room = keys + 2 * (is_cubic_rotation(curve) ? ROTATION_PIECES : 1);
    slice part = {.whole = curve,
                  .from = from,
                  .to = to,
                  .times = LMB_NEW(arena, float, room),
                  .values = LMB_NEW(arena, float, room *lmb_curve_key_floats(curve))};
    if (!part.times || !part.values) {
        return false;
    }
    fill_slice(&part);
    LMB_ASSERT(part.count >= 1 && part.count <= room);
    curve->key_count = part.count;
    curve->times = part.times;
    curve->values = part.values;
    return true;
}

/* An event on the cut between two clips goes to the later one. */
static bool cut_events(lmb_arena *arena, lmb_source_clip *clip, float from, float to) {
    lmb_source_event *events = LMB_NEW(arena, lmb_source_event, clip->event_count);
    if (!events) {
        return false;
    }
    int count = 0;
    for (int i = 0; i < clip->event_count; i++) {
        const lmb_source_event event = clip->events[i];
        if (event.seconds >= from && (event.seconds < to || to == clip->seconds)) {
            events[count++] = (lmb_source_event){event.name, event.seconds - from};
        }
    }
    clip->events = events;
    clip->event_count = count;
    return true;
}

bool lmb_cut_clip(lmb_source *source, lmb_source_clip *clip, float from, float to) {
    LMB_ASSERT(from >= 0 && from <= to && to <= clip->seconds);
    bool ok = cut_events(&source->arena, clip, from, to);
    for (int i = 0; ok && i < clip->track_count; i++) {
        ok = cut_curve(&source->arena, &clip->tracks[i].curve, from, to);
    }
    if (to - from < clip->seconds) {
        clip->looping = LMB_LOOPING_UNMARKED;
    }
    clip->seconds = to - from;
    clip->origin_seconds += clip->origin_speed * from;
    return ok;
}

#include "formats/collada/resample.h"

#include "base/assert.h"
#include "base/buffer.h"
#include "base/limits.h"
#include "base/maths.h"
#include "source/evaluate.h"

#include <stdlib.h>
#include <string.h>

/* Keys this close are baked frames. What lies between them is no artist's intent, and an angle that
 * wraps from 179 to -179 there must not spin. */
static const float BAKED_SECONDS = 0.0505F;

/* How far a linear track may stray from the curves: in radians, scale or weight, and in metres. */
static const float REACH = 1e-4F;
static const float REACH_METRES = 5e-5F;

enum {
    FINEST_RATE = 100, /* added keys lie on the first multiple of the frame rate from here up */
    MOST_HALVINGS = 32,
    WORK_PER_SAMPLE = 8
};

/* A morph's weight is the translation's X. */
typedef struct sample {
    float seconds; /* the file's */
    lmb_transform pose;
} sample;

/* The work on one joint or morph. */
typedef struct sampler {
    dae_scene *scene;
    const dae_take *take;
    double grid_rate;
    const dae_driver *drivers;
    int driver_count;
    dae_node *node; /* NULL for a morph */
    float *values;  /* the node's stack, or the morph's curve */
    bool can_jump, can_bend, has_added_keys;
    lmb_buffer samples;
} sampler;

static sample sample_at(sampler *work, float seconds, bool just_before) {
    sample taken = {seconds, LMB_TRANSFORM_IDENTITY};
    for (int i = 0; i < work->driver_count; i++) {
        const dae_driver *driver = &work->drivers[i];
        lmb_dae_evaluate(driver->curve, seconds, just_before,
                         driver->is_matrix && driver->curve->width == 16,
                         work->values + (work->node ? driver->first_value : 0));
        work->scene->dae->work_left -= WORK_PER_SAMPLE + driver->curve->width / 4;
        taken.pose.translation.x = work->node ? 0 : work->values[driver->first_value];
    }
    if (work->node) {
        work->scene->dae->work_left -= work->node->stack.step_count;
        taken.pose =
            lmb_dae_stack_transform(&work->node->stack, work->values, &work->node->is_sheared);
    }
    return taken;
}

static bool is_near(const sampler *work, const lmb_transform *a, const lmb_transform *b) {
    const float reach = work->node ? REACH_METRES / work->scene->metres_per_unit : REACH;
    const float rounding = 4 * FLT_EPSILON * lmb_vec3_length(a->translation);
    return lmb_vec3_distance(a->translation, b->translation) <= reach + rounding &&
           lmb_quat_angle(a->rotation, b->rotation) <= REACH &&
           lmb_vec3_distance(a->scale, b->scale) <= REACH * lmb_vec3_length(a->scale);
}

/* The probes are uneven, so that no whole number of turns can slip between them. */
static bool is_straight(sampler *work, const sample *from, const sample *to) {
    static const float shares[] = {0.5F, 0.2113F, 0.8167F};
    for (int i = 0; i < LMB_COUNT_OF(shares); i++) {
        const float seconds = lmb_lerp(from->seconds, to->seconds, shares[i]);
        const float share = (seconds - from->seconds) / (to->seconds - from->seconds);
        const lmb_transform exact = sample_at(work, seconds, false).pose;
        const lmb_transform line = {
            lmb_vec3_lerp(from->pose.translation, to->pose.translation, share),
            lmb_quat_slerp(from->pose.rotation, to->pose.rotation, share),
            lmb_vec3_lerp(from->pose.scale, to->pose.scale, share)};
        if (!is_near(work, &exact, &line)) {
            return false;
        }
    }
    return true;
}

static bool keep(sampler *work, sample kept) {
    lmb_buffer_append(&work->samples, &kept, sizeof kept);
    return !work->samples.failed
               ? lmb_dae_spend(work->scene->dae, work->drivers->channel, WORK_PER_SAMPLE)
               : lmb_source_fail(work->scene->dae->source, LMB_ERROR_MEMORY, "out of memory");
}

/* Adds keys between two by bisection, until lines between them follow the curves. They lie on one
 * grid for the whole clip, so that the cook can store it as frames. */
static bool add_keys_between(sampler *work, sample from, sample to) {
    const double start = (double)work->take->start;
    const float margin = (float)(0.25 / work->grid_rate);
    sample ends[MOST_HALVINGS] = {to};
    for (int depth = 0; depth >= 0;) {
        const sample *end = &ends[depth];
        const double middle = ((double)from.seconds + (double)end->seconds) / 2 - start;
        const float cut = (float)(start + round(middle * work->grid_rate) / work->grid_rate);
        if (depth + 1 < MOST_HALVINGS && cut > from.seconds + margin &&
            cut < end->seconds - margin && !is_straight(work, &from, end)) {
            ends[++depth] = sample_at(work, cut, false);
            work->has_added_keys = true;
        } else if (depth-- > 0) {
            from = *end;
            if (!keep(work, from)) {
                return false;
            }
        }
    }
    return true;
}

static bool is_within_limit(const sampler *work, int64_t key_count) {
    return key_count <= LMB_MAX_KEYS ||
           lmb_source_fail(work->scene->dae->source, LMB_ERROR_LIMIT,
                           "has more than the limit of %d keys", LMB_MAX_KEYS);
}

/* The times of all the curves' keys, within the take. */
static float *list_key_times(const sampler *work, lmb_arena *arena, int *count) {
    int64_t total = 0;
    for (int i = 0; i < work->driver_count; i++) {
        total += work->drivers[i].curve->key_count;
    }
    float *times = lmb_dae_spend(work->scene->dae, work->drivers->channel, 2 * total) &&
                           is_within_limit(work, total)
                       ? LMB_NEW(arena, float, total)
                       : NULL;
    *count = 0;
    for (int i = 0; times && i < work->driver_count; i++) {
        const dae_curve *curve = work->drivers[i].curve;
        for (int key = 0; key < curve->key_count; key++) {
            times[(*count)++] = lmb_clamp(curve->times[key], work->take->start, work->take->end);
        }
    }
    *count = times ? lmb_sort_times(times, *count) : 0;
    return times;
}

static bool take_samples(sampler *work, lmb_arena *arena) {
    int count = 0;
    const float *times = list_key_times(work, arena, &count);
    sample last = {0};
    for (int i = 0; times && i < count; i++) {
        const sample at = sample_at(work, times[i], false);
        const sample before = work->can_jump && i > 0 ? sample_at(work, times[i], true) : at;
        const bool is_gap = i > 0 && work->can_bend && times[i] - last.seconds > BAKED_SECONDS;
        if ((is_gap && !add_keys_between(work, last, before)) ||
            (!is_near(work, &before.pose, &at.pose) && !keep(work, before)) || !keep(work, at)) {
            return false;
        }
        last = at;
    }
    return times != NULL;
}

/* ---- Tracks ---- */

/* One that never changes gets one key. */
static bool add_track(sampler *work, lmb_source_clip *clip, lmb_channel channel,
                      const float *times) {
    lmb_source *source = work->scene->dae->source;
    sample *samples = (sample *)(void *)work->samples.data;
    const lmb_channel place = work->node ? channel : LMB_CHANNEL_TRANSLATION;
    const size_t width = (size_t)lmb_channel_width(channel);
    const size_t sample_count = work->samples.size / sizeof *samples;
    size_t count = 1;
    for (size_t i = 1; count == 1 && i < sample_count; i++) {
        const bool is_same =
            memcmp(lmb_transform_channel(&samples[i].pose, place),
                   lmb_transform_channel(&samples[0].pose, place), width * sizeof(float)) == 0;
        count = is_same ? 1 : sample_count;
    }
    float *values = LMB_NEW(&source->arena, float, count *width);
    for (size_t i = 0; values && i < count; i++) {
        memcpy(values + i * width, lmb_transform_channel(&samples[i].pose, place),
               width * sizeof(float));
    }
    const int target = work->drivers->target - (work->node ? 0 : source->joint_count);
    const lmb_curve curve = {channel, LMB_INTERPOLATION_LINEAR, (int)count, times, values};
    return values && lmb_source_add_track(source, clip, target, curve);
}

static bool add_tracks(sampler *work, lmb_source_clip *clip) {
    const sample *samples = (const sample *)(void *)work->samples.data;
    const size_t count = work->samples.size / sizeof *samples;
    LMB_ASSERT(count > 0);
    work->scene->key_count += (int64_t)count;
    float *times = is_within_limit(work, work->scene->key_count)
                       ? LMB_NEW(&work->scene->dae->source->arena, float, count)
                       : NULL;
    if (!times) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        times[i] = samples[i].seconds - work->take->start;
    }
    return work->node ? add_track(work, clip, LMB_CHANNEL_TRANSLATION, times) &&
                            add_track(work, clip, LMB_CHANNEL_ROTATION, times) &&
                            add_track(work, clip, LMB_CHANNEL_SCALE, times)
                      : add_track(work, clip, LMB_CHANNEL_MORPH_WEIGHT, times);
}

static bool resample_target(sampler *work, lmb_source_clip *clip) {
    dae_document *dae = work->scene->dae;
    const int target = work->drivers->target;
    work->node = target < dae->source->joint_count ? &work->scene->nodes[target] : NULL;
    int value_count = work->node ? work->node->stack.value_count : 0;
    for (int i = 0; i < work->driver_count; i++) {
        work->can_jump |= work->drivers[i].curve->can_jump;
        work->can_bend |= !work->drivers[i].is_matrix;
        value_count = lmb_max_int(value_count, work->drivers[i].curve->width);
    }
    lmb_arena arena = lmb_arena_like(dae->scratch);
    work->samples.allocator = arena.allocator;
    work->values = LMB_NEW(&arena, float, value_count);
    if (work->values && work->node) {
        memcpy(work->values, work->node->stack.values,
               (size_t)work->node->stack.value_count * sizeof(float));
    }
    const bool is_done = work->values && take_samples(work, &arena) && add_tracks(work, clip);
    lmb_buffer_release(&work->samples);
    lmb_arena_release(&arena);
    return is_done;
}

/* ---- The clip ---- */

static bool keys_lie_on_frames(const dae_take *take, double rate) {
    for (int i = 0; i < take->drivers.count; i++) {
        const dae_curve *curve = take->drivers.items[i].curve;
        for (int key = 0; key < curve->key_count; key++) {
            const double frame = (double)curve->times[key] * rate;
            if (fabs(frame - round(frame)) > 0.01) {
                return false;
            }
        }
    }
    return true;
}

/* Collada states none. */
static double guess_frame_rate(const dae_take *take) {
    static const double usual[] = {30, 24, 25, 60, 50};
    for (int i = 0; i < LMB_COUNT_OF(usual); i++) {
        if (keys_lie_on_frames(take, usual[i])) {
            return usual[i];
        }
    }
    return usual[0];
}

static int by_target(const void *left, const void *right) {
    const dae_driver *a = left;
    const dae_driver *b = right;
    return a->target != b->target
               ? a->target - b->target
               : (a->channel->start > b->channel->start) - (a->channel->start < b->channel->start);
}

bool lmb_dae_resample(dae_scene *scene, const dae_take *take, lmb_source_clip *clip) {
    const dae_drivers drivers = take->drivers;
    LMB_ASSERT(drivers.count > 0 && take->start <= take->end);
    int64_t key_count = 0;
    for (int i = 0; i < drivers.count; i++) {
        key_count += drivers.items[i].curve->key_count;
    }
    if (!lmb_dae_spend(scene->dae, drivers.items->channel, key_count)) {
        return false;
    }
    qsort(drivers.items, (size_t)drivers.count, sizeof *drivers.items, by_target);
    const double rate = guess_frame_rate(take);
    for (int first = 0, next = 0; first < drivers.count; first = next) {
        while (next < drivers.count && drivers.items[next].target == drivers.items[first].target) {
            next++;
        }
        sampler work = {.scene = scene,
                        .take = take,
                        .grid_rate = rate * ceil(FINEST_RATE / rate),
                        .drivers = &drivers.items[first],
                        .driver_count = next - first};
        if (!resample_target(&work, clip)) {
            return false;
        }
        /* Or the added keys would be taken for the artist's frames. */
        clip->frame_rate = work.has_added_keys ? (float)rate : clip->frame_rate;
        clip->between_keys |= work.has_added_keys;
    }
    return true;
}

#include "formats/fbx/resample.h"

#include "base/limits.h"
#include "base/maths.h"
#include "formats/fbx/curve.h"
#include "formats/fbx/node.h"
#include "formats/fbx/shape.h"
#include "source/evaluate.h"

/* Times closer than this are one moment. */
static const double same_seconds = 2e-6;

/* Exporters round frame times, so a key that is all but on a frame stands for it. */
static const double near_frames = 0.002;

typedef struct moment {
    double seconds;
    double before_jump; /* where to find the value on the way in, or below 0 if nothing jumps */
} moment;

typedef struct moment_list {
    int count;
    moment *moments;
} moment_list;

/* A driver with its keys. The last curve is the layer's weight. */
typedef struct loaded_driver {
    const fbx_driver *driver;
    fbx_curve curves[4];
} loaded_driver;

typedef struct sampler {
    fbx_scene *scene;
    const fbx_take *take;
    const fbx_target *target;
    lmb_arena arena;
    loaded_driver *drivers;
    moment_list keyed;

    int key_count;
    double *sample_seconds;
    float *times;
    const float *kept_times; /* in the source, once a track needs them */
} sampler;

bool lmb_fbx_count_keys(fbx_scene *scene, const fbx_record *place, int64_t count) {
    scene->key_count += count;
    return scene->key_count <= LMB_MAX_KEYS
               ? lmb_fbx_spend(scene->file, place, 8 * count)
               : lmb_fbx_fail(scene->file, place->name, LMB_ERROR_LIMIT,
                              "the takes come to more than the limit of %d keys", LMB_MAX_KEYS);
}

/* ---- When to sample ---- */

/* `next` is not earlier than the last in the list. */
static void add_moment(moment_list *list, moment next) {
    moment *last = &list->moments[lmb_max_int(list->count - 1, 0)];
    if (list->count == 0 || next.seconds - last->seconds > same_seconds) {
        list->moments[list->count++] = next;
    } else {
        last->seconds = next.seconds;
        last->before_jump = last->before_jump >= 0 ? last->before_jump : next.before_jump;
    }
}

static moment moment_at(double seconds) {
    return (moment){seconds, -1};
}

/* Keys outside the take count as its ends. */
static void list_keys(const fbx_curve *curve, double take_seconds, moment_list *list) {
    for (int i = 0; i < curve->key_count; i++) {
        const fbx_key *key = &curve->keys[i];
        const double seconds = key->seconds < 0              ? 0
                               : key->seconds > take_seconds ? take_seconds
                                                             : key->seconds;
        const bool changes = i > 0 && key->value != key[-1].value && seconds == key->seconds;
        const bool is_sudden = changes && seconds - key[-1].seconds <= same_seconds;
        moment next = moment_at(seconds);
        if (is_sudden || (changes && key[-1].segment == FBX_HOLD)) {
            /* Between two keys that are one moment, the jump is already under way. */
            next.before_jump = (is_sudden ? key[-1].seconds : seconds) - 1e-9;
        }
        add_moment(list, next);
    }
}

static bool merge_moments(sampler *work, const moment_list *more) {
    const moment_list old = work->keyed;
    if (old.count == more->count && old.count > 0 &&
        memcmp(old.moments, more->moments, (size_t)old.count * sizeof(moment)) == 0) {
        return true;
    }
    const int most = old.count + more->count;
    work->keyed = (moment_list){
        .moments = lmb_fbx_spend(work->scene->file, work->take->record, 4 * (int64_t)most)
                       ? LMB_NEW(&work->arena, moment, most)
                       : NULL};
    for (int a = 0, b = 0; work->keyed.moments && a + b < most;) {
        const bool takes_old = b == more->count || (a < old.count && old.moments[a].seconds <=
                                                                         more->moments[b].seconds);
        add_moment(&work->keyed, takes_old ? old.moments[a++] : more->moments[b++]);
    }
    return work->keyed.moments != NULL;
}

static bool load_curve(sampler *work, const fbx_record *record, fbx_curve *curve) {
    const fbx_take *take = work->take;
    if (!lmb_fbx_read_keys(work->scene, record, take->start_ticks, &work->arena, curve) ||
        !lmb_fbx_extend_curve(work->scene, record, take->seconds, &work->arena, curve)) {
        return false;
    }
    if (curve->key_count < 2) {
        return true;
    }
    moment_list list = {.moments = LMB_NEW(&work->arena, moment, curve->key_count)};
    if (!list.moments) {
        return false;
    }
    list_keys(curve, take->seconds, &list);
    return merge_moments(work, &list);
}

static bool load_drivers(sampler *work) {
    loaded_driver *loaded = LMB_NEW(&work->arena, loaded_driver, work->target->driver_count);
    work->drivers = loaded;
    for (const fbx_driver *driver = work->target->first_driver; loaded && driver;
         driver = driver->next, loaded++) {
        loaded->driver = driver;
        for (int i = 0; i < 4; i++) {
            const fbx_record *record =
                i < 3 ? driver->values.curves[i] : driver->layer->weight.curves[0];
            if (record && !load_curve(work, record, &loaded->curves[i])) {
                return false;
            }
        }
    }
    return loaded != NULL;
}

static bool add_shared_times(sampler *work) {
    const fbx_take *take = work->take;
    if (take->shared_time_count <= 0 || work->keyed.count <= 0) {
        return true;
    }
    moment_list list = {.moments = LMB_NEW(&work->arena, moment, take->shared_time_count)};
    if (!list.moments) {
        return false;
    }
    for (int i = 0; i < take->shared_time_count; i++) {
        add_moment(&list, moment_at((double)take->shared_times[i]));
    }
    /* Of two moments that are one, merging keeps the later, and a key must stay where it is. */
    int kept = 0;
    for (int i = 0, own = 0; i < list.count; i++) {
        const double seconds = list.moments[i].seconds;
        while (own + 1 < work->keyed.count &&
               work->keyed.moments[own].seconds < seconds - same_seconds) {
            own++;
        }
        if (fabs(work->keyed.moments[own].seconds - seconds) > same_seconds) {
            list.moments[kept++] = list.moments[i];
        }
    }
    list.count = kept;
    return kept == 0 || merge_moments(work, &list);
}

static void add_sample(sampler *work, double sample_seconds, double key_seconds) {
    work->sample_seconds[work->key_count] = sample_seconds;
    work->times[work->key_count++] = (float)key_seconds;
}

/* Nothing moves before the first key or after the last, so frames are needed only between. */
static bool choose_times(sampler *work) {
    const moment start = moment_at(0);
    const int count = lmb_max_int(work->keyed.count, 1);
    const moment *moments = work->keyed.count > 0 ? work->keyed.moments : &start;
    const double rate = work->scene->frame_rate;
    int frame = (int)(moments[0].seconds * rate);
    const int64_t most = 2 * (int64_t)count + (int)(moments[count - 1].seconds * rate) - frame + 1;
    if (!lmb_fbx_spend(work->scene->file, work->take->record,
                       8 * most * work->target->driver_count)) {
        return false;
    }
    work->sample_seconds = LMB_NEW(&work->arena, double, most);
    work->times = LMB_NEW(&work->arena, float, most);
    if (!work->sample_seconds || !work->times) {
        return false;
    }
    for (int i = 0; i < count; i++) {
        for (; frame < moments[i].seconds * rate + near_frames; frame++) {
            if (i > 0 && frame < moments[i].seconds * rate - near_frames) {
                add_sample(work, frame / rate, frame / rate);
            }
        }
        if (moments[i].before_jump >= 0) {
            add_sample(work, moments[i].before_jump, moments[i].seconds);
        }
        add_sample(work, moments[i].seconds, moments[i].seconds);
    }
    return true;
}

/* ---- Layers ---- */

static double signed_power(double value, double exponent) {
    return copysign(pow(fabs(value), exponent), value);
}

static void blend(const fbx_driver *driver, const fbx_node *node, const double own[3],
                  double weight, double below[3]) {
    const fbx_layer *layer = driver->layer;
    if (driver->placing == FBX_ROTATION && layer->composes_rotations) {
        const lmb_quat base = lmb_fbx_quat_from_euler(below, node->rotation_order);
        const lmb_quat layered = lmb_fbx_quat_from_euler(own, node->rotation_order);
        const lmb_quat whole = layer->mode == FBX_ADD ? lmb_quat_mul(base, layered) : layered;
        lmb_fbx_euler_from_quat(lmb_quat_slerp(base, whole, (float)weight), node->rotation_order,
                                below);
        return;
    }
    const double kept = layer->mode == FBX_ADD ? 1 : 1 - weight;
    for (int i = 0; i < 3; i++) {
        below[i] = driver->placing == FBX_SCALING && layer->multiplies_scales
                       ? signed_power(below[i], kept) * signed_power(own[i], weight)
                       : below[i] * kept + own[i] * weight;
    }
}

static double value_or(fbx_curve *curve, double seconds, double fallback) {
    return curve->key_count > 0 ? lmb_fbx_curve_value(curve, seconds) : fallback;
}

static void apply_driver(loaded_driver *loaded, double seconds, fbx_node *node) {
    const fbx_driver *driver = loaded->driver;
    const fbx_layer *layer = driver->layer;
    double *below = node->placing[driver->placing];
    const double neutral = driver->placing == FBX_SCALING && layer->multiplies_scales;
    double own[3];
    for (int i = 0; i < 3; i++) {
        const double stated = driver->values.defaults[i];
        const double unstated = layer->mode == FBX_ADD ? neutral : below[i];
        own[i] = value_or(&loaded->curves[i], seconds, isnan(stated) ? unstated : stated);
    }
    if (layer->mode == FBX_REPLACE) {
        memcpy(below, own, sizeof own);
    } else {
        const double percent = value_or(&loaded->curves[3], seconds, layer->weight.defaults[0]);
        blend(driver, node, own, fmin(fmax(percent / 100, 0), 1), below);
    }
    if (driver->placing == FBX_PRE_ROTATION || driver->placing == FBX_POST_ROTATION) {
        lmb_fbx_update_rotation_space(node);
    }
}

/* `node` has been posed before, or is a copy of `rest`. */
static void pose(const sampler *work, const fbx_node *rest, int key, fbx_node *node) {
    for (int i = 0; i < work->target->driver_count; i++) {
        const int placing = work->drivers[i].driver->placing;
        memcpy(node->placing[placing], rest->placing[placing], sizeof node->placing[0]);
    }
    for (int i = 0; i < work->target->driver_count; i++) {
        apply_driver(&work->drivers[i], work->sample_seconds[key], node);
    }
}

/* ---- Tracks ---- */

static bool same_value(const float *a, const float *b, int width) {
    for (int i = 0; i < width; i++) {
        if (a[i] != b[i]) {
            return false;
        }
    }
    return true;
}

/* Key i has its value at `values[i * stride]`. A constant gets one key, or none if it is `rest`. */
static bool add_track(sampler *work, int target, lmb_channel channel, const float *values,
                      size_t stride, const float *rest) {
    const int width = lmb_channel_width(channel);
    int count = 1;
    for (int i = 1; count == 1 && i < work->key_count; i++) {
        count = same_value(values, values + (size_t)i * stride, width) ? 1 : work->key_count;
    }
    if (count == 1 && same_value(values, rest, width)) {
        return true;
    }
    lmb_source *source = work->scene->source;
    if (!lmb_fbx_count_keys(work->scene, work->take->record, count)) {
        return false;
    }
    if (!work->kept_times) {
        work->kept_times =
            lmb_arena_copy(&source->arena, work->times, (size_t)work->key_count, sizeof(float));
    }
    float *kept = LMB_NEW(&source->arena, float, count *width);
    if (!kept || !work->kept_times) {
        return false;
    }
    for (int i = 0; i < count; i++) {
        for (int part = 0; part < width; part++) {
            kept[i * width + part] = values[(size_t)i * stride + (size_t)part];
        }
    }
    if (!lmb_all_finite(kept, (size_t)count * (size_t)width)) {
        return lmb_fbx_damaged(work->scene->file, work->take->record->name,
                               "the take \"%s\" has a curve that is not finite",
                               work->take->clip->name);
    }
    const lmb_curve curve = {channel, LMB_INTERPOLATION_LINEAR, count, work->kept_times, kept};
    return lmb_source_add_track(source, work->take->clip, target, curve);
}

static bool add_node_tracks(sampler *work) {
    lmb_transform *locals = LMB_NEW(&work->arena, lmb_transform, work->key_count);
    if (!locals) {
        return false;
    }
    const fbx_node *rest = work->target->node;
    fbx_node node = *rest;
    for (int i = 0; i < work->key_count; i++) {
        pose(work, rest, i, &node);
        locals[i] = lmb_fbx_node_transform(work->scene, &node);
        if (i > 0 && lmb_quat_dot(locals[i - 1].rotation, locals[i].rotation) < 0) {
            locals[i].rotation = lmb_quat_scale(locals[i].rotation, -1);
        }
    }
    const int joint = rest->object->index;
    for (lmb_channel channel = 0; channel <= LMB_CHANNEL_SCALE; channel++) {
        if (!add_track(work, joint, channel, lmb_transform_channel(locals, channel),
                       sizeof *locals / sizeof(float),
                       lmb_transform_channel(&work->scene->source->joints[joint].rest, channel))) {
            return false;
        }
    }
    return true;
}

static bool add_morph_tracks(sampler *work) {
    const fbx_channel *channel = work->target->channel;
    double *percents = LMB_NEW(&work->arena, double, work->key_count);
    float *weights = LMB_NEW(&work->arena, float, work->key_count);
    if (!percents || !weights ||
        !lmb_fbx_spend(work->scene->file, work->take->record,
                       4 * (int64_t)work->key_count * channel->shape_count)) {
        return false;
    }
    /* Layers act on the percentage as they do on a translation. */
    const fbx_node rest = {.placing = {{channel->rest_percent}}};
    fbx_node posed = rest;
    for (int i = 0; i < work->key_count; i++) {
        pose(work, &rest, i, &posed);
        percents[i] = posed.placing[0][0];
    }
    for (int shape = 0; shape < channel->shape_count; shape++) {
        for (int i = 0; i < work->key_count; i++) {
            weights[i] = lmb_fbx_shape_weight(channel, shape, percents[i]);
        }
        const int morph = channel->first_morph + shape;
        if (!add_track(work, morph, LMB_CHANNEL_MORPH_WEIGHT, weights, 1,
                       &work->scene->source->morphs[morph].rest_weight)) {
            return false;
        }
    }
    return true;
}

static bool resample_target(fbx_scene *scene, const fbx_take *take, const fbx_target *target) {
    sampler work = {.scene = scene,
                    .take = take,
                    .target = target,
                    .arena = lmb_arena_like(scene->file->arena)};
    const bool ok = load_drivers(&work) && add_shared_times(&work) && choose_times(&work) &&
                    (target->node ? add_node_tracks(&work) : add_morph_tracks(&work));
    lmb_arena_release(&work.arena);
    return ok;
}

static bool resample_targets(fbx_scene *scene, const fbx_take *take, const fbx_target *target) {
    while (target && resample_target(scene, take, target)) {
        target = target->next;
    }
    return !target;
}

/* Lists the times between frames at which some track has a key, unless giving all of them to every
 * track would be out of proportion to the take. */
static bool find_shared_times(const fbx_scene *scene, fbx_take *take, lmb_arena *arena) {
    enum {
        MOST_GROWTH = 16
    };
    const lmb_source_clip *clip = take->clip;
    float *times = NULL;
    int count = 0;
    int64_t keys = 0;
    int64_t moving = 0;
    for (const lmb_source_track *track = clip->tracks; track != clip->tracks + clip->track_count;
         track++) {
        keys += track->curve.key_count;
        moving += track->curve.key_count > 1;
        for (int i = 0; track->curve.key_count > 1 && i < track->curve.key_count; i++) {
            const double frames = (double)track->curve.times[i] * scene->frame_rate;
            if (fabs(frames - (double)(int64_t)(frames + 0.5)) > near_frames + frames * 0x1p-23) {
                times = lmb_arena_grow(arena, times, count, sizeof *times);
                if (!times) {
                    return false;
                }
                times[count++] = track->curve.times[i];
            }
        }
    }
    count = count > 0 ? lmb_sort_times(times, count) : 0;
    take->shared_times = times;
    take->shared_time_count = count * moving <= MOST_GROWTH * keys ? count : 0;
    return true;
}

/* A pose is exact only if every joint is, so where one has a key between frames, all need one. That
 * is rare, and is found by doing without first. */
bool lmb_fbx_resample(fbx_scene *scene, fbx_take take, const fbx_target *targets) {
    lmb_arena arena = lmb_arena_like(scene->file->arena);
    bool ok = resample_targets(scene, &take, targets) &&
              (take.clip->track_count == 0 || find_shared_times(scene, &take, &arena));
    if (ok && take.shared_time_count > 0) {
        take.clip->track_count = 0;
        ok = resample_targets(scene, &take, targets);
    }
    lmb_arena_release(&arena);
    return ok;
}

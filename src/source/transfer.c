/* A joint of `into` must end up where its partner is. Its anchor, the nearest ancestor that has a
 * partner, already has. So its transform is the way from the anchor's partner to its own, less
 * whatever lies between it and the anchor. Nearly always all that adds up to a fixed translation,
 * rotation and uniform scale, and the keys are copied through that. Otherwise the product is
 * sampled. */
#include "source/transfer.h"

#include "base/limits.h"
#include "base/maths.h"
#include "source/evaluate.h"

#include <stdlib.h>
#include <string.h>

typedef struct transfer {
    lmb_source *into;
    const lmb_source *from;
    const lmb_pairing *pairing;
    const lmb_source_clip *clip;
    lmb_source_clip *copy;
    int64_t allowance;
    lmb_arena scratch;

    const lmb_curve *(*curves)[3]; /* for each joint of `from` and each channel, or NULL */
    int *steps;                    /* room for a route */
} transfer;

/* The way to one joint of `into`. */
typedef struct route {
    int joint;
    lmb_matrix before; /* from the space of the anchor's partner to that of the joint's parent */
    float after;       /* the change of unit at the joint itself */

    /* Joints of `from`, upwards from the partner. Those stored as ~joint are upwards from the
     * anchor's partner, if that is on another branch. */
    int step_count;
    const int *steps;
} route;

static bool spend(transfer *work, int64_t amount) {
    work->allowance -= amount;
    return work->allowance >= 0 || lmb_fail(work->into->arena.error, LMB_ERROR_LIMIT,
                                            "%s: its clips come to more than the limit of %d keys",
                                            work->from->path, LMB_MAX_KEYS);
}

/* ---- Tracks ---- */

/* A single key at the rest value needs no track. The curve is copied. */
static bool add_track(transfer *work, int target, lmb_curve curve) {
    lmb_source *into = work->into;
    const float *rest = curve.channel == LMB_CHANNEL_MORPH_WEIGHT
                            ? &into->morphs[target].rest_weight
                            : lmb_transform_channel(&into->joints[target].rest, curve.channel);
    bool is_rest = curve.key_count == 1;
    for (int i = 0; is_rest && i < lmb_channel_width(curve.channel); i++) {
        is_rest = fabsf(lmb_curve_key(&curve, 0)[i] - rest[i]) <= 1e-6F * fabsf(rest[i]) + 1e-9F;
    }
    if (is_rest) {
        return true;
    }
    const size_t count = (size_t)curve.key_count;
    const size_t floats = (size_t)lmb_curve_key_floats(&curve);
    if (!lmb_all_finite(curve.values, count * floats)) {
        return lmb_fail(into->arena.error, LMB_ERROR_DAMAGED,
                        "%s: clip \"%s\" does not stay finite on the character", work->from->path,
                        work->clip->name);
    }
    return spend(work, curve.key_count + 4) &&
           lmb_source_copy_track(into, work->copy, target, curve);
}

/* ---- Routes ---- */

static lmb_matrix scaling(float factor) {
    return (lmb_matrix){{{factor, 0, 0, 0}, {0, factor, 0, 0}, {0, 0, factor, 0}}};
}

/* A helper that the clip file does without must do nothing while its clips play. */
static bool is_idle_helper(const transfer *work, int joint) {
    const lmb_paired_joint *paired = &work->pairing->into[joint];
    return work->into->joints[joint].kind == LMB_JOINT_HELPER && paired->partner < 0 &&
           !paired->is_frame && paired->has_partnered_child;
}

/* What a length in the space of a joint of `into` is in that of its partner. */
static float unit_ratio(const lmb_pairing *pairing, int joint) {
    const lmb_paired_joint *own = joint < 0 ? NULL : &pairing->into[joint];
    return (own ? own->unit / pairing->from[own->partner].unit : 1) / pairing->size;
}

static bool find_route(transfer *work, int joint, route *way) {
    const lmb_paired_joint *paired = work->pairing->into;
    lmb_matrix between = LMB_MATRIX_IDENTITY;
    int64_t length = 1;
    int anchor = work->into->joints[joint].parent;
    for (; anchor >= 0 && paired[anchor].partner < 0; anchor = work->into->joints[anchor].parent) {
        const lmb_matrix local = lmb_matrix_from_transform(&work->into->joints[anchor].rest);
        between = is_idle_helper(work, anchor) ? between : lmb_matrix_mul(&local, &between);
        length++;
    }
    lmb_matrix undo;
    lmb_matrix_invert(&between, &undo);
    const lmb_matrix unit = scaling(1 / unit_ratio(work->pairing, anchor));
    *way = (route){joint, lmb_matrix_mul(&undo, &unit), unit_ratio(work->pairing, joint), 0,
                   work->steps};

    /* Parents have lower indices, so the higher of the two is never the common ancestor. */
    int own = paired[joint].partner;
    int other = anchor < 0 ? -1 : paired[anchor].partner;
    while (own != other) {
        int *higher = own > other ? &own : &other;
        work->steps[way->step_count++] = own > other ? own : ~other;
        *higher = work->from->joints[*higher].parent;
    }
    return spend(work, length + way->step_count);
}

static lmb_matrix local_at(const transfer *work, int joint, float seconds) {
    lmb_transform local = work->from->joints[joint].rest;
    for (lmb_channel channel = 0; channel <= LMB_CHANNEL_SCALE; channel++) {
        if (work->curves[joint][channel]) {
            lmb_apply_curve(work->curves[joint][channel], seconds, &local);
        }
    }
    return lmb_matrix_from_transform(&local);
}

/* The route's product at a time, without `after`, and without the steps before `first`. */
static lmb_matrix follow(const transfer *work, const route *way, int first, float seconds) {
    lmb_matrix down = LMB_MATRIX_IDENTITY;
    lmb_matrix aside = LMB_MATRIX_IDENTITY;
    for (int i = first; i < way->step_count; i++) {
        const int step = way->steps[i];
        const lmb_matrix local = local_at(work, step < 0 ? ~step : step, seconds);
        lmb_matrix *product = step < 0 ? &aside : &down;
        *product = lmb_matrix_mul(&local, product);
    }
    lmb_matrix back;
    lmb_matrix_invert(&aside, &back);
    const lmb_matrix across = lmb_matrix_mul(&back, &down);
    return lmb_matrix_mul(&way->before, &across);
}

/* Whether all but the partner's own transform is fixed and keeps shapes. */
static bool find_fixed_part(const transfer *work, const route *way, lmb_transform *fixed) {
    for (int i = 1; i < way->step_count; i++) {
        const int step = way->steps[i];
        if (work->pairing->from[step < 0 ? ~step : step].is_animated) {
            return false;
        }
    }
    const lmb_matrix product = follow(work, way, 1, 0);
    *fixed = lmb_transform_from_matrix(&product);
    const lmb_vec3 s = fixed->scale;
    return way->steps[0] >= 0 && fabsf(s.x - s.y) + fabsf(s.x - s.z) <= 2e-5F * s.x;
}

/* ---- Copying keys ---- */

static void convert_value(const lmb_transform *fixed, float after, lmb_channel channel,
                          bool is_tangent, float *value) {
    if (channel == LMB_CHANNEL_ROTATION) {
        const lmb_quat rotation =
            lmb_quat_mul(fixed->rotation, (lmb_quat){value[0], value[1], value[2], value[3]});
        memcpy(value, &rotation, sizeof rotation);
        return;
    }
    lmb_vec3 v = lmb_vec3_scale((lmb_vec3){value[0], value[1], value[2]}, fixed->scale.x);
    if (channel == LMB_CHANNEL_SCALE) {
        v = lmb_vec3_scale(v, after);
    } else {
        v = lmb_vec3_add(lmb_quat_rotate(fixed->rotation, v),
                         is_tangent ? (lmb_vec3){0} : fixed->translation);
    }
    memcpy(value, &v, sizeof v);
}

static bool copy_keys(transfer *work, const route *way, const lmb_transform *fixed,
                      lmb_arena *arena) {
    const int partner = way->steps[0];
    lmb_transform rest = work->from->joints[partner].rest;
    for (lmb_channel channel = 0; channel <= LMB_CHANNEL_SCALE; channel++) {
        const lmb_curve *own = work->curves[partner][channel];
        lmb_curve curve =
            own ? *own : lmb_constant_curve(channel, lmb_transform_channel(&rest, channel));
        const bool is_cubic = curve.interpolation == LMB_INTERPOLATION_CUBIC;
        const int count = curve.key_count * (is_cubic ? 3 : 1);
        const size_t width = (size_t)lmb_channel_width(channel);
        float *values = lmb_arena_copy(arena, curve.values, (size_t)count, width * sizeof(float));
        for (int i = 0; values && i < count; i++) {
            convert_value(fixed, way->after, channel, is_cubic && i % 3 != 1,
                          values + (size_t)i * width);
        }
        curve.values = values;
        if (!values || !add_track(work, way->joint, curve)) {
            return false;
        }
    }
    return true;
}

/* ---- Sampling ---- */

typedef struct sample {
    float key_seconds;
    float seconds; /* a little earlier for the first key of a jump */
} sample;

static int by_time(const void *left, const void *right) {
    const sample *a = left;
    const sample *b = right;
    return a->seconds != b->seconds
               ? (a->seconds > b->seconds) - (a->seconds < b->seconds)
               : (a->key_seconds > b->key_seconds) - (a->key_seconds < b->key_seconds);
}

/* The frames, and the keys of every curve on the route. With NULL `samples` it only counts. */
static int64_t list_samples(const transfer *work, const route *way, sample *samples) {
    const float rate = work->clip->frame_rate > 0 ? lmb_min(work->clip->frame_rate, 240) : 60;
    int64_t count = (int64_t)ceilf(work->clip->seconds * rate) + 1;
    for (int64_t i = 0; samples && i < count; i++) {
        const float seconds = lmb_min((float)i / rate, work->clip->seconds);
        samples[i] = (sample){seconds, seconds};
    }
    for (int i = 0; i < 3 * way->step_count; i++) {
        const int step = way->steps[i / 3];
        const lmb_curve *curve = work->curves[step < 0 ? ~step : step][i % 3];
        const int key_count = curve ? curve->key_count : 0;
        for (int key = 0; samples && key < key_count; key++) {
            const float seconds = curve->times[key];
            const bool jumps = key > 0 && (curve->interpolation == LMB_INTERPOLATION_STEP ||
                                           curve->times[key - 1] == seconds);
            samples[count + 2 * key] = (sample){seconds, seconds};
            samples[count + 2 * key + 1] =
                (sample){seconds, jumps ? nextafterf(seconds, -FLT_MAX) : seconds};
        }
        count += 2 * (int64_t)key_count;
    }
    return count;
}

static bool sample_route(transfer *work, const route *way, lmb_arena *arena) {
    const int64_t most = list_samples(work, way, NULL);
    if (!spend(work, most * way->step_count)) {
        return false;
    }
    sample *samples = LMB_NEW(arena, sample, most);
    float *times = LMB_NEW(arena, float, most);
    lmb_vec3 *translations = LMB_NEW(arena, lmb_vec3, most);
    lmb_quat *rotations = LMB_NEW(arena, lmb_quat, most);
    lmb_vec3 *scales = LMB_NEW(arena, lmb_vec3, most);
    if (!samples || !times || !translations || !rotations || !scales) {
        return false;
    }
    list_samples(work, way, samples);
    qsort(samples, (size_t)most, sizeof *samples, by_time);
    int count = 0;
    for (int i = 0; i < most; i++) {
        if (i == 0 || by_time(&samples[i - 1], &samples[i]) != 0) {
            const lmb_matrix product = follow(work, way, 0, samples[i].seconds);
            const lmb_transform local = lmb_transform_from_matrix(&product);
            times[count] = samples[i].key_seconds;
            translations[count] = local.translation;
            rotations[count] = local.rotation;
            scales[count++] = lmb_vec3_scale(local.scale, way->after);
        }
    }
    const void *values[] = {translations, rotations, scales};
    for (lmb_channel channel = 0; channel <= LMB_CHANNEL_SCALE; channel++) {
        lmb_curve curve = {channel, LMB_INTERPOLATION_LINEAR, count, times, values[channel]};
        curve.key_count = lmb_curve_changes(&curve) ? count : 1;
        if (!add_track(work, way->joint, curve)) {
            return false;
        }
    }
    return true;
}

/* ---- Clips ---- */

static bool transfer_joint(transfer *work, int joint) {
    if (is_idle_helper(work, joint)) {
        lmb_transform nothing = LMB_TRANSFORM_IDENTITY;
        bool ok = true;
        for (lmb_channel channel = 0; ok && channel <= LMB_CHANNEL_SCALE; channel++) {
            ok = add_track(work, joint,
                           lmb_constant_curve(channel, lmb_transform_channel(&nothing, channel)));
        }
        return ok;
    }
    if (work->pairing->into[joint].partner < 0) {
        return true;
    }
    route way;
    lmb_transform fixed;
    lmb_arena arena = lmb_arena_like(&work->scratch);
    const bool ok = find_route(work, joint, &way) &&
                    (find_fixed_part(work, &way, &fixed) ? copy_keys(work, &way, &fixed, &arena)
                                                         : sample_route(work, &way, &arena));
    lmb_arena_release(&arena);
    return ok;
}

static bool transfer_tracks(transfer *work) {
    const lmb_source *from = work->from;
    const lmb_curve **morph_curves = LMB_NEW(&work->scratch, const lmb_curve *, from->morph_count);
    work->curves =
        lmb_arena_allocate(&work->scratch, (size_t)from->joint_count, sizeof *work->curves);
    work->steps = LMB_NEW(&work->scratch, int, from->joint_count);
    bool ok = morph_curves && work->curves && work->steps &&
              spend(work, from->joint_count + from->morph_count + work->into->joint_count);
    for (int i = 0; ok && i < work->clip->track_count; i++) {
        const lmb_source_track *track = &work->clip->tracks[i];
        const lmb_channel channel = track->curve.channel;
        *(channel == LMB_CHANNEL_MORPH_WEIGHT ? &morph_curves[track->target]
                                              : &work->curves[track->target][channel]) =
            &track->curve;
    }
    for (int i = 0; ok && i < work->into->joint_count; i++) {
        ok = transfer_joint(work, i);
    }
    for (int i = 0; ok && i < from->morph_count; i++) {
        const lmb_curve still =
            lmb_constant_curve(LMB_CHANNEL_MORPH_WEIGHT, &from->morphs[i].rest_weight);
        const int partner = work->pairing->morphs[i];
        ok = partner < 0 || add_track(work, partner, morph_curves[i] ? *morph_curves[i] : still);
    }
    return ok;
}

bool lmb_transfer_clip(lmb_source *into, const lmb_source *from, const lmb_pairing *pairing,
                       const lmb_source_clip *clip, lmb_source_clip *copy, int64_t *allowance) {
    transfer work = {into, from, pairing, clip, copy, *allowance, lmb_arena_like(&into->arena),
                     NULL, NULL};
    const bool ok = transfer_tracks(&work);
    lmb_arena_release(&work.scratch);
    *allowance = work.allowance;
    return ok;
}

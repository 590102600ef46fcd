#include "formats/fbx/curve.h"

#include "base/assert.h"
#include "base/limits.h"
#include "base/maths.h"
#include "formats/bezier.h"

/* How long a value lasts that holds only at its own key: just enough for its frame to show it. */
static const double brief_seconds = 1e-4;

/* ---- Between keys ---- */

double lmb_fbx_curve_value(fbx_curve *curve, double seconds) {
    LMB_ASSERT(curve->place >= 0 && curve->place < curve->key_count);
    while (curve->place + 1 < curve->key_count &&
           curve->keys[curve->place + 1].seconds <= seconds) {
        curve->place++;
    }
    const fbx_key *key = &curve->keys[curve->place];
    const double value = (double)key->value;
    if (seconds <= key->seconds || curve->place + 1 == curve->key_count ||
        key->segment == FBX_HOLD) {
        return value;
    }
    const double rise = (double)key[1].value - value;
    const double span = key[1].seconds - key->seconds;
    const double share = (seconds - key->seconds) / span;
    if (key->segment == FBX_LINEAR) {
        return value + rise * share;
    }
    const double first = (double)key->out.slope * (double)key->out.weight * span;
    const double second = rise - (double)key[1].in.slope * (double)key[1].in.weight * span;
    return value + lmb_bezier_rise((lmb_bezier){(double)key->out.weight, first,
                                                (double)key[1].in.weight, second, rise},
                                   share);
}

/* ---- Beyond the ends ---- */

typedef struct extension {
    char type; /* K keeps the slope, R repeats, M mirrors, and A repeats from where it ended */
    double cycles;
    double seconds; /* that the take reaches beyond this end */
} extension;

static extension read_extension(fbx_file *file, const fbx_record *curve, const char *name,
                                double seconds, double period) {
    const fbx_record *record = lmb_fbx_child(file, curve, name);
    const double type = lmb_fbx_child_number(file, record, "Type", 'C');
    const double most = lmb_fbx_child_number(file, record, "Repetition", -1);
    if (seconds > 0 && type == 'K') {
        return (extension){.type = 'K', .seconds = seconds};
    }
    if (seconds > 0 && (type == 'R' || type == 'M' || type == 'A')) {
        const double needed = ceil(seconds / period - 1e-9);
        return (extension){(char)type, most >= 0 ? fmin(floor(most), needed) : needed, seconds};
    }
    return (extension){0};
}

static fbx_tangent reversed(fbx_tangent tangent) {
    return (fbx_tangent){-tangent.slope, tangent.weight};
}

/* Key `index` of the curve played backwards over the same time. */
static fbx_key mirrored_key(const fbx_curve *curve, int index) {
    const fbx_key *first = curve->keys;
    const fbx_key *last = &first[curve->key_count - 1];
    const fbx_key *key = last - index;
    const fbx_segment before = key > first ? key[-1].segment : FBX_LINEAR;
    return (fbx_key){.seconds = first->seconds + (last->seconds - key->seconds),
                     .value = key->value,
                     .segment = before == FBX_HOLD        ? FBX_HOLD_NEXT
                                : before == FBX_HOLD_NEXT ? FBX_HOLD
                                                          : before,
                     .in = reversed(key->out),
                     .out = reversed(key->in)};
}

static void append(fbx_curve *curve, fbx_key key) {
    if (curve->key_count > 0) { /* against rounding at a seam */
        key.seconds = fmax(key.seconds, curve->keys[curve->key_count - 1].seconds);
    }
    curve->keys[curve->key_count++] = key;
}

/* Cycle 0 is the curve itself. */
static void append_cycle(fbx_curve *extended, const fbx_curve *curve, int cycle, char type) {
    const fbx_key *first = curve->keys;
    const fbx_key *last = &first[curve->key_count - 1];
    for (int i = 0; i < curve->key_count; i++) {
        fbx_key key = type == 'M' && cycle % 2 != 0 ? mirrored_key(curve, i) : first[i];
        key.seconds += cycle * (last->seconds - first->seconds);
        key.value += type == 'A' ? (float)cycle * (last->value - first->value) : 0;
        key.segment = i + 1 < curve->key_count ? key.segment : type == 'K' ? FBX_LINEAR : FBX_HOLD;
        /* On a seam itself, Maya shows the end of the original, and of the cycles before it. */
        if (i == 0 && type == 'R' && cycle != 0 && cycle <= 1 && extended->key_count > 0 &&
            first->value != last->value) {
            key.seconds += brief_seconds;
        }
        append(extended, key);
    }
}

/* The key at `seconds` from `end`, straight on from the segment that starts with `key`. */
static fbx_key straight_on(const fbx_key *key, const fbx_key *end, double seconds) {
    const double span = key[1].seconds - key->seconds;
    double slope = 0;
    if (key->segment == FBX_CUBIC) {
        slope = (double)(end == key ? end->out.slope : end->in.slope);
    } else if (key->segment == FBX_LINEAR && span > 0) {
        slope = (double)(key[1].value - key->value) / span;
    }
    return (fbx_key){.seconds = end->seconds + seconds,
                     .value = (float)((double)end->value + slope * seconds)};
}

static bool is_constant(const fbx_curve *curve) {
    for (int i = 1; i < curve->key_count; i++) {
        const fbx_key *key = &curve->keys[i];
        if (key->value != key[-1].value ||
            (key[-1].segment == FBX_CUBIC && (key[-1].out.slope != 0 || key->in.slope != 0))) {
            return false;
        }
    }
    return true;
}

static bool extrapolate(fbx_file *file, const fbx_record *record, double seconds, lmb_arena *arena,
                        fbx_curve *curve) {
    const fbx_key *first = curve->keys;
    const fbx_key *last = &first[curve->key_count - 1];
    const double period = last->seconds - first->seconds;
    const extension pre = read_extension(file, record, "Pre-Extrapolation", first->seconds, period);
    const extension post =
        read_extension(file, record, "Post-Extrapolation", seconds - last->seconds, period);
    if (period == 0 || (!pre.type && !post.type)) {
        return true;
    }
    const double count = (pre.cycles + 1 + post.cycles) * curve->key_count + 2;
    if (!(count <= LMB_MAX_KEYS)) {
        return lmb_fbx_fail(file, record->name, LMB_ERROR_LIMIT,
                            "a curve repeats to more than the limit of %d keys", LMB_MAX_KEYS);
    }
    fbx_curve extended = {.keys = lmb_fbx_spend(file, record, 8 * (int64_t)count)
                                      ? LMB_NEW(arena, fbx_key, count)
                                      : NULL};
    if (!extended.keys) {
        return false;
    }
    if (pre.type == 'K') {
        append(&extended, straight_on(first, first, -pre.seconds));
    }
    for (int cycle = -(int)pre.cycles; cycle <= (int)post.cycles; cycle++) {
        append_cycle(&extended, curve, cycle, (char)(cycle < 0 ? pre.type : post.type));
    }
    if (post.type == 'K') {
        append(&extended, straight_on(last - 1, last, post.seconds));
    }
    *curve = extended;
    return true;
}

/* A key that holds the next value becomes two that hold their own. */
static bool split_early_holds(fbx_curve *curve, lmb_arena *arena) {
    int extra = 0;
    for (int i = 0; i + 1 < curve->key_count; i++) {
        extra += curve->keys[i].segment == FBX_HOLD_NEXT;
    }
    if (extra == 0) {
        return true;
    }
    fbx_curve split = {.keys = LMB_NEW(arena, fbx_key, curve->key_count + extra)};
    for (int i = 0; split.keys && i < curve->key_count; i++) {
        const fbx_key *key = &curve->keys[i];
        fbx_key *copy = &split.keys[split.key_count++];
        *copy = *key;
        if (key->segment == FBX_HOLD_NEXT && i + 1 < curve->key_count) {
            copy->segment = FBX_HOLD;
            split.keys[split.key_count++] =
                (fbx_key){.seconds = fmin(key->seconds + brief_seconds, key[1].seconds),
                          .value = key[1].value,
                          .segment = FBX_HOLD};
        }
    }
    *curve = split;
    return split.keys != NULL;
}

bool lmb_fbx_extend_curve(const fbx_scene *scene, const fbx_record *record, double seconds,
                          lmb_arena *arena, fbx_curve *curve) {
    if (is_constant(curve)) {
        curve->key_count = lmb_min_int(curve->key_count, 1);
        return true;
    }
    return extrapolate(scene->file, record, seconds, arena, curve) &&
           split_early_holds(curve, arena);
}

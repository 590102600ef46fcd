/* Reading keys, and working out the tangents that a file leaves to the reader. */
#include "formats/fbx/curve.h"

#include "base/maths.h"

/* KeyAttrFlags. */
enum {
    FLAG_HOLD = 0x2,
    FLAG_CUBIC = 0x8,
    FLAG_HOLD_NEXT = 0x100,
    FLAG_TCB = 0x200,
    FLAG_GIVEN_SLOPES = 0x400,
    FLAG_FLAT_BESIDE_EQUAL = 0x1000,
    FLAG_TIME_INDEPENDENT = 0x2000,
    FLAG_NO_OVERSHOOT = 0x4000,
    FLAG_WEIGHTED_OUT = 0x1000000,
    FLAG_WEIGHTED_NEXT_IN = 0x2000000
};

/* What a file says of the segment after a key. */
typedef struct attributes {
    uint32_t flags;
    /* The slopes out of this key and into the next. An automatic key has biases in their place,
     * and a TCB key has tension, continuity and bias. */
    float numbers[3];
    float weights[2];
} attributes;

/* A key among its neighbours. A span is 0 where there is no neighbour. */
typedef struct surroundings {
    double span_in, span_out;
    double slope_in, slope_out; /* of straight lines to them */
} surroundings;

static surroundings look_around(const fbx_curve *curve, int index) {
    const fbx_key *key = &curve->keys[index];
    surroundings around = {0};
    if (index > 0 && key->seconds > key[-1].seconds) {
        around.span_in = key->seconds - key[-1].seconds;
        around.slope_in = (double)(key->value - key[-1].value) / around.span_in;
    }
    if (index + 1 < curve->key_count && key[1].seconds > key->seconds) {
        around.span_out = key[1].seconds - key->seconds;
        around.slope_out = (double)(key[1].value - key->value) / around.span_out;
    }
    return around;
}

/* MotionBuilder's bias, in percent, leans a slope towards one side's. Beyond 500 it also adds a
 * slope of its own. */
static double lean(double slope, double towards, double bias) {
    if (bias == 0) {
        return slope;
    }
    const double share = fabs(bias) / 100;
    const double excess = share > 5 ? share - 5 : 0;
    const double direction = fabs(towards - slope) > 1e-5 ? towards - slope : bias;
    return slope + (towards - slope) * share + copysign(40 * excess * excess, direction);
}

/* Keeps both handles between the key's value and its neighbours'. */
static double without_overshoot(double slope, const surroundings *around, const fbx_key *key) {
    const float sign = slope < 0 ? -1 : 1;
    const float most_in = sign * (float)around->slope_in / lmb_max(key->in.weight, 1e-9F);
    const float most_out = sign * (float)around->slope_out / lmb_max(key->out.weight, 1e-9F);
    return (double)(sign * lmb_max(lmb_min(sign * (float)slope, lmb_min(most_in, most_out)), 0));
}

static bool is_beside_equal(const surroundings *around) {
    return (around->span_in > 0 && around->slope_in == 0) ||
           (around->span_out > 0 && around->slope_out == 0);
}

static inline float automatic_slope(const surroundings *around, const fbx_key *key, uint32_t flags,
                                    double bias) {
    const double span = around->span_in + around->span_out;
    if (span == 0 || ((flags & FLAG_FLAT_BESIDE_EQUAL) && is_beside_equal(around))) {
        return 0;
    }
    const bool is_inner = around->span_in > 0 && around->span_out > 0;
    double slope =
        is_inner && !(flags & FLAG_TIME_INDEPENDENT)
            ? (around->slope_in + around->slope_out) / 2
            : (around->slope_in * around->span_in + around->slope_out * around->span_out) / span;
    if (!(flags & FLAG_TIME_INDEPENDENT)) {
        const double side = bias > 0 ? around->slope_out : around->slope_in;
        slope = lean(slope, is_inner ? side : slope, bias);
    }
    return (float)(flags & FLAG_NO_OVERSHOOT ? without_overshoot(slope, around, key) : slope);
}

/* Kochanek and Bartels. */
static void set_tcb_slopes(fbx_key *key, const surroundings *around, const float numbers[3]) {
    const double sides = around->span_in > 0 && around->span_out > 0 ? 2 : 1;
    const double slack = (1 - (double)numbers[0]) / sides;
    const double continuity = (double)numbers[1];
    const double past = slack * (1 + (double)numbers[2]) * around->slope_in;
    const double future = slack * (1 - (double)numbers[2]) * around->slope_out;
    key->in.slope = (float)(past * (1 - continuity) + future * (1 + continuity));
    key->out.slope = (float)(past * (1 + continuity) + future * (1 - continuity));
}

/* Keys are shaped in order, since each gives the next its way in. */
static void shape_key(const fbx_curve *curve, int index, const attributes *given) {
    fbx_key *key = &curve->keys[index];
    fbx_tangent next_in = {0, FBX_EVEN_WEIGHT};
    key->out = next_in;
    if (given->flags & FLAG_HOLD) {
        key->segment = given->flags & FLAG_HOLD_NEXT ? FBX_HOLD_NEXT : FBX_HOLD;
    } else if (!(given->flags & FLAG_CUBIC)) {
        key->segment = FBX_LINEAR;
    } else if (given->flags & FLAG_TCB) {
        const surroundings around = look_around(curve, index);
        key->segment = FBX_CUBIC;
        set_tcb_slopes(key, &around, given->numbers);
    } else {
        key->segment = FBX_CUBIC;
        key->out = (fbx_tangent){given->numbers[0], lmb_clamp(given->weights[0], 0, 1)};
        next_in = (fbx_tangent){given->numbers[1], lmb_clamp(given->weights[1], 0, 1)};
        if (!(given->flags & FLAG_GIVEN_SLOPES)) {
            const surroundings around = look_around(curve, index);
            const double bias_in = -(double)key->in.slope; /* 0 unless a cubic key left one */
            key->in.slope = automatic_slope(&around, key, given->flags, bias_in);
            const double bias_out = (double)key->out.slope;
            key->out.slope = bias_out == bias_in
                                 ? key->in.slope
                                 : automatic_slope(&around, key, given->flags, bias_out);
        }
    }
    if (index + 1 < curve->key_count) {
        key[1].in = next_in;
    }
}

static bool check_keys(const fbx_scene *scene, const fbx_record *record, const fbx_curve *curve) {
    for (int i = 0; i < curve->key_count; i++) {
        const fbx_key *key = &curve->keys[i];
        if (!isfinite(key->seconds) || !isfinite(key->value)) {
            return lmb_fbx_damaged(scene->file, record->name, "key %d of a curve is not finite", i);
        }
        if (i > 0 && key->seconds < key[-1].seconds) {
            return lmb_fbx_damaged(scene->file, record->name,
                                   "key %d of a curve is earlier than the one before it", i);
        }
    }
    return true;
}

/* ---- FBX 7: arrays of times and values, and runs of keys that share their attributes ---- */

static attributes unpack_attributes(int32_t flags, const uint32_t bits[4]) {
    attributes read = {.flags = (uint32_t)flags, .weights = {FBX_EVEN_WEIGHT, FBX_EVEN_WEIGHT}};
    memcpy(read.numbers, bits, sizeof read.numbers);
    /* The third number is also two weights, in ten-thousandths. */
    if (flags & FLAG_WEIGHTED_OUT) {
        read.weights[0] = (float)(bits[2] & 0xFFFF) / 10000;
    }
    if (flags & FLAG_WEIGHTED_NEXT_IN) {
        read.weights[1] = (float)(bits[2] >> 16) / 10000;
    }
    return read;
}

/* Keys that no run covers are left linear. */
static bool read_runs(fbx_file *file, const fbx_record *record, lmb_arena *arena,
                      const fbx_curve *curve) {
    fbx_array flags;
    fbx_array data;
    fbx_array lengths;
    if (!lmb_fbx_child_array(file, record, "KeyAttrFlags", FBX_INTS, arena, &flags) ||
        !lmb_fbx_child_array(file, record, "KeyAttrDataFloat", FBX_FLOAT_BITS, arena, &data) ||
        !lmb_fbx_child_array(file, record, "KeyAttrRefCount", FBX_INTS, arena, &lengths)) {
        return false;
    }
    const int run_count = lmb_min_int(lmb_min_int(flags.count, lengths.count), data.count / 4);
    for (int run = 0, key = 0; run < run_count; run++) {
        const attributes given = unpack_attributes(flags.ints[run], &data.bits[4 * run]);
        for (int left = lengths.ints[run]; left > 0 && key < curve->key_count; left--) {
            shape_key(curve, key++, &given);
        }
    }
    return true;
}

static bool read_arrays(const fbx_scene *scene, const fbx_record *record, double start_ticks,
                        lmb_arena *arena, fbx_curve *curve) {
    fbx_file *file = scene->file;
    const char *name =
        lmb_fbx_child(file, record, "KeyValueFloat") ? "KeyValueFloat" : "KeyValueDouble";
    fbx_array ticks;
    fbx_array values;
    if (!lmb_fbx_child_array(file, record, "KeyTime", FBX_DOUBLES, arena, &ticks) ||
        !lmb_fbx_child_array(file, record, name, FBX_FLOATS, arena, &values)) {
        return false;
    }
    if (ticks.count != values.count) {
        return lmb_fbx_damaged(file, record->name, "a curve has %d times but %d values",
                               ticks.count, values.count);
    }
    curve->keys = lmb_fbx_spend(file, record, 8 * (int64_t)ticks.count)
                      ? LMB_NEW(arena, fbx_key, ticks.count)
                      : NULL;
    if (!curve->keys) {
        return false;
    }
    curve->key_count = ticks.count;
    for (int i = 0; i < ticks.count; i++) {
        curve->keys[i].seconds = (ticks.doubles[i] - start_ticks) / scene->ticks_per_second;
        curve->keys[i].value = values.floats[i];
    }
    return check_keys(scene, record, curve) && read_runs(file, record, arena, curve);
}

/* ---- FBX 6: one list, in which letters say how many numbers follow ---- */

typedef struct key_list {
    fbx_array numbers;
    int at;
    int version;
    bool is_damaged;
} key_list;

static double take_number(key_list *list) {
    list->is_damaged |= list->at == list->numbers.count;
    return list->is_damaged ? 0 : list->numbers.doubles[list->at++];
}

static char take_letter(key_list *list, const char *allowed) {
    const double code = take_number(list);
    list->is_damaged |= !(code >= 'A' && code <= 'z' && strchr(allowed, (int)code));
    return (char)(list->is_damaged ? 0 : (int)code);
}

static void take_weights(key_list *list, attributes *read) {
    const char sides = take_letter(list, "nacrl");
    if (sides == 'a' || sides == 'r') {
        read->weights[0] = (float)take_number(list);
    }
    if (sides == 'a' || sides == 'l') {
        read->weights[1] = (float)take_number(list);
    }
}

static void take_tangents(key_list *list, attributes *read) {
    const char kind = take_letter(list, "sbapqtd");
    const bool has_slopes = kind == 's' || kind == 'b';
    const bool has_biases = kind == 'p' || kind == 'q';
    const int number_count = kind == 't' ? 3 : has_slopes || has_biases ? 2 : kind == 'd';
    for (int i = 0; i < number_count; i++) {
        read->numbers[i] = (float)take_number(list);
    }
    read->flags = FLAG_CUBIC | (has_slopes    ? FLAG_GIVEN_SLOPES
                                : kind == 't' ? FLAG_TCB
                                : has_biases  ? 0
                                              : FLAG_TIME_INDEPENDENT | FLAG_NO_OVERSHOOT);
    const bool lacks_weights = kind == 't' || (has_slopes && list->version == 4003) ||
                               (kind == 'a' && list->version < 4005);
    if (!lacks_weights) {
        take_weights(list, read);
    }
    if (has_biases && list->version >= 4005) {
        attributes velocities = {0}; /* which only an editor shows */
        take_weights(list, &velocities);
    }
}

static attributes take_attributes(key_list *list) {
    attributes read = {.weights = {FBX_EVEN_WEIGHT, FBX_EVEN_WEIGHT}};
    const char segment = take_letter(list, "ULC");
    if (segment == 'U') {
        take_tangents(list, &read);
    } else if (segment == 'C') {
        const bool takes_next = list->version >= 4004 && take_number(list) == 'n';
        read.flags = FLAG_HOLD | (takes_next ? FLAG_HOLD_NEXT : 0);
    }
    return read;
}

static bool read_list(const fbx_scene *scene, const fbx_record *record, double start_ticks,
                      lmb_arena *arena, fbx_curve *curve) {
    const double version = lmb_fbx_child_number(scene->file, record, "KeyVer", 4005);
    key_list list = {.version = version > 0 && version < 4005 ? (int)version : 4005};
    if (!lmb_fbx_child_array(scene->file, record, "Key", FBX_DOUBLES, arena, &list.numbers)) {
        return false;
    }
    const int most = list.numbers.count / 3 + 1;
    attributes *given = LMB_NEW(arena, attributes, most);
    curve->keys = LMB_NEW(arena, fbx_key, most);
    if (!given || !curve->keys) {
        return false;
    }
    for (; list.at < list.numbers.count; curve->key_count++) {
        fbx_key *key = &curve->keys[curve->key_count];
        key->seconds = (take_number(&list) - start_ticks) / scene->ticks_per_second;
        key->value = (float)take_number(&list);
        given[curve->key_count] = take_attributes(&list);
        if (list.is_damaged) {
            return lmb_fbx_damaged(scene->file, list.numbers.record->name,
                                   "key %d is cut short or of an unknown kind", curve->key_count);
        }
    }
    for (int i = 0; i < curve->key_count; i++) {
        shape_key(curve, i, &given[i]);
    }
    return check_keys(scene, record, curve);
}

bool lmb_fbx_read_keys(const fbx_scene *scene, const fbx_record *record, double start_ticks,
                       lmb_arena *arena, fbx_curve *curve) {
    *curve = (fbx_curve){0};
    return lmb_fbx_is_named(record, "Channel")
               ? read_list(scene, record, start_ticks, arena, curve)
               : read_arrays(scene, record, start_ticks, arena, curve);
}

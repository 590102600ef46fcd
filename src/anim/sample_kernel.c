/* Samples a clip's frames in two stages (see model/clip.h).
 *
 * First the fields of two neighbouring frames are unpacked as they come, with a field in every
 * lane: the widths give their places, which are the same in both frames. Then each bundle deals the
 * next of them out to the lanes of its joints, blends the frames, and adds its bases. */
#include "anim/kernels.h"
#include "base/lanes/maths.h"

enum {
    BUNDLE_FIELDS = 3 * LMB_ROW_LANES,
    BATCH_FIELDS = 512, /* enough for most clips, which then take one batch */
    ROOM = BUNDLE_FIELDS + BATCH_FIELDS + LMB_ROW_LANES,
};

/* Offsets in the two frames, up to `end`. */
typedef struct unpacked {
    _Alignas(64) float values[2][ROOM];
    int end;
    uint32_t field, anchor_bit, detail_bit; /* where unpacking goes on */
} unpacked;

LANE_INLINE void unpack_batch(const lmb_clip *clip, const lmb_moment *moment, bool has_details,
                              unpacked *fields) {
    const lmb_frame_pair *anchors = &moment->anchors;
    const lmb_frame_pair *details = &moment->details;
    const uint32_t first = fields->field;
    const int left = (int)(clip->field_count - first);
    const int count = left < BATCH_FIELDS ? left : BATCH_FIELDS;
    uint32_t anchor_bit = fields->anchor_bit;
    uint32_t detail_bit = fields->detail_bit;
    for (int at = 0; at < count; at += LANES) {
        const lane_fields whole =
            lane_next_fields(anchors->widths + first + at, count - at, &anchor_bit);
        lane values[2] = {lane_unpack(&whole, anchors->frames[0]),
                          lane_unpack(&whole, anchors->frames[1])};
        if (has_details) {
            const lane_fields fine =
                lane_next_fields(details->widths + first + at, count - at, &detail_bit);
            const lane start = values[0];
            const lane rise = lane_sub(values[1], start);
            LANE_UNROLL
            for (int i = 0; i < 2; i++) {
                const lane on_line = lane_mul_add(start, rise, lane_splat(anchors->amounts[i]));
                values[i] = lane_mul_add(on_line, lane_unpack(&fine, details->frames[i]),
                                         lane_splat(details->amounts[i]));
            }
        }
        const lane step =
            lane_load_float_bytes(clip->steps + first + at, LMB_STEP_SHIFT, LMB_STEP_BIAS);
        lane_store(fields->values[0] + BUNDLE_FIELDS + at, lane_mul(values[0], step));
        lane_store(fields->values[1] + BUNDLE_FIELDS + at, lane_mul(values[1], step));
    }
    fields->end = BUNDLE_FIELDS + count;
    fields->field += (uint32_t)count;
    fields->anchor_bit = anchor_bit;
    fields->detail_bit = detail_bit;
}

/* What is left from `next` on moves to just before the new batch. Returns where that is. */
static int refill(const lmb_clip *clip, const lmb_moment *moment, unpacked *fields, int next) {
    const int left = fields->end - next;
    for (int i = 0; i < 2 && left > 0; i++) {
        memcpy(fields->values[i] + BUNDLE_FIELDS - left, fields->values[i] + next,
               (size_t)left * sizeof(float));
    }
    const lmb_moment own = *moment; /* which the compiler knows that no store can change */
    if (own.details.widths) {
        unpack_batch(clip, &own, true, fields);
    } else {
        unpack_batch(clip, &own, false, fields);
    }
    return BUNDLE_FIELDS - left;
}

/* The part of a row's mask for the lanes from `at` on. */
LANE_INLINE unsigned mask_at(unsigned mask, int at) {
    return mask >> at & ((1U << LANES) - 1);
}

/* Takes fields from `next` on, and returns the next after them. So does write_rotations(). */
LANE_INLINE int write_row(const uint8_t *base, unsigned mask, float t, const unpacked *fields,
                          int next, lmb_row *out) {
    LANE_UNROLL
    for (int at = 0; at < LMB_ROW_LANES; at += LANES) {
        lane value = lane_load(base + (size_t)at * sizeof(float));
        if (mask_at(mask, at)) {
            const lane_deal deal = lane_deal_to(mask_at(mask, at));
            const lane from = lane_load_dealt(fields->values[0] + next, &deal);
            const lane to = lane_load_dealt(fields->values[1] + next, &deal);
            value = lane_add(value, lane_lerp(from, to, lane_splat(t)));
            next += lmb_count_lanes(mask_at(mask, at));
        }
        lane_store(out->lanes + at, value);
    }
    return next;
}

/* A straight blend of two quaternions is too slow at its ends. Blending by t + first * gap +
 * second * gap^2 instead, where gap is 1 minus their dot product, follows slerp to a hundredth of
 * a degree for frames a quarter turn apart. These are the first terms of slerp's own series. */
typedef struct slerp_terms {
    float t, first, second;
} slerp_terms;

LANE_INLINE slerp_terms slerp_terms_at(float t) {
    const float v = 2 * t - 1;
    const float cubic = v * (v * v - 1);
    return (slerp_terms){t, cubic * (1.0F / 12), cubic * (v * v + 1) * (1.0F / 60)};
}

/* Rodrigues parameters p are the quaternion (p, (1 - p.p) / 2), whose length is (1 + p.p) / 2.
 * The time goes on waiting rather than on work, so the length of the result comes from a formula
 * that can start early. */
LANE_INLINE lane_quat blend_turns(lane3 from, lane3 to, slerp_terms terms, lane *squared_length) {
    const lane half = lane_splat(0.5F);
    const lane length_a = lane_mul_add(half, half, lane3_dot(from, from));
    const lane length_b = lane_mul_add(half, half, lane3_dot(to, to));
    const lane_quat a = {from.x, from.y, from.z, lane_one_minus(length_a)};
    const lane_quat b = {to.x, to.y, to.z, lane_one_minus(length_b)};
    const lane inverse_a = lane_div(lane_splat(1), length_a);
    const lane inverse_b = lane_div(lane_splat(1), length_b);
    const lane dot = lane_quat_dot(a, b);
    const lane gap = lane_mul_sub(lane_splat(1), lane_mul(lane_abs(dot), inverse_a), inverse_b);
    const lane slope = lane_mul_add(lane_splat(terms.first), gap, lane_splat(terms.second));
    const lane t = lane_mul_add(lane_splat(terms.t), gap, slope);
    /* Of (1 - t) a + t b for unit a and b, that is 1 - 2 gap (t - t t). */
    *squared_length = lane_mul_sub(lane_splat(1), lane_add(gap, gap), lane_mul_sub(t, t, t));
    return lane_quat_add_scaled(lane_quat_scale(a, lane_mul_sub(inverse_a, t, inverse_a)), b,
                                lane_mul(t, lane_flip(inverse_b, dot)));
}

/* `next` has the place of each row's next field. */
LANE_INLINE lane_quat deal_turns(const unpacked *fields, const unsigned masks[3], int at,
                                 slerp_terms terms, int next[3], lane *squared_length) {
    lane from[3];
    lane to[3];
    LANE_UNROLL
    for (int row = 0; row < 3; row++) {
        const lane_deal deal = lane_deal_to(mask_at(masks[row], at));
        from[row] = lane_load_dealt(fields->values[0] + next[row], &deal);
        to[row] = lane_load_dealt(fields->values[1] + next[row], &deal);
        next[row] += lmb_count_lanes(mask_at(masks[row], at));
    }
    return blend_turns((lane3){from[0], from[1], from[2]}, (lane3){to[0], to[1], to[2]}, terms,
                       squared_length);
}

LANE_INLINE int write_rotations(const uint8_t *base, const unsigned masks[3], slerp_terms terms,
                                const unpacked *fields, int first, lmb_row *out) {
    const size_t row_bytes = sizeof(int16_t[LMB_ROW_LANES]);
    const int second = first + lmb_count_lanes(masks[0]);
    int next[3] = {first, second, second + lmb_count_lanes(masks[1])};
    for (int at = 0; at < LMB_ROW_LANES; at += LANES) {
        const uint8_t *x = base + (size_t)at * sizeof(int16_t);
        lane_quat rotation = {lane_load_int16(x), lane_load_int16(x + row_bytes),
                              lane_load_int16(x + 2 * row_bytes),
                              lane_load_int16(x + 3 * row_bytes)};
        lane squared_length = lane_add(lane_splat(LANE_TINY), lane_quat_dot(rotation, rotation));
        if (mask_at(masks[0] | masks[1] | masks[2], at)) {
            lane of_turn;
            rotation =
                lane_quat_mul(rotation, deal_turns(fields, masks, at, terms, next, &of_turn));
            squared_length = lane_mul(squared_length, of_turn);
        }
        lane_quat_store(out, at, lane_quat_scale(rotation, lane_rsqrt(squared_length)));
    }
    return next[2];
}

LANE_INLINE void copy_rows(const lmb_row *from, int first, int end, lmb_row *to) {
    for (int row = first; row < end; row++) {
        LANE_UNROLL
        for (int at = 0; at < LMB_ROW_LANES; at += LANES) {
            lane_store(to[row].lanes + at, lane_load(from[row].lanes + at));
        }
    }
}

void LMB_KERNEL(lmb_sample_frames)(const lmb_clip *clip, const lmb_moment *moment, lmb_row *pose) {
    const lmb_skeleton skeleton = *clip->skeleton;
    const slerp_terms terms = slerp_terms_at(moment->t);
    const lmb_bundle *const end = clip->bundles + clip->record->bundle_count;
    const uint8_t *base = clip->bases;
    unpacked fields;
    fields.end = 0;
    fields.field = fields.anchor_bit = fields.detail_bit = 0;
    int next = 0;
    int refill_at = 0;
    int row = 0;
    for (const lmb_bundle *bundle = clip->bundles; bundle < end; bundle++) {
        if (next >= refill_at) {
            next = refill(clip, moment, &fields, next);
            refill_at = fields.field < clip->field_count ? fields.end - BUNDLE_FIELDS : ROOM;
        }
        const int first = bundle->row;
        const unsigned masks[3] = {bundle->masks[0], bundle->masks[1], bundle->masks[2]};
        const lmb_channel channel = lmb_row_channel(&skeleton, first);
        copy_rows(skeleton.rest, row, first, pose);
        if (channel == LMB_CHANNEL_ROTATION) {
            next = write_rotations(base, masks, terms, &fields, next, pose + first);
        } else if (channel == LMB_CHANNEL_MORPH_WEIGHT) {
            next = write_row(base, masks[0], terms.t, &fields, next, pose + first);
        } else {
            LANE_UNROLL
            for (int i = 0; i < 3; i++) {
                next = write_row(base + (size_t)i * sizeof(lmb_row), masks[i], terms.t, &fields,
                                 next, pose + first + i);
            }
        }
        base += lmb_base_bytes(channel);
        row = first + lmb_channel_width(channel);
    }
    copy_rows(skeleton.rest, row, skeleton.row_count, pose);
}

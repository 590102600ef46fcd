/* Unpacks two neighbouring frames and blends them, a bundle at a time (see model/clip.h).
 *
 * A frame's fields follow each other bit by bit, in the order of the pose's rows. So the kernel
 * only ever moves forwards: the widths of the next lanes give the places of their fields, which
 * are the same in both frames. */
#include "anim/kernels.h"
#include "base/lanes/maths.h"

/* How far the kernel has come. */
typedef struct cursor {
    const uint8_t *base;
    uint32_t field, anchor_bit, detail_bit;
} cursor;

/* A bundle's offsets from its bases, in each of the two frames. */
typedef struct offsets {
    lmb_row rows[2][3];
} offsets;

LANE_INLINE void unpack_lanes(const lmb_clip *clip, const lmb_moment *moment, bool has_details,
                              cursor *next, int count, lane values[2]) {
    const lmb_frame_pair *anchors = &moment->anchors;
    const lane_fields fields =
        lane_next_fields(anchors->widths + next->field, count, &next->anchor_bit);
    values[0] = lane_unpack(&fields, anchors->frames[0]);
    values[1] = lane_unpack(&fields, anchors->frames[1]);
    if (has_details) {
        const lmb_frame_pair *details = &moment->details;
        const lane_fields fine =
            lane_next_fields(details->widths + next->field, count, &next->detail_bit);
        const lane start = values[0];
        const lane rise = values[1] - start;
        LANE_UNROLL
        for (int i = 0; i < 2; i++) {
            values[i] = start + rise * anchors->amounts[i] +
                        lane_unpack(&fine, details->frames[i]) * details->amounts[i];
        }
    }
    const lane step =
        lane_load_float_bytes(clip->steps + next->field, LMB_STEP_SHIFT, LMB_STEP_BIAS);
    values[0] *= step;
    values[1] *= step;
    next->field += (uint32_t)(count < LANES ? count : LANES);
}

LANE_INLINE void unpack_rows(const lmb_clip *clip, const lmb_moment *moment, bool has_details,
                             cursor *next, int row_count, int lanes, offsets *out) {
    LANE_UNROLL
    for (int row = 0; row < row_count; row++) {
        for (int at = 0; at < LMB_ROW_LANES; at += LANES) {
            lane values[2] = {lane_splat(0), lane_splat(0)};
            if (at < lanes) {
                unpack_lanes(clip, moment, has_details, next, lanes - at, values);
            }
            lane_store(out->rows[0][row].lanes + at, values[0]);
            lane_store(out->rows[1][row].lanes + at, values[1]);
        }
    }
}

LANE_INLINE void write_vectors(const uint8_t *base, const offsets *offset, float t, int row_count,
                               lmb_row *out) {
    LANE_UNROLL
    for (int row = 0; row < row_count; row++) {
        for (int at = 0; at < LMB_ROW_LANES; at += LANES) {
            const lane moved = lane_lerp(lane_load(offset->rows[0][row].lanes + at),
                                         lane_load(offset->rows[1][row].lanes + at), lane_splat(t));
            const size_t index = (size_t)(row * LMB_ROW_LANES + at);
            lane_store(out[row].lanes + at, lane_load(base + index * sizeof(float)) + moved);
        }
    }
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

/* Rodrigues parameters p are the quaternion (p, (1 - p.p) / 2), whose length is (1 + p.p) / 2. */
LANE_INLINE lane_quat blend_turns(lane3 from, lane3 to, slerp_terms terms) {
    const lane_quat a = {from.x, from.y, from.z, 0.5F - 0.5F * lane3_dot(from, from)};
    const lane_quat b = {to.x, to.y, to.z, 0.5F - 0.5F * lane3_dot(to, to)};
    const lane length_a = 1.0F - a.w;
    const lane length_b = 1.0F - b.w;
    const lane dot = lane_quat_dot(a, b);
    const lane gap = 1.0F - lane_flip(dot, dot) / (length_a * length_b);
    const lane t = terms.t + gap * (terms.first + gap * terms.second);
    /* Scaling each by the other's length makes them equally long, with no division. */
    return lane_quat_add_scaled(lane_quat_scale(a, length_b - t * length_b), b,
                                lane_flip(t * length_a, dot));
}

LANE_INLINE void write_rotations(const uint8_t *base, const offsets *offset, slerp_terms terms,
                                 int lanes, lmb_row *out) {
    const size_t row_bytes = sizeof(int16_t[LMB_ROW_LANES]);
    for (int at = 0; at < LMB_ROW_LANES; at += LANES) {
        const uint8_t *x = base + (size_t)at * sizeof(int16_t);
        lane_quat rotation = {lane_load_int16(x), lane_load_int16(x + row_bytes),
                              lane_load_int16(x + 2 * row_bytes),
                              lane_load_int16(x + 3 * row_bytes)};
        if (at < lanes) {
            rotation = lane_quat_mul(rotation, blend_turns(lane3_load(offset->rows[0], at),
                                                           lane3_load(offset->rows[1], at), terms));
        }
        lane_quat_store(out, at, lane_quat_normalize(rotation));
    }
}

LANE_INLINE void copy_rows(const lmb_row *from, int first, int end, lmb_row *to) {
    for (int row = first; row < end; row++) {
        LANE_UNROLL
        for (int at = 0; at < LMB_ROW_LANES; at += LANES) {
            lane_store(to[row].lanes + at, lane_load(from[row].lanes + at));
        }
    }
}

LANE_INLINE void sample_bundles(const lmb_clip *clip, const lmb_moment *moment, bool has_details,
                                lmb_row *pose) {
    const lmb_row *rest = clip->skeleton->rest;
    const slerp_terms terms = slerp_terms_at(moment->t);
    const lmb_bundle *const end = clip->bundles + clip->record->bundle_count;
    cursor next = {.base = clip->bases};
    int row = 0;
    for (const lmb_bundle *at = clip->bundles; at < end; at++) {
        const lmb_bundle bundle = *at;
        copy_rows(rest, row, bundle.row, pose);
        offsets offset;
        if (bundle.channel == LMB_CHANNEL_ROTATION) {
            unpack_rows(clip, moment, has_details, &next, 3, bundle.lanes, &offset);
            write_rotations(next.base, &offset, terms, bundle.lanes, pose + bundle.row);
        } else if (bundle.channel == LMB_CHANNEL_MORPH_WEIGHT) {
            unpack_rows(clip, moment, has_details, &next, 1, bundle.lanes, &offset);
            write_vectors(next.base, &offset, terms.t, 1, pose + bundle.row);
        } else {
            unpack_rows(clip, moment, has_details, &next, 3, bundle.lanes, &offset);
            write_vectors(next.base, &offset, terms.t, 3, pose + bundle.row);
        }
        next.base += lmb_base_bytes(bundle.channel);
        row = bundle.row + lmb_channel_width(bundle.channel);
    }
    copy_rows(rest, row, clip->skeleton->row_count, pose);
}

void LMB_KERNEL(lmb_sample_frames)(const lmb_clip *clip, const lmb_moment *moment, lmb_row *pose) {
    /* Copies, which the compiler knows that the stores to the pose cannot change. */
    const lmb_clip own_clip = *clip;
    const lmb_moment own_moment = *moment;
    if (moment->details.widths) {
        sample_bundles(&own_clip, &own_moment, true, pose);
    } else {
        sample_bundles(&own_clip, &own_moment, false, pose);
    }
}

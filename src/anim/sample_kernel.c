/* Samples a clip's frames (see model/clip.h), in stages.
 *
 * First the fields of two neighbouring frames are unpacked as they come, with a field in every
 * lane: the widths give their places, which are the same in both frames. Then each bundle deals the
 * next of them out to the lanes of its joints, blends the frames, and adds its bases.
 *
 * For rotations that is one long chain of steps that wait for each other. So they are listed, and
 * finished in short loops, whose rounds the processor can overlap.
 *
 * Each stage takes a *run* of groups at a time, which for most clips is all of them. */
#include "anim/fields.h"
#include "anim/kernels.h"
#include "base/lanes/maths.h"

enum {
    RUN_GROUPS = 8,
    RUN_STEPS = RUN_GROUPS * LMB_ROW_LANES / LANES,
    RUN_FIELDS = RUN_GROUPS * 9 * LMB_ROW_LANES,
    /* A deal may read a little to each side of its fields. */
    FRAME_ROOM = LMB_ROW_LANES + RUN_FIELDS + LMB_ROW_LANES,
};

/* ---- Unpacking ---- */

/* A field, and where it starts in a moment's frames. */
typedef struct field_place {
    uint32_t field;
    size_t anchor_bit, detail_bit;
} field_place;

/* Moves on to a field, which is never an earlier one. */
LANE_INLINE void seek_field(const lmb_moment *moment, field_place *place, uint32_t field) {
    const uint32_t passed = field - place->field;
    place->anchor_bit += lmb_sum_widths(moment->anchors.widths + place->field, passed);
    if (moment->details.widths) {
        place->detail_bit += lmb_sum_widths(moment->details.widths + place->field, passed);
    }
    place->field = field;
}

LANE_INLINE void store_offsets(const uint8_t *steps, const lane counts[2], float *offsets) {
    const lane step = lane_load_float_bytes(steps, LMB_STEP_SHIFT, LMB_STEP_BIAS);
    lane_store(offsets, lane_mul(counts[0], step));
    lane_store(offsets + FRAME_ROOM, lane_mul(counts[1], step));
}

/* These two unpack `count` fields from `first` on. The second frame's offsets go FRAME_ROOM after
 * the first's. */
LANE_APART void unpack_anchors(const lmb_clip *clip, const lmb_moment *moment,
                               const field_place *first, size_t count, float *offsets) {
    const lmb_frame_pair anchors = moment->anchors;
    const uint8_t *widths = anchors.widths + first->field;
    const uint8_t *steps = clip->steps + first->field;
    size_t bit = first->anchor_bit;
    for (size_t at = 0; at < count; at += LANES) {
        lane counts[2];
        lane_unpack(widths + at, &bit, anchors.frames, counts);
        store_offsets(steps + at, counts, offsets + at);
    }
}

LANE_APART void unpack_with_details(const lmb_clip *clip, const lmb_moment *moment,
                                    const field_place *first, size_t count, float *offsets) {
    const lmb_frame_pair anchors = moment->anchors;
    const lmb_frame_pair details = moment->details;
    const uint8_t *anchor_widths = anchors.widths + first->field;
    const uint8_t *detail_widths = details.widths + first->field;
    const uint8_t *steps = clip->steps + first->field;
    size_t anchor_bit = first->anchor_bit;
    size_t detail_bit = first->detail_bit;
    for (size_t at = 0; at < count; at += LANES) {
        lane ends[2];
        lane counts[2];
        lane_unpack(anchor_widths + at, &anchor_bit, anchors.frames, ends);
        lane_unpack(detail_widths + at, &detail_bit, details.frames, counts);
        LANE_UNROLL
        for (int i = 0; i < 2; i++) {
            counts[i] = lane_mul_add(lane_lerp(ends[0], ends[1], lane_splat(anchors.amounts[i])),
                                     counts[i], lane_splat(details.amounts[i]));
        }
        store_offsets(steps + at, counts, offsets + at);
    }
}

/* ---- Rotations ---- */

/* A straight blend of two quaternions is too slow at its ends. Blending by t + first * gap +
 * second * gap^2 instead, where gap is 1 minus their dot product, follows slerp to a hundredth of
 * a degree for frames a quarter turn apart. These are the first terms of slerp's own series. */
typedef struct slerp_terms {
    lane t, first, second;
} slerp_terms;

LANE_INLINE slerp_terms slerp_terms_at(float t) {
    const float v = 2 * t - 1;
    const float cubic = v * (v * v - 1);
    return (slerp_terms){lane_splat(t), lane_splat(cubic * (1.0F / 12)),
                         lane_splat(cubic * (v * v + 1) * (1.0F / 60))};
}

/* Modified Rodrigues parameters p are the quaternion (p, (1 - p.p) / 2), whose length is
 * (1 + p.p) / 2. Each is weighted by the other's length, and the result is not yet normalised. */
LANE_INLINE lane_quat blend_offsets(lane3 from, lane3 to, const slerp_terms *terms) {
    const lane half = lane_splat(0.5F);
    const lane length_a = lane_mul_add(half, half, lane3_dot(from, from));
    const lane length_b = lane_mul_add(half, half, lane3_dot(to, to));
    const lane_quat a = {from.x, from.y, from.z, lane_one_minus(length_a)};
    const lane_quat b = {to.x, to.y, to.z, lane_one_minus(length_b)};
    const lane dot = lane_quat_dot(a, b);
    const lane gap = lane_one_minus(lane_div(lane_abs(dot), lane_mul(length_a, length_b)));
    const lane t = lane_mul_add(terms->t, gap, lane_mul_add(terms->first, gap, terms->second));
    return lane_quat_add_scaled(lane_quat_scale(a, lane_mul_sub(length_b, t, length_b)), b,
                                lane_mul(t, lane_flip(length_a, dot)));
}

LANE_INLINE lane_quat load_bases(const uint8_t *x) {
    const size_t row_bytes = sizeof(int16_t[LMB_ROW_LANES]);
    return (lane_quat){lane_load_int16(x), lane_load_int16(x + row_bytes),
                       lane_load_int16(x + 2 * row_bytes), lane_load_int16(x + 3 * row_bytes)};
}

/* LANES rotations, of which some move. */
typedef struct moving_rotations {
    union {
        lane3 frames[2];
        lane_quat blended;
    } offset;
    const uint8_t *bases;
    float *x; /* in the pose */
} moving_rotations;

LANE_INLINE void store_rotations(float *x, lane_quat q) {
    lane_store(x, q.x);
    lane_store(x + LMB_ROW_LANES, q.y);
    lane_store(x + 2 * LMB_ROW_LANES, q.z);
    lane_store(x + 3 * LMB_ROW_LANES, q.w);
}

LANE_INLINE void finish_rotations(moving_rotations *first, const moving_rotations *end, float t) {
    const slerp_terms terms = slerp_terms_at(t);
    for (moving_rotations *at = first; at < end; at++) {
        at->offset.blended = blend_offsets(at->offset.frames[0], at->offset.frames[1], &terms);
    }
    for (const moving_rotations *at = first; at < end; at++) {
        const lane_quat rotation = lane_quat_mul(load_bases(at->bases), at->offset.blended);
        store_rotations(at->x, lane_quat_normalize(rotation));
    }
}

/* ---- Bundles ---- */

/* Returns the next offset after those that it takes. */
LANE_INLINE const float *deal(const float *next, unsigned bits, lane *from, lane *to) {
    const lane_deal dealing = lane_deal_to(bits);
    *from = lane_load_dealt(next, &dealing);
    *to = lane_load_dealt(next + FRAME_ROOM, &dealing);
    return next + lane_count(bits);
}

typedef struct sampler {
    const lmb_bundle *bundle, *end;
    const uint8_t *base;
    const float *next;
    moving_rotations *moving; /* the end of the list */
    lane t;
} sampler;

LANE_INLINE void write_row(sampler *work, int row, lmb_row *out) {
    const unsigned moving = work->bundle->masks[row];
    const uint8_t *bases = work->base + (size_t)row * sizeof(lmb_row);
    LANE_UNROLL
    for (int at = 0; at < LMB_ROW_LANES; at += LANES) {
        lane value = lane_load(bases + (size_t)at * sizeof(float));
        if (lane_bits_at(moving, at)) {
            lane from;
            lane to;
            work->next = deal(work->next, lane_bits_at(moving, at), &from, &to);
            value = lane_add(value, lane_lerp(from, to, work->t));
        }
        lane_store(out[row].lanes + at, value);
    }
}

LANE_INLINE void write_rotations(sampler *work, unsigned needed, lmb_row *out) {
    const lmb_bundle bundle = *work->bundle;
    const unsigned moving = bundle.masks[0] | bundle.masks[1] | bundle.masks[2];
    const float *x = work->next;
    const float *y = x + lmb_count_lanes(bundle.masks[0]);
    const float *z = y + lmb_count_lanes(bundle.masks[1]);
    LANE_UNROLL
    for (int at = 0; at < LMB_ROW_LANES; at += LANES) {
        const uint8_t *bases = work->base + (size_t)at * sizeof(int16_t);
        if (!lane_bits_at(needed, at)) {
            x += lane_count(lane_bits_at(bundle.masks[0], at));
            y += lane_count(lane_bits_at(bundle.masks[1], at));
            z += lane_count(lane_bits_at(bundle.masks[2], at));
        } else if (lane_bits_at(moving, at)) {
            lane3 *frames = work->moving->offset.frames;
            x = deal(x, lane_bits_at(bundle.masks[0], at), &frames[0].x, &frames[1].x);
            y = deal(y, lane_bits_at(bundle.masks[1], at), &frames[0].y, &frames[1].y);
            z = deal(z, lane_bits_at(bundle.masks[2], at), &frames[0].z, &frames[1].z);
            work->moving->bases = bases;
            work->moving->x = out->lanes + at;
            work->moving++;
        } else {
            lane_quat_store(out, at, lane_quat_normalize(load_bases(bases)));
        }
    }
    work->next = z;
}

LANE_INLINE void write_channel(sampler *work, lmb_channel channel, int row, unsigned needed,
                               const lmb_row *rest, lmb_row *pose) {
    if (work->bundle == work->end || work->bundle->row != row) {
        lane_copy_rows(rest + row, lmb_channel_width(channel), pose + row);
        return;
    }
    if (channel == LMB_CHANNEL_ROTATION) {
        write_rotations(work, needed, pose + row);
    } else {
        LANE_UNROLL
        for (int i = 0; i < lmb_field_rows(channel); i++) {
            write_row(work, i, pose + row);
        }
    }
    work->bundle++;
    work->base += lmb_base_bytes(channel);
}

/* ---- Runs ---- */

typedef struct group_run {
    int first, end;
    uint32_t field_count;
} group_run;

/* From `first` to the last needed group that fits. A gap costs less than a new run would. */
LANE_INLINE group_run find_run(const lmb_clip *clip, const lmb_bundle_cursor *at,
                               const lmb_lane_bits *needed, int first) {
    const int all = lmb_all_groups(clip->skeleton);
    group_run run = {first, first + RUN_GROUPS < all ? first + RUN_GROUPS : all, 0};
    while (!lmb_needed_lanes(needed, run.end - 1)) {
        run.end--;
    }
    if (run.end == all) {
        run.field_count = clip->field_count - at->field;
        return run;
    }
    const int end_row = lmb_group_row(clip->skeleton, run.end);
    for (const lmb_bundle *bundle = at->bundle; bundle < at->end && bundle->row < end_row;
         bundle++) {
        run.field_count += lmb_bundle_field_count(bundle);
    }
    return run;
}

/* Moves the cursor past the run. */
LANE_INLINE void write_run(const lmb_skeleton *skeleton, lmb_bundle_cursor *at, group_run run,
                           const lmb_lane_bits *needed, const float *offsets, float t,
                           lmb_row *pose) {
    moving_rotations moving[RUN_STEPS];
    sampler work = {at->bundle, at->end, at->base, offsets, moving, lane_splat(t)};
    const lmb_row *rest = skeleton->rest;
    const int end_of_joints = run.end < skeleton->group_count ? run.end : skeleton->group_count;
    int group = run.first;
    for (; group < end_of_joints; group++) {
        const int row = group * LMB_GROUP_ROWS;
        const unsigned lanes = lmb_needed_lanes(needed, group);
        write_channel(&work, LMB_CHANNEL_TRANSLATION, row + LMB_TRANSLATION_ROW, lanes, rest, pose);
        write_channel(&work, LMB_CHANNEL_ROTATION, row + LMB_ROTATION_ROW, lanes, rest, pose);
        write_channel(&work, LMB_CHANNEL_SCALE, row + LMB_SCALE_ROW, lanes, rest, pose);
    }
    for (; group < run.end; group++) {
        write_channel(&work, LMB_CHANNEL_MORPH_WEIGHT, lmb_group_row(skeleton, group), 0, rest,
                      pose);
    }
    finish_rotations(moving, work.moving, t);
    at->bundle = work.bundle;
    at->base = work.base;
    at->field += run.field_count;
}

void LMB_KERNEL(lmb_sample_frames)(const lmb_clip *clip, const lmb_moment *moment,
                                   const lmb_lane_bits *needed, lmb_row *pose) {
    const lmb_skeleton *skeleton = clip->skeleton;
    _Alignas(lmb_row) float room[2 * FRAME_ROOM];
    float *offsets = room + LMB_ROW_LANES;
    lmb_bundle_cursor at = lmb_first_bundle(clip);
    field_place place = {0};
    for (int group = 0, all = lmb_all_groups(skeleton); group < all;) {
        if (!lmb_needed_lanes(needed, group)) {
            group++;
            continue;
        }
        lmb_seek_bundle(clip, &at, lmb_group_row(skeleton, group));
        const group_run run = find_run(clip, &at, needed, group);
        seek_field(moment, &place, at.field);
        if (moment->details.widths) {
            unpack_with_details(clip, moment, &place, run.field_count, offsets);
        } else {
            unpack_anchors(clip, moment, &place, run.field_count, offsets);
        }
        write_run(skeleton, &at, run, needed, offsets, moment->t, pose);
        group = run.end;
    }
}

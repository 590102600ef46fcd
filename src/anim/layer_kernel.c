/* Lays one pose over another, row by row: under a mask, or as a difference.
 *
 * A difference holds, for a rotation, the one that follows the reference's, and for everything
 * else a plain subtraction. That includes scale, so a joint scaled to nothing is no special case.
 */
#include "anim/kernels.h"
#include "base/lanes/maths.h"

/* The rows of a group that are not a rotation's. */
static const int straight_rows[] = {LMB_TRANSLATION_ROW,     LMB_TRANSLATION_ROW + 1,
                                    LMB_TRANSLATION_ROW + 2, LMB_SCALE_ROW,
                                    LMB_SCALE_ROW + 1,       LMB_SCALE_ROW + 2};

typedef enum operation {
    BLEND,
    ADD,
    SUBTRACT,
    ADD_GAP
} operation;

typedef struct operands {
    const lmb_row *other;
    const lmb_row *before; /* for a gap, like `frames` */
    float frames;
    const lmb_lane_bits *needed;
} operands;

/* `weight` of a rotation, the shorter way from none; below 0, of its inverse. It is not yet of
 * unit length. */
LANE_INLINE lane_quat part_of_rotation(lane_quat rotation, lane weight) {
    lane_quat part = lane_quat_scale(rotation, lane_flip(weight, rotation.w));
    part.w = lane_add(lane_flip(part.w, weight), lane_one_minus(lane_abs(weight)));
    return part;
}

LANE_INLINE lane_quat combine_rotations(operation what, lane_quat a, const operands *with, int row,
                                        int at, lane weight) {
    const lane_quat b = lane_quat_load(with->other + row, at);
    if (what == BLEND) {
        return lane_quat_add_scaled(lane_quat_scale(a, lane_one_minus(weight)), b,
                                    lane_flip(weight, lane_quat_dot(a, b)));
    }
    if (what == SUBTRACT) {
        return lane_quat_mul(lane_quat_conjugate(b), a);
    }
    lane_quat part = part_of_rotation(b, weight);
    if (what == ADD_GAP) {
        const lane_quat before = lane_quat_load(with->before + row, at);
        const lane_quat growth =
            lane_quat_add_scaled(b, before, lane_flip(lane_splat(-1), lane_quat_dot(b, before)));
        part = lane_quat_add_scaled(part, growth, lane_flip(lane_splat(with->frames), b.w));
    }
    return lane_quat_mul(a, part);
}

LANE_INLINE void combine_straight(operation what, lmb_row *pose, const operands *with, int row,
                                  int at, lane weight) {
    const lane a = lane_load(pose[row].lanes + at);
    const lane b = lane_load(with->other[row].lanes + at);
    lane result = what == BLEND      ? lane_mul_add(lane_mul(a, lane_one_minus(weight)), b, weight)
                  : what == SUBTRACT ? lane_sub(a, b)
                                     : lane_mul_add(a, b, weight);
    if (what == ADD_GAP) {
        const lane growth = lane_sub(b, lane_load(with->before[row].lanes + at));
        result = lane_mul_add(result, growth, lane_splat(with->frames));
    }
    lane_store(pose[row].lanes + at, result);
}

LANE_INLINE void combine_joints(operation what, lmb_row *pose, const operands *with, int at,
                                lane weight) {
    LANE_UNROLL
    for (int i = 0; i < 6; i++) {
        combine_straight(what, pose, with, straight_rows[i], at, weight);
    }
    const int row = LMB_ROTATION_ROW;
    const lane_quat old = lane_quat_load(pose + row, at);
    const lane_quat q = lane_quat_normalize(combine_rotations(what, old, with, row, at, weight));
    /* Normalising would disturb the last bit of a joint that the mask leaves out. */
    const lane size = lane_mul(weight, weight);
    const lane zero = lane_splat(0);
    lane_quat_store(pose + row, at,
                    (lane_quat){lane_if_greater(size, zero, q.x, old.x),
                                lane_if_greater(size, zero, q.y, old.y),
                                lane_if_greater(size, zero, q.z, old.z),
                                lane_if_greater(size, zero, q.w, old.w)});
}

LANE_INLINE void copy_lanes(const lmb_row *from, int count, int at, lmb_row *to) {
    LANE_UNROLL
    for (int row = 0; row < count; row++) {
        lane_store(to[row].lanes + at, lane_load(from[row].lanes + at));
    }
}

LANE_INLINE void combine_group(operation what, lmb_row *pose, const operands *with, int row_count,
                               float weight, const lmb_row *mask) {
    for (int at = 0; at < LMB_ROW_LANES; at += LANES) {
        const lane share = mask ? lane_load(mask->lanes + at) : lane_splat(1);
        if (mask && !lane_any_greater(share, lane_splat(0))) {
            continue;
        }
        const lane amount = lane_mul(share, lane_splat(weight));
        if (what == BLEND && !lane_any_greater(lane_splat(1), amount)) {
            copy_lanes(with->other, row_count, at, pose);
        } else if (row_count == LMB_GROUP_ROWS) {
            combine_joints(what, pose, with, at, amount);
        } else {
            combine_straight(what, pose, with, 0, at, amount);
        }
    }
}

LANE_INLINE void combine(operation what, const lmb_skeleton *skeleton, lmb_row *pose, operands with,
                         float weight, const lmb_row *mask) {
    const int joint_groups = skeleton->group_count;
    for (int group = 0, count = lmb_all_groups(skeleton); group < count; group++) {
        const lmb_row *shares = mask ? mask + group : NULL;
        const bool is_needed = lmb_needed_lanes(with.needed, group) != 0;
        if (is_needed && group < joint_groups) {
            combine_group(what, pose, &with, LMB_GROUP_ROWS, weight, shares);
        } else if (is_needed) {
            combine_group(what, pose, &with, 1, weight, shares);
        }
        const int row_count = group < joint_groups ? LMB_GROUP_ROWS : 1;
        pose += row_count;
        with.other += row_count;
        with.before = what == ADD_GAP ? with.before + row_count : NULL;
    }
}

void LMB_KERNEL(lmb_blend_masked_rows)(const lmb_skeleton *skeleton, lmb_row *pose,
                                       const lmb_row *other, float weight, const lmb_row *mask) {
    combine(BLEND, skeleton, pose, (operands){.other = other}, weight, mask);
}

void LMB_KERNEL(lmb_add_rows)(const lmb_skeleton *skeleton, lmb_row *pose, const lmb_row *other,
                              float weight, const lmb_row *mask) {
    combine(ADD, skeleton, pose, (operands){.other = other}, weight, mask);
}

void LMB_KERNEL(lmb_subtract_rows)(const lmb_skeleton *skeleton, lmb_row *pose,
                                   const lmb_row *reference, const lmb_lane_bits *needed) {
    combine(SUBTRACT, skeleton, pose, (operands){.other = reference, .needed = needed}, 1, NULL);
}

void LMB_KERNEL(lmb_add_gap_rows)(const lmb_skeleton *skeleton, lmb_row *pose, const lmb_gap *gap) {
    combine(ADD_GAP, skeleton, pose, (operands){gap->now, gap->before, gap->frames, NULL},
            gap->share, NULL);
}

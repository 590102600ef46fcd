/* Blends two poses row by row. Rotations take the shorter chord, and are normalised. */
#include "anim/kernels.h"
#include "base/lanes/maths.h"

LANE_INLINE void blend_straight(lmb_row *rows, const lmb_row *other, int count, int at,
                                lane weight) {
    LANE_UNROLL
    for (int row = 0; row < count; row++) {
        float *to = rows[row].lanes + at;
        lane_store(to, lane_lerp(lane_load(to), lane_load(other[row].lanes + at), weight));
    }
}

LANE_INLINE void blend_rotations(lmb_row *rows, const lmb_row *other, int at, lane weight) {
    const lane_quat a = lane_quat_load(rows, at);
    const lane_quat b = lane_quat_load(other, at);
    const lane_quat sum = lane_quat_add_scaled(lane_quat_scale(a, lane_one_minus(weight)), b,
                                               lane_flip(weight, lane_quat_dot(a, b)));
    lane_quat_store(rows, at, lane_quat_normalize(sum));
}

void LMB_KERNEL(lmb_blend_rows)(const lmb_skeleton *skeleton, lmb_row *pose, const lmb_row *other,
                                float weight, const lmb_lane_bits *needed) {
    const int joint_count = skeleton->joint_count;
    const int joint_groups = skeleton->group_count;
    const int all_groups = lmb_all_groups(skeleton);
    const lane amount = lane_splat(weight);
    int group = 0;
    for (; group < joint_groups; group++, pose += LMB_GROUP_ROWS, other += LMB_GROUP_ROWS) {
        const unsigned lanes = lmb_needed_lanes(needed, group);
        const int joints_left = joint_count - group * LMB_ROW_LANES;
        LANE_UNROLL
        for (int at = 0; at < LMB_ROW_LANES; at += LANES) {
            if (at < joints_left && lane_bits_at(lanes, at)) {
                blend_straight(pose + LMB_TRANSLATION_ROW, other + LMB_TRANSLATION_ROW, 3, at,
                               amount);
                blend_rotations(pose + LMB_ROTATION_ROW, other + LMB_ROTATION_ROW, at, amount);
                blend_straight(pose + LMB_SCALE_ROW, other + LMB_SCALE_ROW, 3, at, amount);
            }
        }
    }
    for (; group < all_groups; group++, pose++, other++) {
        for (int at = 0; lmb_needed_lanes(needed, group) && at < LMB_ROW_LANES; at += LANES) {
            blend_straight(pose, other, 1, at, amount);
        }
    }
}

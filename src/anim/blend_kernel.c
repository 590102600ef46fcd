/* Blends two poses row by row. Rotations take the shorter way, along the chord, and are normalised.
 */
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
                                float weight) {
    const int morph_row = lmb_first_morph_row(skeleton);
    const int row_count = skeleton->row_count;
    const lane amount = lane_splat(weight);
    for (int row = 0; row < morph_row; row += LMB_GROUP_ROWS) {
        lmb_row *to = pose + row;
        const lmb_row *from = other + row;
        for (int at = 0; at < LMB_ROW_LANES; at += LANES) {
            blend_straight(to + LMB_TRANSLATION_ROW, from + LMB_TRANSLATION_ROW, 3, at, amount);
            blend_rotations(to + LMB_ROTATION_ROW, from + LMB_ROTATION_ROW, at, amount);
            blend_straight(to + LMB_SCALE_ROW, from + LMB_SCALE_ROW, 3, at, amount);
        }
    }
    for (int row = morph_row; row < row_count; row++) {
        for (int at = 0; at < LMB_ROW_LANES; at += LANES) {
            blend_straight(pose + row, other + row, 1, at, amount);
        }
    }
}

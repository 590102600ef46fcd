/* The skeletons have their joints in different orders, so rotations are moved to their lanes one by
 * one. All are moved before any is loaded, so that no load waits on the stores. */
#include "anim/retarget_program.h"
#include "base/lanes/maths.h"

void LMB_KERNEL(lmb_retarget_rotations)(const lmb_retarget_program *program, const lmb_row *library,
                                        lmb_row *body) {
    const lmb_retarget_program own = *program; /* which the compiler knows that no store changes */
    for (int row = 0, count = own.body->row_count; row < count; row++) {
        lane_copy_rows(own.base + row, 1, body + row);
    }
    for (const lmb_move *move = own.moves; move < own.moves + own.move_count; move++) {
        const float *from = (const float *)library + move->from;
        float *to = (float *)body + move->to;
        LANE_UNROLL
        for (int i = 0; i < 4 * LMB_ROW_LANES; i += LMB_ROW_LANES) {
            to[i] = from[i];
        }
    }
    for (const lmb_retarget_group *group = own.groups; group < own.groups + own.group_count;
         group++) {
        lmb_row *rows = body + group->index * LMB_GROUP_ROWS + LMB_ROTATION_ROW;
        for (int at = 0; at < LMB_ROW_LANES; at += LANES) {
            if (lane_bits_at(group->lanes, at)) {
                const lane_quat left =
                    lane_quat_mul(lane_quat_load(group->before, at), lane_quat_load(rows, at));
                lane_quat_store(rows, at, lane_quat_mul(left, lane_quat_load(group->after, at)));
            }
        }
    }
}

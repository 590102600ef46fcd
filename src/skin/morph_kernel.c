/* Adds one morph to one tile. A patch holds rows only for the blocks that the morph moves. */
#include "base/lanes/lanes.h"
#include "skin/kernels.h"

LANE_INLINE void add_three_rows(lmb_row *rows, const lmb_row *deltas, float weight) {
    LANE_UNROLL
    for (int row = 0; row < 3; row++) {
        for (int at = 0; at < LMB_ROW_LANES; at += LANES) {
            float *to = rows[row].lanes + at;
            const lane delta = lane_load(deltas[row].lanes + at);
            lane_store(to, lane_mul_add(lane_load(to), delta, lane_splat(weight)));
        }
    }
}

void LMB_KERNEL(lmb_add_patch)(const lmb_model *model, const lmb_patch *patch, float weight,
                               lmb_tile *tile) {
    const uint32_t row_count = model->facts.delta_rows;
    const lmb_row *deltas = model->sections.deltas + patch->first_delta_row;
    for (uint32_t block = 0, moved = patch->blocks; moved; block++, moved >>= 1) {
        if (!(moved & 1)) {
            continue;
        }
        lmb_row *surface = tile->surfaces + block * LMB_SURFACE_ROWS;
        add_three_rows(surface, deltas, weight);
        if (row_count > 3) {
            add_three_rows(surface + 3, deltas + 3, weight);
        }
        if (row_count > 6) {
            add_three_rows(tile->tangents + block * LMB_TANGENT_ROWS, deltas + 6, weight);
        }
        deltas += row_count;
    }
}

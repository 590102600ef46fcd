#include "cook/clip_frames.h"

#include "base/maths.h"
#include "cook/clip_poses.h"
#include "cook/clip_reduce.h"

#include <string.h>

/* What a bundle's frames span. */
typedef struct bundle_range {
    lmb_row sum[4], inverse_base[4]; /* of rotations */
    lmb_row low[3], high[3];         /* of the other channels */
} bundle_range;

static lmb_quat lane_rotation(const lmb_row *rows, int lane) {
    return (lmb_quat){rows[0].lanes[lane], rows[1].lanes[lane], rows[2].lanes[lane],
                      rows[3].lanes[lane]};
}

static void set_lane_rotation(lmb_row *rows, int lane, lmb_quat q) {
    lmb_write_lane(rows, lane, 4, (const float[]){q.x, q.y, q.z, q.w});
}

static void add_rotations(const lmb_bundle_work *bundle, const lmb_row *exact, int frame,
                          bundle_range *range) {
    LMB_FOR_EACH_LANE (lane) {
        if (frame == 0 || bundle->storage[lane] == LMB_STORAGE_FRAMES) {
            const lmb_quat sum = lane_rotation(range->sum, lane);
            lmb_quat q = lane_rotation(exact, lane);
            q = lmb_quat_dot(q, sum) < 0 ? lmb_quat_scale(q, -1) : q;
            set_lane_rotation(range->sum, lane, lmb_quat_add(sum, q));
        }
    }
}

static void add_vectors(const lmb_bundle_work *bundle, const lmb_row *exact, int frame,
                        bundle_range *range) {
    for (int row = 0; row < lmb_field_rows(bundle->channel); row++) {
        lmb_row low = frame == 0 ? exact[row] : range->low[row];
        lmb_row high = frame == 0 ? exact[row] : range->high[row];
        LMB_FOR_EACH_LANE (lane) {
            low.lanes[lane] = lmb_min(exact[row].lanes[lane], low.lanes[lane]);
            high.lanes[lane] = lmb_max(exact[row].lanes[lane], high.lanes[lane]);
        }
        range->low[row] = low;
        range->high[row] = high;
    }
}

/* The mean of the frames, scaled so that its largest component fills an int16_t. That holds the
 * commonest rotations, none and right angles, exactly. */
static void find_rotation_bases(lmb_bundle_work *bundle, bundle_range *range) {
    LMB_FOR_EACH_LANE (lane) {
        const lmb_quat sum = lane_rotation(range->sum, lane);
        const float largest =
            lmb_max(lmb_max(fabsf(sum.x), fabsf(sum.y)), lmb_max(fabsf(sum.z), fabsf(sum.w)));
        for (int i = 0; i < 4; i++) {
            bundle->base[i].lanes[lane] = roundf(range->sum[i].lanes[lane] / largest * INT16_MAX);
        }
        set_lane_rotation(range->inverse_base, lane,
                          lmb_quat_inverse(lmb_quat_normalize(lane_rotation(bundle->base, lane))));
    }
}

static void find_bases(lmb_bundle_work *bundle, bundle_range *range) {
    if (bundle->channel == LMB_CHANNEL_ROTATION) {
        find_rotation_bases(bundle, range);
        return;
    }
    for (int row = 0; row < lmb_field_rows(bundle->channel); row++) {
        LMB_FOR_EACH_LANE (lane) {
            bundle->base[row].lanes[lane] =
                range->low[row].lanes[lane] / 2 + range->high[row].lanes[lane] / 2;
        }
    }
}

/* Lanes with no frames get offsets too: those mend the rounding of the base, if it matters. */
static void find_rotation_offsets(const bundle_range *range, const lmb_row *exact,
                                  lmb_row offsets[3]) {
    LMB_FOR_EACH_LANE (lane) {
        const lmb_quat relative =
            lmb_quat_mul(lane_rotation(range->inverse_base, lane), lane_rotation(exact, lane));
        /* Modified Rodrigues parameters, xyz / (1 + w), of whichever of q and -q has w >= 0. */
        const float divisor = relative.w + copysignf(1, relative.w);
        offsets[0].lanes[lane] = relative.x / divisor;
        offsets[1].lanes[lane] = relative.y / divisor;
        offsets[2].lanes[lane] = relative.z / divisor;
    }
}

static void store_offsets(const lmb_clip_work *work, const lmb_bundle_work *bundle,
                          const bundle_range *range, const lmb_row *exact, int frame) {
    lmb_row offsets[3];
    if (bundle->channel == LMB_CHANNEL_ROTATION) {
        find_rotation_offsets(range, exact, offsets);
    }
    for (int row = 0; row < lmb_field_rows(bundle->channel); row++) {
        if (bundle->channel != LMB_CHANNEL_ROTATION) {
            LMB_FOR_EACH_LANE (lane) {
                offsets[row].lanes[lane] = exact[row].lanes[lane] - bundle->base[row].lanes[lane];
            }
        }
        bundle->offsets[row * work->frame_count + frame] = offsets[row];
    }
}

/* Keyed lanes are overwritten when sampled, so they get no offsets. */
static void find_extents(const lmb_clip_work *work, lmb_bundle_work *bundle, int row) {
    lmb_row extent = {0};
    lmb_row kept;
    LMB_FOR_EACH_LANE (lane) {
        kept.lanes[lane] = bundle->storage[lane] == LMB_STORAGE_KEYS ? 0 : 1;
    }
    for (int frame = 0; frame < work->frame_count; frame++) {
        float *offsets = bundle->offsets[row * work->frame_count + frame].lanes;
        LMB_FOR_EACH_LANE (lane) {
            offsets[lane] = lmb_clamp(offsets[lane], -FLT_MAX, FLT_MAX) * kept.lanes[lane];
            extent.lanes[lane] = lmb_max(fabsf(offsets[lane]), extent.lanes[lane]);
        }
    }
    bundle->extents[row] = extent;
}

static void place_bases(const lmb_clip_work *work, bundle_range *ranges) {
    for (int frame = 0; frame < work->frame_count; frame++) {
        const lmb_row *pose = lmb_exact_pose(work, work->frames[frame]);
        for (int i = 0; i < work->bundle_count; i++) {
            const lmb_bundle_work *bundle = &work->bundles[i];
            if (bundle->channel == LMB_CHANNEL_ROTATION) {
                add_rotations(bundle, pose + bundle->row, frame, &ranges[i]);
            } else {
                add_vectors(bundle, pose + bundle->row, frame, &ranges[i]);
            }
        }
    }
    for (int i = 0; i < work->bundle_count; i++) {
        find_bases(&work->bundles[i], &ranges[i]);
    }
}

static bool reduce_ranges(const lmb_clip_work *work) {
    const size_t size = (size_t)work->bundle_count * sizeof(bundle_range);
    bundle_range *ranges = lmb_arena_allocate_block(work->arena, size);
    if (!ranges) {
        return false;
    }
    place_bases(work, memset(ranges, 0, size));
    for (int i = 0; i < work->bundle_count; i++) {
        lmb_bundle_work *bundle = &work->bundles[i];
        bundle->offsets =
            lmb_arena_allocate_block(work->arena, (size_t)lmb_field_rows(bundle->channel) *
                                                      (size_t)work->frame_count * sizeof(lmb_row));
        if (!bundle->offsets) {
            return false;
        }
    }
    for (int frame = 0; frame < work->frame_count; frame++) {
        const lmb_row *pose = lmb_exact_pose(work, work->frames[frame]);
        for (int i = 0; i < work->bundle_count; i++) {
            store_offsets(work, &work->bundles[i], &ranges[i], pose + work->bundles[i].row, frame);
        }
    }
    for (int i = 0; i < work->bundle_count; i++) {
        for (int row = 0; row < lmb_field_rows(work->bundles[i].channel); row++) {
            find_extents(work, &work->bundles[i], row);
        }
    }
    return true;
}

/* Numbers the rows that begin a bundle, from 1 and in order, and returns how many there are. */
static int number_bundles(const lmb_clip_work *work, int *numbers) {
    const lmb_skeleton *skeleton = &work->cooking->skeleton;
    for (int i = 0; i < work->clip->track_count; i++) {
        const lmb_source_track *track = &work->clip->tracks[i];
        if (work->storage[i] == LMB_STORAGE_CONSTANT || work->storage[i] == LMB_STORAGE_FRAMES) {
            numbers[lmb_channel_row(skeleton, track->curve.channel, track->target)] = 1;
        }
    }
    int count = 0;
    for (int row = 0; row < skeleton->row_count; row++) {
        numbers[row] = numbers[row] ? ++count : 0;
    }
    return count;
}

bool lmb_make_frames(lmb_clip_work *work) {
    const lmb_skeleton *skeleton = &work->cooking->skeleton;
    int *numbers = LMB_NEW(work->arena, int, skeleton->row_count);
    work->frames = LMB_NEW(work->arena, int, work->frame_count);
    if (!numbers || !work->frames || !lmb_prepare_exact_poses(work)) {
        return false;
    }
    for (int i = 0; i < work->frame_count; i++) {
        work->frames[i] = i;
    }
    if (work->frame_rate == 0 && !lmb_reduce_keyframes(work)) {
        return false;
    }
    work->bundle_count = number_bundles(work, numbers);
    const size_t size = (size_t)work->bundle_count * sizeof(lmb_bundle_work);
    work->bundles = lmb_arena_allocate_block(work->arena, size);
    if (!work->bundles) {
        return false;
    }
    memset(work->bundles, 0, size);
    for (int i = 0; i < work->clip->track_count; i++) {
        const lmb_source_track *track = &work->clip->tracks[i];
        const int row = lmb_channel_row(skeleton, track->curve.channel, track->target);
        if (numbers[row]) {
            lmb_bundle_work *bundle = &work->bundles[numbers[row] - 1];
            bundle->channel = track->curve.channel;
            bundle->row = row;
            bundle->first_target = track->target - track->target % LMB_ROW_LANES;
            bundle->storage[track->target % LMB_ROW_LANES] = (uint8_t)work->storage[i];
        }
    }
    return reduce_ranges(work);
}

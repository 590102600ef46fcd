#include "cook/clip_frames.h"

#include "base/maths.h"
#include "cook/clip_reduce.h"

#include <string.h>

static bool never_changes(const lmb_curve *curve) {
    const size_t key_size = (size_t)lmb_curve_key_floats(curve) * sizeof(float);
    return curve->interpolation != LMB_INTERPOLATION_CUBIC &&
           memcmp(curve->values, lmb_curve_key(curve, curve->key_count > 1),
                  (size_t)(curve->key_count - 1) * key_size) == 0;
}

/* Writes a track into the poses at the first `count` times. */
static void sample_track(const lmb_clip_work *work, const lmb_source_track *track, int count) {
    const lmb_skeleton *skeleton = &work->cooking->skeleton;
    const lmb_curve *curve = &track->curve;
    lmb_row *rows = work->poses + lmb_channel_row(skeleton, curve->channel, track->target);
    int key = 0;
    for (int i = 0; i < count; i++, rows += skeleton->row_count) {
        key = i == work->frame_count ? 0 : key;
        float value[4];
        lmb_curve_advance(curve, work->times[i], &key, value);
        lmb_write_lane(rows, track->target % LMB_ROW_LANES, lmb_channel_width(curve->channel),
                       value);
    }
}

static bool sample_poses(lmb_clip_work *work) {
    const lmb_skeleton *skeleton = &work->cooking->skeleton;
    const lmb_source_clip *clip = work->clip;
    const size_t pose_size = (size_t)skeleton->row_count * sizeof(lmb_row);
    work->poses = lmb_arena_allocate_block(work->arena, (size_t)work->time_count * pose_size);
    if (!work->poses) {
        return false;
    }
    memcpy(work->poses, skeleton->rest, pose_size);
    for (int i = 0; i < clip->track_count; i++) {
        sample_track(work, &clip->tracks[i], 1);
    }
    for (int i = 1; i < work->time_count; i++) {
        memcpy(work->poses + (size_t)i * (size_t)skeleton->row_count, work->poses, pose_size);
    }
    for (int i = 0; i < clip->track_count; i++) {
        if (!never_changes(&clip->tracks[i].curve)) {
            sample_track(work, &clip->tracks[i], work->time_count);
        }
    }
    return true;
}

static const lmb_row *frame_rows(const lmb_clip_work *work, const lmb_bundle_work *bundle,
                                 int frame) {
    return lmb_exact_pose(work, work->frames[frame]) + bundle->row;
}

static lmb_quat lane_rotation(const lmb_row *rows, int lane) {
    return (lmb_quat){rows[0].lanes[lane], rows[1].lanes[lane], rows[2].lanes[lane],
                      rows[3].lanes[lane]};
}

/* The mean of the frames, scaled so that its largest component fills an int16_t. That holds the
 * commonest rotations, none and quarter turns, exactly. */
static void find_rotation_base(const lmb_clip_work *work, lmb_bundle_work *bundle, int lane) {
    const int count = bundle->storage[lane] == LMB_STORAGE_FRAMES ? work->frame_count : 1;
    lmb_quat sum = {0, 0, 0, 0};
    for (int frame = 0; frame < count; frame++) {
        lmb_quat q = lane_rotation(frame_rows(work, bundle, frame), lane);
        q = lmb_quat_dot(q, sum) < 0 ? lmb_quat_scale(q, -1) : q;
        sum = (lmb_quat){sum.x + q.x, sum.y + q.y, sum.z + q.z, sum.w + q.w};
    }
    const float mean[4] = {sum.x, sum.y, sum.z, sum.w};
    const float largest =
        lmb_max(lmb_max(fabsf(sum.x), fabsf(sum.y)), lmb_max(fabsf(sum.z), fabsf(sum.w)));
    for (int i = 0; i < 4; i++) {
        bundle->base[i].lanes[lane] = roundf(mean[i] / largest * INT16_MAX);
    }
}

/* Lanes with no frames get offsets too: those mend the rounding of the base, if it matters. */
static void find_rotation_offsets(const lmb_clip_work *work, lmb_bundle_work *bundle) {
    lmb_row inverse[4];
    LMB_FOR_EACH_LANE (lane) {
        find_rotation_base(work, bundle, lane);
        const lmb_quat q = lmb_quat_inverse(lmb_quat_normalize(lane_rotation(bundle->base, lane)));
        lmb_write_lane(inverse, lane, 4, (const float[]){q.x, q.y, q.z, q.w});
    }
    for (int frame = 0; frame < work->frame_count; frame++) {
        const lmb_row *exact = frame_rows(work, bundle, frame);
        lmb_row offset[3];
        LMB_FOR_EACH_LANE (lane) {
            const lmb_quat relative =
                lmb_quat_mul(lane_rotation(inverse, lane), lane_rotation(exact, lane));
            /* Modified Rodrigues parameters, xyz / (1 + w), of whichever of q and -q has w >= 0. */
            const float divisor = relative.w + copysignf(1, relative.w);
            offset[0].lanes[lane] = relative.x / divisor;
            offset[1].lanes[lane] = relative.y / divisor;
            offset[2].lanes[lane] = relative.z / divisor;
        }
        for (int row = 0; row < 3; row++) {
            bundle->offsets[row * work->frame_count + frame] = offset[row];
        }
    }
}

static void find_vector_offsets(const lmb_clip_work *work, lmb_bundle_work *bundle, int row) {
    lmb_row low = frame_rows(work, bundle, 0)[row];
    lmb_row high = low;
    for (int frame = 1; frame < work->frame_count; frame++) {
        const lmb_row *exact = frame_rows(work, bundle, frame) + row;
        LMB_FOR_EACH_LANE (lane) {
            low.lanes[lane] = lmb_min(exact->lanes[lane], low.lanes[lane]);
            high.lanes[lane] = lmb_max(exact->lanes[lane], high.lanes[lane]);
        }
    }
    lmb_row *base = &bundle->base[row];
    LMB_FOR_EACH_LANE (lane) {
        base->lanes[lane] = low.lanes[lane] / 2 + high.lanes[lane] / 2;
    }
    for (int frame = 0; frame < work->frame_count; frame++) {
        lmb_row offset = frame_rows(work, bundle, frame)[row];
        LMB_FOR_EACH_LANE (lane) {
            offset.lanes[lane] -= base->lanes[lane];
        }
        bundle->offsets[row * work->frame_count + frame] = offset;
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

static bool reduce_range(const lmb_clip_work *work, lmb_bundle_work *bundle) {
    const int row_count = lmb_field_rows(bundle->channel);
    bundle->offsets = lmb_arena_allocate_block(
        work->arena, (size_t)row_count * (size_t)work->frame_count * sizeof(lmb_row));
    if (!bundle->offsets) {
        return false;
    }
    if (bundle->channel == LMB_CHANNEL_ROTATION) {
        find_rotation_offsets(work, bundle);
    }
    for (int row = 0; row < row_count; row++) {
        if (bundle->channel != LMB_CHANNEL_ROTATION) {
            find_vector_offsets(work, bundle, row);
        }
        find_extents(work, bundle, row);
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
    if (!numbers || !work->frames || !sample_poses(work)) {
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
    bool filled = true;
    for (int i = 0; filled && i < work->bundle_count; i++) {
        filled = reduce_range(work, &work->bundles[i]);
    }
    return filled;
}

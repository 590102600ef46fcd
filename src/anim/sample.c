/* From a time to the frames around it. model/clip.h describes the data. */
#include "anim/kernels.h"
#include "anim/pose.h"
#include "base/maths.h"

float lmb_wrap_time(float seconds, float length, lmb_wrap wrap) {
    if (seconds >= 0 && seconds < length) {
        return seconds;
    }
    if (!isfinite(seconds) || !(length > 0)) {
        return 0;
    }
    if (wrap != LMB_WRAP_LOOP && wrap != LMB_WRAP_PING_PONG) {
        return lmb_clamp(seconds, 0, length);
    }
    const double period = (double)(wrap == LMB_WRAP_LOOP ? length : 2 * length);
    const double cycles = (double)seconds / period;
    /* Truncating is much quicker than fmod, and as good wherever a float still tells frames apart.
     */
    const double whole = fabs(cycles) < 0x1p52 ? (double)(int64_t)cycles : cycles;
    const float within = (float)((cycles - whole + (cycles < whole)) * period);
    return lmb_clamp(within > length ? 2 * length - within : within, 0, length);
}

/* In frames. A time that is a frame's, as nearly as a float can say it, is that frame exactly. */
static double frame_position(const lmb_clip_record *record, float seconds) {
    const double last = record->frame_count - 1;
    const double position = (double)seconds * (double)record->frame_rate;
    if (position >= last) {
        return last;
    }
    const double nearest = (double)(int32_t)(position + 0.5);
    return fabs(position - nearest) <= position * 0x1p-24 ? nearest : position;
}

/* The frame at or before a time, never the last, and how far the time is towards the next. */
static uint32_t find_frame(const lmb_clip *clip, float seconds, float *t) {
    const int intervals = (int)clip->record->frame_count - 1;
    if (clip->times) {
        const int frame = lmb_find_key(clip->times, intervals, seconds);
        *t = (seconds - clip->times[frame]) / (clip->times[frame + 1] - clip->times[frame]);
        return (uint32_t)frame;
    }
    const double position = frame_position(clip->record, seconds);
    const int frame = lmb_min_int((int)position, intervals - 1);
    *t = (float)(position - frame);
    return (uint32_t)frame;
}

static void locate_details(const lmb_clip *clip, uint32_t frame, lmb_moment *moment) {
    const uint32_t shift = clip->record->segment_shift;
    const uint32_t first = frame >> shift << shift;
    const lmb_segment segment = clip->segments[frame >> shift];
    const uint32_t length = lmb_segment_length(clip->record->frame_count, shift, frame >> shift);
    const float *times = clip->times ? clip->times + first : NULL;
    moment->details.widths = clip->data + segment.offset;
    for (uint32_t i = 0; i < 2; i++) {
        const uint32_t along = frame - first + i;
        const uint32_t is_detail = (along > 0) & (along < length);
        moment->anchors.amounts[i] = times ? (times[along] - times[0]) / (times[length] - times[0])
                                           : (float)along / (float)length;
        moment->details.amounts[i] = (float)is_detail;
        moment->details.frames[i] = moment->details.widths + clip->field_count +
                                    (size_t)(is_detail * (along - 1)) * segment.frame_bytes;
    }
}

static void locate(const lmb_clip *clip, float seconds, lmb_moment *moment) {
    *moment =
        (lmb_moment){.anchors = {clip->anchor_widths, {clip->anchors, clip->anchors}, {0, 1}}};
    if (clip->record->frame_count == 1) {
        return;
    }
    const uint32_t frame = find_frame(clip, seconds, &moment->t);
    const uint32_t shift = clip->record->segment_shift;
    moment->anchors.frames[0] += (size_t)(frame >> shift) * clip->anchor_bytes;
    moment->anchors.frames[1] = moment->anchors.frames[0] + clip->anchor_bytes;
    if (shift > 0) {
        locate_details(clip, frame, moment);
    }
}

static void sample_keyed_tracks(const lmb_clip *clip, float seconds, lmb_row *rows) {
    for (uint32_t i = 0; i < clip->record->keyed_count; i++) {
        const int target = clip->keyed[i].target;
        const lmb_curve curve = lmb_keyed_curve(clip, &clip->keyed[i]);
        float value[4];
        lmb_curve_evaluate(&curve, seconds, value);
        lmb_write_lane(rows + lmb_channel_row(clip->skeleton, curve.channel, target),
                       target % LMB_ROW_LANES, lmb_channel_width(curve.channel), value);
    }
}

bool lmb_pose_sample(lmb_pose *pose, const lmb_clip *clip, float seconds, lmb_wrap wrap) {
    if (!pose || !clip || !lmb_skeletons_match(pose->skeleton, clip->skeleton)) {
        return false;
    }
    const float time = lmb_wrap_time(seconds, clip->record->seconds, wrap);
    lmb_moment moment;
    locate(clip, time, &moment);
    LMB_KERNEL_FOR(pose->skeleton->isa, lmb_sample_frames)(clip, &moment, pose->rows);
    sample_keyed_tracks(clip, time, pose->rows);
    return true;
}

#include "anim/moment.h"

#include "base/maths.h"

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

void lmb_locate_moment(const lmb_clip *clip, float seconds, lmb_moment *moment) {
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

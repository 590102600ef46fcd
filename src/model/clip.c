#include "model/clip.h"

#include "base/limits.h"

#include <math.h>

static const char CUT_SHORT[] = "its data is shorter than its counts say";

/* Walks through a clip's data. After an overrun it stays where it is. */
typedef struct cursor {
    const uint8_t *data;
    uint64_t at, size;
    bool overran;
} cursor;

static const void *take(cursor *from, uint64_t count, uint64_t item_size) {
    const uint8_t *items = from->data + from->at;
    from->overran |= count * item_size > from->size - from->at;
    from->at += from->overran ? 0 : count * item_size;
    return items;
}

static bool bundle_fits(const lmb_skeleton *skeleton, lmb_bundle bundle) {
    const lmb_channel channel = lmb_row_channel(skeleton, bundle.row);
    if (channel == LMB_CHANNEL_MORPH_WEIGHT) {
        return bundle.row < skeleton->row_count && !bundle.masks[1] && !bundle.masks[2];
    }
    return bundle.row % LMB_GROUP_ROWS == lmb_channel_row(skeleton, channel, 0);
}

static const char *open_bundles(lmb_clip *clip, cursor *from) {
    clip->bundles = take(from, clip->record->bundle_count, sizeof(lmb_bundle));
    clip->bases = take(from, 0, 0);
    for (uint32_t i = 0; i < clip->record->bundle_count && !from->overran; i++) {
        const lmb_bundle bundle = clip->bundles[i];
        if (!bundle_fits(clip->skeleton, bundle) ||
            (i > 0 && bundle.row <= clip->bundles[i - 1].row)) {
            return "a bundle does not fit the skeleton";
        }
        take(from, 1, lmb_base_bytes(lmb_row_channel(clip->skeleton, bundle.row)));
        for (int row = 0; row < 3; row++) {
            clip->field_count += (uint32_t)lmb_count_lanes(bundle.masks[row]);
        }
    }
    return from->overran ? CUT_SHORT : NULL;
}

static const char *open_keyed(lmb_clip *clip, cursor *from) {
    clip->keyed = take(from, clip->record->keyed_count, sizeof(lmb_keyed_track));
    for (uint32_t i = 0; i < clip->record->keyed_count && !from->overran; i++) {
        const lmb_keyed_track track = clip->keyed[i];
        const int targets = track.channel == LMB_CHANNEL_MORPH_WEIGHT ? clip->skeleton->morph_count
                                                                      : clip->skeleton->joint_count;
        if (track.channel > LMB_CHANNEL_MORPH_WEIGHT || track.target >= targets ||
            track.interpolation > LMB_INTERPOLATION_CUBIC || track.key_count == 0 ||
            track.offset != from->at) {
            return "a keyed track is not valid";
        }
        const lmb_curve kind = {.channel = track.channel, .interpolation = track.interpolation};
        take(from, track.key_count, (size_t)(1 + lmb_curve_key_floats(&kind)) * sizeof(float));
    }
    return from->overran ? CUT_SHORT : NULL;
}

/* Takes a width for each field, and gives the bytes in a frame of them. */
static bool take_widths(const lmb_clip *clip, cursor *from, uint32_t *frame_bytes) {
    const uint8_t *widths = take(from, clip->field_count, 1);
    const uint32_t count = from->overran ? 0 : clip->field_count;
    uint32_t bits = 0;
    uint8_t widest = 0;
    for (uint32_t i = 0; i < count; i++) {
        bits += widths[i];
        widest = widths[i] > widest ? widths[i] : widest;
    }
    *frame_bytes = (bits + 7) / 8;
    return widest <= LMB_MAX_FIELD_BITS;
}

static const char *open_times(lmb_clip *clip, cursor *from) {
    if (clip->record->frame_rate > 0) {
        return NULL;
    }
    clip->times = take(from, clip->record->frame_count, sizeof(float));
    if (from->overran) {
        return CUT_SHORT;
    }
    bool rising =
        clip->times[0] == 0 && clip->times[clip->record->frame_count - 1] == clip->record->seconds;
    for (uint32_t i = 1; i < clip->record->frame_count; i++) {
        rising &= clip->times[i] > clip->times[i - 1];
    }
    return rising ? NULL : "the times of its frames do not rise from its start to its end";
}

static const char *open_frames(lmb_clip *clip, cursor *from) {
    const uint32_t frame_count = clip->record->frame_count;
    const uint32_t shift = clip->record->segment_shift;
    const uint32_t segment_count = lmb_segment_count(frame_count, shift);
    clip->segments = take(from, shift > 0 ? segment_count : 0, sizeof(lmb_segment));
    clip->steps = take(from, clip->field_count, 1);
    clip->anchor_widths = take(from, 0, 0);
    if (!take_widths(clip, from, &clip->anchor_bytes)) {
        return "a field is too wide";
    }
    clip->anchors = take(from, segment_count + 1, clip->anchor_bytes);
    for (uint32_t i = 0; shift > 0 && i < segment_count && !from->overran; i++) {
        uint32_t frame_bytes = 0;
        if (clip->segments[i].offset != from->at || !take_widths(clip, from, &frame_bytes) ||
            clip->segments[i].frame_bytes != frame_bytes) {
            return "a segment is not valid";
        }
        take(from, lmb_segment_length(frame_count, shift, i) - 1, frame_bytes);
    }
    return from->overran ? CUT_SHORT : NULL;
}

const char *lmb_clip_open(lmb_clip *clip, const lmb_skeleton *skeleton,
                          const lmb_clip_record *record, const uint8_t *data) {
    *clip = (lmb_clip){.skeleton = skeleton, .record = record, .name = "", .data = data};
    if (!(record->seconds >= 0 && record->seconds <= LMB_MAX_CLIP_SECONDS) ||
        !(record->frame_rate >= 0 && record->source_frame_rate > 0 && record->max_error >= 0) ||
        !isfinite(record->frame_rate + record->source_frame_rate + record->max_error) ||
        record->frame_count < 1 || record->frame_count > LMB_MAX_FRAMES ||
        record->segment_shift > LMB_MAX_SEGMENT_SHIFT) {
        return "its length, rate or frames are out of range";
    }
    cursor from = {.data = data, .size = record->size};
    const char *problem = open_bundles(clip, &from);
    problem = problem ? problem : open_keyed(clip, &from);
    problem = problem ? problem : open_times(clip, &from);
    return problem ? problem : open_frames(clip, &from);
}

lmb_curve lmb_keyed_curve(const lmb_clip *clip, const lmb_keyed_track *track) {
    const float *times = (const float *)(clip->data + track->offset);
    return (lmb_curve){track->channel, track->interpolation, (int)track->key_count, times,
                       times + track->key_count};
}

lmb_clip_info lmb_clip_describe(const lmb_clip *clip) {
    if (!clip) {
        return (lmb_clip_info){0};
    }
    const lmb_clip_record *record = clip->record;
    return (lmb_clip_info){.name = clip->name,
                           .seconds = record->seconds,
                           .frame_rate = record->source_frame_rate,
                           .max_error = record->max_error,
                           .size = sizeof *record + record->size,
                           .bounds = record->bounds};
}

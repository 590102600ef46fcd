/* How a clip is stored.
 *
 * Motion is in frames, nearly always at a uniform rate. Where the keys keep to no rate, it is 0,
 * and the frames' times are listed instead.
 *
 * A *bundle* is one channel of one group: the rotations
 * of 16 joints, say. It has a base value for each, and each frame adds offsets to the bases: three
 * numbers for a joint, one for a morph. A rotation's offset is a rotation that follows the base, as
 * modified Rodrigues parameters (axis * tan(angle / 4)), which cover every rotation in three
 * numbers and unpack with no square root. What is in no bundle stays at rest.
 *
 * Each of those numbers that ever changes is a *field*: quantised to a signed count of steps, with
 * a step and a width in bits of its own. The others cost nothing.
 *
 * Frames are cut into *segments* of a power of two. The frames at the cuts are *anchors*, stored
 * whole. Those between are *details*: how far they are from the line between the anchors, in
 * widths that each segment chooses anew. So smooth motion takes few bits, and any time is still
 * found with no search and no cursor.
 *
 * A track that frames cannot hold, such as one of steps, is *keyed*: kept as its curve.
 *
 * In order, the data is: the bundles; their bases; the keyed tracks; their times and values; the
 * listed times; the segments; a step for each field; an anchor width for each field; the anchors;
 * and for each segment, a detail width for each field and then its details. */
#ifndef LMB_MODEL_CLIP_H
#define LMB_MODEL_CLIP_H

#include "model/skeleton.h"

enum {
    LMB_MAX_FIELD_BITS = 24,
    LMB_MAX_SEGMENT_SHIFT = 6,
    LMB_MAX_FRAMES = 1 << 24,
    /* A step is a byte, for the float with the bits (byte << SHIFT) + BIAS: 2^-40 to 2^24. */
    LMB_STEP_SHIFT = 21,
    LMB_STEP_BIAS = (127 - 40) << 23,
};

/* Fields go bundle by bundle, row by row and lane by lane. */
typedef struct lmb_bundle {
    uint16_t row;      /* its first in the pose, which says what channel it is */
    uint16_t masks[3]; /* for each row of offsets, a bit for each lane that has a field */
} lmb_bundle;

/* A rotation or a morph that a track holds still is part of the clip's posture. A translation or a
 * scale that stays at rest is only the proportions of the body that it was exported with. */
static inline bool lmb_is_posture_channel(lmb_channel channel) {
    return channel == LMB_CHANNEL_ROTATION || channel == LMB_CHANNEL_MORPH_WEIGHT;
}

/* Rows of offsets. */
static inline int lmb_field_rows(lmb_channel channel) {
    return channel == LMB_CHANNEL_MORPH_WEIGHT ? 1 : 3;
}

/* Bases are rows of floats, except for rotations: four rows of int16_t, of any length. */
static inline size_t lmb_base_bytes(lmb_channel channel) {
    return channel == LMB_CHANNEL_ROTATION ? sizeof(int16_t[4][LMB_ROW_LANES])
                                           : (size_t)lmb_field_rows(channel) * sizeof(lmb_row);
}

typedef struct lmb_keyed_track {
    uint16_t target;
    uint8_t channel, interpolation;
    uint32_t key_count;
    uint32_t offset; /* of its times, which its values follow, from the start of the clip's data */
} lmb_keyed_track;

typedef struct lmb_segment {
    uint32_t offset;      /* of its widths, from the start of the clip's data */
    uint32_t frame_bytes; /* every frame starts on a byte */
} lmb_segment;

/* What a clip that shows another has in place of frames; see anim/clip_view.h. */
typedef struct lmb_clip_view {
    const lmb_clip *original;
    const lmb_sections *mirror;     /* of a mirror image: those of its model; or else NULL */
    const struct lmb_links *links;  /* of a clip that is bound by name; or else NULL */
    const uint16_t *animated_lanes; /* with links: for each row that starts a channel */
} lmb_clip_view;

struct lmb_clip {
    const lmb_skeleton *skeleton;
    const lmb_clip_record *record;
    const char *name;
    const uint8_t *data;
    const lmb_bundle *bundles;
    const uint8_t *bases;
    const lmb_keyed_track *keyed;
    const float *times;          /* NULL at a uniform rate */
    const lmb_segment *segments; /* none if the segments are one frame long */
    const uint8_t *steps, *anchor_widths, *anchors;
    uint32_t field_count, anchor_bytes;

    /* For each group, and then each row of morphs, a bit for each rotation or weight that had a
     * track. The data cannot show one that only holds the rest pose. NULL if the file does not say.
     */
    const uint16_t *tracked_lanes;

    int contact_count;
    const lmb_contact *contacts;

    lmb_looping looping;
    int event_count;
    const lmb_event *events; /* in order of time, within the clip; NULL if there are none */

    const struct lmb_retargeted *retargeted; /* NULL for a model's own; anim/retarget_program.h */
    const lmb_clip_view *view;               /* likewise */
    const lmb_clip *mirrored;                /* NULL if the model has no mirror */
};

/* Segments of `frame_count` frames. The last may be short; there is one more anchor. */
static inline uint32_t lmb_segment_count(uint32_t frame_count, uint32_t shift) {
    return (frame_count - 1 + (1U << shift) - 1) >> shift;
}

/* The distance in frames from a segment's anchor to the next. */
static inline uint32_t lmb_segment_length(uint32_t frame_count, uint32_t shift, uint32_t segment) {
    const uint32_t left = frame_count - 1 - (segment << shift);
    return left < 1U << shift ? left : 1U << shift;
}

static inline float lmb_frame_time(uint32_t frame, float frame_rate) {
    return (float)((double)frame / (double)frame_rate);
}

static inline float lmb_clip_frame_time(const lmb_clip *clip, uint32_t frame) {
    return clip->times ? clip->times[frame] : lmb_frame_time(frame, clip->record->frame_rate);
}

/* Checks a clip's data, and points `clip` into it, all but what other sections hold.
 * Returns NULL, or what is wrong. LMB_TAIL_BYTES after the data must be readable. */
const char *lmb_clip_open(lmb_clip *clip, const lmb_skeleton *skeleton,
                          const lmb_clip_record *record, const uint8_t *data);

lmb_curve lmb_keyed_curve(const lmb_clip *clip, const lmb_keyed_track *track);

#endif

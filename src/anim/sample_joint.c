/* model/clip.h describes the data, and sample_kernel.c reads the same a row at a time. */
#include "anim/sample_joint.h"

#include "anim/clip_view.h"
#include "anim/fields.h"
#include "anim/moment.h"
#include "anim/retarget_program.h"
#include "base/maths.h"

#include <string.h>

/* A rotation's base has 16 bits, so one that is at rest is this near to it. */
static const float BASE_PRECISION = 6e-5F;

static float read_base(const lmb_bundle_cursor *at, int row, int lane) {
    float value;
    memcpy(&value, at->base + (size_t)(row * LMB_ROW_LANES + lane) * sizeof value, sizeof value);
    return value;
}

static lmb_quat read_base_rotation(const lmb_bundle_cursor *at, int lane) {
    int16_t q[4];
    for (int row = 0; row < 4; row++) {
        memcpy(&q[row], at->base + (size_t)(row * LMB_ROW_LANES + lane) * sizeof *q, sizeof *q);
    }
    return (lmb_quat){(float)q[0], (float)q[1], (float)q[2], (float)q[3]};
}

/* ---- What a clip animates ---- */

static bool base_is_at_rest(const lmb_clip *clip, const lmb_bundle_cursor *at, int lane) {
    const lmb_channel channel = lmb_row_channel(clip->skeleton, at->bundle->row);
    float rest[4] = {0};
    lmb_read_lane(clip->skeleton->rest + at->bundle->row, lane, lmb_channel_width(channel), rest);
    if (channel == LMB_CHANNEL_ROTATION) {
        const lmb_quat undone = {-rest[0], -rest[1], -rest[2], rest[3]};
        const lmb_quat gap = lmb_quat_mul(undone, read_base_rotation(at, lane));
        return gap.x * gap.x + gap.y * gap.y + gap.z * gap.z <=
               BASE_PRECISION * BASE_PRECISION * gap.w * gap.w;
    }
    bool is_same = true;
    for (int row = 0; row < lmb_channel_width(channel); row++) {
        is_same &= read_base(at, row, lane) == rest[row];
    }
    return is_same;
}

static unsigned animated_among(const lmb_clip *clip, int row, unsigned lanes) {
    if (clip->view) {
        return lmb_view_animated_lanes(clip, animated_among, row, lanes);
    }
    if (clip->retargeted) {
        return clip->retargeted->program->animated_lanes[row] & lanes;
    }
    unsigned animated = 0;
    lmb_bundle_cursor at = lmb_first_bundle(clip);
    if (lmb_seek_bundle(clip, &at, row)) {
        animated = at.bundle->masks[0] | at.bundle->masks[1] | at.bundle->masks[2];
        for (int lane = 0; lane < LMB_ROW_LANES; lane++) {
            if ((lanes & ~animated) >> lane & 1 && !base_is_at_rest(clip, &at, lane)) {
                animated |= 1U << lane;
            }
        }
    }
    for (uint32_t i = 0; i < clip->record->keyed_count; i++) {
        const lmb_keyed_track track = clip->keyed[i];
        if (lmb_channel_row(clip->skeleton, track.channel, track.target) == row) {
            animated |= 1U << track.target % LMB_ROW_LANES;
        }
    }
    return animated & lanes;
}

unsigned lmb_animated_lanes(const lmb_clip *clip, int row) {
    return animated_among(clip, row, (1U << LMB_ROW_LANES) - 1);
}

unsigned lmb_animated_channels(const lmb_clip *clip, int joint) {
    unsigned channels = 0;
    for (lmb_channel channel = LMB_CHANNEL_TRANSLATION; channel <= LMB_CHANNEL_SCALE; channel++) {
        const int row = lmb_channel_row(clip->skeleton, channel, joint);
        channels |= animated_among(clip, row, 1U << joint % LMB_ROW_LANES) ? 1U << channel : 0;
    }
    return channels;
}

/* ---- Fields ---- */

/* Reads fields in rising order. */
typedef struct field_reader {
    const lmb_clip *clip;
    lmb_moment moment;
    lmb_field_place place;
} field_reader;

static float unpack(const uint8_t *frame, size_t bit, uint32_t width) {
    uint32_t word;
    memcpy(&word, frame + bit / 8, sizeof word);
    const int32_t range = (int32_t)1 << width;
    const int32_t field = (int32_t)(word >> bit % 8 & (uint32_t)(range - 1));
    const int32_t sign = range / 2;
    return (float)((field ^ sign) - sign);
}

/* The field's offset in the two frames around the moment. */
static void read_field(field_reader *reader, uint32_t field, float *from, float *to) {
    const lmb_frame_pair *anchors = &reader->moment.anchors;
    const lmb_frame_pair *details = &reader->moment.details;
    lmb_seek_field(&reader->moment, &reader->place, field);
    float values[2] = {
        unpack(anchors->frames[0], reader->place.anchor_bit, anchors->widths[field]),
        unpack(anchors->frames[1], reader->place.anchor_bit, anchors->widths[field])};
    if (details->widths) {
        const float start = values[0];
        const float rise = values[1] - start;
        for (int i = 0; i < 2; i++) {
            const float detail =
                unpack(details->frames[i], reader->place.detail_bit, details->widths[field]);
            values[i] = start + rise * anchors->amounts[i] + detail * details->amounts[i];
        }
    }
    const int32_t step_bits = (reader->clip->steps[field] << LMB_STEP_SHIFT) + LMB_STEP_BIAS;
    float step;
    memcpy(&step, &step_bits, sizeof step);
    *from = values[0] * step;
    *to = values[1] * step;
}

static void read_offsets(field_reader *reader, const lmb_bundle_cursor *at, int lane,
                         lmb_vec3 offsets[2]) {
    float from[3] = {0};
    float to[3] = {0};
    uint32_t first = at->field;
    for (int row = 0; row < 3; row++) {
        const unsigned mask = at->bundle->masks[row];
        if (mask >> lane & 1) {
            const uint32_t before = (uint32_t)lmb_count_lanes(mask & ((1U << lane) - 1));
            read_field(reader, first + before, &from[row], &to[row]);
        }
        first += (uint32_t)lmb_count_lanes(mask);
    }
    offsets[0] = (lmb_vec3){from[0], from[1], from[2]};
    offsets[1] = (lmb_vec3){to[0], to[1], to[2]};
}

/* ---- Joints ---- */

static lmb_quat from_rodrigues(lmb_vec3 p) {
    const float length = 0.5F + 0.5F * lmb_vec3_dot(p, p);
    return lmb_quat_scale((lmb_quat){p.x, p.y, p.z, 1 - length}, 1 / length);
}

/* The first terms of slerp's series, as in the kernel. It is not yet of unit length. */
static lmb_quat blend_rotations(lmb_quat a, lmb_quat b, float t) {
    const float dot = lmb_quat_dot(a, b);
    const float gap = 1 - fabsf(dot);
    const float v = 2 * t - 1;
    t += gap * v * (v * v - 1) * (1.0F / 12 + gap * (v * v + 1) * (1.0F / 60));
    a = lmb_quat_scale(a, 1 - t);
    b = lmb_quat_scale(b, dot < 0 ? -t : t);
    return (lmb_quat){a.x + b.x, a.y + b.y, a.z + b.z, a.w + b.w};
}

static void write_channel(lmb_transform *transform, lmb_channel channel, const float value[4]) {
    if (channel == LMB_CHANNEL_ROTATION) {
        transform->rotation = (lmb_quat){value[0], value[1], value[2], value[3]};
    } else {
        *(channel == LMB_CHANNEL_SCALE ? &transform->scale : &transform->translation) =
            (lmb_vec3){value[0], value[1], value[2]};
    }
}

static void sample_bundle(field_reader *reader, const lmb_bundle_cursor *at, lmb_channel channel,
                          int lane, lmb_transform *transform) {
    lmb_vec3 offsets[2];
    read_offsets(reader, at, lane, offsets);
    if (channel == LMB_CHANNEL_ROTATION) {
        const lmb_quat offset = blend_rotations(from_rodrigues(offsets[0]),
                                                from_rodrigues(offsets[1]), reader->moment.t);
        transform->rotation =
            lmb_quat_normalize(lmb_quat_mul(read_base_rotation(at, lane), offset));
        return;
    }
    const lmb_vec3 offset = lmb_vec3_lerp(offsets[0], offsets[1], reader->moment.t);
    const float value[4] = {read_base(at, 0, lane) + offset.x, read_base(at, 1, lane) + offset.y,
                            read_base(at, 2, lane) + offset.z};
    write_channel(transform, channel, value);
}

void lmb_sample_joint(const lmb_clip *clip, int joint, unsigned channels, float seconds,
                      lmb_transform *transform) {
    if (channels == 0) {
        return;
    }
    if (clip->view) {
        lmb_view_joint(clip, lmb_sample_joint, joint, channels, seconds, transform);
        return;
    }
    if (clip->retargeted) {
        lmb_retarget_joint(clip->retargeted, lmb_sample_joint, joint, channels, seconds, transform);
        return;
    }
    field_reader reader;
    reader.clip = clip;
    reader.place = (lmb_field_place){0};
    lmb_locate_moment(clip, seconds, &reader.moment);
    lmb_bundle_cursor at = lmb_first_bundle(clip);
    for (lmb_channel channel = LMB_CHANNEL_TRANSLATION; channel <= LMB_CHANNEL_SCALE; channel++) {
        if (channels >> channel & 1 &&
            lmb_seek_bundle(clip, &at, lmb_channel_row(clip->skeleton, channel, joint))) {
            sample_bundle(&reader, &at, channel, joint % LMB_ROW_LANES, transform);
        }
    }
    for (uint32_t i = 0; i < clip->record->keyed_count; i++) {
        const lmb_keyed_track *track = &clip->keyed[i];
        if (track->target == joint && channels >> track->channel & 1) {
            const lmb_curve curve = lmb_keyed_curve(clip, track);
            float value[4];
            lmb_curve_evaluate(&curve, seconds, value);
            write_channel(transform, curve.channel, value);
        }
    }
}

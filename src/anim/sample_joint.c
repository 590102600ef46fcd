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

static unsigned tracked_among(const lmb_clip *clip, int row, unsigned lanes) {
    if (clip->view) {
        return lmb_view_animated_lanes(clip, tracked_among, row, lanes);
    }
    const lmb_skeleton *skeleton = clip->skeleton;
    const lmb_channel channel = lmb_row_channel(skeleton, row);
    unsigned tracked = animated_among(clip, row, lanes);
    if (clip->tracked_lanes && lmb_is_posture_channel(channel)) {
        const int group = lmb_channel_group(skeleton, channel, lmb_first_target(skeleton, row));
        tracked |= clip->tracked_lanes[group] & lanes;
    }
    return tracked;
}

unsigned lmb_tracked_lanes(const lmb_clip *clip, int row) {
    return tracked_among(clip, row, (1U << LMB_ROW_LANES) - 1);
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

static lmb_joint_fields locate_fields(const lmb_clip *clip, const lmb_bundle_cursor *at, int lane) {
    lmb_joint_fields found = {.count = 0};
    uint32_t first = at->field;
    uint32_t summed = 0;
    uint32_t bit = 0;
    for (int row = 0; row < 3; row++) {
        const unsigned mask = at->bundle->masks[row];
        if (mask >> lane & 1) {
            const uint32_t field = first + (uint32_t)lmb_count_lanes(mask & ((1U << lane) - 1));
            bit += (uint32_t)lmb_sum_widths(clip->anchor_widths + summed, field - summed);
            summed = field;
            found.rows[found.count] = (uint8_t)row;
            found.fields[found.count] = field;
            found.anchor_bits[found.count++] = bit;
        }
        first += (uint32_t)lmb_count_lanes(mask);
    }
    return found;
}

static void unpack(const lmb_frame_pair *pair, uint32_t field, size_t bit, float counts[2]) {
    const int32_t range = (int32_t)1 << pair->widths[field];
    const int32_t sign = range >> 1;
    for (int i = 0; i < 2; i++) {
        uint32_t word;
        memcpy(&word, pair->frames[i] + bit / 8, sizeof word);
        counts[i] = (float)(((int32_t)(word >> bit % 8 & (uint32_t)(range - 1)) ^ sign) - sign);
    }
}

/* The offsets in the two frames around the moment. */
static void read_offsets(const lmb_clip *clip, const lmb_moment *moment,
                         const lmb_joint_fields *where, lmb_vec3 offsets[2]) {
    float values[2][3] = {{0}};
    uint32_t summed = 0;
    size_t detail_bit = 0;
    for (int k = 0; k < where->count; k++) {
        const uint32_t field = where->fields[k];
        float counts[2];
        unpack(&moment->anchors, field, where->anchor_bits[k], counts);
        if (moment->details.widths) {
            const float start = counts[0];
            const float rise = counts[1] - start;
            detail_bit += lmb_sum_widths(moment->details.widths + summed, field - summed);
            summed = field;
            unpack(&moment->details, field, detail_bit, counts);
            for (int i = 0; i < 2; i++) {
                counts[i] = start + rise * moment->anchors.amounts[i] +
                            counts[i] * moment->details.amounts[i];
            }
        }
        const int32_t step_bits = (clip->steps[field] << LMB_STEP_SHIFT) + LMB_STEP_BIAS;
        float step;
        memcpy(&step, &step_bits, sizeof step);
        values[0][where->rows[k]] = counts[0] * step;
        values[1][where->rows[k]] = counts[1] * step;
    }
    offsets[0] = (lmb_vec3){values[0][0], values[0][1], values[0][2]};
    offsets[1] = (lmb_vec3){values[1][0], values[1][1], values[1][2]};
}

/* ---- Translations and scales ---- */

static lmb_vector_track locate_vector(const lmb_clip *clip, const lmb_bundle_cursor *at, int lane) {
    return (lmb_vector_track){
        {read_base(at, 0, lane), read_base(at, 1, lane), read_base(at, 2, lane)},
        locate_fields(clip, at, lane)};
}

static lmb_vec3 read_vector(const lmb_clip *clip, const lmb_moment *moment,
                            const lmb_vector_track *track) {
    lmb_vec3 offsets[2];
    read_offsets(clip, moment, &track->where, offsets);
    return lmb_vec3_add(track->base, lmb_vec3_lerp(offsets[0], offsets[1], moment->t));
}

bool lmb_find_translation_track(const lmb_clip *clip, int joint, lmb_vector_track *track) {
    if (clip->view || clip->retargeted) {
        return false;
    }
    for (uint32_t i = 0; i < clip->record->keyed_count; i++) {
        if (clip->keyed[i].target == joint && clip->keyed[i].channel == LMB_CHANNEL_TRANSLATION) {
            return false;
        }
    }
    lmb_bundle_cursor at = lmb_first_bundle(clip);
    if (!lmb_seek_bundle(clip, &at,
                         lmb_channel_row(clip->skeleton, LMB_CHANNEL_TRANSLATION, joint))) {
        return false;
    }
    *track = locate_vector(clip, &at, joint % LMB_ROW_LANES);
    return true;
}

lmb_vec3 lmb_sample_vector_track(const lmb_clip *clip, const lmb_vector_track *track,
                                 float seconds) {
    lmb_moment moment;
    lmb_locate_moment(clip, seconds, &moment);
    return read_vector(clip, &moment, track);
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
    return lmb_quat_add(lmb_quat_scale(a, 1 - t), lmb_quat_scale(b, dot < 0 ? -t : t));
}

static void write_channel(lmb_transform *transform, lmb_channel channel, const float value[4]) {
    if (channel == LMB_CHANNEL_ROTATION) {
        transform->rotation = (lmb_quat){value[0], value[1], value[2], value[3]};
    } else {
        *(channel == LMB_CHANNEL_SCALE ? &transform->scale : &transform->translation) =
            (lmb_vec3){value[0], value[1], value[2]};
    }
}

static void sample_bundle(const lmb_clip *clip, const lmb_moment *moment,
                          const lmb_bundle_cursor *at, lmb_channel channel, int lane,
                          lmb_transform *transform) {
    if (channel != LMB_CHANNEL_ROTATION) {
        const lmb_vector_track track = locate_vector(clip, at, lane);
        const lmb_vec3 v = read_vector(clip, moment, &track);
        write_channel(transform, channel, (const float[4]){v.x, v.y, v.z});
        return;
    }
    const lmb_joint_fields where = locate_fields(clip, at, lane);
    lmb_vec3 offsets[2];
    read_offsets(clip, moment, &where, offsets);
    const lmb_quat offset =
        blend_rotations(from_rodrigues(offsets[0]), from_rodrigues(offsets[1]), moment->t);
    transform->rotation = lmb_quat_normalize(lmb_quat_mul(read_base_rotation(at, lane), offset));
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
    lmb_moment moment;
    lmb_locate_moment(clip, seconds, &moment);
    lmb_bundle_cursor at = lmb_first_bundle(clip);
    for (lmb_channel channel = LMB_CHANNEL_TRANSLATION; channel <= LMB_CHANNEL_SCALE; channel++) {
        if (channels >> channel & 1 &&
            lmb_seek_bundle(clip, &at, lmb_channel_row(clip->skeleton, channel, joint))) {
            sample_bundle(clip, &moment, &at, channel, joint % LMB_ROW_LANES, transform);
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

#include "cook/clip_pack.h"

#include "base/assert.h"
#include "base/maths.h"
#include "cook/clip_feedback.h"
#include "cook/clip_steps.h"

#include <string.h>

/* Details make sampling slower, so they have to save at least this share of the size. */
static const double LEAST_SAVING = 0.1;

/* One row of fields, through all the frames. */
typedef struct field_row {
    lmb_row per_step; /* 1 / step */
    const lmb_row *offsets;
    int count;
    uint8_t lanes[LMB_ROW_LANES]; /* those that have fields; the next two follow this order */
    uint8_t steps[LMB_ROW_LANES];
    uint8_t widths[LMB_ROW_LANES]; /* of the anchors, or of the segment at hand */
} field_row;

typedef struct packing {
    const lmb_clip_work *work;
    field_row *rows;
    int row_count;
    size_t field_count;
    lmb_buffer *data;
} packing;

/* Returns the row's mask. */
static uint16_t list_fields(const lmb_clip_work *work, const lmb_bundle_work *bundle, int index,
                            field_row *row) {
    *row = (field_row){.offsets = lmb_packed_offsets(bundle) + index * work->frame_count};
    unsigned mask = 0;
    LMB_FOR_EACH_LANE (lane) {
        const float step = bundle->steps[index].lanes[lane];
        if (step > 0) {
            row->per_step.lanes[lane] = 1 / step;
            row->steps[row->count] = (uint8_t)lmb_step_code(step);
            row->lanes[row->count++] = (uint8_t)lane;
            mask |= 1U << lane;
        }
    }
    return (uint16_t)mask;
}

static lmb_row anchor_at(const field_row *row, uint32_t frame) {
    lmb_row anchor;
    LMB_FOR_EACH_LANE (lane) {
        anchor.lanes[lane] =
            lmb_round_steps(row->offsets[frame].lanes[lane] * row->per_step.lanes[lane]);
    }
    return anchor;
}

static lmb_row detail_at(const field_row *row, const lmb_row anchors[2], const lmb_stretch *frames,
                         uint32_t along) {
    const float amount = frames->amounts[along];
    const float *offsets = row->offsets[frames->first + along].lanes;
    lmb_row detail;
    LMB_FOR_EACH_LANE (lane) {
        detail.lanes[lane] = offsets[lane] * row->per_step.lanes[lane] -
                             lmb_lerp(anchors[0].lanes[lane], anchors[1].lanes[lane], amount);
    }
    return detail;
}

typedef struct range {
    lmb_row low, high;
} range;

static void widen(range *seen, const lmb_row *values) {
    LMB_FOR_EACH_LANE (lane) {
        seen->low.lanes[lane] = lmb_min(values->lanes[lane], seen->low.lanes[lane]);
        seen->high.lanes[lane] = lmb_max(values->lanes[lane], seen->high.lanes[lane]);
    }
}

/* Sets the widths that hold the range in two's complement, and returns their sum. A range always
 * includes zero. */
static size_t fit_widths(field_row *row, const range *seen) {
    int32_t widths[LMB_ROW_LANES];
    LMB_FOR_EACH_LANE (lane) {
        const float low = lmb_round_steps(seen->low.lanes[lane]);
        const float high = lmb_round_steps(seen->high.lanes[lane]);
        /* Twice the magnitude, plus one, has as many binary digits as the field needs, and a
         * float's exponent counts them. */
        const float digits = 2 * lmb_max(high, -low - 1) + 1;
        int32_t pattern = 0;
        memcpy(&pattern, &digits, sizeof pattern);
        widths[lane] = (pattern >> 23) - 126 - (high == low);
    }
    size_t bits = 0;
    for (int i = 0; i < row->count; i++) {
        row->widths[i] = (uint8_t)widths[row->lanes[i]];
        LMB_ASSERT(row->widths[i] <= LMB_MAX_FIELD_BITS);
        bits += row->widths[i];
    }
    return bits;
}

static uint32_t anchor_frame(const packing *pack, uint32_t shift, uint32_t anchor) {
    const uint32_t last = (uint32_t)pack->work->frame_count - 1;
    return anchor << shift < last ? anchor << shift : last;
}

/* Both set every row's widths, and return the bytes in a frame. */
static size_t fit_anchors(const packing *pack, uint32_t shift) {
    const uint32_t count = lmb_segment_count((uint32_t)pack->work->frame_count, shift) + 1;
    size_t bits = 0;
    for (field_row *row = pack->rows; row < pack->rows + pack->row_count; row++) {
        range seen = {0};
        for (uint32_t i = 0; i < count; i++) {
            const lmb_row anchor = anchor_at(row, anchor_frame(pack, shift, i));
            widen(&seen, &anchor);
        }
        bits += fit_widths(row, &seen);
    }
    return (bits + 7) / 8;
}

static size_t fit_details(const packing *pack, const lmb_stretch *frames) {
    size_t bits = 0;
    for (field_row *row = pack->rows; row < pack->rows + pack->row_count; row++) {
        const lmb_row anchors[2] = {anchor_at(row, frames->first),
                                    anchor_at(row, frames->first + frames->length)};
        range seen = {0};
        for (uint32_t along = 1; along < frames->length; along++) {
            const lmb_row detail = detail_at(row, anchors, frames, along);
            widen(&seen, &detail);
        }
        bits += fit_widths(row, &seen);
    }
    return (bits + 7) / 8;
}

static size_t frames_size(const packing *pack, uint32_t shift) {
    const uint32_t count = lmb_segment_count((uint32_t)pack->work->frame_count, shift);
    size_t size = (count + 1) * fit_anchors(pack, shift);
    for (uint32_t i = 0; shift > 0 && i < count; i++) {
        const lmb_stretch frames = lmb_segment_frames(pack->work, shift, i);
        size += sizeof(lmb_segment) + pack->field_count +
                (frames.length - 1) * fit_details(pack, &frames);
    }
    return size;
}

/* Segments of two never pay for their widths. After that, the size falls and then rises. */
static int choose_shift(const packing *pack) {
    int best = 0;
    double best_size = (double)frames_size(pack, 0) * (1 - LEAST_SAVING);
    double last_size = DBL_MAX;
    for (int shift = 2; shift <= LMB_MAX_SEGMENT_SHIFT; shift++) {
        const double size = (double)frames_size(pack, (uint32_t)shift);
        if (size >= last_size) {
            break;
        }
        best = size < best_size ? shift : best;
        best_size = fmin(size, best_size);
        last_size = size;
    }
    return best;
}

/* Writes a row's fields into zeroed bytes, and returns the next bit. */
static size_t put_fields(uint8_t *frame, size_t bit, const field_row *row, const lmb_row *values) {
    uint8_t *to = frame + bit / 8;
    unsigned filled = bit % 8;
    uint64_t pending = filled > 0 ? *to : 0;
    for (int i = 0; i < row->count; i++) {
        const unsigned width = row->widths[i];
        pending |= ((uint64_t)lrintf(values->lanes[row->lanes[i]]) & ((1U << width) - 1)) << filled;
        for (filled += width; filled >= 8; filled -= 8, pending >>= 8) {
            *to++ = (uint8_t)pending;
        }
    }
    if (filled > 0) {
        *to = (uint8_t)pending;
    }
    return (size_t)(to - frame) * 8 + filled;
}

static void write_widths(const packing *pack) {
    for (int i = 0; i < pack->row_count; i++) {
        lmb_buffer_append(pack->data, pack->rows[i].widths, (size_t)pack->rows[i].count);
    }
}

static void write_anchors(const packing *pack, uint32_t shift) {
    const uint32_t count = lmb_segment_count((uint32_t)pack->work->frame_count, shift) + 1;
    const size_t frame_bytes = fit_anchors(pack, shift);
    write_widths(pack);
    uint8_t *frames = lmb_buffer_extend(pack->data, count * frame_bytes);
    for (uint32_t i = 0; frames && i < count; i++) {
        size_t bit = 0;
        for (const field_row *row = pack->rows; row < pack->rows + pack->row_count; row++) {
            const lmb_row anchor = anchor_at(row, anchor_frame(pack, shift, i));
            bit = put_fields(frames + i * frame_bytes, bit, row, &anchor);
        }
    }
}

static lmb_segment write_segment(const packing *pack, const lmb_stretch *frames) {
    const lmb_segment segment = {(uint32_t)pack->data->size, (uint32_t)fit_details(pack, frames)};
    write_widths(pack);
    uint8_t *details =
        lmb_buffer_extend(pack->data, (size_t)(frames->length - 1) * segment.frame_bytes);
    size_t bit = 0;
    for (const field_row *row = pack->rows; details && row < pack->rows + pack->row_count; row++) {
        const lmb_row anchors[2] = {anchor_at(row, frames->first),
                                    anchor_at(row, frames->first + frames->length)};
        size_t next_bit = bit;
        for (uint32_t along = 1; along < frames->length; along++) {
            const lmb_row detail = detail_at(row, anchors, frames, along);
            next_bit =
                put_fields(details + (size_t)(along - 1) * segment.frame_bytes, bit, row, &detail);
        }
        bit = next_bit;
    }
    return segment;
}

static void write_frames(const packing *pack, uint32_t shift) {
    lmb_buffer *data = pack->data;
    const uint32_t count =
        shift > 0 ? lmb_segment_count((uint32_t)pack->work->frame_count, shift) : 0;
    for (int i = 0; pack->work->frame_rate == 0 && i < pack->work->frame_count; i++) {
        lmb_buffer_append(data, &pack->work->times[pack->work->frames[i]], sizeof(float));
    }
    const size_t table = data->size;
    lmb_buffer_extend(data, count * sizeof(lmb_segment));
    for (int i = 0; i < pack->row_count; i++) {
        lmb_buffer_append(data, pack->rows[i].steps, (size_t)pack->rows[i].count);
    }
    write_anchors(pack, shift);
    for (uint32_t i = 0; i < count && !data->failed; i++) {
        const lmb_stretch frames = lmb_segment_frames(pack->work, shift, i);
        const lmb_segment segment = write_segment(pack, &frames);
        memcpy(data->data + table + i * sizeof segment, &segment, sizeof segment);
    }
}

static void write_base(const lmb_bundle_work *bundle, lmb_buffer *data) {
    if (bundle->channel != LMB_CHANNEL_ROTATION) {
        lmb_buffer_append(data, bundle->base, lmb_base_bytes(bundle->channel));
        return;
    }
    int16_t base[4][LMB_ROW_LANES];
    for (int row = 0; row < 4; row++) {
        LMB_FOR_EACH_LANE (lane) {
            base[row][lane] = (int16_t)bundle->base[row].lanes[lane];
        }
    }
    lmb_buffer_append(data, base, sizeof base);
}

static void write_bundles(packing *pack) {
    const lmb_clip_work *work = pack->work;
    for (int i = 0; i < work->bundle_count; i++) {
        const lmb_bundle_work *bundle = &work->bundles[i];
        lmb_bundle record = {.row = (uint16_t)bundle->row};
        for (int index = 0; index < lmb_field_rows(bundle->channel); index++) {
            field_row *row = &pack->rows[pack->row_count];
            record.masks[index] = list_fields(work, bundle, index, row);
            pack->field_count += (size_t)row->count;
            pack->row_count += row->count > 0;
        }
        lmb_buffer_append(pack->data, &record, sizeof record);
    }
    for (int i = 0; i < work->bundle_count; i++) {
        write_base(&work->bundles[i], pack->data);
    }
}

static uint32_t write_keyed_tracks(const lmb_clip_work *work, lmb_buffer *data) {
    uint32_t count = 0;
    for (int i = 0; i < work->clip->track_count; i++) {
        count += work->storage[i] == LMB_STORAGE_KEYS;
    }
    size_t next_record = data->size;
    lmb_buffer_extend(data, count * sizeof(lmb_keyed_track));
    for (int i = 0; i < work->clip->track_count && !data->failed; i++) {
        if (work->storage[i] != LMB_STORAGE_KEYS) {
            continue;
        }
        const lmb_curve *curve = &work->clip->tracks[i].curve;
        const lmb_keyed_track record = {(uint16_t)work->clip->tracks[i].target,
                                        (uint8_t)curve->channel, (uint8_t)curve->interpolation,
                                        (uint32_t)curve->key_count, (uint32_t)data->size};
        memcpy(data->data + next_record, &record, sizeof record);
        next_record += sizeof record;
        const size_t size = record.key_count * sizeof(float);
        lmb_buffer_append(data, curve->times, size);
        lmb_buffer_append(data, curve->values, size * (size_t)lmb_curve_key_floats(curve));
    }
    return count;
}

bool lmb_pack_clip(const lmb_clip_work *work, int *segment_shift, lmb_clip_record *record,
                   lmb_buffer *data) {
    packing pack = {.work = work, .data = data};
    pack.rows =
        lmb_arena_allocate_block(work->arena, 3 * (size_t)work->bundle_count * sizeof(field_row));
    if (!pack.rows) {
        return false;
    }
    data->size = 0;
    lmb_choose_steps(work);
    write_bundles(&pack);
    record->keyed_count = write_keyed_tracks(work, data);
    *segment_shift = *segment_shift < 0 ? choose_shift(&pack) : *segment_shift;
    if (work->feedback) {
        lmb_feed_back_errors(work, (uint32_t)*segment_shift);
    }
    write_frames(&pack, (uint32_t)*segment_shift);
    record->size = (uint32_t)data->size;
    record->frame_rate = work->frame_rate;
    record->frame_count = (uint32_t)work->frame_count;
    record->segment_shift = (uint32_t)*segment_shift;
    record->bundle_count = (uint32_t)work->bundle_count;
    lmb_buffer_extend(data, LMB_TAIL_BYTES);
    return !data->failed ||
           lmb_source_fail(work->cooking->source, LMB_ERROR_MEMORY, "out of memory");
}

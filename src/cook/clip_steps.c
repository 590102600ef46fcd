#include "cook/clip_steps.h"

#include "base/assert.h"
#include "base/maths.h"
#include "cook/clip_sensitivity.h"

#include <string.h>

static float step_value(int code) {
    const int32_t bits = (code << LMB_STEP_SHIFT) + LMB_STEP_BIAS;
    float step = 0;
    memcpy(&step, &bits, sizeof step);
    return step;
}

int lmb_step_code(float step) {
    const float clamped = lmb_clamp(step, step_value(0), step_value(UINT8_MAX));
    int32_t bits = 0;
    memcpy(&bits, &clamped, sizeof bits);
    return (bits - LMB_STEP_BIAS) >> LMB_STEP_SHIFT;
}

static float wanted_step(const lmb_clip_work *work, const lmb_bundle_work *bundle, int row,
                         int lane) {
    const lmb_skeleton *skeleton = &work->cooking->skeleton;
    const bool is_morph = bundle->channel == LMB_CHANNEL_MORPH_WEIGHT;
    const int target = bundle->first_target + lane;
    if (target >= (is_morph ? skeleton->morph_count : skeleton->joint_count)) {
        return 1;
    }
    const float budget = is_morph ? work->morph_error_budget : work->joints[target].error_budget;
    if (bundle->channel != LMB_CHANNEL_ROTATION) {
        return budget / lmb_sensitivity(work, bundle->channel, target);
    }
    const lmb_vec3 reaches = work->joints[target].uncorrected_reach;
    const float reach = work->feedback ? (const float[]){reaches.x, reaches.y, reaches.z}[row]
                                       : lmb_sensitivity(work, bundle->channel, target);
    return budget / reach / 4; /* Rodrigues parameters are a quarter of the angle */
}

static float choose_step(float wanted, float extent) {
    const int finest = lmb_min_int(lmb_step_code(extent / LMB_MOST_STEPS) + 1, UINT8_MAX);
    const float step = step_value(lmb_max_int(lmb_step_code(wanted), finest));
    /* What no step can hold is left out, and the measured error then rejects the clip. */
    return extent / step > 0.5F && extent / step <= LMB_MOST_STEPS ? step : 0;
}

void lmb_choose_steps(const lmb_clip_work *work) {
    for (int i = 0; i < work->bundle_count; i++) {
        lmb_bundle_work *bundle = &work->bundles[i];
        for (int row = 0; row < lmb_field_rows(bundle->channel); row++) {
            LMB_FOR_EACH_LANE (lane) {
                bundle->steps[row].lanes[lane] = choose_step(wanted_step(work, bundle, row, lane),
                                                             bundle->extents[row].lanes[lane]);
            }
        }
    }
}

lmb_stretch lmb_segment_frames(const lmb_clip_work *work, uint32_t shift, uint32_t segment) {
    lmb_stretch frames = {.first = segment << shift,
                          .length =
                              lmb_segment_length((uint32_t)work->frame_count, shift, segment)};
    LMB_ASSERT(frames.length >= 1 && frames.first + frames.length < (uint32_t)work->frame_count);
    const int *indices = work->frames + frames.first;
    const float start = work->times[indices[0]];
    for (uint32_t i = 0; i < frames.length; i++) {
        frames.amounts[i] =
            work->frame_rate > 0
                ? (float)i / (float)frames.length
                : (work->times[indices[i]] - start) / (work->times[indices[frames.length]] - start);
    }
    return frames;
}

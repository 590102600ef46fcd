#include "source/edit/resample.h"

#include "base/limits.h"
#include "source/edit/tracks.h"
#include "source/evaluate.h"

static bool resample_clip(lmb_source *source, lmb_source_clip *clip, float frame_rate) {
    lmb_times frames;
    bool ok = lmb_frame_times(source, &source->arena, clip->seconds, frame_rate, &frames);
    for (int i = 0; ok && i < clip->track_count; i++) {
        lmb_curve *curve = &clip->tracks[i].curve;
        const lmb_times times = {lmb_curve_moves(curve) ? frames.count : 1, frames.seconds};
        ok = curve->interpolation == LMB_INTERPOLATION_STEP ||
             lmb_resample_curve(&source->arena, curve, times);
    }
    clip->frame_rate = frame_rate;
    return ok;
}

bool lmb_resample_clips(lmb_source *source, float frame_rate) {
    double key_count = 0;
    for (int i = 0; i < source->clip_count; i++) {
        const lmb_source_clip *clip = &source->clips[i];
        key_count += (double)clip->seconds * (double)frame_rate * (clip->track_count + 1);
    }
    if (key_count > LMB_MAX_KEYS) {
        return lmb_source_fail(source, LMB_ERROR_ARGUMENT,
                               "at that frame rate it would be past the limit of %d keys",
                               LMB_MAX_KEYS);
    }
    bool ok = true;
    for (int i = 0; ok && i < source->clip_count; i++) {
        ok = resample_clip(source, &source->clips[i], frame_rate);
    }
    return ok;
}

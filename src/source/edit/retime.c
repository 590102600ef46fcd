#include "source/edit/retime.h"

#include "base/assert.h"

static bool retime_curve(lmb_arena *arena, lmb_curve *curve, float speed) {
    float *times = LMB_NEW(arena, float, curve->key_count);
    for (int key = 0; times && key < curve->key_count; key++) {
        times[key] = curve->times[key] / speed;
    }
    curve->times = times;
    if (!times || curve->interpolation != LMB_INTERPOLATION_CUBIC) {
        return times != NULL;
    }
    /* Tangents are per second. */
    const int width = lmb_channel_width(curve->channel);
    const int count = curve->key_count * lmb_curve_key_floats(curve);
    float *values = LMB_NEW(arena, float, count);
    for (int i = 0; values && i < count; i++) {
        values[i] = curve->values[i] * (i / width % 3 == 1 ? 1 : speed);
    }
    curve->values = values;
    return values != NULL;
}

bool lmb_retime_clip(lmb_source *source, lmb_source_clip *clip, float speed) {
    LMB_ASSERT(speed > 0);
    lmb_source_event *events = LMB_NEW(&source->arena, lmb_source_event, clip->event_count);
    bool ok = events != NULL;
    for (int i = 0; ok && i < clip->event_count; i++) {
        events[i] = (lmb_source_event){clip->events[i].name, clip->events[i].seconds / speed};
    }
    for (int i = 0; ok && i < clip->track_count; i++) {
        ok = retime_curve(&source->arena, &clip->tracks[i].curve, speed);
    }
    clip->events = events;
    clip->seconds /= speed;
    clip->frame_rate *= speed;
    clip->origin_speed *= speed;
    return ok;
}

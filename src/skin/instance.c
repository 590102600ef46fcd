/* The clock of each character in a crowd. */
#include "limber/crowd.h"

#include "base/maths.h"

_Static_assert(sizeof(lmb_instance) <= 64, "an instance fits in a cache line");

/* Brings a frame that has left its clip back into it. */
static void wrap_playhead(lmb_playhead *playhead, float frame, lmb_wrap wrap) {
    const float last = playhead->last_frame;
    if (wrap != LMB_WRAP_CLAMP && last > 0) {
        const float period = wrap == LMB_WRAP_PING_PONG ? 2 * last : last;
        frame -= period * floorf(frame / period);
        if (wrap == LMB_WRAP_PING_PONG && frame > last) {
            frame = period - frame;
            playhead->frame_rate = -playhead->frame_rate;
        }
    }
    /* This also turns what is not a number into 0, so the shader never reads outside the clip. */
    playhead->frame = lmb_clamp(frame, 0, last);
}

static inline void advance_playhead(lmb_playhead *playhead, float seconds, lmb_wrap wrap) {
    const float frame = playhead->frame + playhead->frame_rate * seconds;
    if (frame >= 0 && frame <= playhead->last_frame) {
        playhead->frame = frame;
    } else {
        wrap_playhead(playhead, frame, wrap);
    }
}

void lmb_instance_update_many(lmb_instance *instances, int count, float seconds) {
    if (!instances || count <= 0 || !isfinite(seconds)) {
        return;
    }
    /* A fade takes its time whatever the clips' speed, and only ever goes forwards. */
    const float fade_seconds = fabsf(seconds);
    for (lmb_instance *instance = instances; instance < instances + count; instance++) {
        const float clip_seconds = seconds * instance->speed;
        advance_playhead(&instance->now, clip_seconds, (lmb_wrap)instance->wrap);
        if (instance->fade > 0) {
            instance->fade = lmb_max(instance->fade - instance->fade_per_second * fade_seconds, 0);
            advance_playhead(&instance->before, clip_seconds, (lmb_wrap)instance->wrap_before);
        }
    }
}

static bool is_usable(const lmb_instance_desc *desc) {
    return isfinite(desc->start_seconds) && isfinite(desc->speed) && isfinite(desc->fade_seconds) &&
           (unsigned)desc->wrap <= LMB_WRAP_PING_PONG;
}

bool lmb_instance_play(lmb_instance *instance, const lmb_baked_clip *clip,
                       const lmb_instance_desc *desc) {
    const lmb_instance_desc options = desc ? *desc : (lmb_instance_desc){0};
    if (!instance || !clip || clip->frame_count < 1 || !is_usable(&options)) {
        return false;
    }
    const bool fades = options.fade_seconds >= FLT_MIN;
    if (!fades || instance->fade <= 0.5F) {
        instance->before = instance->now;
        instance->clip_before = instance->clip;
        instance->wrap_before = instance->wrap;
    }
    instance->fade = fades ? 1 : 0;
    instance->fade_per_second = fades ? 1 / options.fade_seconds : 0;
    instance->speed = options.speed != 0 ? options.speed : 1;
    instance->clip = (uint16_t)clip->index;
    instance->wrap = (uint8_t)options.wrap;
    instance->now = (lmb_playhead){.last_frame = (float)(clip->frame_count - 1),
                                   .first_frame = (float)clip->first_frame,
                                   .frame_rate = clip->frame_rate};
    if (options.start_seconds == 0 && options.wrap == LMB_WRAP_CLAMP && options.speed < 0) {
        instance->now.frame = instance->now.last_frame;
    }
    advance_playhead(&instance->now, options.start_seconds, options.wrap);
    return true;
}

#include "anim/span.h"

#include "base/maths.h"

float lmb_wrap_time(float seconds, float length, lmb_wrap wrap) {
    if (seconds >= 0 && seconds < length) {
        return seconds;
    }
    if (!isfinite(seconds) || !(length > 0)) {
        return 0;
    }
    if (wrap != LMB_WRAP_LOOP && wrap != LMB_WRAP_PING_PONG) {
        return lmb_clamp(seconds, 0, length);
    }
    const double period = (double)(wrap == LMB_WRAP_LOOP ? length : 2 * length);
    const double cycles = (double)seconds / period;
    /* Truncating is much quicker than fmod, and as good wherever a float still tells frames apart.
     */
    const double whole = fabs(cycles) < 0x1p52 ? (double)(int64_t)cycles : cycles;
    const float within = (float)((cycles - whole + (cycles < whole)) * period);
    return lmb_clamp(within > length ? 2 * length - within : within, 0, length);
}

lmb_span lmb_span_from(lmb_phase from, double cycles, lmb_wrap wrap) {
    const double to = from.along + cycles;
    lmb_span span = {from, {to, from.is_returning}, 0, wrap};
    if (to >= 0 && to < 1) {
        return span;
    }
    if (!isfinite(to) || cycles == 0) {
        span.to = from;
    } else if (wrap != LMB_WRAP_LOOP && wrap != LMB_WRAP_PING_PONG) {
        span.to.along = to < 0 ? 0 : 1;
    } else {
        span.laps = floor(to);
        span.to.along = to - span.laps;
        span.to.is_returning ^= wrap == LMB_WRAP_PING_PONG && fmod(span.laps, 2) != 0;
    }
    return span;
}

lmb_span lmb_span_between(double from_seconds, double to_seconds, float length, lmb_wrap wrap) {
    const double from = from_seconds / (double)length;
    const double to = to_seconds / (double)length;
    if (!isfinite(to - from)) {
        return (lmb_span){.wrap = wrap};
    }
    const lmb_span start = lmb_span_from((lmb_phase){0}, from, wrap);
    const lmb_span end = lmb_span_from((lmb_phase){0}, to, wrap);
    return (lmb_span){start.to, end.to, end.laps - start.laps, wrap};
}

lmb_span lmb_span_shift(const lmb_span *span, double offset) {
    if (span->wrap != LMB_WRAP_LOOP) {
        return *span;
    }
    const lmb_span start = lmb_span_from(span->from, offset, span->wrap);
    const lmb_span end = lmb_span_from(span->to, offset, span->wrap);
    return (lmb_span){start.to, end.to, span->laps + end.laps - start.laps, span->wrap};
}

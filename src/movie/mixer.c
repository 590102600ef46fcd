#include "movie/mixer.h"

#include "base/assert.h"

#include <string.h>

enum {
    PEAK_PROBES = 64
};

/* The first time that it plays which has not ended by that sample. */
static int first_unfinished(const lmb_sound *sound, int64_t sample) {
    int low = 0;
    int high = sound->start_count;
    while (low < high) {
        const int middle = (low + high) / 2;
        if (sound->starts[middle] + sound->length <= sample) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

static void add_sound(const lmb_sound *sound, int64_t first, int64_t end, float *stereo) {
    const int16_t *samples = sound->recording->samples;
    const int64_t cycle = sound->recording->count - sound->from;
    LMB_ASSERT(cycle > 0);
    for (int i = first_unfinished(sound, first); i < sound->start_count && sound->starts[i] < end;
         i++) {
        const int64_t start = sound->starts[i];
        for (int64_t at = start > first ? start : first; at < end && at < start + sound->length;
             at++) {
            const float level =
                lmb_faded(sound->mark, sound->fades, ((double)at + 0.5) / LMB_SOUND_RATE);
            const float gain = level * sound->volume / -INT16_MIN;
            const int16_t *pair = samples + 2 * (sound->from + (at - start) % cycle);
            stereo[2 * (at - first)] += gain * (float)pair[0];
            stereo[2 * (at - first) + 1] += gain * (float)pair[1];
        }
    }
}

void lmb_mix_sounds(const lmb_sound *sounds, int sound_count, int64_t first_sample, int count,
                    float *stereo) {
    memset(stereo, 0, 2 * (size_t)count * sizeof *stereo);
    for (int i = 0; i < sound_count; i++) {
        add_sound(&sounds[i], first_sample, first_sample + count, stereo);
    }
    for (int i = 0; i < 2 * count; i++) {
        stereo[i] = lmb_clamp(stereo[i], -1, 1);
    }
}

float lmb_sound_peak(const lmb_sound *sound, double from_seconds, double to_seconds) {
    float peak = 0;
    for (int i = 0; i < PEAK_PROBES; i++) {
        float pair[2];
        const double seconds = from_seconds + (to_seconds - from_seconds) * i / PEAK_PROBES;
        lmb_mix_sounds(sound, 1, lmb_sample_at(seconds), 1, pair);
        peak = lmb_max(peak, lmb_max(fabsf(pair[0]), fabsf(pair[1])));
    }
    return peak;
}

#include "movie/synthesis.h"

#include "base/assert.h"
#include "base/maths.h"
#include "base/memory.h"

#include <string.h>

#define TAU (2 * (double)LMB_PI)
#define BEAT_SECONDS 0.375
#define MUSIC_SECONDS (64 * BEAT_SECONDS)

/* What runs past its end comes round to its start, so that it loops without a seam. */
typedef struct tape {
    float *samples; /* left and right in turn */
    int count;
    uint32_t noise;
} tape;

static int samples_in(double seconds) {
    return (int)(seconds * LMB_SOUND_RATE);
}

/* `pan` goes from 0 on the left to 1 on the right. */
static void add(const tape *self, int at, double value, double pan) {
    float *pair = self->samples + 2 * (size_t)(at % self->count);
    pair[0] += (float)(value * (1 - pan));
    pair[1] += (float)(value * pan);
}

/* ---- Sine waves ---- */

typedef struct partial {
    double hertz, level;
    double decay_seconds; /* its time constant */
} partial;

/* A damped sine is the recurrence y[n] = 2 r cos(w) y[n - 1] - r^2 y[n - 2]. */
static void ring(const tape *self, double start_seconds, partial tone, double attack_seconds,
                 double pan) {
    const double step = TAU * tone.hertz / LMB_SOUND_RATE;
    const double kept = exp(-1 / (tone.decay_seconds * LMB_SOUND_RATE));
    const double feedback = 2 * kept * cos(step);
    const int start = samples_in(start_seconds);
    const int count = samples_in(7 * tone.decay_seconds);
    const double attack = attack_seconds * LMB_SOUND_RATE;
    double before = 0;
    double now = tone.level * sin(step);
    for (int i = 0; i < count; i++) {
        add(self, start + i, i < attack ? now * i / attack : now, pan);
        const double next = feedback * now - kept * kept * before;
        before = now;
        now = next;
    }
}

/* ---- Noise ---- */

/* Chamberlin's state-variable filter. */
typedef struct filter {
    double low, band;
} filter;

static double band_of_noise(tape *self, filter *state, double hertz, double damping) {
    self->noise = self->noise * 1664525 + 1013904223; /* a linear congruential generator */
    const double input = (double)self->noise / 0x1p31 - 1;
    const double rate = TAU * hertz / LMB_SOUND_RATE;
    state->low += rate * state->band;
    state->band += rate * (input - state->low - damping * state->band);
    return state->band;
}

static void burst(tape *self, partial noise) {
    filter state = {0};
    for (int i = 0; i < samples_in(7 * noise.decay_seconds); i++) {
        const double seconds = (double)i / LMB_SOUND_RATE;
        const double envelope = fmin(seconds / 0.002, 1) * exp(-seconds / noise.decay_seconds);
        add(self, i, noise.level * envelope * band_of_noise(self, &state, noise.hertz, 1), 0.5);
    }
}

/* ---- The sounds ---- */

static void make_step(tape *self) {
    ring(self, 0, (partial){95, 0.5, 0.022}, 0.003, 0.5);
    burst(self, (partial){420, 3, 0.02});
    burst(self, (partial){2400, 0.3, 0.034});
}

static void make_thud(tape *self) {
    ring(self, 0, (partial){58, 1, 0.085}, 0.004, 0.5);
    ring(self, 0, (partial){103, 0.6, 0.05}, 0.004, 0.5);
    burst(self, (partial){260, 7, 0.05});
}

static void make_swish(tape *self) {
    filter state = {0};
    for (int i = 0; i < self->count; i++) {
        const double share = (double)i / self->count;
        const double swell = pow(sin(TAU / 2 * share), 4);
        add(self, i, swell * band_of_noise(self, &state, 350 + 1500 * swell, 0.35),
            0.3 + 0.4 * share);
    }
}

/* A struck bar rings at frequencies that are no multiples of each other. */
static void make_clash(tape *self) {
    static const partial modes[] = {{1187, 0.5, 0.13}, {2093, 0.7, 0.2},  {2111, 0.4, 0.19},
                                    {3271, 0.6, 0.15}, {4729, 0.5, 0.11}, {6412, 0.35, 0.07},
                                    {8233, 0.25, 0.04}};
    for (int i = 0; i < LMB_COUNT_OF(modes); i++) {
        ring(self, 0, modes[i], 0.0005, i % 2 ? 0.4 : 0.6);
    }
    burst(self, (partial){4000, 4, 0.012});
}

static void make_chime(tape *self) {
    static const partial modes[] = {
        {880, 1, 0.42}, {1760.9, 0.35, 0.3}, {2429, 0.3, 0.2}, {4752, 0.1, 0.08}};
    for (int i = 0; i < LMB_COUNT_OF(modes); i++) {
        ring(self, 0, modes[i], 0.002, i % 2 ? 0.4 : 0.6);
    }
}

/* Each side has gusts of its own. The last second lies over the first, at equal power. */
static void make_wind(tape *self) {
    const int overlap = samples_in(1);
    for (int side = 0; side < 2; side++) {
        filter state = {0};
        for (int i = 0; i < self->count + overlap; i++) {
            const double phase = TAU * i / self->count;
            const double gust = 0.6 + 0.25 * sin(phase + side) + 0.15 * sin(3 * phase + 2 * side);
            const double edge =
                fmin((double)lmb_min_int(i, self->count + overlap - i) / overlap, 1);
            add(self, i, sqrt(edge) * gust * band_of_noise(self, &state, 150 + 450 * gust, 0.6),
                side);
        }
    }
}

/* `key` is MIDI's, in which 69 is the A of 440 Hz. */
static void pluck(const tape *self, int beat, int key, double level, double decay_seconds) {
    const double hertz = 440 * pow(2, (key - 69) / 12.0);
    const double pan = fmin(fmax(0.5 + (key - 60) / 60.0, 0.3), 0.7);
    for (int harmonic = 1; harmonic <= 4; harmonic++) {
        const partial tone = {hertz * harmonic, level / (harmonic * harmonic),
                              decay_seconds / harmonic};
        ring(self, beat * BEAT_SECONDS, tone, 0.006, pan);
    }
}

/* Eight bars of broken chords in A minor, as on a harp, under a slow tune. */
static void make_music(tape *self) {
    static const int chords[8][3] = {{45, 52, 60}, {41, 48, 57}, {48, 55, 64}, {43, 50, 59},
                                     {45, 52, 60}, {50, 57, 65}, {40, 47, 56}, {45, 52, 60}};
    static const int tune[8][2] = {{76, 72}, {72, 69}, {72, 76}, {74, 71},
                                   {72, 76}, {77, 74}, {76, 71}, {69, 69}};
    for (int bar = 0; bar < 8; bar++) {
        const int *chord = chords[bar];
        const int figure[8] = {chord[0],      chord[1], chord[0] + 12, chord[2],
                               chord[1] + 12, chord[2], chord[0] + 12, chord[1]};
        for (int i = 0; i < 8; i++) {
            pluck(self, 8 * bar + i, figure[i], i == 0 ? 0.8 : 0.4, i == 0 ? 1.1 : 0.5);
        }
        pluck(self, 8 * bar, tune[bar][0], 0.6, 0.9);
        pluck(self, 8 * bar + 5, tune[bar][1], 0.45, 0.8);
    }
}

static const struct {
    const char *name;
    void (*make)(tape *self);
    double seconds;
    float peak;
} SOUNDS[] = {{"step", make_step, 0.25, 0.3F},
              {"swish", make_swish, 0.35, 0.4F},
              {"clash", make_clash, 1.5, 0.6F},
              {"thud", make_thud, 0.6, 0.6F},
              {"chime", make_chime, 3, 0.4F},
              {"wind", make_wind, 10, 0.2F},
              {"music", make_music, MUSIC_SECONDS, 0.45F}};

bool lmb_synthesise(const char *name, lmb_recording *recording) {
    int index = 0;
    while (index + 1 < LMB_COUNT_OF(SOUNDS) && strcmp(SOUNDS[index].name, name) != 0) {
        index++;
    }
    LMB_ASSERT(strcmp(SOUNDS[index].name, name) == 0);
    tape self = {.count = samples_in(SOUNDS[index].seconds)};
    const size_t count = 2 * (size_t)self.count;
    self.samples = lmb_allocate(NULL, count * sizeof *self.samples);
    *recording = (lmb_recording){lmb_allocate(NULL, count * sizeof(int16_t)), self.count};
    const bool has_room = self.samples && recording->samples;
    if (has_room) {
        memset(self.samples, 0, count * sizeof *self.samples);
        SOUNDS[index].make(&self);
        float loudest = 0;
        for (size_t i = 0; i < count; i++) {
            loudest = lmb_max(loudest, fabsf(self.samples[i]));
        }
        const float gain = SOUNDS[index].peak * INT16_MAX / loudest;
        for (size_t i = 0; i < count; i++) {
            recording->samples[i] = (int16_t)(self.samples[i] * gain);
        }
    }
    lmb_release(self.samples);
    return has_room;
}

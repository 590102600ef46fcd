#include "source/mannequin/actions.h"

#include "base/maths.h"
#include "source/mannequin/cycles.h"

/* Each key says how the figure differs from standing, so what it leaves out stands. A foot's pitch
 * rolls it on the ground, and its height then lifts it. */
typedef struct key {
    float seconds;
    lmb_figure_controls change;
} key;

/* The head trails the body, which keeps a move from looking as if it were all of one piece. */
static const float HEAD_DELAY_SECONDS = 0.05F;

/* The harmonic mean of the slopes on either side (Fritsch and Butland). It is 0 at a turning point
 * and beside a hold, so a curve never overshoots its keys, and a planted foot stays put. */
static float slope_at(const key *keys, int count, int at, int control) {
    if (at == 0 || at == count - 1) {
        return 0;
    }
    float slopes[2];
    for (int i = 0; i < 2; i++) {
        const key *from = &keys[at - 1 + i];
        slopes[i] = (from[1].change.numbers[control] - from->change.numbers[control]) /
                    (from[1].seconds - from->seconds);
    }
    return slopes[0] * slopes[1] > 0 ? 2 * slopes[0] * slopes[1] / (slopes[0] + slopes[1]) : 0;
}

/* A cubic Hermite spline through the keys. */
static lmb_figure_controls interpolate(const key *keys, int count, float seconds) {
    int at = 0;
    while (at + 2 < count && keys[at + 1].seconds < seconds) {
        at++;
    }
    const float span = keys[at + 1].seconds - keys[at].seconds;
    const float t = lmb_clamp((seconds - keys[at].seconds) / span, 0, 1);
    lmb_figure_controls change =
        lmb_figure_mix(&keys[at].change, &keys[at + 1].change, lmb_ramp(0, 1, t));
    for (int i = 0; i < LMB_FIGURE_CONTROL_COUNT; i++) {
        change.numbers[i] +=
            span * t * (1 - t) *
            ((1 - t) * slope_at(keys, count, at, i) - t * slope_at(keys, count, at + 1, i));
    }
    return change;
}

static lmb_figure_controls play(const key *keys, int count, float seconds) {
    lmb_figure_controls change = interpolate(keys, count, seconds);
    change.trunk.head = interpolate(keys, count, seconds - HEAD_DELAY_SECONDS).trunk.head;
    lmb_figure_controls figure = lmb_figure_idle(0);
    for (int i = 0; i < LMB_FIGURE_CONTROL_COUNT; i++) {
        figure.numbers[i] += change.numbers[i];
    }
    for (lmb_side side = LEFT; side <= RIGHT; side++) {
        lmb_figure_foot *foot = &figure.feet[side];
        *foot = lmb_figure_plant_foot(foot->ankle.x, foot->ankle.z, foot->splay, foot->pitch);
        foot->ankle.y += change.feet[side].ankle.y;
        foot->toe_bend *= lmb_ramp(0.08F, 0, change.feet[side].ankle.y);
    }
    return figure;
}

/* One key to a paragraph: the trunk as its shift, pelvis, chest and head; then each arm as its
 * shrug, spread, swing, roll, elbow, palm, wrist and curl; then each foot as its place, pitch and
 * splay. Left comes before right. */
/* clang-format off */
#define TRUNK(...) .trunk = {__VA_ARGS__}
#define ARMS(...) .arms = {__VA_ARGS__}
#define STEP(x, y, z, pitch, splay) {{x, y, z}, pitch, splay, 0}
#define FEET(...) .feet = {__VA_ARGS__}
#define STILL {0, 0, 0, 0, 0, 0, 0, 0}
#define PLANTED STEP(0, 0, 0, 0, 0)
#define STANDING {FEET(PLANTED, PLANTED)}

static const key aim[] = {
    {0, {TRUNK({0, -0.02F, 0}, {2, 2, 0}, {3, 0, 0}, {3, 1, 0}),
         ARMS({5, -24, 79, -10, 10, 0, -15, 0.4F}, {5, -24, 84, 4, -5, -5, -10, 0.5F})}},
    {0.5F, {TRUNK({0, -0.019F, 0}, {2, 2, 0}, {2.6F, 0, 0}, {3, 1, 0}),
            ARMS({5.5F, -24, 79, -10, 10, 0, -15, 0.4F}, {5.5F, -24, 84, 4, -5, -5, -10, 0.5F})}},
};

/* The left foot opens, and the right one comes round to join it. */
static const key turn[] = {
    {0, STANDING},
    {0.1F, {TRUNK({-0.03F, -0.01F, 0}, {0, 3, 0}, {1, 6, 0}, {0, 26, 0}),
            FEET(STEP(0, 0.012F, 0, 8, 0), PLANTED)}},
    {0.24F, {TRUNK({-0.05F, -0.016F, -0.01F}, {1, 20, 2}, {2, 28, 0}, {1, 62, 0}),
             ARMS({0, 4, -8, 0, 6, 0, 0, 0}, {0, 3, 8, 0, 10, 0, 0, 0}),
             FEET(STEP(-0.03F, 0.05F, -0.07F, 10, 45), PLANTED)}},
    {0.4F, {TRUNK({-0.03F, -0.025F, -0.04F}, {1, 44, 0}, {2, 56, 0}, {1, 84, 0}),
            ARMS({0, 5, -5, 0, 8, 0, 0, 0}, {0, 5, 6, 0, 12, 0, 0, 0}),
            FEET(STEP(-0.13F, 0, -0.11F, 0, 90), STEP(0, 0, 0, 8, 0))}},
    {0.48F, {TRUNK({-0.015F, -0.02F, -0.055F}, {1, 57, -1}, {2, 68, 0}, {1, 89, 0}),
             ARMS({0, 4, 0, 0, 8, 0, 0, 0}, {0, 5, 0, 0, 10, 0, 0, 0}),
             FEET(STEP(-0.13F, 0, -0.11F, 0, 90), STEP(0, 0.012F, 0, 18, 0))}},
    {0.62F, {TRUNK({-0.005F, -0.012F, -0.05F}, {0, 76, -2}, {1, 84, 0}, {0, 90, 0}),
             ARMS({0, 2, 5, 0, 6, 0, 0, 0}, {0, 3, -5, 0, 4, 0, 0, 0}),
             FEET(STEP(-0.13F, 0, -0.11F, 0, 90), STEP(0, 0.045F, 0.1F, 12, -48))}},
    {0.78F, {TRUNK({0, -0.01F, -0.015F}, {0, 88, 0}, {0, 91, 0}, {0, 90, 0}),
             FEET(STEP(-0.13F, 0, -0.11F, 0, 90), STEP(-0.08F, 0, 0.16F, 0, -90))}},
    {0.95F, {TRUNK({0, 0, 0}, {0, 90, 0}, {0, 90, 0}, {0, 90, 0}),
             FEET(STEP(-0.13F, 0, -0.11F, 0, 90), STEP(-0.08F, 0, 0.16F, 0, -90))}},
};

static const key jump[] = {
    {0, STANDING},
    {0.24F, {TRUNK({0, -0.23F, -0.09F}, {30, 0, 0}, {40, 0, 0}, {10, 0, 0}),
             ARMS({0, 6, -35, 0, 5, 0, 0, 0}, {0, 6, -38, 0, 5, 0, 0, 0})}},
    {0.32F, {TRUNK({0, -0.14F, -0.05F}, {20, 0, 0}, {26, 0, 0}, {-2, 0, 0}),
             ARMS({0, 6, 15, 0, 30, 0, 0, 0}, {0, 6, 10, 0, 30, 0, 0, 0})}},
    {0.41F, {TRUNK({0, 0.07F, 0.01F}, {2, 0, 0}, {2, 0, 0}, {-10, 0, 0}),
             ARMS({8, 10, 80, 8, 45, 0, 0, 0}, {8, 10, 72, 8, 50, 0, 0, 0}),
             FEET(STEP(0, 0, 0, 42, 0), STEP(0, 0, 0, 42, 0))}},
    {0.54F, {TRUNK({0, 0.33F, 0.01F}, {0, 0, 0}, {-3, 0, 0}, {-6, 0, 0}),
             ARMS({14, 20, 125, 12, 30, 0, 0, 0}, {14, 20, 115, 12, 38, 0, 0, 0}),
             FEET(STEP(0, 0.34F, -0.05F, 50, 0), STEP(0, 0.31F, -0.08F, 55, 0))}},
    {0.67F, {TRUNK({0, 0.41F, 0}, {3, 0, 0}, {4, 0, 0}, {3, 0, 0}),
             ARMS({12, 34, 105, 12, 25, 0, 0, 0}, {12, 34, 98, 12, 30, 0, 0, 0}),
             FEET(STEP(0, 0.6F, -0.03F, 35, 0), STEP(0, 0.55F, -0.1F, 45, 0))}},
    {0.8F, {TRUNK({0, 0.32F, 0}, {5, 0, 0}, {7, 0, 0}, {10, 0, 0}),
            ARMS({8, 42, 62, 10, 20, 0, 0, 0}, {8, 42, 58, 10, 22, 0, 0, 0}),
            FEET(STEP(0, 0.36F, 0.02F, 24, 0), STEP(0, 0.35F, 0, 28, 0))}},
    {0.93F, {TRUNK({0, 0.02F, -0.01F}, {8, 0, 0}, {11, 0, 0}, {10, 0, 0}),
             ARMS({4, 32, 40, 4, 18, 0, 0, 0}, {4, 32, 36, 4, 18, 0, 0, 0}),
             FEET(STEP(0, 0, 0, 20, 0), STEP(0, 0, 0, 20, 0))}},
    {1.06F, {TRUNK({0, -0.2F, -0.08F}, {24, 0, 0}, {32, 0, 0}, {16, 0, 0}),
             ARMS({0, 14, 42, 0, 22, 0, 0, 0}, {0, 14, 38, 0, 26, 0, 0, 0})}},
    {1.35F, STANDING},
};

/* Winds up over the right shoulder, steps in, and cuts down across the body. */
static const key attack[] = {
    {0, STANDING},
    {0.14F, {TRUNK({-0.03F, -0.02F, -0.02F}, {0, -7, 0}, {-2, -16, -2}, {1, -2, 0}),
             ARMS({0, 6, 22, 0, 35, 0, 0, 0.2F}, {6, 22, 70, 15, 70, 0, 5, 0.65F}),
             FEET(STEP(0, 0.012F, 0, 10, 0), PLANTED)}},
    {0.32F, {TRUNK({-0.04F, -0.035F, 0}, {-2, -16, 0}, {-8, -38, -6}, {3, -6, 0}),
             ARMS({3, 22, 55, 0, 50, 0, 0, 0.2F}, {18, 32, 150, 20, 70, 0, 12, 0.65F}),
             FEET(STEP(0.02F, 0.08F, 0.2F, -8, 0), PLANTED)}},
    {0.42F, {TRUNK({-0.01F, -0.06F, 0.11F}, {4, 0, 0}, {4, -10, -4}, {4, -2, 0}),
             ARMS({2, 20, 25, 0, 60, 0, 0, 0.3F}, {14, 18, 135, 8, 42, 0, 0, 0.65F}),
             FEET(STEP(0.03F, 0, 0.38F, -10, 0), STEP(0, 0, 0, 8, 0))}},
    {0.5F, {TRUNK({0.01F, -0.1F, 0.18F}, {9, 12, 0}, {16, 20, 2}, {6, 3, 0}),
            ARMS({0, 16, -15, 0, 58, 0, 0, 0.4F}, {4, -4, 88, -8, -4, 10, -42, 0.65F}),
            FEET(STEP(0.03F, 0, 0.38F, 0, 0), STEP(0, 0, 0, 22, 0))}},
    {0.62F, {TRUNK({0.025F, -0.125F, 0.2F}, {13, 20, 0}, {25, 40, 6}, {10, 10, 0}),
             ARMS({0, 18, -36, 0, 48, 0, 0, 0.4F}, {0, -26, 50, -30, 2, 20, -48, 0.65F}),
             FEET(STEP(0.03F, 0, 0.38F, 0, 0), STEP(0, 0, 0, 28, 0))}},
    {0.8F, {TRUNK({0, -0.07F, 0.11F}, {7, 12, 0}, {14, 24, 3}, {5, 5, 0}),
            ARMS({0, 10, -18, 0, 32, 0, 0, 0.3F}, {0, -12, 38, -18, 16, 10, -28, 0.65F}),
            FEET(STEP(0.03F, 0, 0.38F, -8, 0), STEP(0, 0, 0, 4, 0))}},
    {0.94F, {TRUNK({-0.03F, -0.025F, 0.03F}, {2, 4, 0}, {5, 8, 1}, {2, 1, 0}),
             ARMS({0, 4, -4, 0, 14, 0, 0, 0.1F}, {0, 0, 16, -5, 18, 3, -10, 0.5F}),
             FEET(STEP(0.015F, 0.06F, 0.18F, 6, 0), PLANTED)}},
    {1.07F, {TRUNK({-0.012F, -0.008F, 0}, {0, 1, 0}, {1, 1, 0}, {0, 0, 0}),
             ARMS(STILL, {0, 0, 3, 0, 6, 0, 0, 0.2F})}},
    {1.2F, STANDING},
};

/* The sword goes up and across, takes a blow at 0.45 s, and gives under it. */
static const key block[] = {
    {0, STANDING},
    {0.14F, {TRUNK({0.02F, -0.03F, -0.03F}, {2, -4, 0}, {2, 2, 0}, {-2, 0, 0}),
             ARMS({0, 8, 14, 0, 40, 0, 0, 0}, {5, 16, 58, -18, 62, 10, 0, 0.65F}),
             FEET(PLANTED, STEP(0.02F, 0.05F, -0.13F, 12, 6))}},
    {0.3F, {TRUNK({0, -0.07F, -0.1F}, {4, -8, 0}, {0, 6, 0}, {-7, 0, 0}),
            ARMS({3, 16, 26, -8, 72, 0, 0, 0}, {14, 24, 122, -14, 44, 52, 0, 0.65F}),
            FEET(PLANTED, STEP(0.04F, 0, -0.28F, 0, 14))}},
    {0.45F, {TRUNK({0, -0.075F, -0.1F}, {4, -8, 0}, {0, 7, 0}, {-7, 0, 0}),
             ARMS({3, 16, 28, -8, 74, 0, 0, 0}, {14, 24, 125, -14, 42, 52, 0, 0.65F}),
             FEET(PLANTED, STEP(0.04F, 0, -0.28F, 0, 14))}},
    {0.54F, {TRUNK({0, -0.13F, -0.15F}, {5, -9, 0}, {-6, 3, 0}, {5, 0, 0}),
             ARMS({5, 22, 22, -8, 80, 0, 0, 0}, {10, 28, 110, -14, 62, 52, 8, 0.65F}),
             FEET(PLANTED, STEP(0.04F, 0, -0.28F, 0, 14))}},
    {0.74F, {TRUNK({0.01F, -0.06F, -0.08F}, {4, -6, 0}, {3, 4, 0}, {-2, 0, 0}),
             ARMS({2, 12, 18, -4, 52, 0, 0, 0}, {9, 20, 92, -12, 48, 36, 0, 0.65F}),
             FEET(PLANTED, STEP(0.04F, 0, -0.28F, 14, 14))}},
    {0.88F, {TRUNK({0.03F, -0.025F, -0.03F}, {2, -3, 0}, {3, 1, 0}, {0, 0, 0}),
             ARMS({0, 4, 6, 0, 22, 0, 0, 0}, {3, 8, 38, -6, 36, 12, 0, 0.65F}),
             FEET(PLANTED, STEP(0.02F, 0.045F, -0.14F, 14, 7))}},
    {1.01F, {TRUNK({0.012F, -0.008F, 0}, {0, 0, 0}, {1, 0, 0}, {0, 0, 0}),
             ARMS(STILL, {0, 2, 8, 0, 12, 2, 0, 0.3F})}},
    {1.15F, STANDING},
};

/* The chest is thrown back, the right foot catches it, and it doubles over before it recovers. */
static const key hit[] = {
    {0, STANDING},
    {0.09F, {TRUNK({0, -0.02F, -0.07F}, {-5, -5, 0}, {-18, -16, 4}, {-26, -14, 6}),
             ARMS({8, 18, 28, 0, 22, 0, 0, 0}, {8, 24, 18, 0, 30, 0, 0, 0}),
             FEET(STEP(0, 0, 0, -6, 0), STEP(0, 0.035F, -0.06F, 12, 0))}},
    {0.22F, {TRUNK({-0.01F, -0.06F, -0.17F}, {2, -12, 0}, {-7, -22, 3}, {-4, -14, 3}),
             ARMS({8, 26, 42, 0, 45, 0, 0, 0}, {8, 32, 12, 0, 50, 0, 0, 0}),
             FEET(STEP(0, 0, 0, -12, 0), STEP(0.03F, 0, -0.3F, 12, 12))}},
    {0.4F, {TRUNK({-0.015F, -0.1F, -0.19F}, {13, -10, 0}, {22, -12, 0}, {20, -5, 0}),
            ARMS({3, 2, 22, -38, 82, 0, 0, 0}, {3, 16, 8, -6, 42, 0, 0, 0}),
            FEET(PLANTED, STEP(0.03F, 0, -0.3F, 0, 12))}},
    {0.54F, {TRUNK({0.015F, -0.05F, -0.1F}, {8, -6, 0}, {15, -6, 0}, {9, -2, 0}),
             ARMS({1, 2, 15, -30, 62, 0, 0, 0}, {1, 9, 4, -3, 24, 0, 0, 0}),
             FEET(PLANTED, STEP(0.03F, 0, -0.3F, 20, 12))}},
    {0.65F, {TRUNK({0.03F, -0.02F, -0.04F}, {3, -2, 0}, {7, -2, 0}, {3, 0, 0}),
             ARMS({0, 1, 7, -14, 30, 0, 0, 0}, {0, 4, 1, 0, 10, 0, 0, 0}),
             FEET(PLANTED, STEP(0.015F, 0.045F, -0.15F, 16, 6))}},
    {0.77F, {TRUNK({0.012F, -0.008F, -0.005F}, {0, 0, 0}, {2, 0, 0}, {0, 0, 0}),
             ARMS({0, 0, 1, -3, 7, 0, 0, 0}, STILL)}},
    {0.9F, STANDING},
};

/* It reels, the knees give, it sits down hard and rolls onto its back, and the legs slide out. */
static const key fall[] = {
    {0, STANDING},
    {0.12F, {TRUNK({0, -0.02F, -0.07F}, {-5, -4, 0}, {-18, -12, 3}, {-26, -10, 5}),
             ARMS({8, 20, 30, 0, 25, 0, 0, 0}, {8, 26, 20, 0, 30, 0, 0, 0}),
             FEET(STEP(0, 0, 0, -5, 0), STEP(0, 0.035F, -0.04F, 10, 0))}},
    {0.32F, {TRUNK({0, -0.13F, -0.23F}, {6, -8, 0}, {4, -14, 4}, {8, -10, 4}), .topple = -10,
             ARMS({8, 30, 60, 0, 35, 0, 0, 0}, {8, 42, 30, 0, 40, 0, 0, 0}),
             FEET(STEP(0, 0, 0, -10, 0), STEP(0.03F, 0, -0.2F, 0, 6))}},
    {0.56F, {TRUNK({0, -0.47F, -0.45F}, {16, -4, 0}, {40, -8, 3}, {44, -4, 0}), .topple = -28,
             ARMS({6, 24, 72, 0, 22, 0, 0, 0}, {6, 34, 50, 0, 26, 0, 0, 0}),
             FEET(STEP(0, 0, 0, -16, 0), STEP(0.03F, 0, -0.2F, -6, 6))}},
    {0.73F, {TRUNK({0, -0.85F, -0.64F}, {8, 0, 0}, {38, -4, 0}, {52, 0, 0}), .topple = -56,
             ARMS({4, 36, 58, 10, 22, 0, 0, 0}, {4, 42, 42, 10, 24, 0, 0, 0}),
             FEET(STEP(0, 0.03F, 0.02F, -36, 4), STEP(0.03F, 0.01F, -0.14F, -24, 8))}},
    {0.93F, {TRUNK({0, -0.875F, -0.7F}, {-3, 0, 0}, {2, 0, 0}, {4, 6, 0}), .topple = -89,
             ARMS({4, 48, 28, 40, 26, 0, 0, 0}, {4, 36, 22, 30, 22, 0, 0, 0}),
             FEET(STEP(0.03F, 0.2F, 0.08F, -62, 6), STEP(0.04F, 0.12F, -0.02F, -50, 8))}},
    {1.08F, {TRUNK({0, -0.872F, -0.71F}, {0, 0, 0}, {5, 0, 0}, {12, 14, 0}), .topple = -89,
             ARMS({2, 50, -4, 70, 14, 0, 0, 0}, {2, 28, -2, 45, 6, 0, 0, 0}),
             FEET(STEP(0.05F, 0.07F, 0.15F, -62, 8), STEP(0.05F, 0.01F, 0, -42, 10))}},
    {1.26F, {TRUNK({0, -0.88F, -0.71F}, {0, 0, 0}, {0, 0, 0}, {-4, 28, 0}), .topple = -90,
             ARMS({2, 52, -6, 92, 16, 0, 0, 0}, {2, 26, -3, 70, -2, 0, 0, 0}),
             FEET(STEP(0.06F, 0.005F, 0.22F, -58, 14), STEP(0.06F, 0, 0.1F, -42, 14))}},
    {1.6F, {TRUNK({0, -0.88F, -0.71F}, {0, 0, 0}, {0, 0, 0}, {-4, 36, 0}), .topple = -90,
            ARMS({2, 52, -6, 98, 16, 0, 0, 0}, {2, 26, -3, 76, -2, 0, 0, 0}),
            FEET(STEP(0.06F, 0.005F, 0.23F, -56, 20), STEP(0.07F, 0, 0.17F, -48, 22))}},
};

/* The hand is out, and still, from 0.75 s to 1.2 s. */
static const key reach[] = {
    {0, STANDING},
    {0.35F, {TRUNK({0, -0.004F, 0.012F}, {1, 2, 0}, {3, 4, 0}, {9, 0, 0}),
             ARMS({0, 0, -3, 0, 3, 0, 0, 0}, {1, 0, 16, 2, 58, -20, -6, 0})}},
    {0.75F, {TRUNK({0, -0.012F, 0.045F}, {4, 6, 0}, {10, 15, 0}, {7, 2, 0}),
             ARMS({0, 2, -8, 0, 8, 0, 0, 0}, {3, -4, 62, 8, 14, -50, -14, 0})}},
    {1.2F, {TRUNK({0, -0.012F, 0.045F}, {4, 6, 0}, {10, 15, 0}, {0, 2, 2}),
            ARMS({0, 2, -7, 0, 8, 0, 0, 0}, {3, -4, 62, 8, 14, -50, -14, 0})}},
    {1.58F, {TRUNK({0, -0.004F, 0.012F}, {1, 2, 0}, {3, 5, 0}, {2, 0, 0}),
             ARMS({0, 0, -2, 0, 3, 0, 0, 0}, {1, 0, 16, 2, 40, -18, -4, 0})}},
    {1.95F, STANDING},
};
/* clang-format on */

lmb_figure_controls lmb_figure_aim(float phase) {
    return play(aim, LMB_COUNT_OF(aim), lmb_min(phase, 1 - phase));
}

lmb_figure_controls lmb_figure_turn(float seconds) {
    return play(turn, LMB_COUNT_OF(turn), seconds);
}

lmb_figure_controls lmb_figure_jump(float seconds) {
    return play(jump, LMB_COUNT_OF(jump), seconds);
}

lmb_figure_controls lmb_figure_attack(float seconds) {
    return play(attack, LMB_COUNT_OF(attack), seconds);
}

lmb_figure_controls lmb_figure_block(float seconds) {
    return play(block, LMB_COUNT_OF(block), seconds);
}

lmb_figure_controls lmb_figure_hit(float seconds) {
    return play(hit, LMB_COUNT_OF(hit), seconds);
}

lmb_figure_controls lmb_figure_fall(float seconds) {
    return play(fall, LMB_COUNT_OF(fall), seconds);
}

lmb_figure_controls lmb_figure_reach(float seconds) {
    return play(reach, LMB_COUNT_OF(reach), seconds);
}

#include "source/mannequin/cycles.h"

#include "base/maths.h"
#include "source/mannequin/gait.h"

/* Swings between 1 and -1 `count` times in a loop, and is at 1 at the phase `peak`. */
static float beat(float phase, int count, float peak) {
    return cosf(2 * LMB_PI * (float)count * (phase - peak));
}

/* The right side does what the left did half a stride before. */
static float side_phase(float phase, lmb_side side) {
    return side == LEFT ? phase : phase + 0.5F;
}

/* ---- Standing ---- */

static lmb_figure_arm hanging_arm(float sway, float breath) {
    return (lmb_figure_arm){.shrug = -3 + 0.9F * breath,
                            .spread = 10 + 0.6F * breath,
                            .swing = -4 + 1.5F * sway,
                            .roll = -12,
                            .elbow = 17 + 2 * sway,
                            .palm_turn = 10,
                            .curl = 0.3F + 0.03F * sway};
}

static void stand(lmb_figure_controls *figure) {
    figure->feet[LEFT] = lmb_figure_plant_foot(0.12F, -0.01F, 10, 0);
    figure->feet[RIGHT] = lmb_figure_plant_foot(0.12F, -0.04F, 10, 0);
}

/* Breathes, shifts its weight from foot to foot, and looks about a little. */
lmb_figure_controls lmb_figure_idle(float phase) {
    const float weight = beat(phase, 1, 0.25F);
    const float breath = beat(phase, 2, 0.2F);
    lmb_figure_controls figure = {
        .trunk = {
            .shift = {0.018F * weight, -0.005F, 0.004F * beat(phase, 1, 0.05F)},
            .pelvis = {0, -2 + 1.5F * weight, 1.6F * weight},
            .chest = {0.5F - 1.1F * breath, 2 * beat(phase, 1, 0.35F),
                      -1.1F * beat(phase, 1, 0.3F)},
            .head = {1 - 0.8F * beat(phase, 2, 0.26F), 7 * beat(phase, 1, 0.28F), 0.6F * weight}}};
    for (lmb_side side = LEFT; side <= RIGHT; side++) {
        figure.arms[side] = hanging_arm(beat(side_phase(phase, side), 1, 0.9F), breath);
    }
    stand(&figure);
    return figure;
}

/* The right arm stays up, so that a layer can fade it in for as long as it likes. The pelvis does
 * not turn, so the spine and all above it look the same over any other clip's hips. */
lmb_figure_controls lmb_figure_wave(float phase) {
    const float sweep = beat(phase, 3, 0);
    lmb_figure_controls figure = {
        .trunk = {.shift = {0.012F + 0.003F * beat(phase, 1, 0), -0.004F, 0},
                  .chest = {-1, -4, -3.5F + 0.5F * beat(phase, 3, 0.03F)},
                  .head = {-2 + beat(phase, 1, 0.3F), -2, 3 + 1.5F * beat(phase, 1, 0.1F)}}};
    figure.arms[LEFT] = hanging_arm(beat(phase, 1, 0.2F), beat(phase, 1, 0));
    figure.arms[RIGHT] = (lmb_figure_arm){.shrug = 8 + sweep,
                                          .spread = 52 + 3 * beat(phase, 3, -0.03F),
                                          .swing = 58,
                                          .roll = 29 - 16 * sweep,
                                          .elbow = 102 + 13 * sweep,
                                          .palm_turn = 38 + 8 * sweep,
                                          .wrist_swing = -4 + 14 * beat(phase, 3, 0.05F),
                                          .curl = 0.04F};
    stand(&figure);
    return figure;
}

/* ---- Walking and running ---- */

static const lmb_gait_pattern walk_gait = {
    .stride = LMB_MANNEQUIN_WALK_SPEED * LMB_WALK_FRAMES / LMB_FIGURE_FRAME_RATE,
    .track = 0.072F,
    .splay = 6,
    .landing_z = 0.295F,
    .landing_pitch = -20,
    .leaving_pitch = 60,
    .flat_phase = 0.125F,
    .heel_off_phase = 0.335F,
    .toe_off_phase = 0.6F,
    .landing_grip = 0.6F,
    .swing = {{0.68F, -0.34F, 0.245F, 66},
              {0.77F, -0.12F, 0.19F, 30},
              {0.86F, 0.13F, 0.122F, 0},
              {0.94F, 0.288F, 0.11F, -17}},
};

static const lmb_gait_pattern run_gait = {
    .stride = LMB_MANNEQUIN_RUN_SPEED * LMB_RUN_FRAMES / LMB_FIGURE_FRAME_RATE,
    .track = 0.055F,
    .splay = 4,
    .landing_z = 0.225F,
    .landing_pitch = -10,
    .leaving_pitch = 60,
    .flat_phase = 0.07F,
    .heel_off_phase = 0.13F,
    .toe_off_phase = 0.32F,
    .landing_grip = 0.5F,
    .swing = {{0.44F, -0.54F, 0.37F, 100},
              {0.6F, -0.35F, 0.44F, 92},
              {0.76F, 0.0F, 0.27F, 40},
              {0.9F, 0.245F, 0.155F, 0}},
};

static void step(lmb_figure_controls *figure, const lmb_gait_pattern *gait, float phase) {
    for (lmb_side side = LEFT; side <= RIGHT; side++) {
        figure->feet[side] = lmb_gait_foot(gait, side_phase(phase, side));
    }
}

/* The body vaults over a straight leg, so it is highest in the middle of a step. */
lmb_figure_controls lmb_figure_walk(float phase) {
    lmb_figure_controls figure = {
        .trunk = {.shift = {0.018F * beat(phase, 1, 0.29F),
                            -0.0255F + 0.0145F * beat(phase, 2, 0.25F),
                            0.007F * beat(phase, 2, 0.15F)},
                  .pelvis = {2, -6 * beat(phase, 1, 0.02F), 3 * beat(phase, 1, 0.17F)},
                  .chest = {3 + 0.7F * beat(phase, 2, 0.12F), 5 * beat(phase, 1, 0.02F),
                            -1.2F * beat(phase, 1, 0.2F)},
                  .head = {1 + 0.7F * beat(phase, 2, 0.2F), beat(phase, 1, 0.05F), 0}}};
    for (lmb_side side = LEFT; side <= RIGHT; side++) {
        /* Each joint trails the one above it. */
        const float own = side_phase(phase, side);
        figure.arms[side] = (lmb_figure_arm){.shrug = -3,
                                             .spread = 10,
                                             .swing = -6 + 16 * beat(own, 1, 0.51F),
                                             .roll = -10,
                                             .elbow = 24 + 12 * beat(own, 1, 0.57F),
                                             .palm_turn = 8,
                                             .wrist_swing = 6 * beat(own, 1, 0.66F),
                                             .curl = 0.32F};
    }
    step(&figure, &walk_gait, phase);
    return figure;
}

/* The leg is a spring, so the body is lowest in the middle of a step, and highest in flight. */
lmb_figure_controls lmb_figure_run(float phase) {
    lmb_figure_controls figure = {
        .trunk = {
            .shift = {0.01F * beat(phase, 1, 0.17F), -0.05F + 0.032F * beat(phase, 2, 0.39F), 0},
            .pelvis = {8 + 1.5F * beat(phase, 2, 0.34F), -7 * beat(phase, 1, 0.9F),
                       3.5F * beat(phase, 1, 0.12F)},
            .chest = {11 + 1.5F * beat(phase, 2, 0.18F), 12 * beat(phase, 1, 0.9F),
                      -1.5F * beat(phase, 1, 0.15F)},
            .head = {3 + 1.2F * beat(phase, 2, 0.24F), 1.5F * beat(phase, 1, 0.93F), 0}}};
    for (lmb_side side = LEFT; side <= RIGHT; side++) {
        const float own = side_phase(phase, side);
        const float forward = beat(own, 1, 0.4F);
        figure.arms[side] = (lmb_figure_arm){.shrug = -3 + 1.5F * beat(own, 2, 0.44F),
                                             .spread = 14 - 3 * forward,
                                             .swing = -12 + 32 * forward,
                                             .roll = -16 - 6 * forward,
                                             .elbow = 94 + 14 * beat(own, 1, 0.44F),
                                             .palm_turn = 6,
                                             .wrist_swing = 5 * beat(own, 1, 0.52F),
                                             .curl = 0.75F};
    }
    step(&figure, &run_gait, phase);
    return figure;
}

/* ---- Backwards and sideways ---- */

/* A walk in reverse, with short steps, that lands on its toes. */
static const lmb_gait_pattern back_gait = {
    .stride = 0.9F,
    .track = 0.095F,
    .splay = 6,
    .landing_z = 0.17F,
    .landing_pitch = -12,
    .leaving_pitch = 32,
    .flat_phase = 0.125F,
    .heel_off_phase = 0.4F,
    .toe_off_phase = 0.6F,
    .landing_grip = 0.6F,
    .swing = {{0.68F, -0.33F, 0.2F, 40},
              {0.77F, -0.17F, 0.18F, 24},
              {0.86F, 0.03F, 0.135F, 4},
              {0.94F, 0.16F, 0.11F, -10}},
};

lmb_figure_controls lmb_figure_back(float phase) {
    const float forwards = back_gait.toe_off_phase - phase;
    const lmb_figure_controls standing = lmb_figure_idle(0);
    const lmb_figure_controls walking = lmb_figure_walk(forwards);
    lmb_figure_controls figure = lmb_figure_mix(&standing, &walking, 0.7F);
    figure.trunk.shift.y -= 0.008F;
    figure.trunk.chest.lean += 3;
    step(&figure, &back_gait, forwards);
    return figure;
}

/* How far to the left of its mean place a foot is in a side-step, and how high. */
static lmb_vec2 side_step(float phase) {
    const float stride = 0.6F;
    const float stance = 0.58F;
    phase -= floorf(phase);
    const float swing = lmb_max(phase - stance, 0) / (1 - stance);
    return (lmb_vec2){stride * (stance / 2 - phase + lmb_ramp(0.06F, 0.94F, swing)),
                      0.07F * sinf(LMB_PI * swing)};
}

/* The feet part and close, and never cross. */
lmb_figure_controls lmb_figure_strafe(float phase) {
    lmb_figure_controls figure = {
        .trunk = {
            .shift = {0.02F * beat(phase, 1, 0.3F),
                      -0.062F + 0.016F * beat(phase, 1, 0.54F) + 0.008F * beat(phase, 2, 0.3F),
                      -0.015F},
            .pelvis = {7, 4, 3 * beat(phase, 1, 0.8F)},
            .chest = {7, 3 + 2 * beat(phase, 1, 0.1F), -2 - 1.5F * beat(phase, 1, 0.3F)},
            .head = {1, 3, 0}}};
    for (lmb_side side = LEFT; side <= RIGHT; side++) {
        const lmb_vec2 way = side_step(side_phase(phase, side));
        figure.feet[side] =
            lmb_figure_plant_foot(0.22F + (side == LEFT ? way.x : -way.x), -0.03F, 9, 200 * way.y);
        figure.feet[side].ankle.y += way.y * 0.6F;
        figure.arms[side] = hanging_arm(beat(side_phase(phase, side), 1, 0.6F), 0);
        figure.arms[side].spread += 7 + 4 * beat(phase, 1, 0.1F);
        figure.arms[side].elbow += 24;
        figure.arms[side].curl = 0.4F;
    }
    return figure;
}

/* Each clip is a function from a phase of its loop, 0 to 1, to a pose. */
#include "source/mannequin/clips.h"

#include "base/maths.h"
#include "source/mannequin/gait.h"

#include <string.h>

enum {
    FRAME_RATE = 30,
    IDLE_FRAMES = 120,
    WALK_FRAMES = 32,
    RUN_FRAMES = 22,
    WAVE_FRAMES = 60
};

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

static void stand(lmb_figure_pose *pose) {
    const lmb_figure_foot left = lmb_figure_plant_foot(0.12F, -0.01F, 10, 0);
    const lmb_figure_foot right = lmb_figure_plant_foot(0.12F, -0.04F, 10, 0);
    lmb_figure_pose_leg(pose, LEFT, &left);
    lmb_figure_pose_leg(pose, RIGHT, &right);
}

/* Breathes, shifts its weight from foot to foot, and looks about a little. */
static lmb_figure_pose idle(float phase) {
    const float weight = beat(phase, 1, 0.25F);
    const float breath = beat(phase, 2, 0.2F);
    lmb_figure_pose pose = lmb_figure_pose_trunk(&(lmb_figure_trunk){
        .shift = {0.018F * weight, -0.005F, 0.004F * beat(phase, 1, 0.05F)},
        .pelvis = {0, -2 + 1.5F * weight, 1.6F * weight},
        .chest = {0.5F - 1.1F * breath, 2 * beat(phase, 1, 0.35F), -1.1F * beat(phase, 1, 0.3F)},
        .head = {1 - 0.8F * beat(phase, 2, 0.26F), 7 * beat(phase, 1, 0.28F), 0.6F * weight}});
    for (lmb_side side = LEFT; side <= RIGHT; side++) {
        const lmb_figure_arm arm = hanging_arm(beat(side_phase(phase, side), 1, 0.9F), breath);
        lmb_figure_pose_arm(&pose, side, &arm);
    }
    stand(&pose);
    return pose;
}

/* The right arm stays up, so that a layer can fade it in for as long as it likes. The pelvis does
 * not turn, so the spine and all above it look the same over any other clip's hips. */
static lmb_figure_pose wave(float phase) {
    const float sweep = beat(phase, 3, 0);
    lmb_figure_pose pose = lmb_figure_pose_trunk(&(lmb_figure_trunk){
        .shift = {0.012F + 0.003F * beat(phase, 1, 0), -0.004F, 0},
        .chest = {-1, -4, -3.5F + 0.5F * beat(phase, 3, 0.03F)},
        .head = {-2 + beat(phase, 1, 0.3F), -2, 3 + 1.5F * beat(phase, 1, 0.1F)}});
    const lmb_figure_arm resting = hanging_arm(beat(phase, 1, 0.2F), beat(phase, 1, 0));
    const lmb_figure_arm waving = {.shrug = 8 + sweep,
                                   .spread = 52 + 3 * beat(phase, 3, -0.03F),
                                   .swing = 58,
                                   .roll = 29 - 16 * sweep,
                                   .elbow = 102 + 13 * sweep,
                                   .palm_turn = 38 + 8 * sweep,
                                   .wrist_swing = -4 + 14 * beat(phase, 3, 0.05F),
                                   .curl = 0.04F};
    lmb_figure_pose_arm(&pose, LEFT, &resting);
    lmb_figure_pose_arm(&pose, RIGHT, &waving);
    stand(&pose);
    return pose;
}

/* ---- Walking and running ---- */

static const lmb_gait_pattern walk_gait = {
    .stride = LMB_MANNEQUIN_WALK_SPEED * WALK_FRAMES / FRAME_RATE,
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
    .stride = LMB_MANNEQUIN_RUN_SPEED * RUN_FRAMES / FRAME_RATE,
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

static void step(lmb_figure_pose *pose, const lmb_gait_pattern *gait, float phase) {
    for (lmb_side side = LEFT; side <= RIGHT; side++) {
        const lmb_figure_foot foot = lmb_gait_foot(gait, side_phase(phase, side));
        lmb_figure_pose_leg(pose, side, &foot);
    }
}

/* The body vaults over a straight leg, so it is highest in the middle of a step. */
static lmb_figure_pose walk(float phase) {
    lmb_figure_pose pose = lmb_figure_pose_trunk(&(lmb_figure_trunk){
        .shift = {0.018F * beat(phase, 1, 0.29F), -0.0255F + 0.0145F * beat(phase, 2, 0.25F),
                  0.007F * beat(phase, 2, 0.15F)},
        .pelvis = {2, -6 * beat(phase, 1, 0.02F), 3 * beat(phase, 1, 0.17F)},
        .chest = {3 + 0.7F * beat(phase, 2, 0.12F), 5 * beat(phase, 1, 0.02F),
                  -1.2F * beat(phase, 1, 0.2F)},
        .head = {1 + 0.7F * beat(phase, 2, 0.2F), beat(phase, 1, 0.05F), 0}});
    for (lmb_side side = LEFT; side <= RIGHT; side++) {
        /* Each joint trails the one above it. */
        const float own = side_phase(phase, side);
        const lmb_figure_arm arm = {.shrug = -3,
                                    .spread = 10,
                                    .swing = -6 + 16 * beat(own, 1, 0.51F),
                                    .roll = -10,
                                    .elbow = 24 + 12 * beat(own, 1, 0.57F),
                                    .palm_turn = 8,
                                    .wrist_swing = 6 * beat(own, 1, 0.66F),
                                    .curl = 0.32F};
        lmb_figure_pose_arm(&pose, side, &arm);
    }
    step(&pose, &walk_gait, phase);
    return pose;
}

/* The leg is a spring, so the body is lowest in the middle of a step, and highest in flight. */
static lmb_figure_pose run(float phase) {
    lmb_figure_pose pose = lmb_figure_pose_trunk(&(lmb_figure_trunk){
        .shift = {0.01F * beat(phase, 1, 0.17F), -0.05F + 0.032F * beat(phase, 2, 0.39F), 0},
        .pelvis = {8 + 1.5F * beat(phase, 2, 0.34F), -7 * beat(phase, 1, 0.9F),
                   3.5F * beat(phase, 1, 0.12F)},
        .chest = {11 + 1.5F * beat(phase, 2, 0.18F), 12 * beat(phase, 1, 0.9F),
                  -1.5F * beat(phase, 1, 0.15F)},
        .head = {3 + 1.2F * beat(phase, 2, 0.24F), 1.5F * beat(phase, 1, 0.93F), 0}});
    for (lmb_side side = LEFT; side <= RIGHT; side++) {
        const float own = side_phase(phase, side);
        const float forward = beat(own, 1, 0.4F);
        const lmb_figure_arm arm = {.shrug = -3 + 1.5F * beat(own, 2, 0.44F),
                                    .spread = 14 - 3 * forward,
                                    .swing = -12 + 32 * forward,
                                    .roll = -16 - 6 * forward,
                                    .elbow = 94 + 14 * beat(own, 1, 0.44F),
                                    .palm_turn = 6,
                                    .wrist_swing = 5 * beat(own, 1, 0.52F),
                                    .curl = 0.75F};
        lmb_figure_pose_arm(&pose, side, &arm);
    }
    step(&pose, &run_gait, phase);
    return pose;
}

/* ---- Recording ---- */

typedef struct clip_plan {
    const char *name;
    int frames;
    lmb_figure_pose (*pose_at)(float phase);
} clip_plan;

/* Adds a curve, unless it stays at rest. One that stays anywhere else keeps a single key. */
static bool add_track(lmb_source *source, int joint, lmb_curve curve, const void *rest) {
    const size_t size = (size_t)lmb_channel_width(curve.channel) * sizeof(float);
    const void *second = lmb_curve_key(&curve, 1);
    if (memcmp((const void *)curve.values, second, size * (size_t)(curve.key_count - 1)) == 0) {
        curve.key_count = 1;
    }
    return (curve.key_count == 1 && memcmp(second, rest, size) == 0) ||
           lmb_source_add_track(source, &source->clips[source->clip_count - 1], joint, curve);
}

static bool record(lmb_source *source, const clip_plan *plan) {
    const int keys = plan->frames + 1;
    float *times = LMB_NEW(&source->arena, float, keys);
    lmb_vec3 *hips = LMB_NEW(&source->arena, lmb_vec3, keys);
    lmb_quat *rotations = LMB_NEW(&source->arena, lmb_quat, JOINT_COUNT * keys);
    lmb_source_clip *clip = lmb_source_add_clip(source, plan->name);
    if (!times || !hips || !rotations || !clip) {
        return false;
    }
    clip->seconds = (float)plan->frames / FRAME_RATE;
    clip->frame_rate = FRAME_RATE;
    for (int key = 0; key < keys; key++) {
        const lmb_figure_pose pose =
            plan->pose_at((float)(key % plan->frames) / (float)plan->frames);
        times[key] = (float)key / FRAME_RATE;
        hips[key] = pose.hips;
        for (int joint = 0; joint < JOINT_COUNT; joint++) {
            rotations[joint * keys + key] = pose.rotations[joint];
        }
    }
    lmb_curve curve = {LMB_CHANNEL_TRANSLATION, LMB_INTERPOLATION_LINEAR, keys, times,
                       (const float *)hips};
    bool added = add_track(source, HIPS, curve, &source->joints[HIPS].rest.translation);
    curve.channel = LMB_CHANNEL_ROTATION;
    for (int joint = 0; added && joint < JOINT_COUNT; joint++) {
        curve.values = (const float *)&rotations[joint * keys];
        added = add_track(source, joint, curve, &source->joints[joint].rest.rotation);
    }
    return added;
}

bool lmb_mannequin_add_clips(lmb_source *source) {
    static const clip_plan plans[] = {{"idle", IDLE_FRAMES, idle},
                                      {"walk", WALK_FRAMES, walk},
                                      {"run", RUN_FRAMES, run},
                                      {"wave", WAVE_FRAMES, wave}};
    for (int i = 0; i < LMB_COUNT_OF(plans); i++) {
        if (!record(source, &plans[i])) {
            return false;
        }
    }
    return true;
}

#include "source/mannequin/posing.h"

#include "base/maths.h"

#include <stddef.h>

_Static_assert(offsetof(lmb_figure_controls, topple) ==
                   (LMB_FIGURE_CONTROL_COUNT - 1) * sizeof(float),
               "the list holds every control");

static lmb_quat about(float x, float y, float z, float degrees) {
    return lmb_quat_from_axis_angle((lmb_vec3){x, y, z}, degrees * LMB_PI / 180);
}

static lmb_quat mul3(lmb_quat a, lmb_quat b, lmb_quat c) {
    return lmb_quat_mul(a, lmb_quat_mul(b, c));
}

static lmb_quat relative(lmb_quat parent, lmb_quat child) {
    return lmb_quat_mul(lmb_quat_inverse(parent), child);
}

static lmb_quat from_angles(lmb_figure_angles angles) {
    return mul3(about(0, 1, 0, angles.turn), about(1, 0, 0, angles.lean),
                about(0, 0, 1, angles.tilt));
}

static lmb_quat mirror(lmb_quat q, lmb_side side) {
    return side == LEFT ? q : (lmb_quat){q.x, -q.y, -q.z, q.w};
}

static void set(lmb_figure_pose *pose, lmb_side side, int joint, lmb_quat rotation) {
    pose->rotations[lmb_mannequin_joint(joint, side)] = mirror(rotation, side);
}

static lmb_vec3 bone(int from, int to) {
    return lmb_vec3_sub(lmb_mannequin_position(to), lmb_mannequin_position(from));
}

static lmb_figure_pose pose_trunk(const lmb_figure_trunk *trunk) {
    lmb_figure_pose pose = {.hips = lmb_vec3_add(lmb_mannequin_position(HIPS), trunk->shift)};
    for (int i = 0; i < JOINT_COUNT; i++) {
        pose.rotations[i] = LMB_QUAT_IDENTITY;
    }
    const lmb_quat pelvis = from_angles(trunk->pelvis);
    const lmb_quat chest = from_angles(trunk->chest);
    const lmb_quat head = from_angles(trunk->head);
    pose.rotations[HIPS] = pelvis;
    for (int joint = SPINE; joint <= SPINE2; joint++) {
        pose.rotations[joint] = lmb_quat_slerp(LMB_QUAT_IDENTITY, relative(pelvis, chest), 1.F / 3);
    }
    for (int joint = NECK; joint <= HEAD; joint++) {
        pose.rotations[joint] = lmb_quat_slerp(LMB_QUAT_IDENTITY, relative(chest, head), 0.5F);
    }
    return pose;
}

/* The little finger curls most, as in a slack hand. */
static void curl_digits(lmb_figure_pose *pose, lmb_side side, float curl) {
    static const float fist[DIGIT_JOINTS - 1] = {70, 95, 60};
    for (int digit = 1; digit < DIGIT_COUNT; digit++) {
        const float share = curl + 0.3F * curl * (1 - curl) * (float)(digit - 2);
        const lmb_quat gather = about(0, 1, 0, lmb_min(curl, 0.4F) * 9 * (2.3F - (float)digit));
        for (int link = 0; link < DIGIT_JOINTS - 1; link++) {
            const lmb_quat bend = about(0, 0, -1, fist[link] * share);
            set(pose, side, THUMB + digit * DIGIT_JOINTS + link,
                link == 0 ? lmb_quat_mul(bend, gather) : bend);
        }
    }
    const float closing = sqrtf(curl);
    set(pose, side, THUMB,
        lmb_quat_mul(about(1, 0, 0, 20 * closing), about(0, 1, 0, 20 * closing)));
    set(pose, side, THUMB + 1, about(0.6F, 0.64F, -0.48F, 30 * curl));
    set(pose, side, THUMB + 2, about(0.6F, 0.64F, -0.48F, 45 * curl));
}

static void pose_arm(lmb_figure_pose *pose, lmb_side side, const lmb_figure_arm *arm) {
    /* The collarbone follows part of the way, which also spares the skin of the shoulder. */
    const lmb_quat collar = mul3(about(0, -1, 0, 0.15F * arm->swing), about(0, 0, 1, arm->shrug),
                                 about(-1, 0, 0, 0.2F * arm->roll));
    const lmb_quat upper = mul3(about(-1, 0, 0, arm->swing), about(0, 0, 1, arm->spread - 90),
                                about(-1, 0, 0, arm->roll));
    const lmb_quat half_turn = about(1, 0, 0, arm->palm_turn / 2);
    set(pose, side, SHOULDER, collar);
    set(pose, side, ARM, relative(collar, upper));
    set(pose, side, FOREARM, lmb_quat_mul(about(0, -1, 0, arm->elbow), half_turn));
    set(pose, side, HAND, lmb_quat_mul(half_turn, about(0, -1, 0, arm->wrist_swing)));
    curl_digits(pose, side, arm->curl);
}

static lmb_quat foot_rotation(float splay, float pitch) {
    return from_angles((lmb_figure_angles){.lean = pitch, .turn = splay});
}

/* The turn about X that takes straight down to a bone in the YZ plane, in radians. */
static float slope(lmb_vec3 v) {
    return atan2f(-v.z, -v.y);
}

/* Bends the leg to put the foot in its place, with the knee over the toes. */
static void pose_leg(lmb_figure_pose *pose, lmb_side side, const lmb_figure_foot *foot) {
    const lmb_vec3 x_axis = {1, 0, 0};
    const lmb_quat pelvis = mirror(pose->rotations[HIPS], side);
    const lmb_vec3 hip = lmb_vec3_add(lmb_mannequin_mirror(pose->hips, side),
                                      lmb_quat_rotate(pelvis, bone(HIPS, THIGH)));
    const lmb_vec3 reach = lmb_vec3_sub(foot->ankle, hip);

    /* The leg lies in a plane that faces where the toes point, tipped sideways to hold the ankle.
     */
    const lmb_quat facing = about(0, 1, 0, foot->splay);
    const lmb_vec3 faced = lmb_quat_rotate(lmb_quat_inverse(facing), reach);
    const lmb_quat plane = lmb_quat_mul(
        facing, lmb_quat_from_axis_angle((lmb_vec3){0, 0, 1}, atan2f(faced.x, -faced.y)));
    const float aim = slope(lmb_quat_rotate(lmb_quat_inverse(plane), reach));

    const float a = lmb_vec3_length(bone(THIGH, SHIN));
    const float b = lmb_vec3_length(bone(SHIN, FOOT));
    const float c = lmb_vec3_length(reach);
    const float at_hip = acosf(lmb_min((a * a + c * c - b * b) / (2 * a * c), 1));
    const float at_ankle = acosf(lmb_min((b * b + c * c - a * a) / (2 * b * c), 1));
    const lmb_quat thigh = lmb_quat_mul(
        plane, lmb_quat_from_axis_angle(x_axis, aim - at_hip - slope(bone(THIGH, SHIN))));
    const lmb_quat shin = lmb_quat_mul(
        plane, lmb_quat_from_axis_angle(x_axis, aim + at_ankle - slope(bone(SHIN, FOOT))));

    set(pose, side, THIGH, relative(pelvis, thigh));
    set(pose, side, SHIN, relative(thigh, shin));
    set(pose, side, FOOT, relative(shin, foot_rotation(foot->splay, foot->pitch)));
    set(pose, side, TOES, about(-1, 0, 0, foot->toe_bend));
}

/* A leg is solved as if it hung down, so a toppled figure is posed upright and tipped after. */
static lmb_figure_foot foot_when_upright(lmb_figure_foot foot, lmb_vec3 hips, float topple) {
    if (topple != 0) {
        foot.ankle = lmb_vec3_add(
            hips, lmb_quat_rotate(about(-1, 0, 0, topple), lmb_vec3_sub(foot.ankle, hips)));
        foot.pitch -= topple;
    }
    return foot;
}

lmb_figure_pose lmb_figure_pose_from(const lmb_figure_controls *controls) {
    lmb_figure_pose pose = pose_trunk(&controls->trunk);
    for (lmb_side side = LEFT; side <= RIGHT; side++) {
        const lmb_figure_foot foot =
            foot_when_upright(controls->feet[side], pose.hips, controls->topple);
        pose_arm(&pose, side, &controls->arms[side]);
        pose_leg(&pose, side, &foot);
    }
    pose.rotations[HIPS] = lmb_quat_mul(about(1, 0, 0, controls->topple), pose.rotations[HIPS]);
    return pose;
}

lmb_figure_controls lmb_figure_mix(const lmb_figure_controls *from, const lmb_figure_controls *to,
                                   float share) {
    lmb_figure_controls mixed;
    for (int i = 0; i < LMB_FIGURE_CONTROL_COUNT; i++) {
        mixed.numbers[i] = lmb_lerp(from->numbers[i], to->numbers[i], share);
    }
    return mixed;
}

lmb_figure_foot lmb_figure_plant_foot(float x, float z, float splay, float pitch) {
    const float ankle_height = lmb_mannequin_position(FOOT).y;
    const lmb_vec3 heel = {0, -ankle_height, -0.042F};
    const lmb_vec3 pivot = pitch < 0 ? heel : bone(FOOT, TOES);
    const lmb_vec3 roll = lmb_vec3_sub(lmb_quat_rotate(foot_rotation(splay, 0), pivot),
                                       lmb_quat_rotate(foot_rotation(splay, pitch), pivot));
    return (lmb_figure_foot){lmb_vec3_add((lmb_vec3){x, ankle_height, z}, roll), pitch, splay,
                             lmb_max(pitch, 0)};
}

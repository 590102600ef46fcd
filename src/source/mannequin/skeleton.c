#include "source/mannequin/skeleton.h"

#include "base/maths.h"

#include <stdio.h>

typedef struct joint_plan {
    const char *name;
    int parent;
    lmb_vec3 position;
} joint_plan;

static const joint_plan joints[JOINT_COUNT] = {
    [HIPS] = {"Hips", -1, {0, 1, 0}},
    [SPINE] = {"Spine", HIPS, {0, 1.1F, -0.005F}},
    [SPINE1] = {"Spine1", SPINE, {0, 1.21F, -0.01F}},
    [SPINE2] = {"Spine2", SPINE1, {0, 1.33F, -0.015F}},
    [NECK] = {"Neck", SPINE2, {0, 1.52F, -0.02F}},
    [HEAD] = {"Head", NECK, {0, 1.62F, -0.005F}},
    [HEAD_TOP] = {"HeadTop_End", HEAD, {0, 1.8F, -0.005F}},
    [SHOULDER] = {"Shoulder", SPINE2, {0.04F, 1.46F, -0.015F}},
    [ARM] = {"Arm", SHOULDER, {0.19F, 1.45F, -0.015F}},
    [FOREARM] = {"ForeArm", ARM, {0.475F, 1.45F, -0.015F}},
    [HAND] = {"Hand", FOREARM, {0.735F, 1.45F, -0.015F}},
    [THIGH] = {"UpLeg", HIPS, {0.092F, 0.94F, 0}},
    [SHIN] = {"Leg", THIGH, {0.092F, 0.51F, 0}},
    [FOOT] = {"Foot", SHIN, {0.092F, 0.085F, -0.02F}},
    [TOES] = {"ToeBase", FOOT, {0.092F, 0.022F, 0.115F}},
    [TOE_TIP] = {"Toe_End", TOES, {0.092F, 0.022F, 0.195F}},
};

/* Each is straight, from its first joint to its tip. Both are relative to the wrist. */
static const struct {
    const char *name;
    lmb_vec3 base, tip;
} digits[DIGIT_COUNT] = {
    {"Thumb", {0.02F, -0.006F, 0.03F}, {0.088F, -0.028F, 0.094F}},
    {"Index", {0.098F, 0, 0.032F}, {0.175F, 0, 0.041F}},
    {"Middle", {0.1F, 0, 0.0105F}, {0.184F, 0, 0.0125F}},
    {"Ring", {0.098F, 0, -0.0105F}, {0.177F, 0, -0.015F}},
    {"Pinky", {0.093F, 0, -0.031F}, {0.157F, 0, -0.041F}},
};

static bool is_in_digit(int joint) {
    return joint >= THUMB && joint < THUMB + DIGIT_COUNT * DIGIT_JOINTS;
}

lmb_vec3 lmb_mannequin_position(int joint) {
    static const float shares[DIGIT_JOINTS] = {0, 0.43F, 0.73F, 1};
    if (!is_in_digit(joint)) {
        return joints[joint].position;
    }
    const int digit = (joint - THUMB) / DIGIT_JOINTS;
    const float share = shares[(joint - THUMB) % DIGIT_JOINTS];
    return lmb_vec3_add(joints[HAND].position,
                        lmb_vec3_lerp(digits[digit].base, digits[digit].tip, share));
}

static bool add_joint(lmb_source *source, int joint, lmb_side side) {
    const char *prefix = joint < SHOULDER ? "" : side == LEFT ? "Left" : "Right";
    char name[32];
    int length = 0;
    int parent = joints[joint].parent;
    if (is_in_digit(joint)) {
        const int link = (joint - THUMB) % DIGIT_JOINTS;
        length = snprintf(name, sizeof name, "%sHand%s%d", prefix,
                          digits[(joint - THUMB) / DIGIT_JOINTS].name, link + 1);
        parent = link == 0 ? HAND : joint - 1;
    } else {
        length = snprintf(name, sizeof name, "%s%s", prefix, joints[joint].name);
    }
    lmb_source_joint *added =
        lmb_source_add_joint(source, lmb_arena_string(&source->arena, name, (size_t)length));
    if (!added) {
        return false;
    }
    const lmb_vec3 origin = parent < 0 ? (lmb_vec3){0, 0, 0} : lmb_mannequin_position(parent);
    added->parent = lmb_mannequin_joint(parent, side);
    added->rest.translation =
        lmb_mannequin_mirror(lmb_vec3_sub(lmb_mannequin_position(joint), origin), side);
    return true;
}

static bool add_run(lmb_source *source, int first, int count, lmb_side side) {
    for (int joint = first; joint < first + count; joint++) {
        if (!add_joint(source, joint, side)) {
            return false;
        }
    }
    return true;
}

bool lmb_mannequin_add_joints(lmb_source *source) {
    return add_run(source, HIPS, SHOULDER, LEFT) && add_run(source, SHOULDER, ARM_JOINTS, LEFT) &&
           add_run(source, SHOULDER, ARM_JOINTS, RIGHT) &&
           add_run(source, THIGH, LEG_JOINTS, LEFT) && add_run(source, THIGH, LEG_JOINTS, RIGHT);
}

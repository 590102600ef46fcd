#include "humanoid/variant.h"

#include "source/evaluate.h"

#include <stdio.h>
#include <string.h>

/* clang-format off */
static const char *const spellings[][NAMES_NUMBERS] = {
    {"Hips", "pelvis", "Pelvis", "spine", "Hips", "hip", "Hips"},
    {"Spine", "spine_01", "Spine", "spine.001", "Ab", "abdomenLower", "Spine"},
    {"Spine1", "spine_02", "Spine1", "spine.002", "Chest", "abdomenUpper", "Chest"},
    {"Spine2", "spine_03", "Spine2", "spine.003", "Chest2", "chestUpper", "UpperChest"},
    {"Neck", "neck_01", "Neck", "spine.004", "Neck", "neckLower", "Neck"},
    {"Head", "head", "Head", "spine.006", "Head", "head", "Head"},
    {"Shoulder", "clavicle", "Clavicle", "shoulder", "Collar", "Collar", "Shoulder"},
    {"Arm", "upperarm", "UpperArm", "upper_arm", "Shoulder", "ShldrBend", "UpperArm"},
    {"ForeArm", "lowerarm", "Forearm", "forearm", "Elbow", "ForearmBend", "LowerArm"},
    {"Hand", "hand", "Hand", "hand", "Wrist", "Hand", "Hand"},
    {"HandThumb1", "thumb_01", "Finger0", "thumb.01", "Thumb1", "Thumb1", "Thumb1"},
    {"HandIndex1", "index_01", "Finger1", "f_index.01", "Index1", "Index1", "Index1"},
    {"HandMiddle1", "middle_01", "Finger2", "f_middle.01", "Middle1", "Mid1", "Middle1"},
    {"HandRing1", "ring_01", "Finger3", "f_ring.01", "Ring1", "Ring1", "Ring1"},
    {"HandPinky1", "pinky_01", "Finger4", "f_pinky.01", "Pinky1", "Pinky1", "Little1"},
    {"UpLeg", "thigh", "Thigh", "thigh", "Hip", "ThighBend", "UpperLeg"},
    {"Leg", "calf", "Calf", "shin", "Knee", "Shin", "LowerLeg"},
    {"Foot", "foot", "Foot", "foot", "Ankle", "Foot", "Foot"},
    {"ToeBase", "ball", "Toe0", "toe", "Toes", "Toe", "ToeBase"},
};

/* What comes before and after, in the middle, on the left and on the right. */
static const char *const affixes[NAMES_NUMBERS][3][2] = {
    {{"", ""}, {"Left", ""}, {"Right", ""}},
    {{"", ""}, {"", "_l"}, {"", "_r"}},
    {{"Bip01 ", ""}, {"Bip01 L ", ""}, {"Bip01 R ", ""}},
    {{"DEF-", ""}, {"DEF-", ".L"}, {"DEF-", ".R"}},
    {{"actor:", ""}, {"actor:Left", ""}, {"actor:Right", ""}},
    {{"", ""}, {"l", ""}, {"r", ""}},
    {{"J_Bip_C_", ""}, {"J_Bip_L_", ""}, {"J_Bip_R_", ""}},
};
/* clang-format on */

static const char *without_side(const char *name) {
    return name + (strncmp(name, "Left", 4) == 0 ? 4 : strncmp(name, "Right", 5) == 0 ? 5 : 0);
}

static const char *rename_joint(lmb_source *source, const char *name, naming names) {
    const char *part = without_side(name);
    char text[64];
    snprintf(text, sizeof text, "joint%d", source->joint_count);
    for (int i = 0; names != NAMES_NUMBERS && i < LMB_COUNT_OF(spellings); i++) {
        const char *const *affix = affixes[names][part == name ? 0 : *name == 'L' ? 1 : 2];
        if (strcmp(part, spellings[i][NAMES_MIXAMO]) == 0) {
            snprintf(text, sizeof text, "%s%s%s", affix[0], spellings[i][names], affix[1]);
        }
    }
    return names == NAMES_MIXAMO ? name : lmb_arena_string(&source->arena, text, strlen(text));
}

typedef struct builder {
    const lmb_source *mannequin;
    variant_plan plan;
    test_random *random;
    variant *made;
    float lengths[MAX_FIGURE_JOINTS]; /* for each joint of the mannequin, as a share of its own */
} builder;

/* A transform of the mannequin, in the axes of one of the copy's joints. */
static lmb_transform convert(const builder *work, int joint, lmb_transform local, float length) {
    const variant *made = work->made;
    const int parent = made->source.joints[joint].parent;
    const lmb_quat above = parent < 0 ? made->turn : lmb_quat_inverse(made->axes[parent]);
    local.translation = lmb_quat_rotate(
        above, lmb_vec3_scale(local.translation, length * work->plan.units_per_metre));
    local.rotation = lmb_quat_mul(above, lmb_quat_mul(local.rotation, made->axes[joint]));
    return local;
}

static int add_joint(builder *work, const char *name, int parent, lmb_transform local, float length,
                     lmb_quat axes) {
    lmb_source *source = &work->made->source;
    lmb_source_joint *joint = lmb_source_add_joint(source, name);
    assert_non_null(joint);
    const int index = source->joint_count - 1;
    work->made->axes[index] = work->plan.has_random_axes ? random_quat(work->random) : axes;
    joint->parent = parent;
    joint->rest = convert(work, index, local, length);
    return index;
}

/* The same for both sides. */
static float choose_length(builder *work, int joint) {
    const lmb_source_joint *joints = work->mannequin->joints;
    const char *part = without_side(joints[joint].name);
    for (int i = 0; i < joint; i++) {
        if (strcmp(without_side(joints[i].name), part) == 0) {
            return work->lengths[i];
        }
    }
    const bool is_fixed = joint == 0 || strncmp(part, "Hand", 4) == 0;
    return is_fixed ? 1 : 1 + random_float(work->random, -1, 1) * work->plan.stretch;
}

/* Axes with X along the bone to the middle or else the first child, as motion capture has them. */
static lmb_quat along_bone(const lmb_source *mannequin, int joint) {
    const bool has_child =
        joint + 1 < mannequin->joint_count && mannequin->joints[joint + 1].parent == joint;
    const bool is_hand = strcmp(without_side(mannequin->joints[joint].name), "Hand") == 0;
    const lmb_vec3 bone =
        mannequin->joints[has_child && !is_hand ? joint + 1 : joint].rest.translation;
    const lmb_vec3 x = lmb_vec3_normalize(bone, vec3(0, 1, 0));
    const lmb_vec3 hinge = fabsf(x.x) > 0.5F ? vec3(0, 1, 0) : vec3(1, 0, 0);
    const lmb_vec3 y = lmb_vec3_normalize(lmb_vec3_cross(hinge, x), hinge);
    return lmb_quat_from_axes(x, y, lmb_vec3_cross(x, y));
}

static void copy_joint(builder *work, int index, lmb_transform local) {
    const lmb_source_joint *joint = &work->mannequin->joints[index];
    lmb_source *source = &work->made->source;
    int parent = joint->parent < 0 ? -1 : work->made->joints[joint->parent];
    float length = work->lengths[index] = choose_length(work, index);
    const bool is_bone = strcmp(joint->name, "Spine2") == 0 || strcmp(joint->name, "Head") == 0;
    if (work->plan.has_extra_joints && index > 0 && (is_bone || random_int(work->random, 4) == 0)) {
        length /= 2;
        lmb_transform half = joint->rest;
        parent = add_joint(work, "extra", parent, half, length, LMB_QUAT_IDENTITY);
        source->joints[parent].kind = is_bone ? LMB_JOINT_BONE : LMB_JOINT_HELPER;
    }
    work->made->joints[index] = add_joint(
        work, rename_joint(source, joint->name, work->plan.names), parent, local, length,
        work->plan.rest == REST_ALONG_X ? along_bone(work->mannequin, index) : LMB_QUAT_IDENTITY);
}

static void copy_clip(const builder *work, const lmb_source_clip *given) {
    lmb_source *source = &work->made->source;
    lmb_source_clip *clip = lmb_source_add_clip(source, given->name);
    assert_non_null(clip);
    clip->seconds = given->seconds;
    clip->frame_rate = given->frame_rate;
    for (int i = 0; i < given->track_count; i++) {
        lmb_curve curve = given->tracks[i].curve;
        const int joint = work->made->joints[given->tracks[i].target];
        const int width = lmb_channel_width(curve.channel);
        float *values = LMB_NEW(&source->arena, float, width *curve.key_count);
        assert_non_null(values);
        for (int key = 0; key < curve.key_count; key++) {
            lmb_transform local = LMB_TRANSFORM_IDENTITY;
            const size_t size = (size_t)width * sizeof(float);
            memcpy(lmb_transform_channel(&local, curve.channel), lmb_curve_key(&curve, key), size);
            local = convert(work, joint, local, 1);
            memcpy(&values[key * width], lmb_transform_channel(&local, curve.channel), size);
        }
        curve.values = values;
        assert_true(lmb_source_add_track(source, clip, joint, curve));
    }
}

/* What a clip leaves at rest gets a track, since the rest pose is about to be lost. */
static void zero_rest_rotations(lmb_source *source) {
    static const float start = 0;
    for (int joint = 0; joint < source->joint_count; joint++) {
        lmb_quat *rest = &source->joints[joint].rest.rotation;
        for (lmb_source_clip *clip = source->clips; clip < source->clips + source->clip_count;
             clip++) {
            bool has_track = false;
            for (int i = 0; i < clip->track_count; i++) {
                has_track |= clip->tracks[i].target == joint &&
                             clip->tracks[i].curve.channel == LMB_CHANNEL_ROTATION;
            }
            const lmb_curve held = {LMB_CHANNEL_ROTATION, LMB_INTERPOLATION_LINEAR, 1, &start,
                                    lmb_arena_copy(&source->arena, rest, 1, sizeof *rest)};
            assert_true(has_track || lmb_source_add_track(source, clip, joint, held));
        }
        *rest = LMB_QUAT_IDENTITY;
    }
}

static posed_figure choose_rest(const lmb_source *mannequin, rest_pose rest) {
    posed_figure pose = pose_figure(
        mannequin, rest == REST_MID_STRIDE ? clip_named(mannequin, "walk") : NULL, 0.1F);
    for (int side = -1; rest == REST_A && side <= 1; side += 2) {
        const int arm = joint_named(mannequin, side > 0 ? "LeftArm" : "RightArm");
        pose.locals[arm].rotation = lmb_quat_from_axis_angle(vec3(0, 0, (float)side), -0.85F);
        pose.locals[arm + 1].rotation = lmb_quat_from_axis_angle(vec3(0, (float)side, 0), -0.5F);
    }
    return pose;
}

variant make_variant(const lmb_source *mannequin, variant_plan plan, test_random *random) {
    variant made = {.source = lmb_source_make("variant", NULL, NULL)};
    made.turn = lmb_quat_mul(
        lmb_quat_from_axis_angle(vec3(1, 0, 0), plan.is_z_up ? LMB_PI / 2 : 0),
        lmb_quat_from_axis_angle(vec3(0, 1, 0), (float)plan.quarter_turns * LMB_PI / 2));
    plan.units_per_metre = plan.units_per_metre > 0 ? plan.units_per_metre : 1;
    builder work = {.mannequin = mannequin, .plan = plan, .random = random, .made = &made};
    const posed_figure rest = choose_rest(mannequin, plan.rest);
    for (int i = 0; i < mannequin->joint_count; i++) {
        copy_joint(&work, i, rest.locals[i]);
    }
    for (int i = 0; i < mannequin->clip_count; i++) {
        copy_clip(&work, &mannequin->clips[i]);
    }
    if (plan.rest == REST_ALONG_X) {
        zero_rest_rotations(&made.source);
    }
    return made;
}

/* Limbs are aligned by the directions of their bones. The trunk, the collarbones and the feet are
 * not: riggers place those joints as they like, so there a neutral pose is the standard one. */
#include "source/retarget/rig.h"

#include "source/retarget/stance.h"

static const lmb_vec3 x_axis = {1, 0, 0};
static const lmb_vec3 y_axis = {0, 1, 0};
static const lmb_vec3 z_axis = {0, 0, 1};

static bool has(const lmb_rig *rig, int role) {
    return rig->humanoid.joints[role] >= 0;
}

/* Records that a role has this turn in this pose. */
static void set_turn(lmb_rig *rig, const lmb_role_pose *pose, int role, lmb_quat turn) {
    lmb_matrix linear = pose->roles[role];
    lmb_matrix inverse;
    linear.m[0][3] = linear.m[1][3] = linear.m[2][3] = 0;
    lmb_matrix_invert(&linear, &inverse);
    const lmb_matrix rotation =
        lmb_matrix_from_transform(&(lmb_transform){{0, 0, 0}, turn, {1, 1, 1}});
    rig->joint_from_standard[role] = lmb_matrix_mul(&inverse, &rotation);
}

static lmb_quat parent_turn(const lmb_rig *rig, const lmb_role_pose *pose, int role) {
    const int parent = lmb_role_parent(&rig->humanoid, role);
    return lmb_rig_turn(rig, parent, &pose->roles[parent]);
}

/* `turn`, swung the shortest way so that it takes `standard` along `direction`. */
static lmb_quat aim(lmb_quat turn, lmb_vec3 standard, lmb_vec3 direction) {
    const lmb_vec3 now = lmb_quat_rotate(turn, standard);
    return lmb_quat_mul(lmb_quat_between(now, lmb_vec3_normalize(direction, now)), turn);
}

/* How far to twist about the standard figure's `axis` for its `standard` to face `direction`. */
static float twist_to(lmb_quat turn, lmb_vec3 axis, lmb_vec3 standard, lmb_vec3 direction) {
    const lmb_vec3 seen = lmb_quat_rotate(lmb_quat_inverse(turn), direction);
    return atan2f(lmb_vec3_dot(seen, lmb_vec3_cross(axis, standard)), lmb_vec3_dot(seen, standard));
}

static lmb_quat twist(lmb_quat turn, lmb_vec3 axis, float radians) {
    return lmb_quat_mul(turn, lmb_quat_from_axis_angle(axis, radians));
}

/* To the next role if there is one, or else to the joint's children, if any. */
static lmb_vec3 bone_of(const lmb_rig *rig, const lmb_role_pose *pose, int role) {
    const int next = role + 1;
    if (next < LMB_ROLE_COUNT && has(rig, next) && lmb_role_parent(&rig->humanoid, next) == role) {
        return lmb_role_span(pose, role, next);
    }
    const lmb_survey_joint *joints = rig->survey->joints;
    const int joint = rig->humanoid.joints[role];
    lmb_vec3 sum = {0, 0, 0};
    for (int child = joints[joint].first_child; child >= 0; child = joints[child].next_sibling) {
        sum = lmb_vec3_add(sum, lmb_vec3_sub(joints[child].position, joints[joint].position));
    }
    lmb_matrix joint_from_model;
    lmb_matrix_invert(&rig->survey->rest[joint], &joint_from_model);
    return lmb_matrix_direction(&pose->roles[role], lmb_matrix_direction(&joint_from_model, sum));
}

/* ---- Trunk ---- */

/* Whether the joints' own axes mean something, as they do in a rig whose bones lie along them. */
static bool has_tidy_axes(const lmb_role_pose *pose) {
    static const int bones[] = {LMB_ROLE_THIGH, LMB_ROLE_SHIN, LMB_ROLE_UPPER_ARM};
    bool is_tidy = true;
    for (int i = 0; i < LMB_COUNT_OF(bones); i++) {
        const lmb_vec3 bone =
            lmb_vec3_normalize(lmb_role_span(pose, bones[i], bones[i] + 1), y_axis);
        is_tidy &= lmb_vec3_dot(lmb_snap_to_axis(bone, &pose->roles[bones[i]], 90), bone) > 0.995F;
    }
    return is_tidy;
}

static lmb_quat snap_to_joint(const lmb_role_pose *pose, int role, lmb_quat turn) {
    const float degrees = has_tidy_axes(pose) ? 30 : 0;
    const lmb_matrix *axes = &pose->roles[role];
    return lmb_turn_from_axes(lmb_snap_to_axis(lmb_quat_rotate(turn, x_axis), axes, degrees),
                              lmb_snap_to_axis(lmb_quat_rotate(turn, y_axis), axes, degrees));
}

/* Sets the roles from `low` to `high`, turning evenly from the one to the other. */
static void set_column(lmb_rig *rig, const lmb_role_pose *pose, int low, int high, lmb_quat from,
                       lmb_quat to) {
    int steps = 1;
    for (int role = low + 1; role < high; role++) {
        steps += has(rig, role);
    }
    for (int role = low, step = 0; role < high; role++) {
        set_turn(rig, pose, role, lmb_quat_slerp(from, to, (float)step / (float)steps));
        step += has(rig, role);
    }
    set_turn(rig, pose, high, to);
}

/* In a frame of some motion, the pelvis faces as the thighs lie, and the chest as the arms do. */
static void measure_trunk(lmb_rig *rig, const lmb_stance *stance) {
    const lmb_role_pose *pose = &stance->reference;
    lmb_quat hips = stance->facing;
    lmb_quat chest = stance->facing;
    lmb_quat head = stance->facing;
    if (!stance->is_neutral) {
        const lmb_vec3 up = lmb_role_rise(pose, LMB_ROLE_THIGH, LMB_ROLE_UPPER_ARM);
        const lmb_vec3 pelvis = lmb_role_across(pose, LMB_ROLE_THIGH);
        const lmb_vec3 shoulders = lmb_role_across(pose, LMB_ROLE_UPPER_ARM);
        hips = aim(lmb_turn_from_axes(pelvis, up), x_axis, pelvis);
        hips = snap_to_joint(pose, LMB_ROLE_HIPS, hips);
        chest = aim(lmb_turn_from_axes(shoulders, up), x_axis, shoulders);
        chest = snap_to_joint(pose, LMB_ROLE_CHEST, chest);
        head = snap_to_joint(pose, LMB_ROLE_HEAD, lmb_quat_slerp(hips, chest, 0.5F));
    }
    set_column(rig, pose, LMB_ROLE_HIPS, LMB_ROLE_CHEST, hips, chest);
    for (int role = LMB_ROLE_SPINE; !stance->is_neutral && role < LMB_ROLE_CHEST; role++) {
        const lmb_quat guess = lmb_rig_turn(rig, role, &pose->roles[role]);
        set_turn(rig, pose, role, snap_to_joint(pose, role, guess));
    }
    set_column(rig, pose, LMB_ROLE_CHEST, LMB_ROLE_HEAD, chest, head);
    set_turn(rig, pose, LMB_ROLE_COLLAR, chest);
    set_turn(rig, pose, LMB_ROLE_COLLAR + LMB_RIGHT, chest);
}

/* ---- Limbs ---- */

static float bend_degrees(const lmb_rig *rig, const lmb_role_pose *pose, int upper) {
    const lmb_vec3 a = bone_of(rig, pose, upper);
    const lmb_vec3 b = bone_of(rig, pose, upper + 1);
    return atan2f(lmb_vec3_length(lmb_vec3_cross(a, b)), lmb_vec3_dot(a, b)) * 180 / LMB_PI;
}

/* With no neutral pose to go by, a limb shows its twist best when it is well bent. */
static const lmb_role_pose *choose_limb_pose(const lmb_rig *rig, const lmb_stance *stance,
                                             int upper) {
    const float ideal = 60;
    const lmb_role_pose *best = &stance->reference;
    for (int i = 0; !stance->is_neutral && i < stance->sample_count; i++) {
        if (fabsf(bend_degrees(rig, &stance->samples[i], upper) - ideal) <
            fabsf(bend_degrees(rig, best, upper) - ideal)) {
            best = &stance->samples[i];
        }
    }
    return best;
}

/* The standard limb points `along`, and folds towards `fold`. A slight bend, or a moderate one in
 * an unlikely direction, is the shape of the limb and says nothing of its twist. */
static void measure_limb(lmb_rig *rig, const lmb_stance *stance, int upper, lmb_vec3 along,
                         lmb_vec3 fold) {
    const lmb_role_pose *pose = choose_limb_pose(rig, stance, upper);
    const lmb_vec3 lower = bone_of(rig, pose, upper + 1);
    lmb_quat turn = aim(parent_turn(rig, pose, upper), along, bone_of(rig, pose, upper));
    const float radians = twist_to(turn, along, fold, lower);
    const float bend = bend_degrees(rig, pose, upper);
    const float least = !stance->is_neutral ? 5.0F : fabsf(radians) < LMB_PI / 3 ? 12.0F : 35.0F;
    turn = twist(turn, along, radians * lmb_clamp((bend - least) / 12, 0, 1));
    set_turn(rig, pose, upper, turn);
    set_turn(rig, pose, upper + 1, aim(turn, along, lower));
}

static void measure_foot(lmb_rig *rig, const lmb_stance *stance, int side) {
    const int foot = LMB_ROLE_FOOT + side;
    const lmb_role_pose *planted =
        stance->has_flat_feet ? NULL : lmb_find_planted_pose(stance, side);
    const lmb_role_pose *pose = planted ? planted : &stance->reference;
    lmb_quat turn = parent_turn(rig, pose, foot);
    if (planted || stance->has_flat_feet) {
        const lmb_quat level = planted ? stance->model_from_stage : stance->facing;
        turn = aim(turn, y_axis, lmb_quat_rotate(level, y_axis));
        const lmb_vec3 bone = bone_of(rig, pose, foot);
        const float splay = twist_to(turn, y_axis, z_axis, bone);
        const float ahead = lmb_vec3_dot(bone, lmb_quat_rotate(turn, z_axis));
        if (fabsf(splay) < LMB_PI / 4 && ahead > 0.05F * rig->leg_length) {
            turn = twist(turn, y_axis, splay);
        }
    }
    set_turn(rig, pose, foot, turn);
    set_turn(rig, pose, LMB_ROLE_TOES + side, turn);
}

/* The knuckles show how a hand lies. Without them it is taken to be in line with the forearm. */
static void measure_hand(lmb_rig *rig, const lmb_role_pose *pose, int side, lmb_vec3 along) {
    const int hand = LMB_ROLE_HAND + side;
    const int thumb = LMB_ROLE_FINGER + side;
    const int index = thumb + LMB_FINGER_ROLES;
    int last = thumb + (LMB_FINGERS - 1) * LMB_FINGER_ROLES;
    while (last > index && !has(rig, last)) {
        last -= LMB_FINGER_ROLES;
    }
    lmb_quat turn = parent_turn(rig, pose, hand);
    if (has(rig, hand) && has(rig, index) && last > index) {
        turn = aim(turn, along,
                   lmb_vec3_add(lmb_role_span(pose, hand, index), lmb_role_span(pose, hand, last)));
        turn = twist(turn, along, twist_to(turn, along, z_axis, lmb_role_span(pose, last, index)));
    }
    set_turn(rig, pose, hand, turn);

    const lmb_vec3 along_thumb = lmb_vec3_normalize((lmb_vec3){along.x, -0.4F, 0.8F}, along);
    for (int role = thumb; role < thumb + LMB_FINGERS * LMB_FINGER_ROLES; role++) {
        if (has(rig, role)) {
            set_turn(rig, pose, role,
                     aim(parent_turn(rig, pose, role), role < index ? along_thumb : along,
                         bone_of(rig, pose, role)));
        }
    }
}

bool lmb_measure_rig(lmb_arena *scratch, const lmb_survey *survey, const lmb_humanoid *humanoid,
                     lmb_rig *rig) {
    lmb_stance stance;
    if (!lmb_find_stance(scratch, survey, humanoid, &stance)) {
        return false;
    }
    *rig = (lmb_rig){.survey = survey,
                     .humanoid = *humanoid,
                     .model_from_stage = stance.model_from_stage,
                     .ankle_height = stance.ankle_height,
                     .leg_length = stance.leg_length};
    const lmb_role_pose *pose = &stance.reference;
    measure_trunk(rig, &stance);
    for (int side = 0; side <= LMB_RIGHT; side += LMB_RIGHT) {
        const lmb_vec3 outwards = {side ? -1 : 1, 0, 0};
        measure_limb(rig, &stance, LMB_ROLE_THIGH + side, (lmb_vec3){0, -1, 0},
                     (lmb_vec3){0, 0, -1});
        measure_foot(rig, &stance, side);
        measure_limb(rig, &stance, LMB_ROLE_UPPER_ARM + side, outwards, z_axis);
        measure_hand(rig, pose, side, outwards);
    }
    for (int role = 1; role < LMB_ROLE_COUNT; role++) {
        if (has(rig, role)) {
            const lmb_vec3 span = lmb_role_span(pose, lmb_role_parent(humanoid, role), role);
            rig->offsets[role] =
                lmb_quat_rotate(lmb_quat_inverse(parent_turn(rig, pose, role)), span);
        }
    }
    lmb_measure_soles(rig);
    return true;
}

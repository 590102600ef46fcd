/* A limb's frame points along its bone, and is twisted so that the knee or the elbow is a hinge. */
#include "source/body/limb_frames.h"

static const float USUAL_FOOT_PITCH_DEGREES = 28; /* from the ankle down to the ball of the foot */

static bool has(const lmb_frames *frames, int role) {
    return lmb_has_role(frames->stance->roles, role);
}

static lmb_quat follow_parent(const lmb_frames *frames, int role, lmb_vec3 axis, lmb_vec3 bone) {
    return lmb_follow_frame(frames, role, lmb_role_parent(frames->stance->roles, role), axis, bone);
}

/* Where bones lie along axes, joints that have the same axes are in line when they are straight.
 * The motion may keep them far from that, as it does a wrist that holds a sword, or a fist. */
static lmb_quat prefer_parents_axes(const lmb_frames *frames, int role, lmb_quat frame,
                                    lmb_vec3 axis, lmb_vec3 bone) {
    const lmb_quat parents = frames->of[lmb_role_parent(frames->stance->roles, role)];
    const bool is_along =
        lmb_vec3_length(bone) == 0 || lmb_vec3_dot(lmb_quat_rotate(parents, axis), bone) > 0.94F;
    return frames->has_tidy_axes && is_along &&
                   lmb_quat_angle(parents, frame) <
                       lmb_radians(lmb_role_on_left(role) >= LMB_ROLE_FINGER ? 120 : 75)
               ? lmb_swing_onto(parents, axis, bone)
               : frame;
}

/* ---- Arms and legs ---- */

typedef struct hinge {
    lmb_vec3 axis; /* in the upper joint */
    float most_degrees;
} hinge;

/* The more a limb is bent, the better it shows the axis that it bends about. */
static hinge find_hinge(const lmb_frames *frames, int upper) {
    const lmb_vec3 upper_bone = lmb_mean_bone(frames, upper);
    const lmb_vec3 lower_bone = lmb_mean_bone(frames, upper + 1);
    hinge found = {LMB_VEC3_ZERO, 0};
    for (int i = 0; i < frames->pose_count; i++) {
        const lmb_placement *at = &frames->poses[i].roles[upper];
        const lmb_vec3 lower =
            lmb_direction_in(&at[0], lmb_quat_rotate(at[1].rotation, lower_bone));
        const lmb_vec3 across = lmb_vec3_cross(upper_bone, lower);
        const float sine = lmb_vec3_length(across);
        const float degrees = atan2f(sine, lmb_vec3_dot(upper_bone, lower)) * 180 / LMB_PI;
        found.axis = lmb_vec3_add(found.axis, lmb_vec3_scale(across, sine));
        found.most_degrees = lmb_max(degrees, found.most_degrees);
    }
    found.axis = lmb_snap_if_tidy(frames, found.axis, 25);
    return found;
}

/* The standard limb points `along`, and folds towards `fold`. In a neutral pose a slight bend, or a
 * moderate one in an unlikely direction, is the shape of the limb and says nothing of its twist. */
static void measure_limb(lmb_frames *frames, int upper, lmb_vec3 along, lmb_vec3 fold) {
    const lmb_quat frame = follow_parent(frames, upper, along, lmb_mean_bone(frames, upper));
    const hinge bend = find_hinge(frames, upper);
    const float radians = lmb_twist_towards(frame, along, lmb_vec3_cross(along, fold), bend.axis);
    const float least = !frames->stance->is_neutral   ? 5.0F
                        : fabsf(radians) < LMB_PI / 3 ? 12.0F
                                                      : 35.0F;
    frames->of[upper] =
        lmb_twist_by(frame, along, radians * lmb_ramp(least, least + 12, bend.most_degrees));
    const lmb_vec3 bone = lmb_mean_bone(frames, upper + 1);
    frames->of[upper + 1] = prefer_parents_axes(
        frames, upper + 1, follow_parent(frames, upper + 1, along, bone), along, bone);
}

/* ---- Feet ---- */

/* The poses in which one foot is flat. Returns how many, which is 0 if only the other foot ever is.
 */
static int list_flat_poses(const lmb_stance *stance, int side, const lmb_role_pose **poses,
                           int most) {
    if (stance->has_flat_feet) {
        poses[0] = &stance->reference;
        return 1;
    }
    const float flat = lmb_flat_ankle_height(stance, side);
    int count = 0;
    for (int i = 0; i < stance->sample_count && count < most; i++) {
        const float height = lmb_standing_ankle_height(stance, &stance->samples[i], side);
        if (fabsf(height - flat) < 0.012F * stance->leg_length &&
            flat < stance->ankle_height + 0.04F * stance->leg_length) {
            poses[count++] = &stance->samples[i];
        }
    }
    return count;
}

/* Levels the frames of a foot and its toes by the poses in which it is flat, if there are any. */
static bool level_foot(lmb_frames *frames, int side) {
    enum {
        MOST_POSES = 64
    };
    const lmb_stance *stance = frames->stance;
    const lmb_role_pose *poses[MOST_POSES];
    const int count = list_flat_poses(stance, side, poses, MOST_POSES);
    const lmb_vec3 up =
        stance->has_flat_feet ? lmb_quat_rotate(stance->facing, LMB_Y_AXIS) : lmb_stance_up(stance);
    for (int role = LMB_ROLE_FOOT + side;
         count > 0 && role <= LMB_ROLE_TOES + side && has(frames, role); role++) {
        lmb_vec3 vertical = LMB_VEC3_ZERO;
        for (int i = 0; i < count; i++) {
            vertical = lmb_vec3_add(vertical, lmb_direction_in(&poses[i]->roles[role], up));
        }
        lmb_quat frame = follow_parent(frames, role, LMB_Y_AXIS, vertical);
        const lmb_vec3 bone =
            role == LMB_ROLE_FOOT + side ? lmb_mean_bone(frames, role) : LMB_VEC3_ZERO;
        const float splay = lmb_twist_towards(frame, LMB_Y_AXIS, LMB_Z_AXIS, bone);
        if (fabsf(splay) < LMB_PI / 4 &&
            lmb_vec3_dot(bone, lmb_quat_rotate(frame, LMB_Z_AXIS)) > 0.35F) {
            frame = lmb_twist_by(frame, LMB_Y_AXIS, splay);
        }
        frames->of[role] = frame;
    }
    return count > 0;
}

/* A foot that is never flat is taken to be built like the other, or else like most feet. One that
 * has a neutral pose is left as it lies there. */
static void guess_foot(lmb_frames *frames, int side, bool is_other_level) {
    const int foot = LMB_ROLE_FOOT + side;
    const int other = LMB_ROLE_FOOT + LMB_RIGHT - side;
    const float pitch = lmb_radians(USUAL_FOOT_PITCH_DEGREES);
    lmb_vec3 standard = {0, -sinf(pitch), cosf(pitch)};
    if (is_other_level) {
        standard = lmb_vec3_normalize(
            lmb_quat_rotate(lmb_quat_inverse(frames->of[other]), lmb_mean_bone(frames, other)),
            standard);
        standard.x = -standard.x;
    }
    const bool goes_by_bone = has(frames, foot + 1) && !frames->stance->is_neutral;
    frames->of[foot] = follow_parent(frames, foot, standard,
                                     goes_by_bone ? lmb_mean_bone(frames, foot) : LMB_VEC3_ZERO);
    if (has(frames, foot + 1)) {
        frames->of[foot + 1] = follow_parent(frames, foot + 1, LMB_Z_AXIS, LMB_VEC3_ZERO);
    }
}

/* ---- Hands ---- */

/* The knuckles show how a hand lies. Without them it is taken to be in line with the forearm. */
static lmb_quat measure_palm(const lmb_frames *frames, int side, lmb_vec3 along) {
    const int hand = LMB_ROLE_HAND + side;
    const int index = LMB_ROLE_FINGER + side + LMB_FINGER_ROLES;
    int last = LMB_ROLE_FINGER + side + (LMB_FINGERS - 1) * LMB_FINGER_ROLES;
    while (last > index && !has(frames, last)) {
        last -= LMB_FINGER_ROLES;
    }
    if (!has(frames, index) || last == index) {
        return prefer_parents_axes(frames, hand, follow_parent(frames, hand, along, LMB_VEC3_ZERO),
                                   along, LMB_VEC3_ZERO);
    }
    const lmb_quat frame = follow_parent(frames, hand, along,
                                         lmb_vec3_add(lmb_mean_span(frames, hand, hand, index),
                                                      lmb_mean_span(frames, hand, hand, last)));
    return lmb_twist_by(
        frame, along,
        lmb_twist_towards(frame, along, LMB_Z_AXIS, lmb_mean_span(frames, hand, last, index)));
}

static void measure_hand(lmb_frames *frames, int side, lmb_vec3 along) {
    const int thumb = LMB_ROLE_FINGER + side;
    if (has(frames, LMB_ROLE_HAND + side)) {
        frames->of[LMB_ROLE_HAND + side] = measure_palm(frames, side, along);
    }
    const lmb_vec3 along_thumb = lmb_vec3_normalize((lmb_vec3){along.x, -0.4F, 0.8F}, along);
    for (int role = thumb; role < thumb + LMB_FINGERS * LMB_FINGER_ROLES; role++) {
        if (has(frames, role)) {
            const lmb_vec3 axis = role < thumb + LMB_FINGER_ROLES ? along_thumb : along;
            const lmb_vec3 bone = lmb_mean_bone(frames, role);
            const lmb_quat frame = follow_parent(frames, role, axis, bone);
            const bool is_first = (role - thumb) % LMB_FINGER_ROLES == 0;
            frames->of[role] =
                is_first ? frame : prefer_parents_axes(frames, role, frame, axis, bone);
        }
    }
}

void lmb_find_limb_frames(lmb_frames *frames) {
    bool is_level[2];
    for (int side = 0; side <= LMB_RIGHT; side += LMB_RIGHT) {
        const lmb_vec3 outwards = {side ? -1 : 1, 0, 0};
        measure_limb(frames, LMB_ROLE_THIGH + side, (lmb_vec3){0, -1, 0}, (lmb_vec3){0, 0, -1});
        measure_limb(frames, LMB_ROLE_UPPER_ARM + side, outwards, LMB_Z_AXIS);
        measure_hand(frames, side, outwards);
        is_level[side != 0] = level_foot(frames, side);
    }
    for (int side = 0; side < 2; side++) {
        if (!is_level[side]) {
            guess_foot(frames, side * LMB_RIGHT, is_level[!side]);
        }
    }
}

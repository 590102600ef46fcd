/* Riggers place the trunk's joints as they like, so the directions of these bones do not say how
 * the body stands. A neutral pose does. Without one it is estimated: across the body from the
 * thighs and the collarbones, and up it from the bones, corrected by how they lie whenever the
 * figure stands straight. */
#include "source/body/trunk_frames.h"

/* How far a bone of a standing figure may lean. More than this is taken for acting, and kept. */
static const float SPINE_LEAN_DEGREES = 10;
static const float NECK_LEAN_DEGREES = 30;
static const float USUAL_NECK_LEAN_DEGREES = 12;
static const float HEAD_LEAN_DEGREES = 6; /* of an axis that lies near the vertical */

static bool has(const lmb_frames *frames, int role) {
    return lmb_has_role(frames->stance->roles, role);
}

/* From 1 for a pose that stands straight to 0 for one that leans or crouches. */
static float uprightness(const lmb_stance *stance, const lmb_role_pose *pose) {
    const lmb_vec3 up = lmb_stance_up(stance);
    const lmb_vec3 legs = lmb_role_rise(pose, LMB_ROLE_FOOT, LMB_ROLE_THIGH);
    const lmb_vec3 trunk = lmb_role_rise(pose, LMB_ROLE_THIGH, LMB_ROLE_UPPER_ARM);
    return lmb_ramp(0.8F, 0.95F, lmb_vec3_dot(legs, up) / stance->leg_length) *
           lmb_ramp(0.95F, 0.99F, lmb_vec3_dot(lmb_vec3_normalize(trunk, LMB_VEC3_ZERO), up));
}

/* The vertical along a joint's axes while the figure stands. Its length is the trust in it, which
 * is whole once the figure stands for a tenth of the time. */
static lmb_vec3 standing_vertical(const lmb_frames *frames, int role) {
    lmb_vec3 sum = LMB_VEC3_ZERO;
    for (int i = 0; i < frames->pose_count; i++) {
        const lmb_role_pose *pose = &frames->poses[i];
        const lmb_vec3 up = lmb_direction_in(&pose->roles[role], lmb_stance_up(frames->stance));
        sum = lmb_vec3_add(sum, lmb_vec3_scale(up, uprightness(frames->stance, pose)));
    }
    return lmb_vec3_scale(sum, 1 / lmb_max(lmb_vec3_length(sum), 0.1F * (float)frames->pose_count));
}

/* The collarbones start from the chest itself, whereas the shoulders shrug. */
static int shoulder_role(const lmb_frames *frames) {
    const bool are_apart = has(frames, LMB_ROLE_COLLAR) &&
                           has(frames, LMB_ROLE_COLLAR + LMB_RIGHT) &&
                           lmb_vec3_length(lmb_role_across(frames->poses, LMB_ROLE_COLLAR)) >
                               0.02F * frames->stance->leg_length;
    return are_apart ? LMB_ROLE_COLLAR : LMB_ROLE_UPPER_ARM;
}

static lmb_vec3 find_left(const lmb_frames *frames, int role) {
    const int shoulder = shoulder_role(frames);
    const lmb_vec3 hips = lmb_mean_span(frames, role, LMB_ROLE_THIGH + LMB_RIGHT, LMB_ROLE_THIGH);
    const lmb_vec3 chest = lmb_mean_span(frames, role, shoulder + LMB_RIGHT, shoulder);
    const float share = role == LMB_ROLE_HIPS ? 0 : role < LMB_ROLE_CHEST ? 0.5F : 1;
    return lmb_snap_if_tidy(frames, lmb_vec3_lerp(hips, chest, share),
                            role == LMB_ROLE_HIPS ? 10 : 44);
}

/* Towards the next joint of the column that is far enough off to give a direction; or zero. The
 * pelvis is measured from between the thighs, since its own joint may be anywhere. */
static lmb_vec3 column_direction(const lmb_frames *frames, int role) {
    const bool is_hips = role == LMB_ROLE_HIPS;
    const float least = (is_hips ? 0.2F : 0.02F) * frames->stance->leg_length;
    for (int next = role + 1; next <= LMB_ROLE_HEAD; next++) {
        const int from = is_hips ? LMB_ROLE_THIGH : role;
        if (has(frames, next) &&
            lmb_vec3_length(lmb_role_span(frames->poses, from, next)) > least) {
            return lmb_vec3_add(
                lmb_mean_span(frames, role, from, next),
                lmb_mean_span(frames, role, is_hips ? from + LMB_RIGHT : from, next));
        }
    }
    return LMB_VEC3_ZERO;
}

/* Pitches a frame towards the vertical by at most an angle. As far as the vertical is unknown, it
 * is pitched back by `usual_degrees`. */
static lmb_quat stand_up(lmb_quat frame, lmb_vec3 vertical, float most_degrees,
                         float usual_degrees) {
    const float most = lmb_radians(most_degrees);
    const float seen =
        lmb_clamp(lmb_twist_towards(frame, LMB_X_AXIS, LMB_Y_AXIS, vertical), -most, most);
    return lmb_twist_by(frame, LMB_X_AXIS,
                        lmb_lerp(-lmb_radians(usual_degrees), seen, lmb_vec3_length(vertical)));
}

static lmb_quat frame_across(lmb_vec3 left, lmb_vec3 up) {
    return lmb_swing_onto(lmb_rotation_from_axes(left, up), LMB_X_AXIS, left);
}

/* The last joint of the column has no bone to go by, and starts from how the one below it lies. */
static lmb_quat estimate_top(const lmb_frames *frames, int role, lmb_vec3 vertical) {
    const int parent = lmb_role_parent(frames->stance->roles, role);
    lmb_vec3 up = lmb_vec3_add(
        lmb_mean_span(frames, role, LMB_ROLE_THIGH, LMB_ROLE_UPPER_ARM),
        lmb_mean_span(frames, role, LMB_ROLE_THIGH + LMB_RIGHT, LMB_ROLE_UPPER_ARM + LMB_RIGHT));
    if (parent >= 0) {
        up = lmb_quat_rotate(lmb_follow_frame(frames, role, parent, LMB_Y_AXIS, LMB_VEC3_ZERO),
                             LMB_Y_AXIS);
    }
    up = lmb_vec3_add(lmb_vec3_scale(up, 1 - lmb_vec3_length(vertical)), vertical);
    const lmb_quat frame = frame_across(find_left(frames, role), lmb_snap_if_tidy(frames, up, 50));
    return stand_up(frame, vertical, HEAD_LEAN_DEGREES, 0);
}

static lmb_quat estimate_column(const lmb_frames *frames, int role) {
    const lmb_vec3 vertical = standing_vertical(frames, role);
    const lmb_vec3 bone = column_direction(frames, role);
    if (lmb_vec3_length(bone) == 0) {
        return estimate_top(frames, role, vertical);
    }
    const bool is_neck = role >= LMB_ROLE_NECK;
    return stand_up(frame_across(find_left(frames, role), bone), vertical,
                    is_neck ? NECK_LEAN_DEGREES : SPINE_LEAN_DEGREES,
                    is_neck ? USUAL_NECK_LEAN_DEGREES : 0);
}

/* A collarbone is neutral where it lies on average. The two are made to agree, as if mirrored. */
static void estimate_collars(lmb_frames *frames) {
    const int chest = lmb_role_parent(frames->stance->roles, LMB_ROLE_COLLAR);
    lmb_vec3 bones[2] = {LMB_VEC3_ZERO, LMB_VEC3_ZERO};
    lmb_vec3 both = LMB_VEC3_ZERO;
    for (int side = 0; side < 2; side++) {
        const int role = LMB_ROLE_COLLAR + side * LMB_RIGHT;
        if (has(frames, role)) {
            frames->of[role] = lmb_follow_frame(frames, role, chest, LMB_X_AXIS, LMB_VEC3_ZERO);
            bones[side] = lmb_mean_bone(frames, role);
            const lmb_vec3 bone = lmb_quat_rotate(lmb_quat_inverse(frames->of[role]), bones[side]);
            both = lmb_vec3_add(both, (lmb_vec3){side ? -bone.x : bone.x, bone.y, bone.z});
        }
    }
    both = lmb_vec3_normalize(both, LMB_X_AXIS);
    for (int side = 0; side < 2; side++) {
        lmb_quat *frame = &frames->of[LMB_ROLE_COLLAR + side * LMB_RIGHT];
        *frame = lmb_swing_onto(*frame, (lmb_vec3){side ? -both.x : both.x, both.y, both.z},
                                bones[side]);
    }
}

bool lmb_find_trunk_frames(lmb_frames *frames) {
    const lmb_stance *stance = frames->stance;
    for (int role = 0; role < LMB_ROLE_COUNT; role++) {
        const bool is_collar = lmb_role_on_left(role) == LMB_ROLE_COLLAR;
        if (stance->is_neutral && (role <= LMB_ROLE_HEAD || is_collar)) {
            frames->of[role] = lmb_quat_mul(
                lmb_quat_inverse(stance->reference.roles[role].rotation), stance->facing);
        } else if (role <= LMB_ROLE_HEAD && has(frames, role)) {
            frames->of[role] = estimate_column(frames, role);
        }
    }
    if (stance->is_neutral) {
        return true;
    }
    estimate_collars(frames);
    return lmb_vec3_length(standing_vertical(frames, LMB_ROLE_HIPS)) > 0.25F;
}

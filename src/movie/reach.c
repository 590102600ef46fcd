#include "movie/reach.h"

#include "anim/joints.h"
#include "anim/legs.h"
#include "limber/body.h"
#include "limber/ik.h"
#include "model/model.h"
#include "movie/animate.h"

/* At full effort. */
#define LEAN_RADIANS 1.5F
#define TWIST_RADIANS 0.5F
#define CROUCH_DEPTH 0.58F /* as shares of a leg's length */
#define CROUCH_SETBACK 0.17F

#define SLANT_RADIANS 0.4F /* of a handle in the fist, towards the fingers */
#define WRIST_RADIANS 1.1F
#define CURL_RADIANS 1.25F /* at each knuckle */
#define CLOSING_SECONDS 0.2

enum {
    EFFORT_STEPS = 24
};

/* `part` is a role of the middle, or of the left side. -1 if the body lacks it. */
static int joint_of(const lmb_role *role, int part, int side) {
    return role->info.model->sections.body->roles.joints[part + side * LMB_RIGHT];
}

static lmb_vec3 position_of(const lmb_pose *pose, int joint) {
    const lmb_matrix model_from_joint = lmb_pose_joint_matrix(pose, joint);
    return lmb_matrix_column(&model_from_joint, 3);
}

static float rest_distance(const lmb_role *role, int one, int other) {
    const lmb_matrix *rest = role->asset->rest_joints;
    return lmb_vec3_distance(lmb_matrix_column(&rest[one], 3), lmb_matrix_column(&rest[other], 3));
}

int lmb_hand_side(const lmb_role *role, int joint) {
    const bool is_humanoid = lmb_model_body(role->info.model).kind == LMB_BODY_HUMANOID;
    for (int side = 0; is_humanoid && side < 2; side++) {
        const int hand = joint_of(role, LMB_ROLE_HAND, side);
        if (hand >= 0 && joint >= 0 &&
            (joint == hand || lmb_descends_from(&role->info.model->skeleton, joint, hand))) {
            return side;
        }
    }
    return -1;
}

int lmb_shoulder_joint(const lmb_role *role, int side) {
    return joint_of(role, LMB_ROLE_UPPER_ARM, side);
}

float lmb_arm_metres(const lmb_role *role) {
    const int hand = lmb_model_find_role(role->info.model, "right_hand");
    if (lmb_hand_side(role, hand) < 0) {
        return role->scale * lmb_box_longest_side(role->asset->bounds) / 3;
    }
    const int elbow = joint_of(role, LMB_ROLE_FOREARM, 1);
    return role->scale * (rest_distance(role, lmb_shoulder_joint(role, 1), elbow) +
                          rest_distance(role, elbow, hand));
}

/* In the standard pose, a hand points along X with its palm down and its thumb towards +Z. */
lmb_transform lmb_hold_in(const lmb_role *role, int joint) {
    const int side = lmb_hand_side(role, joint);
    lmb_transform hold = {.rotation = {0, 0, 0, 1}, .scale = {1, 1, 1}};
    if (side < 0 || joint != joint_of(role, LMB_ROLE_HAND, side)) {
        return hold;
    }
    const int knuckle = joint_of(role, LMB_ROLE_FINGER + 2 * LMB_FINGER_ROLES, side);
    const float palm_length =
        role->scale *
        (knuckle >= 0 ? rest_distance(role, joint, knuckle)
                      : 0.36F * rest_distance(role, joint, joint_of(role, LMB_ROLE_FOREARM, side)));
    const lmb_vec3 fist = {side == 0 ? 0.9F : -0.9F, -0.3F, 0};
    const lmb_quat joint_from_standard = role->info.model->sections.joint_frames[joint];
    hold.translation = lmb_quat_rotate(joint_from_standard, lmb_vec3_scale(fist, palm_length));
    const lmb_quat slant = lmb_quat_about_y(side == 0 ? SLANT_RADIANS : -SLANT_RADIANS);
    hold.rotation = lmb_quat_mul(lmb_quat_mul(joint_from_standard, slant),
                                 lmb_quat_from_axis_angle((lmb_vec3){1, 0, 0}, LMB_PI / 2));
    return hold;
}

/* ---- The body ---- */

/* A part of the left side stands for both. Those that do not hang from the hips are left alone. */
static void rotate_part(const lmb_role *role, lmb_pose *pose, int part, lmb_vec3 axis,
                        float radians) {
    const int hips = joint_of(role, LMB_ROLE_HIPS, 0);
    for (int side = 0; side < (part >= LMB_ROLE_THIGH ? 2 : 1); side++) {
        const int joint = joint_of(role, part, side);
        if (joint == hips ||
            (joint >= 0 && lmb_descends_from(&role->info.model->skeleton, joint, hips))) {
            lmb_rotate_in_model_space(pose, joint, axis, radians);
        }
    }
}

/* Rotates a joint so as to take a direction towards another, by no more than a limit. */
static void swing(lmb_pose *pose, int joint, lmb_vec3 from, lmb_vec3 to, float most_radians,
                  float weight) {
    const lmb_vec3 axis = lmb_vec3_cross(from, to);
    const float apart = atan2f(lmb_vec3_length(axis), lmb_vec3_dot(from, to));
    /* From straight opposite, any axis would do, so the rotation dies away there. */
    const float radians = lmb_min(lmb_min(apart, 2 * (LMB_PI - apart)), most_radians);
    lmb_rotate_in_model_space(pose, joint, axis, weight * radians);
}

/* Bows towards a target in model space, brings the shoulder round, and crouches for a low one. The
 * feet stay where they are. */
static void stoop(const lmb_role *role, lmb_pose *pose, int side, lmb_vec3 target, float effort) {
    static const struct {
        int part;
        float share; /* of the lean; what is below 0 hangs down or looks up again */
    } bends[] = {{LMB_ROLE_HIPS, 0.6F},   {LMB_ROLE_THIGH, -0.6F},     {LMB_ROLE_SPINE, 0.22F},
                 {LMB_ROLE_CHEST, 0.18F}, {LMB_ROLE_UPPER_ARM, -0.7F}, {LMB_ROLE_HEAD, -0.25F}};
    const float leg = lmb_model_body(role->info.model).leg_length;
    const lmb_vec3 way = lmb_vec3_sub(target, position_of(pose, joint_of(role, LMB_ROLE_HIPS, 0)));
    const lmb_vec3 ahead = lmb_vec3_normalize((lmb_vec3){way.x, 0, way.z}, (lmb_vec3){0, 0, 0});
    const float crouch = effort * lmb_clamp(0.15F - way.y / leg, 0, 1) * leg;
    lmb_foothold feet[2];
    for (int i = 0; i < 2; i++) {
        const int ankle = joint_of(role, LMB_ROLE_FOOT, i);
        feet[i] = (lmb_foothold){ankle, position_of(pose, ankle), LMB_UP, 0};
    }
    for (int i = 0; i < LMB_COUNT_OF(bends); i++) {
        rotate_part(role, pose, bends[i].part, lmb_vec3_cross(LMB_UP, ahead),
                    bends[i].share * effort * LEAN_RADIANS);
    }
    lmb_translate_pose(pose, lmb_vec3_add(lmb_vec3_scale(ahead, -CROUCH_SETBACK * crouch),
                                          lmb_vec3_scale(LMB_UP, -CROUCH_DEPTH * crouch)));
    lmb_translate_pose(pose, lmb_vec3_scale(LMB_UP, lmb_fit_legs(pose, feet, 2, 0, 0.1F * leg)));
    const int chest = joint_of(role, LMB_ROLE_CHEST, 0);
    if (chest >= 0) {
        const lmb_vec3 pivot = position_of(pose, chest);
        swing(pose, chest, lmb_vec3_sub(position_of(pose, lmb_shoulder_joint(role, side)), pivot),
              lmb_vec3_sub(target, pivot), TWIST_RADIANS, effort);
    }
}

/* ---- The arm ---- */

/* The fist's place in model space, whose Y is the direction of what it holds. */
static lmb_transform fist_of(const lmb_role *role, const lmb_pose *pose, int side) {
    const int hand = joint_of(role, LMB_ROLE_HAND, side);
    const lmb_matrix model_from_hand = lmb_pose_joint_matrix(pose, hand);
    lmb_transform fist = lmb_transform_from_matrix(&model_from_hand);
    const lmb_transform hold = lmb_hold_in(role, hand);
    const lmb_vec3 offset = lmb_quat_rotate(fist.rotation, hold.translation);
    fist.translation = lmb_vec3_add(fist.translation, lmb_vec3_scale(offset, 1 / role->scale));
    fist.rotation = lmb_quat_mul(fist.rotation, hold.rotation);
    return fist;
}

typedef struct arm {
    int side;
    lmb_ik_two_bone_desc ik;
    float length;
    float easy_length; /* from shoulder to wrist, past which it is slow to straighten */
} arm;

/* The elbow goes from where the clip has it to pointing down, back and out. */
static arm arm_of(const lmb_role *role, const lmb_pose *pose, int side, float weight) {
    arm self = {side, .ik = {.end = joint_of(role, LMB_ROLE_HAND, side),
                             .upper = joint_of(role, LMB_ROLE_UPPER_ARM, side),
                             .middle = joint_of(role, LMB_ROLE_FOREARM, side)}};
    const lmb_vec3 shoulder = position_of(pose, self.ik.upper);
    const lmb_vec3 elbow = lmb_vec3_sub(position_of(pose, self.ik.middle), shoulder);
    const lmb_vec3 wrist = lmb_vec3_sub(position_of(pose, self.ik.end), shoulder);
    self.length = lmb_vec3_length(elbow) + lmb_vec3_distance(elbow, wrist);
    self.easy_length = lmb_lerp(lmb_vec3_length(wrist), 0.94F * self.length, weight);
    const lmb_vec3 natural = lmb_quat_rotate(lmb_quat_about_y(role->facing_radians),
                                             (lmb_vec3){side == 0 ? 0.45F : -0.45F, -0.7F, -0.55F});
    const lmb_vec3 own = lmb_vec3_cross(lmb_vec3_cross(wrist, elbow), wrist);
    self.ik.pole = lmb_vec3_lerp(lmb_vec3_normalize(own, natural), natural, weight);
    return self;
}

/* Soft IK: an elbow snaps as its arm comes straight, so the wrist only nears the full length, as
 * 1 - exp(-x) does. */
static void move_fist(const lmb_role *role, lmb_pose *pose, arm limb, lmb_vec3 target) {
    const lmb_vec3 shoulder = position_of(pose, limb.ik.upper);
    const lmb_vec3 gap = lmb_vec3_sub(target, fist_of(role, pose, limb.side).translation);
    const lmb_vec3 way = lmb_vec3_sub(lmb_vec3_add(position_of(pose, limb.ik.end), gap), shoulder);
    const float wanted = lmb_vec3_length(way);
    const float spare = lmb_max(0.99F * limb.length - limb.easy_length, 1e-4F * limb.length);
    const float softened =
        limb.easy_length + spare * (1 - expf((limb.easy_length - wanted) / spare));
    limb.ik.target = lmb_vec3_add(
        shoulder, lmb_vec3_scale(way, wanted > limb.easy_length ? softened / wanted : 1));
    lmb_ik_two_bone(pose, &limb.ik, 1);
}

/* The fist goes straight to the target. The hand follows the forearm, which moves the fist, so the
 * arm is solved again with the hand's rotation kept. */
static void extend(const lmb_role *role, lmb_pose *pose, const lmb_role_state *state,
                   const lmb_reach *reach, float weight) {
    lmb_matrix model_from_world;
    lmb_matrix_invert(&state->world_from_model, &model_from_world);
    const lmb_vec3 target = lmb_matrix_point(&model_from_world, reach->target);
    if (reach->effort > 0) {
        stoop(role, pose, reach->side, target, weight * reach->effort);
    }
    const lmb_vec3 goal =
        lmb_vec3_lerp(fist_of(role, pose, reach->side).translation, target, weight);
    arm limb = arm_of(role, pose, reach->side, weight);
    move_fist(role, pose, limb, goal);
    move_fist(role, pose, limb, goal);
    swing(pose, limb.ik.end, lmb_quat_rotate(fist_of(role, pose, reach->side).rotation, LMB_UP),
          lmb_matrix_direction(&model_from_world, reach->axis), WRIST_RADIANS, weight);
    limb.ik.keep_end_rotation = true;
    move_fist(role, pose, limb, goal);
}

float lmb_plan_reach(const lmb_movie *movie, const lmb_role *role, lmb_reach *reach) {
    const float near = 0.02F * lmb_arm_metres(role);
    lmb_reach trial = *reach;
    float least = FLT_MAX;
    for (int step = 0; step <= EFFORT_STEPS && least > near; step++) {
        const lmb_role_state state = lmb_animate(movie, role, reach->peak_seconds, role->probe);
        trial.effort = (float)step / EFFORT_STEPS;
        extend(role, role->probe, &state, &trial, 1);
        const lmb_vec3 fist = fist_of(role, role->probe, reach->side).translation;
        const float miss =
            lmb_vec3_distance(lmb_matrix_point(&state.world_from_model, fist), reach->target);
        reach->effort = miss < least ? trial.effort : reach->effort;
        least = lmb_min(miss, least);
    }
    return least;
}

/* ---- The fingers ---- */

static void close_hand(const lmb_role *role, int side, float weight) {
    const lmb_model *model = role->info.model;
    for (int i = 0; i < LMB_FINGERS * LMB_FINGER_ROLES; i++) {
        const int joint = joint_of(role, LMB_ROLE_FINGER + i, side);
        if (joint < 0) {
            continue;
        }
        const bool is_thumb = i < LMB_FINGER_ROLES;
        const float inwards = side == 0 ? -1 : 1;
        const lmb_vec3 hinge =
            is_thumb ? (lmb_vec3){0.7F, -0.7F * inwards, 0} : (lmb_vec3){0, 0, inwards};
        const lmb_quat curl = lmb_quat_from_axis_angle(
            lmb_vec3_normalize(lmb_quat_rotate(model->sections.joint_frames[joint], hinge), LMB_UP),
            (is_thumb ? 0.4F : 1) * CURL_RADIANS);
        lmb_transform local = lmb_pose_joint(role->pose, joint);
        local.rotation =
            lmb_quat_slerp(local.rotation,
                           lmb_quat_mul(lmb_model_joint(model, joint).rest.rotation, curl), weight);
        lmb_pose_set_joint(role->pose, joint, &local);
    }
}

void lmb_apply_reaches(const lmb_role *role, const lmb_role_state *state, double seconds) {
    for (int i = 0; i < role->reach_count; i++) {
        const lmb_reach *reach = &role->reaches[i];
        if (seconds > reach->start_seconds && seconds < reach->end_seconds) {
            const double side =
                seconds < reach->peak_seconds ? reach->start_seconds : reach->end_seconds;
            const float weight =
                lmb_eased_share_of(fabs(seconds - side), fabs(reach->peak_seconds - side));
            extend(role, role->pose, state, reach, weight);
        }
    }
    for (int i = 0; i < role->grasp_count; i++) {
        const lmb_grasp *grasp = &role->grasps[i];
        const double inside = fmin(seconds - grasp->start_seconds, grasp->end_seconds - seconds);
        if (inside > -CLOSING_SECONDS) {
            close_hand(role, grasp->side,
                       lmb_eased_share_of(inside + CLOSING_SECONDS, CLOSING_SECONDS));
        }
    }
}

#include "movie/reach.h"

#include "anim/joints.h"
#include "anim/legs.h"
#include "limber/body.h"
#include "limber/ik.h"
#include "model/model.h"
#include "movie/animate.h"

/* At full effort. */
#define LEAN_RADIANS 1.25F
#define CROUCH_DEPTH 0.55F /* as shares of a leg's length */
#define CROUCH_SETBACK 0.2F

#define WRIST_RADIANS 1.3F
#define CURL_RADIANS 1.25F /* at each knuckle */
#define CLOSING_SECONDS 0.2

enum {
    EFFORT_STEPS = 24
};

static const lmb_vec3 UP = {0, 1, 0};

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
    hold.rotation = lmb_quat_mul(joint_from_standard,
                                 lmb_quat_from_axis_angle((lmb_vec3){1, 0, 0}, LMB_PI / 2));
    return hold;
}

/* ---- The body ---- */

/* Bows towards a target in model space, and crouches for a low one. The feet stay where they are.
 */
static void stoop(const lmb_role *role, lmb_pose *pose, lmb_vec3 target, float effort) {
    const float leg = lmb_model_body(role->info.model).leg_length;
    const int hips = joint_of(role, LMB_ROLE_HIPS, 0);
    const lmb_vec3 way = lmb_vec3_sub(target, position_of(pose, hips));
    const lmb_vec3 ahead = lmb_vec3_normalize((lmb_vec3){way.x, 0, way.z}, (lmb_vec3){0, 0, 0});
    const lmb_vec3 axis = lmb_vec3_cross(UP, ahead);
    const float lean = effort * LEAN_RADIANS;
    const float crouch = effort * lmb_clamp(0.15F - way.y / leg, 0, 1) * leg;

    lmb_foothold feet[2];
    for (int side = 0; side < 2; side++) {
        const int ankle = joint_of(role, LMB_ROLE_FOOT, side);
        feet[side] = (lmb_foothold){ankle, position_of(pose, ankle), UP, 0};
    }
    lmb_rotate_in_model_space(pose, hips, axis, 0.55F * lean);
    for (int side = 0; side < 2; side++) {
        const int thigh = joint_of(role, LMB_ROLE_THIGH, side);
        if (lmb_descends_from(&role->info.model->skeleton, thigh, hips)) {
            lmb_rotate_in_model_space(pose, thigh, axis, -0.55F * lean);
        }
    }
    for (int part = LMB_ROLE_SPINE; part <= LMB_ROLE_CHEST; part += LMB_SPINE_ROLES) {
        if (joint_of(role, part, 0) >= 0) {
            lmb_rotate_in_model_space(pose, joint_of(role, part, 0), axis, 0.225F * lean);
        }
    }
    lmb_translate_pose(pose, lmb_vec3_add(lmb_vec3_scale(ahead, -CROUCH_SETBACK * crouch),
                                          lmb_vec3_scale(UP, -CROUCH_DEPTH * crouch)));
    lmb_translate_pose(pose, lmb_vec3_scale(UP, lmb_fit_legs(pose, feet, 2, 0, 0.1F * leg)));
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

static void move_fist(const lmb_role *role, lmb_pose *pose, int side, lmb_vec3 target,
                      bool keeps_rotation) {
    const int hand = joint_of(role, LMB_ROLE_HAND, side);
    const lmb_vec3 gap = lmb_vec3_sub(target, fist_of(role, pose, side).translation);
    const lmb_ik_two_bone_desc arm = {.end = hand,
                                      .target = lmb_vec3_add(position_of(pose, hand), gap),
                                      .keep_end_rotation = keeps_rotation,
                                      .upper = joint_of(role, LMB_ROLE_UPPER_ARM, side),
                                      .middle = joint_of(role, LMB_ROLE_FOREARM, side)};
    lmb_ik_two_bone(pose, &arm, 1);
}

/* A handle lies in the fist as well one way as the other, so the wrist takes the nearer. */
static void bend_wrist(const lmb_role *role, lmb_pose *pose, int side, lmb_vec3 axis,
                       float weight) {
    const lmb_vec3 own = lmb_quat_rotate(fist_of(role, pose, side).rotation, UP);
    const lmb_vec3 pivot = lmb_vec3_cross(own, axis);
    const float apart = atan2f(lmb_vec3_length(pivot), lmb_vec3_dot(own, axis));
    const float radians = lmb_min(lmb_min(apart, LMB_PI - apart), WRIST_RADIANS);
    lmb_rotate_in_model_space(pose, joint_of(role, LMB_ROLE_HAND, side), pivot, weight * radians);
}

/* The fist goes straight to the target. The hand follows the forearm, which moves the fist, so the
 * arm is solved again with the hand's rotation kept. */
static void extend(const lmb_role *role, lmb_pose *pose, const lmb_role_state *state,
                   const lmb_reach *reach, float weight) {
    lmb_matrix model_from_world;
    lmb_matrix_invert(&state->world_from_model, &model_from_world);
    const lmb_vec3 target = lmb_matrix_point(&model_from_world, reach->target);
    if (reach->effort > 0) {
        stoop(role, pose, target, weight * reach->effort);
    }
    const lmb_vec3 goal =
        lmb_vec3_lerp(fist_of(role, pose, reach->side).translation, target, weight);
    move_fist(role, pose, reach->side, goal, false);
    move_fist(role, pose, reach->side, goal, false);
    bend_wrist(role, pose, reach->side, lmb_matrix_direction(&model_from_world, reach->axis),
               weight);
    move_fist(role, pose, reach->side, goal, true);
}

float lmb_plan_reach(const lmb_movie *movie, const lmb_role *role, lmb_reach *reach) {
    const float near = 0.005F * role->scale * lmb_model_body(role->info.model).leg_length;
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
            lmb_vec3_normalize(lmb_quat_rotate(model->sections.joint_frames[joint], hinge), UP),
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

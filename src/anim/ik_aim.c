/* Aim IK. The shortest arc to a target that is above and aside would roll a head over. So it goes
 * as a neck does: a yaw about the model's Y, and a pitch. */
#include "anim/joints.h"
#include "anim/limb.h"
#include "limber/blend.h"

/* Within this sine of straight up or down, a direction has less and less of a heading. */
static const float STEEP_SINE = 0.25F;

/* From this far round, a limited aim lets go, until it is at ease with the target straight behind.
 * Otherwise it would snap from one shoulder to the other. */
static const float LETTING_GO_RADIANS = 2.2F;

static lmb_vec3 axis_to_aim(const lmb_skeleton *skeleton, const lmb_ik_aim_desc *desc) {
    if (!lmb_vec3_is_zero(desc->axis)) {
        return desc->axis;
    }
    const lmb_matrix rest = lmb_ancestor_from_joint(skeleton, skeleton->rest, -1, desc->joint);
    lmb_matrix joint_from_model;
    lmb_matrix_invert(&rest, &joint_from_model);
    return lmb_matrix_direction(&joint_from_model, LMB_FORWARD);
}

static lmb_vec3 slerp_direction(lmb_vec3 from, lmb_vec3 to, float share) {
    return lmb_quat_rotate(lmb_quat_slerp(LMB_QUAT_IDENTITY, lmb_quat_between(from, to), share),
                           from);
}

/* The way to the target, or the nearest that is within the limit of the way that the joint faced.
 */
static lmb_vec3 limit_sight(lmb_vec3 sight, lmb_vec3 faced, float max_radians) {
    const float angle = lmb_quat_angle(LMB_QUAT_IDENTITY, lmb_quat_between(faced, sight));
    if (!(max_radians > 0) || angle <= max_radians) {
        return sight;
    }
    const float start = lmb_max(LETTING_GO_RADIANS, max_radians);
    const float hold =
        angle > start ? lmb_ease(LMB_EASE_SMOOTH, (LMB_PI - angle) / (LMB_PI - start)) : 1;
    return slerp_direction(faced, sight, hold * max_radians / angle);
}

/* The yaw from one unit direction to another. */
static float yaw_between(lmb_vec3 from, lmb_vec3 to) {
    const float level = lmb_min(hypotf(from.x, from.z), hypotf(to.x, to.z));
    return atan2f(from.z * to.x - from.x * to.z, from.x * to.x + from.z * to.z) *
           lmb_ease(LMB_EASE_SMOOTH, level / STEEP_SINE);
}

static lmb_vec3 yawed(lmb_vec3 direction, float radians) {
    return lmb_quat_rotate(lmb_quat_from_axis_angle(LMB_UP, radians), direction);
}

/* A share of the yaw from one direction to another, and of the pitch that is left after it. */
static lmb_vec3 part_of_way(lmb_vec3 from, lmb_vec3 to, float share) {
    const float yaw = yaw_between(from, to);
    return share < 1 ? yawed(slerp_direction(from, yawed(to, -yaw), share), yaw * share) : to;
}

static lmb_vec3 facing_of(const lmb_matrix *model_from_joint, lmb_vec3 axis) {
    return lmb_vec3_normalize(lmb_matrix_direction(model_from_joint, axis), LMB_VEC3_ZERO);
}

bool lmb_ik_aim(lmb_pose *pose, const lmb_ik_aim_desc *desc, float weight) {
    lmb_limb limb = {.pose = pose, .count = desc && desc->joint_count ? desc->joint_count : 1};
    if (!desc || !lmb_vec3_is_finite(desc->target) || !lmb_vec3_is_finite(desc->axis) ||
        limb.count > LMB_MAX_IK_JOINTS || !lmb_limb_list(&limb, desc->joint, limb.count)) {
        return false;
    }
    const lmb_vec3 axis = axis_to_aim(pose->skeleton, desc);
    lmb_matrix eye = lmb_pose_joint_matrix(pose, desc->joint);
    const lmb_vec3 faced = facing_of(&eye, axis);
    if (!lmb_limb_begin(&limb, weight) || lmb_vec3_is_zero(faced)) {
        return true;
    }
    for (int i = 0; i < limb.count; i++) {
        /* Each joint moves the eye, and with it the way to the target. */
        eye = lmb_pose_joint_matrix(pose, desc->joint);
        const lmb_vec3 facing = facing_of(&eye, axis);
        const lmb_vec3 sight =
            lmb_vec3_normalize(lmb_vec3_sub(desc->target, lmb_matrix_column(&eye, 3)), faced);
        const lmb_vec3 wanted =
            part_of_way(faced, limit_sight(sight, faced, desc->max_radians), weight);
        const float share = 1 / (float)(limb.count - i);
        lmb_rotate_in_model_space(pose, limb.joints[i], LMB_UP,
                                  yaw_between(facing, wanted) * share);
        const lmb_matrix base_from_eye = lmb_limb_matrix(&limb, desc->joint);
        lmb_limb_swing(
            &limb, limb.joints[i], lmb_matrix_direction(&base_from_eye, axis),
            lmb_matrix_direction(&limb.base_from_model, part_of_way(facing, wanted, share)));
    }
    return true;
}

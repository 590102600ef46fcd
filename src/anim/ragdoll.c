#include "limber/ragdoll.h"

#include "anim/joints.h"
#include "anim/movement.h"
#include "anim/pose.h"
#include "base/maths.h"

static lmb_transform joint_in_world(const lmb_pose *pose, const lmb_matrix *world_from_model,
                                    int joint) {
    const lmb_matrix model_from_joint = lmb_pose_joint_matrix(pose, joint);
    const lmb_matrix world_from_joint = lmb_matrix_mul(world_from_model, &model_from_joint);
    return lmb_transform_from_matrix(&world_from_joint);
}

/* The axis of a rotation, times its angle the shorter way round: twice its logarithm. */
static lmb_vec3 rotation_vector(lmb_quat rotation) {
    const lmb_vec3 axis =
        lmb_vec3_normalize((lmb_vec3){rotation.x, rotation.y, rotation.z}, (lmb_vec3){0, 0, 0});
    return lmb_vec3_scale(axis, copysignf(lmb_quat_angle(LMB_QUAT_IDENTITY, rotation), rotation.w));
}

bool lmb_ragdoll_from_poses(lmb_placed_pose before, lmb_placed_pose now, float seconds,
                            lmb_rigid_body *bodies, int count) {
    bool is_valid = lmb_poses_match(before.pose, now.pose) && bodies && seconds > 0 &&
                    isfinite(1 / seconds) && lmb_movement_is_finite(before.place) &&
                    lmb_movement_is_finite(now.place);
    for (int i = 0; is_valid && i < count; i++) {
        is_valid = lmb_pose_has_joint(now.pose, bodies[i].joint);
    }
    const lmb_matrix places[2] = {lmb_matrix_from_movement(before.place),
                                  lmb_matrix_from_movement(now.place)};
    for (int i = 0; is_valid && i < count; i++) {
        const lmb_transform from = joint_in_world(before.pose, &places[0], bodies[i].joint);
        const lmb_transform to = joint_in_world(now.pose, &places[1], bodies[i].joint);
        const lmb_quat change = lmb_quat_mul(to.rotation, lmb_quat_inverse(from.rotation));
        bodies[i] = (lmb_rigid_body){
            bodies[i].joint, to.translation, to.rotation,
            lmb_vec3_scale(lmb_vec3_sub(to.translation, from.translation), 1 / seconds),
            lmb_vec3_scale(rotation_vector(change), 1 / seconds)};
    }
    return is_valid;
}

static bool has_body_above(const lmb_skeleton *skeleton, const lmb_rigid_body *bodies, int index) {
    bool has_one = false;
    for (int i = index - 1; i >= 0 && !has_one; i--) {
        has_one = lmb_descends_from(skeleton, bodies[index].joint, bodies[i].joint);
    }
    return has_one;
}

/* The change is found in the world and carried to the parent's space, which holds under a mirror.
 */
static void follow_body(const lmb_rigid_body *body, bool moves, const lmb_matrix *world_from_model,
                        lmb_pose *pose) {
    const lmb_matrix model_from_parent =
        lmb_pose_joint_matrix(pose, pose->skeleton->parents[body->joint]);
    const lmb_matrix world_from_parent = lmb_matrix_mul(world_from_model, &model_from_parent);
    lmb_matrix parent_from_world;
    if (!lmb_matrix_invert(&world_from_parent, &parent_from_world)) {
        return;
    }
    const lmb_quat now = joint_in_world(pose, world_from_model, body->joint).rotation;
    const lmb_vec3 change =
        rotation_vector(lmb_quat_mul(lmb_quat_normalize(body->rotation), lmb_quat_inverse(now)));
    lmb_transform local = lmb_read_joint(pose->rows, body->joint);
    local.rotation = lmb_quat_mul(
        lmb_rotation_in_space(&parent_from_world, change, lmb_vec3_length(change)), local.rotation);
    local.translation =
        moves ? lmb_matrix_point(&parent_from_world, body->position) : local.translation;
    lmb_pose_set_joint(pose, body->joint, &local);
}

bool lmb_ragdoll_to_pose(const lmb_rigid_body *bodies, int count, lmb_movement place,
                         lmb_pose *pose) {
    bool is_valid = pose && bodies && lmb_movement_is_finite(place);
    for (int i = 0; is_valid && i < count; i++) {
        const lmb_rigid_body *body = &bodies[i];
        is_valid = lmb_pose_has_joint(pose, body->joint) &&
                   (i == 0 || body->joint > bodies[i - 1].joint) &&
                   isfinite(lmb_vec3_dot(body->position, body->position) +
                            lmb_quat_dot(body->rotation, body->rotation));
    }
    const lmb_matrix world_from_model = lmb_matrix_from_movement(place);
    for (int i = 0; is_valid && i < count; i++) {
        follow_body(&bodies[i], !has_body_above(pose->skeleton, bodies, i), &world_from_model,
                    pose);
    }
    return is_valid;
}

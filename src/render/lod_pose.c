#include "render/lod_pose.h"

#include "base/maths.h"
#include "limber/skin.h"
#include "skin/poser.h"

#define MOST_RADIANS 1.0F /* more would pinch the skin, and hide its shape */

enum {
    SAMPLES = 8 /* of each clip */
};

/* Raises each joint's angle to how far the pose has it from rest. */
static void widen_angles(const lmb_poser *poser, int joint_count, float *radians) {
    for (int joint = 0; joint < joint_count; joint++) {
        const lmb_quat rest = lmb_model_joint(poser->model, joint).rest.rotation;
        const lmb_quat now = lmb_pose_joint(poser->pose, joint).rotation;
        radians[joint] = lmb_max(radians[joint], lmb_quat_angle(rest, now));
    }
}

static void bend_joints(const lmb_poser *poser, float *radians) {
    const lmb_model_info info = lmb_model_describe(poser->model);
    for (int i = 0; i < info.clip_count * SAMPLES; i++) {
        const lmb_clip *clip = lmb_model_clip(poser->model, i / SAMPLES);
        const float seconds =
            lmb_clip_describe(clip).seconds * (float)(i % SAMPLES) / (SAMPLES - 1);
        lmb_pose_sample(poser->pose, clip, seconds, LMB_WRAP_CLAMP);
        widen_angles(poser, info.joint_count, radians);
    }
    /* Bones mostly lie along one of their joint's axes, and this is askew to all three. */
    const lmb_vec3 axis = {0.57735F, 0.57735F, 0.57735F};
    for (int joint = 0; joint < info.joint_count; joint++) {
        lmb_transform local = lmb_model_joint(poser->model, joint).rest;
        const lmb_quat bend = lmb_quat_from_axis_angle(axis, lmb_min(radians[joint], MOST_RADIANS));
        local.rotation = lmb_quat_mul(local.rotation, bend);
        lmb_pose_set_joint(poser->pose, joint, &local);
    }
}

bool lmb_lod_pose_positions(const lmb_model *model, lmb_vec3 *positions, lmb_arena *scratch) {
    lmb_poser poser;
    const bool has_poser = lmb_poser_init(&poser, model, scratch);
    float *radians = LMB_NEW(scratch, float, lmb_model_describe(model).joint_count);
    if (has_poser && radians) {
        bend_joints(&poser, radians);
        lmb_pose_joint_matrices(poser.pose, poser.model_from_joint);
        lmb_skin_matrices(model, poser.model_from_joint, poser.model_from_mesh);
        lmb_skin(model,
                 &(lmb_skin_desc){.matrices = poser.model_from_mesh, .positions = &positions->x});
    }
    lmb_poser_release(&poser);
    return has_poser && radians;
}

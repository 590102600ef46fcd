#include "scene/facing.h"

#include "base/maths.h"
#include "model/model.h"

static const float NEAR_RADIANS = 0.5F; /* hips stand at an angle to the way that a figure acts */

static lmb_quat rotation_of_role(const lmb_model *model, const lmb_matrix *model_from_joint,
                                 int role, lmb_quat otherwise) {
    const lmb_sections *sections = &model->sections;
    const int joint = sections->counts.joint_frames > 0 ? sections->body->roles.joints[role] : -1;
    return joint < 0 ? otherwise
                     : lmb_quat_mul(lmb_transform_from_matrix(&model_from_joint[joint]).rotation,
                                    sections->joint_frames[joint]);
}

/* The left stays level when a figure bows or lies down, which its front does not. */
void lmb_facing_add(lmb_facing *facing, const lmb_model *model,
                    const lmb_matrix *model_from_joint) {
    const lmb_sections *sections = &model->sections;
    const lmb_quat stage =
        sections->counts.body > 0 ? sections->body->model_from_stage : LMB_QUAT_IDENTITY;
    const lmb_quat hips = rotation_of_role(model, model_from_joint, LMB_ROLE_HIPS, stage);
    const lmb_quat head = rotation_of_role(model, model_from_joint, LMB_ROLE_HEAD, hips);
    const lmb_vec3 x_axis = {1, 0, 0};
    lmb_vec3 left =
        lmb_vec3_lerp(lmb_quat_rotate(hips, x_axis), lmb_quat_rotate(head, x_axis), 0.5F);
    left.y = 0;
    facing->first = facing->count++ == 0 ? left : facing->first;
    facing->sum = lmb_vec3_add(facing->sum, left);
}

float lmb_facing_radians(const lmb_facing *facing) {
    const bool agree = lmb_vec3_length(facing->sum) > 0.5F * (float)facing->count;
    const lmb_vec3 left =
        lmb_vec3_normalize(agree ? facing->sum : facing->first, (lmb_vec3){1, 0, 0});
    const float radians = atan2f(-left.z, left.x);
    const float quarter = LMB_PI / 2 * roundf(radians / (LMB_PI / 2));
    return fabsf(radians - quarter) < NEAR_RADIANS ? quarter : radians;
}

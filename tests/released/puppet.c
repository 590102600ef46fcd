#include "puppet.h"

lmb_model *load_stored_puppet(void) {
    lmb_error error = {0};
    lmb_model *model = lmb_model_load(STORED("puppet.limber"), NULL, &error);
    assert_string_equal(error.message, "");
    return model;
}

lmb_vec3 position_in(const lmb_model *model, const lmb_pose *pose, const char *joint) {
    const int index = lmb_model_find_joint(model, joint);
    assert_true(index >= 0);
    const lmb_matrix model_from_joint = lmb_pose_joint_matrix(pose, index);
    return lmb_matrix_column(&model_from_joint, 3);
}

lmb_vec3 position_at(const lmb_model *model, const lmb_clip *clip, float seconds,
                     const char *joint) {
    lmb_pose *pose = lmb_pose_create(model, NULL, NULL);
    assert_true(lmb_pose_sample(pose, clip, seconds, LMB_WRAP_CLAMP));
    const lmb_vec3 position = position_in(model, pose, joint);
    lmb_pose_destroy(pose);
    return position;
}

lmb_vec3 raised_hand(float side, float degrees) {
    return vec3(side * (0.2F + 0.6F * cosf(RADIANS(degrees))), 1.5F + 0.6F * sinf(RADIANS(degrees)),
                0);
}

lmb_vec3 bowed_head(float degrees) {
    return vec3(0, 1.6F + 0.2F * cosf(RADIANS(degrees)), 0.2F * sinf(RADIANS(degrees)));
}

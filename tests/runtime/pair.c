#include "runtime/pair.h"

#include "anim/sample_joint.h"
#include "model/model.h"

pair pair_of(lmb_model *body, lmb_model *library) {
    lmb_error error = {0};
    lmb_retargeting *moves = lmb_retargeting_create(body, library, NULL, &error);
    assert_string_equal(error.message, "");
    return (pair){body, library, moves, posed_make(body)};
}

void release_pair(pair *both) {
    posed_release(&both->playing);
    lmb_retargeting_destroy(both->moves);
    lmb_model_destroy(both->body);
    lmb_model_destroy(both->library);
}

void play(const pair *both, const char *clip, float seconds) {
    assert_true(lmb_pose_sample(both->playing.pose, lmb_retargeting_find_clip(both->moves, clip),
                                seconds, LMB_WRAP_CLAMP));
    assert_true(lmb_pose_joint_matrices(both->playing.pose, both->playing.joints));
}

lmb_vec3 role_position(const pair *both, const char *role) {
    const int joint = lmb_model_find_role(both->body, role);
    assert_true(joint >= 0);
    return lmb_matrix_column(&both->playing.joints[joint], 3);
}

lmb_quat from_standard(const posed *figure, int joint) {
    const lmb_model *model = figure->model;
    assert_true(joint >= 0);
    return lmb_quat_mul(lmb_quat_inverse(model->sections.body->model_from_stage),
                        lmb_quat_mul(lmb_transform_from_matrix(&figure->joints[joint]).rotation,
                                     model->sections.joint_frames[joint]));
}

posed play_both(const pair *both, const char *clip, float seconds) {
    posed given = posed_make(both->library);
    assert_true(lmb_pose_sample(given.pose, lmb_model_find_clip(both->library, clip), seconds,
                                LMB_WRAP_CLAMP));
    assert_true(lmb_pose_joint_matrices(given.pose, given.joints));
    play(both, clip, seconds);
    return given;
}

lmb_quat role_rotation(const posed *figure, const char *role) {
    return from_standard(figure, lmb_model_find_role(figure->model, role));
}

void expect_single_joints(const pair *both, const char *name, float seconds) {
    const lmb_clip *clip = lmb_retargeting_find_clip(both->moves, name);
    play(both, name, seconds);
    for (int joint = 0; joint < both->playing.info.joint_count; joint++) {
        lmb_transform single = lmb_model_joint(both->body, joint).rest;
        lmb_sample_joint(clip, joint, lmb_animated_channels(clip, joint), seconds, &single);
        const lmb_transform whole = lmb_pose_joint(both->playing.pose, joint);
        assert_vec3_near(single.translation, whole.translation, 1e-5);
        assert_near(lmb_quat_angle(single.rotation, whole.rotation), 0, 1e-5);
        lmb_transform turned = LMB_TRANSFORM_IDENTITY;
        lmb_sample_joint(clip, joint, 1U << LMB_CHANNEL_ROTATION, seconds, &turned);
        assert_vec3_near(turned.translation, LMB_VEC3_ZERO, 0);
    }
}

bool retarget_onto_itself(void *model, const lmb_allocator *allocator, lmb_error *error) {
    lmb_retargeting *moves = lmb_retargeting_create(model, model, allocator, error);
    const bool is_made = moves != NULL;
    lmb_retargeting_destroy(moves);
    return is_made;
}

#include "runtime/rod.h"

#include "anim/pose.h"

#include <stdio.h>

lmb_source make_rod_source(int joint_count) {
    lmb_source source = lmb_source_make("rod", NULL, NULL);
    for (int i = 0; i < joint_count; i++) {
        char name[16];
        const int length = snprintf(name, sizeof name, "%d", i);
        lmb_source_joint *joint =
            lmb_source_add_joint(&source, lmb_arena_string(&source.arena, name, (size_t)length));
        joint->parent = i - 1;
        joint->rest.translation.x = i > 0 ? 1 : 0;
    }
    return source;
}

lmb_model *make_rod(int joint_count) {
    lmb_source source = make_rod_source(joint_count);
    return cook_and_release(&source);
}

lmb_model *cook_and_release(lmb_source *source) {
    lmb_model *model = cook_rig(source, 1e-5F);
    lmb_source_release(source);
    return model;
}

void set_translation(lmb_pose *pose, int joint, lmb_vec3 translation) {
    lmb_transform local = lmb_pose_joint(pose, joint);
    local.translation = translation;
    assert_true(lmb_pose_set_joint(pose, joint, &local));
}

void set_rotation(lmb_pose *pose, int joint, lmb_vec3 axis, float radians) {
    lmb_transform local = lmb_pose_joint(pose, joint);
    local.rotation = lmb_quat_from_axis_angle(axis, radians);
    assert_true(lmb_pose_set_joint(pose, joint, &local));
}

void set_scale(lmb_pose *pose, int joint, lmb_vec3 scale) {
    lmb_transform local = lmb_pose_joint(pose, joint);
    local.scale = scale;
    assert_true(lmb_pose_set_joint(pose, joint, &local));
}

void assert_same_bits(const lmb_pose *pose, const lmb_pose *other) {
    assert_memory_equal(pose->rows, other->rows,
                        (size_t)pose->skeleton->row_count * sizeof(lmb_row));
}

void hold(lmb_source *source, lmb_source_clip *clip, int target, lmb_channel channel,
          const float *value) {
    add_keys(source, clip, target,
             (lmb_curve){channel, LMB_INTERPOLATION_LINEAR, 1, &(float){0}, value});
}

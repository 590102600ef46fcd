/* Single joints and channels are read by other code than a whole pose, and must agree with it. */
#include "anim/creature.h"
#include "anim/sample_joint.h"
#include "model/model.h"
#include "runtime/furnished.h"
#include "runtime/rig.h"

static void check_joint(const lmb_clip *clip, int joint, float seconds, lmb_transform rest,
                        lmb_transform whole) {
    const unsigned animated = lmb_animated_channels(clip, joint);
    for (lmb_channel channel = LMB_CHANNEL_TRANSLATION; channel <= LMB_CHANNEL_SCALE; channel++) {
        lmb_transform single = rest;
        lmb_sample_joint(clip, joint, animated & 1U << channel, seconds, &single);
        assert_vec3_near(single.translation,
                         (channel == LMB_CHANNEL_TRANSLATION ? whole : rest).translation, 2e-5);
        assert_near(lmb_quat_angle(single.rotation,
                                   (channel == LMB_CHANNEL_ROTATION ? whole : rest).rotation),
                    0, 2e-4);
        assert_vec3_near(single.scale, (channel == LMB_CHANNEL_SCALE ? whole : rest).scale, 2e-5);
    }
    lmb_vector_track track;
    if (lmb_find_translation_track(clip, joint, &track)) {
        assert_vec3_near(lmb_sample_vector_track(clip, &track, seconds), whole.translation, 2e-5);
    }
}

static void check_clip(const lmb_model *model, const lmb_clip *clip) {
    for (int step = 0; step <= 7; step++) {
        const float seconds = lmb_clip_describe(clip).seconds * (float)step / 7;
        lmb_pose *pose = sampled(model, clip, seconds);
        for (int joint = 0; joint < model->skeleton.joint_count; joint++) {
            check_joint(clip, joint, seconds, lmb_model_joint(model, joint).rest,
                        lmb_pose_joint(pose, joint));
        }
        lmb_pose_destroy(pose);
    }
}

static void frames_and_keys_give_each_channel_alone(void **state) {
    (void)state;
    lmb_source source = make_rig((rig_desc){.seed = 3, .joint_count = 21, .is_stretched = true});
    add_motion(&source, (motion_desc){1, 31, 30, LMB_INTERPOLATION_LINEAR, 0.05F});
    add_motion(&source, (motion_desc){2, 5, 4, LMB_INTERPOLATION_LINEAR, 1.2F});
    add_motion(&source, (motion_desc){3, 5, 0, LMB_INTERPOLATION_STEP, 0.5F});
    lmb_model *model = cook_rig(&source, 0);
    lmb_binding *binding = lmb_binding_create(model, model, NULL, NULL);
    for (int i = 0; i < source.clip_count; i++) {
        check_clip(model, lmb_model_clip(model, i));
        check_clip(model, lmb_binding_clip(binding, i));
    }
    lmb_binding_destroy(binding);
    lmb_model_destroy(model);
    lmb_source_release(&source);
}

static void mirrored_and_retargeted_clips_do_too(void **state) {
    const lmb_model *model = *state;
    lmb_retargeting *moves = lmb_retargeting_create(model, model, NULL, NULL);
    const lmb_clip *clips[] = {lmb_model_find_clip(model, "walk"),
                               lmb_retargeting_find_clip(moves, "walk")};
    for (int i = 0; i < LMB_COUNT_OF(clips); i++) {
        check_clip(model, clips[i]);
        check_clip(model, lmb_clip_mirrored(clips[i]));
        assert_int_equal(lmb_animated_channels(clips[i], lmb_model_find_joint(model, "Tail")), 0);
        assert_int_equal(lmb_animated_channels(clips[i], 0),
                         1U << LMB_CHANNEL_TRANSLATION | 1U << LMB_CHANNEL_ROTATION);
        /* The walk holds the first morph, which a mirror gives to the second. */
        const int morphs = lmb_first_morph_row(&model->skeleton);
        assert_int_equal(lmb_animated_lanes(clips[i], morphs), 1);
        assert_int_equal(lmb_animated_lanes(lmb_clip_mirrored(clips[i]), morphs) & ~1U, 2);
    }
    lmb_retargeting_destroy(moves);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(frames_and_keys_give_each_channel_alone),
        cmocka_unit_test(mirrored_and_retargeted_clips_do_too),
    };
    return cmocka_run_group_tests(tests, furnish, destroy_model);
}

/* Single joints and channels are read by other code than a whole pose, and must agree with it. */
#include "anim/creature.h"
#include "anim/sample_joint.h"
#include "model/model.h"
#include "runtime/furnished.h"
#include "runtime/rod.h"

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
    (void)state;
    lmb_model *model = make_furnished();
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
    lmb_model_destroy(model);
}

/* Joint 0 turns, so that the others lie in its bundle. Three are held a milliradian from rest, and
 * one is held at rest, as is the translation of another. */
static void a_held_rotation_is_animated_if_it_is_off_rest_and_is_tracked_anyway(void **state) {
    (void)state;
    const lmb_vec3 axes[] = {LMB_X_AXIS, LMB_Y_AXIS, LMB_Z_AXIS};
    test_random random = {5};
    lmb_source source = make_rod_source(LMB_ROW_LANES);
    for (int i = 0; i < source.joint_count; i++) {
        source.joints[i].rest.rotation = random_quat(&random);
    }
    lmb_source_clip *clip = lmb_source_add_clip(&source, "hold");
    for (int i = 0; i < 5; i++) {
        const float radians = i == 0 ? 1 : i < 4 ? 1e-3F : 0;
        const lmb_quat held = lmb_quat_mul(source.joints[i].rest.rotation,
                                           lmb_quat_from_axis_angle(axes[i % 3], radians));
        hold(&source, clip, i, LMB_CHANNEL_ROTATION, &held.x);
    }
    hold(&source, clip, 5, LMB_CHANNEL_TRANSLATION, &source.joints[5].rest.translation.x);
    lmb_model *model = cook_rig(&source, 2e-3F);
    lmb_binding *binding = lmb_binding_create(model, model, NULL, NULL);
    const lmb_clip *own = lmb_model_clip(model, 0);
    assert_int_equal(lmb_animated_lanes(own, LMB_ROTATION_ROW), 0x0F);
    assert_int_equal(lmb_tracked_lanes(own, LMB_ROTATION_ROW), 0x1F);
    assert_int_equal(lmb_tracked_lanes(lmb_binding_clip(binding, 0), LMB_ROTATION_ROW), 0x1F);
    assert_int_equal(lmb_tracked_lanes(own, LMB_TRANSLATION_ROW), 0);
    lmb_binding_destroy(binding);
    lmb_model_destroy(model);
    lmb_source_release(&source);
}

/* Steps stay keys. Joint 2 moves in steps, and joint 1 moves in frames but is scaled in steps. */
static void a_translation_has_a_track_only_if_it_lies_in_the_clips_own_frames(void **state) {
    (void)state;
    static const float times[] = {0, 0.37F, 1};
    static const float values[] = {1, 1, 1, 1.37F, 1, 1, 2, 1, 1};
    lmb_source source = make_rod_source(17);
    lmb_source_clip *clip = lmb_source_add_clip(&source, "move");
    clip->seconds = 1;
    clip->between_keys = true;
    add_keys(&source, clip, 1,
             (lmb_curve){LMB_CHANNEL_TRANSLATION, LMB_INTERPOLATION_LINEAR, 3, times, values});
    add_keys(&source, clip, 1,
             (lmb_curve){LMB_CHANNEL_SCALE, LMB_INTERPOLATION_STEP, 3, times, values});
    add_keys(&source, clip, 2,
             (lmb_curve){LMB_CHANNEL_TRANSLATION, LMB_INTERPOLATION_STEP, 3, times, values});
    lmb_model *model = cook_rig(&source, 1e-3F);
    const lmb_clip *own = lmb_model_clip(model, 0);
    assert_int_equal(lmb_animated_lanes(own, LMB_SCALE_ROW), 1U << 1);
    lmb_vector_track track;
    assert_false(lmb_find_translation_track(own, 2, &track));
    assert_false(lmb_find_translation_track(own, 16, &track));
    assert_false(lmb_find_translation_track(lmb_clip_mirrored(own), 1, &track));
    assert_true(lmb_find_translation_track(own, 1, &track));
    assert_vec3_near(lmb_sample_vector_track(own, &track, 0.25F), vec3(1.25F, 1, 1), 1e-3);
    check_clip(model, own);
    lmb_model_destroy(model);
    lmb_source_release(&source);
}

/* To a hundredth of a degree. Each round turns about another axis, in another lane. */
static void frames_a_quarter_turn_apart_are_joined_at_an_even_speed(void **state) {
    (void)state;
    const lmb_vec3 axes[] = {LMB_X_AXIS, LMB_Y_AXIS, LMB_Z_AXIS};
    for (int joint = 0; joint < LMB_COUNT_OF(axes); joint++) {
        const lmb_quat ends[] = {LMB_QUAT_IDENTITY,
                                 lmb_quat_from_axis_angle(axes[joint], LMB_PI / 2)};
        lmb_source source = make_rod_source(4);
        lmb_source_clip *clip = lmb_source_add_clip(&source, "turn");
        clip->seconds = 1;
        add_keys(&source, clip, joint,
                 (lmb_curve){LMB_CHANNEL_ROTATION, LMB_INTERPOLATION_LINEAR, 2, (float[]){0, 1},
                             &ends->x});
        lmb_model *model = cook_rig(&source, 2e-3F);
        const lmb_clip *own = lmb_model_clip(model, 0);
        assert_true(own->record->frame_count == 2 && own->record->keyed_count == 0);
        lmb_transform ways[9][2];
        for (int i = 0; i <= 8; i++) {
            lmb_pose *pose = sampled(model, own, (float)i / 8);
            ways[i][0] = lmb_pose_joint(pose, joint);
            lmb_sample_joint(own, joint, 1U << LMB_CHANNEL_ROTATION, (float)i / 8, &ways[i][1]);
            lmb_pose_destroy(pose);
        }
        const float whole = lmb_quat_angle(ways[0][0].rotation, ways[8][0].rotation);
        assert_near(whole, LMB_PI / 2, 0.02);
        for (int i = 0; i <= 8; i++) {
            for (int way = 0; way < 2; way++) {
                assert_near(lmb_quat_angle(ways[0][0].rotation, ways[i][way].rotation),
                            whole * (float)i / 8, LMB_PI / 18000);
            }
        }
        lmb_model_destroy(model);
        lmb_source_release(&source);
    }
}

/* Only the first of each pair is animated. The second pair is lopsided in its scale. */
static void a_mirror_image_animates_the_partners_and_what_is_lopsided(void **state) {
    (void)state;
    static const char *const names[] = {"body", "eye_L", "eye_R", "ear_L", "ear_R"};
    lmb_source source = make_rod_source(LMB_COUNT_OF(names));
    for (int i = 0; i < LMB_COUNT_OF(names); i++) {
        source.joints[i].name = names[i];
        source.joints[i].parent = i == 0 ? -1 : 0;
        source.joints[i].rest.translation.x *= i % 2 ? 1 : -1;
    }
    assert_true(lmb_source_add_morph(&source, "wink_L") && lmb_source_add_morph(&source, "wink_R"));
    lmb_source_clip *clip = lmb_source_add_clip(&source, "wink");
    hold(&source, clip, 1, LMB_CHANNEL_SCALE, (float[]){2, 2, 2});
    hold(&source, clip, 0, LMB_CHANNEL_MORPH_WEIGHT, &(float){0.5F});
    lmb_model *model = cook_and_release(&source);
    lmb_mirror_record records[LMB_COUNT_OF(names)];
    for (int i = 0; i < LMB_COUNT_OF(names); i++) {
        records[i] = model->sections.mirror_joints[i];
        records[i].moved_at_rest |= i >= 3 ? 1U << LMB_CHANNEL_SCALE : 0;
    }
    model->sections.mirror_joints = records;
    const lmb_clip *image = lmb_clip_mirrored(lmb_model_clip(model, 0));
    assert_int_equal(lmb_animated_lanes(image, LMB_SCALE_ROW), 0x1C);
    assert_int_equal(lmb_tracked_lanes(image, LMB_ROTATION_ROW), 0);
    lmb_pose *pose = sampled(model, image, 0);
    for (int side = 0; side < 2; side++) {
        assert_near(lmb_pose_joint(pose, 1 + side).scale.x, 1 + side, 1e-4);
        assert_near(lmb_pose_morph_weights(pose)[side], 0.5 * side, 1e-4);
    }
    check_clip(model, image);
    lmb_pose_destroy(pose);
    lmb_model_destroy(model);
}

static void a_mirror_image_has_a_track_for_the_partner_of_a_joint_held_at_rest(void **state) {
    (void)state;
    lmb_source source = make_rod_source(3);
    source.joints[1].name = "arm_L";
    source.joints[2].name = "arm_R";
    source.joints[2].parent = 0;
    source.joints[2].rest.translation.x = -1;
    hold(&source, lmb_source_add_clip(&source, "hold"), 1, LMB_CHANNEL_ROTATION,
         (const float[]){0, 0, 0, 1});
    lmb_model *model = cook_and_release(&source);
    const lmb_clip *clip = lmb_model_clip(model, 0);
    assert_int_equal(lmb_tracked_lanes(clip, LMB_ROTATION_ROW), 1U << 1);
    assert_int_equal(lmb_tracked_lanes(lmb_clip_mirrored(clip), LMB_ROTATION_ROW), 1U << 2);
    lmb_model_destroy(model);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(frames_and_keys_give_each_channel_alone),
        cmocka_unit_test(mirrored_and_retargeted_clips_do_too),
        cmocka_unit_test(a_held_rotation_is_animated_if_it_is_off_rest_and_is_tracked_anyway),
        cmocka_unit_test(a_translation_has_a_track_only_if_it_lies_in_the_clips_own_frames),
        cmocka_unit_test(frames_a_quarter_turn_apart_are_joined_at_an_even_speed),
        cmocka_unit_test(a_mirror_image_animates_the_partners_and_what_is_lopsided),
        cmocka_unit_test(a_mirror_image_has_a_track_for_the_partner_of_a_joint_held_at_rest),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

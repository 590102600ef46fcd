#include "edit/beast.h"
#include "source/edit/cut.h"
#include "source/edit/events.h"
#include "source/edit/mirror.h"
#include "source/edit/tracks.h"
#include "source/evaluate.h"
#include "source/mannequin/mannequin.h"
#include "source/sides.h"

static const lmb_vec3 NO_OFFSET = {0, 0, 0};

/* Each seed has another mix of what makes mirroring hard. */
static beast_desc vary(int seed) {
    const bool is_posed = seed % 3 == 0;
    return (beast_desc){.is_nameless = seed % 2 == 1,
                        .has_negative_scales = seed % 5 < 2,
                        .rests_in_a_pose = is_posed,
                        .heading_radians = (float)seed * (is_posed ? LMB_PI / 2 : 1)};
}

static void a_mirrored_skin_is_the_reflection_of_the_original(void **state) {
    (void)state;
    for (int seed = 0; seed < BEAST_SEEDS; seed++) {
        beast animal;
        const beast_desc desc = vary(seed);
        lmb_source_clip *clip = make_beast(&animal, seed, desc);
        assert_true(lmb_mirror_clip(&animal.source, clip, &animal.scratch));
        assert_string_equal(animal.warnings.text, "");
        const lmb_vec3 left = {cosf(desc.heading_radians), 0, -sinf(desc.heading_radians)};
        for (int sample = 0; sample < 10; sample++) {
            const float seconds = beast_time(&animal, 0);
            const beast_pose original = pose_beast(&animal, 0, seconds);
            const beast_pose mirrored = pose_beast(&animal, 1, seconds);
            for (int i = 0; i < BEAST_VERTICES; i++) {
                const lmb_vec3 point = original.vertices[animal.opposites[i]];
                const lmb_vec3 image =
                    lmb_vec3_sub(point, lmb_vec3_scale(left, 2 * lmb_vec3_dot(point, left)));
                assert_vec3_near(mirrored.vertices[i], image, 1e-4);
            }
            for (int i = 0; i < 3; i++) {
                assert_near(mirrored.morphs[i], original.morphs[2 - i], 1e-5);
            }
        }
        release_beast(&animal);
    }
}

static void mirroring_twice_changes_nothing(void **state) {
    (void)state;
    for (int seed = 0; seed < BEAST_SEEDS; seed++) {
        beast animal;
        lmb_source_clip *clip = make_beast(&animal, seed, vary(seed));
        /* Even for a rig that is lopsided, and unevenly scaled. */
        for (int i = 1; seed % 4 == 0 && i < animal.source.joint_count; i++) {
            lmb_transform *rest = &animal.source.joints[i].rest;
            rest->scale = lmb_vec3_mul(rest->scale, random_vec3(&animal.random, 0.8F, 1.2F));
        }
        const int mesh_count = animal.source.mesh_count;
        animal.source.mesh_count = seed % 4 == 0 ? 0 : mesh_count;
        assert_true(lmb_mirror_clip(&animal.source, clip, &animal.scratch));
        assert_true(lmb_mirror_clip(&animal.source, clip, &animal.scratch));
        animal.source.mesh_count = mesh_count;
        for (int sample = 0; sample < 10; sample++) {
            const float seconds = beast_time(&animal, 0);
            const beast_pose original = pose_beast(&animal, 0, seconds);
            const beast_pose twice = pose_beast(&animal, 1, seconds);
            assert_near(pose_gap(&original, &twice, NO_OFFSET), 0, 1e-4);
            assert_near(twice.morphs[0], original.morphs[0], 1e-5);
        }
        release_beast(&animal);
    }
}

/* Controls that move no skin have no bind pose, so they stay as lopsided as they rest. */
static void posed_controls_do_not_tilt_the_mirror(void **state) {
    (void)state;
    beast animal;
    lmb_source_clip *clip = make_beast(&animal, 1, (beast_desc){.rests_in_a_pose = true});
    for (int side = 0; side < 2; side++) {
        lmb_source_joint *control = lmb_source_add_joint(&animal.source, side ? "ik.R" : "ik.L");
        assert_non_null(control);
        control->rest.translation = side ? vec3(-0.2F, 0, 3) : vec3(0.2F, 1, -3);
    }
    assert_true(lmb_mirror_clip(&animal.source, clip, &animal.scratch));
    assert_string_equal(animal.warnings.text, "");
    const beast_pose original = pose_beast(&animal, 0, 0.3F);
    const beast_pose mirrored = pose_beast(&animal, 1, 0.3F);
    for (int i = 0; i < BEAST_VERTICES; i++) {
        assert_vec3_near(mirrored.vertices[i],
                         lmb_vec3_mul(original.vertices[animal.opposites[i]], vec3(-1, 1, 1)),
                         1e-4);
    }
    release_beast(&animal);
}

enum {
    MANNEQUIN_JOINTS = 65
};

static void place_joints(const lmb_source *source, int clip, float seconds, lmb_matrix *matrices) {
    lmb_transform locals[MANNEQUIN_JOINTS];
    lmb_source_sample(source, &source->clips[clip], seconds, locals, NULL);
    lmb_source_joint_matrices(source, locals, matrices);
}

static void a_humanoid_with_no_skin_may_rest_in_a_frame(void **state) {
    (void)state;
    lmb_source source = lmb_source_make("walker", NULL, NULL);
    assert_true(lmb_make_mannequin(&source) && source.joint_count == MANNEQUIN_JOINTS);
    lmb_transform locals[MANNEQUIN_JOINTS];
    const char *names[MANNEQUIN_JOINTS];
    lmb_source_sample(&source, &source.clips[1], 0.1F, locals, NULL);
    for (int i = 0; i < MANNEQUIN_JOINTS; i++) {
        source.joints[i].rest = locals[i];
        names[i] = source.joints[i].name;
    }
    source.mesh_count = 0;
    const int *opposites = lmb_pair_names(names, MANNEQUIN_JOINTS, &source.arena);
    const int image = source.clip_count;
    lmb_source_clip *clip = lmb_copy_clip(&source, 2, "image");
    assert_true(opposites && clip && lmb_mirror_clip(&source, clip, &source.arena));
    lmb_matrix original[MANNEQUIN_JOINTS];
    lmb_matrix mirrored[MANNEQUIN_JOINTS];
    place_joints(&source, 2, 0.3F, original);
    place_joints(&source, image, 0.3F, mirrored);
    for (int i = 0; i < MANNEQUIN_JOINTS; i++) {
        assert_vec3_near(
            lmb_matrix_column(&mirrored[i], 3),
            lmb_vec3_mul(lmb_matrix_column(&original[opposites[i]], 3), vec3(-1, 1, 1)), 1e-3);
    }
    lmb_source_release(&source);
}

static void what_cannot_be_mirrored_is_named(void **state) {
    (void)state;
    beast animal;
    lmb_source_clip *clip = make_beast(&animal, 2, (beast_desc){0});
    lmb_source_joint *sword = lmb_source_add_joint(&animal.source, "sword");
    assert_non_null(sword);
    sword->parent = animal.source.joint_count - 2;
    static const float times[] = {0, 1};
    static const float values[] = {0, 0, 0, 1, 2, 3};
    const lmb_curve swing = {LMB_CHANNEL_TRANSLATION, LMB_INTERPOLATION_LINEAR, 2, times, values};
    assert_true(lmb_set_curve(&animal.source, clip, sword->parent + 1, swing));
    assert_true(lmb_mirror_clip(&animal.source, clip, &animal.scratch));
    assert_contains(animal.warnings.text,
                    "[mirror-inexact] beast: clip \"edited\": \"sword\" has no");
    assert_ptr_equal(lmb_find_curve(&animal.source, clip, sword->parent + 1, swing.channel).values,
                     values);
    release_beast(&animal);

    clip = make_beast(&animal, 3, (beast_desc){.rests_in_a_pose = true});
    animal.source.mesh_count = 0;
    assert_true(lmb_mirror_clip(&animal.source, clip, &animal.scratch));
    assert_contains(animal.warnings.text, "is mirrored only roughly");
    release_beast(&animal);
}

static void events_change_sides(void **state) {
    (void)state;
    beast animal;
    lmb_source_clip *clip = make_beast(&animal, 4, (beast_desc){0});
    assert_true(lmb_add_event(&animal.source, clip, "roll", 0.2F));
    assert_true(lmb_add_event(&animal.source, clip, "step_left", 0.1F));
    assert_true(lmb_mirror_clip(&animal.source, clip, &animal.scratch));
    assert_string_equal(clip->events[0].name, "step_right");
    assert_string_equal(clip->events[1].name, "roll");
    release_beast(&animal);
}

static void names_are_paired_in_every_usual_spelling(void **state) {
    (void)state;
    static const char *const names[] = {
        "mixamorig:LeftUpLeg", "mixamorig:RightUpLeg", "Bip01 L Thigh", "Bip01 R Thigh",
        "DEF-thigh.L.001", "DEF-thigh.R.001", "lFoot", "rFoot", "LHipJoint", "RHipJoint", "ltibia",
        "rtibia", "paw_FL", "paw_FR", "LF_hoof", "RF_hoof", "L_eyeLookLeft", "R_eyeLookRight",
        "R_rig_hand_l", "R_rig_hand_r", "Lf_arm", "Rt_arm", "ARM_LEFT", "ARM_RIGHT",
        "\xE5\xB7\xA6\xE8\xB6\xB3", "\xE5\x8F\xB3\xE8\xB6\xB3", "Blink_L", "Blink_R", "Blink_L",
        "Blink_R",
        /* These have no opposite. */
        "Root", "lowerback", "tail", "hair_L", "Bright", ""};
    enum {
        PAIRED = 30
    };
    lmb_arena arena = {0};
    const int *partners = lmb_pair_names(names, LMB_COUNT_OF(names), &arena);
    assert_non_null(partners);
    for (int i = 0; i < LMB_COUNT_OF(names); i++) {
        assert_int_equal(partners[i], i < PAIRED ? i ^ 1 : i);
    }
    lmb_arena_release(&arena);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_mirrored_skin_is_the_reflection_of_the_original),
        cmocka_unit_test(mirroring_twice_changes_nothing),
        cmocka_unit_test(posed_controls_do_not_tilt_the_mirror),
        cmocka_unit_test(a_humanoid_with_no_skin_may_rest_in_a_frame),
        cmocka_unit_test(what_cannot_be_mirrored_is_named),
        cmocka_unit_test(events_change_sides),
        cmocka_unit_test(names_are_paired_in_every_usual_spelling),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

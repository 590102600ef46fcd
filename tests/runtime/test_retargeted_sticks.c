/* Retargeting at run time between odd skeletons, and at its limits. The bodies are stick figures,
 * which are held to the library's pose. */
#include "anim/retarget_ground.h"
#include "anim/sample_joint.h"
#include "humanoid/stick.h"
#include "model/model.h"
#include "runtime/pair.h"
#include "source/evaluate.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const float MID_TUMBLE = 0.01F;

static lmb_model *cook_tumbler(stick_plan plan) {
    lmb_source source = make_stick(plan);
    add_tumble(&source, "tumble", plan.axes);
    return cook_and_release(&source);
}

/* Its left arm and thumb are bent at rest, so that the rest pose is not the standard one. */
static lmb_source make_bent_stick(stick_plan plan) {
    lmb_source source = make_stick(plan);
    for (int i = 0; i < source.joint_count; i++) {
        lmb_source_joint *joint = &source.joints[i];
        if (strstr("left_upper_arm left_thumb_1", joint->name)) {
            joint->rest.rotation =
                lmb_quat_mul(joint->rest.rotation, lmb_quat_from_axis_angle(LMB_Z_AXIS, 0.6F));
        }
    }
    return source;
}

static lmb_model *cook_bent_stick(stick_plan plan) {
    lmb_source source = make_bent_stick(plan);
    return cook_and_release(&source);
}

/* Each role that both have is turned as the library's. The first `placed_roles` are in its place
 * too, in proportion to the legs. */
static void expect_library(const pair *both, const char *clip, int placed_roles) {
    posed given = play_both(both, clip, MID_TUMBLE);
    const float scale =
        lmb_model_body(both->body).leg_length / lmb_model_body(both->library).leg_length;
    for (int role = 0; role < LMB_ROLE_COUNT; role++) {
        const char *name = lmb_role_name(role);
        const int leader = lmb_model_find_role(both->library, name);
        if (leader < 0 || lmb_model_find_role(both->body, name) < 0) {
            continue;
        }
        assert_near(
            lmb_quat_angle(role_rotation(&both->playing, name), role_rotation(&given, name)), 0,
            1e-4);
        if (role < placed_roles) {
            assert_vec3_near(role_position(both, name),
                             lmb_vec3_scale(lmb_matrix_column(&given.joints[leader], 3), scale),
                             1e-3);
        }
    }
    posed_release(&given);
    expect_single_joints(both, clip, MID_TUMBLE);
}

/* One channel of one joint above the hips moves in each round, and in the last nothing does. */
static void the_hips_go_wherever_the_joints_above_them_carry_them(void **unused) {
    (void)unused;
    for (int round = 0; round <= 9; round++) {
        lmb_source library = make_stick((stick_plan){2, 1, .carrier_count = 3});
        lmb_source_clip *clip = lmb_source_add_clip(&library, "ride");
        if (round < 9) {
            const int hips = joint_named(&library, "hips");
            const posed_figure rest = pose_figure(&library, NULL, 0);
            lmb_matrix parent_from_model;
            assert_true(lmb_matrix_invert(&rest.model_from_joint[hips - 1], &parent_from_model));
            const lmb_vec3 aloft = lmb_matrix_point(&parent_from_model, vec3(1, 12, 2));
            hold(&library, clip, hips, LMB_CHANNEL_TRANSLATION, &aloft.x);
            lmb_transform moved = library.joints[round / 3].rest;
            moved.translation = lmb_vec3_add(moved.translation, vec3(0.3F, 0.2F, 0.1F));
            moved.rotation = lmb_quat_mul(moved.rotation, lmb_quat_from_axis_angle(LMB_UP, 0.4F));
            moved.scale = vec3(1.25F, 1.25F, 1.25F);
            const lmb_channel channel = (lmb_channel)(round % 3);
            hold(&library, clip, round / 3, channel, lmb_transform_channel(&moved, channel));
        }
        pair both = pair_of(cook_bent_stick((stick_plan){3, 2, .carrier_count = round % 2}),
                            cook_and_release(&library));
        expect_library(&both, "ride", LMB_ROLE_HIPS + 1);
        release_pair(&both);
    }
}

static void hips_that_are_flipped_along_any_axes_move_the_same(void **unused) {
    (void)unused;
    for (int signs = 0; signs < 8; signs++) {
        const lmb_vec3 half = {signs & 1 ? -0.5F : 0.5F, signs & 2 ? -0.5F : 0.5F,
                               signs & 4 ? -0.5F : 0.5F};
        pair both = pair_of(cook_bent_stick((stick_plan){3, 2, .hips_scale = half}),
                            cook_tumbler((stick_plan){2, 1, .twist_count = 20,
                                                      .hips_scale = {half.z, half.x, half.y}}));
        expect_library(&both, "tumble", LMB_ROLE_FOREARM);
        release_pair(&both);
    }
}

static void
a_role_that_the_library_lacks_goes_with_its_parent_unless_it_is_a_finger(void **unused) {
    (void)unused;
    static const char *const followers[][2] = {{"left_toes", "left_foot"},
                                               {"right_collar", "chest"},
                                               {"right_hand", "right_forearm"},
                                               {"head", "chest"}};
    const char *lacks =
        "left_toes right_collar right_hand right_thumb_1 right_thumb_2 head left_thumb_1";
    pair both = pair_of(cook_bent_stick((stick_plan){.leg = 3, .axes = 2}),
                        cook_tumbler((stick_plan){2, 1, .lacks = lacks}));
    expect_library(&both, "tumble", LMB_ROLE_HAND);
    for (int i = 0; i < LMB_COUNT_OF(followers); i++) {
        assert_near(lmb_quat_angle(role_rotation(&both.playing, followers[i][0]),
                                   role_rotation(&both.playing, followers[i][1])),
                    0, 1e-4);
    }
    const int thumb = lmb_model_find_role(both.body, "left_thumb_1");
    assert_near(lmb_quat_angle(lmb_pose_joint(both.playing.pose, thumb).rotation,
                               lmb_model_joint(both.body, thumb).rest.rotation),
                0, 1e-6);
    release_pair(&both);
}

static lmb_quat named_rotation(const posed *figure, const char *name) {
    return from_standard(figure, lmb_model_find_joint(figure->model, name));
}

/* The library's joints are at thirds of the way from the hips to the chest, and the body's at
 * quarters. */
static void a_joint_of_the_spine_turns_between_those_at_its_place(void **unused) {
    (void)unused;
    static const char *const column[] = {"hips", "spine0", "spine1", "chest"};
    pair both = pair_of(cook_bent_stick((stick_plan){3, 2, .spine_count = 3}),
                        cook_tumbler((stick_plan){2, 1, .spine_count = 2}));
    expect_library(&both, "tumble", LMB_ROLE_HIPS + 1);
    posed given = play_both(&both, "tumble", MID_TUMBLE);
    for (int i = 0; i < 3; i++) {
        const float share = 0.75F - 0.25F * (float)i;
        const lmb_quat from = named_rotation(&given, column[i]);
        const lmb_quat to = named_rotation(&given, column[i + 1]);
        const lmb_quat chord =
            lmb_quat_add(lmb_quat_scale(from, 1 - share),
                         lmb_quat_scale(to, copysignf(share, lmb_quat_dot(from, to))));
        const int joint = lmb_model_find_joint(both.body, "spine0") + i;
        assert_near(lmb_quat_angle(from_standard(&both.playing, joint), lmb_quat_normalize(chord)),
                    0, 1e-4);
    }
    posed_release(&given);
    release_pair(&both);
}

static lmb_matrix hips_from_joint(const pair *both, int joint) {
    const lmb_pose *pose = both->playing.pose;
    const lmb_matrix hips = lmb_pose_joint_matrix(pose, lmb_model_find_role(both->body, "hips"));
    const lmb_matrix own = lmb_pose_joint_matrix(pose, joint);
    lmb_matrix undone;
    assert_true(lmb_matrix_invert(&hips, &undone));
    return lmb_matrix_mul(&undone, &own);
}

static void a_root_that_carries_more_than_the_hips_goes_rigidly_with_them(void **unused) {
    (void)unused;
    lmb_source body = make_bent_stick((stick_plan){3, 2, .carrier_count = 2});
    add_bone(&body, "balloon", "carrier1", vec3(0.3F, 0.2F, 0.1F));
    pair both =
        pair_of(cook_and_release(&body), cook_tumbler((stick_plan){2, 1, .carrier_count = 1}));
    const int balloon = lmb_model_find_joint(both.body, "balloon");
    const lmb_matrix rest = hips_from_joint(&both, balloon);
    expect_library(&both, "tumble", LMB_ROLE_COUNT);
    const lmb_matrix now = hips_from_joint(&both, balloon);
    for (int i = 0; i < 4; i++) {
        assert_vec3_near(lmb_matrix_column(&now, i), lmb_matrix_column(&rest, i), 1e-4);
    }
    assert_int_equal(lmb_animated_channels(lmb_retargeting_clip(both.moves, 0), 0), 0);
    release_pair(&both);
}

static void lifts_are_joined_by_straight_lines(void **unused) {
    (void)unused;
    int16_t *lifts = malloc(sizeof(int16_t[3]));
    assert_non_null(lifts);
    memcpy(lifts, (int16_t[]){4, 12, -4}, sizeof(int16_t[3]));
    static const float raised[] = {1, 2, 3, 1, -1};
    lmb_source library = make_stick((stick_plan){.leg = 1});
    lmb_source_add_clip(&library, "stand")->seconds = 0.5F;
    pair both = pair_of(cook_bent_stick((stick_plan){.leg = 1}), cook_and_release(&library));
    lmb_clip clip = *lmb_retargeting_clip(both.moves, 0);
    clip.retargeted =
        &(lmb_retargeted){clip.retargeted->program, clip.retargeted->original, lifts, 2, 4, 0.25F};
    for (int i = 0; i < LMB_COUNT_OF(raised); i++) {
        assert_true(lmb_pose_sample(both.playing.pose, &clip, (float)i / 8, LMB_WRAP_CLAMP));
        assert_near(lmb_pose_joint(both.playing.pose, 0).translation.y, 1.2F + raised[i], 1e-5);
    }
    free(lifts);
    release_pair(&both);
}

static void add_numbered_morph(lmb_source *source, int number) {
    char name[16];
    const int length = snprintf(name, sizeof name, "%d", number);
    assert_non_null(
        lmb_source_add_morph(source, lmb_arena_string(&source->arena, name, (size_t)length)));
}

/* The body lists them backwards, and the clip holds every third. */
static void only_the_morphs_that_the_library_moves_leave_the_bodys_rest(void **unused) {
    (void)unused;
    enum {
        MORPHS = 19
    };
    lmb_source library = make_stick((stick_plan){.leg = 1});
    lmb_source body = make_stick((stick_plan){1, .twist_count = 10});
    lmb_source_clip *clip = lmb_source_add_clip(&library, "faces");
    for (int i = 0; i < MORPHS; i++) {
        add_numbered_morph(&library, i);
        add_numbered_morph(&body, MORPHS - 1 - i);
        body.morphs[i].rest_weight = -1;
        if (i % 3 == 0) {
            hold(&library, clip, i, LMB_CHANNEL_MORPH_WEIGHT, &(float){(float)(i + 1) / 32});
        }
    }
    pair both = pair_of(cook_and_release(&body), cook_and_release(&library));
    play(&both, "faces", 0);
    for (int i = 0; i < MORPHS; i++) {
        assert_near(lmb_pose_morph_weights(both.playing.pose)[MORPHS - 1 - i],
                    i % 3 == 0 ? (i + 1) / 32.0 : -1, 1e-4);
    }
    release_pair(&both);
}

/* A figure with no unit counts as 1.8 m tall, whatever its legs measure. */
static void a_clips_error_grows_with_the_body_and_its_size_is_that_of_its_lifts(void **unused) {
    (void)unused;
    for (int is_unitless = 0; is_unitless < 2; is_unitless++) {
        lmb_source library = make_stick((stick_plan){.leg = 2});
        lmb_source body = make_stick((stick_plan){3, .carrier_count = 1});
        library.is_unitless = body.is_unitless = is_unitless;
        add_tumble(&library, "tumble", 1);
        pair both = pair_of(cook_and_release(&body), cook_and_release(&library));
        const lmb_clip *clip = lmb_retargeting_clip(both.moves, 0);
        const float own = lmb_clip_describe(lmb_model_clip(both.library, 0)).max_error;
        assert_near(lmb_clip_describe(clip).max_error / own, is_unitless ? 1 : 1.5, 1e-3);
        assert_int_equal(lmb_clip_describe(clip).size,
                         sizeof(lmb_clip_record) + 2 * sizeof(int16_t));
        assert_int_equal(clip->record->frame_count, 1);
        assert_int_equal(clip->record->bundle_count + clip->record->keyed_count, 0);
        assert_int_equal(lmb_tracked_lanes(clip, LMB_ROTATION_ROW) & 1, 0);
        release_pair(&both);
    }
}

static void a_clip_has_a_mirror_image_if_both_models_have_a_mirror(void **unused) {
    (void)unused;
    lmb_source body = make_stick((stick_plan){.leg = 3});
    pair both = pair_of(cook_and_release(&body), cook_tumbler((stick_plan){.leg = 2, .axes = 1}));
    play(&both, "tumble", MID_TUMBLE);
    const lmb_vec3 left = role_position(&both, "left_hand");
    const lmb_clip *image = lmb_clip_mirrored(lmb_retargeting_clip(both.moves, 0));
    assert_true(lmb_pose_sample(both.playing.pose, image, MID_TUMBLE, LMB_WRAP_CLAMP) &&
                lmb_pose_joint_matrices(both.playing.pose, both.playing.joints));
    assert_vec3_near(role_position(&both, "right_hand"), vec3(-left.x, left.y, left.z), 1e-4);
    both.body->mirror_images = NULL;
    lmb_retargeting *moves = lmb_retargeting_create(both.body, both.library, NULL, NULL);
    assert_true(moves && !lmb_clip_mirrored(lmb_retargeting_clip(moves, 0)));
    lmb_retargeting_destroy(moves);
    release_pair(&both);
}

/* With no memory, a library that is within the limits fails at once, and for another reason. */
static void expect_limit(const lmb_model *library, const char *cause) {
    counting_allocator counter = {.failing_call = 1};
    const lmb_allocator allocator = allocator_from(&counter);
    lmb_error error = {0};
    assert_fails(lmb_retargeting_create(library, library, &allocator, &error), &error,
                 cause ? LMB_ERROR_LIMIT : LMB_ERROR_MEMORY, cause ? cause : "memory");
}

static void a_library_may_have_512_joints_and_256_morphs(void **unused) {
    (void)unused;
    static const int counts[][2] = {{512, 256}, {513, 0}, {30, 257}};
    for (int i = 0; i < LMB_COUNT_OF(counts); i++) {
        lmb_source source = make_stick((stick_plan){.leg = 1});
        while (source.joint_count < counts[i][0]) {
            add_bone(&source, "", "head", vec3(0, 0.1F, 0));
        }
        while (source.morph_count < counts[i][1]) {
            add_numbered_morph(&source, source.morph_count);
        }
        lmb_model *library = cook_and_release(&source);
        expect_limit(library, i == 0 ? NULL : "the limit of 512 joints and 256 morphs");
        lmb_model_destroy(library);
    }
}

/* A clip counts for 65,536 frames at most, and for one at least. */
static void a_library_may_have_4194304_frames(void **unused) {
    (void)unused;
    for (int clip_count = 64; clip_count <= 65; clip_count++) {
        lmb_source source = make_stick((stick_plan){.leg = 1});
        while (source.clip_count < clip_count) {
            assert_non_null(lmb_source_add_clip(&source, "wait"));
        }
        lmb_model *library = cook_and_release(&source);
        lmb_clip_record hour = *library->clips->record;
        hour.seconds = 3600;
        for (int i = 0; i < 64; i++) {
            library->clips[i].record = &hour;
        }
        expect_limit(library, clip_count == 64 ? NULL : "the limit of 4194304 frames");
        lmb_model_destroy(library);
    }
}

static void too_many_moving_joints_or_a_body_with_no_legs_are_refused(void **unused) {
    (void)unused;
    lmb_model *model = cook_tumbler((stick_plan){1, .twist_count = LMB_MAX_RETARGET_STEPS + 1});
    lmb_error error = {0};
    assert_fails(lmb_retargeting_create(model, model, NULL, &error), &error, LMB_ERROR_LIMIT,
                 "too many moving joints");
    lmb_body_record bodies[] = {*model->sections.body, *model->sections.body};
    bodies[0].leg_length = 0;
    bodies[1].kind = LMB_BODY_ANIMAL;
    for (int i = 0; i < LMB_COUNT_OF(bodies); i++) {
        model->sections.body = &bodies[i];
        assert_fails(lmb_retargeting_create(model, model, NULL, &error), &error,
                     LMB_ERROR_UNSUPPORTED, "the body is not a humanoid");
    }
    lmb_model_destroy(model);
}

static void lack_of_memory_is_survived_with_no_skin_too(void **unused) {
    (void)unused;
    lmb_model *model = cook_tumbler((stick_plan){.leg = 1});
    fail_each_allocation(retarget_onto_itself, model);
    lmb_model_destroy(model);
}

static void joints_stay_on_their_limbs_under_any_parent(void **unused) {
    (void)unused;
    lmb_source body = make_stick((stick_plan){3, 2, .carrier_count = 1});
    rehang(&body, "left_foot", "left_thigh");
    rehang(&body, "right_foot", "carrier0");
    rehang(&body, "right_thigh", "chest");
    rehang(&body, "left_hand", NULL);
    pair both = pair_of(cook_and_release(&body), cook_tumbler((stick_plan){.leg = 2, .axes = 1}));
    expect_library(&both, "tumble", LMB_ROLE_COUNT);
    release_pair(&both);
}

/* Its legs are 2 m long, and its one clip holds it at a height. Those are in legs, like the drop of
 * its left hand from 1.9. Its feet's records go in `feet`, with soles that much thicker at the
 * toes. */
static lmb_model *cook_stander(float height, float hand_drop, float sole, lmb_foot_record feet[2]) {
    lmb_source source = make_stick((stick_plan){.leg = 2});
    source.joints[joint_named(&source, "left_hand")].rest.translation.y = -2 * hand_drop;
    hold(&source, lmb_source_add_clip(&source, "stand"), 0, LMB_CHANNEL_TRANSLATION,
         (const float[]){0, 2 * (1.2F + height), 0});
    lmb_model *model = cook_and_release(&source);
    for (int i = 0; i < 2; i++) {
        const lmb_foot foot = lmb_model_foot(model, i);
        feet[i] = (lmb_foot_record){foot.ankle, foot.toes, 2 * 0.1F, 2 * (0.05F + sole)};
    }
    model->sections.feet = feet;
    return model;
}

/* In legs. The body's soles are 0.1 too thick, or else its hand is 0.5 in the ground while the
 * library's is 0.1 above it, which excuses 0.4. */
static void the_body_is_lifted_in_full_near_the_ground_and_not_at_all_far_from_it(void **unused) {
    (void)unused;
    static const struct {
        float height, sole, hand_drop, lift;
    } cases[] = {{0.04F, 0.1F, 0, 0.1F},
                 {0.17F, 0.1F, 0, 0.05F},
                 {0.3F, 0.1F, 0, 0},
                 {-0.2F, 0.1F, 0, 0.11F}, /* no more than 0.04 below the library's lowest joint */
                 {0, 0, 2.35F, 0.1F}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        const float drop = cases[i].hand_drop;
        lmb_foot_record feet[2][2];
        pair both = pair_of(cook_stander(0, drop, cases[i].sole, feet[0]),
                            cook_stander(cases[i].height, drop > 0 ? 1.75F : 0, 0, feet[1]));
        play(&both, "stand", 0);
        const float raised = cases[i].height + cases[i].lift;
        assert_near(role_position(&both, "hips").y / 2, 1.2F + raised, 7e-5);
        assert_near(lmb_clip_describe(lmb_retargeting_clip(both.moves, 0)).bounds.max.y / 2,
                    2.1F + raised + 0.03F, 1e-4);
        release_pair(&both);
    }
}

/* Over 10 s. The rate is a whole multiple or a whole fraction of the clip's own. */
static void lifts_are_found_about_30_to_60_times_a_second(void **unused) {
    (void)unused;
    static const float cases[][2] = {{0, 300},  {12, 360}, {24, 480}, {29.8F, 298}, {29.6F, 592},
                                     {30, 300}, {59, 590}, {60, 300}, {100, 333},   {5000, 303}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        const lmb_clip_record record = {.seconds = 10, .source_frame_rate = cases[i][0]};
        assert_near(lmb_count_lift_intervals(&(lmb_clip){.record = &record}), cases[i][1], 0);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_hips_go_wherever_the_joints_above_them_carry_them),
        cmocka_unit_test(hips_that_are_flipped_along_any_axes_move_the_same),
        cmocka_unit_test(a_role_that_the_library_lacks_goes_with_its_parent_unless_it_is_a_finger),
        cmocka_unit_test(a_joint_of_the_spine_turns_between_those_at_its_place),
        cmocka_unit_test(a_root_that_carries_more_than_the_hips_goes_rigidly_with_them),
        cmocka_unit_test(lifts_are_joined_by_straight_lines),
        cmocka_unit_test(only_the_morphs_that_the_library_moves_leave_the_bodys_rest),
        cmocka_unit_test(a_clips_error_grows_with_the_body_and_its_size_is_that_of_its_lifts),
        cmocka_unit_test(a_clip_has_a_mirror_image_if_both_models_have_a_mirror),
        cmocka_unit_test(a_library_may_have_512_joints_and_256_morphs),
        cmocka_unit_test(a_library_may_have_4194304_frames),
        cmocka_unit_test(too_many_moving_joints_or_a_body_with_no_legs_are_refused),
        cmocka_unit_test(lack_of_memory_is_survived_with_no_skin_too),
        cmocka_unit_test(joints_stay_on_their_limbs_under_any_parent),
        cmocka_unit_test(the_body_is_lifted_in_full_near_the_ground_and_not_at_all_far_from_it),
        cmocka_unit_test(lifts_are_found_about_30_to_60_times_a_second),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

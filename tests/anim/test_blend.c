/* Masks, differences, inertialisation, blend spaces and bounds. */
#include "creature.h"

#include <stdlib.h>

static void masked_weights_0_and_1_give_back_the_inputs(void **state) {
    const cast *all = *state;
    test_random random = {1};
    const lmb_mask_entry entries[] = {
        {"Spine", 1, NULL}, {"Neck", 0, NULL}, {"LeftHand", 0.5F, NULL}};
    lmb_mask *mask = lmb_mask_create(all->mannequin, entries, 3, NULL, NULL);
    static const struct {
        const char *name;
        float share;
    } expected[] = {{"Hips", 0},      {"Spine", 1},
                    {"Head", 0},      {"RightHandPinky4", 1},
                    {"RightFoot", 0}, {"LeftHandIndex2", 0.5F}};
    for (int round = 0; round < 30; round++) {
        const float weight = round < 2 ? (float)round : random_float(&random, 0, 1);
        lmb_pose *a = random_pose(all->mannequin, &random);
        lmb_pose *b = random_pose(all->mannequin, &random);
        lmb_pose *mixed = lmb_pose_create(all->mannequin, NULL, NULL);
        assert_true(lmb_pose_copy(mixed, a) && lmb_pose_blend_masked(mixed, b, weight, mask));
        for (int i = 0; i < LMB_COUNT_OF(expected); i++) {
            const int joint = lmb_model_find_joint(all->mannequin, expected[i].name);
            const float t = weight * expected[i].share;
            const lmb_transform from = lmb_pose_joint(a, joint);
            const lmb_transform to = lmb_pose_joint(b, joint);
            const lmb_transform got = lmb_pose_joint(mixed, joint);
            assert_true(joint >= 0);
            assert_vec3_near(got.translation, lmb_vec3_lerp(from.translation, to.translation, t),
                             1e-6);
            assert_vec3_near(got.scale, lmb_vec3_lerp(from.scale, to.scale, t), 1e-6);
            /* The chord meets the arc at its ends and its middle, and is never 0.15 from it. */
            assert_near(lmb_quat_angle(got.rotation, lmb_quat_slerp(from.rotation, to.rotation, t)),
                        0, round < 2 ? 1e-5 : 0.15);
            if (t == 0) {
                assert_memory_equal(&got, &from, sizeof got);
            }
        }
        lmb_pose_destroy(a);
        lmb_pose_destroy(b);
        lmb_pose_destroy(mixed);
    }
    lmb_mask_destroy(mask);
}

static void masks_take_helpers_and_morphs(void **state) {
    const cast *all = *state;
    test_random random = {2};
    const lmb_mask_entry entries[] = {
        {NULL, 1, NULL}, {"Group", 0, NULL}, {"Shin", 1, NULL}, {NULL, 0, "blink"}};
    lmb_mask *mask = lmb_mask_create(all->creature, entries, 4, NULL, NULL);
    lmb_pose *pose = lmb_pose_create(all->creature, NULL, NULL);
    lmb_pose *other = random_pose(all->creature, &random);
    assert_true(lmb_pose_blend_masked(pose, other, 1, mask));
    for (int i = 0; i < CREATURE_JOINTS; i++) {
        const bool is_taken = i >= SHIN_HELPER && i <= FOOT;
        assert_vec3_near(lmb_pose_joint(pose, i).translation,
                         is_taken ? lmb_pose_joint(other, i).translation
                                  : lmb_model_joint(all->creature, i).rest.translation,
                         0);
    }
    assert_near(lmb_pose_morph_weights(pose)[0], lmb_pose_morph_weights(other)[0], 0);
    assert_near(lmb_pose_morph_weights(pose)[1], 0, 0);
    lmb_pose_destroy(pose);
    lmb_pose_destroy(other);
    lmb_mask_destroy(mask);
}

static void a_difference_added_to_its_reference_gives_the_pose(void **state) {
    const cast *all = *state;
    test_random random = {3};
    for (int round = 0; round < 20; round++) {
        const lmb_model *model = round % 2 ? all->creature : all->mannequin;
        lmb_pose *pose = random_pose(model, &random);
        lmb_pose *reference = random_pose(model, &random);
        lmb_pose *difference = lmb_pose_create(model, NULL, NULL);
        lmb_pose *sum = lmb_pose_create(model, NULL, NULL);
        assert_true(lmb_pose_copy(difference, pose) && lmb_pose_subtract(difference, reference));
        assert_true(lmb_pose_copy(sum, reference) && lmb_pose_add(sum, difference, 0, NULL));
        assert_near(pose_distance(model, sum, reference), 0, 1e-6);
        assert_true(lmb_pose_add(sum, difference, 1, NULL));
        assert_near(pose_distance(model, sum, pose), 0, 1e-5);
        assert_true(lmb_pose_copy(sum, reference) && lmb_pose_add(sum, difference, 0.5F, NULL));
        assert_true(lmb_pose_blend(reference, pose, 0.5F));
        assert_near(pose_distance(model, sum, reference), 0, 1e-5);
        lmb_pose_destroy(pose);
        lmb_pose_destroy(reference);
        lmb_pose_destroy(difference);
        lmb_pose_destroy(sum);
    }
}

/* A tail that turns at 2 radians a second is cut, at 0.6 radians, to one at rest. */
static void inertia_keeps_place_and_speed_and_then_dies_away(void **state) {
    const cast *all = *state;
    lmb_pose *pose = lmb_pose_create(all->creature, NULL, NULL);
    lmb_pose *gap = sampled(all->creature, all->wag, 0.3F);
    lmb_pose *before = sampled(all->creature, all->wag, 0.29F);
    assert_true(lmb_pose_subtract(gap, pose) && lmb_pose_subtract(before, pose));
    const lmb_inertia_desc inertia = {gap, before, 0.01F, 1};
    static const float expected[][2] = {{-1, 0.6F}, {0, 0.6F}, {0.002F, 0.604F},
                                        {0.98F, 0}, {1, 0},    {9, 0}};
    for (int i = 0; i < LMB_COUNT_OF(expected); i++) {
        lmb_pose_reset(pose);
        assert_true(lmb_pose_inertialize(pose, &inertia, expected[i][0]));
        assert_near(lmb_quat_angle(lmb_pose_joint(pose, TAIL).rotation, LMB_QUAT_IDENTITY),
                    expected[i][1], 2e-4);
    }
    /* With no speed, (1 - t)^3 (1 + 3t) of it is left: 5/16 at the middle. */
    lmb_pose_reset(pose);
    assert_true(lmb_pose_set_morph_weight(gap, 0, 1));
    assert_true(lmb_pose_inertialize(pose, &(lmb_inertia_desc){gap, .fade_seconds = 2}, 1));
    assert_near(lmb_pose_morph_weights(pose)[0], 5.0 / 16, 1e-6);
    lmb_pose_destroy(pose);
    lmb_pose_destroy(gap);
    lmb_pose_destroy(before);
}

static void easings_rise_from_0_to_1(void **state) {
    (void)state;
    static const float at_a_quarter[] = {5.0F / 32, 0.25F, 1.0F / 16, 7.0F / 16};
    for (lmb_easing easing = LMB_EASE_SMOOTH; easing <= LMB_EASE_OUT; easing++) {
        assert_near(lmb_ease(easing, -1), 0, 0);
        assert_near(lmb_ease(easing, NAN), 0, 0);
        assert_near(lmb_ease(easing, 0.25F), at_a_quarter[easing], 0);
        assert_near(lmb_ease(easing, 2), 1, 0);
    }
}

static void a_space_of_one_dimension_blends_neighbours(void **state) {
    const cast *all = *state;
    const lmb_motion_clip clips[] = {
        {all->arc, 5, 0, 0}, {all->wag, 0, 0, 0}, {all->line, 1, 0, 0}};
    lmb_motion *motion =
        lmb_motion_create(&(lmb_motion_desc){.clips = clips, .clip_count = 3}, NULL);
    static const struct {
        float x;
        lmb_vec3 weights;
    } expected[] = {{-3, {0, 1, 0}},        {0.25F, {0, 0.75F, 0.25F}}, {1, {0, 0, 1}},
                    {4, {0.75F, 0, 0.25F}}, {INFINITY, {1, 0, 0}},      {NAN, {0, 1, 0}}};
    for (int i = 0; i < LMB_COUNT_OF(expected); i++) {
        float w[3];
        const float seconds = lmb_motion_weights(motion, expected[i].x, 7, w);
        assert_vec3_near(vec3(w[0], w[1], w[2]), expected[i].weights, 1e-6);
        assert_near(1 / seconds, w[0] / 2 + w[1] * 2 + w[2], 1e-6);
    }
    lmb_motion_destroy(motion);
}

static void a_space_of_two_dimensions_is_smooth_and_exact_at_its_clips(void **state) {
    const cast *all = *state;
    test_random random = {4};
    lmb_motion_clip clips[9];
    for (int i = 0; i < 9; i++) {
        const lmb_vec3 off = random_vec3(&random, -0.3F, 0.3F);
        const int row = i / 3;
        clips[i] = (lmb_motion_clip){all->line, (float)(i % 3) + off.x, (float)row + off.y, 0};
    }
    lmb_motion *motion =
        lmb_motion_create(&(lmb_motion_desc){.clips = clips, .clip_count = 9}, NULL);
    for (int round = 0; round < 2000; round++) {
        const lmb_vec3 at =
            round < 9 ? vec3(clips[round].x, clips[round].y, 0) : random_vec3(&random, -1, 3);
        float here[9];
        float near[9];
        lmb_motion_weights(motion, at.x, at.y, here);
        lmb_motion_weights(motion, at.x + 1e-3F, at.y - 1e-3F, near);
        float sum = 0;
        for (int i = 0; i < 9; i++) {
            assert_true(here[i] >= 0 && (i != round || here[i] == 1));
            assert_near(near[i], here[i], 0.01);
            sum += here[i];
        }
        assert_near(sum, 1, 1e-6);
    }
    lmb_motion_destroy(motion);
}

static void bounds_hold_the_skin_closely(void **state) {
    const cast *all = *state;
    const lmb_model_info info = lmb_model_describe(all->mannequin);
    lmb_vec3 *skin = malloc((size_t)info.vertex_count * sizeof *skin);
    assert_non_null(skin);
    lmb_player *player = lmb_player_create(all->mannequin, NULL, NULL);
    for (int round = 0; round < 12; round++) {
        lmb_player_play(player, lmb_model_clip(all->mannequin, round % 4), NULL);
        lmb_player_update(player, 0.13F * (float)round);
        assert_true(
            lmb_skin(all->mannequin, &(lmb_skin_desc){.matrices = lmb_player_matrices(player),
                                                      .method = LMB_SKINNING_LINEAR,
                                                      .positions = &skin->x}));
        lmb_box exact = LMB_BOX_EMPTY;
        for (int i = 0; i < info.vertex_count; i++) {
            exact = lmb_box_with_point(exact, skin[i]);
        }
        const lmb_box bounds = lmb_player_bounds(player);
        assert_vec3_near(lmb_box_union(bounds, exact).min, bounds.min, 1e-5);
        assert_vec3_near(lmb_box_union(bounds, exact).max, bounds.max, 1e-5);
        assert_vec3_near(lmb_box_size(bounds), lmb_box_size(exact), 0.3);
    }
    lmb_player_destroy(player);
    free(skin);
}

/* Each joint in turn is far from the others, so that none can be left out. */
static void with_no_skin_bounds_hold_every_joint(void **state) {
    const cast *all = *state;
    for (int moved = 0; moved < CREATURE_JOINTS; moved++) {
        lmb_matrix joints[CREATURE_JOINTS] = {0};
        joints[moved].m[0][3] = 5;
        joints[moved].m[2][3] = -7;
        const lmb_box bounds = lmb_skin_bounds(all->creature, joints);
        assert_vec3_near(bounds.min, vec3(0, 0, -7), 0);
        assert_vec3_near(bounds.max, vec3(5, 0, 0), 0);
    }
}

static void whole_weights_repeat_or_undo_a_difference(void **state) {
    const cast *all = *state;
    lmb_pose *pose = lmb_pose_create(all->creature, NULL, NULL);
    lmb_pose *difference = sampled(all->creature, all->wag, 0.5F);
    assert_true(lmb_pose_subtract(difference, pose) && lmb_pose_set_morph_weight(difference, 0, 1));
    static const float weights[] = {-1, 2, -3, 1e9F};
    for (int i = 0; i < LMB_COUNT_OF(weights); i++) {
        const float times = lmb_min(weights[i], 100);
        lmb_pose_reset(pose);
        assert_true(lmb_pose_add(pose, difference, weights[i], NULL));
        const lmb_quat expected = lmb_quat_from_axis_angle(vec3(0, 1, 0), times);
        assert_near(lmb_quat_angle(lmb_pose_joint(pose, TAIL).rotation, expected), 0,
                    1e-4F * fabsf(times));
        assert_near(lmb_pose_morph_weights(pose)[0], times, 0);
    }
    lmb_pose_destroy(pose);
    lmb_pose_destroy(difference);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(masked_weights_0_and_1_give_back_the_inputs),
        cmocka_unit_test(masks_take_helpers_and_morphs),
        cmocka_unit_test(a_difference_added_to_its_reference_gives_the_pose),
        cmocka_unit_test(inertia_keeps_place_and_speed_and_then_dies_away),
        cmocka_unit_test(easings_rise_from_0_to_1),
        cmocka_unit_test(a_space_of_one_dimension_blends_neighbours),
        cmocka_unit_test(a_space_of_two_dimensions_is_smooth_and_exact_at_its_clips),
        cmocka_unit_test(bounds_hold_the_skin_closely),
        cmocka_unit_test(with_no_skin_bounds_hold_every_joint),
        cmocka_unit_test(whole_weights_repeat_or_undo_a_difference),
    };
    return cmocka_run_group_tests(tests, make_cast, destroy_cast);
}

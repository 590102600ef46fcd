/* The IK solvers on rods. Two bones are solved in closed form if the path to the top of the
 * skeleton has up to 32 joints, and otherwise by iteration, so each way can check the other. */
#include "anim/creature.h"
#include "anim/ik_two_bone.h"
#include "anim/limb.h"
#include "anim/pose.h"
#include "runtime/rod.h"

enum {
    SHORT_JOINTS = 32,
    LONG_JOINTS = LMB_MAX_IK_JOINTS + 1,
    TIP_JOINTS = 9
};

typedef struct rods {
    lmb_model *of[2]; /* short and long */
} rods;

static int make_rods(void **state) {
    static rods both;
    both = (rods){{make_rod(SHORT_JOINTS), make_rod(LONG_JOINTS)}};
    *state = &both;
    return 0;
}

static int destroy_rods(void **state) {
    const rods *both = *state;
    lmb_model_destroy(both->of[0]);
    lmb_model_destroy(both->of[1]);
    return 0;
}

static int last_joint(const lmb_pose *pose) {
    return pose->skeleton->joint_count - 1;
}

/* Only its last bones have a length, so they start at the origin. */
static lmb_pose *make_tip(const lmb_model *rod, int bone_count, float length) {
    lmb_pose *pose = lmb_pose_create(rod, NULL, NULL);
    for (int i = 0; i <= last_joint(pose); i++) {
        set_translation(pose, i, vec3(i > last_joint(pose) - bone_count ? length : 0, 0, 0));
    }
    return pose;
}

/* ---- Two bones ---- */

/* The first joint of the tip is above any limb, and is scaled unevenly. */
static lmb_pose *random_tip(const lmb_model *rod, test_random random) {
    lmb_pose *pose = make_tip(rod, 0, 0);
    for (int i = 0; i < TIP_JOINTS; i++) {
        const float size = random_float(&random, 0.8F, 1.25F);
        lmb_transform local = {random_vec3(&random, -0.2F, 0.2F), .scale = {size, size, size}};
        local.translation.x += 1;
        local.rotation = lmb_quat_slerp(LMB_QUAT_IDENTITY, random_quat(&random), 0.3F);
        local.scale = i == 0 ? random_vec3(&random, 0.7F, 1.4F) : local.scale;
        assert_true(lmb_pose_set_joint(pose, last_joint(pose) - TIP_JOINTS + 1 + i, &local));
    }
    return pose;
}

static lmb_two_bone_job job_for(const lmb_model *rod, lmb_ik_two_bone_desc desc, bool is_relative) {
    const bool has_pole = !lmb_vec3_is_zero(desc.pole);
    return (lmb_two_bone_job){&rod->skeleton,
                              desc.upper,
                              desc.middle,
                              desc.end,
                              has_pole ? desc.pole : LMB_FORWARD,
                              has_pole,
                              desc.keep_end_rotation,
                              is_relative};
}

/* The round chooses the count, the twist joints and the options. The first weight may be 0. */
static int solve_round(const lmb_model *rod, int round, lmb_reach *reaches) {
    static const float weights[] = {1, 0.4F, 0, 1.5F, 0.7F};
    test_random random = {(uint64_t)round};
    const int count = 1 + round * 7 % LMB_ROW_LANES;
    const bool is_relative = round & 1;
    lmb_ik_two_bone_desc desc = {rod->skeleton.joint_count - 1, .keep_end_rotation = round & 2};
    desc.pole = round & 4 ? random_vec3(&random, -2, 2) : LMB_VEC3_ZERO;
    desc.middle = desc.end - 1 - round % 3;
    desc.upper = desc.middle - 1 - round / 3 % 3;
    lmb_reach copies[LMB_ROW_LANES];
    unsigned weighty = 0;
    for (int i = 0; i < count; i++) {
        const test_random seed = {random_bits(&random)};
        lmb_pose *pose = random_tip(rod, seed);
        const lmb_vec3 from = is_relative ? LMB_VEC3_ZERO : joint_position(pose, desc.end);
        reaches[i] = (lmb_reach){pose, lmb_vec3_add(from, random_vec3(&random, -0.7F, 0.7F)),
                                 weights[(round + i) % LMB_COUNT_OF(weights)]};
        copies[i] = reaches[i];
        copies[i].pose = random_tip(rod, seed);
        weighty |= reaches[i].weight > 0 ? 1U << i : 0;
    }
    const lmb_two_bone_job job = job_for(rod, desc, is_relative);
    assert_int_equal(LMB_KERNEL_FOR(rod->skeleton.isa, lmb_solve_two_bones)(&job, copies, count),
                     desc.end < SHORT_JOINTS ? weighty : 0);
    assert_true(lmb_reach_two_bones(&desc, is_relative, reaches, count));
    for (int i = 0; i < count; i++) {
        if (desc.end < SHORT_JOINTS || reaches[i].weight == 0) {
            assert_same_bits(reaches[i].pose, copies[i].pose);
        }
        lmb_pose_destroy(copies[i].pose);
    }
    return count;
}

static void assert_tips_agree(const lmb_pose *pose, const lmb_pose *other) {
    for (int i = 0; i < TIP_JOINTS; i++) {
        assert_near(lmb_quat_angle(lmb_pose_joint(pose, last_joint(pose) - i).rotation,
                                   lmb_pose_joint(other, last_joint(other) - i).rotation),
                    0, 2e-3);
    }
}

static void the_closed_form_solves_even_limbs_as_iteration_does(void **state) {
    const rods *both = *state;
    for (int round = 0; round < 18; round++) {
        lmb_reach iterated[LMB_ROW_LANES];
        const int count = solve_round(both->of[1], round, iterated);
        for (lmb_isa isa = 0; isa < LMB_ISA_COUNT; isa++) {
            if (lmb_isa_is_available(isa)) {
                lmb_model *rod = model_for_isa(both->of[0], isa);
                lmb_reach closed[LMB_ROW_LANES];
                for (int i = solve_round(rod, round, closed) - 1; i >= 0; i--) {
                    assert_tips_agree(closed[i].pose, iterated[i].pose);
                    lmb_pose_destroy(closed[i].pose);
                }
                lmb_model_destroy(rod);
            }
        }
        for (int i = 0; i < count; i++) {
            lmb_pose_destroy(iterated[i].pose);
        }
    }
}

/* Bones of 3 m along +X, bent about Z, are to end 3 m from their top. That puts the knee 2.6 m
 * aside. */
static void a_limb_that_is_nearly_straight_bends_towards_the_front(void **state) {
    const rods *both = *state;
    const float aside = 1.5F * sqrtf(3);
    for (int i = 0; i < 4; i++) {
        const bool is_straight = i < 2;
        lmb_pose *pose = make_tip(both->of[i % 2], 2, 3);
        const lmb_ik_two_bone_desc desc = {last_joint(pose), .target = {3, 2, 0}};
        set_translation(pose, 0, vec3(0, 2, 0));
        set_rotation(pose, desc.end - 1, LMB_Z_AXIS, is_straight ? 0.009F : 0.011F);
        const lmb_two_bone_job job = {pose->skeleton, desc.end - 2, desc.end - 1, desc.end,
                                      .pole = LMB_FORWARD};
        if (i % 2 == 0) {
            assert_int_equal(LMB_KERNEL_FOR(pose->skeleton->isa, lmb_solve_two_bones)(
                                 &job, &(lmb_reach){pose, desc.target, 1}, 1),
                             1);
        } else {
            assert_true(lmb_ik_two_bone(pose, &desc, 1));
        }
        assert_vec3_near(joint_position(pose, desc.end), desc.target, 1e-4);
        assert_vec3_near(joint_position(pose, desc.end - 1),
                         is_straight ? vec3(1.5F, 2, aside) : vec3(1.5F, 2 - aside, 0), 1e-3);
        lmb_pose_destroy(pose);
    }
}

/* The knee is towards +Z, a quarter turn from the pole. Within a sine of 0.01 of the limb's line,
 * the pole has only that share of its hold. */
static void the_roll_dies_away_as_the_pole_comes_into_line(void **state) {
    const rods *both = *state;
    static const float cases[][2] = {{0.015F, 1}, {0.005F, 0.5F}, {0, 0}};
    for (int i = 0; i < 2 * LMB_COUNT_OF(cases); i++) {
        lmb_pose *pose = make_tip(both->of[i % 2], 2, 1);
        const lmb_ik_two_bone_desc desc = {
            last_joint(pose), {sqrtf(2), 0, 0}, .pole = {1, cases[i / 2][0], 0}};
        set_rotation(pose, desc.end - 2, LMB_UP, -LMB_PI / 4);
        set_rotation(pose, desc.end - 1, LMB_UP, LMB_PI / 2);
        assert_true(lmb_ik_two_bone(pose, &desc, 1));
        const float roll = cases[i / 2][1] * LMB_PI / 2;
        assert_vec3_near(joint_position(pose, desc.end - 1),
                         lmb_vec3_scale(vec3(1, sinf(roll), cosf(roll)), sqrtf(0.5F)), 1e-3);
        lmb_pose_destroy(pose);
    }
}

/* These have no closed form. The limb starts straight along +X, at the first joint of all. */
static void odd_limbs_reach_their_targets_too(void **state) {
    const rods *both = *state;
    static const struct {
        lmb_vec3 upper_scale, middle_scale, target, pole;
    } cases[] = {{{1, 1.3F, 1}, {1, 1, 1}, {0.5F, 1, 0.5F}, {0, 0, 0}},
                 {{1, 1, 0.7F}, {1, 1, 1}, {0.5F, 1, 0.5F}, {0, 0, 0}},
                 {{1, 1, 1}, {1, 1, 1}, {1, 0, 0}, {1, 0, 0}},
                 {{1, 1, 1}, {1, 1, 1}, {-2, 0, 0}, {0, 0, 0}},
                 {{1, 1, 1}, {0.5F, 0.5F, 0.5F}, {0.5F, 0, 0}, {0, 0, 0}},
                 {{1, 1, 1}, {0, 0, 0}, {0, 1, 0}, {0, 0, 0}},
                 {{1, 1, 1}, {1, 1, 1}, {0, 0, 0}, {0, 1, 0}}};
    lmb_pose *pose = lmb_pose_create(both->of[0], NULL, NULL);
    for (int i = 0; i < 2 * LMB_COUNT_OF(cases); i++) {
        lmb_pose_reset(pose);
        set_scale(pose, 0, cases[i / 2].upper_scale);
        set_scale(pose, 1, cases[i / 2].middle_scale);
        const lmb_ik_two_bone_desc desc = {2, cases[i / 2].target, cases[i / 2].pole,
                                           .middle = i % 2};
        assert_true(lmb_ik_two_bone(pose, &desc, 1));
        assert_vec3_near(joint_position(pose, 2), desc.target, 1e-4);
    }
    assert_false(lmb_ik_two_bone(pose, &(lmb_ik_two_bone_desc){.end = 0}, 1));
    assert_false(lmb_ik_two_bone(pose, &(lmb_ik_two_bone_desc){.end = SHORT_JOINTS}, 1));
    lmb_pose_destroy(pose);
}

static void a_limb_that_cannot_fold_so_far_folds_flat(void **state) {
    const rods *both = *state;
    for (int i = 0; i < 2; i++) {
        lmb_pose *pose = make_tip(both->of[i], 2, 0.5F);
        const int end = last_joint(pose);
        set_translation(pose, end, vec3(0.2F, 0, 0));
        assert_true(lmb_ik_two_bone(pose, &(lmb_ik_two_bone_desc){end, .target.y = 0.1F}, 1));
        assert_vec3_near(joint_position(pose, end), vec3(0, 0.3F, 0), 1e-4);
        lmb_pose_destroy(pose);
    }
}

static void with_no_weight_no_solver_changes_a_bit(void **state) {
    const rods *both = *state;
    static const float weights[] = {0, -1, NAN};
    lmb_pose *before = random_tip(both->of[1], (test_random){1});
    lmb_pose *pose = random_tip(both->of[1], (test_random){1});
    const int end = last_joint(pose);
    for (int i = 0; i < LMB_COUNT_OF(weights); i++) {
        assert_true(lmb_ik_two_bone(pose, &(lmb_ik_two_bone_desc){.end = end}, weights[i]));
        assert_true(lmb_ik_chain(pose, &(lmb_ik_chain_desc){end, .joint_count = 5}, weights[i]));
        assert_true(lmb_ik_aim(pose, &(lmb_ik_aim_desc){end, .joint_count = 5}, weights[i]));
        assert_same_bits(pose, before);
    }
    lmb_pose_destroy(pose);
    lmb_pose_destroy(before);
}

/* ---- Chains ---- */

/* Six bones, each of which leaves the last by 0.3 radians. */
static lmb_pose *make_arc(const lmb_model *rod) {
    lmb_pose *pose = lmb_pose_create(rod, NULL, NULL);
    for (int i = 0; i < 6; i++) {
        set_rotation(pose, i, LMB_Z_AXIS, i == 0 ? -0.75F : 0.3F);
    }
    return pose;
}

static void pull_to_a_metre_from(lmb_vec3 anchor, lmb_vec3 *point) {
    *point = lmb_vec3_lerp(anchor, *point, 1 / lmb_vec3_distance(anchor, *point));
}

/* The reference is the textbook's forward and backward reaching, run until it has long settled. */
static void a_chain_with_slack_takes_the_shape_of_fabrik(void **state) {
    const rods *both = *state;
    lmb_pose *pose = make_arc(both->of[0]);
    const lmb_ik_chain_desc desc = {6, {2, 2, 1}, 6};
    lmb_vec3 points[7];
    for (int i = 0; i <= 6; i++) {
        points[i] = joint_position(pose, i);
    }
    for (int round = 0; round < 100; round++) {
        points[6] = desc.target;
        for (int i = 5; i >= 0; i--) {
            pull_to_a_metre_from(points[i + 1], &points[i]);
        }
        points[0] = LMB_VEC3_ZERO;
        for (int i = 1; i <= 6; i++) {
            pull_to_a_metre_from(points[i - 1], &points[i]);
        }
    }
    assert_true(lmb_ik_chain(pose, &desc, 1));
    for (int i = 0; i <= 6; i++) {
        assert_vec3_near(joint_position(pose, i), points[i], 2e-3);
    }
    lmb_pose_destroy(pose);
}

/* An even arc with 0.03 radians at each joint would span that far. */
static void a_chain_that_is_nearly_taut_spreads_its_bend(void **state) {
    const rods *both = *state;
    lmb_pose *pose = make_arc(both->of[0]);
    const lmb_ik_chain_desc desc = {6, {sinf(6 * 0.015F) / sinf(0.015F), 0, 0}, 6};
    assert_true(lmb_ik_chain(pose, &desc, 1));
    assert_vec3_near(joint_position(pose, 6), desc.target, 1e-4);
    for (int i = 1; i < 6; i++) {
        assert_near(2 * asinf(lmb_pose_joint(pose, i).rotation.z), 0.03, 0.015);
    }
    lmb_pose_destroy(pose);
}

static void chains_and_aims_may_have_64_joints(void **state) {
    const rods *both = *state;
    lmb_pose *pose = lmb_pose_create(both->of[1], NULL, NULL);
    const lmb_vec3 target = {30, 20, 10};
    assert_true(lmb_ik_chain(pose, &(lmb_ik_chain_desc){64, target, 64}, 1));
    assert_vec3_near(joint_position(pose, 64), target, 2e-3);
    assert_true(lmb_ik_aim(pose, &(lmb_ik_aim_desc){63, target, .joint_count = 64}, 1));
    assert_false(lmb_ik_aim(pose, &(lmb_ik_aim_desc){64, target, .joint_count = 65}, 1));
    assert_false(lmb_ik_chain(pose, &(lmb_ik_chain_desc){63, target, 64}, 1));
    lmb_pose_destroy(pose);
}

/* ---- Aiming ---- */

/* The target is a quarter turn aside. Within a sine of 0.25 of straight up, the yaw eases away, and
 * the shortest arc does the rest. A weight above 1 counts as 1. */
static void an_aim_yaws_less_as_its_target_comes_overhead(void **state) {
    const rods *both = *state;
    static const float cases[][2] = {{0.25F, 1}, {0.125F, 0.5F}, {0.0625F, 5 / 32.0F}};
    lmb_pose *pose = lmb_pose_create(both->of[0], NULL, NULL);
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        const lmb_vec3 sight = {cases[i][0], sqrtf(1 - cases[i][0] * cases[i][0]), 0};
        const lmb_quat yaw = lmb_quat_from_axis_angle(LMB_UP, cases[i][1] * LMB_PI / 2);
        const lmb_quat pitch = lmb_quat_between(lmb_quat_rotate(yaw, LMB_FORWARD), sight);
        lmb_pose_reset(pose);
        assert_true(lmb_ik_aim(pose, &(lmb_ik_aim_desc){0, .target = sight}, 1.5F));
        assert_near(lmb_quat_angle(lmb_pose_joint(pose, 0).rotation, lmb_quat_mul(pitch, yaw)), 0,
                    1e-4);
    }
    lmb_pose_destroy(pose);
}

/* The stretch of the upper bone skews the lower one, so this takes several rounds. */
static void iteration_is_as_precise_for_a_limb_of_any_size(void **state) {
    const rods *both = *state;
    static const float sizes[] = {1e-3F, 1, 1e3F};
    for (int i = 0; i < LMB_COUNT_OF(sizes); i++) {
        lmb_pose *pose = make_tip(both->of[0], 2, sizes[i]);
        const lmb_ik_two_bone_desc desc = {last_joint(pose), .target = {sizes[i], sizes[i], 0}};
        set_scale(pose, desc.end - 2, vec3(1, 1.5F, 1.5F));
        assert_true(lmb_ik_two_bone(pose, &desc, 1));
        assert_vec3_near(joint_position(pose, desc.end), desc.target, 3e-5F * sizes[i]);
        lmb_pose_destroy(pose);
    }
}

static void a_straight_chain_folds_to_any_point_along_itself(void **state) {
    const rods *both = *state;
    lmb_pose *pose = lmb_pose_create(both->of[0], NULL, NULL);
    for (int i = 0; i < 6; i++) {
        const lmb_ik_chain_desc desc = {6, {0.7F + (float)i, 0, 0}, 6};
        lmb_pose_reset(pose);
        assert_true(lmb_ik_chain(pose, &desc, 1));
        assert_vec3_near(joint_position(pose, 6), desc.target, 1e-4);
    }
    lmb_pose_destroy(pose);
}

static void a_limb_says_whether_it_has_reached_its_target(void **state) {
    const rods *both = *state;
    static const float cases[][2] = {{0.7F, 1}, {1.3F, 1}, {1.99F, 1}, {2.001F, 0}, {9, 0}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        lmb_limb limb = {make_tip(both->of[0], 2, 1), .count = 2};
        assert_true(lmb_limb_list(&limb, last_joint(limb.pose), 3) && lmb_limb_begin(&limb, 1));
        const lmb_vec3 target = lmb_vec3_scale(vec3(0.6F, 0.8F, 0), cases[i][0]);
        assert_int_equal(lmb_limb_reach(&limb, limb.joints[1], target, LMB_FORWARD),
                         cases[i][1] > 0);
        lmb_pose_destroy(limb.pose);
    }
}

static void bones_do_not_bend_if_one_has_no_length(void **state) {
    (void)state;
    const lmb_vec3 bone = {0, 2, 0};
    assert_vec3_near(lmb_bend_bones(LMB_VEC3_ZERO, bone, 1, LMB_FORWARD), LMB_UP, 0);
    assert_vec3_near(lmb_bend_bones(bone, LMB_VEC3_ZERO, 1, LMB_FORWARD), LMB_VEC3_ZERO, 0);
}

/* The square of the last distance only just fits a float. */
static void a_target_however_far_is_pointed_at(void **state) {
    const rods *both = *state;
    for (int i = 0; i < 2 * 6; i++) {
        lmb_pose *pose = make_tip(both->of[0], 2, 1);
        const float out = ldexpf(1, 18 + i / 2 * 9);
        const lmb_ik_two_bone_desc desc = {
            last_joint(pose), {out, out, 0}, .pole.z = (float)(i % 2)};
        set_rotation(pose, desc.end - 1, LMB_UP, 1);
        assert_true(lmb_ik_two_bone(pose, &desc, 1));
        assert_vec3_near(joint_position(pose, desc.end), vec3(sqrtf(2), sqrtf(2), 0), 1e-3);
        lmb_pose_destroy(pose);
    }
}

/* The closed form takes lengths to the fourth power, which a float cannot hold at either end. */
static void an_even_limb_of_any_size_reaches_its_target(void **state) {
    const rods *both = *state;
    for (int power = -40; power <= 34; power++) {
        const float size = ldexpf(1.6F, power);
        lmb_pose *pose = make_tip(both->of[0], 2, size);
        const lmb_ik_two_bone_desc desc = {last_joint(pose), .target = {size, size, 0}};
        set_rotation(pose, desc.end - 1, LMB_UP, 1);
        assert_true(lmb_ik_two_bone(pose, &desc, 1));
        assert_vec3_near(lmb_vec3_scale(joint_position(pose, desc.end), 1 / size), vec3(1, 1, 0),
                         1e-4);
        lmb_pose_destroy(pose);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_closed_form_solves_even_limbs_as_iteration_does),
        cmocka_unit_test(a_limb_that_is_nearly_straight_bends_towards_the_front),
        cmocka_unit_test(the_roll_dies_away_as_the_pole_comes_into_line),
        cmocka_unit_test(odd_limbs_reach_their_targets_too),
        cmocka_unit_test(a_limb_that_cannot_fold_so_far_folds_flat),
        cmocka_unit_test(with_no_weight_no_solver_changes_a_bit),
        cmocka_unit_test(a_chain_with_slack_takes_the_shape_of_fabrik),
        cmocka_unit_test(a_chain_that_is_nearly_taut_spreads_its_bend),
        cmocka_unit_test(chains_and_aims_may_have_64_joints),
        cmocka_unit_test(an_aim_yaws_less_as_its_target_comes_overhead),
        cmocka_unit_test(iteration_is_as_precise_for_a_limb_of_any_size),
        cmocka_unit_test(a_straight_chain_folds_to_any_point_along_itself),
        cmocka_unit_test(a_limb_says_whether_it_has_reached_its_target),
        cmocka_unit_test(bones_do_not_bend_if_one_has_no_length),
        cmocka_unit_test(a_target_however_far_is_pointed_at),
        cmocka_unit_test(an_even_limb_of_any_size_reaches_its_target),
    };
    return cmocka_run_group_tests(tests, make_rods, destroy_rods);
}

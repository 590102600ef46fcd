#include "creature.h"

enum {
    ROUNDS = 300
};

/* The creature, bent at random or straight, under a group that is scaled unevenly or mirrored in
 * every other round. */
static lmb_pose *bent_creature(const cast *all, int round, test_random *random) {
    lmb_pose *pose = lmb_pose_create(all->creature, NULL, NULL);
    for (int i = GROUP; i < CREATURE_JOINTS && round % 5 != 0; i++) {
        lmb_transform joint = lmb_pose_joint(pose, i);
        joint.rotation = random_quat(random);
        if (i == GROUP && round % 2) {
            joint.scale = random_vec3(random, 0.005F, 0.02F);
            joint.scale.x *= round % 4 == 1 ? -1 : 1;
        }
        lmb_pose_set_joint(pose, i, &joint);
    }
    return pose;
}

/* Where a joint is in another pose of the same limb, which is therefore within reach. */
static lmb_vec3 reachable(const cast *all, const lmb_pose *pose, int first, int end,
                          test_random *random) {
    lmb_pose *other = lmb_pose_create(all->creature, NULL, NULL);
    lmb_pose_copy(other, pose);
    const float bend = random_float(random, 0, 1);
    for (int i = first; i < end; i++) {
        lmb_transform joint = lmb_pose_joint(other, i);
        joint.rotation = lmb_quat_slerp(LMB_QUAT_IDENTITY, random_quat(random), bend);
        if (i != SHIN_HELPER) {
            lmb_pose_set_joint(other, i, &joint);
        }
    }
    const lmb_vec3 point = joint_position(other, end);
    lmb_pose_destroy(other);
    return point;
}

static void assert_only_turned(const lmb_pose *pose, const lmb_pose *before, int first, int last) {
    for (int i = 0; i < CREATURE_JOINTS; i++) {
        const lmb_transform now = lmb_pose_joint(pose, i);
        const lmb_transform then = lmb_pose_joint(before, i);
        assert_vec3_near(now.translation, then.translation, 0);
        assert_vec3_near(now.scale, then.scale, 0);
        if (i < first || i > last || i == SHIN_HELPER) {
            assert_memory_equal(&now.rotation, &then.rotation, sizeof now.rotation);
        }
    }
}

static lmb_pose *copy_of(const cast *all, const lmb_pose *pose) {
    lmb_pose *copy = lmb_pose_create(all->creature, NULL, NULL);
    assert_true(lmb_pose_copy(copy, pose));
    return copy;
}

static lmb_vec3 unit(lmb_vec3 v) {
    return lmb_vec3_normalize(v, vec3(NAN, NAN, NAN));
}

static void two_bones_reach_what_is_in_reach(void **state) {
    test_random random = {1};
    for (int round = 0; round < ROUNDS; round++) {
        lmb_pose *pose = bent_creature(*state, round, &random);
        lmb_pose *before = copy_of(*state, pose);
        const lmb_ik_two_bone_desc desc = {.end = FOOT,
                                           .target = reachable(*state, pose, THIGH, FOOT, &random),
                                           .pole = round % 3 ? random_vec3(&random, -1, 1)
                                                             : vec3(0, 0, 0),
                                           .keep_end_rotation = true};
        assert_true(lmb_ik_two_bone(pose, &desc, 0));
        assert_only_turned(pose, before, 0, -1);
        assert_true(lmb_ik_two_bone(pose, &desc, 1));
        assert_vec3_near(joint_position(pose, FOOT), desc.target, 1e-4);
        assert_only_turned(pose, before, THIGH, FOOT);
        const lmb_matrix now = lmb_pose_joint_matrix(pose, FOOT);
        const lmb_matrix then = lmb_pose_joint_matrix(before, FOOT);
        for (int axis = 0; axis < 3; axis++) {
            assert_vec3_near(lmb_matrix_column(&now, axis), lmb_matrix_column(&then, axis), 1e-6);
        }
        /* The knee is in the plane of the target and the pole, on the pole's side. */
        const lmb_vec3 hip = joint_position(pose, THIGH);
        const lmb_vec3 line = unit(lmb_vec3_sub(desc.target, hip));
        const lmb_vec3 knee = lmb_vec3_cross(line, lmb_vec3_sub(joint_position(pose, SHIN), hip));
        if (round % 3 && lmb_vec3_length(knee) > 0.02F) {
            assert_vec3_near(unit(knee), unit(lmb_vec3_cross(line, desc.pole)), 2e-3);
        }
        lmb_pose_destroy(pose);
        lmb_pose_destroy(before);
    }
}

static void two_bones_reach_through_an_unevenly_scaled_thigh(void **state) {
    test_random random = {2};
    for (int round = 0; round < ROUNDS; round++) {
        lmb_pose *pose = bent_creature(*state, round, &random);
        lmb_transform thigh = lmb_pose_joint(pose, THIGH);
        lmb_transform helper = {vec3(0, -50, 0), LMB_QUAT_IDENTITY, vec3(1, 1, 1)};
        thigh.scale = random_vec3(&random, 0.5F, 2);
        helper.scale = vec3(1 / thigh.scale.x, 1 / thigh.scale.y, 1 / thigh.scale.z);
        assert_true(lmb_pose_set_joint(pose, THIGH, &thigh));
        assert_true(lmb_pose_set_joint(pose, SHIN_HELPER, &helper));
        const lmb_ik_two_bone_desc desc = {.upper = THIGH,
                                           .middle = SHIN,
                                           .end = FOOT,
                                           .target = reachable(*state, pose, THIGH, FOOT, &random)};
        assert_true(lmb_ik_two_bone(pose, &desc, 1));
        assert_vec3_near(joint_position(pose, FOOT), desc.target, 1e-4);
        lmb_pose_destroy(pose);
    }
}

static void chains_reach_what_is_in_reach(void **state) {
    test_random random = {3};
    for (int round = 0; round < ROUNDS; round++) {
        lmb_pose *pose = bent_creature(*state, round, &random);
        lmb_pose *before = copy_of(*state, pose);
        const int count = 1 + random_int(&random, TAIL_TIP - TAIL);
        lmb_ik_chain_desc desc = {
            TAIL_TIP, reachable(*state, pose, TAIL_TIP - count, TAIL_TIP, &random), count};
        if (round % 10 == 0 && count > 1) {
            /* On the line of a straight chain, where dragging it gets nowhere. */
            desc.target = lmb_vec3_add(joint_position(pose, TAIL_TIP), vec3(0, 0, 0.07F));
        }
        assert_true(lmb_ik_chain(pose, &desc, 0));
        assert_only_turned(pose, before, 0, -1);
        assert_true(lmb_ik_chain(pose, &desc, 1));
        assert_vec3_near(joint_position(pose, TAIL_TIP), desc.target, 1e-4);
        assert_only_turned(pose, before, TAIL_TIP - count, TAIL_TIP - 1);
        lmb_pose_destroy(pose);
        lmb_pose_destroy(before);
    }
}

static void what_is_out_of_reach_is_pointed_at(void **state) {
    test_random random = {4};
    for (int round = 0; round < 40; round += 2) {
        lmb_pose *pose = bent_creature(*state, round, &random);
        const lmb_vec3 way = unit(random_vec3(&random, -1, 1));
        const lmb_vec3 hip = joint_position(pose, THIGH);
        const lmb_vec3 tail = joint_position(pose, TAIL);
        const lmb_ik_two_bone_desc leg = {
            .end = FOOT, .target = lmb_vec3_add(hip, way), .pole = {0, 0, 1}};
        assert_true(lmb_ik_two_bone(pose, &leg, 1));
        assert_true(
            lmb_ik_chain(pose, &(lmb_ik_chain_desc){TAIL_TIP, lmb_vec3_add(tail, way), 6}, 1));
        assert_vec3_near(joint_position(pose, FOOT), lmb_vec3_add(hip, lmb_vec3_scale(way, 0.9F)),
                         1e-4);
        assert_vec3_near(joint_position(pose, TAIL_TIP),
                         lmb_vec3_add(tail, lmb_vec3_scale(way, 0.6F)), 1e-4);
        lmb_pose_destroy(pose);
    }
}

static void aiming_points_the_axis_at_the_target(void **state) {
    test_random random = {5};
    for (int round = 0; round < ROUNDS; round++) {
        lmb_pose *pose = bent_creature(*state, round, &random);
        lmb_pose *before = copy_of(*state, pose);
        lmb_ik_aim_desc desc = {.joint = FOOT, .joint_count = round % 4};
        desc.target = random_vec3(&random, -5, 5);
        desc.axis = random_vec3(&random, -1, 1);
        assert_true(lmb_ik_aim(pose, &desc, 1));
        const lmb_matrix foot = lmb_pose_joint_matrix(pose, FOOT);
        assert_vec3_near(unit(lmb_matrix_direction(&foot, desc.axis)),
                         unit(lmb_vec3_sub(desc.target, joint_position(pose, FOOT))), 1e-4);
        assert_only_turned(pose, before, round % 4 < 2 ? FOOT : THIGH, FOOT);
        lmb_pose_destroy(pose);
        lmb_pose_destroy(before);
    }
}

static void aiming_keeps_to_its_limit_and_its_weight(void **state) {
    const cast *all = *state;
    lmb_pose *pose = lmb_pose_create(all->creature, NULL, NULL);
    const lmb_ik_aim_desc desc = {.joint = HIPS, .target = {5, 1, 0}, .max_radians = 0.8F};
    assert_true(lmb_ik_aim(pose, &desc, 0.5F));
    assert_vec3_near(joint_position(pose, TAIL), vec3(-0.1F * sinf(0.4F), 1, -0.1F * cosf(0.4F)),
                     1e-5);
    lmb_pose_destroy(pose);
}

/* The joints above move the one that aims, and so change the way to a target that is near. */
static void a_shared_turn_keeps_to_the_limit_too(void **state) {
    const cast *all = *state;
    test_random random = {11};
    lmb_pose *pose = lmb_pose_create(all->creature, NULL, NULL);
    for (int round = 0; round < 200; round++) {
        lmb_pose_reset(pose);
        lmb_ik_aim_desc desc = {.joint = TAIL_TIP, .axis = {0, 0, -1}, .max_radians = 0.6F};
        desc.joint_count = 1 + round % 6;
        desc.target = lmb_vec3_add(joint_position(pose, TAIL_TIP), random_vec3(&random, -1, 1));
        assert_true(lmb_ik_aim(pose, &desc, 1));
        const lmb_matrix tip = lmb_pose_joint_matrix(pose, TAIL_TIP);
        const lmb_vec3 axis = lmb_vec3_normalize(lmb_matrix_direction(&tip, desc.axis), desc.axis);
        const lmb_vec3 sight = lmb_vec3_normalize(
            lmb_vec3_sub(desc.target, joint_position(pose, TAIL_TIP)), desc.axis);
        if (-sight.z > cosf(2.2F)) {
            assert_near(-axis.z, lmb_max(-sight.z, cosf(desc.max_radians)), 1e-4);
        }
        assert_true(-axis.z > cosf(desc.max_radians) - 1e-4F); /* further behind, it lets go */
    }
    lmb_pose_destroy(pose);
}

/* The target goes right round the head, a degree at a time, from below it to high above. */
static void an_aiming_head_stays_level_and_never_snaps(void **state) {
    const cast *all = *state;
    lmb_pose *pose = lmb_pose_create(all->mannequin, NULL, NULL);
    const int head = lmb_model_find_joint(all->mannequin, "Head");
    const lmb_matrix rest = lmb_pose_joint_matrix(pose, head);
    const lmb_quat undo = lmb_quat_inverse(lmb_transform_from_matrix(&rest).rotation);
    for (int round = 0; round < 24; round++) {
        lmb_ik_aim_desc desc = {head, .joint_count = 1 + round % 3, .max_radians = 1.2F};
        const int level = round / 6;
        lmb_quat before = LMB_QUAT_IDENTITY;
        for (int degrees = 0; degrees <= 360; degrees++) {
            const float angle = (float)degrees * LMB_PI / 180;
            desc.target =
                vec3(3 * sinf(angle), rest.m[1][3] + 2 * (float)(level - 1), 3 * cosf(angle));
            lmb_pose_reset(pose);
            assert_true(lmb_ik_aim(pose, &desc, round % 2 ? 1 : 0.7F));
            const lmb_matrix now = lmb_pose_joint_matrix(pose, head);
            const lmb_quat rotation = lmb_quat_mul(lmb_transform_from_matrix(&now).rotation, undo);
            assert_near(lmb_quat_rotate(rotation, vec3(1, 0, 0)).y, 0, 1e-3);
            assert_true(lmb_quat_rotate(rotation, vec3(0, 0, 1)).z > cosf(1.2F) - 1e-3F);
            assert_true(degrees == 0 || lmb_quat_angle(before, rotation) < 0.07F);
            before = rotation;
        }
    }
    lmb_pose_destroy(pose);
}

static void wrong_calls_change_nothing(void **state) {
    const cast *all = *state;
    lmb_pose *pose = lmb_pose_create(all->creature, NULL, NULL);
    lmb_pose *before = copy_of(all, pose);
    static const lmb_ik_two_bone_desc limbs[] = {{.end = -1},
                                                 {.end = CREATURE_JOINTS},
                                                 {.end = HIPS},
                                                 {.end = FOOT, .target = {NAN, 0, 0}},
                                                 {.end = FOOT, .pole = {INFINITY, 0, 0}},
                                                 {.end = FOOT, .upper = HIPS, .middle = TAIL},
                                                 {.end = FOOT, .upper = -1, .middle = SHIN},
                                                 {.end = FOOT, .middle = CREATURE_JOINTS},
                                                 {.end = CREATURE_JOINTS, .middle = SHIN},
                                                 {.end = FOOT, .upper = TAIL, .middle = SHIN},
                                                 {.end = FOOT, .upper = 999, .middle = SHIN}};
    for (int i = 0; i < LMB_COUNT_OF(limbs); i++) {
        assert_false(lmb_ik_two_bone(pose, &limbs[i], 1));
    }
    static const int counts[] = {-1, 9, LMB_MAX_IK_JOINTS + 1, INT32_MAX};
    for (int i = 0; i < LMB_COUNT_OF(counts); i++) {
        assert_false(
            lmb_ik_chain(pose, &(lmb_ik_chain_desc){.end = FOOT, .joint_count = counts[i]}, 1));
        assert_false(
            lmb_ik_aim(pose, &(lmb_ik_aim_desc){.joint = FOOT, .joint_count = counts[i]}, 1));
    }
    assert_false(lmb_ik_aim(pose, &(lmb_ik_aim_desc){.joint = FOOT, .target.y = NAN}, 1));
    assert_false(lmb_ik_aim(pose, &(lmb_ik_aim_desc){.joint = FOOT, .axis.z = INFINITY}, 1));
    assert_false(lmb_ik_chain(pose, &(lmb_ik_chain_desc){FOOT, {0, NAN, 0}, 2}, 1));
    assert_true(lmb_ik_aim(pose, &(lmb_ik_aim_desc){.joint = FOOT, .target.x = 1}, 0));
    assert_false(lmb_ik_two_bone(NULL, &limbs[2], 1) || lmb_ik_two_bone(pose, NULL, 1));
    assert_false(lmb_ik_aim(pose, NULL, 1) || lmb_ik_chain(pose, NULL, 1));
    assert_true(lmb_ik_two_bone(pose, &(lmb_ik_two_bone_desc){.end = FOOT}, NAN));
    assert_only_turned(pose, before, 0, -1);
    lmb_pose_destroy(pose);
    lmb_pose_destroy(before);
}

static void set_scale(lmb_pose *pose, int joint, float scale) {
    lmb_transform local = lmb_pose_joint(pose, joint);
    local.scale = vec3(scale, scale, scale);
    assert_true(lmb_pose_set_joint(pose, joint, &local));
}

/* Games hide a part by scaling it to nothing. */
static void what_has_no_size_or_direction_does_no_harm(void **state) {
    const cast *all = *state;
    lmb_pose *pose = lmb_pose_create(all->creature, NULL, NULL);
    const lmb_vec3 hip = joint_position(pose, THIGH);
    const lmb_ik_two_bone_desc leg = {
        .end = FOOT, .target = lmb_vec3_add(hip, vec3(0.7F, 0, 0)), .keep_end_rotation = true};
    set_scale(pose, SHIN, 0);
    assert_true(lmb_ik_two_bone(pose, &leg, 1));
    assert_vec3_near(joint_position(pose, FOOT), lmb_vec3_add(hip, vec3(0.5F, 0, 0)), 1e-5);
    lmb_pose_reset(pose);
    set_scale(pose, THIGH, 0);
    for (int hidden = 0; hidden < 2; hidden++) {
        set_scale(pose, HIPS, hidden ? 0 : 1);
        lmb_pose *before = copy_of(all, pose);
        assert_true(lmb_ik_two_bone(pose, &leg, 1));
        assert_true(lmb_ik_aim(pose, &(lmb_ik_aim_desc){GROUP, .target = {0, 0, 0}}, 1));
        assert_near(pose_distance(all->creature, pose, before), 0, 1e-6);
        lmb_pose_destroy(before);
    }
    lmb_pose_destroy(pose);
}

static void a_straight_limb_bends_even_with_its_pole_along_it(void **state) {
    const cast *all = *state;
    lmb_pose *pose = lmb_pose_create(all->creature, NULL, NULL);
    const lmb_vec3 raised = lmb_vec3_add(joint_position(pose, FOOT), vec3(0, 0.3F, 0));
    assert_true(lmb_ik_two_bone(pose, &(lmb_ik_two_bone_desc){FOOT, raised, .pole.y = 1}, 1));
    assert_vec3_near(joint_position(pose, FOOT), raised, 1e-4);
    lmb_pose_destroy(pose);
}

static float turn_of(const lmb_pose *pose, int joint) {
    return lmb_quat_angle(lmb_pose_joint(pose, joint).rotation, LMB_QUAT_IDENTITY);
}

static void a_turn_is_shared_between_joints_and_scaled_by_the_weight(void **state) {
    const cast *all = *state;
    lmb_pose *pose = lmb_pose_create(all->creature, NULL, NULL);
    const lmb_ik_aim_desc aside = {TAIL_TIP, .target = {1e4F, 1, 0}, .joint_count = 3};
    assert_true(lmb_ik_aim(pose, &aside, 1));
    for (int joint = TAIL_TIP - 2; joint <= TAIL_TIP; joint++) {
        assert_near(turn_of(pose, joint), LMB_PI / 6, 1e-3);
    }
    /* Bones of 0.5 and 0.4 m that span sqrt(0.41) m make a right angle. */
    const lmb_vec3 near = lmb_vec3_add(joint_position(pose, THIGH), vec3(0, -sqrtf(0.41F), 0));
    assert_true(lmb_ik_two_bone(pose, &(lmb_ik_two_bone_desc){FOOT, .target = near}, 0.5F));
    assert_near(turn_of(pose, SHIN), LMB_PI / 4, 1e-3);
    lmb_pose_reset(pose);
    const lmb_vec3 above = lmb_vec3_add(joint_position(pose, TAIL_TIP - 1), vec3(0, 1, 0));
    assert_true(lmb_ik_chain(pose, &(lmb_ik_chain_desc){TAIL_TIP, above, 1}, 0.5F));
    assert_near(turn_of(pose, TAIL_TIP - 1), LMB_PI / 4, 1e-3);
    lmb_pose_destroy(pose);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(two_bones_reach_what_is_in_reach),
        cmocka_unit_test(two_bones_reach_through_an_unevenly_scaled_thigh),
        cmocka_unit_test(chains_reach_what_is_in_reach),
        cmocka_unit_test(what_is_out_of_reach_is_pointed_at),
        cmocka_unit_test(aiming_points_the_axis_at_the_target),
        cmocka_unit_test(aiming_keeps_to_its_limit_and_its_weight),
        cmocka_unit_test(a_shared_turn_keeps_to_the_limit_too),
        cmocka_unit_test(an_aiming_head_stays_level_and_never_snaps),
        cmocka_unit_test(wrong_calls_change_nothing),
        cmocka_unit_test(what_has_no_size_or_direction_does_no_harm),
        cmocka_unit_test(a_straight_limb_bends_even_with_its_pole_along_it),
        cmocka_unit_test(a_turn_is_shared_between_joints_and_scaled_by_the_weight),
    };
    return cmocka_run_group_tests(tests, make_cast, destroy_cast);
}

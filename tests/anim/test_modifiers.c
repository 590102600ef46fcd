/* Foot placement, springs and ragdolls. */
#include "creature.h"

#include <string.h>

/* ---- Feet ---- */

/* It rises by `*slope` along Z, or with none, by one step of 0.2 m to the character's left. */
static bool find_ground(void *slope, lmb_vec3 from, float length, lmb_ray_hit *hit) {
    const float rise = slope ? *(const float *)slope : 0;
    const float height = slope ? rise * from.z : from.x > 0 ? 0.2F : 0;
    *hit = (lmb_ray_hit){vec3(from.x, height, from.z), vec3(0, 1, -rise)};
    return height <= from.y && height >= from.y - length;
}

/* They may stay a hundredth of a leg's length deep. */
static void feet_are_lifted_out_of_the_floor(void **state) {
    const cast *all = *state;
    lmb_player *player = lmb_player_create(all->mannequin, NULL, NULL);
    lmb_pose *pose = lmb_player_pose(player);
    const int ankle = lmb_model_foot(all->mannequin, 0).ankle;
    const float standing = joint_position(pose, ankle).y;
    lmb_transform hips = lmb_pose_joint(pose, 0);
    hips.translation.y -= 0.06F;
    lmb_feet_state feet = {0};
    assert_true(lmb_pose_set_joint(pose, 0, &hips) &&
                lmb_player_place_feet(player, &(lmb_feet_desc){0}, &feet, 0, 1));
    assert_near(joint_position(pose, ankle).y,
                standing - 0.01F * lmb_model_body(all->mannequin).leg_length, 1e-4);
    assert_near(joint_position(pose, 0).y, hips.translation.y, 1e-6);
    lmb_player_destroy(player);
}

static void feet_stand_on_a_step_and_lie_on_a_slope(void **state) {
    const cast *all = *state;
    lmb_player *player = lmb_player_create(all->mannequin, NULL, NULL);
    lmb_pose *flat = sampled(all->mannequin, all->idle, 0);
    assert_true(lmb_player_play(player, all->idle, NULL));
    float slope = 0.3F;
    for (int round = 0; round < 2; round++) {
        const lmb_feet_desc desc = {
            {vec3(0, round ? 0 : 0.2F, 0), 0}, find_ground, round ? &slope : NULL};
        lmb_feet_state feet = {0};
        assert_true(lmb_player_evaluate(player) &&
                    lmb_player_place_feet(player, &desc, &feet, 0, 1));
        for (int i = 0; i < 2; i++) {
            const lmb_foot foot = lmb_model_foot(all->mannequin, i);
            assert_near(lmb_player_foot_contact(player, i), 1, 0);
            for (int toes = 0; toes < 2; toes++) {
                const lmb_vec3 before = joint_position(flat, toes ? foot.toes : foot.ankle);
                const lmb_vec3 now =
                    joint_position(lmb_player_pose(player), toes ? foot.toes : foot.ankle);
                const float ground = round ? slope * now.z : i == 0 ? 0 : -0.2F;
                assert_near(now.y - ground, before.y, round ? 0.005 : 1e-4);
            }
        }
    }
    lmb_feet_state feet = {0};
    assert_true(lmb_player_evaluate(player));
    assert_true(
        lmb_player_place_feet(player, &(lmb_feet_desc){.ray = find_ground}, &feet, 0.1F, 0));
    assert_near(pose_distance(all->mannequin, lmb_player_pose(player), flat), 0, 1e-6);
    assert_false(
        lmb_player_place_feet(player, &(lmb_feet_desc){.place.turn_radians = NAN}, &feet, 0, 1));
    lmb_pose_destroy(flat);
    lmb_player_destroy(player);
}

/* It goes half way round. Each foot stays put while it is down, and ends where the clip has it. */
static void a_character_that_turns_on_the_spot_steps_round(void **state) {
    const cast *all = *state;
    lmb_player *player = lmb_player_create(all->mannequin, NULL, NULL);
    assert_true(lmb_player_play(player, all->idle, NULL));
    lmb_feet_state feet = {0};
    lmb_vec3 before[2];
    float slid = 0;
    for (int frame = 0; frame < 360; frame++) {
        const lmb_movement place = {.turn_radians = LMB_PI * lmb_min((float)frame / 120, 1)};
        assert_true(lmb_player_update(player, 1.0F / 60));
        const lmb_vec3 own[2] = {
            joint_position(lmb_player_pose(player), lmb_model_foot(all->mannequin, 0).toes),
            joint_position(lmb_player_pose(player), lmb_model_foot(all->mannequin, 1).toes)};
        assert_true(
            lmb_player_place_feet(player, &(lmb_feet_desc){.place = place}, &feet, 1.0F / 60, 1));
        for (int i = 0; i < 2; i++) {
            const lmb_vec3 toes =
                joint_position(lmb_player_pose(player), lmb_model_foot(all->mannequin, i).toes);
            const lmb_vec3 now = lmb_movement_then(place, (lmb_movement){toes, 0}).translation;
            const bool is_down = frame > 0 && lmb_max(now.y, before[i].y) < own[i].y + 0.002F;
            slid += is_down ? lmb_vec3_distance(now, before[i]) : 0;
            before[i] = now;
            assert_true(frame < 359 || lmb_vec3_distance(toes, own[i]) < 0.12F);
        }
    }
    assert_near(slid, 0, 0.02);
    lmb_player_destroy(player);
}

/* ---- Springs ---- */

enum {
    MOST_FLOATS = 128
};

/* The tail's tip in the world, after the creature has swerved from side to side for a second. */
static lmb_vec3 tip_after_swerving(const lmb_springs *springs, lmb_pose *pose, int frame_rate) {
    float state[MOST_FLOATS] = {0};
    lmb_movement place = {0};
    for (int frame = 0; frame <= frame_rate; frame++) {
        place.translation.x = 0.1F * (1 - cosf(7 * (float)frame / (float)frame_rate));
        lmb_pose_reset(pose);
        assert_true(lmb_springs_apply(springs, pose, place, state, 1 / (float)frame_rate));
    }
    return lmb_vec3_add(place.translation, joint_position(pose, TAIL_TIP));
}

static void a_tail_swings_alike_at_any_frame_rate(void **state) {
    const cast *all = *state;
    lmb_springs *springs = lmb_springs_create(
        all->creature,
        &(lmb_springs_desc){&(lmb_spring_chain){.joint_name = "Tail"}, .chain_count = 1}, NULL);
    assert_int_equal(lmb_springs_state_floats(springs), 1 + 7 * 9);
    lmb_pose *pose = lmb_pose_create(all->creature, NULL, NULL);
    const lmb_vec3 tip = tip_after_swerving(springs, pose, 240);
    assert_true(fabsf(joint_position(pose, TAIL_TIP).x) > 0.03F);
    static const int rates[] = {30, 50, 60, 144};
    for (int i = 0; i < LMB_COUNT_OF(rates); i++) {
        assert_vec3_near(tip_after_swerving(springs, pose, rates[i]), tip, 0.01);
    }
    lmb_pose_destroy(pose);
    lmb_springs_destroy(springs);
}

static void settle(const cast *all, const lmb_springs_desc *desc, lmb_pose *pose) {
    lmb_springs *springs = lmb_springs_create(all->creature, desc, NULL);
    float state[MOST_FLOATS] = {0};
    for (int frame = 0; frame < 600; frame++) {
        lmb_pose_reset(pose);
        assert_true(lmb_springs_apply(
            springs, pose, (lmb_movement){vec3(0, 0, 0.05F * (float)frame), 1}, state, 1.0F / 60));
    }
    lmb_springs_destroy(springs);
}

/* A bone of length L settles where its spring and gravity pull along it: tan(angle) = g / (w^2 L).
 * Going steadily along changes nothing. */
static void a_tail_sags_by_its_spring_and_rests_on_a_collider(void **state) {
    const cast *all = *state;
    lmb_pose *pose = lmb_pose_create(all->creature, NULL, NULL);
    const lmb_spring_chain tail = {"Tail", .radius = 0.02F, .gravity = {0, -9.8F, 0}};
    settle(all, &(lmb_springs_desc){&tail, .chain_count = 1}, pose);
    const float angle = atanf(9.8F / (16 * LMB_PI * LMB_PI * 0.1F));
    assert_vec3_near(joint_position(pose, TAIL_TIP),
                     vec3(0, 1 - 0.6F * sinf(angle), -0.1F - 0.6F * cosf(angle)), 2e-3);

    const lmb_collider bar = {"Hips", {-1, 0.8F, -0.4F}, {1, 0.8F, -0.4F}, 0.15F};
    settle(all, &(lmb_springs_desc){&tail, 1, &bar, .collider_count = 1}, pose);
    float nearest = 1;
    for (int joint = TAIL; joint <= TAIL_TIP; joint++) {
        nearest =
            lmb_min(nearest, lmb_vec3_distance(joint_position(pose, joint), vec3(0, 0.8F, -0.4F)));
    }
    assert_near(nearest, 0.17, 2e-3);
    lmb_error error;
    assert_null(lmb_springs_create(
        all->creature,
        &(lmb_springs_desc){&(lmb_spring_chain){.joint_name = "Foot"}, .chain_count = 1}, &error));
    assert_non_null(strstr(error.message, "chain 0 must have 2"));
    lmb_pose_destroy(pose);
}

/* ---- Ragdolls ---- */

/* The arc goes round at pi / 4 radians a second, and the whole model moves up at 1 m/s. */
static void a_ragdoll_starts_with_the_joints_velocities(void **state) {
    const cast *all = *state;
    lmb_pose *before = sampled(all->creature, all->arc, 0);
    lmb_pose *now = sampled(all->creature, all->arc, 1.0F / 30);
    lmb_rigid_body hips = {.joint = HIPS};
    const lmb_placed_pose placed[] = {{before, {vec3(0, 0, 0), LMB_PI / 2}},
                                      {now, {vec3(0, 1.0F / 30, 0), LMB_PI / 2}}};
    assert_true(lmb_ragdoll_from_poses(placed[0], placed[1], 1.0F / 30, &hips, 1));
    assert_vec3_near(hips.velocity, vec3(ARC_RADIUS * LMB_PI / 4, 1, 0), 0.04);
    assert_vec3_near(hips.angular_velocity, vec3(0, LMB_PI / 4, 0), 1e-3);
    assert_false(lmb_ragdoll_from_poses(placed[0], placed[1], 0, &hips, 1));
    lmb_pose_destroy(before);
    lmb_pose_destroy(now);
}

static void a_pose_comes_back_from_its_bodies(void **state) {
    const cast *all = *state;
    test_random random = {1};
    for (int round = 0; round < 20; round++) {
        lmb_pose *poses[] = {lmb_pose_create(all->creature, NULL, NULL),
                             lmb_pose_create(all->creature, NULL, NULL)};
        lmb_rigid_body bodies[] = {
            {.joint = HIPS}, {.joint = THIGH}, {.joint = SHIN}, {.joint = TAIL}};
        lmb_transform group = lmb_pose_joint(poses[0], GROUP);
        group.scale.x *= round % 2 ? -1 : 1;
        assert_true(lmb_pose_set_joint(poses[0], GROUP, &group) &&
                    lmb_pose_set_joint(poses[1], GROUP, &group));
        for (int i = 0; i < LMB_COUNT_OF(bodies); i++) {
            lmb_transform local = lmb_pose_joint(poses[0], bodies[i].joint);
            local.rotation = random_quat(&random);
            local.translation = i == 0 ? random_vec3(&random, -100, 100) : local.translation;
            assert_true(lmb_pose_set_joint(poses[0], bodies[i].joint, &local));
        }
        const lmb_placed_pose placed = {poses[0], {random_vec3(&random, -3, 3), (float)round}};
        assert_true(lmb_ragdoll_from_poses(placed, placed, 1, bodies, 4));
        assert_true(lmb_ragdoll_to_pose(bodies, 4, placed.place, poses[1]));
        assert_near(pose_distance(all->creature, poses[0], poses[1]), 0, 1e-3);
        bodies[1].joint = TAIL_TIP;
        assert_false(lmb_ragdoll_to_pose(bodies, 4, placed.place, poses[1]));
        lmb_pose_destroy(poses[0]);
        lmb_pose_destroy(poses[1]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(feet_are_lifted_out_of_the_floor),
        cmocka_unit_test(feet_stand_on_a_step_and_lie_on_a_slope),
        cmocka_unit_test(a_character_that_turns_on_the_spot_steps_round),
        cmocka_unit_test(a_tail_swings_alike_at_any_frame_rate),
        cmocka_unit_test(a_tail_sags_by_its_spring_and_rests_on_a_collider),
        cmocka_unit_test(a_ragdoll_starts_with_the_joints_velocities),
        cmocka_unit_test(a_pose_comes_back_from_its_bodies),
    };
    return cmocka_run_group_tests(tests, make_cast, destroy_cast);
}

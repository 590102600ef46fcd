/* Runs the snippets of docs/movement.md. One that is not called here fails the build. */
#include "anim/creature.h"

#include "movement.inc"

static void root_motion_and_ground_speed(void **state) {
    const cast *all = *state;
    lmb_player *player = make_traveller(all->creature, NULL);
    lmb_movement place = {0};
    assert_true(lmb_player_play(player, all->line, NULL));
    travel(player, 1.5F, &place);
    assert_near(place.translation.z, 1.5F * LINE_METRES, 1e-3);
    assert_near(speed_for(all->mannequin, all->walk, 2.5F), 2, 0.05);
    lmb_player_destroy(player);
}

static void ik(void **state) {
    lmb_player *player = lmb_player_create(((const cast *)*state)->creature, NULL, NULL);
    const lmb_pose *pose = lmb_player_pose(player);
    const lmb_vec3 foothold = {0.1F, 0.3F, 0.2F};
    const lmb_vec3 target = {0.1F, 1.1F, -0.4F};
    plant_foot(player, FOOT, foothold);
    assert_vec3_near(joint_position(pose, FOOT), foothold, 1e-4);
    look_at(player, TAIL_TIP, vec3(1, 1, 1));
    assert_true(joint_position(pose, TAIL_TIP).x < -0.01F); /* the tail's +Z turns towards +X */
    reach(player, TAIL_TIP, target);
    assert_vec3_near(joint_position(pose, TAIL_TIP), target, 1e-4);
    lmb_player_destroy(player);
}

static void feet_on_lower_ground(void **state) {
    const cast *all = *state;
    lmb_player *player = lmb_player_create(all->mannequin, NULL, NULL);
    assert_true(lmb_player_play(player, all->walk, NULL));
    lmb_feet_state memory = {0};
    float ground = -0.25F;
    walk_on(&ground, player, (lmb_movement){0}, &memory, 0.2F);
    assert_near(lmb_player_bounds(player).min.y, ground, 0.02);
    lmb_player_destroy(player);
}

static void springs_and_ragdolls(void **state) {
    const cast *all = *state;
    lmb_player *player = lmb_player_create(all->creature, NULL, NULL);
    lmb_springs *tail = make_tail(all->creature, NULL);
    float memory[70] = {0};
    assert_int_equal(lmb_springs_state_floats(tail), LMB_COUNT_OF(memory));
    for (int frame = 0; frame < 5; frame++) {
        assert_true(lmb_player_update(player, 0.1F));
        swing(tail, player, (lmb_movement){0}, memory, 0.1F);
    }
    assert_true(joint_position(lmb_player_pose(player), TAIL_TIP).y < 0.9F);
    lmb_pose *fallen = lmb_pose_create(all->creature, NULL, NULL);
    const lmb_rigid_body hips = {HIPS, {0, 0.2F, 0}, .rotation = {0, 0, 0, 1}};
    get_up(player, &hips, 1, (lmb_movement){0}, fallen, 0.2F);
    assert_near(joint_position(lmb_player_pose(player), HIPS).y, 0.6, 1e-4);
    lmb_pose_destroy(fallen);
    lmb_springs_destroy(tail);
    lmb_player_destroy(player);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(root_motion_and_ground_speed),
        cmocka_unit_test(ik),
        cmocka_unit_test(feet_on_lower_ground),
        cmocka_unit_test(springs_and_ragdolls),
    };
    return cmocka_run_group_tests(tests, make_cast, destroy_cast);
}

/* Runs the snippets of docs/blending.md. One that is not called here fails the build. */
#include "anim/creature.h"

#include "blending.inc"

static void layers(void **state) {
    const cast *all = *state;
    lmb_mask *mask = mask_upper_body(all->mannequin, NULL);
    lmb_player *player = make_layered(all->mannequin, mask, NULL);
    start_waving(player, all->wave);
    breathe_gently(player, all->idle);
    assert_true(lmb_player_update(player, 0.15F));
    assert_ptr_equal(lmb_player_layer(player, ARMS).clip, all->wave);
    assert_ptr_equal(lmb_player_layer(player, BREATH).clip, all->idle);
    stop_waving(player);
    assert_null(lmb_player_layer(player, ARMS).clip);
    lmb_player_destroy(player);
    lmb_mask_destroy(mask);
}

static void a_blend_space_and_a_machine(void **state) {
    const cast *all = *state;
    lmb_motion *moving = make_moving(all->walk, all->run, NULL);
    lmb_machine *machine = make_machine(all->idle, moving, all->wave, NULL);
    lmb_player *player = make_driven(all->mannequin, machine, NULL);
    jog(player, moving);
    lmb_playing playing[2];
    assert_true(lmb_player_update(player, 0.5F));
    assert_int_equal(lmb_player_playing(player, playing, 2), 2);
    assert_near(playing[1].blend_weight, (2 - 1.25) / (3.3 - 1.25), 1e-5);
    assert_int_equal(lmb_player_layer(player, 0).state, MOVE);
    steer(player, 5, true);
    assert_true(lmb_player_update(player, 0.1F));
    assert_int_equal(lmb_player_layer(player, 0).state, GREET);
    lmb_player_destroy(player);
    lmb_machine_destroy(machine);
    lmb_motion_destroy(moving);
}

static void footsteps(void **state) {
    const cast *all = *state;
    int steps[2] = {0};
    lmb_motion *walking = add_footsteps(all->walk, NULL);
    lmb_player *player = make_counting(all->mannequin, steps, NULL);
    assert_true(lmb_player_play_motion(player, walking, NULL));
    assert_true(lmb_player_update(player, 2.25F * lmb_clip_describe(all->walk).seconds));
    assert_true(steps[LEFT_FOOT] == 3 && steps[RIGHT_FOOT] == 2);
    lmb_player_destroy(player);
    lmb_motion_destroy(walking);
}

static void without_a_player(void **state) {
    const cast *all = *state;
    lmb_mask *mask = mask_upper_body(all->mannequin, NULL);
    lmb_pose *pose = lmb_pose_create(all->mannequin, NULL, NULL);
    lmb_pose *scratch = lmb_pose_create(all->mannequin, NULL, NULL);
    pose_at(2.9F, all->walk, all->wave, mask, pose, scratch);
    assert_true(joint_position(pose, lmb_model_find_joint(all->mannequin, "RightHand")).y > 1.45F);
    lmb_pose_destroy(pose);
    lmb_pose_destroy(scratch);
    lmb_mask_destroy(mask);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(layers),
        cmocka_unit_test(a_blend_space_and_a_machine),
        cmocka_unit_test(footsteps),
        cmocka_unit_test(without_a_player),
    };
    return cmocka_run_group_tests(tests, make_cast, destroy_cast);
}

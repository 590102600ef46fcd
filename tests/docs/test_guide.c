/* Runs the snippets of docs/guide.md. One that is not called here is a warning. */
#include "anim/creature.h"

#include <stdlib.h>

#include "guide.inc"

static void loading_playing_and_skinning(void **state) {
    (void)state;
    lmb_model *model = load("mannequin", NULL, 0);
    lmb_player *player = start_walking(model, NULL);
    vertex *vertices = calloc((size_t)lmb_model_describe(model).vertex_count, sizeof *vertices);
    assert_true(player && vertices);
    each_frame(model, player, 0.25F, vertices);
    const float *normal = vertices[7].normal;
    assert_near(lmb_vec3_length(vec3(normal[0], normal[1], normal[2])), 1, 1e-3);
    assert_true(is_under(player, 2) && !is_under(player, 1.6F));
    update_all(&player, 1, 0.25F, NULL);
    assert_near(lmb_player_layer(player, 0).seconds, 0.5, 1e-6);
    assert_true(play_once_backwards(player, lmb_model_find_clip(model, "wave")));
    assert_near(speed_for(model, lmb_model_find_clip(model, "walk"), 2.5F), 2, 0.05);
    free(vertices);
    lmb_player_destroy(player);
    lmb_model_destroy(model);
}

static void fades_and_layers(void **state) {
    const cast *all = *state;
    lmb_mask *mask = mask_upper_body(all->mannequin, NULL);
    lmb_player *players[] = {make_inertial(all->mannequin, NULL),
                             make_layered(all->mannequin, mask, NULL)};
    break_into(players[0], all->run);
    wave_and_breathe(players[1], all->wave, all->idle);
    update_all(players, 2, 0.15F, NULL);
    assert_near(lmb_player_layer(players[0], BODY).fade, 0.5, 1e-6);
    assert_ptr_equal(lmb_player_layer(players[1], ARMS).clip, all->wave);
    stop_waving(players[1]);
    assert_null(lmb_player_layer(players[1], ARMS).clip);

    lmb_pose *pose = lmb_player_pose(players[0]);
    pose_at(2.9F, all->walk, all->wave, mask, pose, lmb_player_pose(players[1]));
    assert_true(joint_position(pose, lmb_model_find_joint(all->mannequin, "RightHand")).y > 1.45F);
    lmb_player_destroy(players[0]);
    lmb_player_destroy(players[1]);
    lmb_mask_destroy(mask);
}

static void a_machine_with_footsteps(void **state) {
    const cast *all = *state;
    int steps[2] = {0};
    lmb_motion *moving = make_moving(all->walk, all->run, NULL);
    lmb_machine *machine = make_machine(all->idle, moving, all->wave, NULL);
    lmb_player *player = make_driven(all->mannequin, machine, steps, NULL);
    steer(player, 5, false);
    assert_true(lmb_player_update(player, 2.25F * lmb_clip_describe(all->run).seconds));
    assert_true(steps[LEFT_FOOT] == 3 && steps[RIGHT_FOOT] == 2);
    steer(player, 5, true);
    assert_true(lmb_player_update(player, 0.1F));
    assert_int_equal(lmb_player_layer(player, 0).state, GREET);
    lmb_player_destroy(player);
    lmb_machine_destroy(machine);
    lmb_motion_destroy(moving);
}

static void root_motion_ik_and_morphs(void **state) {
    const cast *all = *state;
    lmb_player *player = make_traveller(all->creature, NULL);
    lmb_movement place = {0};
    assert_true(lmb_player_play(player, all->line, NULL));
    blink(player, 1, 0.5F);
    travel(player, 1.5F, &place);
    assert_near(place.translation.z, 1.5F * LINE_METRES, 1e-3);
    assert_near(lmb_pose_morph_weights(lmb_player_pose(player))[1], 0.5, 1e-6);
    choose_detail(player, NULL, 50, false);
    assert_true(lmb_player_update(player, 0.25F));
    assert_near(lmb_pose_morph_weights(lmb_player_pose(player))[0], 0.5, 1e-3);
    choose_detail(player, NULL, 50, true);
    assert_true(lmb_player_update(player, 0));
    assert_near(lmb_pose_morph_weights(lmb_player_pose(player))[0], 0.75, 1e-3);
    const lmb_vec3 foothold = {0.1F, 0.3F, 0.2F};
    const lmb_vec3 target = {0.1F, 1.1F, -0.4F};
    plant_and_look(player, FOOT, foothold, TAIL_TIP, vec3(1, 1, 1));
    reach(player, TAIL_TIP, target);
    const lmb_matrix foot = model_from_sword(player, FOOT);
    assert_vec3_near(lmb_matrix_column(&foot, 3), foothold, 1e-4);
    assert_vec3_near(joint_position(lmb_player_pose(player), TAIL_TIP), target, 1e-4);
    lmb_player_destroy(player);
}

static void feet_and_roll_back(void **state) {
    const cast *all = *state;
    lmb_player *player = start_walking(all->mannequin, NULL);
    lmb_feet_state feet = {0};
    float ground = -0.25F;
    walk_on(&ground, player, (lmb_movement){0}, &feet, 0.2F);
    assert_near(lmb_player_bounds(player).min.y, ground, 0.02);
    assert_true(rewind_a_second(player, NULL));
    assert_near(lmb_player_layer(player, 0).seconds, 0.2, 1e-6);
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

static void mirrors_and_parts(void **state) {
    const lmb_model *model = ((const cast *)*state)->mannequin;
    lmb_player *players[] = {lmb_player_create(model, NULL, NULL),
                             lmb_player_create(model, NULL, NULL)};
    lmb_binding *moves = play_from_pack(players[0], model, model);
    assert_true(turn_right(players[0], lmb_binding_find_clip(moves, "turn")) &&
                lmb_player_update(players[0], 1));
    wear(moves, players[1], players[0]);
    const int toes = lmb_model_find_joint(model, "LeftToe_End");
    assert_true(joint_position(lmb_player_pose(players[1]), toes).x < -0.1F);

    float *positions = calloc((size_t)lmb_model_describe(model).vertex_count, sizeof(float[3]));
    assert_int_equal(lmb_model_describe(model).mesh_count, 1);
    bool is_hidden[8] = {true};
    skin_shown(model, is_hidden, lmb_player_matrices(players[1]), positions);
    assert_true(positions && positions[1] == 0);
    is_hidden[0] = false;
    skin_shown(model, is_hidden, lmb_player_matrices(players[1]), positions);
    assert_true(positions && positions[1] > 0);
    free(positions);
    lmb_mask *coarse = mask_without_hands(model, NULL);
    assert_true(coarse && lmb_player_set_detail(players[0], &(lmb_detail){.mask = coarse}));
    lmb_player_destroy(players[0]);
    lmb_player_destroy(players[1]);
    lmb_binding_destroy(moves);
    lmb_mask_destroy(coarse);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(loading_playing_and_skinning),
        cmocka_unit_test(fades_and_layers),
        cmocka_unit_test(a_machine_with_footsteps),
        cmocka_unit_test(root_motion_ik_and_morphs),
        cmocka_unit_test(feet_and_roll_back),
        cmocka_unit_test(springs_and_ragdolls),
        cmocka_unit_test(mirrors_and_parts),
    };
    return cmocka_run_group_tests(tests, make_cast, destroy_cast);
}

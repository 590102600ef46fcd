/* Runs the snippets of docs/shipping.md. One that is not called here fails the build. */
#include "anim/graphs.h"

#include <stdlib.h>

#include "shipping.inc"

static void packs_and_parts(void **state) {
    const lmb_model *model = ((const cast *)*state)->mannequin;
    lmb_player *body = lmb_player_create(model, NULL, NULL);
    lmb_player *coat = lmb_player_create(model, NULL, NULL);
    lmb_binding *moves = play_from_pack(body, model, model);
    assert_true(lmb_player_update(body, 0.3F));
    assert_string_equal(lmb_clip_describe(lmb_player_layer(body, 0).clip).name, "walk");
    wear(moves, coat, body);
    const int toes = lmb_model_find_joint(model, "LeftToe_End");
    assert_vec3_near(joint_position(lmb_player_pose(coat), toes),
                     joint_position(lmb_player_pose(body), toes), 1e-5);
    lmb_player_destroy(body);
    lmb_player_destroy(coat);
    lmb_binding_destroy(moves);
}

static void hidden_meshes(void **state) {
    const lmb_model *model = ((const cast *)*state)->mannequin;
    float *positions = calloc((size_t)lmb_model_describe(model).vertex_count, sizeof(float[3]));
    assert_int_equal(lmb_model_describe(model).mesh_count, 1);
    bool is_hidden[8] = {true};
    skin_shown(model, is_hidden, NULL, positions);
    assert_true(positions && positions[1] == 0);
    is_hidden[0] = false;
    skin_shown(model, is_hidden, NULL, positions);
    assert_true(positions && positions[1] > 0);
    free(positions);
}

static void levels_of_detail(void **state) {
    const cast *all = *state;
    lmb_player *player = lmb_player_create(all->creature, NULL, NULL);
    const float *smile = lmb_pose_morph_weights(lmb_player_pose(player));
    assert_true(lmb_player_play(player, all->line, NULL) && lmb_player_update(player, 0.5F));
    choose_detail(player, 50, false);
    assert_true(lmb_player_update(player, 0.25F));
    assert_near(*smile, 0.5, 1e-3);
    choose_detail(player, 50, true);
    assert_true(lmb_player_update(player, 0));
    assert_near(*smile, 0.75, 1e-3);
    lmb_player_destroy(player);
}

static void handing_over(void **state) {
    static const char json[] = "{'layers':{'body':{'states':{'walking':'walk'}}}}";
    graph_run runs[2];
    start_graph(&runs[0], ((const cast *)*state)->mannequin, json);
    start_graph(&runs[1], runs[0].model, json);
    state_after(&runs[0], 0.25F);
    assert_ptr_equal(choose_player(runs[0].player, runs[0].player, runs[1].player, 20),
                     runs[1].player);
    assert_near(lmb_player_layer(runs[1].player, 0).seconds,
                lmb_player_layer(runs[0].player, 0).seconds, 0);
    finish_graph(&runs[0]);
    finish_graph(&runs[1]);
}

static void batches_and_roll_back(void **state) {
    const cast *all = *state;
    lmb_player *player = lmb_player_create(all->mannequin, NULL, NULL);
    assert_true(lmb_player_play(player, all->walk, NULL));
    update_all(&player, 1, 0.2F, NULL);
    assert_true(rewind_a_second(player, NULL));
    assert_near(lmb_player_layer(player, 0).seconds, 0.2, 1e-6);
    lmb_player_destroy(player);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(packs_and_parts),       cmocka_unit_test(hidden_meshes),
        cmocka_unit_test(levels_of_detail),      cmocka_unit_test(handing_over),
        cmocka_unit_test(batches_and_roll_back),
    };
    return cmocka_run_group_tests(tests, make_cast, destroy_cast);
}

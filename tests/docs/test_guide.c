/* Runs the snippets of docs/guide.md. One that is not called here fails the build. */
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
    assert_true(play_once_backwards(player, lmb_model_find_clip(model, "wave")));
    free(vertices);
    lmb_player_destroy(player);
    lmb_model_destroy(model);
}

static void fades(void **state) {
    const cast *all = *state;
    lmb_player *player = make_inertial(all->mannequin, NULL);
    break_into(player, all->run);
    assert_true(lmb_player_update(player, 0.15F));
    assert_near(lmb_player_layer(player, 0).fade, 0.5, 1e-6);
    lmb_player_destroy(player);
}

static void mirrors_and_attachments(void **state) {
    const lmb_model *model = ((const cast *)*state)->mannequin;
    lmb_player *player = lmb_player_create(model, NULL, NULL);
    assert_true(turn_right(player, lmb_model_find_clip(model, "turn")) &&
                lmb_player_update(player, 1));
    const lmb_matrix toes = model_from_sword(player, lmb_model_find_joint(model, "LeftToe_End"));
    assert_true(lmb_matrix_column(&toes, 3).x < -0.1F);
    lmb_player_destroy(player);
}

static void morphs(void **state) {
    lmb_player *player = lmb_player_create(((const cast *)*state)->creature, NULL, NULL);
    blink(player, 1, 0.5F);
    assert_true(lmb_player_update(player, 0));
    assert_near(lmb_pose_morph_weights(lmb_player_pose(player))[1], 0.5, 1e-6);
    lmb_player_destroy(player);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(loading_playing_and_skinning),
        cmocka_unit_test(fades),
        cmocka_unit_test(mirrors_and_attachments),
        cmocka_unit_test(morphs),
    };
    return cmocka_run_group_tests(tests, make_cast, destroy_cast);
}

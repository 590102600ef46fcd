/* Runs the snippets of docs/gpu.md. One that is not called here fails the build. */
#include "anim/creature.h"
#include "docs/shader_block.h"
#include "render/offscreen.h"

#include <stdlib.h>

#include "gpu.inc"

static void the_shader_skins_as_the_processor_does(void **state) {
    const cast *all = *state;
    lmb_offscreen offscreen;
    lmb_gpu_mesh *mesh = make_buffers(all->mannequin, NULL);
    lmb_player *player = lmb_player_create(all->mannequin, NULL, NULL);
    assert_true(mesh && lmb_offscreen_open(&offscreen, 8, 8, NULL));
    assert_true(lmb_player_play(player, all->run, NULL) && lmb_player_update(player, 0.2F));

    const GLuint program = use_shader_block(glsl_block_1(), "gl_Position");
    const GLuint palette = make_buffer(GL_UNIFORM_BUFFER, NULL, sizeof(lmb_matrix[128]));
    glBindBufferBase(GL_UNIFORM_BUFFER, 0, palette);
    upload_palette(all->mannequin, player, palette);
    feed_mesh(program, mesh);
    set_identity(program, "clip_from_model");
    lmb_vec4 *positions = capture_points(mesh->vertex_count, 1, sizeof *positions);
    assert_skinned(positions, all->mannequin, lmb_player_matrices(player));

    free(positions);
    lmb_offscreen_close(&offscreen);
    lmb_player_destroy(player);
    lmb_gpu_mesh_destroy(mesh);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_shader_skins_as_the_processor_does)};
    return cmocka_run_group_tests(tests, make_cast, destroy_cast);
}

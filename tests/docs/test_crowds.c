/* Runs the snippets of docs/crowds.md. One that is not called here fails the build. */
#include "anim/creature.h"
#include "docs/shader_block.h"
#include "render/offscreen.h"

#include <stdlib.h>

#include "crowds.inc"

enum {
    MOST_BINDS = 64,
    MOST_CLIPS = 32
};

static lmb_bake *bake_first_clips(const lmb_model *model, bool exact_fades) {
    const bool wanted[MOST_CLIPS] = {true, true};
    assert_in_range(lmb_model_describe(model).clip_count, 2, MOST_CLIPS);
    const lmb_bake_desc desc = {
        .wanted_clips = wanted, .skip_measuring = true, .exact_fades = exact_fades};
    lmb_bake *bake = lmb_bake_create(model, &desc, NULL);
    assert_true(bake && bake->bind_count <= MOST_BINDS);
    return bake;
}

static void upload_bake(GLuint program, const lmb_bake *bake) {
    GLuint texture = 0;
    glGenTextures(1, &texture);
    glActiveTexture(GL_TEXTURE0);
    glBindTexture(GL_TEXTURE_2D_ARRAY, texture);
    glTexParameteri(GL_TEXTURE_2D_ARRAY, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexParameteri(GL_TEXTURE_2D_ARRAY, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    glTexImage3D(GL_TEXTURE_2D_ARRAY, 0, GL_RGBA32F, bake->width, bake->height, bake->layer_count,
                 0, GL_RGBA, GL_FLOAT, bake->texels);
    glUniform4iv(glGetUniformLocation(program, "lmb_baked_layout"), 1,
                 &bake->layout.texels_per_bind);
}

/* Feeds one instance that is halfway into its fade, at the offsets that the page gives. */
static void feed_fading_instance(GLuint program, const lmb_bake *bake, lmb_matrix *matrices) {
    lmb_instance instance = {0};
    assert_true(lmb_instance_play(&instance, lmb_bake_find_clip(bake, "idle"), NULL));
    start_walking(&instance, bake, 0.25F);
    upload_crowd(&instance, 1, 0.15F, make_buffer(GL_ARRAY_BUFFER, NULL, sizeof instance));
    const float rate = lmb_bake_find_clip(bake, "walk")->frame_rate;
    assert_near(instance.now.frame, (0.25F + 0.15F * 1.1F) * rate, 1e-3);
    assert_near(instance.fade, 0.5, 1e-6);
    assert_true(lmb_instance_matrices(&instance, bake, matrices));

    feed_attribute(program, "now", (attribute){3, .offset = 0, .is_per_instance = true});
    feed_attribute(program, "before", (attribute){3, .offset = 16, .is_per_instance = true});
    feed_attribute(program, "fade", (attribute){1, .offset = 32, .is_per_instance = true});
}

static void the_crowds_shader_skins_as_the_processor_does(void **state) {
    const lmb_model *model = ((const cast *)*state)->mannequin;
    lmb_offscreen offscreen;
    lmb_bake *bake = bake_first_clips(model, false);
    lmb_gpu_mesh *mesh = lmb_gpu_mesh_create(model, &(lmb_gpu_mesh_desc){.weight_count = 4}, NULL);
    assert_true(mesh && lmb_offscreen_open(&offscreen, 8, 8, NULL));

    const GLuint program = use_shader_block(glsl_block_1(), "gl_Position");
    lmb_matrix matrices[MOST_BINDS];
    upload_bake(program, bake);
    feed_mesh(program, mesh);
    feed_fading_instance(program, bake, matrices);
    set_identity(program, "clip_from_world");
    const GLuint place = (GLuint)glGetAttribLocation(program, "world_from_model");
    glVertexAttrib4f(place, 1, 0, 0, 0);
    glVertexAttrib4f(place + 1, 0, 1, 0, 0);
    glVertexAttrib4f(place + 2, 0, 0, 1, 0);
    lmb_vec4 *positions = capture_points(mesh->vertex_count, 1, sizeof *positions);
    assert_skinned(positions, model, matrices);

    free(positions);
    lmb_offscreen_close(&offscreen);
    lmb_gpu_mesh_destroy(mesh);
    lmb_bake_destroy(bake);
}

static void the_pass_for_exact_fades_makes_the_palette(void **state) {
    lmb_offscreen offscreen;
    lmb_bake *bake = bake_first_clips(((const cast *)*state)->mannequin, true);
    assert_true(lmb_offscreen_open(&offscreen, 8, 8, NULL));

    const GLuint program = use_shader_block(glsl_block_2(), "model_from_mesh");
    lmb_matrix expected[MOST_BINDS];
    upload_bake(program, bake);
    feed_fading_instance(program, bake, expected);
    lmb_matrix *palette = capture_points(bake->bind_count, 1, sizeof *palette);
    for (int bind = 0; bind < bake->bind_count; bind++) {
        for (int column = 0; column < 4; column++) {
            assert_vec3_near(lmb_matrix_column(&palette[bind], column),
                             lmb_matrix_column(&expected[bind], column), 2e-5);
        }
    }

    free(palette);
    lmb_offscreen_close(&offscreen);
    lmb_bake_destroy(bake);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_crowds_shader_skins_as_the_processor_does),
        cmocka_unit_test(the_pass_for_exact_fades_makes_the_palette),
    };
    return cmocka_run_group_tests(tests, make_cast, destroy_cast);
}

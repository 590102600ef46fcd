/* Runs the snippets of docs/gpu.md. One that is not called here is a warning. */
#include "anim/creature.h"
#include "render/offscreen.h"

#include <epoxy/gl.h>

#include "gpu.inc"

static GLuint make_buffer(GLenum target, size_t size) {
    GLuint buffer = 0;
    glGenBuffers(1, &buffer);
    glBindBuffer(target, buffer);
    glBufferData(target, (GLsizeiptr)size, NULL, GL_DYNAMIC_DRAW);
    return buffer;
}

static void a_crowd_reaches_its_buffer(void **state) {
    const cast *all = *state;
    lmb_offscreen offscreen;
    lmb_gpu_mesh *mesh = make_buffers(all->mannequin, NULL);
    lmb_bake *bake = lmb_bake_create(all->mannequin, NULL, NULL);
    assert_true(mesh && bake && lmb_offscreen_open(&offscreen, 8, 8, NULL));
    assert_int_equal(mesh->weight_count, 4);

    lmb_instance instances[2] = {0};
    const GLuint buffer = make_buffer(GL_ARRAY_BUFFER, sizeof instances);
    start_walking(&instances[0], bake, 0);
    start_walking(&instances[1], bake, 0.25F);
    upload_crowd(instances, 2, 0.5F, buffer);

    lmb_instance uploaded[2];
    glGetBufferSubData(GL_ARRAY_BUFFER, 0, sizeof uploaded, uploaded);
    const float rate = lmb_bake_find_clip(bake, "walk")->frame_rate;
    assert_near(uploaded[1].now.frame, (0.25F + 0.5F * 1.1F) * rate, 1e-3);
    lmb_offscreen_close(&offscreen);
    lmb_bake_destroy(bake);
    lmb_gpu_mesh_destroy(mesh);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_crowd_reaches_its_buffer)};
    return cmocka_run_group_tests(tests, make_cast, destroy_cast);
}

#include "support/support.h"

#include "render/context.h"
#include "render/shader.h"
#include "render/target.h"

static int start(void **state) {
    *state = lmb_context_create(NULL);
    return *state ? 0 : -1;
}

static int stop(void **state) {
    lmb_context_destroy(*state);
    return 0;
}

static void a_target_reads_back_top_row_first(void **state) {
    (void)state;
    lmb_render_target target;
    assert_true(lmb_render_target_create(&target,
                                         &(lmb_render_target_desc){.width = 1, .height = 3}, NULL));
    glClearColor(0, 0, 1, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    glEnable(GL_SCISSOR_TEST);
    glScissor(0, 2, 1, 1);
    glClearColor(1, 0, 0, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    glDisable(GL_SCISSOR_TEST);

    uint8_t pixels[12];
    lmb_render_target_read(&target, pixels);
    const uint8_t expected[12] = {255, 0, 0, 255, 0, 0, 255, 255, 0, 0, 255, 255};
    assert_memory_equal(pixels, expected, sizeof pixels);
    lmb_render_target_release(&target);
}

static void a_target_too_large_is_refused(void **state) {
    (void)state;
    lmb_render_target target;
    lmb_error error;
    const lmb_render_target_desc desc = {.width = 1 << 20, .height = 4};
    assert_false(lmb_render_target_create(&target, &desc, &error));
    assert_contains(error.message, "1048576x4");
}

static void a_program_joins_its_pieces_and_reports_faults(void **state) {
    (void)state;
    lmb_error error;
    lmb_program_desc desc = {
        .name = "sample",
        .defines = "#define X 1.0",
        .vertex = {"float x() { return X; }", "void main() { gl_Position = vec4(x()); }"},
    };
    const GLuint program = lmb_program_create(&desc, &error);
    assert_true(program != 0);
    glDeleteProgram(program);

    desc.vertex[2] = lmb_shader_file("missing.glsl");
    assert_int_equal(lmb_program_create(&desc, &error), 0);
    assert_contains(error.message, "sample");
    assert_contains(error.message, "no such shader file");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_target_reads_back_top_row_first),
        cmocka_unit_test(a_target_too_large_is_refused),
        cmocka_unit_test(a_program_joins_its_pieces_and_reports_faults),
    };
    return cmocka_run_group_tests(tests, start, stop);
}

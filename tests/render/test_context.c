#define _POSIX_C_SOURCE 200809L

#include "support/support.h"

#include "render/context.h"
#include "render/shader.h"
#include "render/target.h"

#include <epoxy/egl.h>
#include <stdlib.h>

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

/* A machine with Mesa's software renderer as its default and a GPU among its devices, as beside
 * NVIDIA's driver. It is staged through libepoxy's function pointers: the device is really Mesa's
 * software one, under another name. */
static struct {
    PFNGLGETSTRINGPROC get_string;
    PFNEGLQUERYDEVICESTRINGEXTPROC get_device_string;
    EGLDisplay default_display;
    const char *device_name;
} staged;

static const GLubyte *get_staged_string(GLenum name) {
    if (name != GL_RENDERER) {
        return staged.get_string(name);
    }
    const bool is_default = eglGetCurrentDisplay() == staged.default_display;
    return (const GLubyte *)(is_default ? "llvmpipe, the default" : staged.device_name);
}

static const char *get_staged_device_string(EGLDeviceEXT device, EGLint name) {
    (void)device, (void)name;
    return "EGL_EXT_device_drm";
}

static int stage_machine(void **state) {
    (void)state;
    staged.default_display = eglGetPlatformDisplayEXT(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
    glGetString(GL_RENDERER); /* which resolves the pointer */
    staged.get_string = glGetString;
    staged.get_device_string = eglQueryDeviceStringEXT;
    glGetString = get_staged_string;
    eglQueryDeviceStringEXT = get_staged_device_string;
    return unsetenv("LIBGL_ALWAYS_SOFTWARE");
}

static int strike_machine(void **state) {
    glGetString = staged.get_string;
    eglQueryDeviceStringEXT = staged.get_device_string;
    lmb_context_bind(*state);
    return unsetenv("LIBGL_ALWAYS_SOFTWARE");
}

static void assert_chooses(const char *device_name, const char *expected) {
    staged.device_name = device_name;
    lmb_context *context = lmb_context_create(NULL);
    assert_non_null(context);
    char description[256];
    lmb_gl_describe(description, sizeof description);
    lmb_context_destroy(context);
    assert_contains(description, expected);
}

static void a_gpu_is_preferred_to_software(void **state) {
    (void)state;
    assert_chooses("A Graphics Card", "A Graphics Card, on a GPU");
    assert_chooses("llvmpipe, for want of a driver", "the default, in software");
    setenv("LIBGL_ALWAYS_SOFTWARE", "1", 1);
    assert_chooses("A Graphics Card", "the default, in software");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_target_reads_back_top_row_first),
        cmocka_unit_test(a_target_too_large_is_refused),
        cmocka_unit_test(a_program_joins_its_pieces_and_reports_faults),
        cmocka_unit_test_setup_teardown(a_gpu_is_preferred_to_software, stage_machine,
                                        strike_machine),
    };
    return cmocka_run_group_tests(tests, start, stop);
}

#include "docs/shader_block.h"

#include "limber/skin.h"
#include "render/shader.h"
#include "support/support.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

GLuint use_shader_block(const char *text, const char *captured) {
    const char *after_version = strchr(text, '\n');
    const char *rest = strstr(text, "// skinning.glsl goes here");
    assert_true(after_version && rest);
    char defines[256];
    snprintf(defines, sizeof defines, "%.*s", (int)(rest - after_version), after_version);
    const lmb_program_desc desc = {.name = "the page's shader",
                                   .version = "330 core",
                                   .defines = defines,
                                   .vertex = {lmb_shader_file("skinning.glsl"), rest},
                                   .fragment = {"void main() {}"},
                                   .captured = {captured}};
    lmb_error error = {0};
    const GLuint program = lmb_program_create(&desc, &error);
    assert_string_equal(error.message, "");
    glUseProgram(program);

    GLuint vertex_array = 0;
    glGenVertexArrays(1, &vertex_array);
    glBindVertexArray(vertex_array);
    return program;
}

GLuint make_buffer(GLenum target, const void *bytes, size_t size) {
    GLuint buffer = 0;
    glGenBuffers(1, &buffer);
    glBindBuffer(target, buffer);
    glBufferData(target, (GLsizeiptr)size, bytes, GL_DYNAMIC_DRAW);
    return buffer;
}

void feed_attribute(GLuint program, const char *name, attribute layout) {
    const GLint found = glGetAttribLocation(program, name);
    if (found < 0) {
        return; /* the captured output does not depend on it */
    }
    const GLuint location = (GLuint)found;
    const GLsizei stride = (GLsizei)layout.stride;
    // NOLINTNEXTLINE(performance-no-int-to-ptr): OpenGL's way
    const void *offset = (const void *)layout.offset;
    glEnableVertexAttribArray(location);
    glVertexAttribDivisor(location, layout.is_per_instance);
    if (layout.is_integer) {
        glVertexAttribIPointer(location, layout.count, GL_UNSIGNED_SHORT, stride, offset);
    } else {
        glVertexAttribPointer(location, layout.count, GL_FLOAT, GL_FALSE, stride, offset);
    }
}

void feed_mesh(GLuint program, const lmb_gpu_mesh *mesh) {
    const size_t count = (size_t)mesh->vertex_count;
    const size_t stride = sizeof *mesh->vertices;
    make_buffer(GL_ARRAY_BUFFER, mesh->vertices, count * stride);
    feed_attribute(program, "position", (attribute){3, .stride = stride});
    feed_attribute(program, "normal",
                   (attribute){3, stride, .offset = offsetof(lmb_gpu_vertex, normal)});
    make_buffer(GL_ARRAY_BUFFER, mesh->binds, count * sizeof(uint16_t[4]));
    feed_attribute(program, "binds", (attribute){4, .is_integer = true});
    make_buffer(GL_ARRAY_BUFFER, mesh->weights, count * sizeof(float[4]));
    feed_attribute(program, "weights", (attribute){.count = 4});
}

void set_identity(GLuint program, const char *uniform) {
    const float identity[16] = {[0] = 1, [5] = 1, [10] = 1, [15] = 1};
    glUniformMatrix4fv(glGetUniformLocation(program, uniform), 1, GL_FALSE, identity);
}

void *capture_points(int count, int instance_count, size_t size) {
    const size_t total = (size_t)count * (size_t)instance_count * size;
    const GLenum target = GL_TRANSFORM_FEEDBACK_BUFFER;
    glBindBufferBase(target, 0, make_buffer(target, NULL, total));
    glEnable(GL_RASTERIZER_DISCARD);
    glBeginTransformFeedback(GL_POINTS);
    glDrawArraysInstanced(GL_POINTS, 0, count, instance_count);
    glEndTransformFeedback();

    void *captured = malloc(total);
    assert_non_null(captured);
    glGetBufferSubData(target, 0, (GLsizeiptr)total, captured);
    assert_int_equal(glGetError(), GL_NO_ERROR);
    return captured;
}

void assert_skinned(const lmb_vec4 *captured, const lmb_model *model, const lmb_matrix *matrices) {
    const int count = lmb_model_describe(model).vertex_count;
    lmb_vec3 *expected = calloc((size_t)count, sizeof *expected);
    assert_non_null(expected);
    const lmb_skin_desc desc = {
        .matrices = matrices, .method = LMB_SKINNING_LINEAR, .positions = &expected->x};
    assert_true(lmb_skin(model, &desc));
    for (int i = 0; i < count; i++) {
        assert_vec3_near(vec3(captured[i].x, captured[i].y, captured[i].z), expected[i], 2e-5);
    }
    free(expected);
}

#define _POSIX_C_SOURCE 200809L

#include "gpu/feedback.h"

#include "render/shader.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_OBJECTS = 16,
    PALETTE_SLOT = 0,   /* t0 */
    INFLUENCE_SLOT = 1, /* t1 */
    CONSTANT_SLOT = 1   /* b1 */
};

struct feedback {
    shader_path path;
    GLuint program;
    GLuint vertex_array; /* this and the rest last for one draw */
    GLuint buffers[MOST_OBJECTS], textures[MOST_OBJECTS];
    int buffer_count, texture_count;
};

static void write_defines(char *text, size_t size, const shader_path *path) {
    static const char *const names[2][4] = {
        {"UNIFORM_BUFFER", "TEXTURE_BUFFER", "TEXTURE", "BAKED"},
        {"CONSTANT_BUFFER", "STRUCTURED_BUFFER", "TEXTURE", "BAKED"}};
    const char *const *name = names[path->language == HLSL];
    snprintf(text, size,
             "#define LMB_PALETTE_%s %d\n#define WEIGHT_COUNT %d\n#define %s%s\n#define %s\n"
             "#define %s\n#define %s %d\n",
             name[path->palette], MOST_UNIFORM_BINDS, path->weight_count,
             path->weight_count ? "NO_" : "LMB_INFLUENCES_", name[path->influences],
             path->has_dual_quaternions ? "LMB_DUAL_QUATERNION" : "LINEAR",
             path->has_exact_fades ? "LMB_EXACT_FADES" : "BAKED_FADES",
             path->first_bind ? "LMB_FIRST_BIND" : "NO_FIRST_BIND", path->first_bind);
}

/* Returns GLSL 4.30, which has storage buffers, without its first line. Paths reach the shell
 * through its variables, so that it reads nothing in them as syntax. */
static const char *translate_hlsl(const char *defines) {
    char text[512];
    snprintf(text, sizeof text, "%s#include \"probe.hlsl\"\n", defines);
    setenv("SHADER", write_scratch_text("shader", text), 1);
    setenv("PROJECT", PROJECT_FOLDER, 1);
    setenv("GLSLANG", GLSLANG_PATH, 1);
    setenv("SPIRV_CROSS", SPIRV_CROSS_PATH, 1);
    assert_int_equal(system("\"$GLSLANG\" --quiet -D -V -Od -S vert -e main -I\"$PROJECT/shaders\" "
                            "-I\"$PROJECT/tests/gpu\" \"$SHADER\" -o \"$SHADER.spv\" && "
                            "\"$SPIRV_CROSS\" \"$SHADER.spv\" --version 430 --no-es "
                            "--combined-samplers-inherit-bindings --output \"$SHADER.glsl\""),
                     0);
    return strchr((const char *)read_whole_file(scratch_path("shader.glsl")).data, '\n');
}

/* GLSL 3.30 cannot say in the shader what HLSL's registers do. */
static void assign_slots(GLuint program) {
    glUniform1i(glGetUniformLocation(program, "lmb_palette"), PALETTE_SLOT);
    glUniform1i(glGetUniformLocation(program, "lmb_baked"), PALETTE_SLOT);
    glUniform1i(glGetUniformLocation(program, "lmb_influences"), INFLUENCE_SLOT);
    const GLuint block = glGetUniformBlockIndex(program, "lmb_palette");
    if (block != GL_INVALID_INDEX) {
        glUniformBlockBinding(program, block, CONSTANT_SLOT);
    }
}

feedback *feedback_create(const shader_path *path) {
    char defines[256];
    write_defines(defines, sizeof defines, path);
    lmb_program_desc desc = {.name = defines,
                             .fragment = {"void main() {}"},
                             .captured = {"skinned_position", "skinned_normal", "skinned_tangent"}};
    if (path->language == HLSL) {
        desc.version = "430 core";
        desc.vertex[0] = translate_hlsl(defines);
    } else {
        desc.version = path->language == GLSL_ES_300 ? "300 es" : "330 core";
        desc.defines = defines;
        desc.vertex[0] = lmb_shader_file("skinning.glsl");
        desc.vertex[1] = (const char *)read_whole_file(PROJECT_FOLDER "/tests/gpu/probe.glsl").data;
    }
    lmb_error error = {0};
    feedback *f = calloc(1, sizeof *f);
    assert_non_null(f);
    *f = (feedback){.path = *path, .program = lmb_program_create(&desc, &error)};
    assert_string_equal(error.message, "");
    glUseProgram(f->program);
    if (path->language != HLSL) {
        assign_slots(f->program);
    }
    return f;
}

void feedback_destroy(feedback *f) {
    glDeleteProgram(f->program);
    free(f);
}

static GLuint add_buffer(feedback *f, GLenum target, const void *data, size_t size) {
    GLuint *buffer = &f->buffers[f->buffer_count++];
    glGenBuffers(1, buffer);
    glBindBuffer(target, *buffer);
    glBufferData(target, (GLsizeiptr)size, data, GL_STATIC_DRAW);
    return *buffer;
}

static void add_texture(feedback *f, GLenum target, GLuint slot) {
    GLuint *texture = &f->textures[f->texture_count++];
    glGenTextures(1, texture);
    glActiveTexture(GL_TEXTURE0 + slot);
    glBindTexture(target, *texture);
    if (target != GL_TEXTURE_BUFFER) {
        glTexParameteri(target, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
        glTexParameteri(target, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    }
}

/* A list of vectors of 2 or 4 floats, in whole rows. */
static void upload_list(feedback *f, storage where, GLuint slot, const void *items, int count,
                        int floats) {
    const size_t size = (size_t)count * (size_t)floats * sizeof(float);
    const GLenum format = floats == 4 ? GL_RGBA32F : GL_RG32F;
    if (where == IN_UNIFORM_BUFFER) {
        glBindBufferBase(GL_UNIFORM_BUFFER, CONSTANT_SLOT,
                         add_buffer(f, GL_UNIFORM_BUFFER, items, size));
    } else if (where == IN_TEXTURE) {
        add_texture(f, GL_TEXTURE_2D, slot);
        glTexImage2D(GL_TEXTURE_2D, 0, (GLint)format, LMB_GPU_ROW_TEXELS,
                     count / LMB_GPU_ROW_TEXELS, 0, floats == 4 ? GL_RGBA : GL_RG, GL_FLOAT, items);
    } else if (f->path.language == HLSL) {
        glBindBufferBase(GL_SHADER_STORAGE_BUFFER, slot,
                         add_buffer(f, GL_SHADER_STORAGE_BUFFER, items, size));
    } else {
        add_texture(f, GL_TEXTURE_BUFFER, slot);
        glTexBuffer(GL_TEXTURE_BUFFER, format, add_buffer(f, GL_TEXTURE_BUFFER, items, size));
    }
}

static void set_attribute(GLuint location, int count, GLenum type, size_t stride, size_t offset) {
    const void *pointer = (const void *)offset; // NOLINT(performance-no-int-to-ptr): OpenGL's way
    glEnableVertexAttribArray(location);
    if (type == GL_FLOAT) {
        glVertexAttribPointer(location, count, type, GL_FALSE, (GLsizei)stride, pointer);
    } else {
        glVertexAttribIPointer(location, count, type, (GLsizei)stride, pointer);
    }
}

static void upload_mesh(feedback *f, const lmb_model *model) {
    lmb_gpu_mesh *mesh = lmb_gpu_mesh_create(
        model, &(lmb_gpu_mesh_desc){.weight_count = f->path.weight_count}, NULL);
    assert_non_null(mesh);
    assert_int_equal(mesh->vertex_count, RIG_VERTICES);
    glGenVertexArrays(1, &f->vertex_array);
    glBindVertexArray(f->vertex_array);
    const size_t stride = sizeof(lmb_gpu_vertex);
    add_buffer(f, GL_ARRAY_BUFFER, mesh->vertices, RIG_VERTICES * stride);
    set_attribute(0, 3, GL_FLOAT, stride, offsetof(lmb_gpu_vertex, position));
    set_attribute(1, 3, GL_FLOAT, stride, offsetof(lmb_gpu_vertex, normal));
    set_attribute(2, 4, GL_FLOAT, stride, offsetof(lmb_gpu_vertex, tangent));
    set_attribute(3, 1, GL_FLOAT, stride, offsetof(lmb_gpu_vertex, dual_quaternion_share));
    set_attribute(4, 2, GL_UNSIGNED_INT, stride, offsetof(lmb_gpu_vertex, first_influence));
    const size_t each = (size_t)mesh->weight_count;
    for (GLuint half = 0; half < each / 4; half++) {
        add_buffer(f, GL_ARRAY_BUFFER, mesh->binds, RIG_VERTICES * each * sizeof(uint16_t));
        set_attribute(5 + half, 4, GL_UNSIGNED_SHORT, each * sizeof(uint16_t), 8 * half);
        add_buffer(f, GL_ARRAY_BUFFER, mesh->weights, RIG_VERTICES * each * sizeof(float));
        set_attribute(7 + half, 4, GL_FLOAT, each * sizeof(float), 16 * half);
    }
    if (each == 0) {
        upload_list(f, f->path.influences, INFLUENCE_SLOT, mesh->influences, mesh->influence_count,
                    2);
    }
    lmb_gpu_mesh_destroy(mesh);
}

static void draw(feedback *f, int count, rig_skin *skins) {
    const size_t size = sizeof skins->vertices;
    const GLenum target = GL_TRANSFORM_FEEDBACK_BUFFER;
    glBindBufferBase(target, 0, add_buffer(f, target, NULL, (size_t)count * size));
    glEnable(GL_RASTERIZER_DISCARD);
    glBeginTransformFeedback(GL_POINTS);
    glDrawArraysInstanced(GL_POINTS, 0, RIG_VERTICES, count);
    glEndTransformFeedback();
    for (int i = 0; i < count; i++) {
        skins[i] = (rig_skin){.count = RIG_VERTICES};
        glGetBufferSubData(target, (GLintptr)((size_t)i * size), (GLsizeiptr)size,
                           skins[i].vertices);
    }
    glDeleteVertexArrays(1, &f->vertex_array);
    glDeleteBuffers(f->buffer_count, f->buffers);
    glDeleteTextures(f->texture_count, f->textures);
    f->buffer_count = f->texture_count = 0;
    assert_int_equal(glGetError(), GL_NO_ERROR);
}

rig_skin feedback_pose(feedback *f, const lmb_model *model, const rig_pose *pose) {
    static union {
        lmb_vec4 vectors[3 * LMB_GPU_ROW_TEXELS];
        lmb_dual_quat dual_quats[RIG_MOST_JOINTS];
        lmb_matrix matrices[RIG_MOST_JOINTS];
    } palette;
    const int first = f->path.first_bind;
    const int count = RIG_MOST_JOINTS - first;
    memset(&palette, 0, sizeof palette);
    if (f->path.has_dual_quaternions) {
        lmb_skin_dual_quats(pose->model_from_mesh, count, palette.dual_quats + first);
    } else {
        memcpy(palette.matrices + first, pose->model_from_mesh, (size_t)count * sizeof(lmb_matrix));
    }
    upload_mesh(f, model);
    upload_list(f, f->path.palette, PALETTE_SLOT, &palette, LMB_COUNT_OF(palette.vectors), 4);
    rig_skin skin;
    draw(f, 1, &skin);
    return skin;
}

void feedback_crowd(feedback *f, const lmb_model *model, const lmb_bake *bake,
                    const lmb_instance *instances, int count, rig_skin *skins) {
    upload_mesh(f, model);
    add_texture(f, GL_TEXTURE_2D_ARRAY, PALETTE_SLOT);
    glTexImage3D(GL_TEXTURE_2D_ARRAY, 0, bake->half_floats ? GL_RGBA16F : GL_RGBA32F, bake->width,
                 bake->height, bake->layer_count, 0, GL_RGBA,
                 bake->half_floats ? GL_HALF_FLOAT : GL_FLOAT, bake->texels);
    if (f->path.language == HLSL) {
        upload_list(f, IN_UNIFORM_BUFFER, 0, &bake->layout, 1, 4);
    } else {
        glUniform4iv(glGetUniformLocation(f->program, "lmb_baked_layout"), 1,
                     &bake->layout.texels_per_bind);
    }
    const size_t stride = sizeof *instances;
    add_buffer(f, GL_ARRAY_BUFFER, instances, (size_t)count * stride);
    set_attribute(9, 3, GL_FLOAT, stride, offsetof(lmb_instance, now));
    set_attribute(10, 3, GL_FLOAT, stride, offsetof(lmb_instance, before));
    set_attribute(11, 1, GL_FLOAT, stride, offsetof(lmb_instance, fade));
    for (GLuint location = 9; location <= 11; location++) {
        glVertexAttribDivisor(location, 1);
    }
    draw(f, count, skins);
}

#include "render/shader.h"

#include "base/buffer.h"

#include <string.h>

typedef struct embedded_file {
    const char *name;
    const char *text;
} embedded_file;

static const embedded_file embedded_files[] = {
#include "embedded_shaders.inc"
    {NULL, "#error no such shader file\n"},
};

const char *lmb_shader_file(const char *name) {
    const embedded_file *file = embedded_files;
    while (file->name && strcmp(file->name, name) != 0) {
        file++;
    }
    return file->text;
}

static int count_pieces(const char *const *pieces) {
    int count = 0;
    while (count < LMB_MAX_SHADER_PIECES && pieces[count]) {
        count++;
    }
    return count;
}

static bool fail_with_log(const lmb_program_desc *desc, const char *log, lmb_error *error) {
    return lmb_fail(error, LMB_ERROR_UNSUPPORTED, "OpenGL refuses the shader \"%s\": %s",
                    desc->name ? desc->name : "", log);
}

static bool attach_stage(GLuint program, const lmb_program_desc *desc, GLenum stage,
                         const char *macro, const char *const *pieces, lmb_error *error) {
    if (!pieces[0]) {
        return true;
    }
    lmb_buffer text = {0};
    lmb_buffer_format(&text, "#version %s\n#define %s\n%s",
                      desc->version ? desc->version : "330 core", macro,
                      desc->defines ? desc->defines : "");
    for (int i = 0; i < count_pieces(pieces); i++) {
        lmb_buffer_format(&text, "\n#line 1 %d\n", i + 1);
        lmb_buffer_text(&text, pieces[i]);
    }
    if (text.failed) {
        lmb_buffer_release(&text);
        return lmb_fail(error, LMB_ERROR_MEMORY, "not enough memory to compile a shader");
    }
    const GLuint shader = glCreateShader(stage);
    glShaderSource(shader, 1, &(const char *){(const char *)text.data}, &(GLint){(GLint)text.size});
    lmb_buffer_release(&text);
    glCompileShader(shader);
    GLint compiled = 0;
    char log[sizeof error->message] = "";
    glGetShaderiv(shader, GL_COMPILE_STATUS, &compiled);
    glGetShaderInfoLog(shader, sizeof log, NULL, log);
    glAttachShader(program, shader);
    glDeleteShader(shader);
    return compiled || fail_with_log(desc, log, error);
}

static bool link_program(GLuint program, const lmb_program_desc *desc, lmb_error *error) {
    glTransformFeedbackVaryings(program, count_pieces(desc->captured), desc->captured,
                                GL_INTERLEAVED_ATTRIBS);
    glLinkProgram(program);
    GLint linked = 0;
    char log[sizeof error->message] = "";
    glGetProgramiv(program, GL_LINK_STATUS, &linked);
    glGetProgramInfoLog(program, sizeof log, NULL, log);
    return linked || fail_with_log(desc, log, error);
}

GLuint lmb_program_create(const lmb_program_desc *desc, lmb_error *error) {
    const struct {
        GLenum kind;
        const char *macro;
        const char *const *pieces;
    } stages[] = {
        {GL_VERTEX_SHADER, "VERTEX_STAGE", desc->vertex},
        {GL_TESS_CONTROL_SHADER, "CONTROL_STAGE", desc->control},
        {GL_TESS_EVALUATION_SHADER, "EVALUATION_STAGE", desc->evaluation},
        {GL_FRAGMENT_SHADER, "FRAGMENT_STAGE", desc->fragment},
    };
    const GLuint program = glCreateProgram();
    bool ok = true;
    for (int i = 0; ok && i < LMB_COUNT_OF(stages); i++) {
        ok = attach_stage(program, desc, stages[i].kind, stages[i].macro, stages[i].pieces, error);
    }
    if (ok && link_program(program, desc, error)) {
        return program;
    }
    glDeleteProgram(program);
    return 0;
}

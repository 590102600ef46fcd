/* Shader programs that are compiled when first used, and the setting of their uniforms. */
#ifndef LMB_RENDER_PROGRAMS_H
#define LMB_RENDER_PROGRAMS_H

#include "base/table.h"
#include "render/shader.h"

/* Make one as zeros. */
typedef struct lmb_programs {
    lmb_arena arena;
    lmb_table by_key;
    GLuint *handles;
    int count;
    bool (*may_compile)(void *context); /* see lmb_renderer_pace_compiling() */
    void *context;
} lmb_programs;

/* Makes the program of that name and those defines current. Returns 0 on failure. */
GLuint lmb_programs_use(lmb_programs *programs, const lmb_program_desc *desc, lmb_error *error);

void lmb_programs_release(lmb_programs *programs);

/* These are for the current program, and do nothing if it has no such uniform. */

static inline void lmb_set_int(GLuint program, const char *name, int value) {
    glUniform1i(glGetUniformLocation(program, name), value);
}

static inline void lmb_set_float(GLuint program, const char *name, float value) {
    glUniform1f(glGetUniformLocation(program, name), value);
}

static inline void lmb_set_vec2(GLuint program, const char *name, lmb_vec2 value) {
    glUniform2f(glGetUniformLocation(program, name), value.x, value.y);
}

static inline void lmb_set_vec3(GLuint program, const char *name, lmb_vec3 value) {
    glUniform3f(glGetUniformLocation(program, name), value.x, value.y, value.z);
}

static inline void lmb_set_vec4(GLuint program, const char *name, lmb_vec4 value) {
    glUniform4f(glGetUniformLocation(program, name), value.x, value.y, value.z, value.w);
}

/* Samplers of different types must not share a unit, so each has one of its own. */
typedef enum lmb_texture_unit {
    LMB_UNIT_COLOR,
    LMB_UNIT_NORMAL,
    LMB_UNIT_EMISSION,
    LMB_UNIT_METAL_ROUGH,
    LMB_UNIT_OCCLUSION,
    LMB_UNIT_PALETTE,
    LMB_UNIT_INFLUENCES,
    LMB_UNIT_SHADOW_TEST,
    LMB_UNIT_SHADOW_DEPTH,
    LMB_UNIT_MESHES,
    LMB_UNIT_LAND,
    LMB_UNIT_CANOPY,
    LMB_UNIT_LAMP_TEST,
    LMB_UNIT_UPLOAD /* active between draws, so that a new texture unbinds none in use */
} lmb_texture_unit;

void lmb_set_texture(GLuint program, const char *name, lmb_texture_unit unit, GLenum kind,
                     GLuint texture);

#endif

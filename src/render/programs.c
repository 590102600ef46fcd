#include "render/programs.h"

#include "base/error.h"

#include <stdio.h>
#include <string.h>

static int compile(lmb_programs *programs, const lmb_program_desc *desc, const char *key,
                   lmb_error *error) {
    if (programs->may_compile && !programs->may_compile(programs->context)) {
        lmb_set_error(error, LMB_ERROR_LIMIT, "compiling the shader \"%s\" was put off",
                      desc->name);
        return -1;
    }
    programs->arena.error = error;
    programs->arena.subject = "drawing";
    programs->by_key.arena = &programs->arena;
    const size_t length = strlen(key);
    const char *kept_key = lmb_arena_string(&programs->arena, key, length);
    GLuint *handles =
        lmb_arena_grow(&programs->arena, programs->handles, programs->count, sizeof *handles);
    const GLuint program = kept_key && handles ? lmb_program_create(desc, error) : 0;
    if (!program) {
        return -1;
    }
    programs->handles = handles;
    handles[programs->count] = program;
    return lmb_table_add(&programs->by_key, kept_key, length, programs->count++);
}

GLuint lmb_programs_use(lmb_programs *programs, const lmb_program_desc *desc, lmb_error *error) {
    char key[1024];
    snprintf(key, sizeof key, "%s\n%s", desc->name, desc->defines ? desc->defines : "");
    int index = lmb_table_find(&programs->by_key, key, strlen(key));
    if (index < 0) {
        index = compile(programs, desc, key, error);
    }
    const GLuint program = index < 0 ? 0 : programs->handles[index];
    glUseProgram(program);
    return program;
}

void lmb_programs_release(lmb_programs *programs) {
    for (int i = 0; i < programs->count; i++) {
        glDeleteProgram(programs->handles[i]);
    }
    lmb_arena_release(&programs->arena);
    *programs = (lmb_programs){0};
}

void lmb_set_texture(GLuint program, const char *name, lmb_texture_unit unit, GLenum kind,
                     GLuint texture) {
    glActiveTexture(GL_TEXTURE0 + unit);
    glBindTexture(kind, texture);
    glActiveTexture(GL_TEXTURE0 + LMB_UNIT_UPLOAD);
    lmb_set_int(program, name, (int)unit);
}

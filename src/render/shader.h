/* Shader programs, from the .glsl files that the build embeds. */
#ifndef LMB_RENDER_SHADER_H
#define LMB_RENDER_SHADER_H

#include "limber/base.h"

#include <epoxy/gl.h>

enum {
    LMB_MAX_SHADER_PIECES = 8
};

/* The text of a file of shaders/ or src/render/shaders/, by its name without any folder. A name
 * that is not there gives text that fails to compile. */
const char *lmb_shader_file(const char *name);

/* A stage is its pieces of text joined, and is left out if it has none. Before them come the
 * version, a definition of VERTEX_STAGE, CONTROL_STAGE, EVALUATION_STAGE or FRAGMENT_STAGE, and
 * `defines`. The compiler's messages count the pieces from 1. */
typedef struct lmb_program_desc {
    const char *name;    /* for messages */
    const char *version; /* "330 core" by default */
    const char *defines;
    const char *vertex[LMB_MAX_SHADER_PIECES];
    const char *control[LMB_MAX_SHADER_PIECES];    /* of tessellation */
    const char *evaluation[LMB_MAX_SHADER_PIECES]; /* of tessellation */
    const char *fragment[LMB_MAX_SHADER_PIECES];
    const char *captured[LMB_MAX_SHADER_PIECES]; /* outputs for transform feedback, interleaved */
} lmb_program_desc;

/* Compiles and links. Returns 0 on failure. */
GLuint lmb_program_create(const lmb_program_desc *desc, lmb_error *error);

#endif

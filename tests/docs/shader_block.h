/* Runs a page's vertex shader, and reads one of its outputs back by transform feedback.
 * All of it needs a current context, whose end frees what is made here. */
#ifndef LMB_TESTS_DOCS_SHADER_BLOCK_H
#define LMB_TESTS_DOCS_SHADER_BLOCK_H

#include "limber/gpu.h"

#include <epoxy/gl.h>

/* Makes it the current program, with skinning.glsl where it says, and a new vertex array. */
GLuint use_shader_block(const char *text, const char *captured);

/* A buffer that is left bound to the target. `bytes` may be NULL. */
GLuint make_buffer(GLenum target, const void *bytes, size_t size);

typedef struct attribute {
    int count;
    size_t stride, offset;
    bool is_integer; /* of 16 bits; otherwise floats */
    bool is_per_instance;
} attribute;

/* Feeds the named input from the array buffer that is bound. */
void feed_attribute(GLuint program, const char *name, attribute layout);

/* Feeds `position`, `normal`, `binds` and `weights`, from a mesh with four weights. */
void feed_mesh(GLuint program, const lmb_gpu_mesh *mesh);

void set_identity(GLuint program, const char *uniform);

/* Draws points, and returns `size` bytes for each point of each instance, for you to free. */
void *capture_points(int count, int instance_count, size_t size);

/* Checks captured values of gl_Position against the model as skinned on the CPU. */
void assert_skinned(const lmb_vec4 *captured, const lmb_model *model, const lmb_matrix *matrices);

#endif

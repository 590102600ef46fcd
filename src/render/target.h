/* A framebuffer off the screen, whose picture can be read back. */
#ifndef LMB_RENDER_TARGET_H
#define LMB_RENDER_TARGET_H

#include "limber/base.h"

#include <epoxy/gl.h>

typedef struct lmb_render_target {
    int width, height;
    GLuint framebuffer;
    GLuint color; /* a texture */
    GLuint depth; /* a texture of depth and stencil, or 0 */
    int samples;
} lmb_render_target;

typedef struct lmb_render_target_desc {
    int width, height;
    GLenum format; /* GL_RGBA8 by default */
    int samples;   /* for each pixel; 1 by default */
    bool has_depth;
} lmb_render_target_desc;

/* Leaves the target bound. On failure there is nothing to release. */
bool lmb_render_target_create(lmb_render_target *target, const lmb_render_target_desc *desc,
                              lmb_error *error);

/* The same for a target that may be there already, which is kept if its size and samples are right.
 */
bool lmb_render_target_fit(lmb_render_target *target, const lmb_render_target_desc *desc,
                           lmb_error *error);

/* A target of zeros is allowed, and is what this leaves. */
void lmb_render_target_release(lmb_render_target *target);

/* Draws go to the whole of the target from now on. */
void lmb_render_target_bind(const lmb_render_target *target);

/* Writes four bytes for each pixel of a target with one sample, top row first. */
void lmb_render_target_read(const lmb_render_target *target, uint8_t *rgba);

#endif

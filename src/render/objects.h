/* OpenGL's buffers and textures, in groups that are deleted together. */
#ifndef LMB_RENDER_OBJECTS_H
#define LMB_RENDER_OBJECTS_H

#include "base/buffer.h"
#include "limber/mesh.h"

#include <epoxy/gl.h>

/* Make one as zeros. A failure sticks, so a caller checks once, at the end. */
typedef struct lmb_objects {
    lmb_buffer buffers, textures; /* of GLuint */
} lmb_objects;

GLuint lmb_objects_buffer(lmb_objects *objects, const void *data, size_t size);

/* An empty texture, left bound. */
GLuint lmb_objects_texture(lmb_objects *objects, GLenum kind);

GLuint lmb_objects_buffer_texture(lmb_objects *objects, GLenum format, const void *data,
                                  size_t size);

/* A model's texture, with mip levels whether it brings them or not. */
GLuint lmb_objects_image(lmb_objects *objects, const lmb_texture *image, bool is_srgb);

/* An sRGB image with no mip levels, which does not repeat. */
GLuint lmb_objects_flat_image(lmb_objects *objects, const lmb_texture *image);

/* Makes the bound texture one of that kind. */
void lmb_texture_smooth_and_clamp(void);

/* Whether all went well, in OpenGL too. `what` ends "cannot draw ...". */
bool lmb_objects_check(const lmb_objects *objects, const char *what, lmb_error *error);

void lmb_objects_release(lmb_objects *objects);

#endif

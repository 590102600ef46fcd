#include "render/objects.h"

#include "base/maths.h"

GLuint lmb_objects_buffer(lmb_objects *objects, const void *data, size_t size) {
    GLuint *buffer = lmb_buffer_extend(&objects->buffers, sizeof *buffer);
    if (!buffer) {
        return 0;
    }
    glGenBuffers(1, buffer);
    glBindBuffer(GL_ARRAY_BUFFER, *buffer);
    glBufferData(GL_ARRAY_BUFFER, (GLsizeiptr)size, data, GL_STATIC_DRAW);
    return *buffer;
}

GLuint lmb_objects_texture(lmb_objects *objects, GLenum kind) {
    GLuint *texture = lmb_buffer_extend(&objects->textures, sizeof *texture);
    if (texture) {
        glGenTextures(1, texture);
    }
    glBindTexture(kind, texture ? *texture : 0);
    return texture ? *texture : 0;
}

GLuint lmb_objects_buffer_texture(lmb_objects *objects, GLenum format, const void *data,
                                  size_t size) {
    const GLuint buffer = lmb_objects_buffer(objects, data, size);
    const GLuint texture = lmb_objects_texture(objects, GL_TEXTURE_BUFFER);
    glTexBuffer(GL_TEXTURE_BUFFER, format, buffer);
    return texture;
}

static GLenum gl_format(lmb_texture_format format, bool is_srgb) {
    static const GLenum formats[][2] = {
        [LMB_TEXTURE_RGBA8] = {GL_RGBA8, GL_SRGB8_ALPHA8},
        [LMB_TEXTURE_BC1] = {GL_COMPRESSED_RGBA_S3TC_DXT1_EXT,
                             GL_COMPRESSED_SRGB_ALPHA_S3TC_DXT1_EXT},
        [LMB_TEXTURE_BC2] = {GL_COMPRESSED_RGBA_S3TC_DXT3_EXT,
                             GL_COMPRESSED_SRGB_ALPHA_S3TC_DXT3_EXT},
        [LMB_TEXTURE_BC3] = {GL_COMPRESSED_RGBA_S3TC_DXT5_EXT,
                             GL_COMPRESSED_SRGB_ALPHA_S3TC_DXT5_EXT},
    };
    return formats[format][is_srgb];
}

static void upload_levels(const lmb_texture *image, bool is_srgb) {
    const GLenum format = gl_format(image->format, is_srgb);
    const uint8_t *pixels = image->pixels;
    for (int level = 0; level < image->level_count; level++) {
        const int width = lmb_max_int(image->width >> level, 1);
        const int height = lmb_max_int(image->height >> level, 1);
        if (image->format == LMB_TEXTURE_RGBA8) {
            glTexImage2D(GL_TEXTURE_2D, level, (GLint)format, width, height, 0, GL_RGBA,
                         GL_UNSIGNED_BYTE, pixels);
            pixels += 4 * (size_t)width * (size_t)height;
        } else {
            const int block_size = image->format == LMB_TEXTURE_BC1 ? 8 : 16;
            const int size = block_size * ((width + 3) / 4) * ((height + 3) / 4);
            glCompressedTexImage2D(GL_TEXTURE_2D, level, format, width, height, 0, size, pixels);
            pixels += size;
        }
    }
}

/* OpenGL cannot be relied on to make mip levels of compressed blocks, so it unpacks them first. */
static void generate_levels(const lmb_texture *image, bool is_srgb) {
    if (image->format != LMB_TEXTURE_RGBA8) {
        void *pixels = lmb_allocate(NULL, 4 * (size_t)image->width * (size_t)image->height);
        if (!pixels) {
            glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAX_LEVEL, 0);
            return;
        }
        glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
        upload_levels(
            &(lmb_texture){
                .width = image->width, .height = image->height, .level_count = 1, .pixels = pixels},
            is_srgb);
        lmb_release(pixels);
    }
    glGenerateMipmap(GL_TEXTURE_2D);
}

GLuint lmb_objects_image(lmb_objects *objects, const lmb_texture *image, bool is_srgb) {
    static const GLint wraps[] = {[LMB_TEXTURE_REPEAT] = GL_REPEAT,
                                  [LMB_TEXTURE_CLAMP] = GL_CLAMP_TO_EDGE,
                                  [LMB_TEXTURE_MIRROR] = GL_MIRRORED_REPEAT};
    const GLuint texture = lmb_objects_texture(objects, GL_TEXTURE_2D);
    upload_levels(image, is_srgb);
    if (image->level_count > 1) {
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAX_LEVEL, image->level_count - 1);
    } else {
        generate_levels(image, is_srgb);
    }
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, wraps[image->wrap_u]);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, wraps[image->wrap_v]);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER,
                    image->pixelated ? GL_NEAREST : GL_LINEAR);
    return texture;
}

GLuint lmb_objects_flat_image(lmb_objects *objects, const lmb_texture *image) {
    const GLuint texture = lmb_objects_texture(objects, GL_TEXTURE_2D);
    lmb_texture largest = *image;
    largest.level_count = 1;
    lmb_texture_smooth_and_clamp();
    upload_levels(&largest, true);
    return texture;
}

void lmb_texture_smooth_and_clamp(void) {
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
}

bool lmb_objects_check(const lmb_objects *objects, const char *what, lmb_error *error) {
    const GLenum fault = glGetError();
    if (objects->buffers.failed || objects->textures.failed || fault == GL_OUT_OF_MEMORY) {
        return lmb_fail(error, LMB_ERROR_MEMORY, "not enough memory to draw %s", what);
    }
    return fault == GL_NO_ERROR ||
           lmb_fail(error, LMB_ERROR_UNSUPPORTED, "this OpenGL cannot draw %s (error 0x%04x)", what,
                    fault);
}

void lmb_objects_release(lmb_objects *objects) {
    glDeleteTextures((GLsizei)(objects->textures.size / sizeof(GLuint)),
                     (const GLuint *)objects->textures.data);
    glDeleteBuffers((GLsizei)(objects->buffers.size / sizeof(GLuint)),
                    (const GLuint *)objects->buffers.data);
    lmb_buffer_release(&objects->textures);
    lmb_buffer_release(&objects->buffers);
    *objects = (lmb_objects){0};
}

#include "render/target.h"

#include "base/error.h"

#include <string.h>

static GLuint attach(const lmb_render_target *target, GLenum format) {
    const bool is_depth = format == GL_DEPTH24_STENCIL8;
    const GLenum kind = target->samples > 1 ? GL_TEXTURE_2D_MULTISAMPLE : GL_TEXTURE_2D;
    GLuint texture = 0;
    glGenTextures(1, &texture);
    glBindTexture(kind, texture);
    if (target->samples > 1) {
        glTexImage2DMultisample(kind, target->samples, format, target->width, target->height,
                                GL_TRUE);
    } else {
        glTexImage2D(kind, 0, (GLint)format, target->width, target->height, 0,
                     is_depth ? GL_DEPTH_STENCIL : GL_RGBA,
                     is_depth ? GL_UNSIGNED_INT_24_8 : GL_UNSIGNED_BYTE, NULL);
        glTexParameteri(kind, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
        glTexParameteri(kind, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
        glTexParameteri(kind, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
    }
    glFramebufferTexture2D(GL_FRAMEBUFFER,
                           is_depth ? GL_DEPTH_STENCIL_ATTACHMENT : GL_COLOR_ATTACHMENT0, kind,
                           texture, 0);
    return texture;
}

bool lmb_render_target_create(lmb_render_target *target, const lmb_render_target_desc *desc,
                              lmb_error *error) {
    GLint largest = 0;
    glGetIntegerv(GL_MAX_RENDERBUFFER_SIZE, &largest);
    *target = (lmb_render_target){0};
    if (desc->width < 1 || desc->height < 1 || desc->width > largest || desc->height > largest) {
        return lmb_fail(error, LMB_ERROR_LIMIT,
                        "cannot draw a picture of %dx%d: this OpenGL takes 1 to %d pixels a side",
                        desc->width, desc->height, largest);
    }
    *target =
        (lmb_render_target){.width = desc->width, .height = desc->height, .samples = desc->samples};
    const GLenum format = desc->format ? desc->format : GL_RGBA8;
    glGenFramebuffers(1, &target->framebuffer);
    lmb_render_target_bind(target);
    target->color = attach(target, format);
    target->depth = desc->has_depth ? attach(target, GL_DEPTH24_STENCIL8) : 0;
    if (glGetError() == GL_OUT_OF_MEMORY ||
        glCheckFramebufferStatus(GL_FRAMEBUFFER) != GL_FRAMEBUFFER_COMPLETE) {
        lmb_render_target_release(target);
        return lmb_fail(error, LMB_ERROR_MEMORY, "OpenGL has no room for a picture of %dx%d",
                        desc->width, desc->height);
    }
    return true;
}

bool lmb_render_target_fit(lmb_render_target *target, const lmb_render_target_desc *desc,
                           lmb_error *error) {
    if (target->framebuffer && target->width == desc->width && target->height == desc->height &&
        target->samples == desc->samples) {
        lmb_render_target_bind(target);
        return true;
    }
    lmb_render_target_release(target);
    return lmb_render_target_create(target, desc, error);
}

void lmb_render_target_release(lmb_render_target *target) {
    if (!target->framebuffer) {
        return;
    }
    glDeleteFramebuffers(1, &target->framebuffer);
    glDeleteTextures(1, &target->color);
    glDeleteTextures(1, &target->depth);
    *target = (lmb_render_target){0};
}

void lmb_render_target_bind(const lmb_render_target *target) {
    glBindFramebuffer(GL_FRAMEBUFFER, target->framebuffer);
    glViewport(0, 0, target->width, target->height);
}

static void swap_rows(uint8_t *a, uint8_t *b, size_t size) {
    uint8_t held[1024];
    for (size_t at = 0; at < size; at += sizeof held) {
        const size_t step = size - at < sizeof held ? size - at : sizeof held;
        memcpy(held, a + at, step);
        memcpy(a + at, b + at, step);
        memcpy(b + at, held, step);
    }
}

void lmb_render_target_read(const lmb_render_target *target, uint8_t *rgba) {
    glBindFramebuffer(GL_READ_FRAMEBUFFER, target->framebuffer);
    glReadPixels(0, 0, target->width, target->height, GL_RGBA, GL_UNSIGNED_BYTE, rgba);
    const size_t row = 4 * (size_t)target->width;
    for (size_t top = 0, bottom = (size_t)target->height - 1; top < bottom; top++, bottom--) {
        swap_rows(rgba + top * row, rgba + bottom * row, row);
    }
}

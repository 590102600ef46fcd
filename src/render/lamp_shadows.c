#include "render/lamp_shadows.h"

#include "base/maths.h"
#include "render/pass.h"

enum {
    FACES = 6,
    SIDE = 512
};

static void make_room(lmb_lamp_maps *maps, int lamp_count) {
    if (!maps->framebuffer) {
        glGenFramebuffers(1, &maps->framebuffer);
        glGenTextures(1, &maps->texture);
    }
    glBindFramebuffer(GL_FRAMEBUFFER, maps->framebuffer);
    glViewport(0, 0, SIDE, SIDE);
    if (maps->lamp_count < lamp_count) {
        maps->lamp_count = lamp_count;
        const GLenum kind = GL_TEXTURE_2D_ARRAY;
        glBindTexture(kind, maps->texture);
        glTexImage3D(kind, 0, GL_DEPTH_COMPONENT24, SIDE, SIDE, FACES * lamp_count, 0,
                     GL_DEPTH_COMPONENT, GL_FLOAT, NULL);
        glTexParameteri(kind, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
        glTexParameteri(kind, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE);
        glDrawBuffer(GL_NONE);
        glReadBuffer(GL_NONE);
    }
}

/* The faces look along +X, -X, +Y, -Y, +Z and -Z, with the next two axes to the right and up. */
static lmb_lens lens_of(const lmb_point_light *lamp, int face) {
    static const lmb_vec3 axes[] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    const lmb_view view = {.eye = lamp->position,
                           .right = axes[(face / 2 + 1) % 3],
                           .up = axes[(face / 2 + 2) % 3],
                           .forward = lmb_vec3_scale(axes[face / 2], face % 2 ? -1 : 1),
                           .half_size = {LMB_LAMP_FACE_SLOPE, LMB_LAMP_FACE_SLOPE}};
    const lmb_vec2 range = lmb_lamp_range(lamp);
    return (lmb_lens){.view = view, .nearest = range.x, .furthest = range.y};
}

bool lmb_lamp_maps_draw(lmb_lamp_maps *maps, lmb_frame *frame) {
    if (frame->shadow_lamp_count == 0) {
        return true;
    }
    make_room(maps, frame->shadow_lamp_count);
    bool drawn = true;
    for (int layer = 0; drawn && layer < FACES * frame->shadow_lamp_count; layer++) {
        glFramebufferTextureLayer(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, maps->texture, 0, layer);
        glClear(GL_DEPTH_BUFFER_BIT);
        const lmb_lens lens = lens_of(&frame->lamps[layer / FACES], layer % FACES);
        drawn = lmb_frame_draw_casters(frame, &lens);
    }
    frame->lamp_maps = maps->texture;
    return drawn;
}

void lmb_lamp_maps_release(lmb_lamp_maps *maps) {
    glDeleteFramebuffers(1, &maps->framebuffer);
    glDeleteTextures(1, &maps->texture);
    *maps = (lmb_lamp_maps){0};
}

#include "render/offscreen.h"

bool lmb_offscreen_open(lmb_offscreen *offscreen, int width, int height, lmb_error *error) {
    *offscreen = (lmb_offscreen){.context = lmb_context_create(error)};
    const lmb_render_target_desc desc = {.width = width, .height = height};
    if (offscreen->context && lmb_render_target_create(&offscreen->target, &desc, error)) {
        offscreen->renderer = lmb_renderer_create(error);
    }
    if (!offscreen->renderer) {
        lmb_offscreen_close(offscreen);
    }
    return offscreen->renderer != NULL;
}

void lmb_offscreen_close(lmb_offscreen *offscreen) {
    lmb_context_bind(offscreen->context);
    lmb_renderer_destroy(offscreen->renderer);
    lmb_render_target_release(&offscreen->target);
    lmb_context_destroy(offscreen->context);
    *offscreen = (lmb_offscreen){0};
}

bool lmb_offscreen_draw(const lmb_offscreen *offscreen, const lmb_scene *scene, uint8_t *rgba,
                        lmb_error *error) {
    const lmb_render_target *target = &offscreen->target;
    lmb_context_bind(offscreen->context);
    lmb_render_target_bind(target);
    if (!lmb_renderer_draw(offscreen->renderer, scene, target->width, target->height, error)) {
        return false;
    }
    lmb_render_target_read(target, rgba);
    return true;
}

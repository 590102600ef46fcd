/* Scenes to pixels with no display: a context, a target and a renderer together. */
#ifndef LMB_RENDER_OFFSCREEN_H
#define LMB_RENDER_OFFSCREEN_H

#include "render/context.h"
#include "render/renderer.h"
#include "render/target.h"

typedef struct lmb_offscreen {
    lmb_context *context;
    lmb_render_target target;
    lmb_renderer *renderer;
} lmb_offscreen;

/* It belongs to the calling thread. On failure there is nothing to close. */
bool lmb_offscreen_open(lmb_offscreen *offscreen, int width, int height, lmb_error *error);

/* One of zeros is allowed. */
void lmb_offscreen_close(lmb_offscreen *offscreen);

/* Writes four bytes of sRGB for each pixel, top row first. */
bool lmb_offscreen_draw(const lmb_offscreen *offscreen, const lmb_scene *scene, uint8_t *rgba,
                        lmb_error *error);

#endif

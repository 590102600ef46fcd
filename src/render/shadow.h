/* The depth of what the sun sees. */
#ifndef LMB_RENDER_SHADOW_H
#define LMB_RENDER_SHADOW_H

#include "render/frame.h"

/* Make one as zeros. */
typedef struct lmb_shadow_map {
    GLuint framebuffer, texture;
    GLuint comparing_sampler;
    int side;
} lmb_shadow_map;

/* Fits the map around the frame's casters, draws them, and fills in the frame's `shadow`. */
bool lmb_shadow_map_draw(lmb_shadow_map *map, lmb_frame *frame);

/* The same for its trees and its `canopy`, if it has any. */
bool lmb_shadow_map_draw_canopy(lmb_shadow_map *map, lmb_frame *frame);

void lmb_shadow_map_release(lmb_shadow_map *map);

#endif

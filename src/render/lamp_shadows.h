/* The depth of what each lamp sees, on the six faces of a cube around it. */
#ifndef LMB_RENDER_LAMP_SHADOWS_H
#define LMB_RENDER_LAMP_SHADOWS_H

#include "render/frame.h"

/* Make one as zeros. */
typedef struct lmb_lamp_maps {
    GLuint framebuffer;
    GLuint texture; /* an array, with six layers for each lamp */
    int lamp_count;
} lmb_lamp_maps;

/* Draws the frame's casters for the lamps that cast shadows, and sets its `lamp_maps`. */
bool lmb_lamp_maps_draw(lmb_lamp_maps *maps, lmb_frame *frame);

void lmb_lamp_maps_release(lmb_lamp_maps *maps);

#endif

/* Draws scenes with OpenGL 3.3. Every call needs the same context to be current. */
#ifndef LMB_RENDER_RENDERER_H
#define LMB_RENDER_RENDERER_H

#include "scene/scene.h"

typedef struct lmb_renderer lmb_renderer;

lmb_renderer *lmb_renderer_create(lmb_error *error);

/* NULL is allowed. */
void lmb_renderer_destroy(lmb_renderer *renderer);

/* Fills the framebuffer that is bound, which must be of that size, with opaque sRGB. It needs no
 * depth buffer and no samples of its own, so a window's will do. The picture depends on the scene
 * alone, never on those drawn before. */
bool lmb_renderer_draw(lmb_renderer *renderer, const lmb_scene *scene, int width, int height,
                       lmb_error *error);

/* A draft has jagged edges, plain shadows and no look but its exposure, for a software renderer
 * that must keep up with a clock. A renderer starts without. */
void lmb_renderer_set_draft(lmb_renderer *renderer, bool is_draft);

/* Shaders are compiled when first drawn with, which for a rich scene takes seconds. `may_compile`
 * is asked before each. If it says no, that draw fails, perhaps with a part of the framebuffer
 * drawn, and the next goes on from the shaders that there are. So a window can leave the compiling
 * to another thread. */
void lmb_renderer_pace_compiling(lmb_renderer *renderer, bool (*may_compile)(void *context),
                                 void *context);

/* A model and its bake are uploaded when they are first drawn, and known by their addresses from
 * then on. Call this before destroying either, unless the renderer is to draw no more. */
void lmb_renderer_forget(lmb_renderer *renderer, const lmb_model *model);

#endif

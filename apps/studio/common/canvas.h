/* The renderer of a picture, and the last thing that it drew.
 *
 * One shader can take a second to compile. So a scene that needs a new one starts a warm-up: a
 * thread borrows the renderer, with its OpenGL context, and draws a copy of the scene. A mere link
 * would not do, since drivers finish a shader at its first draw, for that context and that state.
 */
#ifndef LMB_STUDIO_CANVAS_H
#define LMB_STUDIO_CANVAS_H

#include "scene/scene.h"

#include <gtk/gtk.h>

typedef struct studio_canvas studio_canvas;

/* Every call is for the main thread, and so is `warmed_up`, which says that it is time to draw
 * again. An OpenGL context of the display must be current, except to forget and to free. */
studio_canvas *studio_canvas_new(void (*warmed_up)(void *context), void *context, lmb_error *error);

/* This waits for the shader that is being compiled, if any. */
void studio_canvas_free(studio_canvas *canvas);

/* Draws the scene, or else starts a warm-up for it. Not for use during a warm-up. */
bool studio_canvas_draw(studio_canvas *canvas, const lmb_scene *scene, int width, int height,
                        bool is_draft, lmb_error *error);

/* Stretches the last picture, if there is one, over the framebuffer that is bound. */
void studio_canvas_show(const studio_canvas *canvas, int width, int height);

bool studio_canvas_is_warming_up(const studio_canvas *canvas);

/* Has a warm-up end after its present shader. Those compiled so far are kept. */
void studio_canvas_interrupt(studio_canvas *canvas);

/* As lmb_renderer_forget(). This too waits for the shader that is being compiled. */
void studio_canvas_forget(studio_canvas *canvas, const lmb_model *model);

#endif

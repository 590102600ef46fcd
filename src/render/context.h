/* An OpenGL context that needs no display. The renderer draws in whichever context is current, so a
 * program with a window of its own does without this. */
#ifndef LMB_RENDER_CONTEXT_H
#define LMB_RENDER_CONTEXT_H

#include "limber/base.h"

typedef struct lmb_context lmb_context;

/* Makes a core context of OpenGL 3.3 or later, current on this thread, and on a GPU if any works.
 * It has no framebuffer, and even a draw that only feeds back vertices needs one: see
 * render/target.h. */
lmb_context *lmb_context_create(lmb_error *error);

/* Makes it current again, on a thread that has more than one. NULL does nothing. */
void lmb_context_bind(const lmb_context *context);

/* NULL is allowed. */
void lmb_context_destroy(lmb_context *context);

/* Whether the context that is current, of any origin, draws with the processor. */
bool lmb_gl_is_software(void);

/* Names its renderer and its version of OpenGL, for the user. */
void lmb_gl_describe(char *text, size_t size);

#endif

/* A scene's look: contact shadows, depth of field and bloom, which work on a whole picture.
 *
 * They are found on a small copy of it, of about the same size whatever the picture's. So a film
 * looks the same at any size, and a large one costs little more. */
#ifndef LMB_RENDER_FINISH_H
#define LMB_RENDER_FINISH_H

#include "render/frame.h"

enum {
    LMB_BLOOM_LEVELS = 5
};

/* Make one as zeros. */
typedef struct lmb_finisher {
    lmb_render_target distances, plain;         /* of the picture's size */
    lmb_render_target noisy_contacts, contacts; /* these and the rest are small */
    lmb_render_target reduced, blurred;
    lmb_render_target glows[LMB_BLOOM_LEVELS]; /* each half the size of the last */
} lmb_finisher;

/* If not, none of the rest is to be called. */
bool lmb_frame_needs_finish(const lmb_frame *frame);

/* The three steps, with a vertex array bound. The first notes how far away each pixel of the meshes
 * is, and leaves them bound. The second binds the target for the plain picture, and the third
 * finishes that into `framebuffer`. */
bool lmb_finisher_measure(lmb_finisher *finisher, lmb_frame *frame,
                          const lmb_render_target *meshes);
bool lmb_finisher_bind_plain(lmb_finisher *finisher, lmb_frame *frame);
bool lmb_finisher_draw(lmb_finisher *finisher, lmb_frame *frame, GLuint framebuffer);

void lmb_finisher_release(lmb_finisher *finisher);

#endif

/* The particles of all emitters are sorted together, and cut into batches wherever a blended mesh
 * comes between them. */
#ifndef LMB_RENDER_PARTICLES_H
#define LMB_RENDER_PARTICLES_H

#include "render/frame.h"

/* Add them last, so that they can fit between the blended batches. */
bool lmb_frame_add_particles(lmb_frame *frame);

#endif

/* Adding the stage's scenery to a frame, and drawing what is not a batch. */
#ifndef LMB_RENDER_SCENERY_H
#define LMB_RENDER_SCENERY_H

#include "render/frame.h"

/* Each does nothing for a scene with none. Particles come last, to fit between blended batches. */
bool lmb_frame_add_trees(lmb_frame *frame);
void lmb_frame_add_mirrors(lmb_frame *frame);
bool lmb_frame_add_terrain(lmb_frame *frame);
bool lmb_frame_add_particles(lmb_frame *frame);

/* Both follow the solid pass. */
bool lmb_frame_draw_sky(lmb_frame *frame);
bool lmb_frame_draw_mirrors(lmb_frame *frame);

/* Whether the camera may see any of a ball, directly or in a mirror. */
bool lmb_frame_sees(const lmb_frame *frame, lmb_vec3 center, float radius);

/* Makes current the program whose stages are all in one file, after stage.glsl, and sets it up for
 * the stage and for the pass's lens. Returns 0 on failure. */
GLuint lmb_frame_use_scenery(lmb_frame *frame, const char *file, lmb_pass pass, bool tessellates);

#endif

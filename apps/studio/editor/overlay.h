/* What is drawn over the picture: the titles, the frame's bars, the selection and its route. */
#ifndef LMB_EDITOR_OVERLAY_H
#define LMB_EDITOR_OVERLAY_H

#include "window.h"

/* For studio_picture_desc, with the editor as the context. */
void overlay_draw(void *context, cairo_t *cairo, const studio_lens *lens);

#endif

/* The picture of the character, with the frame rate and the key to the heat map over it. */
#ifndef LMB_STUDIO_VIEWER_STAGE_H
#define LMB_STUDIO_VIEWER_STAGE_H

#include "viewer/window.h"

GtkWidget *viewer_stage_new(viewer_window *self);
void viewer_stage_refresh(viewer_window *self);

#endif

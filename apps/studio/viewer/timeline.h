/* The bar under the picture. */
#ifndef LMB_STUDIO_VIEWER_TIMELINE_H
#define LMB_STUDIO_VIEWER_TIMELINE_H

#include "viewer/window.h"

GtkWidget *viewer_timeline_new(viewer_window *self);
void viewer_timeline_refresh(viewer_window *self);

#endif

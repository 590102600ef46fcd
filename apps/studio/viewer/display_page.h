/* What to draw of the figure, and how to export it. */
#ifndef LMB_STUDIO_VIEWER_DISPLAY_PAGE_H
#define LMB_STUDIO_VIEWER_DISPLAY_PAGE_H

#include "viewer/window.h"

GtkWidget *viewer_display_new(viewer_window *self);
void viewer_display_fill(viewer_window *self);

#endif

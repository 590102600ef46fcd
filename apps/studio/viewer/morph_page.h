/* A slider for each morph. A row's index is its morph's. */
#ifndef LMB_STUDIO_VIEWER_MORPH_PAGE_H
#define LMB_STUDIO_VIEWER_MORPH_PAGE_H

#include "viewer/window.h"

GtkWidget *viewer_morphs_new(viewer_window *self);
void viewer_morphs_fill(viewer_window *self);
void viewer_morphs_refresh(viewer_window *self);

#endif

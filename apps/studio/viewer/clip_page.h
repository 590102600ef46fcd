/* The searchable list of clips. A row's index is its clip's. */
#ifndef LMB_STUDIO_VIEWER_CLIP_PAGE_H
#define LMB_STUDIO_VIEWER_CLIP_PAGE_H

#include "viewer/window.h"

GtkWidget *viewer_clips_new(viewer_window *self);
void viewer_clips_fill(viewer_window *self);
void viewer_clips_play(viewer_window *self, int clip);

#endif

/* The buttons that play the movie, and its lanes of shots and actions under a ruler. */
#ifndef LMB_EDITOR_TIMELINE_H
#define LMB_EDITOR_TIMELINE_H

#include "window.h"

GtkWidget *timeline_new(editor *self);
void timeline_refresh(editor *self);

#endif

/* The timeline: the buttons that play and cut the movie, over a sheet that scrolls and zooms. */
#ifndef LMB_EDITOR_TIMELINE_H
#define LMB_EDITOR_TIMELINE_H

#include "window.h"

GtkWidget *timeline_new(editor *self);
void timeline_refresh(editor *self);
void timeline_follow_time(editor *self); /* for when nothing else has changed */

/* In or out about the playhead; or with 0, to show it all. */
void timeline_zoom(editor *self, int steps);

#endif

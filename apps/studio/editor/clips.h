/* The selected role's clips, to search, try out and drag into the movie. */
#ifndef LMB_EDITOR_CLIPS_H
#define LMB_EDITOR_CLIPS_H

#include "window.h"

GtkWidget *clips_new(editor *self);
void clips_refresh(editor *self);

/* Shows the list, and goes to its search field. */
void clips_search(editor *self);

#endif

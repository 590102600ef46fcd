/* The panel with a field for each attribute that the grammar gives the selection. */
#ifndef LMB_EDITOR_PROPERTIES_H
#define LMB_EDITOR_PROPERTIES_H

#include "window.h"

GtkWidget *properties_new(editor *self);
void properties_refresh(editor *self);

/* Makes an edit of what has been typed in a field that has not been left yet. */
void properties_commit(editor *self);

/* Shows the panel, and goes to its first field. */
void properties_focus(editor *self);

#endif

/* The tools above the picture, and the hint below it. */
#ifndef LMB_EDITOR_TOOLBAR_H
#define LMB_EDITOR_TOOLBAR_H

#include "window.h"

GtkWidget *toolbar_around(editor *self, GtkWidget *picture);
void toolbar_refresh(editor *self);

#endif

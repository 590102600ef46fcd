/* The ticks under a role's or a prop's properties, which show and hide its meshes. */
#ifndef LMB_EDITOR_WARDROBE_H
#define LMB_EDITOR_WARDROBE_H

#include "window.h"

GtkWidget *wardrobe_new(editor *self);

/* It follows the playhead, as well as the selection. */
void wardrobe_refresh(editor *self);

#endif

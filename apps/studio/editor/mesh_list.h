/* The ticks under a role's or a prop's properties, which show and hide its meshes. */
#ifndef LMB_EDITOR_MESH_LIST_H
#define LMB_EDITOR_MESH_LIST_H

#include "window.h"

GtkWidget *mesh_list_new(editor *self);

/* It follows the playhead, as well as the selection. */
void mesh_list_refresh(editor *self);

#endif

/* The side tree: the cast and the stage, and the project's scripts, models and sounds. */
#ifndef LMB_EDITOR_TREE_H
#define LMB_EDITOR_TREE_H

#include "window.h"

GtkWidget *tree_new(editor *self);
void tree_refresh(editor *self);

#endif

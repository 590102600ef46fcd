/* The Add button, whose menu has the clips of whichever role is selected when it opens. */
#ifndef LMB_EDITOR_ADD_MENU_H
#define LMB_EDITOR_ADD_MENU_H

#include "window.h"

GtkWidget *add_menu_new(editor *self);

#endif

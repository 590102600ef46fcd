/* The Add button, which lists what the grammar allows in the selection and in the movie. */
#ifndef LMB_EDITOR_ADD_MENU_H
#define LMB_EDITOR_ADD_MENU_H

#include "window.h"

GtkWidget *add_menu_new(editor *self);

#endif

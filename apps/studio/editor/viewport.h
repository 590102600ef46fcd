/* The picture's widget, joined to the stage, the pointer and the overlay, with its tools around it.
 */
#ifndef LMB_EDITOR_VIEWPORT_H
#define LMB_EDITOR_VIEWPORT_H

#include "window.h"

GtkWidget *viewport_new(editor *self);

#endif

/* What the character window shows with nothing open. */
#ifndef LMB_STUDIO_VIEWER_WELCOME_H
#define LMB_STUDIO_VIEWER_WELCOME_H

#include <gtk/gtk.h>

GtkWidget *viewer_welcome_new(void);

#endif

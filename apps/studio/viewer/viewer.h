/* The character window. */
#ifndef LMB_STUDIO_VIEWER_H
#define LMB_STUDIO_VIEWER_H

#include "viewer/document.h"

#include <gtk/gtk.h>

/* Opens a character: in the active window if that is a character's, or else in a new one. With no
 * request, the window shows the welcome page. */
void viewer_open(GtkApplication *application, const viewer_request *request);

/* Whether this is a character window; and whether it shows only the welcome page. */
bool viewer_owns(GtkWindow *window);
bool viewer_is_welcome(GtkWindow *window);

/* The first file of a character window, or NULL. */
const char *viewer_path(GtkWindow *window);

#endif

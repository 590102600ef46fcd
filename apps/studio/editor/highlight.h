/* Colours a script: as XML, or as one of ModelEditor's routes, which GtkSourceView does not know.
 */
#ifndef LMB_EDITOR_HIGHLIGHT_H
#define LMB_EDITOR_HIGHLIGHT_H

#include <gtk/gtk.h>
#include <stdbool.h>

void highlight_begin(GtkTextBuffer *buffer);

/* `text` is the buffer's. */
void highlight_refresh(GtkTextBuffer *buffer, const char *text, bool is_route);

#endif

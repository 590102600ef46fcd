/* The movie editor's windows. `from` is the window that asked, to which failures are reported; it
 * may be NULL. If it is an editor in which nothing has been done, it gives way to the new one. */
#ifndef LMB_STUDIO_EDITOR_H
#define LMB_STUDIO_EDITOR_H

#include <gtk/gtk.h>

void editor_new_movie(GtkApplication *application);

/* An untitled copy of a script that names no files. */
void editor_open_example(GtkApplication *application, GtkWindow *from, const char *name,
                         const char *text);

/* A movie, a .meproj, or a folder with one of them. A route file, a model or a path at which there
 * is nothing yet starts a new movie. */
void editor_open(GtkApplication *application, GtkWindow *from, const char *path);

/* Offers back what a studio that crashed had not saved, if there is any. Call it once, at start. */
void editor_offer_recovery(GtkApplication *application);

#endif

/* Telling the user what has happened. All text is plain, never markup. */
#ifndef LMB_STUDIO_MESSAGES_H
#define LMB_STUDIO_MESSAGES_H

#include <adwaita.h>

/* Wraps `child` in the place where the window's toasts appear. */
GtkWidget *studio_toast_area(GtkWindow *window, GtkWidget *child);

/* A toast, for what went well or hardly matters. */
void studio_notify(GtkWindow *window, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* A dialog, for a failure. The text goes to standard error too. */
void studio_report(GtkWindow *window, const char *heading, const char *text);

/* A dialog with no responses yet, whose window has the heading as its title. `text` may be NULL. */
AdwMessageDialog *studio_dialog_new(GtkWindow *window, const char *heading, const char *text);

/* A paragraph for each of the first few. Free it with g_free(). */
char *studio_list_warnings(const char *const *warnings, int count, int most);

/* A button for a header bar that lists warnings, and is hidden while there are none. */
GtkWidget *studio_warnings_new(void);
void studio_warnings_set(GtkWidget *button, const char *const *warnings, int count);

#endif

/* Getting paths from the user: file dialogs, and files that are dropped. */
#ifndef LMB_STUDIO_CHOOSE_H
#define LMB_STUDIO_CHOOSE_H

#include <gtk/gtk.h>

/* `paths` has at least one, ends with NULL, and lasts for the call. */
typedef void studio_paths_fn(void *context, const char *const *paths);

typedef enum studio_choice_kind {
    STUDIO_CHOOSE_ONE,
    STUDIO_CHOOSE_MANY,
    STUDIO_CHOOSE_TO_SAVE
} studio_choice_kind;

typedef struct studio_choice {
    studio_choice_kind kind;
    const char *title;
    const char *beside; /* a file in whose folder to start, or NULL */

    /* Such as "Films" and "mp4 webm gif", or NULL for any file. In saving, the name that is offered
     * is that of `beside` with the first of them, which a name with none of them also gains. */
    const char *filter_name, *extensions;

    studio_paths_fn *chosen; /* not called if the user cancels, or the window has closed */
    void *context;
} studio_choice;

void studio_choose_files(GtkWindow *window, const studio_choice *choice);

void studio_accept_drops(GtkWidget *widget, studio_paths_fn *dropped, void *context);

#endif

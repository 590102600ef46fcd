/* One table gives a window its actions, their keys, its main menu and its list of shortcuts. */
#ifndef LMB_STUDIO_ACTIONS_H
#define LMB_STUDIO_ACTIONS_H

#include <gtk/gtk.h>
#include <stdbool.h>

enum {
    STUDIO_SUBMENU = 50 /* a section of the menu in which each group has a submenu */
};

/* NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): in the order that a table reads best */
typedef struct studio_action {
    const char *name; /* such as "win.play" */
    const char *title;
    const char *key;   /* such as "<Control>o", or NULL. One with no Control or Alt, other than a
                        * function key, is left to any text that has the focus. */
    const char *group; /* its heading in the list of shortcuts */
    int menu_section;  /* from 1; or 0 if it has a button instead */

    void (*run)(void *owner, int argument); /* NULL if the action is not the window's own */
    int argument;
    bool (*is_enabled)(void *owner, int argument); /* NULL for always */
    bool (*is_on)(void *owner, int argument);      /* makes it a switch, which `run` flips */
} studio_action;

/* The table must outlive the window. Every window also gets, first in its menu, New Movie, Open and
 * the examples; and last, Keyboard Shortcuts, About, Close (Ctrl+W) and Quit. */
void studio_add_actions(GtkWindow *window, const studio_action *table, int count, void *owner);

/* Asks each action whether it is enabled and on. Running one does this too. */
void studio_update_actions(GtkWindow *window);

/* The main menu's button, for the end of the header bar. */
GtkWidget *studio_menu_button(GtkWindow *window);

#endif

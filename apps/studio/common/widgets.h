/* Small widgets that several parts use. */
#ifndef LMB_STUDIO_WIDGETS_H
#define LMB_STUDIO_WIDGETS_H

#include <adwaita.h>
#include <stdbool.h>

/* Returns the same widget. */
GtkWidget *studio_padded(GtkWidget *widget, int margin);

GtkWidget *studio_scrolled(GtkWidget *child);

/* Plain text, cut short if it must be. */
GtkWidget *studio_name_label(const char *text);

/* Sets a label's plain text. The same text again costs no layout, so it suits every frame. */
void studio_set_label(GtkWidget *label, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Adds or removes a style class. Like a label's text, it suits every frame. */
void studio_set_class(GtkWidget *widget, const char *name, bool has_it);

/* Leaves the wheel to the list that a slider is in, or scrolling would move each that passed. */
void studio_ignore_wheel(GtkWidget *slider);

/* Whether a name holds what was typed, in any letter case. */
bool studio_search_finds(const char *typed, const char *name);

/* Flat buttons with an icon. `action` may be NULL. */
GtkWidget *studio_button(const char *icon, const char *tip, const char *action);
GtkWidget *studio_toggle(const char *icon, const char *tip, const char *action);

/* A row of a boxed list, with a control at its end. The title is markup, so never a file's. */
GtkWidget *studio_row(const char *title, GtkWidget *control);

void studio_empty_list(GtkWidget *list_box);

/* Calls it once the widget has been through a frame. Until then, new rows have no places to scroll
 * to. */
void studio_after_layout(GtkWidget *widget, void (*call)(void *context), void *context);

static inline void studio_append(GtkWidget *box, GtkWidget *child) {
    gtk_box_append(GTK_BOX(box), child);
}

/* Adds CSS for all windows, for good. */
void studio_add_style(const char *css);

#endif

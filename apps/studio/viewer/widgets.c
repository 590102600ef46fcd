/* Small widgets that several parts use. */
#include "studio.h"

GtkWidget *padded(GtkWidget *widget, int margin) {
    g_object_set(widget, "margin-start", margin, "margin-end", margin, "margin-top", margin,
                 "margin-bottom", margin, NULL);
    return widget;
}

GtkWidget *scrolled(GtkWidget *child) {
    return g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", child, "vexpand", TRUE, NULL);
}

GtkWidget *name_label(const char *text) {
    return g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", 0.0, "hexpand", TRUE, "ellipsize",
                        PANGO_ELLIPSIZE_MIDDLE, NULL);
}

GtkWidget *action_button(GtkWidget *button, const char *icon, const char *tip, const char *action) {
    g_object_set(button, "icon-name", icon, "tooltip-text", tip, "action-name", action, "valign",
                 GTK_ALIGN_CENTER, NULL);
    gtk_widget_add_css_class(button, "flat");
    return button;
}

void empty_list(GtkWidget *list) {
    GtkListBoxRow *row = NULL;
    while ((row = gtk_list_box_get_row_at_index(GTK_LIST_BOX(list), 0))) {
        gtk_list_box_remove(GTK_LIST_BOX(list), GTK_WIDGET(row));
    }
}

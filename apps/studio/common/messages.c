#include "common/messages.h"

#include "common/widgets.h"

#define TOASTS "studio-toasts"
#define WARNINGS "studio-warnings"

enum {
    MOST_WARNINGS_LISTED = 200
};

GtkWidget *studio_toast_area(GtkWindow *window, GtkWidget *child) {
    GtkWidget *area = g_object_new(ADW_TYPE_TOAST_OVERLAY, "child", child, "vexpand", TRUE, NULL);
    g_object_set_data(G_OBJECT(window), TOASTS, area);
    return area;
}

void studio_notify(GtkWindow *window, const char *format, ...) {
    AdwToastOverlay *area = g_object_get_data(G_OBJECT(window), TOASTS);
    if (!area || !gtk_widget_get_visible(GTK_WIDGET(window))) {
        return;
    }
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    g_autofree char *markup = g_markup_escape_text(valid, -1);
    adw_toast_overlay_add_toast(area, adw_toast_new(markup));
}

AdwMessageDialog *studio_dialog_new(GtkWindow *window, const char *heading, const char *text) {
    g_autofree char *valid = g_utf8_make_valid(text ? text : "", -1);
    GtkWidget *dialog = adw_message_dialog_new(window, heading, valid);
    gtk_window_set_title(GTK_WINDOW(dialog), heading);
    return ADW_MESSAGE_DIALOG(dialog);
}

void studio_report(GtkWindow *window, const char *heading, const char *text) {
    g_printerr("limber-studio: %s\n", text);
    if (window && !gtk_widget_get_visible(GTK_WIDGET(window))) {
        return; /* it was closed while the work went on */
    }
    AdwMessageDialog *dialog = studio_dialog_new(window, heading, text);
    adw_message_dialog_add_response(dialog, "close", "_Close");
    adw_message_dialog_set_default_response(dialog, "close");
    gtk_window_present(GTK_WINDOW(dialog));
}

GtkWidget *studio_warnings_new(void) {
    GtkWidget *text = g_object_new(GTK_TYPE_LABEL, "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR,
                                   "xalign", 0.0, "max-width-chars", 48, NULL);
    GtkWidget *list = studio_scrolled(studio_padded(text, 6));
    g_object_set(list, "hscrollbar-policy", GTK_POLICY_NEVER, "width-request", 320, "focusable",
                 TRUE, "max-content-height", 400, "propagate-natural-height", TRUE, NULL);
    GtkWidget *button = g_object_new(GTK_TYPE_MENU_BUTTON, "icon-name", "dialog-warning-symbolic",
                                     "tooltip-text", "Warnings", "visible", FALSE, "popover",
                                     g_object_new(GTK_TYPE_POPOVER, "child", list, NULL), NULL);
    g_object_set_data(G_OBJECT(button), WARNINGS, text);
    return button;
}

void studio_warnings_set(GtkWidget *button, const char *const *warnings, int count) {
    g_autoptr(GString) text = g_string_new("");
    for (int i = 0; i < MIN(count, MOST_WARNINGS_LISTED); i++) {
        g_string_append_printf(text, "%s%s", i ? "\n\n" : "", warnings[i]);
    }
    if (count > MOST_WARNINGS_LISTED) {
        g_string_append_printf(text, "\n\n“limber info” lists all %d.", count);
    }
    gtk_label_set_text(g_object_get_data(G_OBJECT(button), WARNINGS), text->str);
    gtk_widget_set_visible(button, count > 0);
}

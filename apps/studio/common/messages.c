#include "common/messages.h"

#include "common/widgets.h"

#define TOASTS "studio-toasts"
#define LAST_TOAST "studio-last-toast"
#define WARNINGS "studio-warnings"

enum {
    MOST_WARNINGS_LISTED = 200,
    READING_MICROSECONDS = 1500000
};

typedef struct shown_toast {
    AdwToast *toast;
    gint64 microseconds;
    bool is_dismissed;
} shown_toast;

GtkWidget *studio_toast_area(GtkWindow *window, GtkWidget *child) {
    GtkWidget *area = g_object_new(ADW_TYPE_TOAST_OVERLAY, "child", child, "vexpand", TRUE, NULL);
    g_object_set_data(G_OBJECT(window), TOASTS, area);
    return area;
}

static void note_dismissal(shown_toast *shown) {
    shown->is_dismissed = true;
}

static void free_shown(void *data) {
    shown_toast *shown = data;
    g_signal_handlers_disconnect_by_data(shown->toast, shown);
    g_object_unref(shown->toast);
    g_free(shown);
}

/* Toasts queue for five seconds each, so news would wait behind what has been read or is the same.
 */
static void show_toast(AdwToastOverlay *area, const char *markup) {
    const gint64 now = g_get_monotonic_time();
    const shown_toast *last = g_object_get_data(G_OBJECT(area), LAST_TOAST);
    if (last && !last->is_dismissed &&
        (now - last->microseconds > READING_MICROSECONDS ||
         g_str_equal(adw_toast_get_title(last->toast), markup))) {
        adw_toast_dismiss(last->toast);
    }
    shown_toast *next = g_new(shown_toast, 1);
    *next = (shown_toast){.toast = adw_toast_new(markup), .microseconds = now};
    g_signal_connect_swapped(next->toast, "dismissed", G_CALLBACK(note_dismissal), next);
    g_object_set_data_full(G_OBJECT(area), LAST_TOAST, next, free_shown);
    adw_toast_overlay_add_toast(area, g_object_ref(next->toast));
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
    show_toast(area, markup);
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

char *studio_list_warnings(const char *const *warnings, int count, int most) {
    GString *text = g_string_new("");
    for (int i = 0; i < MIN(count, most); i++) {
        g_string_append_printf(text, "%s%s", i ? "\n\n" : "", warnings[i]);
    }
    if (count > most) {
        g_string_append_printf(text, "\n\nThe command line lists all %d.", count);
    }
    return g_string_free(text, FALSE);
}

void studio_warnings_set(GtkWidget *button, const char *const *warnings, int count) {
    g_autofree char *text = studio_list_warnings(warnings, count, MOST_WARNINGS_LISTED);
    gtk_label_set_text(g_object_get_data(G_OBJECT(button), WARNINGS), text);
    gtk_widget_set_visible(button, count > 0);
}

#include "common/widgets.h"

GtkWidget *studio_padded(GtkWidget *widget, int margin) {
    g_object_set(widget, "margin-start", margin, "margin-end", margin, "margin-top", margin,
                 "margin-bottom", margin, NULL);
    return widget;
}

GtkWidget *studio_scrolled(GtkWidget *child) {
    return g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", child, "vexpand", TRUE, NULL);
}

GtkWidget *studio_name_label(const char *text) {
    return g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", 0.0, "hexpand", TRUE, "ellipsize",
                        PANGO_ELLIPSIZE_MIDDLE, "single-line-mode", TRUE, NULL);
}

void studio_set_label(GtkWidget *label, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    if (!g_str_equal(text, gtk_label_get_text(GTK_LABEL(label)))) {
        gtk_label_set_text(GTK_LABEL(label), text);
    }
}

void studio_set_class(GtkWidget *widget, const char *name, bool has_it) {
    if (has_it != gtk_widget_has_css_class(widget, name)) {
        (has_it ? gtk_widget_add_css_class : gtk_widget_remove_css_class)(widget, name);
    }
}

void studio_ignore_wheel(GtkWidget *slider) {
    g_autoptr(GListModel) controllers = gtk_widget_observe_controllers(slider);
    for (guint i = 0; i < g_list_model_get_n_items(controllers); i++) {
        g_autoptr(GObject) controller = g_list_model_get_item(controllers, i);
        if (GTK_IS_EVENT_CONTROLLER_SCROLL(controller)) {
            gtk_event_controller_set_propagation_phase(GTK_EVENT_CONTROLLER(controller),
                                                       GTK_PHASE_NONE);
        }
    }
}

bool studio_search_finds(const char *typed, const char *name) {
    g_autofree char *part = g_utf8_casefold(typed, -1);
    g_autofree char *whole = g_utf8_casefold(name, -1);
    return strstr(whole, part) != NULL;
}

static GtkWidget *flat_button(GType type, const char *icon, const char *tip, const char *action) {
    GtkWidget *button = g_object_new(type, "icon-name", icon, "tooltip-text", tip, "action-name",
                                     action, "valign", GTK_ALIGN_CENTER, NULL);
    gtk_widget_add_css_class(button, "flat");
    gtk_accessible_update_property(GTK_ACCESSIBLE(button), GTK_ACCESSIBLE_PROPERTY_LABEL, tip, -1);
    return button;
}

GtkWidget *studio_button(const char *icon, const char *tip, const char *action) {
    return flat_button(GTK_TYPE_BUTTON, icon, tip, action);
}

GtkWidget *studio_toggle(const char *icon, const char *tip, const char *action) {
    return flat_button(GTK_TYPE_TOGGLE_BUTTON, icon, tip, action);
}

GtkWidget *studio_row(const char *title, GtkWidget *control) {
    GtkWidget *row =
        g_object_new(ADW_TYPE_ACTION_ROW, "title", title, "activatable-widget", control, NULL);
    gtk_widget_set_valign(control, GTK_ALIGN_CENTER);
    adw_action_row_add_suffix(ADW_ACTION_ROW(row), control);
    return row;
}

void studio_empty_list(GtkWidget *list_box) {
    GtkListBoxRow *row = NULL;
    while ((row = gtk_list_box_get_row_at_index(GTK_LIST_BOX(list_box), 0))) {
        gtk_list_box_remove(GTK_LIST_BOX(list_box), GTK_WIDGET(row));
    }
}

typedef struct waiter {
    void (*call)(void *context);
    void *context;
    int frames;
} waiter;

/* A frame's ticks come before its layout. */
static gboolean count_frame(GtkWidget *widget G_GNUC_UNUSED, GdkFrameClock *clock G_GNUC_UNUSED,
                            void *data) {
    waiter *self = data;
    if (self->frames++ == 0) {
        return G_SOURCE_CONTINUE;
    }
    self->call(self->context);
    return G_SOURCE_REMOVE;
}

void studio_after_layout(GtkWidget *widget, void (*call)(void *context), void *context) {
    const waiter wait = {call, context, 0};
    gtk_widget_add_tick_callback(widget, count_frame, g_memdup2(&wait, sizeof wait), g_free);
}

void studio_add_style(const char *css) {
    g_autoptr(GtkCssProvider) style = gtk_css_provider_new();
    gtk_css_provider_load_from_data(style, css, -1);
    gtk_style_context_add_provider_for_display(gdk_display_get_default(), GTK_STYLE_PROVIDER(style),
                                               GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
}

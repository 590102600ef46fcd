/* Puts the parts together, and tells the user what has happened. */
#include "studio.h"

void studio_refresh(studio *self) {
    if (self->viewer.document) {
        viewer_advance(&self->viewer, 0);
        picture_refresh(self);
        timeline_refresh(self);
        joint_page_refresh(self);
    }
}

void studio_notify(studio *self, const char *text) {
    char *markup = g_markup_escape_text(text, -1);
    adw_toast_overlay_add_toast(ADW_TOAST_OVERLAY(self->toasts), adw_toast_new(markup));
    g_free(markup);
}

void studio_report(studio *self, const char *heading, const char *text) {
    g_printerr("limber-studio: %s\n", text);
    AdwMessageDialog *dialog =
        ADW_MESSAGE_DIALOG(adw_message_dialog_new(self->window, heading, text));
    gtk_window_set_title(GTK_WINDOW(dialog), heading);
    adw_message_dialog_add_response(dialog, "close", "Close");
    gtk_window_present(GTK_WINDOW(dialog));
}

void studio_show_title(studio *self) {
    char *file = g_filename_display_basename(self->viewer.document->paths[0]);
    const char *clip = viewer_clip(&self->viewer).name;
    char *both = g_strjoin(": ", file, clip, NULL);
    g_object_set(self->title, "title", file, "subtitle", clip ? clip : "", NULL);
    gtk_window_set_title(self->window, both);
    g_free(both);
    g_free(file);
}

static void show_warnings(studio *self) {
    const GPtrArray *warnings = self->viewer.document->warnings;
    GString *text = g_string_new("");
    for (guint i = 0; i < warnings->len; i++) {
        g_string_append_printf(text, "%s%s", i ? "\n\n" : "", (const char *)warnings->pdata[i]);
    }
    gtk_label_set_text(GTK_LABEL(self->warning_list), text->str);
    gtk_widget_set_visible(self->warning_button, warnings->len > 0);
    g_string_free(text, TRUE);
}

void studio_show_document(studio *self, studio_document *document) {
    picture_forget_model(self);
    viewer_open(&self->viewer, document);
    clip_page_fill(self);
    joint_page_fill(self);
    display_page_fill(self);
    show_warnings(self);
    studio_enable_actions(self);
    gtk_stack_set_visible_child_name(GTK_STACK(self->pages), "viewer");
    gtk_widget_grab_focus(self->picture);
    studio_show_title(self);
    studio_refresh(self);
}

static GtkWidget *warning_button(studio *self) {
    self->warning_list = g_object_new(GTK_TYPE_LABEL, "wrap", TRUE, "wrap-mode",
                                      PANGO_WRAP_WORD_CHAR, "xalign", 0.0, NULL);
    GtkWidget *list = scrolled(padded(self->warning_list, 6));
    g_object_set(list, "hscrollbar-policy", GTK_POLICY_NEVER, "width-request", 380,
                 "max-content-height", 400, "propagate-natural-height", TRUE, NULL);
    self->warning_button = g_object_new(
        GTK_TYPE_MENU_BUTTON, "icon-name", "dialog-warning-symbolic", "tooltip-text", "Warnings",
        "visible", FALSE, "popover", g_object_new(GTK_TYPE_POPOVER, "child", list, NULL), NULL);
    return self->warning_button;
}

static GtkWidget *header_bar(studio *self) {
    self->title = adw_window_title_new(g_get_application_name(), "");
    self->spinner = gtk_spinner_new();
    AdwHeaderBar *bar = g_object_new(ADW_TYPE_HEADER_BAR, "title-widget", self->title, NULL);
    adw_header_bar_pack_start(
        bar, g_object_new(GTK_TYPE_BUTTON, "label", "Open…", "action-name", "win.open", NULL));
    adw_header_bar_pack_start(bar, self->spinner);
    GMenuModel *menu = studio_menu();
    adw_header_bar_pack_end(bar, g_object_new(GTK_TYPE_MENU_BUTTON, "icon-name",
                                              "open-menu-symbolic", "tooltip-text", "Main Menu",
                                              "menu-model", menu, "primary", TRUE, NULL));
    g_object_unref(menu);
    adw_header_bar_pack_end(bar, action_button(gtk_button_new(), "zoom-fit-best-symbolic",
                                               "Frame the Motion", "win.frame"));
    adw_header_bar_pack_end(bar, warning_button(self));
    return GTK_WIDGET(bar);
}

static GtkWidget *pill(const char *label, const char *action, const char *style) {
    GtkWidget *button = g_object_new(GTK_TYPE_BUTTON, "label", label, "action-name", action, NULL);
    gtk_widget_set_css_classes(button, (const char *[]){"pill", style, NULL});
    return button;
}

static GtkWidget *welcome_page(void) {
    GtkWidget *buttons = gtk_box_new(GTK_ORIENTATION_VERTICAL, 12);
    gtk_widget_set_halign(buttons, GTK_ALIGN_CENTER);
    append(buttons, pill("Open…", "win.open", "suggested-action"));
    append(buttons, pill("Try the Mannequin", "win.mannequin", NULL));
    return g_object_new(ADW_TYPE_STATUS_PAGE, "icon-name",
                        "preferences-desktop-accessibility-symbolic", "title", "View a Character",
                        "description", "Open a rigged model, or drop one here", "child", buttons,
                        NULL);
}

static GtkWidget *viewer_page(studio *self) {
    GtkWidget *stage = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    append(stage, picture_new(self));
    append(stage, timeline_new(self));

    self->sidebar = gtk_stack_new();
    GtkStack *stack = GTK_STACK(self->sidebar);
    gtk_stack_add_titled(stack, clip_page_new(self), "clips", "Clips");
    gtk_stack_add_titled(stack, joint_page_new(self), "joints", "Joints");
    gtk_stack_add_titled(stack, display_page_new(self), "display", "Display");
    GtkWidget *side = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    append(side, padded(g_object_new(GTK_TYPE_STACK_SWITCHER, "stack", stack, NULL), 6));
    append(side, self->sidebar);
    return g_object_new(GTK_TYPE_PANED, "start-child", side, "end-child", stage, "position", 320,
                        "resize-start-child", FALSE, "shrink-start-child", FALSE,
                        "shrink-end-child", FALSE, NULL);
}

/* The widgets stay, for an export that is still under way to report to. */
static gboolean close_window(studio *self) {
    gtk_widget_set_visible(GTK_WIDGET(self->window), FALSE);
    gtk_application_remove_window(self->application, self->window);
    return TRUE;
}

/* Dark, as for any viewer of pictures, and with tabs that fit a narrow sidebar. */
static void set_style(void) {
    adw_style_manager_set_color_scheme(adw_style_manager_get_default(),
                                       ADW_COLOR_SCHEME_PREFER_DARK);
    GtkCssProvider *style = gtk_css_provider_new();
    gtk_css_provider_load_from_data(style,
                                    "stackswitcher > button.text-button { min-width: 0; }"
                                    "treeview.view:not(:selected) { background: none; }",
                                    -1);
    gtk_style_context_add_provider_for_display(gdk_display_get_default(), GTK_STYLE_PROVIDER(style),
                                               GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
    g_object_unref(style);
}

void studio_build_window(studio *self) {
    set_style();
    self->window = GTK_WINDOW(adw_application_window_new(self->application));
    gtk_window_set_title(self->window, g_get_application_name());
    gtk_window_set_default_size(self->window, 1080, 700);
    g_signal_connect_swapped(self->window, "close-request", G_CALLBACK(close_window), self);
    studio_add_actions(self);

    self->pages = g_object_new(GTK_TYPE_STACK, "vexpand", TRUE, NULL);
    gtk_stack_add_named(GTK_STACK(self->pages), welcome_page(), "welcome");
    gtk_stack_add_named(GTK_STACK(self->pages), viewer_page(self), "viewer");
    self->toasts = g_object_new(ADW_TYPE_TOAST_OVERLAY, "child", self->pages, NULL);
    studio_accept_drops(self);

    GtkWidget *content = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    append(content, header_bar(self));
    append(content, self->toasts);
    adw_application_window_set_content(ADW_APPLICATION_WINDOW(self->window), content);
}

#include "tabs.h"

#include "disk.h"
#include "loading.h"
#include "mistakes.h"
#include "proposals.h"
#include "stage.h"

static void follow_text(editor_script *script) {
    disk_autosave_soon(script);
    loading_start(script->owner, gtk_widget_is_focus(GTK_WIDGET(script->view)));
    window_refresh(script->owner);
}

editor_script *tabs_add(editor *self, const char *path, editor_home home, const char *text) {
    const bool is_route = self->movie_script && editor_kind_of_text(text) != EDITOR_MOVIE_FILE;
    editor_script *script = script_new(self, path, home, text, is_route, follow_text);
    g_signal_connect_swapped(script->buffer, "notify::can-undo", G_CALLBACK(window_refresh), self);
    g_signal_connect_swapped(script->buffer, "notify::can-redo", G_CALLBACK(window_refresh), self);

    proposals_attach(script);

    GtkWidget *content = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    studio_append(content, disk_outside_bar(script));
    studio_append(content, studio_scrolled(GTK_WIDGET(script->view)));
    g_object_set_data(G_OBJECT(content), "script", script);
    g_ptr_array_add(self->scripts, script);
    script->page = adw_tab_view_append(self->tabs, content);
    adw_tab_view_set_selected_page(self->tabs, script->page);
    disk_watch(script);
    window_refresh(self);
    return script;
}

void tabs_set_file_style(editor_script *script, editor_file_style style) {
    script->style = style;
    if (style.was_converted) {
        g_autofree char *title = script_title(script);
        studio_notify(script->owner->window, "“%s” will be saved as UTF-8", title);
    }
}

editor_script *tabs_open(editor *self, const char *path) {
    editor_script *script = window_find_script(self, path);
    window_show_scripts(self, true);
    if (script) {
        adw_tab_view_set_selected_page(self->tabs, script->page);
        return script;
    }
    lmb_error error;
    editor_file_style style;
    g_autofree char *text = editor_read_script(path, &style, &error);
    if (!text) {
        studio_report(self->window, "Could Not Open", error.message);
        return NULL;
    }
    script = tabs_add(self, path, EDITOR_ON_DISK, text);
    tabs_set_file_style(script, style);
    loading_start(self, false); /* a mistake in it can now be marked */
    return script;
}

/* The picture shows the movie whose tab was last at the front. */
static void follow_front(editor *self) {
    editor_script *front = self->is_closed ? NULL : window_front_script(self);
    if (front && !front->is_route && front != self->movie_script) {
        stage_end_drag(self);
        self->movie_script = front;
        stage_show_take(self, NULL);
        loading_start(self, false);
    }
    window_refresh(self);
}

GtkWidget *tabs_new(editor *self) {
    self->tabs = g_object_new(ADW_TYPE_TAB_VIEW, "vexpand", TRUE, NULL);
    /* The text needs these keys more than the tabs do. */
    adw_tab_view_remove_shortcuts(self->tabs, ADW_TAB_VIEW_SHORTCUT_CONTROL_HOME |
                                                  ADW_TAB_VIEW_SHORTCUT_CONTROL_END |
                                                  ADW_TAB_VIEW_SHORTCUT_CONTROL_SHIFT_HOME |
                                                  ADW_TAB_VIEW_SHORTCUT_CONTROL_SHIFT_END);
    g_signal_connect_swapped(self->tabs, "notify::selected-page", G_CALLBACK(follow_front), self);
    GtkWidget *box = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL,
                                  "width-request", 240, "hexpand", FALSE, NULL);
    studio_append(box, g_object_new(ADW_TYPE_TAB_BAR, "view", self->tabs, "autohide", FALSE, NULL));
    studio_append(box, GTK_WIDGET(self->tabs));
    studio_append(box, mistakes_bar_new(self));
    return box;
}

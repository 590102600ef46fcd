#include "window.h"

#define EDITOR "limber-editor"

void window_attach(editor *self) {
    g_object_set_data_full(G_OBJECT(self->window), EDITOR, self, g_free);
}

editor *window_editor(GtkWindow *window) {
    editor *self = window ? g_object_get_data(G_OBJECT(window), EDITOR) : NULL;
    return self && !self->is_closed ? self : NULL;
}

editor_script *window_front_script(const editor *self) {
    AdwTabPage *page = self->tabs ? adw_tab_view_get_selected_page(self->tabs) : NULL;
    return page ? g_object_get_data(G_OBJECT(adw_tab_page_get_child(page)), "script") : NULL;
}

editor_script *window_find_script(const editor *self, const char *path) {
    for (guint i = 0; i < self->scripts->len; i++) {
        editor_script *script = self->scripts->pdata[i];
        if (script->home != EDITOR_UNTITLED && g_str_equal(script->path, path)) {
            return script;
        }
    }
    return NULL;
}

const lmb_xml_element *window_subject(const editor *self) {
    const lmb_xml_element *member = editor_member_element(editor_movie(self), self->selected);
    if (self->chosen) {
        return self->chosen;
    }
    return member ? member : lmb_movie_describe(editor_movie(self))->root;
}

void window_show_scripts(editor *self, bool shows) {
    gtk_stack_set_visible_child_name(self->detail_pages, shows ? "scripts" : "properties");
}

void window_refresh(editor *self) {
    if (!self->is_closed && window_front_script(self)) {
        self->on_change(self);
    }
}

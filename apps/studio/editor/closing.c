#include "closing.h"

#include "disk.h"
#include "loading.h"
#include "stage.h"

static bool would_be_lost(const editor_script *script) {
    return !script->may_close && (script_is_changed(script) || disk_is_gone(script));
}

static void ask(editor *self, const char *names, GCallback save, GCallback discard, void *data) {
    if (self->question) {
        gtk_window_present(GTK_WINDOW(self->question));
        return;
    }
    g_autofree char *text =
        g_strdup_printf("Changes to %s will be lost unless they are saved.", names);
    AdwMessageDialog *dialog = studio_dialog_new(self->window, "Save Changes?", text);
    adw_message_dialog_add_responses(dialog, "cancel", "_Cancel", "discard", "_Discard", "save",
                                     "_Save", NULL);
    adw_message_dialog_set_response_appearance(dialog, "discard", ADW_RESPONSE_DESTRUCTIVE);
    adw_message_dialog_set_response_appearance(dialog, "save", ADW_RESPONSE_SUGGESTED);
    adw_message_dialog_set_default_response(dialog, "save");
    g_signal_connect_swapped(dialog, "response", G_CALLBACK(g_nullify_pointer), &self->question);
    g_signal_connect_swapped(dialog, "response::save", save, data);
    g_signal_connect_swapped(dialog, "response::discard", discard, data);
    self->question = GTK_WIDGET(dialog);
    gtk_window_present(GTK_WINDOW(dialog));
}

static void add_name(GString *names, const editor_script *script) {
    g_autofree char *title = script_title(script);
    g_string_append_printf(names, "%s“%s”", names->len > 0 ? " and " : "", title);
}

/* ---- The window ---- */

void closing_destroy_window(editor *self) {
    stage_end_drag(self);
    stage_show_take(self, NULL);
    self->is_closed = true;
    loading_stop(self);
    for (guint i = 0; i < self->scripts->len; i++) {
        script_free(self->scripts->pdata[i]);
    }
    g_ptr_array_unref(self->scripts);
    g_hash_table_unref(self->drawn_models);
    g_free(self->folder);
    g_clear_pointer(&self->project_files, g_array_unref);
    /* A dialog whose answer led here still reaches for its parent as it closes. */
    g_idle_add_once(g_object_unref, g_object_ref(self->window));
    gtk_window_destroy(self->window);
}

/* Each save comes back here, until there is none left to make. */
static void save_all_and_close(editor_script *any) {
    editor *self = any->owner;
    for (guint i = 0; i < self->scripts->len; i++) {
        if (would_be_lost(self->scripts->pdata[i])) {
            disk_save(self->scripts->pdata[i], save_all_and_close);
            return;
        }
    }
    closing_destroy_window(self);
}

static void discard_all(editor_script *any) {
    closing_destroy_window(any->owner);
}

static void close_or_ask(editor *self, const editor_command *command G_GNUC_UNUSED) {
    g_autoptr(GString) names = g_string_new("");
    for (guint i = 0; i < self->scripts->len; i++) {
        if (would_be_lost(self->scripts->pdata[i])) {
            add_name(names, self->scripts->pdata[i]);
        }
    }
    if (names->len > 0) {
        ask(self, names->str, G_CALLBACK(save_all_and_close), G_CALLBACK(discard_all),
            self->movie_script);
    } else {
        closing_destroy_window(self);
    }
}

/* What is typed in a field becomes an edit as it loses the focus, and is a change like any other.
 */
static gboolean close_window(editor *self) {
    stage_end_drag(self);
    if (GTK_IS_EDITABLE(gtk_window_get_focus(self->window))) {
        gtk_widget_grab_focus(studio_picture_widget(self->picture));
    }
    loading_after_edits(self, close_or_ask, 0);
    return TRUE;
}

/* ---- A tab ---- */

static void close_for_good(editor_script *script) {
    script->may_close = true;
    adw_tab_view_close_page(script->owner->tabs, script->page);
}

static void save_and_close(editor_script *script) {
    disk_save(script, close_for_good);
}

static editor_script *other_movie(const editor_script *script) {
    const GPtrArray *scripts = script->owner->scripts;
    for (guint i = 0; i < scripts->len; i++) {
        editor_script *other = scripts->pdata[i];
        if (other != script && !other->is_route) {
            return other;
        }
    }
    return NULL;
}

static void close_held_window(void *window) {
    gtk_window_close(window);
    g_object_unref(window);
}

static gboolean close_tab(editor *self, AdwTabPage *page) {
    editor_script *script = g_object_get_data(G_OBJECT(adw_tab_page_get_child(page)), "script");
    const editor_script *heir = script == self->movie_script ? other_movie(script) : script;
    if (!heir) { /* a window always has a movie */
        adw_tab_view_close_page_finish(self->tabs, page, FALSE);
        g_idle_add_once(close_held_window, g_object_ref(self->window));
    } else if (would_be_lost(script)) {
        g_autoptr(GString) name = g_string_new("");
        add_name(name, script);
        adw_tab_view_close_page_finish(self->tabs, page, FALSE);
        ask(self, name->str, G_CALLBACK(save_and_close), G_CALLBACK(close_for_good), script);
    } else {
        if (heir != script) {
            adw_tab_view_set_selected_page(self->tabs, heir->page);
        }
        g_ptr_array_remove(self->scripts, script);
        adw_tab_view_close_page_finish(self->tabs, page, TRUE);
        script_free(script);
        loading_start(self, false); /* a route now comes from its file again */
    }
    return TRUE;
}

void closing_connect(editor *self) {
    g_signal_connect_swapped(self->window, "close-request", G_CALLBACK(close_window), self);
    g_signal_connect_swapped(self->tabs, "close-page", G_CALLBACK(close_tab), self);
}

/* The ways into an editor: a new movie, a path, or what a crash left. */
#include "editor.h"

#include "base/path.h"
#include "closing.h"
#include "commands.h"
#include "disk.h"
#include "folder.h"
#include "layout.h"
#include "logic/confine.h"
#include "logic/paths.h"
#include "tabs.h"
#include "window.h"

static const char EMPTY_MOVIE[] = "<movie size=\"1280x720\" fps=\"30\">\n</movie>\n";

static editor_script *start(GtkApplication *application, const char *path, editor_home home,
                            const char *text, editor_cache *cache) {
    g_autofree char *folder = home == EDITOR_UNTITLED ? NULL : g_path_get_dirname(path);
    editor *self = layout_new_window(application, folder, cache);
    editor_script *script = tabs_add(self, path, home, text);
    gtk_window_set_focus(self->window, studio_picture_widget(self->picture));
    gtk_window_present(self->window);
    return script;
}

/* With a folder, that is its project. */
static editor_script *start_untitled(GtkApplication *application, const char *folder,
                                     const char *name, const char *text) {
    g_autofree char *current = editor_only_from()
                                   ? g_canonicalize_filename(editor_only_from(), NULL)
                                   : g_get_current_dir();
    g_autofree char *path = g_build_filename(folder ? folder : current, name, NULL);
    editor_script *script = start(application, path, EDITOR_UNTITLED, text, NULL);
    script->owner->folder = g_strdup(folder);
    folder_read(script->owner);
    return script;
}

static void give_way(GtkWindow *from) {
    editor *self = window_editor(from);
    if (self && self->scripts->len == 1 && self->movie_script->home == EDITOR_UNTITLED &&
        g_str_equal(self->movie_script->text, EMPTY_MOVIE)) {
        closing_destroy_window(self);
    }
}

void editor_new_movie(GtkApplication *application) {
    start_untitled(application, NULL, "Untitled.xml", EMPTY_MOVIE);
}

void editor_open_example(GtkApplication *application, GtkWindow *from, const char *name,
                         const char *text) {
    start_untitled(application, NULL, name, text);
    give_way(from);
}

/* ---- Opening ---- */

static void fail_to_open(GtkApplication *application, GtkWindow *from, const char *message) {
    if (!gtk_application_get_windows(application)) {
        editor_new_movie(application);
    }
    studio_report(from ? from : gtk_application_get_active_window(application), "Could Not Open",
                  message);
}

static editor_script *find_open(GtkApplication *application, const char *path) {
    for (GList *item = gtk_application_get_windows(application); item; item = item->next) {
        const editor *self = window_editor(item->data);
        editor_script *script = self ? window_find_script(self, path) : NULL;
        if (script) {
            adw_tab_view_set_selected_page(self->tabs, script->page);
            gtk_window_present(self->window);
            return script;
        }
    }
    return NULL;
}

/* A new movie with one role, in the folder of the file that the role's attribute names. */
static editor *start_around(GtkApplication *application, const char *attribute, const char *path) {
    g_autofree char *folder = g_path_get_dirname(path);
    g_autofree char *name = g_filename_display_basename(path);
    g_autofree char *text =
        g_markup_printf_escaped("<movie>\n  <role %s=\"%s\"/>\n</movie>\n", attribute, name);
    return start_untitled(application, folder, "Untitled.xml", text)->owner;
}

/* In a tab of the editor whose movie names it or whose project holds it, if there is one. */
static editor_script *open_route(GtkApplication *application, const char *path) {
    g_autofree char *folder = g_path_get_dirname(path);
    for (GList *item = gtk_application_get_windows(application); item; item = item->next) {
        editor *self = window_editor(item->data);
        g_auto(GStrv) files =
            self ? editor_named_files(self->movie_script->path, self->movie_script->text) : NULL;
        if (self && (g_strv_contains((const char *const *)files, path) ||
                     g_strcmp0(self->folder, folder) == 0)) {
            return tabs_open(self, path);
        }
    }
    return tabs_open(start_around(application, "route", path), path);
}

/* NULL, after a message, on failure. */
static editor_script *open_script(GtkApplication *application, GtkWindow *from, const char *path) {
    editor_script *script = find_open(application, path);
    g_autofree char *folder = g_path_get_dirname(path);
    if (script) {
        return script;
    }
    if (!g_file_test(path, G_FILE_TEST_EXISTS) && g_file_test(folder, G_FILE_TEST_IS_DIR)) {
        return start(application, path, EDITOR_NOT_YET_SAVED, EMPTY_MOVIE, NULL);
    }
    lmb_error error;
    editor_file_style style;
    g_autofree char *text = editor_read_script(path, &style, &error);
    if (!text) {
        fail_to_open(application, from, error.message);
        return NULL;
    }
    if (editor_kind_of_text(text) == EDITOR_ROUTE_FILE) {
        return open_route(application, path);
    }
    script = start(application, path, EDITOR_ON_DISK, text, NULL);
    tabs_set_file_style(script, style);
    return script;
}

/* The context is the window that asked, held; or NULL. */
static void take_project(void *context, editor_take *take) {
    GtkApplication *application = GTK_APPLICATION(g_application_get_default());
    g_autoptr(GtkWindow) held = context;
    GtkWindow *from = held && gtk_widget_get_visible(GTK_WIDGET(held)) ? held : NULL;
    if (!take->movie) {
        fail_to_open(application, from, take->error.error.message);
        return;
    }
    const lmb_text own = lmb_movie_describe(take->movie)->text;
    g_autofree char *text = g_strndup(own.data, own.length);
    g_autofree char *path = editor_movie_path_for(take->path);
    start(application, path, EDITOR_NOT_YET_SAVED, text, take->cache);
    give_way(from);
}

/* Once a project has been saved as a movie, that is the one with the work in it. */
static void open_project(GtkApplication *application, GtkWindow *from, const char *path) {
    g_autofree char *movie_path = editor_movie_path_for(path);
    if (!g_file_test(movie_path, G_FILE_TEST_EXISTS) && !find_open(application, movie_path)) {
        editor_take *take = editor_take_new(path, NULL, NULL);
        editor_take_load_aside(take, take_project, from ? g_object_ref(from) : NULL);
        editor_take_release(take);
        return;
    }
    const editor_script *script = open_script(application, from, movie_path);
    if (script && script->home == EDITOR_ON_DISK) {
        studio_notify(script->owner->window, "This is the movie that the project was saved as");
        give_way(from);
    }
}

/* A script that is not there yet is as free to open as its folder. */
static bool may_open(const char *path, lmb_error *error) {
    g_autofree char *folder = g_path_get_dirname(path);
    return editor_may_open(path, error) ||
           (editor_may_open(folder, NULL) && !g_file_test(path, G_FILE_TEST_IS_SYMLINK));
}

void editor_open(GtkApplication *application, GtkWindow *from, const char *path) {
    g_autofree char *whole = g_canonicalize_filename(path, NULL);
    lmb_error error;
    if (!may_open(whole, &error)) {
        fail_to_open(application, from, error.message);
        return;
    }
    const bool is_folder = g_file_test(whole, G_FILE_TEST_IS_DIR);
    g_autofree char *file = is_folder ? editor_main_file(whole) : g_strdup(whole);
    if (!file) {
        start_untitled(application, whole, "Untitled.xml", EMPTY_MOVIE);
    } else if (lmb_path_has_extension(file, ".meproj")) {
        open_project(application, from, file);
        return;
    } else if (editor_is_model_path(file)) {
        commands_fit_first_role(start_around(application, "model", file));
    } else if (!lmb_is_movie_path(file)) {
        g_autofree char *message =
            g_strdup_printf("%s: is not a movie's .xml, a .meproj, a folder or a model", path);
        fail_to_open(application, from, message);
        return;
    } else if (!open_script(application, from, file)) {
        return;
    }
    give_way(from);
}

/* ---- Recovery ---- */

/* The text goes in as a change, so Undo shows what the file has. */
static bool recover(GtkApplication *application, const editor_autosave *copy) {
    editor_script *script = NULL;
    if (!copy->is_untitled && g_file_test(copy->script_path, G_FILE_TEST_IS_REGULAR)) {
        script = open_script(application, NULL, copy->script_path);
    } else if (!copy->is_untitled) {
        script = find_open(application, copy->script_path);
    }
    if (!script || script_is_changed(script)) {
        script =
            start(application, copy->script_path,
                  copy->is_untitled || script ? EDITOR_UNTITLED : EDITOR_NOT_YET_SAVED, "", NULL);
    }
    script_set_text(script, copy->text);
    disk_autosave(script);
    return !script->cannot_autosave;
}

static int movies_first(const void *a, const void *b) {
    const editor_autosave *const *copies[] = {a, b};
    return (editor_kind_of_text((*copies[0])->text) == EDITOR_ROUTE_FILE) -
           (editor_kind_of_text((*copies[1])->text) == EDITOR_ROUTE_FILE);
}

static void answer_recovery(GtkWindow *dialog, const char *response, GPtrArray *copies) {
    GtkApplication *application = GTK_APPLICATION(g_application_get_default());
    const bool recovers = g_str_equal(response, "recover");
    g_ptr_array_sort(copies, movies_first);
    while (copies->len > 0) {
        editor_autosave *copy = g_ptr_array_steal_index(copies, 0);
        const bool is_done =
            recovers ? recover(application, copy) : g_str_equal(response, "discard");
        (is_done ? editor_autosave_discard : editor_autosave_release)(copy);
    }
    if (recovers) {
        give_way(gtk_window_get_transient_for(dialog));
    }
}

static void offer(GtkWindow *window) {
    g_autofree char *folder = editor_recovery_folder();
    g_autoptr(GPtrArray) copies = editor_claim_autosaves(folder);
    if (copies->len == 0) {
        return;
    }
    g_autoptr(GString) text = g_string_new("The studio ended without saving ");
    for (guint i = 0; i < copies->len; i++) {
        const editor_autosave *copy = copies->pdata[i];
        g_autofree char *name = g_filename_display_basename(copy->script_path);
        g_string_append_printf(text, "“%s”%s", name, i + 1 < copies->len ? " and " : ".");
    }
    AdwMessageDialog *dialog = studio_dialog_new(window, "Recover Unsaved Changes?", text->str);
    adw_message_dialog_add_responses(dialog, "later", "_Later", "discard", "_Discard", "recover",
                                     "_Recover", NULL);
    adw_message_dialog_set_response_appearance(dialog, "discard", ADW_RESPONSE_DESTRUCTIVE);
    adw_message_dialog_set_response_appearance(dialog, "recover", ADW_RESPONSE_SUGGESTED);
    adw_message_dialog_set_default_response(dialog, "recover");
    g_signal_connect(dialog, "response", G_CALLBACK(answer_recovery), copies);
    g_object_set_data_full(G_OBJECT(dialog), "copies", g_steal_pointer(&copies),
                           (GDestroyNotify)g_ptr_array_unref);
    gtk_window_present(GTK_WINDOW(dialog));
}

/* A project has no window until it has loaded, so this waits for one. */
static gboolean offer_when_shown(void *application) {
    GtkWindow *window = gtk_application_get_active_window(application);
    if (window) {
        offer(window);
    }
    return window ? G_SOURCE_REMOVE : G_SOURCE_CONTINUE;
}

void editor_offer_recovery(GtkApplication *application) {
    g_timeout_add(100, offer_when_shown, application);
}

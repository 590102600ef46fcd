#include "common/choose.h"

#include "common/messages.h"

#include <stdbool.h>

typedef struct request {
    GtkWindow *window;
    char **extensions; /* for saving, or NULL */
    studio_paths_fn *chosen;
    void *context;
} request;

static void free_request(void *data, GClosure *closure G_GNUC_UNUSED) {
    request *self = data;
    g_strfreev(self->extensions);
    g_free(self);
}

static bool has_any_extension(const char *path, char **extensions) {
    const char *dot = strrchr(path, '.');
    g_autofree char *own = g_ascii_strdown(dot ? dot + 1 : "", -1);
    return g_strv_contains((const char *const *)extensions, own);
}

static void deliver(const request *self, GtkWindow *window, GListModel *files) {
    g_autoptr(GPtrArray) paths = g_ptr_array_new_with_free_func(g_free);
    for (guint i = 0; i < g_list_model_get_n_items(files); i++) {
        g_autoptr(GFile) file = g_list_model_get_item(files, i);
        const char *path = g_file_peek_path(file);
        if (!path) {
            studio_report(window, "Could Not Use the File", "Choose one on this computer.");
            return;
        }
        const bool is_bare = self->extensions && !has_any_extension(path, self->extensions);
        char *whole = is_bare ? g_strconcat(path, ".", self->extensions[0], NULL) : g_strdup(path);
        g_ptr_array_add(paths, whole);
        if (is_bare && g_file_test(whole, G_FILE_TEST_EXISTS)) { /* the dialog has not asked */
            g_autofree char *name = g_filename_display_basename(whole);
            g_autofree char *text =
                g_strdup_printf("“%s” exists. To replace it, choose it by its whole name.", name);
            studio_report(window, "Nothing Was Written", text);
            return;
        }
    }
    if (paths->len > 0) {
        g_ptr_array_add(paths, NULL);
        self->chosen(self->context, (const char *const *)paths->pdata);
    }
}

/* ---- Dialogs ---- */

static void take_choice(GtkFileChooser *dialog, int response, const request *self) {
    if (response == GTK_RESPONSE_ACCEPT && gtk_widget_get_visible(GTK_WIDGET(self->window))) {
        g_autoptr(GListModel) files = gtk_file_chooser_get_files(dialog);
        deliver(self, self->window, files);
    }
    g_object_unref(self->window);
    g_object_unref(dialog);
}

static void add_filters(GtkFileChooser *dialog, const char *name, char **extensions) {
    g_autoptr(GtkFileFilter) some = g_object_new(GTK_TYPE_FILE_FILTER, "name", name, NULL);
    for (; *extensions; extensions++) {
        gtk_file_filter_add_suffix(some, *extensions);
    }
    gtk_file_chooser_add_filter(dialog, some);
    g_autoptr(GtkFileFilter) all = g_object_new(GTK_TYPE_FILE_FILTER, "name", "All Files", NULL);
    gtk_file_filter_add_pattern(all, "*");
    gtk_file_chooser_add_filter(dialog, all);
}

static void suggest_name(GtkFileChooser *dialog, const char *beside, const char *extension) {
    g_autofree char *stem = g_filename_display_basename(beside ? beside : "Untitled");
    char *dot = strrchr(stem, '.');
    if (dot && extension) {
        *dot = '\0';
    }
    g_autofree char *name = g_strjoin(".", stem, extension, NULL);
    gtk_file_chooser_set_current_name(dialog, name);
}

static void start_beside(GtkFileChooser *dialog, const char *path) {
    g_autofree char *name = g_path_get_dirname(path ? path : ".");
    g_autoptr(GFile) folder = g_file_new_for_path(name);
    gtk_file_chooser_set_current_folder(dialog, folder, NULL);
}

void studio_choose_files(GtkWindow *window, const studio_choice *choice) {
    const bool saves = choice->kind == STUDIO_CHOOSE_TO_SAVE;
    GtkFileChooser *dialog = GTK_FILE_CHOOSER(gtk_file_chooser_native_new(
        choice->title, window, saves ? GTK_FILE_CHOOSER_ACTION_SAVE : GTK_FILE_CHOOSER_ACTION_OPEN,
        NULL, NULL));
    g_auto(GStrv) extensions = choice->extensions ? g_strsplit(choice->extensions, " ", 0) : NULL;
    if (extensions) {
        add_filters(dialog, choice->filter_name, extensions);
    }
    start_beside(dialog, choice->beside);
    if (saves) {
        suggest_name(dialog, choice->beside, extensions ? extensions[0] : NULL);
    } else {
        gtk_file_chooser_set_select_multiple(dialog, choice->kind == STUDIO_CHOOSE_MANY);
    }
    const request self = {g_object_ref(window), saves ? g_strdupv(extensions) : NULL,
                          choice->chosen, choice->context};
    g_signal_connect_data(dialog, "response", G_CALLBACK(take_choice),
                          g_memdup2(&self, sizeof self), free_request, 0);
    gtk_native_dialog_set_modal(GTK_NATIVE_DIALOG(dialog), TRUE);
    gtk_native_dialog_show(GTK_NATIVE_DIALOG(dialog));
}

/* ---- Drops ---- */

static gboolean drop(GtkEventController *target, const GValue *value, double x G_GNUC_UNUSED,
                     double y G_GNUC_UNUSED, const request *self) {
    g_autoptr(GListStore) files = g_list_store_new(G_TYPE_FILE);
    for (const GSList *item = g_value_get_boxed(value); item; item = item->next) {
        g_list_store_append(files, item->data);
    }
    GtkRoot *window = gtk_widget_get_root(gtk_event_controller_get_widget(target));
    deliver(self, GTK_WINDOW(window), G_LIST_MODEL(files));
    return TRUE;
}

void studio_accept_drops(GtkWidget *widget, studio_paths_fn *dropped, void *context) {
    GtkDropTarget *target = gtk_drop_target_new(GDK_TYPE_FILE_LIST, GDK_ACTION_COPY);
    const request self = {.chosen = dropped, .context = context};
    g_signal_connect_data(target, "drop", G_CALLBACK(drop), g_memdup2(&self, sizeof self),
                          free_request, 0);
    gtk_widget_add_controller(widget, GTK_EVENT_CONTROLLER(target));
}

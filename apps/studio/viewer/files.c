/* Choosing, loading, watching and exporting files. The slow parts run on other threads. */
#include "studio.h"

#include "formats/import.h"

enum {
    SETTLING_MILLISECONDS = 400 /* a changed file is read once its writer has gone quiet */
};

typedef struct job {
    char **paths;
    char *output_path; /* NULL to load */
    studio_document *document;
    lmb_error error;
} job;

static void free_job(void *data) {
    job *work = data;
    studio_document_destroy(work->document);
    g_strfreev(work->paths);
    g_free(work->output_path);
    g_free(work);
}

static void run_job(GTask *task, void *source, void *data, GCancellable *cancellable) {
    (void)source;
    (void)cancellable;
    job *work = data;
    if (work->output_path) {
        const lmb_import_desc desc = studio_import_desc(work->paths);
        g_task_return_boolean(task,
                              lmb_convert(work->paths[0], work->output_path, &desc, &work->error));
    } else {
        work->document = studio_document_load(work->paths, &work->error);
        g_task_return_boolean(task, work->document != NULL);
    }
}

static void start_job(studio *self, char **paths, const char *output, GAsyncReadyCallback done) {
    job *work = g_new0(job, 1);
    work->paths = g_strdupv(paths);
    work->output_path = g_strdup(output);
    GTask *task = g_task_new(NULL, output ? NULL : self->loading, done, self);
    g_task_set_task_data(task, work, free_job);
    g_task_run_in_thread(task, run_job);
    g_object_unref(task);
}

/* ---- Loading ---- */

static gboolean reload(void *data) {
    studio *self = data;
    if (self->loading) {
        return G_SOURCE_CONTINUE;
    }
    self->reload_timer = 0;
    studio_open(self, self->viewer.document->paths);
    return G_SOURCE_REMOVE;
}

static void notice_change(studio *self, GFile *file, GFile *other, GFileMonitorEvent event) {
    (void)file;
    (void)other;
    if (event == G_FILE_MONITOR_EVENT_CHANGES_DONE_HINT || event == G_FILE_MONITOR_EVENT_CREATED) {
        if (self->reload_timer) {
            g_source_remove(self->reload_timer);
        }
        self->reload_timer = g_timeout_add(SETTLING_MILLISECONDS, reload, self);
    }
}

static void watch(studio *self, char **paths) {
    if (self->monitors) {
        g_ptr_array_unref(self->monitors);
    }
    self->monitors = g_ptr_array_new_with_free_func(g_object_unref);
    for (; *paths; paths++) {
        GFile *file = g_file_new_for_path(*paths);
        GFileMonitor *monitor = lmb_is_built_in(*paths)
                                    ? NULL
                                    : g_file_monitor_file(file, G_FILE_MONITOR_NONE, NULL, NULL);
        if (monitor) {
            g_signal_connect_swapped(monitor, "changed", G_CALLBACK(notice_change), self);
            g_ptr_array_add(self->monitors, monitor);
        }
        g_object_unref(file);
    }
}

static void finish_loading(GObject *source, GAsyncResult *result, void *data) {
    (void)source;
    studio *self = data;
    job *work = g_task_get_task_data(G_TASK(result));
    if (g_task_get_cancellable(G_TASK(result)) != self->loading) {
        return; /* a later request has taken its place */
    }
    g_object_unref(self->loading);
    self->loading = NULL;
    gtk_spinner_stop(GTK_SPINNER(self->spinner));
    if (work->document) {
        watch(self, work->paths);
        studio_show_document(self, work->document);
        work->document = NULL;
    } else {
        studio_report(self, "Could Not Open the File", work->error.message);
    }
}

void studio_open(studio *self, char **paths) {
    if (self->loading) {
        g_object_unref(self->loading);
    }
    self->loading = g_cancellable_new();
    gtk_spinner_start(GTK_SPINNER(self->spinner));
    start_job(self, paths, NULL, finish_loading);
}

static void open_files(studio *self, GListModel *files, bool adds_clips) {
    GStrvBuilder *builder = g_strv_builder_new();
    if (adds_clips && self->viewer.document) {
        g_strv_builder_addv(builder, (const char **)(void *)self->viewer.document->paths);
    }
    for (guint i = 0; i < g_list_model_get_n_items(files); i++) {
        GFile *file = g_list_model_get_item(files, i);
        char *path = g_file_peek_path(file) ? g_file_get_path(file) : g_file_get_uri(file);
        g_strv_builder_add(builder, path);
        g_free(path);
        g_object_unref(file);
    }
    char **paths = g_strv_builder_end(builder);
    if (paths[0]) {
        studio_open(self, paths);
    }
    g_strfreev(paths);
    g_strv_builder_unref(builder);
}

static gboolean drop(studio *self, const GValue *value) {
    GListStore *files = g_list_store_new(G_TYPE_FILE);
    for (const GSList *item = g_value_get_boxed(value); item; item = item->next) {
        g_list_store_append(files, item->data);
    }
    open_files(self, G_LIST_MODEL(files), true);
    g_object_unref(files);
    return TRUE;
}

void studio_accept_drops(studio *self) {
    GtkDropTarget *target = gtk_drop_target_new(GDK_TYPE_FILE_LIST, GDK_ACTION_COPY);
    g_signal_connect_swapped(target, "drop", G_CALLBACK(drop), self);
    gtk_widget_add_controller(self->toasts, GTK_EVENT_CONTROLLER(target));
}

/* ---- Exporting ---- */

static void finish_export(GObject *source, GAsyncResult *result, void *data) {
    (void)source;
    studio *self = data;
    const job *work = g_task_get_task_data(G_TASK(result));
    if (g_task_propagate_boolean(G_TASK(result), NULL)) {
        char *name = g_filename_display_basename(work->output_path);
        char *text = g_strdup_printf("Exported “%s”", name);
        studio_notify(self, text);
        g_free(text);
        g_free(name);
    } else {
        studio_report(self, "Could Not Export", work->error.message);
    }
    g_application_release(G_APPLICATION(self->application));
}

static void export_to(studio *self, GFile *file) {
    if (!g_file_peek_path(file)) {
        studio_report(self, "Could Not Export", "Choose a folder on this computer.");
        return;
    }
    g_application_hold(G_APPLICATION(self->application)); /* closing the window lets it finish */
    start_job(self, self->viewer.document->paths, g_file_peek_path(file), finish_export);
}

/* ---- Dialogs ---- */

static void take_choice(GtkFileChooser *dialog, int response, studio *self) {
    GListModel *files = gtk_file_chooser_get_files(dialog);
    GFile *first = response == GTK_RESPONSE_ACCEPT ? g_list_model_get_item(files, 0) : NULL;
    if (first) {
        if (gtk_file_chooser_get_action(dialog) == GTK_FILE_CHOOSER_ACTION_SAVE) {
            export_to(self, first);
        } else {
            open_files(self, files, g_object_get_data(G_OBJECT(dialog), "adds-clips") != NULL);
        }
        g_object_unref(first);
    }
    g_object_unref(files);
    g_object_unref(dialog);
}

static void suggest_name(GtkFileChooser *dialog, const char *path, const char *extension) {
    char *stem = g_filename_display_basename(path);
    char *dot = strrchr(stem, '.');
    if (dot) {
        *dot = '\0';
    }
    char *name = g_strconcat(stem, extension, NULL);
    gtk_file_chooser_set_current_name(dialog, name);
    g_free(name);
    g_free(stem);
}

void studio_choose_files(studio *self, studio_file_job kind) {
    static const char *const TITLES[] = {"Open a Character", "Add Clips", "Export as glTF",
                                         "Export as .limber"};
    const bool saves = kind == STUDIO_EXPORT_GLB || kind == STUDIO_EXPORT_LIMBER;
    GtkFileChooser *dialog = GTK_FILE_CHOOSER(gtk_file_chooser_native_new(
        TITLES[kind], self->window,
        saves ? GTK_FILE_CHOOSER_ACTION_SAVE : GTK_FILE_CHOOSER_ACTION_OPEN, NULL, NULL));
    if (saves) {
        suggest_name(dialog, self->viewer.document->paths[0],
                     kind == STUDIO_EXPORT_GLB ? ".glb" : ".limber");
    } else {
        gtk_file_chooser_set_select_multiple(dialog, TRUE);
    }
    g_object_set_data(G_OBJECT(dialog), "adds-clips", kind == STUDIO_ADD_CLIPS ? self : NULL);
    g_signal_connect(dialog, "response", G_CALLBACK(take_choice), self);
    gtk_native_dialog_set_modal(GTK_NATIVE_DIALOG(dialog), TRUE);
    gtk_native_dialog_show(GTK_NATIVE_DIALOG(dialog));
}

#include "folder.h"

static void list_folder(GTask *task, void *window G_GNUC_UNUSED, void *folder,
                        GCancellable *cancellable G_GNUC_UNUSED) {
    g_task_return_pointer(task, editor_list_project(folder), NULL);
}

static void take_listing(GObject *window G_GNUC_UNUSED, GAsyncResult *result, void *context) {
    editor *self = context;
    g_autoptr(GArray) files = g_task_propagate_pointer(G_TASK(result), NULL);
    if (self->is_closed) {
        return;
    }
    self->is_listing = false;
    if (self->is_listing_due) {
        folder_read(self);
    } else {
        g_clear_pointer(&self->project_files, g_array_unref);
        self->project_files = g_steal_pointer(&files);
        window_refresh(self);
    }
}

void folder_read(editor *self) {
    self->is_listing_due = self->is_listing;
    if (self->folder && !self->is_listing) {
        self->is_listing = true;
        g_autoptr(GTask) task = g_task_new(self->window, NULL, take_listing, self);
        g_task_set_task_data(task, g_strdup(self->folder), g_free);
        g_task_run_in_thread(task, list_folder);
    }
}

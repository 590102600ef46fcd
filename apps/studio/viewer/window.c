#include "viewer/window.h"

void viewer_refresh(viewer_window *self) {
    if (self->state.document && !self->is_closed && !self->is_filling) {
        viewer_advance(&self->state, 0);
        self->on_change(self);
    }
}

void viewer_show_busy(viewer_window *self) {
    const bool is_loading = self->loading.paths != NULL;
    const bool is_open = self->state.document != NULL;
    gtk_spinner_set_spinning(GTK_SPINNER(self->spinner),
                             is_open &&
                                 (is_loading || self->is_baking || self->conversion_count > 0));
    /* A spinner costs time even on a page that is hidden. */
    gtk_spinner_set_spinning(
        GTK_SPINNER(gtk_stack_get_child_by_name(GTK_STACK(self->pages), "loading")),
        is_loading && !is_open);
    gtk_stack_set_visible_child_name(GTK_STACK(self->pages), is_open      ? "character"
                                                             : is_loading ? "loading"
                                                                          : "welcome");
}

void viewer_show_page(viewer_window *self, const char *name) {
    gtk_stack_set_visible_child_name(GTK_STACK(self->sidebar), name);
    adw_flap_set_reveal_flap(ADW_FLAP(self->flap), TRUE);
}

void viewer_start_job(viewer_window *self, const viewer_job *job) {
    g_object_ref(self->window);
    g_autoptr(GTask) task = g_task_new(NULL, NULL, job->done, self);
    g_task_set_task_data(task, job->data, job->free_data);
    g_task_run_in_thread(task, job->run);
    viewer_show_busy(self);
}

#include "viewer/crowd.h"

#include "common/messages.h"

typedef struct baking {
    viewer_document *document;
    lmb_bake *bake;
    lmb_error error;
} baking;

static void free_baking(void *data) {
    baking *work = data;
    lmb_bake_destroy(work->bake);
    viewer_document_release(work->document);
    g_free(work);
}

static void bake(GTask *task, void *source G_GNUC_UNUSED, void *data,
                 GCancellable *cancellable G_GNUC_UNUSED) {
    baking *work = data;
    work->bake = lmb_bake_create(work->document->model, &(lmb_bake_desc){.skip_measuring = true},
                                 &work->error);
    g_task_return_boolean(task, TRUE);
}

static void give_up_crowd(viewer_window *self, const lmb_error *error) {
    gtk_spin_button_set_value(GTK_SPIN_BUTTON(self->crowd_spin), self->state.crowd_size);
    studio_report(self->window, "Could Not Make a Crowd", error->message);
}

static void finish_baking(GObject *source G_GNUC_UNUSED, GAsyncResult *result, void *data) {
    viewer_window *self = data;
    baking *work = g_task_get_task_data(G_TASK(result));
    self->is_baking = false;
    work->document->bake = work->bake;
    work->bake = NULL;
    if (!self->is_closed) {
        if (work->document == self->state.document && !work->document->bake) {
            give_up_crowd(self, &work->error);
        }
        viewer_ask_for_crowd(self);
        viewer_show_busy(self);
    }
    g_object_unref(self->window);
}

void viewer_ask_for_crowd(viewer_window *self) {
    const int size = gtk_spin_button_get_value_as_int(GTK_SPIN_BUTTON(self->crowd_spin));
    viewer_state *state = &self->state;
    if (self->is_closed || size == state->crowd_size || (size > 1 && self->is_baking)) {
        return;
    }
    if (size > 1 && !state->document->bake) {
        self->is_baking = true;
        const baking work = {.document = viewer_document_share(state->document)};
        viewer_start_job(
            self, &(viewer_job){bake, finish_baking, g_memdup2(&work, sizeof work), free_baking});
        return;
    }
    lmb_error error;
    state->settings.shows_bind_pose = false;
    if (!viewer_set_crowd(state, size, &error)) {
        give_up_crowd(self, &error);
    }
    viewer_refresh(self);
}

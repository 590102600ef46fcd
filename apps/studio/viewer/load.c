/* Reading a character, reading it again when it changes, and baking it: all on other threads. */
#include "common/application.h"
#include "common/messages.h"
#include "import/gather.h"
#include "movie/movie.h"
#include "viewer/window.h"

typedef struct job {
    viewer_request request;
    guint number;
    viewer_document *document;
    lmb_bake *bake;
    lmb_error error;
} job;

static void free_job(void *data) {
    job *work = data;
    lmb_bake_destroy(work->bake);
    viewer_document_release(work->document);
    viewer_request_clear(&work->request);
    g_free(work);
}

static void run_job(GTask *task, void *source G_GNUC_UNUSED, void *data,
                    GCancellable *cancellable G_GNUC_UNUSED) {
    job *work = data;
    if (work->document) {
        work->bake = lmb_bake_create(work->document->model, NULL, &work->error);
    } else {
        work->document = viewer_document_load(&work->request, &work->error);
    }
    g_task_return_boolean(task, TRUE);
}

/* `done` must let go of the window: a task would do that on whichever thread ends it last. */
static void start_job(viewer_window *self, job work, GAsyncReadyCallback done) {
    g_object_ref(self->window);
    g_autoptr(GTask) task = g_task_new(NULL, NULL, done, self);
    g_task_set_task_data(task, g_memdup2(&work, sizeof work), free_job);
    g_task_run_in_thread(task, run_job);
    viewer_show_busy(self);
}

/* ---- Loading ---- */

static void reload(void *context) {
    viewer_window *self = context;
    const viewer_request *request =
        self->loading.paths ? &self->loading : &self->state.document->request;
    for (char **path = request->paths; *path; path++) {
        if (!lmb_is_built_in(*path) && !g_file_test(*path, G_FILE_TEST_EXISTS)) {
            g_autofree char *name = g_filename_display_basename(*path);
            studio_notify(self->window, "“%s” is no longer on disk", name);
            return; /* an exporter may be about to write it again */
        }
    }
    viewer_load(self, request);
}

static void watch(viewer_window *self, const viewer_request *request) {
    g_autoptr(GPtrArray) paths = g_ptr_array_new();
    for (char **path = request->paths; *path; path++) {
        if (!lmb_is_built_in(*path)) {
            g_ptr_array_add(paths, *path);
        }
    }
    g_ptr_array_add(paths, request->joint_map_path);
    g_ptr_array_add(paths, NULL);
    studio_watch_free(self->watch);
    self->watch = studio_watch_new((const char *const *)paths->pdata, reload, self);
}

static void tell_of_change(const viewer_window *self, const viewer_document *next) {
    const viewer_document *last = self->state.document;
    if (!last || !g_str_equal(last->request.paths[0], next->request.paths[0])) {
        return;
    }
    const int added = next->info.clip_count - last->info.clip_count;
    if (g_strv_length(next->request.paths) <= g_strv_length(last->request.paths)) {
        studio_notify(self->window, "Reloaded");
    } else if (added > 0) {
        studio_notify(self->window, "Added %d clip%s", added, added == 1 ? "" : "s");
    } else {
        studio_notify(self->window, "There were no clips to add");
    }
}

static void finish_loading(GObject *source G_GNUC_UNUSED, GAsyncResult *result, void *data) {
    viewer_window *self = data;
    const job *work = g_task_get_task_data(G_TASK(result));
    if (!self->is_closed && work->number == self->load_number) { /* no later one has been asked */
        viewer_request_clear(&self->loading);
        if (work->document) {
            tell_of_change(self, work->document);
            watch(self, &work->request);
            viewer_show_document(self, work->document);
        } else {
            studio_report(self->window, "Could Not Open the File", work->error.message);
        }
        viewer_show_busy(self);
    }
    g_object_unref(self->window);
}

void viewer_load(viewer_window *self, const viewer_request *request) {
    const job work = {.request = viewer_request_copy(request), .number = ++self->load_number};
    viewer_request_clear(&self->loading);
    self->loading = viewer_request_copy(&work.request);
    start_job(self, work, finish_loading);
}

void viewer_add_files(void *self, const char *const *paths) {
    viewer_window *window = self;
    const viewer_document *document = window->state.document;
    const viewer_request *base = window->loading.paths ? &window->loading
                                 : document            ? &document->request
                                                       : NULL;
    if (!base || lmb_is_movie_path(paths[0])) {
        studio_open_files(window->window, paths);
        return;
    }
    g_autoptr(GStrvBuilder) all = g_strv_builder_new();
    g_strv_builder_addv(all, (const char **)(void *)base->paths);
    for (; *paths; paths++) {
        if (!g_strv_contains((const char *const *)base->paths, *paths)) {
            g_strv_builder_add(all, *paths);
        }
    }
    g_auto(GStrv) joined = g_strv_builder_end(all);
    viewer_load(window, &(viewer_request){joined, base->joint_map_path, base->tolerance});
}

/* ---- Crowds ---- */

static void give_up_crowd(viewer_window *self, const lmb_error *error) {
    gtk_spin_button_set_value(GTK_SPIN_BUTTON(self->crowd_spin), self->state.crowd_size);
    studio_report(self->window, "Could Not Make a Crowd", error->message);
}

static void finish_baking(GObject *source G_GNUC_UNUSED, GAsyncResult *result, void *data) {
    viewer_window *self = data;
    job *work = g_task_get_task_data(G_TASK(result));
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
        start_job(self, (job){.document = viewer_document_share(state->document)}, finish_baking);
        return;
    }
    lmb_error error;
    state->settings.shows_bind_pose = false;
    if (!viewer_set_crowd(state, size, &error)) {
        give_up_crowd(self, &error);
    }
    viewer_refresh(self);
}

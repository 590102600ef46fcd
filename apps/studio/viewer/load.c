#include "viewer/load.h"

#include "base/path.h"
#include "common/application.h"
#include "common/messages.h"
#include "movie/movie.h"
#include "viewer/clip_page.h"
#include "viewer/crowd.h"
#include "viewer/display_page.h"
#include "viewer/graph_page.h"
#include "viewer/joint_page.h"
#include "viewer/morph_page.h"

typedef struct reading {
    viewer_request request;
    guint number;
    viewer_document *document;
    lmb_error error;
} reading;

static void free_reading(void *data) {
    reading *work = data;
    viewer_document_release(work->document);
    viewer_request_clear(&work->request);
    g_free(work);
}

static void read_files(GTask *task, void *source G_GNUC_UNUSED, void *data,
                       GCancellable *cancellable G_GNUC_UNUSED) {
    reading *work = data;
    work->document = viewer_document_load(&work->request, &work->error);
    g_task_return_boolean(task, TRUE);
}

static bool is_on_disk(const viewer_window *self, const char *path) {
    if (!path || g_str_equal(path, LMB_MANNEQUIN) || g_file_test(path, G_FILE_TEST_EXISTS)) {
        return true;
    }
    g_autofree char *name = g_filename_display_basename(path);
    studio_notify(self->window, "“%s” is no longer on disk", name);
    return false;
}

/* A file that is gone is no failure, since an exporter may be about to write it again. */
static void reload(void *context) {
    viewer_window *self = context;
    const viewer_request *request = self->loading.paths ? &self->loading : &self->watched;
    for (char **path = request->paths; *path; path++) {
        if (!is_on_disk(self, *path)) {
            return;
        }
    }
    if (is_on_disk(self, request->graph_path)) {
        viewer_load(self, request);
    }
}

static void watch(viewer_window *self, const viewer_request *request) {
    g_autoptr(GPtrArray) paths = g_ptr_array_new();
    for (char **path = request->paths; *path; path++) {
        if (!g_str_equal(*path, LMB_MANNEQUIN)) {
            g_ptr_array_add(paths, *path);
        }
    }
    if (request->graph_path) {
        g_ptr_array_add(paths, request->graph_path);
    }
    g_ptr_array_add(paths, request->joint_map_path);
    g_ptr_array_add(paths, NULL);
    viewer_request_clear(&self->watched);
    self->watched = viewer_request_copy(request);
    studio_watch_free(self->watch);
    self->watch = studio_watch_new((const char *const *)paths->pdata, reload, self);
}

static void tell_of_change(const viewer_window *self, const viewer_document *next) {
    const viewer_document *last = self->state.document;
    if (!last || !g_str_equal(last->request.paths[0], next->request.paths[0])) {
        return;
    }
    const int added = next->info.clip_count - last->info.clip_count;
    if (g_strcmp0(next->request.graph_path, last->request.graph_path) != 0) {
        studio_notify(self->window, "Playing the graph");
    } else if (g_strv_length(next->request.paths) <= g_strv_length(last->request.paths)) {
        studio_notify(self->window, "Reloaded");
    } else if (added > 0) {
        studio_notify(self->window, "Added %d clip%s", added, added == 1 ? "" : "s");
    } else {
        studio_notify(self->window, "There were no clips to add");
    }
}

static void show_document(viewer_window *self, viewer_document *document) {
    const viewer_document *last = self->state.document;
    const bool is_same = last && g_str_equal(last->request.paths[0], document->request.paths[0]);
    const bool gains_graph = document->graph && !(is_same && last->graph);
    if (last) {
        studio_picture_forget(self->picture, last->model);
    }
    lmb_error error;
    if (!viewer_state_open(&self->state, document, &error)) {
        studio_report(self->window, "Could Not Open the File", error.message);
        return;
    }
    self->is_filling = true;
    viewer_joints_fill(self);
    viewer_clips_fill(self);
    viewer_morphs_fill(self);
    viewer_graph_page_fill(self);
    viewer_display_fill(self);
    self->is_filling = false;
    studio_warnings_set(self->warnings, (const char *const *)document->warnings->pdata,
                        (int)document->warnings->len);
    viewer_show_busy(self);
    if (gains_graph) {
        gtk_stack_set_visible_child_name(GTK_STACK(self->sidebar), "graph");
    }
    if (!is_same || gains_graph) {
        gtk_spin_button_set_value(GTK_SPIN_BUTTON(self->crowd_spin), 1);
        gtk_widget_grab_focus(studio_picture_widget(self->picture));
    }
    viewer_ask_for_crowd(self);
    viewer_refresh(self);
}

static bool only_graph_may_be_wrong(const viewer_window *self, const viewer_request *failed) {
    const viewer_document *open = self->state.document;
    return failed->graph_path && (!open || g_strv_equal((const char *const *)open->request.paths,
                                                        (const char *const *)failed->paths));
}

static void finish_loading(GObject *source G_GNUC_UNUSED, GAsyncResult *result, void *data) {
    viewer_window *self = data;
    const reading *work = g_task_get_task_data(G_TASK(result));
    if (!self->is_closed && work->number == self->load_number) { /* no later one has been asked */
        viewer_request_clear(&self->loading);
        if (work->document) {
            tell_of_change(self, work->document);
            watch(self, &work->request);
            show_document(self, work->document);
        } else {
            if (only_graph_may_be_wrong(self, &work->request)) {
                watch(self, &work->request); /* so that it plays as soon as it is mended */
            }
            studio_report(self->window, "Could Not Open the File", work->error.message);
        }
        viewer_show_busy(self);
    }
    g_object_unref(self->window);
}

void viewer_load(viewer_window *self, const viewer_request *request) {
    const reading work = {.request = viewer_request_copy(request), .number = ++self->load_number};
    viewer_request_clear(&self->loading);
    self->loading = viewer_request_copy(&work.request);
    viewer_start_job(self, &(viewer_job){read_files, finish_loading, g_memdup2(&work, sizeof work),
                                         free_reading});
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
    viewer_request request = *base;
    g_autofree char *graph_path = NULL;
    for (; *paths; paths++) {
        if (lmb_path_has_extension(*paths, ".json")) {
            g_free(graph_path);
            request.graph_path = graph_path = g_strdup(*paths);
        } else if (!g_strv_contains((const char *const *)base->paths, *paths)) {
            g_strv_builder_add(all, *paths);
        }
    }
    request.paths = g_strv_builder_end(all);
    viewer_load(window, &request);
    g_strfreev(request.paths);
}

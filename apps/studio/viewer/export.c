#include "viewer/export.h"

#include "base/path.h"
#include "common/choose.h"
#include "common/export.h"
#include "common/export_name.h"
#include "common/messages.h"
#include "limber/source.h"

#include <math.h>

static void remember_folder(viewer_window *self, const char *path) {
    g_free(self->export_folder);
    self->export_folder = g_path_get_dirname(path);
}

/* ---- Pictures ---- */

static const struct {
    const char *name;
    int width, height; /* 0 for the window's */
} SIZES[] = {
    {"1280 × 720", 1280, 720},   {"1920 × 1080", 1920, 1080}, {"3840 × 2160", 3840, 2160},
    {"1080 × 1080", 1080, 1080}, {"480 × 480", 480, 480},     {"As Shown", 0, 0},
};

typedef struct take {
    viewer_state state;
    float aspect;
    bool is_still;
} take;

GtkWidget *viewer_export_size_row(viewer_window *self) {
    g_autoptr(GtkStringList) names = gtk_string_list_new(NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(SIZES); i++) {
        gtk_string_list_append(names, SIZES[i].name);
    }
    self->size_row = g_object_new(ADW_TYPE_COMBO_ROW, "title", "Export Size", "model", names,
                                  "tooltip-text", "The size of stills and films, in pixels", NULL);
    return self->size_row;
}

static lmb_scene scene_at(void *context, double seconds) {
    take *self = context;
    if (!self->is_still) {
        viewer_scrub(&self->state, (float)seconds * self->state.settings.speed);
        viewer_advance(&self->state, 0);
    }
    return viewer_scene(&self->state, self->aspect);
}

static void free_take(void *context) {
    take *self = context;
    viewer_state_close(&self->state);
    g_free(self);
}

static void export_picture(viewer_window *self, const char *path, bool is_still) {
    remember_folder(self, path);
    take *own = g_new(take, 1);
    lmb_error error;
    if (!viewer_state_copy(&own->state, &self->state, &error)) {
        studio_report_export(self->window, path, &error);
        free_take(own);
        return;
    }
    own->is_still = is_still;
    const guint size = adw_combo_row_get_selected(ADW_COMBO_ROW(self->size_row));
    studio_film film = {.path = path,
                        .width = SIZES[size].width,
                        .height = SIZES[size].height,
                        .frame_rate = (double)viewer_frame_rate(&self->state),
                        .frame_count = is_still ? 1 : viewer_film_frame_count(&self->state),
                        .is_still = is_still,
                        .scene_at = scene_at,
                        .release = free_take,
                        .context = own};
    if (film.width == 0) { /* even, as video needs */
        GtkWidget *picture = studio_picture_widget(self->picture);
        film.width = gtk_widget_get_width(picture) * gtk_widget_get_scale_factor(picture) / 2 * 2;
        film.height = gtk_widget_get_height(picture) * gtk_widget_get_scale_factor(picture) / 2 * 2;
    }
    own->aspect = (float)film.width / (float)film.height;
    studio_export_film(self->window, &film);
}

static void export_still(void *self, const char *const *paths) {
    export_picture(self, paths[0], true);
}

static void export_film(void *self, const char *const *paths) {
    export_picture(self, paths[0], false);
}

/* ---- Models ---- */

enum {
    MOST_LOSSES_LISTED = 5 /* a dialog does not scroll */
};

typedef struct conversion {
    viewer_window *owner;
    GApplication *application;
    viewer_request request;
    char *path;
    GPtrArray *losses;
    lmb_error error;
} conversion;

static void convert(GTask *task, void *source G_GNUC_UNUSED, void *data,
                    GCancellable *cancellable G_GNUC_UNUSED) {
    conversion *self = data;
    g_task_return_boolean(
        task, viewer_request_convert(&self->request, self->path, self->losses, &self->error));
}

static void report_conversion(const conversion *self, bool written) {
    if (written && self->losses->len > 0) {
        g_autofree char *text = studio_list_warnings((const char *const *)self->losses->pdata,
                                                     (int)self->losses->len, MOST_LOSSES_LISTED);
        studio_report(self->owner->window, "Exported, with Warnings", text);
    } else {
        studio_report_export(self->owner->window, self->path, written ? NULL : &self->error);
    }
}

static void finish_conversion(GObject *source G_GNUC_UNUSED, GAsyncResult *result, void *data) {
    conversion *self = data;
    const bool written = g_task_propagate_boolean(G_TASK(result), NULL);
    viewer_window *owner = self->owner;
    owner->conversion_count--;
    if (!owner->is_closed) {
        viewer_show_busy(owner);
    }
    report_conversion(self, written);
    g_ptr_array_unref(self->losses);
    g_object_unref(owner->window);
    g_application_release(self->application);
    viewer_request_clear(&self->request);
    g_free(self->path);
    g_free(self);
}

static void export_model(void *context, const char *const *paths) {
    viewer_window *self = context;
    remember_folder(self, paths[0]);
    conversion *work = g_new0(conversion, 1);
    work->owner = self;
    g_object_ref(self->window);
    work->application = G_APPLICATION(gtk_window_get_application(self->window));
    work->request = viewer_request_copy(&self->state.document->request);
    work->path = g_strdup(paths[0]);
    work->losses = g_ptr_array_new_with_free_func(g_free);
    g_application_hold(work->application); /* closing the window lets it finish */
    g_autoptr(GTask) task = g_task_new(NULL, NULL, finish_conversion, work);
    g_task_set_task_data(task, work, NULL);
    g_task_run_in_thread(task, convert);
    self->conversion_count++;
    viewer_show_busy(self);
}

/* ---- Asking where ---- */

static char *offered_path(const viewer_window *self, const studio_choice *choice) {
    const char *source = self->state.document->request.paths[0];
    const bool shows_clip = choice->chosen != export_model && !self->state.settings.shows_bind_pose;
    g_autofree char *extension = g_strndup(choice->extensions, strcspn(choice->extensions, " "));
    g_autofree char *name =
        studio_export_name(source, shows_clip ? viewer_subject(&self->state) : NULL, extension);
    g_autofree char *beside = g_path_get_dirname(source);
    return g_build_filename(self->export_folder ? self->export_folder : beside, name, NULL);
}

void viewer_export(viewer_window *self, viewer_export_kind kind) {
    static const studio_choice CHOICES[] = {
        [VIEWER_EXPORT_STILL] = {.title = "Export a Still",
                                 .filter_name = "PNG Pictures",
                                 .extensions = STUDIO_STILL_EXTENSIONS,
                                 .chosen = export_still},
        [VIEWER_EXPORT_FILM] = {.title = "Export a Film",
                                .filter_name = "MP4, WebM, GIF or Frames",
                                .extensions = STUDIO_FILM_EXTENSIONS,
                                .chosen = export_film},
        [VIEWER_EXPORT_GLB] = {.title = "Export as glTF",
                               .filter_name = "Binary glTF",
                               .extensions = "glb",
                               .chosen = export_model},
        [VIEWER_EXPORT_LIMBER] = {.title = "Export as .limber",
                                  .filter_name = "Limber Models",
                                  .extensions = "limber",
                                  .chosen = export_model},
    };
    if (CHOICES[kind].chosen != export_model) {
        self->state.is_playing = false; /* a still is of the moment that it was asked for */
        viewer_refresh(self);
    }
    studio_choice choice = CHOICES[kind];
    choice.kind = STUDIO_CHOOSE_TO_SAVE;
    g_autofree char *offered = offered_path(self, &choice);
    choice.beside = offered;
    choice.context = self;
    studio_choose_files(self->window, &choice);
}

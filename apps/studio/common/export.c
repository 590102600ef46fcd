#define _POSIX_C_SOURCE 200809L

#include "common/export.h"

#include "common/export_name.h"
#include "common/messages.h"
#include "output/output.h"
#include "render/offscreen.h"

#include <glib-unix.h>
#include <signal.h>
#include <stdatomic.h>

enum {
    PROGRESS_MILLISECONDS = 200
};

static const int ENDING_SIGNALS[] = {SIGINT, SIGTERM, SIGHUP};

/* A signal that would end the program waits until the draft has been put away. */
typedef struct held_signal {
    int number;
    guint source;
    bool has_come;
} held_signal;

typedef struct shoot {
    studio_film film;
    char *path;
    GtkWindow *window, *dialog;
    GApplication *application;
    GtkProgressBar *bar;
    guint timer;
    gint64 started_microseconds;
    held_signal signals[G_N_ELEMENTS(ENDING_SIGNALS)];

    _Atomic float done;
    atomic_bool is_cancelled;

    lmb_offscreen offscreen; /* these two are the other thread's until it ends */
    lmb_error error;
} shoot;

/* ---- On the other thread ---- */

static bool draw(void *context, int frame, uint8_t *rgba, lmb_error *error) {
    const shoot *self = context;
    const double seconds = self->film.start_seconds + frame / self->film.frame_rate;
    const lmb_scene scene = self->film.scene_at(self->film.context, seconds);
    const bool is_drawn = lmb_offscreen_draw(&self->offscreen, &scene, rgba, error);
    if (is_drawn && self->film.overlay) {
        self->film.overlay(self->film.context, seconds, rgba, self->film.width, self->film.height);
    }
    return is_drawn;
}

static void mix(void *context, int64_t first_sample, int count, float *stereo) {
    const shoot *self = context;
    self->film.mix(self->film.context, first_sample, count, stereo);
}

static bool proceed(void *context, float done) {
    shoot *self = context;
    self->done = done;
    return !self->is_cancelled;
}

static void write_film(GTask *task, void *source G_GNUC_UNUSED, void *data,
                       GCancellable *cancellable G_GNUC_UNUSED) {
    shoot *self = data;
    const studio_film *film = &self->film;
    const lmb_output_desc output = {.path = self->path,
                                    .width = film->width,
                                    .height = film->height,
                                    .frame_rate = (float)film->frame_rate,
                                    .frame_count = film->frame_count,
                                    .draw = draw,
                                    .proceed = proceed,
                                    .context = self,
                                    .mix = film->mix ? mix : NULL,
                                    .sound_rate = film->sound_rate};
    const bool written =
        (!film->begin || film->begin(film->context, &self->error)) &&
        lmb_offscreen_open(&self->offscreen, film->width, film->height, &self->error) &&
        lmb_output_write(&output, &self->error);
    if (self->offscreen.context) {
        lmb_offscreen_close(&self->offscreen);
    }
    g_task_return_boolean(task, written);
}

/* ---- On the main thread ---- */

void studio_report_export(GtkWindow *window, const char *path, const lmb_error *error) {
    if (error) {
        studio_report(window, "Could Not Export", error->message);
    } else {
        g_autofree char *name = g_filename_display_basename(path);
        studio_notify(window, "Exported “%s”", name);
    }
}

static void cancel(shoot *self) {
    self->is_cancelled = true;
}

static gboolean note_signal(void *held) {
    ((held_signal *)held)->has_come = true;
    return G_SOURCE_CONTINUE;
}

static void hold_signals(shoot *self) {
    for (size_t i = 0; i < G_N_ELEMENTS(ENDING_SIGNALS); i++) {
        held_signal *held = &self->signals[i];
        held->number = ENDING_SIGNALS[i];
        struct sigaction usual;
        if (sigaction(held->number, NULL, &usual) == 0 && usual.sa_handler != SIG_IGN) {
            held->source = g_unix_signal_add(held->number, note_signal, held);
        }
    }
}

static void release_signals(shoot *self) {
    for (size_t i = 0; i < G_N_ELEMENTS(ENDING_SIGNALS); i++) {
        g_clear_handle_id(&self->signals[i].source, g_source_remove);
        if (self->signals[i].has_come) {
            raise(self->signals[i].number);
        }
    }
}

static bool is_abandoned(const shoot *self) {
    bool is_ending = false;
    for (size_t i = 0; i < G_N_ELEMENTS(ENDING_SIGNALS); i++) {
        is_ending |= self->signals[i].has_come;
    }
    return is_ending || !gtk_widget_get_visible(GTK_WIDGET(self->window));
}

static gboolean show_progress(void *data) {
    shoot *self = data;
    if (is_abandoned(self)) {
        cancel(self);
    }
    const double done = (double)self->done;
    const double spent = (double)(g_get_monotonic_time() - self->started_microseconds) / 1e6;
    gtk_progress_bar_set_fraction(self->bar, done);
    if (spent >= 2 && done > 0) {
        const long left = (long)(spent * (1 - done) / done) + 1;
        g_autofree char *text = g_strdup_printf("%ld:%02ld left", left / 60, left % 60);
        gtk_progress_bar_set_text(self->bar, text);
    }
    return G_SOURCE_CONTINUE;
}

static void finish(GObject *source G_GNUC_UNUSED, GAsyncResult *result, void *data) {
    shoot *self = data;
    const bool written = g_task_propagate_boolean(G_TASK(result), NULL);
    g_source_remove(self->timer);
    release_signals(self);
    g_signal_handlers_disconnect_by_data(self->dialog, self);
    gtk_window_destroy(self->dialog);
    if (!written && self->is_cancelled) {
        studio_notify(self->window, "Export cancelled");
    } else {
        studio_report_export(self->window, self->path, written ? NULL : &self->error);
    }
    if (self->film.release) {
        self->film.release(self->film.context);
    }
    g_object_unref(self->bar);
    g_object_unref(self->dialog);
    g_object_unref(self->window);
    g_application_release(self->application);
    g_free(self->path);
    g_free(self);
}

static void show_dialog(shoot *self) {
    g_autofree char *name = g_filename_display_basename(self->path);
    AdwMessageDialog *dialog = studio_dialog_new(self->window, "Exporting", name);
    self->dialog = GTK_WINDOW(g_object_ref(dialog));
    self->bar = g_object_ref(
        g_object_new(GTK_TYPE_PROGRESS_BAR, "show-text", TRUE, "focusable", TRUE, NULL));
    adw_message_dialog_set_extra_child(dialog, GTK_WIDGET(self->bar));
    adw_message_dialog_add_response(dialog, "cancel", "_Cancel");
    g_signal_connect_swapped(dialog, "response", G_CALLBACK(cancel), self);
    gtk_window_present(self->dialog);
    gtk_widget_grab_focus(GTK_WIDGET(self->bar)); /* lest a second Enter, after Save, cancel it */
}

void studio_export_film(GtkWindow *window, const studio_film *film) {
    const char *objection = studio_export_objection(film->path, film->is_still);
    if (objection) {
        studio_report(window, "Nothing Was Written", objection);
        if (film->release) {
            film->release(film->context);
        }
        return;
    }
    shoot *self = g_new0(shoot, 1);
    self->film = *film;
    self->film.frame_rate = film->frame_rate > 0 ? film->frame_rate : 1;
    self->film.frame_count = MAX(film->frame_count, 1);
    self->path = g_strdup(film->path);
    self->window = g_object_ref(window);
    self->application = G_APPLICATION(gtk_window_get_application(window));
    g_application_hold(self->application); /* until the draft has been put away */
    self->started_microseconds = g_get_monotonic_time();
    hold_signals(self);
    show_dialog(self);
    self->timer = g_timeout_add(PROGRESS_MILLISECONDS, show_progress, self);

    g_autoptr(GTask) task = g_task_new(NULL, NULL, finish, self);
    g_task_set_task_data(task, self, NULL);
    g_task_run_in_thread(task, write_film);
}

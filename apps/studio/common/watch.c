#include "common/watch.h"

#include <gio/gio.h>

enum {
    SETTLING_MILLISECONDS = 400
};

struct studio_watch {
    GPtrArray *monitors;
    guint timer;
    void (*changed)(void *context);
    void *context;
};

static gboolean report(void *data) {
    studio_watch *self = data;
    self->timer = 0;
    self->changed(self->context);
    return G_SOURCE_REMOVE;
}

static void stop_timer(studio_watch *self) {
    if (self->timer) {
        g_source_remove(self->timer);
    }
}

static void notice(studio_watch *self, GFile *file G_GNUC_UNUSED, GFile *other G_GNUC_UNUSED,
                   GFileMonitorEvent event) {
    if (event == G_FILE_MONITOR_EVENT_CHANGES_DONE_HINT || event == G_FILE_MONITOR_EVENT_CREATED ||
        event == G_FILE_MONITOR_EVENT_CHANGED || event == G_FILE_MONITOR_EVENT_DELETED) {
        stop_timer(self);
        self->timer = g_timeout_add(SETTLING_MILLISECONDS, report, self);
    }
}

static void drop_monitor(void *monitor) {
    g_file_monitor_cancel(monitor);
    g_object_unref(monitor);
}

studio_watch *studio_watch_new(const char *const *paths, void (*changed)(void *context),
                               void *context) {
    studio_watch *self = g_new(studio_watch, 1);
    *self = (studio_watch){g_ptr_array_new_with_free_func(drop_monitor), 0, changed, context};
    for (; *paths; paths++) {
        g_autoptr(GFile) file = g_file_new_for_path(*paths);
        GFileMonitor *monitor = g_file_monitor_file(file, G_FILE_MONITOR_NONE, NULL, NULL);
        if (monitor) {
            g_signal_connect_swapped(monitor, "changed", G_CALLBACK(notice), self);
            g_ptr_array_add(self->monitors, monitor);
        }
    }
    return self;
}

void studio_watch_free(studio_watch *watch) {
    if (watch) {
        stop_timer(watch);
        g_ptr_array_unref(watch->monitors);
        g_free(watch);
    }
}

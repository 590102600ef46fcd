#include "viewer/studio.h"

#include "render/heap.h"

#include <stdio.h>

static void start(GtkApplication *application, char **paths) {
    studio *self = g_object_get_data(G_OBJECT(application), "studio");
    studio_build_window(self);
    gtk_window_present(self->window);
    if (paths[0]) {
        studio_open(self, paths);
    }
}

int main(int argc, char **argv) {
    char **paths = argv + (argc > 0);
    if (paths[0] && g_str_equal(paths[0], "--")) {
        paths++;
    } else if (paths[0] && paths[0][0] == '-') {
        const bool is_asked = g_str_equal(paths[0], "--help") || g_str_equal(paths[0], "-h");
        fputs("Usage: limber-studio [FILES]\n", is_asked ? stdout : stderr);
        return is_asked ? 0 : 2;
    }
    lmb_keep_freed_memory();
    g_set_application_name("Limber Studio");
    if (!gtk_init_check()) {
        fputs("limber-studio: there is no display to open a window on; "
              "`limber render` draws without one\n",
              stderr);
        return 1;
    }
    studio self = {
        .viewer = {.loops = true, .speed = 1, .fade_seconds = 0.25F, .show = LMB_SHOW_MESH},
        .application = GTK_APPLICATION(adw_application_new(NULL, G_APPLICATION_NON_UNIQUE)),
        .joint = -1};
    g_object_set_data(G_OBJECT(self.application), "studio", &self);
    g_signal_connect(self.application, "activate", G_CALLBACK(start), paths);
    const int status = g_application_run(G_APPLICATION(self.application), 0, NULL);
    studio_document_destroy(self.viewer.document);
    return status;
}

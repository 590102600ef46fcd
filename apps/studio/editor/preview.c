#include "preview.h"

#include "logic/audition.h"

enum {
    HEIGHT = 200
};

struct editor_preview {
    editor *owner;
    studio_picture *picture;
    studio_orbit orbit; /* in use once the picture has been dragged */
    GHashTable *models; /* see editor_take_note_models() */
    editor_take *take;
    const editor_take *awaited;
    double seconds;
};

static bool give_scene(void *context, float aspect, lmb_scene *scene) {
    const editor_preview *self = context;
    if (self->take) {
        *scene = lmb_movie_scene(self->take->movie, self->seconds);
        scene->camera =
            self->orbit.distance > 0 ? studio_orbit_camera(&self->orbit, aspect) : scene->camera;
    }
    return self->take != NULL;
}

static void will_orbit(void *context) {
    editor_preview *self = context;
    if (self->take && self->orbit.distance == 0) {
        const lmb_camera camera = lmb_movie_scene(self->take->movie, self->seconds).camera;
        self->orbit = studio_orbit_from_camera(&camera);
    }
}

static void advance(void *context, double seconds) {
    editor_preview *self = context;
    const double length = lmb_movie_describe(self->take->movie)->seconds;
    self->seconds = MIN(self->seconds + seconds, length);
    studio_picture_run_clock(self->picture, self->seconds < length);
}

static void replay(void *context, const studio_pointer *pointer G_GNUC_UNUSED) {
    editor_preview *self = context;
    self->seconds = 0;
    studio_picture_run_clock(self->picture, self->take != NULL);
}

static void show(editor_preview *self, editor_take *take) {
    editor_take_note_models(self->models, self->picture, self->take, take);
    editor_take_release(self->take);
    self->take = take ? editor_take_hold(take) : NULL;
    self->orbit = take ? self->orbit : (studio_orbit){0};
    gtk_widget_set_visible(preview_widget(self), take != NULL);
    replay(self, NULL);
}

/* The context is the picture's widget, held. */
static void finish(void *context, editor_take *take) {
    g_autoptr(GtkWidget) widget = context;
    editor_preview *self = g_object_get_data(G_OBJECT(widget), "preview");
    if (take == self->awaited && gtk_widget_get_root(widget) && !self->owner->is_closed) {
        show(self, take->movie ? take : NULL);
    }
}

void preview_play(editor_preview *preview, const char *clip) {
    const editor *owner = preview->owner;
    preview->awaited = NULL;
    if (!clip) {
        show(preview, NULL);
        return;
    }
    g_autofree char *text = editor_write_audition(editor_movie(owner), owner->selected.index, clip);
    editor_take *take = editor_take_new(owner->take->path, text, owner->take->cache);
    preview->awaited = take;
    editor_take_load_aside(take, finish, g_object_ref(preview_widget(preview)));
    editor_take_release(take);
}

GtkWidget *preview_widget(const editor_preview *preview) {
    return studio_picture_widget(preview->picture);
}

static void free_preview(void *data) {
    editor_preview *self = data;
    editor_take_release(self->take);
    g_hash_table_unref(self->models);
    g_free(self);
}

editor_preview *preview_new(editor *self) {
    editor_preview *preview = g_new(editor_preview, 1);
    *preview = (editor_preview){self, .models = g_hash_table_new(NULL, NULL)};
    preview->picture = studio_picture_new(&(studio_picture_desc){
        &preview->orbit, give_scene, advance, will_orbit, .click = replay, .context = preview});
    g_object_set(preview_widget(preview), "visible", FALSE, "vexpand", FALSE, "width-request", -1,
                 "height-request", HEIGHT, "tooltip-text", "Click to Play Again", NULL);
    g_object_set_data_full(G_OBJECT(preview_widget(preview)), "preview", preview, free_preview);
    return preview;
}

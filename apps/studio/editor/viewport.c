#include "viewport.h"

#include "overlay.h"
#include "pointer.h"
#include "stage.h"
#include "toolbar.h"

static bool give_scene(void *context, float aspect, lmb_scene *scene) {
    editor *self = context;
    if (self->take) {
        *scene = *stage_scene(self);
        scene->camera = stage_camera(self, aspect);
    }
    return self->take != NULL;
}

static void will_orbit(void *context) {
    stage_free_camera(context);
}

GtkWidget *viewport_new(editor *self) {
    const studio_picture_desc desc = {.orbit = &self->orbit,
                                      .scene = give_scene,
                                      .advance = stage_advance,
                                      .will_orbit = will_orbit,
                                      .press = pointer_press,
                                      .drag = pointer_drag,
                                      .release = pointer_release,
                                      .click = pointer_click,
                                      .hover = pointer_hover,
                                      .draw_over = overlay_draw,
                                      .context = self};
    self->picture = studio_picture_new(&desc);
    GtkEventController *motion = gtk_event_controller_motion_new();
    g_signal_connect_swapped(motion, "leave", G_CALLBACK(stage_clear_hover), self);
    gtk_widget_add_controller(studio_picture_widget(self->picture), motion);
    return toolbar_around(self, studio_picture_widget(self->picture));
}

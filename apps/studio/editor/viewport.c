#include "viewport.h"

#include "camera.h"
#include "commands.h"
#include "overlay.h"
#include "pointer.h"
#include "stage.h"
#include "toolbar.h"

static bool give_scene(void *context, float aspect, lmb_scene *scene) {
    editor *self = context;
    if (self->take) {
        *scene = camera_picture(self, aspect);
    }
    return self->take != NULL;
}

static void will_orbit(void *context) {
    camera_free(context);
}

/* A clip or a sound that is dropped on a role is that role's, from the playhead on. */
static gboolean drop(GtkDropTarget *target G_GNUC_UNUSED, const GValue *markup, double x, double y,
                     editor *self) {
    if (!self->take) {
        return FALSE;
    }
    const studio_lens lens = camera_lens(self);
    const editor_member member =
        editor_pick_member(editor_movie(self), camera_scene(self),
                           studio_lens_ray(&lens, (lmb_vec2){(float)x, (float)y}));
    const lmb_xml_element *element = editor_member_element(editor_movie(self), member);
    commands_drop(self, g_value_get_boxed(markup),
                  element ? element : lmb_movie_describe(editor_movie(self))->root,
                  (editor_moment){self->seconds, NULL});
    return TRUE;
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
    GtkDropTarget *target = gtk_drop_target_new(EDITOR_TYPE_MARKUP, GDK_ACTION_COPY);
    g_signal_connect(target, "drop", G_CALLBACK(drop), self);
    gtk_widget_add_controller(studio_picture_widget(self->picture), GTK_EVENT_CONTROLLER(target));
    return toolbar_around(self, studio_picture_widget(self->picture));
}

/* The picture: drawing it, its clock, and moving its camera with the pointer. */
#include "studio.h"

static void give_up(studio *self, const char *cause) {
    GError *error = g_error_new(GDK_GL_ERROR, GDK_GL_ERROR_NOT_AVAILABLE,
                                "The picture cannot be drawn with OpenGL 3.3 here: %s", cause);
    g_printerr("limber-studio: %s\n", error->message);
    gtk_gl_area_set_error(GTK_GL_AREA(self->picture), error);
    g_error_free(error);
}

static void start_renderer(GtkGLArea *area, studio *self) {
    if (gtk_gl_area_get_error(area)) {
        give_up(self, gtk_gl_area_get_error(area)->message);
        return;
    }
    gtk_gl_area_make_current(area);
    lmb_error error;
    self->renderer = lmb_renderer_create(&error);
    if (!self->renderer) {
        give_up(self, error.message);
    }
}

static gboolean draw(studio *self) {
    const int scale = gtk_widget_get_scale_factor(self->picture);
    const int width = gtk_widget_get_width(self->picture) * scale;
    const int height = gtk_widget_get_height(self->picture) * scale;
    if (self->renderer && self->viewer.document) {
        lmb_figure figure;
        const lmb_scene scene = viewer_scene(&self->viewer, (float)width / (float)height, &figure);
        lmb_error error;
        if (!lmb_renderer_draw(self->renderer, &scene, width, height, &error)) {
            give_up(self, error.message);
        }
    }
    return TRUE;
}

void picture_forget_model(studio *self) {
    if (self->renderer && self->viewer.document) {
        GtkGLArea *area = GTK_GL_AREA(self->picture);
        gtk_gl_area_set_error(area, NULL); /* the next model may be drawn where this was not */
        gtk_gl_area_make_current(area);
        lmb_renderer_forget(self->renderer, self->viewer.document->model);
    }
}

static gboolean tick(GtkWidget *widget, GdkFrameClock *clock, void *data) {
    (void)widget;
    studio *self = data;
    const gint64 now = gdk_frame_clock_get_frame_time(clock);
    viewer_advance(&self->viewer, (float)(now - self->tick_microseconds) / 1e6F);
    self->tick_microseconds = now;
    studio_refresh(self);
    return G_SOURCE_CONTINUE;
}

/* The clock runs only while something moves, so that a paused studio sleeps. */
void picture_refresh(studio *self) {
    const bool moves = viewer_is_moving(&self->viewer);
    if (moves && !self->ticker) {
        self->tick_microseconds = g_get_monotonic_time();
        self->ticker = gtk_widget_add_tick_callback(self->picture, tick, self, NULL);
    } else if (!moves && self->ticker) {
        gtk_widget_remove_tick_callback(self->picture, self->ticker);
        self->ticker = 0;
    }
    gtk_gl_area_queue_render(GTK_GL_AREA(self->picture));
}

static void begin_drag(studio *self) {
    self->dragged = (lmb_vec2){0};
    gtk_widget_grab_focus(self->picture);
}

static void drag(GtkGestureSingle *gesture, double x, double y, studio *self) {
    const double height = gtk_widget_get_height(self->picture);
    const lmb_vec2 dragged = {(float)(x / height), (float)(y / height)};
    const lmb_vec2 step = {dragged.x - self->dragged.x, dragged.y - self->dragged.y};
    self->dragged = dragged;
    if (gtk_gesture_single_get_current_button(gesture) != GDK_BUTTON_PRIMARY ||
        gtk_event_controller_get_current_event_state(GTK_EVENT_CONTROLLER(gesture)) &
            GDK_SHIFT_MASK) {
        viewer_pan(&self->viewer, step);
    } else {
        viewer_orbit(&self->viewer, step);
    }
    studio_refresh(self);
}

static gboolean scroll(GtkEventControllerScroll *wheel, double x, double y, studio *self) {
    (void)x;
    const bool is_in_pixels =
        gtk_event_controller_scroll_get_unit(wheel) == GDK_SCROLL_UNIT_SURFACE;
    viewer_zoom(&self->viewer, (float)(is_in_pixels ? y / 30 : y));
    studio_refresh(self);
    return TRUE;
}

GtkWidget *picture_new(studio *self) {
    self->picture =
        g_object_new(GTK_TYPE_GL_AREA, "hexpand", TRUE, "vexpand", TRUE, "focusable", TRUE,
                     "auto-render", FALSE, "width-request", 200, "height-request", 200, NULL);
    gtk_gl_area_set_required_version(GTK_GL_AREA(self->picture), 3, 3);
    g_signal_connect(self->picture, "realize", G_CALLBACK(start_renderer), self);
    g_signal_connect_swapped(self->picture, "render", G_CALLBACK(draw), self);

    GtkEventController *dragging = g_object_new(GTK_TYPE_GESTURE_DRAG, "button", 0, NULL);
    g_signal_connect_swapped(dragging, "drag-begin", G_CALLBACK(begin_drag), self);
    g_signal_connect(dragging, "drag-update", G_CALLBACK(drag), self);
    gtk_widget_add_controller(self->picture, dragging);

    GtkEventController *wheel =
        gtk_event_controller_scroll_new(GTK_EVENT_CONTROLLER_SCROLL_VERTICAL);
    g_signal_connect(wheel, "scroll", G_CALLBACK(scroll), self);
    gtk_widget_add_controller(self->picture, wheel);
    return self->picture;
}

#include "common/picture.h"

#include "common/canvas.h"
#include "render/context.h"

#include <epoxy/gl.h>
#include <math.h>

#define CLICK_PIXELS 4.0F /* that the pointer may slip in a click */
#define PIXELS_PER_ZOOM_STEP 30.0
#define ZOOM_STEPS_PER_DOUBLING 6.0
#define RATE_SECONDS 1.0 /* over which the rate is measured */

enum {
    SETTLING_MILLISECONDS = 250
};

typedef enum drag_kind {
    DRAG_UNDECIDED, /* it may yet be a click */
    DRAG_OWNED,
    DRAG_ORBIT,
    DRAG_PAN
} drag_kind;

struct studio_picture {
    studio_picture_desc desc;
    GtkWidget *widget, *sketch;
    GtkGLArea *area;
    studio_canvas *canvas; /* NULL until there is a scene */
    bool is_behind;        /* a picture was asked for during this warm-up */
    studio_lens lens;
    bool has_scene, is_draft, keeps_to_drafts;
    guint settler; /* a timer that runs for a moment after each picture */

    guint ticker; /* 0 while nothing moves */
    gint64 tick_microseconds;
    int counted_ticks;
    double counted_seconds, rate;

    drag_kind drag;
    lmb_vec2 pressed, dragged;
    double pinch;
};

/* ---- Drawing ---- */

static void give_up(studio_picture *self, const char *cause) {
    GError *error = g_error_new(GDK_GL_ERROR, GDK_GL_ERROR_NOT_AVAILABLE,
                                "The picture cannot be drawn with OpenGL 3.3 here: %s", cause);
    g_printerr("limber-studio: %s\n", error->message);
    gtk_gl_area_set_error(self->area, error);
    g_error_free(error);
}

static void check_context(studio_picture *self) {
    if (gtk_gl_area_get_error(self->area)) {
        give_up(self, gtk_gl_area_get_error(self->area)->message);
    }
}

static gboolean settle(void *data) {
    studio_picture *self = data;
    self->settler = 0;
    if (self->is_draft && !self->ticker && !self->keeps_to_drafts) {
        studio_picture_redraw(self);
    }
    return G_SOURCE_REMOVE;
}

static void stop_settling(studio_picture *self) {
    if (self->settler) {
        g_source_remove(self->settler);
        self->settler = 0;
    }
}

/* Without a GPU, pictures that come in a run are drafts, and a fine one follows the last. */
static bool wants_draft(studio_picture *self) {
    self->is_draft =
        self->keeps_to_drafts || ((self->ticker || self->settler) && lmb_gl_is_software());
    return self->is_draft;
}

/* Low priority, so that a run is not broken merely because its pictures are slow. */
static void start_settling(studio_picture *self) {
    stop_settling(self);
    self->settler = g_timeout_add_full(G_PRIORITY_LOW, SETTLING_MILLISECONDS, settle, self, NULL);
}

/* A warm-up does not break a run of pictures. */
static void draw_after_warm_up(void *data) {
    studio_picture *self = data;
    if (self->is_draft || self->is_behind) {
        start_settling(self);
    }
    self->is_behind = false;
    studio_picture_redraw(self);
}

/* A draft need not wait for all the shaders of a fine picture. */
static void fall_behind(studio_picture *self) {
    self->is_behind = true;
    if (!self->is_draft && lmb_gl_is_software()) {
        studio_canvas_interrupt(self->canvas);
    }
}

static bool draw_scene(studio_picture *self, const lmb_scene *scene, int width, int height,
                       lmb_error *error) {
    if (!self->canvas) {
        self->canvas = studio_canvas_new(draw_after_warm_up, self, error);
    }
    if (!self->canvas) {
        return false;
    }
    if (studio_canvas_is_warming_up(self->canvas)) {
        fall_behind(self);
    } else if (!studio_canvas_draw(self->canvas, scene, width, height, wants_draft(self), error)) {
        return false;
    }
    studio_canvas_show(self->canvas, width, height);
    if (studio_canvas_is_warming_up(self->canvas)) {
        stop_settling(self);
    } else {
        start_settling(self);
    }
    return true;
}

static gboolean draw(studio_picture *self) {
    const int scale = gtk_widget_get_scale_factor(self->widget);
    const int width = gtk_widget_get_width(self->widget);
    const int height = gtk_widget_get_height(self->widget);
    lmb_scene scene;
    self->has_scene = self->desc.scene(self->desc.context, (float)width / (float)height, &scene);
    glClearColor(0, 0, 0, 0);
    glClear(GL_COLOR_BUFFER_BIT);
    if (!self->has_scene) {
        return TRUE;
    }
    self->lens = studio_lens_of(&scene.camera, (lmb_vec2){(float)width, (float)height});
    lmb_error error;
    if (!draw_scene(self, &scene, width * scale, height * scale, &error)) {
        give_up(self, error.message);
    }
    return TRUE;
}

static void draw_over(GtkDrawingArea *area G_GNUC_UNUSED, cairo_t *cairo, int width G_GNUC_UNUSED,
                      int height G_GNUC_UNUSED, void *data) {
    const studio_picture *self = data;
    if (self->has_scene) {
        self->desc.draw_over(self->desc.context, cairo, &self->lens);
    }
}

void studio_picture_redraw(studio_picture *picture) {
    gtk_gl_area_queue_render(picture->area);
    studio_picture_redraw_over(picture);
}

void studio_picture_redraw_over(studio_picture *picture) {
    if (picture->sketch) {
        gtk_widget_queue_draw(picture->sketch);
    }
}

void studio_picture_keep_to_drafts(studio_picture *picture, bool keeps_to_drafts) {
    picture->keeps_to_drafts = keeps_to_drafts;
    studio_picture_redraw(picture);
}

void studio_picture_forget(studio_picture *picture, const lmb_model *model) {
    if (!picture->canvas) {
        return;
    }
    gtk_gl_area_set_error(picture->area, NULL); /* the next scene may be drawn where this was not */
    studio_canvas_forget(picture->canvas, model);
}

static void stop_renderer(studio_picture *self) {
    stop_settling(self);
    g_clear_pointer(&self->canvas, studio_canvas_free);
}

/* ---- The clock ---- */

static gboolean tick(GtkWidget *widget G_GNUC_UNUSED, GdkFrameClock *clock, void *data) {
    studio_picture *self = data;
    const gint64 now = gdk_frame_clock_get_frame_time(clock);
    /* The first tick starts the clock, so that no time passes before the first picture. */
    const double seconds =
        self->tick_microseconds ? (double)(now - self->tick_microseconds) / 1e6 : 0;
    self->tick_microseconds = now;
    self->counted_ticks += seconds > 0;
    self->counted_seconds += seconds;
    if (self->counted_seconds >= RATE_SECONDS) {
        self->rate = self->counted_ticks / self->counted_seconds;
        self->counted_seconds = self->counted_ticks = 0;
    }
    if (self->desc.advance) {
        self->desc.advance(self->desc.context, seconds);
    }
    studio_picture_redraw(self);
    return G_SOURCE_CONTINUE;
}

void studio_picture_run_clock(studio_picture *picture, bool runs) {
    if (runs && !picture->ticker) {
        picture->ticker = gtk_widget_add_tick_callback(picture->widget, tick, picture, NULL);
    } else if (!runs && picture->ticker) {
        gtk_widget_remove_tick_callback(picture->widget, picture->ticker);
        picture->ticker = 0;
        picture->tick_microseconds = 0;
        picture->rate = picture->counted_seconds = picture->counted_ticks = 0;
    }
}

double studio_picture_rate(const studio_picture *picture) {
    return picture->rate;
}

/* ---- The pointer ---- */

static studio_pointer pointer_at(const studio_picture *self, void *controller, lmb_vec2 pixel) {
    return (studio_pointer){self->lens, pixel,
                            gtk_event_controller_get_current_event_state(controller)};
}

static void tell(const studio_picture *self, void (*listener)(void *, const studio_pointer *),
                 void *controller, lmb_vec2 pixel) {
    if (listener && self->has_scene) {
        const studio_pointer pointer = pointer_at(self, controller, pixel);
        listener(self->desc.context, &pointer);
    }
}

static studio_orbit *orbit_to_change(studio_picture *self) {
    if (self->desc.will_orbit) {
        self->desc.will_orbit(self->desc.context);
    }
    studio_picture_redraw(self);
    return self->desc.orbit;
}

static void begin_drag(GtkGestureSingle *gesture, double x, double y, studio_picture *self) {
    gtk_widget_grab_focus(self->widget);
    self->pressed = self->dragged = (lmb_vec2){(float)x, (float)y};
    const studio_pointer pointer = pointer_at(self, gesture, self->pressed);
    if (gtk_gesture_single_get_current_button(gesture) != GDK_BUTTON_PRIMARY) {
        self->drag = DRAG_PAN;
    } else if (self->has_scene && self->desc.press &&
               self->desc.press(self->desc.context, &pointer)) {
        self->drag = DRAG_OWNED;
    } else {
        self->drag = DRAG_UNDECIDED;
    }
}

static void drag(GtkEventController *gesture, double x, double y, studio_picture *self) {
    if (self->drag == DRAG_UNDECIDED) {
        if (hypotf((float)x, (float)y) < CLICK_PIXELS) {
            return;
        }
        const GdkModifierType keys = gtk_event_controller_get_current_event_state(gesture);
        self->drag = keys & GDK_SHIFT_MASK ? DRAG_PAN : DRAG_ORBIT;
    }
    const lmb_vec2 pixel = {self->pressed.x + (float)x, self->pressed.y + (float)y};
    const float side = fminf(self->lens.size.x, self->lens.size.y);
    const lmb_vec2 step = {(pixel.x - self->dragged.x) / side, (pixel.y - self->dragged.y) / side};
    self->dragged = pixel;
    if (self->drag == DRAG_OWNED) {
        tell(self, self->desc.drag, gesture, pixel);
    } else if (self->has_scene) {
        (self->drag == DRAG_PAN ? studio_orbit_pan : studio_orbit_rotate)(orbit_to_change(self),
                                                                          step);
    }
}

static void end_drag(GtkGesture *gesture, double x G_GNUC_UNUSED, double y G_GNUC_UNUSED,
                     studio_picture *self) {
    if (self->drag == DRAG_OWNED) {
        tell(self, self->desc.release, gesture, self->dragged);
    } else if (self->drag == DRAG_UNDECIDED) {
        tell(self, self->desc.click, gesture, self->pressed);
    }
}

static void hover(GtkEventController *motion, double x, double y, studio_picture *self) {
    tell(self, self->desc.hover, motion, (lmb_vec2){(float)x, (float)y});
}

static gboolean scroll(GtkEventControllerScroll *wheel, double x G_GNUC_UNUSED, double y,
                       studio_picture *self) {
    const bool is_in_pixels =
        gtk_event_controller_scroll_get_unit(wheel) == GDK_SCROLL_UNIT_SURFACE;
    studio_orbit_zoom(orbit_to_change(self), (float)(is_in_pixels ? y / PIXELS_PER_ZOOM_STEP : y));
    return TRUE;
}

static void begin_pinch(studio_picture *self) {
    self->pinch = 1;
}

static void pinch(studio_picture *self, double scale) {
    if (scale > 0) {
        studio_orbit_zoom(orbit_to_change(self),
                          (float)(ZOOM_STEPS_PER_DOUBLING * log2(self->pinch / scale)));
        self->pinch = scale;
    }
}

static void listen_to_pointer(studio_picture *self) {
    GtkEventController *dragging = g_object_new(GTK_TYPE_GESTURE_DRAG, "button", 0, NULL);
    g_signal_connect(dragging, "drag-begin", G_CALLBACK(begin_drag), self);
    g_signal_connect(dragging, "drag-update", G_CALLBACK(drag), self);
    g_signal_connect(dragging, "drag-end", G_CALLBACK(end_drag), self);
    gtk_widget_add_controller(self->widget, dragging);

    GtkEventController *motion = gtk_event_controller_motion_new();
    g_signal_connect(motion, "motion", G_CALLBACK(hover), self);
    gtk_widget_add_controller(self->widget, motion);

    GtkEventController *wheel =
        gtk_event_controller_scroll_new(GTK_EVENT_CONTROLLER_SCROLL_VERTICAL);
    g_signal_connect(wheel, "scroll", G_CALLBACK(scroll), self);
    gtk_widget_add_controller(self->widget, wheel);

    GtkGesture *pinching = gtk_gesture_zoom_new();
    g_signal_connect_swapped(pinching, "begin", G_CALLBACK(begin_pinch), self);
    g_signal_connect_swapped(pinching, "scale-changed", G_CALLBACK(pinch), self);
    gtk_widget_add_controller(self->widget, GTK_EVENT_CONTROLLER(pinching));
}

/* ---- The widget ---- */

/* From 4.14 on, GTK's own context is one of OpenGL ES, with which not every driver lets ours share
 * its pictures. There is no call to ask for another. */
bool studio_open_display(void) {
    if (!gtk_check_version(4, 14, 0)) {
        g_autofree char *flags = g_strjoin(",", "gl-prefer-gl", g_getenv("GDK_DEBUG"), NULL);
        g_setenv("GDK_DEBUG", flags, TRUE);
    }
    return gtk_init_check();
}

static char renderer_name[256] = "none";

const char *studio_renderer_name(void) {
    return renderer_name;
}

void studio_prepare_display(void) {
    g_autoptr(GdkGLContext) context =
        gdk_display_create_gl_context(gdk_display_get_default(), NULL);
    if (context && gdk_gl_context_realize(context, NULL)) {
        gdk_gl_context_make_current(context);
        lmb_gl_describe(renderer_name, sizeof renderer_name);
        if (lmb_gl_is_software()) {
            g_setenv("GSK_RENDERER", "cairo", FALSE);
        }
        gdk_gl_context_clear_current();
    }
}

/* Before GTK 4.12 an area has no such choice, and takes desktop OpenGL. The property is looked for
 * at run time, since the program may have been built with an older GTK than it runs with. */
static void refuse_opengl_es(GtkGLArea *area) {
    if (g_object_class_find_property(G_OBJECT_GET_CLASS(area), "allowed-apis")) {
        g_object_set(area, "allowed-apis", GDK_GL_API_GL, NULL);
    }
}

studio_picture *studio_picture_new(const studio_picture_desc *desc) {
    studio_picture *self = g_new0(studio_picture, 1);
    self->desc = *desc;
    self->area = g_object_new(GTK_TYPE_GL_AREA, "auto-render", FALSE, NULL);
    refuse_opengl_es(self->area);
    gtk_gl_area_set_required_version(self->area, 3, 3);
    g_signal_connect_swapped(self->area, "realize", G_CALLBACK(check_context), self);
    g_signal_connect_swapped(self->area, "unrealize", G_CALLBACK(stop_renderer), self);
    g_signal_connect_swapped(self->area, "render", G_CALLBACK(draw), self);

    self->widget =
        g_object_new(GTK_TYPE_OVERLAY, "child", self->area, "hexpand", TRUE, "vexpand", TRUE,
                     "focusable", TRUE, "width-request", 200, "height-request", 150, NULL);
    gtk_accessible_update_property(GTK_ACCESSIBLE(self->widget), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                   "Picture", -1);
    if (desc->draw_over) {
        self->sketch = g_object_new(GTK_TYPE_DRAWING_AREA, "can-target", FALSE, NULL);
        gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(self->sketch), draw_over, self, NULL);
        gtk_overlay_add_overlay(GTK_OVERLAY(self->widget), self->sketch);
    }
    g_object_set_data_full(G_OBJECT(self->widget), "studio-picture", self, g_free);
    listen_to_pointer(self);
    return self;
}

GtkWidget *studio_picture_widget(const studio_picture *picture) {
    return picture->widget;
}

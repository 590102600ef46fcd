#include "overlay.h"

#include "base/maths.h"
#include "camera.h"
#include "logic/markup.h"
#include "logic/points.h"
#include "pointer.h"

#define HANDLE_RADIUS 5.5

enum {
    RING_POINTS = 48
};

static const GdkRGBA ACCENT = {0.38F, 0.66F, 1.0F, 1};
static const GdkRGBA CHOSEN = {1.0F, 0.75F, 0.25F, 1};
static const GdkRGBA WHITE = {1, 1, 1, 1};
static const GdkRGBA SHADE = {0, 0, 0, 0.45F};
static const GdkRGBA BARS = {0.07F, 0.07F, 0.07F, 1};
static const GdkRGBA GUIDES = {0.07F, 0.07F, 0.07F, 0.4F}; /* where a shot of this view would end */
static const GdkRGBA CAMERA = {0.8F, 0.55F, 0.95F, 1};

typedef struct canvas {
    cairo_t *cairo;
    const studio_lens *lens;
    const lmb_terrain *terrain;
} canvas;

/* The line breaks where it passes behind the eye, or so far out that cairo would overflow. */
static void line_to(const canvas *on, lmb_vec3 point) {
    lmb_vec2 pixel;
    if (studio_lens_project(on->lens, point, &pixel) && hypotf(pixel.x, pixel.y) < 30000) {
        cairo_line_to(on->cairo, (double)pixel.x, (double)pixel.y);
    } else {
        cairo_new_sub_path(on->cairo);
    }
}

/* With a dark edge, to show on any ground. */
static void stroke(const canvas *on, const GdkRGBA *color, double width, bool is_dashed) {
    cairo_set_dash(on->cairo, (const double[]){4, 7}, is_dashed ? 2 : 0, 0);
    gdk_cairo_set_source_rgba(on->cairo, &SHADE);
    cairo_set_line_width(on->cairo, width + 2);
    cairo_stroke_preserve(on->cairo);
    gdk_cairo_set_source_rgba(on->cairo, color);
    cairo_set_line_width(on->cairo, width);
    cairo_stroke(on->cairo);
}

static void draw_dot(const canvas *on, lmb_vec3 above_ground, double radius, const GdkRGBA *fill,
                     bool is_square) {
    lmb_vec2 pixel;
    if (!studio_lens_project(on->lens, editor_in_world(on->terrain, above_ground), &pixel)) {
        return;
    }
    if (is_square) {
        cairo_rectangle(on->cairo, (double)pixel.x - radius, (double)pixel.y - radius, 2 * radius,
                        2 * radius);
    } else {
        cairo_arc(on->cairo, (double)pixel.x, (double)pixel.y, radius, 0, 2 * G_PI);
    }
    gdk_cairo_set_source_rgba(on->cairo, fill);
    cairo_fill_preserve(on->cairo);
    stroke(on, &WHITE, 1.5, false);
}

/* ---- The route ---- */

/* What comes from a route file is dashed, since it has no handles. */
static void draw_route(const canvas *on, const editor *self, bool from_file) {
    for (guint i = 0; i < self->trace->len; i++) {
        const editor_trace_point *point = &g_array_index(self->trace, editor_trace_point, i);
        if (editor_is_from_route_file(editor_movie(self), self->selected.index, point->action) ==
            from_file) {
            line_to(on, point->position);
        }
    }
    stroke(on, &ACCENT, self->tool == EDITOR_ROUTE_TOOL ? 3 : 1.5, from_file);
}

static void draw_handles(const canvas *on, const editor *self) {
    const editor_target *hovered = &self->hovered;
    if (hovered->kind == EDITOR_ON_GROUND) {
        line_to(on, lmb_movie_spot(editor_movie(self), self->selected.index, LMB_MAX_MOVIE_SECONDS)
                        .position);
        line_to(on, editor_in_world(on->terrain, hovered->point));
        stroke(on, &WHITE, 1, true);
    } else if (hovered->kind == EDITOR_ON_LINE) {
        draw_dot(on, hovered->point, HANDLE_RADIUS - 1, &SHADE, false);
    }
    for (int i = 0; i < (int)self->handles->len; i++) {
        const editor_handle *handle = &g_array_index(self->handles, editor_handle, i);
        const bool is_hovered = hovered->kind == EDITOR_ON_HANDLE && hovered->handle == i;
        const double radius = HANDLE_RADIUS - (handle->kind == EDITOR_HANDLE_VIA) + 2 * is_hovered;
        draw_dot(on, handle->position, radius, i == self->selected_handle ? &CHOSEN : &ACCENT,
                 handle->kind == EDITOR_HANDLE_START);
    }
}

/* ---- The selection ---- */

static void draw_label(const canvas *on, GtkWidget *widget, lmb_vec3 point, const char *text) {
    lmb_vec2 pixel;
    if (!studio_lens_project(on->lens, point, &pixel)) {
        return;
    }
    g_autoptr(PangoLayout) layout = gtk_widget_create_pango_layout(widget, text);
    pango_layout_set_width(layout, 200 * PANGO_SCALE);
    pango_layout_set_ellipsize(layout, PANGO_ELLIPSIZE_END);
    int width = 0;
    int height = 0;
    pango_layout_get_pixel_size(layout, &width, &height);
    const double left = round((double)pixel.x - width / 2.0);
    const double top = round((double)pixel.y) - height - 12;
    cairo_move_to(on->cairo, left + 2, top + height / 2.0);
    cairo_rel_line_to(on->cairo, width - 4, 0);
    cairo_set_dash(on->cairo, NULL, 0, 0);
    cairo_set_line_width(on->cairo, height + 4);
    cairo_set_source_rgba(on->cairo, 0, 0, 0, 0.65);
    cairo_stroke(on->cairo);
    cairo_move_to(on->cairo, left, top);
    gdk_cairo_set_source_rgba(on->cairo, &WHITE);
    pango_cairo_show_layout(on->cairo, layout);
    cairo_new_path(on->cairo);
}

static void draw_selection(const canvas *on, editor *self) {
    const lmb_movie *movie = editor_movie(self);
    const editor_ring ring =
        editor_member_ring(movie, camera_scene(self), self->selected, self->seconds);
    for (int i = 0; self->tool == EDITOR_SELECT_TOOL && i <= RING_POINTS; i++) {
        const lmb_vec3 out = lmb_direction_from_angles(2 * LMB_PI * (float)i / RING_POINTS, 0);
        line_to(on, editor_in_world(on->terrain,
                                    lmb_vec3_add(ring.middle, lmb_vec3_scale(out, ring.radius))));
    }
    stroke(on, &CHOSEN, 2, false);
    lmb_vec3 knob;
    if (pointer_heading_knob(self, &knob)) {
        draw_dot(on, knob, HANDLE_RADIUS, &CHOSEN, false);
    }
    const float behind =
        camera_is_flat(self) ? ring.radius : 0; /* or from above it would hide it */
    const float top = editor_member_box(movie, camera_scene(self), self->selected).max.y;
    draw_label(on, studio_picture_widget(self->picture),
               (lmb_vec3){ring.middle.x, top, ring.middle.z - behind},
               editor_member_label(movie, self->selected));
}

/* Such as where a light is, or where a throw lands. */
static void draw_places(const canvas *on, const editor *self) {
    const lmb_xml_element *element = self->chosen;
    for (int i = 0; !editor_is_member(element) && i < element->attribute_count; i++) {
        const char *name = element->attributes[i].name;
        if (editor_is_in_world(element, name)) {
            g_auto(editor_points) points =
                editor_points_read(lmb_movie_describe(editor_movie(self))->text, element, name, 0);
            for (int k = 0; k < editor_points_count(&points); k++) {
                draw_dot(on, editor_points_get(&points, k), HANDLE_RADIUS - 1, &CHOSEN, false);
            }
        }
    }
}

/* ---- The film ---- */

/* The movie's camera, as the pyramid of what it sees. */
static void draw_camera(const canvas *on, const lmb_camera *camera, const lmb_movie_info *info) {
    const lmb_view view = lmb_view_of(camera, (float)info->width / (float)info->height);
    const float depth = 0.5F * info->figure_size;
    if (lmb_vec3_distance(camera->eye, on->lens->view.eye) < 4 * depth) {
        return; /* it would fill the picture */
    }
    lmb_vec3 corners[4];
    for (int i = 0; i < 4; i++) {
        const lmb_vec3 across = lmb_vec3_add(
            lmb_vec3_scale(view.right, (i == 0 || i == 3 ? -1.0F : 1.0F) * view.half_size.x),
            lmb_vec3_scale(view.up, (i < 2 ? -1.0F : 1.0F) * view.half_size.y));
        corners[i] =
            lmb_vec3_add(view.eye, lmb_vec3_scale(lmb_vec3_add(view.forward, across), depth));
    }
    for (int i = 0; i < 4; i++) {
        cairo_new_sub_path(on->cairo);
        line_to(on, view.eye);
        line_to(on, corners[i]);
        line_to(on, corners[(i + 1) % 4]);
    }
    stroke(on, &CAMERA, 1.5, false);
}

/* The largest part of the picture that has the film's shape. */
static GdkRectangle frame_of(const canvas *on, const lmb_movie_info *info) {
    const double width = (double)on->lens->size.x;
    const double height = (double)on->lens->size.y;
    const double scale = fmin(width / info->width, height / info->height);
    return (GdkRectangle){(int)round((width - scale * info->width) / 2),
                          (int)round((height - scale * info->height) / 2),
                          MAX((int)round(scale * info->width), 1),
                          MAX((int)round(scale * info->height), 1)};
}

static void draw_bars(const canvas *on, GdkRectangle frame, const GdkRGBA *color) {
    cairo_rectangle(on->cairo, 0, 0, (double)on->lens->size.x, (double)on->lens->size.y);
    gdk_cairo_rectangle(on->cairo, &frame);
    cairo_set_fill_rule(on->cairo, CAIRO_FILL_RULE_EVEN_ODD);
    gdk_cairo_set_source_rgba(on->cairo, color);
    cairo_fill(on->cairo);
}

static void draw_titles(const canvas *on, editor *self, GdkRectangle frame) {
    const int scale = gtk_widget_get_scale_factor(studio_picture_widget(self->picture));
    const int width = frame.width * scale;
    const int height = frame.height * scale;
    g_autofree uint32_t *pixels = g_new0(uint32_t, (size_t)width * (size_t)height);
    if (!lmb_movie_overlay(editor_movie(self), self->seconds, (uint8_t *)pixels, width, height)) {
        return;
    }
    for (size_t i = 0; i < (size_t)width * (size_t)height; i++) {
        const uint32_t rgba = GUINT32_FROM_BE(pixels[i]);
        pixels[i] = rgba >> 8 | rgba << 24; /* cairo's ARGB */
    }
    cairo_surface_t *layer = cairo_image_surface_create_for_data(
        (uint8_t *)pixels, CAIRO_FORMAT_ARGB32, width, height, width * (int)sizeof *pixels);
    cairo_surface_set_device_scale(layer, scale, scale);
    cairo_save(on->cairo);
    cairo_set_source_surface(on->cairo, layer, frame.x, frame.y);
    cairo_paint(on->cairo);
    cairo_restore(on->cairo);
    cairo_surface_finish(layer); /* which has a recording of it take a copy */
    cairo_surface_destroy(layer);
}

void overlay_draw(void *context, cairo_t *cairo, const studio_lens *lens) {
    editor *self = context;
    if (!self->take) {
        return;
    }
    const lmb_movie_info *info = lmb_movie_describe(editor_movie(self));
    const canvas on = {cairo, lens, &camera_scene(self)->stage.terrain};
    cairo_set_line_cap(cairo, CAIRO_LINE_CAP_ROUND);
    cairo_set_line_join(cairo, CAIRO_LINE_JOIN_ROUND);
    if (self->has_free_camera) {
        draw_camera(&on, &camera_scene(self)->camera, info);
    } else if (info->has_overlay) {
        draw_titles(&on, self, frame_of(&on, info));
    }
    if (!camera_is_flat(self)) {
        draw_bars(&on, frame_of(&on, info), self->has_free_camera ? &GUIDES : &BARS);
    }
    if (self->is_playing && !self->has_free_camera) {
        return; /* this is the film */
    }
    if (self->trace) {
        draw_route(&on, self, true);
        draw_route(&on, self, false);
    }
    if (self->selected.kind != EDITOR_NOBODY) {
        draw_selection(&on, self);
    }
    if (self->handles && self->tool == EDITOR_ROUTE_TOOL) {
        draw_handles(&on, self);
    } else if (self->chosen) {
        draw_places(&on, self);
    }
}

#include "overlay.h"

#include "base/maths.h"
#include "stage.h"

#define HANDLE_RADIUS 5.5

enum {
    RING_POINTS = 48
};

static const GdkRGBA ACCENT = {0.38F, 0.66F, 1.0F, 1};
static const GdkRGBA CHOSEN = {1.0F, 0.75F, 0.25F, 1};
static const GdkRGBA WHITE = {1, 1, 1, 1};
static const GdkRGBA SHADE = {0, 0, 0, 0.45F};
static const GdkRGBA BARS = {0.07F, 0.07F, 0.07F, 1};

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
    const lmb_box box = editor_member_box(editor_movie(self), stage_scene(self), self->selected);
    const bool is_role = self->selected.kind == EDITOR_ROLE;
    /* A role's box is that of its rest pose, whose arms or sword reach far from where it stands. */
    const lmb_vec3 middle =
        is_role ? lmb_movie_spot(editor_movie(self), self->selected.index, self->seconds).position
                : lmb_box_center(box);
    const lmb_vec3 size = lmb_box_size(box);
    const float radius = hypotf(size.x, size.z) * (is_role ? 0.32F : 0.55F);
    const float height = box.min.y - lmb_terrain_height(on->terrain, middle.x, middle.z);
    for (int i = 0; self->tool == EDITOR_SELECT_TOOL && i <= RING_POINTS; i++) {
        const float angle = 2 * LMB_PI * (float)i / RING_POINTS;
        const lmb_vec3 point = {middle.x + radius * sinf(angle), lmb_max(height, 0),
                                middle.z + radius * cosf(angle)};
        line_to(on, editor_in_world(on->terrain, point));
    }
    stroke(on, &CHOSEN, 2, false);
    draw_label(on, studio_picture_widget(self->picture), (lmb_vec3){middle.x, box.max.y, middle.z},
               editor_member_label(editor_movie(self), self->selected));
}

static void draw_bars(const canvas *on, const lmb_movie_info *info) {
    const double width = (double)on->lens->size.x;
    const double height = (double)on->lens->size.y;
    const double scale = fmin(width / info->width, height / info->height);
    cairo_rectangle(on->cairo, 0, 0, width, height);
    cairo_rectangle(on->cairo, round((width - scale * info->width) / 2),
                    round((height - scale * info->height) / 2), round(scale * info->width),
                    round(scale * info->height));
    cairo_set_fill_rule(on->cairo, CAIRO_FILL_RULE_EVEN_ODD);
    gdk_cairo_set_source_rgba(on->cairo, &BARS);
    cairo_fill(on->cairo);
}

void overlay_draw(void *context, cairo_t *cairo, const studio_lens *lens) {
    editor *self = context;
    if (!self->take) {
        return;
    }
    const canvas on = {cairo, lens, &stage_scene(self)->stage.terrain};
    cairo_set_line_cap(cairo, CAIRO_LINE_CAP_ROUND);
    cairo_set_line_join(cairo, CAIRO_LINE_JOIN_ROUND);
    if (!self->has_free_camera) {
        draw_bars(&on, lmb_movie_describe(editor_movie(self)));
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
    }
}

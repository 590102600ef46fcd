#include "timeline.h"

#include "logic/lanes.h"
#include "stage.h"

#define NAMES_WIDTH 130.0
#define RULER_HEIGHT 22.0
#define LANE_HEIGHT 26.0
#define MARK_PIXELS 64.0

typedef struct editor_timeline {
    GtkWidget *area, *play_button, *clock, *scrollbar;
    GtkAdjustment *scroll;
    double pressed_x;
} editor_timeline;

static const GdkRGBA COLORS[] = {[EDITOR_BLOCK_MOVE] = {0.11F, 0.44F, 0.85F, 1},
                                 [EDITOR_BLOCK_TURN] = {0.13F, 0.52F, 0.56F, 1},
                                 [EDITOR_BLOCK_PLAY] = {0.15F, 0.54F, 0.33F, 1},
                                 [EDITOR_BLOCK_WAIT] = {0.37F, 0.36F, 0.39F, 1},
                                 [EDITOR_BLOCK_SHOT] = {0.51F, 0.24F, 0.61F, 1}};
static const GdkRGBA PLAYHEAD = {1.0F, 0.75F, 0.25F, 1};

static editor_ruler ruler_of(const editor *self) {
    const double right = gtk_widget_get_width(self->timeline->area) - 18;
    return (editor_ruler){NAMES_WIDTH, fmax(right, NAMES_WIDTH + 1),
                          lmb_movie_describe(editor_movie(self))->seconds};
}

static double lane_top(const editor *self, int lane) {
    return RULER_HEIGHT + lane * LANE_HEIGHT - gtk_adjustment_get_value(self->timeline->scroll);
}

/* -1 for the ruler, or below the last. */
static int lane_at(const editor *self, double y) {
    const int lane = (int)floor((y - lane_top(self, 0)) / LANE_HEIGHT);
    return y >= RULER_HEIGHT && lane < editor_lane_count(editor_movie(self)) ? lane : -1;
}

static editor_member member_of(int lane) {
    return (editor_member){EDITOR_ROLE, lane - 1};
}

/* ---- Drawing ---- */

typedef struct pen {
    cairo_t *cairo;
    PangoLayout *layout;
    GdkRGBA ink;
} pen;

static void use_ink(const pen *with, double alpha) {
    GdkRGBA color = with->ink;
    color.alpha *= (float)alpha;
    gdk_cairo_set_source_rgba(with->cairo, &color);
}

static void draw_text(const pen *with, double x, double middle, double width, const char *text) {
    int height = 0;
    pango_layout_set_text(with->layout, text, -1);
    pango_layout_set_width(with->layout, (int)(width * PANGO_SCALE));
    pango_layout_get_pixel_size(with->layout, NULL, &height);
    cairo_move_to(with->cairo, round(x), round(middle - height / 2.0));
    pango_cairo_show_layout(with->cairo, with->layout);
    cairo_new_path(with->cairo);
}

static void draw_block(const pen *with, const editor_block *block, double left, double right,
                       double top, bool is_selected) {
    const double radius = fmin(4, (right - left) / 2);
    const double bottom = top + LANE_HEIGHT - 4;
    cairo_arc(with->cairo, right - radius, top + radius, radius, -G_PI_2, 0);
    cairo_arc(with->cairo, right - radius, bottom - radius, radius, 0, G_PI_2);
    cairo_arc(with->cairo, left + radius, bottom - radius, radius, G_PI_2, G_PI);
    cairo_arc(with->cairo, left + radius, top + radius, radius, G_PI, 3 * G_PI_2);
    cairo_close_path(with->cairo);
    gdk_cairo_set_source_rgba(with->cairo, &COLORS[block->kind]);
    cairo_fill_preserve(with->cairo);
    use_ink(with, is_selected ? 1 : 0);
    cairo_stroke(with->cairo);
    if (right - left > 36) {
        g_autofree char *text =
            g_strjoin(" · ", block->verb, *block->object ? block->object : NULL, NULL);
        cairo_set_source_rgb(with->cairo, 1, 1, 1);
        draw_text(with, left + 6, (top + bottom) / 2, right - left - 8, text);
    }
}

static void draw_lane(const pen *with, const editor *self, int lane, int width) {
    const lmb_movie *movie = editor_movie(self);
    const editor_ruler ruler = ruler_of(self);
    const double top = lane_top(self, lane);
    const bool is_camera = lane == EDITOR_CAMERA_LANE;
    if (!is_camera && editor_same_member(member_of(lane), self->selected)) {
        use_ink(with, 0.1);
        cairo_rectangle(with->cairo, 0, top, width, LANE_HEIGHT);
        cairo_fill(with->cairo);
    }
    use_ink(with, is_camera ? 0.6 : 1);
    draw_text(with, 12, top + LANE_HEIGHT / 2, NAMES_WIDTH - 20,
              is_camera ? "Camera" : editor_member_label(movie, member_of(lane)));
    const editor_block_choice chosen = self->selected_block;
    double drawn = 0; /* of many blocks in one pixel, the first is enough */
    for (int i = 0; i < editor_block_count(movie, lane); i++) {
        const editor_block block = editor_lane_block(movie, lane, i);
        const double left = round(editor_ruler_x(ruler, block.start_seconds));
        const double right = round(editor_ruler_x(ruler, block.end_seconds));
        if (right > left && right > drawn) {
            draw_block(with, &block, left, fmax(right - 1, left + 1), top + 2,
                       chosen.is_made && chosen.lane == lane && chosen.index == i);
            drawn = right;
        }
    }
}

static void draw_ruler(const pen *with, editor_ruler ruler, int height) {
    const double step = editor_ruler_step(ruler, MARK_PIXELS);
    for (int mark = 0; mark * step <= ruler.seconds + 1e-6; mark++) {
        const double seconds = mark * step;
        const double x = round(editor_ruler_x(ruler, seconds));
        g_autofree char *text =
            step < 15 ? g_strdup_printf("%g s", seconds)
                      : g_strdup_printf("%d:%02d", (int)seconds / 60, (int)seconds % 60);
        use_ink(with, 0.12);
        cairo_rectangle(with->cairo, x, 4, 1, height);
        cairo_fill(with->cairo);
        use_ink(with, 0.6);
        if (x + 30 < ruler.right) {
            draw_text(with, x + 7, RULER_HEIGHT / 2, MARK_PIXELS, text);
        }
    }
}

static void draw(GtkDrawingArea *area, cairo_t *cairo, int width, int height, void *context) {
    const editor *self = context;
    if (!self->take) {
        return;
    }
    g_autoptr(PangoLayout) layout = gtk_widget_create_pango_layout(GTK_WIDGET(area), NULL);
    pango_layout_set_ellipsize(layout, PANGO_ELLIPSIZE_END);
    pango_layout_set_single_paragraph_mode(layout, TRUE);
    pen with = {.cairo = cairo, .layout = layout};
    gtk_style_context_get_color(gtk_widget_get_style_context(GTK_WIDGET(area)), &with.ink);
    draw_ruler(&with, ruler_of(self), height);
    cairo_save(cairo);
    cairo_rectangle(cairo, 0, RULER_HEIGHT, width, height);
    cairo_clip(cairo);
    for (int lane = MAX(lane_at(self, RULER_HEIGHT), 0);
         lane < editor_lane_count(editor_movie(self)) && lane_top(self, lane) < height; lane++) {
        draw_lane(&with, self, lane, width);
    }
    cairo_restore(cairo);

    const double x = round(editor_ruler_x(ruler_of(self), self->seconds));
    gdk_cairo_set_source_rgba(cairo, &PLAYHEAD);
    cairo_rectangle(cairo, x - 1, 0, 2, height);
    cairo_move_to(cairo, x - 6, 0);
    cairo_rel_line_to(cairo, 12, 0);
    cairo_rel_line_to(cairo, -6, 9);
    cairo_fill(cairo);
}

/* ---- The pointer ---- */

/* The index of the block under the pointer in its lane, or -1. */
static int block_at(const editor *self, double x, double y) {
    const int lane = self->take && x >= NAMES_WIDTH ? lane_at(self, y) : -1;
    return lane < 0
               ? -1
               : editor_block_at(editor_movie(self), lane, editor_ruler_seconds(ruler_of(self), x));
}

static void scrub(editor *self, double way) {
    if (self->take && self->timeline->pressed_x >= NAMES_WIDTH - 8) {
        const double seconds =
            editor_ruler_seconds(ruler_of(self), self->timeline->pressed_x + way);
        stage_play(self, false);
        stage_seek(self, editor_step_frames(editor_movie(self), seconds, 0));
    }
}

static void press(editor *self, double x, double y) {
    if (!self->take) {
        return;
    }
    gtk_widget_grab_focus(studio_picture_widget(self->picture));
    self->timeline->pressed_x = x;
    const int lane = lane_at(self, y);
    const int index = block_at(self, x, y);
    if (index >= 0) {
        stage_select_block(self, lane, index);
    } else if (lane > EDITOR_CAMERA_LANE) {
        stage_select(self, member_of(lane));
    }
    scrub(self, 0);
}

static gboolean describe(GtkWidget *area G_GNUC_UNUSED, int x, int y, gboolean by_key G_GNUC_UNUSED,
                         GtkTooltip *tip, const editor *self) {
    const int index = block_at(self, x, y);
    if (index < 0) {
        return FALSE;
    }
    const editor_block block = editor_lane_block(editor_movie(self), lane_at(self, y), index);
    g_autofree char *text =
        g_strdup_printf("%s%s%s, from %.2f to %.2f s", block.verb, *block.object ? " · " : "",
                        block.object, block.start_seconds, block.end_seconds);
    gtk_tooltip_set_text(tip, text);
    return TRUE;
}

static gboolean scroll(GtkAdjustment *lanes, double x G_GNUC_UNUSED, double y) {
    gtk_adjustment_set_value(lanes, gtk_adjustment_get_value(lanes) + y * LANE_HEIGHT);
    return TRUE;
}

/* ---- The widgets ---- */

static void fit_scrollbar(editor *self) {
    const editor_timeline *timeline = self->timeline;
    const double page = fmax(gtk_widget_get_height(timeline->area) - RULER_HEIGHT, 1);
    const double all = self->take ? editor_lane_count(editor_movie(self)) * LANE_HEIGHT : 0;
    gtk_adjustment_configure(timeline->scroll, gtk_adjustment_get_value(timeline->scroll), 0,
                             fmax(all, page), LANE_HEIGHT, page, page);
    gtk_widget_set_opacity(timeline->scrollbar, all > page);
}

void timeline_refresh(editor *self) {
    const editor_timeline *timeline = self->timeline;
    const double length = self->take ? lmb_movie_describe(editor_movie(self))->seconds : 0;
    studio_set_label(timeline->clock, "%.2f / %.2f s", self->seconds, length);
    gtk_button_set_icon_name(GTK_BUTTON(timeline->play_button),
                             self->is_playing ? "media-playback-pause-symbolic"
                                              : "media-playback-start-symbolic");
    fit_scrollbar(self);
    gtk_widget_queue_draw(timeline->area);
}

static GtkWidget *transport(editor_timeline *timeline) {
    GtkWidget *buttons = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 3);
    timeline->play_button =
        studio_button("media-playback-start-symbolic", "Play or Pause", "win.play");
    studio_append(buttons,
                  studio_button("media-skip-backward-symbolic", "To the Start", "win.rewind"));
    studio_append(buttons, studio_button("media-seek-backward-symbolic", "Previous Frame",
                                         "win.previous-frame"));
    studio_append(buttons, timeline->play_button);
    studio_append(buttons,
                  studio_button("media-seek-forward-symbolic", "Next Frame", "win.next-frame"));
    studio_append(buttons,
                  studio_button("media-skip-forward-symbolic", "To the End", "win.to-end"));
    studio_append(buttons, studio_toggle("media-playlist-repeat-symbolic", "Loop", "win.loop"));
    timeline->clock = g_object_new(GTK_TYPE_LABEL, "margin-start", 6, NULL);
    gtk_widget_add_css_class(timeline->clock, "numeric");
    GtkCenterBox *bar = GTK_CENTER_BOX(gtk_center_box_new());
    gtk_widget_add_css_class(GTK_WIDGET(bar), "toolbar");
    gtk_center_box_set_start_widget(bar, timeline->clock);
    gtk_center_box_set_center_widget(bar, buttons);
    gtk_center_box_set_end_widget(bar, g_object_new(GTK_TYPE_BUTTON, "label", "Export Film…",
                                                    "action-name", "win.export-film", NULL));
    return GTK_WIDGET(bar);
}

static GtkWidget *lanes(editor *self) {
    editor_timeline *timeline = self->timeline;
    GtkWidget *area = g_object_new(GTK_TYPE_DRAWING_AREA, "vexpand", TRUE, "has-tooltip", TRUE,
                                   "content-height", (int)(RULER_HEIGHT + 2 * LANE_HEIGHT), NULL);
    gtk_widget_add_css_class(area, "caption");
    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(area), draw, self, NULL);
    g_signal_connect(area, "query-tooltip", G_CALLBACK(describe), self);
    g_signal_connect_swapped(area, "resize", G_CALLBACK(fit_scrollbar), self);
    GtkGesture *drag = gtk_gesture_drag_new();
    g_signal_connect_swapped(drag, "drag-begin", G_CALLBACK(press), self);
    g_signal_connect_swapped(drag, "drag-update", G_CALLBACK(scrub), self);
    gtk_widget_add_controller(area, GTK_EVENT_CONTROLLER(drag));

    timeline->area = area;
    timeline->scroll = gtk_adjustment_new(0, 0, 0, 0, 0, 0);
    timeline->scrollbar = gtk_scrollbar_new(GTK_ORIENTATION_VERTICAL, timeline->scroll);
    gtk_widget_set_halign(timeline->scrollbar, GTK_ALIGN_END);
    g_signal_connect_swapped(timeline->scroll, "value-changed", G_CALLBACK(gtk_widget_queue_draw),
                             area);
    GtkEventController *wheel = gtk_event_controller_scroll_new(
        GTK_EVENT_CONTROLLER_SCROLL_VERTICAL | GTK_EVENT_CONTROLLER_SCROLL_DISCRETE);
    g_signal_connect_swapped(wheel, "scroll", G_CALLBACK(scroll), timeline->scroll);
    gtk_widget_add_controller(area, wheel);
    GtkWidget *overlay = g_object_new(GTK_TYPE_OVERLAY, "child", area, NULL);
    gtk_overlay_add_overlay(GTK_OVERLAY(overlay), timeline->scrollbar);
    return overlay;
}

GtkWidget *timeline_new(editor *self) {
    self->timeline = g_new0(editor_timeline, 1);
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    g_object_set_data_full(G_OBJECT(box), "timeline", self->timeline, g_free);
    studio_append(box, transport(self->timeline));
    studio_append(box, lanes(self));
    return box;
}

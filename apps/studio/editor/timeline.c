#include "timeline.h"

#include "sheet.h"
#include "sheet_paint.h"
#include "sheet_pointer.h"

#include <math.h>

#define ZOOM_PER_STEP 1.5
#define LEAST_SECONDS_SHOWN 0.5
#define SLACK 1.15 /* the room after the last block, to drag things into */

/* ---- Scrolling and zooming ---- */

/* It goes up in round steps, so that the scale does not change with every edit. */
static double whole_seconds(const editor *self) {
    const double end = self->take ? editor_lanes_end(self->take->lanes) : 0;
    const double step = end < 25 ? 5 : end < 100 ? 10 : 60;
    return fmax(ceil(end * SLACK / step) * step, 10);
}

static void show_times(editor *self, double start_seconds, double seconds) {
    editor_timeline *timeline = self->timeline;
    const double whole = whole_seconds(self);
    timeline->is_zoomed = seconds < whole;
    seconds = CLAMP(seconds, LEAST_SECONDS_SHOWN, whole);
    gtk_adjustment_configure(timeline->times, start_seconds, 0, whole, seconds / 10, seconds,
                             seconds);
    gtk_widget_set_opacity(timeline->time_bar, timeline->is_zoomed);
    gtk_widget_set_can_target(timeline->time_bar, timeline->is_zoomed);
    gtk_widget_queue_draw(timeline->area);
}

/* That time stays where it is. */
static void zoom_about(editor *self, double seconds, double steps) {
    GtkAdjustment *times = self->timeline->times;
    const double shown = gtk_adjustment_get_page_size(times);
    const double wanted = fmax(shown / pow(ZOOM_PER_STEP, steps), LEAST_SECONDS_SHOWN);
    const double share = CLAMP((seconds - gtk_adjustment_get_value(times)) / shown, 0, 1);
    show_times(self, seconds - share * wanted, wanted);
}

void timeline_zoom(editor *self, int steps) {
    if (steps == 0) {
        show_times(self, 0, HUGE_VAL);
    } else {
        zoom_about(self, self->seconds, steps);
    }
}

static void scroll_by(GtkAdjustment *adjustment, double steps) {
    gtk_adjustment_set_value(adjustment, gtk_adjustment_get_value(adjustment) +
                                             steps * gtk_adjustment_get_step_increment(adjustment));
}

static gboolean scroll(GtkEventController *wheel, double x, double y, editor *self) {
    const GdkModifierType keys = gtk_event_controller_get_current_event_state(wheel);
    if (keys & GDK_CONTROL_MASK) {
        zoom_about(self, editor_ruler_seconds(sheet_ruler(self), self->timeline->pointer_x), -y);
    } else {
        scroll_by(self->timeline->times, keys & GDK_SHIFT_MASK ? x + y : x);
        scroll_by(self->timeline->lanes, keys & GDK_SHIFT_MASK ? 0 : y);
    }
    return TRUE;
}

static void fit_scrollbars(editor *self) {
    const editor_timeline *timeline = self->timeline;
    const double page = fmax(gtk_widget_get_height(timeline->area) - SHEET_RULER_HEIGHT, 1);
    const double all = self->take ? (self->take->lanes->len + 0.5) * SHEET_LANE_HEIGHT : 0;
    gtk_adjustment_configure(timeline->lanes, gtk_adjustment_get_value(timeline->lanes), 0,
                             fmax(all, page), SHEET_LANE_HEIGHT, page, page);
    gtk_widget_set_opacity(timeline->lane_bar, all > page);
    show_times(self, gtk_adjustment_get_value(timeline->times),
               timeline->is_zoomed ? gtk_adjustment_get_page_size(timeline->times) : HUGE_VAL);
}

static int lane_of_choice(const editor *self) {
    int lane = -1;
    editor_find_block(self->take->lanes, self->chosen, self->seconds, &lane);
    for (guint i = 0; lane < 0 && self->chosen->parent && i < self->take->lanes->len; i++) {
        lane = sheet_lane(self, (int)i)->owner == self->chosen ? (int)i : -1;
    }
    return lane;
}

static void scroll_to_choice(editor *self) {
    editor_timeline *timeline = self->timeline;
    if (self->chosen && timeline->choice_count != self->choice_count && !timeline->drag.take) {
        const int lane = lane_of_choice(self);
        if (lane >= 0) {
            gtk_adjustment_clamp_page(timeline->lanes, lane * SHEET_LANE_HEIGHT,
                                      (lane + 1.5) * SHEET_LANE_HEIGHT);
        }
    }
    timeline->choice_count = self->choice_count;
}

/* ---- Keeping up to date ---- */

static void show_clock(const editor *self) {
    const editor_timeline *timeline = self->timeline;
    const editor_sheet_drag *drag = &timeline->drag;
    if (drag->has_moved && drag->moment.cue) {
        studio_set_label(timeline->clock, "Tied to “%s”", drag->moment.cue);
    } else if (drag->has_moved) {
        studio_set_label(timeline->clock, "%.2f s, for %.2f s", drag->start_seconds,
                         drag->end_seconds - drag->start_seconds);
    } else {
        studio_set_label(timeline->clock, "%.2f / %.2f s", self->seconds,
                         self->take ? lmb_movie_describe(editor_movie(self))->seconds : 0);
    }
}

/* A playhead that leaves the sheet turns the page. */
void timeline_follow_time(editor *self) {
    editor_timeline *timeline = self->timeline;
    const double start = gtk_adjustment_get_value(timeline->times);
    const double shown = gtk_adjustment_get_page_size(timeline->times);
    if (timeline->followed_seconds != self->seconds &&
        (self->seconds < start || self->seconds > start + shown)) {
        gtk_adjustment_set_value(timeline->times, self->seconds - shown / 10);
    }
    timeline->followed_seconds = self->seconds;
    show_clock(self);
    const char *icon =
        self->is_playing ? "media-playback-pause-symbolic" : "media-playback-start-symbolic";
    if (!g_str_equal(icon, gtk_button_get_icon_name(GTK_BUTTON(timeline->play_button)))) {
        gtk_button_set_icon_name(GTK_BUTTON(timeline->play_button), icon);
    }
    gtk_widget_queue_draw(timeline->area);
}

void timeline_refresh(editor *self) {
    fit_scrollbars(self);
    scroll_to_choice(self);
    timeline_follow_time(self);
}

/* ---- The widgets ---- */

static GtkWidget *row_of(GtkWidget *const *widgets) {
    GtkWidget *row = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 3);
    for (; *widgets; widgets++) {
        gtk_widget_set_focus_on_click(*widgets, FALSE);
        studio_append(row, *widgets);
    }
    return row;
}

static GtkWidget *transport(editor_timeline *timeline) {
    timeline->play_button =
        studio_button("media-playback-start-symbolic", "Play or Pause (Space)", "win.play");
    timeline->clock =
        g_object_new(GTK_TYPE_LABEL, "margin-start", 6, "xalign", 0.0, "width-chars", 16,
                     "max-width-chars", 16, "ellipsize", PANGO_ELLIPSIZE_END, NULL);
    gtk_widget_add_css_class(timeline->clock, "numeric");
    GtkWidget *cutting = row_of((GtkWidget *[]){
        timeline->clock,
        studio_button("edit-cut-symbolic", "Split at the Playhead (X)", "win.split"),
        studio_button("edit-copy-symbolic", "Duplicate (Ctrl+D)", "win.duplicate"),
        studio_button("user-trash-symbolic", "Delete", "win.delete"), NULL});
    GtkWidget *playing = row_of((GtkWidget *[]){
        studio_button("media-skip-backward-symbolic", "To the Start", "win.rewind"),
        studio_button("media-seek-backward-symbolic", "Previous Frame", "win.previous-frame"),
        timeline->play_button,
        studio_button("media-seek-forward-symbolic", "Next Frame", "win.next-frame"),
        studio_button("media-skip-forward-symbolic", "To the End", "win.to-end"),
        studio_toggle("media-playlist-repeat-symbolic", "Loop (L)", "win.loop"),
        studio_toggle("audio-volume-muted-symbolic", "Mute (M)", "win.mute"), NULL});
    GtkWidget *zooming =
        row_of((GtkWidget *[]){studio_button("zoom-out-symbolic", "Zoom Out (-)", "win.zoom-out"),
                               studio_button("zoom-in-symbolic", "Zoom In (=)", "win.zoom-in"),
                               g_object_new(GTK_TYPE_BUTTON, "label", "Export Film…", "action-name",
                                            "win.export-film", NULL),
                               NULL});
    GtkWidget *bar = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);
    gtk_widget_set_css_classes(bar, (const char *[]){"toolbar", "tight", NULL});
    g_object_set(playing, "hexpand", TRUE, "halign", GTK_ALIGN_CENTER, NULL);
    studio_append(bar, cutting);
    studio_append(bar, playing);
    studio_append(bar, zooming);
    return bar;
}

static GtkWidget *scrollbar(GtkOrientation way, GtkAdjustment *adjustment, GtkWidget *area) {
    const bool is_upright = way == GTK_ORIENTATION_VERTICAL;
    g_signal_connect_swapped(adjustment, "value-changed", G_CALLBACK(gtk_widget_queue_draw), area);
    return g_object_new(GTK_TYPE_SCROLLBAR, "orientation", way, "adjustment", adjustment,
                        is_upright ? "halign" : "valign", GTK_ALIGN_END, "margin-start",
                        is_upright ? 0 : (int)SHEET_NAMES_WIDTH, NULL);
}

static GtkWidget *sheet(editor *self) {
    editor_timeline *timeline = self->timeline;
    GtkWidget *area =
        g_object_new(GTK_TYPE_DRAWING_AREA, "vexpand", TRUE, "has-tooltip", TRUE, "content-height",
                     (int)(SHEET_RULER_HEIGHT + 2 * SHEET_LANE_HEIGHT), NULL);
    timeline->area = area;
    gtk_widget_add_css_class(area, "caption");
    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(area), sheet_paint, self, NULL);
    g_signal_connect_swapped(area, "resize", G_CALLBACK(fit_scrollbars), self);
    sheet_listen(self);
    GtkEventController *wheel = gtk_event_controller_scroll_new(
        GTK_EVENT_CONTROLLER_SCROLL_BOTH_AXES | GTK_EVENT_CONTROLLER_SCROLL_DISCRETE);
    g_signal_connect(wheel, "scroll", G_CALLBACK(scroll), self);
    gtk_widget_add_controller(area, wheel);

    timeline->lanes = gtk_adjustment_new(0, 0, 0, 0, 0, 0);
    timeline->times = gtk_adjustment_new(0, 0, 1, 0, 0, 1);
    timeline->lane_bar = scrollbar(GTK_ORIENTATION_VERTICAL, timeline->lanes, area);
    timeline->time_bar = scrollbar(GTK_ORIENTATION_HORIZONTAL, timeline->times, area);
    GtkWidget *overlay = g_object_new(GTK_TYPE_OVERLAY, "child", area, NULL);
    gtk_overlay_add_overlay(GTK_OVERLAY(overlay), timeline->lane_bar);
    gtk_overlay_add_overlay(GTK_OVERLAY(overlay), timeline->time_bar);
    return overlay;
}

static void free_timeline(void *timeline) {
    editor_take_release(((editor_timeline *)timeline)->drag.take);
    g_free(timeline);
}

GtkWidget *timeline_new(editor *self) {
    self->timeline = g_new0(editor_timeline, 1);
    self->timeline->drop_lane = -1;
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    g_object_set_data_full(G_OBJECT(box), "timeline", self->timeline, free_timeline);
    studio_append(box, transport(self->timeline));
    studio_append(box, sheet(self));
    return box;
}

#include "viewer/timeline.h"

static gboolean scrub(viewer_window *self, GtkScrollType type, double share) {
    if (type == GTK_SCROLL_JUMP) {
        viewer_scrub(&self->state, (float)share * viewer_clip(&self->state).seconds);
    } else { /* an arrow key */
        viewer_step(&self->state, share < gtk_range_get_value(GTK_RANGE(self->scrubber)) ? -1 : 1);
    }
    viewer_refresh(self);
    return TRUE;
}

static void copy_value(GtkSpinButton *spin, float *value) {
    *value = (float)gtk_spin_button_get_value(spin);
}

static GtkWidget *number_field(double least, double most, float *value) {
    GtkWidget *spin = gtk_spin_button_new_with_range(least, most, 0.05);
    gtk_spin_button_set_value(GTK_SPIN_BUTTON(spin), (double)*value);
    g_signal_connect(spin, "value-changed", G_CALLBACK(copy_value), value);
    return spin;
}

static void add_field(GtkWidget *grid, int row, const char *name, GtkWidget *field) {
    gtk_grid_attach(GTK_GRID(grid),
                    g_object_new(GTK_TYPE_LABEL, "label", name, "use-underline", TRUE, "xalign",
                                 0.0, "mnemonic-widget", field, NULL),
                    0, row, 1, 1);
    gtk_grid_attach(GTK_GRID(grid), field, 1, row, 1, 1);
}

static void show_speed(GtkSpinButton *spin, GtkWidget *label) {
    studio_set_label(label, "%.3g×", gtk_spin_button_get_value(spin));
}

static GtkWidget *settings_button(viewer_window *self) {
    GtkWidget *grid = g_object_new(GTK_TYPE_GRID, "row-spacing", 6, "column-spacing", 18, NULL);
    GtkWidget *speed = number_field(0.05, 4, &self->state.settings.speed);
    GtkWidget *label = gtk_label_new("");
    gtk_widget_add_css_class(label, "numeric");
    g_signal_connect_object(speed, "value-changed", G_CALLBACK(show_speed), label, 0);
    show_speed(GTK_SPIN_BUTTON(speed), label);
    add_field(grid, 0, "_Speed", speed);
    add_field(grid, 1, "_Fade, in seconds", number_field(0, 5, &self->state.settings.fade_seconds));
    GtkWidget *popover = g_object_new(GTK_TYPE_POPOVER, "child", studio_padded(grid, 6), NULL);
    return g_object_new(GTK_TYPE_MENU_BUTTON, "direction", GTK_ARROW_UP, "child", label, "popover",
                        popover, "tooltip-text", "Speed and Fade", NULL);
}

GtkWidget *viewer_timeline_new(viewer_window *self) {
    self->play_button = studio_button("media-playback-start-symbolic", "Play or Pause", "win.play");
    self->scrubber = gtk_scale_new_with_range(GTK_ORIENTATION_HORIZONTAL, 0, 1, 0.01);
    g_object_set(self->scrubber, "hexpand", TRUE, "round-digits", -1, NULL);
    gtk_accessible_update_property(GTK_ACCESSIBLE(self->scrubber), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                   "Time", -1);
    g_signal_connect_swapped(self->scrubber, "change-value", G_CALLBACK(scrub), self);
    self->clock =
        g_object_new(GTK_TYPE_LABEL, "width-chars", 13, "justify", GTK_JUSTIFY_CENTER, NULL);
    gtk_widget_set_css_classes(self->clock, (const char *[]){"numeric", "caption", NULL});

    GtkWidget *bar = self->timeline = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);
    gtk_widget_set_css_classes(bar, (const char *[]){"toolbar", "timeline", NULL});
    studio_append(
        bar, studio_button("media-seek-backward-symbolic", "Previous Frame", "win.previous-frame"));
    studio_append(bar, self->play_button);
    studio_append(bar,
                  studio_button("media-seek-forward-symbolic", "Next Frame", "win.next-frame"));
    studio_append(bar, self->scrubber);
    studio_append(bar, self->clock);
    studio_append(bar, studio_toggle("media-playlist-repeat-symbolic", "Loop", "win.loop"));
    studio_append(bar, settings_button(self));
    return bar;
}

void viewer_timeline_refresh(viewer_window *self) {
    const viewer_state *state = &self->state;
    const double length = (double)viewer_clip(state).seconds;
    const double seconds = (double)viewer_seconds(state);
    if (state->plays_graph) { /* which has no end, and no way back */
        studio_set_label(self->clock, "%.2f s", state->graph_run->seconds);
    } else {
        studio_set_label(self->clock, "%.2f / %.2f s\nFrame %.0f", seconds, length,
                         seconds * (double)viewer_frame_rate(state));
    }
    gtk_range_set_value(GTK_RANGE(self->scrubber),
                        length > 0 && !state->plays_graph ? seconds / length : 0);
    gtk_widget_set_sensitive(self->scrubber, !state->plays_graph);
    const char *icon = state->is_playing && !state->settings.shows_bind_pose
                           ? "media-playback-pause-symbolic"
                           : "media-playback-start-symbolic";
    if (!g_str_equal(icon, gtk_button_get_icon_name(GTK_BUTTON(self->play_button)))) {
        gtk_button_set_icon_name(GTK_BUTTON(self->play_button), icon);
    }
    gtk_widget_set_visible(self->timeline, state->document->info.clip_count > 0);
}

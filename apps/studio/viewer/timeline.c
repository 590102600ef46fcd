/* The bar under the picture. */
#include "studio.h"

static gboolean scrub(studio *self, GtkScrollType type, double share) {
    (void)type;
    self->viewer.is_playing = false;
    viewer_seek(&self->viewer, (float)share * viewer_clip(&self->viewer).seconds);
    studio_refresh(self);
    return TRUE;
}

static void copy_value(GtkSpinButton *spin, float *value) {
    *value = (float)gtk_spin_button_get_value(spin);
}

static void add_number(GtkWidget *grid, int row, const char *name, lmb_vec2 range, float *value) {
    GtkWidget *spin = gtk_spin_button_new_with_range((double)range.x, (double)range.y, 0.05);
    gtk_spin_button_set_value(GTK_SPIN_BUTTON(spin), (double)*value);
    g_signal_connect(spin, "value-changed", G_CALLBACK(copy_value), value);
    gtk_grid_attach(GTK_GRID(grid), name_label(name), 0, row, 1, 1);
    gtk_grid_attach(GTK_GRID(grid), spin, 1, row, 1, 1);
}

static GtkWidget *settings_button(studio *self) {
    GtkWidget *grid = g_object_new(GTK_TYPE_GRID, "row-spacing", 6, "column-spacing", 18, NULL);
    add_number(grid, 0, "Speed", (lmb_vec2){0.05F, 4}, &self->viewer.speed);
    add_number(grid, 1, "Fade, in seconds", (lmb_vec2){0, 5}, &self->viewer.fade_seconds);
    GtkWidget *popover = g_object_new(GTK_TYPE_POPOVER, "child", padded(grid, 6), NULL);
    return g_object_new(GTK_TYPE_MENU_BUTTON, "direction", GTK_ARROW_UP, "icon-name",
                        "emblem-system-symbolic", "popover", popover, "tooltip-text",
                        "Speed and Fade", NULL);
}

GtkWidget *timeline_new(studio *self) {
    GtkWidget *bar = self->timeline = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);
    gtk_widget_add_css_class(bar, "toolbar");
    self->play_button = action_button(gtk_button_new(), "media-playback-start-symbolic",
                                      "Play or Pause", "win.play");
    self->scrubber = gtk_scale_new_with_range(GTK_ORIENTATION_HORIZONTAL, 0, 1, 0.01);
    g_object_set(self->scrubber, "hexpand", TRUE, "round-digits", -1, NULL);
    g_signal_connect_swapped(self->scrubber, "change-value", G_CALLBACK(scrub), self);
    self->clock = gtk_label_new("");
    gtk_widget_add_css_class(self->clock, "numeric");

    append(bar, action_button(gtk_button_new(), "media-seek-backward-symbolic", "Previous Frame",
                              "win.previous-frame"));
    append(bar, self->play_button);
    append(bar, action_button(gtk_button_new(), "media-seek-forward-symbolic", "Next Frame",
                              "win.next-frame"));
    append(bar, self->scrubber);
    append(bar, padded(self->clock, 6));
    append(bar, action_button(gtk_toggle_button_new(), "media-playlist-repeat-symbolic", "Loop",
                              "win.loop"));
    append(bar, settings_button(self));
    return bar;
}

void timeline_refresh(studio *self) {
    const double length = (double)viewer_clip(&self->viewer).seconds;
    const double seconds = (double)viewer_seconds(&self->viewer);
    char text[64];
    g_snprintf(text, sizeof text, "%.2f / %.2f s", seconds, length);
    gtk_label_set_text(GTK_LABEL(self->clock), text);
    gtk_range_set_value(GTK_RANGE(self->scrubber), length > 0 ? seconds / length : 0);
    gtk_button_set_icon_name(GTK_BUTTON(self->play_button), self->viewer.is_playing
                                                                ? "media-playback-pause-symbolic"
                                                                : "media-playback-start-symbolic");
    gtk_widget_set_visible(self->timeline, self->viewer.document->info.clip_count > 0);
}

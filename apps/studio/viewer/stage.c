#include "viewer/stage.h"

static bool give_scene(void *context, float aspect, lmb_scene *scene) {
    viewer_window *self = context;
    if (self->state.document) {
        *scene = viewer_scene(&self->state, aspect);
    }
    return self->state.document != NULL;
}

static void advance(void *context, double seconds) {
    viewer_window *self = context;
    viewer_advance(&self->state, (float)seconds);
    viewer_refresh(self);
}

static void pick(void *context, const studio_pointer *pointer) {
    viewer_window *self = context;
    viewer_pick(&self->state, &pointer->lens, pointer->pixel);
    AdwFlap *flap = ADW_FLAP(self->flap);
    if (self->state.joint >= 0 && adw_flap_get_reveal_flap(flap) && !adw_flap_get_folded(flap)) {
        viewer_show_page(self, "joints");
    }
    viewer_refresh(self);
}

static GtkWidget *legend(viewer_window *self) {
    self->legend_name = studio_name_label("");
    GtkWidget *ramp = g_object_new(GTK_TYPE_BOX, "hexpand", TRUE, "valign", GTK_ALIGN_CENTER, NULL);
    gtk_widget_add_css_class(ramp, "heat-ramp");
    GtkWidget *key = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6);
    gtk_widget_add_css_class(key, "caption");
    studio_append(key, gtk_label_new("0"));
    studio_append(key, ramp);
    studio_append(key, gtk_label_new("1"));
    GtkWidget *text = gtk_box_new(GTK_ORIENTATION_VERTICAL, 2);
    gtk_widget_set_margin_start(text, 6);
    studio_append(text, self->legend_name);
    studio_append(text, key);

    self->legend = g_object_new(GTK_TYPE_BOX, "halign", GTK_ALIGN_START, "valign", GTK_ALIGN_START,
                                "visible", FALSE, NULL);
    gtk_widget_set_css_classes(self->legend, (const char *[]){"osd", "toolbar", NULL});
    studio_append(self->legend, text);
    studio_append(self->legend,
                  studio_button("window-close-symbolic", "Stop Showing the Joint", "win.unpick"));
    return studio_padded(self->legend, 12);
}

GtkWidget *viewer_stage_new(viewer_window *self) {
    self->picture = studio_picture_new(&(studio_picture_desc){.orbit = &self->state.orbit,
                                                              .scene = give_scene,
                                                              .advance = advance,
                                                              .click = pick,
                                                              .context = self});
    self->rate = g_object_new(GTK_TYPE_LABEL, "halign", GTK_ALIGN_END, "valign", GTK_ALIGN_START,
                              "can-target", FALSE, NULL);
    gtk_widget_set_css_classes(self->rate, (const char *[]){"rate", "caption", "numeric", NULL});
    GtkOverlay *stage =
        g_object_new(GTK_TYPE_OVERLAY, "child", studio_picture_widget(self->picture), NULL);
    gtk_overlay_add_overlay(stage, studio_padded(self->rate, 12));
    gtk_overlay_add_overlay(stage, legend(self));
    self->graph_report =
        g_object_new(GTK_TYPE_LABEL, "halign", GTK_ALIGN_START, "valign", GTK_ALIGN_END,
                     "can-target", FALSE, "ellipsize", PANGO_ELLIPSIZE_END, NULL);
    gtk_widget_set_css_classes(self->graph_report, (const char *[]){"caption", "numeric", NULL});
    gtk_overlay_add_overlay(stage, studio_padded(self->graph_report, 12));
    return GTK_WIDGET(stage);
}

void viewer_stage_refresh(viewer_window *self) {
    const viewer_state *state = &self->state;
    studio_picture_run_clock(self->picture, viewer_is_moving(state));
    studio_picture_redraw(self->picture);

    const double rate = studio_picture_rate(self->picture);
    studio_set_label(self->rate, "%.0f fps", rate);
    gtk_widget_set_visible(self->rate, rate > 0);
    const bool has_heat_map = state->joint >= 0 && !state->crowd_preview &&
                              state->document->info.index_count > 0 &&
                              state->settings.show & LMB_SHOW_MESH;
    gtk_widget_set_visible(self->legend, has_heat_map);
    if (has_heat_map) {
        studio_set_label(self->legend_name, "Weights of %s",
                         lmb_model_joint(state->document->model, state->joint).name);
    }
}

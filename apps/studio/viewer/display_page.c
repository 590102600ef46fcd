/* What to draw of the figure, how to export it, and its morphs. */
#include "viewer/window.h"

#include <math.h>

enum {
    LARGEST_CROWD = 100000
};

static const float RATES[] = {0, 12, 15, 24, 25, 30, 48, 50, 60, 120};

static GtkWidget *with_tip(GtkWidget *row, const char *tip) {
    gtk_widget_set_tooltip_text(row, tip);
    return row;
}

static GtkWidget *switch_row(const char *title, const char *action) {
    return studio_row(title, g_object_new(GTK_TYPE_SWITCH, "action-name", action, NULL));
}

static void choose_skinning(AdwComboRow *row, GParamSpec *property G_GNUC_UNUSED,
                            viewer_window *self) {
    self->state.settings.skinning = (lmb_skinning)adw_combo_row_get_selected(row);
    viewer_refresh(self);
}

static GtkWidget *skinning_row(viewer_window *self) {
    g_autoptr(GtkStringList) methods = /* in the order of lmb_skinning */
        gtk_string_list_new((const char *[]){"As Saved", "Linear", "Dual Quaternion", NULL});
    GtkWidget *row = g_object_new(ADW_TYPE_COMBO_ROW, "title", "Skinning", "model", methods, NULL);
    g_signal_connect(row, "notify::selected", G_CALLBACK(choose_skinning), self);
    return with_tip(row, "Dual quaternions keep the volume of twisted limbs");
}

static void choose_rate(AdwComboRow *row, GParamSpec *property G_GNUC_UNUSED, viewer_window *self) {
    self->state.settings.frame_rate =
        RATES[MIN(adw_combo_row_get_selected(row), G_N_ELEMENTS(RATES) - 1)];
    viewer_refresh(self);
}

static GtkWidget *rate_row(viewer_window *self) {
    g_autoptr(GtkStringList) names = gtk_string_list_new((const char *[]){"Clip’s Own", NULL});
    for (size_t i = 1; i < G_N_ELEMENTS(RATES); i++) {
        gtk_string_list_take(names, g_strdup_printf("%.0f fps", (double)RATES[i]));
    }
    GtkWidget *row = g_object_new(ADW_TYPE_COMBO_ROW, "title", "Frame Rate", "model", names, NULL);
    g_signal_connect(row, "notify::selected", G_CALLBACK(choose_rate), self);
    return with_tip(row, "For stepping through frames, and for films");
}

static GtkWidget *crowd_row(viewer_window *self) {
    self->crowd_spin = gtk_spin_button_new_with_range(1, LARGEST_CROWD, 1);
    gtk_spin_button_set_increments(GTK_SPIN_BUTTON(self->crowd_spin), 1, 100);
    g_signal_connect_swapped(self->crowd_spin, "value-changed", G_CALLBACK(viewer_ask_for_crowd),
                             self);
    self->crowd_row = studio_row("Crowd", self->crowd_spin);
    return with_tip(self->crowd_row, "How many of the character play the clip");
}

/* ---- Morphs: a row's index is its morph's ---- */

static gboolean hold_morph(GtkWidget *slider, GtkScrollType type G_GNUC_UNUSED, double weight,
                           viewer_window *self) {
    GtkWidget *row = gtk_widget_get_ancestor(slider, GTK_TYPE_LIST_BOX_ROW);
    viewer_hold_morph(&self->state, gtk_list_box_row_get_index(GTK_LIST_BOX_ROW(row)),
                      (float)CLAMP(weight, 0, 1));
    viewer_refresh(self);
    return TRUE;
}

static void release_morphs(viewer_window *self) {
    for (int i = 0; i < self->state.document->info.morph_count; i++) {
        viewer_hold_morph(&self->state, i, NAN);
    }
    viewer_refresh(self);
}

static GtkWidget *morph_group(viewer_window *self) {
    GtkWidget *reset =
        studio_button("edit-undo-symbolic", "Give the Morphs Back to the Clips", NULL);
    g_signal_connect_swapped(reset, "clicked", G_CALLBACK(release_morphs), self);
    self->morph_group =
        g_object_new(ADW_TYPE_PREFERENCES_GROUP, "title", "Morphs", "header-suffix", reset, NULL);
    self->morph_list = g_object_new(GTK_TYPE_LIST_BOX, "selection-mode", GTK_SELECTION_NONE, NULL);
    gtk_widget_add_css_class(self->morph_list, "boxed-list");
    adw_preferences_group_add(ADW_PREFERENCES_GROUP(self->morph_group), self->morph_list);
    return self->morph_group;
}

static GtkWidget *morph_row(viewer_window *self, const char *name) {
    GtkWidget *slider = gtk_scale_new_with_range(GTK_ORIENTATION_HORIZONTAL, 0, 1, 0.01);
    g_object_set(slider, "draw-value", TRUE, "value-pos", GTK_POS_RIGHT, "width-request", 160,
                 NULL);
    gtk_accessible_update_property(GTK_ACCESSIBLE(slider), GTK_ACCESSIBLE_PROPERTY_LABEL, name, -1);
    g_signal_connect(slider, "change-value", G_CALLBACK(hold_morph), self);
    GtkWidget *label = with_tip(studio_name_label(name), name);
    gtk_label_set_max_width_chars(GTK_LABEL(label), 1);
    GtkWidget *box = g_object_new(GTK_TYPE_BOX, "margin-start", 12, NULL);
    studio_append(box, label);
    studio_append(box, slider);
    return g_object_new(GTK_TYPE_LIST_BOX_ROW, "child", box, "activatable", FALSE, "focusable",
                        FALSE, NULL);
}

/* ---- The page ---- */

static GtkWidget *group_of(GtkWidget *const *rows) {
    GtkWidget *group = adw_preferences_group_new();
    for (; *rows; rows++) {
        adw_preferences_group_add(ADW_PREFERENCES_GROUP(group), *rows);
    }
    return group;
}

GtkWidget *viewer_display_new(viewer_window *self) {
    GtkWidget *page = gtk_box_new(GTK_ORIENTATION_VERTICAL, 12);
    gtk_widget_add_css_class(page, "display");
    studio_append(
        page, group_of((GtkWidget *[]){
                  switch_row("Mesh", "win.mesh"), switch_row("Bones", "win.bones"),
                  switch_row("Wireframe", "win.wireframe"), switch_row("Normals", "win.normals"),
                  with_tip(switch_row("Bind Pose", "win.bind-pose"),
                           "The pose in which the skin was bound to the bones"),
                  skinning_row(self), NULL}));
    studio_append(page, morph_group(self));
    studio_append(page, group_of((GtkWidget *[]){
                            with_tip(switch_row("Follow the Figure", "win.follow"),
                                     "The camera goes along with a clip that travels"),
                            crowd_row(self), rate_row(self), viewer_export_size_row(self), NULL}));
    return studio_scrolled(studio_padded(page, 12));
}

void viewer_display_fill(viewer_window *self) {
    const viewer_document *document = self->state.document;
    studio_empty_list(self->morph_list);
    gtk_widget_set_visible(self->morph_group, document->info.morph_count > 0);
    for (int i = 0; i < document->info.morph_count; i++) {
        gtk_list_box_append(GTK_LIST_BOX(self->morph_list),
                            morph_row(self, lmb_model_morph(document->model, i).name));
    }
    gtk_widget_set_sensitive(self->crowd_row,
                             document->info.clip_count > 0 && document->info.index_count > 0);
}

/* Sliders follow the clip. The name of one that is held is in the accent's colour. */
void viewer_display_refresh(viewer_window *self) {
    const viewer_state *state = &self->state;
    if (!gtk_widget_get_mapped(self->morph_list)) {
        return;
    }
    gtk_widget_set_sensitive(self->morph_group, !state->parade);
    const float *weights = lmb_pose_morph_weights(lmb_player_pose(state->player));
    for (int i = 0; i < state->document->info.morph_count; i++) {
        GtkWidget *row = gtk_list_box_row_get_child(
            gtk_list_box_get_row_at_index(GTK_LIST_BOX(self->morph_list), i));
        gtk_range_set_value(GTK_RANGE(gtk_widget_get_last_child(row)), (double)weights[i]);
        const bool is_held = !isnan(state->held_morphs[i]);
        if (is_held != gtk_widget_has_css_class(row, "accent")) {
            (is_held ? gtk_widget_add_css_class : gtk_widget_remove_css_class)(row, "accent");
        }
    }
}

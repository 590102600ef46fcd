/* What to draw of the figure, and its morphs. */
#include "studio.h"

static GtkWidget *switch_row(const char *title, const char *action) {
    GtkWidget *toggle =
        g_object_new(GTK_TYPE_SWITCH, "action-name", action, "valign", GTK_ALIGN_CENTER, NULL);
    GtkWidget *row =
        g_object_new(ADW_TYPE_ACTION_ROW, "title", title, "activatable-widget", toggle, NULL);
    adw_action_row_add_suffix(ADW_ACTION_ROW(row), toggle);
    return row;
}

static void choose_skinning(AdwComboRow *row, GParamSpec *property, studio *self) {
    (void)property;
    self->viewer.skinning = (lmb_skinning)adw_combo_row_get_selected(row);
    studio_refresh(self);
}

static GtkWidget *skinning_row(studio *self) {
    GtkStringList *methods = /* in the order of lmb_skinning */
        gtk_string_list_new((const char *[]){"As Saved", "Linear", "Dual Quaternion", NULL});
    GtkWidget *row = g_object_new(ADW_TYPE_COMBO_ROW, "title", "Skinning", "model", methods, NULL);
    g_signal_connect(row, "notify::selected", G_CALLBACK(choose_skinning), self);
    g_object_unref(methods);
    return row;
}

static void hold_morph(GtkRange *slider, studio *self) {
    GtkWidget *row = gtk_widget_get_ancestor(GTK_WIDGET(slider), GTK_TYPE_LIST_BOX_ROW);
    lmb_player_set_morph(self->viewer.document->player,
                         gtk_list_box_row_get_index(GTK_LIST_BOX_ROW(row)),
                         (float)gtk_range_get_value(slider), 1);
    studio_refresh(self);
}

static void release_morphs(studio *self) {
    for (int i = 0; i < self->viewer.document->info.morph_count; i++) {
        lmb_player_set_morph(self->viewer.document->player, i, 0, 0);
    }
    display_page_fill(self);
    studio_refresh(self);
}

GtkWidget *display_page_new(studio *self) {
    AdwPreferencesGroup *figure = ADW_PREFERENCES_GROUP(adw_preferences_group_new());
    adw_preferences_group_add(figure, switch_row("Mesh", "win.mesh"));
    adw_preferences_group_add(figure, switch_row("Bones", "win.bones"));
    adw_preferences_group_add(figure, switch_row("Wireframe", "win.wireframe"));
    adw_preferences_group_add(figure, skinning_row(self));

    GtkWidget *reset = action_button(gtk_button_new(), "edit-undo-symbolic", "Reset Morphs", NULL);
    g_signal_connect_swapped(reset, "clicked", G_CALLBACK(release_morphs), self);
    self->morph_group =
        g_object_new(ADW_TYPE_PREFERENCES_GROUP, "title", "Morphs", "header-suffix", reset, NULL);
    self->morph_list = g_object_new(GTK_TYPE_LIST_BOX, "selection-mode", GTK_SELECTION_NONE, NULL);
    gtk_widget_add_css_class(self->morph_list, "boxed-list");
    adw_preferences_group_add(ADW_PREFERENCES_GROUP(self->morph_group), self->morph_list);

    GtkWidget *page = gtk_box_new(GTK_ORIENTATION_VERTICAL, 18);
    append(page, GTK_WIDGET(figure));
    append(page, self->morph_group);
    return scrolled(padded(page, 12));
}

void display_page_fill(studio *self) {
    const studio_document *document = self->viewer.document;
    empty_list(self->morph_list);
    gtk_widget_set_visible(self->morph_group, document->info.morph_count > 0);
    for (int i = 0; i < document->info.morph_count; i++) {
        const lmb_morph morph = lmb_model_morph(document->model, i);
        GtkWidget *slider = gtk_scale_new_with_range(GTK_ORIENTATION_HORIZONTAL, 0, 1, 0.01);
        gtk_range_set_value(GTK_RANGE(slider), (double)morph.rest_weight);
        g_signal_connect(slider, "value-changed", G_CALLBACK(hold_morph), self);
        GtkWidget *row = g_object_new(GTK_TYPE_BOX, "homogeneous", TRUE, "margin-start", 12, NULL);
        append(row, name_label(morph.name));
        append(row, padded(slider, 3));
        gtk_list_box_append(GTK_LIST_BOX(self->morph_list), row);
    }
}

#include "viewer/display_page.h"

#include "viewer/crowd.h"
#include "viewer/export.h"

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
    studio_append(page, group_of((GtkWidget *[]){
                            with_tip(switch_row("Follow the Figure", "win.follow"),
                                     "The camera goes along with a clip that travels"),
                            crowd_row(self), rate_row(self), viewer_export_size_row(self), NULL}));
    return studio_scrolled(studio_padded(page, 12));
}

void viewer_display_fill(viewer_window *self) {
    const viewer_document *document = self->state.document;
    gtk_widget_set_sensitive(self->crowd_row,
                             document->info.clip_count > 0 && document->info.index_count > 0);
}

#include "viewer/morph_page.h"

#include <math.h>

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

static GtkWidget *morph_row(viewer_window *self, const char *name) {
    GtkWidget *slider = gtk_scale_new_with_range(GTK_ORIENTATION_HORIZONTAL, 0, 1, 0.01);
    g_object_set(slider, "draw-value", TRUE, "value-pos", GTK_POS_RIGHT, "width-request", 150,
                 NULL);
    gtk_accessible_update_property(GTK_ACCESSIBLE(slider), GTK_ACCESSIBLE_PROPERTY_LABEL, name, -1);
    g_signal_connect(slider, "change-value", G_CALLBACK(hold_morph), self);
    studio_ignore_wheel(slider);
    GtkWidget *label = studio_name_label(name);
    gtk_widget_set_tooltip_text(label, name);
    gtk_label_set_max_width_chars(GTK_LABEL(label), 1);
    GtkWidget *box = g_object_new(GTK_TYPE_BOX, "margin-start", 12, NULL);
    studio_append(box, label);
    studio_append(box, slider);
    return g_object_new(GTK_TYPE_LIST_BOX_ROW, "child", box, "activatable", FALSE, "focusable",
                        FALSE, NULL);
}

GtkWidget *viewer_morphs_new(viewer_window *self) {
    GtkWidget *reset = g_object_new(GTK_TYPE_BUTTON, "label", "Reset Morphs", "tooltip-text",
                                    "Give the morphs that you have moved back to the clips", NULL);
    g_signal_connect_swapped(reset, "clicked", G_CALLBACK(release_morphs), self);
    self->morph_list = g_object_new(GTK_TYPE_LIST_BOX, "selection-mode", GTK_SELECTION_NONE,
                                    "valign", GTK_ALIGN_START, NULL);
    gtk_widget_add_css_class(self->morph_list, "boxed-list");
    self->morph_page = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    studio_append(self->morph_page, studio_scrolled(studio_padded(self->morph_list, 12)));
    studio_append(self->morph_page, studio_padded(reset, 12));
    return self->morph_page;
}

void viewer_morphs_fill(viewer_window *self) {
    const viewer_document *document = self->state.document;
    studio_empty_list(self->morph_list);
    for (int i = 0; i < document->info.morph_count; i++) {
        gtk_list_box_append(GTK_LIST_BOX(self->morph_list),
                            morph_row(self, lmb_model_morph(document->model, i).name));
    }
    gtk_stack_page_set_visible(gtk_stack_get_page(GTK_STACK(self->sidebar), self->morph_page),
                               document->info.morph_count > 0);
}

/* Sliders follow the clip. The name of one that is held is in the accent's colour. */
void viewer_morphs_refresh(viewer_window *self) {
    const viewer_state *state = &self->state;
    if (!gtk_widget_get_mapped(self->morph_list)) {
        return;
    }
    gtk_widget_set_sensitive(self->morph_page, !state->crowd_preview);
    const float *weights = lmb_pose_morph_weights(viewer_pose(state));
    for (int i = 0; i < state->document->info.morph_count; i++) {
        GtkWidget *row = gtk_list_box_row_get_child(
            gtk_list_box_get_row_at_index(GTK_LIST_BOX(self->morph_list), i));
        gtk_range_set_value(GTK_RANGE(gtk_widget_get_last_child(row)), (double)weights[i]);
        studio_set_class(gtk_widget_get_first_child(row), "accent", !isnan(state->held_morphs[i]));
    }
}

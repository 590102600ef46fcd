/* The tree of joints, and the transform of the one that is picked. */
#include "studio.h"

enum {
    COLUMN_NAME,
    COLUMN_JOINT,
    COLUMN_COUNT
};

void joint_page_refresh(studio *self) {
    if (self->joint < 0) {
        gtk_label_set_text(GTK_LABEL(self->joint_values), "Pick a joint to see its transform.");
        return;
    }
    const lmb_transform now =
        lmb_pose_joint(lmb_player_pose(self->viewer.document->player), self->joint);
    char *text = g_strdup_printf(
        "Translation from its parent, in metres\n% .3f % .3f % .3f\n"
        "Rotation, as x y z w\n% .3f % .3f % .3f % .3f\nScale\n% .3f % .3f % .3f",
        (double)now.translation.x, (double)now.translation.y, (double)now.translation.z,
        (double)now.rotation.x, (double)now.rotation.y, (double)now.rotation.z,
        (double)now.rotation.w, (double)now.scale.x, (double)now.scale.y, (double)now.scale.z);
    gtk_label_set_text(GTK_LABEL(self->joint_values), text);
    g_free(text);
}

static void pick(GtkTreeSelection *selection, studio *self) {
    GtkTreeModel *rows = NULL;
    GtkTreeIter row;
    self->joint = -1;
    if (gtk_tree_selection_get_selected(selection, &rows, &row)) {
        gtk_tree_model_get(rows, &row, COLUMN_JOINT, &self->joint, -1);
    }
    joint_page_refresh(self);
}

GtkWidget *joint_page_new(studio *self) {
    self->joint_tree = g_object_new(GTK_TYPE_TREE_VIEW, "headers-visible", FALSE, NULL);
    GtkTreeView *tree = GTK_TREE_VIEW(self->joint_tree);
    gtk_tree_view_insert_column_with_attributes(tree, 0, "Joint", gtk_cell_renderer_text_new(),
                                                "text", COLUMN_NAME, NULL);
    g_signal_connect(gtk_tree_view_get_selection(tree), "changed", G_CALLBACK(pick), self);
    self->joint_values = name_label("");
    gtk_widget_set_css_classes(self->joint_values, (const char *[]){"monospace", "caption", NULL});

    GtkWidget *page = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    append(page, scrolled(self->joint_tree));
    append(page, padded(self->joint_values, 12));
    return page;
}

void joint_page_fill(studio *self) {
    const studio_document *document = self->viewer.document;
    GtkTreeStore *store = gtk_tree_store_new(COLUMN_COUNT, G_TYPE_STRING, G_TYPE_INT);
    GtkTreeIter *rows = g_malloc0_n((gsize)document->info.joint_count, sizeof *rows);
    for (int i = 0; i < document->info.joint_count; i++) {
        const lmb_joint joint = lmb_model_joint(document->model, i);
        gtk_tree_store_insert_with_values(store, &rows[i],
                                          joint.parent < 0 ? NULL : &rows[joint.parent], -1,
                                          COLUMN_NAME, joint.name, COLUMN_JOINT, i, -1);
    }
    gtk_tree_view_set_model(GTK_TREE_VIEW(self->joint_tree), GTK_TREE_MODEL(store));
    gtk_tree_view_expand_all(GTK_TREE_VIEW(self->joint_tree));
    self->joint = -1;
    g_object_unref(store);
    g_free(rows);
}

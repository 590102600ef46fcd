#include "viewer/joint_page.h"

#include "base/maths.h"

enum {
    COLUMN_NAME,
    COLUMN_JOINT,
    COLUMN_COUNT
};

enum {
    DEEPEST_ROW = 100 /* GTK's tree recurses, so deeper joints are listed at this depth */
};

static void scroll_to_picked(void *context) {
    const viewer_window *self = context;
    GtkTreeView *tree = GTK_TREE_VIEW(self->joint_tree);
    if (self->selected_joint >= 0) {
        GtkTreePath *path = gtk_tree_model_get_path(gtk_tree_view_get_model(tree),
                                                    &self->joint_rows[self->selected_joint]);
        gtk_tree_view_scroll_to_cell(tree, path, NULL, TRUE, 0.5F, 0);
        gtk_tree_path_free(path);
    }
}

/* A joint may be picked while the tree is hidden, or in the very click that shows it. */
static void scroll_after_layout(viewer_window *self) {
    studio_after_layout(self->joint_tree, scroll_to_picked, self);
}

static void select_picked(viewer_window *self) {
    GtkTreeView *tree = GTK_TREE_VIEW(self->joint_tree);
    const int joint = self->selected_joint = self->state.joint;
    if (joint < 0) {
        gtk_tree_selection_unselect_all(gtk_tree_view_get_selection(tree));
        return;
    }
    GtkTreePath *path =
        gtk_tree_model_get_path(gtk_tree_view_get_model(tree), &self->joint_rows[joint]);
    gtk_tree_view_expand_to_path(tree, path);
    gtk_tree_view_set_cursor(tree, path, NULL, FALSE);
    gtk_tree_path_free(path);
    scroll_after_layout(self);
}

static void show_numbers(const viewer_window *self, int row, const float *numbers, int count) {
    for (int i = 0; i < count; i++) {
        const double number = fabsf(numbers[i]) < 0.0005F ? 0 : (double)numbers[i];
        studio_set_label(self->joint_numbers[row][i], "%.*f", fabs(number) < 10 ? 3 : 1, number);
    }
}

void viewer_joints_refresh(viewer_window *self) {
    const viewer_state *state = &self->state;
    const int joint = state->joint;
    gtk_stack_set_visible_child_name(GTK_STACK(self->joint_details),
                                     joint < 0 ? "hint" : "numbers");
    if (joint != self->selected_joint) {
        select_picked(self);
    }
    if (joint >= 0 && gtk_widget_get_mapped(self->joint_details)) {
        const lmb_transform now = viewer_joint_transform(state, joint);
        const lmb_vec3 place = lmb_matrix_column(&state->model_from_joint[joint], 3);
        studio_set_label(self->joint_name, "%s",
                         lmb_model_joint(state->document->model, joint).name);
        show_numbers(self, 0, &now.translation.x, 3);
        show_numbers(self, 1, &now.rotation.x, 4);
        show_numbers(self, 2, &now.scale.x, 3);
        show_numbers(self, 3, &place.x, 3);
    }
}

static void pick(GtkTreeSelection *selection, viewer_window *self) {
    GtkTreeModel *rows = NULL;
    GtkTreeIter row;
    int joint = -1;
    if (gtk_tree_selection_get_selected(selection, &rows, &row)) {
        gtk_tree_model_get(rows, &row, COLUMN_JOINT, &joint, -1);
    }
    if (!self->is_closed && !self->is_filling && joint != self->selected_joint) {
        self->state.joint = self->selected_joint = joint;
        viewer_refresh(self);
    }
}

/* Picks the first match from `start` on, going round. */
static void search_from(viewer_window *self, int start) {
    const char *wanted = gtk_editable_get_text(GTK_EDITABLE(self->joint_search));
    const viewer_document *document = self->state.document;
    for (int i = 0; *wanted && i < document->info.joint_count; i++) {
        const int index = (start + i) % document->info.joint_count;
        const lmb_joint joint = lmb_model_joint(document->model, index);
        if (joint.kind != LMB_JOINT_HELPER && studio_search_finds(wanted, joint.name)) {
            self->state.joint = index;
            viewer_refresh(self);
            return;
        }
    }
}

static void find_first(viewer_window *self) {
    search_from(self, 0);
}

static void find_next(viewer_window *self) {
    search_from(self, self->state.joint + 1);
}

static GtkWidget *cell(GtkWidget *grid, int column, int row, const char *text, bool is_heading) {
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", column ? 1.0 : 0.0,
                                    "width-chars", column ? 6 : -1, "hexpand", column == 0, NULL);
    gtk_widget_set_css_classes(
        label, (const char *[]){"caption", is_heading ? "dim-label" : "numeric", NULL});
    gtk_grid_attach(GTK_GRID(grid), label, column, row, 1, 1);
    return label;
}

static GtkWidget *numbers(viewer_window *self) {
    static const char *const ROWS[VIEWER_JOINT_ROWS][2] = {
        {"Translation", "From its parent, in its parent’s units"},
        {"Rotation", "From its parent, as a quaternion"},
        {"Scale", "Relative to its parent"},
        {"In the model", "Its place in the whole character, in metres"}};
    static const char *const COLUMNS[VIEWER_JOINT_COLUMNS] = {"X", "Y", "Z", "W"};
    GtkWidget *grid = g_object_new(GTK_TYPE_GRID, "row-spacing", 4, "column-spacing", 4, NULL);
    self->joint_name = studio_name_label("");
    gtk_widget_add_css_class(self->joint_name, "heading");
    gtk_grid_attach(GTK_GRID(grid), self->joint_name, 0, 0, VIEWER_JOINT_COLUMNS + 1, 1);
    for (int column = 0; column < VIEWER_JOINT_COLUMNS; column++) {
        cell(grid, column + 1, 1, COLUMNS[column], true);
    }
    for (int row = 0; row < VIEWER_JOINT_ROWS; row++) {
        gtk_widget_set_tooltip_text(cell(grid, 0, row + 2, ROWS[row][0], true), ROWS[row][1]);
        for (int column = 0; column < VIEWER_JOINT_COLUMNS; column++) {
            self->joint_numbers[row][column] = cell(grid, column + 1, row + 2, "", false);
        }
    }
    return grid;
}

static GtkWidget *details(viewer_window *self) {
    GtkWidget *hint =
        g_object_new(GTK_TYPE_LABEL, "label",
                     "Pick a joint, here or in the picture, to see its transform and its weights.",
                     "wrap", TRUE, "justify", GTK_JUSTIFY_CENTER, "max-width-chars", 20, NULL);
    gtk_widget_add_css_class(hint, "dim-label");
    self->joint_details = gtk_stack_new();
    gtk_stack_add_named(GTK_STACK(self->joint_details), hint, "hint");
    gtk_stack_add_named(GTK_STACK(self->joint_details), numbers(self), "numbers");
    return studio_padded(self->joint_details, 12);
}

GtkWidget *viewer_joints_new(viewer_window *self) {
    self->joint_tree =
        g_object_new(GTK_TYPE_TREE_VIEW, "headers-visible", FALSE, "enable-search", FALSE, NULL);
    GtkTreeView *tree = GTK_TREE_VIEW(self->joint_tree);
    gtk_tree_view_insert_column_with_attributes(tree, 0, "Joint", gtk_cell_renderer_text_new(),
                                                "text", COLUMN_NAME, NULL);
    g_signal_connect(gtk_tree_view_get_selection(tree), "changed", G_CALLBACK(pick), self);
    g_signal_connect_swapped(tree, "map", G_CALLBACK(scroll_after_layout), self);
    self->joint_search =
        g_object_new(GTK_TYPE_SEARCH_ENTRY, "placeholder-text", "Find a joint", NULL);
    g_signal_connect_swapped(self->joint_search, "search-changed", G_CALLBACK(find_first), self);
    g_signal_connect_swapped(self->joint_search, "activate", G_CALLBACK(find_next), self);
    g_signal_connect_swapped(self->joint_search, "stop-search", G_CALLBACK(gtk_widget_grab_focus),
                             studio_picture_widget(self->picture));

    GtkWidget *page = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    studio_append(page, studio_padded(self->joint_search, 6));
    studio_append(page, studio_scrolled(self->joint_tree));
    studio_append(page, gtk_separator_new(GTK_ORIENTATION_HORIZONTAL));
    studio_append(page, details(self));
    return page;
}

/* Without a prefix such as "mixamorig:", which would fill the tree's width. */
static const char *short_name(const char *name) {
    const char *colon = strrchr(name, ':');
    return colon && colon[1] ? colon + 1 : name;
}

void viewer_joints_fill(viewer_window *self) {
    const viewer_document *document = self->state.document;
    const gsize count = (gsize)document->info.joint_count;
    g_autoptr(GtkTreeStore) store = gtk_tree_store_new(COLUMN_COUNT, G_TYPE_STRING, G_TYPE_INT);
    GtkTreeIter *rows = g_malloc0_n(count + 1, sizeof *rows);
    int *homes = g_malloc_n(count + 1, sizeof *homes); /* where children are listed */
    for (int i = 0; i < document->info.joint_count; i++) {
        const lmb_joint joint = lmb_model_joint(document->model, i);
        homes[i] = joint.parent < 0 ? -1 : homes[joint.parent];
        if (joint.kind != LMB_JOINT_HELPER) {
            gtk_tree_store_insert_with_values(
                store, &rows[i], homes[i] < 0 ? NULL : &rows[homes[i]], -1, COLUMN_NAME,
                short_name(joint.name), COLUMN_JOINT, i, -1);
            homes[i] = gtk_tree_store_iter_depth(store, &rows[i]) < DEEPEST_ROW ? i : homes[i];
        }
    }
    g_free(homes);
    g_free(self->joint_rows);
    self->joint_rows = rows;
    gtk_tree_view_set_model(GTK_TREE_VIEW(self->joint_tree), GTK_TREE_MODEL(store));
    gtk_tree_view_expand_all(GTK_TREE_VIEW(self->joint_tree));
    self->selected_joint = -1;
}

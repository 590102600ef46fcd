#include "tree.h"

#include "base/path.h"
#include "commands.h"
#include "common/application.h"
#include "stage.h"
#include "tabs.h"

enum {
    MOST_ROWS = 400 /* of the cast, whose others can still be picked in the picture */
};

typedef enum branch_kind {
    CAST,
    SCRIPTS,
    MODELS,
    BRANCH_COUNT
} branch_kind;

typedef struct leaf {
    const char *icon;
    char *label;
    char *path; /* or the name of a built-in model; NULL in the cast, and for an untitled script */
    editor_member member;
    bool is_carried;
} leaf;

typedef struct editor_tree {
    GtkListBox *lists[BRANCH_COUNT];
    GArray *leaves[BRANCH_COUNT]; /* as the lists show them */
} editor_tree;

static void clear_leaf(void *data) {
    g_free(((leaf *)data)->label);
    g_free(((leaf *)data)->path);
}

static GArray *new_leaves(void) {
    GArray *leaves = g_array_new(FALSE, FALSE, sizeof(leaf));
    g_array_set_clear_func(leaves, clear_leaf);
    return leaves;
}

/* ---- What there is to list ---- */

static void add_member(GArray *leaves, const lmb_movie *movie, editor_member member) {
    const bool is_role = member.kind == EDITOR_ROLE;
    const bool is_crowd = is_role && lmb_movie_role(movie, member.index)->member_count > 0;
    if (leaves->len < MOST_ROWS) {
        const leaf one = {is_crowd  ? "system-users-symbolic"
                          : is_role ? "avatar-default-symbolic"
                                    : "package-x-generic-symbolic",
                          g_strdup(editor_member_label(movie, member)), NULL, member,
                          !is_role && lmb_movie_prop(movie, member.index)->role >= 0};
        g_array_append_val(leaves, one);
    }
}

/* Each role with what it carries, and then the props that stand alone. */
static void list_cast(GArray *leaves, const lmb_movie *movie) {
    const lmb_movie_info *info = lmb_movie_describe(movie);
    for (int role = 0; role <= info->role_count && leaves->len < MOST_ROWS; role++) {
        if (role < info->role_count) {
            add_member(leaves, movie, (editor_member){EDITOR_ROLE, role});
        }
        for (int prop = 0; prop < info->prop_count; prop++) {
            if (lmb_movie_prop(movie, prop)->role == (role < info->role_count ? role : -1)) {
                add_member(leaves, movie, (editor_member){EDITOR_PROP, prop});
            }
        }
    }
}

static int find_path(const GArray *leaves, const char *path) {
    for (guint i = 0; i < leaves->len; i++) {
        if (g_strcmp0(g_array_index(leaves, leaf, i).path, path) == 0) {
            return (int)i;
        }
    }
    return -1;
}

static void add_file(GArray **branches, editor_file_kind kind, const char *path, const char *name) {
    static const char *const icons[] = {[EDITOR_MOVIE_FILE] = "video-x-generic-symbolic",
                                        [EDITOR_ROUTE_FILE] = "text-x-generic-symbolic",
                                        [EDITOR_MODEL_FILE] = "package-x-generic-symbolic"};
    GArray *leaves = branches[kind == EDITOR_MODEL_FILE ? MODELS : SCRIPTS];
    if (find_path(leaves, path) < 0) {
        const leaf one = {icons[kind], g_filename_display_name(name), .path = g_strdup(path)};
        g_array_append_val(leaves, one);
    }
}

static void list_files(GArray **branches, const editor *self) {
    const GArray *files = self->project_files;
    add_file(branches, EDITOR_MODEL_FILE, "mannequin", "mannequin");
    add_file(branches, EDITOR_MODEL_FILE, "box", "box");
    for (guint i = 0; files && i < files->len; i++) {
        const editor_project_file *file = &g_array_index(files, editor_project_file, i);
        g_autofree char *path = g_build_filename(self->folder, file->name, NULL);
        add_file(branches, file->kind, path, file->name);
    }
    for (guint i = 0; i < self->scripts->len; i++) {
        const editor_script *script = self->scripts->pdata[i];
        g_autofree char *title = script_title(script);
        add_file(branches, script->is_route ? EDITOR_ROUTE_FILE : EDITOR_MOVIE_FILE,
                 script->home == EDITOR_UNTITLED ? NULL : script->path, title);
    }
    for (char **path = self->files; path && *path; path++) { /* those from other folders */
        if (editor_is_model_path(*path) || lmb_is_movie_path(*path)) {
            add_file(branches, editor_is_model_path(*path) ? EDITOR_MODEL_FILE : EDITOR_ROUTE_FILE,
                     *path, lmb_path_name(*path));
        }
    }
}

/* ---- Rows ---- */

static void add_item(GMenu *menu, const char *label, const char *action, GVariant *target) {
    g_autoptr(GMenuItem) item = g_menu_item_new(label, NULL);
    g_menu_item_set_action_and_target_value(item, action, target);
    g_menu_append_item(menu, item);
}

/* Made when it is first needed, since a menu for every row would be slow. */
static void make_menu(GtkMenuButton *button, void *data) {
    const char *path = data;
    if (gtk_menu_button_get_menu_model(button)) {
        return;
    }
    g_autoptr(GMenu) menu = g_menu_new();
    add_item(menu, "Add as a Role", "tree.add-role", g_variant_new_bytestring(path));
    add_item(menu, "Add as a Prop", "tree.add-prop", g_variant_new_bytestring(path));
    if (!g_str_equal(path, "box")) {
        add_item(menu, "Open in the Viewer", STUDIO_OPEN_FILES,
                 g_variant_new_bytestring_array(&path, 1));
    }
    gtk_menu_button_set_menu_model(button, G_MENU_MODEL(menu));
}

static GtkWidget *new_row(const leaf *one, branch_kind branch) {
    GtkWidget *row =
        g_object_new(GTK_TYPE_BOX, "spacing", 9, "margin-start", one->is_carried ? 18 : 0, NULL);
    studio_append(row, gtk_image_new_from_icon_name(one->icon));
    studio_append(row, studio_name_label(one->label));
    if (branch == MODELS) {
        GtkMenuButton *button =
            g_object_new(GTK_TYPE_MENU_BUTTON, "icon-name", "list-add-symbolic", "has-frame", FALSE,
                         "valign", GTK_ALIGN_CENTER, "tooltip-text", "Add to the Movie", NULL);
        gtk_menu_button_set_create_popup_func(button, make_menu, g_strdup(one->path), g_free);
        studio_append(row, GTK_WIDGET(button));
    }
    return row;
}

static bool are_alike(const GArray *a, const GArray *b) {
    for (guint i = 0; a->len == b->len && i < a->len; i++) {
        const leaf *one = &g_array_index(a, leaf, i);
        const leaf *other = &g_array_index(b, leaf, i);
        if (one->icon != other->icon || !g_str_equal(one->label, other->label) ||
            g_strcmp0(one->path, other->path) != 0 || one->is_carried != other->is_carried ||
            !editor_same_member(one->member, other->member)) {
            return false;
        }
    }
    return a->len == b->len;
}

/* The rows stay if they can, since this follows every change to the text. */
static void show_leaves(editor_tree *tree, branch_kind branch, GArray *leaves) {
    const bool is_new = !are_alike(leaves, tree->leaves[branch]);
    g_array_unref(tree->leaves[branch]);
    tree->leaves[branch] = leaves;
    if (is_new) {
        studio_empty_list(GTK_WIDGET(tree->lists[branch]));
        for (guint i = 0; i < leaves->len; i++) {
            gtk_list_box_append(tree->lists[branch],
                                new_row(&g_array_index(leaves, leaf, i), branch));
        }
    }
}

static void select_row(GtkListBox *list, int index) {
    gtk_list_box_select_row(list, index < 0 ? NULL : gtk_list_box_get_row_at_index(list, index));
}

void tree_refresh(editor *self) {
    editor_tree *tree = self->tree;
    GArray *branches[BRANCH_COUNT] = {new_leaves(), new_leaves(), new_leaves()};
    if (self->take) {
        list_cast(branches[CAST], editor_movie(self));
    }
    list_files(branches, self);
    for (branch_kind branch = 0; branch < BRANCH_COUNT; branch++) {
        show_leaves(tree, branch, branches[branch]);
    }
    int selected = (int)branches[CAST]->len - 1;
    while (
        selected >= 0 &&
        !editor_same_member(g_array_index(branches[CAST], leaf, selected).member, self->selected)) {
        selected--;
    }
    select_row(tree->lists[CAST], selected);
    const editor_script *front = window_front_script(self);
    select_row(tree->lists[SCRIPTS],
               find_path(branches[SCRIPTS], front->home == EDITOR_UNTITLED ? NULL : front->path));
}

static void activate(GtkListBox *list, GtkListBoxRow *row, editor *self) {
    const editor_tree *tree = self->tree;
    const int index = gtk_list_box_row_get_index(row);
    if (list == tree->lists[MODELS]) {
        GtkWidget *button = gtk_widget_get_last_child(gtk_list_box_row_get_child(row));
        gtk_menu_button_popup(GTK_MENU_BUTTON(button));
    } else if (list == tree->lists[CAST]) {
        stage_select(self, g_array_index(tree->leaves[CAST], leaf, index).member);
    } else {
        g_autofree char *path = g_strdup(g_array_index(tree->leaves[SCRIPTS], leaf, index).path);
        if (path) {
            tabs_open(self, path);
        } else { /* only the script that a window began with can be untitled */
            adw_tab_view_set_selected_page(self->tabs,
                                           ((editor_script *)self->scripts->pdata[0])->page);
        }
    }
}

/* ---- The widget ---- */

static void add_model(GSimpleAction *action, GVariant *path, void *self) {
    const bool is_role = g_str_equal(g_action_get_name(G_ACTION(action)), "add-role");
    commands_add(self, is_role ? EDITOR_ROLE : EDITOR_PROP, g_variant_get_bytestring(path));
}

static void free_tree(void *data) {
    editor_tree *tree = data;
    for (branch_kind branch = 0; branch < BRANCH_COUNT; branch++) {
        g_array_unref(tree->leaves[branch]);
    }
    g_free(tree);
}

GtkWidget *tree_new(editor *self) {
    static const char *const titles[] = {"Cast", "Scripts", "Models"};
    static const GActionEntry actions[] = {{"add-role", add_model, .parameter_type = "ay"},
                                           {"add-prop", add_model, .parameter_type = "ay"}};
    editor_tree *tree = self->tree = g_new0(editor_tree, 1);
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    gtk_widget_add_css_class(box, "project");
    g_object_set_data_full(G_OBJECT(box), "tree", tree, free_tree);
    for (branch_kind branch = 0; branch < BRANCH_COUNT; branch++) {
        tree->leaves[branch] = new_leaves();
        tree->lists[branch] =
            g_object_new(GTK_TYPE_LIST_BOX, "selection-mode",
                         branch == MODELS ? GTK_SELECTION_NONE : GTK_SELECTION_SINGLE, NULL);
        gtk_widget_add_css_class(GTK_WIDGET(tree->lists[branch]), "navigation-sidebar");
        g_signal_connect(tree->lists[branch], "row-activated", G_CALLBACK(activate), self);
        studio_append(box, g_object_new(GTK_TYPE_EXPANDER, "label", titles[branch], "expanded",
                                        TRUE, "child", tree->lists[branch], NULL));
    }
    g_autoptr(GSimpleActionGroup) group = g_simple_action_group_new();
    g_action_map_add_action_entries(G_ACTION_MAP(group), actions, G_N_ELEMENTS(actions), self);
    gtk_widget_insert_action_group(box, "tree", G_ACTION_GROUP(group));
    GtkWidget *scrolled = studio_scrolled(box);
    g_object_set(scrolled, "hscrollbar-policy", GTK_POLICY_NEVER, "width-request", 150, NULL);
    return scrolled;
}

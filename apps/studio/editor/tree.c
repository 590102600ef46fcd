#include "tree.h"

#include "base/path.h"
#include "commands.h"
#include "common/application.h"
#include "logic/markup.h"
#include "stage.h"
#include "tabs.h"

enum {
    MOST_ROWS = 400 /* of the cast, whose others can still be picked in the picture */
};

typedef enum branch_kind {
    CAST,
    SETTING,
    SCRIPTS,
    MODELS,
    SOUNDS,
    BRANCH_COUNT
} branch_kind;

typedef struct leaf {
    const char *icon;
    char *label;
    char *path; /* or the name of a built-in one; NULL for an element or an untitled script */
    const lmb_xml_element *element; /* in the cast and the setting */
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

static const char *icon_of(const lmb_xml_element *element) {
    static const char *const icons[][2] = {
        {"movie", "video-x-generic-symbolic"},    {"role", "avatar-default-symbolic"},
        {"crowd", "system-users-symbolic"},       {"prop", "package-x-generic-symbolic"},
        {"clips", "folder-videos-symbolic"},      {"sun", "weather-clear-symbolic"},
        {"light", "display-brightness-symbolic"}, {"sky", "weather-few-clouds-symbolic"},
        {"fog", "weather-fog-symbolic"},          {"rain", "weather-showers-symbolic"}};
    for (size_t i = 0; i < G_N_ELEMENTS(icons); i++) {
        if (lmb_xml_is(element, icons[i][0])) {
            return icons[i][1];
        }
    }
    return "emblem-system-symbolic";
}

static void add_leaf(GArray *leaves, const lmb_xml_element *element) {
    const char *file = editor_value(element, lmb_xml_is(element, "clips") ? "file" : "model");
    const char *name = editor_value(element, "name");
    if (leaves->len < MOST_ROWS) {
        const leaf one = {icon_of(element),
                          g_strdup(name && *name ? name
                                   : file        ? lmb_path_name(file)
                                                 : element->name),
                          NULL, element, element->parent && element->parent->parent};
        g_array_append_val(leaves, one);
    }
}

/* Whatever has no block in the timeline. */
static bool is_listed(const lmb_xml_element *element) {
    return lmb_rule_of(element)->kind == LMB_ELEMENT_OTHER && !lmb_xml_is(element, "camera") &&
           !lmb_xml_is(element, "key");
}

static void list_elements(GArray **branches, const lmb_xml_element *root) {
    add_leaf(branches[SETTING], root);
    for (const lmb_xml_element *at = root->first_child; at; at = at->next) {
        if (is_listed(at)) {
            add_leaf(branches[editor_is_member(at) ? CAST : SETTING], at);
        }
        for (const lmb_xml_element *part = at->first_child; part; part = part->next) {
            if (is_listed(part)) {
                add_leaf(branches[CAST], part);
            }
        }
    }
}

static int find_element(const GArray *leaves, const lmb_xml_element *element) {
    int index = (int)leaves->len - 1;
    while (index >= 0 && g_array_index(leaves, leaf, index).element != element) {
        index--;
    }
    return index;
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
                                        [EDITOR_MODEL_FILE] = "package-x-generic-symbolic",
                                        [EDITOR_SOUND_FILE] = "audio-x-generic-symbolic"};
    GArray *leaves = branches[kind == EDITOR_MODEL_FILE   ? MODELS
                              : kind == EDITOR_SOUND_FILE ? SOUNDS
                                                          : SCRIPTS];
    if (find_path(leaves, path) < 0) {
        const leaf one = {icons[kind], g_filename_display_name(name), .path = g_strdup(path)};
        g_array_append_val(leaves, one);
    }
}

static void list_files(GArray **branches, const editor *self) {
    const GArray *files = self->project_files;
    for (const char *const *name = lmb_built_in_models; *name; name++) {
        add_file(branches, EDITOR_MODEL_FILE, *name, *name);
    }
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
    for (const char *const *name = lmb_built_in_sounds; *name; name++) {
        add_file(branches, EDITOR_SOUND_FILE, *name, *name);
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
    add_item(menu, "Put in the Selected Role’s Hand", "tree.fit-prop",
             g_variant_new_bytestring(path));
    add_item(menu, "Give Its Clips to the Selected Role", "tree.fit-clips",
             g_variant_new_bytestring(path));
    if (g_path_is_absolute(path) || g_str_equal(path, "mannequin")) {
        add_item(menu, "Open in the Viewer", STUDIO_OPEN_FILES,
                 g_variant_new_bytestring_array(&path, 1));
    }
    gtk_menu_button_set_menu_model(button, G_MENU_MODEL(menu));
}

static GdkContentProvider *drag_sound(GtkEventController *source, double x G_GNUC_UNUSED,
                                      double y G_GNUC_UNUSED, const editor *self) {
    GtkWidget *row = gtk_event_controller_get_widget(source);
    g_autofree char *file = commands_name_file(self, g_object_get_data(G_OBJECT(row), "path"));
    return commands_offer_markup(GTK_DRAG_SOURCE(source), "sound", "file", file);
}

static GtkWidget *new_row(editor *self, const leaf *one, branch_kind branch) {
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
    } else if (branch == SOUNDS) {
        GtkWidget *button =
            studio_button("list-add-symbolic", "Add at the Playhead", "tree.add-sound");
        gtk_actionable_set_action_target_value(GTK_ACTIONABLE(button),
                                               g_variant_new_bytestring(one->path));
        studio_append(row, button);
        GtkDragSource *source = gtk_drag_source_new();
        g_object_set_data_full(G_OBJECT(row), "path", g_strdup(one->path), g_free);
        g_signal_connect(source, "prepare", G_CALLBACK(drag_sound), self);
        gtk_widget_add_controller(row, GTK_EVENT_CONTROLLER(source));
    }
    return row;
}

static bool are_alike(const GArray *a, const GArray *b) {
    for (guint i = 0; a->len == b->len && i < a->len; i++) {
        const leaf *one = &g_array_index(a, leaf, i);
        const leaf *other = &g_array_index(b, leaf, i);
        if (one->icon != other->icon || !g_str_equal(one->label, other->label) ||
            g_strcmp0(one->path, other->path) != 0 || one->is_carried != other->is_carried) {
            return false;
        }
    }
    return a->len == b->len;
}

/* The rows stay if they can, since this follows every change to the text. */
static void show_leaves(editor *self, branch_kind branch, GArray *leaves) {
    editor_tree *tree = self->tree;
    const bool is_new = !are_alike(leaves, tree->leaves[branch]);
    g_array_unref(tree->leaves[branch]);
    tree->leaves[branch] = leaves;
    if (is_new) {
        studio_empty_list(GTK_WIDGET(tree->lists[branch]));
        for (guint i = 0; i < leaves->len; i++) {
            gtk_list_box_append(tree->lists[branch],
                                new_row(self, &g_array_index(leaves, leaf, i), branch));
        }
    }
}

static void select_row(GtkListBox *list, int index) {
    gtk_list_box_select_row(list, index < 0 ? NULL : gtk_list_box_get_row_at_index(list, index));
}

void tree_refresh(editor *self) {
    editor_tree *tree = self->tree;
    GArray *branches[BRANCH_COUNT];
    for (branch_kind branch = 0; branch < BRANCH_COUNT; branch++) {
        branches[branch] = new_leaves();
    }
    if (self->take) {
        list_elements(branches, lmb_movie_describe(editor_movie(self))->root);
    }
    list_files(branches, self);
    for (branch_kind branch = 0; branch < BRANCH_COUNT; branch++) {
        show_leaves(self, branch, branches[branch]);
    }
    const lmb_xml_element *member =
        self->take ? editor_member_element(editor_movie(self), self->selected) : NULL;
    const int chosen = find_element(branches[CAST], self->chosen);
    select_row(tree->lists[CAST], chosen >= 0 ? chosen : find_element(branches[CAST], member));
    select_row(tree->lists[SETTING], find_element(branches[SETTING], self->chosen));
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
    } else if (list == tree->lists[CAST] || list == tree->lists[SETTING]) {
        const GArray *leaves = tree->leaves[list == tree->lists[CAST] ? CAST : SETTING];
        stage_choose_element(self, g_array_index(leaves, leaf, index).element);
    } else if (list == tree->lists[SCRIPTS]) {
        window_show_scripts(self, true);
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

/* The action's name says whether it goes in the selected role, and then which element it is. */
static void add_element(GSimpleAction *action, GVariant *path, void *context) {
    editor *self = context;
    const char *name = g_action_get_name(G_ACTION(action));
    const bool is_for_role = g_str_has_prefix(name, "fit-");
    if (is_for_role && self->selected.kind != EDITOR_ROLE) {
        studio_notify(self->window, "Select a role first");
    } else {
        commands_add(self, strchr(name, '-') + 1, is_for_role, g_variant_get_bytestring(path));
    }
}

static void free_tree(void *data) {
    editor_tree *tree = data;
    for (branch_kind branch = 0; branch < BRANCH_COUNT; branch++) {
        g_array_unref(tree->leaves[branch]);
    }
    g_free(tree);
}

GtkWidget *tree_new(editor *self) {
    static const char *const titles[] = {"Cast", "Stage", "Scripts", "Models", "Sounds"};
    static const GActionEntry actions[] = {{"add-role", add_element, .parameter_type = "ay"},
                                           {"add-prop", add_element, .parameter_type = "ay"},
                                           {"fit-prop", add_element, .parameter_type = "ay"},
                                           {"fit-clips", add_element, .parameter_type = "ay"},
                                           {"add-sound", add_element, .parameter_type = "ay"}};
    editor_tree *tree = self->tree = g_new0(editor_tree, 1);
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    gtk_widget_add_css_class(box, "project");
    g_object_set_data_full(G_OBJECT(box), "tree", tree, free_tree);
    for (branch_kind branch = 0; branch < BRANCH_COUNT; branch++) {
        tree->leaves[branch] = new_leaves();
        tree->lists[branch] =
            g_object_new(GTK_TYPE_LIST_BOX, "selection-mode",
                         branch >= MODELS ? GTK_SELECTION_NONE : GTK_SELECTION_SINGLE, NULL);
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

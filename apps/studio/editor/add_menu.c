#include "add_menu.h"

#include "commands.h"

enum {
    MOST_CLIPS_LISTED = 500
};

static GMenu *clips_of(const lmb_model *model) {
    GMenu *menu = g_menu_new();
    for (int i = 0; i < MIN(lmb_model_describe(model).clip_count, MOST_CLIPS_LISTED); i++) {
        const char *name = lmb_clip_describe(lmb_model_clip(model, i)).name;
        g_autoptr(GString) label = g_string_new(name);
        g_string_replace(label, "_", "__", 0); /* one alone would underline what follows */
        g_autoptr(GMenuItem) item = g_menu_item_new(label->str, NULL);
        g_menu_item_set_action_and_target(item, "add.clip", "s", name);
        g_menu_append_item(menu, item);
    }
    return menu;
}

static void make_menu(GtkMenuButton *button, void *context) {
    const editor *self = context;
    g_autoptr(GMenu) roles = g_menu_new();
    g_menu_append(roles, "_Mannequin", "win.add-mannequin");
    g_menu_append(roles, "_Role from a File…", "win.add-role");
    g_autoptr(GMenu) props = g_menu_new();
    g_menu_append(props, "_Box", "win.add-box");
    g_menu_append(props, "_Prop from a File…", "win.add-prop");
    g_autoptr(GMenu) menu = g_menu_new();
    g_menu_append_section(menu, NULL, G_MENU_MODEL(roles));
    g_menu_append_section(menu, NULL, G_MENU_MODEL(props));
    const lmb_model *model = self->selected.kind == EDITOR_ROLE
                                 ? lmb_movie_role(editor_movie(self), self->selected.index)->model
                                 : NULL;
    g_autoptr(GMenu) actions = g_menu_new();
    g_menu_append(actions, "C_lips from Files…", "win.add-clips");
    if (model && lmb_model_describe(model).clip_count > 0) {
        g_autoptr(GMenu) clips = clips_of(model);
        g_menu_append_submenu(actions, "_Clip for the Role to Play", G_MENU_MODEL(clips));
    }
    g_menu_append_section(menu, NULL, G_MENU_MODEL(actions));
    gtk_menu_button_set_menu_model(button, G_MENU_MODEL(menu));
}

static void add_clip(GSimpleAction *action G_GNUC_UNUSED, GVariant *name, void *self) {
    commands_append_clip(self, g_variant_get_string(name, NULL));
}

GtkWidget *add_menu_new(editor *self) {
    static const GActionEntry actions[] = {{"clip", add_clip, .parameter_type = "s"}};
    GtkWidget *button = g_object_new(GTK_TYPE_MENU_BUTTON, "label", "_Add", "use-underline", TRUE,
                                     "tooltip-text", "Add a Role, a Prop or a Clip", NULL);
    g_autoptr(GSimpleActionGroup) group = g_simple_action_group_new();
    g_action_map_add_action_entries(G_ACTION_MAP(group), actions, G_N_ELEMENTS(actions), self);
    gtk_widget_insert_action_group(button, "add", G_ACTION_GROUP(group));
    gtk_menu_button_set_create_popup_func(GTK_MENU_BUTTON(button), make_menu, self, NULL);
    return button;
}

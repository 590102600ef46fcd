#include "common/actions.h"

#include "common/application.h"
#include "common/widgets.h"

#define ACTIONS "studio-actions"

enum {
    FIRST_SECTION = -1,
    LAST_SECTION = 100
};

typedef struct action_set {
    GtkWindow *window;
    GArray *rows; /* of studio_action */
    void *owner;
} action_set;

static const studio_action COMMON[] = {
    {STUDIO_NEW_MOVIE, "New Movie", "<Control>n", "General", .menu_section = FIRST_SECTION},
    {STUDIO_OPEN_DIALOG, "Open…", "<Control>o", "General", .menu_section = FIRST_SECTION},
    {"win.shortcuts", "Keyboard Shortcuts", "<Control>question", "General",
     .menu_section = LAST_SECTION},
    {STUDIO_ABOUT, "About Limber Studio", .menu_section = LAST_SECTION},
    {"window.close", "Close", "<Control>w", "General", .menu_section = LAST_SECTION},
    {STUDIO_QUIT, "Quit", "<Control>q", "General", .menu_section = LAST_SECTION},
};

static const studio_action *row_at(const action_set *self, guint index) {
    return &g_array_index(self->rows, studio_action, index);
}

/* Without "win.", as the window itself knows it. */
static const char *own_name(const studio_action *row) {
    return strchr(row->name, '.') + 1;
}

static const char *group_of(const studio_action *row) {
    return row->group ? row->group : "General";
}

/* ---- Running ---- */

static void update(const action_set *self) {
    for (guint i = 0; i < self->rows->len; i++) {
        const studio_action *row = row_at(self, i);
        if (!row->run) {
            continue;
        }
        GSimpleAction *action =
            G_SIMPLE_ACTION(g_action_map_lookup_action(G_ACTION_MAP(self->window), own_name(row)));
        g_simple_action_set_enabled(action, !row->is_enabled ||
                                                row->is_enabled(self->owner, row->argument));
        if (row->is_on) {
            g_simple_action_set_state(
                action, g_variant_new_boolean(row->is_on(self->owner, row->argument)));
        }
    }
}

void studio_update_actions(GtkWindow *window) {
    update(g_object_get_data(G_OBJECT(window), ACTIONS));
}

static void activate(GAction *action, GVariant *parameter G_GNUC_UNUSED, const action_set *self) {
    g_autoptr(GtkWindow) window = g_object_ref(self->window); /* the action may close it */
    for (guint i = 0; i < self->rows->len; i++) {
        const studio_action *row = row_at(self, i);
        if (row->run && g_str_equal(own_name(row), g_action_get_name(action))) {
            row->run(self->owner, row->argument);
        }
    }
    if (gtk_window_get_application(window)) {
        update(self);
    }
}

/* ---- Keys ---- */

static bool is_for_typing(const char *key) {
    guint value = 0;
    GdkModifierType modifiers = 0;
    gtk_accelerator_parse(key, &value, &modifiers);
    return !(modifiers & (GDK_CONTROL_MASK | GDK_ALT_MASK)) &&
           (value < GDK_KEY_F1 || value > GDK_KEY_F35);
}

/* Text, or anything in a menu or a popover. */
static bool takes_plain_keys(GtkWidget *focus) {
    return focus && (GTK_IS_EDITABLE(focus) || GTK_IS_TEXT_VIEW(focus) ||
                     GTK_IS_POPOVER(gtk_widget_get_native(focus)));
}

static gboolean press_key(GtkWidget *window, GVariant *arguments G_GNUC_UNUSED, void *data) {
    const studio_action *row = data;
    if (is_for_typing(row->key) && takes_plain_keys(gtk_window_get_focus(GTK_WINDOW(window)))) {
        return FALSE;
    }
    if (row->run && !g_action_group_get_action_enabled(G_ACTION_GROUP(window), own_name(row))) {
        return FALSE;
    }
    return gtk_widget_activate_action(window, row->name, NULL);
}

/* The keys are the window's and not the application's, since each kind of window has its own. */
static void bind_keys(const action_set *self) {
    GtkEventController *keys = gtk_shortcut_controller_new();
    gtk_event_controller_set_propagation_phase(keys, GTK_PHASE_CAPTURE);
    for (guint i = 0; i < self->rows->len; i++) {
        studio_action *row = &g_array_index(self->rows, studio_action, i);
        if (row->key) {
            gtk_shortcut_controller_add_shortcut(
                GTK_SHORTCUT_CONTROLLER(keys),
                gtk_shortcut_new(gtk_shortcut_trigger_parse_string(row->key),
                                 gtk_callback_action_new(press_key, row, NULL)));
        }
    }
    gtk_widget_add_controller(GTK_WIDGET(self->window), keys);
}

/* ---- The list of shortcuts ---- */

static void show_shortcuts(const action_set *self) {
    AdwPreferencesPage *page = ADW_PREFERENCES_PAGE(adw_preferences_page_new());
    g_autoptr(GHashTable) groups = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (guint i = 0; i < self->rows->len; i++) {
        const studio_action *row = row_at(self, i);
        if (!row->key) {
            continue;
        }
        AdwPreferencesGroup *group = g_hash_table_lookup(groups, group_of(row));
        if (!group) {
            group = g_object_new(ADW_TYPE_PREFERENCES_GROUP, "title", group_of(row), NULL);
            g_hash_table_insert(groups, g_strdup(group_of(row)), group);
            adw_preferences_page_add(page, group);
        }
        GtkWidget *line = studio_row(row->title, gtk_shortcut_label_new(row->key));
        adw_action_row_set_activatable_widget(ADW_ACTION_ROW(line), NULL);
        gtk_list_box_row_set_activatable(GTK_LIST_BOX_ROW(line), FALSE);
        adw_preferences_group_add(group, line);
    }
    AdwPreferencesWindow *list =
        g_object_new(ADW_TYPE_PREFERENCES_WINDOW, "title", "Keyboard Shortcuts", "transient-for",
                     self->window, "destroy-with-parent", TRUE, "default-width", 460, NULL);
    adw_preferences_window_add(list, page);
    gtk_window_present(GTK_WINDOW(list));
}

/* ---- The menu ---- */

static GMenuModel *examples_menu(void) {
    GMenu *menu = g_menu_new();
    g_menu_append(menu, "The Mannequin", STUDIO_OPEN_MANNEQUIN);
    for (const studio_example *example = studio_examples(); example->name; example++) {
        g_autofree char *title = studio_example_title(example);
        g_autoptr(GMenuItem) item = g_menu_item_new(title, NULL);
        g_menu_item_set_action_and_target(item, STUDIO_OPEN_EXAMPLE, "s", example->name);
        g_menu_append_item(menu, item);
    }
    return G_MENU_MODEL(menu);
}

/* The section's last entry if that is the row's submenu, or else a new one. */
static GMenu *submenu_for(const studio_action *row, GMenu *section) {
    const int last = g_menu_model_get_n_items(G_MENU_MODEL(section)) - 1;
    g_autofree char *label = NULL;
    if (last >= 0 &&
        g_menu_model_get_item_attribute(G_MENU_MODEL(section), last, "label", "s", &label) &&
        g_str_equal(label, group_of(row))) {
        return G_MENU(g_menu_model_get_item_link(G_MENU_MODEL(section), last, G_MENU_LINK_SUBMENU));
    }
    GMenu *submenu = g_menu_new();
    g_menu_append_submenu(section, group_of(row), G_MENU_MODEL(submenu));
    return submenu;
}

static void add_section(const action_set *self, int number, GMenu *menu) {
    g_autoptr(GMenu) section = g_menu_new();
    for (guint i = 0; i < self->rows->len; i++) {
        const studio_action *row = row_at(self, i);
        if (row->menu_section == number) {
            g_autoptr(GMenuItem) item = g_menu_item_new(row->title, row->name);
            if (row->key) {
                g_menu_item_set_attribute(item, "accel", "s", row->key);
            }
            g_autoptr(GMenu) submenu = number == STUDIO_SUBMENU ? submenu_for(row, section) : NULL;
            g_menu_append_item(submenu ? submenu : section, item);
        }
    }
    if (number == FIRST_SECTION) {
        g_autoptr(GMenuModel) examples = examples_menu();
        g_menu_append_submenu(section, "Open an Example", examples);
    }
    if (g_menu_model_get_n_items(G_MENU_MODEL(section)) > 0) {
        g_menu_append_section(menu, NULL, G_MENU_MODEL(section));
    }
}

GtkWidget *studio_menu_button(GtkWindow *window) {
    const action_set *self = g_object_get_data(G_OBJECT(window), ACTIONS);
    g_autoptr(GMenu) menu = g_menu_new();
    add_section(self, FIRST_SECTION, menu);
    for (int number = 1; number <= LAST_SECTION; number++) {
        add_section(self, number, menu);
    }
    return g_object_new(GTK_TYPE_MENU_BUTTON, "icon-name", "open-menu-symbolic", "tooltip-text",
                        "Main Menu", "menu-model", menu, "primary", TRUE, NULL);
}

/* ---- Adding ---- */

static void free_set(void *data) {
    action_set *self = data;
    g_array_unref(self->rows);
    g_free(self);
}

void studio_add_actions(GtkWindow *window, const studio_action *table, int count, void *owner) {
    action_set *self = g_new(action_set, 1);
    *self = (action_set){window, g_array_new(FALSE, FALSE, sizeof *table), owner};
    g_array_append_vals(self->rows, COMMON, G_N_ELEMENTS(COMMON));
    g_array_append_vals(self->rows, table, (guint)count);
    g_object_set_data_full(G_OBJECT(window), ACTIONS, self, free_set);
    for (const studio_action *row = table; row < table + count; row++) {
        if (row->run) {
            g_autoptr(GSimpleAction) action =
                row->is_on ? g_simple_action_new_stateful(own_name(row), NULL,
                                                          g_variant_new_boolean(FALSE))
                           : g_simple_action_new(own_name(row), NULL);
            g_signal_connect(action, "activate", G_CALLBACK(activate), self);
            g_action_map_add_action(G_ACTION_MAP(window), G_ACTION(action));
        }
    }
    g_autoptr(GSimpleAction) shortcuts = g_simple_action_new("shortcuts", NULL);
    g_signal_connect_swapped(shortcuts, "activate", G_CALLBACK(show_shortcuts), self);
    g_action_map_add_action(G_ACTION_MAP(window), G_ACTION(shortcuts));
    bind_keys(self);
    update(self);
}

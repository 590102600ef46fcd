/* Everything that a button, a menu entry or a key can ask for. */
#include "studio.h"

#include "base/memory.h"

typedef enum action_kind {
    ALWAYS,
    WITH_DOCUMENT,
    SWITCH_OFF, /* to begin with */
    SWITCH_ON
} action_kind;

typedef struct action {
    const char *name, *title, *key;
    void (*run)(studio *self, int argument);
    int argument;
    action_kind kind;
    int menu_section; /* from 1; 0 if it has a button instead */
} action;

static void choose(studio *self, int kind) {
    studio_choose_files(self, (studio_file_job)kind);
}

static void open_mannequin(studio *self, int unused G_GNUC_UNUSED) {
    char name[] = "mannequin";
    studio_open(self, (char *[]){name, NULL});
}

static void play(studio *self, int unused G_GNUC_UNUSED) {
    viewer_toggle_playing(&self->viewer);
}

static void step(studio *self, int frames) {
    viewer_step(&self->viewer, frames);
}

static void toggle_loop(studio *self, int unused G_GNUC_UNUSED) {
    self->viewer.loops = !self->viewer.loops;
    viewer_seek(&self->viewer, viewer_seconds(&self->viewer));
}

static void toggle_shown(studio *self, int part) {
    self->viewer.show ^= (unsigned)part;
}

static void frame(studio *self, int unused G_GNUC_UNUSED) {
    viewer_frame(&self->viewer);
}

static void search(studio *self, int unused G_GNUC_UNUSED) {
    gtk_stack_set_visible_child_name(GTK_STACK(self->sidebar), "clips");
    gtk_widget_grab_focus(self->clip_search);
    gtk_editable_select_region(GTK_EDITABLE(self->clip_search), 0, -1);
}

static void quit(studio *self, int unused G_GNUC_UNUSED) {
    gtk_window_close(self->window);
}

static void show_shortcuts(studio *self, int unused);

static const action ACTIONS[] = {
    {"win.open", "Open…", "<Control>o", choose, STUDIO_OPEN, ALWAYS, 0},
    {"win.add-clips", "Add Clips…", "<Control>i", choose, STUDIO_ADD_CLIPS, WITH_DOCUMENT, 1},
    {"win.mannequin", "Open the Mannequin", NULL, open_mannequin, 0, ALWAYS, 1},
    {"win.glb", "Export as .glb…", "<Control>e", choose, STUDIO_EXPORT_GLB, WITH_DOCUMENT, 2},
    {"win.limber", "Export as .limber…", NULL, choose, STUDIO_EXPORT_LIMBER, WITH_DOCUMENT, 2},
    {"win.search", "Search Clips", "<Control>f", search, 0, WITH_DOCUMENT, 0},
    {"win.play", "Play or Pause", "space", play, 0, WITH_DOCUMENT, 0},
    {"win.previous-frame", "Previous Frame", "comma", step, -1, WITH_DOCUMENT, 0},
    {"win.next-frame", "Next Frame", "period", step, 1, WITH_DOCUMENT, 0},
    {"win.loop", "Loop", "l", toggle_loop, 0, SWITCH_ON, 0},
    {"win.frame", "Frame the Motion", "f", frame, 0, WITH_DOCUMENT, 0},
    {"win.mesh", "Mesh", "m", toggle_shown, LMB_SHOW_MESH, SWITCH_ON, 0},
    {"win.bones", "Bones", "b", toggle_shown, LMB_SHOW_BONES, SWITCH_OFF, 0},
    {"win.wireframe", "Wireframe", "w", toggle_shown, LMB_SHOW_WIREFRAME, SWITCH_OFF, 0},
    {"win.shortcuts", "Keyboard Shortcuts", "<Control>question", show_shortcuts, 0, ALWAYS, 3},
    {"win.quit", "Quit", "<Control>q", quit, 0, ALWAYS, 3},
};

/* Without "win.", as the window itself knows it. */
static const char *own_name(const action *row) {
    return strchr(row->name, '.') + 1;
}

static void show_shortcuts(studio *self, int unused G_GNUC_UNUSED) {
    GtkWidget *grid = g_object_new(GTK_TYPE_GRID, "row-spacing", 6, "column-spacing", 24, NULL);
    for (int i = 0; i < LMB_COUNT_OF(ACTIONS); i++) {
        if (ACTIONS[i].key) {
            gtk_grid_attach(GTK_GRID(grid), name_label(ACTIONS[i].title), 0, i, 1, 1);
            gtk_grid_attach(GTK_GRID(grid), gtk_shortcut_label_new(ACTIONS[i].key), 1, i, 1, 1);
        }
    }
    AdwMessageDialog *dialog =
        ADW_MESSAGE_DIALOG(adw_message_dialog_new(self->window, "Keyboard Shortcuts", NULL));
    adw_message_dialog_set_extra_child(dialog, grid);
    adw_message_dialog_add_response(dialog, "close", "Close");
    gtk_window_present(GTK_WINDOW(dialog));
}

static void activate(GAction *source, GVariant *parameter G_GNUC_UNUSED, studio *self) {
    GVariant *state = g_action_get_state(source);
    if (state) {
        g_action_change_state(source, g_variant_new_boolean(!g_variant_get_boolean(state)));
        g_variant_unref(state);
    }
    for (int i = 0; i < LMB_COUNT_OF(ACTIONS); i++) {
        if (g_str_equal(own_name(&ACTIONS[i]), g_action_get_name(source))) {
            ACTIONS[i].run(self, ACTIONS[i].argument);
        }
    }
    studio_refresh(self);
}

/* Keys without Control are for typing while there is text to type in. */
static void bind_keys(studio *self) {
    GtkWidget *focus = gtk_window_get_focus(self->window);
    const bool is_typing = focus && GTK_IS_EDITABLE(focus);
    for (int i = 0; i < LMB_COUNT_OF(ACTIONS); i++) {
        const char *key = ACTIONS[i].key;
        const char *keys[] = {key && (key[0] == '<' || !is_typing) ? key : NULL, NULL};
        gtk_application_set_accels_for_action(self->application, ACTIONS[i].name, keys);
    }
}

void studio_enable_actions(studio *self) {
    for (int i = 0; i < LMB_COUNT_OF(ACTIONS); i++) {
        GAction *one =
            g_action_map_lookup_action(G_ACTION_MAP(self->window), own_name(&ACTIONS[i]));
        g_simple_action_set_enabled(G_SIMPLE_ACTION(one),
                                    ACTIONS[i].kind == ALWAYS || self->viewer.document);
    }
}

void studio_add_actions(studio *self) {
    for (int i = 0; i < LMB_COUNT_OF(ACTIONS); i++) {
        const action *row = &ACTIONS[i];
        GVariant *state =
            row->kind >= SWITCH_OFF ? g_variant_new_boolean(row->kind == SWITCH_ON) : NULL;
        GSimpleAction *one = state ? g_simple_action_new_stateful(own_name(row), NULL, state)
                                   : g_simple_action_new(own_name(row), NULL);
        g_signal_connect(one, "activate", G_CALLBACK(activate), self);
        g_action_map_add_action(G_ACTION_MAP(self->window), G_ACTION(one));
        g_object_unref(one);
    }
    studio_enable_actions(self);
    bind_keys(self);
    g_signal_connect_swapped(self->window, "notify::focus-widget", G_CALLBACK(bind_keys), self);
}

GMenuModel *studio_menu(void) {
    GMenu *menu = g_menu_new();
    GMenu *section = NULL;
    int number = 0;
    for (int i = 0; i < LMB_COUNT_OF(ACTIONS); i++) {
        if (ACTIONS[i].menu_section > number) {
            number = ACTIONS[i].menu_section;
            section = g_menu_new();
            g_menu_append_section(menu, NULL, G_MENU_MODEL(section));
            g_object_unref(section); /* the menu keeps it */
        }
        if (ACTIONS[i].menu_section > 0) {
            g_menu_append(section, ACTIONS[i].title, ACTIONS[i].name);
        }
    }
    return G_MENU_MODEL(menu);
}

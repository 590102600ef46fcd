#include "layout.h"

#include "actions.h"
#include "add_menu.h"
#include "clips.h"
#include "closing.h"
#include "commands.h"
#include "common/actions.h"
#include "common/application.h"
#include "common/choose.h"
#include "disk.h"
#include "folder.h"
#include "mesh_list.h"
#include "properties.h"
#include "tabs.h"
#include "timeline.h"
#include "toolbar.h"
#include "tree.h"
#include "viewport.h"

enum {
    WIDTH = 1280,
    HEIGHT = 800,
    TREE_WIDTH = 220,
    DETAIL_WIDTH = 380,
    TIMELINE_HEIGHT = 290
};

static const char STYLE[] =
    "textview.script { font-size: 0.9em; }"
    "box.mistake { background: alpha(@error_bg_color, 0.3); padding: 3px 3px 3px 12px; }"
    "box.hint { min-height: 28px; padding: 0 6px 0 12px; }"
    "box.hint button { min-height: 22px; padding: 0 9px; }"
    "box.project expander-widget > box > title { margin: 9px 6px 0; font-weight: bold; }"
    "box.project list { padding: 3px 0; }"
    "box.project list > row { min-height: 28px; }"
    "box.project row button, list.clips row button { min-height: 24px; min-width: 24px; padding: "
    "0; }"
    "popover.completion, GtkSourceAssistant, GtkSourceAssistant > contents { box-shadow: none; "
    "border-radius: 0; }"
    "list.clips > row { min-height: 28px; }"
    "box.tight { padding: 3px 6px; }"
    "box.tight button { min-height: 26px; padding-top: 2px; padding-bottom: 2px; }"
    "box.tight button.text-button { padding-left: 10px; padding-right: 10px; }"
    "stackswitcher.tight > button { min-width: 0; }"
    "grid.properties entry, grid.properties button { min-height: 26px; }"
    "grid.properties button { min-width: 26px; padding: 0; }"
    "grid.properties entry placeholder { font-style: italic; }";

/* ---- Keeping up to date ---- */

static char *marked_title(const editor_script *script) {
    g_autofree char *title = script_title(script);
    return g_strconcat(script_is_changed(script) || script->has_lost_file ? "• " : "", title, NULL);
}

static char *place_of(const editor_script *script) {
    if (script->home == EDITOR_UNTITLED) {
        return g_strdup("Not saved yet");
    }
    g_autofree char *folder = g_path_get_dirname(script->path);
    g_autofree char *home = g_strconcat(g_get_home_dir(), "/", NULL);
    const bool is_at_home = g_str_has_prefix(script->path, home);
    g_autofree char *shown = g_filename_display_name(folder + (is_at_home ? strlen(home) - 1 : 0));
    return g_strconcat(script->home == EDITOR_ON_DISK ? "" : "To be saved in ",
                       is_at_home ? "~" : "", shown, NULL);
}

static void show_titles(const editor *self) {
    for (guint i = 0; i < self->scripts->len; i++) {
        const editor_script *script = self->scripts->pdata[i];
        g_autofree char *title = marked_title(script);
        g_autofree char *tip = g_markup_escape_text(title, -1);
        if (script->page) {
            g_object_set(script->page, "title", title, "tooltip", tip, "needs-attention",
                         gtk_info_bar_get_revealed(GTK_INFO_BAR(script->outside_bar)), NULL);
        }
    }
    g_autofree char *title = marked_title(window_front_script(self));
    g_autofree char *place = place_of(window_front_script(self));
    g_object_set(self->title, "title", title, "subtitle", place, NULL);
    gtk_window_set_title(self->window, title);
}

static void show_state(editor *self) {
    show_titles(self);
    gtk_widget_set_visible(self->sidebar, self->has_sidebar);
    studio_update_actions(self->window);
    toolbar_refresh(self);
    tree_refresh(self);
    clips_refresh(self);
    properties_refresh(self);
    timeline_refresh(self);
    studio_picture_redraw_over(self->picture);
}

static void show_time(editor *self) {
    timeline_follow_time(self);
    mesh_list_refresh(self);
}

/* Not every file system tells of changes, so coming back to the window looks for them too. */
static void look_at_disk(editor *self) {
    if (!self->is_closed && gtk_window_is_active(self->window)) {
        for (guint i = 0; i < self->scripts->len; i++) {
            disk_check(self->scripts->pdata[i]);
        }
        folder_read(self);
    }
}

/* Copy and Paste are the text's while it has the focus. */
static void follow_focus(editor *self) {
    if (!self->is_closed) {
        studio_update_actions(self->window);
    }
}

static void take_drop(void *context, const char *const *paths) {
    editor *self = context;
    for (; *paths; paths++) {
        if (lmb_is_movie_path(*paths)) {
            studio_open_files(self->window, (const char *[]){*paths, NULL});
        } else if (editor_is_sound_path(*paths)) {
            commands_add(self, "sound", false, *paths);
        } else {
            commands_ask_to_add(self, *paths);
        }
    }
}

/* ---- The widgets ---- */

static GtkWidget *header_bar(editor *self) {
    self->title = adw_window_title_new("", "");
    self->spinner = gtk_spinner_new();
    self->warnings = studio_warnings_new();
    AdwHeaderBar *bar = g_object_new(ADW_TYPE_HEADER_BAR, "title-widget", self->title, NULL);
    adw_header_bar_pack_start(bar,
                              studio_toggle("sidebar-show-symbolic", "Side Tree", "win.sidebar"));
    adw_header_bar_pack_start(bar, add_menu_new(self));
    adw_header_bar_pack_start(bar, studio_button("edit-undo-symbolic", "Undo", "win.undo"));
    adw_header_bar_pack_start(bar, studio_button("edit-redo-symbolic", "Redo", "win.redo"));
    adw_header_bar_pack_start(bar, self->spinner);
    adw_header_bar_pack_end(bar, studio_menu_button(self->window));
    adw_header_bar_pack_end(
        bar, g_object_new(GTK_TYPE_BUTTON, "label", "Save", "action-name", "win.save", NULL));
    adw_header_bar_pack_end(bar, self->warnings);
    return GTK_WIDGET(bar);
}

/* When the window grows, the picture takes the room. */
static GtkWidget *panes(GtkOrientation way, GtkWidget *start, GtkWidget *end, bool start_grows,
                        int position) {
    return g_object_new(GTK_TYPE_PANED, "orientation", way, "start-child", start, "end-child", end,
                        "resize-start-child", start_grows, "resize-end-child", !start_grows,
                        "shrink-start-child", FALSE, "shrink-end-child", FALSE, "position",
                        position, NULL);
}

/* A stack under the buttons that choose its page. */
static GtkWidget *pages(GtkStack **stack) {
    *stack = g_object_new(GTK_TYPE_STACK, "vexpand", TRUE, NULL);
    GtkWidget *switcher =
        g_object_new(GTK_TYPE_STACK_SWITCHER, "stack", *stack, "hexpand", TRUE, NULL);
    gtk_widget_add_css_class(switcher, "tight");
    GtkWidget *bar = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);
    gtk_widget_set_css_classes(bar, (const char *[]){"toolbar", "tight", NULL});
    studio_append(bar, switcher);
    GtkWidget *box =
        g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "hexpand", FALSE, NULL);
    studio_append(box, bar);
    studio_append(box, GTK_WIDGET(*stack));
    return box;
}

static GtkWidget *content(editor *self) {
    GtkWidget *details = pages(&self->detail_pages);
    gtk_stack_add_titled(self->detail_pages, properties_new(self), "properties", "Properties");
    gtk_stack_add_titled(self->detail_pages, tabs_new(self), "scripts", "Script");
    self->sidebar = pages(&self->side_pages);
    gtk_stack_add_titled(self->side_pages, tree_new(self), "project", "Project");
    gtk_stack_add_titled(self->side_pages, clips_new(self), "clips", "Clips");
    GtkWidget *work =
        panes(GTK_ORIENTATION_HORIZONTAL, studio_toast_area(self->window, viewport_new(self)),
              details, true, WIDTH - TREE_WIDTH - DETAIL_WIDTH);
    GtkWidget *rest = panes(GTK_ORIENTATION_VERTICAL, work, timeline_new(self), true,
                            HEIGHT - 47 - TIMELINE_HEIGHT);
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    studio_append(box, header_bar(self));
    studio_append(box, panes(GTK_ORIENTATION_HORIZONTAL, self->sidebar, rest, false, TREE_WIDTH));
    studio_accept_drops(box, take_drop, self);
    return box;
}

static void prepare_once(void) {
    static bool is_prepared;
    if (!is_prepared) {
        is_prepared = true;
        gtk_source_init();
        studio_add_style(STYLE);
    }
}

editor *layout_new_window(GtkApplication *application, const char *folder, editor_cache *cache) {
    prepare_once();
    editor *self = g_new(editor, 1);
    *self = (editor){.window = GTK_WINDOW(adw_application_window_new(application)),
                     .folder = g_strdup(folder),
                     .scripts = g_ptr_array_new(),
                     .cache = cache ? editor_cache_hold(cache) : editor_cache_new(),
                     .drawn_models = g_hash_table_new(NULL, NULL),
                     .selected_handle = -1,
                     .has_sidebar = true,
                     .on_change = show_state,
                     .on_time_change = show_time};
    window_attach(self);
    gtk_window_set_default_size(self->window, WIDTH, HEIGHT);
    actions_add(self);
    adw_application_window_set_content(ADW_APPLICATION_WINDOW(self->window), content(self));
    closing_connect(self);
    g_signal_connect_swapped(self->window, "notify::is-active", G_CALLBACK(look_at_disk), self);
    g_signal_connect_swapped(self->window, "notify::focus-widget", G_CALLBACK(follow_focus), self);
    folder_read(self);
    return self;
}

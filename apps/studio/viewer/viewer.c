/* Puts the character window's parts together, and keeps them up to date. */
#include "viewer/viewer.h"

#include "common/actions.h"
#include "common/application.h"
#include "common/choose.h"
#include "common/messages.h"
#include "viewer/actions.h"
#include "viewer/clip_page.h"
#include "viewer/display_page.h"
#include "viewer/graph_page.h"
#include "viewer/joint_page.h"
#include "viewer/load.h"
#include "viewer/morph_page.h"
#include "viewer/stage.h"
#include "viewer/timeline.h"
#include "viewer/welcome.h"

#define VIEWER "viewer-window"

enum {
    SIDEBAR_WIDTH = 300
};

static const char STYLE[] =
    ".character stackswitcher > button.text-button { min-width: 0; padding: 5px 2px; }"
    ".character treeview.view:not(:selected) { background: none; }"
    ".character treeview.view.expander { min-width: 10px; min-height: 10px; }"
    ".character .display row > box.header { min-height: 42px; }"
    ".character .timeline { border-spacing: 0; }"
    ".character .graph flowboxchild { padding: 0; }"
    ".character .graph flowboxchild button { min-height: 20px; padding: 3px 8px; }"
    ".character .graph entry { min-height: 26px; padding: 0 4px; }"
    ".character .graph .state { font-weight: normal; transition: none; }"
    ".character .graph .current { background: @accent_bg_color; color: @accent_fg_color; }"
    ".character .graph .fading { background: alpha(@accent_bg_color, 0.4); }"
    ".character .rate { color: alpha(white, 0.55); }"
    ".character .heat-ramp { min-width: 120px; min-height: 8px; border-radius: 4px; background:"
    " linear-gradient(to right, #273070, #27dddd 25%, #27dd27, #dddd27, #dd2727); }";

/* ---- Keeping up to date ---- */

static void show_title(const viewer_window *self) {
    g_autofree char *file = g_filename_display_basename(self->state.document->request.paths[0]);
    const char *clip =
        self->state.settings.shows_bind_pose ? "Bind Pose" : viewer_subject(&self->state);
    g_autofree char *both = g_strjoin(": ", file, clip, NULL);
    if (g_strcmp0(both, gtk_window_get_title(self->window)) != 0) {
        g_object_set(self->title, "title", file, "subtitle", clip ? clip : "", NULL);
        gtk_window_set_title(self->window, both);
    }
}

static void show_state(viewer_window *self) {
    viewer_stage_refresh(self);
    viewer_timeline_refresh(self);
    viewer_joints_refresh(self);
    viewer_morphs_refresh(self);
    viewer_graph_page_refresh(self);
    show_title(self);
    studio_update_actions(self->window);
}

/* ---- Building ---- */

/* These buttons are for a character, and would only clutter the welcome page. */
static GtkWidget *shown_if_enabled(GtkWidget *button) {
    g_object_bind_property(button, "sensitive", button, "visible", G_BINDING_SYNC_CREATE);
    return button;
}

static GtkWidget *header_bar(viewer_window *self) {
    self->title = adw_window_title_new(g_get_application_name(), "");
    self->spinner = gtk_spinner_new();
    self->warnings = studio_warnings_new();
    AdwHeaderBar *bar = g_object_new(ADW_TYPE_HEADER_BAR, "title-widget", self->title, NULL);
    adw_header_bar_pack_start(
        bar, shown_if_enabled(studio_toggle("sidebar-show-symbolic", "Sidebar", "win.sidebar")));
    adw_header_bar_pack_start(bar,
                              studio_button("document-open-symbolic", "Open…", STUDIO_OPEN_DIALOG));
    adw_header_bar_pack_start(bar, self->spinner);
    adw_header_bar_pack_end(bar, studio_menu_button(self->window));
    adw_header_bar_pack_end(bar, shown_if_enabled(studio_button("zoom-fit-best-symbolic",
                                                                "Frame the Motion", "win.frame")));
    adw_header_bar_pack_end(bar, self->warnings);
    return GTK_WIDGET(bar);
}

/* The clamp asks for no more than the sidebar's width, however long the names in it are. */
static GtkWidget *sidebar(viewer_window *self) {
    self->sidebar = g_object_new(GTK_TYPE_STACK, "vexpand", TRUE, NULL);
    GtkStack *stack = GTK_STACK(self->sidebar);
    gtk_stack_add_titled(stack, viewer_clips_new(self), "clips", "Clips");
    gtk_stack_add_titled(stack, viewer_joints_new(self), "joints", "Joints");
    gtk_stack_add_titled(stack, viewer_display_new(self), "display", "Display");
    gtk_stack_add_titled(stack, viewer_morphs_new(self), "morphs", "Morphs");
    gtk_stack_add_titled(stack, viewer_graph_page_new(self), "graph", "Graph");
    g_signal_connect_swapped(stack, "notify::visible-child", G_CALLBACK(viewer_refresh), self);
    GtkWidget *side = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    studio_append(side,
                  studio_padded(g_object_new(GTK_TYPE_STACK_SWITCHER, "stack", stack, NULL), 6));
    studio_append(side, self->sidebar);
    GtkWidget *clamp = g_object_new(ADW_TYPE_CLAMP, "child", side, "maximum-size", SIDEBAR_WIDTH,
                                    "tightening-threshold", SIDEBAR_WIDTH, "width-request",
                                    SIDEBAR_WIDTH, "hexpand", FALSE, NULL);
    gtk_widget_add_css_class(clamp, "background");
    return clamp;
}

static GtkWidget *character_page(viewer_window *self) {
    GtkWidget *stage = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    studio_append(stage, studio_toast_area(self->window, viewer_stage_new(self)));
    studio_append(stage, viewer_timeline_new(self));
    self->flap = g_object_new(ADW_TYPE_FLAP, "content", stage, "flap", sidebar(self),
                              "swipe-to-open", FALSE, "swipe-to-close", FALSE, NULL);
    g_signal_connect_swapped(self->flap, "notify::reveal-flap", G_CALLBACK(viewer_refresh), self);
    return self->flap;
}

static GtkWidget *loading_page(void) {
    return g_object_new(GTK_TYPE_SPINNER, "width-request", 32, "height-request", 32, "halign",
                        GTK_ALIGN_CENTER, "valign", GTK_ALIGN_CENTER, NULL);
}

static void add_style(void) {
    static bool is_added;
    if (!is_added) {
        is_added = true;
        studio_add_style(STYLE);
    }
}

static void notice_closing(viewer_window *self) {
    self->is_closed = true;
    studio_watch_free(self->watch);
    self->watch = NULL;
}

static void free_window(void *data) {
    viewer_window *self = data;
    viewer_state_close(&self->state);
    viewer_request_clear(&self->loading);
    viewer_request_clear(&self->watched);
    g_free(self->export_folder);
    g_free(self->joint_rows);
    g_ptr_array_unref(self->graph_states);
    g_free(self);
}

static viewer_window *new_window(GtkApplication *application) {
    add_style();
    viewer_window *self = g_new0(viewer_window, 1);
    self->state.settings = VIEWER_DEFAULTS;
    self->on_change = show_state;
    self->window =
        g_object_new(ADW_TYPE_APPLICATION_WINDOW, "application", application, "title",
                     g_get_application_name(), "default-width", 1080, "default-height", 700, NULL);
    gtk_widget_add_css_class(GTK_WIDGET(self->window), "character");
    g_object_set_data_full(G_OBJECT(self->window), VIEWER, self, free_window);
    g_signal_connect_swapped(self->window, "unrealize", G_CALLBACK(notice_closing), self);
    viewer_add_actions(self);

    self->pages = g_object_new(GTK_TYPE_STACK, "vexpand", TRUE, "hhomogeneous", FALSE,
                               "vhomogeneous", FALSE, NULL);
    gtk_stack_add_named(GTK_STACK(self->pages), viewer_welcome_new(), "welcome");
    gtk_stack_add_named(GTK_STACK(self->pages), loading_page(), "loading");
    gtk_stack_add_named(GTK_STACK(self->pages), character_page(self), "character");
    studio_accept_drops(self->pages, viewer_add_files, self);

    GtkWidget *content = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    studio_append(content, header_bar(self));
    studio_append(content, self->pages);
    adw_application_window_set_content(ADW_APPLICATION_WINDOW(self->window), content);
    return self;
}

/* ---- For the application ---- */

static viewer_window *viewer_of(GtkWindow *window) {
    return window ? g_object_get_data(G_OBJECT(window), VIEWER) : NULL;
}

void viewer_open(GtkApplication *application, const viewer_request *request) {
    viewer_window *self = viewer_of(gtk_application_get_active_window(application));
    self = self ? self : new_window(application);
    if (request) {
        viewer_load(self, request);
    }
    gtk_window_present(self->window);
}

bool viewer_owns(GtkWindow *window) {
    return viewer_of(window) != NULL;
}

bool viewer_is_welcome(GtkWindow *window) {
    const viewer_window *self = viewer_of(window);
    return self && !self->state.document && !self->loading.paths;
}

const char *viewer_path(GtkWindow *window) {
    const viewer_window *self = viewer_of(window);
    return self && self->state.document ? self->state.document->request.paths[0] : NULL;
}

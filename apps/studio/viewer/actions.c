#include "viewer/actions.h"

#include "common/actions.h"
#include "common/choose.h"
#include "viewer/clip_page.h"
#include "viewer/export.h"
#include "viewer/load.h"

#define UNUSED int unused G_GNUC_UNUSED

static viewer_state *state_of(void *window) {
    return &((viewer_window *)window)->state;
}

/* ---- When they apply ---- */

static bool is_open(void *self, UNUSED) {
    return state_of(self)->document != NULL;
}

static bool has_clips(void *self, UNUSED) {
    return is_open(self, 0) && state_of(self)->document->info.clip_count > 0;
}

static bool plays_clip(void *self, UNUSED) {
    return has_clips(self, 0) && !state_of(self)->plays_graph;
}

static bool has_graph(void *self, UNUSED) {
    return is_open(self, 0) && state_of(self)->graph_run;
}

static bool has_mesh(void *self, UNUSED) {
    return is_open(self, 0) && state_of(self)->document->info.index_count > 0;
}

static bool has_morphs(void *self, UNUSED) {
    return is_open(self, 0) && state_of(self)->document->info.morph_count > 0;
}

/* A crowd is drawn from baked meshes alone. */
static bool is_alone(void *self, UNUSED) {
    return is_open(self, 0) && !state_of(self)->crowd_preview;
}

static bool can_show(void *self, int part) {
    return has_mesh(self, 0) && (is_alone(self, 0) || part == LMB_SHOW_WIREFRAME);
}

static bool has_pick(void *self, UNUSED) {
    return is_open(self, 0) && state_of(self)->joint >= 0;
}

/* ---- Files ---- */

static void add_clips(void *data, UNUSED) {
    viewer_window *self = data;
    studio_choose_files(self->window,
                        &(studio_choice){.kind = STUDIO_CHOOSE_MANY,
                                         .title = "Add Clips",
                                         .beside = self->state.document->request.paths[0],
                                         .chosen = viewer_add_files,
                                         .context = self});
}

static void open_graph(void *data, UNUSED) {
    viewer_window *self = data;
    studio_choose_files(self->window,
                        &(studio_choice){.kind = STUDIO_CHOOSE_ONE,
                                         .title = "Open a Graph",
                                         .beside = self->state.document->request.paths[0],
                                         .filter_name = "Animation Graphs",
                                         .extensions = "json",
                                         .chosen = viewer_add_files,
                                         .context = self});
}

static void reload(void *self, UNUSED) {
    viewer_load(self, &state_of(self)->document->request);
}

static void export(void *self, int kind) {
    viewer_export(self, (viewer_export_kind)kind);
}

/* ---- Playing ---- */

static void play(void *self, UNUSED) {
    viewer_toggle_playing(state_of(self));
    viewer_refresh(self);
}

static void step(void *self, int frames) {
    viewer_step(state_of(self), frames);
    viewer_refresh(self);
}

static void rewind_to_start(void *self, UNUSED) {
    viewer_rewind(state_of(self));
    viewer_refresh(self);
}

static void skip(void *self, int clips) {
    const int count = state_of(self)->document->info.clip_count;
    viewer_clips_play(self, (state_of(self)->clip + clips + count) % count);
}

static bool loops(void *self, UNUSED) {
    return state_of(self)->settings.loops;
}

static void toggle_loop(void *self, UNUSED) {
    viewer_set_loops(state_of(self), !loops(self, 0));
    viewer_refresh(self);
}

static void search(void *data, UNUSED) {
    viewer_window *self = data;
    const bool in_joints = gtk_widget_get_mapped(self->joint_search);
    GtkWidget *field = in_joints ? self->joint_search : self->clip_search;
    viewer_show_page(self, in_joints ? "joints" : "clips");
    gtk_widget_grab_focus(field);
    gtk_editable_select_region(GTK_EDITABLE(field), 0, -1);
}

/* ---- Looking ---- */

static void frame(void *self, UNUSED) {
    viewer_frame(state_of(self));
    viewer_refresh(self);
}

static void zoom(void *self, int steps_out) {
    studio_orbit_zoom(&state_of(self)->orbit, (float)steps_out);
    viewer_refresh(self);
}

static bool follows(void *self, UNUSED) {
    return state_of(self)->settings.follows;
}

static void toggle_follow(void *self, UNUSED) {
    viewer_set_follows(state_of(self), !follows(self, 0));
    viewer_refresh(self);
}

static bool shows(void *self, int part) {
    const bool is_bare = is_open(self, 0) && !has_mesh(self, 0);
    return (is_bare ? LMB_SHOW_BONES : state_of(self)->settings.show) & (unsigned)part;
}

static void toggle_shown(void *self, int part) {
    state_of(self)->settings.show ^= (unsigned)part;
    viewer_refresh(self);
}

static bool shows_bind_pose(void *self, UNUSED) {
    return state_of(self)->settings.shows_bind_pose;
}

static void toggle_bind_pose(void *self, UNUSED) {
    state_of(self)->settings.shows_bind_pose = !shows_bind_pose(self, 0);
    viewer_refresh(self);
}

static void unpick(void *self, UNUSED) {
    state_of(self)->joint = -1;
    viewer_refresh(self);
}

static bool shows_sidebar(void *data, UNUSED) {
    const viewer_window *self = data;
    return is_open(data, 0) && adw_flap_get_reveal_flap(ADW_FLAP(self->flap));
}

static void toggle_sidebar(void *data, UNUSED) {
    const viewer_window *self = data;
    adw_flap_set_reveal_flap(ADW_FLAP(self->flap), !shows_sidebar(data, 0));
}

static void show_page(void *self, int page) {
    viewer_show_page(self, (const char *[]){"clips", "joints", "display", "morphs", "graph"}[page]);
}

/* clang-format off */
static const studio_action ACTIONS[] = {
    {"win.add-clips", "Add Clips…", "<Control>i", "Files", 1, add_clips, 0, is_open, NULL},
    {"win.open-graph", "Open a Graph…", NULL, NULL, 1, open_graph, 0, has_clips, NULL},
    {"win.reload", "Reload", "<Control>r", "Files", 1, reload, 0, is_open, NULL},
    {"win.still", "Export a Still…", "<Control>p", "Files", 2, export, VIEWER_EXPORT_STILL, is_open, NULL},
    {"win.film", "Export a Film…", "<Control>e", "Files", 2, export, VIEWER_EXPORT_FILM, plays_clip, NULL},
    {"win.glb", "Export as .glb…", "<Control>g", "Files", 2, export, VIEWER_EXPORT_GLB, is_open, NULL},
    {"win.limber", "Export as .limber…", NULL, NULL, 2, export, VIEWER_EXPORT_LIMBER, is_open, NULL},

    {"win.play", "Play or Pause", "space", "Playing", STUDIO_SUBMENU, play, 0, has_clips, NULL},
    {"win.previous-frame", "Previous Frame", "comma", "Playing", STUDIO_SUBMENU, step, -1, plays_clip, NULL},
    {"win.next-frame", "Next Frame", "period", "Playing", STUDIO_SUBMENU, step, 1, has_clips, NULL},
    {"win.rewind", "First Frame", "Home", "Playing", STUDIO_SUBMENU, rewind_to_start, 0, has_clips, NULL},
    {"win.previous-clip", "Previous Clip", "Page_Up", "Playing", STUDIO_SUBMENU, skip, -1, has_clips, NULL},
    {"win.next-clip", "Next Clip", "Page_Down", "Playing", STUDIO_SUBMENU, skip, 1, has_clips, NULL},
    {"win.loop", "Loop", "l", "Playing", STUDIO_SUBMENU, toggle_loop, 0, plays_clip, loops},

    {"win.frame", "Frame the Motion", "f", "Camera", STUDIO_SUBMENU, frame, 0, is_open, NULL},
    {"win.follow", "Follow the Figure", "c", "Camera", STUDIO_SUBMENU, toggle_follow, 0, is_alone, follows},
    {"win.zoom-in", "Zoom In", "plus", "Camera", STUDIO_SUBMENU, zoom, -2, is_open, NULL},
    {"win.zoom-out", "Zoom Out", "minus", "Camera", STUDIO_SUBMENU, zoom, 2, is_open, NULL},

    {"win.mesh", "Mesh", "m", "Display", 0, toggle_shown, LMB_SHOW_MESH, can_show, shows},
    {"win.bones", "Bones", "b", "Display", 0, toggle_shown, LMB_SHOW_BONES, can_show, shows},
    {"win.wireframe", "Wireframe", "w", "Display", 0, toggle_shown, LMB_SHOW_WIREFRAME, can_show, shows},
    {"win.normals", "Normals", "n", "Display", 0, toggle_shown, LMB_SHOW_NORMALS, can_show, shows},
    {"win.bind-pose", "Bind Pose", "t", "Display", 0, toggle_bind_pose, 0, is_alone, shows_bind_pose},
    {"win.unpick", "Stop Showing the Joint", "Escape", "Display", 0, unpick, 0, has_pick, NULL},

    {"win.sidebar", "Show or Hide", "F9", "Sidebar", 0, toggle_sidebar, 0, is_open, shows_sidebar},
    {"win.clips", "Clips", "<Alt>1", "Sidebar", 0, show_page, 0, is_open, NULL},
    {"win.joints", "Joints", "<Alt>2", "Sidebar", 0, show_page, 1, is_open, NULL},
    {"win.display", "Display", "<Alt>3", "Sidebar", 0, show_page, 2, is_open, NULL},
    {"win.morphs", "Morphs", "<Alt>4", "Sidebar", 0, show_page, 3, has_morphs, NULL},
    {"win.graph", "Graph", "<Alt>5", "Sidebar", 0, show_page, 4, has_graph, NULL},
    {"win.search", "Search", "<Control>f", "Sidebar", 0, search, 0, is_open, NULL},
};
/* clang-format on */

void viewer_add_actions(viewer_window *self) {
    studio_add_actions(self->window, ACTIONS, G_N_ELEMENTS(ACTIONS), self);
}

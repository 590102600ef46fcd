#include "actions.h"

#include "commands.h"
#include "common/actions.h"
#include "disk.h"
#include "export.h"
#include "folder.h"
#include "loading.h"
#include "logic/lanes.h"
#include "stage.h"

/* ---- When ---- */

static bool has_movie(void *owner, int argument G_GNUC_UNUSED) {
    return editor_movie(owner) != NULL;
}

static bool has_mistake(void *owner, int argument G_GNUC_UNUSED) {
    return ((editor *)owner)->has_mistake;
}

static bool is_sound(void *owner, int argument) {
    return has_movie(owner, argument) && !has_mistake(owner, argument);
}

/* What is added waits for the first take. */
static bool can_add(void *owner, int argument) {
    return !has_mistake(owner, argument);
}

static bool has_selection(void *owner, int argument) {
    return is_sound(owner, argument) && ((editor *)owner)->selected.kind != EDITOR_NOBODY;
}

static bool has_role(void *owner, int argument) {
    return is_sound(owner, argument) && ((editor *)owner)->selected.kind == EDITOR_ROLE;
}

static bool can_delete(void *owner, int argument) {
    const editor *self = owner;
    if (self->selected_block.is_made) {
        return is_sound(owner, argument);
    }
    return has_selection(owner, argument) &&
           (self->tool == EDITOR_SELECT_TOOL || self->selected_handle > 0);
}

static bool can_go_back(void *owner, int is_redo) {
    const editor_script *front = window_front_script(owner);
    return front && !((editor *)owner)->drag.base &&
           (is_redo ? gtk_text_buffer_get_can_redo : gtk_text_buffer_get_can_undo)(front->buffer);
}

/* ---- Scripts ---- */

static void save(void *owner, int asks_where) {
    stage_end_drag(owner);
    (asks_where ? disk_save_as : disk_save)(window_front_script(owner), NULL);
}

static void go_back(void *owner, int is_redo) {
    const editor_script *front = window_front_script(owner);
    (is_redo ? gtk_text_buffer_redo : gtk_text_buffer_undo)(front->buffer);
    gtk_text_view_scroll_mark_onscreen(front->view, gtk_text_buffer_get_insert(front->buffer));
}

static void reload(void *owner, int argument G_GNUC_UNUSED) {
    loading_start_afresh(owner);
    folder_read(owner);
}

static void go_to_mark(editor_script *script) {
    if (script_reveal_mark(script)) {
        adw_tab_view_set_selected_page(script->owner->tabs, script->page);
        gtk_widget_grab_focus(GTK_WIDGET(script->view));
    }
}

/* A route's own line says more than the role's that names it, so it comes last and wins. */
static void find_mistake(void *owner, int argument G_GNUC_UNUSED) {
    const editor *self = owner;
    go_to_mark(self->movie_script);
    for (guint i = 0; i < self->scripts->len; i++) {
        if (self->scripts->pdata[i] != self->movie_script) {
            go_to_mark(self->scripts->pdata[i]);
        }
    }
}

static void switch_focus(void *owner, int argument G_GNUC_UNUSED) {
    const editor *self = owner;
    GtkWidget *text = GTK_WIDGET(window_front_script(self)->view);
    gtk_widget_grab_focus(gtk_widget_is_focus(text) ? studio_picture_widget(self->picture) : text);
}

static void export(void *owner, int is_still) {
    export_ask(owner, is_still);
}

/* ---- The cast ---- */

static void add_built_in(void *owner, int kind) {
    commands_add(owner, (editor_member_kind)kind, kind == EDITOR_ROLE ? "mannequin" : "box");
}

static void add_from_file(void *owner, int kind) {
    commands_add_from_file(owner, (editor_member_kind)kind);
}

static void add_clip_files(void *owner, int argument G_GNUC_UNUSED) {
    commands_add_clip_files(owner);
}

static void rename_selected(void *owner, int argument G_GNUC_UNUSED) {
    commands_rename(owner);
}

static void delete_selected(void *owner, int argument G_GNUC_UNUSED) {
    commands_delete(owner);
}

static void inline_route(void *owner, int argument G_GNUC_UNUSED) {
    commands_inline_route(owner);
}

static void set_tool(void *owner, int tool) {
    stage_set_tool(owner, (editor_tool)tool);
}

static bool has_tool(void *owner, int tool) {
    return ((editor *)owner)->tool == (editor_tool)tool;
}

static void escape(void *owner, int argument G_GNUC_UNUSED) {
    if (has_tool(owner, EDITOR_ROUTE_TOOL)) {
        stage_set_tool(owner, EDITOR_SELECT_TOOL);
    } else {
        stage_select(owner, (editor_member){0});
    }
}

/* ---- Switches, by where they are in the editor ---- */

#define SWITCH(field) flip, offsetof(editor, field), .is_on = is_on

static bool is_on(void *owner, int offset) {
    return G_STRUCT_MEMBER(bool, owner, offset);
}

static void flip(void *owner, int offset) {
    G_STRUCT_MEMBER(bool, owner, offset) = !is_on(owner, offset);
    window_refresh(owner);
}

/* ---- Watching ---- */

static void play(void *owner, int argument G_GNUC_UNUSED) {
    stage_play(owner, !((editor *)owner)->is_playing);
    window_refresh(owner);
}

static void step(void *owner, int frames) {
    editor *self = owner;
    stage_play(self, false);
    stage_seek(self, editor_step_frames(editor_movie(self), self->seconds, frames));
}

static void seek(void *owner, int seconds) {
    stage_seek(owner, seconds);
}

static void frame(void *owner, int argument G_GNUC_UNUSED) {
    stage_frame(owner);
}

static bool has_movie_camera(void *owner, int argument G_GNUC_UNUSED) {
    return !((editor *)owner)->has_free_camera;
}

/* The free camera is where it was left, if it has been used. */
static void switch_camera(void *owner, int argument G_GNUC_UNUSED) {
    editor *self = owner;
    if (self->has_free_camera || self->orbit.distance > 0) {
        self->has_free_camera = !self->has_free_camera;
    } else {
        stage_free_camera(self);
    }
    studio_picture_redraw(self->picture);
    window_refresh(self);
}

static const studio_action ACTIONS[] = {
    {"win.save", "Save", "<Control>s", "Scripts", 1, .run = save},
    {"win.save-as", "Save As…", "<Control><Shift>s", "Scripts", 1, save, .argument = true},
    {"win.reload", "Reload Models", "<Control>r", "Scripts", 1, .run = reload},
    {"win.export-film", "Export the Film…", "<Control>e", "Scripts", 2, export,
     .is_enabled = is_sound},
    {"win.export-still", "Export a Still…", "<Control>p", "Scripts", 2, export, true,
     .is_enabled = is_sound},
    {"win.undo", "Undo", "<Control>z", "Scripts", 0, go_back, .is_enabled = can_go_back},
    {"win.redo", "Redo", "<Control><Shift>z", "Scripts", 0, go_back, true,
     .is_enabled = can_go_back},
    {"win.find-mistake", "Go to the Mistake", "F8", "Scripts", 0, find_mistake,
     .is_enabled = has_mistake},
    {"win.switch-focus", "Between Script and Picture", "F6", "Scripts", .run = switch_focus},
    {"win.sidebar", "Side Tree", "F9", "General", 0, SWITCH(has_sidebar)},

    {"win.add-mannequin", "Add a Mannequin", "<Control>m", "Editing", 0, add_built_in, EDITOR_ROLE,
     .is_enabled = can_add},
    {"win.add-role", "Add a Role from a File", "<Control><Shift>m", "Editing", 0, add_from_file,
     EDITOR_ROLE, .is_enabled = can_add},
    {"win.add-box", "Add a Box", "<Control>b", "Editing", 0, add_built_in, EDITOR_PROP,
     .is_enabled = can_add},
    {"win.add-prop", "Add a Prop from a File", "<Control><Shift>b", "Editing", 0, add_from_file,
     EDITOR_PROP, .is_enabled = can_add},
    {"win.add-clips", "Add Clips from Files to the Role", "<Control>i", "Editing", 0,
     add_clip_files, .is_enabled = has_role},
    {"win.rename", "Rename", "F2", "Editing", 0, rename_selected, .is_enabled = has_selection},
    {"win.delete", "Delete", "Delete", "Editing", 0, delete_selected, .is_enabled = can_delete},
    {"win.inline-route", "Copy the Route into the Script", .run = inline_route,
     .is_enabled = has_selection},
    {"win.select-tool", "Select and Move", "s", "Editing", 0, set_tool, EDITOR_SELECT_TOOL,
     has_movie, has_tool},
    {"win.route-tool", "Draw a Route", "r", "Editing", 0, set_tool, EDITOR_ROUTE_TOOL, has_movie,
     has_tool},
    {"win.curves", "Curves or Straight Lines", "v", "Editing", 0, SWITCH(draws_curves)},
    {"win.escape", "Stop Drawing, or Select Nothing", "Escape", "Editing", 0, escape,
     .is_enabled = has_movie},

    {"win.play", "Play or Pause", "space", "Watching", 0, play, .is_enabled = has_movie},
    {"win.previous-frame", "Previous Frame", "comma", "Watching", 0, step, -1,
     .is_enabled = has_movie},
    {"win.next-frame", "Next Frame", "period", "Watching", 0, step, 1, .is_enabled = has_movie},
    {"win.rewind", "To the Start", "Home", "Watching", 0, seek, .is_enabled = has_movie},
    {"win.to-end", "To the End", "End", "Watching", 0, seek, LMB_MAX_MOVIE_SECONDS,
     .is_enabled = has_movie},
    {"win.loop", "Loop", "l", "Watching", 0, SWITCH(loops)},
    {"win.movie-camera", "The Movie’s Camera or a Free One", "c", "Watching", 0, switch_camera, 0,
     has_movie, has_movie_camera},
    {"win.frame", "Frame the Selection", "f", "Watching", 0, frame, .is_enabled = has_movie},
};

void actions_add(editor *self) {
    studio_add_actions(self->window, ACTIONS, G_N_ELEMENTS(ACTIONS), self);
}

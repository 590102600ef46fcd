#include "actions.h"

#include "camera.h"
#include "clips.h"
#include "commands.h"
#include "common/actions.h"
#include "disk.h"
#include "export.h"
#include "folder.h"
#include "loading.h"
#include "properties.h"
#include "stage.h"
#include "timeline.h"

/* ---- When ---- */

static bool has_movie(void *owner, int argument G_GNUC_UNUSED) {
    return editor_movie(owner) != NULL;
}

static bool has_mistake(void *owner, int argument G_GNUC_UNUSED) {
    return ((editor *)owner)->has_mistake;
}

static bool is_editable(void *owner, int argument) {
    return has_movie(owner, argument) && !has_mistake(owner, argument);
}

/* What is added waits for the first take. */
static bool can_add(void *owner, int argument) {
    return !has_mistake(owner, argument);
}

static bool has_selection(void *owner, int argument) {
    return is_editable(owner, argument) && ((editor *)owner)->selected.kind != EDITOR_NOBODY;
}

static bool has_role(void *owner, int argument) {
    return is_editable(owner, argument) && ((editor *)owner)->selected.kind == EDITOR_ROLE;
}

static bool has_choice(void *owner, int argument) {
    const editor *self = owner;
    return is_editable(owner, argument) && self->chosen && self->chosen->parent;
}

static bool has_block(void *owner, int argument) {
    return is_editable(owner, argument) && stage_chosen_block(owner);
}

static bool can_paste(void *owner, int argument) {
    GtkWidget *focus = gtk_window_get_focus(((editor *)owner)->window);
    return is_editable(owner, argument) && !GTK_IS_EDITABLE(focus) && !GTK_IS_TEXT_VIEW(focus);
}

static bool can_copy(void *owner, int argument) {
    return has_choice(owner, argument) && can_paste(owner, argument);
}

static bool can_film_view(void *owner, int argument) {
    return is_editable(owner, argument) && !camera_is_flat(owner);
}

static bool can_go_back(void *owner, int is_redo) {
    const editor_script *front = window_front_script(owner);
    return front && !((editor *)owner)->drag.base &&
           (is_redo ? gtk_text_buffer_get_can_redo : gtk_text_buffer_get_can_undo)(front->buffer);
}

/* ---- Scripts ---- */

static void save_now(editor *self, const editor_command *asks_where) {
    (asks_where->number ? disk_save_as : disk_save)(window_front_script(self), NULL);
}

static void save(void *owner, int asks_where) {
    stage_end_drag(owner);
    properties_commit(owner);
    loading_after_edits(owner, save_now, asks_where);
}

static void go_back_now(editor *self, const editor_command *is_redo) {
    script_undo(window_front_script(self), is_redo->number);
}

static void go_back(void *owner, int is_redo) {
    loading_after_edits(owner, go_back_now, is_redo);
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
    editor *self = owner;
    window_show_scripts(self, true);
    go_to_mark(self->movie_script);
    for (guint i = 0; i < self->scripts->len; i++) {
        if (self->scripts->pdata[i] != self->movie_script) {
            go_to_mark(self->scripts->pdata[i]);
        }
    }
}

static void switch_focus(void *owner, int argument G_GNUC_UNUSED) {
    editor *self = owner;
    GtkWidget *text = GTK_WIDGET(window_front_script(self)->view);
    window_show_scripts(self, true);
    gtk_widget_grab_focus(gtk_widget_is_focus(text) ? studio_picture_widget(self->picture) : text);
}

static void export(void *owner, int is_still) {
    export_ask(owner, is_still);
}

/* ---- Editing ---- */

static void add_anything(void *owner, int argument G_GNUC_UNUSED) {
    gtk_menu_button_popup(GTK_MENU_BUTTON(((editor *)owner)->add_button));
}

static void add_built_in(void *owner, int is_role) {
    commands_add(owner, is_role ? "role" : "prop", false, is_role ? "mannequin" : "box");
}

static void add_from_file(void *owner, int is_role) {
    commands_add_from_files(owner, is_role ? "role" : "prop", false);
}

static void add_clip_files(void *owner, int argument G_GNUC_UNUSED) {
    commands_add_from_files(owner, "clips", true);
}

static void find_clip(void *owner, int argument G_GNUC_UNUSED) {
    clips_search(owner);
}

static void edit_properties(void *owner, int argument G_GNUC_UNUSED) {
    properties_focus(owner);
}

static void delete_chosen(void *owner, int argument G_GNUC_UNUSED) {
    commands_delete(owner);
}

static void duplicate(void *owner, int argument G_GNUC_UNUSED) {
    commands_duplicate(owner);
}

static void copy(void *owner, int cuts) {
    commands_copy(owner);
    if (cuts) {
        commands_delete(owner);
    }
}

static void paste(void *owner, int argument G_GNUC_UNUSED) {
    commands_paste(owner);
}

static void split(void *owner, int argument G_GNUC_UNUSED) {
    commands_split(owner);
}

static void film_view(void *owner, int is_key) {
    commands_film_view(owner, is_key);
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
    if (has_tool(owner, EDITOR_ROUTE_TOOL) || ((editor *)owner)->wanted_point) {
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

static void seek(void *owner, int is_to_end) {
    stage_seek(owner, is_to_end ? lmb_movie_describe(editor_movie(owner))->seconds : 0);
}

static void frame(void *owner, int argument G_GNUC_UNUSED) {
    camera_frame(owner);
}

static bool has_movie_camera(void *owner, int argument G_GNUC_UNUSED) {
    return !((editor *)owner)->has_free_camera;
}

static void switch_camera(void *owner, int argument G_GNUC_UNUSED) {
    camera_switch(owner);
}

static bool has_view(void *owner, int view) {
    return camera_is_flat(owner) && ((editor *)owner)->view == (editor_view)view;
}

static void set_view(void *owner, int view) {
    camera_set_view(owner, has_view(owner, view) ? EDITOR_ANY_VIEW : (editor_view)view);
}

static void switch_draft(void *owner, int offset) {
    flip(owner, offset);
    studio_picture_keep_to_drafts(((editor *)owner)->picture, is_on(owner, offset));
}

static void switch_sound(void *owner, int offset) {
    flip(owner, offset);
    stage_play(owner, ((editor *)owner)->is_playing);
}

static void zoom(void *owner, int steps) {
    timeline_zoom(owner, steps);
}

static const studio_action ACTIONS[] = {
    {"win.save", "Save", "<Control>s", "Scripts", 1, .run = save},
    {"win.save-as", "Save As…", "<Control><Shift>s", "Scripts", 1, save, .argument = true},
    {"win.reload", "Reload Models", "<Control>r", "Scripts", 1, .run = reload},
    {"win.export-film", "Export the Film…", "<Control>e", "Scripts", 2, export,
     .is_enabled = is_editable},
    {"win.export-still", "Export a Still…", "<Control>p", "Scripts", 2, export, true,
     .is_enabled = is_editable},
    {"win.undo", "Undo", "<Control>z", "Scripts", 0, go_back, .is_enabled = can_go_back},
    {"win.redo", "Redo", "<Control><Shift>z", "Scripts", 0, go_back, true,
     .is_enabled = can_go_back},
    {"win.find-mistake", "Go to the Mistake", "F8", "Scripts", 0, find_mistake,
     .is_enabled = has_mistake},
    {"win.switch-focus", "Between Script and Picture", "F6", "Scripts", .run = switch_focus},
    {"win.sidebar", "Side Tree", "F9", "General", 0, SWITCH(has_sidebar)},

    {"win.add", "Add Anything", "a", "Adding", 0, add_anything, .is_enabled = is_editable},
    {"win.add-mannequin", "Add a Mannequin", "<Control>m", "Adding", 0, add_built_in, true,
     .is_enabled = can_add},
    {"win.add-role", "Add a Role from a File", "<Control><Shift>m", "Adding", 0, add_from_file,
     true, .is_enabled = can_add},
    {"win.add-box", "Add a Box", "<Control>b", "Adding", 0, add_built_in, .is_enabled = can_add},
    {"win.add-prop", "Add a Prop from a File", "<Control><Shift>b", "Adding", 0, add_from_file,
     .is_enabled = can_add},
    {"win.add-clips", "Add Clips from Files to the Role", "<Control>i", "Adding", 0, add_clip_files,
     .is_enabled = has_role},
    {"win.find-clip", "Find a Clip for the Role", "<Control>f", "Adding", 0, find_clip,
     .is_enabled = has_role},
    {"win.make-shot", "Make a Shot of This View", "n", "Adding", 0, film_view,
     .is_enabled = can_film_view},
    {"win.make-key", "Make a Key of This View", "k", "Adding", 0, film_view, true,
     .is_enabled = can_film_view},

    {"win.properties", "Go to the Properties", "F2", "Editing", 0, edit_properties,
     .is_enabled = is_editable},
    {"win.split", "Split at the Playhead", "x", "Editing", 0, split, .is_enabled = has_block},
    {"win.duplicate", "Duplicate", "<Control>d", "Editing", 0, duplicate, .is_enabled = has_choice},
    {"win.cut", "Cut", "<Control>x", "Editing", 0, copy, true, .is_enabled = can_copy},
    {"win.copy", "Copy", "<Control>c", "Editing", 0, copy, .is_enabled = can_copy},
    {"win.paste", "Paste at the Playhead", "<Control>v", "Editing", 0, paste,
     .is_enabled = can_paste},
    {"win.delete", "Delete", "Delete", "Editing", 0, delete_chosen, .is_enabled = has_choice},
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
    {"win.to-end", "To the End", "End", "Watching", 0, seek, true, .is_enabled = has_movie},
    {"win.loop", "Loop", "l", "Watching", 0, SWITCH(loops)},
    {"win.movie-camera", "The Movie’s Camera or a Free One", "c", "Watching", 0, switch_camera, 0,
     has_movie, has_movie_camera},
    {"win.frame", "Frame the Selection", "f", "Watching", 0, frame, .is_enabled = has_movie},
    {"win.top-view", "From Above", "7", "Watching", 0, set_view, EDITOR_TOP_VIEW, has_movie,
     has_view},
    {"win.front-view", "From the Front", "1", "Watching", 0, set_view, EDITOR_FRONT_VIEW, has_movie,
     has_view},
    {"win.side-view", "From the Side", "3", "Watching", 0, set_view, EDITOR_SIDE_VIEW, has_movie,
     has_view},
    {"win.draft", "Draft", "d", "Watching", 0, switch_draft, offsetof(editor, is_draft),
     .is_on = is_on},
    {"win.mute", "Mute", "m", "Watching", 0, switch_sound, offsetof(editor, is_muted),
     .is_on = is_on},
    {"win.zoom-in", "Zoom the Timeline In", "equal", "Watching", 0, zoom, 1,
     .is_enabled = has_movie},
    {"win.zoom-out", "Zoom the Timeline Out", "minus", "Watching", 0, zoom, -1,
     .is_enabled = has_movie},
    {"win.zoom-all", "Show the Whole Timeline", "0", "Watching", 0, zoom, .is_enabled = has_movie},
};

void actions_add(editor *self) {
    studio_add_actions(self->window, ACTIONS, G_N_ELEMENTS(ACTIONS), self);
}

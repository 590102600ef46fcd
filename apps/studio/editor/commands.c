#include "commands.h"

#include "common/choose.h"
#include "loading.h"
#include "logic/lanes.h"
#include "logic/paths.h"
#include "stage.h"

/* ---- Adding ---- */

/* A role's size is known only once it has loaded. */
static void fit_last_role(editor *self, editor_patch *patch,
                          const editor_command *command G_GNUC_UNUSED) {
    const int count = lmb_movie_describe(editor_movie(self))->role_count;
    if (count > 0) {
        editor_fit_role(patch, editor_movie(self), count - 1);
    }
}

void commands_fit_last_role(editor *self) {
    loading_edit(self, (editor_command){.run = fit_last_role});
}

static void add(editor *self, editor_patch *patch, const editor_command *command) {
    const lmb_movie *movie = editor_movie(self);
    g_autofree char *model = g_path_is_absolute(command->text)
                                 ? editor_name_path(self->movie_script->path, command->text)
                                 : g_strdup(command->text);
    const lmb_movie_info *info = lmb_movie_describe(movie);
    const lmb_vec3 middle = stage_camera(self, 1).target;
    const lmb_vec3 wanted = info->role_count + info->prop_count == 0 && !self->has_free_camera
                                ? (lmb_vec3){0, 0, 0}
                                : (lmb_vec3){middle.x, 0, middle.z};
    g_free(self->name_to_select);
    self->name_to_select = editor_add_member(patch, movie, (editor_member_kind)command->number,
                                             model, editor_free_place(movie, wanted));
    if (!patch->refusal && command->number == EDITOR_ROLE && g_path_is_absolute(command->text)) {
        loading_edit_next(self, (editor_command){.run = fit_last_role});
    }
}

void commands_add(editor *self, editor_member_kind kind, const char *model) {
    gtk_widget_grab_focus(studio_picture_widget(self->picture));
    loading_edit(self, (editor_command){add, g_strdup(model), .number = (int)kind});
}

static void add_role(void *self, const char *const *paths) {
    commands_add(self, EDITOR_ROLE, paths[0]);
}

static void add_prop(void *self, const char *const *paths) {
    commands_add(self, EDITOR_PROP, paths[0]);
}

void commands_add_from_file(editor *self, editor_member_kind kind) {
    const bool is_role = kind == EDITOR_ROLE;
    const studio_choice choice = {.title = is_role ? "Add a Role" : "Add a Prop",
                                  .beside = self->movie_script->path,
                                  .chosen = is_role ? add_role : add_prop,
                                  .context = self};
    studio_choose_files(self->window, &choice);
}

static void add_clip_file(editor *self, editor_patch *patch, const editor_command *command) {
    if (self->selected.kind == EDITOR_ROLE) {
        g_autofree char *file = editor_name_path(self->movie_script->path, command->text);
        editor_add_clip_file(patch, editor_movie(self), self->selected.index, file);
    }
}

static void add_clip_files(void *self, const char *const *paths) {
    for (; *paths; paths++) {
        loading_edit(self, (editor_command){add_clip_file, .text = g_strdup(*paths)});
    }
}

void commands_add_clip_files(editor *self) {
    const studio_choice choice = {.kind = STUDIO_CHOOSE_MANY,
                                  .title = "Add Clips to the Role",
                                  .beside = self->movie_script->path,
                                  .chosen = add_clip_files,
                                  .context = self};
    studio_choose_files(self->window, &choice);
}

static void take_kind(GObject *dialog, const char *response, editor *self) {
    if (g_str_equal(response, "role") || g_str_equal(response, "prop")) {
        commands_add(self, g_str_equal(response, "role") ? EDITOR_ROLE : EDITOR_PROP,
                     g_object_get_data(dialog, "model"));
    } else if (g_str_equal(response, "clips")) {
        add_clip_files(self, (const char *[]){g_object_get_data(dialog, "model"), NULL});
    }
}

void commands_ask_to_add(editor *self, const char *model) {
    g_autofree char *name = g_filename_display_basename(model);
    g_autofree char *text =
        g_strdup_printf("As a role, “%s” can walk and play its clips. A prop stands still.", name);
    AdwMessageDialog *dialog = studio_dialog_new(self->window, "Add to the Movie", text);
    adw_message_dialog_add_responses(dialog, "cancel", "_Cancel", "prop", "As a _Prop", "role",
                                     "As a _Role", NULL);
    if (self->selected.kind == EDITOR_ROLE) {
        adw_message_dialog_add_response(dialog, "clips", "As C_lips of the Selected Role");
    }
    adw_message_dialog_set_response_appearance(dialog, "role", ADW_RESPONSE_SUGGESTED);
    adw_message_dialog_set_default_response(dialog, "role");
    g_object_set_data_full(G_OBJECT(dialog), "model", g_strdup(model), g_free);
    g_signal_connect(dialog, "response", G_CALLBACK(take_kind), self);
    gtk_window_present(GTK_WINDOW(dialog));
}

static void append_clip(editor *self, editor_patch *patch, const editor_command *command) {
    if (self->selected.kind == EDITOR_ROLE) {
        editor_append_clip(patch, editor_movie(self), self->selected.index, command->text);
    }
}

void commands_append_clip(editor *self, const char *clip) {
    loading_edit(self, (editor_command){append_clip, .text = g_strdup(clip)});
}

/* ---- Renaming ---- */

static void rename_selected(editor *self, editor_patch *patch, const editor_command *command) {
    if (self->selected.kind != EDITOR_NOBODY) {
        editor_rename_member(patch, editor_movie(self), self->selected, command->text);
    }
}

static char *typed_name(AdwMessageDialog *dialog) {
    GtkWidget *entry = adw_message_dialog_get_extra_child(dialog);
    return g_strstrip(g_strdup(gtk_editable_get_text(GTK_EDITABLE(entry))));
}

static void take_name(AdwMessageDialog *dialog, const char *response G_GNUC_UNUSED, editor *self) {
    loading_edit(self, (editor_command){rename_selected, .text = typed_name(dialog)});
}

/* Tries the name out, so that the dialog can say what is wrong with it. */
static void check_name(AdwMessageDialog *dialog) {
    editor *self = window_editor(gtk_window_get_transient_for(GTK_WINDOW(dialog)));
    g_autofree char *name = typed_name(dialog);
    g_auto(editor_patch) patch = editor_edit_begin(editor_movie(self), self->movie_script->text);
    rename_selected(self, &patch, &(editor_command){.text = name});
    adw_message_dialog_set_response_enabled(dialog, "rename", !patch.refusal);
    adw_message_dialog_set_body(
        dialog, patch.refusal && *name ? patch.refusal : "It is renamed throughout the script");
}

void commands_rename(editor *self) {
    AdwMessageDialog *dialog = studio_dialog_new(
        self->window, self->selected.kind == EDITOR_ROLE ? "Rename Role" : "Rename Prop", NULL);
    GtkWidget *entry =
        g_object_new(GTK_TYPE_ENTRY, "text", editor_member_name(editor_movie(self), self->selected),
                     "activates-default", TRUE, "placeholder-text", "Name", NULL);
    adw_message_dialog_set_extra_child(dialog, entry);
    adw_message_dialog_add_responses(dialog, "cancel", "_Cancel", "rename", "_Rename", NULL);
    adw_message_dialog_set_response_appearance(dialog, "rename", ADW_RESPONSE_SUGGESTED);
    adw_message_dialog_set_default_response(dialog, "rename");
    g_signal_connect_swapped(entry, "changed", G_CALLBACK(check_name), dialog);
    g_signal_connect(dialog, "response::rename", G_CALLBACK(take_name), self);
    check_name(dialog);
    gtk_window_present(GTK_WINDOW(dialog));
    gtk_widget_grab_focus(entry);
}

/* ---- Deleting, and routes ---- */

/* With the route tool it is only ever a point, so that one press too many does not take the role.
 */
static void delete_selected(editor *self, editor_patch *patch,
                            const editor_command *command G_GNUC_UNUSED) {
    const editor_block_choice block = self->selected_block;
    if (block.is_made) {
        editor_delete_block(patch, editor_movie(self), block.lane, block.index);
        if (!patch->refusal) {
            stage_select(self, (editor_member){0});
        }
    } else if (self->tool == EDITOR_SELECT_TOOL && self->selected.kind != EDITOR_NOBODY) {
        editor_delete_member(patch, editor_movie(self), self->selected);
    } else if (self->tool == EDITOR_ROUTE_TOOL && self->selected_handle >= 0) {
        editor_delete_point(patch, editor_movie(self),
                            g_array_index(self->handles, editor_handle, self->selected_handle));
        self->selected_handle -= self->selected_handle > 0;
    }
}

void commands_delete(editor *self) {
    loading_edit(self, (editor_command){.run = delete_selected});
}

static void append_point(editor *self, editor_patch *patch, const editor_command *command) {
    if (self->selected.kind == EDITOR_ROLE) {
        editor_append_point(patch, editor_movie(self), self->selected.index, command->point,
                            self->draws_curves);
        self->new_point = command->point;
        self->has_new_point = true;
    }
}

void commands_append_point(editor *self, lmb_vec3 point) {
    loading_edit(self, (editor_command){append_point, .point = point});
}

static void inline_route(editor *self, editor_patch *patch,
                         const editor_command *command G_GNUC_UNUSED) {
    const lmb_xml_element *element = editor_member_element(editor_movie(self), self->selected);
    const lmb_xml_attribute *route = element ? lmb_xml_find(element, "route") : NULL;
    if (!route) {
        return;
    }
    g_autofree char *path = editor_resolve_path(self->movie_script->path, route->value);
    const editor_script *open = window_find_script(self, path);
    lmb_error error;
    editor_file_style style;
    g_autofree char *text = open ? g_strdup(open->text) : editor_read_script(path, &style, &error);
    if (text) {
        editor_inline_route(patch, editor_movie(self), self->selected.index, text);
    } else {
        editor_patch_refuse(patch, "%s", error.message);
    }
}

void commands_inline_route(editor *self) {
    loading_edit(self, (editor_command){.run = inline_route});
}

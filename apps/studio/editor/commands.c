#include "commands.h"

#include "camera.h"
#include "common/choose.h"
#include "loading.h"
#include "logic/markup.h"
#include "logic/names.h"
#include "logic/paths.h"
#include "logic/place.h"
#include "logic/shots.h"
#include "logic/slide.h"
#include "logic/trim.h"
#include "logic/values.h"
#include "stage.h"

/* ---- Adding ---- */

char *commands_name_file(const editor *self, const char *file) {
    return file && g_path_is_absolute(file) ? editor_name_path(self->movie_script->path, file)
                                            : g_strdup(file);
}

static void fit(editor *self, editor_patch *patch, const editor_command *command) {
    const editor_member first = {EDITOR_ROLE, 0};
    const editor_member member =
        command->element ? editor_member_around(editor_movie(self), command->element) : first;
    if (editor_member_element(editor_movie(self), member)) {
        editor_fit_member(patch, editor_movie(self), member);
    }
}

void commands_fit_first_role(editor *self) {
    loading_edit(self, (editor_command){.run = fit});
}

/* The playhead goes to the end of a new action, where the next will start; and into a new title,
 * which is yet to fade in at its start. A model's size is known only now that it has loaded. */
static void show_newcomer(editor *self, const editor_command *command) {
    const editor_block *block = self->is_playing ? NULL : stage_chosen_block(self);
    if (block && block->kind == EDITOR_ACTION) {
        stage_seek(self, block->end_seconds);
    } else if (block && lmb_xml_is(block->element, "title")) {
        stage_seek(self, (block->start_seconds + block->end_seconds) / 2);
    }
    /* Or the words that are typed next would be taken for shortcuts. */
    self->wants_typing =
        command->name &&
        g_strv_contains((const char *[]){"title", "subtitle", "cue", NULL}, command->name);
    if (self->chosen && editor_is_member(self->chosen) && command->name && command->text &&
        g_path_is_absolute(command->text)) {
        loading_edit_next(self, (editor_command){fit, .element = self->chosen});
    }
}

static editor_place place_near(editor *self, const lmb_xml_element *near) {
    const lmb_movie_info *info = lmb_movie_describe(editor_movie(self));
    const lmb_vec3 middle = camera_now(self, 1).target;
    const bool is_first = info->role_count + info->prop_count == 0 && !self->has_free_camera;
    return (editor_place){near ? near : info->root,
                          {self->seconds, NULL},
                          .is_next = true,
                          is_first ? (lmb_vec3){0, 0, 0} : (lmb_vec3){middle.x, 0, middle.z}};
}

static void add(editor *self, editor_patch *patch, const editor_command *command) {
    const editor_place place = place_near(self, command->flag ? window_subject(self) : NULL);
    const lmb_xml_element *parent = editor_parent_for(place.near, command->name);
    g_autofree char *file = commands_name_file(self, command->text);
    g_autofree char *markup =
        parent ? editor_write_example(patch, editor_movie(self), parent,
                                      lmb_rule_for(command->name, parent->name), file)
               : NULL;
    if (markup) {
        editor_add(patch, editor_movie(self), markup, place);
    }
}

void commands_add(editor *self, const char *name, bool is_in_selected, const char *file) {
    gtk_widget_grab_focus(studio_picture_widget(self->picture));
    loading_edit(self, (editor_command){add, show_newcomer, .text = g_strdup(file),
                                        .name = g_strdup(name), .flag = is_in_selected});
}

static void add_clip_files(editor *self, editor_patch *patch, const editor_command *command) {
    const lmb_xml_element *role = editor_parent_for(window_subject(self), "clips");
    if (role) {
        editor_add_clip_files(patch, role, (const char *const *)command->files);
    }
}

/* A model is read again, with all its clip files, whenever it gains one. So they come in one edit.
 */
static void add_all_clip_files(editor *self, const char *const *paths) {
    g_autoptr(GStrvBuilder) files = g_strv_builder_new();
    for (; *paths; paths++) {
        g_autofree char *file = commands_name_file(self, *paths);
        g_strv_builder_add(files, file);
    }
    gtk_widget_grab_focus(studio_picture_widget(self->picture));
    loading_edit(self, (editor_command){add_clip_files, .files = g_strv_builder_end(files)});
}

static void add_files(void *context, const char *const *paths) {
    editor *self = context;
    if (g_str_equal(self->wanted_file.name, "clips")) {
        add_all_clip_files(self, paths);
        return;
    }
    for (; *paths; paths++) {
        commands_add(self, self->wanted_file.name, self->wanted_file.is_in_selected, *paths);
    }
}

void commands_add_from_files(editor *self, const char *name, bool is_in_selected) {
    g_autofree char *title = g_strdup_printf("Add from Files: %s", name);
    self->wanted_file.name = g_intern_string(name);
    self->wanted_file.is_in_selected = is_in_selected;
    studio_choose_files(self->window,
                        &(studio_choice){STUDIO_CHOOSE_MANY, title, self->movie_script->path,
                                         .chosen = add_files, .context = self});
}

/* A response is named for its element. */
static void take_kind(GObject *dialog, const char *response, editor *self) {
    if (lmb_rule_for(response, NULL)) {
        commands_add(self, response, g_str_equal(response, "clips"),
                     g_object_get_data(dialog, "model"));
    }
}

void commands_ask_to_add(editor *self, const char *model) {
    g_autofree char *name = g_filename_display_basename(model);
    g_autofree char *text = g_strdup_printf(
        "As a role, “%s” can walk and play its clips. A prop stands, or is picked up.", name);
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

static char *write_alone(const char *name, const char *attribute, const char *value) {
    g_autofree char *bare = g_strdup_printf("<%s/>", name);
    g_auto(editor_fragment) fragment = editor_fragment_parse(bare);
    editor_set_attribute(&fragment.patch, fragment.root, attribute, value);
    return editor_patch_result(&fragment.patch);
}

/* With no element, it goes in what is selected. */
static void add_markup(editor *self, editor_patch *patch, const editor_command *command) {
    editor_place place =
        place_near(self, command->element ? command->element : window_subject(self));
    place.is_next = command->flag;
    place.moment = command->moment;
    editor_add(patch, editor_movie(self), command->text, place);
}

void commands_add_clip(editor *self, const char *clip) {
    loading_edit(self, (editor_command){add_markup, show_newcomer,
                                        .text = write_alone("play", "clip", clip), .flag = true});
}

void commands_drop(editor *self, const char *markup, const lmb_xml_element *near,
                   editor_moment moment) {
    gtk_widget_grab_focus(studio_picture_widget(self->picture));
    loading_edit(self, (editor_command){add_markup, .element = near, .text = g_strdup(markup),
                                        .moment = moment});
}

GType commands_markup_type(void) {
    static GType type;
    if (!type) {
        type = g_boxed_type_register_static("LimberMarkup", (GBoxedCopyFunc)g_strdup, g_free);
    }
    return type;
}

GdkContentProvider *commands_offer_markup(GtkDragSource *source, const char *name,
                                          const char *attribute, const char *value) {
    GtkWidget *row = gtk_event_controller_get_widget(GTK_EVENT_CONTROLLER(source));
    g_autoptr(GdkPaintable) look = gtk_widget_paintable_new(row);
    gtk_drag_source_set_icon(source, look, 0, gtk_widget_get_height(row) / 2);
    g_autofree char *markup = write_alone(name, attribute, value);
    return gdk_content_provider_new_typed(EDITOR_TYPE_MARKUP, markup);
}

static void film_view(editor *self, editor_patch *patch, const editor_command *command) {
    (command->flag ? editor_make_key : editor_make_shot)(patch, editor_movie(self), command->view,
                                                         command->moment.seconds);
}

void commands_film_view(editor *self, bool is_key) {
    loading_edit(self, (editor_command){film_view, .moment = {self->seconds, NULL},
                                        .view = camera_framed(self), .flag = is_key});
}

/* ---- The chosen element ---- */

/* With the route tool it is never the role, so that one press too many does not take that. */
static void delete_chosen(editor *self, editor_patch *patch,
                          const editor_command *command G_GNUC_UNUSED) {
    const bool draws = self->tool == EDITOR_ROUTE_TOOL;
    if (draws && self->selected_handle >= 0) {
        const int before = self->selected_handle - (self->selected_handle > 0);
        editor_delete_point(patch, editor_movie(self),
                            g_array_index(self->handles, editor_handle, self->selected_handle));
        self->selected_handle = before;
        self->chosen = editor_member_element(editor_movie(self), self->selected);
    } else if (self->chosen && !(draws && editor_is_member(self->chosen))) {
        editor_delete(patch, editor_movie(self), self->chosen);
        stage_choose(self, NULL,
                     editor_is_member(self->chosen) ? (editor_member){0} : self->selected);
    }
}

void commands_delete(editor *self) {
    loading_edit(self, (editor_command){.run = delete_chosen});
}

static void duplicate(editor *self, editor_patch *patch,
                      const editor_command *command G_GNUC_UNUSED) {
    if (self->chosen && self->chosen->parent) {
        editor_duplicate(patch, editor_movie(self), self->chosen, stage_chosen_block(self));
    }
}

void commands_duplicate(editor *self) {
    loading_edit(self, (editor_command){.run = duplicate});
}

static void split(editor *self, editor_patch *patch, const editor_command *command) {
    if (stage_chosen_block(self)) {
        editor_split_block(patch, editor_movie(self), stage_chosen_block(self),
                           command->moment.seconds);
    }
}

void commands_split(editor *self) {
    loading_edit(self, (editor_command){split, .moment = {self->seconds, NULL}});
}

void commands_copy(editor *self) {
    g_autofree char *markup = editor_copy_block(lmb_movie_describe(editor_movie(self))->text,
                                                self->chosen, stage_chosen_block(self));
    gdk_clipboard_set_text(gtk_widget_get_clipboard(GTK_WIDGET(self->window)), markup);
}

static void take_clipboard(GObject *clipboard, GAsyncResult *result, void *window) {
    g_autoptr(GtkWindow) held = window;
    editor *self = window_editor(held);
    g_autofree char *text = gdk_clipboard_read_text_finish(GDK_CLIPBOARD(clipboard), result, NULL);
    if (self && text) {
        loading_edit(self, (editor_command){add_markup, .text = g_strstrip(g_steal_pointer(&text)),
                                            .moment = {self->seconds, NULL}});
    }
}

void commands_paste(editor *self) {
    gdk_clipboard_read_text_async(gtk_widget_get_clipboard(GTK_WIDGET(self->window)), NULL,
                                  take_clipboard, g_object_ref(self->window));
}

static void set_value(editor *self, editor_patch *patch, const editor_command *command) {
    editor_set_value(patch, editor_movie(self), command->element, command->name, command->text);
}

void commands_set_value(editor *self, editor_take *take, const lmb_xml_element *element,
                        const char *name, const char *value) {
    loading_edit(self, (editor_command){set_value, .take = take, .element = element,
                                        .text = g_strdup(value), .name = g_strdup(name)});
}

/* ---- The timeline ---- */

static void drag_block(editor *self, editor_patch *patch, const editor_command *command) {
    const lmb_movie *movie = editor_movie(self);
    const editor_block *block = &command->block;
    const editor_grip grip = (editor_grip)command->number;
    if (!command->element && command->take != self->take) {
        return; /* it has no element to be found again by */
    }
    if (grip == EDITOR_GRIP_START || grip == EDITOR_GRIP_END) {
        (grip == EDITOR_GRIP_START ? editor_trim_start : editor_trim_end)(patch, movie, block,
                                                                          command->moment);
    } else if (grip != EDITOR_GRIP_COPY) {
        editor_move_block(patch, movie, block, command->moment, grip == EDITOR_GRIP_PUSH);
    } else if (editor_check_block(patch, block)) {
        g_autofree char *markup = editor_copy_block(patch->text, block->element, block);
        editor_add(patch, movie, markup, (editor_place){block->element, .moment = command->moment});
    }
}

void commands_drag_block(editor *self, editor_take *take, const editor_block *block,
                         editor_grip grip, editor_moment moment) {
    loading_edit(self, (editor_command){drag_block, .take = take, .element = block->element,
                                        .block = *block, .moment = moment, .number = (int)grip});
}

/* ---- Routes ---- */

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

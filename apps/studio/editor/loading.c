#include "loading.h"

#include "mistakes.h"
#include "stage.h"

enum {
    TYPING_MILLISECONDS = 200,
    SPINNER_MILLISECONDS = 300 /* a quicker load would only make it flicker */
};

editor_take *loading_new_take(const editor *self, editor_shelf *shelf) {
    editor_take *take = editor_take_new(self->movie_script->path, self->movie_script->text, shelf);
    for (guint i = 0; i < self->scripts->len; i++) {
        const editor_script *script = self->scripts->pdata[i];
        if (script->is_route) {
            g_hash_table_insert(take->routes, g_strdup(script->path), g_strdup(script->text));
        }
    }
    return take;
}

/* ---- Edits ---- */

static void free_command(void *command) {
    g_free(((editor_command *)command)->text);
    g_free(command);
}

static void run_command(editor *self, const editor_command *command) {
    if (!self->take || self->has_mistake) {
        studio_notify(self->window, "Mend the mistake in the script first");
        g_queue_clear_full(&self->commands, free_command);
        return;
    }
    g_auto(editor_patch) patch = editor_edit_begin(self->take->movie, self->movie_script->text);
    command->run(self, &patch, command);
    if (patch.refusal || patch.remark) {
        studio_notify(self->window, "%s", patch.refusal ? patch.refusal : patch.remark);
    }
    if (patch.splices->len > 0) { /* to the front, where Undo will find it */
        adw_tab_view_set_selected_page(self->tabs, self->movie_script->page);
        script_apply(self->movie_script, &patch);
    }
}

static void run_commands(editor *self) {
    while (!editor_is_loading(self) && !g_queue_is_empty(&self->commands)) {
        editor_command *command = g_queue_pop_head(&self->commands);
        run_command(self, command);
        free_command(command);
    }
}

void loading_edit(editor *self, editor_command command) {
    stage_end_drag(self);
    g_queue_push_tail(&self->commands, g_memdup2(&command, sizeof command));
    run_commands(self);
}

void loading_edit_next(editor *self, editor_command command) {
    g_queue_push_head(&self->commands, g_memdup2(&command, sizeof command));
}

/* ---- Takes ---- */

static void notice_files(void *self) {
    loading_start_afresh(self);
}

/* Those of a take that failed count too: it may have failed for want of one. */
static void watch_files(editor *self, const editor_take *take) {
    const char *const *files = (const char *const *)take->files;
    if ((!take->movie && !files[0]) ||
        (self->files && g_strv_equal((const char *const *)self->files, files))) {
        return;
    }
    g_strfreev(self->files);
    studio_watch_free(self->files_watch);
    self->files = g_strdupv(take->files);
    self->files_watch = studio_watch_new(files, notice_files, self);
}

static void stop_spinner(editor *self) {
    g_clear_handle_id(&self->spinner_timer, g_source_remove);
    gtk_spinner_stop(GTK_SPINNER(self->spinner));
}

static void start_spinner(void *context) {
    editor *self = context;
    self->spinner_timer = 0;
    gtk_spinner_start(GTK_SPINNER(self->spinner));
}

static void finish(void *context, editor_take *take) {
    editor *self = context;
    g_autoptr(GtkWindow) held = self->window;
    self->is_loading = false;
    if (!held || self->is_closed) {
        return;
    }
    stop_spinner(self);
    if (g_str_equal(take->path, self->movie_script->path)) {
        watch_files(self, take);
        if (take->movie) {
            stage_show_take(self, take);
        }
        if (take->movie || !editor_is_loading(self)) {
            mistakes_show(self, take->movie ? NULL : take);
        }
    }
    if (self->is_load_due) {
        loading_start(self, false);
    }
    run_commands(self);
    window_refresh(self);
}

static void begin(void *context) {
    editor *self = context;
    self->load_timer = 0;
    self->is_load_due = self->is_loading;
    if (!self->is_loading) {
        self->is_loading = true;
        self->spinner_timer = g_timeout_add_once(SPINNER_MILLISECONDS, start_spinner, self);
        g_object_ref(self->window);
        editor_take *take = loading_new_take(self, self->shelf);
        editor_take_load_aside(take, finish, self);
        editor_take_release(take);
    }
}

/* Even at once is by way of the main loop, so that what is done together is loaded together. */
void loading_start(editor *self, bool is_typed) {
    g_clear_handle_id(&self->load_timer, g_source_remove);
    self->load_timer = g_timeout_add_once(is_typed ? TYPING_MILLISECONDS : 0, begin, self);
}

/* A new shelf lets go of models that are out of date, and sees their textures change as well. */
void loading_start_afresh(editor *self) {
    editor_shelf_release(self->shelf);
    self->shelf = editor_shelf_new();
    loading_start(self, false);
}

void loading_stop(editor *self) {
    stop_spinner(self);
    g_clear_handle_id(&self->load_timer, g_source_remove);
    g_queue_clear_full(&self->commands, free_command);
    g_clear_pointer(&self->files_watch, studio_watch_free);
    g_clear_pointer(&self->files, g_strfreev);
    g_clear_pointer(&self->shelf, editor_shelf_release);
}
